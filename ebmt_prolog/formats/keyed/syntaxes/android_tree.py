"""The other files of an Android module that bear on a file of strings."""

import os
import re
from contextlib import suppress
from pathlib import Path

from ebmt_prolog.formats.keyed.catalog import files_near
from ebmt_prolog.formats.keyed.places import places

_XML = "[!.]*.xml"
_STORED = re.compile(
    r':(?:key|entryValues|dependency|defaultValue)\s*=\s*"@(string|array)/([\w.]+)"'
)
_TEST_SET = re.compile(r"test|androidTest")


def siblings(path: Path) -> list[Path]:
    """A folder's files share one set of names."""
    return files_near(path, path.parent, _XML) if path.parent.name.startswith("values") else []


def variants(source: Path) -> list[Path]:
    """The files whose resources a translation of `source` would outrank.

    A language counts for more than any qualifier but a mobile network's, and for more than the
    source set, so `main/res/values-es` hides `values-v28` and `pro/res/values`.
    """
    source = Path(os.path.abspath(source))
    res = source.parent.parent
    if not source.parent.name.startswith("values"):
        return []
    paths = files_near(source, res, f"values-*/{_XML}")
    if res.name == "res" and res.parent.name == "main":
        in_sets = files_near(source, res.parent.parent, f"*/res/values*/{_XML}")
        names = ((path, path.parents[2].name) for path in in_sets)
        paths += [path for path, name in names if name != "main" and not _TEST_SET.match(name)]
    return [path for path in paths if path.parent != source.parent and _has_no_language(path)]


def _has_no_language(path: Path) -> bool:
    found = places(path, ())
    return bool(found) and found[0].language is None and "-mcc" not in path.parent.name


def preference_screens(source: Path) -> list[Path]:
    source = Path(os.path.abspath(source))
    is_resource = source.parent.name.startswith("values")
    return files_near(source, source.parent.parent, f"xml*/{_XML}") if is_resource else []


def stored_resources(source: Path) -> set[str]:
    """The names of the keys and values of settings. The app compares them with its own code."""
    names = set()
    for path in preference_screens(source):
        with suppress(OSError):
            for kind, name in _STORED.findall(path.read_text("utf-8", "replace")):
                names.add(name if kind == "string" else f"string-array/{name}")
    return names
