"""From one level of the beam to the next: counting the work, and keeping the best children."""

from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.loading.beam.nodes import Beam


@subroutine
def _extend_path(beam: Beam, number: int, child: Record, path: Records) -> None:
    depth = beam.status.depth
    for i in range(depth):
        path[i] = beam.paths[depth % 2, number, i]
    path[depth] = child.edge


@subroutine
def take_next_node(beam: Beam) -> None:
    """Take account of the next expanded node, and descend if it is the last of its level."""
    status, number = beam.status, beam.status.cursor
    node = beam.nodes[number]
    status.was_narrow |= node.children >= status.width
    for i in range(node.children):
        child = beam.children[number * status.width + i]
        node.work += child.work
        if child.outcome.objective > status.best.objective or child.outcome.is_perfect:
            status.best, status.best_depth = child.outcome, status.depth + 1
            _extend_path(beam, number, child, beam.best_path)
        if child.outcome.is_perfect:
            # Those after it may not have been judged.
            status.is_finished, node.children = True, i + 1
            break
    status.work += node.work
    status.cursor += 1
    if status.cursor == status.nodes:
        _descend(beam)


@subroutine
def _ranks_before(a: Record, b: Record) -> bool:
    return bool((a.estimate > b.estimate) | ((a.estimate == b.estimate) & (a.child < b.child)))


@subroutine
def _sift_down(heap: Records, size: int, place: int) -> None:
    """The array's last slot is working space. numba's own heap needs a list, which allocates."""
    spare = len(heap) - 1
    heap[spare] = heap[place]
    while 2 * place + 1 < size:
        below = 2 * place + 1
        if below + 1 < size and _ranks_before(heap[below + 1], heap[below]):
            below += 1
        if not _ranks_before(heap[below], heap[spare]):
            break
        heap[place] = heap[below]
        place = below
    heap[place] = heap[spare]


@subroutine
def _rank_children(beam: Beam) -> int:
    """Make a heap of this level's children. Returns their number."""
    size = 0
    for number in range(beam.status.nodes):
        first = number * beam.status.width
        for child in range(first, first + beam.nodes[number].children):
            beam.ranking[size].child = child
            beam.ranking[size].estimate = beam.children[child].outcome.estimate
            size += 1
    for place in range(size // 2 - 1, -1, -1):
        _sift_down(beam.ranking, size, place)
    return size


@subroutine
def _is_repeat(kept: Records, outcome: Record) -> bool:
    """Whether a node that is kept completes to the same cargo. They are in order of estimate."""
    for i in range(len(kept) - 1, -1, -1):
        other = kept[i].outcome
        if other.estimate - outcome.estimate > 1e-12 * other.estimate:
            break
        if other.fingerprint == outcome.fingerprint:
            return True
    return False


@subroutine
def _keep(beam: Beam, child: int, number: int) -> None:
    status = beam.status
    parent = child // status.width if status.depth else 0
    _extend_path(beam, parent, beam.children[child], beam.paths[(status.depth + 1) % 2, number])
    beam.nodes[number].outcome = beam.children[child].outcome
    beam.nodes[number].children, beam.claims[number] = status.width, 0


@subroutine
def _descend(beam: Beam) -> None:
    """Keep the best children. One that repeats a kept one goes behind all others."""
    status, ranking = beam.status, beam.ranking
    size = children = _rank_children(beam)
    kept = repeats = 0
    while size:
        best = ranking[0].child
        is_repeat = _is_repeat(beam.nodes[:kept], beam.children[best].outcome)
        if kept == status.width and (status.keeps_repeats or not is_repeat):
            break
        size -= 1
        ranking[0] = ranking[size]
        _sift_down(ranking, size, 0)
        if not is_repeat:
            _keep(beam, best, kept)
            kept += 1
        elif status.keeps_repeats:
            # They wait in the slots that the heap has given up, the best last.
            repeats += 1
            ranking[children - repeats].child = best
    spare = min(repeats, status.width - kept)
    for i in range(spare):
        _keep(beam, ranking[children - 1 - i].child, kept + i)
    status.work += 10 * children + 40 * (children - size)
    status.was_narrow |= size > 0 or spare < repeats
    status.depth, status.nodes = status.depth + 1, kept + spare
    status.cursor = status.expanded = 0
    status.to_beat = status.best.objective
    # At width 1 the root's one completion is the whole search.
    status.is_finished |= kept == 0 or status.width == 1
