"""Translation files that `update` cannot fill, each with the reason, so that none seems missing."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.app.workflows.update.settings import FILE_NAME
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.corpus.key_pairing import Member, find_families
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError, EbmtError
from ebmt_prolog.text.language_codes import closeness, parse_code


class Unfilled(NamedTuple):
    languages: tuple[str, ...]
    error: CorpusError


def is_named_within(member: Member, project: Path) -> bool:
    """Whether its language is named in the project, and not by some folder above it."""
    return Path(member.place.family.before).is_relative_to(os.path.abspath(project))


def in_other_formats(
    project: Path, paths: Sequence[Path], known: Sequence[str]
) -> Iterator[Unfilled]:
    """One for each set of files that are named by language. The first of `known` is the source."""
    for members in find_families(
        [path for path in paths if path.suffix in registry.UNSUPPORTED], known
    ):
        if not is_named_within(members[0], project):
            continue
        targets = {
            code: path
            for path, place in members
            if (code := place.language) and not closeness(code, known[0])
        }
        # Names such as is.js and to.js prove nothing without a file in the source language.
        if path := next(iter(targets.values()), None):
            name = registry.UNSUPPORTED[path.suffix]
            if len(targets) < len(members) or name == registry.DOT_NET:
                yield Unfilled(tuple(targets), _unsupported(f"{name} ({path.suffix})", path))
    present = set(paths)
    for path in paths:
        is_plays = path.stem == "messages" and path.with_suffix("") in present
        if is_plays and (code := parse_code(path.suffix[1:])):
            yield Unfilled((code,), _unsupported("Play Framework's messages", path))


def without_source(member: Member, source: str) -> Unfilled:
    path = member.path
    if path.suffix == ".xml" and (path.parent.parent / "base" / path.name).is_file():
        error = _unsupported("moko-resources", path)
    elif _has_sources_as_keys(path):
        error = _unsupported(f"{path.suffix} files whose keys are the source texts", path)
    else:
        advice = f"Name it under [[files]] in {FILE_NAME}, or give its language with --from"
        error = CorpusError(f"has no source file in {source}. {advice}", path)
    return Unfilled((member.place.language or "",), error)


def _has_sources_as_keys(path: Path) -> bool:
    row = registry.by_suffix(path)
    assert row is not None and row.catalog is not None
    try:
        keys = row.catalog.open(path, ReadContext()).root.children
    except EbmtError:
        return False
    return 2 * sum(" " in key for key in keys) > len(keys)


def _unsupported(name: str, path: Path) -> CorpusError:
    return CorpusError(f"is in a format that is not supported: {name}", path)
