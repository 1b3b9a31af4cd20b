"""Our own JSON API, which the workbench uses."""

import asyncio
import json
from collections.abc import Coroutine
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Depends, Query, Request
from starlette.responses import JSONResponse, Response

from ebmt_prolog.app.server import schemas
from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.guard import UPLOAD
from ebmt_prolog.app.server.service import Service
from ebmt_prolog.app.server.settings import MAX_PAGE
from ebmt_prolog.app.server.workers import tasks, uploads
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.app.workflows.pretranslation.filling import MIN_CONFIDENCE
from ebmt_prolog.formats import registry
from ebmt_prolog.support import result
from ebmt_prolog.text.language_names import english_name

R = TypeVar("R")

_FILE: dict[str, Any] = {"content": {"application/octet-stream": {}}}


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Serving = Annotated[Service, Depends(_service)]


async def may_write(service: Serving, request: Request) -> bool:
    return request.state.has_token and not service.settings.read_only


async def writable(service: Serving, request: Request) -> None:
    if service.settings.read_only:
        raise RefusalError("this server is read-only", 403)
    if not request.state.has_token:
        raise RefusalError("a change needs the token; use the link that the server printed", 403)


def chosen_route(service: Service, choice: schemas.Choice) -> Route:
    return service.route(choice.source_language, choice.target_language, choice.model)


# The routes hand on the workers' records as they are; `response_model` only describes them.
router = APIRouter(responses={"default": {"model": schemas.Fault, "description": "A refusal"}})


@router.head("/health", include_in_schema=False)
@router.get("/health", response_model=schemas.Health)
async def health(service: Serving) -> Response:
    """`ok` with all its workers, `degraded` with some, and `down`, as status 500, with none."""
    ready = service.pool.ready
    status = "ok" if ready == service.pool.size else "degraded" if ready else "down"
    return JSONResponse({"status": status, "workers": ready}, 200 if ready else 500)


@router.get("/api/models", response_model=schemas.Models)
async def models(service: Serving, request: Request) -> Response:
    """The models that are served, and whether this caller may change them."""
    described = [
        {
            "name": name,
            "languages": [{"code": code, "name": english_name(code)} for code in codes],
            "calibrated": calibrated,
        }
        for name, codes, calibrated in service.pool.served
    ]
    return JSONResponse({"models": described, "read_only": not await may_write(service, request)})


@router.post("/api/translate", response_model=schemas.Translation)
async def translate(service: Serving, given: schemas.Segment) -> Response:
    """Translate one segment."""
    route, request = chosen_route(service, given), result.Request(given.text, given.context)
    threshold = service.settings.threshold.unless(given.min_confidence, given.min_ready)
    record = await service.pool.read(
        tasks.translate, route, request, given.nbest, given.explain, threshold
    )
    return JSONResponse(record)


@router.get("/api/rules", response_model=schemas.Rules)
async def rules(service: Serving, given: Annotated[schemas.RuleSearch, Query()]) -> Response:
    """A page of the rules, in the order of rules.pl."""
    search = given.grep, given.status, given.offset, given.limit
    return JSONResponse(await service.pool.read(tasks.rules, chosen_route(service, given), *search))


@router.get("/api/rules/{id}", response_model=schemas.Rule)
async def rule(service: Serving, id: str, given: Annotated[schemas.Choice, Query()]) -> Response:
    """One rule."""
    return JSONResponse(await service.pool.read(tasks.rule, chosen_route(service, given), id))


@router.get("/api/clause", response_model=schemas.Clause)
async def clause(service: Serving, given: Annotated[schemas.TemplateText, Query()]) -> Response:
    """The Prolog form of a template, such as one that was made for a single segment."""
    route = chosen_route(service, given)
    return JSONResponse(await service.pool.read(tasks.clause, route, given.template))


@router.get("/api/concordance", response_model=schemas.Renderings)
async def concordance(service: Serving, given: Annotated[schemas.Phrase, Query()]) -> Response:
    """How the examples translate a phrase, commonest translation first."""
    search = given.phrase, given.sentences, given.limit
    return JSONResponse(
        await service.pool.read(tasks.concordance, chosen_route(service, given), *search)
    )


@router.post("/api/align", response_model=schemas.Alignments)
async def align(service: Serving, given: schemas.Pair) -> Response:
    """A pair's alignment matrix, with its anchors and blocks."""
    route = chosen_route(service, given)
    return JSONResponse(await service.pool.read(tasks.align, route, given.source, given.target))


@router.post("/api/add", response_model=schemas.Added, dependencies=[Depends(writable)])
async def add(service: Serving, given: schemas.Addition) -> Response:
    """Teach a translation. To undo that, forget the example with the id that comes back."""
    example = given.source, given.target, given.context, given.plural
    return JSONResponse(await service.pool.write(tasks.add, chosen_route(service, given), *example))


@router.post("/api/forget", dependencies=[Depends(writable)])
async def forget(service: Serving, given: schemas.Withdrawal) -> Response:
    """Withdraw an example or block a rule, or undo either."""
    change = given.example, given.rule, given.undo
    return JSONResponse(
        await service.pool.write(tasks.forget, chosen_route(service, given), *change)
    )


@router.post("/api/keep", response_model=schemas.Clause, dependencies=[Depends(writable)])
async def keep(service: Serving, given: schemas.Keeping) -> Response:
    """Write a proof's rule into rules.pl as your own clause, or undo that."""
    route = chosen_route(service, given)
    record = await service.pool.write(tasks.keep, route, given.rule, given.undo)
    await service.pool.follow_disk()
    return JSONResponse(record)


@router.get("/api/corrections", response_model=schemas.Corrections)
async def corrections(service: Serving, given: Annotated[schemas.Choice, Query()]) -> Response:
    """The latest examples added and rules blocked."""
    route = chosen_route(service, given)
    return JSONResponse(await service.pool.read(tasks.changes, route, MAX_PAGE))


@router.post(
    UPLOAD,
    description=f"Fill the {registry.listed(uploads.PRETRANSLATED, 'or')} file in the body. "
    "The header `Ebmt-Summary` has the counts, as JSON.",
    response_class=Response,
    responses={200: _FILE},
    openapi_extra={"requestBody": _FILE},
)
async def pretranslate(
    service: Serving, request: Request, given: Annotated[schemas.Upload, Query()]
) -> Response:
    work = uploads.File(given.name, await request.body()), given_threshold(service, given)
    filling = service.pool.read_long(uploads.pretranslate, chosen_route(service, given), *work)
    content, summary = await _while_wanted(request, filling)
    return Response(content, 200, {"Ebmt-Summary": json.dumps(summary)}, "application/octet-stream")


def given_threshold(service: Service, given: schemas.Upload) -> result.Threshold | None:
    """None if neither the request nor the server has one."""
    own = service.settings.threshold
    if given.min_confidence is None and given.min_ready is None and not any(own):
        return None
    usual = own._replace(confidence=max(MIN_CONFIDENCE, own.confidence))
    return usual.unless(given.min_confidence, given.min_ready)


async def _while_wanted(request: Request, work: Coroutine[Any, Any, R]) -> R:
    """Give up if the client leaves, or the next file would wait minutes for this one."""
    working, leaving = asyncio.create_task(work), asyncio.ensure_future(request.receive())
    try:
        await asyncio.wait([working, leaving], return_when=asyncio.FIRST_COMPLETED)
        if not working.done():
            raise RefusalError("the client has gone")
        return working.result()
    finally:
        working.cancel()
        leaving.cancel()
