"""Taking messages apart for an engine that reads one sentence or line at a time."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.skeleton import Skeleton

_LINE_BREAK = re.compile(r"\s*[\n\r\v\f\x85\u2028\u2029]\s*")


def one_line(text: str) -> str:
    return _LINE_BREAK.sub(" ", text).strip()


def sentences_of(text: str) -> list[str]:
    return [one_line(run.written) for run in Skeleton(text, Conventions()).runs]


def lines_of(text: str) -> list[str]:
    """A message of one line is not divided."""
    return sentences_of(text) if _LINE_BREAK.search(text.strip()) else [text.strip()]


def in_pieces(
    texts: Sequence[str],
    divide: Callable[[str], list[str]],
    translate: Callable[[list[str]], Iterable[str]],
) -> Iterator[str]:
    """Each text's translation, in the text's own layout. It is empty if any piece's is."""
    groups = list(map(divide, texts))
    answers = iter(translate([piece for group in groups for piece in group]))
    for text, group in zip(texts, groups, strict=True):
        own = list(islice(answers, len(group)))
        if group == [text.strip()]:
            yield own[0]
        else:
            yield Skeleton(text, Conventions()).written(own).text if all(own) else ""
