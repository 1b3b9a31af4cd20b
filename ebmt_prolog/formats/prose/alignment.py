"""Aligning the blocks of a document with those of its translation, after Gale and Church.

A score is a log-likelihood ratio: how much likelier two blocks are as a text and its translation
than as strangers. It goes by their kinds, their lengths, and the words and signs that they share.
"""

import unicodedata
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain, pairwise, product
from math import inf, log
from statistics import fmean
from typing import NamedTuple, TypeAlias

import regex

from ebmt_prolog.formats.prose.blocks import PARAGRAPH, Block
from ebmt_prolog.text.placeholders import LETTER, UNSPACED

Group: TypeAlias = tuple[int, ...]
"""The positions of one block, or of two paragraphs that the other side has as one."""
Hint: TypeAlias = Callable[[int, int], float]
"""What the caller knows about a source and a target block, as a score."""
_Point: TypeAlias = tuple[int, int]

SKIP = -3.0
"""For a block without a partner: about the logarithm of one in twenty."""
MERGE = -4.5
OTHER_KIND, OTHER_LEVEL, OTHER_NESTING = -3.5, -1.5, -2.0
SHARED_SHAPE = 1.0
"""For two headings, list items or other blocks that are not plain paragraphs."""
KEPT_CLUE = 0.75
"""The chance that a word or sign that both documents use stands on both sides of a pair."""
CLUE_WEIGHT = 0.5
"""Neighbours share their topic, and clues come in bunches, so each counts for less."""
LEAST_MARGIN = 1.5
"""A pair is in doubt if another alignment of one of its blocks scores nearly as well."""
LEAST_SCORE = -2.5
LEAST_NEARBY = 0.5
"""The least mean score of a pair and its neighbours. Unrelated passages stay below it."""

_NEIGHBOURS = 4
_SURE_SCORE = 5.0
_RARE = 16
"""A clue that at most so many blocks have can suggest an anchor."""
_BAND = 5
"""How far the search strays from the anchors. This keeps its time in proportion."""
_WIDEST = 150
"""The same where a long stretch has no anchor."""
_SMALLEST_DOCUMENT = 25
_LEAST_WITNESSES, _MOST_WITNESSES, _MOST_CLUES, _LEAST_DICE = 3, 500, 150, 0.6
_UNSPACED_WORD = regex.compile(rf"[{UNSPACED}]{{2}}")
_WORD = regex.compile(rf"{LETTER}{{3,}}|\d+", regex.V1)
_SIGN = regex.compile(r"[`?!(\[*<|=%/+→]|[.:]$")
_STEM = 4


class Pair(NamedTuple):
    source: Group
    target: Group
    is_sure: bool


class _Step(NamedTuple):
    start: _Point
    end: _Point
    score: float


class Aligner:
    def __init__(self, source: Sequence[Block], target: Sequence[Block]) -> None:
        self._blocks = source, target
        self._lengths = [[len(block.text) for block in side] for side in self._blocks]
        self._shapes = [[_shape(block) for block in side] for side in self._blocks]
        self._words = [[_clues(block.text) for block in side] for side in self._blocks]
        self._weigh(self._words)
        means = [
            fmean([log(len(block.text) + 5) for block in side if block.prose] or [0])
            for side in self._blocks
        ]
        self._log_ratio = means[1] - means[0]

    def learn_words(self, pairs: Iterable[Pair]) -> None:
        """Take words that mostly come together in these pairs for translations, as Moore does."""
        sources, targets = self._words
        both = [(sources[p.source[0]], targets[p.target[0]]) for p in pairs if p.is_sure]
        both = both[:: len(both) // _MOST_WITNESSES + 1]
        counts = [Counter(word for pair in both for word in pair[side]) for side in (0, 1)]
        together: Counter[tuple[str, ...]] = Counter()
        for pair in both:
            common = (
                [word for word in words if own[word] >= _LEAST_WITNESSES]
                for words, own in zip(pair, counts, strict=True)
            )
            if max(map(len, pair)) <= _MOST_CLUES:
                together.update(product(*common))
        dice = (
            (2 * count / (counts[0][ours] + counts[1][theirs]), ours, theirs)
            for (ours, theirs), count in together.items()
            if count >= _LEAST_WITNESSES
        )
        translations, taken = {}, set()
        for _, ours, theirs in sorted((d for d in dice if d[0] >= _LEAST_DICE), reverse=True):
            if ours not in translations and theirs not in taken:
                translations[ours] = theirs
                taken.add(theirs)
        self._weigh([[{translations.get(w, w) for w in words} for words in sources], targets])

    def _weigh(self, clues: Sequence[Sequence[set[str]]]) -> None:
        """Set what each clue costs a side that has it alone, and gains a pair that shares it."""
        counts = [Counter(chain.from_iterable(side)) for side in clues]
        size = max(*map(len, self._blocks), _SMALLEST_DOCUMENT) + 1
        self._missed: list[dict[str, float]] = [{}, {}]
        self._shared: dict[str, float] = {}
        for clue in counts[0].keys() & counts[1].keys():
            own = counts[0][clue], counts[1][clue]
            together = KEPT_CLUE * min(own)
            if (gain := together * size / (own[0] * own[1])) <= 1:
                continue
            for side in (0, 1):
                alone = (1 - together / own[side]) / (1 - own[1 - side] / size)
                self._missed[side][clue] = CLUE_WEIGHT * log(alone)
            self._shared[clue] = CLUE_WEIGHT * log(gain) - sum(m[clue] for m in self._missed)
        self._clues = [[own & self._shared.keys() for own in side] for side in clues]
        self._all_missed = [
            [sum(map(missed.__getitem__, sorted(own))) for own in side]
            for side, missed in zip(self._clues, self._missed, strict=True)
        ]

    def pairs(
        self, sources: Sequence[int], targets: Sequence[int], hint: Hint = lambda i, j: 0.0
    ) -> list[Pair]:
        """The best alignment in order of the blocks at these positions."""
        if not (sources and targets):
            return []
        steps = list(self._steps(sources, targets, hint))
        path, margins = _best_path(steps, (len(sources), len(targets)))
        # Without a partner nearby, a pair is less to be trusted.
        scores = [min(step.score, _SURE_SCORE) if _is_pair(step) else 0.0 for step in path]
        pairs = []
        for k, (step, margin) in enumerate(zip(path, margins, strict=True)):
            if _is_pair(step):
                (i, j), (next_i, next_j), score = step
                nearby = fmean(scores[max(k - _NEIGHBOURS, 0) : k + _NEIGHBOURS + 1])
                is_likely = score >= _SURE_SCORE or (score > LEAST_SCORE and nearby > LEAST_NEARBY)
                groups = tuple(sources[i:next_i]), tuple(targets[j:next_j])
                pairs.append(Pair(*groups, is_likely and margin >= LEAST_MARGIN))
        return pairs

    def _steps(self, sources: Sequence[int], targets: Sequence[int], hint: Hint) -> Iterator[_Step]:
        """Every move within the band, each after all those that lead to its start."""
        band = _band(self._anchors(sources, targets), len(sources), len(targets))
        for i, columns in enumerate(band):
            for j in columns:
                if j - 1 in columns:
                    yield _Step((i, j - 1), (i, j), SKIP)
                if i and j in band[i - 1]:
                    yield _Step((i - 1, j), (i, j), SKIP)
                if not (i and j - 1 in band[i - 1]):
                    continue
                source, target = sources[i - 1], targets[j - 1]
                if (score := self.score(source, target)) == -inf:
                    continue
                yield _Step((i - 1, j - 1), (i, j), score + hint(source, target))
                if not self._shapes[0][source] == self._shapes[1][target] == _PLAIN:
                    continue
                if i > 1 and sources[i - 2] == source - 1 and self._shapes[0][source - 1] == _PLAIN:
                    merged = self._merged((source - 1, source), (target,))
                    merged += max(hint(source - 1, target), hint(source, target))
                    yield from [_Step((i - 2, j - 1), (i, j), merged)] * (merged > 2 * SKIP)
                if j > 1 and targets[j - 2] == target - 1 and self._shapes[1][target - 1] == _PLAIN:
                    merged = self._merged((source,), (target - 1, target))
                    merged += max(hint(source, target - 1), hint(source, target))
                    yield from [_Step((i - 1, j - 2), (i, j), merged)] * (merged > 2 * SKIP)

    def score(self, i: int, j: int) -> float:
        ours, theirs = self._shapes[0][i], self._shapes[1][j]
        if ours == theirs:
            score = 0.0 if ours == _PLAIN else SHARED_SHAPE
        elif ours.family != theirs.family:
            return -inf
        else:
            score = OTHER_NESTING * (ours.place != theirs.place)
            if ours.kind != theirs.kind:
                score += OTHER_KIND if PARAGRAPH in (ours.kind, theirs.kind) else OTHER_LEVEL
        ratio = self._log_ratio if ours.has_prose else 0.0
        score += _length_score(self._lengths[0][i], self._lengths[1][j], ratio)
        shared = sorted(self._clues[0][i] & self._clues[1][j])  # So that sums are repeatable.
        missed = self._all_missed[0][i] + self._all_missed[1][j]
        return score + missed + sum(map(self._shared.__getitem__, shared))

    def _merged(self, *groups: Group) -> float:
        ours, theirs = (sum(self._lengths[s][groups[s][0] : groups[s][-1] + 1]) for s in (0, 1))
        if (fit := _length_score(ours, theirs, self._log_ratio)) < 0:
            return -inf
        clues = [set().union(*(self._clues[s][k] for k in groups[s])) for s in (0, 1)]
        missed = sum(self._missed[side][clue] for side in (0, 1) for clue in sorted(clues[side]))
        return MERGE + fit + missed + sum(self._shared[c] for c in sorted(clues[0] & clues[1]))

    def _anchors(self, sources: Sequence[int], targets: Sequence[int]) -> list[_Point]:
        """The longest chain in order of the pairs that share rare clues and score well."""
        holders: defaultdict[str, list[int]] = defaultdict(list)
        for j, target in enumerate(targets):
            for clue in self._clues[1][target]:
                holders[clue].append(j)
        candidates = []
        for i, source in enumerate(sources):
            rare = sorted(
                (holders[clue] for clue in self._clues[0][source] if clue in holders),
                key=lambda own: (len(own), own),
            )
            partners = {j for own in rare[:2] if len(own) <= _RARE for j in own}
            # In falling order, so that a chain has at most one of them.
            for j in sorted(partners, reverse=True):
                if self.score(source, targets[j]) >= _SURE_SCORE:
                    candidates.append((i, j))
        anchors = _longest_chain(candidates)
        # A clue that is common in a long document is often rare between two anchors.
        corners = [(-1, -1), *anchors, (len(sources), len(targets))] if anchors else []
        for (top, left), (bottom, right) in pairwise(corners):
            if min(bottom - top, right - left) > _BAND:
                inner = self._anchors(sources[top + 1 : bottom], targets[left + 1 : right])
                anchors += [(top + 1 + i, left + 1 + j) for i, j in inner]
        return sorted(anchors)


class _Shape(NamedTuple):
    family: str
    """Blocks of different families never pair."""
    kind: str
    place: tuple[tuple[str, ...], bool]
    has_prose: bool


_PLAIN = _Shape(PARAGRAPH, PARAGRAPH, ((), False), True)


def _shape(block: Block) -> _Shape:
    family = PARAGRAPH if block.is_heading else block.label or block.kind
    return _Shape(family, block.kind, (block.nesting, block.opens_item), bool(block.prose))


def _clues(text: str) -> set[str]:
    """Words without accents, the stems that cognates share, numbers, and telling signs."""
    plain = regex.sub(r"\p{Mn}", "", unicodedata.normalize("NFKD", text.lower()))
    plain = plain.replace("。", ".").replace("_", "*")
    words = _WORD.findall(plain)
    stems = (f"{word[:_STEM]}-" for word in words if len(word) > _STEM)
    return {*words, *stems, *_UNSPACED_WORD.findall(plain, overlapped=True), *_SIGN.findall(plain)}


def _length_score(source: int, target: int, log_ratio: float) -> float:
    """The ratio of two lengths is log-normal, and varies more in a short text."""
    deviation = log((target + 5) / (source + 5)) - log_ratio
    variance = 0.02 + 2 / (source + 10)
    return max(-0.5 * log(variance) - deviation**2 / (2 * variance), -3 * abs(deviation))


def _longest_chain(points: Sequence[_Point]) -> list[_Point]:
    """The longest subsequence that rises in the second coordinate."""
    ends: list[_Point] = []
    previous: dict[_Point, _Point | None] = {}
    for point in points:
        length = bisect_left(ends, point[1], key=lambda end: end[1])
        previous[point] = ends[length - 1] if length else None
        ends[length : length + 1] = [point]
    found = ends[-1:]
    while found and (earlier := previous[found[-1]]):
        found.append(earlier)
    return found[::-1]


def _band(anchors: Sequence[_Point], rows: int, columns: int) -> list[range]:
    """For each number of source blocks, how many target blocks may have gone with them."""
    lows, highs = [columns] * (rows + 1), [0] * (rows + 1)
    for (top, left), (bottom, right) in pairwise([(0, 0), *anchors, (rows, columns)]):
        slope = (right - left) / max(bottom - top, 1)
        reach = min(abs(right - left - bottom + top), _WIDEST) + 4 * _BAND + int(slope)
        for i in range(top, bottom + 1):
            middle = left + int(slope * (i - top))
            lows[i] = min(lows[i], max(left, middle - reach))
            highs[i] = max(highs[i], min(right, middle + reach))
    lows = [max(low - _BAND, 0) for low in (0, *lows[:-1])]
    highs = [min(high + _BAND, columns) for high in (*highs[1:], columns)]
    # Three anchors in a row leave no doubt, which spares most of the search.
    for before, (i, j), after in zip(anchors, anchors[1:], anchors[2:], strict=False):
        if (before, after) == ((i - 1, j - 1), (i + 1, j + 1)):
            lows[i] = highs[i] = j
    highs = list(accumulate(reversed(highs), min))[::-1]
    return [range(low, high + 1) for low, high in zip(accumulate(lows, max), highs, strict=True)]


def _is_pair(step: _Step) -> bool:
    return step.start[0] < step.end[0] and step.start[1] < step.end[1]


def _best_path(steps: Sequence[_Step], end: _Point) -> tuple[list[_Step], list[float]]:
    """Its steps, and how much is lost if the blocks of each are aligned otherwise."""
    ahead: defaultdict[_Point, float] = defaultdict(lambda: -inf, {(0, 0): 0.0})
    behind: defaultdict[_Point, float] = defaultdict(lambda: -inf, {end: 0.0})
    arrivals: dict[_Point, _Step] = {}
    for step in steps:
        if (total := ahead[step.start] + step.score) > ahead[step.end]:
            ahead[step.end], arrivals[step.end] = total, step
    path = [arrivals[end]]
    while path[-1].start != (0, 0):
        path.append(arrivals[path[-1].start])
    chosen = set(path)
    rivals = [[-inf] * size for size in end]
    for step in reversed(steps):
        rest = step.score + behind[step.end]
        behind[step.start] = max(behind[step.start], rest)
        if step not in chosen:
            total = ahead[step.start] + rest
            for side, own in enumerate(rivals):
                for k in range(step.start[side], step.end[side]):
                    own[k] = max(own[k], total)
    path.reverse()
    others = (chain(rivals[0][a[0] : b[0]], rivals[1][a[1] : b[1]]) for a, b, _ in path)
    return path, [ahead[end] - max(own) for own in others]
