"""The fields of good practice, in JSON and on the wire."""

import pytest

from stowline.model import InputError, Rules, Securing
from stowline.model.files import (
    booking_from_dict,
    decode_booking,
    parse_booking,
    parse_plan,
    to_dict,
    to_json,
)
from stowline.model.wire import from_proto, to_proto
from tests.builders import booking, container, line, offer, plan


def test_a_booking_keeps_them_in_json_and_on_the_wire():
    given = booking(
        [line(consignee="Müller & 王")],
        [offer(max_floor_load_kg_m=3500.5)],
        rules=Rules(practice="off", journey=("rail", "sea_a")),
    )
    assert parse_booking(to_json(given)) == given
    assert decode_booking(to_proto(given).SerializeToString()) == given


def test_a_plan_keeps_its_securing_in_json_and_on_the_wire():
    brace = Securing(after_placement=1, action="brace", x_cm=100, dy_cm=200, force_kn=7.5, text="A")
    given = plan([container(securing=(brace,))], cargo=(line(consignee="Meyer"),))
    assert parse_plan(to_json(given)) == given
    assert from_proto(to_proto(given)) == given


def test_a_booking_without_them_follows_practice_and_is_written_without_them():
    message = to_proto(booking())
    message.rules.ClearField("practice")
    read = decode_booking(message.SerializeToString())
    assert read.rules.follows_practice
    assert "rules" not in to_dict(read)


@pytest.mark.parametrize(
    ("rules", "place", "remedy"),
    [
        ({"practice": False}, "rules.practice", 'Give "on" or "off"'),
        ({"practice": 1}, "rules.practice", 'Give "on" or "off"'),
        ({"practice": "no"}, "rules.practice", 'Give "on" or "off"'),
        ({"journey": "road"}, "rules.journey", '["road", "sea_c"]'),
        ({"journey": ["road", "sea"]}, "rules.journey[1]", "sea_a, sea_b, sea_c"),
        ({"journey": ["road,rail"]}, "rules.journey[0]", "road, rail"),
        ({"journey": [3]}, "rules.journey[0]", "double quotes"),
    ],
)
def test_a_wrong_value_gets_one_fault_with_its_remedy(rules, place, remedy):
    with pytest.raises(InputError) as caught:
        booking_from_dict(to_dict(booking()) | {"rules": rules})
    (fault,) = caught.value.faults
    assert fault.place == place
    assert remedy in fault.remedy


@pytest.mark.parametrize("limit", [0, -1, "heavy"])
def test_a_floor_limit_is_a_weight_above_zero(limit):
    data = to_dict(booking())
    data["offers"][0]["max_floor_load_kg_m"] = limit
    with pytest.raises(InputError, match=r"offers\[0\]\.max_floor_load_kg_m"):
        booking_from_dict(data)
