"""Has the importable Stowline write files and topic records. Run as a module, it fills a folder."""

import base64
import json
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import Any

from kafka import KafkaAdminClient, KafkaConsumer, KafkaProducer, TopicPartition

from scripts.record_release.routes import plain_environment
from stowline.model import Booking, InputError
from stowline.model.files import read_bookings, to_json, write_json
from stowline.runtime.kafka.topics import Topics, create_missing_topics
from stowline.runtime.settings import Settings
from tests.broker.apache_kafka import ApacheKafka
from tests.broker.waiting import free_port

INPUTS = Path(__file__).resolve().parents[2] / "tests" / "compatibility" / "inputs"
_STOWLINE = [sys.executable, "-P", "-m", "stowline.cli"]
_CARGO_LEFT_OVER = 3
# Long enough for the services to compile the search.
_PATIENCE_MS = 600_000
# So small that the rejection of `_NO_BOOKING` is cut into several records.
_REJECTION_BYTES = 1000
_NO_BOOKING = b'{"id": "cut-short", "revision": 2, "cargo": [' + b" " * _REJECTION_BYTES + b"]}"


def record_files(folder: Path) -> list[Booking]:
    bookings = []
    for booking in read_bookings(INPUTS / "bookings.jsonl"):
        if isinstance(booking, InputError):
            raise booking
        bookings.append(booking)
    write_json(bookings, folder / "bookings.jsonl")
    (folder / "rate-sheets").mkdir()
    for sheet in INPUTS.glob("*.csv"):
        shutil.copy(sheet, folder / "rate-sheets")
    rates = [f"--rates={sheet}" for sheet in _sheets(folder)]
    _stowline(
        "plan", folder / "bookings.jsonl", *rates, "--threads=1", f"--out={folder}/plans.jsonl"
    )
    return bookings


def record_topics(folder: Path, bookings: list[Booking], broker: str) -> None:
    settings = Settings(kafka=broker, partitions=1)
    topics, kafka = Topics.of(settings), f"--kafka={broker}"
    _create_topics(settings)
    for sheet in _sheets(folder):
        _stowline("rates", "publish", sheet, kafka)
    _stowline("rates", "publish", _sheets(folder)[0], "--name=withdrawn", kafka)
    _stowline("rates", "withdraw", "withdrawn", kafka)
    _stowline("submit", folder / "bookings.jsonl", kafka)
    # A producer of one's own may send JSON, and need set no header.
    producer = KafkaProducer(bootstrap_servers=broker)
    producer.send(topics.submitted, to_json(bookings[-1]).encode(), bookings[-1].id.encode())
    producer.send(topics.submitted, _NO_BOOKING, b"cut-short")
    producer.close()
    with _services(broker):
        _await(broker, topics.plans, len(bookings) + 1)
        parts = len(_records(broker, topics.rejected))
        _stowline("replay", kafka)
        _await(broker, topics.rejected, 2 * parts)
    (folder / "topics").mkdir()
    for role, topic in asdict(topics).items():
        lines = (json.dumps(_plain(record)) + "\n" for record in _records(broker, topic))
        (folder / "topics" / f"{role}.jsonl").write_text("".join(lines), encoding="utf-8")


def _sheets(folder: Path) -> list[Path]:
    return sorted((folder / "rate-sheets").iterdir())


def _stowline(*arguments: str | Path) -> None:
    command = [*_STOWLINE, *map(str, arguments)]
    done = subprocess.run(command, env=plain_environment(), stdout=subprocess.DEVNULL)
    if done.returncode != _CARGO_LEFT_OVER:
        done.check_returncode()


def _create_topics(settings: Settings) -> None:
    configs = {"max.message.bytes": str(_REJECTION_BYTES)}
    spec = {"num_partitions": 1, "replication_factor": 1, "configs": configs}
    with KafkaAdminClient(bootstrap_servers=settings.kafka) as admin:
        admin.create_topics({Topics.of(settings).rejected: spec})
        admin.wait_for_topics([Topics.of(settings).rejected])
    create_missing_topics(settings)


@contextmanager
def _services(broker: str) -> Iterator[None]:
    ports = {name: free_port() for name in ("loading", "patterns", "selection", "rates")}
    flags = [f"--{name}=127.0.0.1:{ports[name]}" for name in ("loading", "patterns")]
    flags += [f"--kafka={broker}", "--bookings-at-once=1"]
    environment = plain_environment()
    services = [
        subprocess.Popen([*_STOWLINE, "serve", name, f"--port={port}", *flags], env=environment)
        for name, port in ports.items()
    ]
    try:
        yield
    finally:
        for service in services:
            service.kill()
            service.wait()


@contextmanager
def _consumer(broker: str, topic: str) -> Iterator[KafkaConsumer]:
    consumer = KafkaConsumer(
        topic,
        bootstrap_servers=broker,
        auto_offset_reset="earliest",
        consumer_timeout_ms=_PATIENCE_MS,
    )
    try:
        yield consumer
    finally:
        consumer.close()


def _await(broker: str, topic: str, count: int) -> None:
    with _consumer(broker, topic) as consumer:
        if not any(record.offset + 1 >= count for record in consumer):
            sys.exit(f"{topic} has fewer than {count} records.")


def _records(broker: str, topic: str) -> list[Any]:
    partition = TopicPartition(topic, 0)
    with _consumer(broker, topic) as consumer:
        return list(islice(consumer, consumer.end_offsets([partition])[partition]))


def _plain(record: Any) -> dict[str, Any]:
    return {
        **{name: getattr(record, name) for name in ("topic", "partition", "offset", "timestamp")},
        "key": record.key.decode(),
        "headers": {name: _base64(value) for name, value in record.headers},
        "value": None if record.value is None else _base64(record.value),
    }


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


if __name__ == "__main__":
    target = Path(sys.argv[1])
    written = record_files(target)
    with ApacheKafka() as apache_kafka:
        record_topics(target, written, apache_kafka.address)
