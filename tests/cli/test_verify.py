from decimal import Decimal

import pytest

from stowline.rates.book import RELATIVE_COSTS
from tests.builders import booking, container, placement, plan

FLOATING = [container([placement(at=(0, 0, 50))])]


def test_a_valid_plan_exits_0(stowline, saved):
    result = stowline("verify", saved("b.json", booking()), saved("p.json", plan()))
    assert result.exit_code == 0
    assert result.stdout.startswith("B-1: valid.")


def test_a_broken_rule_exits_1_and_is_named(stowline, saved):
    result = stowline("verify", saved("b.json", booking()), saved("p.json", plan(FLOATING)))
    assert result.exit_code == 1
    assert "NOT VALID" in result.stdout
    assert "support" in result.stdout


def test_the_flags_that_changed_the_booking_apply_again(stowline, saved):
    files = saved("b.json", booking()), saved("p.json", plan(FLOATING))
    assert stowline("verify", *files, "--min-support", 0).exit_code == 0


@pytest.mark.parametrize(("extra", "status"), [(0, 0), (1, 1)])
def test_a_booking_without_offers_is_rated_as_for_planning(stowline, saved, extra, status):
    made = plan([container(offer_id="40HC")], total_cost=RELATIVE_COSTS["40HC"] + Decimal(extra))
    result = stowline("verify", saved("b.json", booking(offers=[])), saved("p.json", made))
    assert result.exit_code == status


def test_plans_are_matched_to_bookings_by_id(stowline, saved):
    bookings = saved("b.jsonl", booking(id="X"), booking(id="Y"))
    plans = saved("p.jsonl", plan(FLOATING, booking_id="Y"), plan(booking_id="X"))
    result = stowline("verify", bookings, plans)
    assert result.exit_code == 1
    assert "X: valid" in result.stdout
    assert "Y: NOT VALID" in result.stdout


def test_a_booking_or_plan_without_its_partner_is_bad_input(stowline, saved):
    bookings = saved("b.jsonl", booking(id="X"), booking(id="Y"))
    plans = saved("p.jsonl", plan(booking_id="X"), plan(booking_id="Z"))
    result = stowline("verify", bookings, plans)
    assert result.exit_code == 2
    assert "X: valid" in result.stdout
    assert "no plan for booking 'Y'" in result.stderr
    assert "plan of 'Z'" in result.stderr


def test_an_unreadable_plan_is_bad_input(stowline, saved, tmp_path):
    (tmp_path / "p.json").write_text('{"containers": [{"offer_id": "BOX", "copys": 1}]}')
    result = stowline("verify", saved("b.json", booking()), tmp_path / "p.json")
    assert result.exit_code == 2
    assert "p.json: containers[0].copys" in result.stderr
    assert "Rename it copies" in result.stderr


def test_a_miss_of_good_practice_is_a_warning_from_the_placements_alone(stowline, saved):
    made = plan([container([placement(at=(30, 0, 0))], warnings=("All is well.",))])
    files = saved("b.json", booking()), saved("p.json", made)
    result = stowline("verify", *files)
    assert result.exit_code == 0
    valid, warning = result.stdout.splitlines()
    assert valid.startswith("B-1: valid.")
    assert warning.startswith("  Warning: container 1: Step 1 starts 30 cm off the nose")
    assert stowline("verify", *files, "--practice", "off").stdout.splitlines() == [valid]
