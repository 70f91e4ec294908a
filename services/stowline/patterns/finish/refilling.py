"""Filling one container for the crew, with a free choice among the cargo of several."""

import math
import random

from stowline.geometry.instance import Instance
from stowline.parameters import Parameters
from stowline.patterns.finish.allowance import Allowance
from stowline.patterns.finish.judging import Judged, judged
from stowline.patterns.resumable import Resumable
from stowline.protocols import Aim, LoadJob, PatternTask
from stowline.protocols.messages import Ints


def refilled(
    instance: Instance,
    task: PatternTask,
    offer: int,
    boxes: Ints,
    allowance: Allowance,
    parameters: Parameters,
) -> Resumable[Judged | None]:
    """The best of a few styles, by the value that is left after its demerits."""
    tuning, rng = parameters.layout, random.Random(task.seed + int(boxes.sum()))
    jobs = [
        LoadJob(
            aim=Aim.FILL_FOR_CREW,
            offer=offer,
            quantities=boxes,
            values=task.values,
            effort=task.effort * tuning.refill_share,
            seed=rng.randrange(1, 2**31),
        )
        for _ in range(tuning.refill_styles)
    ]
    expected, before = sum(job.effort for job in jobs), allowance.spent
    if not allowance.covers(expected + allowance.excess + len(jobs) * tuning.least_try):
        return None
    patterns = yield jobs
    for pattern in patterns:
        allowance.pay_for_pass(pattern)
    allowance.note_round(expected, before)
    verdicts = [judged(instance, each, parameters.demerits) for each in patterns if len(each.table)]

    def worth(verdict: Judged) -> float:
        value = verdict.pattern.quantities(len(boxes)) @ task.values
        return float(value * math.exp(-tuning.refill_demerit_share * verdict.demerits))

    return max((each for each in verdicts if not each.centred.is_broken), key=worth, default=None)
