from datetime import date
from decimal import Decimal

import pytest

from stowline.model import Charge, ExchangeRate, InputError, Offer
from stowline.model.rates import RateRow, RateSheet, version_of
from stowline.model.wire import from_proto, to_proto
from stowline.rates import RateBook
from tests.builders import booking, line

DAY = date(2030, 3, 10)


def charge(name, amount, **fields):
    given = {"carrier": "Kite", "origin": "VNSGN", "destination": "DEHAM", "currency": "EUR"}
    return RateRow(charge=name, amount=Decimal(amount), **given | fields)


def freight(amount, equipment="20GP", **fields):
    return charge("Freight", amount, freight=True, equipment=equipment, **fields)


def lane(cargo=None, **fields):
    given = {"origin": "VNSGN", "destination": "DEHAM", "ship_date": DAY, "currency": "EUR"}
    return booking(cargo, offers=[], **given | fields)


def rate(rows, cargo=None, **fields):
    return RateBook([RateSheet(name="march", rows=tuple(rows))]).rate(lane(cargo, **fields))


def offers(rows, cargo=None, **fields):
    return {offer.id: offer for offer in rate(rows, cargo, **fields).booking.offers}


def test_a_floor_limit_is_kept_by_an_own_offer_and_by_each_variant_of_a_rate():
    own = booking(offers=[Offer(id="a", equipment="40HQ", max_floor_load_kg_m=3500)])
    assert RateBook().rate(own).booking.offers[0].max_floor_load_kg_m == 3500
    rows = [
        freight(1000, max_floor_load_kg_m=4000),
        charge("Overweight", 200, over_gross_kg=18_000),
        charge("IMO", 300, dangerous_goods_only=True),
    ]
    variants = offers(rows, [line(weight_kg=1000, quantity=19, imdg_class="3")]).values()
    assert [each.max_floor_load_kg_m for each in variants] == [4000] * 4


def test_rates_that_differ_only_in_their_floor_limit_are_two_offers():
    rows = [freight(1000), freight(1200, max_floor_load_kg_m=7000)]
    found = [(each.cost, each.max_floor_load_kg_m) for each in offers(rows).values()]
    assert found == [(1000, None), (1200, 7000)]


def test_own_offers_are_completed_and_costed():
    parts = (Charge(name="Sea", amount=Decimal(900)), Charge(name="Road", amount=Decimal("50.5")))
    given = [Offer(id="a", equipment="40HQ", charges=parts), Offer(id="b", equipment="20DV")]
    rated = RateBook().rate(booking(offers=given))
    first, second = rated.booking.offers
    assert (first.equipment, first.height_cm, first.cost) == ("40HC", 270, Decimal("950.5"))
    assert second.cost == 1
    assert (rated.rates_version, rated.notes) == ("", ())


def test_without_offers_or_a_lane_the_costs_are_said_to_be_relative():
    rated = RateBook().rate(booking(offers=[]))
    assert [offer.equipment for offer in rated.booking.offers] == ["20GP", "40GP", "40HC"]
    assert "not prices" in rated.notes[0]


def test_each_basis_is_itemised():
    rows = [
        freight(2000, "40HC"),
        charge("Fuel", 110, basis="teu"),
        charge("Currency", "2.5", basis="percent", currency=""),
        charge("Handling", 3_000_000, currency="VND", destination=""),
        charge("Seal", 0),
        charge("Papers", 45, basis="bill", origin="", destination=""),
        charge("Another carrier's", 70, carrier="Tern"),
        charge("Another size's", 70, equipment="20GP"),
        charge("Another lane's", 70, destination="NLRTM"),
    ]
    dong = ExchangeRate(currency="VND", rate=Decimal("0.0000371"))
    offer = offers(rows, exchange_rates=(dong,))["Kite 40HC"]
    assert {c.name: str(c.amount) for c in offer.charges} == {
        "Freight": "2000",
        "Fuel": "220",
        "Currency": "50",
        "Handling": "111.30",
    }
    assert offer.cost == Decimal("2381.30")
    assert offer.bill_charges == (Charge(name="Papers", amount=Decimal(45)),)


def test_only_rates_valid_on_the_ship_date_apply():
    rows = [freight(900, valid_to=DAY), freight(1100, valid_from=date(2030, 3, 11))]
    assert offers(rows)["Kite 20GP"].cost == 900
    assert offers(rows, ship_date=date(2030, 3, 11))["Kite 20GP"].cost == 1100


def test_a_carrier_whose_rate_has_lapsed_is_named():
    rows = [freight(900), freight(800, carrier="Tern", valid_to=date(2030, 2, 28))]
    assert rate(rows).notes == ("Tern is left out: it has no freight rate on 2030-03-10.",)


def test_overweight_steps_replace_one_another_and_count_the_tare():
    rows = [
        freight(1000, available=2),
        charge("Heavy 20t", 400, over_gross_kg=20000),
        charge("Heavy 16t", 200, over_gross_kg=16000),
        charge("Heavy 40t", 900, over_gross_kg=40000),
    ]
    steps = offers(rows, [line(weight_kg=1000, quantity=50)]).values()
    assert [(o.id, o.max_payload_kg, o.cost) for o in steps] == [
        ("Kite 20GP", 13650, 1000),
        ("Kite 20GP over 16 t", 17650, 1200),
        ("Kite 20GP over 20 t", 28130, 1400),
    ]
    assert {(o.allotment, o.available) for o in steps} == {("Kite 20GP", 2)}


def test_a_step_that_the_cargo_cannot_reach_makes_no_offer():
    rows = [freight(1000), charge("Heavy", 200, over_gross_kg=16000)]
    assert len(offers(rows, [line(weight_kg=13650)])) == 1
    assert len(offers(rows, [line(weight_kg=13651)])) == 2


def test_a_dangerous_goods_charge_makes_a_twin_only_for_such_cargo():
    rows = [freight(1000), charge("IMO", 250, dangerous_goods_only=True)]
    assert [o.cost for o in offers(rows).values()] == [1000]
    both = offers(rows, [line(), line("B", imdg_class="3")]).values()
    assert [(o.cost, o.refuses_dangerous_goods) for o in both] == [(1000, True), (1250, False)]


def test_offers_of_one_carrier_and_code_are_told_apart():
    rows = [freight(900, max_payload_kg=21000), freight(950), freight(990, offer="Express")]
    assert list(offers(rows)) == ["Kite 20GP #1", "Kite 20GP #2", "Express"]


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"destination": "USLAX"}, "the sheets have VNSGN to DEHAM"),
        ({"ship_date": date(2031, 1, 1)}, "any day to 2030-03-10"),
        ({"ship_date": None}, "--ship-date"),
        ({"currency": "USD"}, "--fx EUR=RATE"),
    ],
)
def test_what_cannot_be_priced_says_what_is_needed(fields, said):
    with pytest.raises(InputError, match=said):
        rate([freight(900, valid_to=DAY)], **fields)


def test_a_lane_without_sheets_names_the_flag():
    with pytest.raises(InputError, match="--rates"):
        RateBook().rate(lane())


def test_a_missing_currency_is_taken_from_the_sheet_only_where_it_has_one():
    assert rate([freight(900)], currency="").booking.currency == "EUR"
    with pytest.raises(InputError, match="--currency"):
        rate([freight(900), charge("Handling", 80, currency="USD")], currency="")


def test_sheets_may_repeat_a_rate_but_not_contradict_it():
    def book(amount):
        rows = {"a": freight(900, row=2), "b": freight(amount, row=7)}
        return RateBook(RateSheet(name=name, rows=(row,)) for name, row in rows.items())

    assert len(book(900).rate(lane()).booking.offers) == 1
    with pytest.raises(InputError, match=r"b, row 7.*a, row 2"):
        book(901).rate(lane())


def test_sheets_that_name_no_carrier_keep_their_surcharges():
    kite = RateSheet(name="kite", rows=(freight(900, carrier=""), charge("Fuel", 50, carrier="")))
    tern = RateSheet(name="tern", rows=(freight(920, carrier=""),))
    rated = RateBook([kite, tern]).rate(lane())
    assert {o.id: o.cost for o in rated.booking.offers} == {"kite 20GP": 950, "tern 20GP": 920}


def test_the_version_follows_the_content_alone():
    rows = [freight(900, row=2), charge("Fuel", 50, row=3)]
    moved = [charge("Fuel", "50.00", row=8), freight(900, row=9)]
    assert version_of(rows) == version_of(moved) != version_of([freight(901), rows[1]])
    assert rate(rows).rates_version == f"march@{version_of(rows)}"


def test_a_sheet_survives_the_wire():
    rows = (freight("900.50", valid_to=DAY, available=0), charge("Heavy", 9, over_gross_kg=1.5))
    sheet = RateSheet(name="march", version=version_of(rows), rows=rows)
    back = from_proto(to_proto(sheet))
    assert back == sheet
    assert version_of(back.rows) == sheet.version


def test_charges_for_dangerous_goods_that_list_no_classes_are_told_apart_by_name():
    rows = [
        freight(1000),
        charge("IMO", 50, dangerous_goods_only=True),
        charge("IMO class 3", 70, dangerous_goods_only=True),
    ]
    assert max(offer.cost for offer in offers(rows, [line(imdg_class="3")]).values()) == 1120
