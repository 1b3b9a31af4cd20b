"""Our own JSON API, which the workbench uses."""

import asyncio
import json
from collections.abc import Coroutine
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Depends, Query, Request
from starlette.responses import JSONResponse, Response

from ebmt_prolog.app.server import schemas
from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.guard import REVIEW, REVIEWED_FILE, UPLOAD
from ebmt_prolog.app.server.service import Service
from ebmt_prolog.app.server.settings import MAX_PAGE
from ebmt_prolog.app.server.workers import tasks, uploads
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.app.workflows import review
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


async def _writable(service: Serving, request: Request) -> None:
    if service.settings.read_only:
        raise RefusalError("this server is read-only", 403)
    if not request.state.has_token:
        raise RefusalError("a change needs the token; use the link that `serve` printed", 403)


def _route(service: Service, choice: schemas.Choice) -> Route:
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
    read_only = service.settings.read_only or not request.state.has_token
    return JSONResponse({"models": described, "read_only": read_only})


@router.post("/api/translate", response_model=schemas.Translation)
async def translate(service: Serving, given: schemas.Segment) -> Response:
    """Translate one segment."""
    route, request = _route(service, given), result.Request(given.text, given.context)
    threshold = service.settings.threshold.unless(given.min_confidence, given.min_ready)
    record = await service.pool.read(
        tasks.translate, route, request, given.nbest, given.explain, threshold
    )
    return JSONResponse(record)


@router.get("/api/rules", response_model=schemas.Rules)
async def rules(service: Serving, given: Annotated[schemas.RuleSearch, Query()]) -> Response:
    """A page of the rules, in the order of rules.pl."""
    search = given.grep, given.status, given.offset, given.limit
    return JSONResponse(await service.pool.read(tasks.rules, _route(service, given), *search))


@router.get("/api/rules/{id}", response_model=schemas.Rule)
async def rule(service: Serving, id: str, given: Annotated[schemas.Choice, Query()]) -> Response:
    """One rule."""
    return JSONResponse(await service.pool.read(tasks.rule, _route(service, given), id))


@router.get("/api/clause", response_model=schemas.Clause)
async def clause(service: Serving, given: Annotated[schemas.TemplateText, Query()]) -> Response:
    """The Prolog form of a template, such as one that was made for a single segment."""
    route = _route(service, given)
    return JSONResponse(await service.pool.read(tasks.clause, route, given.template))


@router.get("/api/concordance", response_model=schemas.Renderings)
async def concordance(service: Serving, given: Annotated[schemas.Phrase, Query()]) -> Response:
    """How the examples translate a phrase, commonest translation first."""
    search = given.phrase, given.sentences, given.limit
    return JSONResponse(await service.pool.read(tasks.concordance, _route(service, given), *search))


@router.post("/api/align", response_model=schemas.Alignments)
async def align(service: Serving, given: schemas.Pair) -> Response:
    """A pair's alignment matrix, with its anchors and blocks."""
    route = _route(service, given)
    return JSONResponse(await service.pool.read(tasks.align, route, given.source, given.target))


@router.post("/api/add", response_model=schemas.Added, dependencies=[Depends(_writable)])
async def add(service: Serving, given: schemas.Addition) -> Response:
    """Teach a translation. To undo that, forget the example with the id that comes back."""
    example = given.source, given.target, given.context, given.plural
    return JSONResponse(await service.pool.write(tasks.add, _route(service, given), *example))


@router.post("/api/forget", dependencies=[Depends(_writable)])
async def forget(service: Serving, given: schemas.Withdrawal) -> Response:
    """Withdraw an example or block a rule, or undo either."""
    change = given.example, given.rule, given.undo
    return JSONResponse(await service.pool.write(tasks.forget, _route(service, given), *change))


@router.get("/api/corrections", response_model=schemas.Corrections)
async def corrections(service: Serving, given: Annotated[schemas.Choice, Query()]) -> Response:
    """The latest examples added and rules blocked."""
    route = _route(service, given)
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
    work = uploads.File(given.name, await request.body()), _threshold(service, given)
    filling = service.pool.read_long(uploads.pretranslate, _route(service, given), *work)
    content, summary = await _while_wanted(request, filling)
    return Response(content, 200, {"Ebmt-Summary": json.dumps(summary)}, "application/octet-stream")


# The review table's routes are the workbench's own, so the description leaves them out.
# The page holds the file and the reviewer's work, and the server keeps nothing between calls.


@router.post(REVIEW, include_in_schema=False)
async def review_entries(
    service: Serving, request: Request, given: Annotated[schemas.ReviewUpload, Query()]
) -> Response:
    work = *_files(given, await request.body()), _threshold(service, given)
    filling = service.pool.read_long(uploads.review_entries, _route(service, given), *work)
    return JSONResponse(await _while_wanted(request, filling))


@router.post(f"{REVIEW}/check", include_in_schema=False)
def review_check(given: schemas.ReviewedEntry) -> Response:
    """It needs no model, so it runs in a thread and does not wait for a worker."""
    texts = review.checked(given.gap, given.texts)
    examples = review.examples(given.gap, texts, given.access_key_mark)
    return JSONResponse({"texts": texts, "examples": [e._asdict() for e in examples]})


@router.post(REVIEWED_FILE, include_in_schema=False)
async def reviewed_file(service: Serving, given: schemas.ReviewedFile) -> Response:
    work = *_files(given, given.content), given.drafts
    content = await service.pool.read(uploads.reviewed_file, _route(service, given), *work)
    return Response(content, media_type="application/octet-stream")


def _files(
    given: schemas.ReviewUpload | schemas.ReviewedFile, content: bytes
) -> tuple[uploads.File, uploads.File | None]:
    """The file, and the existing translation that may follow it."""
    if given.existing_name is None:
        return uploads.File(given.name, content), None
    if (end := len(content) - given.existing_size) < 0:
        raise RefusalError("existing_size is larger than the upload")
    return uploads.File(given.name, content[:end]), uploads.File(given.existing_name, content[end:])


def _threshold(service: Service, given: schemas.Upload) -> result.Threshold:
    own = service.settings.threshold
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
