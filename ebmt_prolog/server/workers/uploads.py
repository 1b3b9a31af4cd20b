"""What the routes ask of a worker about an uploaded file. Its own languages outrank the route."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ebmt_prolog.formats import registry
from ebmt_prolog.formats.document import Draft
from ebmt_prolog.model import Model
from ebmt_prolog.result import Request, Translation
from ebmt_prolog.server.errors import RefusalError
from ebmt_prolog.server.settings import MAX_GAPS
from ebmt_prolog.server.workers.state import Route, WorkerState
from ebmt_prolog.server.workers.tasks import Record
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.workflows import pretranslation
from ebmt_prolog.workflows.review import Entry, Review

_RARE_CHARACTERS = "şж語\U0001f600"
"""Only an encoding of all Unicode has every one of these."""


def pretranslate(
    state: WorkerState, route: Route, name: str, content: bytes, threshold: float
) -> tuple[bytes, Record]:
    """The filled file and what became of its entries."""
    model = state.models[route.model]
    with _on_disk(name, content) as path:
        summary = pretranslation.pretranslate(
            path,
            path,
            _translator(model, name),
            (route.source, route.target),
            min_confidence=threshold,
            sample=pretranslation.sampler(model),
        )
        report: Record = {"languages": summary.languages, "filled": summary.filled}
        return path.read_bytes(), report | {"empty": summary.empty, "untouched": summary.untouched}


def review_entries(
    state: WorkerState, route: Route, name: str, content: bytes, threshold: float
) -> Record:
    """What the review table shows."""
    model = state.models[route.model]
    with _on_disk(name, content) as path:
        review = Review(path, (route.source, route.target))
        entries = review.entries(_translator(model, name), pretranslation.sampler(model), threshold)
        return {
            "download_name": download_name(name, review.languages[1]),
            "languages": review.languages,
            "entries": list(map(_entry_record, entries)),
            "unfillable": dict(review.document.unfillable),
            "untouched": review.document.untouched,
            "holds_any_text": review.document.can_hold(_RARE_CHARACTERS),
        }


def reviewed_file(
    state: WorkerState, route: Route, name: str, content: bytes, drafts: Sequence[Draft | None]
) -> bytes:
    with _on_disk(name, content) as path:
        return Review(path, (route.source, route.target)).render(drafts)


def download_name(name: str, language: str) -> str:
    """What the upload `name` is called once it is translated into `language`."""
    return re.sub(r"(?i)\.pot$", ".po", name)


def _entry_record(entry: Entry) -> Record:
    gap = entry.gap._asdict() | {"requests": [r._asdict() for r in entry.gap.requests]}
    return entry._asdict() | {"gap": gap, "draft": entry.draft and entry.draft._asdict()}


def _translator(model: Model, name: str) -> pretranslation.Translator:
    def translate(requests: Sequence[Request], source: str) -> Iterable[Translation]:
        if len(requests) > MAX_GAPS:
            fault = f"has {len(requests):,} segments to translate; the limit is {MAX_GAPS:,}"
            raise RefusalError(f"{name}: {fault}, so use `ebmt-prolog pretranslate`", 413)
        return model.translate_all(requests, source=source, proofs=False)

    return translate


@contextmanager
def _on_disk(name: str, content: bytes) -> Iterator[Path]:
    """The upload as a temporary file. Errors name the upload, and not that file."""
    if Path(name).name != name or "\0" in name or len(name.encode()) > 200:
        raise RefusalError("the name must be a file's own, of at most 200 bytes")
    if Path(name).suffix.lower() not in (s for row in registry.SERVED for s in row.suffixes):
        kinds = registry.listed(registry.SERVED, "and")
        raise RefusalError(f"{name}: only {kinds} files are filled here")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        try:
            yield path
        except EbmtError as error:
            if error.path is None:
                raise
            raise type(error)(error.message, name, error.line, error.column) from None
