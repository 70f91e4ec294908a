"""Which of the boxes on hand one container is offered."""

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.lines import NO_GROUP
from stowline.parameters.patterns import Generation
from stowline.protocols.messages import Floats, Ints

# What choosing the cargo costs for one container.
EFFORT_PER_SHORTLIST = 0.1
_BISECTIONS = 7


def shortlist(
    instance: Instance, offer: int, boxes: Ints, values: Floats, tuning: Generation
) -> Ints:
    """A few containers' worth: the next in the sequence, or else the most valuable."""
    boxes = np.where(instance.takes[offer], boxes, 0)
    volumes = instance.lines["volume"]
    if instance.is_sequenced:
        order = np.argsort(instance.sequence_ranks, kind="stable")
    elif np.count_nonzero(boxes) > tuning.many_lines:
        order = np.argsort(-values / volumes, kind="stable")
    else:
        return boxes
    share = np.minimum(boxes * volumes / instance.volumes[offer], 1)[order]
    listed = np.zeros(len(boxes), np.bool_)
    listed[order] = share.cumsum() - share < tuning.containers_of_choice
    if not instance.is_sequenced:
        # The smallest boxes fill the gaps that the others leave.
        listed[np.argsort(np.where(boxes > 0, volumes, np.inf))[: tuning.many_lines // 4]] = True
    return _with_whole_groups(instance, boxes, np.where(listed, boxes, 0))


def blend(instance: Instance, boxes: Ints, values: Floats, volume: float, weight: float) -> Ints:
    """The most value within a volume and a weight, as if boxes could be poured.

    Left to itself, the greedy loader meets the payload with the container half empty.
    """
    on_hand = np.flatnonzero(boxes)
    lines, counts, values = instance.lines[on_hand], boxes[on_hand], values[on_hand]
    volumes, weights = lines["volume"] / volume, lines["weight"] / weight

    def pour(weight_price: float) -> Floats:
        sizes = (1 - weight_price) * volumes + weight_price * weights
        order = np.argsort(-values / sizes, kind="stable")
        taken = (counts * sizes)[order]
        poured = np.empty(len(counts))
        poured[order] = np.clip(1 - taken.cumsum() + taken, 0, taken) / sizes[order]
        return poured

    low, high = 0.0, 1 - 1e-6
    heavy, light = pour(low), pour(high)
    if heavy @ weights <= 1:
        poured = heavy
    elif light @ volumes <= 1:
        poured = light
    else:
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            poured = pour(middle)
            if poured @ weights > poured @ volumes:
                low, heavy = middle, poured
            else:
                high, light = middle, poured
        over, under = heavy @ (weights - volumes), light @ (volumes - weights)
        poured = (under * heavy + over * light) / (over + under)
    chosen = np.zeros_like(boxes)
    chosen[on_hand] = np.minimum(counts, np.ceil(poured))
    return _with_whole_groups(instance, boxes, chosen)


def _with_whole_groups(instance: Instance, boxes: Ints, chosen: Ints) -> Ints:
    if not instance.groups:
        return chosen
    groups = instance.lines["group"]
    begun = np.isin(groups, groups[chosen > 0]) & (groups != NO_GROUP)
    return np.where(begun, boxes, chosen)
