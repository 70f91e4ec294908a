"""A tree search that puts each box on a point of a coarse grid, in ever cheaper containers, with
increments that shrink when nothing fits (Wong, Chow and Sculli 2006, steps 1 to 11).

It suits a consolidation of a few dozen large pieces, in lots.
"""

from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stowline.geometry.manifest import WEIGHT_TOLERANCE_KG, Manifest
from stowline.geometry.ticks import TICKS_PER_CM, X
from stowline.model import Booking, CargoLine, Offer
from stowline.protocols.messages import Floats
from stowline.selection.methods.goal import Goal, full_cost
from stowline.selection.methods.grid_tree import HOLD, OPTION, PAIR, SPOT, Tree, descend
from stowline.selection.methods.pieces import Pieces, holds_of
from stowline.selection.mixes import THOROUGH
from stowline.selection.shipment import Load
from stowline.selection.tariff import Mix
from stowline.selection.workshop import Workshop

MOST_BOXES = 100
# The paper's examples use 20, 5 and 2.54 cm. The last is one tick, which suits any unit.
_INCREMENTS = (*(cm * TICKS_PER_CM for cm in (20, 10, 5, 2, 1)), 1)
_ROUNDS, _LEAST_DESCENTS = 20, 8
# Each round tries the roomiest mixes, and some drawn from the next roomiest.
_ROOMIEST, _DRAWN, _DRAWN_FROM = 2, 2, 30
# These four were tuned on the paper's examples 1 and 3.
_LOT_GAP, _ORDER_NOISE, _PIECES_CHANGED, _SETBACK = 0.5, 1.5, 1.5, 0.02
_WORK_PER_EFFORT, _WORK_PER_PAIR, _LEAST_WORK = 400_000, 150, 5000
_EFFORT_PER_DESCENT, _EFFORT_PER_OPTION = 0.15, 0.0003


def search(shop: Workshop, goal: Goal, increments: tuple[int, ...] = _INCREMENTS) -> None:
    pieces, fitters = Pieces(shop.manifest), dict[Mix, Fitter]()
    mixes_under = lru_cache(maxsize=1)(partial(_hopeful_mixes, shop))

    def betters(increment: int, descents: int) -> bool:
        mixes = mixes_under(min(full_cost(shop.best), goal.ceiling + 1))
        others = mixes[_ROOMIEST:_DRAWN_FROM]
        for mix in mixes[:_ROOMIEST] + shop.dice.sample(others, min(_DRAWN, len(others))):
            if mix not in fitters:
                fitters[mix] = Fitter(pieces, mix, shop.seed())
            if fits(shop, fitters[mix], increment, descents):
                return True
        return False

    round_ = 0
    while round_ < _ROUNDS and full_cost(shop.best) > goal.bound:
        increment = increments[min(round_, len(increments) - 1)]
        round_ += not betters(increment, int(_LEAST_DESCENTS * 1.5**round_))


def _hopeful_mixes(shop: Workshop, below: float) -> list[Mix]:
    """Carriers offer nearly the same containers, so of equally roomy mixes the cheapest leads."""
    found = shop.mixes.under(shop.demand, shop.tariff.stock, below, THOROUGH)
    shop.budget.spent += shop.mixes.take_effort()
    found.sort(key=lambda each: (round(each[0], 2), shop.tariff.cost(each[1])))
    return [mix for _, mix in found]


def fits(shop: Workshop, fitter: "Fitter", increment: int, descents: int) -> bool:
    for _ in range(descents):
        shop.budget.claim(_EFFORT_PER_DESCENT)
        loads, effort = fitter.descend(increment)
        shop.budget.spent += effort
        if loads and shop.submit(loads):
            return True
    return False


class _Branching(NamedTuple):
    """The lowest piece is placed first, and its lowest option is tried first."""

    pieces: Floats
    options: Floats


class Fitter:
    """Descents for one mix. Each is cut short, and varies the branching that got farthest."""

    def __init__(self, pieces: Pieces, mix: Mix, seed: int) -> None:
        self._pieces, self._mix, self._dice = pieces, mix, np.random.default_rng(seed)
        manifest, offers = pieces.manifest, holds_of(mix)
        self._holds = np.zeros(len(offers), HOLD)
        self._holds["inside"] = manifest.insides[offers]
        self._holds["volume_left"] = manifest.volumes[offers] * (1 + 1e-12)
        self._holds["payload_left"] = manifest.payloads[offers] + WEIGHT_TOLERANCE_KG
        self._holds["is_twin"][1:] = np.diff(offers) == 0
        self._options = np.array(
            [
                (piece, hold, sides, manifest.least_x(offer, pieces.line[piece], sides[X]))
                for piece in range(len(pieces))
                for hold, offer in enumerate(offers)
                for sides in pieces.stances[piece][pieces.stances_in(piece, offer)]
            ],
            OPTION,
        )
        self._pairs = np.zeros((len(pieces), len(pieces)), PAIR)
        for name in PAIR.names or ():
            self._pairs[name] = getattr(pieces, name)
        self._bounds = np.searchsorted(self._options["piece"], np.arange(len(pieces) + 1))
        self._kept = self._redrawn(None, np.ones(len(pieces), np.bool_))
        # The share of the cargo that the kept branching placed, and the piece that stopped it.
        self._reach, self._blocker = 0.0, 0

    def descend(self, increment: int) -> tuple[list[Load] | None, float]:
        """The loads, if every piece found a place, and the effort that was spent."""
        pieces, dice = self._pieces, self._dice
        changed = dice.random(len(pieces)) < _PIECES_CHANGED / len(pieces)
        changed[self._blocker] |= dice.random() < 1 / 3 or not changed.any()
        branching = self._redrawn(self._kept, changed)
        order = np.argsort(branching.pieces, kind="stable")
        spots = np.zeros(len(pieces), SPOT)
        spots["piece"] = order
        spots["first_option"], spots["end_option"] = self._bounds[order], self._bounds[order + 1]
        tree = Tree(
            boxes=pieces.boxes,
            pairs=self._pairs,
            options=self._options[np.lexsort((branching.options, self._options["piece"]))],
            holds=self._holds.copy(),
            spots=spots,
            points=np.zeros((len(pieces), 3, 3 * len(pieces) + 2), np.int64),
            increment=increment,
            support=float(pieces.support),
            gaps_excuse=bool(pieces.manifest.booking.rules.min_support > 0),
        )
        placed, work = descend(tree, _WORK_PER_PAIR * len(pieces) ** 2 + _LEAST_WORK)
        effort = _EFFORT_PER_DESCENT + _EFFORT_PER_OPTION * len(self._options)
        effort += work / _WORK_PER_EFFORT
        if placed == len(pieces):
            spots = spots[np.argsort(order)]
            sides = spots["high"] - spots["low"]
            return pieces.loads(self._mix, spots["hold"], spots["low"], sides), effort
        volumes = pieces.boxes["volume"]
        reach = volumes[order[:placed]].sum() / volumes.sum()
        if reach >= self._reach - dice.exponential(_SETBACK):
            self._kept, self._reach, self._blocker = branching, reach, order[placed]
        return None, effort

    def _redrawn(self, old: _Branching | None, changed: NDArray[np.bool_]) -> _Branching:
        """Early lots and large pieces tend to go first. Containers and stances are drawn."""
        pieces, dice, options = self._pieces, self._dice, self._options
        turns = _LOT_GAP * pieces.manifest.turns[pieces.line] - np.log(pieces.boxes["volume"])
        turns += _ORDER_NOISE * dice.standard_normal(len(pieces))
        holds = dice.random((len(pieces), len(self._holds))).argsort(axis=1)
        ranks = holds[options["piece"], options["hold"]] + dice.random(len(options))
        if old is None:
            return _Branching(turns, ranks)
        moves = changed & (dice.random(len(pieces)) < 1 / 2)
        return _Branching(
            np.where(moves, turns, old.pieces),
            np.where(changed[options["piece"]], ranks, old.options),
        )


def use_kernels() -> None:
    booking = Booking(
        cargo=(CargoLine(id="box", length_cm=1, width_cm=1, height_cm=1, quantity=1),),
        offers=(Offer(id="crate", length_cm=1, width_cm=1, height_cm=1),),
    )
    Fitter(Pieces(Manifest(booking)), ((0, 1),), 0).descend(1)
