"""The application: every protocol's routes on one port, behind the guard."""

from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from fastapi import APIRouter, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from ebmt_prolog.errors import EbmtError
from ebmt_prolog.server import api, apy, libretranslate, tmserver
from ebmt_prolog.server.errors import refuse, speaks_apy, status_of
from ebmt_prolog.server.guard import Guard
from ebmt_prolog.server.parameters import read_parameters
from ebmt_prolog.server.service import Service

STATIC = Path(__file__).with_name("static")
_EITHER = ["GET", "POST"]
_HINTS = {
    404: "there is no such route; /openapi.json lists ours",
    405: "this route does not take that method",
}

borrowed = APIRouter(include_in_schema=False)


def create_app(service: Service) -> ASGIApp:
    # FastAPI's own pages for the OpenAPI description would load scripts from elsewhere.
    app = FastAPI(
        title="ebmt-prolog", version=version("ebmt-prolog"), docs_url=None, redoc_url=None,
        redirect_slashes=False,
    )  # fmt: skip
    app.state.service = service
    app.include_router(borrowed)
    app.include_router(api.router)
    app.mount("/static", StaticFiles(directory=STATIC))
    for kind in (EbmtError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _refusal)
    return Guard(app, service.settings)


async def _refusal(request: Request, error: Exception) -> Response:
    if isinstance(error, EbmtError):
        return refuse(request, status_of(error), str(error))
    if isinstance(error, HTTPException):
        hint = _HINTS.get(error.status_code, error.detail)
        return refuse(request, error.status_code, hint, error.headers)
    assert isinstance(error, RequestValidationError)
    return refuse(request, 400, "; ".join(map(_fault, error.errors())))


def _fault(found: Mapping[str, Any]) -> str:
    place, *field = found["loc"]
    if found["type"] == "json_invalid":
        return f"the body is not valid JSON, at character {field[0] + 1}"
    if place == "body" and not field:
        return "the body must be a JSON object, sent with Content-Type: application/json"
    if found["type"] == "string_too_long":
        limit = found["ctx"]["max_length"]
        return f"{field[0]} has {len(found['input']):,} characters, and the limit is {limit:,}"
    return f"{field[0]}: {found['msg']}"


@borrowed.api_route("/", methods=["GET", "HEAD"])
async def workbench() -> Response:
    return FileResponse(STATIC / "index.html")


@borrowed.api_route("/translate", methods=_EITHER)
async def translate(request: Request) -> Response:
    given = await read_parameters(request)
    protocol = apy.translate if speaks_apy(request) else libretranslate.translate
    return JSONResponse(await protocol(request.app.state.service, given))


@borrowed.api_route("/languages", methods=_EITHER)
async def languages(service: api.Serving) -> Response:
    return JSONResponse(libretranslate.languages(service))


@borrowed.api_route("/detect", methods=_EITHER)
async def detect(request: Request, service: api.Serving) -> Response:
    return JSONResponse(await libretranslate.detect(service, await read_parameters(request)))


@borrowed.api_route("/listPairs", methods=_EITHER)
async def list_pairs(service: api.Serving) -> Response:
    return JSONResponse(apy.list_pairs(service))


@borrowed.get("/tmserver/languages/")
@borrowed.get("/tmserver/languages")
async def memory_languages(service: api.Serving) -> Response:
    return JSONResponse(tmserver.languages(service))


@borrowed.get("/tmserver/{path:path}")
async def memory_unit(request: Request, service: api.Serving) -> Response:
    given = await read_parameters(request)
    return JSONResponse(await tmserver.unit(service, request.scope["raw_path"], given))
