"""What the engines on the web share: one POST for each question, with retries."""

import time
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlsplit

import requests

from ebmt_prolog.engines.asking import CachedEngine, FailureError, Options, secret_key
from ebmt_prolog.engines.interface import Batch, Question
from ebmt_prolog.support.errors import EbmtError

RETRY_SECONDS = (1, 4, 15)
"""The waits before each further try, unless the server names its own."""
MOST_REFUSALS = 3
"""After so many in a row, the fault is not with the single texts."""
_PASSING = (408, 429, 500, 502, 503, 504)
_BAD_REQUEST = (400, 413, 422)


class RefusedError(FailureError):
    """The server will not take this request, as when the text is too long."""


class WebEngine(CachedEngine):
    ENDPOINT: str
    """How the URL's path must end."""
    ROOT = ""
    """What goes before that if the user gives no path."""

    def __init__(self, spec: str, options: Options) -> None:
        super().__init__(spec, options)
        try:
            url = urlsplit(self._address)
            if url.scheme not in ("http", "https") or not url.hostname or url.port == 0:
                raise ValueError
        except ValueError:
            raise EbmtError("the engine needs a URL, such as http://localhost:8080") from None
        if not (secret_key().isascii() and secret_key().isprintable()):
            raise EbmtError("EBMT_PROLOG_ENGINE_KEY must be one line of ASCII")
        path = (url.path.rstrip("/") or self.ROOT).removesuffix(self.ENDPOINT) + self.ENDPOINT
        self._url, self._host = url._replace(path=path).geturl(), url.netloc.rpartition("@")[2]
        self._session = requests.Session()

    def _ask(self, batch: Batch) -> Iterator[str | None]:
        refusals = 0
        for question in batch.questions:
            try:
                answer, refusals = self._translate(question, batch.languages), 0
                if not isinstance(answer, str):
                    raise TypeError
            except RefusedError as error:
                if (refusals := refusals + 1) == MOST_REFUSALS:
                    raise
                self._warn(batch, f"the engine refused {question.text[:40]!r}: {error}")
                yield None
            except (ValueError, LookupError, TypeError, AttributeError):
                raise FailureError(f"{self._host} does not answer in this protocol") from None
            else:
                yield answer

    def _translate(self, question: Question, languages: tuple[str, str]) -> object:
        raise NotImplementedError

    def _post(self, body: dict[str, Any]) -> Any:
        """A request that timed out is not repeated, since it may have been charged for."""
        response = self._send(body)
        for default in () if self._options.is_served else RETRY_SECONDS:
            named = response.headers.get("Retry-After", "")
            wait = int(named) if named.isdecimal() else default
            if response.status_code not in _PASSING or wait > self._timeout:
                break
            time.sleep(wait)
            response = self._send(body)
        if response.status_code == 200:
            return response.json()
        cause = f"{self._host} answered {response.status_code} {response.reason}{_detail(response)}"
        raise (RefusedError if response.status_code in _BAD_REQUEST else FailureError)(cause)

    def _send(self, body: dict[str, Any]) -> requests.Response:
        try:
            # A redirect could take the texts and the key to a host that the user did not name.
            return self._session.post(
                self._url, json=body, timeout=self._timeout, allow_redirects=False
            )
        except requests.Timeout:
            raise FailureError(f"{self._host} gave no answer in {self._timeout} s") from None
        except requests.RequestException as error:
            cause: BaseException = error
            while cause.__context__:  # The outer errors quote the whole URL.
                cause = cause.__context__
            reason = getattr(cause, "strerror", None) or type(cause).__name__
            raise FailureError(f"cannot reach {self._host}: {reason}") from None


def _detail(response: requests.Response) -> str:
    if response.status_code in (401, 403):  # Some servers quote a part of the key.
        return "; check EBMT_PROLOG_ENGINE_KEY"
    try:
        error = response.json()["error"]
        return f": {error['message'] if isinstance(error, dict) else error}".rstrip(".")
    except (ValueError, LookupError, TypeError):
        return ""
