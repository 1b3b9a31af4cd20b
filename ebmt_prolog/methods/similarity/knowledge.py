"""The atomic templates learned so far, and where they stand inside another."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from ebmt_prolog.methods.similarity.alphabet import Rule

Place: TypeAlias = tuple[int, int, int, int]
"""The start and end in the source, then those in the target."""


class Knowledge:
    def __init__(self, atoms: Iterable[Rule] = ()) -> None:
        # Every prefix of a source is a key, so that a search stops as soon as none goes on.
        self._targets: dict[str, tuple[str, ...]] = {}
        self.add(atoms)

    def add(self, atoms: Iterable[Rule]) -> None:
        targets = self._targets
        for source, target in atoms:
            targets[source] = (*targets.get(source, ()), target)
            while (source := source[:-1]) and source not in targets:
                targets[source] = ()

    def places(self, atom: Rule) -> Iterator[Place]:
        """Where a known source and its target both stand in `atom`, as proper parts of it."""
        source, target = atom
        size, lookup = len(source), self._targets.get
        for start in range(size):
            for end in range(start + 1, size + 1 if start else size):
                translations = lookup(source[start:end])
                if translations is None:
                    break
                for translation in translations:
                    at = -1
                    while (at := target.find(translation, at + 1)) >= 0:
                        yield start, end, at, at + len(translation)
