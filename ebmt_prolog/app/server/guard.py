"""Middleware that checks each request's host, origin, token and size."""

import asyncio
import base64
import hmac
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ebmt_prolog.app.server.errors import RefusalError, refuse
from ebmt_prolog.app.server.protocols.parameters import read_parameters
from ebmt_prolog.app.server.settings import (
    BODY_SECONDS,
    MAX_BODY,
    MAX_UPLOAD,
    Settings,
    is_address,
    is_loopback,
)
from ebmt_prolog.support.files.permissions import EVERYONE, allowed_mode

UPLOAD = "/api/pretranslate"
REVIEWS = "/api/reviews"

_KEYS = ("api_key", "key")
_KEY_IN_BODY = ("/translate", "/detect", "/languages")
_CHALLENGE = {"WWW-Authenticate": 'Basic realm="ebmt-prolog", charset="UTF-8"'}
_JSON = (b"content-type", b"application/json")
_HEADERS = [(b"cache-control", b"no-store"), (b"x-content-type-options", b"nosniff")]
_POLICY = b"default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
_PAGE_HEADERS = [(b"content-security-policy", _POLICY), (b"referrer-policy", b"same-origin")]


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._settings = settings
        self._folders = FolderAccess(settings.models)
        self._folders.all_can_read()  # A model that is private as it loads stays so.
        self._names = {name.lower() for name in (settings.host, *settings.allowed_hosts)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = message["headers"]
                message["headers"] = [*own, *_HEADERS, *(() if _JSON in own else _PAGE_HEADERS)]
            await send(message)

        prefixed = _take_prefix(scope)
        # No route matches a line break. tmserver, whose paths hold text, reads the raw path.
        scope["path"] = scope["path"].replace("\n", " ")
        request = Request(scope, receive)
        try:
            body = await self._admit(request, prefixed)
        except RefusalError as error:
            headers = _CHALLENGE if error.status == 401 else None
            response = refuse(request, error.status, error.message, headers)
            await response(scope, receive, send_with_headers)
        except ClientDisconnect:
            return
        else:
            await self._app(scope, _replay(body, receive), send_with_headers)

    async def _admit(self, request: Request, prefixed: str) -> bytes:
        self._check_host(request.headers.get("host", ""))
        _check_origin(request)
        offered = [prefixed, _authorisation(request), *map(request.query_params.get, _KEYS)]
        request.state.has_token = self._accepts(offered)
        is_closed = self._settings.token or self._settings.project
        if request.state.has_token or (not is_closed and self._folders.all_can_read()):
            return await _body(request)
        if request.scope["path"] in _KEY_IN_BODY:
            body = await _body(request)
            given = await read_parameters(Request(request.scope, _replay(body, request.receive)))
            if self._accepts([given.get(name) for name in _KEYS]):
                return body
            raise RefusalError("the token is missing or wrong; send it as api_key or key", 403)
        raise RefusalError(
            "the token is missing or wrong; use the link that the server printed", 401
        )

    def _accepts(self, offered: list[str | None]) -> bool:
        token = ascii(self._settings.token or self._settings.made_token)
        return any(hmac.compare_digest(ascii(given), token) for given in offered)

    def _check_host(self, header: str) -> None:
        """A page elsewhere can point its own name at this machine, but cannot hide that name."""
        name = _parts(f"//{header}")[0]
        public = not is_loopback(self._settings.host)
        if not (name in self._names or is_loopback(name) or (public and is_address(name))):
            raise RefusalError("this host name is not served; allow it with --allow-host", 400)


def _take_prefix(scope: Scope) -> str:
    """The token of `/key/TOKEN/...`, for clients that take nothing but a URL."""
    _, first, *rest = (scope["raw_path"] + b"/").split(b"/")
    if first != b"key" or len(rest) < 3:
        return ""
    scope["raw_path"] = b"/" + b"/".join(rest[1:-1])
    scope["path"] = unquote(scope["raw_path"])
    return unquote(rest[0])


def _authorisation(request: Request) -> str:
    scheme, _, value = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "basic":
        with suppress(ValueError):
            return base64.b64decode(value).decode().partition(":")[2]
    return value.strip()


def _check_origin(request: Request) -> None:
    """Another site may link to the workbench, and do nothing else."""
    headers = request.headers
    if (request.method, request.scope["path"]) == ("GET", "/"):
        return
    if site := headers.get("sec-fetch-site"):
        own = site in ("same-origin", "none")
    else:  # Browsers send that header only to loopback and over HTTPS.
        own = "origin" not in headers or _parts(headers["origin"]) == _parts(f"//{headers['host']}")
    if not own:
        raise RefusalError("requests from other sites are refused", 403)


@lru_cache(64)
def _parts(url: str) -> tuple[str, int | None]:
    try:
        parts = urlsplit(url)
        return parts.hostname or "", parts.port
    except ValueError:
        return "", None


async def _body(request: Request) -> bytes:
    limit = MAX_UPLOAD if request.scope["path"].startswith((UPLOAD, REVIEWS)) else MAX_BODY
    refusal = RefusalError(f"the request is larger than the limit of {limit >> 20} MiB", 413)
    if int(request.headers.get("content-length", 0)) > limit:
        raise refusal
    body = bytearray()
    try:
        async with asyncio.timeout(BODY_SECONDS):
            async for block in request.stream():
                body += block
                if len(body) > limit:
                    raise refusal
    except TimeoutError:
        raise RefusalError(f"the body did not arrive in {BODY_SECONDS:g} seconds", 408) from None
    return bytes(body)


def _replay(body: bytes, receive: Receive) -> Receive:
    pending: list[Message] = [{"type": "http.request", "body": body}]

    async def replayed() -> Message:
        return pending.pop() if pending else await receive()

    return replayed


class FolderAccess:
    """Reading needs no token only while every user may read the model folders."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self._folders = folders
        self._all_can_read = True
        self._checked: list[int] = []

    def all_can_read(self) -> bool:
        """Once false, it stays so: the workers may hold a private model that has left the disk."""
        if self._all_can_read and self._checked != (stamp := self._stamp()):
            self._checked = stamp
            self._all_can_read = allowed_mode(self._paths()) == EVERYONE
        return self._all_can_read

    def _stamp(self) -> list[int]:
        """A full check is slow, so it is made once a second, or when a folder's mode changes."""
        stamp = [int(time.monotonic())]
        with suppress(OSError):
            stamp += [folder.stat().st_ctime_ns for folder in self._folders]
        return stamp

    def _paths(self) -> Iterator[Path]:
        for folder in self._folders:
            yield folder
            with suppress(OSError):  # Learning may replace the folder meanwhile.
                for path in folder.rglob("*"):
                    # Hidden files, such as those that are still being written, are not served.
                    if not any(part.startswith(".") for part in path.relative_to(folder).parts):
                        yield path
