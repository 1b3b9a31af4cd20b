"""The classes of a sentence's spans, from those of its words. They are the types of variables."""

from collections.abc import Iterator, Sequence

from ebmt_prolog.methods.grammar.words import (
    ADJECTIVE,
    ADVERB,
    ARTICLE,
    AUXILIARY,
    CONJUNCTION,
    COPULA,
    DETERMINER,
    GERUND,
    HYPHEN,
    NAME,
    NOUN,
    NUMBER,
    PARTICIPLE,
    PLACEHOLDER,
    PREPOSITION,
    STOP,
    VERB,
)
from ebmt_prolog.text.structure.offsets import Span

ATTRIBUTE = "attribute"
"""A noun, perhaps with modifiers, that stands before another noun."""
NOUN_GROUP = "noun_group"
"""A noun with all its modifiers."""
ROLES = SUBJECT, LABEL = "subject", "label"
"""A noun group without an article that begins a clause: before a verb, or before none."""
NOUN_PHRASE, VERB_PHRASE = "noun_phrase", "verb_phrase"
PREPOSITIONAL_PHRASE = "prepositional_phrase"
"""These three reach to the end of their clause, but a noun phrase may end with its noun."""
PHRASES = (ATTRIBUTE, NOUN_GROUP, *ROLES, NOUN_PHRASE, VERB_PHRASE, PREPOSITIONAL_PHRASE)

NOMINAL = (NOUN, ADJECTIVE, PARTICIPLE, NAME, NUMBER, PLACEHOLDER, HYPHEN)
LONGEST_NOUN = 5
LONGEST_PHRASE = 9
_VERBAL = {VERB, COPULA, AUXILIARY, CONJUNCTION}


def span_classes(classes: Sequence[str], *, is_head_last: bool) -> Iterator[tuple[Span, str]]:
    """`classes` has one for each token. A span may have several."""
    padded = [*classes, STOP]
    for place in range(1, len(classes)):
        if padded[place : place + 2] == [GERUND, STOP]:  # Without an object: `enable indexing`
            padded[place] = NOUN
    classes = padded[:-1]
    for start, first in enumerate(classes):
        is_whole = padded[start - 1] not in NOMINAL
        if first != NOUN:
            yield (start, start + 1), first
        if first in (NAME, PLACEHOLDER) and is_whole and padded[start + 1] not in (NOUN, NAME):
            yield (start, start + 1), NOUN_PHRASE
        end, last_noun = start, 0
        while end - start < LONGEST_NOUN and padded[end] in NOMINAL and first != HYPHEN:
            end += 1
            last = classes[end - 1]
            is_named = last in (NAME, PLACEHOLDER) and NOUN in classes[start:end]
            if last == NOUN or is_named or (first == NOUN and last != HYPHEN and not is_head_last):
                is_attribute = padded[end] in (NOUN, HYPHEN) and is_head_last
                yield (start, end), ATTRIBUTE if is_attribute else NOUN
                last_noun = last_noun if is_attribute else end
        if is_whole and last_noun:
            yield (start, last_noun), NOUN_GROUP
            following = next(name for name in padded[last_noun:] if name != ADVERB)
            if padded[start - 1] in (STOP, CONJUNCTION) and following in _VERBAL - {CONJUNCTION}:
                yield (start, last_noun), SUBJECT
            elif not start and first not in (NUMBER, PLACEHOLDER):  # A count picks the case.
                yield (start, last_noun), LABEL
        close = padded.index(STOP, start)
        if (
            start
            and last_noun
            and last_noun != close
            and classes[start - 1] in (ARTICLE, DETERMINER)
        ):
            yield (start - 1, last_noun), NOUN_PHRASE
        if not 1 < close - start <= LONGEST_PHRASE or last_noun == close:
            continue
        if first == VERB:
            yield (start, close), VERB_PHRASE
        elif _VERBAL.isdisjoint(classes[start:close]):
            if first == PREPOSITION:
                yield (start, close), PREPOSITIONAL_PHRASE
            elif first in (ARTICLE, DETERMINER) or (is_whole and last_noun):
                yield (start, close), NOUN_PHRASE


def head_of(classes: Sequence[str], *, is_head_last: bool) -> int | None:
    """The place of the word whose class and features a run of words has. None for a clause."""
    nouns = [place for place, name in enumerate(classes) if name == NOUN]
    if len(classes) == 1:
        return 0
    if nouns and classes[0] in NOMINAL and classes[-1] in NOMINAL:
        return nouns[-1 if is_head_last else 0]
    return None
