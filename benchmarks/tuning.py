"""Plans a set in this process at one effort, once for each value of some parameters."""

import ast
import time
from argparse import Namespace
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from itertools import product

from benchmarks.runs import Result
from benchmarks.sets import SETS, bookings_of
from benchmarks.tables import Cells, table
from stowline.loading import BeamLoading
from stowline.model import Booking, Fault, InputError, Search
from stowline.model.findings import nearest
from stowline.parameters import DEFAULTS, Parameters
from stowline.patterns import PatternMaker
from stowline.planner import Planner
from stowline.protocols import Deadline
from stowline.selection import Selector


def measure(options: Namespace) -> None:
    variations = dict(map(_variation, options.vary))
    bookings = bookings_of(
        options.set, options.data, options.problems, options.support, options.practice
    )
    search, rows = Search(effort=options.effort, seed=options.seed), []
    for values in product(*variations.values()):
        changes = dict(zip(variations, values, strict=True))
        results = plan_with(varied(changes), bookings, search)
        row = {name: str(value) for name, value in changes.items()}
        for figures in SETS[options.set].figures:
            row |= figures(results)
        rows.append(row | {"seconds": f"{sum(result.seconds for result in results):.1f}"})
    print(table(rows))


def list_parameters(_: Namespace) -> None:
    print(table(list(_described())))


def varied(changes: Mapping[str, object]) -> Parameters:
    """The defaults with these changes, each named as in `scoring.near`."""
    parameters = DEFAULTS
    for name, value in changes.items():
        group, field = name.split(".")
        changed = replace(getattr(parameters, group), **{field: value})
        parameters = replace(parameters, **{group: changed})
    return parameters


def plan_with(parameters: Parameters, bookings: Sequence[Booking], search: Search) -> list[Result]:
    """On one thread. Selection verifies each plan."""
    planner, results = Planner(threads=1), []
    planner.warm_up()
    selector = Selector(PatternMaker(BeamLoading(parameters=parameters), parameters), parameters)
    for booking in bookings:
        rated, began = planner.rate(replace(booking, search=search)), time.process_time()
        plan = selector.select(rated, Deadline())
        results.append(Result(booking, plan, time.process_time() - began))
    return results


def _described() -> Iterator[Cells]:
    for group in fields(DEFAULTS):
        for field in fields(getattr(DEFAULTS, group.name)):
            name, tuned_on = f"{group.name}.{field.name}", field.metadata["tuned_on"]
            yield {"parameter": name, "default": str(field.default), "tuned on": tuned_on}


def _variation(text: str) -> tuple[str, list[object]]:
    name, _, listed = text.partition("=")
    defaults = {row["parameter"]: ast.literal_eval(row["default"]) for row in _described()}
    if name not in defaults:
        remedy = f"Try {near}" if (near := nearest(name, defaults)) else "See `parameters`"
        raise InputError(Fault("--vary", f"there is no parameter {name!r}", remedy))
    try:
        values = list(ast.literal_eval(f"[{listed}]"))
    except (SyntaxError, ValueError):
        values = []
    kind = type(defaults[name])
    if not values or not all(
        isinstance(v, (int, float) if kind is float else kind) for v in values
    ):
        remedy = f"Give values like its default, with commas between, as in {name}={defaults[name]}"
        raise InputError(Fault("--vary", f"{listed!r} gives no values for {name}", remedy))
    return name, values
