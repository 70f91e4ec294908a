"""Gathers a container's instructions, and the warnings where securing cannot do the job."""

from collections.abc import Iterator, Sequence
from math import ceil

from stowline.model import Securing
from stowline.survey.securing.bedding import beddings
from stowline.survey.securing.fences import fence
from stowline.survey.securing.filling import filling
from stowline.survey.securing.forces import (
    END_WALL_SHARE,
    FRICTION,
    KN_PER_KG,
    TO_DOOR,
    TO_NOSE,
    WOODEN_PALLET_FRICTION,
    accelerations,
)
from stowline.survey.securing.jobs import Job, Kind, jobs_for
from stowline.survey.securing.lashing import lashings, net
from stowline.survey.securing.pallets import is_pallet
from stowline.survey.securing.voids import find_voids
from stowline.survey.securing.wording import kilonewtons
from stowline.verify.loaded_container import LoadedContainer

_FENCES = (Kind.END_FENCE, Kind.INNER_FENCE)
_TOLD_BY = {Kind.END_FENCE: fence, Kind.INNER_FENCE: fence, Kind.NET: net}
# Within a step, bedding comes first and a fence last, as it shuts the way in.
_ORDER = ("bed", "fill", "lash", "brace")


def plan_securing(loaded: LoadedContainer) -> tuple[tuple[Securing, ...], list[str]]:
    """The instructions in the order of the steps, and the warnings."""
    advice, voids = lashings(loaded, find_voids(loaded))
    advice += beddings(loaded)
    jobs = jobs_for(loaded, voids, len(advice))
    advice += [_TOLD_BY.get(job.kind, filling)(loaded, job) for job in jobs]
    securing = sorted(
        (each.securing for each in advice),
        key=lambda each: (each.after_placement, _ORDER.index(each.action), each.x_cm, each.y_cm),
    )
    warnings = [each.warning for each in advice if each.warning]
    return tuple(securing), [*warnings, *_end_wall_warnings(loaded, jobs)]


def _end_wall_warnings(loaded: LoadedContainer, jobs: Sequence[Job]) -> Iterator[str]:
    """An end wall takes what no fence does."""
    if not (loaded.offer.max_payload_kg and loaded.cargo_kg):
        return
    borne = END_WALL_SHARE * loaded.offer.max_payload_kg * KN_PER_KG
    # The ratings are made for a full load of pallets, which should draw no warning.
    pallets = {line.id for line in loaded.distinct_lines if is_pallet(line)}
    on_pallets = loaded.column(lambda line: line.id in pallets, 0) * loaded.boxes.cells
    share = float(on_pallets @ loaded.box_kg) / loaded.cargo_kg
    friction = FRICTION + share * (WOODEN_PALLET_FRICTION - FRICTION)
    for direction, wall in ((TO_NOSE, "the nose wall"), (TO_DOOR, "the doors")):
        fences = [job for job in jobs if job.kind in _FENCES and job.direction == direction]
        kg = loaded.cargo_kg - sum(void.kg for job in fences for void in job.voids)
        coefficients = accelerations(loaded.rules.journey, direction)
        if (force := coefficients.sliding_kn(kg, friction)) > borne:
            needed = ceil(100 * coefficients.friction_needed(kg, borne)) / 100
            yield (
                f"The load could press on {wall} with {kilonewtons(force)}, against a rating of "
                f"{borne:,.0f} kN. Stand it on wooden pallets or anti-slip mats, for a friction of "
                f"at least {needed:g}."
            )
