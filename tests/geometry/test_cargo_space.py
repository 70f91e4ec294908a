"""Each move is made where the cargo space allows it, and nowhere else."""

from dataclasses import replace

import numpy as np
import pytest

from stowline.geometry.cargo_space import Opening
from stowline.geometry.instance import Instance
from stowline.model import Rules
from stowline.parameters import DEFAULTS
from stowline.patterns.centring import centred
from stowline.patterns.finish.walls import with_walls_reordered
from stowline.patterns.generate.one_type import one_type_patterns
from stowline.patterns.methods.layers import layered_patterns
from stowline.protocols import Deadline, Method, PatternTask
from stowline.selection.operators.column_generation.trimming import lifted
from stowline.selection.problem.costs import Costs
from stowline.selection.problem.solution import PatternUse, transfer_offers
from tests.builders import booking, line, offer
from tests.loading.jobs import pattern_of

CUBE = (100, 100, 100)
CARGO = [line("heavy", quantity=40, weight_kg=900), line("light", quantity=40, weight_kg=10)]
OFFERS = [offer("small"), offer("large", (600, 200, 200), cost=90)]
IN_THE_NOSE = pattern_of((0, (0, 0, 0), CUBE, (1, 2, 2)))
HEAVY_NOSE = pattern_of(
    (0, (0, 0, 0), CUBE, (1, 2, 2)), *((1, (x, 0, 0), CUBE, (1, 2, 2)) for x in (100, 200, 300))
)


def slides(instance):
    return centred(instance, IN_THE_NOSE).pattern.table.tolist() != IN_THE_NOSE.table.tolist()


def mirrors(instance):
    given = centred(instance, HEAVY_NOSE)
    return with_walls_reordered(instance, given, 50) is not given


def transfers(instance):
    return transfer_offers(instance, PatternUse(IN_THE_NOSE, np.array([4, 0])))[1]


def enlarges(instance):
    return Costs(instance).useful == [1]


def lifts(instance):
    (use,) = lifted(instance, [PatternUse(IN_THE_NOSE, np.array([4, 0]))], np.array([1, 0]))
    return use.aboard[0] == 3


def tiles_by(make):
    def tiles(instance):
        task = PatternTask(method=Method.LAYERS, offers=(0,), quantities=np.array([40, 0]))
        with pytest.raises(StopIteration) as end:
            next(make(instance, task, Deadline(), DEFAULTS))
        return bool(end.value.value.patterns)

    return tiles


MOVES = [
    ("slide", slides),
    ("mirror", mirrors),
    ("transfer", transfers),
    ("enlarge", enlarges),
    ("lift", lifts),
    ("tile", tiles_by(one_type_patterns)),
    ("tile", tiles_by(layered_patterns)),
]


def instance_with(change):
    instance = Instance(booking(CARGO, OFFERS, rules=Rules(min_support=0)))
    instance.spaces = (change(instance.spaces[0]), instance.spaces[1])
    return instance


@pytest.mark.parametrize("forbidden", sorted({name for name, _ in MOVES}))
def test_forbidding_one_move_stops_it_and_no_other(forbidden):
    def forbid(space):
        never = getattr(space.moves, forbidden) & False
        return replace(space, moves=replace(space.moves, **{forbidden: never}))

    made = [bool(is_made(instance_with(forbid))) for _, is_made in MOVES]
    assert made == [name != forbidden for name, _ in MOVES]


def test_fixed_cargo_forbids_every_move():
    instance = instance_with(lambda space: space.holding(IN_THE_NOSE.placements))
    assert [name for name, is_made in MOVES if is_made(instance)] == []


def test_nothing_moves_into_a_space_with_fixed_cargo():
    instance = Instance(booking(CARGO, OFFERS))
    instance.spaces = (instance.spaces[0], instance.spaces[1].holding(IN_THE_NOSE.placements))
    assert not transfers(instance)
    assert not enlarges(instance)


@pytest.mark.parametrize(
    ("fields", "rules", "forbidden"),
    [
        ({}, {}, set()),
        ({"stop": 2}, {}, {"mirror"}),
        ({"max_door_distance_cm": 50}, {}, {"mirror", "transfer", "tile"}),
        ({"group": "G"}, {}, {"lift", "tile"}),
        ({}, {"max_cog_height": 0.5}, {"transfer", "enlarge", "lift"}),
    ],
)
def test_each_rule_forbids_the_moves_that_could_break_it(fields, rules, forbidden):
    cargo = [line("A", **fields), line("B", stop=1)]
    moves = Instance(booking(cargo, rules=Rules(**rules))).spaces[0].moves
    assert {name for name, allowed in vars(moves).items() if not np.all(allowed)} == forbidden


def test_a_box_comes_in_by_any_opening_that_it_passes():
    space = replace(Instance(booking()).spaces[0], openings=(Opening(10, 2), Opening(2, 10)))
    assert space.passes(np.array([10, 2, 3]), np.array([2, 10, 3])).tolist() == [True, True, False]
