import os

import pytest

from benchmarks.command import main
from benchmarks.practice import comparison, heaps_of, judged
from benchmarks.runs import Result
from stowline.model import Rules, Unloaded
from stowline.model.files import read_booking, write_json
from tests.builders import booking, container, line, offer, placement, plan

SENT = booking(
    [line("light", weight_kg=20), line("heavy", weight_kg=90)],
    [offer(sides=(200, 100, 250))],
    rules=Rules(practice="off"),
)
CRUSHED = [placement("light"), placement("heavy", (0, 0, 100))]
SAFE = [placement("heavy"), placement("light", (0, 0, 100))]


@pytest.fixture(autouse=True)
def unpinned(monkeypatch):
    monkeypatch.setattr(os, "sched_setaffinity", lambda *_: None, raising=False)


def result(placements=SAFE, seconds=1, warnings=(), **fields):
    return Result(SENT, plan([container(placements, warnings=warnings)], **fields), seconds)


def test_a_plan_that_was_made_without_practice_is_still_judged_by_it():
    warned = result(seconds=9, warnings=("Mind the door.",))
    cells = judged([result(CRUSHED), result(CRUSHED), result(), warned])
    assert (cells["that miss stacking"], cells["that miss headroom"]) == ("50.0%", "0.0%")
    assert (cells["with any warning"], cells["median time"]) == ("25.0%", "1,000 ms")


@pytest.mark.parametrize(
    ("corners", "heaps"),
    [
        ([(0, 0, 0), (114, 0, 0)], 1),
        ([(0, 0, 0), (116, 0, 0)], 2),
        ([(0, 0, 0), (100, 100, 0)], 2),
        ([(0, 0, 0), (200, 0, 0), (100, 0, 0)], 1),
    ],
)
def test_boxes_of_a_line_that_nearly_meet_face_to_face_are_one_heap(corners, heaps):
    placements = [*(placement("A", corner) for corner in corners), placement("B", (0, 0, 100))]
    assert heaps_of(container(placements)) == {"A": heaps, "B": 1}


def test_the_cost_leaves_out_a_booking_that_loads_less_one_way():
    left = (Unloaded(cargo_id="heavy", quantity=1),)
    on = [result(total_cost=103), result(SAFE[1:], total_cost=1, unloaded=left)]
    assert comparison(on, [result(), result()]).endswith(
        "The 1 of 2 bookings that load as many boxes both ways cost 103 with practice "
        "and 100 without: +3.00%."
    )


def test_a_file_is_planned_both_ways(tmp_path, capsys):
    write_json([SENT], tmp_path / "own.jsonl")
    flags = ["--effort", "5", "--save", str(tmp_path)]
    assert main(["practice", str(tmp_path / "own.jsonl"), *flags]) == 0
    for practice in ("on", "off"):
        assert read_booking(tmp_path / practice / "bookings.jsonl").rules.practice == practice
    assert "cost 100 with practice and 100 without: +0.00%" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("bookings", "cause"),
    [([SENT, SENT], "share an id"), ([booking(rules=Rules(min_support=0))], "turns practice off")],
)
def test_bookings_that_cannot_be_compared_are_refused(bookings, cause, tmp_path, capsys):
    write_json(bookings, tmp_path / "own.jsonl")
    assert main(["practice", str(tmp_path / "own.jsonl")]) == 2
    assert cause in capsys.readouterr().err
