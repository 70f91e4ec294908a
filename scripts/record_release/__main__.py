"""Record a git revision as a release in tests/compatibility/releases. It needs Java and Maven."""

import argparse
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RELEASES = ROOT / "tests" / "compatibility" / "releases"
BUF = Path(sysconfig.get_path("scripts"), "buf")


def main() -> None:
    parser = argparse.ArgumentParser("python -m scripts.record_release", description=__doc__)
    parser.add_argument("revision", help="a commit, tag or branch")
    commit = _commit_of(parser.parse_args().revision)
    target = RELEASES / commit
    if target.exists():
        sys.exit(f"{commit} is recorded already. To record it again, remove {target}.")
    with tempfile.TemporaryDirectory() as scratch:
        source, recorded = Path(scratch, "source"), Path(scratch, commit)
        _run("git", "archive", f"--output={scratch}/source.zip", commit)
        shutil.unpack_archive(f"{scratch}/source.zip", source)
        recorded.mkdir()
        _record(source, recorded)
        shutil.copytree(recorded, target)
    print(f"Recorded {target.relative_to(ROOT)}. Now run the tests in tests/compatibility.")


def _commit_of(revision: str) -> str:
    command = ["git", "rev-parse", "--verify", "--quiet", "--short=7", f"{revision}^{{commit}}"]
    found = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if found.returncode:
        sys.exit(f"{revision} is no commit of this clone. Check its name, or fetch it.")
    return found.stdout.strip()


def _record(source: Path, folder: Path) -> None:
    _run(BUF, "build", source / "protos", "--exclude-source-info", "-o", folder / "protos.binpb")
    # These come before the installed checkout, so the release's code does the work.
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join([str(source / "shared"), str(source / "services")]),
        "NUMBA_CACHE_DIR": str(source / "kernels"),
        "XDG_DATA_HOME": str(source / "data"),
    }
    for module, target in (("interface", folder / "interface"), ("stored", folder)):
        _run(sys.executable, "-m", f"{__package__}.{module}", target, environment=environment)


def _run(*command: str | Path, environment: dict[str, str] | None = None) -> None:
    if subprocess.call(command, cwd=ROOT, env=environment):
        sys.exit(f"Nothing was recorded. This failed: {' '.join(map(str, command))}")


if __name__ == "__main__":
    main()
