import threading
from concurrent.futures import ThreadPoolExecutor

from stowline.jit.compiled import prepare_kernels
from stowline.planner import Planner
from tests.builders import booking


def test_a_booking_does_not_wait_while_another_thread_compiles_other_kernels():
    planner, compiling, planned = Planner(threads=1), threading.Event(), threading.Event()
    planner.warm_up()
    was_overtaken = []

    def compile_slowly():
        compiling.set()
        was_overtaken.append(planned.wait(60))

    with ThreadPoolExecutor(1) as pool:
        pool.submit(prepare_kernels, compile_slowly, None)
        assert compiling.wait(60)
        planner.plan(booking())
        planned.set()
    assert was_overtaken == [True]
