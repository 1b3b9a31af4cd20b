"""Telling a translation that rightly repeats its source, like "OK", from an untranslated copy."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ebmt_prolog.formats.keyed.authorship import Authorship
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Item
from ebmt_prolog.formats.ledger.records import REPLACED_COPY, Key, State
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.structure.patterns import spelled, texts_of

PHRASE_WORDS = 3
"""A name or a loan word is seldom as long as this, in words that begin with a small letter."""
LEAST_PHRASES = 3
LEAST_WORDS = 10
"""Where there is no phrase to go by: "OK", "Name" and "Status" may all be right."""
LEAST_SHARE = 0.05
"""A few forgotten phrases do not show that a tool pads the file with its source."""

_SMALL_WORD = re.compile(r"(?<!\S)[^\W\d_]+(?=[.,:;!?]?(?!\S))")


class Copies(NamedTuple):
    right: frozenset[Key] = frozenset()
    padding: frozenset[Key] = frozenset()
    """These are not learned."""
    gaps: frozenset[Key] = frozenset()
    """The padding that gets a draft. A single word or a name may be a person's all the same."""

    def report(self, target: Catalog, reading: ReadContext) -> None:
        if self.right:
            reading.right_copies[target.path] = len(self.right)
        if self.padding:
            short = len(self.padding - self.gaps)
            reading.progress.note(
                f"{target.path}: so many of its texts repeat the source ({len(self.padding):,}) "
                "that they count as untranslated."
                + f" Single words and names ({short:,}) stay, since they may be right."
                * bool(short)
            )


def find_copies(
    source: Catalog, target: Catalog, authors: Authorship, languages: tuple[str | None, str]
) -> Copies:
    """Our drafts do not count, or count as the copies they replaced, so a second run agrees."""
    # British English rightly repeats most of the American, and a state outranks our guess.
    is_variety = base_language(languages[0] or "en") == base_language(languages[1])
    if is_variety or target.is_bilingual:
        return Copies()
    translated, copied = [], {}
    for key, message in source.root.messages():
        counterpart, is_draft = target.root.find(key), authors.is_wholly_draft(key)
        if counterpart is None or not (contents := _contents(counterpart)):
            continue
        if is_draft and REPLACED_COPY not in authors.drafts[key].notes:
            continue
        translated.append(message)
        if (is_draft or contents == _contents(message)) and (length := _length(message)):
            copied[key] = length
    lengths = {key: length for key, length in copied.items() if key in authors.theirs}
    has_padding = bool(lengths) and is_padded(
        list(filter(None, map(_length, translated))), list(copied.values())
    )
    padding = frozenset(
        key
        for key in lengths.keys() - authors.vouched
        if has_padding or authors.theirs[key].state is State.COPY
    )
    gaps = frozenset(key for key in padding if lengths[key] > 1)
    return Copies(frozenset(lengths) - padding, padding, gaps)


def is_padded(lengths: Sequence[int], copied: Sequence[int]) -> bool:
    """By the `phrase_length` of each text of a file, and of those that repeat their source."""
    phrases, copied_phrases = (sum(n >= PHRASE_WORDS for n in own) for own in (lengths, copied))
    many_phrases = copied_phrases >= max(LEAST_PHRASES, LEAST_SHARE * phrases)
    most_texts = 2 * len(copied) > len(lengths) and (copied_phrases or len(copied) >= LEAST_WORDS)
    return bool(many_phrases or most_texts)


@lru_cache(1 << 15)  # Each language of a project asks about the same sources.
def phrase_length(text: str) -> int:
    """How many words a text has, less the later ones with a capital, as in "Google Drive"."""
    words = _SMALL_WORD.findall(text)
    return bool(words) + sum(not word[0].isupper() for word in words[1:])


def _contents(message: Item) -> set[str]:
    return {spelled(text.value) for _, text in message.texts() if text.value}


def _length(message: Item) -> int:
    pieces = (piece for _, text in message.texts() for piece in texts_of(text.value))
    return max(map(phrase_length, pieces), default=0)
