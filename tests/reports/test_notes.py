import csv
import io
from dataclasses import replace

import pypdfium2
from openpyxl import load_workbook

from stowline.cli.summary import summary
from stowline.model import Search
from stowline.planner import Planner
from stowline.reports import render
from tests.builders import booking
from tests.reports.plans import sample_plan

LONG = " ".join(f"word{n}" for n in range(3000))
NOTES = ("=1+1 <b>Fragile</b> 易碎", LONG, *(f"Remark {n}." for n in range(200)), "The last.")
PLAN = replace(sample_plan(), notes=NOTES, crew_notes=NOTES)


def test_the_loading_sheet_has_every_note_whole():
    pages = pypdfium2.PdfDocument(render(PLAN, ".pdf"))
    text = " ".join(page.get_textpage().get_text_range() for page in pages)
    assert set(" ".join(NOTES).split()) <= set(text.split())


def test_the_spreadsheets_have_every_note_as_text():
    cells = load_workbook(io.BytesIO(render(PLAN, ".xlsx")))["Notes"]["C"][1 : len(NOTES) + 1]
    assert [(cell.value, cell.data_type) for cell in cells] == [(note, "s") for note in NOTES]
    rows = csv.DictReader(io.StringIO(render(PLAN, ".csv").decode("utf-8-sig")))
    notes = [row["note"] for row in rows if row["record"] == "note"]
    assert notes[: len(NOTES)] == [f"'{NOTES[0]}", *NOTES[1:]]


def test_the_summary_keeps_the_first_and_the_last_notes_and_counts_the_rest():
    lines = summary(PLAN).partition("\nNotes\n")[2].partition("\n\n")[0].splitlines()
    assert (lines[0], lines[-1]) == (f"  {NOTES[0]}", "  The last.")
    assert f"  ... and {len(NOTES) - len(lines) + 1} more; --out writes them all" in lines
    assert lines[1].endswith("--out writes the rest")


def test_the_crew_gets_the_bookings_remarks_and_nothing_on_costs():
    asked = booking(offers=(), currency="", notes=("Keep dry.",), search=Search(effort=5))
    plan = Planner().plan(asked)
    assert any("costs are relative" in note for note in plan.notes)
    text = pypdfium2.PdfDocument(render(plan, ".pdf"))[0].get_textpage().get_text_range()
    assert "Keep dry." in text
    assert "No line has a weight" in text
    assert "planning aid" in text
    assert "cost" not in text
