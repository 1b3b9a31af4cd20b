"""Reading any mix of files and folders as one corpus in one direction."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.corpus.orientation import orient
from ebmt_prolog.files.options import GUESS, ReadContext, ReadOptions
from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.file_names import language_in_name, suffix
from ebmt_prolog.formats.inline import renumber
from ebmt_prolog.formats.lines import group_sides, read_aligned
from ebmt_prolog.formats.registry import READERS, UNSUPPORTED, has_columns, recognise
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.accelerators import Accelerators, detect_mark
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import normalise_language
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
    reading = ReadContext((first, second), options, progress)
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
        kept = _complete_examples(bitext, reading)
        if kept and not any(bitext.languages) and any(any(other.languages) for other in bitexts):
            progress.note(f"{bitext.path}: names no languages; read as {' to '.join(languages)}.")
        examples += map(_turn, kept) if turned else kept
        if with_trees and bitext.trees:
            for side in (0, 1):
                both = zip(bitext.examples, bitext.trees[side != turned], strict=True)
                trees[side].extend(tree for example, tree in both if not _lack(example))
    if not examples:
        raise _empty(named, reading)
    reading.report_skipped()
    return Corpus(languages, examples, trees if with_trees else (None, None))


def _empty(paths: Sequence[Path], reading: ReadContext) -> CorpusError:
    reading.report_skipped()
    names = ", ".join(map(str, paths)) or None
    return CorpusError("the corpus is empty: it has no segment with a translation", names)


def _lack(example: Example) -> str | None:
    if example.source.strip():
        return None if example.target.strip() else "untranslated"
    return "without a source" if example.target.strip() else "blank"


def _complete_examples(bitext: Bitext, reading: ReadContext) -> list[Example]:
    examples = []
    for example in bitext.examples:
        if lack := _lack(example):
            reading.skipped[lack] += 1
        else:
            examples.append(example.composed())
    sources = [example.source for example in examples]
    mark = reading.options.accelerator
    if mark is None:
        mark = bitext.accelerator or detect_mark(sources)
    if mark and not bitext.trees:
        accelerators, changed = Accelerators(mark, sources), 0
        for k, example in enumerate(examples):
            examples[k] = accelerators.remove_from_example(example)
            changed += examples[k] != example
        if changed:
            reading.progress.note(
                f"{bitext.path}: removed the access key mark {mark} from {changed:,} of its "
                "examples. To keep it, give --accelerator none."
            )
    return examples


def _turn(example: Example) -> Example:
    return Example(*renumber(example.target, example.source), example.context, example.plural)


def _read_files(named: Sequence[Path], reading: ReadContext) -> Iterator[Bitext]:
    files = list(dict.fromkeys(file for path in named for file in _walk(path)))
    formats = {path: recognise(path) for path in files}
    texts = [path for path in files if formats[path] == "text"]
    groups = {group[0]: group for group in group_sides(texts, reading.wanted)}
    lone = [path for path, group in groups.items() if len(group) == 1]
    formats.update((path, "table") for path in lone if _is_table(path, named, reading))
    lone = [path for path in lone if path in named and formats[path] == "text"]
    if len(lone) == 2:
        groups[lone[0]] += groups.pop(lone[1])
    for path in files:
        try:
            if reader := READERS.get(formats[path] or ""):
                is_compiled = formats[path] == "MO" and path.with_suffix(".po") in formats
                if is_compiled and path not in named:
                    reading.skipped["MO files beside their PO files"] += 1
                else:
                    yield from reader(path, reading)
            elif path in groups and (path in named or _is_parallel(groups[path], reading)):
                yield from read_aligned(groups[path], reading)
            elif formats[path] is None and path in named:
                raise CorpusError(UNSUPPORTED, path)
            elif formats[path] is None or path in groups:
                reading.skipped["files of no known format"] += len(groups.get(path, [path]))
        except LanguageError as error:
            if path in named or not all(reading.wanted):
                raise
            reading.progress.note(f"Left out {error}")


def _is_parallel(group: Sequence[Path], reading: ReadContext) -> bool:
    return sum(bool(language_in_name(path, reading.wanted)[0]) for path in group) > 1


def _is_table(path: Path, named: Sequence[Path], reading: ReadContext) -> bool:
    """Whether a text file without a partner is to be read as a table."""
    if path not in named:
        return suffix(path) == ".txt" and has_columns(path)
    if not path.is_file():
        return len(named) == 1
    return suffix(path) != ".conllu" and (bool(reading.options.delimiter) or has_columns(path))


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
