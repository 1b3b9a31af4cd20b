"""Writing files and the ledger so that a failure or an interruption leaves no draft unknown."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.ledger.records import by_key
from ebmt_prolog.formats.ledger.storage import FILE, Page, ledger_for, open_ledger
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.files.atomic import write_atomically
from ebmt_prolog.support.files.replacing import Destination, Origin
from ebmt_prolog.support.progress import SILENT, Progress

_GIT_ATTRIBUTES = b"ledger.jsonl merge=union\n"


class Write(NamedTuple):
    destination: Destination
    content: bytes | None
    """None removes the file."""

    @property
    def is_change(self) -> bool:
        return (self.content or b"") != self.destination.content


def commit(
    top: Path, files: Sequence[Write], pages: Sequence[Page], progress: Progress
) -> list[Path]:
    """Write the files, and their pages into the ledger of the folder `top`. Returns what changed.

    The ledger goes first, with both the old and the new drafts, so it is true whichever of the
    files get written. The old ones become past drafts afterwards.
    """
    both = list(map(_with_earlier, pages)) if files else pages
    writes = [*ledger_writes(top, both), *files]
    write_all(writes)
    try:
        write_all(tidying := ledger_writes(top, pages) if [*both] != [*pages] else [])
    except EbmtError as error:
        progress.note(f"Warning: {error}. The next run brings it up to date.")
        tidying = []
    return list(dict.fromkeys(write.destination.path for write in (*writes, *tidying)))


def _with_earlier(page: Page) -> Page:
    present = by_key(page.records)
    gone = [record for record in page.earlier if record not in present.get(record.key, ())]
    return page._replace(records=[*page.records, *gone]) if gone else page


def ledger_writes(top: Path, pages: Sequence[Page]) -> list[Write]:
    """Enter the pages, and then take away what held their records before."""
    if not pages:
        return []
    writes = _with_pages(top, pages)
    inner: dict[Path, list[Page]] = {}
    for page in pages:
        other = ledger_for(page.path)
        if other and other.lists(page.path) and Path(os.path.abspath(top)) in other.top.parents:
            inner.setdefault(top / os.path.relpath(other.top, top), []).append(
                page._replace(records=())
            )
    writes += [write for other, own in inner.items() for write in _with_pages(other, own)]
    side_files = dict.fromkeys(path for page in pages for path in page.side_files)
    return writes + [_write(path, None) for path in side_files if os.path.isfile(path)]


def _with_pages(top: Path, pages: Sequence[Page]) -> list[Write]:
    quoted = [path for page in pages for path in (page.path, *page.quoted)]
    content = open_ledger(top).with_pages(pages)
    write = _write(top / FILE, content or None, quoted)
    write.destination.allow_only(Origin.OURS, "")  # So that it gets no more readable than those.
    beside = _write((top / FILE).with_name(".gitattributes"), _GIT_ATTRIBUTES if content else None)
    is_due = bool(content) != bool(beside.destination.content)
    if not write.is_change:
        return []
    return [write, beside] if is_due else [write]


def _write(path: Path, content: bytes | None, sources: Iterable[Path] = ()) -> Write:
    return Write(Destination(path, False, SILENT, makes_folder=True, sources=sources), content)


def write_all(writes: Sequence[Write]) -> None:
    """All or none: if one fails, those before it are undone."""
    for destination, _ in writes:
        destination.check_unchanged()
    done: list[tuple[Destination, bytes | None]] = []
    try:
        for write in writes:
            path = write.destination.path
            if write.is_change or not (write.content and path.is_file()):
                earlier = path.read_bytes() if len(writes) > 1 and path.is_file() else None
                _carry_out(write)
                done.append((write.destination, earlier))
    except EbmtError:
        for destination, earlier in reversed(done):
            with suppress(EbmtError, OSError):
                if earlier is None:
                    _carry_out(Write(destination, None))
                else:
                    destination.path.parent.mkdir(parents=True, exist_ok=True)
                    write_atomically(destination.path, [earlier], may_pack=False)
        raise


def _carry_out(write: Write) -> None:
    if write.content is not None:
        write.destination.write([write.content])
        return
    write.destination.remove()
    with suppress(OSError):  # A folder that held nothing else was made for the file.
        (folder := write.destination.path.parent).rmdir()
        if folder.name == "LC_MESSAGES":
            folder.parent.rmdir()
