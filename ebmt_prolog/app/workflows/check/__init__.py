"""Checks of people's translations for untranslated text, negation, misalignment and terms."""

from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import partial

from rapidfuzz import fuzz, process

from ebmt_prolog.app.workflows.check.evidence import Evidence, tokens_of
from ebmt_prolog.app.workflows.check.finding import KINDS, Fault, Finding
from ebmt_prolog.app.workflows.check.form import form_faults
from ebmt_prolog.app.workflows.check.labels import label_findings
from ebmt_prolog.app.workflows.check.mismatch import Mismatches
from ebmt_prolog.formats.bitext import Located
from ebmt_prolog.methods.lexicon.dictionary import fold, stem
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.renderings import Renderings, Settled
from ebmt_prolog.model.meaning.judge import Judge
from ebmt_prolog.model.meaning.polarity import Mismatch
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.support.result import Citation
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.segmentation import MAX_CHARACTERS
from ebmt_prolog.text.structure.alignment import run_pairs
from ebmt_prolog.text.words import is_word
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.model import Model

CITED = 3
TERM_WITNESSES = range(4, 16)
TERM_SHARE = 0.98
"""Translators vary their words, so only a term that nearly never varies is held against one.

It needs a witness for each hundred examples, since a larger memory has more such words by chance.
"""
TERM_LETTERS = 4
TERM_TOKENS = 20
"""A longer text is often put in other words."""
TRANSLATED = 0.1
"""A word that the memory copies less often than this should be translated."""
COPIED_RUN = 4
"""So many such words in a row are untranslated text even inside a translation."""
NEAR_TARGET = 90
NEAR_SOURCE = 60


def check(
    model: Model, entries: Sequence[Located], source: str | None, progress: Progress = SILENT
) -> list[Finding]:
    """The worst first. Equal ones keep the order of the files."""
    progress.stage("Weighing the memory")
    checker = Checker(model.direction(source))
    findings = list(label_findings(entries))
    for entry in progress.track("Checking", entries, len(entries)):
        if max(map(len, entry.example[:2])) <= MAX_CHARACTERS:
            findings += [Finding(entry, *f) for f in checker.faults(entry.example, entry.formats)]
        else:
            progress.note(f"{entry.file}, {entry.location}: too long to check.")
    # The plural forms of one message would repeat each other.
    distinct = {(f.entry.file, f.entry.location, f.identity): f for f in findings}
    return sorted(distinct.values(), key=lambda found: -KINDS[found.kind] * found.certainty)


class Checker:
    def __init__(self, direction: Direction) -> None:
        self._direction = direction
        self._evidence = evidence = Evidence(direction)
        self._renderings = Renderings(evidence.pairs)
        self._mismatches = Mismatches(evidence)
        self._texts = [{id: e[:2][side] for id, e in evidence.examples.items()} for side in (0, 1)]

    def faults(self, example: Example, formats: tuple[str, ...] | None) -> Iterator[Fault]:
        """An untranslated text, or one for another source, would have all the other faults too."""
        direction, judge = self._direction, self._evidence.judge_of(example)
        read = [language.read for language in direction.languages]
        texts = (run.example for run in run_pairs(example, direction.conventions))
        runs = [Pair(0, read[0](run.source), read[1](run.target)) for run in texts]
        source, target = tokens_of(runs)
        yield from form_faults(example, formats, direction.conventions)
        if whole := self._untranslated(example, judge, source, target):
            yield whole
            return
        if negation := self._negation(example, judge, runs):
            yield negation
        if (odds := self._mismatches.suspicion(judge.accountant, source, target)) is not None:
            yield self._mismatch(example, odds)
        else:
            yield from self._terms(example, judge, source, target)

    def _untranslated(
        self, example: Example, judge: Judge, source: Sequence[str], target: Sequence[str]
    ) -> Fault | None:
        def wants_translation(word: str) -> bool:
            count, translations = judge.accountant.lexical.lexicon.forward.entry(word)
            return count > 1 and translations.get(fold(word), 0) < TRANSLATED and word.isalpha()

        words, others = ([fold(t) for t in side if is_word(t)] for side in (source, target))
        if words == others:
            copied = list(filter(wants_translation, words))
            is_name = len(copied) <= len(words) / 2 and len(copied) < COPIED_RUN
            message, certainty = "the target repeats the source", len(copied) / (len(copied) + 1)
        else:
            longest = SequenceMatcher(None, words, others, autojunk=False).find_longest_match()
            copied = words[longest.a : longest.a + longest.size]
            is_name = sum(map(wants_translation, copied)) < COPIED_RUN
            message, certainty = f"{' '.join(copied)!r} is not translated", 0.5
        if is_name:
            return None
        own = self._evidence.own_ids(example)
        pairs = (pair for word in copied[:CITED] for pair in self._renderings.with_word(word))
        return Fault("untranslated", message, certainty, self._cited(pairs, own))

    def _negation(self, example: Example, judge: Judge, runs: Sequence[Pair]) -> Fault | None:
        found = [mismatch for run in runs if (mismatch := _negation_in(run, judge))]
        # One on each side means only that the translator has cut the sentences elsewhere.
        if not found or len({mismatch.side for mismatch in found if not mismatch.is_half}) > 1:
            return None
        mismatch = found[0]
        # Translators often put a positive as a negative, and seldom drop a negation.
        certainty = 0.4 if mismatch.side or mismatch.is_surplus else 0.7
        cited = self._nearest(example, 0, NEAR_SOURCE)
        if not cited and not mismatch.side:
            pairs = self._renderings.with_word(mismatch.word)
            cited = self._cited(pairs, self._evidence.own_ids(example))
        return Fault("negation", mismatch.message("target"), certainty, cited)

    def _mismatch(self, example: Example, odds: float) -> Fault:
        certainty = odds / (odds + 4)
        owners = self._nearest(example, 1, NEAR_TARGET)
        if owners and fuzz.ratio(owners[0].source, example.source) < NEAR_SOURCE:
            message = f"the target seems to translate another source, {owners[0].source!r}"
            return Fault("mismatch", message, (1 + certainty) / 2, owners)
        message = "the target seems to belong to another source: too few of their words correspond"
        return Fault("mismatch", message, certainty, self._nearest(example, 0, 0))

    def _terms(
        self, example: Example, judge: Judge, source: Sequence[str], target: Sequence[str]
    ) -> Iterator[Fault]:
        glossary, own = self._direction.glossary, self._evidence.own_ids(example)
        mentions = glossary.mentions(source) + glossary.bans(source)
        if warnings := (*glossary.lost_names(*example[:2]), *glossary.warnings(source, target)):
            yield Fault("term", "; ".join(warnings))
            return
        if len(source) > TERM_TOKENS:
            return
        least = min(max(len(self._texts[0]) // 100, TERM_WITNESSES[0]), TERM_WITNESSES[-1])
        listed = {place for start, end, _ in mentions for place in range(start, end)}
        words = (fold(word) for place, word in enumerate(source) if place not in listed)
        for word in dict.fromkeys(word for word in words if len(word) >= TERM_LETTERS):
            if not judge.accountant.is_content(0, word) or word in map(fold, target):
                continue
            term = self._renderings.settled(word, own)
            if term is None or term.is_in(target) or term.is_in([word]):
                continue
            count, is_negator = len(term.following), judge.polarity.markers[0].find([word]).negators
            if count >= max(least, TERM_SHARE * term.occurrences) and not is_negator:
                usual = f"{' '.join(term.words)!r} in {count} of {term.occurrences} examples"
                outcome = "the target does not"
                if opposite := _opposite(term, target, judge):
                    outcome = f"{opposite!r} says the opposite"
                message = f"the memory translates {word!r} as {usual}, and {outcome}"
                kind, cited = "negation" if opposite else "term", self._cited(term.following, own)
                yield Fault(kind, message, 1.0 if opposite else count / (count + 10), cited)
                return

    def _nearest(self, example: Example, side: int, least: float) -> tuple[Citation, ...]:
        """The other examples that are most like it on one side."""
        own, text = self._evidence.own_ids(example), example[:2][side]
        limit = CITED + len(own)
        near = process.extract(text, self._texts[side], scorer=fuzz.ratio, limit=limit)
        ids = [id for _, score, id in near if score >= least and id not in own]
        return self._citations(ids[:CITED])

    def _cited(self, pairs: Iterable[Pair], own: frozenset[int]) -> tuple[Citation, ...]:
        """The shortest, which are the quickest to read."""
        ids = {pair.id for pair in pairs} - own
        return self._citations(sorted(ids, key=lambda id: (len(self._texts[0][id]), id))[:CITED])

    def _citations(self, ids: Iterable[int]) -> tuple[Citation, ...]:
        return tuple(Citation(id, self._texts[0][id], self._texts[1][id]) for id in ids)


def _opposite(term: Settled, target: Sequence[str], judge: Judge) -> str | None:
    """A word of the target that is the term's with a negative prefix more, or one less."""
    positive_of = partial(judge.polarity.positive_of, 1)
    if judge.polarity.markers[1].find(target).negators:
        return None
    positives = [stem(rest) for rest in map(positive_of, term.words) if rest]
    for word in target:
        rest = positive_of(word) or ""
        if rest.startswith(term.stems) or fold(word).startswith(tuple(positives)):
            return word
    return None


def _negation_in(run: Pair, judge: Judge) -> Mismatch | None:
    """In a person's text, a lone `pas` where the source has no negation is some other word."""
    target, markers = run.target.tokens, judge.polarity.markers[1]
    mismatch = judge.mismatch(run.source.tokens, target)
    if mismatch and mismatch.side and not mismatch.is_half:
        kinds = {marker for _, marker in markers.find(target).negators}
        return None if len(kinds) == 1 and kinds <= markers.halves.keys() else mismatch
    return mismatch
