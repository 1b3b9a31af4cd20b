"""Finding a project's translation files, and the source or template of each."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.app.workflows.pretranslation.pivoting import is_pivot
from ebmt_prolog.app.workflows.update.app_targets import AppTargets, Target
from ebmt_prolog.app.workflows.update.document_targets import document_targets
from ebmt_prolog.app.workflows.update.new_language import new_targets
from ebmt_prolog.app.workflows.update.settings import FILE_NAME, LANGUAGE, FileRule, Settings
from ebmt_prolog.app.workflows.update.walking import ProjectFiles
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.corpus.key_pairing import (
    ENGLISH,
    Member,
    bilingual_pairs,
    default_language,
    find_families,
)
from ebmt_prolog.formats.encoding import preview
from ebmt_prolog.formats.gettext.po import po_languages
from ebmt_prolog.formats.keyed.places import is_among_translations, own_language, places
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.registry import Format
from ebmt_prolog.support.errors import CorpusError, EbmtError
from ebmt_prolog.support.files.reading import read_chunks
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.language_codes import (
    Sides,
    closeness,
    nearest_languages,
    normalise_language,
    parse_code,
    same_variety,
)

_FORMATS = (registry.PO, registry.XLIFF, *registry.KEYED)
_LANGUAGE = re.compile(r"\w[\w@ -]{0,60}")
"""A language names a model's folder, so it must not be a path."""
_CREATED = re.compile(r"POT-Creation-Date: *(\d{4}-\d\d-\d\d)")
_MOST_LEVELS = 3
"""As from `locale/de/LC_MESSAGES/app.po` up to `locale/`."""


class Project(NamedTuple):
    folder: Path
    source: str
    targets: dict[str, list[Target]]
    """By language."""
    errors: list[EbmtError]
    """About files that cannot be filled, or read far enough to tell their language."""


class Unfilled(NamedTuple):
    """A file that `update` cannot fill, with the reason, so that it does not seem missing."""

    languages: tuple[str, ...]
    error: CorpusError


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
        self._files = ProjectFiles(folder, settings.exclude)
        self._paths = list(self._files)

    @property
    def _known(self) -> tuple[str, ...]:
        """Languages that count in a path, however rare."""
        return self._source, *self._asked

    def project(self) -> Project:
        ruled = [target for rule in self._settings.files for target in self._by_rule(rule)]
        taken = {path for target in ruled for path in (target.source, target.path)}
        named = [p for p in self._paths if registry.by_suffix(p) in _FORMATS and p not in taken]
        formats = {path: row for path in named if (row := self._format_of(path))}
        monolingual = {p: row for p, row in formats.items() if row.is_monolingual}
        bilingual = {p: row for p, row in formats.items() if p not in monolingual}

        self._count_default_languages(monolingual)
        found = [*ruled, *self._in_bilingual(bilingual)]
        app = AppTargets(self._files, monolingual, self._source, self._asked, self._progress)
        found += app.find()
        free = [path for path in self._paths if path not in taken]
        found += document_targets(self._folder, self._files, free, self._known, self._progress)
        own = (t.path for t in found if same_variety(t.language, self._source) and t.path.exists())
        pivots = tuple(path for path in own if is_pivot(path, self._source, ReadContext()))
        found = [t._replace(pivots=pivots) if t.format is registry.PO else t for t in found]
        targets: dict[str, list[Target]] = defaultdict(list)
        for target in found:
            if not _LANGUAGE.fullmatch(target.language):
                self._errors.append(CorpusError(f"{target.language!r} is no language", target.path))
            elif not same_variety(target.language, self._source):
                targets[target.language].append(target)
        chosen = self._chosen(targets)
        others = [path for path in self._paths if path not in formats and path not in taken]
        unread = list(_in_other_formats(self._folder, others, self._known))
        sourceless = [
            _without_source(member, cause, self._source)
            for member, cause in app.sourceless.items()
            if _is_named_within(member, self._folder)
        ]
        self._explain(chosen, unread, sourceless)
        return Project(self._folder, self._source, chosen, self._errors)

    def _count_default_languages(self, formats: dict[Path, Format]) -> None:
        """Android's modules vote on the source language, if any of them states it."""
        stated = [
            default_language(row.catalog, Member(path, place))
            for path, row in formats.items()
            if row.catalog and (path.parent.name, path.name) == ("values", "strings.xml")
            for place in places(path, ())
        ]
        if any(stated):
            self._stated_sources.update(code or ENGLISH for code in stated)

    def _explain(
        self, chosen: dict[str, list[Target]], unread: list[Unfilled], sourceless: list[Unfilled]
    ) -> None:
        """What cannot be filled is an error if a language, or the project, has nothing else."""
        lacking = [code for code, targets in chosen.items() if not targets]
        if not chosen or lacking:
            unread = unread + sourceless
        for languages, error in unread:
            explained = [code for code in lacking if nearest_languages(code, languages)]
            if explained or not (self._asked or chosen):
                self._errors.append(error)
            elif not self._asked or any(nearest_languages(c, languages) for c in self._asked):
                self._progress.note(f"Passed over {error}.")
            for code in explained:
                chosen.pop(code, None)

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
        def is_other_code(row: Format | None) -> bool:
            has_other_uses = row and row.catalog and row.catalog.has_other_uses
            return bool(has_other_uses) and not is_among_translations(path, self._folder)

        if all(map(is_other_code, registry.with_suffix(path))):
            return None  # A project's many programs are not even opened.
        try:
            row = registry.recognise(path)
        except EbmtError:  # If it turns out to be a translation, opening it will say why.
            row = registry.by_suffix(path)
        return row if row in _FORMATS and not is_other_code(row) else None

    def _by_rule(self, rule: FileRule) -> Iterator[Target]:
        source = self._folder / rule.source
        row = registry.recognise(source)
        allowed = (*_FORMATS, registry.MARKDOWN)
        if row is None or row not in allowed:
            cause = f"{rule.source} must be {registry.listed(allowed, 'or')}"
            raise CorpusError(cause, self._folder / FILE_NAME)
        pattern = re.escape(rule.target).replace(re.escape(LANGUAGE), r"([\w@-]+)")
        paths = {}
        for path in self._paths:
            found = re.fullmatch(pattern, path.relative_to(self._folder).as_posix())
            if found and path != source and (parse_code(found[1]) or found[1] in self._asked):
                paths[normalise_language(found[1])] = path
        for code in self._new_languages(list(paths)):
            if self._files.may_create(path := self._folder / rule.target.replace(LANGUAGE, code)):
                paths[code] = path
        yield from (Target(row, source, path, code) for code, path in paths.items())

    def _in_bilingual(self, formats: dict[Path, Format]) -> Iterator[Target]:
        languages = {path: self._languages_in(path, row) for path, row in formats.items()}
        if not self._settings.source and self._stated_sources:
            ((self._source, _),) = self._stated_sources.most_common(1)
        blank = [
            path
            for path, codes in languages.items()
            if all(same_variety(code, self._source) for code in codes)
        ]
        of_one_language = []
        for path, codes in languages.items():
            row = formats[path]
            template = _template_of(path, [other for other in blank if formats[other] is row])
            takes_any = bool(row.catalog and row.catalog.is_multilingual)
            for code in [*codes, *(self._new_languages(codes) if takes_any else ())]:
                yield Target(row, path if takes_any else template or path, path, code)
            if not takes_any:
                language = codes[0] if codes else self._source
                of_one_language.append(Target(row, template or path, path, language))
        for code in self._new_languages([target.language for target in of_one_language]):
            yield from new_targets(of_one_language, code, self._files)

    def _languages_in(self, path: Path, row: Format) -> list[str]:
        if path.suffix == ".pot":
            return []
        reading = ReadContext()
        pairs: list[Sides]
        try:
            if row is registry.PO and any(stated := po_languages(path, reading)):
                pairs = [stated]
            elif row.catalog:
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


def _template_of(path: Path, candidates: Sequence[Path]) -> Path | None:
    """The template that the names suggest, or None where they leave a doubt."""
    if path.suffix != ".po":
        families = {place.family for place in places(path, ())}
        kin = (c for c in candidates if families & {place.family for place in places(c, ())})
        return next((other for other in kin if other != path), None)
    templates = [candidate for candidate in candidates if candidate.suffix == ".pot"]
    template = _named_alike(path, templates)
    return None if template is None or _is_older(template, path) else template


def _named_alike(path: Path, templates: Sequence[Path]) -> Path | None:
    for folder in path.parents[:_MOST_LEVELS]:
        near = [t for t in templates if folder in (t.parent, t.parent.parent)]
        beside = [template for template in near if template.parent == folder]
        for stem in (path.stem, re.sub(r"[-_.][^-_.]+$", "", path.stem)):
            alike = [template for template in near if template.stem == stem]
            own = [template for template in alike if template in beside] or alike
            if len(own) == 1 and (own[0] in beside or own[0].parent.name == "templates"):
                return own[0]
        if folder == path.parent and len(beside) == 1 and parse_code(path.stem):
            return beside[0]
    return None


def _is_older(template: Path, catalog: Path) -> bool:
    """Projects that extract their strings when they build often leave an old template behind."""
    ours, theirs = (
        _CREATED.search(preview(next(read_chunks(p), b""))) for p in (template, catalog)
    )
    return bool(ours and theirs and ours[1] < theirs[1])


def _is_named_within(member: Member, project: Path) -> bool:
    """Whether its language is named in the project, and not by some folder above it."""
    return Path(member.place.family.before).is_relative_to(os.path.abspath(project))


def _in_other_formats(
    project: Path, paths: Sequence[Path], known: Sequence[str]
) -> Iterator[Unfilled]:
    """One for each set of files that are named by language. The first of `known` is the source."""
    unread = [p for p in paths if p.suffix in registry.UNSUPPORTED or _has_other_uses(p)]
    for members in find_families(unread, known):
        targets = {
            code: path
            for path, place in members
            if (code := place.language) and not closeness(code, known[0])
        }
        # Names such as is.js and to.js prove nothing without a file in the source language.
        if 0 < len(targets) < len(members) and _is_named_within(members[0], project):
            path = next(iter(targets.values()))
            if name := registry.UNSUPPORTED.get(path.suffix):
                cause = f"is in a format that is not supported: {name} ({path.suffix})"
            else:
                advice = f"If it holds translations, name it under [[files]] in {FILE_NAME}"
                cause = f"is in no folder such as lang/, locales/ or i18n/. {advice}"
            yield Unfilled(tuple(targets), CorpusError(cause, path))


def _has_other_uses(path: Path) -> bool:
    return any(row.catalog and row.catalog.has_other_uses for row in registry.with_suffix(path))


def _without_source(member: Member, cause: CorpusError | None, source: str) -> Unfilled:
    advice = f"Name it under [[files]] in {FILE_NAME}, or give its language with --from"
    error = cause or CorpusError(f"has no source file in {source}. {advice}", member.path)
    return Unfilled((member.place.language or "",), error)
