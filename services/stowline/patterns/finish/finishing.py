"""Finishing a chosen pattern: arranging it, measuring its room, and listing it for the crew."""

from dataclasses import replace

import numpy as np

from stowline.geometry.instance import Instance
from stowline.model.methods import DEFAULT_LOADER
from stowline.parameters import Parameters
from stowline.patterns.finish.allowance import Allowance
from stowline.patterns.finish.arranging import MOST_PLACEMENTS, arranged
from stowline.patterns.finish.crew import laid_out
from stowline.patterns.finish.judging import Judged
from stowline.patterns.finish.merging import merged
from stowline.patterns.finish.refilling import refilled
from stowline.patterns.finish.slicing import wall_by_wall
from stowline.patterns.resumable import Resumable
from stowline.protocols import Aim, LoadJob, Pattern, PatternTask, Proposal

# Room is measured for so many lines, those with the most aboard first.
_LINES_MEASURED = 64


def finish(
    instance: Instance, task: PatternTask, allowance: Allowance, parameters: Parameters
) -> Resumable[Proposal]:
    """Never changes which boxes are aboard, and never gives a pattern that breaks a rule."""
    booking, best, tuning = instance.booking, task.pattern or Pattern(), parameters.finishing
    verdicts: list[Judged] = []
    for_room = min(
        tuning.room_effort * max(1, len(task.offers)), tuning.room_share * allowance.left
    )
    for_room = max(for_room, tuning.least_room_effort)
    if task.pattern is None and task.offers and booking.rules.follows_practice:
        with allowance.keeping_back(for_room):
            verdicts = yield from _afresh(instance, task, allowance, parameters)
        patterns = [verdict.pattern for verdict in verdicts]
    elif not len(best.table):
        return Proposal(patterns=(best,))
    else:
        is_ours = booking.search.loader == DEFAULT_LOADER and booking.rules.follows_practice
        with allowance.keeping_back(for_room):
            if is_ours and len(best.placements) <= MOST_PLACEMENTS:
                if verdict := (yield from laid_out(instance, task, allowance, parameters)):
                    best, verdicts = verdict.pattern, [verdict]
            elif not allowance.deadline.expired():
                best = yield from arranged(instance, task, best, allowance, tuning)
                best = merged(best)
        patterns = [best]
    for pattern in patterns if booking.rules.follows_practice else ():
        allowance.pay_for_pass(pattern)
    is_small = all(len(pattern.placements) <= MOST_PLACEMENTS for pattern in patterns)
    if patterns and is_small and allowance.covers(tuning.least_room_effort / 2 * len(patterns)):
        effort = min(tuning.room_effort, allowance.left / len(patterns))
        patterns = yield [_room_job(instance, task, pattern, effort) for pattern in patterns]
    if booking.rules.follows_practice:
        patterns = [wall_by_wall(instance, pattern) for pattern in patterns]
    return Proposal(
        patterns=tuple(patterns),
        demerits=tuple(verdict.demerits for verdict in verdicts),
        draws_warning=tuple(verdict.draws_warning for verdict in verdicts),
    )


def _afresh(
    instance: Instance, task: PatternTask, allowance: Allowance, parameters: Parameters
) -> Resumable[list[Judged]]:
    """A pattern for each offer, with all of the task's boxes between them, or else none."""
    *firsts, last = task.offers
    verdicts, left = [], task.quantities
    for offer in firsts:
        verdict = yield from refilled(instance, task, offer, left, allowance, parameters)
        if not verdict:
            return []
        verdicts.append(verdict)
        left = left - verdict.pattern.quantities(len(left))
    if not 0 < left @ instance.lines["volume"] <= instance.volumes[last]:
        return []
    rest = replace(task, offers=(last,), quantities=left)
    verdict = yield from laid_out(instance, rest, allowance, parameters)
    return [*verdicts, verdict] if verdict else []


def _room_job(instance: Instance, task: PatternTask, pattern: Pattern, effort: float) -> LoadJob:
    aboard = pattern.quantities(len(instance.lines))
    asked = np.zeros_like(aboard)
    asked[np.argsort(-aboard * instance.lines["volume"], kind="stable")[:_LINES_MEASURED]] = 1
    return LoadJob(
        aim=Aim.MEASURE_ROOM,
        offer=pattern.offer,
        quantities=asked,
        values=task.values,
        effort=effort,
        start=pattern,
    )
