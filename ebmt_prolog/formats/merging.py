"""The plan for merging a translated file with its template, which each format then writes out.

As with msgmerge, each entry of the template is matched with an old one. An old entry without a
match is retired if it holds a person's work, and is dropped otherwise.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from ebmt_prolog.formats.document import Document


class MergePlan(NamedTuple):
    """Entries are given by their positions."""

    matches: dict[int, int]
    """The old entry for each of the template's that has one."""
    retired: list[int]
    dropped: list[int]


def plan_merge(
    old: Sequence[Sequence[Hashable]],
    new: Sequence[Sequence[Hashable]],
    holds_work: Callable[[int], bool],
) -> MergePlan:
    """`old` and `new` have each entry's keys, the strictest first. Equal entries match in order."""
    matches: dict[int, int] = {}
    left = list(range(len(old)))
    for level in range(len(new[0]) if new else 0):
        waiting: defaultdict[Hashable, deque[int]] = defaultdict(deque)
        for position in left:
            waiting[old[position][level]].append(position)
        for position, keys in enumerate(new):
            if position not in matches and (alike := waiting.get(keys[level])):
                matches[position] = alike.popleft()
        left = sorted(set(left).difference(matches.values()))
    retired = list(filter(holds_work, left))
    return MergePlan(matches, retired, sorted(set(left).difference(retired)))


def report_merge(
    document: Document, noun: str, retired: int, fate: str, differing: int = 0
) -> None:
    """`noun` is the format's word for its entries, and `fate` says where retired ones are."""
    note, path = document.reading.progress.note, document.path
    if retired:
        note(f"{path}: {retired:,} of its {noun} left the input, and are {fate}.")
    if differing:
        note(
            f"{path}: kept its own translation of {differing:,} {noun} that the input translates "
            "otherwise. To take the input's, give --overwrite."
        )
