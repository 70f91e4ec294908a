"""Running a paper's selector, so that there is a plan whatever becomes of it.

The papers assume that all the cargo can go, and that there is time to finish. Where either fails,
a greedy plan or the default search stands in, and the plan's notes say so.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from stowline.model.limits import MAX_BOXES
from stowline.model.methods import DEFAULT_LOADER
from stowline.selection.problem.solution import Solution
from stowline.selection.search.first_plan import make_first_plan
from stowline.selection.search.outcome import Outcome
from stowline.selection.search.scheduler import Scheduler
from stowline.selection.state.budget import OutOfBudgetError
from stowline.selection.state.context import Context


class PaperSelector(NamedTuple):
    name: str
    # Is told the cost of the greedy plan, submits its solutions, and returns once it is done.
    search: Callable[[Context, float], None]
    most_boxes: int = MAX_BOXES
    # Whether it works down from the greedy plan, and proves what it can.
    proves: bool = False

    def note(self, remark: str) -> str:
        return f"The selector {self.name!r} {remark}."


def run_paper_selector(context: Context, selector: PaperSelector) -> Outcome:
    default, incumbent, budget = Scheduler(context), context.incumbent, context.budget

    def hand_over(reason: str) -> Outcome:
        note = selector.note(f"{reason}, so the default selector made this plan")
        return default.run()._replace(notes=(note,))

    has_too_many = context.problem.demand.sum() > selector.most_boxes
    if has_too_many or not context.bound.has_room:
        make_first_plan(context, context.bound.cheapest_mix)
        too_many = f"takes up to {selector.most_boxes} boxes"
        return hand_over(too_many if has_too_many else "needs room for all the cargo")
    make_first_plan(context, ())
    greedy = incumbent.best
    with context.ledger.iteration_of(selector.name):
        if not selector.proves:
            incumbent.set_aside()
            context.patterns.pool.clear()
        if greedy.left.any():
            # Perhaps not everything can go, and then the default search needs the other half.
            with budget.portion(budget.remaining / 2, budget.deadline.remaining_s() / 2):
                _search(context, selector, greedy)
        gives_up = greedy.left.any() and incumbent.best.left.any()
        stopped_by = "bound"
        if not gives_up and not context.is_at_bound:
            stopped_by = _search(context, selector, greedy)
        if has_no_plan := bool(incumbent.best.left.any()):
            incumbent.fall_back_on(greedy)
    if gives_up:
        return hand_over("found no plan that loads everything")
    notes = tuple(map(selector.note, _remarks(context, selector, has_no_plan)))
    return Outcome(incumbent.best, "bound" if context.is_at_bound else stopped_by, notes)


def _search(context: Context, selector: PaperSelector, greedy: Solution) -> str:
    """What stopped it."""
    try:
        selector.search(context, greedy.full_cost)
    except OutOfBudgetError as reason:
        return str(reason)
    return "exhausted"


def _remarks(context: Context, selector: PaperSelector, has_no_plan: bool) -> Iterator[str]:
    search = context.problem.instance.booking.search
    if has_no_plan:
        yield "found no plan of its own, so this is a quick greedy one"
    elif selector.proves and context.is_at_bound:
        yield "proved that no plan costs less"
    elif selector.proves:
        yield "did not prove this plan the cheapest: the lower bound is what it proved"
    if selector.most_boxes < MAX_BOXES and search.loader != DEFAULT_LOADER:
        yield "places boxes by itself, so these layouts need not be the loader's"
    if search.leave_room:
        yield "does not act on leave_room. The default selector does"
