"""The routes of LibreTranslate, APY and tmserver.

They read their own parameters, so they do without FastAPI, whose layers cost a request about as
much as the rest of the server does.
"""

from collections.abc import Callable

from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from ebmt_prolog.app.server.errors import WRONG_METHOD, refuse, speaks_apy, status_of
from ebmt_prolog.app.server.protocols import apy, libretranslate, tmserver
from ebmt_prolog.app.server.protocols.parameters import read_parameters
from ebmt_prolog.app.server.service import Service
from ebmt_prolog.support.errors import EbmtError

_MEMORY = "/tmserver/"
_LISTINGS: dict[str, Callable[[Service], object]] = {
    "/languages": libretranslate.languages,
    "/listPairs": apy.list_pairs,
    f"{_MEMORY}languages": tmserver.languages,
    f"{_MEMORY}languages/": tmserver.languages,
}


async def respond(service: Service, request: Request) -> Response | None:
    """None if the path is not one of theirs."""
    path = request.scope["path"]
    is_memory = path.startswith(_MEMORY)
    if not is_memory and path not in (*_LISTINGS, "/translate", "/detect"):
        return None
    methods = ["GET"] if is_memory else ["GET", "POST"]
    if request.method not in methods:
        return refuse(request, 405, WRONG_METHOD, {"Allow": ", ".join(methods)})
    try:
        return JSONResponse(await _answer(service, request, path))
    except EbmtError as error:
        return refuse(request, status_of(error), str(error))


async def _answer(service: Service, request: Request, path: str) -> object:
    if path in _LISTINGS:
        return _LISTINGS[path](service)
    given = await read_parameters(request)
    if path == "/detect":
        return await libretranslate.detect(service, given)
    if path == "/translate":
        protocol = apy if speaks_apy(request) else libretranslate
        return await protocol.translate(service, given)
    return await tmserver.unit(service, request.scope["raw_path"], given)
