"""What each release left in `releases`, read with nothing of today's Stowline."""

import json
from base64 import b64decode
from pathlib import Path
from types import SimpleNamespace

from google.protobuf import descriptor_pb2, json_format, message_factory

MESSAGE_OF_TOPIC = {
    "submitted": "Booking",
    "rated": "RatedBooking",
    "plans": "Plan",
    "rejected": "Rejection",
    "rates": "RateSheet",
}


def is_json(content):
    return content.startswith(b"{")


class Release:
    def __init__(self, folder):
        self.folder = folder
        self.image = folder / "protos.binpb"
        files = descriptor_pb2.FileDescriptorSet.FromString(self.image.read_bytes()).file
        self._classes = message_factory.GetMessages(files)

    def lines(self, name):
        return (self.folder / name).read_bytes().splitlines()

    def message_class(self, name):
        return self._classes[f"stowline.v1.{name}"]

    def parse(self, name, content):
        """JSON or protobuf as a message of the release's own protos, without later fields."""
        message = self.message_class(name)()
        if is_json(content):
            return json_format.Parse(content, message, ignore_unknown_fields=True)
        message.ParseFromString(content)
        message.DiscardUnknownFields()
        return message

    def records(self, topic):
        """As kafka-python gives them, each with its `message` unless it withdraws a sheet."""
        records = [
            SimpleNamespace(**json.loads(line)) for line in self.lines(f"topics/{topic}.jsonl")
        ]
        for record in records:
            record.key = record.key.encode()
            record.headers = [(name, b64decode(value)) for name, value in record.headers.items()]
            record.value = record.value and b64decode(record.value)
            record.message = record.value and self.parse(MESSAGE_OF_TOPIC[topic], record.value)
        return records


RELEASES = [Release(folder) for folder in sorted(Path(__file__).with_name("releases").glob("*/"))]
