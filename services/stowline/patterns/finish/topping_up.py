"""Adding boxes to a pattern, in the room that it has left."""

from stowline.geometry.instance import Instance
from stowline.parameters import Parameters
from stowline.patterns.resumable import Resumable
from stowline.protocols import Aim, Deadline, LoadJob, Pattern, PatternTask, Proposal


def topped_up_pattern(
    instance: Instance, task: PatternTask, deadline: Deadline, parameters: Parameters
) -> Resumable[Proposal]:
    """The task's pattern, with the most valuable of its boxes that go in."""
    start = task.pattern or Pattern()
    job = LoadJob(
        aim=Aim.TOP_UP,
        offer=start.offer,
        quantities=start.quantities(len(instance.lines)) + task.quantities,
        values=task.values,
        effort=task.effort,
        seed=task.seed,
        start=start,
    )
    return Proposal(patterns=tuple((yield [job])))
