"""Split a text without choices into runs, and put their translations back in their places."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ebmt_prolog.text.structure import sentences
from ebmt_prolog.text.structure.brackets import pair_up
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.inline import find_markup
from ebmt_prolog.text.structure.layout import with_layout
from ebmt_prolog.text.structure.markup import MAX_DEPTH, Kind, Markup, blanked
from ebmt_prolog.text.structure.offsets import Span, Splice, Spliced, between
from ebmt_prolog.text.structure.runs import Run
from ebmt_prolog.text.structure.values import with_values
from ebmt_prolog.text.structure.wrapping import rewrapped
from ebmt_prolog.text.tokens import tokenise

_FILLERS = dict.fromkeys(Kind, sentences.COPIED) | {
    Kind.OPEN: sentences.OPENING,
    Kind.CLOSE: sentences.CLOSING,
    Kind.WRAP: " ",
}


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


class Skeleton(NamedTuple):
    text: str
    markup: list[Markup]
    runs: list[Run]

    def run(self, start: int, end: int) -> Run:
        """Any stretch as one run. Markup whose partner lies outside it is left out of the text."""
        first, last = (bisect_left(self.markup, (edge,)) for edge in (start, end))
        markup = (
            piece
            if piece.partner < 0 or start <= piece.partner < end
            else Markup(*piece[:2], Kind.BREAK)
            for piece in self.markup[first:last]
        )
        return Run(start, self.text[start:end], tuple(piece.moved(-start) for piece in markup))

    def written(self, drafts: Sequence[str]) -> Written:
        """A paragraph that was wrapped is wrapped again. Its own runs give the text back."""
        splices = [
            Splice(run.start, run.end, text) for run, text in zip(self.runs, drafts, strict=True)
        ]
        filled = Spliced(self.text, splices)
        starts = [filled.new_span((run.start, run.end))[0] for run in self.runs]
        is_same = filled.text == self.text
        wrapping = Spliced(
            filled.text, [] if is_same else rewrapped(self.text, self.markup, filled)
        )
        return Written(wrapping.text, starts, wrapping)


def parse(text: str, conventions: Conventions) -> Skeleton:
    markup = with_layout(text, with_values(text, find_markup(text), conventions))
    skeleton = Skeleton(text, markup, [])
    cutter = _Cutter(text, markup, conventions)
    breaks = (piece[:2] for piece in markup if piece.kind is Kind.BREAK)
    for start, end in between(breaks, 0, len(text)):
        skeleton.runs.extend(skeleton.run(*span) for span in cutter.sentences(start, end))
    return skeleton


class _Cutter:
    def __init__(self, text: str, markup: Sequence[Markup], conventions: Conventions) -> None:
        self._blank = blanked(text, markup, _FILLERS)
        self._markup, self._abbreviations = markup, conventions.abbreviations
        self._by_start = {piece.start: piece for piece in markup}

    def sentences(self, start: int, end: int, depth: int = 0) -> Iterator[Span]:
        """Markup round whole sentences goes to the skeleton."""
        start, end = self._peeled(start, end)
        gaps = self._outer_gaps(start, end) if depth < MAX_DEPTH else []
        if gaps:
            for first, last in between(gaps, start, end):
                yield from self.sentences(first, last, depth + 1)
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
        markup = self._markup[
            bisect_left(self._markup, (start,)) : bisect_left(self._markup, (end,))
        ]
        inside += [(piece.start, piece.partner) for piece in markup if piece.kind is Kind.OPEN]
        covered = bytearray(end - start + 1)
        for first, last in inside:
            covered[first + 1 - start : last + 1 - start] = b"\1" * (last - first)
        return [gap for gap in gaps if not covered[gap[0] - start]]
