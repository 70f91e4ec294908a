"""The selector that a booking names, and the kernels that it needs."""

from collections.abc import Callable

from stowline.jit.compiled import prepare_kernels
from stowline.selection.ejection import attempt
from stowline.selection.few_boxes import descents
from stowline.selection.layouts import floor_puzzle
from stowline.selection.methods import exact, genetic, grid, set_cover
from stowline.selection.methods.running import PaperSelector, run_paper_selector
from stowline.selection.search.default import default_search
from stowline.selection.search.outcome import Outcome
from stowline.selection.state.context import Context

_PAPER_SELECTORS = {
    selector.name: selector
    for selector in (
        PaperSelector("genetic", genetic.search),
        PaperSelector("set-cover", set_cover.search),
        PaperSelector("exact", exact.search, exact.MOST_BOXES, proves=True),
        PaperSelector("grid", grid.search, grid.MOST_BOXES),
    )
}


def warm_up(selector: str, on_compile: Callable[[], None] | None = None) -> None:
    """Load this selector's kernels from the cache, or compile them after calling `on_compile`."""
    # Any booking may have few boxes, and must not wait for the compiler by then.
    prepare_kernels(descents.use_kernels, on_compile)
    prepare_kernels(floor_puzzle.use_kernels, on_compile)
    prepare_kernels(attempt.use_kernels, on_compile)
    if selector == "genetic":
        prepare_kernels(genetic.use_kernels, on_compile)


def run_selector(context: Context) -> Outcome:
    if selector := _PAPER_SELECTORS.get(context.problem.instance.booking.search.selector):
        return run_paper_selector(context, selector)
    return default_search(context)
