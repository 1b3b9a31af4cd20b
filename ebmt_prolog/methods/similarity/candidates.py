"""Which pairs of atomic templates to compare."""

from array import array
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

from ebmt_prolog.methods.similarity.alphabet import Rule

Positions: TypeAlias = tuple[int, int]

MAX_GAP = 2
"""The longest difference, in tokens, that a frame leaves open."""
PARTNERS = 2
"""How many earlier atoms with the same frame each atom is compared with."""
PAIRS_PER_WORD = 10


class CandidateIndex:
    """Finds a few promising partners for each atom, so that the work grows linearly."""

    def __init__(self) -> None:
        self._size = 0
        self._frames = array("q")
        self._owners = array("i")
        self._holders: tuple[dict[str, tuple[int, int]], ...] = ({}, {})

    def extend(self, atoms: Sequence[Rule], start: int) -> set[Positions]:
        """The pairs, by position, that have a member from `start` on."""
        indexed, self._size = self._size, len(atoms)
        pairs = (
            *self._same_frame(atoms, indexed),
            *self._same_word(atoms, indexed),
            *_sorted_neighbours(atoms, indexed),
        )
        return {(a, b) for a, b in pairs if a < b and b >= start}

    def _same_frame(self, atoms: Sequence[Rule], start: int) -> Iterator[Positions]:
        """Sources that are the same once a short run is taken out of each."""
        import numpy as np

        for number in range(start, len(atoms)):
            source = atoms[number][0]
            size = len(source)
            frames = [
                hash((source[:at], source[at + gap :]))
                for gap in range(1, min(MAX_GAP, size // 2) + 1)
                for at in range(size - gap + 1)
            ]
            self._frames.extend(frames)
            self._owners.extend([number] * len(frames))
        # Hashes differ from run to run, but a stable sort keeps each frame's atoms in order.
        order = np.argsort(self._frames, kind="stable")
        keys, owners = np.array(self._frames)[order], np.array(self._owners)[order]
        for step in range(1, PARTNERS + 1):
            hits = np.flatnonzero((keys[step:] == keys[:-step]) & (owners[step:] >= start))
            yield from zip(owners[hits].tolist(), owners[hits + step].tolist(), strict=True)

    def _same_word(self, atoms: Sequence[Rule], start: int) -> Iterator[Positions]:
        """The first few atoms that hold a word, in a chain: they may show its translation."""
        for language, holders in enumerate(self._holders):
            for number in range(start, len(atoms)):
                for word in set(atoms[number][language]):
                    last, seen = holders.get(word, (0, 0))
                    if seen <= PAIRS_PER_WORD:
                        holders[word] = number, seen + 1
                        if seen:
                            yield last, number


def _sorted_neighbours(atoms: Sequence[Rule], start: int) -> Iterator[Positions]:
    """The atoms with the longest common beginning, and those with the longest common end."""
    for language in (0, 1):
        for step in (1, -1):
            texts = [atom[language][::step] for atom in atoms]
            order = sorted(range(len(atoms)), key=texts.__getitem__)
            for a, b in pairwise(order):
                if max(a, b) >= start and texts[a][0] == texts[b][0]:
                    yield min(a, b), max(a, b)
