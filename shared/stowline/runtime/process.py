"""The life of a service's process."""

import gc
import logging
import signal
import socket
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Protocol

from stowline.model import Fault, InputError
from stowline.runtime import metrics
from stowline.runtime.health import Health, serving_health
from stowline.runtime.logs import log_as_json
from stowline.runtime.settings import Settings, unknown_variables

log = logging.getLogger(__name__)


class Part(Protocol):
    """Something that takes work from the network."""

    def start(self) -> None: ...

    def drain(self, seconds: float) -> threading.Event:
        """Take no more work, and give up what is left after `seconds`. The event tells the end."""
        ...


@contextmanager
def observed(service: str, settings: Settings) -> Iterator[Health]:
    """Log as JSON, and answer on the metrics port if there is one."""
    log_as_json(service, settings.log_level)
    for variable in unknown_variables():
        log.warning("%s is no setting, and has no effect. Check its spelling.", variable)
    health = Health()
    metrics.READY.labels(service).set_function(lambda: not health.awaited())
    with ExitStack() as stack:
        if settings.metrics_port is not None:
            try:
                stack.enter_context(serving_health(health, settings.host, settings.metrics_port))
            except OSError as error:
                cause = (
                    f"cannot listen on {settings.host}:{settings.metrics_port} ({error.strerror})"
                )
                raise InputError(Fault("--metrics-port", cause, "Choose another port")) from None
        yield health


def run_until_signal(parts: Sequence[Part], health: Health, drain_s: float) -> None:
    """Start the parts, and drain them at SIGTERM or Ctrl-C."""
    stop = stop_signal()
    # Or each full collection would halt every thread to walk the libraries' objects.
    gc.collect()
    gc.freeze()
    for part in parts:
        part.start()
    health.ready_when("a restart", lambda: not stop.is_set())
    log.info("started")
    stop.wait()
    log.info("draining")
    # What has not ended by then hangs on a dead peer, and its records are safe in Kafka.
    end = time.monotonic() + drain_s + 4
    for drained in [part.drain(drain_s) for part in parts]:
        drained.wait(max(0, end - time.monotonic()))
    log.info("stopped")


def say_compiling() -> None:
    log.info("compiling the kernels for this machine")


def stop_signal() -> threading.Event:
    """An event that SIGTERM and Ctrl-C set."""
    stop, numbers = threading.Event(), (signal.SIGTERM, signal.SIGINT)
    # A handler runs in the main thread, which sleeps on if another thread got the signal. The
    # signal's number is written to this socket by whichever thread got it.
    reader, writer = socket.socketpair()
    writer.setblocking(False)
    signal.set_wakeup_fd(writer.detach())

    def listen() -> None:
        while True:
            if reader.recv(1)[0] in numbers:
                stop.set()

    threading.Thread(target=listen, name="signals", daemon=True).start()
    for number in numbers:
        signal.signal(number, lambda *_: None)
    return stop
