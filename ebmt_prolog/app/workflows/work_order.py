"""The order of a review in which early answers teach the most, and the terms to ask for first."""

import heapq
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.dictionary import folded
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.segmentation import MAX_CHARACTERS
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.skeleton import Skeleton
from ebmt_prolog.text.words import is_word
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.model import Model

LEAST_ROWS = 3
"""A term in fewer rows is learned as cheaply from the first of them."""
MOST_TERMS = 5
"""Each answer is typing too, so only the terms that bear on the most rows are asked for."""
WORTH = (1.0, 0.3)
"""Of a new word and of a new pair of neighbouring words, for each other text that has it."""
LEAST_TAUGHT = 1.0
"""For each of its words. A text that teaches less stays among its neighbours in the file."""

_Phrase = tuple[str, ...]


class UnknownTerm(NamedTuple):
    text: str
    """The word, as the sources mostly write it."""
    rows: tuple[int, ...]
    """The places of the texts that have it."""


def unknown_terms(
    model: Model, texts: Sequence[str], source: str | None = None
) -> list[UnknownTerm]:
    """The frequent words that the model has in no form, the most frequent first.

    Names are left out, and so is a word that is a text by itself, whose row asks for it.
    """
    direction = model.direction(source)
    rows: dict[str, dict[int, str]] = {}
    alone = set()
    for row, text in enumerate(texts):
        sentences = _sentences(direction, text)
        for sentence in sentences:
            names, tokens = direction.names.find(sentence), sentence.tokens
            for token, word in zip(tokens, folded(tokens), strict=True):
                if is_word(token) and not literal_class(token) and token not in names:
                    rows.setdefault(word, {}).setdefault(row, token)
        if len(words := _words(sentences)) == 1:
            alone.update(words)
    accountant = direction.overlay.judge.accountant
    terms = [
        UnknownTerm(Counter(found.values()).most_common(1)[0][0], tuple(found))
        for word, found in rows.items()
        if len(found) >= LEAST_ROWS and word not in alone and len(word) > 2
        if not accountant.family(0, word).occurrences and not direction.glossary.mentions([word])
    ]
    return sorted(terms, key=lambda term: -len(term.rows))[:MOST_TERMS]


def work_order(model: Model, texts: Sequence[str], source: str | None = None) -> list[int]:
    """The places of the texts. Next comes the one that teaches the others most for its length.

    A text teaches the words and the pairs of words that neither the model nor an earlier text has.
    """
    direction = model.direction(source)
    sentences = [_sentences(direction, text) for text in texts]
    phrases = list(map(_phrases, sentences))
    lengths = [len(_words(own)) or 1 for own in sentences]
    waiting = Counter(phrase for own in phrases for phrase in own)
    worth = {
        phrase: (count - 1) * WORTH[len(phrase) - 1]
        for phrase, count in waiting.items()
        if count > 1 and not _occurrences(direction, phrase)
    }

    def rank(row: int) -> tuple[float, int]:
        taught = sum(worth.get(phrase, 0.0) for phrase in phrases[row]) / lengths[row]
        return -taught if taught >= LEAST_TAUGHT else 0.0, row

    # A rank can only get worse, so it need not be worked out again until it is the best.
    order, heap = [], sorted(map(rank, range(len(texts))))
    while heap:
        _, row = earlier = heapq.heappop(heap)
        if (now := rank(row)) != earlier:
            heapq.heappush(heap, now)
            continue
        order.append(row)
        for phrase in phrases[row]:
            worth.pop(phrase, None)
    return order


def _sentences(direction: Direction, text: str) -> list[Sentence]:
    """As the search would see them: without markup, code and the names to keep."""
    if len(text) > MAX_CHARACTERS:
        return []
    runs = Skeleton(text, direction.conventions[0], direction.glossary.kept_in(text)).runs
    return [direction.languages[0].read(run.masked().text) for run in runs]


def _words(sentences: Sequence[Sentence]) -> list[str]:
    return [word for sentence in sentences for word in folded(filter(is_word, sentence.tokens))]


def _phrases(sentences: Sequence[Sentence]) -> list[_Phrase]:
    bigrams = (both for each in sentences for both in pairwise(folded(each.tokens)))
    words = ((word,) for word in _words(sentences))
    return list(dict.fromkeys([*words, *(both for both in bigrams if all(map(is_word, both)))]))


def _occurrences(direction: Direction, phrase: _Phrase) -> int:
    if len(phrase) == 1:
        return direction.overlay.judge.accountant.lexical.lexicon.forward.entry(*phrase).occurrences
    return direction.knowledge.memory.occurrences(phrase)
