"""The column of consignees."""

from dataclasses import replace

import pytest

from stowline.sheets import Corrections, ListOptions, read_packing_list, read_packing_lists
from stowline.sheets.templates import LIST_HEADER
from tests.lists import HEADER, plain_list
from tests.sheets.files import as_bytes, workbook

NUMBERED = "Consignee,Carton no.,Description,Pcs,Carton size (cm),Weight per carton (kg)\n"


def read(content, **options):
    name = "list.xlsx" if isinstance(content, bytes) else "list.csv"
    return read_packing_list(as_bytes(content), ListOptions(**options), name=name)


def consignees(content, **options):
    return [line.consignee for line in read(content, **options).booking.cargo]


def with_columns(header, cells):
    return plain_list("A", "B", more_header=f",{header}", more=f",{cells}")


@pytest.mark.parametrize(
    "header",
    [
        "Consignee", "CONSIGNEE:", "Consignee's name", "Name of consignee", "consignee_name",
        "Receiver", "Ship to", "Ship-To Party", "ShipTo", "Deliver to", "Warenempfänger",
        "Empfänger / Consignee", "Destinatario", "Nom du destinataire", "收货人名称", "荷受人",
        "Грузополучатель", "수하인", "Người nhận", "ผู้รับ", "ALICI",
    ],
)  # fmt: skip
def test_the_column_gives_the_consignee_and_changes_nothing_else(header):
    reading, plain = read(with_columns(header, "Meyer GmbH")), read(plain_list("A", "B"))
    assert reading.booking == replace(
        plain.booking,
        cargo=tuple(replace(line, consignee="Meyer GmbH") for line in plain.booking.cargo),
    )
    assert reading.columns[-1].field == "consignee"
    assert "consignees from column G" in reading.account


@pytest.mark.parametrize(
    "header", ["Consignee address", "Ship to country", "Receiver phone", "Customer", "Company"]
)
def test_another_fact_about_a_consignee_is_not_its_name(header):
    assert consignees(with_columns(header, "Kassel")) == ["", ""]


def test_a_name_sets_no_rule_and_is_no_remark():
    booking = read(with_columns("Receiver", "Fragile Do Not Stack Ltd")).booking
    assert (booking.cargo[0].max_load_kg, booking.notes) == (None, ())


@pytest.mark.parametrize(
    "title",
    [
        "Consignee: Meyer GmbH",
        "Consignee:,Meyer GmbH,Hafenstrasse 4,Kassel",
        "Ship to,Meyer GmbH",
        "Shipper,Consignee,Receiver\nLi Ltd,Meyer GmbH,Meyer Kassel",
    ],
)
def test_an_address_above_the_table_is_no_column(title):
    rows = plain_list("A", "B")
    assert read(f"{title}\n{rows}").booking.cargo == read(rows).booking.cargo
    assert consignees(f"{title}\n{with_columns('Consignee', 'Nowak')}") == ["Nowak", "Nowak"]


@pytest.mark.parametrize(
    ("header", "cells", "skipped"),
    [
        ("Ship to,Consignee", "Kassel,Meyer", "G ('Ship to')"),
        ("Consignee,Receiver", "Meyer,Nowak", "H ('Receiver')"),
        ("Consignee,Deliver to", ",Meyer", "G ('Consignee')"),
    ],
)
def test_of_two_columns_the_better_is_read_and_the_other_is_named(header, cells, skipped):
    reading = read(with_columns(header, cells))
    assert [line.consignee for line in reading.booking.cargo] == ["Meyer", "Meyer"]
    assert f"Skipped columns: {skipped}." in reading.notes


def test_a_flag_chooses_or_ignores_the_column():
    content = with_columns("Consignee,Customer", "Meyer,Nowak")
    assert consignees(content, columns=("consignee=Customer",)) == ["Nowak", "Nowak"]
    assert consignees(content, columns=("ignore=G",)) == ["", ""]


def test_a_saved_correction_keeps_the_column():
    content, store = with_columns("Customer", "Nowak").encode(), Corrections()
    options = ListOptions(columns=("consignee=G",))
    read_packing_list(content, options, name="week-1.csv", corrections=store, save_to=store)
    later = read_packing_list(content, name="week-2.csv", corrections=store)
    assert later.booking.cargo[0].consignee == "Nowak"


def test_a_merged_cell_names_each_of_its_rows_and_a_blank_one_names_nobody():
    names = {"A": "Meyer\nGmbH", "B": None, "C": None, "D": "n/a", "E": 4711}
    rows = ([id, 2, 50, 40, 30, 5, name] for id, name in names.items())
    content = workbook([*HEADER.split(","), "Consignee"], *rows, merges=["G2:G3"])
    assert consignees(content) == ["Meyer GmbH", "Meyer GmbH", "", "", "4711"]


@pytest.mark.parametrize("mark", ['"', "〃", "-do-", "same as above", "同上"])
def test_a_ditto_mark_is_the_consignee_above(mark):
    names = {"A": "Meyer", "B": mark, "C": mark, "D": "Nowak", "E": mark}
    rows = ([id, 2, 50, 40, 30, 5, name] for id, name in names.items())
    content = workbook([*HEADER.split(","), "Consignee"], *rows)
    assert consignees(content) == ["Meyer"] * 3 + ["Nowak"] * 2


def test_consignees_names_also_name_lines_that_have_no_other():
    (line,) = read(plain_list("Meyer").replace("Item", "Consignee name")).booking.cargo
    assert (line.id, line.consignee) == ("Meyer", "Meyer")


@pytest.mark.parametrize("number", [1, 7])
@pytest.mark.parametrize(
    ("second", "lines"), [("Nowak", ["Meyer", "Nowak"]), ("MEYER", ["Meyer"]), ("", ["Meyer"])]
)
def test_rows_with_one_carton_number_are_one_box_only_for_one_consignee(number, second, lines):
    rows = f"Meyer,{number},Lamps,4,50x40x30,9\n{second},{number},Shades,6,50x40x30,9\n"
    cargo = read(NUMBERED + rows).booking.cargo
    assert [(line.consignee, line.quantity) for line in cargo] == [(name, 1) for name in lines]


def test_a_box_that_holds_goods_for_two_is_shipped_once_and_names_both():
    rows = "Meyer,1,Lamps,4,50x40x30,9\nNowak,,Shades,6,,\n"
    (line,) = read(NUMBERED + rows).booking.cargo
    assert (line.consignee, line.quantity) == ("Meyer; Nowak", 1)


def test_joined_lists_keep_their_consignees(tmp_path):
    paths = [tmp_path / "Meyer.csv", tmp_path / "Nowak.csv"]
    for path in paths:
        path.write_text(with_columns("Consignee", path.stem))
    cargo = read_packing_lists(paths).booking.cargo
    assert [line.consignee for line in cargo] == ["Meyer", "Meyer", "Nowak", "Nowak"]


def test_the_template_has_the_column():
    cells = ["A", "", "2", "50", "40", "30", "5", *[""] * (len(LIST_HEADER) - 8), "Meyer"]
    assert consignees(f"{','.join(LIST_HEADER)}\n{','.join(cells)}") == ["Meyer"]
