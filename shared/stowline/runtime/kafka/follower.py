"""Reads whole topics outside any group, so that every replica sees every record."""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any, Self

from kafka import KafkaAdminClient, KafkaConsumer, TopicPartition
from kafka.errors import KafkaError

from stowline.runtime.backoff import pauses_s
from stowline.runtime.health import Pulse
from stowline.runtime.kafka.connection import connection_options, new_consumer
from stowline.runtime.kafka.topics import create_missing_topics
from stowline.runtime.settings import Settings

log = logging.getLogger(__name__)

_NEW_PARTITIONS_EVERY_S = 30
_BULK_BYTES = 256 * 2**10


def partitions_of(settings: Settings, topics: Sequence[str]) -> set[TopicPartition]:
    """Asked through an admin client, as a consumer's own look-up has no time-out."""
    with KafkaAdminClient(**connection_options(settings)) as admin:
        described = admin.describe_topics(list(topics))
    if missing := [topic["name"] for topic in described if not topic["partitions"]]:
        raise KafkaError(f"cannot see {', '.join(missing)}")
    return {
        TopicPartition(topic["name"], partition["partition_index"])
        for topic in described
        for partition in topic["partitions"]
    }


class Follower:
    """Hands each record to `on_record` on its own thread, and waits out any outage.

    `caught_up` is set once it has read all that the topics held when it began. `in_bulk` lets
    records gather for half a second, which spares a fetch for each.
    """

    def __init__(
        self,
        settings: Settings,
        topics: Sequence[str],
        on_record: Callable[[Any], None],
        *,
        from_start: bool = True,
        in_bulk: bool = False,
    ) -> None:
        connection_options(settings)  # Bad settings are raised here, and not on the thread.
        self.caught_up = threading.Event()
        self._settings, self._topics, self._on_record = settings, topics, on_record
        self._from_start = from_start
        self._least_bytes = _BULK_BYTES if in_bulk else 1
        self._consumer: KafkaConsumer | None = None
        self._ends: dict[TopicPartition, int] = {}
        self._next_look = 0.0
        self._pulse = Pulse(settings.stuck_after_s)
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, name="follower", daemon=True)

    def is_polling(self) -> bool:
        return self._thread.is_alive() and self._pulse.is_recent()

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._thread.join(2)

    def _run(self) -> None:
        pauses = pauses_s(0.1, 2)
        while not self._stop.is_set():
            self._pulse.beat()
            try:
                self._poll_once()
            except KafkaError as error:
                log.warning("waiting for Kafka: %s", error)
                self._stop.wait(next(pauses))
        if self._consumer is not None:
            self._consumer.close(timeout_ms=1000)

    def _poll_once(self) -> None:
        if self._consumer is None:
            create_missing_topics(self._settings)
            self._consumer = new_consumer(self._settings, fetch_min_bytes=self._least_bytes)
        consumer = self._consumer
        if time.monotonic() >= self._next_look:
            self._take_new_partitions(consumer)
        if not self.caught_up.is_set() and self._has_read_to_the_ends(consumer):
            self.caught_up.set()
        for records in consumer.poll(timeout_ms=200).values():
            for record in records:
                self._pulse.beat()
                try:
                    self._on_record(record)
                except Exception:
                    log.exception("skipped offset %d of %s", record.offset, record.topic)

    def _take_new_partitions(self, consumer: KafkaConsumer) -> None:
        known = consumer.assignment()
        if known:
            self._next_look = time.monotonic() + _NEW_PARTITIONS_EVERY_S
            partitions = {
                TopicPartition(topic, number)
                for topic in self._topics
                for number in consumer.partitions_for_topic(topic)
            }
            if partitions - known:
                consumer.assign(list(partitions | known))
            return
        partitions = partitions_of(self._settings, self._topics)
        self._ends = consumer.end_offsets(list(partitions))
        consumer.assign(list(partitions))
        self._next_look = time.monotonic() + _NEW_PARTITIONS_EVERY_S
        if not self._from_start:
            for partition, end in self._ends.items():
                consumer.seek(partition, end)

    def _has_read_to_the_ends(self, consumer: KafkaConsumer) -> bool:
        return all(
            (consumer.position(partition, timeout_ms=1000) or 0) >= end
            for partition, end in self._ends.items()
        )
