"""Once a planner is ready, no booking with the default methods waits for a kernel."""

import gc
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from numba.core.dispatcher import Dispatcher

from benchmarks.few_boxes import few_boxes
from benchmarks.layouts.floors import floor_puzzle
from benchmarks.layouts.one_type import slabs
from stowline.model import Search
from stowline.planner import Planner
from tests.random_bookings import random_booking


def loaded_kernels():
    kernels = (each for each in gc.get_objects() if issubclass(type(each), Dispatcher))
    return {(kernel.py_func, signature) for kernel in kernels for signature in kernel.signatures}


def plan_after_warming_up():
    planner = Planner(threads=2)
    planner.warm_up()
    ready = loaded_kernels()
    hard = (*map(few_boxes, range(100, 110)), floor_puzzle(0).booking, slabs(0).booking)
    crates = (replace(booked, search=Search(effort=300)) for booked in hard)
    plans = [planner.plan(booked) for booked in (*crates, *map(random_booking, range(40)))]
    used = {each.name for plan in plans for each in plan.stats.operators}
    assert used >= {"tree_search", "floor_puzzle", "one_type", "ejection"}
    assert ready
    assert not (late := loaded_kernels() - ready), late


def test_warming_up_loads_every_kernel_that_the_default_search_uses():
    # In a new process, since other tests have loaded kernels in this one.
    program = "from tests.planner.test_warm_up import plan_after_warming_up as run; run()"
    root = Path(__file__).parents[2]
    done = subprocess.run([sys.executable, "-c", program], cwd=root, text=True, capture_output=True)
    assert done.returncode == 0, done.stderr
