import json
import os
import sys

import pytest

from benchmarks.br_generator import br_problem
from benchmarks.command import main, problem_numbers
from benchmarks.peer_runs import run_peer
from benchmarks.peers.answering import placement, plan_of
from benchmarks.runs import record, recorded
from stowline.model.files import booking_from_dict, read_booking, read_plans
from stowline.planner import verify

# The tests run without the peers. This has py3dbp's interface, and puts one box in a container.
ONE_BOX_PY3DBP = """
class Item:
    position = (0, 0, 0)
    def __init__(self, name, *size, weight):
        self.name, self.size = name, list(size)
    def get_dimension(self):
        return self.size
class Bin:
    def __init__(self, name, *size, max_weight):
        self.unfitted_items = []
class Packer:
    def add_bin(self, container):
        self.container = container
    def add_item(self, item):
        self.container.unfitted_items.append(item)
    def pack(self, bigger_first):
        waiting = self.container.unfitted_items
        self.container.items = [waiting.pop()] if waiting else []
"""
CUBE = {"length_cm": 10, "width_cm": 10, "height_cm": 10}


@pytest.fixture(autouse=True)
def unpinned(monkeypatch):
    monkeypatch.setattr(os, "sched_setaffinity", lambda *_: None, raising=False)


def last_row(output):
    heading, _, *rows = (
        [cell.strip() for cell in line.split("|")[1:-1]]
        for line in output.split("\n\n")[0].splitlines()
    )
    return dict(zip(heading, rows[-1], strict=True))


def test_a_set_is_planned_by_the_installed_command_and_saved(tmp_path, capsys):
    flags = ["--problems", "1", "--support", "1", "--effort", "5", "--save", str(tmp_path)]
    assert main(["br0", *flags]) == 0
    booking = read_booking(tmp_path / "bookings.jsonl")
    (plan,) = read_plans(tmp_path / "plans.jsonl")
    assert booking.rules.min_support == 1
    assert verify(booking, plan) == []
    printed = float(last_row(capsys.readouterr().out)["fill %"])
    assert printed == pytest.approx(100 * plan.containers[0].fill, abs=0.02)


def test_a_broken_or_missing_plan_is_a_failure_and_no_result(tmp_path):
    bookings = [
        {"id": name, "cargo": [{"id": "A", "quantity": 1, **CUBE}], "offers": [{"id": "C", **CUBE}]}
        for name in ("good", "outside", "unanswered")
    ]
    answers = []
    for booking, x in zip(bookings, (0, 1), strict=False):
        placements = [placement("A", (x, 0, 0), (10, 10, 10))]
        containers = [{"offer_id": "C", "copies": 1, "placements": placements}]
        answers.append(json.dumps(plan_of(booking, containers)))
    checked = list(map(booking_from_dict, bookings))
    record([sys.executable, "-c", f"print(*{answers}, sep='\\n')"], checked, tmp_path)
    run = recorded(checked, tmp_path)
    assert [result.booking.id for result in run.results] == ["good"]
    assert [failure.partition(":")[0] for failure in run.failures] == ["outside", "unanswered"]


def python_with_py3dbp(folder, source):
    (folder / "py3dbp.py").write_text(source)
    python = folder / "python"
    python.write_text(f'#!/bin/sh\nPYTHONPATH="$PYTHONPATH:{folder}" "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    return python


def test_a_peer_that_places_nothing_has_no_fill_to_average(tmp_path):
    python = python_with_py3dbp(tmp_path, ONE_BOX_PY3DBP.replace("if waiting", "if False"))
    run = run_peer("py3dbp", [br_problem(0, 1)], str(python), 1, None)
    assert (run.results, run.failures) == ([], ["BR0-1: it placed nothing"])


def test_a_peers_saved_plans_are_reused_only_for_the_same_bookings(tmp_path, capsys):
    python = python_with_py3dbp(tmp_path, ONE_BOX_PY3DBP)
    peer = ["br0", "--peers", "py3dbp", "--peers-only", "--peer-python", str(python)]
    peer += ["--save", str(tmp_path / "saved")]

    assert main([*peer, "--problems", "1"]) == 0
    first = capsys.readouterr().out
    assert last_row(first)["fill %"] == f"{100 * 108 * 76 * 30 / (587 * 233 * 220):.2f}"

    python.unlink()
    assert main([*peer, "--problems", "1"]) == 0
    assert capsys.readouterr().out == first
    assert main([*peer, "--problems", "2"]) == 2
    assert "cannot import py3dbp" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["orders"], "--data: orders cannot be generated"),
        (["br0", "--support", "1", "--peers", "py3dbp"], "--peers: BR0-1 has support"),
        (["br0", "--peers-only"], "no peer is named"),
        (["br0", "--support", "2"], "--support"),
    ],
)
def test_bad_input_exits_2(arguments, message, capsys):
    assert main(arguments) == 2
    assert message in capsys.readouterr().err


def test_problems_are_ranges_and_lists():
    assert problem_numbers("2,6-8,7") == [2, 6, 7, 8]


@pytest.mark.parametrize(
    ("arguments", "practice"),
    [
        (["br0", "--support", "1"], "off"),
        (["br0", "--support", "1", "--practice", "on"], "on"),
        (["generated"], "on"),
        (["generated", "--practice", "off"], "off"),
    ],
)
def test_research_sets_are_planned_without_good_practice(arguments, practice, tmp_path):
    assert main([*arguments, "--problems", "1", "--effort", "1", "--save", str(tmp_path)]) == 0
    assert read_booking(tmp_path / "bookings.jsonl").rules.practice == practice
