"""The functions that workers run for the routes. Each returns plain data."""

from collections.abc import Sequence
from itertools import islice
from math import log1p
from statistics import fmean
from typing import TypeAlias

from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.app.workflows.json_records import rule_record, translation_record
from ebmt_prolog.app.workflows.queries import alignments, find_rules, tokens_in
from ebmt_prolog.methods.templates.clause import format_clause
from ebmt_prolog.methods.templates.syntax import parse_template
from ebmt_prolog.methods.templates.template import BACKGROUND, Template
from ebmt_prolog.support.errors import ModelError
from ebmt_prolog.support.result import Request, Threshold
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.translation.corrections.commands import is_blocked, named_rule

Record: TypeAlias = dict[str, object]


def translate(
    route: Route, request: Request, nbest: int, explained: bool, threshold: Threshold
) -> Record:
    model = route.loaded()
    (result,) = model.translate_all([request], source=route.source, nbest=nbest, proofs=explained)
    return translation_record(result, threshold, alternatives=True, explained=explained)


def detect(routes: Sequence[Route], text: str) -> list[tuple[str, float]]:
    """Each language and its confidence, likeliest first.

    That is the share of the letters that are in known words, less where the words are commoner
    in another language: one side of a memory often holds words copied from the other.
    """
    found: dict[str, tuple[float, float]] = {}
    for route in routes:
        direction = route.direction()
        tokens = direction.languages[0].read(text).tokens
        words = [t for t in tokens if any(map(str.isalpha, t)) and not literal_class(t)]
        entries = [direction.lexicon.forward.entry(w) for w in words for _ in w]
        counts = [entry.occurrences for entry in entries] or [0]
        own = fmean(map(log1p, counts)), fmean(map(bool, counts))
        found[route.source] = max(found.get(route.source, own), own)
    most = max(found.values())[0] or 1.0
    guesses = [(code, known * weight / most) for code, (weight, known) in found.items()]
    return sorted(guesses, key=lambda guess: -guess[1])


def rules(route: Route, grep: str | None, status: str | None, offset: int, limit: int) -> Record:
    found = find_rules(route.loaded(), route.source, grep, status)
    page = list(islice(found, offset, offset + limit + 1))
    return {"rules": [_rule(route, r) for r in page[:limit]], "more": len(page) > limit}


def rule(route: Route, id: str) -> Record:
    direction = route.direction()
    try:
        found = named_rule(direction.corrections, id, direction.resources)
    except ModelError as error:
        raise RefusalError(str(error), 404) from None
    if is_blocked(direction.corrections, id):
        raise RefusalError(f"the rule {id!r} is blocked", 404)
    record = _rule(route, found.reversed() if direction.side else found) | {"id": id}
    borrowed = direction.resources.borrowed(id) if BACKGROUND in found.methods else None
    return record | ({"catalog": borrowed.catalog} if borrowed else {})


def clause(route: Route, template: str) -> Record:
    return {"clause": _clause(route, parse_template(template))}


def _rule(route: Route, template: Template) -> Record:
    record = rule_record(template, route.loaded(), route.source)
    return record | {"clause": _clause(route, template)}


def _clause(route: Route, template: Template) -> str:
    """A clause runs both ways, so it is shown as it is stored."""
    turned = route.direction().side
    return format_clause(template.reversed() if turned else template)


def concordance(route: Route, phrase: str, sentences: int, limit: int) -> Record:
    direction = route.direction()
    found = direction.overlay.concordance.search(
        tokens_in("phrase", phrase, direction.languages[0])
    )
    records = [rendering.record(sentences) for rendering in found[:limit]]
    return {"renderings": records, "more": len(found) > limit}


def align(route: Route, source: str, target: str | None) -> Record:
    found = alignments(route.direction(), source, target or None)
    return {"alignments": [alignment.record() for alignment in found]}


def add(
    route: Route, source: str, target: str, context: str, plural: tuple[int, ...] = ()
) -> Record:
    model = route.loaded()
    return {"id": model.add(source, target, source=route.source, context=context, plural=plural)}


def forget(route: Route, example: str | int | None, rule: str | None, undo: bool) -> Record:
    route.loaded().forget(example=example, rule=rule, source=route.source, undo=undo)
    return {}


def keep(route: Route, rule: str, undo: bool) -> Record:
    return {"clause": route.loaded().keep(rule, undo=undo)}


def changes(route: Route, limit: int) -> Record:
    direction = route.direction()
    corrections, side = direction.corrections, direction.side
    added = (
        (id, corrections.example(id, side)) for id in corrections.in_force.corrections[::-1][:limit]
    )
    blocks = list(corrections.journal.blocks.values())[::-1][:limit]
    blocked = (block.template.reversed() if side else block.template for block in blocks)
    return {
        "examples": [{"id": id, "source": e.source, "target": e.target} for id, e in added],
        "blocked": [_rule(route, template._replace(examples=())) for template in blocked],
    }
