import csv
import io
from dataclasses import replace
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from stowline.reports import render
from tests.reports.plans import delivery_plan, sample_plan


def csv_rows(plans, record):
    rows = csv.DictReader(io.StringIO(render(plans, ".csv").decode("utf-8-sig")))
    return [row for row in rows if row["record"] == record]


def workbook(plans):
    return load_workbook(io.BytesIO(render(plans, ".xlsx")))


def sheet_rows(book, title):
    header, *rows = book[title].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_csv_holds_costs_cargo_and_order():
    plan = sample_plan()
    assert sum(Decimal(row["amount"]) for row in csv_rows(plan, "cost")) == plan.total_cost
    cargo = [
        (row["container"], row["copies"], row["cargo"], row["boxes"], row["weight_kg"])
        for row in csv_rows(plan, "cargo")
    ]
    assert cargo == [
        ("1", "2", "TV", "16", "320"),
        ("1", "2", "SOFA", "2", "120"),
        ("3", "1", "SOFA", "1", "60"),
    ]
    steps = [(r["step"], r["from_nose_cm"], r["vertical_side"]) for r in csv_rows(plan, "step")]
    assert steps == [
        ("1", "0", "height"),
        ("2", "100", "height"),
        ("3", "200", "height"),
        ("1", "200", "width"),
    ]


def test_the_workbook_has_numbers_that_add_up_for_each_of_several_plans():
    book = workbook([sample_plan(), sample_plan(booking_id="B-2")])
    assert [row["booking"] for row in sheet_rows(book, "Summary")] == ["B-1", "B-2"]
    assert sum(row["amount"] for row in sheet_rows(book, "Costs")) == 2 * 3058.5
    assert sum(row["boxes"] * row["copies"] for row in sheet_rows(book, "Loading order")) == 2 * 37
    assert sheet_rows(book, "Cargo")[0]["description"] == "电视机"
    assert sheet_rows(book, "Not loaded")[0]["reason"] == "longer than any container"


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "#N/A", "007"])
def test_users_text_is_text_in_the_workbook(text):
    book = workbook(sample_plan(first_id=text, description=text, booking_id=text))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == text} == {"s"}
    assert not any(cell.data_type in "fe" for cell in cells)


@pytest.mark.parametrize(
    ("text", "written"),
    [("=1+1", "'=1+1"), ("\t@A1", "'\t@A1"), ("a;=1", "a;'=1"), ('a,"b"\nc', 'a,"b"\nc')],
)
def test_no_csv_field_starts_a_formula(text, written):
    row = csv_rows(sample_plan(description=text, booking_id=text), "cargo")[0]
    assert row["description"] == row["booking"] == written


def test_each_step_has_its_wall_weight_forklift_and_consignee():
    columns = ("step", "wall", "weight_kg", "packing", "forklift", "consignee", "stop")
    rows = sheet_rows(workbook(delivery_plan()), "Loading order")
    assert [tuple(rows[index][name] for name in columns) for index in (0, 3, 6)] == [
        (1, 1, 680, "pallet", "yes", "Nowak", 2),
        (4, 1, 18, "carton", "no", "Dupont", 2),
        (7, 4, 32, "box", "no", "Meyer", 1),
    ]


def test_securing_has_a_table():
    columns = ("securing", "when", "step", "wall", "action", "force_kn", "instruction")
    assert [[row[name] for name in columns] for row in csv_rows(delivery_plan(), "securing")] == [
        ["1", "before", "1", "1", "bed", "0", "Lay two beams."],
        ["2", "after", "2", "1", "fill", "3.5", "Put in an air bag."],
        ["3", "after", "7", "4", "brace", "6", "Fix three battens."],
    ]


def test_gaps_are_listed_only_where_they_are_warned_of_and_not_secured():
    def gaps(plan):
        return [row["note"] for row in csv_rows(plan, "note") if row["note"].startswith("Gap")]

    unsecured = delivery_plan(securing=())
    excused = replace(unsecured, containers=(replace(unsecured.containers[0], warnings=()),))
    assert "330 cm free lengthwise" in gaps(unsecured)[0]
    assert gaps(sample_plan())
    assert gaps(delivery_plan()) == gaps(excused) == []


def test_released_columns_keep_their_places_in_the_csv():
    header = render(delivery_plan(), ".csv").decode("utf-8-sig").splitlines()[0]
    assert header.startswith(
        "record,booking,revision,mix,boxes,boxes_left,currency,total_cost,lower_bound,"
        "rates_version,offer,charge,count,each,amount,container,copies,carrier,equipment,"
        "length_cm,width_cm,height_cm,fill_percent,weight_kg,estimated_gross_kg,cog_x_cm,"
        "cog_y_cm,cog_z_cm,cargo,description,volume_m3,handling,step,deep,across,high,"
        "from_nose_cm,from_left_cm,above_floor_cm,box_deep_cm,box_across_cm,box_high_cm,"
        "vertical_side,reason,note"
    )
