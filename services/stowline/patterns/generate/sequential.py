"""Sequential filling: one container after another, each from the boxes that the others left."""

import random

import numpy as np

from stowline.geometry.instance import Instance
from stowline.parameters import Parameters
from stowline.parameters.patterns import Generation
from stowline.patterns.generate.shortlist import EFFORT_PER_SHORTLIST, blend, shortlist
from stowline.patterns.resumable import Resumable
from stowline.protocols import Deadline, LoadJob, Pattern, PatternTask, Proposal
from stowline.protocols.messages import Floats, Ints


def sequential_patterns(
    instance: Instance, task: PatternTask, deadline: Deadline, parameters: Parameters
) -> Resumable[Proposal]:
    """Fill the containers in order, until the boxes run out. One that takes nothing is skipped."""
    left, rng, tuning = task.quantities.copy(), random.Random(task.seed), parameters.generation
    to_go = np.zeros(len(instance.volumes), np.int64)
    np.add.at(to_go, list(task.offers), task.counts)
    patterns: list[Pattern] = []
    copies: list[int] = []
    for offer, count in zip(task.offers, task.counts, strict=True):
        while count > 0 and left.any() and not deadline.expired():
            repeats = 1 if task.effort else _repeats(instance, offer, left, count, tuning)
            boxes = left // repeats
            if to_go.sum() > 1:
                boxes = _share(instance, task, offer, boxes, to_go / repeats, rng, tuning)
            is_last_chance = _last_chance(instance, offer, to_go)
            values = task.values * np.where(is_last_chance, tuning.last_chance_boost, 1.0)
            job = LoadJob(
                offer=offer, quantities=boxes, values=values, effort=task.effort, seed=task.seed
            )
            (pattern,) = yield [job]
            aboard = pattern.quantities(len(left))
            if not aboard.any():
                break
            times = int(min(count, (left[aboard > 0] // aboard[aboard > 0]).min()))
            times = min(times, max(repeats, int(to_go.sum()) - tuning.repeat_from))
            patterns.append(pattern)
            copies.append(times)
            left = left - times * aboard
            to_go[offer] -= times
            count -= times
        to_go[offer] -= count
    effort = EFFORT_PER_SHORTLIST * len(patterns)
    return Proposal(patterns=tuple(patterns), copies=tuple(copies), effort=effort)


def _repeats(instance: Instance, offer: int, left: Ints, count: int, tuning: Generation) -> int:
    """How many containers a greedy pattern stands for, so that more boxes take little longer."""
    if count < tuning.repeat_from or instance.is_sequenced or instance.groups:
        return 1
    sizes = (
        np.maximum(
            instance.lines["volume"] / instance.volumes[offer],
            instance.lines["weight"] / max(instance.payloads[offer], 1e-9),
        )
        * instance.takes[offer]
    )
    repeats = min(count, int(left @ sizes / tuning.repeat_choice))
    while (
        repeats > 1 and (left // repeats) @ sizes < tuning.least_choice_share * tuning.repeat_choice
    ):
        repeats //= 2
    return max(1, repeats)


def _last_chance(instance: Instance, offer: int, to_go: Ints) -> Ints:
    """The lines that no container after this one takes, where there is one."""
    later = to_go > (np.arange(len(to_go)) == offer)
    return np.asarray(~instance.takes[later].any(axis=0) & later.any())


def _share(
    instance: Instance,
    task: PatternTask,
    offer: int,
    left: Ints,
    to_go: Floats,
    rng: random.Random,
    tuning: Generation,
) -> Ints:
    """This container's cargo: no lighter than the rest, where weight is what runs out."""
    boxes = shortlist(instance, offer, left, task.values, tuning)
    lines, payload = instance.lines, instance.payloads[offer]
    if boxes @ lines["weight"] <= payload or payload <= 0 or boxes.sum() < tuning.pourable_boxes:
        return boxes
    used = to_go > 0
    by_volume = left @ lines["volume"] / (to_go @ instance.volumes)
    by_weight = left @ lines["weight"] / (to_go[used] @ instance.payloads[used])
    if by_weight < tuning.weight_matters * by_volume:
        return boxes
    spare = rng.uniform(*tuning.pour_range) if task.seed else tuning.pour
    volume = instance.volumes[offer] * min(1.0, by_volume / by_weight)
    values = task.values / _value_when_full(instance, task) + lines["weight"] / payload
    return blend(instance, boxes, values, spare * volume, spare * payload)


def _value_when_full(instance: Instance, task: PatternTask) -> float:
    """The value of a container full of the task's cargo."""
    density = task.quantities @ task.values / (task.quantities @ instance.lines["volume"])
    return float(density * instance.volumes[task.offers[0]]) or 1.0
