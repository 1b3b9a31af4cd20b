"""Sentences that a stored example has letter for letter. They keep the person's translation.

A run's usual path writes the source's markup round a clean translation. That would undo what the
translator chose: another link, other emphasis, code put into words, two sentences made one.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from rapidfuzz import fuzz

from ebmt_prolog.support.result import STRUCTURE, Request, Translation
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.integrity import example_fault, same_placeholders
from ebmt_prolog.text.placeholders import is_argument
from ebmt_prolog.text.structure.alignment import branch_examples, paired_runs
from ebmt_prolog.text.structure.counts import find_count
from ebmt_prolog.text.structure.markup import Kind
from ebmt_prolog.text.structure.runs import Run
from ebmt_prolog.text.structure.skeleton import Skeleton
from ebmt_prolog.text.surface.plain import Plain
from ebmt_prolog.text.tokens import tokenise
from ebmt_prolog.translation.counts import stored_spellings
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.proof import relocated, whole_step
from ebmt_prolog.translation.stored import stored_runs

_MOST_SENTENCES = 3
"""That a translator has made into one."""
_MOST_CODES = 8
_NUMBER = re.compile(r"\d+")


class _Match(NamedTuple):
    clean: Translation
    example: Example
    theirs: Run
    """The part of the example's target."""


def keep_unchanged(
    direction: Direction, skeleton: Skeleton, request: Request
) -> dict[int, Translation]:
    """By the position of their runs. Runs that have one translation are joined in the skeleton."""
    runs, found, position = skeleton.runs, {}, 0
    while position < len(runs):
        for count in range(1, min(_MOST_SENTENCES, len(runs) - position) + 1):
            first, last = runs[position], runs[position + count - 1]
            inner = skeleton.run(first.start, last.end) if count > 1 else first
            outer = skeleton.with_enclosing(inner)
            if outer and (match := _stored(direction, skeleton, inner, outer, request)):
                skeleton.join(position, count, outer)
                found[position] = match
                break
        position += 1
    # A wrapped message is wrapped again as a whole.
    is_wrapped = any(piece.kind is Kind.WRAP for piece in skeleton.markup)
    translations = {}
    for position, (clean, example, theirs) in found.items():
        text = theirs.verbatim().text if is_wrapped else theirs.written
        # The space between two of a translator's sentences is theirs too.
        if (following := found.get(position + 1)) and following.example == example:
            run, end = runs[position], runs[position + 1].start
            space = example.target[theirs.end : following.theirs.start]
            if not (skeleton.text[run.end : end] + space).strip(" ") and space:
                skeleton.join(position, 1, skeleton.run(run.start, end))
                text += space
        translations[position] = _as_written(clean, runs[position], text)
    return translations


def _stored(
    direction: Direction, skeleton: Skeleton, inner: Run, outer: Run, request: Request
) -> _Match | None:
    """`outer` is the run with the markup round it. Of rivals, that of the likest example counts."""
    if not inner.has_words() or any(piece.kind is Kind.BREAK for piece in outer.markup):
        return None
    memory, glossary = direction.knowledge.memory, direction.glossary
    # A figure or some code has a mask in a stored sentence only if its translation has it too.
    runs = Plain(inner, direction.conventions).run, inner
    spellings = (each for run in runs for each in stored_spellings(direction, run, request))
    candidates = [
        (memory.example(pair.id), translation)
        for text in dict.fromkeys(text for run in spellings for text in _clean_texts(run))
        for pair, translation in stored_runs(direction, request._replace(text=text))
    ]
    if len(skeleton.runs) > 1:
        candidates.sort(key=lambda own: -fuzz.ratio(own[0].source, request.text, score_cutoff=50))
    source = outer.verbatim().text
    for example, translation in candidates:
        for branch in _branches(direction, example, request, source):
            theirs = _counterpart(direction, branch, source)
            if theirs and not glossary.lost_names(source, theirs.written):
                return _Match(translation, branch, theirs)
    return None


def _branches(
    direction: Direction, example: Example, request: Request, sentence: str
) -> list[Example]:
    """The best first. A sentence with a count needs the very plural form that is asked for."""
    branches = list(branch_examples(example, direction.conventions))
    if find_count(sentence):
        branches = [branch for branch in branches if branch.plural == request.plural]
    return sorted(branches, key=lambda branch: -branch.fit(request.context, request.plural))


def _clean_texts(run: Run) -> Iterator[str]:
    """With a mask for all of its code, for all but one piece, and for none."""
    codes = set(run.copied())
    choices = [codes, *(codes - {code} for code in sorted(codes)[:_MOST_CODES]), set()]
    return (run.masked(run.masks(wanted)).text for wanted in choices[: 1 + 2 * len(codes)])


def _counterpart(direction: Direction, example: Example, source: str) -> Run | None:
    """The part of an example's target that translates this sentence, if it can stand alone."""
    skeletons = list(map(Skeleton, example[:2], direction.conventions))
    for pair in paired_runs(*skeletons):
        ours, theirs = map(Skeleton.with_enclosing, skeletons, pair)
        if ours and theirs and ours.verbatim().text == source:
            both_ways = (ours, theirs, example), (theirs, ours, example.reversed())
            is_whole = not any(_has_moved(*way) for way in both_ways)
            if is_whole and _keeps_placeholders(source, theirs.verbatim().text):
                return theirs
    return None


def _has_moved(run: Run, partner: Run, example: Example) -> bool:
    """Whether some code or number of a run is in another sentence of the example's target."""
    elsewhere = example.target[: partner.start] + example.target[partner.end :]
    others = example.source[: run.start] + example.source[run.end :]
    return any(
        piece not in partner.written and elsewhere.count(piece) > others.count(piece)
        for piece in (*run.copied(), *_NUMBER.findall(run.written))
    )


def _keeps_placeholders(source: str, target: str) -> bool:
    """Beside other sentences, it may not even number its arguments anew."""
    ours, theirs = (filter(is_argument, tokenise(text).tokens) for text in (source, target))
    return same_placeholders(ours, theirs) and not example_fault(source, target)


def _as_written(clean: Translation, run: Run, text: str) -> Translation:
    proof = clean.proof
    if proof and (clean.source, clean.text) != (run.written, text):
        inner = relocated(proof, lambda _: (0, len(run.written)), lambda _: (0, len(text)))
        proof = replace(
            whole_step(STRUCTURE, run.written, text, clean.confidence), children=(inner,)
        )
    return replace(
        clean, source=run.written, text=text, proof=proof, checked_text=run.verbatim().text
    )
