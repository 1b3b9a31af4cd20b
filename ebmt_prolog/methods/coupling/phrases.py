"""Kaji's bottom-up coupling of phrases, which also settles ambiguous words and parses.

A phrase is known here by its content: the set of coupled words in it, held as a bit mask.
"""

from collections.abc import Iterator, Sequence

from ebmt_prolog.methods.coupling.grammar import Span, Table
from ebmt_prolog.methods.lexicon.pair import SpanPair
from ebmt_prolog.methods.lexicon.phrase_pairs import bits
from ebmt_prolog.methods.templates.template import Link


class _Side:
    """One sentence's phrases by content, smallest first, and the counterparts of its words."""

    def __init__(self, table: Table, links: Sequence[Link]) -> None:
        self.counterparts: dict[int, int] = {}
        for word, other in links:
            self.counterparts[1 << word] = self.counterparts.get(1 << word, 0) | 1 << other
        coupled = sum(self.counterparts)
        self.phrases: dict[int, list[Span]] = {}
        for start, end in sorted(table, key=lambda span: (span[1] - span[0], span)):
            if content := coupled & bits(start, end):
                self.phrases.setdefault(content, []).append((start, end))
        self.reach = dict.fromkeys(self.phrases, 0)
        for content in self.phrases:
            for word, others in self.counterparts.items():
                if word & content:
                    self.reach[content] |= others

    def orphans(self, content: int, other: int) -> int:
        """How many words outside `content` have no counterpart outside `other`."""
        return sum(
            not (word & content or others & ~other) for word, others in self.counterparts.items()
        )


def couple_phrases(
    source: Table, target: Table, links: Sequence[Link]
) -> tuple[list[SpanPair], list[Link]]:
    """The coupled phrases, and what is left of the possible `links` between content words."""
    links = list(links)
    while True:
        left, right = _Side(source, links), _Side(target, [(j, i) for i, j in links])
        matches = _matches(left, right)
        for x, y in matches:
            # The right counterpart of a word in a coupled phrase lies in the other phrase.
            kept = [(i, j) for i, j in links if (x >> i & 1) == (y >> j & 1)]
            if len(kept) < len(links):
                links = kept
                break
        else:
            units = {
                SpanPair(*a, *b)
                for x, y in matches
                for a, b in _scopes(left.phrases[x], right.phrases[y], source, target)
            }
            return sorted(units), links


def _matches(left: _Side, right: _Side) -> list[tuple[int, int]]:
    """The contents that correspond to each other and to nothing else as well, smallest first.

    Where several correspond, those that leave the fewest other words without a counterpart are
    preferred. A tie waits for a longer phrase to break it.
    """
    costs = {
        (x, y): left.orphans(x, y) + right.orphans(y, x)
        for x, ahead in left.reach.items()
        for y, back in right.reach.items()
        if not (y & ~ahead or x & ~back)
    }
    by_source: dict[int, list[int]] = {}
    by_target: dict[int, list[int]] = {}
    for (x, y), cost in costs.items():
        by_source.setdefault(x, []).append(cost)
        by_target.setdefault(y, []).append(cost)
    # The pair itself is counted once on each side.
    matches = [
        (x, y)
        for (x, y), cost in costs.items()
        if sum(other <= cost for other in by_source[x] + by_target[y]) == 2
    ]
    return sorted(matches, key=lambda match: match[0].bit_count() + match[1].bit_count())


def _scopes(
    xs: list[Span], ys: list[Span], source: Table, target: Table
) -> Iterator[tuple[Span, Span]]:
    """Among phrases of one content: the smallest, the largest, and the largest of each category."""
    yield xs[0], ys[0]
    yield xs[-1], ys[-1]
    left = {category: x for x in xs for category in source[x]}
    right = {category: y for y in ys for category in target[y]}
    yield from ((left[category], right[category]) for category in left if category in right)
