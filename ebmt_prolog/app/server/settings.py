"""The server's options and limits."""

import ipaddress
import secrets
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.result import Threshold

if TYPE_CHECKING:
    from ebmt_prolog.app.workflows import update

MAX_BODY = 1 << 20
MAX_UPLOAD = 5 << 20
MAX_HEAD = 1 << 18
"""Bytes of URL and headers: room for the longest segment in any script, escaped."""
MAX_BATCH = 500
MAX_GAPS = 10_000
"""How many segments of an uploaded file may need translating."""
MAX_NBEST = 20
MAX_PAGE = 200

BODY_SECONDS = 60.0
"""For a body to arrive. A stalled client would otherwise keep the server from stopping."""
CALL_SECONDS = 60.0
FILE_SECONDS = 900.0


class ReviewedProject(NamedTuple):
    found: "update.discovery.Project"
    settings: "update.settings.Settings"
    options: "update.Options"


class NamedEngine(NamedTuple):
    """Each worker opens its own."""

    spec: str
    model: str | None


@dataclass(frozen=True)
class Settings:
    models: tuple[Path, ...]
    host: str
    port: int
    workers: int
    token: str | None = field(default=None, repr=False)
    """The one that the user gave. Every request then needs it."""
    allowed_hosts: tuple[str, ...] = ()
    read_only: bool = False
    threshold: Threshold = field(default_factory=Threshold)
    project: ReviewedProject | None = None
    """Its models are served as its languages are opened. Every request needs the token."""
    engine: NamedEngine | None = field(default=None, repr=False)
    made_token: str = field(default_factory=lambda: secrets.token_hex(24), repr=False)
    """It serves if the user gave none. Changes need it, and so does reading a private model."""

    def __post_init__(self) -> None:
        if not self.token and (self.allowed_hosts or not is_loopback(self.host)):
            raise EbmtError(
                "other machines could read and change the models, so a token is needed;"
                " set EBMT_PROLOG_TOKEN to a long random word"
            )


def is_address(host: str) -> bool:
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return False
    return True


@lru_cache(64)
def is_loopback(host: str) -> bool:
    return ipaddress.ip_address(host).is_loopback if is_address(host) else host == "localhost"
