"""Reviewing a file's drafts: the entries to show, what a person may confirm, and the result."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats.document import Document, Draft, Gap, one_line
from ebmt_prolog.result import Request
from ebmt_prolog.support.errors import CorpusError, SegmentError
from ebmt_prolog.support.progress import SILENT
from ebmt_prolog.text.accelerators import Accelerators
from ebmt_prolog.text.directives import directives, keeps_directives
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.integrity import example_fault, with_edges_of
from ebmt_prolog.text.language_codes import normalise_language
from ebmt_prolog.workflows import pretranslation
from ebmt_prolog.workflows.pretranslation import opening
from ebmt_prolog.workflows.pretranslation.drafting import draft_gaps
from ebmt_prolog.workflows.pretranslation.filling import access_keys


class Entry(NamedTuple):
    gap: Gap
    draft: Draft | None
    why_empty: str | None
    """Why the file gets no draft. One that is too weak is still here, for its remarks."""
    access_key_mark: str
    """Empty unless the source has an access key."""


class Review:
    """A file and its gaps. The same file and languages always give the same gaps."""

    def __init__(self, path: Path, languages: tuple[str, str]) -> None:
        """`languages` are the model's. The file's own decide the direction."""
        reading = ReadContext((normalise_language(languages[0]), normalise_language(languages[1])))
        self.document: Document = opening.open_document(path, path, reading, pretranslation.PLAIN)
        self.languages = opening.direction_of(self.document, languages, is_given=False)
        self.gaps = self.document.gaps(self.languages)

    def entries(
        self,
        translate: pretranslation.Translator,
        sample: Callable[[str], Sequence[str]],
        min_confidence: float,
    ) -> list[Entry]:
        """Each gap with the draft that `pretranslate` would give it, in the file's order."""
        source, target = self.languages
        opening.check_script(self.document, target, sample(target))
        keys = access_keys(self.document)
        outcomes = draft_gaps(self.gaps, lambda requests: translate(requests, source), keys, SILENT)
        return [
            Entry(
                gap,
                outcome if isinstance(outcome, Draft) else None,
                self._why_empty(outcome, min_confidence),
                keys.mark if keys and any(keys.remove(r.text)[1] for r in gap.requests) else "",
            )
            for gap, outcome in zip(self.gaps, outcomes, strict=True)
        ]

    def render(self, drafts: Sequence[Draft | None]) -> bytes:
        """The file with these drafts. They come from outside, so each is checked again."""
        if len(drafts) != len(self.gaps):
            counts = f"has {len(self.gaps):,} entries to fill, not {len(drafts):,}"
            raise CorpusError(counts, self.document.path)
        pairs = zip(self.gaps, drafts, strict=True)
        return self.document.render([draft and self._writable(gap, draft) for gap, draft in pairs])

    def _why_empty(self, outcome: Draft | str, min_confidence: float) -> str | None:
        if not isinstance(outcome, Draft):
            return outcome
        if outcome.confidence < min_confidence:
            return pretranslation.UNSURE
        is_writable = all(map(self.document.can_hold, outcome.texts))
        return None if is_writable else pretranslation.UNWRITABLE

    def _writable(self, gap: Gap, draft: Draft) -> Draft:
        _check_count(gap, draft.texts)
        texts = checked(gap, draft.texts) if draft.is_confirmed else draft.texts
        if not all(map(self.document.can_hold, texts)):
            lacking = (c for c in dict.fromkeys("".join(texts)) if not self.document.can_hold(c))
            raise SegmentError(f"the file's encoding cannot hold these: {' '.join(lacking)}")
        return draft._replace(texts=texts, remarks=tuple(map(one_line, draft.remarks)))


def checked(gap: Gap, texts: Sequence[str]) -> tuple[str, ...]:
    """A person's texts as the file gets them. Raises `SegmentError` if one would break it."""
    _check_count(gap, texts)
    for number, (request, text) in enumerate(zip(gap.requests, texts, strict=True), 1):
        if not text.strip() or _source_of(gap, request, text) is None:
            form = f"form {number}: " if len(texts) > 1 else ""
            raise SegmentError(form + _fault(gap, request, text))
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


def _source_of(gap: Gap, request: Request, text: str) -> str | None:
    """The source whose placeholders the text has. "One file" may follow "%d files" instead."""
    others = gap.requests if request.plural == (1,) else ()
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
