"""The sign that ends a sentence, and the space after it. Chinese and Japanese have no space."""

from collections.abc import Iterator, Mapping

import regex

from ebmt_prolog.text.placeholders import CJK
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.surface.prose import Prose, Vote

_WIDE_STOP = r"([。！？])[\"'”’)」』）]*+"
_BETWEEN = regex.compile(rf"{_WIDE_STOP}([ \u3000]?)(?=\w)")
_AT_END = regex.compile(rf"{_WIDE_STOP}\Z")
_OWN_STOPS = {
    CJK: {".": "。", "!": "！", "?": "？"},
    r"\p{Arabic}": {"?": "؟"},
    r"\p{Greek}": {"?": ";"},
}
"""By script, the signs that it has for those of ASCII."""
_IS_OF = {script: regex.compile(rf"[{script}]").match for script in _OWN_STOPS}


def _own_stops(prose: Prose) -> dict[str, str]:
    """The final signs of the script that the text's last word is in."""
    letter = prose.blank[-2:-1]
    return next((own for script, own in _OWN_STOPS.items() if _IS_OF[script](letter)), {})


def votes(source: Prose, target: Prose) -> Iterator[Vote]:
    for stop, gap in _BETWEEN.findall(target.blank):
        yield Vote(f"after {stop}", gap)
    if own := _own_stops(target).get(stop := source.blank[-1:]):
        yield from [Vote(f"stop {stop}", target.text[-1])] if target.text[-1] in (own, stop) else []


def ended(draft: Prose) -> Iterator[Splice]:
    """A stop that the model has only copied becomes the script's own."""
    if own := _own_stops(draft).get(stop := draft.blank[-1:]):
        yield Splice(len(draft.text) - 1, len(draft.text), draft.habits.get(f"stop {stop}", own))


def gap_after(sentence: str, gap: str, habits: Mapping[str, str]) -> str:
    """What follows a drafted sentence, where the source has this `gap`."""
    if stop := _AT_END.search(sentence):
        return habits.get(f"after {stop[1]}", habits.get("after 。", ""))
    return gap or " "
