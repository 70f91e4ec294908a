import re

import numpy as np
import pytest

from stowline.survey import survey
from tests.builders import container, line, placement, plan
from tests.reports.plans import (
    BOX,
    delivery_plan,
    pages_of,
    plan_of,
    plan_of_cubes,
    sample_plan,
    secured,
)


def text_of(pages):
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())


def ink_of(page, letter):
    """The dark pixels of the first such letter on the page."""
    text = page.get_textpage()
    left, bottom, right, top = text.get_charbox(text.search(letter).get_next()[0])
    crop = (left, bottom, page.get_width() - right, page.get_height() - top)
    return np.asarray(page.render(scale=6, crop=crop).to_pil().convert("L").resize((24, 24))) < 128


@pytest.fixture(scope="module")
def pages():
    return pages_of(sample_plan(description="一国 Łódź 한글 ጭ <b>"))


def assert_in_order(text, *parts):
    for part in parts:
        assert part in text
        text = text.partition(part)[2]


def test_each_container_has_its_views_and_then_its_walls(pages):
    assert_in_order(
        text_of(pages),
        *("Not loaded", "POLE", "Containers 1 to 2: BOX", "Load all 2 alike", "From above"),
        *("From the left side", "Walls 1 to 2, each 100 cm deep", "8 boxes of TV", "Wall 3"),
        *("2 pieces of SOFA", "Container 3: BOX", "From above", "tipped with its width vertical"),
    )


def test_every_page_has_its_number_and_every_container_its_blanks(pages):
    for number, page in enumerate(pages, start=1):
        assert f"Page {number} of {len(pages)}" in text_of([page])
    assert text_of(pages).count("Container no. Seal no. Loaded by Date Signature") == 3


def test_a_wall_tells_its_steps_with_the_securing_where_it_is_due():
    text = text_of(pages_of(delivery_plan())).replace("\xd7", "x")
    assert_in_order(
        text,
        *("Wall 1, 120 cm deep", "734 kg", "Before step 1: Lay two beams."),
        *("1 1 pallet of PUMP", "FORKLIFT", "Nowak, stop 2", "1 x 1 x 1 120x100x100 0 0 0 680"),
        *("2-4 3 times 2 cartons of FAN", "Dupont, stop 2", "After step 2: Put in an air bag."),
        *("Walls 2 to 3, each 50 cm deep", "5 8 boxes of LAMP", "Do the same for wall 3: step 6."),
        *("Wall 4, 50 cm deep", "7 8 boxes of LAMP", "After step 7: Fix three battens."),
    )
    assert text.count("FORKLIFT") == 1
    assert "Gaps to fill" not in text


def test_like_walls_tell_the_same_securing_once_and_any_other_by_its_step():
    words = {5: "Fill the side.", 6: "Fill the side.", 7: "Fill it firmly."}
    secured_plan = delivery_plan([secured(step, "fill", text=text) for step, text in words.items()])
    assert_in_order(
        text_of(pages_of(secured_plan)),
        *("Walls 2 to 4", "After steps 5, 6: Fill the side.", "After step 7: Fill it firmly."),
    )


@pytest.mark.parametrize("action", ["fill", "brace", "lash", "bed"])
def test_securing_is_drawn_where_it_goes(action):
    def pixels(y_cm):
        one = secured(1, action, (0, y_cm, 0), (120, 60, 10 if action == "bed" else 150), "Do so.")
        return np.vstack(
            [page.render(scale=2).to_numpy() for page in pages_of(delivery_plan([one]))]
        )

    changed = (pixels(0) != pixels(140)).any(axis=2)
    assert changed.sum() > 500


def test_filling_is_not_drawn_over_the_cargo_that_stands_in_its_cuboid():
    def plain_grey(x_cm, y_cm):
        """The pixels that keep the shade of the pallet."""
        one = secured(4, "fill", (x_cm, y_cm, 0), (120, 200 - y_cm, 100), "Do so.")
        return sum(
            (page.render(scale=4).to_numpy() == 150).sum()
            for page in pages_of(delivery_plan([one]))
        )

    beside, around, in_front = plain_grey(0, 160), plain_grey(0, 0), plain_grey(120, 0)
    assert in_front < 0.9 * beside < 0.92 * around


def test_securing_that_runs_along_the_load_is_recalled_at_later_walls():
    secured_plan = delivery_plan(
        [secured(2, "fill", (0, 160, 0), (270, 40, 100), "Fill the side.")]
    )
    text = text_of(pages_of(secured_plan))
    assert_in_order(text, "After step 2: Fill the side.", "Walls 2 to 4", "Go on with S1")
    assert text.count("Go on with") == 1


def test_a_fence_at_the_nose_end_comes_before_the_first_step():
    coil = line("COIL", (150, 150, 140), weight_kg=9000)
    alone = survey(
        container([placement("COIL", (220, 25, 0), (150, 150, 140))]), {"COIL": coil}, BOX
    )
    text = text_of(pages_of(plan([alone], cargo=(coil,))))
    assert_in_order(text, "the nose end", "1 coil of COIL", "the door end")
    assert "After step 1: Before" not in text


def test_a_load_for_several_stops_has_an_unloading_list():
    assert (
        "Unloading, in this order Stop Consignee Cargo In all kg Walls "
        "1 Meyer 24 boxes of LAMP 24 boxes 96 2-4 "
        "2 Dupont 6 cartons of FAN 6 cartons 54 1 "
        "2 Nowak 1 pallet of PUMP 1 pallet 680 1"
    ) in text_of(pages_of(delivery_plan()))
    assert "Unloading" not in text_of(pages_of(plan_of_cubes(40, (2, 2, 2), one_by_one=False)))


def test_25_unlike_walls_of_150_steps_take_five_pages():
    lines = [
        line(
            f"KT-{n}", (48, 39, 44), weight_kg=11.5, consignee=f"Jansen {n % 4} BV", stop=n % 4 + 1
        )
        for n in range(8)
    ]
    placements = [
        placement(f"KT-{(wall + part) % 8}", (48 * wall, y, z), (48, 39, 44), (1, 2, 3))
        for wall in range(25)
        for part, (z, y) in enumerate((z, y) for z in (0, 132) for y in (0, 78, 156))
    ]
    words = "Fill the void beside this wall with an air bag, 20 cm thick, that holds 12 kN. " * 2
    securing = tuple(secured(step, "fill", text=words) for step in range(12, 150, 18))
    pages = pages_of(plan_of(placements, lines, (1203, 235, 270), securing=securing))
    assert text_of(pages).count("6 boxes of KT-") == 150
    assert len(pages) <= 5


def test_a_column_that_is_blank_for_a_container_is_left_out(pages):
    headings = re.findall(r"Cargo to bring Cargo (\w+)", text_of(pages))
    assert headings == ["Description", "Count"]


def test_the_crew_sees_no_prices(pages):
    assert not re.search(r"USD|999|3,?058", text_of(pages))


def test_other_scripts_are_kept_and_a_missing_letter_leaves_a_mark(pages):
    assert "一国Łódź한글□<b>" in text_of(pages).replace(" ", "")


def test_chinese_letters_are_drawn_with_their_own_shapes(pages):
    # The one is a single bar and the other a frame with strokes inside. A stand-in is neither.
    bar, framed = ink_of(pages[0], "一"), ink_of(pages[0], "国")
    assert bar[12].all()
    assert 0.15 < framed[6:18, 6:18].mean() < 0.7


def test_it_has_no_colour(pages):
    pixels = np.asarray(pages[1].render().to_pil().convert("RGB"))
    assert pixels.min() < 50
    assert (pixels.max(axis=2) == pixels.min(axis=2)).all()


def test_thousands_of_steps_in_like_walls_are_told_once():
    pages = pages_of(plan_of_cubes(20, (30, 10, 10), one_by_one=True))
    text = text_of(pages)
    assert re.findall(r"(\d+) 1 box of CUBE", text) == [str(number) for number in range(1, 101)]
    assert "Do the same for walls 2 to 30: steps 101-3000." in text
    assert len(pages) <= 4


def test_several_plans_follow_one_another():
    text = text_of(pages_of([sample_plan(description="", booking_id=name) for name in "XY"]))
    assert text.index("Load plan X") < text.index("Container 3") < text.index("Load plan Y")
