"""Learning word classes for pairs of words, by expectation maximisation.

One language leads: the one that has hints. A word's class there depends on its hints, its place,
and the ending of its translation, so `open <-> ouvrir` and `open <-> ouvert` differ. The other
language's words take the classes of the words that they translate.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Mapping, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from ebmt_prolog.methods.grammar.hints import Hints
from ebmt_prolog.methods.grammar.latent import smoothed
from ebmt_prolog.methods.grammar.tagger import COLUMN, EDGE, ranked, tagged
from ebmt_prolog.methods.grammar.words import (
    ADJECTIVE,
    ADVERB,
    ARTICLE,
    CLASSES,
    CLOSED,
    GERUND,
    INFINITIVE,
    LONGEST_ENDING,
    NAME,
    NOUN,
    OPEN,
    PARTICIPLE,
    PARTICLE,
    PREPOSITION,
    STOP,
    VERB,
    look,
)
from ebmt_prolog.methods.lexicon.dictionary import fold, folded
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair
from ebmt_prolog.methods.lexicon.word_pairs import Array
from ebmt_prolog.text.tokens import is_suffix

ROUNDS = 6
SHORT = 3
"""Without hints, a frequent word of so few letters is taken for a function word."""
EVIDENCE = 0.28
"""The power of each clue. They overlap, so at 1 they would count several times."""
UNHINTED = 0.03
"""The weight of an open class that the hints do not give a word."""
ARTICLES_KEPT = 0.3
"""A language has articles if so many of the other's are translated by one."""
STRAY_LINKS = 1.2
"""So many of a word's links to a closed class are put down to faults of the aligner."""
ATTRIBUTE_VOTE = 0.15
_ANY_WORD = ranked([NOUN]) + 0.2 * ranked([VERB, NAME]) + 0.15 * ranked([ADJECTIVE, ADVERB])
_UNLISTED = ranked([NOUN]) + 0.05 * ranked([VERB]) + 0.03 * ranked([ADJECTIVE, NAME])
"""The same in a language with hints, which list the common verbs and adjectives."""
_OWN_VOTES = np.array([0.7 if name == NOUN else 0.35 for name in OPEN])
"""The power of a word's own links. A verb often becomes a noun, but a noun mostly stays one."""
_KINDRED = np.array([[a == b or {a, b} == {VERB, PARTICIPLE} for a in OPEN] for b in OPEN])
"""Which classes the forms of one word may have."""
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
    written = Counter(tokens)
    seed_of = {token: _seed(token, roots[0][fold(token)], hints, written) for token in written}
    for token, count in written.items() if not hints.words else ():
        if len(token) <= SHORT and count >= max(len(pairs) / 50, 3) and not look(token):
            seed_of[token] = ranked([PARTICLE])
    seeds = np.array([seed_of[token] for token in tokens])
    found = (_clues(*both, roots[1]) for both in zip(tokens, partners, strict=True))
    clues = list(map(_numbered, zip(*found, strict=True)))
    shares = seeds / seeds.sum(1, keepdims=True)
    evidence = EVIDENCE * min(len(pairs) / LARGE_CORPUS, 1)  # A few endings are alike by chance.
    ceilings = np.full((EDGE + 1, EDGE + 1), np.inf)
    for (first, second), most in hints.rare.items():
        ceilings[COLUMN[first], [COLUMN[second], *[EDGE] * (second == STOP)]] = most
    for _ in range(ROUNDS):
        weights, usual = seeds.copy(), shares.mean(0) + 1e-6
        for numbers in clues:
            # A token is no evidence for itself, or a rare word would keep its first class.
            others = np.maximum(_sums(numbers, shares)[numbers] - shares, 0)
            odds = (others + 2 * usual) / (others.sum(1, keepdims=True) + 2) / usual
            weights[:, _IS_OPEN] *= np.where(numbers[:, None], odds[:, _IS_OPEN], 1) ** evidence
        shares = tagged(sources, weights, np.minimum(_affinities(sources, shares), ceilings))
    ours = Classed(_counts(tokens, shares), np.minimum(_affinities(sources, shares), ceilings))
    return ours, _projected(pairs, shares, roots[1])


def _seed(token: str, root: str, hints: Hints, written: Container[str]) -> Array:
    word = fold(token)
    if kind := look(token):
        return ranked([kind])
    listed = hints.words.get(word)
    if listed and not set(listed) <= set(OPEN):
        return ranked(listed)
    if word not in written and not listed:  # It always has a capital.
        return np.asarray(ranked([NAME]) + ranked(hints.by_ending(word) or [NOUN]))
    if not listed and root != word and word.endswith(hints.plural_endings):
        # `enables` is a verb as `enable` is, but `defaults` is no adjective.
        listed = [name for name in hints.words.get(root, ()) if name in (NOUN, VERB)] or [NOUN]
    hinted = listed or hints.by_ending(word)
    if not hinted:
        return _UNLISTED if hints.words else _ANY_WORD
    return np.asarray(ranked(hinted) + UNHINTED * _ANY_WORD)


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


def _votes(pairs: Sequence[Pair], shares: Array) -> Array:
    """For each target token, the classes of the source tokens that are linked to it."""
    # A noun before another may become an adjective, or a noun after a preposition.
    shares, is_noun = shares.copy(), shares[:, COLUMN[NOUN]]
    is_attribute = is_noun * np.append(is_noun[1:], 0)
    is_attribute[np.cumsum([len(pair.source.tokens) for pair in pairs]) - 1] = 0
    shares[:, COLUMN[NOUN]] -= (1 - ATTRIBUTE_VOTE) * is_attribute
    shares[:, COLUMN[ADJECTIVE]] += ATTRIBUTE_VOTE * is_attribute
    votes = np.zeros((sum(len(pair.target.tokens) for pair in pairs), len(CLASSES)))
    first = start = 0
    for pair in pairs:
        partners = _partners(pair)
        for i, j in pair.links:
            is_main = partners[i] == pair.target.tokens[j]
            votes[start + j] += shares[first + i] * (1 if is_main else 0.1)
        first, start = first + len(pair.source.tokens), start + len(pair.target.tokens)
    votes[:, ~(_IS_OPEN | _IS_CLOSED)] = 0
    votes[:, COLUMN[GERUND]] *= 1e-3  # Its translation may be of any class.
    return votes


def _projected(pairs: Sequence[Pair], shares: Array, roots: Mapping[str, str]) -> Classed:
    """The target language's classes. A word's ending decides where its links say little."""
    targets, votes = [pair.target.tokens for pair in pairs], _votes(pairs, shares)
    tokens = list(chain.from_iterable(targets))
    linked, occurrences = _counts(tokens, votes), Counter(map(fold, tokens))
    words, own = list(linked), np.array(list(linked.values())).reshape(-1, len(CLASSES))
    own[:, COLUMN[PREPOSITION]] += own[:, COLUMN[INFINITIVE]]
    own[:, COLUMN[INFINITIVE]] = 0
    own[:, _IS_CLOSED] = np.maximum(
        own[:, _IS_CLOSED] - STRAY_LINKS * (len(pairs) >= LARGE_CORPUS), 0
    )
    # Where the other language has no articles, they are linked to whatever stands about.
    is_article = _are_articles(words, own[:, COLUMN[ARTICLE]], targets, votes, roots)
    if own[is_article, COLUMN[ARTICLE]].sum() < ARTICLES_KEPT * shares[:, COLUMN[ARTICLE]].sum():
        is_article[:] = False
    counts = np.array([occurrences[word] for word in words])
    _settle_articles(own, words, counts, is_article, tokens)
    likely = _likely_classes(words, own, targets, roots)
    unseen = np.array([[2 if len(word) > SHORT + 1 else 0.5] for word in words])
    own[:, _IS_OPEN] = likely * (own[:, _IS_OPEN].sum(1, keepdims=True) + unseen)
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


def _settle_articles(
    own: Array, words: Sequence[str], counts: Array, is_article: Array, tokens: Sequence[str]
) -> None:
    """Corrects `own`, the words' votes, for what is known of the articles."""
    # One that also translates a preposition may be a contraction, such as `du`.
    is_plain = own[:, COLUMN[PREPOSITION]] < 0.15 * counts
    own[:, COLUMN[ARTICLE]] = is_article * np.maximum(
        own[:, COLUMN[ARTICLE]], is_plain * counts / 2
    )
    # What follows an article is no verb, though it may translate one.
    articles = {word for word, kept in zip(words, is_article, strict=True) if kept}
    after = Counter(b for a, b in pairwise(map(fold, tokens)) if a in articles)
    nominal = np.minimum(3 * np.array([after[word] for word in words]) / counts, 1)
    own[:, COLUMN[NOUN]] += nominal * own[:, COLUMN[VERB]]
    own[:, COLUMN[VERB]] *= 1 - nominal


def _likely_classes(
    words: Sequence[str], links: Array, text: Sequence[Sequence[str]], roots: Mapping[str, str]
) -> Array:
    """The share of each open class. Translators recast, so like words and other forms count too."""
    before: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for sentence in text:
        for first, word in pairwise(["", *folded(sentence)]):
            before[word][first] += 1
    clues = [
        (
            *(w[-size:] for size in range(1, LONGEST_ENDING + 1)),
            *((roots[w][-size:], w[len(w) - size + 1 :]) for size in (2, 3)),
            (roots[w] == w, w[-2:]),
            (roots[w][-2:],),
            *(("after", first) for first, count in before[w].most_common(2) if count > 1),
            None,
        )
        for w in words
    ]
    votes, totals = links[:, _IS_OPEN], links.sum(1, keepdims=True)
    shares = smoothed(clues, votes / (totals + 0.5) * np.sqrt(np.log2(totals + 2)))
    shares *= (votes + 0.5) ** _OWN_VOTES
    shares /= shares.sum(1, keepdims=True)
    families = _numbered([roots[word] for word in words])
    shares *= _sums(families, shares * np.sqrt(totals + 1))[families] @ _KINDRED
    return np.asarray(shares / shares.sum(1, keepdims=True))


def _are_articles(
    words: Sequence[str],
    links: Array,
    text: Sequence[Sequence[str]],
    votes: Array,
    roots: Mapping[str, str],
) -> Array:
    """Whether each word, or another of its forms, often translates one, and it precedes nouns."""
    tokens = [fold(token) for sentence in text for token in sentence]
    is_nominal = votes[:, [COLUMN[name] for name in (NOUN, ADJECTIVE, NAME, PARTICIPLE)]].sum(1)
    followed = Counter(
        word for word, next_one in zip(tokens, is_nominal[1:], strict=False) if next_one > 0.05
    )
    counts = Counter(tokens)
    occurrences, before = (np.array([own[word] for word in words]) for own in (counts, followed))
    families = _numbered([roots[word] for word in words])
    is_kin = np.isin(families, families[(links > 0.2 * occurrences) & (links > 5)])
    return np.asarray((is_kin | (links > 0.1 * occurrences)) & (before >= 0.6 * occurrences))
