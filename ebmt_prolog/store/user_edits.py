"""What a person put into a model's folder, kept when another model is saved there."""

import re
from collections.abc import Mapping
from itertools import count, takewhile
from pathlib import Path

from ebmt_prolog.store.contents import RULES
from ebmt_prolog.store.journal import Journal, read_journal
from ebmt_prolog.store.manifest import JOURNAL, MANIFEST, checksum, parse_manifest
from ebmt_prolog.support.errors import EbmtError, ModelError
from ebmt_prolog.templates.prolog import DIRECTIVES, format_rule, parse_rules, rule_id
from ebmt_prolog.templates.template import USER, Template

_ID = re.compile(rb"  %: id=([0-9a-f]+) ")


def with_kept(files: Mapping[str, bytes], codes: tuple[str, str], folder: Path) -> dict[str, bytes]:
    """`files`, plus the journal and the hand-written clauses of the model that is at `folder`.

    What cannot be carried over is copied to NAME.orig. The caller holds the folder's lock.
    """
    files = dict(files)
    if not (folder / MANIFEST).is_file():
        return files
    manifest = parse_manifest((folder / MANIFEST).read_bytes(), folder)
    earlier = tuple(manifest.get("languages") or ())
    turned, unrelated = earlier == codes[::-1], earlier not in (codes, codes[::-1])
    if content := read_journal(folder / JOURNAL):
        journal = _journal(content, folder)
        if journal is None or unrelated:
            _set_aside(folder / JOURNAL)
        else:
            theirs = journal.reversed() if turned else journal.content
            files[JOURNAL] = _merged(theirs, files.get(JOURNAL, b""))
    rules = (folder / RULES).read_bytes() if (folder / RULES).is_file() else files[RULES]
    if rules != files[RULES]:
        try:
            written = hand_written(rules, manifest["files"].get(RULES))
        except (EbmtError, UnicodeDecodeError):
            written = None
        if written is None or (written and unrelated):
            _set_aside(folder / RULES)
        else:
            files[RULES] = with_written(
                files[RULES], [t.reversed() if turned else t for t in written]
            )
    return files


def hand_written(rules: bytes, saved: str | None) -> list[Template]:
    """The clauses that have no id, or not their own. `saved` is the file's checksum when saved."""
    if checksum(rules) == saved:
        rules = b"\n".join([line for line in rules.split(b"\n") if b"  %: id=" not in line])
    own = [t for t in parse_rules(rules.decode("utf-8-sig")) if USER in t.methods]
    ids = set(_ID.findall(rules)) if own else set()
    return [template for template in own if rule_id(template).encode() not in ids]


def with_written(rules: bytes, written: list[Template]) -> bytes:
    """The rule file with these clauses at its top. They get no id, so they stay hand-written."""
    if not written:
        return rules
    ids = {rule_id(template).encode() for template in written}
    new = dict.fromkeys(_ID.sub(b"  %: ", format_rule(t).encode()) for t in written)
    lines = [
        line
        for line in rules.split(b"\n")
        if line not in new and not ((found := _ID.search(line)) and found[1] in ids)
    ]
    header = DIRECTIVES[1].encode()
    start = lines.index(header) + 1 if header in lines else len(lines)
    return b"\n".join([*lines[:start], *new, *lines[start:]])


def _journal(content: bytes, folder: Path) -> Journal | None:
    try:
        return Journal(content, folder / JOURNAL)
    except ModelError:
        return None


def _merged(theirs: bytes, ours: bytes) -> bytes:
    """The folder's records, then ours from where the two part."""
    lines = ours.splitlines(keepends=True)
    both = zip(theirs.splitlines(keepends=True), lines, strict=False)
    shared = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], both))
    return theirs + b"".join(lines[shared:])


def _set_aside(path: Path) -> None:
    names = (path.with_name(path.name + ".orig" * n) for n in count(1))
    try:
        next(name for name in names if not name.exists()).write_bytes(path.read_bytes())
    except OSError as error:
        raise ModelError(f"cannot keep a copy: {error.strerror}", path) from error
