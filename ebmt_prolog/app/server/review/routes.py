"""The routes for reviews. They are the workbench's own, so the API's description omits them."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request
from starlette.responses import JSONResponse, Response

from ebmt_prolog.app.server import schemas
from ebmt_prolog.app.server.api import Serving, chosen_route, given_threshold, may_write, writable
from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.guard import REVIEWS
from ebmt_prolog.app.server.review.reviews import Reviews
from ebmt_prolog.app.server.workers.uploads import File


async def _reviews(request: Request) -> Reviews:
    reviews: Reviews = request.app.state.reviews
    return reviews


Open = Annotated[Reviews, Depends(_reviews)]
MayTeach = Annotated[bool, Depends(may_write)]

router = APIRouter(prefix=REVIEWS, include_in_schema=False)


@router.get("")
async def listing(reviews: Open, dropped: str = "") -> Response:
    """The project's languages, and those of these dropped files that are still there."""
    found = []
    for id in (*reviews.languages, *dropped.split()):
        with suppress(RefusalError):
            found.append(reviews.summary(id))
    return JSONResponse({"reviews": found})


@router.post("")
async def drop(
    service: Serving,
    reviews: Open,
    request: Request,
    given: Annotated[schemas.ReviewUpload, Query()],
) -> Response:
    content = await request.body()
    if (end := len(content) - given.existing_size) < 0:
        raise RefusalError("existing_size is larger than the upload")
    existing = File(given.existing_name, content[end:]) if given.existing_name else None
    route, least = chosen_route(service, given), given_threshold(service, given)
    id = await reviews.drop(route, File(given.name, content[:end]), existing, least)
    return JSONResponse({"id": id})


@router.get("/{id}")
async def changes(reviews: Open, id: str, seen: int = 0, wait: bool = False) -> Response:
    """It can wait a moment for news, so a page learns of a new draft as soon as there is one."""
    review = reviews.find(id)
    if review.opening is None:
        review.start()
    if wait:
        await review.feed.wait(seen)
    return JSONResponse(reviews.changes(id, seen))


@router.post("/{id}/show")
async def show(reviews: Open, id: str, given: schemas.Shown) -> None:
    review = reviews.find(id)
    for row in review.rows.values() if given.model_has_changed else ():
        row.is_due = True
    review.drafter.show(review.found(given.shown))


@router.post("/{id}/confirm")
async def confirm(reviews: Open, id: str, given: schemas.Answers, may_teach: MayTeach) -> Response:
    review = reviews.find(id)
    review.drafter.show(review.found(given.shown))
    refusals = await review.confirm(given.answers, may_teach=may_teach)
    return JSONResponse(reviews.changes(id, given.seen) | {"refusals": refusals})


@router.post("/{id}/undo")
async def undo(reviews: Open, id: str, given: schemas.Undoing, may_teach: MayTeach) -> Response:
    review = reviews.find(id)
    refusals = await review.undo(review.found(given.rows), may_teach=may_teach)
    return JSONResponse(reviews.changes(id, given.seen) | {"refusals": refusals})


@router.post("/{id}/reach", dependencies=[Depends(writable)])
async def reach(reviews: Open, id: str, given: schemas.Widening) -> None:
    review = reviews.find(id)
    await review.set_reach(review.row(given.row), given.term, given.reach)


@router.get("/{id}/grounds")
async def grounds(reviews: Open, id: str, row: str, form: int = 0) -> Response:
    review = reviews.find(id)
    return JSONResponse(await review.grounds(review.row(row), form))


@router.get("/{id}/file")
async def download(reviews: Open, id: str) -> Response:
    if id in reviews.languages:
        raise RefusalError("a project's translations are in its own files")
    return Response(await reviews.find(id).filled(), media_type="application/octet-stream")


@router.post("/{id}/start")
async def start(reviews: Open, id: str) -> None:
    reviews.find(id).start()


@router.post("/{id}/stop")
async def stop(reviews: Open, id: str) -> None:
    reviews.find(id).stop()


@router.post("/{id}/close")
async def close(reviews: Open, id: str) -> None:
    reviews.close(id)
