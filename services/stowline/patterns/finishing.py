"""Laying a chosen container out for the crew: balanced, low, and in few blocks."""

from collections.abc import Iterator

import numpy as np

from stowline.geometry.manifest import Manifest
from stowline.geometry.ticks import Z
from stowline.model.methods import DEFAULT_LOADER
from stowline.patterns.centring import Centred, centred
from stowline.patterns.merging import merged
from stowline.patterns.steps import Steps
from stowline.patterns.walls import with_walls_reordered
from stowline.protocols import Aim, Deadline, LoadJob, Pattern, PatternTask, Proposal

# How full the space under a lowered ceiling would be. Fuller seldom works at a small effort.
_FILLS_UNDER_CEILING = (0.78, 0.62)
_TRIES_AT_FULL_HEIGHT, _MOST_EFFORTS = 9, 4
# A few large pieces are quick to lay, and seldom balance at once.
_FEW_BOXES, _TRIES_WITH_FEW = 30, 40
# A load of more placements takes too long to lay again or to measure.
_MOST_PLACEMENTS = 600
# Room is measured for so many lines, those with the most aboard first.
_LINES_MEASURED = 64


def finish(manifest: Manifest, task: PatternTask, deadline: Deadline) -> Steps[Proposal]:
    """Never changes which boxes are aboard, and never gives a pattern that breaks a rule."""
    pattern = task.pattern or Pattern()
    if not len(pattern.table) or deadline.expired():
        return Proposal(patterns=(pattern,))
    best = yield from _arranged(manifest, task, pattern, deadline)
    best = merged(best)
    if len(best.placements) > _MOST_PLACEMENTS:
        return Proposal(patterns=(best,))
    aboard = best.quantities(len(manifest.lines))
    asked = np.zeros_like(aboard)
    asked[np.argsort(-aboard * manifest.lines["volume"], kind="stable")[:_LINES_MEASURED]] = 1
    job = LoadJob(
        aim=Aim.MEASURE_ROOM, offer=best.offer, quantities=asked, values=task.values, start=best
    )
    return Proposal(patterns=tuple((yield [job])))


def _arranged(
    manifest: Manifest, task: PatternTask, pattern: Pattern, deadline: Deadline
) -> Steps[Pattern]:
    aboard = pattern.quantities(len(manifest.lines))
    fill = aboard @ manifest.lines["volume"] / manifest.volumes[pattern.offer]
    best = centred(manifest, pattern)
    if manifest.booking.search.loader != DEFAULT_LOADER:
        # Whoever names a loader wants its layout.
        return pattern if best.is_broken else best.pattern
    best = with_walls_reordered(manifest, best)
    if best.is_broken:
        return pattern
    if len(pattern.placements) > _MOST_PLACEMENTS:
        return best.pattern
    tries = _TRIES_WITH_FEW if aboard.sum() <= _FEW_BOXES else _TRIES_AT_FULL_HEIGHT
    for seed, ceiling in _tries(fill, int(manifest.insides[pattern.offer, Z]), tries):
        if deadline.expired() or not task.effort or (not best.untidy and not ceiling):
            break
        job = LoadJob(
            aim=Aim.ARRANGE,
            offer=pattern.offer,
            quantities=aboard,
            values=task.values,
            effort=task.effort * min(1 + seed // 3, _MOST_EFFORTS),
            seed=seed,
            ceiling=ceiling,
        )
        (laid,) = yield [job]
        if len(laid.table):
            rival = with_walls_reordered(manifest, centred(manifest, laid))
            best = min(best, rival, key=_shortfall)
            if not rival.untidy:
                break
    return best.pattern


def _tries(fill: float, height: int, tries: int) -> Iterator[tuple[int, int]]:
    """Seeds and ceilings: first to spread a part load along the floor, then only to balance."""
    for seed, target in enumerate(_FILLS_UNDER_CEILING):
        if fill < target:
            yield seed, max(1, int(height * fill / target))
    for seed in range(2, 2 + tries):
        yield seed, 0


def _shortfall(load: Centred) -> tuple[bool, float, float, int]:
    return load.is_broken, load.untidy, round(load.height * 20), len(load.pattern.table)
