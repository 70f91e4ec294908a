"""The heuristic of Wong, Chow and Sculli (2006): a tree search that puts each box on a point of a
coarse grid, with increments that shrink when nothing fits.

It suits a consolidation of a few dozen large boxes, in lots.
"""

from stowline.geometry.ticks import TICKS_PER_CM
from stowline.selection.few_boxes.tree_search import NO_GRID, search_cheaper_mixes
from stowline.selection.state.context import Context

MOST_BOXES = 100
# The paper's examples use 20, 5 and 2.54 cm.
_INCREMENTS = (*(cm * TICKS_PER_CM for cm in (20, 10, 5, 2, 1)), NO_GRID)


def search(context: Context, greedy_cost: float) -> None:
    search_cheaper_mixes(context, _INCREMENTS, below=greedy_cost + 1)
