"""Every error leaves as an RFC 9457 problem document."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

import sqlalchemy as sa
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from obstore.exceptions import BaseError as BucketError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from shindocam.errors import InputError
from shindocam_store.dialects import is_disk_full
from shindocam_store.errors import ConflictError, NoRoomError, NotFoundError
from shindocam_store.files import is_out_of_room

MEDIA_TYPE = "application/problem+json"
MOST_FIELDS_REPORTED = 10
STORE_STATUSES = {NotFoundError: 404, ConflictError: 409, NoRoomError: 507}

log = logging.getLogger(__name__)


class FieldProblem(BaseModel):
    field: str
    message: str


class Problem(BaseModel):
    type: str = "about:blank"
    title: str
    status: int
    detail: str = Field(description="One sentence: the cause and the remedy.")
    code: str = Field(description="Stable, for programs and translations.")
    fields: list[FieldProblem] = []


class RefusalError(HTTPException):
    """A refusal that only HTTP has a word for, such as 401 or 429."""

    def __init__(
        self, code: str, message: str, *, status: int, headers: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(status, message, headers)
        self.code = code


def answer_with_problems(app: FastAPI) -> None:
    expected = (HTTPException, RequestValidationError, InputError, ClientDisconnect, OSError)
    for kind in (*expected, sa.exc.SQLAlchemyError, BucketError, Exception):
        app.add_exception_handler(kind, _respond)


async def _respond(request: Request, error: Exception) -> JSONResponse:
    fields = _fields(error) if isinstance(error, RequestValidationError) else []
    refusal = _invalid(fields) if fields else _refusal(error)
    problem = Problem(
        title=HTTPStatus(refusal.status_code).phrase,
        status=refusal.status_code,
        detail=refusal.detail,
        code=refusal.code,
        fields=fields,
    )
    headers = {**(refusal.headers or {}), **getattr(request.state, "protocol_headers", {})}
    return JSONResponse(problem.model_dump(), problem.status, headers, MEDIA_TYPE)


def _refusal(error: Exception) -> RefusalError:
    if is_out_of_room(error) or is_out_of_room(error.__cause__) or _database_full(error):
        error = NoRoomError()
    match error:
        case RefusalError():
            return error
        case InputError():
            status = STORE_STATUSES.get(type(error), 422)
            return RefusalError(error.code, error.message, status=status)
        case HTTPException(status_code=404):
            return _refusal(NotFoundError("page"))
        case HTTPException():
            message = f"{error.detail}: see /docs for how to call this route."
            return RefusalError(
                "bad_request", message, status=error.status_code, headers=error.headers
            )
        case ClientDisconnect():
            return RefusalError("bad_request", "The request broke off: send it again.", status=400)
        case sa.exc.IntegrityError():
            message = "Something that this depends on has just changed: try again."
            return RefusalError("changed_meanwhile", message, status=409)
    return _our_fault(error)


def _our_fault(error: Exception) -> RefusalError:
    if isinstance(error, sa.exc.OperationalError | sa.exc.TimeoutError | BucketError):
        log.warning("The database or the storage does not answer: %s", type(error).__name__)
        message = "The service cannot reach its database or storage: try again in a moment."
        return RefusalError("unavailable", message, status=503, headers={"Retry-After": "5"})
    log.error("A request failed", exc_info=error)
    message = "The service failed: try again, and tell the administrator if it persists."
    return RefusalError("internal_error", message, status=500)


def _database_full(error: Exception) -> bool:
    return isinstance(error, sa.exc.DBAPIError) and is_disk_full(error)


def _fields(error: RequestValidationError) -> list[FieldProblem]:
    # The value itself is never repeated, since it may be a password.
    return [
        FieldProblem(field=_field_name(fault), message=fault["msg"].removeprefix("Value error, "))
        for fault in error.errors()[:MOST_FIELDS_REPORTED]
    ]


def _field_name(fault: Mapping[str, Any]) -> str:
    place, *path = fault["loc"]
    name = place if fault["type"] == "json_invalid" or not path else ".".join(map(str, path))
    return str(name)[:100].encode(errors="replace").decode()


def _invalid(fields: list[FieldProblem]) -> RefusalError:
    faults = "; ".join(f"{fault.field}: {fault.message.rstrip('.')}" for fault in fields)
    return RefusalError("invalid_field", f"Correct {faults}.", status=422)
