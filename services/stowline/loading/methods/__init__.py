"""The papers' own loaders. Each is one module, imported and compiled only once it is asked for."""

from collections.abc import Callable
from functools import cache, partial
from importlib import import_module

import numpy as np

from stowline.geometry.instance import Instance
from stowline.jit.compiled import prepare_kernels
from stowline.loading.effort import WORK_PER_EFFORT
from stowline.loading.methods.state import empty_state
from stowline.model import Booking, CargoLine, Offer, Rules
from stowline.protocols import Deadline, LoadJob, LoadResult, Pattern

# What Python spends on a job.
_JOB_WORK = 200_000


def fill_by(loader: str, instance: Instance, job: LoadJob, deadline: Deadline) -> LoadResult:
    """Fill one container by the module that bears the loader's name."""
    state, pattern = empty_state(instance, job), Pattern(offer=job.offer)
    if len(state.orientations):
        pattern = import_module(f"{__name__}.{loader}").fill(state, job, deadline)
    return LoadResult(pattern=pattern, effort=(_JOB_WORK + state.totals["work"]) / WORK_PER_EFFORT)


def warm_up_method(loader: str, on_compile: Callable[[], None] | None = None) -> None:
    """Load a method's kernels from the cache, or compile them after calling `on_compile`."""
    prepare_kernels(_trial_of(loader), on_compile)


@cache
def _trial_of(loader: str) -> Callable[[], None]:
    """One object for each loader, by which `prepare_kernels` knows that it has been run."""
    return partial(_use_every_kernel, loader)


def _use_every_kernel(loader: str) -> None:
    booking = Booking(
        cargo=(CargoLine(id="box", length_cm=1, width_cm=1, height_cm=1, quantity=1),),
        offers=(Offer(id="crate", length_cm=1, width_cm=1, height_cm=1),),
        rules=Rules(max_cog_height=1),
    )
    job = LoadJob(quantities=np.ones(1, np.int64), values=np.ones(1))
    fill_by(loader, Instance(booking), job, Deadline())
