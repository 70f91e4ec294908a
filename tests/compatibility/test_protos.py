import shutil
import subprocess

import pytest

from scripts.record_release.__main__ import BUF, ROOT


def buf_breaking(protos, release):
    command = [BUF, "breaking", protos, "--against", release.image]
    return subprocess.run(command, capture_output=True, text=True)


def edited_protos(folder, old, new):
    protos = shutil.copytree(ROOT / "protos", folder / "protos")
    plan = protos / "stowline/v1/plan.proto"
    assert old in plan.read_text()
    plan.write_text(plan.read_text().replace(old, new))
    return protos


def test_the_protos_keep_all_that_was_released(release):
    done = buf_breaking(ROOT / "protos", release)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    "new",
    ["", "string lower_bound = 900;", "string least_cost = 4;", "double lower_bound = 4;"],
    ids=["removed", "renumbered", "renamed", "retyped"],
)
def test_buf_refuses_a_changed_field(release, tmp_path, new):
    done = buf_breaking(edited_protos(tmp_path, "string lower_bound = 4;", new), release)
    assert done.returncode != 0
    assert "lower_bound" in done.stdout


def test_buf_allows_a_new_field(release, tmp_path):
    old = "string lower_bound = 4;"
    protos = edited_protos(tmp_path, old, f"{old} string newcomer = 900;")
    assert buf_breaking(protos, release).returncode == 0
