"""Word alignment of one new pair, such as a correction, by dictionaries that are trained already.

A correction tends to hold just what the dictionaries did not expect. Their weak guesses would
tie its new words to the wrong partners, so those are dropped and the words paired afresh.
"""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
from rapidfuzz.distance import Indel

from ebmt_prolog.methods.lexicon.dictionary import KnownPhrases, Lexicon, fold, stem
from ebmt_prolog.methods.lexicon.estimation import LEAST_PROBABILITY
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.word_alignment import (
    MAX_ALIGNED_TOKENS,
    grow_diag_final_and,
    pinned,
)
from ebmt_prolog.methods.templates.template import Link
from ebmt_prolog.model.meaning.accounting import Accountant
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.model.store.journal import Correction
from ebmt_prolog.text.words import is_word

BY_STEM = 0.8
"""What a probability counts for that rests on other forms of the two words."""
UNLINKED = 0.5
"""What it counts for that an earlier correction has both words, if it does not link them."""
LEAST_STRENGTH = 0.04
RIVAL_SHARE = 0.35
"""A link goes if it is weaker than the first, or than this share of a rival for either word."""
COGNATE = 0.7
"""Words this alike in spelling translate each other."""
FULL = 5
"""A word of so many letters is taken for a content word."""
REACH = 2
"""How far from its expected place the partner of a shorter one may be."""


class Aligner:
    """Weighs each pair of words by the dictionaries, their other forms and earlier corrections."""

    def __init__(self, accountant: Accountant, corrections: Sequence[Correction]) -> None:
        """`corrections` is the journal's list, which may grow."""
        self._accountant, self._corrections = accountant, corrections
        self._numbers: tuple[dict[str, list[int]], ...] = ({}, {})
        """For each side, the places of the corrections that have each stem."""
        self._linked: list[set[tuple[str, str]]] = []

    def align(self, pair: Pair, earlier: int) -> Pair:
        """With its links. Only so many `earlier` corrections count, so the result never changes.

        A pair that is too long, or has an empty side, gets no links.
        """
        sizes = len(pair.source.tokens), len(pair.target.tokens)
        if not 0 < min(sizes) <= max(sizes) <= MAX_ALIGNED_TOKENS:
            return pair._replace(links=())
        self._index(earlier)
        rows = [
            [self._probabilities(word, other, earlier) for other in pair.target.tokens]
            for word in pair.source.tokens
        ]
        forward, backward = np.array(rows).transpose(2, 0, 1)
        links, lexicon = _firm(pair, forward, backward), self._accountant.lexical.lexicon
        _pair_leftovers(pair, links, lexicon)
        _attach_new_words(pair, links, lexicon)
        return pair._replace(links=tuple(sorted(links or {(0, 0)})))

    def _index(self, count: int) -> None:
        for number in range(len(self._linked), count):
            _, _, tokens, links, _ = self._corrections[number]
            for numbers, side in zip(self._numbers, tokens, strict=True):
                for root in set(map(stem, side)):
                    numbers.setdefault(root, []).append(number)
            self._linked.append({(stem(tokens[0][i]), stem(tokens[1][j])) for i, j in links})

    def _probabilities(self, word: str, other: str, earlier: int) -> list[float]:
        """That `other` translates `word`, and the reverse."""
        accountant, words, roots = self._accountant, (word, other), (stem(word), stem(other))
        having = [numbers.get(root, []) for numbers, root in zip(self._numbers, roots, strict=True)]
        having = [numbers[: bisect_left(numbers, earlier)] for numbers in having]
        shared = set(having[0]).intersection(having[1])
        together = sum(1.0 if roots in self._linked[number] else UNLINKED for number in shared)
        found = []
        for side, by_stem in enumerate(accountant.probabilities(word, other)):
            exact = accountant.lexical.lexicon[side].probability(words[side], words[1 - side])
            learned = max(exact, BY_STEM * by_stem) if is_word(word) else exact
            count = accountant.family(side, words[side]).occurrences
            added = len(having[side])
            found.append((learned * count + together) / (count + added + 0.5))
        return found


def _firm(pair: Pair, forward: Array, backward: Array) -> set[Link]:
    """Each word's likeliest counterpart, near the diagonal, where the probabilities bear it out."""
    source, target = pair.source.tokens, pair.target.tokens
    rows, columns = (np.arange(0.5, size) / size for size in forward.shape)
    scores = (forward + backward) * np.exp(-np.abs(rows[:, None] - columns))
    ahead, back = (
        np.where(scores.max(axis) >= LEAST_PROBABILITY, scores.argmax(axis), -1).tolist()
        for axis in (0, 1)
    )
    strengths = {
        (i, j): 1.0 if source[i] == target[j] else (forward[i, j] * backward[i, j]) ** 0.5
        for i, j in pinned(pair, grow_diag_final_and(ahead, back), KnownPhrases(), small=True)
    }
    return {
        (i, j)
        for (i, j), strength in strengths.items()
        if strength >= LEAST_STRENGTH
        and all(strength >= RIVAL_SHARE * s for (k, m), s in strengths.items() if k == i or m == j)
    }


def _pair_leftovers(pair: Pair, links: set[Link], lexicon: Lexicon) -> None:
    """Best first: by spelling, then by being new or full words, and by their neighbours' links."""
    source, target = pair.source.tokens, pair.target.tokens
    rows = [i for i, word in enumerate(source) if is_word(word) and all(i != k for k, _ in links)]
    columns = [j for j, w in enumerate(target) if is_word(w) and all(j != m for _, m in links)]
    anchors = [(-1, -1), *sorted(links), (len(source), len(target))]
    ranked = []
    for i in rows:
        before = max(anchor for anchor in anchors if anchor[0] < i)
        after = min(anchor for anchor in anchors if anchor[0] > i)
        for j in columns:
            # Either order may hold beside a neighbour, as with a noun and its adjective.
            distance = min(
                min(abs(j - m - (i - k)), abs(j - m + (i - k)) + 0.5) + abs(i - k) / 2 - 0.5
                for k, m in (before, after)
            )
            is_cognate = _is_akin(source[i], target[j], lexicon)
            new = not lexicon.forward.entry(source[i])[0], not lexicon.backward.entry(target[j])[0]
            fullness = min(len(source[i]), len(target[j]), FULL)
            if is_cognate or all(new) or fullness == FULL or distance <= REACH:
                ranked.append((distance - fullness - 5 * is_cognate - 3 * all(new), i, j))
    for _, i, j in sorted(ranked):
        if i in rows and j in columns:
            links.add((i, j))
            rows.remove(i)
            columns.remove(j)


def _is_akin(word: str, other: str, lexicon: Lexicon) -> bool:
    """Whether `other` is spelled much like the word, or like one of its known translations."""
    forms = fold(word), *lexicon.forward.entry(word).translations
    return min(len(word), len(other)) > 3 and any(
        Indel.normalized_similarity(form, fold(other)) >= COGNATE for form in forms
    )


def _attach_new_words(pair: Pair, links: set[Link], lexicon: Lexicon) -> None:
    """A new word beside the translation of a new word belongs to the same term."""
    new = [
        {k for k, word in enumerate(side.tokens) if is_word(word) and not known.entry(word)[0]}
        for side, known in zip((pair.source, pair.target), lexicon, strict=True)
    ]
    for side in (0, 1):
        for place in (*sorted(new[side]), *sorted(new[side], reverse=True)):
            beside = [
                x for x in links if abs(x[side] - place) == 1 and x[1 - side] in new[1 - side]
            ]
            if beside and all(link[side] != place for link in links):
                i, j = min(beside)
                links.add((i, place) if side else (place, j))
