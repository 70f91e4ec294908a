import copy
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from decimal import Decimal

import pytest

from stowline.model import Chassis, ExchangeRate, InputError, Rules, Search, Separation
from stowline.model.checked import is_checked
from stowline.model.checks import amended, check_booking
from stowline.model.identity import WeakIdentityMap
from stowline.model.limits import MAX_BOXES
from tests.builders import booking, line, offer

PLAIN = booking([line("A", stop=1, tags=("Food",)), line("B", stop=2)])
CHECKED = check_booking(PLAIN)


def faults_of(given, **options):
    with pytest.raises(InputError) as refused:
        check_booking(given, **options)
    return refused.value.faults


def test_only_the_very_object_is_known_and_it_carries_no_mark():
    assert check_booking(CHECKED) is CHECKED
    copies = [replace(CHECKED), copy.copy(CHECKED), pickle.loads(pickle.dumps(CHECKED))]
    assert not any(map(is_checked, [PLAIN, *copies]))
    assert (vars(CHECKED), hash(CHECKED)) == (vars(PLAIN), hash(PLAIN))


def test_a_list_that_changes_later_does_not_change_the_checked_booking():
    tags = ["dry"]
    checked = check_booking(booking([line(tags=tags)]))
    tags.append("")
    assert checked.cargo[0].tags == ("dry",)


def test_an_amendment_is_put_in_standard_form_without_a_look_at_the_lines(counts):
    changed = amended(CHECKED, currency="eur", search=Search(loader="columns"))
    assert is_checked(changed)
    assert changed == replace(PLAIN, currency="EUR", search=Search(loader="columns"))
    assert counts.of() == (0, 0)


@pytest.mark.parametrize(
    "changes",
    [
        {"id": 7},
        {"revision": -1},
        {"search": Search(loader="tree")},
        {"rules": Rules(min_support=2)},
        {"rules": Rules(separate=(Separation(a="food", b="wet"),))},
        {"rules": Rules(chassis=(Chassis(axle_x_cm=900, applies_to="none"),))},
        {"exchange_rates": (ExchangeRate(currency="USD", rate=Decimal(2)),)},
        {"cargo": ()},
        {"cargo": CHECKED.cargo * 2},
        {"cargo": (*CHECKED.cargo, line("C", quantity=MAX_BOXES))},
        {"cargo": (replace(CHECKED.cargo[0], length_cm=0),)},
        {"cargo": CHECKED.offers},
        {"offers": CHECKED.offers * 2},
        {"offers": (offer(cost=-1),)},
    ],
)
def test_known_parts_hide_no_fault(changes):
    wanted = faults_of(replace(PLAIN, **changes))
    assert faults_of(replace(CHECKED, **changes), made_from=[CHECKED]) == wanted
    assert faults_of(amended(CHECKED, **changes)) == wanted


def test_the_parts_of_an_unchecked_booking_are_not_known():
    bad = booking([line(quantity=-1)])
    assert faults_of(amended(bad, id="other")) == faults_of(bad)


def test_entries_go_with_their_objects_under_many_threads():
    known = WeakIdentityMap()

    def is_remembered(number):
        key = booking()
        was_new = known.get(key) is None
        known[key] = number
        return was_new and known.get(key) == number

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(is_remembered, range(2000)))
    assert len(known) == 0
