"""The gateway on the network."""

import logging
import socket
import threading

import uvicorn

from stowline.gateway.app import build_app
from stowline.gateway.backend import Backend
from stowline.gateway.options import Options, read_options
from stowline.model import Fault, InputError
from stowline.runtime.health import Health
from stowline.runtime.process import observed, run_until_signal
from stowline.runtime.settings import Settings
from stowline.sheets import Corrections, rate_reading

log = logging.getLogger(__name__)

_MOST_CONNECTIONS = 1000


def serve(settings: Settings) -> None:
    # First of all, so that without a token no port is ever opened beyond loopback.
    options = read_options(settings)
    with observed("gateway", settings) as health:
        run_until_signal([Gateway(settings, options, health)], health, settings.drain_s)


class Gateway:
    """Takes its port at once, and answers from `start` until `drain`."""

    def __init__(self, settings: Settings, options: Options, health: Health) -> None:
        self._backend = _backend(settings, options)
        self._health = health
        self._server = uvicorn.Server(
            uvicorn.Config(
                build_app(self._backend, options),
                log_config=None,
                log_level="warning",
                access_log=False,
                lifespan="off",
                ws="none",
                server_header=False,
                limit_concurrency=_MOST_CONNECTIONS,
            )
        )
        self._socket = _listen(settings.host, settings.port or 0)
        self._stopped = threading.Event()
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        self.url = f"http://{host}:{self._socket.getsockname()[1]}"

    def start(self) -> None:
        self._backend.open(self._health)
        self._health.ready_when("the HTTP server", lambda: self._server.started)
        self._health.live_when("the HTTP server", lambda: not self._stopped.is_set())
        threading.Thread(target=self._run, name="http", daemon=True).start()
        log.info("the page is at %s", self.url)

    def drain(self, seconds: float) -> threading.Event:
        self._backend.hurry()
        self._server.config.timeout_graceful_shutdown = round(seconds)
        self._server.should_exit = True
        return self._stopped

    def _run(self) -> None:
        try:
            self._server.run([self._socket])
        finally:
            self._backend.close()
            self._stopped.set()


def _backend(settings: Settings, options: Options) -> Backend:
    if settings.kafka:
        from stowline.gateway.kafka_backend import KafkaBackend

        return KafkaBackend(settings)
    from stowline.gateway.local_backend import LocalBackend

    corrections = Corrections.under(options.data_folder)
    readings = [rate_reading(path, corrections=corrections) for path in options.rate_sheets]
    for note in (note for reading in readings for note in reading.notes):
        log.warning("%s", note)
    return LocalBackend([reading.sheet for reading in readings], options.capacity, settings.threads)


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        cause = f"cannot listen on {host}:{port} ({error.strerror})"
        raise InputError(Fault("--port", cause, "Choose another port")) from None
    # asyncio sets this only on sockets of its own making. Connections inherit it.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
