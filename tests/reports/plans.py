"""Whole plans, as the planner gives them, that are small enough to check on paper."""

from dataclasses import replace
from decimal import Decimal

import pypdfium2

from stowline.model import Alternative, Charge, Gap, OfferCount, Rules, Securing, Unloaded
from stowline.reports import render
from stowline.survey import survey
from tests.builders import container, line, offer, placement, plan

FREIGHT = (Charge(name="Freight", amount=Decimal(900)), Charge(name="THC", amount=Decimal("99.5")))
BOX = offer(sides=(600, 200, 200), cost="999.5", charges=FREIGHT, tare_kg=2000, carrier="Alpha")


def pages_of(plans):
    return list(pypdfium2.PdfDocument(render(plans, ".pdf")))


def surveyed(placements, lines, copies=1):
    """With gaps and no securing, as a released plan has them."""
    by_id = {each.id: each for each in lines}
    return survey(container(placements, copies=copies), by_id, BOX, Rules(min_support=0))


def sample_plan(first_id="TV", description="电视机", **fields):
    """Two like containers of three steps, and a third with one tipped box."""
    lines = (
        line(first_id, (100, 50, 100), 32, description=description, weight_kg=20, stop=2),
        line("SOFA", (200, 100, 80), 5, weight_kg=60, stop=1, vertical_sides="wh"),
        line("POLE", (900, 10, 10), 1, weight_kg=5),
    )
    full = [
        placement(first_id, (0, 0, 0), (100, 50, 100), (1, 4, 2)),
        placement(first_id, (100, 0, 0), (100, 50, 100), (1, 4, 2)),
        placement("SOFA", (200, 0, 0), (200, 100, 80), (1, 2, 1)),
    ]
    part = [placement("SOFA", (200, 60, 0), (200, 80, 100))]
    dearer = Alternative(
        containers=(OfferCount(offer_id="BIG", count=2),), total_cost=Decimal(3300)
    )
    made = plan(
        [surveyed(full, lines, copies=2), surveyed(part, lines)],
        total_cost="3058.5",
        cargo=lines,
        charges=(Charge(name="Alpha: Documents", amount=Decimal(60)),),
        unloaded=(Unloaded(cargo_id="POLE", quantity=1, reason="longer than any container"),),
        alternatives=(dearer,),
    )
    return replace(made, **fields)


def plan_of_cubes(side, counts, *, one_by_one):
    """A grid of cubes: as one step, or with a step for each cube."""
    nx, ny, nz = counts
    box = (side, side, side)
    lines = (line("CUBE", box, nx * ny * nz),)
    corners = [(x, y, z) for x in range(nx) for z in range(nz) for y in range(ny)] * one_by_one
    singles = [placement("CUBE", [side * at for at in corner], box) for corner in corners]
    placements = singles or [placement("CUBE", (0, 0, 0), box, counts)]
    return plan_of(placements, lines)


def plan_of(placements, lines, sides=(600, 200, 200), **fields):
    sizes = dict(zip(("length_cm", "width_cm", "height_cm"), sides, strict=True))
    return plan([container(placements, cost=Decimal(100), **sizes, **fields)], cargo=tuple(lines))


def secured(step, action, at=(0, 0, 0), sides=(10, 10, 10), text="", force_kn=0):
    names = ("x_cm", "y_cm", "z_cm", "dx_cm", "dy_cm", "dz_cm")
    cuboid = dict(zip(names, (*at, *sides), strict=True))
    return Securing(after_placement=step, action=action, text=text, force_kn=force_kn, **cuboid)


SECURING = (
    secured(1, "bed", (0, 0, 0), (160, 100, 0), "Lay two beams."),
    secured(2, "fill", (0, 160, 0), (120, 40, 100), "Put in an air bag.", force_kn=3.5),
    secured(7, "brace", (280, 0, 0), (10, 200, 100), "Fix three battens.", force_kn=6),
)


def delivery_plan(securing=SECURING):
    """A wall of a pallet and three rows of cartons beside it, then three like walls."""
    lines = (
        line("PUMP", (120, 100, 100), 1, description="Pumps on pallets", weight_kg=680),
        line("FAN", (40, 60, 50), 6, description="Fans in cartons", weight_kg=9),
        line("LAMP", (50, 50, 50), 24, weight_kg=4),
    )
    ends = (("Nowak", 2), ("Dupont", 2), ("Meyer", 1))
    lines = [
        replace(each, consignee=who, stop=stop)
        for each, (who, stop) in zip(lines, ends, strict=True)
    ]
    placements = [
        placement("PUMP", (0, 0, 0), (120, 100, 100)),
        *(placement("FAN", (x, 100, 0), (40, 60, 50), (1, 1, 2)) for x in (0, 40, 80)),
        *(placement("LAMP", (x, 0, 0), (50, 50, 50), (1, 4, 2)) for x in (120, 170, 220)),
    ]
    gap = Gap(along="length", x_cm=270, dx_cm=330, dy_cm=200, dz_cm=100)
    warning = "Voids add up to more than 15 cm along the length: fill or brace the gaps."
    return plan_of(placements, lines, securing=tuple(securing), gaps=(gap,), warnings=(warning,))
