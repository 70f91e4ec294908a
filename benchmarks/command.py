"""Measures Stowline through its installed command, on one core, and verifies every plan.

Exit status: 1 where Stowline gives no valid plan for a booking, 2 for bad input.
"""

import os
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks import (
    checking,
    paper_loaders,
    paper_selectors,
    practice,
    scaling,
    set_study,
    starting,
    threads,
    tuning,
)
from benchmarks.peer_runs import PEERS
from benchmarks.runs import FailedRunError
from benchmarks.sets import SETS
from stowline.model import Fault, InputError
from stowline.model.booking import DEFAULT_TIME_LIMIT_S


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        if "core" in options:
            _keep_to(options.core)
        options.measure(options)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except FailedRunError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def problem_numbers(text: str) -> list[int]:
    numbers: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"([1-9]\d*)(?:-(\d+))?", part)
        if not match or not (span := range(int(match[1]), int(match[2] or match[1]) + 1)):
            raise ArgumentTypeError(f"{part!r} names no problem. Write as in 21-30 or 2,6")
        numbers += span
    return list(dict.fromkeys(numbers))


def _parser() -> ArgumentParser:
    parser = ArgumentParser(prog="python -m benchmarks", description=__doc__)
    studies = parser.add_subparsers(dest="name", metavar="SET", required=True)

    def add(
        name: str, about: str, measure: Callable[[Namespace], None], one_core: bool = True
    ) -> ArgumentParser:
        study = studies.add_parser(name, help=about, description=about)
        study.set_defaults(measure=measure)
        if one_core:
            study.add_argument("--core", type=int, metavar="N", help="default: the last one")
        return study

    for name, chosen in SETS.items():
        study = add(name, chosen.about, set_study.measure)
        if chosen.files:
            study.epilog = f"Reads from the data folder: {', '.join(chosen.files)}"
        _add_data_flags(study, chosen.practice)
        _add_set_flags(study)
        _add_peer_flags(study)

    study = add("practice", "good practice on against off: misses, cost and time", practice.measure)
    flag = study.add_argument
    flag("file", nargs="?", type=Path, metavar="FILE", help="a .jsonl; default: generated bookings")
    flag("--problems", type=problem_numbers, metavar="21-30", help="of the bookings, from 1")
    flag("--save", type=Path, metavar="DIR", help="keep bookings and plans here")
    _add_search_flags(study)

    add("start-up", "the time to plan one box", starting.measure_start_up)
    add("compile", "the same with an empty cache", starting.measure_compile)
    add("checking", "the verifier's and the survey's time and memory", checking.measure)

    about = "the papers' selectors beside their figures"
    study, parts = add("selectors", about, paper_selectors.measure), list(paper_selectors.STUDIES)
    study.add_argument("--studies", nargs="+", choices=parts, default=parts, help="default: all")
    study.add_argument("--data", type=Path, metavar="DIR", help="set-cover and wong need it")

    study = add("loaders", "the papers' loaders beside their figures", paper_loaders.measure)
    names = paper_loaders.LOADERS
    study.add_argument("--loaders", nargs="+", choices=names, default=names, help="default: all")
    study.add_argument("--data", type=Path, metavar="DIR", help="tree and genetic need it for LN")
    study.add_argument("--save", type=Path, metavar="DIR", help="keep bookings and plans here")

    study = add("threads", "two threads against one", threads.measure, one_core=False)
    _add_data_flags(study, "off")
    study.add_argument("--set", choices=SETS, default="br", metavar="SET", help="default: br")
    study.add_argument("--effort", type=int, default=1000, metavar="N", help="default: 1000")
    study.set_defaults(problems=[21])

    add("parameters", "the search's parameters, and what each was tuned on", tuning.list_parameters)
    study = add("tune", "a set under other parameters", tuning.measure)
    study.add_argument("set", choices=SETS, metavar="SET")
    _add_data_flags(study, "off")
    about = "such as scoring.near=0.02,0.04; if repeated, every combination is run"
    study.add_argument("--vary", action="append", required=True, metavar="NAME=A,B", help=about)
    study.add_argument("--effort", type=int, default=300, metavar="N", help="default: 300")
    study.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")

    study = add("scaling", "ten times the boxes, and the lines", scaling.measure_growth)
    study.add_argument("--steps", type=int, choices=(1, 2, 3), default=3, help="default: 3")

    study = add("limits", "the largest bookings allowed", scaling.measure_limits)
    study.add_argument("--cases", nargs="+", choices=scaling.AT_THE_LIMITS, help="default: all")
    study.add_argument("--time-limit", type=float, default=DEFAULT_TIME_LIMIT_S, metavar="S")
    study.add_argument("--save", type=Path, metavar="DIR", help="keep bookings and plans here")
    return parser


def _add_data_flags(study: ArgumentParser, own_practice: str | None) -> None:
    flag = study.add_argument
    flag("--data", type=Path, metavar="DIR", help="the data folder; generated sets need none")
    flag("--problems", type=problem_numbers, metavar="21-30", help="of each class, from 1")
    flag("--support", type=float, metavar="SHARE", help="in place of the set's min_support")
    about = f"default: {own_practice or 'on'}"
    flag("--practice", choices=("on", "off"), default=own_practice, help=about)


def _add_search_flags(study: ArgumentParser) -> None:
    flag, passed_on = study.add_argument, "as for stowline plan"
    flag("--time-limit", type=float, metavar="S", help=passed_on)
    flag("--effort", type=int, metavar="N", help=passed_on)
    flag("--seed", type=int, metavar="N", help=passed_on)
    flag("--loader", metavar="NAME", help=passed_on)
    flag("--selector", metavar="NAME", help=passed_on)


def _add_set_flags(study: ArgumentParser) -> None:
    _add_search_flags(study)
    flag = study.add_argument
    flag("--operators", action="store_true", help="add what each operator spent and gained")
    flag("--each", action="store_true", help="print a row for each booking")
    flag("--save", type=Path, metavar="DIR", help="keep bookings and plans; reuse peers' plans")


def _add_peer_flags(study: ArgumentParser) -> None:
    flag = study.add_argument_group("peers").add_argument
    flag("--peers", nargs="+", choices=PEERS, default=[], help="run these on the same bookings")
    flag("--peer-python", default=sys.executable, metavar="PATH", help="has the peers installed")
    flag("--peer-time-limit", type=float, default=10.0, metavar="S", help="default: 10")
    flag("--peers-only", action="store_true", help="do not run Stowline")


def _keep_to(core: int | None) -> None:
    """Every process started from now on inherits the core."""
    if not hasattr(os, "sched_setaffinity"):
        print("This system cannot pin a process: peers may use every core.", file=sys.stderr)
        return
    usable = sorted(os.sched_getaffinity(0))
    if core is not None and core not in usable:
        raise InputError(Fault("--core", f"{core} is not usable", f"Choose from {usable}"))
    os.sched_setaffinity(0, {usable[-1] if core is None else core})
