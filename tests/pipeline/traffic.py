"""Bookings sent through the real pipeline, and the count of what came back."""

import itertools
import random
import threading
import time
import uuid
from collections import defaultdict
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace

from stowline.model import Search
from stowline.runtime.errors import UnavailableError
from stowline.runtime.kafka.outcomes import follow_outcomes
from stowline.runtime.kafka.publisher import Publisher
from stowline.runtime.kafka.submissions import Submission
from tests.broker.waiting import wait_until
from tests.builders import booking, line, offer

DRY = (
    offer("20GP", (590, 235.2, 239.5), 1100, max_payload_kg=28130),
    offer("40HC", (1203.2, 235, 270), 1800, max_payload_kg=28600),
)


def invented_booking(seed, effort=20):
    rng = random.Random(seed)
    cargo = [
        line(
            f"L{number}",
            [rng.randrange(60, 240) / 2 for _ in range(3)],
            rng.randrange(5, 60),
            weight_kg=rng.randrange(5, 90),
        )
        for number in range(rng.randrange(2, 6))
    ]
    return booking(cargo, DRY, id=f"invented-{seed}", search=Search(effort=effort, seed=seed))


def huge_order():
    """Invented, with as many cartons as the largest real order in the benchmarks' data."""
    rng = random.Random(0)
    quantities = [2119] * 53 + [114_444 - 2119 * 53]
    sizes = [(35.6, 26.7, 11.6), (40.0, 30.0, 22.5), (33.2, 25.0, 13.0)]
    cargo = [
        line(f"L{number}", rng.choice(sizes), quantity, weight_kg=rng.randrange(60, 120) / 10)
        for number, quantity in enumerate(quantities)
    ]
    return booking(cargo, DRY, id="huge", search=Search(time_limit_s=2))


class Traffic(ExitStack):
    """Sends numbered copies of `bookings`, and keeps every outcome of what it sent."""

    def __init__(self, services, bookings):
        super().__init__()
        self.services = services
        self._bookings, self._name = itertools.cycle(bookings), uuid.uuid4().hex[:6]
        self._numbers = itertools.count()
        self.sent = {}
        self.outcomes = defaultdict(list)
        self.arrived_at = {}

    def __enter__(self):
        super().__enter__()
        self.publisher = self.enter_context(Publisher(self.services.settings))
        follower = follow_outcomes(self.services.settings, self._note, from_start=False)
        assert self.enter_context(follower).caught_up.wait(120)
        return self

    def next_booking(self):
        return replace(next(self._bookings), id=f"{self._name}-{next(self._numbers)}")

    def send(self, booking=None):
        return self.publish(Submission.of_booking(booking or self.next_booking()))

    def send_bytes(self, key, value):
        return self.publish(Submission.new(value, key, 0))

    @contextmanager
    def flowing(self, in_flight=24):
        """Keep this many bookings in the pipeline, so that any fault strikes mid-stream."""
        stop = threading.Event()

        def feed():
            while not stop.wait(0.02):
                while self.missing() < in_flight and not stop.is_set():
                    self.send()

        feeder = threading.Thread(target=feed, daemon=True)
        feeder.start()
        try:
            yield
        finally:
            stop.set()
            feeder.join(120)

    def await_more(self, count):
        goal = len(self.outcomes) + count
        self._wait(lambda: len(self.outcomes) >= goal, f"{count} more outcomes")

    def outcome_of(self, submission):
        self._wait(
            lambda: submission.id in self.outcomes, f"the outcome of {submission.booking_id}"
        )
        return self.outcomes[submission.id][0]

    def missing(self):
        return len(self.sent) - len(self.outcomes)

    def settle(self, rejected=()):
        """Assert that every id ended as a plan of its own booking, but those named. Count them."""
        self._wait(lambda: not self.missing(), "every outcome")
        expected = {submission.id for submission in rejected}
        for name, outcomes in self.outcomes.items():
            for outcome in outcomes:
                assert outcome.rejected == (name in expected), outcome.rejected and outcome.reason()
                if outcome.rejected:
                    assert outcome.rejection().original == self.sent[name].original
                else:
                    assert outcome.plan().booking_id == self.sent[name].booking_id
        return {
            "sent": len(self.sent),
            "planned": len(self.outcomes) - len(expected),
            "rejected": len(expected),
            "repeats": sum(map(len, self.outcomes.values())) - len(self.outcomes),
        }

    def publish(self, submission):
        self.sent[submission.id] = submission
        record = submission.record(self.publisher.topics.submitted, submission.original)

        def acknowledged():
            with suppress(UnavailableError):
                self.publisher.publish(record)
                return True

        wait_until(acknowledged, "Kafka")
        return submission

    def _note(self, outcome):
        if outcome.submission_id in self.sent:
            self.arrived_at.setdefault(outcome.submission_id, time.monotonic())
            self.outcomes[outcome.submission_id].append(outcome)

    def _wait(self, condition, what):
        """For as long as outcomes keep coming."""
        while not condition():
            seen = len(self.outcomes)
            wait_until(
                lambda seen=seen: condition() or len(self.outcomes) > seen + 100,
                lambda: f"{what}\n{self.services.last_words()}",
                seconds=180,
            )
