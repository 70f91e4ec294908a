"""A gRPC server for a service of one method and its streamed form, with health and reflection."""

import logging
import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, NoReturn

import grpc
from google.protobuf.descriptor import MethodDescriptor, ServiceDescriptor
from google.protobuf.message import DecodeError, Message
from google.protobuf.message_factory import GetMessageClass
from grpc import StatusCode
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_health.v1.health import SERVICE_NAME as HEALTH_SERVICE
from grpc_health.v1.health import HealthServicer
from grpc_reflection.v1alpha import reflection

from stowline.model import Fault, InputError
from stowline.protocols import Deadline
from stowline.runtime import metrics
from stowline.runtime.errors import AbandonedError, CrashError, TooLargeError, UnavailableError
from stowline.runtime.health import Health
from stowline.runtime.logs import about_booking
from stowline.runtime.rpc import transport
from stowline.runtime.rpc.conversation import conversation
from stowline.runtime.rpc.time_slicing import TimeSlicer
from stowline.runtime.settings import Settings

log = logging.getLogger(__name__)

_OPTIONS = (
    *transport.OPTIONS,
    # Otherwise a second server on the port would silently take some of the calls.
    ("grpc.so_reuseport", 0),
    # A client looks for new replicas only when a connection closes.
    ("grpc.max_connection_age_ms", 30_000),
    ("grpc.max_connection_age_grace_ms", 3_600_000),
    ("grpc.http2.min_ping_interval_without_data_ms", transport.PING_EVERY_MS // 2),
)
# For refusals, health and reflection, while every place for a call is taken.
_SPARE_THREADS = 8
_LONGEST_DETAILS = 1500
_Metadata = dict[str, str | bytes]


@dataclass(frozen=True, kw_only=True)
class Endpoint:
    name: str
    service: ServiceDescriptor
    answer: Callable[[Any, Deadline], Message]
    # How many calls may run at one moment. Default: all that are admitted.
    cores: int | None = None
    # Whether the work looks at its deadline so often that a long silence means a hang.
    checks_often: bool = False


class RpcServer:
    """It listens from its creation, so create it once the service can answer."""

    def __init__(self, endpoint: Endpoint, settings: Settings, health: Health) -> None:
        self._endpoint, self._health = endpoint, health
        self._places = threading.Semaphore(settings.calls_at_once)
        self._slicer = TimeSlicer(endpoint.cores or settings.calls_at_once)
        if endpoint.checks_often:
            silence_s = self._slicer.longest_silence_s
            health.live_when("a search", lambda: silence_s() < settings.stuck_after_s)
        self._in_flight = metrics.IN_FLIGHT.labels(endpoint.name, "grpc")
        self._solve_seconds = metrics.SOLVE_SECONDS.labels(endpoint.name)
        for code in (StatusCode.INTERNAL, StatusCode.RESOURCE_EXHAUSTED):
            metrics.GRPC_ERRORS.labels(endpoint.name, "server", code.name)

        threads = ThreadPoolExecutor(settings.calls_at_once + _SPARE_THREADS, "grpc")
        self._server = grpc.server(threads, options=_OPTIONS)
        handlers = {method.name: self._handler(method) for method in endpoint.service.methods}
        full_name = endpoint.service.full_name
        self._server.add_generic_rpc_handlers(
            [grpc.method_handlers_generic_handler(full_name, handlers)]
        )
        self._statuses = HealthServicer()
        self._draining = threading.Event()
        health_pb2_grpc.add_HealthServicer_to_server(self._statuses, self._server)
        names = [full_name, HEALTH_SERVICE, reflection.SERVICE_NAME]
        reflection.enable_server_reflection(names, self._server)
        self.port = _listen(self._server, settings)

    def start(self) -> None:
        self._set_status()
        self._server.start()
        threading.Thread(target=self._follow_liveness, name="grpc-health", daemon=True).start()
        log.info("answering gRPC", extra={"port": self.port})

    def drain(self, seconds: float) -> threading.Event:
        self._draining.set()
        self._statuses.enter_graceful_shutdown()
        return self._server.stop(seconds)

    def _follow_liveness(self) -> None:
        while not self._draining.wait(1):
            self._set_status()

    def _set_status(self) -> None:
        statuses = health_pb2.HealthCheckResponse
        status = statuses.NOT_SERVING if self._health.stuck() else statuses.SERVING
        for name in ("", self._endpoint.service.full_name):
            self._statuses.set(name, status)

    def _handler(self, method: MethodDescriptor) -> "grpc.RpcMethodHandler[bytes, bytes]":
        kind = GetMessageClass(method.input_type)
        if method.client_streaming:
            return grpc.stream_stream_rpc_method_handler(partial(self._handle_each, kind))
        return grpc.unary_unary_rpc_method_handler(partial(self._handle, kind))

    def _handle(self, kind: type[Message], data: bytes, context: grpc.ServicerContext) -> bytes:
        metadata = dict(context.invocation_metadata())
        with self._admitted(context), self._reporting_errors(context):
            seconds = _search_seconds(_stated_seconds(metadata), context.time_remaining())
            return self._answer(_parse(kind, data), seconds, metadata, context)

    def _handle_each(
        self, kind: type[Message], stream: Iterator[bytes], context: grpc.ServicerContext
    ) -> Iterator[bytes]:
        metadata = dict(context.invocation_metadata())
        with self._admitted(context):
            for data in stream:
                with self._reporting_errors(context):
                    envelope = _parse(kind, data)
                    stated_s = envelope.search_s if envelope.HasField("search_s") else None
                    seconds = _search_seconds(stated_s, context.time_remaining())
                    response = self._answer(envelope.request, seconds, metadata, context)
                yield response

    @contextmanager
    def _admitted(self, context: grpc.ServicerContext) -> Iterator[None]:
        if not self._places.acquire(blocking=False):
            details = f"{self._endpoint.name} is full. Try again shortly."
            self._fail(context, StatusCode.RESOURCE_EXHAUSTED, details, transport.FULL)
        try:
            with self._in_flight.track_inprogress(), about_booking(""), conversation():
                yield
        finally:
            self._places.release()

    @contextmanager
    def _reporting_errors(self, context: grpc.ServicerContext) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._fail(context, StatusCode.INVALID_ARGUMENT, str(error))
        except UnavailableError as error:
            self._fail(context, StatusCode.UNAVAILABLE, str(error), transport.DOWNSTREAM)
        except TooLargeError as error:
            self._fail(context, StatusCode.RESOURCE_EXHAUSTED, str(error))
        except CrashError as error:
            self._fail(context, StatusCode.ABORTED, str(error))
        except AbandonedError:
            self._fail(context, StatusCode.CANCELLED, "the caller has left")
        except Exception as error:
            log.exception("failed")
            self._fail(context, StatusCode.INTERNAL, f"{type(error).__name__}: {error}")

    def _answer(
        self, request: Message, seconds: float, metadata: _Metadata, context: grpc.ServicerContext
    ) -> bytes:
        end = time.monotonic() + seconds
        with self._slicer.slot(alone=transport.ALONE in metadata) as give_way:

            def cancelled() -> bool:
                give_way()
                return not context.is_active()

            if not context.is_active():
                raise AbandonedError
            # Taken out, as a stream can confirm only once.
            if metadata.pop(transport.CONFIRM, None):
                context.send_initial_metadata(((transport.CONFIRM, "1"),))
            with self._solve_seconds.time():
                deadline = Deadline(end - time.monotonic(), cancelled=cancelled)
                return self._endpoint.answer(request, deadline).SerializeToString()

    def _fail(
        self, context: grpc.ServicerContext, code: StatusCode, details: str, why: str = ""
    ) -> NoReturn:
        metrics.GRPC_ERRORS.labels(self._endpoint.name, "server", code.name).inc()
        if why:
            context.set_trailing_metadata(((transport.WHY, why),))
        # Details travel in a header, where a byte may take three and 8 kB is the limit.
        context.abort(
            code, details.encode(errors="replace")[:_LONGEST_DETAILS].decode(errors="ignore")
        )


def _parse(kind: type[Message], data: bytes) -> Any:
    try:
        request = kind.FromString(data)
    except DecodeError:
        raise InputError(Fault("request", f"it is no {kind.__name__}", "Send one")) from None
    size = request.ByteSize()
    request.DiscardUnknownFields()
    if request.ByteSize() != size:
        cause = f"it has fields that this version's {kind.__name__} has not"
        raise InputError(Fault("request", cause, "Leave them out, or upgrade the service"))
    return request


def _stated_seconds(metadata: _Metadata) -> float | None:
    try:
        return float(metadata[transport.SEARCH_S]) if transport.SEARCH_S in metadata else None
    except ValueError:
        raise InputError(Fault(transport.SEARCH_S, "it is no number", "Give seconds")) from None


def _search_seconds(stated_s: float | None, call_s: float | None) -> float:
    """The search ends before the call does, so that its best so far can still be sent."""
    if call_s is None or call_s > 1e9:
        call_s = math.inf
    if stated_s is None:
        return min(0.9 * call_s, call_s - 0.05)
    if not stated_s >= 0:
        raise InputError(
            Fault("search_s", f"{stated_s} is no time limit", "Give 0 or more seconds")
        )
    return min(call_s, stated_s)


def _listen(server: grpc.Server, settings: Settings) -> int:
    host = f"[{settings.host}]" if ":" in settings.host else settings.host
    address = f"{host}:{settings.port or 0}"
    files = transport.tls_files(settings)
    try:
        if files is None:
            return server.add_insecure_port(address)
        ca, key, cert = files
        credentials = grpc.ssl_server_credentials([(key, cert)], ca, require_client_auth=True)
        return server.add_secure_port(address, credentials)
    except RuntimeError:
        fault = Fault("--port", f"cannot listen on {address}", "Choose another port or host")
        raise InputError(fault) from None
