"""`manifest.json`: what makes a folder a model, and which files belong to it."""

import hashlib
import json
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ebmt_prolog.support.errors import ModelError

FORMAT = 7
MANIFEST = "manifest.json"
EXAMPLES = "examples.jsonl"
JOURNAL = "journal.jsonl"
"""Optional and appended to, so the manifest does not list it."""
EDITS = "edits.jsonl"
"""Optional, and a person may delete its lines or all of it, so it is not listed either."""
UNLISTED = (JOURNAL, EDITS)
EDITABLE = ("rules.pl", "words.pl", "weights.json")
"""People may change these, so a different checksum is no damage."""
LEARNED = "corrections_learned"
"""The manifest's count of the corrections that `learn` has made examples of."""
MARKUP_IN_RULES = "markup_in_rules"
"""True in the manifest if the rules were learned from whole messages, with their markup."""
SPARE_RULES = "spare_rules"
"""True in the manifest if a rule may be off only to save time, and not because it is wrong."""

_APPLICATION = "ebmt-prolog"


def damaged(cause: str, path: Path, folder: Path, line: int | None = None) -> ModelError:
    """The error for a file of the model at `folder`, with how to go on."""
    command = f"git checkout HEAD -- {shlex.quote(str(folder))}"
    advice = f"Restore the whole folder (after a merge: {command}), or move it away and learn again"
    return ModelError(f"the model is damaged: {cause}. {advice}", path, line)


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def dump_manifest(files: Mapping[str, bytes], fields: Mapping[str, object]) -> bytes:
    for name in files:
        if name == MANIFEST or not _stays_inside(name):
            raise ModelError(f"a model cannot hold a file named {name!r}")
    listed = {name: checksum(content) for name, content in files.items() if name not in UNLISTED}
    manifest = {**fields, "application": _APPLICATION, "format": FORMAT, "files": listed}
    text = json.dumps(manifest, ensure_ascii=False, indent=2, sort_keys=True)
    # A file name that is not UTF-8 holds lone surrogates; this writes them as JSON escapes.
    return text.encode(errors="backslashreplace") + b"\n"


def parse_manifest(content: bytes, folder: Path) -> dict[str, Any]:
    path = folder / MANIFEST
    try:
        manifest = json.loads(content)
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise damaged("this is not valid JSON", path, folder, line) from error
    if not isinstance(manifest, dict) or manifest.get("application") != _APPLICATION:
        raise ModelError(f"not a model: its {MANIFEST} was not written by ebmt-prolog", folder)
    version, files = manifest.get("format"), manifest.get("files")
    if type(version) is not int or version < 1:
        raise damaged("it has no format version", path, folder)
    if version > FORMAT:
        raise ModelError(
            f"the model has format version {version}, newer than the {FORMAT} that this release"
            " reads; upgrade ebmt-prolog",
            path,
        )
    if not isinstance(files, dict) or not all(map(_stays_inside, files)):
        raise damaged("its list of files is not valid", path, folder)
    return manifest


def _stays_inside(name: str) -> bool:
    return name.isprintable() and not {"", ".", ".."} & set(name.split("/"))
