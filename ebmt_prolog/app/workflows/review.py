"""Reviewing a file's drafts: the entries to show, what a person may confirm, and the result."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.app.workflows.pretranslation import PLAIN, opening
from ebmt_prolog.app.workflows.pretranslation.drafting import Quotable, draft_gaps
from ebmt_prolog.app.workflows.pretranslation.filling import Translator, access_keys, why_empty
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.document import UNSAFE, UNWRITABLE, Document, Draft, Gap, one_line
from ebmt_prolog.formats.keyed.places import places
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError, SegmentError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.progress import SILENT
from ebmt_prolog.support.result import Request, Threshold
from ebmt_prolog.text.accelerators import Accelerators
from ebmt_prolog.text.directives import directives, keeps_directives
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.integrity import example_fault, with_edges_of
from ebmt_prolog.text.language_codes import normalise_language

_CODE = re.compile(r"(?<![{%])\{[^{}]+\}|<[^<>]+>")
"""How a keyed file's codes and choices look in a gap. `{{n}}` and `%{n}` are plain text."""


class ReviewRow(NamedTuple):
    gap: Gap
    draft: Draft | None
    why_empty: str | None
    """Why the file gets no draft. One that is too weak is still here, for its remarks."""
    access_key_mark: str
    """Empty unless the source has an access key."""


class Review:
    """A file and its gaps. The same files and languages always give the same gaps."""

    def __init__(
        self, path: Path, languages: tuple[str, str], existing: Path | None = None
    ) -> None:
        """`languages` are the model's. The files' own decide the direction.

        `existing` is the translation so far, for a format that keeps each language in a file.
        """
        format = registry.recognise(path)
        if format is None or not format.in_workbench:
            raise CorpusError("does not hold what its name suggests, and cannot be reviewed", path)
        reading = ReadContext((normalise_language(languages[0]), normalise_language(languages[1])))
        self.document = document = opening.open_document(path, path, reading, PLAIN)
        if existing:
            _open_existing(document, existing)
        elif not document.is_monolingual:
            document.open_target(path)
        self.languages = opening.direction_of(self.document, languages, is_given=False)

        self.name = existing.name if existing else re.sub(r"(?i)\.pot$", ".po", path.name)
        """What the translated file is called."""
        self.is_new = document.is_monolingual and not existing
        """Whether it is a second file, which starts empty."""
        if self.is_new:
            self.name = _name_in(self.languages[1], document)
            document.open_target(path.with_name(self.name), b"")
        self.only_confirmed = not document.has_comments
        """Whether drafts stay out of it, since only a ledger could tell them from translations."""
        self.gaps = self.document.gaps(self.languages)

    def entries(
        self,
        translate: Translator,
        sample: Callable[[str], Sequence[str]],
        threshold: Threshold,
    ) -> list[ReviewRow]:
        """Each gap with the draft that `pretranslate` would give it, in the file's order."""
        source, target = self.languages
        opening.check_language(self.document, self.languages, sample(target))
        keys = access_keys(self.document)
        outcomes = draft_gaps(self.gaps, lambda requests: translate(requests, source), keys, SILENT)
        return [
            ReviewRow(
                gap,
                outcome if isinstance(outcome, Draft) else None,
                why_empty(self.document, position, outcome, threshold),
                keys.prefix if keys and any(keys.remove(r.text)[1] for r in gap.requests) else "",
            )
            for position, (gap, outcome) in enumerate(zip(self.gaps, outcomes, strict=True))
        ]

    def render(self, drafts: Sequence[Draft | None]) -> bytes:
        """The file with these drafts. They come from outside, so each is checked again."""
        if len(drafts) != len(self.gaps):
            counts = f"has {len(self.gaps):,} entries to fill, not {len(drafts):,}"
            raise CorpusError(counts, self.document.path)
        if self.only_confirmed:
            drafts = [draft if draft and draft.is_confirmed else None for draft in drafts]
        held = Quotable(self.document.sources, self.document.translations)
        writable = [d and held.filtered(self._writable(k, d)) for k, d in enumerate(drafts)]
        return self.document.render(writable)

    def _writable(self, position: int, draft: Draft) -> Draft:
        gap = self.gaps[position]
        _check_count(gap, draft.texts)
        texts = checked(gap, draft.texts) if draft.is_confirmed else draft.texts
        draft = draft._replace(texts=texts, remarks=tuple(map(one_line, draft.remarks)))
        if draft.is_confirmed and self.document.is_keyed:
            _check_borrowed_codes(gap, texts)
        objection = self.document.objection(position, draft)
        if objection is None:
            return draft
        if objection == UNWRITABLE:
            lacking = one_line(" ".join(self._unwritable(position, draft)))
            raise SegmentError(f"the file's encoding cannot hold these: {lacking}")
        if objection == UNSAFE:
            raise SegmentError(_lost_codes(gap, texts))
        raise SegmentError(f"the file takes no entry {objection}")

    def _unwritable(self, position: int, draft: Draft) -> Iterator[str]:
        for character in dict.fromkeys("".join(draft.texts)):
            alone = draft._replace(texts=(character,) * len(draft.texts))
            if self.document.objection(position, alone) == UNWRITABLE:
                yield character


def _open_existing(document: Document, existing: Path) -> None:
    if not document.is_monolingual:
        raise CorpusError("holds its own translations, so give it alone", document.path)
    format = registry.recognise(existing)
    if format is None or format.document is not type(document):
        raise CorpusError(f"must be in the format of {document.path.name}", existing)
    content = read_bytes(existing)
    if content == document.data:
        raise CorpusError("is the same as the source file; give another, or none", existing)
    document.open_target(existing, content)


def _name_in(language: str, document: Document) -> str:
    """`app_en.arb` gives `app_de.arb`. `strings.xml` stays, since its folder has the language."""
    path = document.path
    for place in places(path, document.reading.wanted):
        if not place.family.has_folders and (
            place.language or path.suffix in (".properties", ".resx", "")
        ):
            return place.path_for(place.spelling(language)).name
    return path.name


def checked(gap: Gap, texts: Sequence[str]) -> tuple[str, ...]:
    """A person's texts as the file gets them. Raises `SegmentError` if one would break it."""
    _check_count(gap, texts)
    for number, (request, text) in enumerate(zip(gap.requests, texts, strict=True), 1):
        if not text.strip() or _source_of(gap, request, text) is None:
            raise SegmentError(_which(gap, number) + _fault(gap, request, text))
    return tuple(with_edges_of(r.text, text) for r, text in zip(gap.requests, texts, strict=True))


def examples(gap: Gap, texts: Sequence[str], access_key_mark: str) -> list[Example]:
    """What a model should learn from checked texts. It knows nothing of access keys."""

    def plain(text: str) -> str:
        if not access_key_mark:
            return text
        return Accelerators(access_key_mark, ()).remove(text, expected=True)[0]

    return [
        Example(plain(_source_of(gap, r, text) or r.text), plain(text), r.context, r.plural)
        for r, text in zip(gap.requests, texts, strict=True)
    ]


def _check_count(gap: Gap, texts: Sequence[str]) -> None:
    if len(texts) != len(gap.requests):
        raise SegmentError(f"the entry has {len(gap.requests)} forms to fill, not {len(texts)}")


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
