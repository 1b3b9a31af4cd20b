"""The templates that a person has switched off, deleted or blocked, and what goes with them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from ebmt_prolog.methods.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.templates.template import Symbol, Template
from ebmt_prolog.text.words import is_word
from ebmt_prolog.translation.engine.compiler import Shape, shape

Sides: TypeAlias = Sequence[Sequence[Symbol]]

_PART_OF_TERM = 0.5
"""A neighbour belongs to a term if it so often translates as one of its words."""
_LETTERS = re.compile(r"\w+")


class Withheld:
    """A pair that is `struck_out` is barred in any case, and inside longer rules too."""

    def __init__(self, off: Iterable[Sides], struck_out: Iterable[Sides], lexicon: Lexicon) -> None:
        self._off = {tuple(map(tuple, sides)) for sides in off}
        self._struck_out, self._lexicon = set(map(_folded, struck_out)), lexicon
        self.pairs: dict[Symbol, list[Shape]] = {}
        """Those that have words and no variables, by their first token."""
        self._letters: dict[str, list[set[str]]] = {}
        for source, target in self._struck_out:
            if any(map(is_word, source)) and int not in map(type, source):
                self.pairs.setdefault(source[0], []).append((source, target))
                runs = _LETTERS.findall(" ".join(map(str, (*source, *target))))
                self._letters.setdefault(max(runs, key=len), []).append(set(runs))

    def __contains__(self, shape: Shape) -> bool:
        return shape in self._off or (bool(self._struck_out) and self.is_struck_out(shape))

    def __bool__(self) -> bool:
        return bool(self._off or self._struck_out)

    def is_struck_out(self, shape: Shape) -> bool:
        return _folded(shape) in self._struck_out

    def bars(self, template: Template) -> bool:
        """Whether a sentence rule would bring one back, perhaps with an article beside it."""
        return shape(template) in self or template.linked_core() in self or self.is_in(template)

    def is_in(self, template: Template) -> bool:
        """Whether a rule that no person gave has one of the pairs, aligned to each other."""
        if not self.pairs or template.is_vouched:
            return False
        source, target = _folded(shape(template))
        return any(
            self._are_aligned(template, rows, columns)
            for word in self.pairs.keys() & source
            for ours, theirs in self.pairs[word]
            for rows in _places(ours, source)
            for columns in _places(theirs, target)
        )

    def may_be_in(self, line: str) -> bool:
        """The same from a rule's line, far sooner than it could be parsed."""
        runs = set(_LETTERS.findall(fold(line.rpartition("  %: ")[0])))
        return any(own <= runs for run in runs & self._letters.keys() for own in self._letters[run])

    def _are_aligned(self, template: Template, rows: range, columns: range) -> bool:
        """`password <-> passe` is not so in `mot de passe`, since `mot` is part of the term."""
        source, target = ([*map(str, side)] for side in shape(template))
        links = [(i, j) for i, j in template.links if i in rows or j in columns]
        forward, backward = self._lexicon
        beside = [forward.probability(source[i], target[j]) for i, j in links if i not in rows]
        beside += [backward.probability(target[j], source[i]) for i, j in links if j not in columns]
        is_whole = (len(rows), len(columns)) == (len(source), len(target))
        return is_whole or (len(beside) < len(links) and max(beside, default=0) < _PART_OF_TERM)


def _places(part: tuple[Symbol, ...], whole: tuple[Symbol, ...]) -> Iterator[range]:
    starts = (n for n in range(len(whole)) if whole[n : n + len(part)] == part)
    return (range(start, start + len(part)) for start in starts)


def _folded(sides: Sides) -> Shape:
    return tuple(tuple(fold(s) if isinstance(s, str) else s for s in side) for side in sides)
