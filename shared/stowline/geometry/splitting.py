"""A run of a placement's boxes, in the order of loading, as a few smaller placements."""

from collections.abc import Iterator, Sequence

from stowline.geometry.ticks import X, Y, Z

Triple = Sequence[int]


def split(
    corner: Triple, box: Triple, counts: Triple, first: int, end: int
) -> Iterator[tuple[Triple, Triple]]:
    """The corners and counts that make up boxes `first` to `end`.

    Boxes are numbered wall by wall from the nose, and within a wall row by row from the floor.
    """
    row, wall = counts[Y], counts[Y] * counts[Z]
    while first < end:
        i, k, j = first // wall, first % wall // row, first % row
        if j or end - first < row:
            part = (1, min(row - j, end - first), 1)
        elif k or end - first < wall:
            part = (1, row, min(counts[Z] - k, (end - first) // row))
        else:
            part = ((end - first) // wall, row, counts[Z])
        yield (corner[X] + i * box[X], corner[Y] + j * box[Y], corner[Z] + k * box[Z]), part
        first += part[X] * part[Y] * part[Z]
