"""Weblate's masks. It sends `[X12X]` for a placeholder, tag or entity that starts at offset 12.

It puts the hidden text back as it was, so swapping two masks can turn `%s %d` into `%d %s`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import regex
from rapidfuzz.distance import Postfix, Prefix

from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.support.result import Alternative, Request, Translation
from ebmt_prolog.text.placeholders import PLACEHOLDER, TAG, is_ordered, literal_class
from ebmt_prolog.text.segmentation import MAX_CHARACTERS
from ebmt_prolog.translation.direction import Direction

_MASK = regex.compile(r"\[X\d{1,9}X\]")
_WITH_TAIL = regex.compile(
    rf"{_MASK.pattern}(?:<PRI\w+>|(?:[-+#\d.]{{0,9}}\*[\d.*]{{0,9}}(?:hh|ll|[hlLjzt])?[cs]?)?"
    r"(?:(?<=[cs])|[diouxXeEfFgG])(?![a-z]))?"
)
"""Weblate hides only the `%z` of `%zu`, and only the `%` of `%.*s` and `%<PRIu64>`."""
_SLOT = regex.compile(rf"(?!\s)(?:{PLACEHOLDER}|{TAG})", regex.V1)
_USUAL = "%s"
_UNHEARD_OF = "%97s"
"""It keeps its place as `%s` does, but leads to no stored example."""
_CONTEXT = 4
"""How many characters around an example's placeholder must agree for it to stand in."""


def translate(route: Route, text: str, nbest: int) -> Translation:
    """Translate with placeholders that the memory knows, then put the masks in their places."""
    model, direction = route.loaded(), route.direction()

    def attempt(segment: str) -> Translation:
        (result,) = model.translate_all([segment], source=route.source, nbest=nbest, proofs=False)
        return _without_reversed_alternatives(result, direction)

    if not _MASK.search(text):
        return attempt(text)
    masked = _Masked(text, _WITH_TAIL)
    # What looks like a tail may be text, as in %dx%d.
    for reading in [masked, _Masked(text, _MASK)] if any(masked.tails) else [masked]:
        for source in _stored(reading, direction):
            if found := reading.restore(attempt(source), stored=True):
                return found
    guesses = [_guessed(masked, direction)]
    guesses += [masked.filled([each] * len(masked.sizes)) for each in (_USUAL, _UNHEARD_OF)]
    for source in dict.fromkeys([*guesses, masked.filled(_MASK.findall(text))]):
        if len(source) <= MAX_CHARACTERS and (found := masked.restore(attempt(source))):
            # A guess may happen to be an example's source, which the offsets have ruled out.
            return replace(found, kind="template") if found.kind == "exact" else found
    return Translation(text, text, 0.0, "assembled", fault="its placeholders could not be kept")


def _without_reversed_alternatives(result: Translation, direction: Direction) -> Translation:
    """Only the best translation has been checked for a lost or added negation."""
    if not result.alternatives:
        return result
    own, other = direction.languages
    source, judge = own.read(result.source).tokens, direction.resources.judge
    sound = (
        a for a in result.alternatives if not judge.mismatch(source, other.read(a.text).tokens)
    )
    return replace(result, alternatives=tuple(sound))


class _Masked:
    def __init__(self, text: str, mask: regex.Pattern[str]) -> None:
        self.text = text
        slot = regex.compile(f"{mask.pattern}|{_SLOT.pattern}", regex.V1)
        self.slots: list[str] = slot.findall(text)
        self.between: list[str] = slot.split(text)
        self.pieces: list[str] = mask.split(text)
        """The text around the masks."""
        parts = [found[2:].partition("X]") for found in mask.findall(text)]
        self.tails: list[str] = [tail for _, _, tail in parts]
        offsets = pairwise(int(offset) for offset, _, _ in parts)
        self.sizes = [
            max(end - start - len(piece), 0)
            for (start, end), piece in zip(offsets, self.pieces[1:], strict=False)
        ] + [0]
        """The length of what each mask hides, or 0 if unknown, as the last one's always is."""

    def filled(self, hidden: Sequence[str]) -> str:
        return "".join(chain(*zip(self.pieces, [*hidden, ""], strict=True)))

    def hidden_in(self, source: str) -> list[str] | None:
        """What the masks stand for, if the text is `source` with some of its slots masked."""
        if _SLOT.split(source) != self.between:
            return None
        hidden = []
        for given, own in zip(self.slots, _SLOT.findall(source), strict=True):
            if _MASK.match(given):
                hidden.append(own)
            elif given != own:
                return None
        return hidden if len(hidden) == len(self.sizes) else None

    def restore(self, result: Translation, *, stored: bool = False) -> Translation | None:
        if self.hidden_in(result.source) is None:
            return None
        plain = _SLOT.findall(result.source)
        best = self._restored(result.text, plain, stored=stored)
        if best is None:
            return None
        others = {best: Alternative(best, result.confidence)}
        for other in result.alternatives:
            if words := self._restored(other.text, plain, stored=False):
                others.setdefault(words, replace(other, text=words))
        alternatives = tuple(others.values())[1:]
        return replace(result, source=self.text, text=best, alternatives=alternatives)

    def _restored(self, target: str, plain: list[str], *, stored: bool) -> str | None:
        """None unless each placeholder is there once, and means the same where it now stands."""
        found = _SLOT.findall(target)
        if stored:
            # Its translator may have moved named placeholders, or written "and" for `&amp;`.
            # But %2$s ... %1$s cannot be told to Weblate, which would put back %s ... %s.
            hidden = {own for own, given in zip(plain, self.slots, strict=True) if own != given}
            safe = _arguments(found, hidden) == _arguments(plain, hidden)
        else:
            safe = sorted(found) == sorted(plain)
        if not safe:
            return None
        waiting: dict[str, list[str]] = {}
        for own, given in zip(plain, self.slots, strict=True):
            waiting.setdefault(own, []).append(given)
        text = str(_SLOT.sub(lambda slot: (waiting.get(slot[0]) or [slot[0]]).pop(0), target))
        return text if stored or _MASK.findall(text) == _MASK.findall(self.text) else None


def _arguments(slots: list[str], hidden: set[str]) -> list[str]:
    return sorted(slot for slot in slots if slot in hidden and not slot.startswith("&"))


def _stored(masked: _Masked, direction: Direction) -> Iterator[str]:
    """The sources of the examples that Weblate would mask like this, the latest first."""
    memory, learned = direction.knowledge.memory, direction.resources.examples
    added = map(memory.example, range(direction.corrections.last_id, len(learned), -1))
    clue = max((piece.strip() for piece in masked.pieces), key=len)
    sources = [e.source for e in chain(added, reversed(learned)) if clue in e.source]
    start, end = masked.pieces[0], masked.pieces[-1]
    # Outer space does not make a segment another one.
    before, after = start[: len(start) - len(start.lstrip())], end[len(end.rstrip()) :]
    for source in dict.fromkeys(before + source.strip() + after for source in sources):
        if (
            source.startswith(start)
            and source.endswith(end)
            and (hidden := masked.hidden_in(source))
            and all(size in (0, len(own)) for size, own in zip(masked.sizes, hidden, strict=True))
            and all(map(str.endswith, hidden, masked.tails))
            and memory.exact(Request(source))
        ):
            yield source


def _guessed(masked: _Masked, direction: Direction) -> str:
    """The text with the placeholders that similar examples have in such places, and with tags."""
    usual = masked.filled([_USUAL] * len(masked.sizes))
    tokens = direction.languages[0].read(usual).tokens
    places = []
    for near in direction.knowledge.memory.nearest(tokens, Request(usual)):
        source = direction.knowledge.memory.example(near.pair.id).source
        around = pairwise(_SLOT.split(source))
        for slot, (left, right) in zip(_SLOT.findall(source), around, strict=True):
            if literal_class(slot) == "placeholder":
                places.append((slot, left, right, source))
    hidden = [
        (f"%z{tail}" if tail.isalpha() else f"%{tail}") if tail else tag
        for tail, tag in zip(masked.tails, _tags(masked), strict=True)
    ]
    followed = ""
    for k, (left, right) in enumerate(pairwise(masked.pieces)):
        fits = [
            (Postfix.similarity(left, before) + Prefix.similarity(right, after), slot, source)
            for slot, before, after, source in places
            # Two masks under one name could change places unnoticed.
            if masked.sizes[k] in (0, len(slot)) and (is_ordered(slot) or slot not in hidden)
        ]
        # A tie goes to the example that suited the mask before.
        agreement, slot, followed = max(
            fits, key=lambda fit: (fit[0], fit[2] == followed), default=(0, _USUAL, followed)
        )
        hidden[k] = hidden[k] or (slot if agreement >= _CONTEXT else _USUAL)
    return masked.filled(hidden)


def _tags(masked: _Masked) -> list[str]:
    """Two masks that hug words are taken for a pair of tags, so that the words stay inside."""
    tags, opened = [""] * len(masked.sizes), list[int]()
    for k, (left, right) in enumerate(pairwise(masked.pieces)):
        if masked.tails[k]:
            continue
        size = masked.sizes[k]
        worded = opened and any(map(str.isalpha, "".join(masked.pieces[opened[-1] + 1 : k + 1])))
        if worded and not left[-1:].isspace() and (not size or size >= len("</b>")):
            tags[opened.pop()], tags[k] = "<b>", "</b>"
        elif size >= len("<b>") and (not right or right[0].isalnum()):
            opened.append(k)
    return tags
