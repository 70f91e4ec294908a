"""A recording proves only as much as it holds. Where one of these fails, add to `inputs`."""

import pytest

from scripts.record_release.entries import read_entries
from tests.compatibility.released import MESSAGE_OF_TOPIC


def fields_under(descriptor):
    for field in descriptor.fields:
        yield field.full_name
        if field.message_type:
            yield from fields_under(field.message_type)


def fields_set_in(message):
    for field, value in message.ListFields():
        yield field.full_name
        if field.message_type:
            for inner in value if field.is_repeated else [value]:
                yield from fields_set_in(inner)


def never_set(release, name, messages):
    found = {field for message in messages for field in fields_set_in(message)}
    return set(fields_under(release.message_class(name).DESCRIPTOR)) - found


@pytest.mark.parametrize(("file", "name"), [("bookings.jsonl", "Booking"), ("plans.jsonl", "Plan")])
def test_the_files_set_every_field(release, file, name):
    messages = [release.parse(name, line) for line in release.lines(file)]
    assert never_set(release, name, messages) == set()


@pytest.mark.parametrize(("topic", "name"), MESSAGE_OF_TOPIC.items())
def test_the_records_set_every_field(release, topic, name):
    messages = [record.message for record in release.records(topic) if record.value]
    assert never_set(release, name, messages) == set()


def test_the_records_have_every_topic_and_header(release):
    records = [record for topic in MESSAGE_OF_TOPIC for record in release.records(topic)]
    names = {f"topic {record.topic}" for record in records}
    names |= {f"header {name}" for record in records for name, _ in record.headers}
    assert names == read_entries(release.folder / "interface" / "kafka.jsonl").keys()
