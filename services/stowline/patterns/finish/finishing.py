"""Finishing a chosen pattern: arranging it, measuring its room, and listing it for the crew."""

from dataclasses import replace

import numpy as np

from stowline.geometry.instance import Instance
from stowline.model.methods import DEFAULT_LOADER
from stowline.parameters import Parameters
from stowline.patterns.finish.arranging import MOST_PLACEMENTS, arranged
from stowline.patterns.finish.crew import laid_out
from stowline.patterns.finish.merging import merged
from stowline.patterns.finish.slicing import wall_by_wall
from stowline.patterns.resumable import Resumable
from stowline.protocols import Aim, Deadline, LoadJob, Pattern, PatternTask, Proposal

# Room is measured for so many lines, those with the most aboard first.
_LINES_MEASURED = 64


def finish(
    instance: Instance, task: PatternTask, deadline: Deadline, parameters: Parameters
) -> Resumable[Proposal]:
    """Never changes which boxes are aboard, and never gives a pattern that breaks a rule."""
    booking, best, proposal = instance.booking, task.pattern or Pattern(), Proposal()
    follows_practice = booking.rules.follows_practice
    is_afresh = task.pattern is None and follows_practice and bool(task.offers)
    if not (len(best.table) or is_afresh):
        return Proposal(patterns=(best,))
    is_ours = booking.search.loader == DEFAULT_LOADER and len(best.placements) <= MOST_PLACEMENTS
    if is_afresh or (follows_practice and is_ours):
        if verdict := (yield from laid_out(instance, task, deadline, parameters)):
            best = verdict.pattern
            proposal = Proposal(demerits=verdict.demerits, draws_warning=verdict.draws_warning)
        elif is_afresh:
            return proposal
    elif not deadline.expired():
        best = merged((yield from arranged(instance, task, best, deadline, parameters.finishing)))
    if len(best.placements) <= MOST_PLACEMENTS and not deadline.expired():
        (best,) = yield [_room_job(instance, task, best)]
    return replace(proposal, patterns=(wall_by_wall(instance, best) if follows_practice else best,))


def _room_job(instance: Instance, task: PatternTask, pattern: Pattern) -> LoadJob:
    aboard = pattern.quantities(len(instance.lines))
    asked = np.zeros_like(aboard)
    asked[np.argsort(-aboard * instance.lines["volume"], kind="stable")[:_LINES_MEASURED]] = 1
    return LoadJob(
        aim=Aim.MEASURE_ROOM,
        offer=pattern.offer,
        quantities=asked,
        values=task.values,
        start=pattern,
    )
