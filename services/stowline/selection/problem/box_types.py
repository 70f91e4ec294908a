"""Lines whose boxes differ in name alone, taken together as one box type for the search."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from operator import attrgetter

from stowline.geometry.conflicts import conflicting_labels, labels_of
from stowline.model import Booking, CargoLine

_NAMING = ("id", "description", "quantity", "consignee")
_traits = attrgetter(*(field.name for field in fields(CargoLine) if field.name not in _NAMING))


@dataclass(frozen=True)
class BoxTypes:
    # Has one line for each box type, in an order that does not depend on the lines' own.
    booking: Booking
    members: list[list[CargoLine]]


def box_types_of(booking: Booking, lines: Iterable[CargoLine]) -> BoxTypes:
    conflicts = conflicting_labels(booking.cargo, booking.rules)
    alike: defaultdict[tuple[object, ...], list[CargoLine]] = defaultdict(list)
    for line in lines:
        labels = labels_of(line) if conflicts else frozenset()
        # These two rules tell one line from another, even where their boxes are the same.
        apart = line.max_layers is not None or any(
            (a, b) in conflicts for a in labels for b in labels
        )
        alike[_traits(line), line.id if apart else ""].append(line)
    members = sorted(alike.values(), key=_place)
    cargo = tuple(
        replace(same[0], quantity=sum(line.quantity for line in same)) if same[1:] else same[0]
        for same in members
    )
    return BoxTypes(replace(booking, cargo=cargo), members)


def _place(same: list[CargoLine]) -> tuple[object, ...]:
    line = same[0]
    shape = (-line.volume_cm3, line.sides_cm, line.weight_kg or 0.0)
    return *shape, sum(line.quantity for line in same), repr(_traits(line))
