"""Learning word classes for pairs of words, by expectation maximisation.

One language leads: the one that has hints. A word's class there depends on its hints, its place,
and the ending of its translation, so `open <-> ouvrir` and `open <-> ouvert` differ. The other
language's words take the classes of the words that they translate.
"""

from collections import Counter
from collections.abc import Container, Hashable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ebmt_prolog.methods.grammar.hints import Hints
from ebmt_prolog.methods.grammar.tagger import COLUMN, EDGE, posteriors, ranked
from ebmt_prolog.methods.grammar.words import (
    ADJECTIVE,
    ADVERB,
    ARTICLE,
    CLASSES,
    CLOSED,
    GERUND,
    INFINITIVE,
    NAME,
    NOUN,
    OPEN,
    PARTICIPLE,
    PARTICLE,
    PREPOSITION,
    VERB,
    look,
)
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair
from ebmt_prolog.methods.lexicon.word_pairs import Array
from ebmt_prolog.text.tokens import is_suffix

ROUNDS = 6
SHORT = 3
"""Without hints, a frequent word of so few letters is taken for a function word."""
EVIDENCE = 0.28
"""The power of each clue. They overlap, so at 1 they would count several times."""
UNHINTED = 0.02
"""The weight of an open class that the hints do not give a word."""
ARTICLES_KEPT = 0.3
"""A language has articles if so many of the other's are translated by one."""
STRAY_LINKS = 1.2
"""So many of a word's links to a closed class are put down to faults of the aligner."""
_ANY_WORD = ranked([NOUN]) + 0.2 * ranked([VERB, NAME]) + 0.15 * ranked([ADJECTIVE, ADVERB])
_IS_OPEN = np.array([name in OPEN for name in CLASSES])
_IS_CLOSED = np.array([name in CLOSED for name in CLASSES])


class Classed(NamedTuple):
    """What is learned of one language."""

    counts: dict[str, Array]
    """For each ordinary word, folded and commonest first, how often it has each class."""
    affinities: Array
    """As `tagger.posteriors` takes them."""


def learn_classes(
    pairs: Sequence[Pair], hints: Hints, roots: Sequence[Mapping[str, str]]
) -> tuple[Classed, Classed]:
    """For the pairs' source language, whose `hints` these are, and for their target language."""
    sources = [pair.source.tokens for pair in pairs]
    tokens = list(chain.from_iterable(sources))
    partners = [word for pair in pairs for word in _partners(pair)]
    plurals = [word for word in roots[0] if word.endswith(hints.plural_endings)]
    countable = {roots[0][word] for word in plurals if roots[0][word] != word}
    written = Counter(tokens)
    seed_of = {token: _seed(token, hints, countable, written) for token in written}
    for token, count in written.items() if not hints.words else ():
        if len(token) <= SHORT and count >= max(len(pairs) / 50, 3) and not look(token):
            seed_of[token] = ranked([PARTICLE])
    seeds = np.array([seed_of[token] for token in tokens])
    found = (_clues(*both, roots[1]) for both in zip(tokens, partners, strict=True))
    clues = list(map(_numbered, zip(*found, strict=True)))
    shares = seeds / seeds.sum(1, keepdims=True)
    evidence = EVIDENCE * min(len(pairs) / LARGE_CORPUS, 1)  # A few endings are alike by chance.
    for _ in range(ROUNDS):
        weights, usual = seeds.copy(), shares.mean(0) + 1e-6
        for numbers in clues:
            # A token is no evidence for itself, or a rare word would keep its first class.
            others = np.maximum(_sums(numbers, shares)[numbers] - shares, 0)
            odds = (others + 2 * usual) / (others.sum(1, keepdims=True) + 2) / usual
            weights[:, _IS_OPEN] *= np.where(numbers[:, None], odds[:, _IS_OPEN], 1) ** evidence
        shares = _tagged(sources, weights, _affinities(sources, shares))
    ours = Classed(_counts(tokens, shares), _affinities(sources, shares))
    return ours, _projected(pairs, shares, roots[1])


def _seed(token: str, hints: Hints, countable: Container[str], written: Container[str]) -> Array:
    word = fold(token)
    if kind := look(token):
        return ranked([kind])
    if (listed := hints.words.get(word)) and not set(listed) <= set(OPEN):
        return ranked(listed)
    if word not in written and not listed:  # It always has a capital.
        return np.asarray(ranked([NAME]) + ranked(hints.by_ending(word) or [NOUN]))
    if word in countable and not listed:
        return ranked([NOUN, VERB]) ** 2
    if hinted := listed or hints.by_ending(word):
        return np.asarray(ranked(hinted) + UNHINTED * (_ANY_WORD > 0))
    return _ANY_WORD


def _partners(pair: Pair) -> list[str]:
    """For each source token, the longest target word that is linked to it, or none."""
    partners = [""] * len(pair.source.tokens)
    for i, j in pair.links:
        partners[i] = max(partners[i], pair.target.tokens[j], key=len)
    return partners


def _clues(token: str, partner: str, roots: Mapping[str, str]) -> tuple[str, ...]:
    """What hints at a token's class. An empty clue says nothing."""
    word, other = fold(token), fold(partner)
    if word == other and token == partner != word:
        return word, "copied", "copied", "copied"
    root = roots.get(other, other)
    return word, other, other[-2:], root and f"{root[-2:]} {other[-2:]}"


def _numbered(values: Sequence[Hashable]) -> Array:
    """0 for an empty one."""
    numbers: dict[Hashable, int] = {"": 0}
    return np.array([numbers.setdefault(value, len(numbers)) for value in values])


def _sums(numbers: Array, rows: Array) -> Array:
    return np.stack([np.bincount(numbers, column) for column in rows.T], 1)


def _tagged(sentences: Sequence[Sequence[str]], weights: Array, affinities: Array) -> Array:
    """`weights` has a row for each token of all the sentences, and so has the result."""
    lengths = np.array(list(map(len, sentences)))
    starts, found = np.cumsum(lengths) - lengths, np.empty_like(weights)
    for length in np.unique(lengths):
        rows = np.arange(length)[:, None] + starts[lengths == length]
        found[rows] = posteriors(weights[rows], affinities)
    return found


def _affinities(sentences: Sequence[Sequence[str]], shares: Array) -> Array:
    edge = np.eye(EDGE + 1)[EDGE]
    breaks = np.cumsum([0, *map(len, sentences)])
    text = np.insert(np.pad(shares, ((0, 0), (0, 1))), breaks, edge, 0)
    seen, totals = text[:-1].T @ text[1:], text.sum(0)
    return np.asarray(np.round((seen + 1) / (np.outer(totals, totals) / len(text) + 1), 3) + 1e-3)


def _counts(tokens: Sequence[str], shares: Array) -> dict[str, Array]:
    words = ["" if look(token) else fold(token) for token in tokens]
    sums = dict(zip(dict.fromkeys(["", *words]), _sums(_numbered(words), shares), strict=True))
    return {word: sums[word] for word, _ in Counter(words).most_common() if word}


def _projected(pairs: Sequence[Pair], shares: Array, roots: Mapping[str, str]) -> Classed:
    """The target language's classes. A word's ending decides where its links say little."""
    targets = [pair.target.tokens for pair in pairs]
    tokens = list(chain.from_iterable(targets))
    votes, first, start = np.zeros((len(tokens), len(CLASSES))), 0, 0
    for pair in pairs:
        partners = _partners(pair)
        for i, j in pair.links:
            is_main = partners[i] == pair.target.tokens[j]
            votes[start + j] += shares[first + i] * (1 if is_main else 0.1)
        first, start = first + len(pair.source.tokens), start + len(pair.target.tokens)
    votes[:, ~(_IS_OPEN | _IS_CLOSED)] = 0
    votes[:, COLUMN[GERUND]] *= 1e-3  # Its translation may be of any class.
    linked, occurrences = _counts(tokens, votes), Counter(map(fold, tokens))
    words, own = list(linked), np.array(list(linked.values())).reshape(-1, len(CLASSES))
    own[:, COLUMN[PREPOSITION]] += own[:, COLUMN[INFINITIVE]]
    own[:, COLUMN[INFINITIVE]] = 0
    own[:, _IS_CLOSED] = np.maximum(
        own[:, _IS_CLOSED] - STRAY_LINKS * (len(pairs) >= LARGE_CORPUS), 0
    )
    # Where the other language has no articles, they are linked to whatever stands about.
    is_article = _are_articles(words, own[:, COLUMN[ARTICLE]], targets, votes)
    if own[is_article, COLUMN[ARTICLE]].sum() < ARTICLES_KEPT * shares[:, COLUMN[ARTICLE]].sum():
        is_article[:] = False
    own[:, COLUMN[ARTICLE]] *= is_article
    by_word = own * _IS_OPEN / (own.sum(1, keepdims=True) + 0.5)
    prior = np.broadcast_to(by_word.mean(0) + 1e-3 * _ANY_WORD, by_word.shape)
    clues = [(w[-1:], w[-2:], w[-3:], (roots[w][-3:], w[-2:])) for w in words]
    for numbers in map(_numbered, zip(*clues, strict=True)):
        seen = np.maximum(_sums(numbers, by_word)[numbers] - by_word, 0)
        prior = seen + prior / prior.sum(1, keepdims=True)
    own = own + 2 * prior / prior.sum(1, keepdims=True)
    counts = np.array([occurrences[word] for word in words])
    # A word that is seldom linked, or has one or two letters, may be a function word of no kind.
    own[:, COLUMN[PARTICLE]] += np.where(counts > 4, 0.03 * counts, 0)
    own[:, COLUMN[PARTICLE]] += [
        2 * (is_suffix(w) or (len(w) < 3 and w != w.upper())) for w in words
    ]
    own[:, COLUMN[PARTICLE]] += [2 * (occurrences[w] > 1 and not linked[w].any()) for w in words]
    own /= own.sum(1, keepdims=True)
    by_type = dict(zip(words, own, strict=True))
    text = np.array([ranked([look(t)]) if look(t) else by_type[fold(t)] for t in tokens])
    return Classed(dict(zip(words, own * counts[:, None], strict=True)), _affinities(targets, text))


def _are_articles(
    words: Sequence[str], links: Array, text: Sequence[Sequence[str]], votes: Array
) -> Array:
    """Whether each word often translates one, and then mostly stands before a noun or the like."""
    tokens = [fold(token) for sentence in text for token in sentence]
    is_nominal = votes[:, [COLUMN[name] for name in (NOUN, ADJECTIVE, NAME, PARTICIPLE)]].sum(1)
    followed = Counter(
        word for word, next_one in zip(tokens, is_nominal[1:], strict=False) if next_one > 0.05
    )
    counts = Counter(tokens)
    occurrences, before = (np.array([own[word] for word in words]) for own in (counts, followed))
    return np.asarray((links > 0.1 * occurrences) & (before >= 0.6 * occurrences))
