"""`ebmt-prolog.toml`, which settles what cannot be guessed about a project."""

import tomllib
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple
from unicodedata import normalize

from ebmt_prolog.formats.encoding import read_text
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.confinement import check_inside, is_installed

FILE_NAME = "ebmt-prolog.toml"
LANGUAGE = "{language}"
_KEYS = (
    "from",
    "to",
    "min-confidence",
    "min-ready",
    "background",
    "exclude",
    "files",
    "glossary",
    "keep",
    "skip",
)


class FileRule(NamedTuple):
    """Paths within the project. `target` has LANGUAGE in it."""

    source: str
    target: str


class Settings(NamedTuple):
    source: str | None = None
    targets: tuple[str, ...] = ()
    min_confidence: float | None = None
    exclude: tuple[str, ...] = ()
    files: tuple[FileRule, ...] = ()
    min_ready: float | None = None
    background: tuple[Path, ...] = ()
    glossary: tuple[Path, ...] = ()
    keep: tuple[str, ...] = ()
    skip: tuple[str, ...] = ()
    given_glossary: tuple[Path, ...] = ()
    """Those of the command line. They hold beside the project's own."""


def read_settings(project: Path) -> Settings:
    path = project / FILE_NAME
    check_inside(path, project)
    if not path.exists():
        return Settings()
    try:
        given = tomllib.loads(read_text(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise CorpusError(f"is not valid TOML: {error}", path) from error
    if unknown := [key for key in given if key not in _KEYS]:
        raise CorpusError(f"has no setting {unknown[0]!r}; there are: {', '.join(_KEYS)}", path)

    source = given.get("from")
    if not isinstance(source, str | None):
        raise CorpusError('from must be a language, as in from = "en"', path)
    rules = given.get("files", [])
    backgrounds = _strings(given.get("background", []), "background", path)
    return Settings(
        source,
        _strings(given.get("to", []), "to", path),
        _share(given, "min-confidence", path),
        _strings(given.get("exclude", []), "exclude", path),
        tuple(_rule(rule, path) for rule in (rules if isinstance(rules, list) else [rules])),
        _share(given, "min-ready", path),
        tuple(_background(name, path) for name in backgrounds),
        tuple(
            _glossary(name, path) for name in _strings(given.get("glossary", []), "glossary", path)
        ),
        tuple(map(_name, _strings(given.get("keep", []), "keep", path))),
        _strings(given.get("skip", []), "skip", path),
    )


def _glossary(name: str, path: Path) -> Path:
    try:
        check_inside(path.parent / name, path.parent)
    except CorpusError as error:
        advice = "Only --glossary can name what is outside the project"
        raise CorpusError(f"the glossary {error}. {advice}", path) from error
    return path.parent / name


def _name(text: str) -> str:
    return normalize("NFC", " ".join(text.split()))


def _background(name: str, path: Path) -> Path:
    background = path.parent / name
    try:
        if not is_installed(background, "locale", "locale-langpack"):
            check_inside(background, path.parent)
    except CorpusError as error:
        advice = "Only --background can name what is outside the project and /usr/share/locale"
        raise CorpusError(f"the background {error}. {advice}", path) from error
    return background


def _share(given: dict[str, Any], key: str, path: Path) -> float | None:
    share: float | None = given.get(key)
    if share is not None and not (type(share) in (int, float) and 0 <= share <= 1):
        raise CorpusError(f"{key} must be a number from 0 to 1", path)
    return share


def _strings(value: object, key: str, path: Path) -> tuple[str, ...]:
    values: list[Any] = value if isinstance(value, list) else [value]
    if not all(isinstance(item, str) and item.strip() and "\0" not in item for item in values):
        raise CorpusError(f"{key} must be a list of strings", path)
    return tuple(values)


def _rule(value: object, path: Path) -> FileRule:
    match value:
        case {"source": str(source), "target": str(target), **rest} if not rest:
            rule = FileRule(str(PurePosixPath(source)), str(PurePosixPath(target)))
        case _:
            raise CorpusError("each [[files]] must have a source and a target, and no more", path)
    if LANGUAGE not in rule.target:
        raise CorpusError(f"the target {rule.target!r} must have {LANGUAGE} in it", path)
    for name in rule:
        if name.startswith("/") or ".." in name.split("/") or "\0" in name:
            raise CorpusError(f"{name!r} must be a path within the project", path)
    check_inside(path.parent / rule.source, path.parent)
    if not (path.parent / rule.source).is_file():
        raise CorpusError(f"the source {rule.source!r} does not exist", path)
    return rule
