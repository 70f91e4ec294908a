"""Gateways on a real broker. The test itself plays the planning services."""

from dataclasses import replace

from stowline.gateway.outcomes import Outcomes
from stowline.model import Booking
from stowline.model.files import parse_plan, to_json
from stowline.model.wire import from_proto, to_proto
from stowline.runtime.errors import UnavailableError
from stowline.runtime.kafka.follower import Follower
from stowline.runtime.kafka.publisher import Outgoing, Publisher
from stowline.runtime.kafka.submissions import Submission
from stowline.sheets import read_rate_sheet
from stowline.v1 import booking_pb2
from stowline.v1.pipeline_pb2 import Rejection, RejectionCause
from tests.broker.waiting import wait_until
from tests.builders import booking
from tests.gateway.running import RATES, answer_at, running_gateway
from tests.reports.plans import sample_plan


def test_a_booking_is_published_and_any_replica_serves_its_outcome(kafka_settings):
    records = []
    sent, plan = booking(id="B-1"), sample_plan()
    with Publisher(kafka_settings) as publisher, running_gateway(kafka_settings) as other:
        topics = publisher.topics
        with running_gateway(kafka_settings) as taker:
            url = taker.post("/v1/bookings", content=to_json(sent)).headers["location"]
            assert taker.post("/v1/bookings", content=to_json(sent)).status_code == 409
        with Follower(kafka_settings, [topics.submitted], records.append):
            (record,) = wait_until(lambda: records, "the published booking")
        published = from_proto(booking_pb2.Booking.FromString(record.value), Booking)
        assert (record.key, published.cargo) == (b"B-1", sent.cargo)
        assert other.get(url).status_code == 202
        assert other.get("/v1/plans/B-1").status_code == 404

        submission = Submission.of_record(record)
        publisher.publish(submission.record(topics.plans, to_proto(plan).SerializeToString()))
        assert parse_plan(answer_at(other, url).content) == plan
        assert other.post("/v1/bookings", content=to_json(sent)).status_code == 409

        reason = "origin: no rate for this lane. Publish a rate sheet."
        rejection = Rejection(cause=RejectionCause.REJECTION_CAUSE_BAD_INPUT, reason=reason)
        unrated = Submission.new(b"", "B-2", 0)
        publisher.publish(unrated.record(topics.rejected, rejection.SerializeToString()))
    with running_gateway(kafka_settings) as newcomer:
        assert "SOFA" in newcomer.get("/v1/plans/B-1?format=csv").text
        refused = newcomer.get("/v1/plans/B-2")
    assert refused.status_code == 422
    assert refused.json()["faults"][0]["remedy"] == "Publish a rate sheet"


def test_lanes_come_from_the_rates_topic_and_an_outage_is_told(kafka_settings, monkeypatch):
    def unreachable(*_):
        raise UnavailableError("no broker")

    sheet = to_proto(read_rate_sheet(RATES.encode(), name="north.csv")).SerializeToString()
    with Publisher(kafka_settings) as publisher, running_gateway(kafka_settings) as client:
        assert client.post("/v1/rate-sheets?name=north.csv", content=RATES).status_code == 403
        publisher.publish(Outgoing(topic=publisher.topics.rates, key="north", value=sheet))
        (lane,) = wait_until(lambda: client.get("/v1/choices").json()["lanes"], "a lane")
        assert (lane["origin"], lane["destination"]) == ("Ningbo", "Hamburg")

        monkeypatch.setattr(Publisher, "publish", unreachable)
        refused = client.post("/v1/bookings", content=to_json(booking()))
        assert (refused.status_code, refused.headers["retry-after"]) == (503, "1")
        monkeypatch.undo()
        assert client.post("/v1/bookings", content=to_json(booking())).status_code == 202


def test_the_highest_revision_is_served_until_it_is_dropped_for_room(kafka_settings, monkeypatch):
    with Publisher(kafka_settings) as publisher:

        def publish(name, revision):
            value = to_proto(replace(sample_plan(), revision=revision)).SerializeToString()
            publisher.publish(
                Submission.new(b"", name, revision).record(publisher.topics.plans, value)
            )

        publish("B-1", 2)
        publish("B-1", 1)
        monkeypatch.setattr(
            "stowline.gateway.kafka_backend.Outcomes", lambda: Outcomes(most_bytes=1)
        )
        with running_gateway(kafka_settings) as client:
            assert client.get("/v1/plans/B-1").json()["revision"] == 2
            publish("B-2", 0)
            wait_until(
                lambda: client.get("/v1/plans/B-1?revision=2").status_code == 410, "the drop"
            )
