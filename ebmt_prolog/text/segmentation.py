"""Limits on a segment, and the parts in which a long one is translated."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ebmt_prolog.support.errors import SegmentError
from ebmt_prolog.text.placeholders import OPENING_TAG
from ebmt_prolog.text.sentence import Sentence

MAX_CHARACTERS = 10_000
MAX_TOKENS = 40
"""The search's cost grows faster than the length, so a longer segment is cut into parts."""
PART_TOKENS = 24

_CUTS = ("\n\r", ".!?。！？؟", ";:；：", ",，、)")
_SURROGATE = re.compile("[\ud800-\udfff]")


class Segment(NamedTuple):
    """A segment's tokens, and how they are divided for the search."""

    source: Sentence
    spans: list[tuple[int, int]]
    """The tokens of each part."""
    wrapping_tags: int
    """How many pairs of tags enclose all the parts. They are copied, not searched."""

    def parts(self) -> list[Sentence]:
        return [_part(self.source, start, end) for start, end in self.spans]


def split(source: Sentence) -> Segment:
    tags = _wrapping_tags(source.tokens)
    return Segment(source, list(_spans(source.tokens, tags, len(source.tokens) - tags)), tags)


def check_segment(text: str) -> None:
    if len(text) > MAX_CHARACTERS:
        raise SegmentError(
            f"the segment has {len(text):,} characters, and the limit is {MAX_CHARACTERS:,}"
        )
    if _SURROGATE.search(text):
        raise SegmentError("the segment is not valid Unicode text")


def tag_pairs(tokens: Sequence[str]) -> list[tuple[int, int]]:
    """The position of each opening tag that is closed, and that of its closing tag."""
    pairs, waiting = [], defaultdict(list)
    for position, token in enumerate(tokens):
        if opening := OPENING_TAG.fullmatch(token):
            waiting[f"</{opening[1]}>"].append(position)
        elif waiting.get(token):
            pairs.append((waiting[token].pop(), position))
    return pairs


def _wrapping_tags(tokens: Sequence[str]) -> int:
    """How many pairs of tags enclose all the rest."""
    pairs, depth = set(tag_pairs(tokens)), 0
    while 2 * depth + 2 < len(tokens) and (depth, len(tokens) - 1 - depth) in pairs:
        depth += 1
    return depth


def _spans(tokens: Sequence[str], start: int, end: int) -> Iterator[tuple[int, int]]:
    """Cut after the strongest punctuation within reach, and never before a suffix."""
    longest = MAX_TOKENS if end - start <= MAX_TOKENS else PART_TOKENS
    while end - start > longest:
        places = range(start + longest, start + 2, -1)
        after = (p for marks in _CUTS for p in places if tokens[p - 1][0] in marks)
        between = (p for p in places if tokens[p][0] not in "+'’")
        cut = next(after, None) or next(between, places[0])
        yield start, cut
        start = cut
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
