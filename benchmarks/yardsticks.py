"""What plans are held against. Nothing here comes from the search."""

from dataclasses import replace
from decimal import Decimal
from functools import cache
from math import inf

from highspy import Highs, HighsModelStatus

from stowline.model import Booking, CargoLine, Offer, Rules


@cache
def capacity_bound(booking: Booking) -> Decimal | None:
    """The cost of the cheapest containers with the volume and payload for all that can travel.

    None where those available are too few.
    """
    cargo = [line for line in booking.cargo if can_travel(line, booking)]
    volume = sum(line.volume_cm3 * line.quantity for line in cargo)
    weight = sum((line.weight_kg or 0) * line.quantity for line in cargo)
    program = Highs()  # type: ignore[no-untyped-call]
    program.silent()
    program.setOptionValue("mip_rel_gap", 0.0)
    offers = booking.offers
    counts = [program.addIntegral(ub=_or_endless(o.available), obj=float(o.price)) for o in offers]
    for need, capacities in (
        (volume, [offer.volume_cm3 for offer in offers]),
        (weight, [_or_endless(offer.max_payload_kg) for offer in offers]),
    ):
        if need:
            shares = (min(capacity / need, 1) for capacity in capacities)
            program.addConstr(program.qsum(s * n for s, n in zip(shares, counts, strict=True)) >= 1)
    program.run()
    if program.getModelStatus() != HighsModelStatus.kOptimal:
        return None
    chosen = zip(offers, program.getSolution().col_value, strict=True)
    return sum((offer.price * round(count) for offer, count in chosen), Decimal(0))


def can_travel(line: CargoLine, booking: Booking) -> bool:
    """Whether one box passes the door of some offer, and fits inside it."""
    return any(_takes(offer, line) for offer in booking.offers)


def stated_optimum(booking: Booking) -> Decimal:
    """The least cost, where a set's maker knew it and ended each id with it."""
    return Decimal(booking.id.rpartition("-optimum-")[2])


def without_rules(booking: Booking) -> Booking:
    """The same boxes, the same way up and with the default support, and no rule but `separate`.

    Good practice is no rule of the booking's own, so it stays as it was.
    """
    cargo = tuple(replace(bare(c), weight_kg=c.weight_kg, tags=c.tags) for c in booking.cargo)
    rules = Rules(separate=booking.rules.separate, practice=booking.rules.practice)
    return replace(booking, cargo=cargo, rules=rules)


def bare(line: CargoLine) -> CargoLine:
    """Only the geometry of a line."""
    kept = ("id", "length_cm", "width_cm", "height_cm", "quantity", "vertical_sides")
    return CargoLine(**{name: getattr(line, name) for name in kept})


def _takes(offer: Offer, line: CargoLine) -> bool:
    if (line.weight_kg or 0) > _or_endless(offer.max_payload_kg):
        return False
    door_width = offer.door_width_cm or offer.width_cm
    door_height = offer.door_height_cm or offer.height_cm
    for side in line.vertical_sides:
        lying = list(line.sides_cm)
        height = lying.pop("lwh".index(side))
        for along, across in [lying] if line.fixed_heading else [lying, lying[::-1]]:
            if along <= offer.length_cm and across <= door_width and height <= door_height:
                return True
    return False


def _or_endless(limit: float | None) -> float:
    return inf if limit is None else limit
