"""Checks a booking, rates it and hands it to selection."""

import os
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

from stowline.model import Booking, Fault, InputError, Plan, RatedBooking, Search
from stowline.model.checks import check_booking
from stowline.model.decode import Decoder
from stowline.model.findings import refusal
from stowline.model.identity import WeakIdentityMap
from stowline.model.methods import DEFAULT_LOADER
from stowline.model.rates import RateSheet
from stowline.protocols import Deadline, Progress, Selection
from stowline.rates import RateBook
from stowline.verify import Miss, Violation, find_misses, find_violations

# Each RatedBooking that a planner gave, with the seconds that it took. No other is trusted.
_RATING_S: WeakIdentityMap[float] = WeakIdentityMap()


class Planner:
    """Keeps rates and caches from one booking to the next. Several threads may share it.

    `threads` is the most cores that one search uses, by default all that the process may use.
    """

    def __init__(self, sheets: Iterable[RateSheet] = (), threads: int | None = None) -> None:
        if threads is not None and threads < 1:
            raise InputError(Fault("threads", f"{threads} is less than 1", "Give 1 or more"))
        self.threads = min(threads or usable_cores(), usable_cores())
        self._rates = RateBook(sheets)
        self._selection: Selection | None = None
        self._starting = threading.Lock()
        self._on_compile: Callable[[], None] | None = None

    def warm_up(
        self, on_compile: Callable[[], None] | None = None, search: Search | None = None
    ) -> None:
        """Load the search now, not in the first `plan`, with the methods that `search` names.

        `on_compile` is called once, when this or a later `plan` first has to compile.
        """
        if on_compile:
            self._on_compile = cache(on_compile)
        self._started(search or Search())

    def rate(self, booking: Booking) -> RatedBooking:
        """The booking, checked, with its offers sized and priced. Raises InputError."""
        return self._rated(booking)[0]

    def plan(
        self,
        booking: Booking | RatedBooking,
        *,
        cancelled: Callable[[], bool] | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> Plan:
        """The best verified plan within the booking's limits. Raises InputError.

        What `rate` gave is not checked or rated again, but the time that took still counts.
        Once `cancelled` returns true, the best plan so far is returned.
        """
        rated, rating_s = self._rated(booking)
        # Bad input should not wait for the compiler, and the compiler is outside the time limit.
        selection = self._started(rated.booking.search)
        limit_s = rated.booking.search.seconds
        deadline = Deadline(
            None if limit_s is None else limit_s - rating_s, cancelled=cancelled or _never
        )
        found = selection.select(rated, deadline, on_progress)
        return replace(
            found, stats=replace(found.stats, elapsed_s=found.stats.elapsed_s + rating_s)
        )

    def verify(self, booking: Booking | RatedBooking, plan: Plan) -> list[Violation]:
        """The rules that a plan from anywhere breaks: none, if it is valid."""
        rated, _ = self._rated(booking)
        return find_violations(rated.booking, plan)

    def misses(self, booking: Booking | RatedBooking, plan: Plan) -> list[Miss]:
        """Where a plan from anywhere misses good practice. Raises InputError if it is not valid."""
        rated, _ = self._rated(booking)
        if violations := find_violations(rated.booking, plan):
            remedy = "Mend what `verify` lists first"
            raise InputError(Fault("plan", f"it is not valid: {violations[0]}", remedy))
        return find_misses(rated.booking, plan)

    def _rated(self, booking: Booking | RatedBooking) -> tuple[RatedBooking, float]:
        began = time.monotonic()
        if not isinstance(booking, RatedBooking):
            rated = self._rates.rate(check_booking(booking))
        elif (rating_s := _RATING_S.get(booking)) is not None:
            return booking, rating_s
        else:
            rated = _rated_elsewhere(booking)
        rating_s = _RATING_S[rated] = time.monotonic() - began
        return rated, rating_s

    def _started(self, search: Search) -> Selection:
        with self._starting:
            if self._selection is None:
                # Imported late, so that rating and verifying need neither numba nor HiGHS.
                from stowline.loading import BeamLoading
                from stowline.loading import warm_up as warm_up_loading
                from stowline.patterns import PatternMaker
                from stowline.patterns import warm_up as warm_up_patterns
                from stowline.selection import Selector
                from stowline.selection import warm_up as warm_up_selection

                warm_up_loading(self._on_compile)
                warm_up_patterns(self._on_compile)
                warm_up_selection(Search().selector, self._on_compile)
                self._selection = Selector(PatternMaker(BeamLoading(threads=self.threads)))
        if search.loader != DEFAULT_LOADER:
            from stowline.loading.methods import warm_up_method

            warm_up_method(search.loader, self._on_compile)
        if search.selector != Search().selector:
            from stowline.selection import warm_up as warm_up_selector

            warm_up_selector(search.selector, self._on_compile)
        return self._selection


def plan(
    booking: Booking | RatedBooking, sheets: Iterable[RateSheet] = (), threads: int | None = None
) -> Plan:
    """Plan one booking. For many, keep a `Planner`."""
    return Planner(sheets, threads).plan(booking)


def verify(
    booking: Booking | RatedBooking, plan: Plan, sheets: Iterable[RateSheet] = ()
) -> list[Violation]:
    """The rules that a plan from anywhere breaks: none, if it is valid."""
    return Planner(sheets).verify(booking, plan)


def _rated_elsewhere(rated: RatedBooking) -> RatedBooking:
    """Checked, and with its offers sized. It keeps its own prices, version and notes."""
    booking = check_booking(rated.booking)
    if not booking.offers:
        remedy = "Give the booking itself, or what Planner.rate gave for it"
        raise InputError(Fault("booking.offers", "a rated booking has none", remedy))
    decoder = Decoder(sound=[booking])
    rated = decoder.build(RatedBooking, replace(rated, booking=booking))
    if decoder.findings:
        raise refusal(decoder.findings, rated, lambda _: "")
    return replace(rated, booking=RateBook().rate(booking).booking)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _never() -> bool:
    return False
