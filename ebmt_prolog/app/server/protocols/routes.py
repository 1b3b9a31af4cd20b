"""The routes of LibreTranslate, APY and tmserver.

They read their own parameters, so they do without FastAPI, whose layers cost a request about as
much as the rest of the server does.
"""

from collections.abc import Awaitable, Callable
from typing import TypeAlias

from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from ebmt_prolog.app.server.errors import WRONG_METHOD, refuse, speaks_apy, status_of
from ebmt_prolog.app.server.protocols import apy, libretranslate, tmserver
from ebmt_prolog.app.server.protocols.parameters import read_parameters
from ebmt_prolog.app.server.service import Service
from ebmt_prolog.support.errors import EbmtError

_Handler: TypeAlias = Callable[[Service, Request], Awaitable[object]]
_MEMORY = "/tmserver/"


async def respond(service: Service, request: Request) -> Response | None:
    """None if the path is not one of theirs."""
    path = request.scope["path"]
    is_memory = path.startswith(_MEMORY)
    if not (handler := _ROUTES.get(path, _memory_unit if is_memory else None)):
        return None
    methods = ["GET"] if is_memory else ["GET", "POST"]
    if request.method not in methods:
        return refuse(request, 405, WRONG_METHOD, {"Allow": ", ".join(methods)})
    try:
        return JSONResponse(await handler(service, request))
    except EbmtError as error:
        return refuse(request, status_of(error), str(error))


async def _translate(service: Service, request: Request) -> object:
    given = await read_parameters(request)
    protocol = apy.translate if speaks_apy(request) else libretranslate.translate
    return await protocol(service, given)


async def _detect(service: Service, request: Request) -> object:
    return await libretranslate.detect(service, await read_parameters(request))


async def _memory_unit(service: Service, request: Request) -> object:
    return await tmserver.unit(service, request.scope["raw_path"], await read_parameters(request))


def _listing(listed: Callable[[Service], object]) -> _Handler:
    async def handler(service: Service, _: Request) -> object:
        return listed(service)

    return handler


_ROUTES: dict[str, _Handler] = {
    "/translate": _translate,
    "/detect": _detect,
    "/languages": _listing(libretranslate.languages),
    "/listPairs": _listing(apy.list_pairs),
    f"{_MEMORY}languages": _listing(tmserver.languages),
    f"{_MEMORY}languages/": _listing(tmserver.languages),
}
