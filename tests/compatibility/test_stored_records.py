"""Today's consumers are handed the records that a release's services wrote to a real broker."""

from stowline.model.files import decode_booking
from stowline.rates.published import PublishedRates
from stowline.runtime.kafka.outcomes import Outcome
from stowline.runtime.kafka.rejections import Reassembly, resubmission
from stowline.runtime.kafka.submissions import Submission
from stowline.runtime.kafka.topics import Topics
from stowline.runtime.rpc.requests import read_rated
from stowline.runtime.settings import Settings
from stowline.v1 import booking_pb2
from stowline.verify import find_violations
from tests.compatibility.released import is_json
from tests.compatibility.whole import assert_whole

TOPICS = Topics.of(Settings())


def by_submission(release, topic):
    return {Submission.of_record(record).id: record for record in release.records(topic)}


def rated_in(record):
    return read_rated(booking_pb2.RatedBooking.FromString(record.value))


def published(release):
    rates = PublishedRates()
    for record in release.records("rates"):
        rates.apply(record)
    return rates


def test_submitted_bookings_open_whole(release):
    submitted = by_submission(release, "submitted")
    accepted = [submitted[name] for name in by_submission(release, "rated")]
    assert {is_json(record.value) for record in accepted} == {True, False}
    for record in accepted:
        assert_whole(release, decode_booking(record.value), record.value)


def test_a_booking_that_does_not_mention_good_practice_has_it_on(release):
    silent = [
        r for r in release.records("rated") if not getattr(r.message.booking.rules, "practice", "")
    ]
    assert {rated_in(record).booking.rules.practice for record in silent} == {"on"}


def test_rated_bookings_open_whole(release):
    for record in release.records("rated"):
        assert_whole(release, rated_in(record), record.value)


def test_plans_open_whole_and_still_verify(release):
    rated = by_submission(release, "rated")
    for record in release.records("plans"):
        outcome = Outcome.of_record(record, TOPICS)
        assert not outcome.rejected
        assert_whole(release, outcome.plan(), record.value)
        assert find_violations(rated_in(rated[outcome.submission_id]).booking, outcome.plan()) == []


def test_rejections_open_whole(release):
    for record in release.records("rejected"):
        outcome = Outcome.of_record(record, TOPICS)
        assert outcome.rejected
        rejection = outcome.rejection()
        assert release.parse("Rejection", rejection.SerializeToString()) == record.message
        for field, value in record.message.ListFields():
            assert getattr(rejection, field.name) == value


def test_rejections_replay_the_bytes_that_were_submitted(release):
    submitted, records = by_submission(release, "submitted"), release.records("rejected")
    parts = (Outcome.of_record(record, TOPICS).rejection() for record in records)
    joined = list(filter(None, map(Reassembly().add, parts)))
    assert [each.submission_id for each in joined] == list(by_submission(release, "rejected"))
    for rejection in joined:
        again, first = resubmission(rejection, TOPICS.submitted), submitted[rejection.submission_id]
        assert (again.topic, again.key.encode(), again.value) == (
            first.topic,
            first.key,
            first.value,
        )


def test_keys_and_headers_are_read_and_passed_on(release):
    for topic in ("submitted", "rated", "plans", "rejected"):
        for record in release.records(topic):
            passed_on = Submission.of_record(record).record("next", b"", with_original=True)
            assert passed_on.key.encode() == record.key
            assert set(record.headers) <= passed_on.headers.items()


def test_rate_sheets_open_whole_and_a_withdrawn_one_stays_away(release):
    latest = {record.key.decode(): record.value for record in release.records("rates")}
    assert None in latest.values()
    sheets = published(release).sheets()
    assert sheets.keys() == {name for name, stored in latest.items() if stored is not None}
    for name, sheet in sheets.items():
        assert_whole(release, sheet, latest[name])


def test_stored_rate_sheets_give_the_released_prices(release):
    rates, submitted = published(release), by_submission(release, "submitted")
    stored = by_submission(release, "rated")
    assert any(record.message.rates_version for record in stored.values())
    for name, record in stored.items():
        rated = rates.rate(decode_booking(submitted[name].value))
        assert_whole(release, rated.booking, record.message.booking.SerializeToString())
        assert rated.rates_version == record.message.rates_version
