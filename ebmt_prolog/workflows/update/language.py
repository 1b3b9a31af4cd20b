"""One language of a project: its examples, its drafts, and what is to be said about them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.corpus.key_pairing import FilePair
from ebmt_prolog.corpus.loader import Corpus, gather
from ebmt_prolog.files.encoding import read_bytes
from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.document import Document, Draft, FillOptions
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Key
from ebmt_prolog.formats.keyed.fill import KeyedDocument
from ebmt_prolog.formats.keyed.read import read_examples
from ebmt_prolog.model import Model
from ebmt_prolog.result import Threshold
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.workflows.pretranslation import filling, sampler
from ebmt_prolog.workflows.update.app_targets import Target
from ebmt_prolog.workflows.update.changed_sources import History, Seen
from ebmt_prolog.workflows.update.templates import is_template_for

_SPELLED_STRUCTURE = re.compile(r"\{ |\{[^{}]*[:,]| \| |<\w+:g\b")
"""The signs of a code, a choice or several forms in a message that is spelled out."""


class Offer(NamedTuple):
    """A translation whose source has changed, and a draft for the new source."""

    path: Path
    name: str
    old_source: str
    source: str
    translation: str
    draft: str | None
    confidence: float


@dataclass
class Report:
    language: str
    confidences: list[float] = field(default_factory=list)
    empty: Counter[str] = field(default_factory=Counter)
    offers: list[Offer] = field(default_factory=list)
    writes: list[filling.Write] = field(default_factory=list)
    """Only those that change something."""
    was_learned: bool = False
    is_calibrated: bool = True
    drafts_ship: bool = False
    error: EbmtError | None = None


class LanguageRun:
    def __init__(
        self,
        project: Path,
        languages: tuple[str, str],
        targets: Sequence[Target],
        history: History,
        progress: Progress,
    ) -> None:
        self._project, self._languages, self._targets = project, languages, targets
        self.history = history
        self._reading = ReadContext(languages, progress=progress)
        self._changed: dict[Path, dict[Key, Seen]] = {}

    def corpus(self) -> Corpus:
        existing = [target for target in self._targets if target.path.exists()]
        bitexts = [bitext for target in existing for bitext in self._bitexts(target)]
        if not bitexts:
            return Corpus(self._languages, [])
        return gather(bitexts, (), self._reading)

    def _bitexts(self, target: Target) -> Iterator[Bitext]:
        """A translation of an older source is learned with that source, or not at all."""
        row, languages, reading = target.format, self._languages, self._reading
        if row.catalog is None:
            assert row.read is not None
            yield from row.read(target.path, reading)
            return
        ours, theirs = FilePair(row.catalog, target.source, target.path, languages).open(reading)
        name = target.path.relative_to(self._project).as_posix()
        changed = self._changed[target.path] = self.history.compare(name, ours, theirs)
        unpaired = [key for key, seen in changed.items() if not _put_back(ours, key, seen.source)]
        examples = list(read_examples(ours, theirs, languages, reading, without=unpaired))
        yield Bitext(target.path, languages, examples)

    def fill(
        self,
        model: Model,
        translate: filling.Translator,
        options: FillOptions,
        threshold: Threshold,
        report: Report,
    ) -> None:
        for target in self._targets:
            document = self._document(target, options)
            job = filling.prepare(
                document, target.path, self._languages, sampler(model), is_given=True
            )
            summary, writes = filling.fill(job, translate, threshold)
            report.confidences += summary.confidences
            report.empty.update(summary.empty)
            report.drafts_ship |= summary.drafts_ship and bool(summary.filled)
            report.offers += self._offers(job.document, target.path, translate)
            if summary.filled or target.path.exists():
                report.writes += [w for w in writes if (w.content or b"") != w.destination.content]
        self._reading.report_copies()

    def _document(self, target: Target, options: FillOptions) -> Document:
        open_as = target.format.document
        assert open_as is not None
        source = open_as(target.source, read_bytes(target.source), self._reading, options)
        is_one_language = target.format.catalog and not target.format.catalog.is_bilingual
        if is_one_language or target.source == target.path or not target.path.exists():
            return source
        own = open_as(target.path, read_bytes(target.path), self._reading, options)
        return source if is_template_for(source, own) else own

    def _offers(
        self, document: Document, path: Path, translate: filling.Translator
    ) -> Iterator[Offer]:
        if isinstance(document, KeyedDocument):
            changed = self._changed.get(path, {}).items()
            document.outdate({key: seen.source for key, seen in changed})
        gaps = [entry.gap for entry in document.outdated]
        drafts = filling.drafts_for(document, gaps, translate, self._languages[0]) if gaps else []
        for entry, draft in zip(document.outdated, drafts, strict=True):
            texts = entry.name, entry.old_source, entry.source, entry.translation
            if isinstance(draft, Draft):
                yield Offer(path, *texts, entry.spell(draft), draft.confidence)
            else:
                yield Offer(path, *texts, None, 0.0)


def _put_back(source: Catalog, key: Key, old_text: str) -> bool:
    """Restore a message's earlier source, if it is plain enough for its spelling to tell all."""
    message = source.root.find(key)
    texts = [text for _, text in message.texts()] if message else []
    if len(texts) != 1 or _SPELLED_STRUCTURE.search(old_text):
        return False
    texts[0].value = (old_text,)
    return True
