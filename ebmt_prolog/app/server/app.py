"""Running the server: every protocol's routes on one port, behind the guard."""

import asyncio
import signal
import socket
import sys
from collections.abc import Callable, Mapping
from importlib.metadata import version
from pathlib import Path
from string import Template
from typing import Any

import uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.responses import HTMLResponse, Response
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Receive, Scope, Send

from ebmt_prolog.app.server import api
from ebmt_prolog.app.server.errors import WRONG_METHOD, refuse, status_of
from ebmt_prolog.app.server.guard import Guard
from ebmt_prolog.app.server.protocols import routes
from ebmt_prolog.app.server.review import routes as review_routes
from ebmt_prolog.app.server.review.reviews import Reviews
from ebmt_prolog.app.server.service import Service
from ebmt_prolog.app.server.settings import FILE_SECONDS, MAX_HEAD, Settings
from ebmt_prolog.formats import registry
from ebmt_prolog.support.errors import EbmtError

STATIC = Path(__file__).with_name("static")
_HINTS = {404: "there is no such route; /openapi.json lists ours", 405: WRONG_METHOD}


def run(settings: Settings, announce: Callable[[Service, str], None]) -> None:
    """Serve until SIGTERM or Ctrl-C. `announce` gets the link once the models are loaded."""
    # A review's files are written in a thread, which by default holds up each reply many times.
    sys.setswitchinterval(0.0005)
    with _listen(settings.host, settings.port) as listener:
        asyncio.run(_serve(Service(settings), listener, announce))


def _listen(host: str, port: int) -> socket.socket:
    """A request that comes while the models load waits in this socket's queue."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise EbmtError(
            f"cannot listen on {host}, port {port}: {reason}; choose with --host and --port"
        ) from error
    # Otherwise each answer's body waits 40 ms for its headers to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


async def _serve(
    service: Service, listener: socket.socket, announce: Callable[[Service, str], None]
) -> None:
    reviews = Reviews(service)
    # No access log: URLs hold tokens and the users' text.
    config = uvicorn.Config(
        _application(service, reviews),
        http="h11",
        ws="none",
        lifespan="off",
        log_config=None,
        log_level="error",
        access_log=False,
        server_header=False,
        proxy_headers=False,
        h11_max_incomplete_event_size=MAX_HEAD,
        timeout_graceful_shutdown=int(FILE_SECONDS),
    )
    server = uvicorn.Server(config)
    await service.open()
    # uvicorn raises the signal again when it has finished, and this handler makes that harmless.
    signal.signal(signal.SIGTERM, lambda *_: setattr(server, "should_exit", True))
    try:
        settings = service.settings
        host, port = settings.host, listener.getsockname()[1]
        url = f"http://{f'[{host}]' if ':' in host else host}:{port}/"
        # A token that the user gave is theirs to keep out of logs.
        announce(service, url if settings.token else f"{url}key/{settings.made_token}/")
        await server.serve([listener])
    finally:
        reviews.stop()
        await service.pool.close()


def _application(service: Service, reviews: Reviews) -> ASGIApp:
    own = _own_routes(service, reviews)

    async def app(scope: Scope, receive: Receive, send: Send) -> None:
        response = await routes.respond(service, Request(scope, receive))
        await (response or own)(scope, receive, send)

    return Guard(app, service.settings)


def _own_routes(service: Service, reviews: Reviews) -> ASGIApp:
    # FastAPI's own pages for the OpenAPI description would load scripts from elsewhere,
    # and its telemetry would record URLs, which hold tokens and the users' text.
    app = FastAPI(
        title="ebmt-prolog",
        version=version("ebmt-prolog"),
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )
    app.state.service, app.state.reviews = service, reviews
    app.include_router(api.router)
    app.include_router(review_routes.router)
    app.add_api_route("/", _workbench, methods=["GET", "HEAD"], include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC))
    for kind in (EbmtError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _refusal)
    return app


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


async def _workbench() -> Response:
    page = Template((STATIC / "index.html").read_text(encoding="utf-8"))
    paired = (row for row in registry.SERVED if row.suffixes and row.is_monolingual)
    return HTMLResponse(
        page.safe_substitute(
            file_kinds=registry.listed(registry.SERVED, "or"),
            file_suffixes=",".join(suffix for row in registry.SERVED for suffix in row.suffixes),
            paired_suffixes=" ".join(",".join(row.suffixes) for row in paired),
        )
    )
