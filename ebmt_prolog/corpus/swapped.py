"""Noticing pairs whose two sides are in each other's language."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.example import Example

Frequency: TypeAlias = Callable[[int, str], int]
"""How often a lower-case word occurs on side 0 or side 1 of the other examples."""

SAMPLE = 5_000
"""How many pairs of a file are judged."""
COMMONER = 3
"""A word belongs to the side on which it is more than so many times as common."""
LEAST_WITNESSES = 2
SURE_WITNESSES = 4
"""For one pair among many. With fewer, "Offline" and its Dutch "Off line" look swapped."""

_WORD = re.compile(r"[^\W\d_]{2,}")


def looks_swapped(example: Example, frequency: Frequency, witnesses: int = LEAST_WITNESSES) -> bool:
    """Whether each side's words are far more at home on the other side."""
    at_home = misplaced = 0
    sides = _words(example)
    for side in (0, 1):
        here = there = 0
        for word in sides[side] - sides[1 - side]:  # A name may stand on both sides.
            own, other = frequency(side, word), frequency(1 - side, word)
            here += own > COMMONER * other
            there += other > COMMONER * own
        if here > there:
            return False
        at_home, misplaced = at_home + here, misplaced + there
    return misplaced >= witnesses and misplaced > COMMONER * at_home


def without_swapped(files: Mapping[Path, Sequence[Example]], reading: ReadContext) -> list[Example]:
    """The examples of all the files, less the swapped ones. A file that has many is refused.

    A file is judged by the others if they are as large, and else each pair by all the rest.
    """
    if reading.options.columns:  # The user has named the sides.
        return [example for examples in files.values() for example in examples]
    samples = {path: examples[:: len(examples) // SAMPLE + 1] for path, examples in files.items()}
    counts = {path: _counts(sample) for path, sample in samples.items()}
    totals = _counts([example for sample in samples.values() for example in sample])
    size = sum(map(len, samples.values()))

    def is_swapped(path: Path, example: Example, witnesses: int) -> bool:
        own = counts[path] if 2 * len(samples[path]) <= size else _counts([example])
        return looks_swapped(example, _less(totals, own), witnesses)

    kept: list[Example] = []
    for path, examples in files.items():
        suspects = [e for e in samples[path] if is_swapped(path, e, LEAST_WITNESSES)]
        if 2 * len(suspects) > len(samples[path]):
            advice = "Swap them in the file, or name a table's sides with --columns, such as 2,1"
            raise CorpusError(f"{_warning(suspects)} {advice}", path)
        swapped = dict.fromkeys(
            e for e in examples if suspects and is_swapped(path, e, SURE_WITNESSES)
        )
        if swapped:
            reading.progress.note(f"{path}: {_warning(list(swapped))} Such pairs are left out.")
        kept += [example for example in examples if example not in swapped]
    return kept


def _warning(swapped: Sequence[Example]) -> str:
    pairs = "1 pair" if len(swapped) == 1 else f"{len(swapped):,} pairs"
    return f"source and target look swapped in {pairs}, such as {swapped[0].source[:60]!r}."


def _less(totals: Sequence[Counter[str]], part: Sequence[Counter[str]]) -> Frequency:
    return lambda side, word: max(totals[side][word] - part[side][word], 0)


def _counts(examples: Sequence[Example]) -> list[Counter[str]]:
    words = list(map(_words, examples))
    return [Counter(word for sides in words for word in sides[side]) for side in (0, 1)]


def _words(example: Example) -> list[set[str]]:
    return [set(_WORD.findall(text.replace("İ", "i").lower())) for text in example[:2]]
