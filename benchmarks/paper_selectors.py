"""The papers' selectors, each beside the figure that its paper gives.

Every plan is verified. Budgets are efforts, so only the times depend on the machine.
"""

import math
import time
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.generated_shipments import generated_shipment
from benchmarks.sets import bookings_of
from benchmarks.tables import Cells, table
from stowline.geometry.instance import Instance
from stowline.model import Booking, Plan, Search
from stowline.planner import Planner
from stowline.protocols import Deadline
from stowline.selection.few_boxes.boxes import Boxes
from stowline.selection.few_boxes.integer_program import Program
from stowline.selection.methods.genetic import Knapsack, fittest
from stowline.selection.problem.costs import mix_of

_PLANNER = Planner(threads=1)
_WONG_COSTS = ("22,230", "5,000", "45,230")


def small_knapsack(seed: int) -> tuple[Knapsack, float]:
    """Two to four types of container, with the optimum that trying every mix gives."""
    rng, types = np.random.default_rng(seed), 2 + seed % 3
    knapsack = Knapsack(
        prices=rng.integers(900, 2000, types).astype(float),
        capacities=rng.integers([[30], [18]], [[80], [30]], (2, types)).astype(float),
        needs=rng.integers((60, 20), (300, 120)).astype(float),
        most=np.full(types, 10),
        charges=np.zeros(0),
        brings=np.zeros((0, types)),
    )
    mixes = np.array(list(product(range(11), repeat=types)))
    has_room = (mixes @ knapsack.capacities.T >= knapsack.needs).all(axis=1)
    return knapsack, (mixes @ knapsack.prices)[has_room].min()


def _genetic(_: Path | None) -> Iterator[Cells]:
    optimal = 0
    for seed in range(300):
        knapsack, optimum = small_knapsack(seed)
        counts = fittest(knapsack, seed)
        optimal += counts is not None and counts @ knapsack.prices == optimum
    yield _row("genetic", "300 small knapsacks", "almost all optimal", f"{optimal} optimal")
    search = Search(effort=300, selector="genetic", loader="genetic")
    plans = _plans([generated_shipment(seed) for seed in range(30)], search)
    whole = sum(not plan.unloaded and _is_its_own(plan) for plan in plans)
    yield _row("genetic", "30 generated problems, effort 300", "", f"{whole} whole", plans)


def _set_cover(data: Path | None) -> Iterator[Cells]:
    for loader in ("grasp", "beam"):
        search = Search(effort=1500, selector="set-cover", loader=loader)
        plans = _plans(bookings_of("imm", data), search)
        containers = sum(each.copies for plan in plans for each in plan.containers)
        yield _row(
            "set-cover", f"IMM, loader {loader}, effort 1,500", "691 to 693", str(containers), plans
        )


def _wong(data: Path | None) -> Iterator[Cells]:
    examples = list(enumerate(zip(bookings_of("wong", data), _WONG_COSTS, strict=True), 1))
    for selector, (number, (booking, paper)) in product(("grid", "exact"), examples):
        (plan,) = _plans([booking], Search(effort=8000, selector=selector))
        ours = f"{plan.total_cost:,}, bound {plan.lower_bound:,}"
        yield _row(selector, f"example {number}, effort 8,000", paper, ours, [plan])
        if selector == "exact":
            yield _program_alone(_PLANNER.rate(booking).booking, plan)


def _program_alone(booking: Booking, plan: Plan) -> Cells:
    """The loader may have found the plan first, so put its mix to the program too."""
    ids, started = [offer.id for offer in booking.offers], time.monotonic()
    mix = mix_of((ids.index(each.offer_id), each.copies) for each in plan.containers)
    program = Program(Boxes(Instance(booking)), mix, is_strict=False)
    verdict, _ = program.solve(4000, math.inf, Deadline())
    row = _row("exact", "that mix, by the program alone", "", verdict.name.lower())
    return row | {"mean s": f"{time.monotonic() - started:.2f}"}


STUDIES: dict[str, Callable[[Path | None], Iterator[Cells]]] = {
    "genetic": _genetic,
    "set-cover": _set_cover,
    "wong": _wong,
}


def _plans(bookings: Sequence[Booking], search: Search) -> list[Plan]:
    return [_PLANNER.plan(replace(booking, search=search)) for booking in bookings]


def _is_its_own(plan: Plan) -> bool:
    return not any("greedy one" in note or "default selector made" in note for note in plan.notes)


def _row(selector: str, case: str, paper: str, ours: str, plans: Sequence[Plan] = ()) -> Cells:
    if stand_ins := sum(not _is_its_own(plan) for plan in plans):
        ours += f" ({stand_ins} not its own)"
    seconds = f"{np.mean([plan.stats.elapsed_s for plan in plans]):.2f}" if plans else ""
    return {"selector": selector, "case": case, "paper": paper, "ours": ours, "mean s": seconds}


def measure(options: Namespace) -> None:
    print(table([row for name in options.studies for row in STUDIES[name](options.data)]))
