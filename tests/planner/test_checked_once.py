import gc
import pickle
import weakref
from dataclasses import replace
from decimal import Decimal
from types import SimpleNamespace

import pytest

from stowline.model import InputError, Offer, RatedBooking, Search
from stowline.model.files import parse_booking, to_json
from stowline.planner import Planner, wiring
from stowline.rates import RateBook
from tests.builders import booking, line

BAD_CARGO = (line(quantity=-1),)


def test_a_booking_from_a_reader_is_not_checked_again(counts):
    Planner().plan(parse_booking(to_json(booking())))
    assert counts.of() == (1, 1)


def test_what_rate_gave_is_planned_and_verified_as_it_is(counts):
    planner = Planner()
    rated = planner.rate(booking(offers=[]))
    best = planner.plan(rated)
    assert planner.verify(rated, best) == []
    assert counts.of() == (1, 1)
    assert replace(planner.plan(booking(offers=[])), stats=best.stats) == best


@pytest.mark.parametrize(
    "spoil",
    [
        lambda rated: replace(rated.booking, cargo=BAD_CARGO),
        lambda rated: replace(rated, booking=replace(rated.booking, cargo=BAD_CARGO)),
        lambda _: replace(parse_booking(to_json(booking())), cargo=BAD_CARGO),
        lambda _: RatedBooking(booking=booking(BAD_CARGO)),
    ],
)
def test_anything_made_from_a_checked_booking_is_checked(spoil):
    planner = Planner()
    with pytest.raises(InputError, match=r"cargo\[0\]\.quantity"):
        planner.plan(spoil(planner.rate(booking())))


def test_a_copy_of_a_rated_booking_is_checked_and_gives_the_same_plan(counts):
    planner = Planner()
    rated = planner.rate(booking(offers=[]))
    best = planner.plan(pickle.loads(pickle.dumps(rated)))
    assert counts.of()[0] == 2
    assert replace(planner.plan(rated), stats=best.stats) == best


def test_a_booking_rated_by_hand_is_sized_and_keeps_its_version_and_notes():
    given = booking(offers=[Offer(id="own", equipment="20GP", cost=Decimal(7))])
    best = Planner().plan(RatedBooking(booking=given, rates_version="v3", notes=("Spot rate.",)))
    assert (best.total_cost, best.containers[0].length_cm, best.rates_version) == (7, 590, "v3")
    assert "Spot rate." in best.notes


@pytest.mark.parametrize(
    ("rated", "message"),
    [
        (RatedBooking(booking=booking(offers=[])), "offers: a rated booking has none"),
        (RatedBooking(booking=booking(), notes="Spot rate."), "notes: .* is not a list"),
    ],
)
def test_a_booking_rated_wrongly_by_hand_is_refused(rated, message):
    with pytest.raises(InputError, match=message):
        Planner().plan(rated)


@pytest.mark.parametrize("is_rated_ahead", [False, True])
def test_the_time_of_rating_counts_and_a_wait_after_it_does_not(monkeypatch, is_rated_ahead):
    clock, limits = SimpleNamespace(now=0), []
    rate, deadline = RateBook.rate, wiring.Deadline

    def slow_rate(book, given):
        clock.now += 200
        return rate(book, given)

    def noted_deadline(seconds, **options):
        limits.append(seconds)
        return deadline(seconds, **options)

    monkeypatch.setattr(wiring, "time", SimpleNamespace(monotonic=lambda: clock.now))
    monkeypatch.setattr(wiring, "Deadline", noted_deadline)
    monkeypatch.setattr(RateBook, "rate", slow_rate)
    planner, given = Planner(), booking(search=Search(time_limit_s=500))
    if is_rated_ahead:
        given = planner.rate(given)
        clock.now += 1000
    assert planner.plan(given).stats.elapsed_s >= 200
    assert limits == [300]


def test_a_planner_keeps_no_booking_alive():
    planner, read = Planner(), parse_booking(to_json(booking()))
    rated = planner.rate(read)
    references = [weakref.ref(read), weakref.ref(rated)]
    del read, rated
    gc.collect()
    assert [reference() for reference in references] == [None, None]
