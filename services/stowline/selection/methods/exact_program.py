"""The integer program of the `exact` selector, on HiGHS: do these pieces fit these containers?

Each piece has a container, a stance and a corner. Two that share a container are parted along an
axis. Support by area is not linear, so there are two forms. The loose one lets boxes float, and
what it refutes is impossible. The strict one stands each box on the floor or on one other.
"""

import math
from collections.abc import Iterator
from enum import Enum, auto
from itertools import combinations, permutations

import highspy
import numpy as np

from stowline.geometry.manifest import WEIGHT_TOLERANCE_KG
from stowline.geometry.ticks import TICKS_PER_CM, X, Y, Z
from stowline.protocols import Deadline
from stowline.selection.methods.exact_cuts import crowding_cuts
from stowline.selection.methods.pieces import Pieces, holds_of
from stowline.selection.shipment import Load
from stowline.selection.tariff import Mix

# A sum of columns, each with its factor.
Terms = list[tuple[int, float]]

# Lengths are metres here, which keeps the factors near 1.
_TICKS = 100 * TICKS_PER_CM
_EFFORT_PER_SOLVE, _EFFORT_PER_ROW, _EFFORT_PER_ITERATION = 3.0, 0.04, 0.13
# About what a node takes, to turn the effort that is left into a limit.
_EFFORT_PER_NODE = 3.0
# With no objective, plain branching does best. Tuned on the paper's examples 1 and 3.
_OPTIONS: dict[str, bool | int] = {
    "output_flag": False,
    "threads": 1,
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Verdict(Enum):
    FITS = auto()
    IMPOSSIBLE = auto()
    OPEN = auto()


class Program:
    def __init__(self, pieces: Pieces, mix: Mix, is_strict: bool) -> None:
        self._pieces, self._mix, self._offers = pieces, mix, holds_of(mix)
        self._insides = pieces.manifest.insides[self._offers]
        self._span = self._insides.max(axis=0) / _TICKS
        # Where boxes need support, the rules on stacking bind only those that touch.
        gaps_excuse = pieces.manifest.booking.rules.min_support > 0 and not is_strict
        self._may_not_top = pieces.may_not_block | (pieces.may_not_rest_on & (not gaps_excuse))
        self._uppers: list[float] = []
        self._rows: list[tuple[Terms, float, float]] = []
        everyone = range(len(pieces))
        self._corners = [[self._column(span) for span in self._span] for _ in everyone]
        self._holds = [[self._column() for _ in self._offers] for _ in everyone]
        self._stances = [[self._column() for _ in stances] for stances in pieces.stances]
        # The first piece ends before the second begins along an axis; or it stands on the second.
        self._parted: dict[tuple[int, int, int], int] = {}
        self._stands_on: dict[tuple[int, int], int] = {}
        self._chosen = np.zeros(0, np.bool_)
        for piece in everyone:
            self._keep_inside(piece)
        self._share_out()
        for one, other in combinations(everyone, 2):
            self._keep_clear(one, other)
        for piece in everyone if is_strict else ():
            self._support(piece)

    def _column(self, most: float = 1.0) -> int:
        self._uppers.append(most)
        return len(self._uppers) - 1

    def _at_most(self, terms: Terms, most: float) -> None:
        self._rows.append((terms, -math.inf, most))

    def _one_of(self, columns: list[int]) -> None:
        self._rows.append(([(column, 1.0) for column in columns], 1.0, 1.0))

    def _point(self, piece: int, axis: int, share: float, sign: float = 1.0) -> Terms:
        """The coordinate at this share of the piece's side."""
        sides = (sign * share * self._pieces.stances[piece][:, axis] / _TICKS).tolist()
        along = zip(self._stances[piece], sides, strict=True) if share else ()
        return [(self._corners[piece][axis], sign), *along]

    def _precedes(self, first: Terms, minus_second: Terms, axis: int, switch: int) -> None:
        self._at_most([*first, *minus_second, (switch, self._span[axis])], self._span[axis])

    def _keep_inside(self, piece: int) -> None:
        pieces, holds, box = self._pieces, self._holds[piece], self._pieces.boxes[piece]
        self._one_of(holds)
        self._one_of(self._stances[piece])
        for hold, offer in enumerate(self._offers):
            # Containers of one offer can be renumbered in the order of their first pieces.
            if not pieces.stances_in(piece, offer) or hold - self._offers.index(offer) > piece:
                self._uppers[holds[hold]] = 0.0
        for axis in (X, Y, Z):
            walls = zip(holds, -self._insides[:, axis] / _TICKS, strict=True)
            self._at_most([*self._point(piece, axis, 1), *walls], 0.0)
        self._uppers[self._corners[piece][Z]] = min(self._span[Z], box["highest_base"] / _TICKS)
        if box["door_distance"] < self._insides[:, X].max():
            doors = zip(holds, self._insides[:, X] / _TICKS, strict=True)
            self._at_most([*self._point(piece, X, 1, -1), *doors], box["door_distance"] / _TICKS)

    def _share_out(self) -> None:
        pieces, weights = self._pieces, self._pieces.boxes["weight"]
        cuts = {offer: list(crowding_cuts(pieces, offer)) for offer, _ in self._mix}
        for hold, offer in enumerate(self._offers):
            columns = [holds[hold] for holds in self._holds]
            payload = pieces.manifest.payloads[offer] + WEIGHT_TOLERANCE_KG
            if weights.sum() > payload:
                self._at_most(list(zip(columns, weights, strict=True)), payload)
            for shares in cuts[offer]:
                self._at_most(list(zip(columns, shares, strict=True)), 1.0)

    def _keep_clear(self, one: int, other: int) -> None:
        pieces, ways = self._pieces, Terms()
        is_alike = pieces.line[one] == pieces.line[other]
        if is_alike:
            # Boxes of one line can be renumbered from the nose.
            self._at_most([*self._point(one, X, 0), *self._point(other, X, 0, -1)], 0.0)
        least = pieces.stances[one].min(axis=0) + pieces.stances[other].min(axis=0)
        axes = np.flatnonzero(least <= self._insides.max(axis=0)).tolist()
        for axis in () if pieces.apart[one, other] else axes:
            for first, second in permutations((one, other)):
                if is_alike and axis == X and first == other:
                    continue
                switch = self._parted[first, second, axis] = self._column()
                far, near = self._point(first, axis, 1), self._point(second, axis, 0, -1)
                self._precedes(far, near, axis, switch)
                # Parted along both x and z, neither is in the other's way: two halves will do.
                barred = pieces.may_not_block if axis == X else self._may_not_top
                ways.append((switch, -0.5 if axis != Y and barred[second, first] else -1.0))
        for mine, theirs in zip(self._holds[one], self._holds[other], strict=True):
            self._at_most([(mine, 1.0), (theirs, 1.0), *ways], 1.0)
            if pieces.together[one, other]:
                self._at_most([(mine, 1.0), (theirs, -1.0)], 0.0)

    @property
    def _overhang(self) -> float:
        """The share of a side that may jut out at each end, along both axes at once."""
        return (1 - math.sqrt(self._pieces.support)) / 2

    def _support(self, piece: int) -> None:
        choices = [on_floor := self._column()]
        self._precedes(self._point(piece, Z, 0), [], Z, on_floor)
        for under in range(len(self._pieces)):
            if (under, piece, Z) not in self._parted or self._may_not_top[piece, under]:
                continue
            choices.append(switch := self._column())
            self._stands_on[piece, under] = switch
            self._at_most([(switch, 1.0), (self._parted[under, piece, Z], -1.0)], 0.0)
            self._precedes(self._point(piece, Z, 0), self._point(under, Z, 1, -1), Z, switch)
            for axis in (X, Y):
                near = self._point(piece, axis, self._overhang, -1)
                self._precedes(self._point(under, axis, 0), near, axis, switch)
                far = self._point(piece, axis, 1 - self._overhang)
                self._precedes(far, self._point(under, axis, 1, -1), axis, switch)
            for mine, theirs in zip(self._holds[piece], self._holds[under], strict=True):
                self._at_most([(switch, 1.0), (mine, 1.0), (theirs, -1.0)], 1.0)
        self._one_of(choices)

    def solve(self, nodes: int, effort: float, deadline: Deadline) -> tuple[Verdict, float]:
        """The verdict within these limits, and the effort that it took."""
        highs = self._model()
        highs.setOptionValue("mip_max_nodes", int(min(nodes, 1 + effort / _EFFORT_PER_NODE)))
        highs.setOptionValue("time_limit", min(deadline.remaining_s(), 1e6))
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(deadline.expired()))
        highs.run()
        info = highs.getInfo()
        spent = _EFFORT_PER_SOLVE + _EFFORT_PER_ROW * len(self._rows)
        spent += _EFFORT_PER_ITERATION * max(0, info.simplex_iteration_count)
        if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            self._chosen = np.array(highs.getSolution().col_value) > 0.5
            return Verdict.FITS, spent
        is_refuted = highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        return Verdict.IMPOSSIBLE if is_refuted else Verdict.OPEN, spent

    def _model(self) -> highspy.Highs:
        highs, count = highspy.Highs(), len(self._uppers)  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            highs.setOptionValue(name, value)
        highs.addVars(count, np.zeros(count), np.array(self._uppers))
        binaries = np.arange(3 * len(self._pieces), count, dtype=np.int32)
        whole = np.full(len(binaries), highspy.HighsVarType.kInteger.value, np.uint8)
        highs.changeColsIntegrality(len(binaries), binaries, whole)
        terms, lower, upper = map(list, zip(*self._rows, strict=True))
        starts = np.cumsum([0, *map(len, terms)], dtype=np.int32)[:-1]
        columns, factors = np.array([term for row in terms for term in row]).T
        highs.addRows(
            len(terms), lower, upper, len(columns), starts, columns.astype(np.int32), factors.copy()
        )
        return highs

    def loads(self) -> list[Load] | None:
        """The layout that was found, worked out again in whole ticks from its choices alone.

        None where it holds only within the solver's tolerance, or has no loading order.
        """
        pieces, chosen, manifest = self._pieces, self._chosen, self._pieces.manifest
        holds = chosen[self._holds].argmax(axis=1)
        stances = zip(pieces.stances, self._stances, strict=True)
        sides = np.array([options[chosen[columns].argmax()] for options, columns in stances])
        corners, most = np.zeros_like(sides), self._insides[holds] - sides
        corners[:, X] = np.maximum(0, most[:, X] - pieces.boxes["door_distance"])
        most[:, Z] = np.minimum(most[:, Z], pieces.boxes["highest_base"])
        leads = list(self._leads(holds.tolist(), sides.tolist()))
        for _ in range(len(pieces)):
            for first, second, axis, lead in leads:
                corners[second, axis] = max(corners[second, axis], corners[first, axis] + lead)
        weights = np.bincount(holds, pieces.boxes["weight"], len(self._offers))
        carried = {piece for (piece, _), switch in self._stands_on.items() if chosen[switch]}
        raised = set(np.flatnonzero(corners[:, Z]).tolist())
        if (
            (corners > most).any()
            or any(corners[b, axis] < corners[a, axis] + lead for a, b, axis, lead in leads)
            or (pieces.support and not raised <= carried)
            or (weights > manifest.payloads[self._offers] + WEIGHT_TOLERANCE_KG).any()
        ):
            return None
        return pieces.loads(self._mix, holds, corners, sides)

    def _leads(self, holds: list[int], sides: list[list[int]]) -> Iterator[tuple[int, ...]]:
        """Two pieces, an axis, and the least by which the second's corner is past the first's."""
        for (first, second, axis), switch in self._parted.items():
            if self._chosen[switch] and holds[first] == holds[second]:
                yield first, second, axis, sides[first][axis]
        for (piece, under), switch in self._stands_on.items():
            if self._chosen[switch]:
                yield piece, under, Z, -sides[under][Z]
                for axis in (X, Y):
                    jut = math.floor(self._overhang * sides[piece][axis])
                    yield under, piece, axis, -jut
                    yield piece, under, axis, sides[piece][axis] - jut - sides[under][axis]
