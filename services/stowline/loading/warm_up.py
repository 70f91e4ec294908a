"""Getting the kernels ready, so that no booking's time limit pays for it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from stowline.jit.compiled import prepare_kernels
from stowline.loading.service import BeamLoading
from stowline.model import Booking, CargoLine, Offer
from stowline.protocols import Aim, Deadline, LoadJob, LoadRequest


def warm_up(on_compile: Callable[[], None] | None = None) -> None:
    """Load the beam's kernels from the cache, or compile them after calling `on_compile`."""
    prepare_kernels(_use_every_kernel, on_compile)


def _use_every_kernel() -> None:
    # Both boxes fit by volume but not by shape, so the search goes through all its stages.
    booking = Booking(
        cargo=(CargoLine(id="box", length_cm=2, width_cm=2, height_cm=2, quantity=2),),
        offers=(Offer(id="crate", length_cm=3, width_cm=3, height_cm=3),),
    )
    fill = LoadJob(quantities=np.array([2]), values=np.ones(1), effort=1000)
    loading = BeamLoading()
    (filled,) = loading.load(LoadRequest(booking=booking, jobs=(fill,)), Deadline()).results
    measure = replace(fill, aim=Aim.MEASURE_ROOM, start=filled.pattern)
    loading.load(LoadRequest(booking=booking, jobs=(measure,)), Deadline())
