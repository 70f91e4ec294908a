"""Where the gateway hands in bookings: its own process, or Kafka."""

from collections.abc import Sequence
from http import HTTPStatus
from typing import Protocol

from stowline.gateway.outcomes import Outcomes
from stowline.gateway.refusals import RefusalError
from stowline.model import Booking, Fault
from stowline.model.rates import RateSheet
from stowline.model.text import quoted
from stowline.runtime.health import Health


class Backend(Protocol):
    outcomes: Outcomes
    takes_rate_sheets: bool

    def open(self, health: Health) -> None:
        """Start in the background, and tell `health` how to know when that is done."""
        ...

    def hurry(self) -> None:
        """The gateway is stopping: finish what is in hand as soon as possible."""
        ...

    def close(self) -> None: ...

    def submit(self, booking: Booking) -> None:
        """Raises InputError or RefusalError. Otherwise, an outcome will follow."""
        ...

    def awaited(self, booking_id: str, revision: int | None) -> str:
        """What an outcome is waiting for, or blank where none is expected."""
        ...

    def rate_sheets(self) -> Sequence[RateSheet]: ...

    def keep_rate_sheet(self, sheet: RateSheet) -> None:
        """In place of any sheet of its name. Raises RefusalError."""
        ...


def ensure_newer(booking: Booking, known_revision: int | None) -> None:
    """A caller could not tell the old plan of one id and revision from the new one."""
    if known_revision is not None and booking.revision <= known_revision:
        cause = f"it was already sent, as revision {known_revision}"
        remedy = f"Use another id, or revision {known_revision + 1} to replace it"
        raise RefusalError(
            HTTPStatus.CONFLICT, Fault(f"booking {quoted(booking.id)}", cause, remedy)
        )
