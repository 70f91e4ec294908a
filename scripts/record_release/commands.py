"""The commands, with their arguments and flags."""

from collections.abc import Iterator
from typing import Any

import typer

from scripts.record_release.entries import Entries, Entry, Parameter
from stowline.cli.app import build_app


def commands() -> Entries:
    return commands_in(build_app())


def commands_in(app: typer.Typer) -> Entries:
    return dict(_entries("stowline", typer.main.get_command(app)))


def _entries(path: str, command: Any) -> Iterator[tuple[str, Entry]]:
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    parameters = [_parameter(each, position=at) for at, each in enumerate(arguments)]
    parameters += [
        _parameter(flag, name=spelling)
        for flag in command.params
        if flag not in arguments
        for spelling in (*flag.opts, *flag.secondary_opts)
    ]
    yield path, Entry(parameters=tuple(parameters))
    for name, inner in getattr(command, "commands", {}).items():
        yield from _entries(f"{path} {name}", inner)


def _parameter(given: Any, name: str = "", position: int | None = None) -> Parameter:
    form = "takes no value" if getattr(given, "is_flag", False) else "takes a value"
    is_repeatable = given.multiple or given.nargs == -1
    return Parameter(
        name=name,
        position=position,
        required=given.required,
        # Blank, zero and None all stand for a flag that is not given.
        default=str(given.default) if given.default else None,
        choices=tuple(map(str, given.type_descriptor.choices or ())),
        traits=(form, *["repeatable"] * is_repeatable),
    )
