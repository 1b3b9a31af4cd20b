"""Checking the texts that a reviewer confirms, and the examples that they make."""

import re
from collections.abc import Sequence

from ebmt_prolog.formats.document import UNSAFE, UNWRITABLE, Document, Draft, Gap, one_line
from ebmt_prolog.support.errors import SegmentError
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.accelerators import Accelerators
from ebmt_prolog.text.directives import directives, keeps_directives
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.integrity import example_fault, with_edges_of

_CODE = re.compile(r"(?<![{%])\{[^{}]+\}|<[^<>]+>")
"""How a keyed file's codes and choices look in a gap. `{{n}}` and `%{n}` are plain text."""


def checked(gap: Gap, texts: Sequence[str]) -> tuple[str, ...]:
    """A person's texts as the file gets them. Raises `SegmentError` if one would break it."""
    if len(texts) != len(gap.requests):
        raise SegmentError(f"the entry has {len(gap.requests)} forms to fill, not {len(texts)}")
    for number, (request, text) in enumerate(zip(gap.requests, texts, strict=True), 1):
        if not text.strip() or _source_of(gap, request, text) is None:
            raise SegmentError(_which(gap, number) + _fault(gap, request, text))
    return tuple(with_edges_of(r.text, text) for r, text in zip(gap.requests, texts, strict=True))


def check_fit(document: Document, position: int, gap: Gap, texts: tuple[str, ...]) -> None:
    """Raises `SegmentError` if the file cannot take these checked texts for this gap."""

    def objection(texts: tuple[str, ...]) -> str | None:
        return document.objection(position, Draft(texts, 1.0, is_confirmed=True))

    if document.is_keyed:
        _check_borrowed_codes(gap, texts)
    if (cause := objection(texts)) == UNWRITABLE:
        characters = dict.fromkeys("".join(texts))
        lacking = (c for c in characters if objection((c,) * len(texts)) == UNWRITABLE)
        raise SegmentError(f"the file's encoding cannot hold these: {one_line(' '.join(lacking))}")
    if cause == UNSAFE:
        raise SegmentError(_lost_codes(gap, texts))
    if cause:
        raise SegmentError(f"the file takes no entry {cause}")


def examples(gap: Gap, texts: Sequence[str], keys: Accelerators | None) -> list[Example]:
    """What a model should learn from checked texts. It knows nothing of access keys."""
    found = [
        Example(_source_of(gap, r, text) or r.text, text, r.context, r.plural)
        for r, text in zip(gap.requests, texts, strict=True)
    ]
    return list(map(keys.remove_from_example, found)) if keys else found


def _which(gap: Gap, number: int) -> str:
    """What a reason begins with, if the entry has several texts."""
    noun = "form" if all(request.plural for request in gap.requests) else "part"
    return f"{noun} {number}: " if len(gap.requests) > 1 else ""


def _check_borrowed_codes(gap: Gap, texts: Sequence[str]) -> None:
    """A keyed file restores only a text's own codes. Another form's would show in the app."""
    for number, (request, text) in enumerate(zip(gap.requests, texts, strict=True), 1):
        if _source_of(gap, request, text) == request.text:
            continue
        if borrowed := " ".join(c for c in _CODE.findall(text) if c not in request.text):
            advice = f"its source has no {borrowed}, so write the number out"
            raise SegmentError(_which(gap, number) + advice)


def _lost_codes(gap: Gap, texts: Sequence[str]) -> str:
    for number, (request, text) in enumerate(zip(gap.requests, texts, strict=True), 1):
        codes = dict.fromkeys(_CODE.findall(request.text))
        if lost := [code for code in codes if text.count(code) != request.text.count(code)]:
            return f"{_which(gap, number)}keep these as the source has them: {' '.join(lost)}"
    return "keep the placeholders and tags as the source has them"


def _source_of(gap: Gap, request: Request, text: str) -> str | None:
    """The source whose placeholders the text has. "One file" may follow "%d files" instead."""
    others = [r for r in gap.requests if r.plural] if request.plural == (1,) else []
    for source in (request, *others):
        text = with_edges_of(source.text, text)
        if not example_fault(source.text, text, request.plural, gap.formats):
            return source.text
    return None


def _fault(gap: Gap, request: Request, text: str) -> str:
    if not text.strip():
        return "the translation is empty"
    text = with_edges_of(request.text, text)
    fault = example_fault(request.text, text, request.plural, gap.formats) or ""
    if keeps_directives(request.text, text, gap.formats):
        return fault
    ours, theirs = (" ".join(directives(t, gap.formats)) or "none" for t in (request.text, text))
    return f"{fault}: the source has {ours}, the target {theirs}"
