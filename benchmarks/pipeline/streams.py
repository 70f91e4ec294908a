"""Latency and memory, while bookings arrive one by one."""

import random
import sys
import time
from typing import Any

import numpy as np

from benchmarks.pipeline.rig import Rig
from benchmarks.pipeline.workload import LOW_EFFORT, Workload, at_effort, copies
from stowline.model import Booking
from stowline.runtime.kafka.submissions import Submission
from tests.pipeline.traffic import Traffic

_MEMORY_SAMPLES = 10


def latency(rig: Rig, workload: Workload, count: int, per_s: float) -> dict[str, Any]:
    """From when a booking is due, in a Poisson stream, until a reader has its plan."""
    rng, due = random.Random(0), {}
    with Traffic(rig.services, ()) as traffic:
        traffic.publisher.connect()
        bookings = copies(workload.bookings, count, "paced")
        submissions = list(map(Submission.of_booking, bookings))
        moment = time.monotonic()
        for submission in submissions:
            due[submission.id] = moment = moment + rng.expovariate(per_s)
            time.sleep(max(0, moment - time.monotonic()))
            traffic.publish(submission)
        traffic.settle()
    whole = np.array([traffic.arrived_at[name] - moment for name, moment in due.items()])
    added = whole - np.resize(workload.seconds, count)
    return {
        "bookings": count,
        "bookings_per_s": round(per_s, 1),
        "whole_ms": _percentiles_ms(whole),
        "added_ms": _percentiles_ms(added),
    }


def memory(rig: Rig, bookings: list[Booking], count: int) -> dict[str, Any]:
    """Resident megabytes after each tenth of the bookings."""
    samples = []
    with Traffic(rig.services, at_effort(bookings, LOW_EFFORT)) as traffic:
        with traffic.flowing(in_flight=100):
            for tenth in range(1, _MEMORY_SAMPLES + 1):
                traffic.await_more(count * tenth // _MEMORY_SAMPLES - len(traffic.outcomes))
                samples.append(rig.memory_mb())
                print(f"{len(traffic.outcomes):,} bookings: {samples[-1]}", file=sys.stderr)
        counted = traffic.settle()
    return {
        **counted,
        "effort": LOW_EFFORT,
        "resident_mb": {name: [sample[name] for sample in samples] for name in samples[0]},
        "peak_mb": rig.memory_mb("VmHWM"),
    }


def _percentiles_ms(seconds: np.ndarray) -> dict[str, float]:
    return {f"p{p}": round(1000 * float(np.percentile(seconds, p)), 1) for p in (50, 90, 99)}
