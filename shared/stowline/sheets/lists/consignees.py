"""The column that says who receives each row's cargo."""

from collections.abc import Sequence

from stowline.sheets.lists.contents import Contents
from stowline.sheets.lists.headings import Heading
from stowline.sheets.words import vocabulary

# The better kind of header first.
_KINDS = ("consignee", "ship_to")


def consignee_columns(headings: Sequence[Heading], contents: Sequence[Contents]) -> list[int]:
    """The best first.

    Their words are apart from the list's others, so that an address above the table is never
    taken for its header.
    """
    found = []
    for column, heading in enumerate(headings):
        said = vocabulary("consignees").meanings(heading.text)
        kinds = [rank for rank, kind in enumerate(_KINDS) if kind in said]
        if kinds and "" not in said:
            found.append((not contents[column].cells, kinds[0], column))
    return [column for *_, column in sorted(found)]
