"""simplemma's lists of word forms and their lemmas, searched on disk.

As a dict, the Finnish list takes 400 MB and seconds to load. So each list is written once to
the user's cache as sorted lines of `form<TAB>lemma`, which every process maps into memory.
"""

import mmap
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path

from ebmt_prolog.support import cache as user_cache
from ebmt_prolog.text.language_codes import base_language, normalise_language

_FILE = "forms.tsv"
_LAYOUT = "1"
"""Part of the cache key: change it when the file's layout changes."""
_SIMPLEMMA_CODES = {"bs": "hbs", "hr": "hbs", "sr": "hbs", "fil": "tl"}


class WordList:
    """The forms of one language. A form that belongs to two lemmas is listed under one."""

    def __init__(self, language: str, path: Path) -> None:
        self.language = language
        with path.open("rb") as file:
            self._lines = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)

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
        lines, wanted = self._lines, prefix.encode(errors="replace")

        def beginning_of_line(position: int) -> bytes:
            start = lines.rfind(b"\n", 0, position) + 1
            return lines[start : start + len(wanted)]

        start = bisect_left(range(len(lines)), wanted, key=beginning_of_line)
        while (end := lines.find(b"\n", start)) >= 0 and lines[start:end].startswith(wanted):
            form, _, lemma = lines[start:end].decode().partition("\t")
            yield form, lemma or form
            start = end + 1


@cache
def word_list(language: str) -> WordList | None:
    """The list for a code such as `pt-BR`, or None if simplemma has none.

    The first use of a language on a machine takes seconds, so a tiny memory should not ask.
    """
    base = base_language(normalise_language(language))
    code = _SIMPLEMMA_CODES.get(base, base)
    folder = user_cache.entry(
        [code, version("simplemma"), _LAYOUT],
        lambda folder: _write(code, folder / _FILE),
        user_cache.WORD_LISTS,
        kept=100,
    )
    return WordList(language, folder / _FILE) if (folder / _FILE).exists() else None


def _write(code: str, path: Path) -> None:
    from simplemma.strategies import DefaultDictionaryFactory

    try:
        lemmas = DefaultDictionaryFactory(cache_max_size=0).get_dictionary(code)
    except ValueError:  # simplemma lacks the language
        return
    with path.open("w", encoding="utf-8", newline="\n") as file:
        for form in sorted(lemmas):
            lemma = lemmas[form]
            file.write(f"{form}\t\n" if lemma == form else f"{form}\t{lemma}\n")
