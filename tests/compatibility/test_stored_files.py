import io

import openpyxl
import pypdfium2
import pytest

from stowline.model.files import read_bookings, read_plans
from stowline.planner import Planner
from stowline.reports import render
from stowline.sheets import read_rate_sheet
from tests.compatibility.whole import assert_whole


def bookings(release):
    return list(read_bookings(release.folder / "bookings.jsonl"))


def plans(release):
    return read_plans(release.folder / "plans.jsonl")


def planner(release):
    return Planner(map(read_rate_sheet, (release.folder / "rate-sheets").iterdir()))


def text_of(document, suffix):
    if suffix == ".pdf":
        pages = pypdfium2.PdfDocument(document)
        return "\n".join(page.get_textpage().get_text_range() for page in pages)
    if suffix == ".xlsx":
        return str([list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(document))])
    return document.decode()


def test_bookings_open_whole(release):
    for booking, line in zip(bookings(release), release.lines("bookings.jsonl"), strict=True):
        assert_whole(release, booking, line)


def test_plans_open_whole(release):
    for plan, line in zip(plans(release), release.lines("plans.jsonl"), strict=True):
        assert_whole(release, plan, line)


def test_plans_still_verify(release):
    verify = planner(release).verify
    for booking, plan in zip(bookings(release), plans(release), strict=True):
        assert verify(booking, plan) == []


@pytest.mark.parametrize("suffix", [".html", ".pdf", ".xlsx", ".csv"])
def test_plans_still_render_with_their_cargo(release, suffix):
    stored = plans(release)
    text = text_of(render(stored, suffix), suffix)
    loaded = {p.cargo_id for plan in stored for c in plan.containers for p in c.placements}
    assert loaded
    assert [name for name in loaded if name not in text] == []


def test_rate_sheet_files_give_the_released_prices(release):
    rate = planner(release).rate
    rated = {record.message.booking.id: record.message for record in release.records("rated")}
    for booking in bookings(release):
        assert_whole(release, rate(booking).booking, rated[booking.id].booking.SerializeToString())
