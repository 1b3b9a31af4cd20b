"""Find a message's layout: line breaks, bullets, indents, columns and wrapped lines."""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import regex

from ebmt_prolog.text.structure.markup import Kind, Markup, blanked
from ebmt_prolog.text.structure.offsets import between

FULL_LINE = 50
"""A line of so many columns, if it ends without a stop, was most likely cut by the margin."""
SHORT_LINE = 12

STOPS = ".!?:;…。！？："
LINE_END = regex.compile(r"\r\n|[\n\r\v\f\x85\u2028\u2029]")
_MARGIN = r"[ \t]*+(?:(?:>++|//[/!]?|\#++|;;++)(?: ++|\Z))*+"
_BULLET = r"(?:[-*+•‣◦·–]|\d{1,3}[.)]|[a-z]\)|\((?:\d{1,2}|[a-z])\)|\#\.)[ \t]++(?:\[[ x]\] )?"
LINE_START = regex.compile(rf"({_MARGIN})({_BULLET}(?=\S))?")
_MAY_HAVE_LAYOUT = regex.compile(r"[^\S ]|  |[|\\]|::\Z|\A\W|\A\w{1,3}[.)] ")
_GAP = regex.compile(r"(?<![ \t])(?:[ \t]*+\|[ \t]*+|[ \t]{2,}+|\t)|[(\[{]|[)\]}]")
_STANDS_ALONE = regex.compile(r"-\S|[\[<|]|\S++:(?:\s|\Z)")
_ESCAPED_BREAKS = ("\\n", "\\t")


class _Line(NamedTuple):
    start: int
    text_start: int
    text_end: int
    end: int
    margin: str
    """The indent, and the signs of a quotation or a comment."""
    is_item: bool
    gaps: list[tuple[int, int]]


def with_layout(text: str, markup: Sequence[Markup]) -> list[Markup]:
    """The markup with the breaks and wraps, in order. A pair round a break becomes two breaks."""
    markup = [
        piece._replace(kind=Kind.BREAK) if _is_block(text[piece.start : piece.end]) else piece
        for piece in markup
    ]
    if _MAY_HAVE_LAYOUT.search(text):
        blank = blanked(text, markup, dict.fromkeys(Kind, "X"))
        markup = sorted([*markup, *(m for m in _layout(text, blank) if m.start < m.end)])
    depth_at: dict[int, int] = {}
    breaks = 0
    for piece in markup:
        breaks += piece.kind is Kind.BREAK
        depth_at[piece.start] = breaks
    return [
        Markup(piece.start, piece.end, Kind.BREAK)
        if piece.partner >= 0 and depth_at[piece.start] != depth_at[piece.partner]
        else piece
        for piece in markup
    ]


def width(text: str) -> int:
    """In the columns of a terminal."""
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(character) in "WF" for character in text)
    return len(text) + wide - sum(map(bool, map(unicodedata.combining, text)))


def _is_block(written: str) -> bool:
    return written in _ESCAPED_BREAKS or (written.startswith("```") and "\n" in written)


def _layout(text: str, blank: str) -> Iterator[Markup]:
    ends = (found.span() for found in LINE_END.finditer(blank))
    lines = [_line(blank, *span) for span in between(ends, 0, len(blank))]
    yield Markup(0, lines[0].text_start, Kind.BREAK)
    is_prose = _in_prose(text, lines)
    for number, (line, following) in enumerate(pairwise(lines)):
        wraps = _wraps(text, line, following, is_prose=is_prose[number])
        yield Markup(line.text_end, following.text_start, Kind.WRAP if wraps else Kind.BREAK)
    yield Markup(lines[-1].text_end, len(blank), Kind.BREAK)
    yield from (Markup(*gap, Kind.BREAK) for line in lines for gap in line.gaps)


def _line(blank: str, start: int, end: int) -> _Line:
    opening = LINE_START.match(blank, start, end)
    assert opening is not None
    text = blank[opening.end() : end].rstrip(" \t")
    # reStructuredText announces a block of code with two colons.
    text_end = opening.end() + len(text.removesuffix("::").rstrip(" "))
    gaps = list(_gaps(blank, opening.end(), text_end))
    return _Line(start, opening.end(), text_end, end, opening[1], bool(opening[2]), gaps)


def _gaps(blank: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """The gaps between columns. A pipe inside brackets means "or"."""
    depth = 0
    for found in _GAP.finditer(blank, start, end):
        if found[0] in "([{)]}":
            depth = depth + 1 if found[0] in "([{" else max(depth - 1, 0)
        elif "|" in found[0]:
            yield from [] if depth else [found.span()]
        elif found[0] != "  " or _parts_columns(blank[start : found.start()], blank[found.end()]):
            yield found.span()


def _parts_columns(before: str, following: str) -> bool:
    """Two spaces also follow a sentence, and slip into one."""
    if before.rstrip("X)\"'")[-1:] in (".", "!", "?"):
        return False
    return before[-80:].count(" ") < 3 or not (following.islower() or following == "X")


def _in_prose(text: str, lines: Sequence[_Line]) -> list[bool]:
    """For each line, whether a stop ends it or a later line of its block."""
    found, has_stop = [], False
    for line in reversed(lines):
        content = text[line.text_start : line.text_end].rstrip("\"')*`")
        has_stop = bool(content) and (has_stop or content[-1] in STOPS)
        found.append(has_stop)
    return found[::-1]


def _wraps(text: str, line: _Line, following: _Line, *, is_prose: bool) -> bool:
    """Whether the sentence goes on in the following line."""
    cell_start = line.gaps[-1][1] if line.gaps else line.text_start
    this, then = text[cell_start : line.text_end], text[following.text_start : following.text_end]
    if not this or not then or following.is_item or following.gaps or _STANDS_ALONE.match(then):
        return False
    is_forced = line.end - line.text_end > 1 or this[-1] == "\\"
    is_one_word = " " not in this.strip() and this.isascii()
    if is_forced or is_one_word or this.rstrip("\"')*")[-1:] in STOPS:
        return False
    indent, column = len(following.margin), cell_start - line.start
    is_aligned = indent == column or (not line.gaps and indent <= column + 4)
    is_heading = line.margin.strip()[:2] == "##"
    if not is_aligned or is_heading or following.margin.strip() != line.margin.strip():
        return False
    length = width(text[line.start : line.text_end])
    if then[0].islower():
        is_sentence = is_prose or bool(line.gaps) or (this[0].isupper() and length >= FULL_LINE / 2)
        return length >= (SHORT_LINE if is_sentence else FULL_LINE)
    last_word = this.split()[-1] if this.strip() else ""
    is_unfinished = this[-1] in ",，、" or (last_word.islower() and len(last_word) <= 3)
    return length >= (FULL_LINE / 2 if is_unfinished else FULL_LINE) and (is_prose or is_unfinished)
