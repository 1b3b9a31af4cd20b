"""The worker's tasks for an uploaded file. The file's own languages outrank the route's."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.settings import MAX_GAPS
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.app.server.workers.tasks import Record
from ebmt_prolog.app.workflows import pretranslation
from ebmt_prolog.app.workflows.pretranslation.filling import Translator
from ebmt_prolog.app.workflows.review import Review, ReviewRow
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.document import Draft
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.result import Request, Threshold, Translation
from ebmt_prolog.translation.model import Model

PRETRANSLATED = tuple(row for row in registry.SERVED if row not in registry.KEYED)
"""The formats that one file in and one file out is always enough for."""

_RARE_CHARACTERS = "şж語\U0001f600"
"""Only an encoding of all Unicode has every one of these."""


class File(NamedTuple):
    name: str
    content: bytes


def pretranslate(route: Route, file: File, threshold: Threshold) -> tuple[bytes, Record]:
    """The filled file and what became of its entries."""
    model = route.loaded()
    with _on_disk(PRETRANSLATED, file) as (path, _):
        summary = pretranslation.pretranslate(
            path,
            path,
            _translator(model, file.name),
            (route.source, route.target),
            min_confidence=threshold.confidence,
            min_ready=threshold.ready,
            sample=pretranslation.sampler(model),
        )
        report: Record = {"languages": summary.languages, "filled": summary.filled}
        return path.read_bytes(), report | {"empty": summary.empty, "untouched": summary.untouched}


def review_entries(route: Route, file: File, existing: File | None, threshold: Threshold) -> Record:
    """What the review table shows."""
    model = route.loaded()
    with _reviewing(route, file, existing) as review:
        document, translate = review.document, _translator(model, file.name)
        entries = review.entries(translate, pretranslation.sampler(model), threshold)
        return {
            "download_name": review.name,
            "languages": review.languages,
            "entries": list(map(_entry_record, entries)),
            "unfillable": dict(document.unfillable),
            "untouched": document.untouched,
            "is_new": review.is_new,
            "only_confirmed": review.only_confirmed,
            "drafts_ship": document.drafts_ship and not review.only_confirmed,
            "needs_trial": document.is_keyed or not document.can_hold(_RARE_CHARACTERS),
        }


def reviewed_file(
    route: Route, file: File, existing: File | None, drafts: Sequence[Draft | None]
) -> bytes:
    with _reviewing(route, file, existing) as review:
        return review.render(drafts)


def _entry_record(entry: ReviewRow) -> Record:
    gap = entry.gap._asdict() | {"requests": [r._asdict() for r in entry.gap.requests]}
    return entry._asdict() | {"gap": gap, "draft": entry.draft and entry.draft._asdict()}


def _translator(model: Model, name: str) -> Translator:
    def translate(requests: Sequence[Request], source: str) -> Iterable[Translation]:
        if len(requests) > MAX_GAPS:
            fault = f"has {len(requests):,} segments to translate; the limit is {MAX_GAPS:,}"
            raise RefusalError(f"{name}: {fault}, so use `ebmt-prolog pretranslate`", 413)
        return model.translate_all(requests, source=source, proofs=False)

    return translate


@contextmanager
def _reviewing(route: Route, file: File, existing: File | None) -> Iterator[Review]:
    with _on_disk(registry.SERVED, file, existing) as (path, other):
        yield Review(path, (route.source, route.target), other)


@contextmanager
def _on_disk(
    formats: Sequence[registry.Format], file: File, existing: File | None = None
) -> Iterator[tuple[Path, Path | None]]:
    """The uploads as temporary files. Errors name the uploads, and not those files."""
    with tempfile.TemporaryDirectory() as folder:
        path = _saved(file, Path(folder), formats)
        # The two often have the same name.
        other = _saved(existing, Path(folder, "existing"), formats) if existing else None
        try:
            yield path, other
        except EbmtError as error:
            if error.path is None:
                raise
            is_other = other and Path(error.path) == other
            name = f"{Path(error.path).name} (existing translation)" if is_other else file.name
            raise type(error)(error.message, name, error.line, error.column) from None


def _saved(file: File, folder: Path, formats: Sequence[registry.Format]) -> Path:
    name = file.name
    if Path(name).name != name or "\0" in name or len(name.encode()) > 200:
        raise RefusalError("the name must be a file's own, of at most 200 bytes")
    if Path(name).suffix.lower() not in (s for row in formats for s in row.suffixes):
        raise RefusalError(f"{name}: only {registry.listed(formats, 'and')} files are filled here")
    folder.mkdir(exist_ok=True)
    (folder / name).write_bytes(file.content)
    return folder / name
