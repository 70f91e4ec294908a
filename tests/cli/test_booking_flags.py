from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
import typer
from typer.testing import CliRunner

from stowline.cli.booking_flags import Overrides, booking_flags
from stowline.model import ExchangeRate, InputError, Rules, Search
from tests.builders import booking


def applied(flags, to):
    results = []
    app = typer.Typer()

    @app.command()
    @booking_flags
    def command(overrides: Overrides):
        results.append(overrides.apply(to))

    CliRunner().invoke(app, flags.split(), catch_exceptions=False)
    return results[0]


def rate(currency, worth):
    return ExchangeRate(currency=currency, rate=Decimal(worth))


def test_without_flags_the_booking_is_unchanged():
    given = booking(search=Search(seed=3, leave_room=True), exchange_rates=(rate("CNY", 1),))
    assert applied("", given) == given


def test_each_flag_sets_its_field_even_to_zero():
    changed = applied(
        "--time-limit 5 --effort 9 --seed 0 --leave-room --min-support 0 --origin CNSHA "
        "--destination NLRTM --ship-date 2026-12-21 --currency usd --fx cny=0.14",
        booking(search=Search(seed=3), exchange_rates=(rate("CNY", 1), rate("EUR", "1.1"))),
    )
    assert changed.search == Search(time_limit_s=5, effort=9, seed=0, leave_room=True)
    assert changed.rules.min_support == 0
    assert (changed.origin, changed.destination) == ("CNSHA", "NLRTM")
    assert (changed.ship_date, changed.currency) == (date(2026, 12, 21), "USD")
    assert changed.exchange_rates == (rate("CNY", "0.14"), rate("EUR", "1.1"))


def test_practice_and_journey_replace_the_bookings_own():
    given = booking(rules=Rules(practice="off", journey=("rail",), min_support=1))
    assert applied("--practice on", given).rules == Rules(journey=("rail",), min_support=1)
    for flags in ("--journey road,sea_a", "--journey road --journey sea_a"):
        assert applied(flags, given).rules == replace(given.rules, journey=("road", "sea_a"))


@pytest.mark.parametrize(
    "flags",
    [
        "--time-limit 601",
        "--time-limit nan",
        "--effort 0",
        "--seed -1",
        "--min-support 80",
        "--practice false",
        "--practice=",
        "--journey sea",
        "--journey road,,rail",
        "--loader tabu",
        "--selector greedy",
        "--ship-date 1/2/2026",
        "--fx CNY",
        "--fx CNY=0,14",
        "--fx CNY=0",
        "--currency EUR",
    ],
)
def test_a_bad_value_is_laid_at_its_flag(flags):
    with pytest.raises(InputError) as caught:
        applied(flags, booking())
    assert [fault.place for fault in caught.value.faults] == flags.replace("=", " ").split()[:1]


def test_a_new_currency_drops_the_exchange_rates_of_the_old_one():
    lane = booking(offers=[], exchange_rates=(rate("CNY", "0.14"),))
    assert applied("--currency EUR --fx USD=0.9", lane).exchange_rates == (rate("USD", "0.9"),)
