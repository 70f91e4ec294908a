from functools import cache

import pytest

from scripts.record_release.entries import read_entries
from scripts.record_release.interface import PARTS
from tests.compatibility.breaks import breaks


@cache
def today(part):
    return PARTS[part]()


@pytest.mark.parametrize("part", PARTS)
def test_programs_find_all_that_was_released(release, part):
    released = read_entries(release.folder / "interface" / f"{part}.jsonl")
    assert released
    found = breaks(released, today(part))
    assert not found, "\n".join(found)
