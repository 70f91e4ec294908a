"""Loading cargo that was left where finishing has found room for it."""

from dataclasses import replace

import numpy as np

from stowline.model.methods import DEFAULT_LOADER
from stowline.protocols.messages import NOT_MEASURED, Ints
from stowline.selection.output.finisher import Finisher
from stowline.selection.problem.solution import PatternUse, left_by, take_one


def topped_up(uses: list[PatternUse], finisher: Finisher) -> list[PatternUse]:
    """The same containers. None of them reports room for a line that is still left.

    A set or a group needs more than room for one line, so it is the search that tries those.
    """
    problem, done = finisher.problem, list[PatternUse]()
    uses, left = list(uses), left_by(uses, problem.demand)
    may_add = (problem.bundles == 0) & (problem.instance.booking.search.loader == DEFAULT_LOADER)
    while uses:
        if not ((left * may_add) @ _has_room(uses[0], len(left)) and finisher.affords(1)):
            done.append(uses.pop(0))
            continue
        use = take_one(uses, 0)
        fuller = finisher.with_more(use, left * may_add)
        if (fuller.aboard == use.aboard).all():
            done.append(use)
            continue
        left = left - fuller.aboard + use.aboard
        # Its new layout may have room again.
        uses.insert(0, finisher.with_share(0.5).as_they_are([fuller])[0].use)
    return [_without_room_for(left, use) for use in done]


def _has_room(use: PatternUse, lines: int) -> Ints:
    return (
        (use.pattern.room > 0).astype(np.int64) if len(use.pattern.room) else np.zeros(lines, int)
    )


def _without_room_for(left: Ints, use: PatternUse) -> PatternUse:
    if not (is_false := left * _has_room(use, len(left)) > 0).any():
        return use
    room = np.where(is_false, NOT_MEASURED, use.pattern.room)
    return use._replace(pattern=replace(use.pattern, room=room))
