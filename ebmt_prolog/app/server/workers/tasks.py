"""The functions that workers run for the routes. Each returns plain data."""

from itertools import islice
from math import log1p
from statistics import fmean
from typing import TypeAlias

from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.workers.state import Route, WorkerState
from ebmt_prolog.app.workflows.json_records import rule_record, translation_record
from ebmt_prolog.app.workflows.queries import alignments, find_rules
from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.clause import format_clause
from ebmt_prolog.methods.templates.syntax import parse_template
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.errors import SegmentError
from ebmt_prolog.support.result import Request, Threshold
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.placeholders import literal_class

Record: TypeAlias = dict[str, object]


def translate(
    state: WorkerState,
    route: Route,
    request: Request,
    nbest: int,
    explained: bool,
    threshold: Threshold,
) -> Record:
    model = state.models[route.model]
    (result,) = model.translate_all([request], source=route.source, nbest=nbest, proofs=explained)
    return translation_record(result, threshold, alternatives=True, explained=explained)


def detect(state: WorkerState, text: str) -> list[tuple[str, float]]:
    """Each language and its confidence, likeliest first.

    That is the share of the letters that are in known words, less where the words are commoner
    in another language: one side of a memory often holds words copied from the other.
    """
    found: dict[str, tuple[float, float]] = {}
    for model in state.models:
        for code in model.languages:
            direction = model.direction(code)
            tokens = direction.languages[0].read(text).tokens
            words = [t for t in tokens if any(map(str.isalpha, t)) and not literal_class(t)]
            entries = [direction.lexicon.forward.entry(w) for w in words for _ in w]
            counts = [entry.occurrences for entry in entries] or [0]
            own = fmean(map(log1p, counts)), fmean(map(bool, counts))
            found[code] = max(found.get(code, own), own)
    most = max(found.values())[0] or 1.0
    guesses = [(code, known * weight / most) for code, (weight, known) in found.items()]
    return sorted(guesses, key=lambda guess: -guess[1])


def rules(
    state: WorkerState, route: Route, grep: str | None, status: str | None, offset: int, limit: int
) -> Record:
    found = find_rules(state.models[route.model], route.source, grep, status)
    page = list(islice(found, offset, offset + limit + 1))
    return {"rules": [_rule(state, route, r) for r in page[:limit]], "more": len(page) > limit}


def rule(state: WorkerState, route: Route, id: str) -> Record:
    model = state.models[route.model]
    direction = model.direction(route.source)
    corrections, number = direction.corrections, direction.resources.table.find(id)
    if id not in corrections.journal.blocks and number is not None:
        return _rule(state, route, direction.resources.table.rule(number))
    for added in corrections.in_force.corrections:
        if rule_id(corrections.template(added)) == id:
            return _rule(state, route, corrections.template(added, direction.side))
    if id not in corrections.journal.blocks and (borrowed := direction.resources.borrowed(id)):
        return _rule(state, route, borrowed.template) | {"catalog": borrowed.catalog}
    raise RefusalError(f"the model has no rule {id!r}, or it is blocked", 404)


def clause(state: WorkerState, route: Route, template: str) -> Record:
    return {"clause": _clause(state, route, parse_template(template))}


def _rule(state: WorkerState, route: Route, template: Template) -> Record:
    record = rule_record(template, state.models[route.model], route.source)
    return record | {"clause": _clause(state, route, template)}


def _clause(state: WorkerState, route: Route, template: Template) -> str:
    """A clause runs both ways, so it is shown as it is stored."""
    turned = state.models[route.model].direction(route.source).side
    return format_clause(template.reversed() if turned else template)


def concordance(
    state: WorkerState, route: Route, phrase: str, sentences: int, limit: int
) -> Record:
    direction = state.models[route.model].direction(route.source)
    found = direction.overlay.concordance.search(_tokens("phrase", phrase, direction.languages[0]))
    records = [rendering.record(sentences) for rendering in found[:limit]]
    return {"renderings": records, "more": len(found) > limit}


def align(state: WorkerState, route: Route, source: str, target: str | None) -> Record:
    direction = state.models[route.model].direction(route.source)
    first, second = direction.languages
    tokens = _tokens("source", source, first), _tokens("target", target, second) if target else None
    return {"alignments": [alignment.record() for alignment in alignments(direction, *tokens)]}


def _tokens(name: str, text: str, language: Language) -> tuple[str, ...]:
    if not (tokens := language.read(text.strip()).tokens):
        raise SegmentError(f"the {name} is empty")
    return tokens


def add(
    state: WorkerState,
    route: Route,
    source: str,
    target: str,
    context: str,
    plural: tuple[int, ...] = (),
) -> Record:
    model = state.models[route.model]
    return {"id": model.add(source, target, source=route.source, context=context, plural=plural)}


def forget(
    state: WorkerState, route: Route, example: str | int | None, rule: str | None, undo: bool
) -> Record:
    state.models[route.model].forget(example=example, rule=rule, source=route.source, undo=undo)
    return {}


def changes(state: WorkerState, route: Route, limit: int) -> Record:
    direction = state.models[route.model].direction(route.source)
    corrections, side = direction.corrections, direction.side
    added = (
        (id, corrections.example(id, side)) for id in corrections.in_force.corrections[::-1][:limit]
    )
    blocks = list(corrections.journal.blocks.values())[::-1][:limit]
    blocked = (block.template.reversed() if side else block.template for block in blocks)
    return {
        "examples": [{"id": id, "source": e.source, "target": e.target} for id, e in added],
        "blocked": [_rule(state, route, template._replace(examples=())) for template in blocked],
    }
