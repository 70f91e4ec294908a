"""A list that is ambiguous, or contradicts itself, is refused with the flag that settles it."""

import io
import zipfile

import pytest

from stowline.model import InputError
from stowline.sheets import ListError, ListOptions, read_packing_list
from tests.sheets.files import as_bytes, workbook

PLAIN = "Item,Qty,L (cm),W (cm),H (cm),Weight each (kg)\n"
ONE_LIST = [["Item", "Qty", "Size (cm)"], ["a", 4, "50x40x30"]]

# The list, the flag that its refusal names, that flag's option, and the first line then.
DOUBTS = {
    "no length unit": (
        "Item,Qty,L,W,H\na,4,50,40,30",
        "--length-unit", {"length_unit": "in"}, {"length_cm": 127},
    ),
    "no weight unit": (
        "Item,Qty,Size (in),Weight each\na,4,20x16x12,10",
        "--weight-unit", {"weight_unit": "lb"}, {"weight_kg": 4.535924},
    ),
    "a unit that the volume denies": (
        "Item,Qty,Size (mm),CBM\na,10,50x40x30,0.6",
        "--length-unit cm", {"length_unit": "cm"}, {"length_cm": 50},
    ),
    "a unit that makes it denser than metal": (
        "Item,Qty,Size (mm),Weight each (kg)\na,10,50x40x30,12",
        "--length-unit", {"length_unit": "cm"}, {"length_cm": 50},
    ),
    "a unit that makes it lighter than air": (
        "Item,Qty,Size (cm),Weight each (kg)\na,10,500x400x300,12",
        "--length-unit", {"length_unit": "mm"}, {"length_cm": 50},
    ),
    "a bare weight": (
        "Item,Cartons,Size (cm),G.W. (kg)\na,4,50x40x30,48",
        "--weight-per", {"weight_per": "line"}, {"weight_kg": 12},
    ),
    "the weight of each, with pieces and cartons": (
        "Item,Pcs,Cartons,Size (cm),Unit weight (kg)\na,24,4,50x40x30,2",
        "--weight-per", {"weight_per": "box"}, {"weight_kg": 2},
    ),
    "net weights only": (
        "Item,Qty,Size (cm),Net weight each (kg)\na,4,50x40x30,11",
        "--column weight=D", {"columns": ("weight=D",)}, {"weight_kg": 11},
    ),
    "a range of weights": (
        PLAIN + "a,1,300,200,200,6000-7000",
        "--upper-weights", {"upper_weights": True}, {"weight_kg": 7000},
    ),
    "either decimal mark": (
        "Item;Qty;Size (cm);Weight each (kg)\na;4;100x50x40;1.200",
        "--decimal-mark", {"decimal_mark": ","}, {"weight_kg": 1200},
    ),
    "pieces, and the size of a carton": (
        "Item,Quantity (pcs),Carton size (cm)\na,240,50x40x30",
        "--column quantity=B", {"columns": ("quantity=B",)}, {"quantity": 240},
    ),
    "cartons and pallets": (
        "Item,Cartons,Pallets,Size (cm)\na,6,2,120x80x150",
        "--column quantity=", {"columns": ("quantity=Pallets",)}, {"quantity": 2},
    ),
    "cartons, and the size of a pallet": (
        "Item,Cartons,Pallet size (cm)\na,80,120x80x150",
        "--column quantity=B", {"columns": ("quantity=B",)}, {"quantity": 80},
    ),
    "a count under an unknown header": (
        "Item,Darab,Size (cm)\na,12,50x40x30",
        "--column quantity=B", {"columns": ("quantity=Darab",)}, {"quantity": 12},
    ),
    "numbers or counts": (
        "Pallet,Size (cm)\n1,120x80x150\n2,120x80x90",
        "--column carton_numbers=A", {"columns": ("carton_numbers=A",)}, {"quantity": 1},
    ),
    "a quantity beside case numbers": (
        "Case No.,Item,Qty,Size (cm)\n1,a,8,100x50x40\n2,b,2,80x50x50",
        "--column pieces=C", {"columns": ("pieces=C",)}, {"quantity": 1},
    ),
    "two columns of sizes": (
        "Item,Qty,Size (cm),Dimensions (cm)\na,4,5x4x3,50x40x30",
        "--column size=", {"columns": ("size=D",)}, {"length_cm": 50},
    ),
    "no header": (
        "a,4,50,40,30\nb,2,60,40,30",
        "--column length=",
        {"columns": ("quantity=B", "length_cm=C", "width_cm=D", "height_cm=E")}, {"quantity": 4},
    ),
    "a wrong total": (
        PLAIN + "a,4,50,40,30,9\nb,5,50,40,30,9\nTotal,10,,,,",
        "--trust-cells", {"trust_cells": True}, {"quantity": 4},
    ),
    "a wrong total in words": (
        PLAIN + "a,4,50,40,30,9\nTotal: 40 cartons",
        "--skip-row 3", {"skip_rows": (3,)}, {"quantity": 4},
    ),
    "carton numbers against the count": (
        "Ctn no.,Cartons,Size (cm)\n1-12,10,50x40x30",
        "--trust-cells", {"trust_cells": True}, {"quantity": 10},
    ),
    "one carton in two rows": (
        "Ctn no.,Item,Size (cm)\n1-3,a,50x40x30\n1-3,b,50x40x30",
        "--skip-row 3", {"skip_rows": (3,)}, {"quantity": 3},
    ),
    "a box against its line": (
        "Item,Qty,Size (cm),Weight each (kg),Total weight (kg)\na,4,50x40x30,9,63",
        "--trust-cells", {"trust_cells": True}, {"weight_kg": 9},
    ),
    "net above gross": (
        "Item,Qty,Size (cm),Net each (kg),Gross each (kg)\na,4,50x40x30,12,9",
        "--trust-cells", {"trust_cells": True}, {"weight_kg": 9},
    ),
    "a footer about some rows": (
        PLAIN + "a,4,50,40,30,9\nb,5,50,40,30,9\nItem b is not stackable",
        "--skip-row 4", {"skip_rows": (4,)}, {"max_load_kg": None},
    ),
    "an unclear limit in a remark": (
        "Item,Qty,Size (cm),Remarks\na,4,50x40x30,stackable 2x",
        "--column ignore=D", {"columns": ("ignore=D",)}, {"max_layers": None},
    ),
    "a title against the header": (
        "All dimensions in mm\nItem,Qty,Size (cm)\na,4,300x200x150",
        "--length-unit", {"length_unit": "mm"}, {"length_cm": 30},
    ),
    "boxes the size of rng": (
        "Item,Qty,Size (cm)\na,4,1.2x0.8x1.1",
        "--length-unit", {"length_unit": "m"}, {"length_cm": 120},
    ),
    "a wrong volume in a footer": (
        PLAIN + "a,100,50,40,30,9\nTotal volume: 60 m3",
        "--skip-row 3", {"skip_rows": (3,)}, {"quantity": 100},
    ),
    "a wrong weight in a footer": (
        PLAIN + "a,100,50,40,30,9\nTOTAL: 100 CTNS 2400 KGS",
        "--skip-row 3", {"skip_rows": (3,)}, {"weight_kg": 9},
    ),
    "a wrong count in a title": (
        "Total cartons: 150\n" + PLAIN + "a,100,50,40,30,9",
        "--skip-row 1", {"skip_rows": (1,)}, {"quantity": 100},
    ),
    "a product that sounds like a total": (
        PLAIN + "a,4,50,40,30,9\nPower line,4,,,,",
        "--skip-row 3", {"skip_rows": (3,)}, {"quantity": 4},
    ),
    "a count with a point": (
        PLAIN + "a,1.000,50,40,30,9",
        "--decimal-mark", {"decimal_mark": ","}, {"quantity": 1000},
    ),
    "a count called amount": (
        "Item,Amount,Size (cm)\na,12,50x40x30",
        "--column quantity=B", {"columns": ("quantity=B",)}, {"quantity": 12},
    ),
    "a count called number": (
        "Description,Number,Size (cm)\na,12,50x40x30",
        "--column quantity=B", {"columns": ("quantity=B",)}, {"quantity": 12},
    ),
    "ordered and shipped": (
        "Item,Qty,Qty shipped,Size (cm)\na,12,10,50x40x30",
        "--column quantity=", {"columns": ("quantity=C",)}, {"quantity": 10},
    ),
    "pieces in one row, cartons in the next": (
        "Item,Qty,Unit,Size (cm)\na,400,PCS,50x40x30\nb,5,CTNS,50x40x30",
        "--column quantity=B", {"columns": ("quantity=B",)}, {"quantity": 400},
    ),
    "cartons, or pieces in a carton": (
        "Item,QTY/PCS,QTY/CTNS,Size (cm)\na,1200,120,50x40x30",
        "--column pieces_per_box=C", {"columns": ("pieces_per_box=C",)}, {"quantity": 10},
    ),
    "cartons on numbered pallets": (
        "Pallet no.,Cartons,Size (cm)\n1,4,120x80x150\n2,3,120x80x140",
        "--column pieces=B", {"columns": ("pieces=B",)}, {"quantity": 1},
    ),
    "box numbers from 101": (
        "Box,Size (cm)\n101,50x40x30\n102,50x40x30\n105,50x40x30",
        "--column carton_numbers=A", {"columns": ("carton_numbers=A",)}, {"quantity": 1},
    ),
    "pallets, and the weight of a carton": (
        "Item,Pallets,Size (cm),Weight per carton (kg)\na,3,120x80x150,19",
        "--weight-per box", {"weight_per": "box"}, {"weight_kg": 19},
    ),
    "the goods and their pallet": (
        "Item,Pallets,Size (cm),Goods weight (kg),Pallet weight (kg)\na,1,120x80x100,400,25",
        "--column weight=D", {"columns": ("weight=D",)}, {"weight_kg": 400},
    ),
    "a misspelt rule": (
        "Item,Qty,Size (cm),Max layres\na,4,50x40x30,2",
        "--column max_layers=D", {"columns": ("max_layers=D",)}, {"max_layers": 2},
    ),
    "a UN number without a class": (
        "Item,Qty,Size (cm),Remarks\na,4,50x40x30,UN1263",
        "--trust-cells", {"trust_cells": True}, {"imdg_class": ""},
    ),
    "a cancelled row": (
        "Item,Qty,Size (cm),Remarks\na,4,50x40x30,cancelled\nb,5,50x40x30,",
        "--skip-row", {"skip_rows": (2,)}, {"quantity": 5},
    ),
    "an example left in a form": (
        PLAIN + "Example,1,50,40,30,9\nb,5,50,40,30,9",
        "--skip-row 2", {"skip_rows": (2,)}, {"quantity": 5},
    ),
    "a count of sets": (
        "Item,Set,Size (cm)\na,4,50x40x30",
        "--column quantity=B", {"columns": ("quantity=B",)}, {"quantity": 4},
    ),
    "weights under an unknown header": (
        "Item,Qty,Size (cm),Tömeg\na,1,50x40x30,12.5",
        "--column weight=D", {"columns": ("weight=D",)}, {"weight_kg": 12.5},
    ),
    "two sheets": (
        workbook(sheets={"Monday": ONE_LIST, "Tuesday": ONE_LIST}),
        "--sheet", {"sheet": "tuesday"}, {"quantity": 4},
    ),
}  # fmt: skip


def refusal(content, **options):
    with pytest.raises(ListError) as caught:
        read_packing_list(as_bytes(content), ListOptions(**options), name="list")
    return caught.value


@pytest.mark.parametrize("doubt", DOUBTS)
def test_a_doubt_names_the_flag_that_settles_it(doubt):
    content, flag, options, expected = DOUBTS[doubt]
    assert flag in str(refusal(content))
    line = read_packing_list(as_bytes(content), ListOptions(**options)).booking.cargo[0]
    assert {name: getattr(line, name) for name in expected} == expected


def test_all_bad_rows_are_reported_at_once_and_in_order():
    rows = [
        "fine,4,50,40,30,9",
        "negative,4,-50,40,30,9",
        "half,2.5,50,40,30,9",
        "no width,4,50,,30,9",
        "words,4,50,40,30,heavy",
        "no size,4,,,,9",
        "unquoted comma,4,50,5,40,30,9",
        "lost cell,4,50,30,9",
        "nan,4,NaN,40,30,9",
        "huge,4,50000,40,30,900",
        "later,TBD,TBD,TBD,TBD,TBD",
    ]
    faults = refusal(PLAIN + "\n".join(rows)).faults
    numbers = [int(fault.place.split(", ")[1].removeprefix("row ")) for fault in faults]
    assert numbers == sorted(numbers)
    assert set(numbers) == set(range(3, 13))


def test_a_refusal_still_shows_the_columns():
    columns = refusal("Item,Qty,L,W,H,Colour\na,4,50,40,30,red").columns
    assert [column.field for column in columns] == [
        "id",
        "quantity",
        "length",
        "width",
        "height",
        "",
    ]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"PK\x03\x04 torn", "workbook"),
        (b"\xd0\xcf\x11\xe0 torn", "workbook"),
        (b"<html><table>", "HTML"),
        (bytes(range(256)) * 4, "not text"),
        (PLAIN, "no cargo"),
        (PLAIN + '"a,4,50,40,30,9\nb,4,50,40,30,9\n"c",4,50,40,30,9', "quotation mark"),
        (
            PLAIN + "a,4,50,40,30,9\nItem,Qty,L (mm),W (mm),H (mm)\nb,4,500,400,300,9",
            "second table",
        ),
        ("Item,Size (cm)\nb,120x80x100\n\n" + PLAIN + "a,4,50,40,30,9", "another table"),
        (PLAIN + "a,4,50,40,30,7/8", "two weights"),
        ("Item,Qty,Size (cm)\na,4,50x40", "not three sides"),
        (workbook(ONE_LIST[0], ["a", "=Other!A1", "50x40x30"]), "formula"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_a_file_that_is_no_list_says_what_it_is(content, said):
    assert said in str(refusal(content))


def test_the_limits_are_named():
    assert "20 MB" in str(refusal(b"a" * 20_000_001))
    assert "5,000" in str(refusal(PLAIN + "a,1,50,40,30,9\n" * 5001))
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as member,
    ):
        for _ in range(201):
            member.write(bytes(1_000_000))
    assert "200 MB" in str(refusal(packed.getvalue()))


@pytest.mark.parametrize(
    "options",
    [
        {"length_unit": "yd"},
        {"encoding": "zip"},
        {"columns": ("colour=A",)},
        {"columns": ("quantity=Cartons",)},
        {"skip_rows": (9,)},
        {"header_row": 9},
        {"sheet": "Monday"},
    ],
)
def test_a_bad_option_is_laid_at_its_flag(options):
    with pytest.raises(InputError, match=r"^--"):
        read_packing_list(as_bytes(PLAIN + "a,4,50,40,30,9"), ListOptions(**options))
