"""Getting this service's few kernels ready, so that no booking's time limit pays for it."""

import random
from collections.abc import Callable

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.pinwheel import Layers
from stowline.geometry.placements import in_loading_order
from stowline.geometry.slabs import Slabs, Stance
from stowline.geometry.ticks import Z
from stowline.jit.compiled import prepare_kernels
from stowline.model import Booking, CargoLine, Offer
from stowline.parameters import DEFAULTS
from stowline.patterns.finish.judging import judged
from stowline.patterns.finish.reopening import reopened
from stowline.patterns.finish.slicing import wall_by_wall
from stowline.protocols import Deadline, Pattern


def warm_up(on_compile: Callable[[], None] | None = None) -> None:
    """Load the kernels from the cache, or compile them after calling `on_compile`."""
    prepare_kernels(_use_every_kernel, on_compile)


def _use_every_kernel() -> None:
    booking = Booking(
        cargo=(CargoLine(id="box", length_cm=1, width_cm=1, height_cm=1, quantity=1),),
        offers=(Offer(id="crate", length_cm=1, width_cm=1, height_cm=1),),
    )
    pattern = Pattern(table=np.array([0, 0, 0, 0, 1, 1, 1, 1, 1, 1]))
    instance = Instance(booking)
    verdict = judged(instance, pattern, DEFAULTS.demerits)
    reopened(verdict, random.Random(0), DEFAULTS.layout)
    wall_by_wall(instance, pattern)
    in_loading_order(pattern.placements)
    stance = Stance(Z, (1, 1, 1), Layers((1, 1), (1, 1), 0, Deadline()), 1)
    Slabs((1, 1, 1), [stance.size], [stance], None).placements(0, Deadline())
