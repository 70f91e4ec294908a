import signal
import subprocess
import sys

import pytest

# The kernel may give a process's signal to any of its threads, such as one that is just starting.
SIGNAL_TO_ANOTHER_THREAD = """
import signal, sys, threading
from stowline.runtime.process import stop_signal

stop = stop_signal()
threading.Timer(0.2, signal.raise_signal, [int(sys.argv[1])]).start()
stop.wait()
"""


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_service_stops_whichever_thread_gets_the_signal(number):
    command = [sys.executable, "-c", SIGNAL_TO_ANOTHER_THREAD, str(number.value)]
    assert subprocess.run(command, timeout=60).returncode == 0
