"""Small bookings and plans for tests. Each builder takes any field of its type by keyword."""

from decimal import Decimal

from stowline.model import Booking, CargoLine, Container, Offer, Placement, Plan


def line(id="A", sides=(100, 100, 100), quantity=1, **fields):
    length, width, height = sides
    return CargoLine(
        id=id, length_cm=length, width_cm=width, height_cm=height, quantity=quantity, **fields
    )


def offer(id="BOX", sides=(400, 200, 200), cost=100, **fields):
    length, width, height = sides
    cost = None if cost is None else Decimal(cost)
    return Offer(id=id, length_cm=length, width_cm=width, height_cm=height, cost=cost, **fields)


def booking(cargo=None, offers=None, id="B-1", currency="USD", **fields):
    cargo = [line()] if cargo is None else cargo
    offers = [offer()] if offers is None else offers
    return Booking(id=id, currency=currency, cargo=tuple(cargo), offers=tuple(offers), **fields)


def crushing_booking(**fields):
    """One container takes both boxes only with the heavy one on top, and leaves a gap to secure."""
    cargo = [
        line("light", weight_kg=200, max_base_height_cm=0, consignee="Müller"),
        line("heavy", weight_kg=900),
    ]
    return booking(cargo, [offer(sides=(190, 100, 250))], **fields)


def placement(cargo_id="A", at=(0, 0, 0), box=(100, 100, 100), counts=(1, 1, 1)):
    names = ("x_cm", "y_cm", "z_cm", "dx_cm", "dy_cm", "dz_cm", "nx", "ny", "nz")
    return Placement(cargo_id=cargo_id, **dict(zip(names, (*at, *box, *counts), strict=True)))


def container(placements=None, offer_id="BOX", copies=1, **fields):
    placements = [placement()] if placements is None else placements
    return Container(offer_id=offer_id, copies=copies, placements=tuple(placements), **fields)


def plan(containers=None, total_cost=100, lower_bound=0, booking_id="B-1", **fields):
    return Plan(
        booking_id=booking_id,
        currency=fields.pop("currency", "USD"),
        containers=tuple([container()] if containers is None else containers),
        total_cost=Decimal(total_cost),
        lower_bound=Decimal(lower_bound),
        **fields,
    )
