"""Liveness and readiness, and the HTTP server that gives them with the metrics."""

import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from http.server import ThreadingHTTPServer
from typing import Any

from prometheus_client import MetricsHandler

Check = Callable[[], bool]


class Pulse:
    """Tells whether a loop still runs."""

    def __init__(self, stuck_after_s: float) -> None:
        self._stuck_after_s = stuck_after_s
        self.beat()

    def beat(self) -> None:
        self._last = time.monotonic()

    def is_recent(self) -> bool:
        return time.monotonic() - self._last < self._stuck_after_s


class Health:
    """Named checks. A service with no readiness check yet is still starting."""

    def __init__(self) -> None:
        self._liveness: dict[str, Check] = {}
        self._readiness: dict[str, Check] = {}

    def live_when(self, name: str, check: Check) -> None:
        self._liveness = self._liveness | {name: check}

    def ready_when(self, name: str, check: Check) -> None:
        self._readiness = self._readiness | {name: check}

    def stuck(self) -> list[str]:
        return [name for name, check in self._liveness.items() if not check()]

    def awaited(self) -> list[str]:
        if not self._readiness:
            return ["start-up"]
        return [name for name, check in self._readiness.items() if not check()] + self.stuck()


@contextmanager
def serving_health(health: Health, host: str, port: int) -> Iterator[None]:
    """Answer /metrics, /healthz and /readyz. Raises OSError where the port cannot be had."""

    class Handler(MetricsHandler):
        timeout = 10

        def do_GET(self) -> None:  # noqa: N802
            path = self.path.partition("?")[0]
            if path == "/metrics":
                super().do_GET()
            elif path == "/healthz":
                self._report("stuck", health.stuck())
            elif path == "/readyz":
                self._report("waiting for", health.awaited())
            else:
                self.send_error(HTTPStatus.NOT_FOUND)

        def _report(self, trouble: str, names: list[str]) -> None:
            self.send_response(HTTPStatus.SERVICE_UNAVAILABLE if names else HTTPStatus.OK)
            self.send_header("Content-Type", "text/plain")
            self.end_headers()
            self.wfile.write(f"{trouble}: {', '.join(names)}\n".encode() if names else b"ok\n")

    class Server(ThreadingHTTPServer):
        address_family = socket.AF_INET6 if ":" in host else socket.AF_INET

        def handle_error(self, request: Any, client_address: Any) -> None:
            """A prober that hangs up is not worth a traceback among the JSON lines."""

    with Server((host, port), Handler) as server:
        threading.Thread(target=server.serve_forever, name="health", daemon=True).start()
        try:
            yield
        finally:
            server.shutdown()
