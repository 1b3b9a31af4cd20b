"""Listing a project's unreviewed drafts, and accepting, rejecting or removing them."""

from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.app.workflows.pretranslation.writing import Write, commit
from ebmt_prolog.app.workflows.update.app_targets import Target
from ebmt_prolog.app.workflows.update.discovery import Project, discover
from ebmt_prolog.app.workflows.update.settings import Settings
from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.ledger.records import TO_CHECK, Key, Record, State
from ebmt_prolog.formats.ledger.storage import Page, open_ledger
from ebmt_prolog.formats.options import ReadContext, ReadOptions
from ebmt_prolog.support.errors import CorpusError, EbmtError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.files.replacing import Destination
from ebmt_prolog.support.progress import SILENT, Progress


class Listed(NamedTuple):
    """An unreviewed draft, or a translation whose source has changed."""

    target: Target
    record: Record


class Decisions(NamedTuple):
    accept: Collection[str] = ()
    reject: Collection[str] = ()
    remove: bool = False
    """Whether all other drafts are taken out."""

    def on(self, record: Record) -> State | None:
        if record.name in self.accept:
            return State.TRANSLATION
        if record.state not in (State.DRAFT, State.STAND_IN):
            return None
        if record.name in self.reject:
            return State.REJECTED
        return State.PAST if self.remove else None


def find_project(folder: Path, settings: Settings) -> Project:
    """The files that may hold drafts."""
    project = discover(folder, settings, SILENT)
    # `update --to` may have filled a language that is not found unless it is named.
    if not settings.targets and (more := open_ledger(folder).languages() - project.targets.keys()):
        named = discover(folder, settings._replace(targets=tuple(sorted(more))), SILENT).targets
        filled = {language: targets for language, targets in named.items() if targets}
        project = project._replace(targets=filled | project.targets)
    if not any(project.targets.values()) and not project.errors:
        raise CorpusError("has no translation files that could be found", folder)
    return project


class ProjectDrafts:
    def __init__(
        self,
        folder: Path,
        settings: Settings,
        files: Sequence[Path],
        options: ReadOptions,
        progress: Progress,
    ) -> None:
        """`files` narrows it to those, each named from the project's top or from here."""
        self._folder, self._options, self._progress = folder, options, progress
        _, self._source, targets, self.errors = find_project(folder, settings)
        wanted = {path.resolve() for file in files for path in (file, folder / file)}
        self._targets = [
            target
            for language in sorted(targets)
            for target in targets[language]
            if target.path.is_file() and (not files or target.path.resolve() in wanted)
        ]
        self.listed = list(self._list())

    def _list(self) -> Iterator[Listed]:
        for target in self._targets:
            try:
                _, page = self._reviewed(target, {})
            except EbmtError as error:
                self.errors.append(error)
                continue
            for record in page.records:
                if record.text and record.state in (State.DRAFT, State.STAND_IN, *TO_CHECK):
                    yield Listed(target, record)

    def decide(self, decisions: Decisions) -> Iterator[tuple[Listed, State]]:
        """Yields what has become of each entry. One that cannot be taken out stays a draft."""
        self._check(decisions)
        by_target: dict[Target, dict[Key, tuple[Listed, State]]] = {}
        for listed in self.listed:
            if state := decisions.on(listed.record):
                by_target.setdefault(listed.target, {})[listed.record.key] = listed, state
        for target, own in by_target.items():
            try:
                write, page = self._reviewed(target, {key: own[key][1] for key in own})
                commit(self._folder, [write] if write.is_change else [], [page], self._progress)
            except EbmtError as error:
                self.errors.append(error)
                continue
            staying = {record.key for record in page.records if record.state is State.DRAFT}
            for key, (listed, state) in own.items():
                if listed.record.state is not State.STAND_IN or state is not State.PAST:
                    yield listed, State.DRAFT if key in staying else state

    def _check(self, decisions: Decisions) -> None:
        """A mistyped key changes nothing."""
        if both := {*decisions.accept} & {*decisions.reject}:
            raise CorpusError(f"{min(both)!r} cannot be both accepted and rejected")
        names = {listed.record.name for listed in self.listed}
        drafts = {own.record.name for own in self.listed if own.record.state is State.DRAFT}
        if unknown := sorted(({*decisions.accept} - names) | ({*decisions.reject} - drafts)):
            if self.errors:  # It may be in a file that could not be read.
                raise self.errors[0]
            keys = ", ".join(map(repr, unknown))
            advice = "Name a key as `ebmt-prolog drafts` lists it. Nothing was changed"
            raise CorpusError(f"has no unreviewed draft for {keys}. {advice}", self._folder)

    def _reviewed(self, target: Target, verdicts: dict[Key, State]) -> tuple[Write, Page]:
        languages = self._source, target.language
        destination = Destination(target.path, False, self._progress)
        open_as, reading = target.format.document, ReadContext(languages, self._options)
        assert open_as is not None
        path = target.source if open_as.is_monolingual else target.path
        document = open_as(path, read_bytes(path), reading, FillOptions(is_update=True))
        document.open_output(destination)
        content = document.reviewed(languages, verdicts)
        page = document.page(target.language, content, verdicts)
        return Write(destination, None if document.is_redundant else content), page
