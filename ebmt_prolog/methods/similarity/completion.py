"""What a strict run misses in a consistent corpus: the templates that take each example apart.

The heuristics reach these through countless atomic templates for parts of sentences, which a strict
run cannot afford. With the correspondences known, each example is taken apart directly: one piece
stays, what is left of it becomes variables, and their constituents are taken apart in turn.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TypeAlias

from ebmt_prolog.methods.lexicon.pair import SpanPair, with_variables
from ebmt_prolog.methods.similarity.alphabet import MAX_VARIABLES, Rule
from ebmt_prolog.methods.similarity.fixpoint import MAX_TOKENS_SEEN_ONCE
from ebmt_prolog.methods.templates.template import Link

CONSISTENT = 0.75
"""The share of one language's words that must have a proven translation. Real text has far less."""
LEAST_SHARE = 0.1
"""A word with several translations must have each in this share of its examples."""
SAMPLE = 200
ENOUGH = 30
"""An example is passed over once each of its words has been in so many that were taken apart."""
MOST_PIECES = 20

Piece: TypeAlias = list[Link]
"""Words that are linked to each other. They may lie apart, as "ne" and "pas" do."""


class Correspondences:
    """The words that translate each other in a consistent corpus, from all its examples at once.

    Cicekli assumes that what two sources share translates what their targets share. Here that is
    asked of all the examples that hold a word: they must all hold its translation, or the reverse.
    """

    def __init__(self, examples: Sequence[Rule]) -> None:
        self._examples = examples
        self._holders: tuple[dict[str, set[int]], ...] = ({}, {})
        for number, example in enumerate(examples):
            for holders, text in zip(self._holders, example, strict=True):
                for word in text:
                    holders.setdefault(word, set()).add(number)

    def is_consistent(self) -> bool:
        """Whether most words have a translation that two examples show and none contradicts."""
        proven, total = [0, 0], [0, 0]
        for example in self._examples[:: 1 + len(self._examples) // SAMPLE]:
            links = self.links(example)
            for side, text in enumerate(example):
                total[side] += len(text)
                proven[side] += len({link[side] for link in links if self.recurs(example, link)})
        return any(
            part >= CONSISTENT * whole > 0 for part, whole in zip(proven, total, strict=True)
        )

    def links(self, example: Rule) -> list[Link]:
        """Words that suit each other best. Those that no example tells apart are all linked."""
        source, target = example
        scores = {
            (word, other): score
            for word in set(source)
            for other in set(target)
            if (score := self._score(word, other))
        }
        best: tuple[dict[str, float], ...] = ({}, {})
        for words, score in scores.items():
            for own, word in zip(best, words, strict=True):
                own[word] = max(own.get(word, 0.0), score)
        links: list[Link] = []
        for (word, other), score in scores.items():
            # Nothing says which of two like words is which.
            is_single = source.count(word) == target.count(other) == 1
            if is_single and score == best[0][word] == best[1][other]:
                links.append((source.index(word), target.index(other)))
        return sorted(links)

    def _score(self, word: str, other: str) -> float:
        """0 unless one never occurs without the other; then the share that have both."""
        fewer, more = sorted((self._holders[0][word], self._holders[1][other]), key=len)
        is_implied = LEAST_SHARE * len(more) <= len(fewer) and fewer <= more
        return len(fewer) / len(more) if is_implied else 0.0

    def recurs(self, example: Rule, link: Link) -> bool:
        """Whether more than this one example shows the link."""
        return all(len(self._holders[side][example[side][link[side]]]) > 1 for side in (0, 1))


def missed_rules(examples: Sequence[Rule]) -> set[Rule]:
    """A few templates for each word; none unless the corpus is consistent."""
    correspondences = Correspondences(examples)
    if not correspondences.is_consistent():
        return set()
    rules: set[Rule] = set()
    shown: Counter[str] = Counter()
    for example in dict.fromkeys(examples):
        if min(shown[word] for word in example[0]) >= ENOUGH:
            continue
        pieces = _pieces(correspondences.links(example))
        # As elsewhere in a strict run, one example is evidence for a word but not for a phrase.
        lone = [piece for piece in pieces if not correspondences.recurs(example, piece[0])]
        if len(pieces) <= MOST_PIECES and all(len(p) < MAX_TOKENS_SEEN_ONCE for p in lone):
            shown.update(example[0])
            rules.update(_taken_apart(example, pieces))
    return rules


def _pieces(links: list[Link]) -> list[Piece]:
    """In source order."""
    pieces: list[Piece] = []
    for i, j in links:
        touched = [piece for piece in pieces if any(i == a or j == b for a, b in piece)]
        pieces = [piece for piece in pieces if piece not in touched]
        pieces.append(sorted([(i, j), *chain(*touched)]))
    return sorted(pieces)


def _taken_apart(example: Rule, pieces: list[Piece]) -> Iterator[Rule]:
    """A word without a correspondence, such as an article, stays in the template round it."""
    yield from (_cut(example, _hull([p]), []) for p in pieces if _is_whole([p], pieces))
    whole = SpanPair(0, len(example[0]), 0, len(example[1]))
    waiting, seen = [whole], {whole}
    while waiting:
        span = waiting.pop()
        inside = [piece for piece in pieces if _reaches(piece, span)]
        ways = [_slots(inside, kept) for kept in range(len(inside))]
        fewest = min([len(slots) for slots in ways if slots], default=0)
        # A word's surroundings may differ in the next sentence, so every simple way is kept.
        for slots in ways if 0 < fewest <= MAX_VARIABLES else ():
            if 0 < len(slots) <= max(fewest, 2):
                yield _cut(example, span, slots)
            if len(slots) == fewest:
                waiting += set(slots) - seen
                seen.update(slots)


def _slots(pieces: list[Piece], kept: int) -> list[SpanPair]:
    """The other pieces, joined into the longest unbroken runs; none if one cannot be."""
    slots = []
    for run in (pieces[:kept], pieces[kept + 1 :]):
        while run:
            size = next((n for n in range(len(run), 0, -1) if _is_whole(run[:n], pieces)), 0)
            if not size:
                return []
            slots.append(_hull(run[:size]))
            run = run[size:]
    return slots


def _is_whole(run: list[Piece], pieces: list[Piece]) -> bool:
    hull = _hull(run)
    return sum(_reaches(piece, hull) for piece in pieces) == len(run)


def _cut(example: Rule, span: SpanPair, slots: list[SpanPair]) -> Rule:
    sides = []
    for side, text in enumerate(example):
        symbols, _ = with_variables(text, *span.side(side), [slot.side(side) for slot in slots])
        sides.append("".join([chr(s) if isinstance(s, int) else s for s in symbols]))
    return sides[0], sides[1]


def _hull(pieces: list[Piece]) -> SpanPair:
    rows, columns = zip(*chain(*pieces), strict=True)
    return SpanPair(min(rows), max(rows) + 1, min(columns), max(columns) + 1)


def _reaches(piece: Piece, span: SpanPair) -> bool:
    start, end, low, high = span
    return any(start <= i < end or low <= j < high for i, j in piece)
