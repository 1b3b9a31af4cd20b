"""simplemma's lists of word forms and their lemmas, searched on disk.

As a dict, the Finnish list takes 400 MB and seconds to load. So each list is written once to
the user's cache as sorted lines of `form<TAB>lemma`, which every process maps into memory.
"""

import mmap
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from ebmt_prolog.support import cache as user_cache
from ebmt_prolog.text.language_codes import base_language, normalise_language

_FORMS, _LEMMAS = "forms.tsv", "lemmas.txt"
_LAYOUT = "2"
"""Part of the cache key: change it when the files' layout changes."""
_SIMPLEMMA_CODES = {"bs": "hbs", "hr": "hbs", "sr": "hbs", "fil": "tl"}


class _SortedLines:
    def __init__(self, path: Path) -> None:
        with path.open("rb") as file:
            self._text = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)

    def first(self, prefix: bytes) -> int:
        """Where the first line starts that is not sorted before `prefix`."""
        text, size = self._text, len(prefix)

        def beginning_of_line(position: int) -> bytes:
            start = text.rfind(b"\n", 0, position) + 1
            return text[start : start + size]

        return bisect_left(range(len(text)), prefix, key=beginning_of_line)

    def starting_with(self, prefix: str) -> Iterator[str]:
        wanted = prefix.encode(errors="replace")
        start = self.first(wanted)
        while self._text[start : start + len(wanted)] == wanted and start < len(self._text):
            end = self._text.find(b"\n", start)
            yield self._text[start:end].decode()
            start = end + 1

    def all_starting_with(self, prefix: str) -> list[str]:
        """Like `starting_with`, but read at once, which is far quicker for many lines."""
        wanted = prefix.encode(errors="replace")
        return self._text[self.first(wanted) : self.first(wanted + b"\xff")].decode().splitlines()


class WordList:
    """The forms of one language. A form that belongs to two lemmas is listed under one."""

    def __init__(self, language: str, folder: Path) -> None:
        self.language = language
        self._forms, self._lemmas = _SortedLines(folder / _FORMS), _SortedLines(folder / _LEMMAS)

    def __reduce__(self) -> tuple[object, tuple[str]]:
        """Another process opens the list for itself."""
        return word_list, (self.language,)

    def lemma(self, word: str) -> str | None:
        """The lemma of the word as it is written, or else capitalised, as German nouns are."""
        for form in dict.fromkeys((word, word[:1].upper() + word[1:])):
            for _, lemma in self.words_with_prefix(form + "\t"):
                return lemma
        return None

    def words_with_prefix(self, prefix: str) -> Iterator[tuple[str, str]]:
        """Each form that starts with `prefix`, in the same case, and its lemma; sorted by form."""
        for line in self._forms.starting_with(prefix):
            form, _, lemma = line.partition("\t")
            yield form, lemma or form

    def lemmas_with_prefix(self, prefix: str) -> list[str]:
        """Each lemma that starts with `prefix`, in the same case."""
        return self._lemmas.all_starting_with(prefix)


@cache
def word_list(language: str) -> WordList | None:
    """The list for a code such as `pt-BR`, or None if simplemma has none.

    The first use of a language on a machine takes seconds, so a tiny memory should not ask.
    """
    from importlib.metadata import version

    base = base_language(normalise_language(language))
    code = _SIMPLEMMA_CODES.get(base, base)
    folder = user_cache.entry(
        [code, version("simplemma"), _LAYOUT],
        lambda folder: _write(code, folder),
        user_cache.WORD_LISTS,
        kept=100,
    )
    return WordList(language, folder) if (folder / _FORMS).exists() else None


def _write(code: str, folder: Path) -> None:
    from simplemma.strategies import DefaultDictionaryFactory

    try:
        lemmas = DefaultDictionaryFactory(cache_max_size=0).get_dictionary(code)
    except ValueError:  # simplemma lacks the language
        return
    distinct = set()
    with (folder / _FORMS).open("w", encoding="utf-8") as file:
        for form in sorted(lemmas):
            distinct.add(lemma := lemmas[form])
            file.write(f"{form}\t\n" if lemma == form else f"{form}\t{lemma}\n")
    (folder / _LEMMAS).write_text("".join(f"{lemma}\n" for lemma in sorted(distinct)), "utf-8")
