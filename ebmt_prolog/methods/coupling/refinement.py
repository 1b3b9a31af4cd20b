"""Kaji's refinement: in each direction, settle the conflicts among templates of one source side.

An unopposed template is kept. One with many rivals and a small share is dropped. The rest are
split by the semantic categories of their examples. `side` is the side translated from, 0 or 1.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.coupling.categories import typed
from ebmt_prolog.methods.coupling.extraction import Extraction, Occurrence
from ebmt_prolog.methods.coupling.grammar import Table
from ebmt_prolog.methods.coupling.splitting import Rival, Splitter
from ebmt_prolog.methods.coupling.words import WordCoupler
from ebmt_prolog.methods.lexicon.pair import SpanPair, cut
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.templates.template import Side, Symbol, Template, Use

MANY_RIVALS = 10
SMALL_SHARE = 0.01

_Pattern: TypeAlias = tuple[Symbol, ...]
"""One side's symbols, with the variables numbered from the left."""


class Evidence(NamedTuple):
    extraction: Extraction
    tables: Mapping[int, tuple[Table, Table]]
    """By example; empty without syntax."""
    coupler: WordCoupler
    thesaurus: Thesaurus


def refine(evidence: Evidence) -> list[Template]:
    """The typed templates, then those split from them.

    One that is off in both directions stays, so that no other method brings it back.
    """
    extraction, tables, _, thesaurus = evidence
    templates = list(extraction.templates)
    if tables:
        templates = [typed(t, extraction.occurrences(n), tables) for n, t in enumerate(templates)]
    parts: dict[tuple[Side, Side], Template] = {}
    for side in (0, 1):
        direction = _Direction(templates, side, evidence)
        direction.drop()
        # Induced classes show gender and part of speech, which the general rules do better.
        for part in direction.split() if len(thesaurus) and not thesaurus.induced else ():
            parts.setdefault(part.key, part)
    return [*templates, *parts.values()]


class _Direction:
    """The templates in use from one side, by their numbers and grouped by that side."""

    def __init__(self, templates: list[Template], side: int, evidence: Evidence) -> None:
        self._templates = templates
        self._side = side
        self._extraction, self._tables, self._coupler, self._thesaurus = evidence
        self._groups: dict[_Pattern, list[int]] = {}
        for number, template in enumerate(templates):
            if template.use(side).enabled:
                pattern = _pattern(template.target.symbols) if side else template.source.symbols
                self._groups.setdefault(pattern, []).append(number)

    def drop(self) -> None:
        """Turn off each template that has many rivals and a small share, unless it leads them."""
        for numbers in self._groups.values():
            if len(numbers) > MANY_RIVALS:
                least = min(SMALL_SHARE, max(self._use(n).confidence for n in numbers))
                for number in [n for n in numbers if self._use(n).confidence < least]:
                    self._set_use(number, self._use(number)._replace(enabled=False))
                    numbers.remove(number)

    def split(self) -> Iterator[Template]:
        """The parts of the templates that split. Each of those stays, as a fallback."""
        splitter, longer = Splitter(self._thesaurus, self._side), self._longer_patterns()
        for pattern, numbers in self._groups.items():
            if 1 not in pattern or (len(numbers) == 1 and pattern not in longer):
                continue
            rivals = [self._rival(number) for number in numbers]
            for number, place, variable in longer.get(pattern, ()):
                if rival := self._as_shorter(number, place, variable):
                    _join(rivals, rival)
            for position, confidence, parts in splitter.split(rivals):
                if position < len(numbers):
                    number = numbers[position]
                    self._set_use(number, self._use(number)._replace(confidence=confidence))
                yield from parts

    def _longer_patterns(self) -> dict[_Pattern, list[tuple[int, int, int]]]:
        """The templates that add a word beside a variable of each pattern, with both positions.

        These conflict with the pattern too: `play X1` matches all that `play the X1` does.
        """
        longer: dict[_Pattern, list[tuple[int, int, int]]] = {}
        for pattern, numbers in self._groups.items():
            for variable in [k for k, symbol in enumerate(pattern) if isinstance(symbol, int)]:
                for place in (variable - 1, variable + 1):
                    word = pattern[place] if 0 <= place < len(pattern) else None
                    if isinstance(word, str) and not self._thesaurus.categories(word):
                        shorter = pattern[:place] + pattern[place + 1 :]
                        longer.setdefault(shorter, []).extend((n, place, variable) for n in numbers)
        return longer

    def _as_shorter(self, number: int, place: int, variable: int) -> Rival | None:
        """A template as the rival of the pattern without its word at `place`, if it is one."""
        template, side = self._templates[number], self._side
        symbols, others = template.side(side).symbols, template.side(1 - side).symbols
        shared = {link[1 - side] for link in template.links if link[side] != place}
        own = {link[1 - side] for link in template.links if link[side] == place} - shared
        filler = {*own, others.index(symbols[variable])}
        if own and shared and max(filler) - min(filler) < len(filler):
            # The word is translated next to the variable, as part of a longer filler would be.
            return None
        if own and self._coupler.knows(str(symbols[place]), side):
            return self._rival(number)
        return self._widened(self._rival(number), int(symbols[variable]) - 1, place > variable)

    def _widened(self, rival: Rival, slot: int, rightwards: bool) -> Rival:
        """The rival with one more word inside a variable."""
        template, side = rival.template, self._side
        edge, step = (2 * side + 1, 1) if rightwards else (2 * side, -1)
        occurrences = []
        for pair, span, slots in rival.occurrences:
            wider = SpanPair(*(at + step * (k == edge) for k, at in enumerate(slots[slot])))
            occurrences.append(Occurrence(pair, span, (*slots[:slot], wider, *slots[slot + 1 :])))
        shape = cut(*occurrences[0])
        template = template._replace(source=shape.source, target=shape.target, links=shape.links)
        if self._tables:
            template = typed(template, occurrences, self._tables)
        return Rival(template, occurrences)

    def _rival(self, number: int) -> Rival:
        return Rival(self._templates[number], self._extraction.occurrences(number))

    def _use(self, number: int) -> Use:
        return self._templates[number].use(self._side)

    def _set_use(self, number: int, use: Use) -> None:
        template = self._templates[number]
        self._templates[number] = (
            template._replace(backward=use) if self._side else template._replace(forward=use)
        )


def _pattern(symbols: _Pattern) -> _Pattern:
    if 2 not in symbols or symbols.index(1) < symbols.index(2):
        return symbols
    return tuple(3 - symbol if isinstance(symbol, int) else symbol for symbol in symbols)


def _join(rivals: list[Rival], new: Rival) -> None:
    """Add a rival, or just its occurrences if its symbols are those of an earlier one."""
    symbols = new.template.source.symbols, new.template.target.symbols
    for template, occurrences in rivals:
        if (template.source.symbols, template.target.symbols) == symbols:
            occurrences += new.occurrences
            return
    rivals.append(new)
