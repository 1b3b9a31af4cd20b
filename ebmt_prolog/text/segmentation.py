"""Limit the size of a segment, and split a long one into parts for the search."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ebmt_prolog.support.errors import SegmentError
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.brackets import pair_up, zones
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.sentences import sentence_gaps

MAX_CHARACTERS = 10_000
MAX_TOKENS = 40
"""The search's cost grows faster than the length, so a longer segment is cut into parts."""
PART_TOKENS = 24

_CUTS = (".!?。！？؟", ";:；：", ",，、)")
_CLAUSE_SIGNS = {
    **{code: {":": "：", ";": "；", ",": "，"} for code in ("zh", "yue")},
    "ja": {":": "：", ";": "；", ",": "、"},
    **{code: {";": "؛", ",": "،"} for code in ("ar", "fa", "ur", "ps", "ckb")},
}
_SURROGATE = re.compile("[\ud800-\udfff]")


class Segment(NamedTuple):
    """A run's tokens, and how they are divided for the search."""

    source: Sentence
    spans: list[tuple[int, int]]
    """The tokens of each part."""
    kept: dict[int, str]
    """By position, what is written for each sign or tag that stands between parts."""

    def parts(self) -> list[Sentence]:
        return [_part(self.source, start, end) for start, end in self.spans]


def split(
    source: Sentence, conventions: Sequence[Conventions], new_signs: Container[str] = ()
) -> Segment:
    """No word crosses a lone bracket or the end of a sentence, and no part has half a pair.

    The `new_signs`, which the model knows nothing of, stay in their places too.
    """
    tokens, (pairs, lone) = source.tokens, pair_up(source)
    lone += [position for position, token in enumerate(tokens) if token in new_signs]
    size, starts = len(tokens), [start for start, _ in source.spans]
    gaps = sentence_gaps(source.text, conventions[0].abbreviations)
    cuts = {bisect_left(starts, end) for _, end in gaps}
    kept = {position: _own_sign(source, position, conventions[1]) for position in lone}
    walls = sorted([*cuts, *(position + 1 for position in lone)])
    whole = []
    for first, last in pairs:
        is_long = size > MAX_TOKENS and last - first >= PART_TOKENS
        is_wrapper = tokens[first][0] == "<" and first + last + 1 == size
        has_wall = bisect_right(walls, first) < bisect_right(walls, last)
        if is_long or has_wall or (is_wrapper and all(token[0] == "<" for token in tokens[:first])):
            kept[first], kept[last] = conventions[1].signs_for(tokens[first], tokens[last])
        else:
            whole.append((first, last))
    inside = zones(whole, size)
    edges = sorted({0, size, *cuts, *kept, *(position + 1 for position in kept)})
    stretches = (span for span in pairwise(edges) if span[0] not in kept)
    return Segment(source, [s for span in stretches for s in _spans(tokens, inside, *span)], kept)


def _own_sign(source: Sentence, position: int, conventions: Conventions) -> str:
    """A sign that ends a clause becomes the language's own. That of `%d:%d` stays."""
    sign, end = source.tokens[position], source.spans[position][1]
    own = _CLAUSE_SIGNS.get(base_language(conventions.language), {})
    return sign if source.text[end : end + 1].strip() else own.get(sign, sign)


def check_segment(text: str) -> None:
    if len(text) > MAX_CHARACTERS:
        raise SegmentError(
            f"the segment has {len(text):,} characters, and the limit is {MAX_CHARACTERS:,}"
        )
    if _SURROGATE.search(text):
        raise SegmentError("the segment is not valid Unicode text")


def _spans(
    tokens: Sequence[str], inside: Sequence[int], start: int, end: int
) -> Iterator[tuple[int, int]]:
    """Cut after the strongest punctuation within reach, and never before a suffix or in a pair."""
    longest = MAX_TOKENS if end - start <= MAX_TOKENS else PART_TOKENS
    while end - start > longest:
        places = [p for p in range(start + longest, start + 2, -1) if not inside[p]]
        after = (p for signs in _CUTS for p in places if tokens[p - 1][0] in signs)
        between = (p for p in places if tokens[p][0] not in "+'’")
        later = (p for p in range(start + longest, end + 1) if not inside[p])
        cut = next(after, None) or next(between, None) or next(later)
        yield start, cut
        start = cut
    if start < end:
        yield start, end


def _part(sentence: Sentence, start: int, end: int) -> Sentence:
    if (start, end) == (0, len(sentence.tokens)):
        return sentence
    heads = tuple(head - start if start <= head < end else -1 for head in sentence.heads[start:end])
    columns: dict[str, Any] = {
        name: column[start:end] for name, column in sentence._asdict().items() if name != "text"
    }
    columns["heads"] = heads
    return sentence._replace(**columns)
