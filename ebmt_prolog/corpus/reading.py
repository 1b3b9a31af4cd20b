"""Reading any mix of files and folders as one corpus in one direction."""

import os
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.corpus.aligned import group_sides, read_aligned
from ebmt_prolog.corpus.bitext import Bitext, Reading
from ebmt_prolog.corpus.decoding import preview, read_chunks, split_lines
from ebmt_prolog.corpus.example import Example
from ebmt_prolog.corpus.formats import READERS, recognise
from ebmt_prolog.corpus.languages import normalise_language
from ebmt_prolog.corpus.names import language_in_name
from ebmt_prolog.corpus.options import GUESS, ReadOptions
from ebmt_prolog.corpus.orientation import orient
from ebmt_prolog.errors import CorpusError, LanguageError
from ebmt_prolog.progress import SILENT, Progress
from ebmt_prolog.text.sentence import Sentence


class Corpus(NamedTuple):
    languages: tuple[str, str]
    examples: list[Example]
    treebanks: tuple[Sequence[Sentence] | None, Sequence[Sentence] | None] = (None, None)
    """For each language, one tree for each example, if the files were CoNLL-U."""


def read_corpus(
    paths: Sequence[Path],
    source: str | None = None,
    target: str | None = None,
    *,
    options: ReadOptions = GUESS,
    progress: Progress = SILENT,
) -> Corpus:
    """The examples in `paths`, turned to run from `source` to `target` where those are given."""
    first, second = (normalise_language(code) if code else None for code in (source, target))
    if first and first == second:
        raise LanguageError(f"the source and target languages are both {first!r}")
    reading = Reading((first, second), options, progress)
    named = [Path(path) for path in paths]
    bitexts = list(_read_files(named, reading))
    if not bitexts:
        raise _empty(named, reading)
    languages, chosen = orient(bitexts, set(named), reading)
    with_trees = all(bitext.trees for bitext, _ in chosen)
    if not with_trees and any(bitext.trees for bitext, _ in chosen):
        progress.note("The CoNLL-U trees are not used, because other files have none.")
    examples: list[Example] = []
    trees: tuple[list[Sentence], list[Sentence]] = ([], [])
    for bitext, turned in chosen:
        for k, example in enumerate(bitext.examples):
            if _is_complete(example, reading):
                examples.append(_tidy(example.reversed() if turned else example))
                if with_trees and bitext.trees:
                    trees[0].append(bitext.trees[turned][k])
                    trees[1].append(bitext.trees[not turned][k])
    if not examples:
        raise _empty(named, reading)
    reading.report_skipped()
    return Corpus(languages, examples, trees if with_trees else (None, None))


def _empty(paths: Sequence[Path], reading: Reading) -> CorpusError:
    reading.report_skipped()
    names = ", ".join(map(str, paths)) or None
    return CorpusError("the corpus is empty: it has no segment with a translation", names)


def _is_complete(example: Example, reading: Reading) -> bool:
    source, target = example.source.strip(), example.target.strip()
    if not source or not target:
        reading.skipped[
            "untranslated" if source else "without a source" if target else "blank"
        ] += 1
    return bool(source and target)


def _tidy(example: Example) -> Example:
    source, target, context = (unicodedata.normalize("NFC", text) for text in example[:3])
    return Example(source, target, context, example.plural)


def _read_files(named: Sequence[Path], reading: Reading) -> Iterator[Bitext]:
    files = list(dict.fromkeys(file for path in named for file in _walk(path)))
    formats = {path: recognise(path) for path in files}
    texts = [path for path in files if formats[path] == "text"]
    groups = {group[0]: group for group in group_sides(texts, reading.wanted)}
    lone = [path for path, group in groups.items() if len(group) == 1]
    for path in lone:
        if _is_table(path, path in named, reading):
            formats[path] = "table"
    lone = [path for path in lone if path in named and formats[path] == "text"]
    if len(lone) == 2:
        groups[lone[0]] += groups.pop(lone[1])
    for path in files:
        try:
            if formats[path] != "text":
                yield from READERS[formats[path]](path, reading)
            elif path in groups and (path in named or _is_parallel(groups[path], reading)):
                yield from read_aligned(groups[path], reading)
            elif path in groups:
                reading.skipped["files of no known format"] += len(groups[path])
        except LanguageError as error:
            if path in named or not all(reading.wanted):
                raise
            reading.progress.note(f"Left out {error}")


def _is_parallel(group: Sequence[Path], reading: Reading) -> bool:
    return sum(bool(language_in_name(path, reading.wanted)[0]) for path in group) > 1


def _is_table(path: Path, named: bool, reading: Reading) -> bool:
    """Whether a text file without a partner has columns."""
    if path.suffix.lower() == ".conllu" or not (named or path.suffix.lower() == ".txt"):
        return False
    if not path.is_file() or (named and reading.options.delimiter):
        return True
    lines = [line for line in split_lines(preview(next(read_chunks(path), b""))) if line.strip()]
    return 2 * sum("\t" in line.strip() for line in lines) > len(lines)


def _walk(path: Path) -> Iterator[Path]:
    if not path.exists():
        raise CorpusError("there is no such file or folder", path)
    if not path.is_dir():
        yield path
        return
    for folder, folders, names in os.walk(path):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        # Office keeps a lock file, ~$name, beside each open document.
        files = (Path(folder, name) for name in sorted(names) if not name.startswith((".", "~$")))
        yield from filter(Path.is_file, files)
