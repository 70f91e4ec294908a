"""The blocks, and the tables that the search reads in place of them, against plain twins."""

from collections import Counter
from itertools import combinations, product

import numpy as np
import pytest

from stowline.geometry.blocks import NOT_JOINED
from stowline.geometry.instance import Instance
from stowline.geometry.ticks import TICKS_PER_CM
from stowline.loading.setup.block_sets import general_blocks, simple_blocks, supported_blocks
from stowline.loading.setup.preparation import Preparation
from stowline.loading.tables.bitsets import WORD, stock_row
from stowline.model import Rules
from stowline.parameters import DEFAULTS
from stowline.parameters.loading import Blocks
from tests.builders import booking, line, offer
from tests.geometry.shapes import cells
from tests.loading.jobs import job_for

INSIDE = (13, 9, 8)
CARGO = [
    line("A", (4, 3, 2), 20, weight_kg=1),
    line("B", (3, 3, 4), 5, weight_kg=9),
    line("C", (5, 4, 2), 3, weight_kg=2, vertical_sides="lwh"),
]
PAYLOAD = 30


def prepared(cargo=CARGO, inside=INSIDE, **rules):
    booked = booking(cargo, [offer(sides=inside, max_payload_kg=PAYLOAD)], rules=Rules(**rules))
    return Preparation(Instance(booked), job_for(booked), DEFAULTS)


def in_cm(ticks):
    return tuple((ticks // TICKS_PER_CM).tolist())


def needs_of(block_set, block):
    return dict(block_set.needs[block["first_need"] : block["end_need"]].tolist())


def parts_of(blocks, number, corner=(0, 0, 0)):
    """A block taken apart: the line, the boxes and the corners of each simple block."""
    block = blocks[number]
    if block["axis"] == NOT_JOINED:
        return [(block["line"], block["boxes"], corner, np.add(corner, in_cm(block["sides"])))]
    beyond = corner + np.eye(3, dtype=int)[block["axis"]] * in_cm(blocks[block["first"]]["sides"])
    return parts_of(blocks, block["first"], corner) + parts_of(blocks, block["second"], beyond)


def members(bitset, count):
    return {i for i in range(count) if int(bitset[i // WORD]) >> i % WORD & 1}


def test_the_simple_blocks_are_all_those_that_the_room_the_stock_and_the_payload_allow():
    preparation = prepared()
    expected = [
        (orientation["line"], in_cm(orientation["sides"]), counts)
        for orientation in preparation.orientations
        for counts in product(range(1, 7), repeat=3)
        if (np.multiply(counts, in_cm(orientation["sides"])) <= INSIDE).all()
        and np.prod(counts) <= CARGO[orientation["line"]].quantity
        and np.prod(counts) * CARGO[orientation["line"]].weight_kg <= PAYLOAD
    ]
    blocks = simple_blocks(preparation.block_inputs, 10_000).blocks
    made = [(block["line"], in_cm(block["box"]), tuple(block["counts"])) for block in blocks]
    assert sorted(made) == sorted(expected)


def test_thinned_blocks_keep_the_single_box_and_the_full_container():
    inputs = prepared([line(sides=(1, 1, 1), quantity=10**6)], (100, 90, 80)).block_inputs
    counts = simple_blocks(inputs, 500).blocks["counts"].tolist()
    assert len(counts) <= 500
    assert [1, 1, 1] in counts
    assert [100, 90, 80] in counts


@pytest.mark.parametrize(("min_solid", "supported"), [(0.999, False), (0.9, False), (0.9, True)])
def test_a_general_block_is_what_its_parts_add_up_to(min_solid, supported):
    # Sides that nearly match, so that some joins have gaps.
    cargo = [line("A", (20, 10, 5), 6, weight_kg=4), line("B", (19, 10, 5), 5, weight_kg=3)]
    tuning = Blocks(many=400, min_solid=min_solid, min_stacked_solid=min_solid, lines_for_gaps=0)
    join = supported_blocks if supported else general_blocks
    block_set = join(prepared(cargo, (40, 30, 15)).block_inputs, tuning)
    joined = np.flatnonzero(block_set.blocks["axis"] != NOT_JOINED).tolist()
    assert joined
    for number in joined[:: 1 + len(joined) // 25]:
        block, simple = block_set.blocks[number], parts_of(block_set.blocks, number)
        parts = [cells(low, high) for *_, low, high in simple]
        solid, whole = set().union(*parts), cells((0, 0, 0), in_cm(block["sides"]))
        assert all(a.isdisjoint(b) for a, b in combinations(parts, 2))
        assert solid <= whole <= cells((0, 0, 0), (40, 30, 15))
        assert len(solid) >= min_solid * len(whole)
        boxes = sum((Counter({kind: count}) for kind, count, *_ in simple), Counter())
        assert needs_of(block_set, block) == boxes
        assert all(count <= cargo[kind].quantity for kind, count in boxes.items())
        assert block["weight"] == 4 * boxes[0] + 3 * boxes[1] <= PAYLOAD
        if supported:
            height = in_cm(block["sides"])[2]
            assert all(z == 0 or (x, y, z - 1) in solid for x, y, z in solid)
            assert cells((0, 0, height - 1), (*in_cm(block["top"]), height)) <= solid


def test_the_bitsets_hide_no_block_that_fits_or_is_in_stock():
    preparation = prepared()
    block_set = supported_blocks(preparation.block_inputs, Blocks(most_bases=200, most_stacked=100))
    problem = preparation.problem(block_set)
    blocks = block_set.blocks[problem.candidates["block"]]
    for axis, side in enumerate(INSIDE):
        for length in range(0, side * TICKS_PER_CM, TICKS_PER_CM):
            row = problem.fits[axis, int(length * problem.setting["fit_scale"][axis])]
            fitting = np.flatnonzero(blocks["sides"][:, axis] <= length)
            assert members(row, len(blocks)) == set(fitting)
    for number, stock in enumerate(problem.stock):
        needed = np.array([needs_of(block_set, block).get(number, 0) for block in blocks])
        for left in range(needed.max()):
            if stock_row(left) < stock["rows"]:
                alive = members(problem.in_stock[stock["first_row"] + stock_row(left)], len(blocks))
                assert set(np.flatnonzero(needed <= left)) <= alive
                assert alive <= set(np.flatnonzero(needed <= left * 1.125))


def test_usable_lengths_are_the_longest_rows_of_boxes():
    cargo = [line("A", (7, 5, 4), 9), line("B", (11, 7, 9), 9)]
    preparation = prepared(cargo, (40, 30, 20), min_support=0)
    for axis, (inside, sides) in enumerate([(40, (5, 7, 11)), (30, (5, 7, 11)), (20, (4, 9))]):
        rows = {int(np.dot(counts, sides)) for counts in product(range(9), repeat=len(sides))}
        for length in range(inside + 1):
            index = int(length * TICKS_PER_CM * preparation.setting["usable_scale"][axis])
            usable = preparation.usable[axis, index] / TICKS_PER_CM
            assert usable == pytest.approx(max(r for r in rows if r <= length), abs=0.01)


def test_where_boxes_need_support_a_short_length_counts_for_less_than_its_row():
    preparation = prepared([line("A", (5, 5, 5), 9)], (60, 30, 20), min_support=1)
    one_box, *shares = preparation.usable[0, 1:13] / (5 * TICKS_PER_CM * np.arange(1, 13))
    assert one_box < 0.9 < shares[0] < shares[1] < shares[-1] == pytest.approx(1, abs=1e-3)


def test_a_base_carries_a_block_that_nearly_covers_it_but_none_much_smaller():
    sides = [(20, 20, 6), (20, 19, 4), (12, 12, 4)]
    cargo = [line(f"L{number}", each, vertical_sides="h") for number, each in enumerate(sides)]
    block_set = supported_blocks(prepared(cargo, (20, 20, 10)).block_inputs, Blocks())
    joined = block_set.blocks[block_set.blocks["axis"] != NOT_JOINED]
    assert {tuple(needs_of(block_set, block)) for block in joined} == {(0, 1)}
