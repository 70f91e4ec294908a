"""Running a paper's selector, so that there is a plan whatever becomes of it.

The papers assume that all the cargo can go, and that there is time to finish. Where either fails,
a greedy plan or the default search stands in, and the plan's notes say so.
"""

from collections.abc import Callable
from typing import NamedTuple

from stowline.jit.compiled import prepare_kernels
from stowline.model.limits import MAX_BOXES
from stowline.model.methods import DEFAULT_LOADER
from stowline.selection.budget import OutOfBudgetError
from stowline.selection.completion import complete
from stowline.selection.methods import exact, genetic, grid, set_cover
from stowline.selection.methods.few_pieces import FewPiecesSearch, has_few_pieces
from stowline.selection.methods.goal import Goal, full_cost
from stowline.selection.methods.turns import turn
from stowline.selection.pool import Pool
from stowline.selection.search import Search
from stowline.selection.shipment import Shipment
from stowline.selection.shortage import Shortage
from stowline.selection.workshop import Workshop


class _Selector(NamedTuple):
    # Submits its shipments to the workshop, and returns once it can do no more.
    search: Callable[[Workshop, Goal], None]
    most_boxes: int = MAX_BOXES
    use_kernels: Callable[[], None] | None = None
    # Whether it works down from the greedy plan, and proves what it can.
    proves: bool = False


_SELECTORS = {
    "genetic": _Selector(genetic.search, use_kernels=genetic.use_kernels),
    "set-cover": _Selector(set_cover.search),
    "exact": _Selector(exact.search, exact.MOST_BOXES, grid.use_kernels, proves=True),
    "grid": _Selector(grid.search, grid.MOST_BOXES, grid.use_kernels),
}


def warm_up(selector: str, on_compile: Callable[[], None] | None = None) -> None:
    """Load this selector's kernels from the cache, or compile them after calling `on_compile`."""
    if selector in _SELECTORS and (use_kernels := _SELECTORS[selector].use_kernels):
        prepare_kernels(use_kernels, on_compile)


def search_for(shop: Workshop) -> "Search | PaperSearch":
    """The search that the booking names."""
    if (name := shop.manifest.booking.search.selector) in _SELECTORS:
        return PaperSearch(shop, name)
    return FewPiecesSearch(shop) if has_few_pieces(shop) else Search(shop)


class PaperSearch:
    """Takes the place of the default `Search`."""

    def __init__(self, shop: Workshop, name: str) -> None:
        self._shop, self._name, self._selector = shop, name, _SELECTORS[name]
        self._default = Search(shop)
        self.bound = self._default.bound
        self.notes: list[str] = []

    def run(self) -> tuple[Shipment, str]:
        """The selector's best shipment, and what stopped it."""
        shop, most_boxes = self._shop, self._selector.most_boxes
        if shop.demand.sum() > most_boxes:
            return self._hand_over(f"takes up to {most_boxes} boxes")
        if self.bound is None:
            return self._hand_over("needs room for all the cargo")
        standby = _greedy_plan(shop)
        goal = Goal(self.bound, full_cost(standby))
        if not self._selector.proves:
            shop.best = shop.shipment([])
            shop.pool = Pool(shop.manifest)
        if standby.left.any():
            # Perhaps not everything can go, and then the default search needs its turn.
            with turn(shop, shop.budget.remaining / 2, shop.budget.deadline.remaining_s() / 2):
                self._search(goal)
            if shop.best.left.any():
                shop.best = min(shop.best, standby, key=lambda shipment: shipment.rank)
                return self._hand_over("found no plan that loads everything")
        stopped_by = self._search(goal) if full_cost(shop.best) > goal.bound else "bound"
        self.bound = goal.bound
        if shop.best.left.any():
            shop.best = standby
            self._note("found no plan of its own, so this is a quick greedy one")
        elif self._selector.proves and shop.best.cost == self.bound:
            self._note("proved that no plan costs less")
        elif self._selector.proves:
            self._note("did not prove this plan the cheapest: the lower bound is what it proved")
        if (
            self._selector.most_boxes < MAX_BOXES
            and shop.manifest.booking.search.loader != DEFAULT_LOADER
        ):
            self._note("places boxes by itself, so these layouts need not be the loader's")
        if shop.manifest.booking.search.leave_room:
            self._note("does not act on leave_room. The default selector does")
        return shop.best, "bound" if full_cost(shop.best) == self.bound else stopped_by

    def _search(self, goal: Goal) -> str:
        self._shop.is_free = False
        try:
            self._selector.search(self._shop, goal)
        except OutOfBudgetError as reason:
            return str(reason)
        return "exhausted"

    def _hand_over(self, reason: str) -> tuple[Shipment, str]:
        self._note(f"{reason}, so the default selector made this plan")
        return self._default.run()

    def _note(self, remark: str) -> None:
        self.notes.append(f"The selector {self._name!r} {remark}.")


def _greedy_plan(shop: Workshop) -> Shipment:
    shop.submit(complete(shop, [], shop.demand, shop.packing_values(1.1)))
    if shop.best.left.any():
        Shortage(shop).first_plan()
    return shop.best
