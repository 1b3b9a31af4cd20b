"""Reading the two files that the ledger replaces. They are deleted once it has taken them in."""

import json
import os
from pathlib import Path

from ebmt_prolog.formats.encoding import read_text, split_lines
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.confinement import MODELS, check_inside


def read_notes(path: Path) -> dict[str, list[str]]:
    """`.NAME.ebmt-prolog` has the comments on a JSON file's drafts, by the label of their key."""
    if not path.is_file():
        return {}
    check_inside(path, path.parent)
    advice = "Mend it; if you delete it, the drafts that it lists count as your own"
    try:
        notes = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        message = f"is not valid JSON. {advice}"
        raise CorpusError(message, path, error.lineno, error.colno) from error
    except (RecursionError, ValueError):
        notes = None
    is_sound = isinstance(notes, dict) and all(
        isinstance(lines, list) and all(isinstance(line, str) for line in lines)
        for lines in notes.values()
    )
    if not is_sound:
        raise CorpusError(f"must map each key to a list of lines. {advice}", path)
    return dict(notes)


def sources_path(project: Path, language: str) -> Path:
    return project / MODELS / f"{language}.sources.jsonl"


def read_sources(target: Path, language: str) -> dict[tuple[Key, str], str]:
    """For each key and translation of a file, the source that it had when it was first seen."""
    target = Path(os.path.abspath(target))
    project = next((f for f in target.parents if os.path.isfile(sources_path(f, language))), None)
    if project is None:
        return {}
    path, name = sources_path(project, language), target.relative_to(project).as_posix()
    check_inside(path, project)
    sources = {}
    for number, line in enumerate(split_lines(read_text(path)), 1):
        try:
            if line.strip() and (seen := json.loads(line))["file"] == name:
                sources[tuple(map(str, seen["key"])), seen["translation"]] = str(seen["source"])
        except (KeyError, RecursionError, TypeError, ValueError) as error:
            raise CorpusError("is damaged; delete this line", path, number) from error
    return sources
