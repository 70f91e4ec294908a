from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest

from stowline.jit import atomics


def change_and_read(counters):
    return atomics.add(counters, 1, 5), atomics.swap(counters, 1, -2), atomics.read(counters, 1)


@pytest.mark.parametrize("function", [change_and_read, numba.njit(change_and_read)])
def test_a_change_returns_what_the_counter_held(function):
    counters = np.array([1, 2, 3])
    assert function(counters) == (2, 7, -2)
    assert counters.tolist() == [1, -2, 3]


def test_threads_never_draw_the_same_ticket():
    @numba.njit(nogil=True)
    def draw(counters, tickets):
        for i in range(len(tickets)):
            tickets[i] = atomics.add(counters, 0, 1)

    counters, tickets = np.zeros(1, np.int64), np.empty((4, 200_000), np.int64)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(draw, [counters] * 4, tickets))
    assert np.array_equal(np.sort(tickets, axis=None), np.arange(tickets.size))
