"""Opening the file to fill, settling its direction, and merging it with what the output holds."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ebmt_prolog.formats import registry
from ebmt_prolog.formats.corpus.orientation import is_turned
from ebmt_prolog.formats.document import Document, FillOptions
from ebmt_prolog.formats.file_names import catalog_language, suffix
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError, EbmtError, LanguageError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.files.replacing import Destination
from ebmt_prolog.text import scripts
from ebmt_prolog.text.identification import is_english_instead, other_language
from ebmt_prolog.text.language_codes import (
    Sides,
    base_language,
    closeness,
    language_name,
    serves,
    usual_script,
)


def open_document(path: Path, output: Path, reading: ReadContext, options: FillOptions) -> Document:
    format = registry.recognise(path)
    if format is registry.TEXT and reading.options.documents:
        format = registry.PROSE
    is_told_columns = reading.options.delimiter or reading.options.columns
    has_columns = format is registry.TEXT and path.is_file() and registry.has_columns(path)
    if format is registry.TEXT and (is_told_columns or has_columns):
        format = registry.TABLE
    if format is None or format.document is None:
        kinds = registry.listed(registry.FILLED, "or")
        raise CorpusError(f"{registry.kind_of(path)} cannot be filled; give a {kinds} file", path)
    is_other_table = {suffix(path), suffix(output)} == {".csv", ".tsv"}
    is_plain = format in (registry.TEXT, registry.PROSE)
    names_language = is_plain and suffix(output) in registry.LANGUAGE_SUFFIXES
    is_own = names_language or format in registry.with_suffix(output)
    written = None if is_own else registry.by_suffix(output)
    is_any_xml = suffix(output) == ".xml" and format is registry.XLIFF
    if (written not in (None, format, registry.TMX) and not is_any_xml) or is_other_table:
        raise CorpusError(f"must be in the format of {path.name}, or else a .tmx of drafts", output)
    return format.document(path, read_bytes(path), reading, options)


def direction_of(
    document: Document, languages: tuple[str, str], *, is_given: bool
) -> tuple[str, str]:
    """The model's languages in the file's order. `is_given` says that the user chose the order."""
    stated = document.languages
    if not any(stated) and not is_given and all(document.named_languages):
        stated = document.named_languages
    turned = is_turned(stated, languages)
    if turned is None or (turned and is_given):
        raise _other_languages(document, stated, languages)
    return languages[::-1] if turned else languages


def check_language(
    document: Document, languages: tuple[str, str], model_texts: Sequence[str]
) -> None:
    """Refuse a file in another language, script or variety than the model's."""
    source, language = languages
    if document.languages[0] is None and is_english_instead(document.sources, source):
        raise LanguageError(
            f"has its sources in English, not in {language_name(source)}", document.path
        )
    stated = document.languages[1]
    named = document.named_languages[1] or (stated and catalog_language(document.path, languages))
    if stated is None:
        _check_texts(document, languages, model_texts)
    # A header may say only pt where the name says pt_BR.
    if named and closeness(named, language) and "-" not in (stated or ""):
        stated = named
    if stated is None or is_turned((None, stated), (None, language)) is None:
        return
    ours = scripts.script_of(language, model_texts)
    theirs = scripts.script_of(stated, document.translations)
    if ours and theirs and ours != theirs:
        wanted, known = (scripts.NAMES.get(code, code) for code in (theirs, ours))
        raise LanguageError(
            f"is in the {wanted} script ({stated}), but the model writes {known} ({language})",
            document.path,
        )
    # Where the tags differ in script, the texts have just shown that one of them is loose.
    if not serves(language, stated) and usual_script(language) == usual_script(stated):
        advice = f"If that is meant, give pretranslate --to {stated}"
        raise LanguageError(
            f"is in {stated}, but the model writes {language}. {advice}", document.path
        )


def _check_texts(
    document: Document, languages: tuple[str, str], model_texts: Sequence[str]
) -> None:
    """Judge a file that states no language by its translations, less those that only pad it."""
    sources = set(document.sources)
    own = (text for text in document.translations if text not in sources)
    named = document.named_languages[1]
    found = other_language(own, languages[1], model_texts, named) if model_texts else None
    if found and found != base_language(languages[0]):
        theirs, ours = language_name(found), language_name(languages[1])
        advice = "If that is wrong, state its language in its header or its path"
        raise LanguageError(
            f"has translations in {theirs}, but the model writes {ours}. {advice}", document.output
        )


def merged_with_output(
    template: Document,
    destination: Destination,
    languages: tuple[str, str],
    model_texts: Sequence[str],
    *,
    is_given: bool,
) -> Document:
    """The document to fill: the input, with all the work that the output already holds."""
    open_as, data, options = type(template), destination.content, template.options
    reading = replace(template.reading, wanted=(languages[0], languages[1]))
    try:
        existing = open_as(destination.path, data, reading, options)
        _check_languages(existing, languages, trusts_name=not is_given)
        check_language(existing, languages, model_texts)
        merged = open_as(destination.path, existing.updated_from(template), reading, options)
        merged.blanks = existing.blanks
        return merged
    except EbmtError as error:
        if _holds_work(open_as, destination):
            raise destination.refusal(error.message, error.line) from error
        return template


def _check_languages(existing: Document, languages: tuple[str, str], *, trusts_name: bool) -> None:
    # With --from, a name such as my-id.tsv is no pair of languages. One such as es.po still counts.
    is_doubtful = all(existing.named_languages) and not trusts_name
    suggested = (None, None) if is_doubtful else existing.named_languages
    both = zip(existing.languages, suggested, strict=True)
    source, target = (stated or named for stated, named in both)
    turned = is_turned((source, target), languages)
    # A name such as es.po says which language, but hardly which way round.
    if turned is None or (turned and any(existing.languages)):
        raise _other_languages(existing, (source, target), languages)


def _holds_work(open_as: type[Document], destination: Destination) -> bool:
    try:
        unguided = open_as(destination.path, destination.content, ReadContext(), FillOptions())
    except EbmtError:
        return True
    return unguided.holds_work()


def _other_languages(
    document: Document, stated: Sides, languages: tuple[str, str]
) -> LanguageError:
    source, target = stated
    way = " ".join(filter(None, [source and f"from {source}", target and f"into {target}"]))
    return LanguageError(
        f"is to be translated {way}, not from {languages[0]} into {languages[1]}", document.path
    )
