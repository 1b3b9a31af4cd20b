"""Skipping a language whose files and model have not changed since the last run.

A run is repeatable: on its own output it changes nothing, and reports the same. So its report is
kept in the cache, under a hash of all that it read, as that stood when it ended.
"""

import json
import os
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from glob import escape
from pathlib import Path

from ebmt_prolog.app.workflows.pretranslation.writing import Write
from ebmt_prolog.app.workflows.update.discovery import Project
from ebmt_prolog.app.workflows.update.language import Listed, Offer, Report
from ebmt_prolog.app.workflows.update.models import SavedModel
from ebmt_prolog.formats.keyed.side_files import sources_path
from ebmt_prolog.formats.ledger.storage import ledger_for
from ebmt_prolog.model.store.manifest import EDITABLE, MANIFEST, UNLISTED, checksum
from ebmt_prolog.support import cache
from ebmt_prolog.support.errors import EngineError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.files.replacing import hidden_path
from ebmt_prolog.translation.glossary import ProjectTerms

_KIND = "updates"
_KEPT = 1000
"""Reports are small, and one project may have a hundred languages."""
_FILE = "report.json"
_REPEATED = ("suggested", "kept", "empty", "is_calibrated", "drafts_ship")
"""The fields of a report, beside its drafts and offers, that a second run would give again."""


class LastRuns:
    def __init__(
        self, project: Project, models: Path, choices: object, whole: Callable[[], Project]
    ) -> None:
        """`choices` are the options that drafts depend on. Their `repr` must tell them apart.

        `whole` gives the project with all its languages, since drafts depend on a sister's files.
        """
        self._whole = whole
        self._project, self._targets, self._models = project.folder, project.targets, models
        self._choices = ascii(choices)
        self._checksums: dict[Path, str] = {}
        """Of each file as this run first saw it or last wrote it, whoever has changed it since."""
        self._states: dict[str, list[str]] = {}

    def report(self, language: str, background: str, terms: ProjectTerms) -> Report | None:
        """What a run would report, if nothing has changed. `background` is a digest."""
        self._states[language] = [background + checksum(ascii(terms).encode())]
        self.note_model(language)
        try:
            folder = cache.find(self._key(language), _KIND)
            record = json.loads((folder / _FILE).read_bytes()) if folder else None
        except (OSError, ValueError):
            return None
        if record is None:
            return None
        offers = [Offer(self._project / name, *rest) for name, *rest in record.pop("offers")]
        drafts = [Listed(self._project / name, *rest) for name, *rest in record.pop("drafts")]
        return Report(language, drafts, empty=Counter(record.pop("empty")), offers=offers, **record)

    def note_model(self, language: str) -> None:
        """Call it before the model is loaded, so that a correction in between is not missed."""
        model = SavedModel(self._models, language)
        own = [*(model.path / name for name in (MANIFEST, *EDITABLE, *UNLISTED)), model.digest]
        self._states[language][1:] = map(_checksum, own)

    def note_writes(self, writes: Iterable[Write]) -> None:
        for destination, content in writes:
            self._checksums[destination.path] = "" if content is None else checksum(content)

    def keep(self, report: Report) -> None:
        """Call it when all languages are done, since several may share a file."""
        record = {name: getattr(report, name) for name in _REPEATED}
        for name in ("drafts", "offers"):
            record[name] = [(self._name(path), *rest) for path, *rest in getattr(report, name)]

        def fill(folder: Path) -> None:
            (folder / _FILE).write_text(json.dumps(record))

        with suppress(EngineError):  # The next run only takes longer.
            cache.entry(self._key(report.language), fill, _KIND, _KEPT)

    def _key(self, language: str) -> list[str]:
        parts = [language, self._choices, *self._states[language]]
        sisters = SavedModel(self._models, language).helpful_sisters()
        parts += (_checksum(sources_path(self._project, code)) for code in (language, *sisters))
        theirs = (target for code in sisters for target in self._whole().targets.get(code, ()))
        for target in (*self._targets[language], *theirs):
            if ledger := ledger_for(target.path):
                parts.append(checksum("\n".join(ledger.lines(target.path)).encode()))
            folder, name = target.path.parent, Path(escape(target.path.name))
            patterns = hidden_path(name).name, hidden_path(name, "*").name
            hidden = sorted(path for pattern in patterns for path in folder.glob(pattern))
            syntax = target.format.catalog
            others = syntax.consulted(target.source, target.path) if syntax else []
            for path in (
                target.source,
                target.path,
                *target.others,
                *target.pivots,
                *others,
                *hidden,
            ):
                if path not in self._checksums:
                    self._checksums[path] = _checksum(path)
                parts += [ascii(self._name(path)), self._checksums[path]]
        return parts

    def _name(self, path: Path) -> str:
        return os.path.relpath(path, self._project)


def _checksum(path: Path) -> str:
    return checksum(read_bytes(path)) if path.is_file() else ""
