"""Runs another packer in its own interpreter, or reuses what it answered before."""

import hashlib
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.runs import Run, is_recorded, record, recorded
from benchmarks.yardsticks import bare
from stowline.model import Booking, Fault, InputError, Rules
from stowline.model.files import to_json

PEERS = ("packingsolver", "py3dbp")
_UNTIMED = {"py3dbp"}
_ROOT = Path(__file__).parent.parent


def refuse_unless_comparable(bookings: Sequence[Booking]) -> None:
    """The peers are told only sizes, quantities, vertical sides, costs and availability."""
    for booking in bookings:
        sizes = [line.sides_cm for line in booking.cargo] + [o.sides_cm for o in booking.offers]
        if (
            booking.rules != Rules(min_support=0, practice=booking.rules.practice)
            or any(line != bare(line) for line in booking.cargo)
            or any(o.door_width_cm or o.door_height_cm or o.bill_charges for o in booking.offers)
            or any(side % 1 for size in sizes for side in size)
        ):
            cause = f"{booking.id} has support, weights, rules, doors or fractions of a centimetre"
            remedy = "Compare on br, br0, ln, imm or ivancic-costs, with --support 0"
            raise InputError(Fault("--peers", cause, remedy))


def limit_of(name: str, limit_s: float) -> float | None:
    return None if name in _UNTIMED else limit_s


def run_peer(
    name: str, bookings: Sequence[Booking], python: str, limit_s: float, save: Path | None
) -> Run:
    digest = hashlib.sha256("".join(map(to_json, bookings)).encode()).hexdigest()[:8]
    label = name if name in _UNTIMED else f"{name}-{limit_s:g}s"
    with TemporaryDirectory() as scratch:
        folder = (save or Path(scratch)) / f"{label}-{digest}"
        if is_recorded(folder):
            print(f"Reusing {folder}", file=sys.stderr)
        else:
            _refuse_unless_installed(name, python)
            command = [python, "-m", f"benchmarks.peers.with_{name}", str(limit_s)]
            record(command, bookings, folder, {"PYTHONPATH": str(_ROOT)})
        return _without_empty_plans(recorded(bookings, folder))


def _without_empty_plans(run: Run) -> Run:
    """A peer that had no answer in time must not be averaged as if it filled nothing."""
    answered = [result for result in run.results if result.plan.containers]
    empty = [f"{r.booking.id}: it placed nothing" for r in run.results if not r.plan.containers]
    return replace(run, results=answered, failures=[*run.failures, *empty])


def _refuse_unless_installed(name: str, python: str) -> None:
    try:
        subprocess.run([python, "-c", f"import {name}"], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        remedy = f"Give an interpreter that has had `pip install {name}`"
        raise InputError(Fault("--peer-python", f"{python} cannot import {name}", remedy)) from None
