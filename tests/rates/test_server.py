from stowline.model.wire import to_proto
from stowline.protocols import Deadline
from stowline.rates import RateBook, server
from stowline.v1.rates_pb2 import RateRequest
from tests.builders import booking


def test_a_request_is_checked_once_and_rated_once(counts):
    server._answer(RateBook(), RateRequest(booking=to_proto(booking())), Deadline())
    assert counts.of() == (1, 1)
