"""Arranging a chosen pattern without good practice: balanced, low, and in few blocks."""

from collections.abc import Iterator

from stowline.geometry.instance import Instance
from stowline.geometry.ticks import Z
from stowline.model.methods import DEFAULT_LOADER
from stowline.parameters.patterns import Finishing
from stowline.patterns.centring import Centred, centred
from stowline.patterns.finish.allowance import Allowance
from stowline.patterns.finish.walls import with_walls_reordered
from stowline.patterns.resumable import Resumable
from stowline.protocols import Aim, LoadJob, Pattern, PatternTask

# A pattern of more placements takes too long to arrange or to measure.
MOST_PLACEMENTS = 600


def arranged(
    instance: Instance, task: PatternTask, pattern: Pattern, allowance: Allowance, tuning: Finishing
) -> Resumable[Pattern]:
    aboard = pattern.quantities(len(instance.lines))
    fill = aboard @ instance.lines["volume"] / instance.volumes[pattern.offer]
    best = centred(instance, pattern)
    allowance.pay_for_pass(pattern)
    if instance.booking.search.loader != DEFAULT_LOADER:
        # Whoever names a loader wants its pattern.
        return pattern if best.is_broken else best.pattern
    best = with_walls_reordered(instance, best, tuning.wall_orders)
    if best.is_broken:
        return pattern
    if len(pattern.placements) > MOST_PLACEMENTS:
        return best.pattern
    height = int(instance.spaces[pattern.offer].inside[Z])
    for seed, ceiling in _tries(fill, height, int(aboard.sum()), tuning):
        effort, before = task.effort * min(1 + seed // 3, tuning.most_efforts), allowance.spent
        is_done = not task.effort or (not best.off_centre and not ceiling)
        if is_done or not allowance.covers(effort + allowance.excess):
            break
        job = LoadJob(
            aim=Aim.ARRANGE,
            offer=pattern.offer,
            quantities=aboard,
            values=task.values,
            effort=effort,
            seed=seed,
            ceiling=ceiling,
        )
        (laid,) = yield [job]
        allowance.pay_for_pass(laid)
        allowance.note_round(effort, before)
        if len(laid.table):
            rival = with_walls_reordered(instance, centred(instance, laid), tuning.wall_orders)
            best = min(best, rival, key=_shortfall)
            if not rival.off_centre:
                break
    return best.pattern


def _tries(fill: float, height: int, boxes: int, tuning: Finishing) -> Iterator[tuple[int, int]]:
    """Seeds and ceilings: first to spread a little cargo along the floor, then only to balance."""
    for seed, target in enumerate(tuning.fills_under_ceiling):
        if fill < target:
            yield seed, max(1, int(height * fill / target))
    tries = tuning.tries_with_few if boxes <= tuning.few_boxes else tuning.tries_at_full_height
    for number in range(tries):
        yield len(tuning.fills_under_ceiling) + number, 0


def _shortfall(judged: Centred) -> tuple[bool, float, float, int]:
    return judged.is_broken, judged.off_centre, round(judged.height * 20), len(judged.pattern.table)
