"""The worker's tasks for an uploaded file. The file's own languages outrank the route's."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence, Sized
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.settings import MAX_GAPS
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.app.server.workers.tasks import Record
from ebmt_prolog.app.workflows import pretranslation
from ebmt_prolog.formats import registry
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.result import Request, Threshold, Translation

PRETRANSLATED = tuple(row for row in registry.SERVED if row.read)
"""The formats that one file in and one file out is always enough for."""


class File(NamedTuple):
    name: str
    content: bytes


def pretranslate(route: Route, file: File, threshold: Threshold | None) -> tuple[bytes, Record]:
    """The filled file and what became of its entries."""
    model = route.loaded()

    def translate(requests: Sequence[Request], source: str) -> Iterable[Translation]:
        check_count(file.name, requests)
        return model.translate_all(requests, source=source, proofs=False)

    confidence, ready = threshold or (None, None)
    with _on_disk(file) as path:
        summary = pretranslation.pretranslate(
            path,
            path,
            translate,
            (route.source, route.target),
            min_confidence=confidence,
            min_ready=ready,
            sample=pretranslation.sampler(model),
        )
        report: Record = {"languages": summary.languages, "filled": summary.filled}
        return path.read_bytes(), report | {"empty": summary.empty, "untouched": summary.untouched}


def check_count(name: str, requests: Sized) -> None:
    if len(requests) > MAX_GAPS:
        fault = f"has {len(requests):,} segments to translate; the limit is {MAX_GAPS:,}"
        raise RefusalError(f"{name}: {fault}, so use `ebmt-prolog pretranslate`", 413)


@contextmanager
def _on_disk(file: File) -> Iterator[Path]:
    """The upload as a temporary file. Errors name the upload, and not that file."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            yield saved(file, Path(folder), PRETRANSLATED)
        except EbmtError as error:
            if error.path is None:
                raise
            raise type(error)(error.message, file.name, error.line, error.column) from None


def saved(file: File, folder: Path, formats: Sequence[registry.Format]) -> Path:
    name = file.name
    if Path(name).name != name or "\0" in name or len(name.encode()) > 200:
        raise RefusalError("the name must be a file's own, of at most 200 bytes")
    if Path(name).suffix.lower() not in (s for row in formats for s in row.suffixes):
        raise RefusalError(f"{name}: only {registry.listed(formats, 'and')} files are filled here")
    folder.mkdir(exist_ok=True)
    (folder / name).write_bytes(file.content)
    return folder / name
