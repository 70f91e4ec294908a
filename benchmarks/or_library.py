"""Reads the OR-Library's container-loading files as bookings.

BR, LN and IMM files give the number of problems, then for each a line that numbers it, the
container's `L W H`, the number of box types, and for each type `id l fl w fw h fh quantity`.
A flag of 1 lets that side stand vertical.

wtpack files have no count and no numbering: `L W H`, `types volume`, and for each type
`l fl w fw h fh quantity weight bl bw bh`, the last three being bearing strengths.
"""

import csv
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from stowline.model import Booking, CargoLine, Fault, InputError, Offer, Rules

Row = Sequence[float]


def read_problems(path: Path) -> list[Booking]:
    """A BR, LN or IMM file. Ids are as `BR7-21`; each has one container and needs no support."""
    with _rows_of(path) as rows:
        (count,) = next(rows)
        problems = []
        for number in range(1, int(count) + 1):
            next(rows)
            container = next(rows)
            (types,) = next(rows)
            cargo = [cargo_line(n, next(rows)[1:]) for n in range(1, int(types) + 1)]
            problems.append(one_container(f"{path.stem}-{number}", container, cargo))
        return problems


def read_weighted_problems(path: Path) -> list[Booking]:
    """A wtpack file, with its weights and pressure limits."""
    with _rows_of(path) as rows:
        problems = []
        for number, container in enumerate(rows, 1):
            types, _ = next(rows)
            cargo = [_weighted_line(n, next(rows)) for n in range(1, int(types) + 1)]
            problems.append(one_container(f"{path.stem}-{number}", container, cargo))
        return problems


def read_best_volumes(path: Path) -> dict[str, float]:
    """The PackingSolver project's table of best known loaded volumes, by booking id."""
    with _refusing_damage(path), path.open(newline="") as file:
        _, *rows = csv.reader(file)
        return {Path(name).name.replace(".txt_", "-"): float(volume) for name, volume in rows}


def cargo_line(number: int, row: Row) -> CargoLine:
    length, length_stands, width, width_stands, height, height_stands, quantity = row
    flags = zip("lwh", (length_stands, width_stands, height_stands), strict=True)
    return CargoLine(
        id=str(number),
        length_cm=length,
        width_cm=width,
        height_cm=height,
        quantity=int(quantity),
        vertical_sides="".join(side for side, stands in flags if stands),
    )


def one_container(booking_id: str, container: Row, cargo: Sequence[CargoLine]) -> Booking:
    length, width, height = container
    offer = Offer(id="container", length_cm=length, width_cm=width, height_cm=height, available=1)
    rules = Rules(min_support=0, practice="off")
    return Booking(id=booking_id, cargo=tuple(cargo), offers=(offer,), rules=rules)


def _weighted_line(number: int, row: Row) -> CargoLine:
    weight, on_end, on_side, upright = row[7:]
    line = cargo_line(number, row[:7])
    return replace(line, weight_kg=weight, max_pressure_kg_cm2=(on_end, on_side, upright))


@contextmanager
def _rows_of(path: Path) -> Iterator[Iterator[Row]]:
    with _refusing_damage(path):
        lines = path.read_text().splitlines()
        yield ([float(word) for word in line.split()] for line in lines if line.strip())


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"cannot be read ({error.strerror})"
        raise InputError(Fault(str(path), cause, "Check the folder given as --data")) from None
    except (ValueError, StopIteration) as error:
        cause = f"is not laid out as in the OR-Library ({str(error) or 'it ends too soon'})"
        raise InputError(Fault(str(path), cause, "Download it again")) from None
