"""Wrapping a translated paragraph as its source was wrapped."""

from collections.abc import Iterator, Sequence

import regex

from ebmt_prolog.text.placeholders import UNSPACED
from ebmt_prolog.text.structure.inline import find_markup
from ebmt_prolog.text.structure.layout import LINE_END, LINE_START, width
from ebmt_prolog.text.structure.markup import Kind, Markup, blanked
from ebmt_prolog.text.structure.offsets import Span, Splice, Spliced, between

# French sets a space before some signs and after «, but begins no line there.
_PLACE = regex.compile(
    rf"(?<![\s«]) ++(?=[^\s:;!?»])|(?<=[{UNSPACED}，。、；：！？])(?=[{UNSPACED}])(?![\p{{M}}ー])"
)


def rewrapped(source: str, markup: Sequence[Markup], filled: Spliced) -> Iterator[Splice]:
    """Line breaks for the text that has drafts, each on one line, in the place of the runs."""
    paragraphs = list(_paragraphs(source, markup))
    lines = (LINE_END.split(source[_line_start(source, a) : b]) for (a, b), _ in paragraphs)
    margin = max((width(line) for each in lines for line in each), default=0)
    for span, wraps in paragraphs:
        start, end = filled.new_span(span)
        used = width(filled.text[_line_start(filled.text, start) : start])
        wrap = source[wraps[0].start : wraps[0].end]
        paragraph = _Paragraph(filled.text[start:end], used, wrap)
        # A shorter draft keeps the number of lines, since the space for them may be fixed.
        limit = margin
        while len(places := paragraph.breaks(limit)) < len(wraps) and limit > margin // 3:
            limit -= 2
        yield from (Splice(start + first, start + last, wrap) for first, last in places)


def _paragraphs(source: str, markup: Sequence[Markup]) -> Iterator[tuple[Span, list[Markup]]]:
    """Each stretch between breaks that has wraps, with those."""
    start, wraps = 0, list[Markup]()
    for piece in [*markup, Markup(len(source), len(source), Kind.BREAK)]:
        if piece.kind is Kind.WRAP:
            wraps.append(piece)
        elif piece.kind is Kind.BREAK:
            yield from [((start, piece.start), wraps)] if wraps else []
            start, wraps = piece.end, []


def _line_start(text: str, position: int) -> int:
    return text.rfind("\n", 0, position) + 1


class _Paragraph:
    def __init__(self, text: str, used: int, wrap: str) -> None:
        """`used` columns of its first line are taken."""
        self._used, self._indent = used, width(LINE_END.split(wrap)[-1])
        blank = blanked(text, find_markup(text), dict.fromkeys(Kind, "X"))
        self._places = [
            found.span() for found in _PLACE.finditer(blank) if not _begins_item(blank, found.end())
        ]
        self._words = [width(text[a:b]) for a, b in between(self._places, 0, len(text))]

    def breaks(self, limit: int) -> list[Span]:
        column, found = self._used + self._words[0], []
        for (start, end), word in zip(self._places, self._words[1:], strict=True):
            column += end - start + word
            if column > limit:
                found.append((start, end))
                column = self._indent + word
        return found


def _begins_item(text: str, position: int) -> bool:
    """Whether a line that began here would be read as an item of a list, or a heading."""
    opening = LINE_START.match(text, position)
    return bool(opening and opening[0])
