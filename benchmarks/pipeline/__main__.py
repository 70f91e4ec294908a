"""Runs the parts that are asked for, and prints one line of JSON for each figure."""

import json
import statistics
from enum import StrEnum
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer

from benchmarks.pipeline import streams, throughput
from benchmarks.pipeline.faults import boxes_of, under_faults
from benchmarks.pipeline.rig import Steal, running
from benchmarks.pipeline.workload import Workload, calibrated, timed
from benchmarks.sets import bookings_of, under_rules
from stowline.cli.status import Status, print_faults
from stowline.model import Booking, InputError
from stowline.model.files import read_bookings
from stowline.planner.wiring import usable_cores
from tests.broker.apache_kafka import ApacheKafka
from tests.pipeline.traffic import huge_order

_MEAN_S = 0.05
_STEAL = Steal()


class Part(StrEnum):
    SPEED = "speed"
    REPLICAS = "replicas"
    MEMORY = "memory"
    FAULTS = "faults"


class Practice(StrEnum):
    ON = "on"
    OFF = "off"


def main(
    file: Annotated[
        Path | None,
        typer.Argument(help="Bookings with their own offers, as .jsonl. Default: generated ones."),
    ] = None,
    part: Annotated[
        list[Part] | None, typer.Option(help="Repeatable. Default: all but faults.")
    ] = None,
    effort: Annotated[
        int | None, typer.Option(min=1, help="Default: what takes a mean of 50 ms.")
    ] = None,
    orders: Annotated[
        Path | None, typer.Option(help="Faults send its largest booking. Default: an invented one.")
    ] = None,
    scale: Annotated[float, typer.Option(min=0.001, help="Multiplies every count.")] = 1,
    practice: Annotated[Practice | None, typer.Option(help="Default: each booking's own.")] = None,
) -> None:
    """Measure the pipeline, with Apache Kafka on the same cores. Needs Linux, Java and Maven."""
    parts = part or [Part.SPEED, Part.REPLICAS, Part.MEMORY]

    def scaled(count: int) -> int:
        return max(10, round(scale * count))

    given = read_bookings(file) if file else bookings_of("generated", None)
    bookings = list(map(_usable, islice(given, scaled(1000))))
    order = max(map(_usable, read_bookings(orders)), key=boxes_of) if orders else huge_order()
    order, *bookings = under_rules([order, *bookings], practice=practice and practice.value)
    if {Part.SPEED, Part.REPLICAS} & {*parts}:
        workload = timed(bookings, effort) if effort else calibrated(bookings, _MEAN_S)
        _report("one process", _described(workload))
    with ApacheKafka() as broker:
        if Part.SPEED in parts:
            with running(broker, loading_replicas=2) as rig:
                speed = throughput.beside_plan(rig, workload, scaled(500))
                _report("throughput", speed)
                half = speed["pipeline"]["bookings_per_s"] / 2
                _report("latency", streams.latency(rig, workload, scaled(500), half))
        if Part.REPLICAS in parts:
            _report(
                "second loading replica", throughput.second_replica(broker, workload, scaled(64))
            )
        if Part.MEMORY in parts:
            with running(broker, loading_replicas=1) as rig:
                _report("memory", streams.memory(rig, bookings, scaled(20_000)))
        if Part.FAULTS in parts:
            for name, counted in under_faults(broker, bookings, order, scaled(100), scaled(30)):
                _report(name, counted)


def _usable(booking: Booking | InputError) -> Booking:
    if isinstance(booking, InputError):
        print_faults(booking)
        raise typer.Exit(Status.BAD_INPUT)
    return booking


def _described(workload: Workload) -> dict[str, Any]:
    return {
        "cores": usable_cores(),
        "bookings": len(workload.bookings),
        "effort": workload.effort,
        "mean_ms": round(1000 * workload.mean_s, 1),
        "median_ms": round(1000 * statistics.median(workload.seconds), 1),
    }


def _report(name: str, figures: dict[str, Any]) -> None:
    print(json.dumps({name: figures, "stolen": _STEAL.share_since_last()}), flush=True)


if __name__ == "__main__":
    typer.run(main)
