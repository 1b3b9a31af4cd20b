"""Keeping a person's corrections and edits when a new model is saved over the old one.

The text of forgotten examples goes, and corrections give way to newer translations.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import count, takewhile
from pathlib import Path
from typing import Any, NamedTuple

from ebmt_prolog.methods.templates.prolog import parse_rule
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.store.contents import ENTRIES, GLOSSARY, RULES, WEIGHTS, Contents, json_lines
from ebmt_prolog.model.store.edits import SAVED, SAVED_RULES, Edits, with_edits
from ebmt_prolog.model.store.finding_edits import find_edits
from ebmt_prolog.model.store.journal import (
    Fingerprint,
    Journal,
    Record,
    erasing,
    fingerprint,
    forgetting,
)
from ebmt_prolog.model.store.manifest import EDITABLE, EDITS, JOURNAL, LEARNED, checksum
from ebmt_prolog.model.store.previous import (
    examples_in,
    file_in,
    is_turned,
    journal_in,
    languages_in,
    manifest_in,
    readable_rows,
)
from ebmt_prolog.support.errors import ModelError
from ebmt_prolog.support.files.replacing import OVERWRITE_ADVICE, keep_copy
from ebmt_prolog.support.resources import PROLOG
from ebmt_prolog.text.example import Example

_ENGINE = "engine/"
"""A copy of the engine, for `swipl MODEL/rules.pl`. The product never loads it."""
_OTHER_LANGUAGES = "was made for other languages"


class Kept(NamedTuple):
    files: dict[str, bytes]
    manifest: dict[str, Any]
    warnings: list[str]
    """One for each file that could not be carried over, and each correction that has given way."""
    erased: set[Fingerprint]
    """The forgotten examples whose text has been taken out."""


def check_languages(folder: Path, codes: tuple[str, str]) -> None:
    """Refuse to replace a model of other languages."""
    if (earlier := languages_in(folder)) and is_turned(earlier, codes) is None:
        pair = " <-> ".join(map(str, earlier))
        raise ModelError(f"holds a model of other languages, {pair}. {OVERWRITE_ADVICE}", folder)


def edits_in_folder(folder: Path) -> Edits:
    """Empty where there is no model. Raises if an edited file is not well formed."""
    manifest = manifest_in(folder)
    return find_edits(partial(file_in, folder), manifest["files"], folder) if manifest else Edits()


def edits_in(contents: Contents) -> Edits:
    """Those of an open model. One that has just been learned has none."""
    files, checksums = contents.files, contents.manifest.get("files", {})
    if not checksums and SAVED_RULES not in files.names:
        return Edits()
    return find_edits(lambda n: files.read(n) if n in files.names else None, checksums, files.path)


def with_work_in(
    folder: Path, contents: Contents, journal: bytes, corpus_changed: float | None
) -> Kept:
    """The model's files, with the journal and the edits of the model that is at `folder`.

    Only a model that has just been learned has a time `corpus_changed`. The caller holds the
    folder's lock.
    """
    own = (name for name in contents.files.names if not name.startswith((JOURNAL, _ENGINE)))
    files = {name: contents.files.read(name) for name in own}
    files |= {_ENGINE + path.name: path.read_bytes() for path in sorted(PROLOG.glob("*.pl"))}
    edits, theirs = edits_in(contents), edits_in_folder(folder)
    lost = dict.fromkeys(theirs.unknown, "has changes that could not all be carried over")
    turned = is_turned(languages_in(folder), contents.codes)
    if earlier_manifest := manifest_in(folder):
        if turned is None:
            held = {RULES: bool(theirs.own_text or theirs.rules), WEIGHTS: bool(theirs.weights)}
            held |= {name: any(readable_rows(folder / name)) for name in (GLOSSARY, ENTRIES)}
            lost |= {name: _OTHER_LANGUAGES for name, work in held.items() if work}
            lost |= {n: _OTHER_LANGUAGES for n in (JOURNAL, EDITS) if (folder / n).is_file()}
        else:
            edits = edits.then(theirs.reversed() if turned else theirs)
            try:
                journal = _merged(journal_in(folder, turned).content, journal)
            except ModelError as error:
                lost[JOURNAL] = f"is damaged at line {error.line}"
        lost |= dict.fromkeys(_changed(folder, earlier_manifest["files"]), "is not a file to edit")

    merged, manifest = Journal(journal, folder / JOURNAL), dict(contents.manifest)
    newer: dict[int, Example] = {}
    if corpus_changed is not None and merged.corrections and turned is not None:
        earlier = [e.reversed() if turned else e for e in examples_in(folder)]
        earlier += [c.example.composed() for c in merged.corrections[: manifest.get(LEARNED, 0)]]
        newer = _superseded(merged, earlier, contents.examples, corpus_changed)
    is_erasing = corpus_changed is not None and bool(merged.withdrawals)
    # A model from elsewhere may have an example that was erased here, and must forget it too.
    if newer or is_erasing or merged.erased:
        examples, taken_in = contents.examples, manifest.pop(LEARNED, 0)
        journal = json_lines(_rewritten(merged, examples, taken_in, newer))
        if left := set(range(taken_in)).difference(merged.withdrawn, newer):
            manifest[LEARNED] = len(left)
        edits.rules = {
            id: e for id, e in edits.rules.items() if not _is_trace(e.template, merged, examples)
        }

    edits.unknown.clear()
    files = with_edits(files, edits)
    if journal or (folder / JOURNAL).is_symlink():
        files[JOURNAL] = journal
    lost |= dict.fromkeys(edits.unknown, "has a weight that the new model has no use for")
    warnings = [
        f"{folder / name} {cause}; it is kept as {keep_copy(folder / name)}"
        for name, cause in sorted(lost.items())
        if (folder / name).is_file()
    ]
    warnings += [
        f"the correction {merged.corrections[number].example.target!r} of {example.source!r} gives"
        f" way to the newer translation {example.target!r}; to keep it, add it again"
        for number, example in newer.items()
    ]
    erased = {fingerprint(each.example) for each in merged.withdrawals if is_erasing}
    return Kept(files, manifest, warnings, erased)


def _changed(folder: Path, checksums: Mapping[str, str]) -> list[str]:
    """The files that only `learn` should write, and that somebody has changed."""
    return [
        name
        for name, expected in checksums.items()
        if name not in (*EDITABLE, *SAVED)
        and (folder / name).is_file()
        and checksum((folder / name).read_bytes()) != expected
    ]


def _merged(theirs: bytes, ours: bytes) -> bytes:
    """The folder's records, then ours from where the two part."""
    lines = ours.splitlines(keepends=True)
    both = zip(theirs.splitlines(keepends=True), lines, strict=False)
    shared = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], both))
    return theirs + b"".join(lines[shared:])


def _rewritten(
    journal: Journal, examples: Sequence[Example], taken_in: int, superseded: Collection[int]
) -> Iterator[Record]:
    """The records without forgotten text, and with these corrections set aside.

    `taken_in` is how many of the journal's corrections are among the new model's `examples`.
    """
    # These come first, where they cannot be taken to mean a correction.
    forgotten = journal.forgotten(taken_in)
    present = [e for e in examples if forgotten and fingerprint(e) in forgotten]
    if erased := forgotten.difference(map(fingerprint, present)):
        yield erasing(sorted(erased))
    if present:
        yield forgetting(present)

    sources = {withdrawal.example.source for withdrawal in journal.withdrawals}
    withdrawn, numbers = journal.withdrawn, count()
    for record in journal.records():
        if "rule" in record:
            if not _is_trace(parse_rule(record["rule"]), journal, examples):
                yield record
            continue
        if "term" in record:
            words = [word for text in record["term"] for word in text.casefold().split()]
            kept = (c.example for n, c in enumerate(journal.corrections) if n not in withdrawn)
            if any(all(word in " ".join(e[:2]).casefold() for word in words) for e in kept):
                yield record
            continue
        rows = [(next(numbers), row) for row in record.get("add", ())]
        rows = [(number, row) for number, row in rows if number not in withdrawn]
        added = [row for number, row in rows if number not in superseded]
        retired = [row for number, row in rows if number in superseded]
        retired += [row for row in record.get("superseded", ()) if row["source"] not in sources]
        if added or retired:
            yield {"add": added} | ({"superseded": retired} if retired else {})


def _is_trace(rule: Template, journal: Journal, examples: Sequence[Example]) -> bool:
    """Whether a rule has words of a forgotten example, and of none of these."""
    forgotten = [withdrawal.example for withdrawal in journal.withdrawals]
    return _is_in_any(rule, forgotten) and not _is_in_any(rule, examples)


def _is_in_any(rule: Template, examples: Sequence[Example]) -> bool:
    def has(text: str, words: Sequence[str]) -> bool:
        return all(word.casefold() in text.casefold() for word in words)

    source, target = rule.source.words, rule.target.words
    return any(has(e.source, source) and has(e.target, target) for e in examples)


def _superseded(
    journal: Journal, earlier: Sequence[Example], examples: Sequence[Example], changed: float
) -> dict[int, Example]:
    """The corrections whose source has got another translation since, with that translation.

    The model had the examples `earlier`. Its corpus, last `changed` then, now has these `examples`.
    """
    known = {(example.source, example.target) for example in earlier}
    withdrawn = journal.withdrawn
    by_source: dict[tuple[int, str], list[Example]] = {}
    for example in examples:
        for side in (0, 1):
            by_source.setdefault((side, example[:2][side].strip()), []).append(example)
    found = {}
    for number, correction in enumerate(journal.corrections):
        if number in withdrawn or correction.time > changed:
            continue
        own, side = correction.example.composed(), correction.side
        rivals = by_source.get((side, own[:2][side].strip()), [])
        rivals = [rival for rival in rivals if rival.plural == own.plural]
        # A correction without a context stands for them all, unless the corpus has such an entry.
        closest = [rival for rival in rivals if rival.context == own.context]
        rivals = closest if closest or own.context else rivals
        if newer := [rival for rival in rivals if rival[:2] not in known and rival[:2] != own[:2]]:
            found[number] = newer[0]
    return found
