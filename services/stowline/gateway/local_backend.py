"""Plans in the gateway's own process. Its plans last only as long as the process."""

import logging
import threading
from collections.abc import Iterable, Sequence
from http import HTTPStatus

from stowline.gateway.backend import ensure_newer
from stowline.gateway.outcomes import Outcomes
from stowline.gateway.refusals import RefusalError, unavailable
from stowline.model import Booking, Fault, InputError, RatedBooking
from stowline.model.rates import RateSheet
from stowline.model.wire import to_proto
from stowline.planner import Planner
from stowline.runtime import metrics
from stowline.runtime.health import Health
from stowline.runtime.kafka.outcomes import Outcome
from stowline.runtime.logs import about_booking
from stowline.v1.pipeline_pb2 import Rejection, RejectionCause

log = logging.getLogger(__name__)

_MOST_RATE_SHEETS = 50


class LocalBackend:
    takes_rate_sheets = True

    def __init__(self, sheets: Iterable[RateSheet], capacity: int, threads: int) -> None:
        self.outcomes = Outcomes()
        self._sheets = tuple(sheets)
        self._planner = Planner(self._sheets, threads)
        self._capacity = capacity
        self._searches: dict[tuple[str, int], threading.Thread] = {}
        self._lock = threading.Lock()
        self._warm = threading.Event()
        self._stopping = threading.Event()

    def open(self, health: Health) -> None:
        health.ready_when("the compiled search", self._warm.is_set)
        threading.Thread(target=self._warm_up, name="warm-up", daemon=True).start()

    def hurry(self) -> None:
        self._stopping.set()

    def close(self) -> None:
        self.hurry()
        with self._lock:
            searches = list(self._searches.values())
        for search in searches:
            search.join(1)

    def submit(self, booking: Booking) -> None:
        planner = self._planner
        rated = planner.rate(booking)
        with self._lock:
            known = self._revisions_in_work(booking.id)
            if outcome := self.outcomes.get(booking.id):
                known.append(outcome.revision)
            ensure_newer(booking, max(known, default=None))
            if len(self._searches) >= self._capacity:
                raise unavailable(f"it is already planning {self._capacity} at once")
            # A thread each, so that no booking's time limit is spent in a queue.
            search = threading.Thread(target=self._search, args=(planner, rated), daemon=True)
            self._searches[booking.id, booking.revision] = search
            search.start()

    def awaited(self, booking_id: str, revision: int | None) -> str:
        with self._lock:
            if max(self._revisions_in_work(booking_id), default=-1) < (revision or 0):
                return ""
        if self._warm.is_set():
            return "Searching for the cheapest containers"
        return "Starting the search. The first start on a machine takes about a minute"

    def rate_sheets(self) -> Sequence[RateSheet]:
        return self._sheets

    def keep_rate_sheet(self, sheet: RateSheet) -> None:
        with self._lock:
            others = [other for other in self._sheets if other.name != sheet.name]
            if len(others) >= _MOST_RATE_SHEETS:
                cause = f"{_MOST_RATE_SHEETS} sheets are kept already"
                fault = Fault(sheet.name, cause, "Give it the name of one that it replaces")
                raise RefusalError(HTTPStatus.CONFLICT, fault)
            self._planner = Planner((*others, sheet), self._planner.threads)
            self._sheets = (*others, sheet)

    def _revisions_in_work(self, booking_id: str) -> list[int]:
        return [revision for name, revision in self._searches if name == booking_id]

    def _warm_up(self) -> None:
        self._planner.warm_up(lambda: log.info("compiling the search, once on this machine"))
        self._warm.set()

    def _search(self, planner: Planner, rated: RatedBooking) -> None:
        booking = rated.booking
        with about_booking(booking.id):
            try:
                self.outcomes.add(self._outcome(planner, rated))
            finally:
                with self._lock:
                    del self._searches[booking.id, booking.revision]

    def _outcome(self, planner: Planner, rated: RatedBooking) -> Outcome:
        booking = rated.booking

        def is_unwanted() -> bool:
            with self._lock:
                replaced = max(self._revisions_in_work(booking.id)) > booking.revision
            return replaced or self._stopping.is_set()

        try:
            with metrics.SOLVE_SECONDS.labels("gateway").time():
                plan = planner.plan(rated, cancelled=is_unwanted)
            value = to_proto(plan).SerializeToString()
            result = "partial" if plan.unloaded else "planned"
        except Exception as error:
            value, result = _rejection(error).SerializeToString(), "rejected"
        metrics.BOOKINGS.labels("gateway", result).inc()
        log.info(result)
        return Outcome(
            submission_id="",
            booking_id=booking.id,
            revision=booking.revision,
            submitted_ms=0,
            rejected=result == "rejected",
            value=value,
        )


def _rejection(error: Exception) -> Rejection:
    if isinstance(error, InputError):
        return Rejection(cause=RejectionCause.REJECTION_CAUSE_BAD_INPUT, reason=str(error))
    log.error("the search failed", exc_info=error)
    reason = "the search failed, by a defect of Stowline's. Please report this, with the log."
    return Rejection(cause=RejectionCause.REJECTION_CAUSE_FAILED, reason=reason)
