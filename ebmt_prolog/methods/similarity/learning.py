"""Apply both heuristics to pairs of atomic templates until nothing new is learned."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple, TypeAlias

from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.methods.similarity.alphabet import FIRST_TERMINAL, Alphabet, Rule, is_atomic
from ebmt_prolog.methods.similarity.candidates import CandidateIndex, all_pairs
from ebmt_prolog.methods.similarity.heuristics import (
    match_atoms,
    replace_differences,
    replace_similarities,
)
from ebmt_prolog.methods.similarity.knowledge import Knowledge, Place
from ebmt_prolog.methods.similarity.statistics import Evidence, Statistics
from ebmt_prolog.parallel import SERIAL, Executor, chunks
from ebmt_prolog.progress import SILENT, Progress
from ebmt_prolog.templates.template import Template, Use

MAX_TOKENS = 60
"""An example with a longer side is not compared."""
MAX_PLACES = 100
"""How many known correspondences inside one atom are considered."""
EXHAUSTIVE = 400
"""Every pair is compared as long as there are no more atomic templates than this."""
MAX_UNTESTED = 2000
"""Past this many templates, or `EXHAUSTIVE` atomic ones, learning starts again with evidence."""
MIN_AGREEMENT = 0.3
"""The least product of the two confidence factors that counts as evidence."""
MAX_WORDS_SEEN_ONCE = 4

Positions: TypeAlias = tuple[int, int]


def learn_templates(
    pairs: Sequence[Pair],
    known: Sequence[Template] = (),
    executor: Executor = SERIAL,
    progress: Progress = SILENT,
) -> list[Template]:
    """The templates that the pairs teach, with the atomic ones of `known` as prior knowledge."""
    alphabet = Alphabet()
    examples, ids = [], []
    for pair in pairs:
        if example := _encode(alphabet, pair.source.tokens, pair.target.tokens):
            examples.append(example)
            ids.append(pair.id)
    earlier = [_encode(alphabet, t.source.words, t.target.words) for t in known if not t.arity]
    atoms = list(dict.fromkeys([*examples, *filter(None, earlier)]))
    statistics = Statistics(examples)
    learner = Learner(atoms, alphabet, statistics, strict=False)
    if not learner.run(executor, progress):
        learner = Learner(atoms, alphabet, statistics, strict=True)
        learner.run(executor, progress)
    given = set(examples)
    return [
        Template(
            alphabet.decode(rule[0]), alphabet.decode(rule[1]), (), ("similarity",),
            evidence.support, tuple(sorted(ids[number] for number in evidence.first)),
            Use(evidence.forward), Use(evidence.backward),
        )
        for rule, evidence in sorted(learner.learned.items())
        if rule not in given
    ]  # fmt: skip


def _encode(alphabet: Alphabet, source: Sequence[str], target: Sequence[str]) -> Rule | None:
    fits = 0 < len(source) <= MAX_TOKENS and 0 < len(target) <= MAX_TOKENS
    if fits and alphabet.has_room(len(source) + len(target)):
        return alphabet.encode(source), alphabet.encode(target)
    return None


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
        self._witnesses: dict[Rule, Rule] = {}

    def run(self, executor: Executor, progress: Progress) -> bool:
        """Learn in rounds. False if a run that is not strict outgrows its limits."""
        atoms, knowledge, index = self._atoms, Knowledge(), CandidateIndex()
        matched: list[Positions] = []
        start = 0
        while start < len(atoms):
            if len(atoms) > EXHAUSTIVE and not self._strict:
                return False
            knowledge.add(atoms[start:])
            # A pair can teach something new only if a new atom stands inside one of its members.
            fresh = Knowledge(atoms[start:] if matched else ())
            touched = {
                n for n in {n for pair in matched for n in pair} if any(fresh.places(atoms[n]))
            }
            due = {pair for pair in matched if not touched.isdisjoint(pair)}
            matched = [pair for pair in matched if pair not in due]
            if len(atoms) > EXHAUSTIVE:
                due.update(index.extend(atoms, start))
            else:
                due.update(all_pairs(start, len(atoms)))
            start = len(atoms)
            jobs = chunks(sorted(due), 20_000)
            results = executor.map(_compare, _Round(atoms[:], knowledge, self._strict), jobs)
            for found, lessons in progress.track("Comparing examples", results, len(jobs)):
                matched += found
                for rule, origin in lessons:
                    self._consider(rule, origin)
                if len(self.learned) > MAX_UNTESTED and not self._strict:
                    return False
        return True

    def _consider(self, rule: Rule, origin: Rule) -> None:
        if rule in self._judged:
            return
        atomic = is_atomic(rule)
        if self._strict and not (atomic and min(map(len, rule)) <= MAX_WORDS_SEEN_ONCE):
            if self._witnesses.setdefault(rule, origin) == origin:
                return
            del self._witnesses[rule]
        self._judged.add(rule)
        if not self._alphabet.is_balanced(rule):
            return
        evidence = self._statistics.weigh(rule)
        if self._strict and not _convinces(rule, evidence):
            return
        self.learned[rule] = evidence
        if atomic and rule not in self._given:
            self._atoms.append(rule)


def _convinces(rule: Rule, evidence: Evidence) -> bool:
    short = is_atomic(rule) and max(map(len, rule)) <= MAX_WORDS_SEEN_ONCE
    return (short or evidence.support > 1) and evidence.forward * evidence.backward >= MIN_AGREEMENT


class _Round(NamedTuple):
    atoms: list[Rule]
    knowledge: Knowledge
    strict: bool


def _compare(
    state: _Round, pairs: Sequence[Positions]
) -> tuple[list[Positions], list[tuple[Rule, Rule]]]:
    """The pairs that have match sequences, and what they teach."""

    @cache
    def places(atom: Rule) -> list[Place]:
        return list(islice(state.knowledge.places(atom), MAX_PLACES))

    matched = []
    lessons: dict[tuple[Rule, Rule], None] = {}
    for pair in pairs:
        first, second = state.atoms[pair[0]], state.atoms[pair[1]]
        if match := match_atoms(first, second):
            matched.append(pair)
            for heuristic in (replace_differences, replace_similarities):
                lessons.update(
                    dict.fromkeys(heuristic(first, second, match, places, 1 if state.strict else 2))
                )
    return matched, [lesson for lesson in lessons if not state.strict or _is_simple(lesson[0])]


def _is_simple(rule: Rule) -> bool:
    return "\x03" not in rule[0] and not any(
        p in side for side in rule for p in ("\x01\x02", "\x02\x01")
    )
