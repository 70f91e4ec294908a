import os
from dataclasses import replace
from decimal import Decimal

import pytest

from stowline.model import InputError
from stowline.reports import SUFFIXES, phrases, render, wall_phrases, write_document
from stowline.reports.costs import cost_parts
from tests.builders import line, placement, plan
from tests.reports.plans import delivery_plan, sample_plan, secured

SIGNATURES = {".html": b"<!doctype", ".pdf": b"%PDF", ".xlsx": b"PK", ".csv": b"\xef\xbb\xbfrecord"}


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_the_ending_names_the_format_in_any_letter_case(tmp_path, suffix):
    path = tmp_path / f"plan{suffix.upper()}"
    write_document(sample_plan(description="TV"), path)
    assert path.read_bytes().startswith(SIGNATURES[suffix])
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_plan_without_containers_and_with_control_characters_is_still_written(suffix):
    empty = sample_plan(containers=(), booking_id="a\x00b\x1b\ud800")
    assert render(empty, suffix).startswith(SIGNATURES[suffix])


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "plan.csv"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="space left"):
        write_document(sample_plan(), path)
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("name", "cause"), [("plan.docx", "ending '.docx'"), ("none/plan.pdf", "does not exist")]
)
def test_a_bad_target_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write_document(sample_plan(), tmp_path / name)


def test_a_bare_plan_is_refused_with_what_it_lacks():
    with pytest.raises(InputError) as refusal:
        render(plan(), ".html")
    causes = [fault.cause for fault in refusal.value.faults]
    assert causes == [
        "length_cm, width_cm or height_cm is missing",
        "the plan's cargo has no line 'A'",
    ]


def test_cost_parts_add_up_even_where_charges_do_not_explain_the_cost():
    whole = sample_plan()
    dearer = replace(whole.containers[1], cost=Decimal(1100))
    parts = cost_parts(replace(whole, containers=(whole.containers[0], dearer)))
    assert [(part.name, part.count, part.amount) for part in parts] == [
        ("Freight", 3, 2700),
        ("THC", 3, Decimal("298.5")),
        ("Not itemised", 1, Decimal("100.5")),
        ("Alpha: Documents", 1, 60),
    ]


@pytest.mark.parametrize(
    ("amount", "text"), [("1800.00", "1,800"), ("99.5", "99.50"), ("0.125", "0.125")]
)
def test_money_is_never_rounded(amount, text):
    assert phrases.money(Decimal(amount)) == text


@pytest.mark.parametrize(
    ("allowed", "standing_cm", "side"),
    [("lwh", 30, "height"), ("lwh", 50, "length"), ("w", 30, "width")],
)
def test_a_box_is_called_tipped_only_where_it_is(allowed, standing_cm, side):
    box = line(sides=(50, 30, 30), vertical_sides=allowed)
    assert phrases.vertical_side(placement(box=(1, 1, standing_cm)), box) == side


def test_a_line_that_is_named_by_a_number_does_not_read_as_a_count():
    assert wall_phrases.pieces_of(4, line("3")) == "4 boxes of line 3"


@pytest.mark.parametrize(
    ("values", "text"),
    [([1, 2], "1, 2"), ([1, 2, 3, 7], "1-3, 7"), ([2, 5, 8, 11, 14], "2, 5 ... 14")],
)
def test_numbers_are_told_in_short(values, text):
    assert wall_phrases.numbers(values) == text


@pytest.mark.parametrize("step", [0, 8])
def test_securing_at_a_step_that_does_not_exist_is_refused(step):
    with pytest.raises(InputError, match="after_placement of its securing is not 1 to 7"):
        render(delivery_plan(securing=[secured(step, "fill")]), ".pdf")
