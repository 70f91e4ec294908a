"""Times the verifier and the survey on made-up loads."""

import time
import tracemalloc
from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from random import Random
from statistics import median

from benchmarks.tables import table
from stowline.model import Booking, CargoLine, Container, Offer, Placement, Plan, Rules
from stowline.survey import survey
from stowline.verify import ensure_valid

OFFER = Offer(id="40HC", length_cm=1203.2, width_cm=235, height_cm=270, max_payload_kg=1e9)
# Name, walls, towers in a wall, placements in a tower, and the boxes along a placement's side.
LOADS = (
    ("40 placements", 10, 2, 2, (2, 4)),
    ("5,000 placements", 50, 10, 10, (1, 3)),
    ("1,000,000 boxes", 10, 2, 2, (28, 31)),
)


def towers(walls: int, abreast: int, tiers: int, rows: tuple[int, int]) -> Iterator[Placement]:
    """Towers of uneven sizes, in which no placement's grid lines up with the one below."""
    random = Random(0)
    for wall in range(walls):
        x = wall * OFFER.length_cm / walls
        y = 0.0
        for tower in range(abreast):
            length = OFFER.length_cm / walls * random.choice((1, 1, 0.9))
            width = OFFER.width_cm / abreast * random.uniform(0.9, 1)
            z = 0.0
            for tier in range(tiers):
                height = OFFER.height_cm / tiers * random.uniform(0.8, 1)
                nx, ny, nz = (random.randint(*rows) for _ in range(3))
                dx, dy, dz = length / nx, width / ny, height / nz
                yield Placement(
                    cargo_id=f"{wall}-{tower}-{tier}",
                    x_cm=x, y_cm=y, z_cm=z, dx_cm=dx, dy_cm=dy, dz_cm=dz, nx=nx, ny=ny, nz=nz,
                )  # fmt: skip
                z += height
                length *= 0.998
            y += width


def booking_of(container: Container) -> Booking:
    cargo = tuple(
        CargoLine(
            id=p.cargo_id,
            length_cm=p.dx_cm,
            width_cm=p.dy_cm,
            height_cm=p.dz_cm,
            quantity=p.boxes,
            weight_kg=1,
        )
        for p in container.placements
    )
    return Booking(cargo=cargo, offers=(OFFER,))


def with_stacking_rules(booking: Booking) -> Booking:
    cargo = tuple(
        replace(
            line, max_load_kg=1e6, max_pressure_kg_cm2=(1e6,), max_layers=99, stack_index=1, stop=1
        )
        for line in booking.cargo
    )
    rules = Rules(lighter_on_heavier=True, min_support_length=0.9, min_support_width=0.9)
    return replace(booking, cargo=cargo, rules=rules)


def time_and_memory(work: Callable[[], object]) -> str:
    seconds: list[float] = []
    while len(seconds) < 3 or sum(seconds) < 0.5:
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{median(seconds) * 1e3:.1f} ms, {peak / 1e6:.1f} MB"


def measure(_: Namespace) -> None:
    figures = []
    for name, walls, abreast, tiers, rows in LOADS:
        placements = tuple(towers(walls, abreast, tiers, rows))
        container = Container(offer_id=OFFER.id, copies=1, placements=placements)
        booking = booking_of(container)
        lines = {line.id: line for line in booking.cargo}
        plan = Plan(
            total_cost=OFFER.price, containers=(survey(container, lines, OFFER, booking.rules),)
        )
        work: dict[str, Callable[[], object]] = {
            "verify": partial(ensure_valid, booking, plan),
            "with every stacking rule": partial(ensure_valid, with_stacking_rules(booking), plan),
            "survey": partial(survey, container, lines, OFFER, booking.rules),
        }
        cells = {heading: time_and_memory(task) for heading, task in work.items()}
        figures.append({"load": f"{name} ({container.boxes:,} boxes)", **cells})
    print(table(figures))
