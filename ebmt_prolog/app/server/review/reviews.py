"""A server's reviews: one for each language of its project, and one for each dropped file."""

import asyncio
import re
import secrets
import shutil
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from pydantic import BaseModel

from ebmt_prolog.app.server.errors import RefusalError, status_of
from ebmt_prolog.app.server.review.opening import Opening
from ebmt_prolog.app.server.review.session import Review
from ebmt_prolog.app.server.service import Service
from ebmt_prolog.app.server.workers import reviewing, uploads
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.app.server.workers.tasks import Record
from ebmt_prolog.app.workflows import update
from ebmt_prolog.app.workflows.review import dropped
from ebmt_prolog.app.workflows.review.file import ReviewFile
from ebmt_prolog.app.workflows.update.app_targets import Target
from ebmt_prolog.app.workflows.update.models import SavedModel
from ebmt_prolog.app.workflows.update.sisters import helpful_sisters
from ebmt_prolog.app.workflows.update.terms import project_terms
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.document import Draft
from ebmt_prolog.formats.options import ReadContext, ReadOptions
from ebmt_prolog.support import cache
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.files.confinement import MODELS
from ebmt_prolog.support.progress import SILENT
from ebmt_prolog.support.result import Threshold
from ebmt_prolog.text.language_names import english_name

KEPT_DAYS = 30
"""A dropped file that is not closed goes when it has been unused for so long."""
NO_MARKS = "the format has no place for our marks"
_ABOUT = "review"
_DROPPED_ID = re.compile(r"[0-9a-f]{32}")


class Dropped(BaseModel):
    """What is kept beside a dropped file, so that its review outlasts the server."""

    model: str
    languages: tuple[str, str]
    source: Path
    """Like `target`, within the review's folder."""
    target: Path
    is_new: bool
    """Whether the translation began empty."""
    threshold: Threshold | None


class Reviews:
    def __init__(self, service: Service) -> None:
        self._service, self._project = service, service.settings.project
        self._disk, self._learning = asyncio.Lock(), asyncio.Lock()
        self._reviews: dict[str, Review] = {}
        self._about: dict[str, Record] = {}
        """What the page is told of each, and does not change."""
        for language, targets in self._project.found.targets.items() if self._project else ():
            self._add_language(language, targets)
        self.languages = list(self._reviews)

    def stop(self) -> None:
        for review in self._reviews.values():
            review.stop()

    def find(self, id: str) -> Review:
        if id not in self._reviews:
            self._add_dropped(id)
        return self._reviews[id]

    def summary(self, id: str) -> Record:
        """How far the review has come. Its files are read in the background."""
        review = self.find(id)
        review.watch()
        gaps = [gap for file in review.files for gap in file.gaps.values()]
        kinds = Counter(
            "stale" if gap.old_source else "unfinished" if gap.unfinished else "draft"
            for gap in gaps
            if gap.unfinished or any(gap.drafted)
        )
        counts = {**kinds, "gap": len(gaps) - kinds.total()}
        counts["finished"] = sum(file.finished for file in review.files)
        return self._about[id] | {
            "id": id,
            "counts": counts if review.is_read else None,
            "unfillable": sum((Counter(f.unfillable) for f in review.files), Counter[str]()),
            "errors": list(review.errors.values()),
        }

    def changes(self, id: str, seen: int) -> Record:
        """The review's state, with the rows that have changed after the version `seen`."""
        review = self.find(id)
        route, opening = review.route, review.opening
        return self.summary(id) | {
            "version": review.feed.version,
            "opening": opening.record() if opening and not route else None,
            "direction": route and {"model": self._model_name(route), "from": route.source},
            "backlog": review.drafter.backlog,
            "is_paused": review.drafter.is_paused,
            "rows": [row.record() for row in review.rows.values() if row.version > seen],
        }

    def _model_name(self, route: Route) -> str:
        return self._service.pool.served[route.model].name

    # A project's languages.

    def _add_language(self, language: str, targets: Sequence[Target]) -> None:
        assert self._project is not None
        top, languages = self._project.found.folder, (self._project.found.source, language)
        reading = ReadContext(languages, ReadOptions(self._project.options.encoding))
        files = [ReviewFile(top, t, reading, self._project.settings.skip) for t in targets]
        prepare = partial(self._learn, language)
        self._reviews[language] = Review(
            top, files, self._service.pool, self._disk, prepare, _objection
        )
        self._about[language] = {"name": english_name(language), "languages": languages}

    async def _learn(self, language: str, opening: Opening) -> Route:
        """Bring the language's model up to date as `update` does, and have the workers load it."""
        assert self._project is not None
        found, settings, options = self._project
        opening.stage("Waiting for another language")
        async with self._learning:
            work = found.folder, settings._replace(targets=(language,)), options, opening
            for report in (await asyncio.to_thread(update.update, *work)).reports:
                if report.error:
                    raise report.error
            opening.stage("Loading the model")
            path = SavedModel(found.folder / MODELS, language).path
            terms = await asyncio.to_thread(
                project_terms, settings, (found.source, language), SILENT
            )
            wanted = found.folder, settings, language, options.encoding
            sisters = await asyncio.to_thread(helpful_sisters, *wanted)
            name = await self._service.pool.include(path, (terms, found.source, sisters))
        return self._service.route(found.source, None, name)

    # Dropped files.

    async def drop(
        self,
        route: Route,
        file: uploads.File,
        existing: uploads.File | None,
        least: Threshold | None,
    ) -> str:
        """Returns the id of the new review. Whoever knows it can read the file."""
        samples = await self._service.pool.read(reviewing.samples, route)
        id = secrets.token_hex(16)
        folder = _folder_of(id)

        def lay_out() -> None:
            _remove_unused()
            folder.mkdir(mode=0o700, parents=True)
            path = uploads.saved(file, folder, registry.SERVED)
            second = folder / dropped.TRANSLATION
            other = uploads.saved(existing, second, registry.SERVED) if existing else None
            source, target, languages = dropped.lay_out(path, other, samples)
            about = Dropped(
                model=self._model_name(route),
                languages=languages,
                source=source.relative_to(folder),
                target=target.relative_to(folder),
                is_new=not target.exists(),
                threshold=least,
            )
            (folder / _ABOUT).write_text(about.model_dump_json(), encoding="utf-8")

        try:
            await asyncio.to_thread(lay_out)
            (own,) = self.find(id).files
            await asyncio.to_thread(own.refresh, keep=True)
            uploads.check_count(file.name, [r for gap in own.gaps.values() for r in gap.requests])
        except EbmtError as error:
            self._remove(id)
            raise RefusalError(str(error).replace(f"{folder}/", ""), status_of(error)) from None
        return id

    def _add_dropped(self, id: str) -> None:
        folder = _folder_of(id)
        if not (_DROPPED_ID.fullmatch(id) and (folder / _ABOUT).is_file()):
            raise RefusalError("there is no such review; it may have been closed", 404)
        about = Dropped.model_validate_json((folder / _ABOUT).read_bytes())
        (folder / _ABOUT).touch()
        format = registry.recognise(folder / about.source)
        assert format is not None and format.document is not None
        only_confirmed = not format.document.has_comments

        async def prepare(_: Opening) -> Route:
            return self._service.route(*about.languages, about.model)

        def why_held(file: ReviewFile, row: str, draft: Draft) -> str | None:
            return NO_MARKS if only_confirmed else file.why_held(row, draft, about.threshold)

        target = Target(format, folder / about.source, folder / about.target, about.languages[1])
        files = [ReviewFile(folder, target, ReadContext(about.languages))]
        pool = self._service.pool
        self._reviews[id] = Review(folder, files, pool, asyncio.Lock(), prepare, why_held)
        self._about[id] = {
            "name": about.source.name,
            "languages": about.languages,
            "download": {
                "name": about.target.name,
                "is_new": about.is_new,
                "only_confirmed": only_confirmed,
                "drafts_ship": format.document.drafts_ship and not only_confirmed,
            },
        }

    def close(self, id: str) -> None:
        if id in self.languages:
            raise RefusalError("a project's language cannot be closed")
        self.find(id).stop()
        self._remove(id)

    def _remove(self, id: str) -> None:
        self._reviews.pop(id, None)
        shutil.rmtree(_folder_of(id), ignore_errors=True)


def _objection(file: ReviewFile, id: str, draft: Draft) -> str | None:
    """A review writes no drafts into a project, so only what speaks against this one matters."""
    return file.why_held(id, draft, Threshold())


def _folder_of(id: str) -> Path:
    return cache.user_folder() / "reviews" / id


def _remove_unused() -> None:
    for folder in _folder_of("").glob("*"):
        with suppress(OSError):  # Another server may be at work on it.
            used = max(path.stat().st_mtime for path in (folder, *folder.iterdir()))
            if used < time.time() - KEPT_DAYS * 24 * 3600:
                shutil.rmtree(folder)
