"""Parallel treebanks in CoNLL-U, one file a language."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from conllu.exceptions import ParseException
from conllu.parser import DEFAULT_FIELD_PARSERS, DEFAULT_FIELDS, parse_comment_line, parse_line

from ebmt_prolog.formats.bitext import Bitext, Located
from ebmt_prolog.formats.encoding import read_text, split_lines
from ebmt_prolog.formats.file_names import language_in_name
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import Sides
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.trees import locate

_Row: TypeAlias = dict[str, Any]
"""A token as the library parses it, and its `line`."""
_PARSERS = {"id": DEFAULT_FIELD_PARSERS["id"]}
"""The other columns are wanted as they are written."""


class _Tree(NamedTuple):
    line: int
    id: str
    sentence: Sentence


def read_conllu(first: Path, second: Path, languages: Sides, reading: ReadContext) -> Bitext:
    """Both files' sentences of words, paired by id where they share ids, else by position."""
    left, right = (list(_trees(path, reading)) for path in (first, second))
    ids = [{tree.id: tree for tree in trees if tree.id} for trees in (left, right)]
    shared = ids[0].keys() & ids[1].keys()
    unique = len(ids[0]) == len(left) and len(ids[1]) == len(right)
    by_id = unique and 2 * len(shared) > min(len(left), len(right))
    for path, own, other, theirs in ((first, left, second, right), (second, right, first, left)):
        if lone := [tree for tree in own if tree.id not in shared] if by_id else own[len(theirs) :]:
            counts = f"{len(own)} sentences here, {len(theirs)} there"
            cause = f"this sentence has no partner in {other} ({counts})"
            raise CorpusError(cause, path, lone[0].line)
    if by_id:
        right = [ids[1][tree.id] for tree in left]
    sentences = [tree.sentence for tree in left], [tree.sentence for tree in right]
    pairs = (Example(one.text, other.text) for one, other in zip(*sentences, strict=True))
    examples = [Located(pair, second, f"entry {number}") for number, pair in enumerate(pairs, 1)]
    return Bitext(first, languages, examples, sentences)


def _trees(path: Path, reading: ReadContext) -> Iterator[_Tree]:
    """The library gets one line at a time, since its errors do not say where they are."""
    text = read_text(path, reading, language_in_name(path, (None, None))[0])
    lines = enumerate(map(str.strip, split_lines(text)), 1)
    for _, group in groupby(lines, lambda numbered: bool(numbered[1])):
        block = [(number, line) for number, line in group if line]
        said = dict(
            pair for _, line in block if line[0] == "#" for pair in parse_comment_line(line)
        )
        if rows := [_row(line, number, path) for number, line in block if line[0] != "#"]:
            sentence = _sentence(rows, said.get("text") or "", path)
            yield _Tree(block[0][0], said.get("sent_id") or "", sentence)


def _row(line: str, number: int, path: Path) -> _Row:
    if (columns := line.count("\t") + 1) != len(DEFAULT_FIELDS):
        raise CorpusError(f"expected 10 tab-separated columns, found {columns}", path, number)
    try:
        return {**parse_line(line, DEFAULT_FIELDS, _PARSERS), "line": number}
    except ParseException as error:
        raise CorpusError(f"is not valid CoNLL-U: {error}", path, number) from error


def _sentence(rows: list[_Row], text: str, path: Path) -> Sentence:
    words, written, owners = _words(rows, path)
    forms = [row["form"] for row in written]
    spans = locate(forms, text)
    if spans is None:
        gaps = ["" if "SpaceAfter=No" in row["misc"].split("|") else " " for row in written]
        text = "".join(form + gap for form, gap in zip(forms, gaps, strict=True)).rstrip(" ")
        spans = locate(forms, text) or []
    heads = _heads(words, path)
    return Sentence(
        tokens=tuple(row["form"] for row in words),
        spans=tuple(spans[owner] for owner in owners),
        text=text,
        lemmas=tuple(row["form"] if row["lemma"] == "_" else row["lemma"] for row in words),
        tags=tuple("X" if row["upos"] == "_" else row["upos"] for row in words),
        heads=heads,
        roles=tuple("dep" if r["deprel"] == "_" else r["deprel"] for r in words) if heads else (),
        features=tuple("" if row["feats"] == "_" else row["feats"] for row in words),
    )


def _words(rows: list[_Row], path: Path) -> tuple[list[_Row], list[_Row], list[int]]:
    """The syntactic words, the tokens as written, and the token that holds each word."""
    words: list[_Row] = []
    written: list[_Row] = []
    owners: list[int] = []
    covered = 0
    for row in rows:
        first, joint, last = row["id"] if isinstance(row["id"], tuple) else (row["id"], "", 0)
        if joint == ".":  # An empty node.
            continue
        if first != len(words) + 1:
            raise CorpusError(f"expected word {len(words) + 1} here", path, row["line"])
        if not row["form"]:
            raise CorpusError("the word's form is empty", path, row["line"])
        if len(words) >= covered:
            written.append(row)
            covered = last or first
        elif joint:
            raise CorpusError("the range overlaps the one before", path, row["line"])
        if not joint:
            words.append(row)
            owners.append(len(written) - 1)
    if covered > len(words):
        raise CorpusError("the range runs past the sentence's end", path, written[-1]["line"])
    if not words:
        raise CorpusError("the sentence has no words", path, rows[0]["line"])
    return words, written, owners


def _heads(words: list[_Row], path: Path) -> tuple[int, ...]:
    """Each word's head, checked to form one tree; empty if the sentence is not parsed."""
    if all(row["head"] == "_" for row in words):
        return ()
    positions = {str(number): number - 1 for number in range(len(words) + 1)}
    for row in words:
        if row["head"] not in positions:
            message = f"broken tree: the head {row['head']!r} is not a word of this sentence"
            raise CorpusError(message, path, row["line"])
    heads = tuple(positions[row["head"]] for row in words)
    rooted = {-1}
    for k in range(len(heads)):
        trail = set()
        while k not in rooted:
            if k in trail:
                message = f"broken tree: word {k + 1} is in a cycle and never reaches the root"
                raise CorpusError(message, path, words[k]["line"])
            trail.add(k)
            k = heads[k]
        rooted |= trail
    roots = [row for row in words if row["head"] == "0"]
    if len(roots) > 1:
        raise CorpusError("broken tree: the sentence has a second root", path, roots[1]["line"])
    return heads
