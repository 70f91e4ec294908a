"""What became of each submission: its plan, or its rejection."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from stowline.model import Plan
from stowline.model.wire import from_proto
from stowline.runtime.kafka.follower import Follower
from stowline.runtime.kafka.submissions import Submission
from stowline.runtime.kafka.topics import Topics
from stowline.runtime.settings import Settings
from stowline.v1 import pipeline_pb2, plan_pb2


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """A record of the plans topic or of the rejected topic, decoded only when asked."""

    submission_id: str
    booking_id: str
    revision: int
    submitted_ms: int
    rejected: bool
    value: bytes = field(repr=False)

    @classmethod
    def of_record(cls, record: Any, topics: Topics) -> "Outcome":
        submission = Submission.of_record(record)
        return cls(
            submission_id=submission.id,
            booking_id=submission.booking_id,
            revision=submission.revision,
            submitted_ms=submission.first_submitted_ms or submission.submitted_ms,
            rejected=record.topic == topics.rejected,
            value=record.value or b"",
        )

    def plan(self) -> Plan:
        return from_proto(plan_pb2.Plan.FromString(self.value), Plan)

    def rejection(self) -> pipeline_pb2.Rejection:
        return pipeline_pb2.Rejection.FromString(self.value)

    def reason(self) -> str:
        return self.rejection().reason

    def replaces(self, earlier: "Outcome") -> bool:
        """The highest revision wins, then a plan over a rejection, then the later submission.

        A replay counts from when its bytes were first submitted.
        The order of reading plays no part, so all readers agree, and a repeat changes nothing.
        """
        return self._rank() > earlier._rank()

    def _rank(self) -> tuple[int, bool, int, str]:
        return self.revision, not self.rejected, self.submitted_ms, self.submission_id


def follow_outcomes(
    settings: Settings,
    on_outcome: Callable[[Outcome], None],
    *,
    from_start: bool = True,
    in_bulk: bool = False,
) -> Follower:
    topics = Topics.of(settings)

    def on_record(record: Any) -> None:
        on_outcome(Outcome.of_record(record, topics))

    return Follower(
        settings, [topics.plans, topics.rejected], on_record, from_start=from_start, in_bulk=in_bulk
    )
