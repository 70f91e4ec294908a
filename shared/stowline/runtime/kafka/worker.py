"""One stage's place in its consumer group: the poll loop, commits and rebalances."""

import logging
import math
import threading
import time
from collections.abc import Callable, Collection
from typing import Any

from kafka import AsyncConsumerRebalanceListener, KafkaConsumer, TopicPartition
from kafka.coordinator.assignors.cooperative_sticky import CooperativeStickyAssignor
from kafka.errors import KafkaError
from kafka.structs import MemberState

from stowline.runtime import metrics
from stowline.runtime.health import Health, Pulse
from stowline.runtime.kafka.backlog import Backlog, commit_of
from stowline.runtime.kafka.connection import new_consumer
from stowline.runtime.kafka.handling import Handling, Job
from stowline.runtime.kafka.ledger import Ledger
from stowline.runtime.kafka.publisher import Publisher
from stowline.runtime.settings import Settings

log = logging.getLogger(__name__)

_COMMIT_EVERY_S = 0.5
_MEASURE_EVERY_S = 2.0
_REQUEST_MS = 3000


def group_of(settings: Settings, stage: str) -> str:
    return f"{settings.topic_prefix}.{stage}"


class Worker:
    """Runs `process` on each record of a topic, several at once, and at least once for each."""

    def __init__(
        self,
        stage: str,
        topic: str,
        process: Callable[[Job], None],
        settings: Settings,
        health: Health,
    ) -> None:
        self._stage, self._topic, self._settings, self._health = stage, topic, settings, health
        self._publisher = Publisher(settings)
        self._backlog = Backlog()
        self._handling = Handling(stage, process, self._backlog, self._publisher)
        self._consumer: KafkaConsumer | None = None
        self._committed: dict[TopicPartition, Any] = {}
        self._next_commit = self._next_measure = 0.0
        self._give_up_at = math.inf
        self._pulse = Pulse(settings.stuck_after_s)
        self._joined, self._drained = threading.Event(), threading.Event()
        metrics.IN_FLIGHT.labels(stage, "kafka").set_function(self._backlog.running)
        for gauge in (metrics.CONSUMER_LAG, metrics.PARTITIONS, metrics.PAUSED_PARTITIONS):
            gauge.labels(stage)

    def start(self) -> None:
        self._pulse.beat()
        self._health.live_when("the poll loop", self._pulse.is_recent)
        self._health.ready_when("the consumer group", self._joined.is_set)
        for _ in range(self._settings.bookings_at_once):
            threading.Thread(target=self._handling.run, name=self._stage, daemon=True).start()
        threading.Thread(target=self._run, name="poll", daemon=True).start()

    def drain(self, seconds: float) -> threading.Event:
        self._backlog.close()
        self._give_up_at = time.monotonic() + seconds
        self._handling.stopping.set()
        return self._drained

    def _run(self) -> None:
        while not self._handling.stopping.is_set() or (
            self._backlog.running() and time.monotonic() < self._give_up_at
        ):
            try:
                self._poll_once(self._consumer or self._connect())
            except KafkaError as error:
                log.warning("waiting for Kafka: %s", error)
                self._handling.note_outage()
                time.sleep(0.1)
            except Exception:
                # No beat: if this lasts, liveness fails.
                log.exception("the poll loop failed")
                time.sleep(1)
                continue
            self._pulse.beat()
        if self._consumer is not None:
            self._consumer.close(autocommit=False, timeout_ms=_REQUEST_MS)
        self._publisher.close()
        self._drained.set()

    def _connect(self) -> KafkaConsumer:
        self._publisher.connect()
        session_ms = round(self._settings.session_timeout_s * 1000)
        self._consumer = new_consumer(
            self._settings,
            group_id=group_of(self._settings, self._stage),
            # A rebalance then leaves alone the searches of partitions that stay.
            partition_assignment_strategy=[CooperativeStickyAssignor],
            session_timeout_ms=session_ms,
            heartbeat_interval_ms=min(1000, session_ms // 4),
            max_poll_interval_ms=max(session_ms, 60_000),
            max_poll_records=128,
        )
        self._consumer.subscribe([self._topic], listener=_Handover(self._consumer, self._backlog))
        return self._consumer

    def _poll_once(self, consumer: KafkaConsumer) -> None:
        for partition, records in consumer.poll(self._poll_ms(consumer)).items():
            self._backlog.add(partition, records)
        self._steer(consumer)
        # A join that ends between two polls is thrown away, so nothing slow may come between.
        if _is_rebalancing(consumer):
            return
        if new := consumer.assignment() - self._backlog.partitions():
            self._adopt(consumer, new)
            self._steer(consumer)
        self._joined.set()
        self._commit(consumer)
        if time.monotonic() >= self._next_measure:
            self._next_measure = time.monotonic() + _MEASURE_EVERY_S
            self._measure_lag(consumer)

    def _poll_ms(self, consumer: KafkaConsumer) -> int:
        if _is_rebalancing(consumer):
            return 1000
        # A poll cannot be woken, and suspects wait for this loop's commit.
        return 10 if self._backlog.has_suspects() else 100

    def _steer(self, consumer: KafkaConsumer) -> None:
        partitions, handling = self._backlog.partitions(), self._handling
        pause = handling.stopping.is_set() or handling.is_held_up() or self._backlog.is_full()
        (consumer.pause if pause else consumer.resume)(*partitions)
        metrics.PARTITIONS.labels(self._stage).set(len(partitions))
        metrics.PAUSED_PARTITIONS.labels(self._stage).set(len(partitions) * pause)

    def _adopt(self, consumer: KafkaConsumer, partitions: set[TopicPartition]) -> None:
        starts = consumer.beginning_offsets(list(partitions), _REQUEST_MS)
        ends = consumer.end_offsets(list(partitions), _REQUEST_MS)
        for partition in partitions:
            last = consumer.committed(partition, metadata=True, timeout_ms=_REQUEST_MS)
            last = last and self._backlog.latest(partition, last)
            offset, note = (last.offset, last.metadata) if last else (starts[partition], "")
            ledger = Ledger(offset, note, ends[partition])
            consumer.seek(partition, offset)
            self._committed[partition] = commit_of(ledger)
            consumer.commit({partition: self._committed[partition]}, timeout_ms=_REQUEST_MS)
            self._backlog.adopt(partition, ledger)
        log.info("took partitions", extra={"partitions": sorted(p.partition for p in partitions)})

    def _commit(self, consumer: KafkaConsumer) -> None:
        if time.monotonic() < self._next_commit and not self._backlog.has_suspects():
            return
        self._next_commit = time.monotonic() + _COMMIT_EVERY_S
        offsets, waiting = self._backlog.commits()
        if changed := {at: new for at, new in offsets.items() if new != self._committed.get(at)}:
            consumer.commit(changed, timeout_ms=_REQUEST_MS)
            self._committed |= changed
        for task in waiting:
            task.cleared.set()

    def _measure_lag(self, consumer: KafkaConsumer) -> None:
        # The ends are asked for, since a paused partition brings no fetch to tell them.
        partitions = list(self._backlog.partitions())
        ends = consumer.end_offsets(partitions, _REQUEST_MS) if partitions else {}
        lag = sum(
            self._backlog.lag(partition, consumer.position(partition, _REQUEST_MS) or 0, end)
            for partition, end in ends.items()
        )
        metrics.CONSUMER_LAG.labels(self._stage).set(lag)


def _is_rebalancing(consumer: KafkaConsumer) -> bool:
    return bool(consumer.group_metadata().state != MemberState.STABLE)


class _Handover(AsyncConsumerRebalanceListener):  # type: ignore[misc]
    """Runs on the consumer's I/O thread while the poll loop waits, so it must not block."""

    def __init__(self, consumer: KafkaConsumer, backlog: Backlog) -> None:
        self._consumer, self._backlog = consumer, backlog

    async def on_partitions_assigned(self, assigned: Collection[TopicPartition]) -> None:
        # Until the poll loop has read their notes.
        self._consumer.pause(*assigned)

    async def on_partitions_revoked(self, revoked: Collection[TopicPartition]) -> None:
        if offsets := self._backlog.release(revoked):
            try:
                await self._consumer.commit_async(offsets)
            except KafkaError as error:
                log.warning("some records will be repeated, as the last commit failed: %s", error)

    async def on_partitions_lost(self, lost: Collection[TopicPartition]) -> None:
        self._backlog.release(lost)
