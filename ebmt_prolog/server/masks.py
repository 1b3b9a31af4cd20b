"""Weblate's masks. It sends `[X12X]` for any placeholder, which no example has."""

from dataclasses import replace

import regex

from ebmt_prolog.result import Translation
from ebmt_prolog.server.desk import Desk, Route
from ebmt_prolog.text.placeholders import PLACEHOLDER, TAG

_MASK = regex.compile(r"\[X\d+X\]")
_SLOT = regex.compile(rf"(?!\s)(?:{PLACEHOLDER}|{TAG})", regex.V1)


def translate(desk: Desk, route: Route, text: str, nbest: int) -> Translation:
    """Translate with placeholders that the memory knows, then put the masks in their places."""

    def attempt(segment: str) -> Translation:
        model = desk.models[route.model]
        (result,) = model.translate_all([segment], source=route.source, nbest=nbest, proofs=False)
        return result

    if not _MASK.search(text):
        return attempt(text)
    result = attempt(_MASK.sub("%s", text))
    nearest = result.nearest
    if result.kind != "exact" and nearest and _hides(text, nearest.source):
        result = attempt(nearest.source)
    plain, masked = _SLOT.findall(result.source), _SLOT.findall(text)
    best = _restored(result.text, plain, masked)
    if best is None:
        return attempt(text)
    others = [(_restored(other.text, plain, masked), other) for other in result.alternatives]
    alternatives = tuple(replace(other, text=words) for words, other in others if words)
    return replace(result, source=text, text=best, alternatives=alternatives)


def _hides(text: str, source: str) -> bool:
    """Whether `text` is `source` with some of its placeholders masked."""
    return _SLOT.split(text) == _SLOT.split(source) and all(
        given == stored or _MASK.fullmatch(given)
        for given, stored in zip(_SLOT.findall(text), _SLOT.findall(source), strict=True)
    )


def _restored(target: str, plain: list[str], masked: list[str]) -> str | None:
    """None unless each placeholder is there once, and means the same where it now stands."""
    found = _SLOT.findall(target)
    # A translator's %2$s ... %1$s cannot be told to Weblate, which would put back %s ... %s.
    if len(plain) != len(masked) or sorted(found) != sorted(plain):
        return None
    waiting: dict[str, list[str]] = {}
    for placeholder, mask in zip(plain, masked, strict=True):
        waiting.setdefault(placeholder, []).append(mask)
    return str(_SLOT.sub(lambda slot: waiting[slot[0]].pop(0), target))
