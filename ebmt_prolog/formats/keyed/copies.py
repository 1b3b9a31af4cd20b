"""Targets that repeat their source: right, like "OK", or stand-ins for missing translations?"""

import re
from typing import NamedTuple

from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats.keyed import marks
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Entry, Key
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.structure.patterns import segments, shown, spelled

PHRASE_WORDS = 3
"""A name or a loan word is seldom as long as this, in words that begin with a small letter."""
LEAST_PHRASES = 3
LEAST_WORDS = 10
"""Where there is no phrase to go by: "OK", "Name" and "Status" may all be right."""
LEAST_SHARE = 0.05
"""A few forgotten phrases do not show that a tool pads the file with its source."""

_SMALL_WORD = re.compile(r"(?<!\S)[^\W\d_]+(?=[.,:;!?]?(?!\S))")


class Copies(NamedTuple):
    keys: frozenset[Key]
    are_missing: bool

    def report(self, target: Catalog, reading: ReadContext) -> None:
        if self.keys and self.are_missing:
            reading.progress.note(
                f"{target.path}: so many of its texts repeat the source ({len(self.keys):,}) "
                "that they count as untranslated."
            )
        elif self.keys:
            reading.right_copies[target.path] = len(self.keys)


def find_copies(source: Catalog, target: Catalog, languages: tuple[str | None, str]) -> Copies:
    """Our drafts do not count, or count as the copies they replaced, so a second run agrees."""
    keys = set()
    pairs = copied_pairs = phrases = copied_phrases = 0
    for key, message in source.root.messages():
        counterpart = target.root.find(key)
        if counterpart is None or not _has_letters(message) or not _contents(counterpart):
            continue
        is_copy = _contents(counterpart) == _contents(message)
        if all(target.is_draft(*text) for text in counterpart.texts(key)):
            if marks.REPLACED_COPY not in target.notes(key, counterpart):
                continue
            is_copy = True
        elif is_copy and not target.notes(key, counterpart):  # Else a person has put it back.
            keys.add(key)
        pairs, copied_pairs = pairs + 1, copied_pairs + is_copy
        if _is_phrase(message):
            phrases, copied_phrases = phrases + 1, copied_phrases + is_copy
    many_phrases = copied_phrases >= max(LEAST_PHRASES, LEAST_SHARE * phrases)
    most_texts = 2 * copied_pairs > pairs and (copied_phrases or copied_pairs >= LEAST_WORDS)
    # British English rightly repeats most of the American, and a state outranks our guess.
    is_variety = base_language(languages[0] or "en") == base_language(languages[1])
    if is_variety or target.is_bilingual:
        return Copies(frozenset(), are_missing=False)
    return Copies(frozenset(keys), are_missing=bool(many_phrases or most_texts))


def _contents(message: Entry) -> set[str]:
    return {spelled(text.value) for _, text in message.texts()} - {""}


def _words(message: Entry) -> list[list[str]]:
    pieces = (piece for _, text in message.texts() for piece in segments(text.value, ()))
    return [_SMALL_WORD.findall(shown(piece.pattern)) for piece in pieces]


def _has_letters(message: Entry) -> bool:
    return any(_words(message))


def _is_phrase(message: Entry) -> bool:
    counts = (1 + sum(not word[0].isupper() for word in words[1:]) for words in _words(message))
    return any(count >= PHRASE_WORDS for count in counts)
