"""What each paper says of its own method, and figures that it prints."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.br_generator import br_problem
from stowline.loading.methods.state import largest_block
from stowline.model import Rules, Search
from tests.builders import booking, line, offer
from tests.loading.methods.by_loader import fill_percent, filled, placements_by


def fill_of(loader, booked, **fields):
    return fill_percent(booked, filled(loader, booked, **fields).pattern)


def boxes_by(loader, booked, **fields):
    return filled(loader, booked, **fields).pattern.quantities(len(booked.cargo)).tolist()


@pytest.mark.parametrize(
    ("br_class", "problem", "published"),
    [(1, 39, 94.36), (2, 91, 66.70), (3, 49, 92.63), (5, 41, 90.39), (7, 51, 88.28)],
)
def test_layers_give_the_fills_of_bischoff_and_ratcliffs_table_3(br_class, problem, published):
    assert fill_of("layers", br_problem(br_class, problem)) == pytest.approx(published, abs=0.005)


def test_columns_come_within_a_point_of_their_mean_in_that_table():
    fills = [fill_of("columns", br_problem(3, problem)) for problem in range(1, 101)]
    assert np.mean(fills) == pytest.approx(83.94, abs=1)


def test_columns_load_the_last_stop_deepest():
    cargo = [line(f"S{stop}", (100, 100, 100), 4, stop=stop) for stop in (1, 3, 2)]
    depths = {(p.cargo_id, p.x_cm) for p in placements_by("columns", booking(cargo))}
    assert depths == {("S3", 0), ("S2", 100), ("S1", 200)}


@pytest.mark.parametrize(("boxes", "block"), [(4, (1, 1, 4)), (6, (1, 2, 3)), (7, (1, 2, 3))])
def test_the_tree_builds_the_blocks_of_wang_li_and_levys_example(boxes, block):
    cargo = [line("A", (35, 40, 45), boxes, fixed_heading=True)]
    first, *_ = placements_by("tree", booking(cargo, [offer(sides=(215.5, 185, 195.5))]))
    assert (first.nx, first.ny, first.nz) == block == largest_block((6, 4, 4), boxes)


def test_the_tree_loads_their_1338_cartons():
    table_4 = [
        ((51, 26, 15.9), 47),
        ((43, 31, 17.5), 360),
        ((32.9, 22.7, 30.6), 485),
        ((51, 26, 15.9), 69),
        ((41, 21, 24.3), 248),
        ((43.5, 31, 17.5), 129),
    ]
    cargo = [line(f"T{n}", *row, vertical_sides="lwh") for n, row in enumerate(table_4)]
    assert sum(boxes_by("tree", booking(cargo, [offer(sides=(590.5, 235, 239.2))]))) == 1338


@pytest.mark.parametrize(("support", "lids"), [(0, 1), (0.9, 1), (0.95, 0)])
def test_the_tree_hangs_a_box_over_a_thin_strip_as_far_as_support_allows(support, lids):
    cargo = [line("BASE", (100, 92, 80)), line("LID", (100, 100, 20))]
    booked = booking(cargo, [offer(sides=(100, 100, 100))], rules=Rules(min_support=support))
    assert boxes_by("tree", booked) == [1, lids]


def test_grasp_builds_walls_and_betters_its_greedy_load():
    problems = [br_problem(br_class, 1) for br_class in range(1, 8)]
    greedy, searched = ([fill_of("grasp", p, effort=e) for p in problems] for e in (0, 30))
    assert np.mean(searched) > max(86, np.mean(greedy) + 1)
    assert {p.nx for p in placements_by("grasp", problems[3], effort=5)} == {1}


@pytest.mark.parametrize("loader", ["grasp", "genetic"])
def test_a_search_takes_the_valuable_box_before_the_large_one(loader):
    cargo = [line("BULK", (400, 200, 200)), line("GOLD", (50, 50, 50))]
    assert boxes_by(loader, booking(cargo), values=np.array([1.0, 2.0]), effort=20) == [0, 1]


def test_a_higher_optimisation_level_goes_on_from_a_lower_one():
    problem = br_problem(2, 1)
    first = filled("genetic", problem)
    low, high = (
        filled("genetic", replace(problem, search=Search(optimisation_level=level)), effort=1e9)
        for level in (1, 2)
    )
    fills = [fill_percent(problem, result.pattern) for result in (first, low, high)]
    assert fills[0] < fills[1] <= fills[2]
    assert 1.5 < high.effort / low.effort < 3


def test_genetic_slides_a_load_to_where_it_is_balanced():
    rules = Rules(max_cog_offset_length=0.01, max_cog_offset_width=0.01)
    (box,) = placements_by("genetic", booking([line(weight_kg=10)], rules=rules))
    assert (box.x_cm, box.y_cm) == (150, 50)
