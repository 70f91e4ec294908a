"""Which bookings, and which parts of a new one, have already passed the checks in this process.

A checked booking is frozen all the way down, so the very object stays valid. A copy is not known.
"""

from collections.abc import Iterable

from stowline.model.booking import Booking
from stowline.model.identity import WeakIdentityMap

_CHECKED: WeakIdentityMap[bool] = WeakIdentityMap()


def is_checked(booking: object) -> bool:
    return bool(_CHECKED.get(booking))


def mark_checked(booking: Booking) -> None:
    """Only for the checker, and for a worker process whose parent checked the booking."""
    _CHECKED[booking] = True


class CheckedParts:
    """The cargo lines and offers of those among some bookings that are checked."""

    def __init__(self, bookings: Iterable[Booking]) -> None:
        self._bookings = list(filter(is_checked, bookings))
        self._ids = {id(part) for each in self._bookings for part in (*each.cargo, *each.offers)}

    def __contains__(self, part: object) -> bool:
        return id(part) in self._ids

    def has_cargo_of(self, booking: Booking) -> bool:
        return any(booking.cargo == each.cargo for each in self._bookings)

    def has_offers_of(self, booking: Booking) -> bool:
        return any(booking.offers == each.offers for each in self._bookings)
