"""Finding the files to fill in formats with one language a file, new files included."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ebmt_prolog.app.workflows.update.settings import FILE_NAME
from ebmt_prolog.app.workflows.update.walking import ProjectFiles
from ebmt_prolog.formats.corpus.key_pairing import Member, find_families, keys_member, source_member
from ebmt_prolog.formats.keyed.catalog import NoTextsError
from ebmt_prolog.formats.keyed.entries import NOT_PLAIN
from ebmt_prolog.formats.keyed.places import Family
from ebmt_prolog.formats.keyed.source_keys import open_source
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.registry import Format
from ebmt_prolog.support.errors import CorpusError, EbmtError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.identification import is_english_instead
from ebmt_prolog.text.language_codes import closeness, nearest_languages, same_variety
from ebmt_prolog.text.structure.patterns import spelled

LEAST_PROSE = 0.25
"""The share of a source file's texts that must look like words for people, not like settings."""

_PROSE = re.compile(r"[^\W\d_]{2}[,.:!?]? [^\W\d_]|\A[A-Z][a-z]+\W*\Z|\A[^\x00-\x7f]")


class Target(NamedTuple):
    """One file to fill, in one language."""

    format: Format
    source: Path
    """What it is filled from: the source language's file, a template, or the file itself."""
    path: Path
    language: str
    others: tuple[Path, ...] = ()
    """The files whose keys it takes, where the keys are the source texts."""
    pivots: tuple[Path, ...] = ()
    """The source language's PO files, if the msgids are English and these translate them."""


class AppTargets:
    def __init__(
        self,
        files: ProjectFiles,
        formats: Mapping[Path, Format],
        source: str,
        asked: Sequence[str],
        progress: Progress,
    ) -> None:
        self._files, self._formats, self._progress = files, formats, progress
        self._source, self._asked = source, asked
        self._in_folders: dict[str, list[str]] = defaultdict(list)
        """For each folder, the languages that have translations in a subfolder."""
        self._texts = cache(self._read_texts)
        self.sourceless: dict[Member, CorpusError | None] = {}
        """Translations whose source file is missing or has no texts, and why, if it can tell."""
        self._without_texts: dict[Path, NoTextsError] = {}

    def find(self) -> list[Target]:
        families = find_families(list(self._formats), (self._source, *self._asked))
        spellings = self._language_folders(families)
        targets = [target for members in families for target in self._of(members, spellings)]
        overlays = self._overlays(targets)
        return [target for target in targets if target.language not in overlays]

    def _of(
        self, members: Sequence[Member], spellings: Mapping[Hashable, Mapping[str, str]]
    ) -> Iterator[Target]:
        row = self._formats[members[0].path]
        assert row.catalog is not None
        source = source_member(row.catalog, members, self._source)
        keys = keys_member(row.catalog, members, source, self._source)
        model = keys or source
        if model is None or not (keys or self._is_source(model)):
            cause = self._without_texts.get(model.path) if model else None
            self.sourceless |= {m: cause for m in members if m.place.language and m is not source}
            return
        place, others = model.place, tuple(member.path for member in members if keys)
        # One language may have two folders, as values-iw and values-he.
        paths = {m.path: m.place.language for m in members if m.place.language and m is not source}
        translated = set(paths.values())
        # Beside its strings, Android keeps keys and addresses in files of the same kind.
        if paths or place.language or place.family.after == "/strings.xml":
            missing = dict(spellings[_shelf(place.family)])
            known = [*translated, *missing.values(), *self._in_folders[place.family.before]]
            new = (code for code in self._asked if not nearest_languages(code, known))
            missing |= {place.spelling(code): code for code in new}
            for written, code in missing.items():
                path = self._files.as_given(place.path_for(written))
                if code not in translated and self._files.may_create(path):
                    paths[path] = code
        paths = {path: code for path, code in paths.items() if not same_variety(code, self._source)}
        if row.catalog.has_other_uses:
            paths = {path: code for path, code in paths.items() if not self._is_other_code(path)}
        if paths and (keys or self._holds_prose(model.path)):
            yield from (Target(row, model.path, path, code, others) for path, code in paths.items())

    def _is_source(self, member: Member) -> bool:
        """A default file, such as `values/strings.xml`, may be English whatever `--from` says."""
        texts = self._texts(member.path)
        if texts and not member.place.language:
            return not is_english_instead(texts, self._source)
        return texts != []

    def _is_other_code(self, path: Path) -> bool:
        """As a language's file is that only imports another's. An empty one can be filled."""
        if not (path.exists() and path.stat().st_size) or self._texts(path):
            return False
        if error := self._without_texts.get(path):
            self._progress.note(f"Passed over {error}.")
        return bool(error)

    def _language_folders(
        self, families: Sequence[Sequence[Member]]
    ) -> dict[Hashable, dict[str, str]]:
        """Each folder's language, by its spelling. It is to have the files of the source's."""
        spellings: dict[Hashable, dict[str, str]] = defaultdict(dict)
        for path, place in chain.from_iterable(m for m in families if len(m) > 1):
            has_folder = place.family.has_folders
            # values-de may hold nothing but sizes.
            if place.language and has_folder and (path.suffix != ".xml" or self._texts(path)):
                spellings[_shelf(place.family)][place.written] = place.language
                self._in_folders[place.family.before].append(place.language)
        return spellings

    def _overlays(self, targets: Sequence[Target]) -> set[str]:
        """Varieties such as de-CH that hold only their differences. Drafts would hide the rest."""
        sizes: Counter[str] = Counter()
        languages = {target.language for target in targets}
        if all("-" not in code for code in languages):
            return set()
        for source in {target.source for target in targets}:
            sizes[self._source] += len(self._texts(source) or ())
        for target in targets:
            if target.path.exists():
                sizes[target.language] += len(self._texts(target.path) or ())
        overlays = set()
        for code in sorted(languages - set(self._asked)):
            parents = (other for other in sizes if len(other) < len(code) or other == self._source)
            parent = next((other for other in parents if closeness(code, other)), None)
            if parent and 2 * sizes[code] < sizes[parent]:
                overlays.add(code)
                self._progress.note(
                    f"{code}: passed over, as it seems to hold only what differs from {parent}. "
                    f"To fill it, give --to {code}."
                )
        return overlays

    def _read_texts(self, path: Path) -> list[str] | None:
        """None if the file is malformed, which filling it will report."""
        syntax = self._formats[path].catalog
        assert syntax is not None
        try:
            catalog, _ = open_source(syntax, path, ReadContext(), None)
        except NoTextsError as error:
            self._without_texts[path] = error
            return []
        except EbmtError:
            return None
        texts = (text for _, text in catalog.root.texts() if text.obstacle != NOT_PLAIN)
        return [spelled(text.value) for text in texts if text.value]

    def _holds_prose(self, path: Path) -> bool:
        if (texts := self._texts(path)) is None:
            return True
        prose = sum(bool(_PROSE.search(text)) for text in texts)
        is_hugos_config = path.parent.name == "_default"  # As `menus.en.toml` is.
        has_prose = prose >= LEAST_PROSE * len(texts) and not is_hugos_config
        if has_prose or not self._formats[path].also_for_settings:
            return True
        advice = f"If it is to be translated, name it in {FILE_NAME}"
        self._progress.note(f"{path}: passed over, as it looks like settings. {advice}.")
        return False


def _shelf(family: Family) -> Hashable:
    """What the files of one kind in one language's folder have in common."""
    after = PurePosixPath(family.after)
    kind = "" if family.convention == "apple" else after.suffix
    return family.before, family.convention, after.parent, kind
