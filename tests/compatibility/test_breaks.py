"""The comparison tells a break from an addition, in real code, commands and routes."""

import dataclasses
import enum
from typing import Literal

import pytest
import typer
from fastapi import FastAPI

from scripts.record_release.commands import commands_in
from scripts.record_release.entries import read_entries, write_entries
from scripts.record_release.python_names import entries_of
from scripts.record_release.routes import routes_in
from tests.compatibility.breaks import breaks

FUNCTION = "def it(a, b=1, *, c=2): ..."
RECORD = "@dataclass\nclass it:\n a: int\n b: int = 0"
ERROR = "class it(ValueError):\n def __init__(self): self.faults = ()"
AIM = "class it(IntEnum): A = 1; B = 2"
CLIENT = "class Base:\n def close(self): ...\nclass it(Base): ..."
COMMAND = "def it(file: str, seed: int = 0, out: list[str] = [], json: bool = False): ..."
ROUTE = "def it(wait: int = 0, format: Literal['json', 'pdf'] = 'json'): ..."


def defined(source):
    names = {"__name__": __name__, "dataclass": dataclasses.dataclass, "IntEnum": enum.IntEnum}
    names |= {"Literal": Literal}
    exec(source, names)
    return names["it"]


def python(source):
    return dict(entries_of("it", defined(source)))


def command(source):
    app = typer.Typer(add_completion=False)
    app.command()(defined(source))
    return commands_in(app)


def route(source):
    app = FastAPI()
    app.get("/it")(defined(source))
    return routes_in(app.openapi())


@pytest.fixture
def found(tmp_path):
    def after_edit(describe, source, old, new):
        assert old in source
        write_entries(describe(source), tmp_path / "released.jsonl")
        released = read_entries(tmp_path / "released.jsonl")
        return "\n".join(breaks(released, describe(source.replace(old, new))))

    return after_edit


@pytest.mark.parametrize(
    ("describe", "source", "old", "new", "said"),
    [
        (python, FUNCTION, "b=1", "bee=1", "b is gone"),
        (python, FUNCTION, "b=1", "x=0, b=1", "b has left position 1"),
        (python, FUNCTION, "b=1, *", "*, b=1", "b has left position 1"),
        (python, FUNCTION, "a, ", "a, /, ", "a is gone"),
        (python, FUNCTION, "b=1", "b", "b is now required"),
        (python, FUNCTION, "c=2", "c=3", "c no longer defaults to 2"),
        (python, FUNCTION, "c=2", "c=2, d", "d is new and required"),
        (python, RECORD, "\n b: int = 0", "", "it.b: is gone"),
        (python, ERROR, "faults", "errors", "it.faults: is gone"),
        (python, ERROR, "ValueError", "Exception", "lost 'is a ValueError'"),
        (python, AIM, "; B = 2", "", "it.B: is gone"),
        (python, AIM, "B = 2", "B = 3", "lost 'equals 2'"),
        (python, CLIENT, "close", "shut", "it.close: is gone"),
        (python, CLIENT, " def", " @property\n def", "lost 'callable'"),
        (python, "it = ('cm', 'mm')", "'mm'", "'m'", "has 'mm'"),
        (command, COMMAND, "seed", "salt", "--seed is gone"),
        (command, COMMAND, "file: str", "file: str, more: str", "position 1 is new and required"),
        (command, COMMAND, "list[str] = []", "str = ''", "--out lost 'repeatable'"),
        (command, COMMAND, "bool = False", "str = ''", "--json lost 'takes no value'"),
        (command, COMMAND, "seed: int", "seed: Literal[0, 1]", "--seed takes only 0, 1"),
        (route, ROUTE, "wait", "hold", "wait is gone"),
        (route, ROUTE, "int = 0", "int", "wait is now required"),
        (route, ROUTE, "'pdf'", "'csv'", "format takes only json, csv"),
    ],
)
def test_a_break_is_named(found, describe, source, old, new, said):
    assert said in found(describe, source, old, new)


@pytest.mark.parametrize(
    ("describe", "source", "old", "new"),
    [
        (python, FUNCTION, "b=1", "b=1, x=0"),
        (python, FUNCTION, "*, c=2", "c=2"),
        (python, FUNCTION, "c=2", "d=0, c=2"),
        (python, FUNCTION, "a, ", "a=0, "),
        (python, RECORD, "b: int = 0", "b: int = 0\n c: int = 0"),
        (python, AIM, "B = 2", "B = 2; C = 3"),
        (python, "it = ('cm', 'mm')", "'mm'", "'m', 'mm'"),
        (command, COMMAND, "file: str", "files: list[str]"),
        (command, COMMAND, "seed", "effort: int = 1, seed"),
        (route, ROUTE, "wait", "revision: int = 0, wait"),
        (route, ROUTE, "'pdf'", "'pdf', 'csv'"),
    ],
)
def test_an_addition_is_no_break(found, describe, source, old, new):
    assert found(describe, source, old, new) == ""
