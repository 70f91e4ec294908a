"""More friction, for a load that would press on an end wall with more than it is rated for."""

from collections.abc import Iterator, Sequence
from math import ceil

from stowline.survey.securing.forces import (
    END_WALL_SHARE,
    FRICTION,
    KN_PER_KG,
    TO_NOSE,
    WOODEN_PALLET_FRICTION,
    accelerations,
)
from stowline.survey.securing.jobs import Job, Kind
from stowline.survey.securing.pallets import is_pallet
from stowline.survey.securing.voids import Void, loaded_bounds
from stowline.survey.securing.wording import Advice, instruction, kilonewtons
from stowline.verify.loaded_container import LoadedContainer

_MAT_CM = 1.0


def mats(
    loaded: LoadedContainer, jobs: Sequence[Job], crushing: Sequence[Void]
) -> Iterator[Advice]:
    """The nose wall takes what no fence or strap does. No leg overloads the doors."""
    if not (loaded.offer.max_payload_kg and loaded.cargo_kg):
        return
    rating = END_WALL_SHARE * loaded.offer.max_payload_kg * KN_PER_KG
    fences = [job for job in jobs if job.kind in (Kind.END_FENCE, Kind.INNER_FENCE)]
    held = dict.fromkeys([*crushing, *(void for job in fences for void in job.voids)])
    fenced = sum(void.kg for void in held if void.direction == TO_NOSE)
    kg, forward = loaded.cargo_kg - fenced, accelerations(loaded.rules.journey, TO_NOSE)
    if forward.sliding_kn(kg) <= rating:
        return
    # Wooden pallets give the friction that mats would.
    pallets = {line.id for line in loaded.distinct_lines if is_pallet(line)}
    on_pallets = loaded.column(lambda line: line.id in pallets, 0) * loaded.boxes.cells
    share = float(on_pallets @ loaded.box_kg) / loaded.cargo_kg
    force = forward.sliding_kn(kg, FRICTION + share * (WOODEN_PALLET_FRICTION - FRICTION))
    if force <= rating:
        return
    (x, y, _), (end_x, end_y, top) = loaded_bounds(loaded)
    needed = ceil(100 * forward.friction_needed(kg, rating)) / 100
    yield Advice(
        instruction(
            "bed",
            1,
            ((x, y, 0.0), (end_x, end_y, min(_MAT_CM, top))),
            force,
            f"Lay anti-slip mats under the cargo as it goes in, for a friction of {needed:g} or "
            "more.",
            f"Without them it could press on the nose wall with {kilonewtons(force)}, and the wall "
            f"is rated for {rating:,.0f} kN.",
        )
    )
