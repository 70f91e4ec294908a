"""Finds the commands, and gives bad input the exit status 2."""

import importlib
import os
import pkgutil
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from stowline.cli import commands
from stowline.cli.status import Status, print_faults
from stowline.cli.streams import keep_every_letter
from stowline.model import InputError


class _Commands(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            print_faults(error)
            raise typer.Exit(Status.BAD_INPUT) from None


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"stowline {version('stowline')}")
        raise typer.Exit


def _stowline(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Choose the cheapest containers for a booking, and say where every box goes."""


def build_app() -> typer.Typer:
    app = typer.Typer(
        name="stowline",
        cls=_Commands,
        callback=_stowline,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(app)
    return app


def main() -> None:
    # Our arrays are too small to gain from numpy's own threads, which --threads would not count.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    keep_every_letter()
    build_app()(prog_name="stowline")
