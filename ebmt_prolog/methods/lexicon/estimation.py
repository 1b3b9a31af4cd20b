"""Estimating dictionaries from word alignments, and from the aligner's own translation table."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from ebmt_prolog.methods.lexicon.dictionary import (
    Dictionary,
    DictionaryEntry,
    Lexicon,
    Words,
    folded,
)
from ebmt_prolog.methods.lexicon.pair import Pair

Table: TypeAlias = dict[str, dict[str, float]]

LEAST_PROBABILITY = 0.01
"""A dictionary leaves out translations under this, unless a link attests them."""


def folded_texts(pairs: Iterable[Pair]) -> list[tuple[Words, Words]]:
    return [(folded(p.source.tokens), folded(p.target.tokens)) for p in pairs]


def aligned_lexicon(pairs: Sequence[Pair]) -> Lexicon:
    """The dictionaries that these pairs' alignments give, with nothing from any other pair."""
    texts = folded_texts(pairs)
    attested = link_counts(pairs, texts)
    turned = Counter({(t, s): count for (s, t), count in attested.items()})
    return Lexicon(
        estimate_dictionary({}, attested, (source for source, _ in texts)),
        estimate_dictionary({}, turned, (target for _, target in texts)),
    )


def link_counts(
    pairs: Sequence[Pair], texts: Sequence[tuple[Words, Words]]
) -> Counter[tuple[str, str]]:
    return Counter(
        (source[i], target[j])
        for pair, (source, target) in zip(pairs, texts, strict=True)
        for i, j in pair.links
    )


def estimate_dictionary(
    table: Table, attested: Counter[tuple[str, str]], sentences: Iterable[Words]
) -> Dictionary:
    """The mean of EM's probabilities and the links' relative frequencies, which are sharper."""
    occurrences = Counter(word for sentence in sentences for word in sentence)
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (word, translation), count in attested.items():
        counts[word][translation] = count
    entries = {}
    for word in sorted({*occurrences, *counts}):
        linked, estimated = counts[word], table.get(word, {})
        total = linked.total()
        shares = {
            t: estimated.get(t, 0.0) + linked[t] / (total or 1) for t in (*linked, *estimated)
        }
        parts = bool(total) + bool(estimated)
        rounded = [(t, float(f"{share / parts:.3g}")) for t, share in shares.items()]
        entries[word] = DictionaryEntry(
            occurrences[word], dict(sorted(rounded, key=lambda e: (-e[1], e[0])))
        )
    return Dictionary(entries)
