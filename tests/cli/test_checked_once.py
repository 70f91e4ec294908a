"""Each command checks a booking once and rates it once, whatever its flags change."""

import subprocess
import sys
from pathlib import Path

import pytest

from stowline.model import Search
from stowline.model.methods import LOADERS, SELECTORS
from tests.builders import booking, line, plan
from tests.sheets.files import workbook

HEADER = ["Item", "Cartons", "Length (cm)", "Width (cm)", "Height (cm)"]
FLAGS = [[], ["--effort=5", "--min-support=1", "--currency=usd", "--fx=CNY=0.14"]]
ROOT = Path(__file__).parents[2]
# In a process of its own, since one with the threads of earlier tests does not fork its workers.
COUNTED_COMMAND = """
import pathlib, sys, pytest
from stowline.cli import build_app
from stowline.planner import wiring
from tests.counting import Counts
wiring.usable_cores = lambda: 2
Counts(pytest.MonkeyPatch(), pathlib.Path(sys.argv[1]))
build_app()(sys.argv[2:])
"""


def packing_list(folder, item):
    path = folder / f"{item}.csv"
    path.write_text(f"{','.join(HEADER)}\n{item},4,60,40,30\n")
    return path


@pytest.mark.parametrize("flags", FLAGS)
def test_a_json_booking(stowline, saved, counts, flags):
    assert stowline("plan", saved("b.json", booking()), *flags).exit_code == 0
    assert counts.of() == (1, 1)


@pytest.mark.parametrize("flags", FLAGS)
def test_json_lines(stowline, saved, counts, flags):
    path = saved("b.jsonl", booking(), booking([line("B")]))
    assert stowline("plan", path, "--threads=1", *flags).exit_code == 0
    assert counts.of("A") == counts.of("B") == (1, 1)


@pytest.mark.skipif(sys.platform != "linux", reason="only forked workers are counted")
def test_json_lines_in_worker_processes(saved, counts, tmp_path):
    path = saved("b.jsonl", booking(), booking([line("B", stop=1), line("C", stop=2)]))
    command = [sys.executable, "-c", COUNTED_COMMAND, tmp_path, "plan", path, "--loader=tree"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert counts.of("A") == (1, 1)
    assert result.returncode == 2
    assert "search.loader: the loader 'tree' cannot keep cargo[0].stop" in result.stderr


@pytest.mark.parametrize("flags", FLAGS)
@pytest.mark.parametrize("items", ["A", "AB"])
def test_packing_lists(stowline, tmp_path, counts, items, flags):
    paths = [packing_list(tmp_path, item) for item in items]
    assert stowline("plan", *paths, *flags).exit_code == 0
    assert counts.of("A") == (1, 1)
    assert counts.of("B") == (len(items) - 1, 0)


def test_joined_sheets(stowline, tmp_path, counts):
    path = tmp_path / "order.xlsx"
    path.write_bytes(workbook(sheets={item: [HEADER, [item, 4, 60, 40, 30]] for item in "AB"}))
    assert stowline("plan", path, "--sheet=all").exit_code == 0
    assert (counts.of("A"), counts.of("B")) == ((1, 1), (1, 0))


def test_verify(stowline, saved, counts):
    result = stowline("verify", saved("b.json", booking()), saved("p.json", plan()), "--fx=CNY=1")
    assert result.exit_code == 0
    assert counts.of() == (1, 1)


def test_compare_rates_each_variant(stowline, saved, counts):
    assert stowline("compare", saved("b.json", booking(search=Search(effort=5)))).exit_code == 0
    assert counts.of() == (1, len(LOADERS) + len(SELECTORS) - 1)


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--loader=tree", "search.loader: the loader 'tree' cannot keep cargo[0].stop"),
        ("--optimisation-level=2", "search.optimisation_level: the loader 'beam' has no levels"),
    ],
)
def test_a_flag_that_does_not_suit_the_booking_is_refused(stowline, saved, flag, message):
    path = saved("b.json", booking([line("A", stop=1), line("B", stop=2)]))
    result = stowline("plan", path, flag)
    assert result.exit_code == 2
    assert f"{path}: {message}" in result.stderr
