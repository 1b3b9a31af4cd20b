"""The options of `learn`, checked and read before any long work starts."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ebmt_prolog.formats.encoding import read_text
from ebmt_prolog.formats.wordlists import read_dictionary, read_glossary, read_thesaurus
from ebmt_prolog.learning.background import BackgroundFiles, LearnedBackground
from ebmt_prolog.methods.blocks import default_patterns, parse_patterns
from ebmt_prolog.methods.coupling import check_grammar
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.lexicon.wordnet import read_wordnet
from ebmt_prolog.methods.templates.facts import Joint, WordFact
from ebmt_prolog.methods.templates.syntax import parse_lines
from ebmt_prolog.methods.templates.template import METHODS, Template
from ebmt_prolog.support.errors import CorpusError, EbmtError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.analysers.base import Analyser
from ebmt_prolog.text.glossary_rows import GlossaryRow
from ebmt_prolog.text.language_codes import match_language

FileName: TypeAlias = str | PathLike[str]
WordList: TypeAlias = FileName | Mapping[str, str] | Iterable[tuple[str, str]]


class Settings(NamedTuple):
    languages: tuple[str, str]
    methods: tuple[str, ...]
    analysers: tuple[str | Analyser | None, str | Analyser | None]
    grammars: tuple[str | None, str | None]
    dictionary: list[tuple[str, str]]
    glossary: list[GlossaryRow]
    thesaurus: Thesaurus | None
    templates: list[Template]
    """The user's own."""
    known: list[Template]
    """Atomic templates that an earlier model learned."""
    patterns: str
    marking: bool
    background: BackgroundFiles | LearnedBackground | None = None
    own_grammar: Sequence[Joint | WordFact] = ()
    """The joints and facts in the user's file of templates."""


def chosen_methods(methods: Iterable[str] | None) -> tuple[str, ...]:
    wanted = METHODS if methods is None else [methods] if isinstance(methods, str) else [*methods]
    if not wanted or set(wanted) - set(METHODS):
        raise EbmtError(f"the methods are {', '.join(METHODS)}, not {list(wanted)}")
    return tuple(name for name in METHODS if name in wanted)


def by_language(
    values: Mapping[str, FileName] | str | None, languages: tuple[str, str]
) -> tuple[str | None, str | None]:
    """Each language's value, from one for both or a mapping by language."""
    if values is None or isinstance(values, str):
        return values, values
    named = {match_language(code, languages): str(value) for code, value in values.items()}
    return named.get(0), named.get(1)


def grammar_text(path: str | None) -> str | None:
    if path is None:
        return None
    text = read_text(Path(path))
    check_grammar(text, path)
    return text


def word_list(
    given: WordList | None, languages: tuple[str, str], progress: Progress
) -> list[tuple[str, str]]:
    if isinstance(given, str | PathLike):
        return read_dictionary(Path(given), languages, progress=progress)
    if given is None:
        return []
    if not isinstance(given, Iterable):
        raise CorpusError(f"a word list is a file, a mapping or pairs, not {given!r:.60}")
    return list(map(_entry, given.items() if isinstance(given, Mapping) else given))


def glossary_rows(
    given: WordList | None, languages: tuple[str, str], progress: Progress
) -> list[GlossaryRow]:
    """Only a termbase can forbid a term."""
    if isinstance(given, str | PathLike):
        return read_glossary(Path(given), languages, progress=progress)
    return list(word_list(given, languages, progress))


def _entry(given: object) -> tuple[str, str]:
    match given:
        case (str(source), str(target)):
            try:
                (source + target).encode()
            except UnicodeEncodeError as error:
                raise CorpusError(f"the entry {given!r:.60} is not valid Unicode text") from error
            return source, target
    raise CorpusError(f"the entry {given!r:.60} is not a source and a target, both strings")


def thesaurus_from(
    given: FileName | None, languages: tuple[str, str], progress: Progress
) -> Thesaurus | None:
    if given is None:
        return None
    if given == "wordnet":
        return read_wordnet()
    return Thesaurus(read_thesaurus(Path(given), languages, progress=progress))


def own_clauses(
    path: FileName | tuple[()] | None, languages: tuple[str, str]
) -> tuple[list[Template], list[Joint | WordFact]]:
    """The templates of a file, and its other clauses, with their languages named as the model's."""
    clauses = list(parse_lines(read_text(Path(path)), path)) if path else []
    others = [
        each._replace(language=languages[match_language(each.language, languages)])
        for each in clauses
        if not isinstance(each, Template)
    ]
    return [each for each in clauses if isinstance(each, Template)], others


def pattern_text(path: FileName | None, languages: tuple[str, str]) -> str:
    if path is None:
        return default_patterns(languages)
    text = read_text(Path(path))
    parse_patterns(text, path)
    return text


def background_from(
    given: FileName | Iterable[FileName] | None, languages: tuple[str, str], progress: Progress
) -> BackgroundFiles | None:
    if given is None:
        return None
    names = [given] if isinstance(given, str | PathLike) else given
    listed = list(names) if isinstance(names, Iterable) else [names]
    if not all(isinstance(name, str | PathLike) for name in listed):
        raise CorpusError(f"a background is a file or a folder, or several, not {given!r:.60}")
    paths = list(dict.fromkeys(map(Path, listed)))
    return BackgroundFiles(paths, languages, progress) if paths else None
