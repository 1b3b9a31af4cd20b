"""Reuse: carry a transformation list over to the stored translation (section 4)."""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.cases.alignment import Alignment
from ebmt_prolog.methods.cases.case import Case
from ebmt_prolog.methods.cases.retrieval import Match, Transform
from ebmt_prolog.methods.lexicon.pair import Pair, with_variables
from ebmt_prolog.methods.lexicon.phrase_pairs import bits
from ebmt_prolog.methods.proposal import Change, Proposal
from ebmt_prolog.methods.templates.template import Side, Symbol, Template, Use
from ebmt_prolog.text.integrity import same_placeholders

Aligner: TypeAlias = Callable[[Case], list[Alignment]]

NOWHERE = Alignment(0.0, 0, 0)
"""Where the translation of a left-out word lies, if it has no link."""
_LEANS_FORWARD = re.compile(r"-|\w+['’]")


class Edit(NamedTuple):
    """A transform carried over: the target words that it takes away."""

    transform: Transform
    alignment: Alignment


class Adaptation(NamedTuple):
    """A stored sub-case's translation, with a variable for each part that is replaced."""

    pair: Pair
    match: Match
    alignment: Alignment
    edits: list[Edit]
    slots: tuple[tuple[int, int], ...]
    target: tuple[Symbol, ...]
    columns: list[int]
    """The stored position of each symbol of the target."""

    @property
    def words(self) -> int:
        """How many words of the segment it translates itself."""
        return len(self.match.new.text) - sum([end - start for start, end in self.slots])

    def proposal(self, count: int, use: Use, features: dict[str, float]) -> Proposal:
        new = self.match.new
        source, rows = _source(new, self.slots)
        columns = {j: k for k, j in enumerate(self.columns) if isinstance(self.target[k], str)}
        places = self.match.places
        links = sorted(
            [
                (row, columns[j])
                for i, j in self.pair.links
                if j in columns and (row := rows.get(places.get(i, -1) - new.start)) is not None
            ]
        )
        changes = [
            Change(old.text, part.text, self.slots.index(part[:2]) + 1 if part.text else 0)
            for old, part, _ in sorted([edit.transform for edit in self.edits])
        ]
        template = Template(
            Side(source), Side(self.target), tuple(links), ("cases",), count, (self.pair.id,), use
        )
        return Proposal(new.start, new.end, template, self.slots, features, tuple(changes))


def adapt(pair: Pair, match: Match, align: Aligner) -> Adaptation | None:
    """The first of the sub-case's alignments in which every transform finds its place."""
    for alignment in align(match.old):
        if alignment.strays:
            continue
        free = bits(alignment.start, alignment.end)
        edits = _carry_over(pair, match.transforms, align, free)
        if edits is not None:
            adaptation = _apply(pair, match, alignment, edits)
            if _is_sound(adaptation):
                return adaptation
    return None


def _carry_over(
    pair: Pair, transforms: tuple[Transform, ...], align: Aligner, free: int
) -> list[Edit] | None:
    """Edits that take only `free` target words, none of them twice."""
    edits: list[Edit] = []
    for transform in transforms:
        found = _carry_over(pair, transform.nested, align, free) if transform.nested else None
        if found is None:
            old, new, _ = transform
            places = [place for place in align(old) if not _taken(place) & ~free]
            if not places and (new.text or any(old.start <= i < old.end for i, _ in pair.links)):
                return None
            found = [Edit(transform, places[0] if places else NOWHERE)]
        for edit in found:
            free &= ~_taken(edit.alignment)
        edits += found
    return edits


def _taken(alignment: Alignment) -> int:
    return bits(alignment.start, alignment.end) | alignment.strays


def _apply(pair: Pair, match: Match, alignment: Alignment, edits: list[Edit]) -> Adaptation:
    tokens, start, end = pair.target.tokens, alignment.start, alignment.end
    if not edits:
        return Adaptation(pair, match, alignment, [], (), tokens[start:end], [*range(start, end)])
    filled = sorted([(t.new[:2], place.start) for t, place in edits if t.new.text])
    variables = {column: number for number, (_, column) in enumerate(filled, 1)}
    taken = sum([_taken(edit.alignment) for edit in edits])
    columns = [j for j in range(start, end) if j in variables or not taken >> j & 1]
    target = tuple([variables.get(j) or tokens[j] for j in columns])
    slots = tuple([span for span, _ in filled])
    return Adaptation(pair, match, alignment, edits, slots, target, columns)


def _is_sound(adaptation: Adaptation) -> bool:
    """Something must stay, and no placeholder or tag may be lost or made up."""
    if not (adaptation.words and adaptation.target) or _halves_a_word(adaptation):
        return False
    source, _ = _source(adaptation.match.new, adaptation.slots)
    return same_placeholders(Side(source).words, Side(adaptation.target).words)


def _halves_a_word(adaptation: Adaptation) -> bool:
    """Whether it deletes what follows a hyphen or an elided word, and leaves `presse-` or `l'`."""
    tokens, kept = adaptation.pair.target.tokens, adaptation.columns
    deleted = (place.start for transform, place in adaptation.edits if not transform.new.text)
    return any(j - 1 in kept and _LEANS_FORWARD.fullmatch(tokens[j - 1]) for j in deleted)


def _source(
    case: Case, slots: tuple[tuple[int, int], ...]
) -> tuple[tuple[Symbol, ...], dict[int, int]]:
    """Its symbols, and the place among them of each word, counted from the case's start."""
    holes = [(start - case.start, end - case.start) for start, end in slots]
    return with_variables(case.text, 0, len(case.text), holes)
