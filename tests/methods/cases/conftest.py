"""Builders for the small linked examples that these tests spell out."""

from collections import Counter, defaultdict

import pytest

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon, fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.text.sentence import Sentence


def _sentence(text):
    """Words, or `word/tag/head/role` with heads counted from 1 as in CoNLL-U."""
    rows = [word.split("/") for word in text.split()]
    if all(len(row) == 4 for row in rows) and rows:
        tokens, tags, heads, roles = zip(*rows, strict=True)
        return Sentence(tokens, tags=tags, heads=tuple(int(h) - 1 for h in heads), roles=roles)
    return Sentence(tuple(text.split()))


def _dictionary(pairs):
    counts = defaultdict(Counter)
    for pair in pairs:
        for i, j in pair.links:
            counts[fold(pair.source.tokens[i])][fold(pair.target.tokens[j])] += 1
    return Dictionary({
        word: DictionaryEntry(seen.total(), {t: n / seen.total() for t, n in seen.most_common()})
        for word, seen in counts.items()
    })  # fmt: skip


def _corpus(*rows):
    """Pairs from (source, target, links as `0-0 1-2`), and the lexicon that their links give."""
    pairs = []
    for number, (source, target, links) in enumerate(rows, 1):
        linked = sorted({tuple(map(int, link.split("-"))) for link in links.split()})
        pairs.append(Pair(number, _sentence(source), _sentence(target), tuple(linked)))
    return pairs, Lexicon(_dictionary(pairs), _dictionary([p.reversed() for p in pairs]))


@pytest.fixture(scope="session")
def sentence():
    return _sentence


@pytest.fixture(scope="session")
def corpus():
    return _corpus
