"""What the kinds of engine share: asking once, counting, dry runs and going on after a failure."""

import logging
import os
import time
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from ebmt_prolog.engines import answer_cache
from ebmt_prolog.engines.answer_cache import Key
from ebmt_prolog.engines.interface import Batch, Question
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.progress import Progress

WAIT_SECONDS = 60
SERVED_WAIT_SECONDS = 20
PAUSE_SECONDS = 120
"""After a failure, the engine is not asked about that pair of languages for so long."""


class FailureError(Exception):
    """The engine gives no more answers for now. The message says why."""


class _Logged(Progress):
    def note(self, message: str) -> None:
        level = logging.WARNING if message.startswith("Warning") else logging.DEBUG
        logging.getLogger(__name__).log(level, "%s", message)


class Options(NamedTuple):
    model: str | None = None
    """The name of a chat model."""
    progress: Progress = _Logged()
    dry_run: bool = False
    is_served: bool = False
    """Whether a client is waiting, so that nothing may take long."""


def secret_key() -> str:
    return os.environ.get("EBMT_PROLOG_ENGINE_KEY", "").strip()


def number_from(variable: str, default: int) -> int:
    value = os.environ.get(variable) or str(default)
    if not (value.isdecimal() and int(value)):
        raise EbmtError(f"{variable} must be a whole number above 0, not {value!r}")
    return int(value)


def with_languages(text: str, languages: tuple[str, str]) -> str:
    return text.replace("{from}", languages[0]).replace("{to}", languages[1])


class CachedEngine:
    """The base of the kinds that are asked. No message shows the spec, which may hold a secret."""

    def __init__(self, spec: str, options: Options) -> None:
        self.name, self._options = spec, options
        self._address = spec.partition(":")[2].strip()
        default = SERVED_WAIT_SECONDS if options.is_served else WAIT_SECONDS
        self._timeout = number_from("EBMT_PROLOG_ENGINE_TIMEOUT", default)
        self._failed_at: dict[tuple[str, str], float] = {}
        self._announced: set[Key] = set()

    def answer(self, batch: Batch) -> list[str | None]:
        keys = [self._key(question, batch) for question in batch.questions]
        known = answer_cache.recall(keys)
        new = {k: q for k, q in zip(keys, batch.questions, strict=True) if k not in known}
        is_paused = time.monotonic() < self._failed_at.get(batch.languages, -inf) + PAUSE_SECONDS
        if keys and not is_paused:
            asked = batch._replace(questions=list(new.values()))
            if new or not self._announced.issuperset(known):
                self._announce(asked, len(known))
            self._announced.update(() if self._options.is_served else keys)
            if new and not self._options.dry_run:
                known |= self._answers(asked, list(new))
        return [known.get(key) or None for key in keys]

    def _announce(self, batch: Batch, cached: int) -> None:
        count, size = len(batch.questions), sum(len(each.text) for each in batch.questions)
        noun = "held-out source" if batch.is_held_out else "gap"
        self._options.progress.note(
            f"{batch.languages[1]}: {'would send' if self._options.dry_run else 'sending'}"
            f" {count:,} {noun}{'' if count == 1 else 's'} to the engine ({size:,} characters)"
            + (f"; its answers to {cached:,} more are in the cache." if cached else ".")
        )

    def _answers(self, batch: Batch, keys: list[Key]) -> dict[Key, str]:
        found, secret = {}, secret_key()
        texts = self._options.progress.track("Asking the engine", self._ask(batch), len(keys))
        try:
            for key, text in zip(keys, texts, strict=True):
                if text is not None:
                    is_leak = len(secret) >= 8 and secret in text
                    found[key] = "" if is_leak else text.encode(errors="ignore").decode().strip()
                    answer_cache.keep(key, found[key])
        except FailureError as error:
            self._fail(batch, f"{error}. It answered {len(found):,} of {len(keys):,}")
        return found

    def _fail(self, batch: Batch, cause: str) -> None:
        self._failed_at[batch.languages] = time.monotonic()
        self._warn(batch, f"the engine failed: {cause}. Going on with the model's own rules")

    def _warn(self, batch: Batch, message: str) -> None:
        message = message.replace(secret_key(), "[key]") if secret_key() else message
        shown = "".join(character if character.isprintable() else " " for character in message)
        self._options.progress.note(f"Warning: {batch.languages[1]}: {shown}.")

    def _key(self, question: Question, batch: Batch) -> Key:
        return Key.of(question.text, self.name, batch.languages)

    def _ask(self, batch: Batch) -> Iterator[str | None]:
        """Yield each answer as it comes, or raise `FailureError`.

        An empty answer is cached like any other. After None, a later run asks again.
        """
        raise NotImplementedError
