"""All that the importable Stowline offers to programs. Run as a module, it fills a folder."""

import sys
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from scripts.record_release.commands import commands
from scripts.record_release.entries import Entries, Entry, write_entries
from scripts.record_release.python_names import python_names
from scripts.record_release.routes import routes
from stowline.gateway.options import read_options
from stowline.runtime.kafka.submissions import Submission
from stowline.runtime.kafka.topics import Topics
from stowline.runtime.settings import Settings


class _WatchedEnvironment(dict[str, str]):
    """An empty environment that notes which variables are read."""

    def __init__(self) -> None:
        self.read: set[str] = set()

    def get(self, name: str, default: Any = None) -> Any:
        self.read.add(name)
        return default


def settings() -> Entries:
    environment = _WatchedEnvironment()
    read_options(Settings.from_environment(environment), environment)
    return dict.fromkeys(environment.read, Entry())


def kafka_names() -> Entries:
    replayed = Submission.new(b"", "", 0)
    replayed.first_submitted_ms = replayed.submitted_ms
    headers = replayed.record("", b"", with_original=True).headers
    names = [f"topic {name}" for name in asdict(Topics.of(Settings())).values()]
    return dict.fromkeys([*names, *(f"header {name}" for name in headers)], Entry())


PARTS: dict[str, Callable[[], Entries]] = {
    "python": python_names,
    "commands": commands,
    "routes": routes,
    "settings": settings,
    "kafka": kafka_names,
}

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir()
    for part, describe in PARTS.items():
        write_entries(describe(), folder / f"{part}.jsonl")
