"""The routes for bookings and plans. Whatever takes time runs on a thread, inside a slot."""

import asyncio
import re
import secrets
import time
from collections.abc import Callable
from http import HTTPStatus
from typing import Annotated
from urllib.parse import quote

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse

from stowline.gateway import description
from stowline.gateway.backend import Backend
from stowline.gateway.limits import Slots, read_upload
from stowline.gateway.messages import (
    AwaitingQuery,
    PlanQuery,
    Receipt,
)
from stowline.gateway.refusals import RefusalError
from stowline.model import Booking, Fault, Plan
from stowline.model.checks import amended
from stowline.model.files import parse_booking, to_json
from stowline.model.text import quoted
from stowline.reports import MEDIA_TYPES, render
from stowline.reports.view import view_of
from stowline.runtime.kafka.outcomes import Outcome
from stowline.v1.pipeline_pb2 import RejectionCause

_LOOK_EVERY_S = 0.025
_DEFECTS = (RejectionCause.REJECTION_CAUSE_FAILED, RejectionCause.REJECTION_CAUSE_CRASHED)


class Api:
    def __init__(self, backend: Backend, slots: Slots) -> None:
        self._backend = backend
        self._slots = slots

    def router(self) -> APIRouter:
        router = APIRouter(prefix="/v1", responses=description.REFUSALS)
        router.post("/bookings", status_code=202, openapi_extra=description.BOOKING_BODY)(
            self.submit_booking
        )
        router.get("/plans/{booking_id:path}", responses=description.PLAN_ANSWERS)(self.get_plan)
        router.get("/views/{booking_id:path}", include_in_schema=False)(self.get_view)
        return router

    async def submit_booking(self, request: Request, response: Response) -> Receipt:
        """Start planning a booking. One without an id is given one."""
        if request.query_params:
            fault = Fault("query", "this route takes none", "Put every setting in the booking")
            raise RefusalError(HTTPStatus.UNPROCESSABLE_ENTITY, fault)
        with self._slots.taken():
            booking = await run_in_threadpool(_booking_with_id, await read_upload(request))
            await run_in_threadpool(self._backend.submit, booking)
        url = f"/v1/plans/{quote(booking.id, safe='')}?revision={booking.revision}"
        response.headers["Location"] = url
        return Receipt(booking.id, booking.revision, url)

    async def get_plan(self, booking_id: str, query: Annotated[PlanQuery, Query()]) -> Response:
        """The plan of a booking's highest revision, as JSON or as a document."""
        return await self._with_plan(booking_id, query, lambda plan: _document(plan, query.format))

    async def get_view(self, booking_id: str, query: Annotated[AwaitingQuery, Query()]) -> Response:
        """The plan as the page draws it."""
        return await self._with_plan(booking_id, query, lambda plan: JSONResponse(view_of([plan])))

    async def _with_plan(
        self, booking_id: str, query: AwaitingQuery, answer: Callable[[Plan], Response]
    ) -> Response:
        end = time.monotonic() + query.wait
        while True:
            # In this order, since a search leaves the backend only after its outcome is in.
            awaited = self._backend.awaited(booking_id, query.revision)
            outcome = self._backend.outcomes.get(booking_id)
            if outcome and outcome.revision >= (query.revision or 0):
                break
            if not awaited:
                cause = "no plan is known for this id and revision"
                fault = Fault(f"booking {quoted(booking_id)}", cause, "Submit the booking")
                raise RefusalError(HTTPStatus.NOT_FOUND, fault)
            if time.monotonic() >= end:
                return JSONResponse({"detail": awaited}, HTTPStatus.ACCEPTED, {"Retry-After": "1"})
            await asyncio.sleep(_LOOK_EVERY_S)
        if not outcome.value:
            cause = "its outcome was dropped to make room for newer ones"
            remedy = f"Send it again as revision {outcome.revision + 1}"
            raise RefusalError(
                HTTPStatus.GONE, Fault(f"booking {quoted(booking_id)}", cause, remedy)
            )
        if outcome.rejected:
            raise _rejection(outcome)
        with self._slots.taken():
            return await run_in_threadpool(lambda: answer(outcome.plan()))


def _booking_with_id(content: bytes) -> Booking:
    booking = parse_booking(content)
    return booking if booking.id else amended(booking, id=f"web-{secrets.token_hex(6)}")


def _document(plan: Plan, format_name: str) -> Response:
    if format_name == "json":
        return Response(to_json(plan), media_type="application/json")
    suffix = f".{format_name}"
    name = re.sub(r"[^\w-]+", "-", plan.booking_id)[:80] + suffix
    disposition = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name)}"}
    return Response(render(plan, suffix), headers=disposition, media_type=MEDIA_TYPES[suffix])


def _rejection(outcome: Outcome) -> RefusalError:
    """Each line of a reason is one fault, whose last sentence is its remedy."""
    rejection = outcome.rejection()
    place = f"booking {quoted(outcome.booking_id)}"
    faults = []
    for line in rejection.reason.splitlines():
        cause, _, remedy = line.rstrip(".").rpartition(". ")
        faults.append(Fault(place, cause or remedy, remedy if cause else "Send it again"))
    if rejection.cause in _DEFECTS:
        return RefusalError(HTTPStatus.INTERNAL_SERVER_ERROR, *faults)
    return RefusalError(HTTPStatus.UNPROCESSABLE_ENTITY, *faults)
