"""Compiled code checks no bounds, so a request that would pass them must be refused."""

import pytest

from stowline.loading import BeamLoading
from stowline.model import InputError
from stowline.model.wire import to_proto
from stowline.protocols import Deadline
from stowline.runtime.rpc.requests import Requests
from stowline.v1.loading_pb2 import LoadRequest
from stowline.v1.patterns_pb2 import ProposeRequest
from tests.builders import booking, line

BOOKING = to_proto(booking([line(quantity=2)]))
SUPPLY = {"quantities": [2], "values": [1.0]}
SIDE = 800_000


def start(line=0, x=0, nx=1):
    return {"start": {"table": [line, x, 0, 0, SIDE, SIDE, SIDE, nx, 1, 1]}}


def load_request(**changes):
    return LoadRequest(booking=BOOKING, jobs=[{"aim": "AIM_FILL", **SUPPLY, **changes}])


def test_the_same_bytes_give_the_same_booking_object():
    requests = Requests()
    first, second = requests.load(load_request()), requests.load(load_request(**start(nx=2)))
    assert first.booking is second.booking
    assert second.jobs[0].start.quantities(1).tolist() == [2]


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"aim": 9}, "aim"),
        ({"offer": 1}, "offer"),
        ({"quantities": [1, 1]}, "quantities"),
        ({"quantities": [3]}, "quantities"),
        ({"quantities": [-1]}, "quantities"),
        ({"values": []}, "values"),
        ({"values": [float("nan")]}, "values"),
        ({"effort": float("nan")}, "effort"),
        ({"ceiling": -1}, "ceiling"),
        ({"start": {"table": [0]}}, "start.table: its length"),
        (start(line=1), "start.table: a line"),
        (start(x=4 * SIDE), "start.table: a placement is outside"),
        (start(nx=3), "start.table: it has more boxes"),
    ],
)
def test_a_bad_job_is_named(changes, named):
    with pytest.raises(InputError, match=rf"jobs\[0\]\.{named}"):
        Requests().load(load_request(**changes))


def test_loading_names_the_job_whose_fixed_placements_overlap():
    request = Requests().load(load_request(start={"table": 2 * start()["start"]["table"]}))
    with pytest.raises(InputError, match=r"jobs\[0\]\.start.table: two placements"):
        BeamLoading().load(request, Deadline())


@pytest.mark.parametrize(
    ("task", "named"),
    [
        ({"method": "METHOD_PRICED", "offers": [-1]}, "offers"),
        ({"method": "METHOD_SEQUENTIAL", "offers": [0]}, "counts"),
        ({"method": "METHOD_FINISH"}, "pattern"),
    ],
)
def test_a_bad_task_is_named(task, named):
    with pytest.raises(InputError, match=rf"tasks\[0\]\.{named}"):
        Requests().propose(ProposeRequest(booking=BOOKING, tasks=[SUPPLY | task]))


def test_cargo_to_lay_out_afresh_needs_its_quantities():
    task = SUPPLY | {"method": "METHOD_FINISH", "offers": [0]}
    (read,) = Requests().propose(ProposeRequest(booking=BOOKING, tasks=[task])).tasks
    assert read.pattern is None
    with pytest.raises(InputError, match=r"tasks\[0\]\.quantities"):
        Requests().propose(ProposeRequest(booking=BOOKING, tasks=[task | {"quantities": []}]))


def test_a_booking_that_was_not_rated_is_refused():
    with pytest.raises(InputError, match="rates service"):
        Requests().load(LoadRequest(booking=to_proto(booking(offers=[]))))


def test_a_booking_is_checked_once_for_all_its_calls(counts):
    requests = Requests()
    requests.load(load_request())
    requests.load(load_request(**start()))
    assert counts.of() == (1, 0)
