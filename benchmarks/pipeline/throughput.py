"""Bookings a second, through the commands that a user runs."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from benchmarks.pipeline.rig import Rig, running
from benchmarks.pipeline.workload import Workload, at_effort, copies
from stowline.model import Booking
from stowline.model.files import to_json
from tests.broker.services import STOWLINE, environment_for

_PLAN: tuple[str, ...] = ("plan",)
_SUBMIT: tuple[str, ...] = ("submit", "--wait")
_ROUNDS = 2
_DEEPER = 6


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_s: dict[str, float]
    plans: list[dict[str, Any]]


def beside_plan(rig: Rig, workload: Workload, count: int) -> dict[str, Any]:
    """The two commands alternately, on the same files. Neither is charged for its start-up."""
    # The broker's code is compiled as it runs.
    _run(rig, _SUBMIT, copies(at_effort(workload.bookings, 1), count, "warm"))
    idle = {command: _start_up(rig, command, workload) for command in (_PLAN, _SUBMIT)}
    runs: dict[tuple[str, ...], list[Run]] = {_PLAN: [], _SUBMIT: []}
    for number in range(_ROUNDS):
        bookings = copies(workload.bookings, count, f"round{number}")
        for command, done in runs.items():
            done.append(_less(_run(rig, command, bookings), idle[command]))
    rounds = list(zip(runs[_PLAN], runs[_SUBMIT], strict=True))
    return {
        "bookings": _ROUNDS * count,
        "plan": _figures(runs[_PLAN]),
        "pipeline": _figures(runs[_SUBMIT]),
        "ratio": round(_seconds(runs[_PLAN]) / _seconds(runs[_SUBMIT]), 3),
        "ratio_by_round": [round(plan.seconds / piped.seconds, 3) for plan, piped in rounds],
        "same_plans": sum(
            ours == theirs
            for plan, piped in rounds
            for ours, theirs in zip(plan.plans, piped.plans, strict=True)
        ),
    }


def second_replica(broker: Any, workload: Workload, count: int) -> dict[str, Any]:
    """Where loading dominates: the hard bookings, each asked for one fullest container."""
    hard = [b for b, searched in zip(workload.bookings, workload.searched, strict=True) if searched]
    if not hard:
        raise RuntimeError("no booking needs a search. Give harder ones, or another --part")
    alone = [replace(b, offers=(replace(b.offers[0], available=1),)) for b in hard]
    bookings = copies(at_effort(alone, _DEEPER * workload.effort), count, "deep")
    runs = []
    for replicas in (1, 2):
        with running(broker, replicas) as rig:
            idle = _start_up(rig, _SUBMIT, workload)
            runs.append(_less(_run(rig, _SUBMIT, bookings), idle))
    one, two = runs
    return {
        "bookings": count,
        "effort": _DEEPER * workload.effort,
        "one": _figures([one]),
        "two": _figures([two]),
        "ratio": round(one.seconds / two.seconds, 3),
    }


def _start_up(rig: Rig, command: Sequence[str], workload: Workload) -> Run:
    quickest = workload.bookings[workload.seconds.index(min(workload.seconds))]
    runs = [_run(rig, command, copies([quickest], 2, f"idle{number}")) for number in range(2)]
    return min(runs, key=lambda run: run.seconds)


def _run(rig: Rig, command: Sequence[str], bookings: Sequence[Booking]) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        given, printed = Path(folder, "bookings.jsonl"), Path(folder, "plans.jsonl")
        given.write_text("".join(f"{to_json(b)}\n" for b in bookings), encoding="utf-8")
        before, began = _cpu_s(rig), time.monotonic()
        with printed.open("wb") as output:
            arguments = [*STOWLINE, *command, str(given), "--json"]
            subprocess.run(arguments, env=environment_for(rig.services.settings), stdout=output)
        seconds, after = time.monotonic() - began, _cpu_s(rig)
        plans = [json.loads(line) for line in printed.read_bytes().splitlines()]
    if len(plans) != len(bookings):
        raise RuntimeError(f"{command[0]} gave {len(plans)} plans for {len(bookings)} bookings")
    for plan in plans:
        plan["stats"].pop("elapsed_s", None)
    return Run(seconds, {name: after[name] - before[name] for name in after}, plans)


def _cpu_s(rig: Rig) -> dict[str, float]:
    times = os.times()
    return rig.cpu_s() | {"command": times.children_user + times.children_system}


def _less(run: Run, idle: Run) -> Run:
    cpu_s = {name: used - idle.cpu_s[name] for name, used in run.cpu_s.items()}
    return Run(run.seconds - idle.seconds, cpu_s, run.plans)


def _seconds(runs: Sequence[Run]) -> float:
    return sum(run.seconds for run in runs)


def _figures(runs: Sequence[Run]) -> dict[str, Any]:
    count = sum(len(run.plans) for run in runs)
    return {
        "bookings_per_s": round(count / _seconds(runs), 2),
        "cpu_ms_per_booking": {
            name: round(1000 * sum(run.cpu_s[name] for run in runs) / count, 1)
            for name in runs[0].cpu_s
        },
    }
