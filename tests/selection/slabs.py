"""Bookings whose best plan can be found by trying everything.

Every box is a slab that fills the container's cross-section, so only lengths and weights add up.
"""

import random
from collections import Counter
from decimal import Decimal
from functools import cache
from itertools import combinations, product

from stowline.model import Charge, Rules, Search, Separation
from tests.builders import booking, line, offer

SECTION = (100, 100)


def slab(id, length, quantity=1, **fields):
    return line(id, (length, *SECTION), quantity, fixed_heading=True, **fields)


def tube(id, length, cost=100, **fields):
    return offer(id, (length, *SECTION), cost, **fields)


def random_slabs(seed, short=False, effort=150):
    """With `short`, there are seldom containers for everything, and lines compete for them."""
    rng = random.Random(seed)
    choices = {"tags": [("food",), ("solvent",)], "group": "G"}
    if short:
        choices |= {"priority": (1, 2), "value": (10, 3e5, 2e6), "set": "S"}
    cargo = [
        slab(
            f"L{number}",
            rng.randint(15, 70),
            rng.randint(1, 2),
            weight_kg=rng.choice([10, 40, 70]),
            **{name: rng.choice(some) for name, some in choices.items() if rng.random() < 0.25},
        )
        for number in range(rng.randint(3, 4))
    ]
    offers = [
        tube(
            f"O{number}",
            rng.randint(70, 160),
            rng.randint(50, 150),
            max_payload_kg=rng.choice([None, 100, 150]),
            available=1 if short else rng.choice([None, 1, 2]) if number else None,
            carrier=f"C{number}",
            bill_charges=(Charge(name="Documents", amount=Decimal(35)),) * rng.randint(0, 1),
        )
        for number in range(rng.randint(1, 2 if short else 3))
    ]
    rules = Rules(separate=(Separation(a="food", b="solvent"),))
    return booking(cargo, offers, id=f"slabs-{seed}", rules=rules, search=Search(effort=effort))


def least_cost(booked, boxes):
    """Of containers that hold just these boxes of each line. None where there are none."""
    offers = booked.offers

    @cache
    def cheapest(left, used):
        if not any(left):
            bills = (o.bill_charges for o, count in zip(offers, used, strict=True) if count)
            return sum(charge.amount for charges in bills for charge in charges)
        costs = []
        for aboard in product(*(range(count + 1) for count in left)):
            rest = tuple(a - b for a, b in zip(left, aboard, strict=True))
            for number, each in enumerate(offers):
                if any(aboard) and used[number] != each.available and _holds(booked, each, aboard):
                    more = tuple(count + (i == number) for i, count in enumerate(used))
                    if (cost := cheapest(rest, more)) is not None:
                        costs.append(cost + each.cost)
        return min(costs, default=None)

    return cheapest(tuple(boxes), (0,) * len(offers))


def best_outcome(booked):
    """The least loss, and the least cost at that loss."""
    choices = product(*(range(each.quantity + 1) for each in booked.cargo))
    whole = (boxes for boxes in choices if _is_whole(booked, boxes, "set"))
    best = None
    for lost, boxes in sorted((loss(booked, boxes), boxes) for boxes in whole):
        if best and lost > best[0]:
            break
        if (cost := least_cost(booked, boxes)) is not None:
            best = min(best or (lost, cost), (lost, cost))
    return best


def outcome(booked, plan):
    left = Counter({each.cargo_id: each.quantity for each in plan.unloaded})
    return loss(booked, [each.quantity - left[each.id] for each in booked.cargo]), plan.total_cost


def loss(booked, boxes):
    """At each priority, highest first: the value left behind, then the boxes of no value."""
    lost = Counter()
    for each, count in zip(booked.cargo, boxes, strict=True):
        value = each.volume_cm3 if each.value is None else each.value
        lost[each.priority, value > 0] += (each.quantity - count) * (value or 1)
    return tuple(round(lost[tier], 3) for tier in sorted(lost, reverse=True))


def _holds(booked, container, boxes):
    aboard = [(each, count) for each, count in zip(booked.cargo, boxes, strict=True) if count]
    weight = sum(each.weight_kg * count for each, count in aboard)
    return (
        sum(each.length_cm * count for each, count in aboard) <= container.length_cm
        and weight <= (container.max_payload_kg or weight)
        and _is_whole(booked, boxes, "group")
        and not any(
            {*a.tags, *b.tags} == {"food", "solvent"} for (a, _), (b, _) in combinations(aboard, 2)
        )
    )


def _is_whole(booked, boxes, field):
    members = [(c, n) for c, n in zip(booked.cargo, boxes, strict=True) if getattr(c, field)]
    return all(n == c.quantity for c, n in members) or not any(n for _, n in members)
