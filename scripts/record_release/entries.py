"""One form for all that a program can rely on: a name, a command, a route, a setting, a topic."""

import json
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Parameter:
    # Blank where it is given only by position.
    name: str = ""
    position: int | None = None
    required: bool = False
    default: str | None = None
    # Empty where any value will do.
    choices: tuple[str, ...] = ()
    # Ways to give it, such as "repeatable", which a later release must keep.
    traits: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return self.name or f"at position {self.position}"


@dataclass(frozen=True, kw_only=True)
class Entry:
    parameters: tuple[Parameter, ...] = ()
    # Facts such as "callable" or "is a ValueError", which a later release must keep.
    traits: tuple[str, ...] = ()


Entries = dict[str, Entry]


def write_entries(entries: Entries, path: Path) -> None:
    """One a line, so that two releases can be compared with diff."""
    lines = (
        json.dumps({"name": name, **asdict(entry, dict_factory=_stated)}) + "\n"
        for name, entry in sorted(entries.items())
    )
    path.write_text("".join(lines), encoding="utf-8")


def read_entries(path: Path) -> Entries:
    return {
        line["name"]: Entry(
            parameters=tuple(map(_parameter, line.get("parameters", ()))),
            traits=tuple(line.get("traits", ())),
        )
        for line in map(json.loads, path.read_text(encoding="utf-8").splitlines())
    }


def _stated(items: list[tuple[str, Any]]) -> dict[str, Any]:
    blanks = {field.name: field.default for field in (*fields(Parameter), *fields(Entry))}
    return {name: value for name, value in items if value != blanks[name]}


def _parameter(stated: dict[str, Any]) -> Parameter:
    lists: dict[str, Any] = {name: tuple(stated.get(name, ())) for name in ("choices", "traits")}
    return Parameter(**stated | lists)
