"""Read a LibreTranslate, APY or tmserver request's parameters, from a query, a form or JSON."""

import json
from collections.abc import Mapping
from typing import Any, TypeAlias
from urllib.parse import parse_qsl

from starlette.exceptions import HTTPException
from starlette.requests import Request

from ebmt_prolog.app.server.errors import RefusalError

Parameters: TypeAlias = Mapping[str, Any]

_FIELDS = 100


async def read_parameters(request: Request) -> Parameters:
    """All of them; the body's win over the query's."""
    if not hasattr(request.state, "parameters"):
        query = _pairs(request.scope["query_string"])
        request.state.parameters = query | await _from_body(request)
    parameters: Parameters = request.state.parameters
    return parameters


async def _from_body(request: Request) -> dict[str, Any]:
    body, kind = await request.body(), request.headers.get("content-type", "").lower()
    if kind.startswith("multipart/"):
        try:
            async with request.form(max_files=0, max_fields=_FIELDS) as form:
                return dict(form)
        except (HTTPException, ValueError) as error:
            raise RefusalError("the form is not well formed, or holds a file") from error
    # curl labels JSON as a form unless it is told otherwise.
    if not body or not ("json" in kind or body.lstrip().startswith(b"{")):
        return _pairs(body)
    try:
        value = json.loads(body)
        json.dumps(value, ensure_ascii=False).encode()
    except UnicodeError as error:
        raise RefusalError("the body is not valid Unicode text") from error
    except (ValueError, RecursionError) as error:
        raise RefusalError("the body is not valid JSON") from error
    if not isinstance(value, dict):
        raise RefusalError("the body must be a JSON object")
    return value


def _pairs(content: bytes) -> dict[str, Any]:
    try:
        return dict(parse_qsl(content.decode(), True, errors="strict", max_num_fields=_FIELDS))
    except UnicodeDecodeError as error:
        raise RefusalError("the parameters are not UTF-8") from error
    except ValueError as error:
        raise RefusalError(f"there are more than {_FIELDS} parameters") from error


def text_of(parameters: Parameters, name: str, default: str | None = None) -> str:
    value = parameters.get(name) or default
    if value is None:
        raise RefusalError(f"the parameter {name} is missing")
    if not isinstance(value, str):
        raise RefusalError(f"the parameter {name} must be text")
    return value


def number_of(parameters: Parameters, name: str, default: int, most: int) -> int:
    value = parameters.get(name)
    digits = str(default if value in (None, "") else value)
    if not (digits.isdecimal() and len(digits) < 10 and int(digits) <= most):
        raise RefusalError(f"the parameter {name} must be a whole number from 0 to {most}")
    return int(digits)
