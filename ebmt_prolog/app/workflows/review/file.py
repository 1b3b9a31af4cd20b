"""One file under review. Each confirmation is written at once, and can be undone."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from os.path import isfile
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.app.workflows.pretranslation import PLAIN, filling
from ebmt_prolog.app.workflows.pretranslation.drafting import NO_SOURCE, Quotable
from ebmt_prolog.app.workflows.pretranslation.pivoting import rewording
from ebmt_prolog.app.workflows.pretranslation.writing import Write, commit
from ebmt_prolog.app.workflows.review import answers
from ebmt_prolog.app.workflows.update.app_targets import Target
from ebmt_prolog.app.workflows.update.language import languages_of, open_document
from ebmt_prolog.formats.document import Document, Draft, FillOptions, Gap
from ebmt_prolog.formats.ledger.records import Key, Record, by_key, short_checksum
from ebmt_prolog.formats.ledger.storage import Ledger, Page, open_ledger
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import EbmtError, SegmentError
from ebmt_prolog.support.files.replacing import Destination
from ebmt_prolog.support.progress import SILENT
from ebmt_prolog.support.result import Threshold
from ebmt_prolog.text.accelerators import Accelerators

REVIEWING = FillOptions(is_update=True, is_review=True)
GONE = "this entry has changed in the file meanwhile, and is left as the file has it"


class _Opened(NamedTuple):
    document: Document
    destination: Destination
    gaps: dict[str, Gap]
    """By an id that lasts until the entry's key, its source or a person's text in it changes."""
    positions: dict[str, int]


@dataclass
class _Confirmation:
    """What undoing it needs. `before` and `after` are from `Document.entry`."""

    key: Key
    before: object
    records: list[Record]
    """The ledger's for the key, before."""
    after: object = None


class ReviewFile:
    """The file is read again whenever somebody else has changed it, so their edits are kept."""

    def __init__(
        self,
        top: Path,
        target: Target,
        reading: ReadContext,
        skip: tuple[str, ...] = (),
    ) -> None:
        """`top` is the folder that has the ledger. `skip` has patterns of keys to leave out."""
        self._top, self._target, self._reading = top, target, reading
        self._options = REVIEWING._replace(skip=skip)
        self._languages = languages_of(target, reading)[0], target.language
        self.name = open_ledger(top).name_of(target.path)
        self.gaps: dict[str, Gap] = {}
        self.finished = 0
        """How many entries need no review."""
        self.unfillable: Mapping[str, int] = {}
        self.access_keys: Accelerators | None = None
        self._opened: _Opened | None = None
        self._stamp: object = None
        self._confirmed: dict[str, _Confirmation] = {}
        self._written: bytes | None = None
        """What we wrote last."""
        self._original: tuple[bytes | None, Page] | None = None
        """The file before the first confirmation, for as long as only we have changed it."""

    def is_outdated(self, ledger: Ledger) -> bool:
        return self._stamp != self._current_stamp(ledger)

    def _current_stamp(self, ledger: Ledger) -> object:
        paths = self._target.source, self._target.path, *self._target.pivots
        found = (path.stat() for path in paths if path.exists())
        files = [(status.st_ino, status.st_size, status.st_ctime_ns) for status in found]
        return files, hash(tuple(ledger.lines(self._target.path)))

    def refresh(self, *, keep: bool) -> None:
        """Without `keep`, only the gaps and counts stay: a project may have a hundred languages."""
        stamp = self._current_stamp(open_ledger(self._top))
        if stamp == self._stamp and self._opened:
            return
        follows_own_change = self._stamp is None
        self._stamp = stamp
        try:
            opened = self._open(self._options)
        except EbmtError:
            self._opened = None
            raise
        document = opened.document
        self._confirmed = {id: c for id, c in self._confirmed.items() if id not in opened.gaps}
        if follows_own_change and opened.destination.content == self._written:
            for confirmation in self._confirmed.values():
                confirmation.after = confirmation.after or document.entry(confirmation.key)
        else:
            self._original = None
        self._opened = opened if keep else None
        self.gaps = {id: gap for id, gap in opened.gaps.items() if not self._options.skips(gap.key)}
        self.finished, self.unfillable = document.untouched, document.unfillable
        self.access_keys = filling.access_keys(document)
        if self._target.pivots:
            self._show_in_source_language()

    def _show_in_source_language(self) -> None:
        """The file is still written by its msgids. A gap that the other language shares waits."""
        reworded = rewording(self._target.pivots, self._reading)
        gaps = {
            id: g._replace(requests=(*map(reworded, g.requests),)) for id, g in self.gaps.items()
        }
        self.gaps = {id: gap for id, gap in gaps.items() if all(r.text for r in gap.requests)}
        if waiting := len(gaps) - len(self.gaps):
            self.unfillable = {**self.unfillable, NO_SOURCE: waiting}

    def _open(self, options: FillOptions) -> _Opened:
        document = open_document(self._target, self._reading, options)
        path, languages = self._target.path, self._languages
        job = filling.prepare(document, path, languages, lambda _: (), is_given=True)
        gaps: dict[str, Gap] = {}
        for gap in job.document.gaps(languages):
            sources = [(request.text, request.plural) for request in gap.requests]
            id = short_checksum(ascii((self.name, gap.key, sources, gap.unfinished)), 16)
            while id in gaps:
                id += "+"
            gaps[id] = gap
        return _Opened(job.document, job.destination, gaps, {id: k for k, id in enumerate(gaps)})

    def why_held(self, id: str, draft: Draft, threshold: Threshold | None) -> str | None:
        """Why the draft would not be written unreviewed, or None."""
        opened = self._opened
        if opened is None or id not in opened.gaps:
            return None
        return filling.why_empty(opened.document, opened.positions[id], draft, threshold)

    def filled(self, drafts: Mapping[str, Draft]) -> bytes:
        """A copy of the file with these unreviewed drafts, as `pretranslate` gives them."""
        document, _, gaps, _ = self._open(PLAIN)
        quotable = Quotable(document.sources, document.translations)
        return document.render(
            [quotable.filtered(drafts[i]) if i in drafts else None for i in gaps]
        )

    def confirm(self, texts: Mapping[str, Sequence[str]]) -> dict[str, str]:
        """Write each gap's checked texts as finished. Returns the reasons for those refused."""
        return self._on_current_file(lambda opened: self._confirm(opened, texts))

    def undo(self, ids: Collection[str]) -> dict[str, str]:
        """Put these entries back as they were. Returns the reasons for those refused."""
        return self._on_current_file(lambda opened: self._undo(opened, ids))

    def _on_current_file(self, change: Callable[[_Opened], dict[str, str]]) -> dict[str, str]:
        self.refresh(keep=True)
        assert self._opened is not None
        stamp, self._stamp = self._stamp, None  # Rendering uses the document up.
        try:
            return change(self._opened)
        except EbmtError:
            if stamp == self._current_stamp(open_ledger(self._top)):
                raise
        self.refresh(keep=True)  # Somebody saved it in that very moment.
        self._stamp = None
        return change(self._opened)

    def _confirm(self, opened: _Opened, texts: Mapping[str, Sequence[str]]) -> dict[str, str]:
        document, destination, gaps, positions = opened
        refusals = {id: GONE for id in texts if id not in gaps}
        drafts = {}
        for id in texts.keys() - refusals.keys():
            draft = Draft(tuple(texts[id]), 1.0, is_confirmed=True)
            try:
                answers.check_fit(document, positions[id], gaps[id], draft.texts)
                drafts[id] = draft
            except SegmentError as error:
                refusals[id] = error.message
        if not drafts:
            return refusals
        before = {id: document.entry(gaps[id].key) for id in drafts}
        original = destination.content if destination.path.exists() else None
        content = document.render([drafts.get(id) for id in gaps])
        page = self._page(document, content)
        was_listed = open_ledger(self._top).lists(page.path) or any(map(isfile, page.side_files))
        self._write(destination, content, page)
        if not self._confirmed:
            self._original = original, page._replace(records=page.earlier if was_listed else ())
        earlier = by_key(page.earlier)
        for id, entry in before.items():
            self._confirmed[id] = _Confirmation(gaps[id].key, entry, earlier.get(gaps[id].key, []))
        return refusals

    def _undo(self, opened: _Opened, ids: Collection[str]) -> dict[str, str]:
        document, destination, *_ = opened
        asked = {id: self._confirmed[id] for id in ids if id in self._confirmed}
        undone = {id: c for id, c in asked.items() if c.after and document.entry(c.key) == c.after}
        if self._original and undone.keys() == self._confirmed.keys():
            # This also takes back a new file, a completed header and the entries of a template.
            self._write(destination, *self._original)
        elif undone:
            content = document.restored({own.key: own.before for own in undone.values()})
            page, keys = self._page(document, content), {own.key for own in undone.values()}
            records = [record for record in page.records if record.key not in keys]
            records += [record for own in undone.values() for record in own.records]
            self._write(destination, content, page._replace(records=records))
        for id in undone:
            del self._confirmed[id]
        return {id: GONE for id in ids if id not in undone and id not in opened.gaps}

    def _page(self, document: Document, content: bytes) -> Page:
        return document.page(self._target.language, content, {})._replace(path=self._target.path)

    def _write(self, destination: Destination, content: bytes | None, page: Page) -> None:
        write = Write(destination, content)
        commit(self._top, [write] if write.is_change else [], [page], SILENT)
        self._written = content or b""
