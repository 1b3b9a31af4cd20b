"""`table:`, answers that were made beforehand."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from ebmt_prolog.engines.asking import Options, with_languages
from ebmt_prolog.engines.interface import Batch
from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.support.errors import CorpusError, LanguageError

_ACCESS_KEY = re.compile(r"\([&_~]\w\)|[&_~](?=\w)")


class Table:
    def __init__(self, spec: str, options: Options) -> None:
        self._path, self._progress = Path(spec.partition(":")[2]).expanduser(), options.progress
        self.name = f"table:{self._path.absolute()}"
        if "{" not in spec and not self._path.exists():
            raise CorpusError("the engine's table does not exist", self._path)
        self._answers = cache(self._read)
        self._announced: set[int] = set()

    def answer(self, batch: Batch) -> list[str | None]:
        table = self._answers(batch.languages)
        asked = {hash((batch.languages, question.text)) for question in batch.questions}
        answers = [table.get(_key(question.text)) for question in batch.questions]
        if answers and not self._announced.issuperset(asked):
            self._announced |= asked
            noun = "held-out sources" if batch.is_held_out else "gaps"
            count = f"{sum(map(bool, answers)):,} of {len(answers):,} {noun}"
            self._progress.note(f"{batch.languages[1]}: the engine's table answers {count}.")
        return answers

    def _read(self, languages: tuple[str, str]) -> dict[str, str]:
        """A project's other languages go without."""
        path = Path(with_languages(str(self._path), languages))
        try:
            examples = read_corpus([path], *languages).examples if path.exists() else []
        except LanguageError as error:
            self._progress.note(f"Warning: {error}.")
            return {}
        # A question has lost its access key, which the table may still have.
        unmarked = {
            _key(_ACCESS_KEY.sub("", e.source, 1)): _ACCESS_KEY.sub("", e.target, 1)
            for e in examples
        }
        return unmarked | {_key(example.source): example.target for example in examples}


def _key(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))
