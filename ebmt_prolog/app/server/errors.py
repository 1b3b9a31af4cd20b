"""Error responses, in the format of the client's protocol."""

import json
from collections.abc import Mapping
from http import HTTPStatus

from starlette.requests import Request
from starlette.responses import Response

from ebmt_prolog.support.errors import EbmtError, EngineError

WRONG_METHOD = "this route does not take that method"


class RefusalError(EbmtError):
    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.args = message, status  # What a worker's error is rebuilt from.
        self.status = status


def status_of(error: EbmtError) -> int:
    """Never 429 or 503, after which Weblate leaves a service alone for half an hour."""
    if isinstance(error, RefusalError):
        return error.status
    return 500 if isinstance(error, EngineError) else 400


def speaks_apy(request: Request) -> bool:
    """APY and LibreTranslate share `/translate`, and only APY has `langpair`."""
    given = getattr(request.state, "parameters", None) or request.query_params
    return request.scope["path"] == "/listPairs" or "langpair" in given


def refuse(
    request: Request, status: int, message: str, headers: Mapping[str, str] | None = None
) -> Response:
    body: dict[str, object] = {"error": message}
    if speaks_apy(request):
        body = {"status": "error", "code": status, "message": HTTPStatus(status).phrase}
        body |= {"explanation": message, "responseStatus": status, "responseDetails": message}
        # OmegaT always sends `key`, and reports any HTTP error as a server that it cannot find.
        if status == 400 and "key" in request.query_params:
            status = 200
    return Response(json.dumps(body), status, headers, "application/json")
