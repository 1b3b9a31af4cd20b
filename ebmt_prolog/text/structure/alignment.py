"""Sentence alignment: pair the sentences, lines and plural branches of an example."""

from collections.abc import Iterator, Sequence
from math import inf, log
from typing import NamedTuple

from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.structure import pipes
from ebmt_prolog.text.structure.branch_pairs import aligned_branches, can_be_spelled_out
from ebmt_prolog.text.structure.branches import read_branches
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.counts import (
    count_mask,
    find_count,
    number_word,
    without_omitted_count,
)
from ebmt_prolog.text.structure.markup import Kind
from ebmt_prolog.text.structure.patterns import shown
from ebmt_prolog.text.structure.plurals import plurals_of
from ebmt_prolog.text.structure.runs import Masked, Run
from ebmt_prolog.text.structure.skeleton import Skeleton
from ebmt_prolog.text.surface.plain import plain_pair

_MOVES = {(1, 1): 0.0, (1, 2): 1.5, (2, 1): 1.5, (1, 3): 3.0, (3, 1): 3.0, (2, 2): 3.0}
"""How many runs of each side may go together, and what that costs."""
_BAND = 6
"""How far a pairing may stray from the diagonal, which keeps the time in proportion."""
_LENGTH_COST = 3.0
_UNSHARED_COST = 0.7


class RunPair(NamedTuple):
    example: Example
    """The two clean texts, with the context and plural form that they stood in."""
    masked: tuple[Masked, Masked]


def run_pairs(example: Example, conventions: Sequence[Conventions]) -> list[RunPair]:
    """At least one. Runs that cannot be paired stay together."""
    found = []
    for branch in branch_examples(example, conventions):
        source = Skeleton(branch.source, conventions[0])
        target = Skeleton(branch.target, conventions[1])
        runs = list(paired_runs(source, target))
        for pair in [pair for pair in runs if pair[0].has_words()] or runs[:1]:
            ours, theirs = _with_masked_count(plain_pair(*pair, conventions), branch, conventions)
            # Code that only one side has is text, or the rules would add and drop it.
            masks = ours.masks(set(theirs.copied()))
            both = ours.masked(masks), theirs.masked(theirs.masks(()) | masks)
            found.append(RunPair(branch._replace(source=both[0].text, target=both[1].text), both))
    whole = Run(0, example.source).masked(), Run(0, example.target).masked()
    return found or [RunPair(example, whole)]


def _with_masked_count(
    runs: Sequence[Run], branch: Example, conventions: Sequence[Conventions]
) -> Sequence[Run]:
    """The count gets the mask of its plural form, or a word if the translation leaves it out."""
    count = branch.plural and (find_count(branch.source) or find_count(branch.target))
    if not count:
        return runs
    languages = tuple(own.language for own in conventions)
    if all(count.written in run.written for run in runs):
        mask = count_mask(branch.plural, languages)
        return [run.with_count_as(count.written, mask) for run in runs]
    texts = branch[:2]
    return [
        run.with_count_as(count.written, number_word(count, run.written, branch.plural))
        if base_language(language) == "en"
        and without_omitted_count(text, other, branch.plural) != text
        else run
        for run, language, text, other in zip(runs, languages, texts, texts[::-1], strict=True)
    ]


def branch_examples(example: Example, conventions: Sequence[Conventions]) -> Iterator[Example]:
    """Each branch of a message with its translation; the example itself if they do not pair."""
    language = conventions[1].language
    try:
        source = read_branches(example.source, conventions[0].language)
        target = read_branches(example.target, language)
    except OverflowError:
        source = target = None
    theirs = target.pattern if target else None
    if source and source.syntax == "pipes":
        # Vue I18n's own rule is the same in every language.
        is_usual = pipes.is_vue(source.pattern) and not conventions[1].custom_forms
        language = "en" if is_usual else language
        theirs = pipes.read(example.target, language, is_known=True)
    if not (source and theirs and can_be_spelled_out(source.pattern + theirs)):
        yield example
        return
    plurals = plurals_of(language)
    for first, second, counts in aligned_branches(source.pattern, theirs, example.plural, plurals):
        yield Example(shown(first), shown(second), example.context, counts)


def paired_runs(source: Skeleton, target: Skeleton) -> Iterator[tuple[Run, Run]]:
    if not source.runs or not target.runs:
        return
    is_single = min(len(source.runs), len(target.runs)) == 1
    cuts = None if is_single else _cuts(source.runs, target.runs)
    i = j = 0
    for k, m in cuts or [(len(source.runs), len(target.runs))]:
        yield _joined(source, i, k), _joined(target, j, m)
        i, j = k, m


def _joined(skeleton: Skeleton, first: int, last: int) -> Run:
    runs = skeleton.runs
    return runs[first] if last == first + 1 else skeleton.run(runs[first].start, runs[last - 1].end)


def _cuts(source: Sequence[Run], target: Sequence[Run]) -> list[tuple[int, int]] | None:
    """Where each group ends, by lengths and shared codes, after Gale and Church."""
    sizes = [[len(run.written) for run in side] for side in (source, target)]
    ratio = sum(sizes[1]) / sum(sizes[0])
    codes = [[_anchors(run) for run in side] for side in (source, target)]
    best: dict[tuple[int, int], tuple[float, tuple[int, int]]] = {(0, 0): (0.0, (0, 0))}
    for k in range(1, len(source) + 1):
        middle = k * len(target) // len(source)
        for m in range(max(1, middle - _BAND), min(len(target), middle + _BAND) + 1):
            for (a, b), cost in _MOVES.items():
                if (before := best.get((k - a, m - b))) is None:
                    continue
                expected, length = ratio * sum(sizes[0][k - a : k]), sum(sizes[1][m - b : m])
                ours, theirs = set().union(*codes[0][k - a : k]), set().union(*codes[1][m - b : m])
                cost += before[0] + _LENGTH_COST * abs(log((length + 10) / (expected + 10)))
                cost += _UNSHARED_COST * len(ours ^ theirs)
                if cost < best.get((k, m), (inf,))[0]:
                    best[k, m] = cost, (k - a, m - b)
    cuts = [(len(source), len(target))]
    if cuts[0] not in best:
        return None
    while (earlier := best[cuts[-1]][1]) != (0, 0):
        cuts.append(earlier)
    return cuts[::-1]


def _anchors(run: Run) -> set[str]:
    return {*run.copied(), *(run.at(piece) for piece in run.markup if piece.kind is Kind.LITERAL)}
