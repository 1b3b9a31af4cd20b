"""`journal.jsonl`: corrections, forgotten examples and blocked rules, one change a line."""

import json
import os
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from operator import index
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, get_args

from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.prolog import format_rule, parse_rule
from ebmt_prolog.methods.templates.template import Link, Template
from ebmt_prolog.model.store.contents import example_from, example_row, json_lines
from ebmt_prolog.model.store.folder import allowed_in
from ebmt_prolog.model.store.manifest import checksum
from ebmt_prolog.model.store.swap import flush
from ebmt_prolog.model.store.weights import DIRECTIONS
from ebmt_prolog.support.errors import ModelError, NotationError
from ebmt_prolog.support.files.permissions import take_over_owner
from ebmt_prolog.support.result import Reach
from ebmt_prolog.text.example import Example

Record: TypeAlias = Mapping[str, Any]
Fingerprint: TypeAlias = tuple[str, str]
"""Hashes of an example's source and target. Its context, a key or a comment, may change."""
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, RecursionError, NotationError)


class Correction(NamedTuple):
    """An added example, with the model's first language on the left."""

    example: Example
    side: int
    """The language that it was translated from."""
    tokens: tuple[tuple[str, ...], tuple[str, ...]]
    links: tuple[Link, ...]
    time: float = 0.0
    """When it was made, in seconds since 1970."""

    def row(self) -> Record:
        own = {"direction": DIRECTIONS[self.side], "tokens": self.tokens, "links": self.links}
        return example_row(self.example) | own | {"time": self.time}

    def reversed(self) -> "Correction":
        links = tuple(sorted((j, i) for i, j in self.links))
        example = self.example.reversed()
        return Correction(example, 1 - self.side, self.tokens[::-1], links, self.time)


class Withdrawal(NamedTuple):
    example: Example
    correction: int | None
    """Its place among the corrections, or None for a learned example."""
    record: int
    """Examples that were forgotten together come back together."""


class Block(NamedTuple):
    template: Template
    corrections: int
    """How many there were at the time. A later one is not bound by the block."""


class Journal:
    """The records so far, and what they add up to. Examples are named by their text, since ids
    change with each `learn`."""

    def __init__(self, content: bytes, path: Path) -> None:
        self.path = path
        self._bytes, self._size = b"", 0
        self.corrections: list[Correction] = []
        self.withdrawals: list[Withdrawal] = []
        self.erased: set[Fingerprint] = set()
        """The forgotten examples that `learn` has left out, and whose text is gone."""
        self.blocks: dict[str, Block] = {}
        self.reaches: tuple[dict[tuple[str, str], Reach], ...] = ({}, {})
        """For each direction, how far a person has said that a changed term holds, latest last."""
        self.revisions = 0
        """How many records have done anything but add examples."""
        self._lines = 0
        self.extend(whole(content))

    @property
    def content(self) -> bytes:
        """The records that have been applied."""
        return self._bytes[: self._size]

    @property
    def withdrawn(self) -> set[int | None]:
        """The places of the corrections that have been forgotten."""
        return {withdrawal.correction for withdrawal in self.withdrawals}

    def records(self) -> Iterator[Record]:
        return (json.loads(line) for line in self.content.splitlines() if line.strip())

    def forgotten(self, taken_in: int = 0) -> set[Fingerprint]:
        """The examples not to learn from. The first `taken_in` corrections count as examples."""
        learned = (w for w in self.withdrawals if w.correction is None or w.correction < taken_in)
        return self.erased | {fingerprint(withdrawal.example) for withdrawal in learned}

    def extend(self, lines: bytes) -> None:
        self._bytes = self.content + lines
        for line in lines.splitlines(keepends=True):
            try:
                if line.strip():
                    self._apply(json.loads(line))
            except _DAMAGE as error:
                cause = f"it lacks {error}" if isinstance(error, KeyError) else error
                message = f"this record is damaged ({cause}); mend it or delete the line"
                raise ModelError(message, self.path, self._lines + 1) from error
            self._lines += 1
            self._size += len(line)

    def _apply(self, record: Record) -> None:
        """All is read before anything changes, so that a damaged record does nothing."""
        if not record.keys() & {"add", "forget", "restore", "block", "unblock", "term"}:
            raise ValueError("it names no change")
        added, _ = ([*map(_correction, record.get(k, ()))] for k in ("add", "superseded"))
        forgotten, restored = ([*map(_example, record.get(k, ()))] for k in ("forget", "restore"))
        erased = {(str(source), str(target)) for source, target in record.get("erased", ())}
        if "term" in record:
            term, reach, side = _term(record)
            self.reaches[side].pop(term, None)
            self.reaches[side][term] = reach
        if "block" in record:
            template = parse_rule(record["rule"])
            self.blocks[rule_id(template)] = Block(template, len(self.corrections))
        self.blocks.pop(record.get("unblock", ""), None)
        self.corrections += added
        self.revisions += record.keys() != {"add"}
        self.erased = self.erased - erased if "restore" in record else self.erased | erased
        for example in forgotten:
            self.withdrawals.append(Withdrawal(example, self._latest(example), self._lines))
        for example in restored:
            if places := [n for n, w in enumerate(self.withdrawals) if w.example == example]:
                del self.withdrawals[places[-1]]

    def _latest(self, example: Example) -> int | None:
        gone = self.withdrawn
        same = (n for n, c in enumerate(self.corrections) if c.example == example and n not in gone)
        return max(same, default=None)

    def reversed(self) -> bytes:
        """The content for a model that has the two languages the other way round."""
        return json_lines(map(_reversed, self.records()))


def fingerprint(example: Example) -> Fingerprint:
    return text_hash(example.source), text_hash(example.target)


def text_hash(text: str) -> str:
    return checksum(unicodedata.normalize("NFC", text.strip()).encode(errors="replace"))[:32]


def adding(corrections: Iterable[Correction]) -> Record:
    return {"add": [correction.row() for correction in corrections]}


def forgetting(examples: Iterable[Example], undo: bool = False) -> Record:
    return {"restore" if undo else "forget": [example_row(example) for example in examples]}


def erasing(fingerprints: Iterable[Fingerprint], undo: bool = False) -> Record:
    return {**forgetting([], undo), "erased": list(fingerprints)}


def blocking(template: Template, undo: bool = False) -> Record:
    rule = format_rule(template._replace(examples=()))
    return {"unblock" if undo else "block": rule_id(template), "rule": rule}


def reaching(term: tuple[str, str], reach: Reach, side: int) -> Record:
    """`term` is a word of the language `side`, and its translation."""
    return {"term": term, "reach": reach, "direction": DIRECTIONS[side]}


def whole(content: bytes) -> bytes:
    """Without a last record that a kill cut short. One that only lacks its line break stays."""
    end = max(content.rfind(b"\n"), content.rfind(b"\r")) + 1
    with suppress(ValueError, RecursionError):
        json.loads(content[end:])
        return content + b"\n"
    return content[:end]


def read_journal(path: Path) -> bytes:
    try:
        return whole(path.read_bytes())
    except FileNotFoundError:
        return b""
    except OSError as error:
        raise ModelError(f"cannot read the corrections: {error.strerror}", path) from error


def append(path: Path, content: bytes, line: bytes) -> None:
    """Write `line` after the whole records, `content`. The caller holds the folder's lock."""
    size = len(content)
    start = max(size - 1, 0)  # The last record's line break may be missing.
    try:
        if not os.path.lexists(path):
            path.touch(0o666 & allowed_in(path.parent))
            take_over_owner(path.parent, path)
        with open(path, "r+b", buffering=0) as file:
            if os.fstat(file.fileno()).st_size > size:
                file.truncate(size)
            file.seek(start)
            left = memoryview(content[start:] + line)
            try:
                while left:
                    left = left[file.write(left) :]
                os.fsync(file.fileno())
            except OSError:
                file.truncate(min(size, file.tell()))
                raise
    except OSError as error:
        raise ModelError(f"cannot save the change: {error.strerror}", path) from error
    if not size:
        flush(path.parent)


def _example(row: Record) -> Example:
    example = example_from(row)
    if not all(isinstance(text, str) for text in example[:3]):
        raise TypeError("source, target and context must be text")
    if not (example.source.strip() and example.target.strip()):
        raise ValueError("a side is empty")
    "".join(example[:3]).encode()
    return example._replace(plural=tuple(map(int, example.plural)))


def _correction(row: Record) -> Correction:
    source, target = map(tuple, row["tokens"])
    links = tuple((index(i), index(j)) for i, j in row["links"])
    if not all(i in range(len(source)) and j in range(len(target)) for i, j in links):
        raise ValueError("a link points past the end of a side")
    side, time = _side(row), float(row.get("time", 0))
    return Correction(_example(row), side, (source, target), links, time)


def _term(record: Record) -> tuple[tuple[str, str], Reach, int]:
    source, target = map(str, record["term"])
    if record["reach"] not in get_args(Reach):
        raise ValueError(f"the reach must be one of {', '.join(get_args(Reach))}")
    return (source, target), record["reach"], _side(record)


def _side(row: Record) -> int:
    if row["direction"] not in DIRECTIONS:
        raise ValueError("the direction must be forward or backward")
    return DIRECTIONS.index(row["direction"])


def _reversed(record: Record) -> Record:
    if "term" in record:
        term, reach, side = _term(record)
        return reaching(term, reach, 1 - side)
    if "rule" in record:
        return blocking(parse_rule(record["rule"]).reversed(), "unblock" in record)
    turned: dict[str, Any] = {}
    if rows := record.get("forget") or record.get("restore"):
        turned |= forgetting((_example(row).reversed() for row in rows), "restore" in record)
    if hashes := record.get("erased"):
        swapped = ((target, source) for source, target in hashes)
        turned |= erasing(swapped, "restore" in record)
    for name in ("add", "superseded"):
        if name in record:
            turned[name] = [_correction(row).reversed().row() for row in record[name]]
    return turned or record
