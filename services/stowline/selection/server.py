"""Selection on the network: rated bookings in, plans out, by Kafka or by gRPC."""

import logging
import time
from functools import partial

from google.protobuf.message import DecodeError

from stowline.model import Fault, InputError, Plan, RatedBooking, Search
from stowline.model.wire import to_proto
from stowline.protocols import Deadline, Selection
from stowline.runtime import metrics
from stowline.runtime.kafka.handling import Job
from stowline.runtime.kafka.topics import Topics
from stowline.runtime.kafka.worker import Worker
from stowline.runtime.process import Part, observed, run_until_signal, say_compiling
from stowline.runtime.rpc.clients import PatternsClient
from stowline.runtime.rpc.conversation import conversation
from stowline.runtime.rpc.requests import read_rated
from stowline.runtime.rpc.server import Endpoint, RpcServer
from stowline.runtime.settings import Settings
from stowline.selection import Selector, warm_up
from stowline.v1 import booking_pb2, selection_pb2

log = logging.getLogger(__name__)

_NAME = "selection"


def serve(settings: Settings) -> None:
    with observed(_NAME, settings) as health:
        warm_up(Search().selector, say_compiling)
        selector = Selector(PatternsClient(settings.patterns, settings))
        endpoint = Endpoint(
            name=_NAME,
            service=selection_pb2.DESCRIPTOR.services_by_name["SelectionService"],
            answer=partial(_answer, selector),
        )
        parts: list[Part] = [RpcServer(endpoint, settings, health)]
        if settings.kafka:
            topics = Topics.of(settings)
            _start_metrics_at_zero()
            process = partial(_plan_record, selector, topics.plans)
            parts.append(Worker(_NAME, topics.rated, process, settings, health))
        else:
            log.warning("no --kafka is given, so only gRPC is answered")
        run_until_signal(parts, health, settings.drain_s)


def _answer(
    selection: Selection, request: selection_pb2.SelectRequest, deadline: Deadline
) -> selection_pb2.SelectResponse:
    plan = _select(selection, read_rated(request.rated), deadline)
    log.info("planned", extra=_summary(plan))
    return selection_pb2.SelectResponse(plan=to_proto(plan))


def _plan_record(selection: Selection, topic: str, job: Job) -> None:
    try:
        rated = read_rated(booking_pb2.RatedBooking.FromString(job.value))
    except DecodeError:
        remedy = "Send bookings to the submitted topic, and leave this one to the rates service"
        raise InputError(Fault("the rated record", "it is no RatedBooking", remedy)) from None
    job.identify(rated.booking.id, rated.booking.revision)
    started = time.perf_counter()
    with conversation():
        plan = _select(selection, rated, Deadline(cancelled=job.cancelled))
    metrics.SOLVE_SECONDS.labels(_NAME).observe(time.perf_counter() - started)
    job.send(job.submission.record(topic, to_proto(plan).SerializeToString()))
    _measure(plan, max(0, time.time() - job.submission.submitted_ms / 1000))
    log.info("planned", extra=_summary(plan))


def _select(selection: Selection, rated: RatedBooking, deadline: Deadline) -> Plan:
    # Before the booking's time limit starts.
    warm_up(rated.booking.search.selector, say_compiling)
    return selection.select(rated, deadline)


def _summary(plan: Plan) -> dict[str, object]:
    return {
        "revision": plan.revision,
        "total_cost": plan.total_cost,
        "elapsed_s": round(plan.stats.elapsed_s, 3),
        "stopped_by": plan.stats.stopped_by,
    }


def _start_metrics_at_zero() -> None:
    """Prometheus sees no increase in a series that starts at 1."""
    for outcome in ("planned", "partial"):
        metrics.BOOKINGS.labels(_NAME, outcome)
    for histogram in (metrics.END_TO_END_SECONDS, metrics.FILL, metrics.BOUND_GAP):
        histogram.labels(_NAME)


def _measure(plan: Plan, end_to_end_s: float) -> None:
    metrics.BOOKINGS.labels(_NAME, "partial" if plan.unloaded else "planned").inc()
    metrics.END_TO_END_SECONDS.labels(_NAME).observe(end_to_end_s)
    volumes = [c.copies * c.length_cm * c.width_cm * c.height_cm for c in plan.containers]
    if sum(volumes):
        filled = sum(c.fill * volume for c, volume in zip(plan.containers, volumes, strict=True))
        metrics.FILL.labels(_NAME).observe(filled / sum(volumes))
    if plan.lower_bound and not plan.unloaded:
        metrics.BOUND_GAP.labels(_NAME).observe(float(plan.total_cost / plan.lower_bound - 1))
