"""A run is one sentence, line or cell of a message. Mask its markup for the model."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping
from itertools import count
from typing import NamedTuple

import regex

from ebmt_prolog.text.masks import unmasked
from ebmt_prolog.text.placeholders import WIDE
from ebmt_prolog.text.structure.markup import Kind, Markup
from ebmt_prolog.text.structure.offsets import Span, Splice, Spliced, between
from ebmt_prolog.text.structure.patterns import placeholder_for

COPIED = (Kind.CODE, Kind.VALUE, Kind.PLACEHOLDER)

_MASK = regex.compile(r"\{:?(code|value|percent|ordinal)\d+\}")
"""With the colon, it is a placeholder that keeps its order."""
_IS_UNSPACED = regex.compile(rf"[{WIDE}]{{2}}").fullmatch
_AS_TEXT = regex.compile(r"^(?::[\w:.+-]++)?[`*\\]++|[`*]++_?$|</?\w[^<>]*+>")


class Enclosure(NamedTuple):
    """Paired markup, and where its content stands in the clean text."""

    opening: str
    closing: str
    span: Span


class Masked(NamedTuple):
    spliced: Spliced
    hidden: dict[str, str]
    """What each mask stands for."""
    enclosures: list[Enclosure]
    """The pairs that were taken out, outer ones first."""

    @property
    def text(self) -> str:
        return self.spliced.text

    def unmasked(self, text: str) -> str:
        """Another text with what its masks hide, but without the pairs."""
        return unmasked(text, self.hidden.items())


class Run(NamedTuple):
    """One sentence, line or cell."""

    start: int
    """Where it stands in its message."""
    written: str
    markup: tuple[Markup, ...] = ()
    """Their offsets count from the run's start."""
    respelled: tuple[str, str] | None = None
    """A plural's count as it is written, and as the model sees it."""

    @property
    def end(self) -> int:
        return self.start + len(self.written)

    def at(self, piece: Markup) -> str:
        return self.written[piece.start : piece.end]

    def copied(self) -> list[str]:
        """The code, values and placeholders that get a mask, as written."""
        return [self.at(piece) for piece in self.markup if piece.kind in COPIED]

    def pairs(self) -> Iterator[tuple[Markup, Markup]]:
        by_start = {piece.start: piece for piece in self.markup}
        return (
            (piece, by_start[piece.partner]) for piece in self.markup if piece.kind is Kind.OPEN
        )

    def has_words(self) -> bool:
        plain = between((piece[:2] for piece in self.markup), 0, len(self.written))
        return any(character.isalpha() for a, b in plain for character in self.written[a:b])

    def masks(self, wanted: Container[str] | None = None) -> dict[str, str]:
        """A mask for each copied text, or for the `wanted` ones, that the run does not spell."""
        masks = dict([self.respelled] if self.respelled else [])
        numbers: Counter[str] = Counter()
        taken = set(regex.findall(r"\{[^{}]{1,80}\}", self.written)) if self.markup else set()
        for piece in self.markup:
            written = self.at(piece)
            is_wanted = piece.kind is Kind.PLACEHOLDER or wanted is None or written in wanted
            if piece.kind in COPIED and written not in masks and is_wanted:
                names = _names(piece, written, numbers)
                masks[written] = next(name for name in names if name not in taken)
                taken.add(masks[written])
        return masks

    def masked(self, masks: Mapping[str, str] | None = None) -> Masked:
        """Without its paired markup. Code that has no mask is shown as the text that it holds."""
        masks = self.masks() if masks is None else masks
        spliced = Spliced(self.written, self._splices(masks, {}))
        enclosures = [
            Enclosure(self.at(first), self.at(last), spliced.new_span((first.end, last.start)))
            for first, last in self.pairs()
        ]
        return Masked(spliced, _hidden(masks), enclosures)

    def with_count_as(self, written: str, spelling: str) -> "Run":
        """The model is to see this spelling of the count: a mask, a placeholder or a word."""
        return self if spelling == written else self._replace(respelled=(written, spelling))

    @property
    def omits_count(self) -> bool:
        """Whether the model sees a word for the count, which a draft then does not get back."""
        return self.respelled is not None and self.respelled[1].isalpha()

    def tagged(self) -> Masked:
        """With its paired markup as tags, which the search keeps round their words."""
        masks, tags = self.masks(), dict[int, str]()
        hidden = _hidden(masks)
        names = (f"g{number}" for number in count(1) if f"g{number}>" not in self.written)
        for name, (first, last) in zip(names, self.pairs(), strict=False):
            tags |= {first.start: f"<{name}>", last.start: f"</{name}>"}
            hidden |= {f"<{name}>": self.at(first), f"</{name}>": self.at(last)}
        return Masked(Spliced(self.written, self._splices(masks, tags)), hidden, [])

    def verbatim(self) -> Masked:
        """With its markup left in, for rules that spell markup out."""
        wraps = (Splice(*m[:2], self._space_for(m)) for m in self.markup if m.kind is Kind.WRAP)
        return Masked(Spliced(self.written, wraps), {}, [])

    def _splices(self, masks: Mapping[str, str], tags: Mapping[int, str]) -> Iterator[Splice]:
        for piece in self.markup:
            if piece.kind in COPIED or (piece.kind is Kind.LITERAL and self.at(piece) in masks):
                written = self.at(piece)
                text = masks.get(written) or _AS_TEXT.sub("", written) or written
                yield Splice(piece.start, piece.end, text)
            elif piece.kind in (Kind.OPEN, Kind.CLOSE):
                yield Splice(piece.start, piece.end, tags.get(piece.start, ""))
            elif piece.kind in (Kind.WRAP, Kind.BREAK):
                yield Splice(piece.start, piece.end, self._space_for(piece))

    def _space_for(self, piece: Markup) -> str:
        around = (
            self.written[piece.start - 1 : piece.start] + self.written[piece.end : piece.end + 1]
        )
        return "" if _IS_UNSPACED(around) else " "


def _hidden(masks: Mapping[str, str]) -> dict[str, str]:
    return {mask: written for written, mask in masks.items() if not mask.isalpha()}


def _names(piece: Markup, written: str, numbers: Counter[str]) -> Iterator[str]:
    """Masks to choose from. A placeholder keeps its name, which may say that it is a count."""
    if piece.kind is Kind.PLACEHOLDER and not piece.is_ordered:
        yield placeholder_for(written)
    label = ":" * piece.is_ordered + ("code" if piece.kind is Kind.CODE else "value")
    while True:
        numbers[label] += 1
        yield f"{{{label}{numbers[label]}}}"


def like_masks_of(token: str) -> tuple[str, ...]:
    """A mask's number says nothing, so the rules for the first ones serve all of its kind."""
    found = _MASK.fullmatch(token)
    if found is None:
        return ()
    masks = f"{{{found[1]}1}}", f"{{{found[1]}2}}"
    # A rule may move those past an ordered placeholder.
    return (f"{{:{found[1]}1}}",) if token[1] == ":" else masks
