"""`command:`, a program that reads a segment a line and writes its translation."""

import os
import shlex
import shutil
import signal
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from subprocess import PIPE, Popen, TimeoutExpired
from tempfile import TemporaryFile

from ebmt_prolog.engines.asking import CachedEngine, FailureError, Options, with_languages
from ebmt_prolog.engines.interface import Batch
from ebmt_prolog.engines.sentences import in_pieces, lines_of
from ebmt_prolog.support.errors import EbmtError

LINES = 100
"""For one run of the program. It may write nothing until it has read them all."""


class Command(CachedEngine):
    def __init__(self, spec: str, options: Options) -> None:
        super().__init__(spec, options)
        try:
            self._words = list(map(os.path.expanduser, shlex.split(self._address)))
        except ValueError as error:
            raise EbmtError(f"the engine's command cannot be read: {error}") from None
        if "{" not in self._words[0] and not shutil.which(self._words[0]):
            raise EbmtError("the engine's program is missing or not executable", self._words[0])

    def _ask(self, batch: Batch) -> Iterator[str]:
        words = [with_languages(word, batch.languages) for word in self._words]
        texts = [question.text for question in batch.questions]
        return in_pieces(texts, lines_of, partial(self._translate, words))

    def _translate(self, words: list[str], lines: list[str]) -> Iterator[str]:
        # Apertium moves words from one line to the next, unless an empty line parts them.
        end = "\n\n" if os.path.basename(words[0]) == "apertium" else "\n"
        for start in range(0, len(lines), LINES):
            given = lines[start : start + LINES]
            output, failure = self._run(words, "".join(line + end for line in given).encode())
            *answers, unfinished = output.decode(errors="replace").split(end)
            answers += [unfinished] if unfinished and not failure else []
            if any(map(str.strip, answers[len(given) :])) or (
                len(answers) < len(given) and not failure
            ):
                # There is no telling which line answers which.
                raise FailureError(f"it wrote {len(answers):,} lines for {len(given):,}")
            yield from ("" if "\ufffd" in line else line.strip() for line in answers[: len(given)])
            if failure:
                raise FailureError(failure)

    def _run(self, words: list[str], lines: bytes) -> tuple[bytes, str]:
        """What the program wrote, and how it failed, if it did."""
        with TemporaryFile() as given:
            given.write(lines)
            given.seek(0)
            try:
                process = Popen(words, stdin=given, stdout=PIPE, stderr=PIPE, process_group=0)
            except OSError as error:
                raise FailureError(f"{words[0]}: {error.strerror}") from None
        with process:
            try:
                return self._wait_for(process, lines.count(b"\n"))
            finally:
                with suppress(OSError):  # A script's children go too.
                    os.killpg(process.pid, signal.SIGKILL)

    def _wait_for(self, process: "Popen[bytes]", lines: int) -> tuple[bytes, str]:
        """It may go on for as long as it writes answers."""
        answered = 0
        while True:
            try:
                output, errors = process.communicate(timeout=self._timeout)
            except TimeoutExpired as expiry:
                output, before = expiry.output or b"", answered
                if (answered := min(output.count(b"\n"), lines)) == before:
                    return output, f"it wrote nothing for {self._timeout} s"
            else:
                last_words = errors.decode(errors="replace").strip().splitlines()[-1:]
                failure = ": ".join([f"it ended with status {process.returncode}", *last_words])
                return output, failure if process.returncode else ""
