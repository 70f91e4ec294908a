from datetime import date
from decimal import Decimal

import pytest

from stowline.model import Chassis, ExchangeRate, InputError, Rules
from stowline.rates import RateBook
from stowline.sheets import RateOptions, rate_reading, read_rate_sheet
from tests.builders import booking, line
from tests.sheets.files import as_bytes, workbook

WIDE = "Carrier,POL,POD,Charge,Basis,Currency,20GP,40HC,Valid from,Valid to\n"
FREIGHT = "Kite,VNSGN,DEHAM,Ocean freight,container,USD,1000,1800"

# Freight of 1000 and 1800, fuel at 100 a TEU, 5% on the freight, 700 CNY handling, 50 a bill.
LAYOUTS = {
    "wide": WIDE + FREIGHT + ",2030-03-01,2030-03-31\n"
    "Kite,VNSGN,DEHAM,BAF,per TEU,USD,100,100,,\nKite,,,CAF,% of freight,,5,5,,\n"
    "Kite,VNSGN,,THC,container,RMB,700,700,,\nKite,,,Seal,container,USD,incl.,-,,\n"
    "Kite,,,Documents,B/L,USD,50,,,",
    "long": "Shipping line;Port of loading;Port of discharge;Container type;Charge;Unit;Rate;Cur;"
    "Validity\nKite;VNSGN;DEHAM;20'DV;O/F;cntr;1.000,00;USD;1 - 31 Mar 2030\n"
    "Kite;VNSGN;DEHAM;45G1;O/F;cntr;1.800,00;USD;01.03.2030 - 31.03.2030\n"
    "Kite;;;all;BAF;TEU;100;USD;\nKite;;;;CAF;;5%;;\nKite;;;;THC;;700;CNY;\n"
    "Kite;;;;B/L fee;;50;USD;",
    "a column for each charge": "Carrier,From,To,Equipment,Freight (USD),BAF (USD/TEU),CAF %,"
    "THC (CNY),Doc fee (USD per B/L),Transit time,Expiry\n"
    'Kite,VNSGN,DEHAM,20ft,"1,000",100,5,700,50,28,31-Mar-30\n'
    'Kite,VNSGN,DEHAM,40\' HQ,"1,800",100,5,700,50,28,"March 31, 2030"',
    "terms in the titles": "Carrier: Kite\nPOL:,VNSGN\nValid from 1 March 2030 to 31 March 2030\n"
    "All rates in USD\n\nPOD,Charge,20',40'HC\nDEHAM/NLRTM,Sea freight,$1000,$1800\n"
    ",BAF,100/TEU,100/TEU\n,CAF,5%,5%\n,THC,CNY 700,700 CNY\n,Documentation,50,50\n\n"
    "Subject to space",
    "charges over equipment": workbook(
        ["Carrier", "POL", "POD", "Ocean freight USD", None, "BAF USD", None, "THC CNY", "CAF",
         "B/L fee USD", "Valid until"],
        [None, None, None, "20GP", "40HQ", "20GP", "40HQ"],
        ["Kite", "VNSGN", "DEHAM", 1000, 1800, 100, 200, 700, 0.05, 50, date(2030, 3, 31)],
        [None, None, "NLRTM", 900, 1700, 100, 200, 700, 0.05, 50, date(2030, 3, 31)],
        merges=["D1:E1", "F1:G1", "A3:A4", "B3:B4"],
        formats={"I3": "0%", "I4": "0%"},
    ),
    "a currency beside each charge": "Vendor,Lane,Size,Type,Ocean freight (spot) incl. ISPS,"
    "Currency,IMO 2020 per TEU,Currency,THC,Currency,Docs,Currency,CAF,Validity\n"
    "Kite,VNSGN - DEHAM,20,DC,1000,USD,100,USD,700,CNY,50,USD,5%,March 2030\n"
    "Kite,VNSGN - DEHAM,40,HC,1800,USD,100,USD,700,CNY,50,USD,5%,March 2030",
    "surcharges for any 40-foot": "Carrier,POL,POD,O/F 20',O/F 40'H,BAF 20',BAF 40',THC CNY,CAF,"
    "Docs,Currency,Valid to\n"
    "Kite,Saigon (VNSGN),Hamburg (DEHAM),1000,1800,100,200,700,5%,50,USD,2030-03-31",
    "Chinese": "船公司,起运港,目的港,费用名称,计费单位,币种,20GP,40HQ,有效期至\n"
    "Kite,VNSGN,DEHAM,海运费,柜,美元,1000,1800,2030年3月31日\nKite,,,BAF,TEU,USD,100,100,\n"
    "Kite,,,CAF,%,,5,5,\nKite,,,码头操作费,柜,人民币,¥700,¥700,\nKite,,,文件费,票,USD,50,50,",
}  # fmt: skip


def read(content, **options):
    return read_rate_sheet(as_bytes(content), RateOptions(**options), name="march.csv")


def offers(content, cargo=None, day=date(2030, 3, 10)):
    yuan = ExchangeRate(currency="CNY", rate=Decimal("0.14"))
    lane = {"origin": "vnsgn", "destination": "DEHAM", "ship_date": day}
    rated = RateBook([read(content)]).rate(booking(cargo, [], exchange_rates=(yuan,), **lane))
    return {offer.id: offer for offer in rated.booking.offers}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_prices(layout):
    found = offers(LAYOUTS[layout])
    assert {name: offer.cost for name, offer in found.items()} == {
        "Kite 20GP": 1248,
        "Kite 40HC": 2188,
    }
    assert [[c.amount for c in offer.bill_charges] for offer in found.values()] == [[50], [50]]
    with pytest.raises(InputError, match="2030-03-31"):
        offers(LAYOUTS[layout], day=date(2030, 4, 1))


def test_one_column_may_price_two_kinds_and_no_rate_is_no_offer():
    sheet = "Carrier,20GP,40'DC/HC,45HC,20RF\nKite,N/A,1800,on request,-"
    assert list(offers(sheet)) == ["Kite 40GP", "Kite 40HC"]


@pytest.mark.parametrize(
    ("header", "cell"),
    [("max_floor_load_kg_m", "3500"), ("Floor load (kg/m)", "3500"), ("Floor load kg/m", "3.5 t")],
)
def test_a_sheet_may_limit_the_load_on_a_metre_of_floor(header, cell):
    sheet = f"Carrier,Equipment,Freight,{header}\nKite,40GP,1500,{cell}\nKite,20GP,900,"
    assert [o.max_floor_load_kg_m for o in offers(sheet).values()] == [3500, None]


def test_a_floor_load_in_pounds_is_refused_and_a_bare_floor_load_is_a_charge():
    sheet = "Carrier,Equipment,Freight,Floor load ({})\nKite,40GP,1500,{}"
    with pytest.raises(InputError, match="not metric"):
        read(sheet.format("lb/ft", 2000), columns=("max_floor_load_kg_m=D",))
    (offer,) = offers(sheet.format("USD", 150)).values()
    assert (offer.cost, offer.max_floor_load_kg_m) == (1650, None)


def test_a_long_sheet_may_describe_its_containers():
    sheet = (
        "Offer,Carrier,Equipment,Length (mm),Payload (t),Available,Freight,Haulage\n"
        "steel,Kite,40GP,12030,26.5,1,1500,200\nalloy,Kite,40GP,12060,,0,1600,250"
    )
    assert [
        (o.id, o.length_cm, o.max_payload_kg, o.available, o.cost) for o in offers(sheet).values()
    ] == [
        ("steel", 1203, 26500, 1, 1700),
        ("alloy", 1206, 28750, 0, 1850),
    ]


@pytest.mark.parametrize(
    "sheet",
    [
        "Carrier,Charge,20GP,40HC\nKite,Freight,1000,1800\nKite,Available,3,1",
        "Carrier,20GP,40HC,20GP available,40HC available\nKite,1000,1800,3,1",
    ],
)
def test_availability_may_have_a_row_or_columns(sheet):
    assert [offer.available for offer in offers(sheet).values()] == [3, 1]


@pytest.mark.parametrize(
    ("charge", "basis", "over", "payload"),
    [
        ("Overweight", "", "18", 15650),
        ("OWS over 18,000 kg", "", "", 15650),
        ("OWS over 18 000 kg", "", "", 15650),
        ("Overweight", "", "1.8E+01", 15650),
        ("Heavy 18-20 t", "container", "", 15650),
        ("Overweight", "from 18 t", "", 15649.999),
    ],
)
def test_an_overweight_step_may_be_written_in_several_ways(charge, basis, over, payload):
    sheet = f'Charge,Basis,Over (t),20GP\nFreight,,,1000\n"{charge}",{basis},{over},300'
    light, heavy = offers(sheet, [line(weight_kg=20000)]).values()
    assert (light.max_payload_kg, light.cost, heavy.cost) == (payload, 1000, 1300)


@pytest.mark.parametrize(
    "row", ["IMO surcharge,container", "Extra,dangerous goods", "Extra,DG only"]
)
def test_a_dangerous_goods_charge_is_known_by_its_name_or_basis(row):
    sheet = f"Charge,Basis,20GP\nFreight,,1000\n{row},250"
    assert [offer.cost for offer in offers(sheet).values()] == [1000]
    assert offers(sheet, [line(imdg_class="3")])["20GP DG"].cost == 1250


@pytest.mark.parametrize(
    "text",
    ["2030/3/4", "4 Mar 2030", "4th March 2030", "Mar 4 2030", "4. März 2030", "4 de marzo de 2030",
     "04-MAR-30", "20300304", "2030-03-04 00:00:00"],
)  # fmt: skip
def test_dates_are_read_as_people_type_them(text):
    assert read(f"{WIDE}{FREIGHT},{text},").rows[0].valid_from == date(2030, 3, 4)


def test_day_and_month_are_proved_or_given_and_never_guessed():
    sheet = f"{WIDE}{FREIGHT},04/03/2030,"
    with pytest.raises(InputError, match=r"row 2, column I.*--date-order"):
        read(sheet)
    assert read(sheet, date_order="mdy").rows[0].valid_from == date(2030, 4, 3)
    assert read(sheet + "30/06/2030").rows[0].valid_from == date(2030, 3, 4)
    assert read(sheet + "06/30/2030").rows[0].valid_from == date(2030, 4, 3)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (
            f"{FREIGHT},,2030-03-15\nKite,VNSGN,DEHAM,Freight,,USD,900,,2030-03-15,",
            "row 3.*row 2, and they overlap",
        ),
        ("Kite,,,THC,,USD,90,90,,\nKite,VNSGN,,thc,,USD,95,90,,", "overlap"),
        ("Kite,,,Papers,B/L,USD,50,60,,", "overlap"),
        ("Kite,,,Freight,,USD,0,1800,,", "free"),
        ("Kite,,,Freight,,USD,incl.,1800,,", "not a number"),
        ("Kite,,,THC,,USD,at cost,90,,", "not a number"),
        ("Kite,,,THC,,USD,-5,90,,", "negative"),
        ("Kite,,,THC,,,90,90,,", "currency"),
        ("Kite,,,THC,per CBM,USD,9,9,,", "basis"),
        ("Kite,,,Insurance,% of value,,1,1,,", "basis"),
        ("Kite,,,Overweight,,USD,400,-,,", "gross weight"),
        (f"{FREIGHT},2030-04-01,2030-03-01", "before it starts"),
        (f"{FREIGHT},2030-02-30,", "not a date"),
        (f"{FREIGHT},,\n,VNSGN,DEHAM,Freight,,USD,900,1700,,", "no carrier"),
        ("Kite,,,Freight,,USD,1,000,1800,,,x", "more cells"),
        ("", "no rates"),
        ("Kite,,,Freight,,USD,1800", "fewer cells"),
        (f"{FREIGHT},,\nKite,,DEHAM,Freight,,USD,900,1700,,", "no origin"),
        (f"{FREIGHT},,\n,,,THC,,USD,9,9,,\nGull,VNSGN,DEHAM,Freight,,USD,90,170,,", "one above"),
        (f"{FREIGHT},,\nTHC,150", "--rates-skip-row 3"),
        (f"{FREIGHT},,\nMax cargo weight 18 t", "--rates-skip-row 3"),
        (f"{FREIGHT},,\n,,,Total,,USD,1100,1800,,", "not the sum"),
        ("Kite,,,CAF,%,,0.05,0.05,,", "0.05% or 5%"),
        ("Kite,,,Wharfage per ton,,USD,5,5,,", "measure"),
        ("Kite,,,Discount,,USD,50,50,,", "lowers"),
        ("Kite,,,Max payload (kg),,USD,18000,18000,,", "no charge"),
        ("Kite,,,Haulage up to 18 t,,USD,200,,,", "below a weight"),
        ("Kite,,,OWS over 18 t net,,USD,200,,,", "tare"),
        ("Kite,,,OWS over 18 kg,,USD,200,,,", "empty container"),
        ("Kite,,,DG class 3,,USD,200,,,\nKite,,,DG class 3/8,,USD,300,,,", "overlap"),
    ],
)
def test_a_bad_row_is_refused_with_its_cause(rows, said):
    with pytest.raises(InputError, match=said):
        offers(WIDE + rows, [line(weight_kg=20000)], date(2030, 3, 15))


def test_rates_that_overlap_and_agree_count_once():
    assert offers(f"{WIDE}{FREIGHT},,\n{FREIGHT},2030-03-01,")["Kite 20GP"].cost == 1000


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Munt", "EUR", "currency", "EUR"),
        ("Good through", "Feb 28 2030", "valid_to", date(2030, 2, 28)),
        ("Charged on", "TEU", "basis", "teu"),
        ("Remarks", "valid until 2030-02-28", "valid_to", date(2030, 2, 28)),
    ],
)
def test_cells_may_show_what_a_column_holds(header, cell, field, value):
    (row,) = read(f"POL,POD,20GP,{header}\nVNSGN,DEHAM,1000,{cell}").rows
    assert getattr(row, field) == value


def test_sums_and_what_is_no_cost_are_skipped_and_named():
    reading = rate_reading(
        b"Kite Line\nCharge,20GP,Vessel\nFreight,1000,Heron\nTHC,100,\nTotal,1100,\n"
        b"Demurrage,50,\nFree days,14,\nSeal: USD 9 on request",
        RateOptions(skip_rows=(8,)),
    )
    assert [row.amount for row in reading.sheet.rows] == [1000, 100]
    for name in ("Kite Line", "Total", "Vessel", "Demurrage", "Free days"):
        assert name in " ".join(reading.notes)


def test_availability_may_be_a_word():
    sheet = "Equipment,Freight,Available\n20GP,1000,yes\n40GP,1500,sold out\n40HC,1600,no"
    assert [row.available for row in read(sheet).rows] == [None, 0, 0]


@pytest.mark.parametrize("row", ["Kyte,VNSGN,,THC,,USD,90,90,,", "Kite,Saigom,,THC,,USD,90,90,,"])
def test_a_charge_that_no_freight_can_have_is_told(row):
    book = RateBook([read(f"{WIDE}{FREIGHT},,\n{row}")])
    rated = book.rate(booking(None, [], origin="VNSGN", destination="DEHAM"))
    assert "march, row 3" in " ".join(rated.notes)


def test_a_port_with_its_code_answers_to_either():
    sheet = f"{WIDE}{FREIGHT.replace('VNSGN', 'Saigon (VNSGN)')},,\nKite,VNSGN,,THC,,USD,90,90,,"
    rated = RateBook([read(sheet)]).rate(booking(None, [], origin="saigon", destination="DEHAM"))
    assert [offer.cost for offer in rated.booking.offers] == [1090, 1890]


def test_a_chassis_holds_for_every_variant_of_its_offer_and_must_name_one():
    def rated(name):
        rules = Rules(chassis=(Chassis(kingpin_x_cm=50, axle_x_cm=500, applies_to=name),))
        book = RateBook([read("Carrier,Charge,20GP\nKite,Freight,1000\nKite,OWS over 18 t,300")])
        lane = {"origin": "VNSGN", "destination": "DEHAM"}
        return book.rate(booking([line(weight_kg=20000)], [], rules=rules, **lane)).booking

    found = rated("Kite 20GP")
    assert [bool(found.rules.chassis_for(offer)) for offer in found.offers] == [True, True]
    with pytest.raises(InputError, match=r"chassis\[0\].applies_to.*'Kite 20GP'"):
        rated("Kyte 20GP")


def test_the_name_is_the_file_and_the_version_its_rates():
    first, second = read(LAYOUTS["wide"]), read("Kite Line\n\n" + LAYOUTS["wide"].replace(",", ";"))
    assert (first.name, first.version) == ("march", second.version)
    assert first.version != read(LAYOUTS["wide"].replace("1800", "1801")).version
