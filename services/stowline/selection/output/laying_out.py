"""Laying a solution out for the crew: which container holds what, and how."""

import numpy as np

from stowline.parameters.selection import Sharing
from stowline.protocols.messages import Floats
from stowline.selection.output.finisher import Cargo, Finished, Finisher
from stowline.selection.output.sharing import exchanges_among, line_costs, taken_apart
from stowline.selection.problem.box_types import BoxTypes
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import PatternUse, boxes_in, utilisation

# Of what is left, in turn: to find exchanges, for the first layouts, and to refill.
_SHARING_SHARE, _FIRST_SHARE, _REFILL_SHARE = 0.1, 0.6, 0.8


def laid_out(
    problem: Problem, types: BoxTypes, uses: list[PatternUse], finisher: Finisher, tuning: Sharing
) -> list[PatternUse]:
    """The same cargo in the same mix. The work goes on for containers that draw a warning."""
    is_hopeful = not problem.instance.is_sequenced or (
        finisher.effort >= tuning.least_effort_in_sequence
    )
    is_hopeful = is_hopeful and finisher.affords(2 * len(uses))
    if is_hopeful and not types.booking.search.leave_room:
        uses = taken_apart(uses, tuning)
    if types.booking.search.leave_room or not is_hopeful or sum(u.copies == 1 for u in uses) < 2:
        return [done.use for done in finisher.as_they_are(uses, tuning.patience)]
    done = _shared_out(problem, types, uses, finisher, tuning)
    _refill(problem, done, line_costs(types, tuning), finisher.with_share(_REFILL_SHARE), tuning)
    warned = [each.use for each in done if each.draws_warning]
    if not finisher.affords(len(warned)):
        return [each.use for each in done]
    again = finisher.as_they_are(warned, tuning.patience / 2, seed=1)
    return [each.use for each in done if not each.draws_warning] + [each.use for each in again]


def _shared_out(
    problem: Problem, types: BoxTypes, uses: list[PatternUse], finisher: Finisher, tuning: Sharing
) -> list[Finished]:
    """An exchange stands if all of its new cargo goes in."""
    exchanges = exchanges_among(types, uses, tuning, finisher.with_share(_SHARING_SHARE))
    finisher = finisher.with_share(_FIRST_SHARE)
    places = [place for each in exchanges for place in each.places]
    boxes = [boxes for each in exchanges for boxes in each.cargoes]
    cargoes = [Cargo((uses[place].offer,), own) for place, own in zip(places, boxes, strict=True)]
    fresh = finisher.with_share(len(places) / (len(places) + len(uses))).afresh(cargoes)
    found = dict(zip(places, fresh, strict=True))
    done = {
        place: found[place][0]
        for each in exchanges
        if all(found[place] for place in each.places)
        for place in each.places
    }
    others = [use for place, use in enumerate(uses) if place not in done]
    return [*done.values(), *finisher.as_they_are(others)]


def _refill(
    problem: Problem, done: list[Finished], costs: Floats, finisher: Finisher, tuning: Sharing
) -> None:
    """Fill a few containers again from all their cargo, which is far easier than each with its own.

    They are those that draw a warning, and the emptiest, which takes what the others leave.
    """

    def demerits(containers: list[Finished]) -> float:
        return sum(each.demerits + float(costs[each.use.aboard > 0].sum()) for each in containers)

    for seed in range(tuning.refills):
        done.sort(key=lambda each: -utilisation(problem.instance, each.use))
        *fuller, last = (place for place, each in enumerate(done) if each.use.copies == 1)
        warned = [place for place in fuller if done[place].draws_warning]
        if not (warned or done[last].draws_warning):
            return
        # Each takes its turn, and every other time a sound container lends its cargo too.
        sound = [place for place in fuller if place not in warned]
        places = np.roll(warned, seed).tolist() + sound[::-1][: int(seed % 2 or not warned)]
        places = [*map(int, places[: tuning.largest_exchange - 1]), last]
        if not finisher.affords(2 * len(places)):
            return
        old = [done[place] for place in places]
        boxes = boxes_in((each.use for each in old), len(costs))
        (new,) = finisher.afresh([Cargo(tuple(each.use.offer for each in old), boxes)], seed)
        if new and demerits(new) < demerits(old):
            for place, each in zip(places, new, strict=True):
                done[place] = each
