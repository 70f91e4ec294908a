import os
import subprocess
import sys

import numpy as np
import pytest

from benchmarks.br_generator import br_problem
from stowline.geometry.instance import Instance
from stowline.loading import BeamLoading
from stowline.loading.methods.running import loadable_rows
from stowline.loading.methods.state import empty_state
from stowline.model import InputError, Search
from stowline.planner import Planner
from stowline.protocols import Deadline, LoadRequest
from tests.builders import booking, line, offer
from tests.loadable import assert_not_empty
from tests.loading.methods.by_loader import METHODS, filled, for_loader, job_for
from tests.random_bookings import random_booking

PLANNER = Planner(threads=1)
SEEDS = int(os.environ.get("STOWLINE_TEST_SEEDS", "30"))

each_loader = pytest.mark.parametrize("loader", METHODS)


@each_loader
def test_random_bookings_get_valid_plans(loader):
    for seed in range(SEEDS):
        booked = for_loader(loader, random_booking(seed, rule_share=0.4, effort=5))
        plan = PLANNER.plan(booked)
        assert PLANNER.verify(booked, plan) == [], seed
        assert_not_empty(plan.containers, booked)


@each_loader
def test_a_great_many_small_boxes_share_one_container(loader):
    cargo = [line("BEAD", (3, 4, 5), 90_000), line("CRATE", (80, 60, 50), 6)]
    booked = booking(cargo, search=Search(loader=loader, effort=1))
    plan = PLANNER.plan(booked)
    assert (plan.total_cost, plan.unloaded) == (100, ())


@each_loader
def test_the_service_fills_by_the_loader_that_the_booking_names(loader):
    booked = for_loader(loader, br_problem(3, 1))
    jobs = (job_for(Instance(booked), effort=4, seed=7),) * 2
    alone = filled(loader, booked, effort=4, seed=7)
    for result in BeamLoading(2).load(LoadRequest(booking=booked, jobs=jobs), Deadline()).results:
        assert result.pattern.table.tolist() == alone.pattern.table.tolist()
        assert result.effort == alone.effort > 0


@each_loader
def test_a_cancelled_fill_stops_long_before_its_work_is_done(loader):
    sides = np.random.default_rng(0).integers(10, 40, (900, 3)).tolist()
    cargo = [line(f"L{n}", box, vertical_sides="lwh") for n, box in enumerate(sides)]
    stopped = filled(loader, booking(cargo), Deadline(cancelled=lambda: True), effort=1e9)
    assert 0 < len(stopped.pattern.placements) < 450


_ASK_WITH_NO_JOBS = """
import sys
from stowline.loading import BeamLoading
from stowline.model import Booking, CargoLine, Search
from stowline.protocols import Deadline, LoadRequest

box = CargoLine(id="A", length_cm=1, width_cm=1, height_cm=1, quantity=1)
loading = BeamLoading(on_compile=lambda: print("compiling"))
for loader in ("beam", "tree", "tree"):
    booking = Booking(cargo=(box,), search=Search(loader=loader))
    loading.load(LoadRequest(booking=booking), Deadline())
    print(loader, *(n for n in sys.argv[1:] if f"stowline.loading.methods.{n}" in sys.modules))
"""


def test_only_the_loader_named_is_compiled_and_that_is_announced_once(tmp_path):
    command = [sys.executable, "-c", _ASK_WITH_NO_JOBS, *METHODS]
    printed = subprocess.check_output(command, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)})
    assert printed.decode().splitlines() == ["beam", "compiling", "tree tree", "tree tree"]


def test_a_loader_that_cannot_keep_a_rule_names_those_that_can():
    cargo = [line("A", stop=1), line("B", stop=2)]
    with pytest.raises(InputError, match=r"'tree' cannot keep cargo\[0\]\.stop.*beam or columns"):
        PLANNER.plan(booking(cargo, search=Search(loader="tree")))


def test_a_rule_that_cannot_bind_refuses_no_loader():
    booked = booking([line("A", stop=1), line("B", stop=1)], search=Search(loader="tree"))
    assert not PLANNER.plan(booked).unloaded


def test_placements_in_each_others_way_in_a_ring_are_cut_back():
    # A is over B, which is over C. C is nearer the door than D, and D nearer than A.
    corners = {"C": (2, 0, 0), "D": (1, 1, 0), "B": (0, 0, 1), "A": (0, 0, 2)}
    sides = {"C": (1, 2, 1), "D": (1, 1, 3), "B": (3, 1, 1), "A": (1, 2, 1)}
    cargo = [line(name, box, fixed_heading=True) for name, box in sides.items()]
    instance = Instance(booking(cargo, [offer(sides=(3, 2, 3))]))
    state = empty_state(instance, job_for(instance))
    state.placed["line"], state.placed["orientation"] = (
        range(4),
        np.argsort(state.orientations["line"]),
    )
    state.placed["low"] = np.array(list(corners.values())) * state.orientations["sides"].min()
    state.placed["counts"] = state.placed["objective"] = 1
    assert sorted(loadable_rows(state, state.placed)[:, 0]) == [0, 1, 2]
