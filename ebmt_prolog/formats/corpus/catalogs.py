"""Reading a background: other projects' translations, each under the name of its catalog."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats import registry
from ebmt_prolog.formats.corpus.loader import (
    complete_examples,
    note_assumed_languages,
    read_files,
    walk,
)
from ebmt_prolog.formats.corpus.orientation import orient, other_variety
from ebmt_prolog.formats.file_names import bare, catalog_language, language_in_name
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import (
    closeness,
    nearest_languages,
    normalise_language,
    parse_code,
)

_USUAL_FOLDERS = ("po", "locale", "locales", "translations", "i18n", "l10n", "lang")


class Catalog(NamedTuple):
    name: str
    examples: list[Example]
    origin: Path
    """The folder that the user named, or else the file."""


def files_for(path: Path, languages: tuple[str, str]) -> list[Path]:
    """The files at `path`, less those of a folder whose names say that they are of no use.

    /usr/share/locale has some two hundred languages, and only one of them need be read.
    """
    return [file for file in walk(path) if file == path or _name_fits(file, languages)]


def _name_fits(file: Path, languages: tuple[str, str]) -> bool:
    row = registry.by_suffix(file)
    if row is None or row.is_monolingual:
        return True
    stem = bare(file).stem
    if row in (registry.PO, registry.MO):
        named = catalog_language(file, languages)
    else:  # Nearly any word of three letters is some language's code.
        named = parse_code(stem) if re.match(r"[a-z]{2}(?:[-_@]|$)", stem) else None
    return named is None or any(closeness(named, code) for code in languages)


def may_have(path: Path, languages: tuple[str, str], *, strictly: bool = False) -> bool:
    """False if the names or headers of the files at `path` rule these languages out.

    `strictly` also rules out another variety that the path is named for.
    """
    if path.is_file() and not _name_fits(path, languages):
        return False
    wanted = normalise_language(languages[0]), normalise_language(languages[1])
    reading, files = ReadContext(wanted), files_for(path, languages)
    if path.is_file() and registry.recognise(path) is registry.TEXT:  # It may be one of two.
        named = language_in_name(path, wanted)[0]
        return named is None or any(closeness(named, code) for code in wanted)
    try:
        found = [b.languages for b in read_files(files, [path], reading, lambda _: None)]
    except LanguageError:
        return False
    # A catalog names only its target, and one into the source language is of no use.
    stated = [sides for sides in found if any(sides)]
    usable = (s for s in stated if not other_variety(s, wanted[1], [] if strictly else [path]))
    is_fitting = (any(c and closeness(c, wanted[1]) for c in sides) for sides in usable)
    return any(is_fitting) if stated or path.is_dir() else True


def read_catalogs(
    paths: Sequence[Path], languages: tuple[str, str], progress: Progress
) -> list[Catalog]:
    """Every path must have something in these languages, or be one of two line-aligned files."""
    wanted = normalise_language(languages[0]), normalise_language(languages[1])
    groups = [[path] for path in paths if path.is_dir()]
    groups += [files] if (files := [path for path in paths if not path.is_dir()]) else []
    return [
        catalog
        for named in groups
        for catalog in _read(named, ReadContext(wanted, by_catalog=True), progress)
    ]


def _read(named: Sequence[Path], reading: ReadContext, progress: Progress) -> Iterator[Catalog]:
    languages = str(reading.wanted[0]), str(reading.wanted[1])
    is_folder = named[0].is_dir()

    def pass_over(error: CorpusError) -> None:
        """One bad file among a system's hundreds should not stop the work."""
        if not is_folder:
            raise error
        progress.note(f"Left out of the background: {error}")

    files = [file for path in named for file in files_for(path, languages)]
    bitexts = list(read_files(files, named, reading, pass_over))
    if is_folder and any(any(bitext.languages) for bitext in bitexts):
        bitexts = [bitext for bitext in bitexts if any(bitext.languages)]
    varieties = [other_variety(bitext.languages, languages[1], named) for bitext in bitexts]
    usable = [bitext for bitext, other in zip(bitexts, varieties, strict=True) if not other]
    others = sorted(set(filter(None, varieties)))
    if others and not any(nearest_languages(languages[1], b.languages) for b in usable):
        raise LanguageError(
            f"the background has {' and '.join(others)}, but no {languages[1]}. To borrow from "
            f"another variety, give a file or folder that is named for it, such as {others[0]}",
            named[0],
        )
    try:
        chosen = orient(usable, set(named), reading)[1] if usable else []
    except LanguageError as error:
        path = named[0] if is_folder else error.path
        raise LanguageError(f"the background {error.message}", path) from error
    filled = set()
    for bitext, turned in chosen:
        try:
            examples = [found.example for found in complete_examples(bitext, turned, reading)]
        except CorpusError as error:
            pass_over(error)
            continue
        if examples := [e for e in examples if e.source != e.target]:
            note_assumed_languages(bitext, languages, progress)
            filled.add(bitext.path)
            name = bitext.catalog or title_of(bitext.path)
            yield Catalog(name, examples, named[0] if is_folder else bitext.path)
    empty = [b.path for b, _ in chosen if b.path in named and b.path not in filled]
    if empty or not filled:
        message = f"the background is empty: it has no translation from {' to '.join(languages)}"
        raise CorpusError(message, (empty or named)[0])


def title_of(path: Path) -> str:
    """`gimp20` for de/LC_MESSAGES/gimp20.mo. A name such as de.po needs its project's folder."""
    if path.parent.name.upper() == "LC_MESSAGES":
        return bare(path).stem
    if not parse_code(bare(path).stem) or not (folders := path.absolute().parent.parts[1:]):
        return path.name
    project = next((name for name in reversed(folders) if name.lower() not in _USUAL_FOLDERS), "")
    return f"{project}/{path.name}"
