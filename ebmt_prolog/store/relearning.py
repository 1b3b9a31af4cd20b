"""What a person put into a model's folder, kept when another model is saved there."""

from collections.abc import Mapping, Sequence
from itertools import takewhile
from operator import eq
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.files.replacing import keep_copy
from ebmt_prolog.store.contents import RULES, WEIGHTS, Contents
from ebmt_prolog.store.edits import SAVED_RULES, SAVED_WEIGHTS, Edits, with_edits
from ebmt_prolog.store.finding_edits import find_edits
from ebmt_prolog.store.journal import Journal, read_journal
from ebmt_prolog.store.manifest import EDITABLE, EDITS, JOURNAL, MANIFEST, checksum, parse_manifest
from ebmt_prolog.support.errors import ModelError
from ebmt_prolog.text.language_codes import same_variety

_OTHER_LANGUAGES = "was made for other languages"


class Kept(NamedTuple):
    files: dict[str, bytes]
    warnings: list[str]
    """One for each file that could not be carried over, and was copied instead."""


def edits_in_folder(folder: Path, spare: Mapping[str, bytes] = {}) -> Edits:
    """Empty where there is no model. Raises if an edited file is not well formed."""
    if not (folder / MANIFEST).is_file():
        return Edits()
    manifest = parse_manifest((folder / MANIFEST).read_bytes(), folder)

    def read(name: str) -> bytes | None:
        try:
            return (folder / name).read_bytes() if (folder / name).is_file() else None
        except OSError as error:
            raise ModelError(f"cannot read the model: {error.strerror}", folder / name) from error

    return find_edits(read, manifest["files"], folder, spare)


def edits_in(contents: Contents) -> Edits:
    """Those of an open model. One that has just been learned has none."""
    files, checksums = contents.files, contents.manifest.get("files", {})
    if not checksums and SAVED_RULES not in files.names:
        return Edits()
    return find_edits(lambda n: files.read(n) if n in files.names else None, checksums, files.path)


def with_work_in(folder: Path, contents: Contents, journal: bytes) -> Kept:
    """The model's files, with the journal and the edits of the model that is at `folder`.

    The caller holds the folder's lock.
    """
    files = {name: content for name, content in contents.all_files().items() if name != JOURNAL}
    edits, theirs = edits_in(contents), edits_in_folder(folder, files)
    lost = dict.fromkeys(theirs.unknown, "has changes that could not all be carried over")
    if (folder / MANIFEST).is_file():
        manifest = parse_manifest((folder / MANIFEST).read_bytes(), folder)
        turned = _is_turned(manifest.get("languages") or (), contents.codes)
        if turned is None:
            held = {RULES: theirs.own_text or theirs.rules, WEIGHTS: theirs.weights}
            lost |= {name: _OTHER_LANGUAGES for name, work in held.items() if work}
            lost |= {n: _OTHER_LANGUAGES for n in (JOURNAL, EDITS) if (folder / n).is_file()}
        else:
            edits = edits.then(theirs.reversed() if turned else theirs)
            try:
                earlier = Journal(read_journal(folder / JOURNAL), folder / JOURNAL)
                journal = _merged(earlier.reversed() if turned else earlier.content, journal)
            except ModelError as error:
                lost[JOURNAL] = f"is damaged at line {error.line}"
        lost |= dict.fromkeys(_changed(folder, manifest["files"]), "is not a file to edit")
    edits.unknown.clear()
    files = with_edits(files, edits) | ({JOURNAL: journal} if journal else {})
    lost |= dict.fromkeys(edits.unknown, "has a weight that the new model has no use for")
    warnings = [
        f"{folder / name} {cause}; it is kept as {keep_copy(folder / name)}"
        for name, cause in sorted(lost.items())
        if (folder / name).is_file()
    ]
    return Kept(files, warnings)


def _is_turned(earlier: Sequence[str], codes: tuple[str, str]) -> bool | None:
    """None for other languages or varieties. tr may become tr-TR, but pt-BR is not pt-PT."""
    for is_same in (eq, same_variety):
        for turned, new in ((False, codes), (True, codes[::-1])):
            if len(earlier) == len(new) and all(map(is_same, earlier, new)):
                return turned
    return None


def _changed(folder: Path, checksums: Mapping[str, str]) -> list[str]:
    """The files that only `learn` should write, and that somebody has changed."""
    return [
        name
        for name, expected in checksums.items()
        if name not in (*EDITABLE, SAVED_RULES, SAVED_WEIGHTS)
        and (folder / name).is_file()
        and checksum((folder / name).read_bytes()) != expected
    ]


def _merged(theirs: bytes, ours: bytes) -> bytes:
    """The folder's records, then ours from where the two part."""
    lines = ours.splitlines(keepends=True)
    both = zip(theirs.splitlines(keepends=True), lines, strict=False)
    shared = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], both))
    return theirs + b"".join(lines[shared:])
