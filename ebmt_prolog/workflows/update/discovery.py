"""Finding a project's translation files, and the source or template of each."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.corpus.key_pairing import (
    ENGLISH,
    Member,
    bilingual_pairs,
    find_families,
    source_member,
)
from ebmt_prolog.files.encoding import read_bytes
from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.keyed.patterns import spelled
from ebmt_prolog.formats.keyed.places import Place, own_language
from ebmt_prolog.formats.keyed.read import open_catalog
from ebmt_prolog.formats.registry import Format
from ebmt_prolog.support.errors import CorpusError, EbmtError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.language_codes import Sides, nearest_languages, normalise_language, parse_code
from ebmt_prolog.workflows.update.settings import FILE_NAME, LANGUAGE, FileRule, Settings
from ebmt_prolog.workflows.update.templates import template_of
from ebmt_prolog.workflows.update.walking import project_files

_FORMATS = (registry.PO, registry.XLIFF, *registry.KEYED)
_LANGUAGE = re.compile(r"\w[\w@ -]{0,60}")
"""A language names a model's folder, so it must not be a path."""
_ALSO_FOR_SETTINGS = (".json", ".jsonc", ".properties", ".yaml", ".yml")
_PROSE = re.compile(r"[^\W\d_]{2}[,.:!?]? [^\W\d_]|\A[A-Z][a-z]+\W*\Z|\A[^\x00-\x7f]")
LEAST_PROSE = 0.25
"""The share of a source file's texts that must look like words for people, not like settings."""


class Target(NamedTuple):
    """One file to fill, in one language."""

    format: Format
    source: Path
    """What it is filled from: the source language's file, a template, or the file itself."""
    path: Path
    language: str


class Project(NamedTuple):
    source: str
    targets: dict[str, list[Target]]
    """By language."""
    errors: list[EbmtError]
    """About files that could not be read far enough to tell their language."""


def discover(project: Path, settings: Settings, progress: Progress) -> Project:
    if not project.is_dir():
        raise CorpusError("there is no such folder", project)
    for code in settings.targets:
        if not _LANGUAGE.fullmatch(normalise_language(code)):
            raise CorpusError(f"{code!r} is no language")
    return _Finder(project, settings, progress).project()


class _Finder:
    def __init__(self, folder: Path, settings: Settings, progress: Progress) -> None:
        self._folder, self._settings, self._progress = folder, settings, progress
        self._asked = [normalise_language(code) for code in settings.targets]
        self._source = normalise_language(settings.source or ENGLISH)
        self._stated_sources: Counter[str] = Counter()
        self._errors: list[EbmtError] = []
        self._paths = list(project_files(folder, settings.exclude))

    @property
    def _known(self) -> tuple[str, ...]:
        """Languages that count in a path, however rare."""
        return self._source, *self._asked

    def project(self) -> Project:
        ruled = [target for rule in self._settings.files for target in self._by_rule(rule)]
        taken = {path for target in ruled for path in (target.source, target.path)}
        named = [p for p in self._paths if registry.by_suffix(p) in _FORMATS and p not in taken]
        formats = {path: row for path in named if (row := self._format_of(path))}
        monolingual = {p: row for p, row in formats.items() if _is_monolingual(row)}
        bilingual = {p: row for p, row in formats.items() if p not in monolingual}

        found = [*ruled, *self._in_bilingual(bilingual)]
        if not self._settings.source and self._stated_sources:
            ((self._source, _),) = self._stated_sources.most_common(1)
        found += self._in_monolingual(monolingual)
        targets: dict[str, list[Target]] = defaultdict(list)
        for target in found:
            if not _LANGUAGE.fullmatch(target.language):
                self._errors.append(CorpusError(f"{target.language!r} is no language", target.path))
            elif target.language != self._source:
                targets[target.language].append(target)
        return Project(self._source, self._chosen(targets), self._errors)

    def _chosen(self, targets: dict[str, list[Target]]) -> dict[str, list[Target]]:
        found = sorted(targets)
        if not self._asked:
            return {code: targets[code] for code in found}
        chosen: dict[str, list[Target]] = {}
        for code in self._asked:
            own = [found[k] for k in nearest_languages(code, found)] or [code]
            chosen |= {language: targets[language] for language in own}
        return chosen

    def _new_languages(self, present: Sequence[str | None]) -> list[str]:
        return [code for code in self._asked if not nearest_languages(code, present)]

    def _format_of(self, path: Path) -> Format | None:
        try:
            row = registry.recognise(path)
        except EbmtError:  # If it turns out to be a translation, opening it will say why.
            row = registry.by_suffix(path)
        return row if row in _FORMATS else None

    def _by_rule(self, rule: FileRule) -> Iterator[Target]:
        source = self._folder / rule.source
        row = registry.recognise(source)
        if row is None or row not in _FORMATS:
            cause = f"{rule.source} must be {registry.listed(_FORMATS, 'or')}"
            raise CorpusError(cause, self._folder / FILE_NAME)
        pattern = re.escape(rule.target).replace(re.escape(LANGUAGE), r"([\w@-]+)")
        paths = {}
        for path in self._paths:
            found = re.fullmatch(pattern, path.relative_to(self._folder).as_posix())
            if found and path != source and (parse_code(found[1]) or found[1] in self._asked):
                paths[normalise_language(found[1])] = path
        for code in self._new_languages(list(paths)):
            paths[code] = self._folder / rule.target.replace(LANGUAGE, code)
        yield from (Target(row, source, path, code) for code, path in paths.items())

    def _in_bilingual(self, formats: dict[Path, Format]) -> Iterator[Target]:
        languages = {path: self._languages_in(path, row) for path, row in formats.items()}
        blank = [p for p, codes in languages.items() if set(codes) <= {self._source}]
        for path, codes in languages.items():
            row = formats[path]
            template = template_of(path, [other for other in blank if formats[other] is row])
            takes_any = bool(row.catalog and row.catalog.is_multilingual)
            for code in [*codes, *(self._new_languages(codes) if takes_any else ())]:
                yield Target(row, path if takes_any else template or path, path, code)

    def _languages_in(self, path: Path, row: Format) -> list[str]:
        if path.suffix == ".pot":
            return []
        reading = ReadContext()
        pairs: list[Sides]
        try:
            if row.catalog:
                pairs = [pair.languages for pair in bilingual_pairs(row.catalog, path, reading)]
            else:
                assert row.read is not None
                pairs = [bitext.languages for bitext in row.read(path, reading)]
        except EbmtError as error:
            pairs = [(None, own_language(path, self._known))]
            self._errors += [] if pairs[0][1] else [error]
        self._stated_sources.update(source for source, _ in pairs if source)
        named = None if row.catalog else own_language(path, self._known)
        return list(dict.fromkeys(code for _, target in pairs if (code := target or named)))

    def _in_monolingual(self, formats: dict[Path, Format]) -> Iterator[Target]:
        families = find_families(list(formats), self._known)
        folders = _language_folders(families)
        present = set(self._paths)
        for members in families:
            source = source_member(members, self._source)
            if source is None:
                continue
            paths = {m.place.language: m.path for m in members if m.place.language}
            paths.pop(source.place.language or self._source, None)
            is_translated = bool(paths)
            # Beside its strings, Android keeps keys and addresses in files of the same kind.
            if (
                is_translated
                or source.place.language
                or source.place.family.after == "/strings.xml"
            ):
                for code, place in folders[source.place.family.folders].items():
                    paths.setdefault(code, self._shown(source.place.path_for(place.written)))
                for code in self._new_languages(list(paths)):
                    paths[code] = self._shown(source.place.path_for(source.place.spelling(code)))
            targets = [
                Target(formats[source.path], source.path, path, code)
                for code, path in paths.items()
                if path != source.path and (path in present or self._may_create(path))
            ]
            if targets and self._holds_prose(targets[0], if_unreadable=is_translated):
                yield from targets

    def _shown(self, path: Path) -> Path:
        """A place's path is absolute; messages should show it as the user gave it."""
        return self._folder / os.path.relpath(path, self._folder)

    def _may_create(self, path: Path) -> bool:
        """Not what exists but was passed over, and nothing outside the project."""
        return not os.path.lexists(path) and path.resolve().is_relative_to(self._folder.resolve())

    def _holds_prose(self, target: Target, *, if_unreadable: bool) -> bool:
        assert target.format.catalog is not None
        try:
            catalog = open_catalog(target.format.catalog, target.source, ReadContext())
        except EbmtError:
            return if_unreadable
        texts = [spelled(text.value) for _, text in catalog.root.texts() if text.value]
        prose = sum(bool(_PROSE.search(text)) for text in texts)
        if target.source.suffix not in _ALSO_FOR_SETTINGS or prose >= LEAST_PROSE * len(texts):
            return bool(texts)
        advice = f"If it is to be translated, name it in {FILE_NAME}"
        self._progress.note(f"{target.source}: passed over, as it looks like settings. {advice}.")
        return False


def _language_folders(families: Sequence[Sequence[Member]]) -> dict[object, dict[str, Place]]:
    """A language that has a folder of translations is to have every file of the source's folder."""
    folders: dict[object, dict[str, Place]] = defaultdict(dict)
    for members in families:
        for path, place in members:
            is_strings = path.suffix != ".xml" or b"<string" in read_bytes(path)
            if place.language and place.family.folders and len(members) > 1 and is_strings:
                folders[place.family.folders][place.language] = place
    return folders


def _is_monolingual(row: Format) -> bool:
    return bool(row.catalog and not row.catalog.is_bilingual)
