"""The column that says who receives each row's cargo."""

from collections.abc import Sequence

from stowline.sheets.lists.contents import Contents
from stowline.sheets.lists.headings import Heading
from stowline.sheets.numbers import is_blank, is_ditto
from stowline.sheets.tables.grid import Grid, one_line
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


class Consignees:
    """Each row's consignee, from the first of `columns`."""

    def __init__(self, grid: Grid, first_row: int, columns: Sequence[int]) -> None:
        self._names: dict[int, str] = {}
        above = ""
        for row in range(first_row, len(grid.rows)) if columns else ():
            holder = grid.merged.get((row, columns[0]), (row, columns[0]))
            # A merge across columns is a title.
            if holder[1] == columns[0] and not is_blank(cell := grid.own(*holder)):
                name = one_line(cell)
                self._names[row] = above = above if above and is_ditto(name) else name

    def of(self, *rows: int) -> str:
        """A box that holds goods for several cannot be parted, so it names them all."""
        return "; ".join(self._distinct(rows))

    def differ(self, *rows: int) -> bool:
        return len(self._distinct(rows)) > 1

    def _distinct(self, rows: Sequence[int]) -> list[str]:
        names: dict[str, str] = {}
        for name in filter(None, map(self._names.get, rows)):
            names.setdefault(name.casefold(), name)
        return list(names.values())
