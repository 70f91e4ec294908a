"""Publishes bookings and reads every outcome, so that any replica can serve any plan."""

import logging
import threading
from collections import OrderedDict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from http import HTTPStatus

from stowline.gateway.backend import ensure_newer
from stowline.gateway.outcomes import Outcomes
from stowline.gateway.refusals import RefusalError, unavailable
from stowline.model import Booking, Fault
from stowline.model.rates import RateSheet
from stowline.rates.published import PublishedRates
from stowline.runtime.errors import TooLargeError, UnavailableError
from stowline.runtime.health import Health
from stowline.runtime.kafka.follower import Follower
from stowline.runtime.kafka.outcomes import follow_outcomes
from stowline.runtime.kafka.publisher import Publisher
from stowline.runtime.kafka.submissions import check_booking_id, submit
from stowline.runtime.logs import about_booking
from stowline.runtime.settings import Settings

log = logging.getLogger(__name__)

_MOST_TAKEN = 20_000


class KafkaBackend:
    takes_rate_sheets = False

    def __init__(self, settings: Settings) -> None:
        self.outcomes = Outcomes()
        self._publisher = Publisher(settings)
        self._rates = PublishedRates()
        self._followers = {
            "the plans topic": follow_outcomes(settings, self.outcomes.add),
            "the rates topic": Follower(
                settings, [self._publisher.topics.rates], self._rates.apply
            ),
        }
        self._opened = ExitStack()
        self._taken: OrderedDict[str, int] = OrderedDict()
        self._lock = threading.Lock()

    def open(self, health: Health) -> None:
        self._opened.enter_context(self._publisher)
        for name, follower in self._followers.items():
            self._opened.enter_context(follower)
            health.live_when(name, follower.is_polling)
            health.ready_when(name, follower.caught_up.is_set)

    def hurry(self) -> None:
        """What was published is safe, and another replica will serve its plan."""

    def close(self) -> None:
        self._opened.close()

    def submit(self, booking: Booking) -> None:
        self._ensure_caught_up()
        check_booking_id(booking.id)
        with self._claiming(booking), about_booking(booking.id):
            try:
                submit(self._publisher, booking)
            except UnavailableError as error:
                log.warning("not published: %s", error)
                raise unavailable("Kafka did not take the booking") from None
            except TooLargeError:
                fault = Fault("booking", "it is larger than Kafka takes", "Split the booking")
                raise RefusalError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, fault) from None
            log.info("published")

    def awaited(self, booking_id: str, revision: int | None) -> str:
        """Another replica may have taken the booking, so a caller who names it is believed."""
        self._ensure_caught_up()
        return "" if revision is None else "Waiting for the planning services"

    def rate_sheets(self) -> Sequence[RateSheet]:
        return [sheet for sheet in self._rates.sheets().values() if sheet]

    def keep_rate_sheet(self, sheet: RateSheet) -> None:
        cause = "with Kafka, rates are shared by every booking and the gateway may not change them"
        fault = Fault(sheet.name, cause, "Publish it with `stowline rates publish`")
        raise RefusalError(HTTPStatus.FORBIDDEN, fault)

    @contextmanager
    def _claiming(self, booking: Booking) -> Iterator[None]:
        """Refuse a revision that has an outcome, or that this replica has already taken."""
        with self._lock:
            outcome, earlier = self.outcomes.get(booking.id), self._taken.get(booking.id)
            ensure_newer(booking, outcome.revision if outcome else None)
            ensure_newer(booking, earlier)
            self._taken[booking.id] = booking.revision
            if len(self._taken) > _MOST_TAKEN:
                self._taken.popitem(last=False)
        try:
            yield
        except Exception:
            with self._lock:
                if self._taken.get(booking.id) == booking.revision:
                    del self._taken[booking.id]
                    if earlier is not None:
                        self._taken[booking.id] = earlier
            raise

    def _ensure_caught_up(self) -> None:
        """Until then, the revision that it knows may not be the highest."""
        if not all(follower.caught_up.is_set() for follower in self._followers.values()):
            raise unavailable("it has not yet caught up with Kafka")
