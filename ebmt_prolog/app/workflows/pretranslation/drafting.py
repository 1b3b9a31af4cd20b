"""Translating a file's gaps into drafts that keep their placeholders and access keys."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ebmt_prolog.app.workflows.pretranslation.shipping import is_fit_to_ship
from ebmt_prolog.formats.document import UNSAFE, Draft, Gap, KeyRequest, one_line
from ebmt_prolog.formats.ledger.remarks import EXACT_MATCH, KEEPS_SENTENCES, NEAREST_EXAMPLE, RIVAL
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.support.result import ENGINE, SISTER, Limit, Request, Translation
from ebmt_prolog.text.accelerators import Accelerators, key_place
from ebmt_prolog.text.directives import directive_spans, mask, unmask
from ebmt_prolog.text.integrity import example_fault, with_edges_of
from ebmt_prolog.text.language_codes import language_name
from ebmt_prolog.text.structure.verifier import draft_fault

Translate: TypeAlias = Callable[[Sequence[Request]], Iterable[Translation]]

REFUSED = "refused as too long"
NO_SOURCE = "not yet translated into the source language"
_ARROW = " => "
_NOT_LETTERS = re.compile(r"[\W_]+")


class _Task(NamedTuple):
    """One text to translate, without its access key."""

    request: Request
    formats: tuple[str, ...]
    key: str


class _Answer(NamedTuple):
    text: str | None
    """None if the translation is not safe."""
    translation: Translation


def draft_gaps(
    gaps: Sequence[Gap], translate: Translate, accelerators: Accelerators | None, progress: Progress
) -> list[Draft | str]:
    """For each gap a draft, or the reason why there is none."""
    tasks = [[_task(r, gap, accelerators) for r in _to_translate(gap)] for gap in gaps]
    distinct = list(dict.fromkeys(task for group in tasks for task in group))
    answers = _attempt(distinct, translate, progress, masked=False)
    # Masks make stored examples harder to find, so they are the second resort.
    failed = [task for task in distinct if answers[task].text is None and task.formats]
    answers |= _attempt(failed, translate, progress, masked=True)
    drafts, chosen = [], defaultdict[str, str](str)
    for gap, group in zip(gaps, tasks, strict=True):
        own = [answers[task] for task in group]
        for key in gap.access_keys:
            own[key.position] = _access_key(gap, key, own[key.position], chosen[key.menu])
            chosen[key.menu] += own[key.position].text or ""
        drafts.append(_draft(group, own, accelerators, gap.limit))
    return drafts


def _to_translate(gap: Gap) -> list[Request]:
    """The gap's requests. In the place of an access key's stands that of its label."""
    labels = {key.position: key.label for key in gap.access_keys}
    wanted = (labels.get(position, request) for position, request in enumerate(gap.requests))
    return [each if isinstance(each, Request) else Request("") for each in wanted]


def _access_key(gap: Gap, key: KeyRequest, label: _Answer, chosen: str) -> _Answer:
    """It is as sure as its label. `chosen` are the keys of the menu's earlier drafts."""
    text = key.label if isinstance(key.label, str) else label.text
    if text is None:
        return label
    letter = gap.requests[key.position].text
    place = key_place(text, letter, key.taken + chosen)
    return label._replace(text=letter if place is None else text[place])


def _task(request: Request, gap: Gap, accelerators: Accelerators | None) -> _Task:
    text, key, formats = request.text, "", gap.formats
    if accelerators:
        spans = directive_spans(text, formats)
        if not any(accelerators.prefix in text[start:end] for start, end in spans):
            text, key = accelerators.remove(text)
    text, context = (unicodedata.normalize("NFC", part) for part in (text, request.context))
    limit = gap.limit and gap.limit._replace(most=gap.limit.most - bool(key))  # The key's mark.
    return _Task(Request(text, context, request.plural, limit), formats, key)


def _attempt(
    tasks: Sequence[_Task], translate: Translate, progress: Progress, *, masked: bool
) -> dict[_Task, _Answer]:
    if not tasks:
        return {}
    masks = [mask(task.request.text, task.formats if masked else ()) for task in tasks]
    requests = [
        task.request._replace(text=text) if masked else task.request
        for task, (text, _) in zip(tasks, masks, strict=True)
    ]
    stage = "Repairing placeholders" if masked else "Translating"
    translations = progress.track(stage, translate(requests), len(requests))
    answers = {}
    for task, (_, hidden), translation in zip(tasks, masks, translations, strict=True):
        text = unmask(translation.text, hidden, task.formats) if masked else translation.text
        text = with_edges_of(task.request.text, text) if text and text.strip() else None
        is_safe = text and not _fault(task, text, translation)
        answers[task] = _Answer(text if is_safe else None, translation)
    return answers


def _fault(task: _Task, text: str, translation: Translation) -> str | None:
    source, counts = task.request.text, task.request.plural
    if translation.kind == "exact":
        return example_fault(source, text, counts, task.formats)
    if translation.checked_text:  # It has a person's sentences, and its own part is verified.
        in_directives = example_fault(source, text, counts, task.formats) if task.formats else None
        return translation.fault or in_directives
    return translation.fault or draft_fault(source, text, task.formats, counts)


def _draft(
    tasks: Sequence[_Task],
    answers: Sequence[_Answer],
    accelerators: Accelerators | None,
    limit: Limit | None,
) -> Draft | str:
    translations = [answer.translation for answer in answers]
    if any(translation.error == NO_SOURCE for translation in translations):
        return NO_SOURCE
    if refused := next((t.source for t in translations if t.error), None):
        return f"{REFUSED}: the text that begins {refused[:40]!r}"
    texts = []
    for task, (text, _) in zip(tasks, answers, strict=True):
        if text is None:
            return UNSAFE
        if accelerators and task.key:
            marked = accelerators.insert(text, task.key, directive_spans(text, task.formats))
            text = text if draft_fault(text, marked, task.formats) else marked
        texts.append(text)
    confidence = min(translation.confidence for translation in translations)
    # Plural forms mostly share their words, so they tend to be right or wrong together.
    ready = min(translation.ready for translation in translations)
    is_fit = all(map(is_fit_to_ship, translations))
    remarks = _remarks(translations)
    if limit and (overrun := limit.overrun(max(texts, key=limit.size))):
        remarks, ready, is_fit = (f"too long: {overrun}", *remarks), 0.0, False
    return Draft(tuple(texts), confidence, remarks, ready=ready, is_fit=is_fit)


def _remarks(translations: Sequence[Translation]) -> tuple[str, ...]:
    remarks = []
    for translation in translations:
        if nearest := translation.nearest:
            label = EXACT_MATCH if translation.kind == "exact" else NEAREST_EXAMPLE
            remarks.append(f"{label}: {nearest.source}{_ARROW}{nearest.target}")
        if translation.checked_text:
            remarks.append(KEEPS_SENTENCES)
        remarks += [
            f"{RIVAL}: {rival.source}{_ARROW}{rival.target}" for rival in translation.rivals
        ]
        if translation.unknown:
            remarks.append(f"unknown words: {', '.join(translation.unknown)}")
        if translation.guessed:
            remarks.append(f"guessed words: {', '.join(translation.guessed)}")
        if translation.background:
            remarks.append(f"background: {', '.join(translation.background)}")
        remarks += engine_remarks(translation)
        remarks += translation.warnings
    return tuple(dict.fromkeys(map(one_line, remarks)))


def engine_remarks(translation: Translation) -> Iterator[str]:
    """Which words came from the engine, and which by way of a sister language."""
    for method in dict(translation.from_engines):
        words = [text for own, text in translation.from_engines if own == method]
        is_all = _letters("".join(words)) == _letters(translation.text)
        origin = "the engine" if method == ENGINE else language_name(method.removeprefix(SISTER))
        yield f"from {origin}: {'all' if is_all else ' … '.join(words)}"


class Quotable:
    """The texts that a draft's remarks may quote, since the file or its project holds them.

    This keeps a private memory out of the files that we fill.
    """

    def __init__(self, *groups: Iterable[str]) -> None:
        self._groups = groups

    @cached_property
    def _held(self) -> set[str]:
        return {_letters(one_line(text)) for group in self._groups for text in group}

    def filtered(self, draft: Draft) -> Draft:
        own = {_letters(one_line(text)) for text in draft.texts}
        remarks = (self._filtered(remark, own) for remark in draft.remarks)
        return draft._replace(remarks=tuple(dict.fromkeys(filter(None, remarks))))

    def _filtered(self, remark: str, own: set[str]) -> str | None:
        label, _, example = remark.partition(": ")
        if label not in (EXACT_MATCH, NEAREST_EXAMPLE, RIVAL):
            return remark
        source, _, target = map(_letters, example.partition(_ARROW))
        if source in self._held and (target in self._held or target in own):
            return remark
        return None if label == NEAREST_EXAMPLE else label


def _letters(text: str) -> str:
    """An example has lost its access key, and may be spaced otherwise."""
    return _NOT_LETTERS.sub("", text)
