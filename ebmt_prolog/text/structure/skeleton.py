"""Split a text without choices into runs, and put their translations back in their places."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import regex

from ebmt_prolog.text.placeholders import CJK
from ebmt_prolog.text.structure import sentences
from ebmt_prolog.text.structure.brackets import pair_up
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.inline import find_markup
from ebmt_prolog.text.structure.layout import LINE_END, LINE_START, width, with_layout
from ebmt_prolog.text.structure.markup import MAX_DEPTH, Kind, Markup, blanked
from ebmt_prolog.text.structure.offsets import Span, Splice, Spliced, between
from ebmt_prolog.text.structure.runs import Run
from ebmt_prolog.text.structure.values import absorbing, with_values
from ebmt_prolog.text.tokens import tokenise

_FILLERS = dict.fromkeys(Kind, sentences.COPIED) | {
    Kind.OPEN: sentences.OPENING,
    Kind.CLOSE: sentences.CLOSING,
    Kind.WRAP: " ",
}
# French sets a space before some signs and after «, but begins no line there.
_PLACE = regex.compile(
    rf"(?<![\s«]) ++(?=[^\s:;!?»])|(?<=[{CJK}，。、；：！？])(?=[{CJK}])(?![\p{{M}}ー])"
)
_DELIMITERS = frozenset("*_`~")

Respace: TypeAlias = Callable[[str, str], str]
"""Gives the space after a drafted sentence, from that sentence and the source's space."""


class Written(NamedTuple):
    """A message with a draft in the place of each run."""

    text: str
    starts: list[int]
    """Where each draft began before the lines were wrapped."""
    wrapping: Spliced

    def span(self, number: int, span: Span) -> Span:
        """Where a stretch of one of the drafts stands."""
        start = self.starts[number]
        return self.wrapping.new_span((start + span[0], start + span[1]))


class Skeleton:
    def __init__(self, text: str, conventions: Conventions, kept: Sequence[Span] = ()) -> None:
        """The `kept` spans are copied, as values are."""
        markup = with_values(text, find_markup(text), conventions.copies)
        markup = with_layout(text, absorbing(markup, [Markup(*span, Kind.VALUE) for span in kept]))
        self.text, self.markup = text, markup
        self._blank = blanked(text, markup, _FILLERS)
        self._abbreviations = conventions.abbreviations
        self._by_start = {piece.start: piece for piece in markup}
        self._gaps: list[Span] = []
        """Those between sentences."""
        breaks = (piece[:2] for piece in markup if piece.kind is Kind.BREAK)
        stretches = between(breaks, 0, len(text))
        self.runs = [self.run(*span) for each in stretches for span in self._sentences(*each)]

    def run(self, start: int, end: int) -> Run:
        """Any stretch as one run. Markup whose partner lies outside it is left out of the text."""
        markup = (
            piece
            if piece.partner < 0 or start <= piece.partner < end
            else Markup(*piece[:2], Kind.BREAK)
            for piece in self._markup_in(start, end)
        )
        return Run(start, self.text[start:end], tuple(piece.moved(-start) for piece in markup))

    def with_enclosing(self, run: Run) -> Run | None:
        """The run with the markup that opens and closes at its ends. None if it cuts a pair."""
        start, end = run.start, run.end
        while True:
            earlier, after = bisect_left(self.markup, (start,)), self._by_start.get(end)
            before = self.markup[earlier - 1] if earlier else None
            if before and before.end == start <= before.partner <= end:
                start = before.start
            elif after and start <= after.partner < end:
                end = after.end
            else:
                break
        partners = (piece.partner for piece in self._markup_in(start, end) if piece.partner >= 0)
        return self.run(start, end) if all(start <= at < end for at in partners) else None

    def join(self, first: int, count: int, run: Run) -> None:
        """Put one run in the place of `count` runs."""
        self.runs[first : first + count] = [run]
        self._gaps = [gap for gap in self._gaps if not run.start < gap[0] < run.end]

    def written(self, drafts: Sequence[str], respace: Respace | None = None) -> Written:
        """A paragraph that was wrapped is wrapped again. Its own runs give the text back."""
        splices = [Splice(r.start, r.end, text) for r, text in zip(self.runs, drafts, strict=True)]
        filled = Spliced(
            self.text, [*splices, *(self._respaced(drafts, respace) if respace else ())]
        )
        starts = [filled.new_span((run.start, run.end))[0] for run in self.runs]
        wraps = () if filled.text == self.text else _rewrapped(self.text, self.markup, filled)
        wrapping = Spliced(filled.text, wraps)
        return Written(wrapping.text, starts, wrapping)

    def _respaced(self, drafts: Sequence[str], respace: Respace) -> Iterator[Splice]:
        """Emphasis needs its space in any language."""
        for start, end in self._gaps:
            following = bisect_left(self.runs, end, key=lambda run: run.start)
            if 0 < following < len(drafts) and not self.text[start:end].strip(" "):
                around = self.text[start - 1] + self.text[end] + drafts[following][:1]
                if _DELIMITERS.isdisjoint(around):
                    yield Splice(start, end, respace(drafts[following - 1], self.text[start:end]))

    def _markup_in(self, start: int, end: int) -> list[Markup]:
        return self.markup[bisect_left(self.markup, (start,)) : bisect_left(self.markup, (end,))]

    def _sentences(self, start: int, end: int, depth: int = 0) -> Iterator[Span]:
        """Markup round whole sentences goes to the skeleton."""
        start, end = self._peeled(start, end)
        gaps = self._outer_gaps(start, end) if depth < MAX_DEPTH else []
        if gaps:
            self._gaps += gaps
            for first, last in between(gaps, start, end):
                yield from self._sentences(first, last, depth + 1)
        elif start < end:
            yield start, end

    def _peeled(self, start: int, end: int) -> Span:
        while True:
            text = self._blank[start:end]
            start += len(text) - len(text.lstrip())
            end = start + len(text.strip())
            first = self._by_start.get(start)
            if start == end or first is None or first.kind is not Kind.OPEN:
                return start, end
            if self._by_start[first.partner].end != end:
                return start, end
            start, end = first.end, first.partner

    def _outer_gaps(self, start: int, end: int) -> list[Span]:
        """The gaps between sentences that lie outside paired markup, brackets or quotes."""
        gaps = list(sentences.sentence_gaps(self._blank, self._abbreviations, start, end))
        if not gaps:
            return gaps
        words = tokenise(self._blank[start:end])
        inside = [
            (start + words.spans[first][0], start + words.spans[last][0])
            for first, last in pair_up(words).pairs
        ]
        markup = self._markup_in(start, end)
        inside += [(piece.start, piece.partner) for piece in markup if piece.kind is Kind.OPEN]
        covered = bytearray(end - start + 1)
        for first, last in inside:
            covered[first + 1 - start : last + 1 - start] = b"\1" * (last - first)
        return [gap for gap in gaps if not covered[gap[0] - start]]


def _rewrapped(source: str, markup: Sequence[Markup], filled: Spliced) -> Iterator[Splice]:
    """Line breaks for the text that has drafts, each on one line, in the place of the runs."""
    paragraphs = list(_paragraphs(source, markup))
    lines = (LINE_END.split(source[_line_start(source, a) : b]) for (a, b), _ in paragraphs)
    margin = max((width(line) for each in lines for line in each), default=0)
    for span, wraps in paragraphs:
        start, end = filled.new_span(span)
        used = width(filled.text[_line_start(filled.text, start) : start])
        wrap = source[wraps[0].start : wraps[0].end]
        indent = width(LINE_END.split(wrap)[-1])
        places = _line_breaks(filled.text[start:end], used, indent, margin, len(wraps))
        yield from (Splice(start + first, start + last, wrap) for first, last in places)


def _paragraphs(source: str, markup: Sequence[Markup]) -> Iterator[tuple[Span, list[Markup]]]:
    """Each paragraph that is wrapped, with its line breaks."""
    start, wraps = 0, list[Markup]()
    for piece in [*markup, Markup(len(source), len(source), Kind.BREAK)]:
        if piece.kind is Kind.WRAP:
            wraps.append(piece)
        elif piece.kind is Kind.BREAK:
            yield from [((start, piece.start), wraps)] if wraps else []
            start, wraps = piece.end, []


def _line_start(text: str, position: int) -> int:
    return text.rfind("\n", 0, position) + 1


def _line_breaks(text: str, used: int, indent: int, margin: int, least: int) -> list[Span]:
    """Where to break a paragraph of whose first line `used` columns are taken.

    A shorter draft keeps its source's `least` breaks, since the space for its lines may be fixed.
    """
    blank = blanked(text, find_markup(text), dict.fromkeys(Kind, "X"))
    places = [gap.span() for gap in _PLACE.finditer(blank) if not _begins_item(blank, gap.end())]
    first, *words = (width(text[a:b]) for a, b in between(places, 0, len(text)))
    limit = margin
    while True:
        column, breaks = used + first, []
        for (start, end), word in zip(places, words, strict=True):
            column += end - start + word
            if column > limit:
                breaks.append((start, end))
                column = indent + word
        if len(breaks) >= least or limit <= margin // 3:
            return breaks
        limit -= 2


def _begins_item(text: str, position: int) -> bool:
    """Whether a line that began here would be read as an item of a list, or a heading."""
    opening = LINE_START.match(text, position)
    return bool(opening and opening[0])
