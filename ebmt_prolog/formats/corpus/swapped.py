"""Finding pairs whose source and target are swapped. A file that has many is refused."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.sides import LEAST_WITNESSES, Frequency, looks_swapped, words_of

SAMPLE = 5_000
"""How many pairs of a file are judged."""
SURE_WITNESSES = 4
"""For one pair among many. With fewer, "Offline" and its Dutch "Off line" look swapped."""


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
    words = list(map(words_of, examples))
    return [Counter(word for sides in words for word in sides[side]) for side in (0, 1)]
