"""Handling rules, names, and the account of a reading."""

from dataclasses import fields

import pytest

from stowline.model import CargoLine
from stowline.sheets import ListOptions, read_packing_list
from tests.sheets.files import workbook

SIZED = "Item,Qty,Size (cm)"


def read(text, **options):
    return read_packing_list(text.encode(), ListOptions(**options), name="order 7.csv")


def test_every_cargo_field_has_a_column():
    line = CargoLine(
        id="a", length_cm=50, width_cm=40, height_cm=30, quantity=4, description="Lamps",
        weight_kg=9, vertical_sides="lh", fixed_heading=True, max_load_kg=60,
        max_pressure_kg_cm2=(0.1, 0.2, 0.3), max_layers=3, stack_index=2, max_base_height_cm=0,
        max_door_distance_cm=300, lot=1, stop=2, group="g", set="s", priority=-1, value=12.5,
        tags=("food", "glass"), imdg_class="5.1", clearance_cm=1.5, consignee="Meyer",
    )  # fmt: skip
    names = [field.name for field in fields(line)]
    values = (getattr(line, name) for name in names)
    cells = [";".join(map(str, v)) if isinstance(v, tuple) else str(v) for v in values]
    assert read(f"{','.join(names)}\n{','.join(cells)}").booking.cargo == (line,)


@pytest.mark.parametrize(
    ("header", "cell", "name", "value"),
    [
        ("Stackable?", "N", "max_load_kg", 0),
        ("Stackable (Y/N)", "yes", "max_load_kg", None),
        ("Non-stackable", "x", "max_load_kg", 0),
        ("是否可堆叠", "否", "max_load_kg", 0),
        ("Gerbable", "non", "max_load_kg", 0),
        ("Remarks", "Fragile. Do not stack!", "max_load_kg", 0),
        ("Remarks", "stackable", "max_load_kg", None),
        ("Special", "Do not stack", "max_load_kg", 0),
        ("UN no.,Class", "1263,3", "imdg_class", "3"),
        ("Weight each (oz)", "16", "weight_kg", 0.453592),
        ("Weight (kg/m)", "16", "weight_kg", None),
        ("Bottom only", "yes", "max_base_height_cm", 0),
        ("Do not rotate", "1", "fixed_heading", True),
        ("Max load (lb)", "100", "max_load_kg", 45.359237),
        ("This side up", "no", "vertical_sides", "lwh"),
        ("Vertical sides", "L W", "vertical_sides", "lw"),
        ("Max. layers", "4", "max_layers", 4),
        ("IMO class", "Class 1.4S", "imdg_class", "1.4"),
        ("DG", "no", "imdg_class", ""),
        ("Lot No.", "20301", "lot", 0),
        ("Value (USD)", "900", "value", None),
    ],
)
def test_rules_are_read_in_everyday_words(header, cell, name, value):
    line = read(f"{SIZED},{header}\na,4,50x40x30,{cell}").booking.cargo[0]
    assert getattr(line, name) == value


@pytest.mark.parametrize(
    "footer", ["Note: all goods are NOT STACKABLE.", "Ware nicht stapelbar", "※段積み不可"]
)
def test_a_footer_applies_to_every_row(footer):
    reading = read(f"{SIZED}\na,4,50x40x30\nb,2,60x40x30\n\n{footer}")
    assert [line.max_load_kg for line in reading.booking.cargo] == [0, 0]
    assert "row 5" in reading.account


def test_the_reading_names_what_it_skipped():
    reading = read(f"Harbour Lamps\n{SIZED},Colour\na,4,50x40x30,red\n\nTotal,4,,\nThank you")
    assert reading.booking.id == "order 7"
    assert "\n" not in reading.account
    assert "4 boxes" in reading.account
    assert "agrees with the totals" in reading.account
    assert [row.row for row in reading.skipped_rows] == [1, 5, 6]
    assert [(c.letter, c.header) for c in reading.skipped_columns] == [("D", "Colour")]
    assert "Colour" in " ".join(reading.notes)


def test_repeated_and_missing_names_become_distinct_ids():
    cargo = read(f"{SIZED}\na,4,50x40x30\na,2,60x40x30\n,1,70x40x30").booking.cargo
    assert [line.id for line in cargo] == ["a", "a (row 3)", "row 4"]


def test_a_missing_weight_is_said():
    reading = read(f"{SIZED},Weight each (kg)\na,4,50x40x30,9\nb,2,60x40x30,")
    assert reading.booking.cargo[1].weight_kg is None
    assert "No weight in row 3" in " ".join(reading.notes)


def test_the_columns_as_shown_read_the_same_when_given_back():
    text = (
        "Ctn no.,Item,Qty,Ctns,N.W. (kg),G.W. (kg),Size (cm),Colour\n"
        "1-4,a,24,4,40,48,50x40x30,red\n,,24,4,40,48,,"
    )
    first = read(text)
    columns = tuple(f"{column.field or 'ignore'}={column.letter}" for column in first.columns)
    assert read(text, columns=columns).booking == first.booking


def test_a_size_merged_over_rows_with_their_own_counts_is_shared():
    rows = ["Item", "Cartons", "Size (cm)"], ["a", 4, "50x40x30"], ["b", 6]
    cargo = read_packing_list(workbook(*rows, merges=["C2:C3"])).booking.cargo
    assert [(line.quantity, line.length_cm) for line in cargo] == [(4, 50), (6, 50)]
