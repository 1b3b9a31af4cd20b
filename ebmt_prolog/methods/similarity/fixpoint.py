"""Apply both heuristics to pairs of atomic templates until nothing new is learned."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice, pairwise
from typing import TypeAlias

import numpy as np

from ebmt_prolog.methods.similarity.alphabet import MAX_VARIABLES, Alphabet, Rule, is_atomic
from ebmt_prolog.methods.similarity.heuristics import (
    Lesson,
    Limits,
    Place,
    match_atoms,
    replace_differences,
    replace_similarities,
)
from ebmt_prolog.methods.similarity.statistics import Evidence, Statistics
from ebmt_prolog.support.parallel import Executor, chunks
from ebmt_prolog.support.progress import Progress

EXHAUSTIVE = 400
"""Every pair is compared as long as there are no more atomic templates than this."""
MAX_UNTESTED = 2000
"""Past this many templates, or `EXHAUSTIVE` atomic ones, learning starts again strictly."""
MAX_PLACES = 100
"""How many known correspondences inside one atom are considered."""
MIN_AGREEMENT = 0.35
"""The least product of the two confidence factors that a strict run accepts."""
NEAR_BEST = 0.8
"""The least share of its best rival's agreement that a strict run accepts."""
MAX_TOKENS_SEEN_ONCE = 3
"""On both sides together: a strict run takes a word's translation from a single example."""
MAX_GAP = 2
"""The longest difference, in tokens, that a frame leaves open."""
PARTNERS = 2
"""How many earlier atoms with the same frame each atom is compared with."""
PAIRS_PER_WORD = 10

Positions: TypeAlias = tuple[int, int]

_GENEROUS = Limits(separations=2, correspondences=MAX_VARIABLES)
_STRICT = Limits(separations=0, correspondences=3)
_CHUNK = 10_000


class Knowledge:
    """The atomic templates learned so far, and where they stand inside another."""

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


class Learner:
    """One run to the fixpoint. A strict one keeps only what the corpus gives evidence for."""

    def __init__(
        self, atoms: Sequence[Rule], alphabet: Alphabet, statistics: Statistics, strict: bool
    ) -> None:
        self.learned: dict[Rule, Evidence] = {}
        self._atoms = list(atoms)
        self._given = set(atoms)
        self._alphabet = alphabet
        self._statistics = statistics
        self._strict = strict
        self._judged: set[Rule] = set()
        self._origins: dict[Rule, Rule] = {}
        self._best: tuple[dict[str, float], ...] = ({}, {})

    def run(self, executor: Executor, progress: Progress) -> bool:
        """Learn in rounds. False if a run that is not strict outgrows its limits."""
        atoms, knowledge, index = self._atoms, Knowledge(), CandidateIndex()
        waiting: list[Positions] = []
        start = 0
        while start < len(atoms):
            small = len(atoms) <= EXHAUSTIVE
            if not (small or self._strict):
                return False
            knowledge.add(atoms[start:])
            due = self._touched(waiting, start)
            waiting = [pair for pair in waiting if pair not in due]
            every_pair = ((a, b) for b in range(start, len(atoms)) for a in range(b))
            due.update(every_pair if small else index.extend(atoms, start))
            start = len(atoms)
            jobs = chunks(sorted(due), _CHUNK if self._strict else _CHUNK // 10)
            results = executor.map(_compare, (atoms[:], knowledge, self._strict), jobs)
            for matched, lessons in progress.track("Comparing examples", results, len(jobs)):
                waiting += matched
                for rule, origin in lessons:
                    self._consider(rule, origin)
                if len(self.learned) > MAX_UNTESTED and not self._strict:
                    return False
            atoms += [
                rule for rule in self._unbeaten() if is_atomic(rule) and rule not in self._given
            ]
            self._given.update(atoms[start:])
        self.learned = self._unbeaten()
        return True

    def _touched(self, pairs: list[Positions], start: int) -> set[Positions]:
        """The pairs that may now teach more, since a new atom stands inside a member."""
        fresh = Knowledge(self._atoms[start:] if pairs else ())
        members = {number for pair in pairs for number in pair}
        touched = {number for number in members if any(fresh.places(self._atoms[number]))}
        return {pair for pair in pairs if not touched.isdisjoint(pair)}

    def _consider(self, rule: Rule, origin: Rule) -> None:
        if rule in self._judged:
            return
        short = is_atomic(rule) and len(rule[0]) + len(rule[1]) <= MAX_TOKENS_SEEN_ONCE
        # Counting is dear, so it waits until a second atom has given the same rule.
        if self._strict and not short and self._origins.setdefault(rule, origin) == origin:
            return
        self._judged.add(rule)
        if not self._alphabet.is_balanced(rule):
            return
        evidence = self._statistics.weigh(rule)
        if self._strict:
            if evidence.agreement < MIN_AGREEMENT or not (short or evidence.support > 1):
                return
            for side, best in zip(rule, self._best, strict=True):
                best[side] = max(best.get(side, 0.0), evidence.agreement)
        self.learned[rule] = evidence

    def _unbeaten(self) -> dict[Rule, Evidence]:
        """What is learned, less the rules with a side that agrees far better with another."""
        sources, targets = self._best
        return {
            rule: evidence
            for rule, evidence in self.learned.items()
            if evidence.agreement
            >= NEAR_BEST * max(sources.get(rule[0], 0), targets.get(rule[1], 0))
        }


def _compare(
    shared: tuple[list[Rule], Knowledge, bool], pairs: Sequence[Positions]
) -> tuple[list[Positions], list[Lesson]]:
    """The pairs worth another look when more is known, and what the pairs teach now."""
    atoms, knowledge, strict = shared

    @cache
    def places(atom: Rule) -> list[Place]:
        return list(islice(knowledge.places(atom), MAX_PLACES))

    limits = _STRICT if strict else _GENEROUS
    waiting = []
    lessons: dict[Lesson, None] = {}
    for pair in pairs:
        first, second = atoms[pair[0]], atoms[pair[1]]
        if match := match_atoms(first, second):
            taught = [
                *replace_differences(first, second, match, places, limits),
                *replace_similarities(first, second, match, places, limits),
            ]
            lessons.update(dict.fromkeys(taught))
            if not (strict and taught):
                waiting.append(pair)
    return waiting, [lesson for lesson in lessons if not strict or _is_simple(lesson[0])]


def _is_simple(rule: Rule) -> bool:
    """At most two variables, not side by side: those would match every way to divide a span."""
    source, target = rule
    return not ("\3" in source or "\1\2" in source or "\1\2" in target or "\2\1" in target)
