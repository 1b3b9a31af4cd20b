"""Parallel treebanks in CoNLL-U, one file a language."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.encoding import read_text, split_lines
from ebmt_prolog.formats.file_names import language_in_name
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import Sides
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.trees import locate

_ID = re.compile(r"([0-9]{1,6})(?:([-.])([0-9]{1,6}))?")


class _Row(NamedTuple):
    line: int
    id: str
    form: str
    lemma: str
    tag: str
    own_tag: str
    features: str
    head: str
    role: str
    dependencies: str
    other: str


class _Entry(NamedTuple):
    line: int
    id: str
    sentence: Sentence


def read_conllu(first: Path, second: Path, languages: Sides, reading: ReadContext) -> Bitext:
    encoding = reading.options.encoding
    trees = read_treebanks(first, second, encoding=encoding, progress=reading.progress)
    examples = [Example(one.text, other.text) for one, other in zip(*trees, strict=True)]
    return Bitext(first, languages, examples, trees)


def read_treebanks(
    first: Path, second: Path, *, encoding: str | None = None, progress: Progress = SILENT
) -> tuple[list[Sentence], list[Sentence]]:
    """Both files' sentences of words, paired by id where they share ids, else by position."""
    left, right = (list(_entries(path, encoding, progress)) for path in (first, second))
    ids = [{entry.id: entry for entry in entries if entry.id} for entries in (left, right)]
    unique = len(ids[0]) == len(left) and len(ids[1]) == len(right)
    by_id = unique and 2 * len(ids[0].keys() & ids[1].keys()) > min(len(left), len(right))
    for path, own, other, partners in ((first, left, second, 1), (second, right, first, 0)):
        count = len((left, right)[partners])
        lone = [e for e in own if e.id not in ids[partners]] if by_id else own[count:]
        if lone:
            raise CorpusError(
                f"this sentence has no partner in {other} "
                f"({len(own)} sentences here, {count} there)",
                path,
                lone[0].line,
            )
    if by_id:
        right = [ids[1][entry.id] for entry in left]
    return [entry.sentence for entry in left], [entry.sentence for entry in right]


def _entries(path: Path, encoding: str | None, progress: Progress) -> Iterator[_Entry]:
    language, _ = language_in_name(path, (None, None))
    text = read_text(path, encoding=encoding, languages=[language], progress=progress)
    comments: dict[str, str] = {}
    rows: list[_Row] = []
    start = 0
    for number, line in enumerate([*split_lines(text), ""], 1):
        line = line.strip(" \t")
        start = start or (number if line else 0)
        if line.startswith("#"):
            key, _, value = line[1:].partition("=")
            comments[key.strip()] = value.strip()
        elif line:
            columns = line.split("\t")
            if len(columns) != len(_Row._fields) - 1:
                message = f"expected 10 tab-separated columns, found {len(columns)}"
                raise CorpusError(message, path, number)
            rows.append(_Row(number, *[column.strip(" ") for column in columns]))
        elif rows:
            sentence = _sentence(rows, comments.get("text", ""), path)
            yield _Entry(start, comments.get("sent_id", ""), sentence)
            comments, rows, start = {}, [], 0


def _sentence(rows: list[_Row], text: str, path: Path) -> Sentence:
    words, written, owners = _words(rows, path)
    forms = [row.form for row in written]
    spans = locate(forms, text)
    if spans is None:
        gaps = ["" if "SpaceAfter=No" in row.other.split("|") else " " for row in written]
        text = "".join(form + gap for form, gap in zip(forms, gaps, strict=True)).rstrip(" ")
        spans = locate(forms, text) or []
    heads = _heads(words, path)
    return Sentence(
        tokens=tuple(row.form for row in words),
        spans=tuple(spans[owner] for owner in owners),
        text=text,
        lemmas=tuple(row.form if row.lemma == "_" else row.lemma for row in words),
        tags=tuple("X" if row.tag == "_" else row.tag for row in words),
        heads=heads,
        roles=tuple("dep" if row.role == "_" else row.role for row in words) if heads else (),
        features=tuple("" if row.features == "_" else row.features for row in words),
    )


def _words(rows: list[_Row], path: Path) -> tuple[list[_Row], list[_Row], list[int]]:
    """The syntactic words, the tokens as written, and the token that holds each word."""
    words: list[_Row] = []
    written: list[_Row] = []
    owners: list[int] = []
    covered = 0
    for row in rows:
        found = _ID.fullmatch(row.id)
        if not found:
            raise CorpusError(f"{row.id!r} is not a word id", path, row.line)
        if found[2] == ".":
            continue
        if int(found[1]) != len(words) + 1:
            raise CorpusError(f"expected word {len(words) + 1}, found {row.id}", path, row.line)
        if not row.form:
            raise CorpusError("the word's form is empty", path, row.line)
        if len(words) >= covered:
            written.append(row)
            covered = int(found[3] or found[1])
            if covered <= len(words):
                raise CorpusError(f"the range {row.id} runs backwards", path, row.line)
        elif found[2]:
            raise CorpusError(f"the range {row.id} overlaps the one before", path, row.line)
        if not found[2]:
            words.append(row)
            owners.append(len(written) - 1)
    if covered > len(words):
        raise CorpusError("the range runs past the sentence's end", path, written[-1].line)
    if not words:
        raise CorpusError("the sentence has no words", path, rows[0].line)
    return words, written, owners


def _heads(words: list[_Row], path: Path) -> tuple[int, ...]:
    """Each word's head, checked to form one tree; empty if the sentence is not parsed."""
    if all(row.head == "_" for row in words):
        return ()
    positions = {str(number): number - 1 for number in range(len(words) + 1)}
    for row in words:
        if row.head not in positions:
            message = f"broken tree: the head {row.head!r} is not a word of this sentence"
            raise CorpusError(message, path, row.line)
    heads = tuple(positions[row.head] for row in words)
    rooted = {-1}
    for k in range(len(heads)):
        trail = set()
        while k not in rooted:
            if k in trail:
                message = f"broken tree: word {k + 1} is in a cycle and never reaches the root"
                raise CorpusError(message, path, words[k].line)
            trail.add(k)
            k = heads[k]
        rooted |= trail
    roots = [row for row in words if row.head == "0"]
    if len(roots) > 1:
        raise CorpusError("broken tree: the sentence has a second root", path, roots[1].line)
    return heads
