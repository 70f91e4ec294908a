"""Builds offers from rates, so that the cheapest offers are the cheapest invoice.

A charge that depends on the load becomes a choice between offers. An overweight step is a dearer
offer with a higher payload, and a dangerous-goods charge a dearer twin of an offer that refuses
such cargo. The variants of one freight rate share an allotment, and so its availability.
"""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from stowline.model import Booking, Charge, Fault, InputError, Offer
from stowline.model.equipment import complete_offer, find_equipment
from stowline.model.rates import PER_BILL, PER_TEU, PERCENT_OF_FREIGHT, RateRow
from stowline.model.text import quoted
from stowline.rates.exchange import Exchange, rounded
from stowline.rates.lanes import Rate


def priced_offers(booking: Booking, rates: Sequence[Rate], exchange: Exchange) -> tuple[Offer, ...]:
    freights, surcharges_of_each = freights_with_surcharges(rates)
    cargo_kg = weight_of(booking)
    classes = {line.imdg_class for line in booking.cargo if line.imdg_class}
    # The bill names its charges by carrier, so one carrier must have one spelling.
    carriers = {freight.carrier: freight.row.carrier for freight in reversed(freights)}

    offers: list[Offer] = []
    for name, freight, own in zip(_names(freights), freights, surcharges_of_each, strict=True):
        base = _base_offer(name, carriers[freight.carrier], freight.row)
        plain = [rate for rate in own if not rate.row.dangerous_goods_only]
        kinds = [(base, plain)]
        extras = _for_classes([rate for rate in own if rate.row.dangerous_goods_only], classes)
        if any(rate.row.amount for rate in extras):
            due = [rate for rate in own if rate in plain or rate in extras]
            twin = replace(base, id=f"{name} DG")
            kinds = [(replace(base, refuses_dangerous_goods=True), plain), (twin, due)]
        variants = [
            _priced(step, [freight, *due], exchange)
            for offer, charges in kinds
            for step, due in _weight_steps(offer, charges, cargo_kg)
        ]
        offers += variants if len(variants) == 1 else [replace(v, allotment=name) for v in variants]
    exchange.check()
    return tuple(offers)


def freights_with_surcharges(rates: Sequence[Rate]) -> tuple[list[Rate], list[list[Rate]]]:
    """The freight rates, and the surcharges of each. Raises InputError where two rates disagree."""
    freights = _once_each(
        ((rate.carrier, rate.row.equipment, rate.offer, rate.row.build), rate)
        for rate in rates
        if rate.row.freight
    )
    surcharges = [rate for rate in rates if not rate.row.freight]
    _check_bills(freights, surcharges)
    return freights, [
        _once_each(
            ((rate.charge, rate.row.over_gross_kg, rate.row.imdg_classes), rate)
            for rate in surcharges
            if applies(rate, freight)
        )
        for freight in freights
    ]


def weight_of(booking: Booking) -> float:
    return sum((line.weight_kg or 0) * line.quantity for line in booking.cargo)


def applies(surcharge: Rate, freight: Rate) -> bool:
    row = surcharge.row
    is_beside = (row.worksheet, row.row) == (freight.row.worksheet, freight.row.row)
    return (
        freight.is_in(surcharge.home)
        and (is_beside or row.charge not in freight.row.includes)
        and surcharge.carrier in ("", freight.carrier)
        and surcharge.row.equipment in ("", freight.row.equipment)
        and surcharge.offer in ("", freight.offer)
    )


def _for_classes(rates: Sequence[Rate], classes: Collection[str]) -> list[Rate]:
    """A container pays each charge once, at the dearest of the booking's classes."""
    due: list[Rate] = []
    for imdg_class in sorted(classes):
        names = {imdg_class, imdg_class.partition(".")[0]}
        own = [rate for rate in rates if names.intersection(rate.row.imdg_classes)]
        replaced = {rate.charge for rate in own}
        own += [r for r in rates if not r.row.imdg_classes and r.charge not in replaced]
        if rates and not own:
            cause = f"the charges for dangerous goods name no price for class {imdg_class}"
            raise InputError(Fault(rates[0].place, cause, "Add a charge for that class"))
        due += own
    due.sort(key=lambda rate: rate.row.amount)
    return list({(rate.charge, rate.row.over_gross_kg): rate for rate in due}.values())


def _once_each(keyed: Iterable[tuple[Hashable, Rate]]) -> list[Rate]:
    """One rate for each key. Rates that share a key must agree."""
    first: dict[Hashable, Rate] = {}
    for key, rate in keyed:
        earlier = first.setdefault(key, rate)
        if earlier is not rate and not earlier.row.agrees_with(rate.row):
            raise InputError(
                Fault(
                    rate.place,
                    f"{quoted(rate.row.charge)} overlaps {earlier.place}, and they disagree",
                    "Remove one, or give them different dates, ports or carriers",
                )
            )
    return list(first.values())


def _check_bills(freights: Sequence[Rate], surcharges: Sequence[Rate]) -> None:
    """One bill of lading covers all of a carrier's containers, so its charge has one amount."""
    bills = [rate for rate in surcharges if rate.row.basis == PER_BILL and rate.row.amount]
    _once_each(
        ((freight.carrier, bill.charge), bill)
        for freight in freights
        for bill in bills
        if applies(bill, freight)
    )


def _names(freights: Sequence[Rate]) -> list[str]:
    rows = [freight.row for freight in freights]
    shared = Counter(row.offer for row in rows)
    names = [
        row.offer
        if row.offer and shared[row.offer] == 1
        else " ".join(filter(None, (row.carrier, row.offer, row.equipment)))
        for row in rows
    ]
    repeats = Counter(names)
    seen: Counter[str] = Counter()
    for index, name in enumerate(names):
        seen[name] += 1
        if repeats[name] > 1:
            names[index] = f"{name} #{seen[name]}"
    return names


def _base_offer(name: str, carrier: str, row: RateRow) -> Offer:
    return complete_offer(
        Offer(
            id=name,
            carrier=carrier,
            equipment=row.equipment,
            length_cm=row.length_cm or 0.0,
            width_cm=row.width_cm or 0.0,
            height_cm=row.height_cm or 0.0,
            max_payload_kg=row.max_payload_kg,
            tare_kg=row.tare_kg,
            door_width_cm=row.door_width_cm,
            door_height_cm=row.door_height_cm,
            max_floor_load_kg_m=row.max_floor_load_kg_m,
            available=row.available,
        )
    )


def _weight_steps(
    offer: Offer, rates: Sequence[Rate], cargo_kg: float
) -> Iterator[tuple[Offer, list[Rate]]]:
    """The offer at each weight step that the cargo could reach, with the rates due there."""
    always = [rate for rate in rates if rate.row.over_gross_kg is None]
    steps = [(kg, rate) for rate in rates if (kg := rate.row.over_gross_kg) is not None]
    passed: dict[str, Rate] = {}
    name = offer.id
    ceiling = 0.0
    for gross_kg, rate in sorted(steps, key=lambda step: step[0]):
        if offer.tare_kg is None:
            cause = f"the charge depends on the gross weight of {offer.id}, whose tare is unknown"
            raise InputError(Fault(rate.place, cause, "Give that offer its equipment or its tare"))
        payload = round(gross_kg - offer.tare_kg, 6)
        if offer.max_payload_kg is not None and payload >= offer.max_payload_kg:
            break
        if payload > ceiling:
            yield replace(offer, id=name, max_payload_kg=payload), [*always, *passed.values()]
            if cargo_kg <= payload:
                return
            ceiling = payload
            name = f"{offer.id} over {gross_kg / 1000:g} t"
        passed[rate.charge] = rate
    yield replace(offer, id=name), [*always, *passed.values()]


def _priced(offer: Offer, rates: Sequence[Rate], exchange: Exchange) -> Offer:
    """`rates` starts with the freight."""
    charges: list[Charge] = []
    bill_charges: list[Charge] = []
    for rate in rates:
        row = rate.row
        if row.basis == PERCENT_OF_FREIGHT:
            amount = charges[0].amount * row.amount / 100
        else:
            units = _teu(offer, rate) if row.basis == PER_TEU else 1
            amount = exchange.convert(row.amount * units, row.currency)
        if amount or row.freight:
            due = bill_charges if row.basis == PER_BILL else charges
            due.append(Charge(name=row.charge, amount=rounded(amount)))
    cost = rounded(sum((charge.amount for charge in charges), Decimal(0)))
    return replace(offer, cost=cost, charges=tuple(charges), bill_charges=tuple(bill_charges))


def _teu(offer: Offer, rate: Rate) -> Decimal:
    equipment = find_equipment(offer.equipment)
    if equipment is None:
        cause = f"the charge is per TEU, and {offer.id} has no equipment code to count them by"
        raise InputError(Fault(rate.place, cause, "Give that offer its equipment"))
    return Decimal(str(equipment.teu))
