"""Interpolating the user's dictionaries and language model with the background's."""

from collections.abc import Sequence

import numpy as np

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.model.scoring.ngrams import START, STOP, UNKNOWN, Array, NgramModel, Order

BACKGROUND_COUNT = 1.5
"""What a background knows of a word weighs at most as much as so many of the user's examples."""
OWN_NGRAMS = 0.5
"""The share of the user's language model."""

_LEAST_LEFT = 1e-4
"""Rounding must not leave a history without probability for the words that it lacks."""


def mixed_lexical(own: LexicalModel, background: LexicalModel) -> LexicalModel:
    forward, backward = map(_mixed_dictionary, own.lexicon, background.lexicon)
    first, second = ({**b, **a} for a, b in zip(own.unlinked, background.unlinked, strict=True))
    return LexicalModel(Lexicon(forward, backward), (first, second))


def _mixed_dictionary(own: Dictionary, background: Dictionary) -> Dictionary:
    entries = dict(background.entries)
    for word, (count, translations) in own.entries.items():
        their_count, theirs = background.entry(word)
        weight = BACKGROUND_COUNT * their_count / (their_count + 2)
        share = weight / (weight + count) if weight else 0.0
        shares = {other: share * probability for other, probability in theirs.items()}
        for other, probability in translations.items():
            shares[other] = shares.get(other, 0.0) + (1 - share) * probability
        ranked = dict(sorted(shares.items(), key=lambda item: -item[1]))
        entries[word] = DictionaryEntry(count + their_count, ranked)
    return Dictionary(entries)


def mixed_ngrams(
    own: NgramModel,
    other: NgramModel,
    kept: Sequence[Array],
    counterparts: Sequence[int],
    spellings: Sequence[str],
) -> NgramModel:
    """Linear interpolation, written as one back-off model.

    It has all of `own`'s n-grams, and those of `other`'s that are `kept`. `counterparts` has the
    number in `other` of each of `own`'s words, and `spellings` how each of `other`'s is written.
    """
    mixed = NgramModel(list(dict.fromkeys([*own.words, *spellings])), [])
    markers = [UNKNOWN, START, STOP]
    from_other = np.array([*markers, *mixed.encode(spellings)])
    to_own = np.where(np.arange(mixed.size) < own.size, np.arange(mixed.size), UNKNOWN)
    to_other = np.zeros(mixed.size, int)
    to_other[from_other] = np.arange(other.size)
    to_other[: own.size] = [*markers, *counterparts]
    # Words with one counterpart, as all placeholders have, share its probability.
    usage = np.exp(own.orders[0].probabilities[to_own])
    parts = usage / np.bincount(to_other, usage)[to_other]
    parts[to_other == UNKNOWN], parts[UNKNOWN] = 0, 1

    orders: list[Order] = []
    mixed.orders = orders
    for n in range(len(own.orders)):
        ngrams = own.ngrams(n) if n else np.arange(mixed.size)[:, None]
        if 0 < n < len(other.orders):
            ngrams = np.concatenate([ngrams, from_other[other.ngrams(n)[kept[n]]]])
        last = ngrams[:, -1]
        keys, firsts = np.unique(mixed.rows(ngrams[:, :-1]) * mixed.size + last, return_index=True)
        ngrams, last = ngrams[firsts], last[firsts]
        ours = np.exp(own.last_word_scores(to_own[ngrams])) * (to_own[last] != UNKNOWN)
        theirs = np.exp(other.last_word_scores(to_other[ngrams])) * parts[last]
        probabilities = OWN_NGRAMS * ours + (1 - OWN_NGRAMS) * theirs
        if n:
            shorter = np.exp(mixed.last_word_scores(ngrams[:, 1:]))
            histories, count = keys // mixed.size, len(orders[-1].keys)
            left, left_below = (
                np.maximum(1 - np.bincount(histories, p, count), _LEAST_LEFT)
                for p in (probabilities, shorter)
            )
            orders[-1].backoffs[:] = np.log(left / left_below)
        orders.append(Order(keys, np.log(probabilities), np.zeros(len(keys))))
    return mixed
