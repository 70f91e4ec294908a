"""Evolve the cheapest mix with room for a volume and a weight, load it, and ask for more room
until everything fits (Techanitisawad and Tangwiwatwong, section 3).

It suits a few containers of everyday cartons. The knapsack knows nothing of shapes.
"""

from typing import NamedTuple

import numpy as np

from stowline.jit.compiled import kernel, subroutine
from stowline.protocols.messages import Floats, Ints
from stowline.selection.problem.costs import Mix, mix_of
from stowline.selection.problem.solution import PatternUse, left_by, mix_in
from stowline.selection.state.context import Context

# The paper's table 3.
_POPULATION, _CLONES, _GENERATIONS = 50, 5, 1000
_CROSSOVER_RATE, _MUTATION_RATE = 0.9, 0.1
# The random numbers that one child takes.
_MOTHER, _FATHER, _CROSSES, _CUT, _MUTATES, _GENE, _ALLELE = range(7)
_EFFORT_PER_KNAPSACK, _EFFORT_PER_ENTRY = 5.0, 0.05
# Each level gives the loader twice the effort of the one before.
_LEVELS, _LEAST_EFFORT = 20, 1.0
# A level is given up after this many rounds in a row that load no more than an earlier one.
_MOST_STALLS = 8
_VOLUME, _WEIGHT = 0, 1
_SLACK = 1e-9


class Knapsack(NamedTuple):
    """The least cost with `capacities @ counts >= needs`. A column is a type of container."""

    prices: Floats
    capacities: Floats
    needs: Floats
    most: Ints
    # Charges that are made once, and for each of them which types bring it.
    charges: Floats
    brings: Floats


def search(context: Context, greedy_cost: float) -> None:
    for level in range(_LEVELS):
        _select_and_load(context, _LEAST_EFFORT * 2**level, context.draw_seed() if level else 0)
        if context.is_at_bound:
            return


def _select_and_load(context: Context, effort: float, seed: int) -> None:
    instance, values = context.problem.instance, context.problem.values_by_bulk(1.0)
    sizes = np.array([instance.lines["volume"], instance.lines["weight"]])
    needs = sizes @ context.problem.demand
    capacities = np.array([instance.volumes, np.minimum(instance.payloads, needs[_WEIGHT])])
    uses: list[PatternUse] = []
    least_left, stalls = np.inf, 0
    while stalls < _MOST_STALLS and (mix := _cheapest_mix(context, capacities, needs)):
        uses, empty = _retained(uses, mix)
        left = left_by(uses, context.problem.demand)
        uses += context.patterns.fill(
            context.problem.largest_first(empty), left, values, effort, seed
        )
        if not (left := left_by(uses, context.problem.demand)).any():
            context.incumbent.submit(uses)
            return
        volume, weight = sizes @ left
        stalls, least_left = (0, volume) if volume < least_left else (stalls + 1, least_left)
        counts = np.array([dict(mix).get(offer, 0) for offer in range(len(instance.volumes))])
        room = capacities @ counts - needs
        if weight > capacities[_WEIGHT] @ counts - sizes[_WEIGHT] @ (context.problem.demand - left):
            needs[_WEIGHT] += weight * (room[_WEIGHT] // weight + 1)
        # Rounds that would only choose the same mix again are taken in one stride.
        needs[_VOLUME] += volume * (room[_VOLUME] // volume + 1)
        if stalls:
            # More volume does not help a box that the chosen containers cannot take.
            takes = instance.takes[:, np.argmax(left * sizes[_VOLUME])]
            capacities, needs = (
                np.vstack([capacities, takes]),
                np.append(needs, takes @ counts + 1),
            )


def _retained(uses: list[PatternUse], mix: Mix) -> tuple[list[PatternUse], Mix]:
    """The patterns whose containers the new mix has too, and its containers that are then empty."""
    kept: list[PatternUse] = []
    for use in uses:
        spare = dict(mix).get(use.offer, 0) - dict(mix_in(kept)).get(use.offer, 0)
        kept += [use._replace(copies=min(spare, use.copies))] if spare else []
    return kept, mix_of([*mix, *((offer, -count) for offer, count in mix_in(kept))])


def _cheapest_mix(context: Context, capacities: Floats, needs: Floats) -> Mix | None:
    costs, offers = context.problem.costs, context.problem.costs.useful
    shares = capacities[needs > 0][:, offers] / needs[needs > 0, None]
    enough = np.ceil(1 / np.where(shares > 0, shares, 1).min(axis=0))
    owners, available = np.array(costs.allotments)[offers], np.array(costs.available)
    allotments = np.flatnonzero(np.bincount(owners) > 1)
    charges = {name: cost for offer in offers for name, cost in costs.per_bill[offer].items()}
    brings = [[name in costs.per_bill[offer] for offer in offers] for name in charges]
    knapsack = Knapsack(
        prices=np.array(costs.prices, float)[offers],
        # A shared allotment is a need with its signs reversed.
        capacities=np.ascontiguousarray(
            np.vstack([shares, -1.0 * (allotments[:, None] == owners)])
        ),
        needs=np.concatenate([np.ones(len(shares)), -available[allotments]]),
        most=np.minimum(enough, available[owners]).astype(np.int64),
        charges=np.array(list(charges.values()), float),
        brings=np.array(brings, float).reshape(-1, len(offers)),
    )
    effort = _EFFORT_PER_KNAPSACK
    effort += _EFFORT_PER_ENTRY * (knapsack.capacities.size + knapsack.brings.size)
    context.budget.claim(effort)
    context.budget.spend(effort)
    counts = fittest(knapsack, context.draw_seed())
    return None if counts is None else mix_of(zip(offers, counts.tolist(), strict=True))


def fittest(knapsack: Knapsack, seed: int) -> Ints | None:
    """The counts of the last generation's best, if they meet the needs."""
    rng = np.random.default_rng(seed)
    populations = np.zeros((2, _POPULATION, len(knapsack.prices)), np.int64)
    # Types are drawn until there is room: with many types, a count for each is far too many.
    for counts in populations[0]:
        for gene in rng.permutation(len(counts)):
            counts[gene] = rng.integers(knapsack.most[gene] + 1)
            if (knapsack.capacities @ counts >= knapsack.needs).all():
                break
    draws = rng.random((_GENERATIONS, _POPULATION, _ALLELE + 1))
    costs, wheel = np.zeros((2, _POPULATION))
    penalty = 1e3 * (knapsack.prices @ knapsack.most + knapsack.charges.sum() + 1)
    _evolve(knapsack, penalty, populations, draws, costs, wheel)
    return populations[_GENERATIONS % 2, costs.argmin()] if costs.min() < penalty else None


def use_kernels() -> None:
    one, table = np.ones(1), np.ones((1, 1))
    fittest(Knapsack(one, table, one, np.ones(1, np.int64), one, table), 0)


@subroutine
def _total(amounts: Floats, counts: Ints) -> float:
    total = 0.0
    for gene in range(len(counts)):
        total += amounts[gene] * counts[gene]
    return total


@subroutine
def _evaluation(knapsack: Knapsack, penalty: float, counts: Ints) -> float:
    cost = _total(knapsack.prices, counts)
    for row in range(len(knapsack.charges)):
        cost += knapsack.charges[row] * (_total(knapsack.brings[row], counts) > 0)
    for row in range(len(knapsack.needs)):
        cost += penalty * (_total(knapsack.capacities[row], counts) < knapsack.needs[row] - _SLACK)
    return float(cost)


@subroutine
def _spin(wheel: Floats, draw: float) -> int:
    chosen = 0
    while wheel[chosen] < draw * wheel[-1]:
        chosen += 1
    return chosen


@subroutine
def _take_cheapest(costs: Floats) -> int:
    """Its equals go too: clones that were all alike would soon crowd out every other mix."""
    best = 0
    for member in range(len(costs)):
        if costs[member] < costs[best]:
            best = member
    least = costs[best]
    for member in range(len(costs)):
        if costs[member] == least:
            costs[member] = np.inf
    return best


@kernel
def _evolve(
    knapsack: Knapsack,
    penalty: float,
    populations: Ints,
    draws: Floats,
    costs: Floats,
    wheel: Floats,
) -> None:
    genes = len(knapsack.prices)
    for generation in range(len(draws) + 1):
        parents, children = populations[generation % 2], populations[1 - generation % 2]
        total = 0.0
        for member in range(_POPULATION):
            costs[member] = _evaluation(knapsack, penalty, parents[member])
            total += 1 / (1 + costs[member])
            wheel[member] = total
        if generation == len(draws):
            return
        for member in range(_POPULATION):
            draw, is_clone = draws[generation, member], member < _CLONES
            mother = _take_cheapest(costs) if is_clone else _spin(wheel, draw[_MOTHER])
            crosses = not is_clone and draw[_CROSSES] < _CROSSOVER_RATE
            father = _spin(wheel, draw[_FATHER]) if crosses else mother
            cut = 1 + int(draw[_CUT] * (genes - 1))
            for gene in range(genes):
                children[member, gene] = parents[mother if gene < cut else father, gene]
            if not is_clone and draw[_MUTATES] < _MUTATION_RATE:
                gene = int(draw[_GENE] * genes)
                children[member, gene] = int(draw[_ALLELE] * (knapsack.most[gene] + 1))
