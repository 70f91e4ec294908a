from dataclasses import replace

import numpy as np
import pytest

from tests.builders import line, placement
from tests.reports.plans import pages_of, plan_of, plan_of_cubes


def written(text):
    """The first page of a sheet whose only note is that text."""
    return pages_of(replace(plan_of_cubes(40, (1, 1, 1), one_by_one=False), crew_notes=(text,)))[0]


def lefts(page, letters):
    """How far from the left of the page each letter stands."""
    text = page.get_textpage()
    found = {
        text.get_text_range(at, 1): text.get_charbox(at)[0] for at in range(text.count_chars())
    }
    return [found[letter] for letter in letters]


@pytest.mark.parametrize(
    ("text", "from_the_left"),
    [
        ("שלום עד", "דעםולש"),
        ("دار", "راد"),
        ("Q שם Z", "QםשZ"),
        ("ور\u200cد", "درو"),
        ("กขค", "กขค"),
    ],
)
def test_each_script_runs_in_its_own_direction(text, from_the_left):
    places = lefts(written(text), from_the_left)
    assert places == sorted(set(places))


def test_arabic_letters_join():
    def strokes(text):
        page = written(f"Q {text} Z")
        start, end = lefts(page, "QZ")
        _, bottom, _, top = (own := page.get_textpage()).get_charbox(
            own.search("Z", match_case=True).get_next()[0]
        )
        crop = (start + 7, bottom - 4, page.get_width() - end + 1, page.get_height() - top)
        inked = (page.render(scale=12, crop=crop).to_numpy().min(axis=2) < 128).any(axis=0)
        return (np.diff(inked.astype(int), prepend=0) == 1).sum()

    assert (strokes("سلم"), strokes("س ل م")) == (1, 3)


def test_a_right_to_left_name_leaves_the_figures_after_it_in_place():
    plan = plan_of([placement("A")], [line("A", consignee="שם", stop=7)])
    text = pages_of(plan)[0].get_textpage()
    stop = text.get_charbox(text.search("stop 7").get_next()[0])[0]
    name = next(at for at in range(text.count_chars()) if text.get_text_range(at, 1) == "ש")
    assert text.get_charbox(name)[0] < stop
