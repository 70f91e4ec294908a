import pytest

from stowline.model.files import to_json
from tests.builders import booking
from tests.gateway.running import answer_at, running_gateway


@pytest.mark.parametrize("booking_id", ["B-1", ""])
def test_a_booking_is_checked_once_and_rated_once(counts, booking_id):
    with running_gateway() as client:
        receipt = client.post("/v1/bookings", content=to_json(booking(id=booking_id)))
        assert answer_at(client, receipt.headers["location"]).status_code == 200
    assert counts.of() == (1, 1)
