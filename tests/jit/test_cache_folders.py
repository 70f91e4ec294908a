import os
import shutil
import time

from stowline.jit.cache_folders import remove_unused, use_folder

NUMBAS_FILE = f"rules_{'a' * 40}/beam.advance-207.py311.nbi"


def make(folder, days, file="a.kernel"):
    (folder / file).parent.mkdir(parents=True)
    (folder / file).touch()
    for path in (folder, *folder.rglob("*")):
        os.utime(path, (time.time() - days * 24 * 3600,) * 2)
    return folder


def ours(root, number, days):
    return make(use_folder(root, "advance", f"{number:032x}"), days)


def test_a_folder_goes_after_a_month_unless_it_is_used_again(tmp_path):
    folders = [ours(tmp_path, number, days) for number, days in enumerate((29, 31, 31))]
    use_folder(tmp_path, "advance", f"{2:032x}")
    remove_unused(tmp_path)
    assert [each.exists() for each in folders] == [True, False, True]


def test_beyond_the_bound_the_least_used_go_but_none_of_the_last_days(tmp_path):
    idle = [ours(tmp_path, number, 4 + number / 100) for number in range(252)]
    remove_unused(tmp_path)
    assert [each for each in idle if not each.exists()] == idle[250:]
    recent = [ours(tmp_path, 1000 + number, 2) for number in range(260)]
    remove_unused(tmp_path)
    assert [each for each in idle + recent if each.exists()] == recent


def test_the_first_releases_folders_go_unless_it_still_reads_them(tmp_path):
    names = ("loading", "patterns", "geometry", "selection", "methods")
    for name in names:
        make(tmp_path / f"{name}-{'0' * 16}", 40, NUMBAS_FILE)
    read = make(tmp_path / f"loading-{'1' * 16}", 40, NUMBAS_FILE)
    os.utime(read / NUMBAS_FILE, (time.time(), 0))
    remove_unused(tmp_path)
    assert list(tmp_path.iterdir()) == [read]


def test_other_programs_files_stay(tmp_path):
    make(tmp_path / f"solver-{'0' * 16}", 99, NUMBAS_FILE)
    make(tmp_path / f"methods-{'0' * 16}", 99, "notes.txt")
    make(tmp_path / f"advance-{'0' * 32}", 99)
    make(tmp_path / "stowline-kernels" / "notes", 99)
    use_folder(tmp_path, "link", "0" * 32).symlink_to(make(tmp_path / "elsewhere", 99))
    before = sorted(tmp_path.rglob("*"))
    remove_unused(tmp_path)
    assert sorted(tmp_path.rglob("*")) == before


def test_a_file_that_vanishes_meanwhile_does_not_stop_the_removal(tmp_path):
    racing, unused = ours(tmp_path, 1, 99), ours(tmp_path, 2, 99)
    # Listed, but not there when it is looked at.
    (racing / "gone").symlink_to(tmp_path / "nothing")
    remove_unused(tmp_path)
    assert (racing.exists(), unused.exists()) == (True, False)
    shutil.rmtree(tmp_path)
    remove_unused(tmp_path)
