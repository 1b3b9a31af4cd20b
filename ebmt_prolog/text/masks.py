"""Masks: the model translates a placeholder that it knows, and what that hid is put back."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


def unmasked_parts(text: str, hidden: Iterable[tuple[str, T]]) -> Iterator[str | T]:
    """The text between the masks and what each mask hid, by turns.

    `hidden` has each mask of the source with what it hid. A mask that hid several things gives
    them back in their order, and repeats the last if the text has it more often.
    """
    waiting: dict[str, list[T]] = {}
    for mask, original in hidden:
        waiting.setdefault(mask, []).append(original)
    masks = "|".join(map(re.escape, sorted(waiting, key=len, reverse=True))) or "(?!)"
    for position, part in enumerate(re.split(f"({masks})", text)):
        if position % 2 == 0:
            yield part
        else:
            yield waiting[part].pop(0) if waiting[part][1:] else waiting[part][0]


def unmasked(
    text: str, hidden: Iterable[tuple[str, str]], escape: Callable[[str], str] = str
) -> str:
    """The text with what its masks hid. `escape` is applied to the text between the masks."""
    parts = list(unmasked_parts(text, hidden))
    parts[::2] = map(escape, parts[::2])
    return "".join(parts)
