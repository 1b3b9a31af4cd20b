"""The space between two sentences. Chinese and Japanese have none, since their stops are wide."""

from collections.abc import Iterator, Mapping

import regex

from ebmt_prolog.text.surface.prose import Prose, Vote

_WIDE_STOP = r"([。！？])[\"'”’)」』）]*+"
_BETWEEN = regex.compile(rf"{_WIDE_STOP}([ \u3000]?)(?=\w)")
_AT_END = regex.compile(rf"{_WIDE_STOP}\Z")


def votes(source: Prose, target: Prose) -> Iterator[Vote]:
    for stop, gap in _BETWEEN.findall(target.blank):
        yield Vote(f"after {stop}", gap)


def gap_after(sentence: str, gap: str, habits: Mapping[str, str]) -> str:
    """What follows a drafted sentence, where the source has this `gap`."""
    if stop := _AT_END.search(sentence):
        return habits.get(f"after {stop[1]}", habits.get("after 。", ""))
    return gap or " "
