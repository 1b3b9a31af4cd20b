"""The worker's tasks for a review: ordering the work, drafting, teaching and forgetting."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.app.server.workers.tasks import Record
from ebmt_prolog.app.workflows.json_records import translation_record
from ebmt_prolog.app.workflows.pretranslation import sampler
from ebmt_prolog.app.workflows.pretranslation.drafting import Translate, draft_gaps
from ebmt_prolog.app.workflows.work_order import UnknownTerm, unknown_terms, work_order
from ebmt_prolog.formats.document import Draft, Gap
from ebmt_prolog.support.errors import SegmentError
from ebmt_prolog.support.progress import SILENT
from ebmt_prolog.support.result import Reach, Request, TermChange, Threshold, Translation
from ebmt_prolog.text.accelerators import Accelerators
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.corrections import commands

ALTERNATIVES = 5
MOST_RIVALS = 5


class Lesson(NamedTuple):
    """An entry's confirmed texts, and the drafts that the reviewer saw, if any."""

    examples: Sequence[Example]
    drafts: Sequence[str] = ()


def samples(route: Route) -> dict[str, Sequence[str]]:
    return {code: sampler(route.loaded())(code) for code in (route.source, route.target)}


def plan(route: Route, texts: Sequence[str]) -> tuple[list[int], list[UnknownTerm]]:
    model = route.loaded()
    return work_order(model, texts, route.source), unknown_terms(model, texts, route.source)


def draft(route: Route, gap: Gap, keys: Accelerators | None) -> tuple[Draft | str, list[str]]:
    """The draft or the reason why there is none, and the memory's translations of its source."""
    translate = partial(route.loaded().translate_all, source=route.source, proofs=False)
    (outcome,) = draft_gaps([gap], translate, keys, SILENT)
    if len(gap.requests) > 1:
        return outcome, []
    request, memory = gap.requests[0], route.direction().knowledge.memory
    text = keys.remove(request.text)[0] if keys else request.text
    rivals = (memory.example(id).target for id in memory.exact(request._replace(text=text)))
    return outcome, list(dict.fromkeys(rivals))[:MOST_RIVALS]


def grounds(route: Route, gap: Gap, keys: Accelerators | None) -> Record:
    """For a gap of one text: its proof, and the alternatives as the file would get them."""
    results: list[Translation] = []

    def translate(requests: Sequence[Request]) -> Iterable[Translation]:
        model = route.loaded()
        results[:] = model.translate_all(requests, source=route.source, nbest=ALTERNATIVES)
        return results

    draft_gaps([gap], translate, keys, SILENT)
    (best,) = results
    record = translation_record(best, Threshold(), alternatives=False, explained=True)
    others = [replace(best, text=o.text, confidence=o.confidence) for o in best.alternatives]
    drafts = [draft_gaps([gap], _answering(each), keys, SILENT)[0] for each in (best, *others)]
    safe = {draft.texts[0]: draft.confidence for draft in drafts if isinstance(draft, Draft)}
    return record | {"alternatives": [{"translation": t, "confidence": c} for t, c in safe.items()]}


def _answering(translation: Translation) -> Translate:
    return lambda _: [translation]


def teach(route: Route, lessons: Sequence[Lesson]) -> list[list[TermChange] | str]:
    """For each lesson the terms that it has changed, or why the model refuses it."""
    model, faults = route.loaded(), list(map(_fault, lessons))
    sound = (lesson for lesson, fault in zip(lessons, faults, strict=True) if not fault)
    if examples := [example for lesson in sound for example in lesson.examples]:
        model.add_all(examples, source=route.source)
    ids = _correction_ids(route)

    def changes(lesson: Lesson) -> list[TermChange]:
        found = (
            change
            for example, seen in zip(lesson.examples, lesson.drafts, strict=False)
            if seen != example.target
            for change in model.taught(ids[example], draft=seen, source=route.source)
        )
        return list({change.source: change for change in found}.values())

    return [fault or changes(lesson) for lesson, fault in zip(lessons, faults, strict=True)]


def _fault(lesson: Lesson) -> str | None:
    try:
        for example in lesson.examples:
            commands.check(example)
    except SegmentError as error:
        return error.message
    return None


def forget(route: Route, examples: Sequence[Example]) -> None:
    """They are named by their text, since their ids change when the model is learned again."""
    ids = _correction_ids(route)
    for example in ids.keys() & set(examples):
        route.loaded().forget(example=ids[example], source=route.source)


def _correction_ids(route: Route) -> dict[Example, int]:
    direction = route.direction()
    corrections = direction.corrections
    return {corrections.example(id, direction.side): id for id in corrections.in_force.corrections}


def set_reach(route: Route, change: TermChange, reach: Reach) -> None:
    route.loaded().set_reach(change.source, change.new, reach, source=route.source)
