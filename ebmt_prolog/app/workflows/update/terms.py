"""A project's terms: the glossaries that serve each language, and the names to keep."""

from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from ebmt_prolog.app.workflows.update.settings import FILE_NAME, Settings
from ebmt_prolog.formats.corpus.catalogs import may_have
from ebmt_prolog.formats.corpus.loader import read_files
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.tbx import is_tbx
from ebmt_prolog.formats.wordlists import read_glossary
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.support.files.confinement import MODELS
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.glossary_rows import GlossaryRow
from ebmt_prolog.translation.glossary import ProjectTerms


def project_terms(
    settings: Settings, languages: tuple[str, str], progress: Progress
) -> ProjectTerms:
    """For a model of these languages."""
    paths = (*settings.given_glossary, *settings.glossary)
    rows = (row for path in paths for row in _rows(path, languages, progress))
    return ProjectTerms(tuple(dict.fromkeys(rows)), settings.keep)


def _rows(path: Path, languages: tuple[str, str], progress: Progress) -> list[GlossaryRow]:
    """Nothing if the file is for other languages, or has an empty column for one of these."""
    with suppress(LanguageError):
        if is_tbx(path) or _has_pairs(path, languages):
            return read_glossary(path, languages, progress=progress)
    return []


def _has_pairs(path: Path, languages: tuple[str, str]) -> bool:
    if not may_have(path, languages, strictly=True):
        return False
    bitexts = read_files([path], [path], ReadContext(languages))
    return any(all(found.example[:2]) for bitext in bitexts for found in bitext.examples)


def check_glossaries(
    settings: Settings, source: str, updated: Collection[str], every: Callable[[], Collection[str]]
) -> None:
    """Refuse a glossary that would serve no language, or give one language's terms to another.

    `every` gives all the project's languages, also those that are not `updated` now.
    """
    for path in (*settings.given_glossary, *settings.glossary):
        if not path.is_file():
            raise CorpusError("the glossary does not exist, or is not a file", path)
        languages = sorted({*updated, *(() if path in settings.given_glossary else every())})
        if languages and not any(_rows(path, (source, code), SILENT) for code in languages):
            wanted = " or ".join(languages)
            raise LanguageError(f"the glossary has no term from {source} to {wanted}", path)
        if len(languages) > 1 and not _names_languages(path, (source, languages[0])):
            advice = f"Begin it with a line of language codes, such as {source} and {languages[0]}"
            raise LanguageError(
                f"the glossary does not say which language it is for. {advice}", path
            )


def _names_languages(path: Path, languages: tuple[str, str]) -> bool:
    if is_tbx(path) or not may_have(path, languages, strictly=True):
        return True
    return any(any(found.languages) for found in read_files([path], [path], ReadContext(languages)))


def project_of(model: Path, corpora: Sequence[Path]) -> Path | None:
    """The folder whose settings hold for these files, or else the one that the model is kept in."""

    def candidates() -> Iterable[Path]:
        for path in corpora:
            for folder in (path.resolve(), *path.resolve().parents):
                yield folder
                if (folder / ".git").exists():
                    break
        if model.resolve().parent.name == MODELS:
            yield model.resolve().parents[1]

    return next((folder for folder in candidates() if (folder / FILE_NAME).is_file()), None)
