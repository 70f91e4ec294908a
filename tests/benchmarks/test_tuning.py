import os
import re
from dataclasses import fields
from pathlib import Path

import pytest

from benchmarks.command import main
from stowline.parameters import DEFAULTS

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def unpinned(monkeypatch):
    monkeypatch.setattr(os, "sched_setaffinity", lambda *_: None, raising=False)


def rows_of(table):
    heading, _, *rows = ([c.strip() for c in each.split("|")[1:-1]] for each in table.splitlines())
    return [dict(zip(heading, row, strict=True)) for row in rows]


@pytest.mark.parametrize(
    ("arguments", "figure"),
    [
        (
            "crates --problems 31-34 --effort 600 --vary few_boxes.most_for_proof=0,14",
            "at the proved bound",
        ),
        (
            "generated --problems 1-9 --effort 60 --practice off --vary finishing.effort=0,2.5",
            "centred within 5%",
        ),
        (
            "br1-7 --problems 1 --effort 1 --vary beam.root_fan=4 --vary scoring.near=0,0.3",
            "fill %",
        ),
    ],
)
def test_a_parameter_reaches_the_search(arguments, figure, capsys):
    assert main(["tune", *arguments.split()]) == 0
    one, other = rows_of(capsys.readouterr().out)
    assert one[figure] != other[figure]


@pytest.mark.parametrize(
    ("variation", "said"),
    [
        ("scoring.neer=1", "Try scoring.near"),
        ("scoring.near", "as in scoring.near=0.04"),
        ("beam.root_fan=1.5", "as in beam.root_fan=4"),
    ],
)
def test_a_bad_variation_is_refused(variation, said, capsys):
    assert main(["tune", "crates", "--vary", variation]) == 2
    assert said in capsys.readouterr().err


def test_every_parameter_says_what_it_was_tuned_on(capsys):
    assert main(["parameters"]) == 0
    rows = rows_of(capsys.readouterr().out)
    assert len(rows) == sum(len(fields(group)) for group in vars(DEFAULTS).values())
    assert all(row["tuned on"] for row in rows)


def test_every_parameter_is_read_somewhere():
    sources = [
        *(ROOT / "services").rglob("*.py"),
        *(ROOT / "shared/stowline/geometry").rglob("*.py"),
    ]
    text = " ".join(source.read_text(encoding="utf-8") for source in sources)
    names = {field.name for group in vars(DEFAULTS).values() for field in fields(group)}
    assert names - set(re.findall(r"\.(\w+)", text)) == set()


def test_a_set_can_list_its_operators(capsys):
    flags = ["--problems", "9", "--effort", "300", "--practice", "off", "--operators"]
    assert main(["crates", *flags]) == 0
    rows = rows_of(capsys.readouterr().out.split("\n\n")[-1])
    assert {row["operator"]: row["cost"] for row in rows}["ejection"] == "-1,150"
