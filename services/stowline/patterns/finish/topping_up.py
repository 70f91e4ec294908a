"""Adding boxes to a pattern, in the room that it has left."""

from stowline.geometry.instance import Instance
from stowline.parameters import Parameters
from stowline.patterns.centring import centred
from stowline.patterns.finish.walls import end_for_end
from stowline.patterns.resumable import Resumable
from stowline.protocols import Aim, Deadline, LoadJob, Pattern, PatternTask, Proposal

_EFFORT_TO_BALANCE = 0.2


def topped_up_pattern(
    instance: Instance, task: PatternTask, deadline: Deadline, parameters: Parameters
) -> Resumable[Proposal]:
    """The task's pattern, with the most valuable of its boxes that go in.

    One that was made without the loader may break the limits on balance. There is no answer if
    neither more boxes, a slide nor turning it end for end mends that.
    """
    pattern = start = task.pattern or Pattern()
    job = LoadJob(
        aim=Aim.TOP_UP,
        offer=start.offer,
        quantities=start.quantities(len(instance.lines)) + task.quantities,
        values=task.values,
        effort=task.effort,
        seed=task.seed,
        start=start,
    )
    if task.quantities.any():
        (pattern,) = yield [job]
    if not instance.is_balanced or len(pattern.table) > len(start.table) or not len(start.table):
        return Proposal(patterns=(pattern,))
    slid = centred(instance, start)
    if slid.is_broken and (turned := end_for_end(instance, start)):
        slid = centred(instance, turned)
    return Proposal(patterns=() if slid.is_broken else (slid.pattern,), effort=_EFFORT_TO_BALANCE)
