"""The default search for a few pieces, with a turn each for `grid` and for the proof of `exact`.

Blocks in corners miss some tight fits of large pieces, and volume is a weak bound for them.
"""

from stowline.jit.compiled import prepare_kernels
from stowline.model.methods import DEFAULT_LOADER, SELECTORS, binding_rules
from stowline.protocols import Deadline
from stowline.selection.budget import OutOfBudgetError
from stowline.selection.methods import grid
from stowline.selection.methods.exact import Prover
from stowline.selection.methods.goal import Goal, full_cost
from stowline.selection.methods.pieces import Pieces
from stowline.selection.methods.turns import turn
from stowline.selection.search import Search
from stowline.selection.shipment import Shipment
from stowline.selection.workshop import Workshop

# Tuned on benchmarks/few_pieces.py. Most bookings meet their bound in the opening, and end there.
_MOST_FOR_GRID, _MOST_FOR_PROOF = 20, 14
_OPENING_EFFORT, _GRID_EFFORT, _PROOF_EFFORT, _PROOF_NODES = 40.0, 200.0, 600.0, 500


def has_few_pieces(shop: Workshop) -> bool:
    booking = shop.manifest.booking
    return (
        1 < int(shop.demand.sum()) <= _MOST_FOR_GRID
        and booking.search.loader == DEFAULT_LOADER
        and SELECTORS["grid"].issuperset(binding_rules(booking))
    )


class FewPiecesSearch(Search):
    _proved = 0

    @property
    def bound(self) -> int | None:
        bound = super().bound
        return None if bound is None else max(bound, self._proved)

    def run(self) -> tuple[Shipment, str]:
        shop = self._shop
        if self.bound is None or shop.budget.remaining <= _OPENING_EFFORT:
            return super().run()
        with turn(shop, _OPENING_EFFORT):
            shipment, stopped_by = super().run()
            if stopped_by in ("bound", "time", "interrupt"):
                return shipment, stopped_by
        goal = Goal(self.bound, full_cost(shop.best))
        try:
            if goal.ceiling > goal.bound:
                self._take_turns(goal)
        except OutOfBudgetError as reason:
            return shop.best, str(reason)
        finally:
            self._proved = goal.bound
        return super().run()

    def _take_turns(self, goal: Goal) -> None:
        shop = self._shop
        self._get_grid_ready()
        with turn(shop, _GRID_EFFORT):
            grid.search(shop, goal, increments=(1,))
        if shop.demand.sum() <= _MOST_FOR_PROOF:
            with turn(shop, _PROOF_EFFORT, shop.budget.deadline.remaining_s() / 2):
                Prover(shop, Pieces(shop.manifest)).raise_bound(goal, _PROOF_NODES)

    def _get_grid_ready(self) -> None:
        """Compiled only now, so that other first runs do not wait. The clock stops for it."""
        budget, compiled = self._shop.budget, list[bool]()
        seconds = budget.deadline.remaining_s()
        prepare_kernels(grid.use_kernels, lambda: compiled.append(True))
        if compiled:
            budget.deadline = Deadline(seconds, cancelled=budget.deadline.cancelled)
