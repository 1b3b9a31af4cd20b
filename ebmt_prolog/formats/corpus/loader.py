"""Reading any mix of files and folders as one corpus in one direction."""

import os
import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from operator import ne
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats import registry
from ebmt_prolog.formats.bitext import Bitext, Located
from ebmt_prolog.formats.corpus.document_pairing import read_prose
from ebmt_prolog.formats.corpus.key_pairing import DEPENDENCIES, read_keyed
from ebmt_prolog.formats.corpus.orientation import orient, overrule_names, without_swapped
from ebmt_prolog.formats.corpus.pivoting import joined_catalogs
from ebmt_prolog.formats.file_names import language_in_name, suffix
from ebmt_prolog.formats.inline import renumber
from ebmt_prolog.formats.options import GUESS, ReadContext, ReadOptions
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.accelerators import Accelerators, detect_prefix
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import choose_pair, normalise_language
from ebmt_prolog.text.sentence import Sentence

_ASSET = re.compile(r"\.(?:png|jpe?g|gif|webp|avif|ico|mp[34]|webm|woff2?|ttf|s?css|mdx)")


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
    from_flags: bool = False,
) -> Corpus:
    """The examples in `paths`, turned to run from `source` to `target` where those are given.

    `from_flags` says that the user named these languages, which then outrank a file's name.
    """
    first, second = (normalise_language(code) if code else None for code in (source, target))
    if first and first == second:
        raise LanguageError(f"the source and target languages are both {first!r}")
    reading = ReadContext((first, second), options, progress)
    named = [Path(path) for path in paths]
    bitexts = _bitexts(named, reading)
    if from_flags:
        bitexts = overrule_names(bitexts, set(named), reading)
    corpus = gather(bitexts, named, reading)
    if not corpus.examples:
        raise _empty_corpus(named, reading)
    reading.report_skipped()
    return corpus


def read_located(named: Sequence[Path], reading: ReadContext) -> list[Located]:
    """Every example in the wanted languages with its place, for messages about them."""
    languages, chosen = orient(_bitexts(named, reading), set(named), reading)
    located = []
    for bitext, turned in chosen:
        if complete := complete_examples(bitext, turned, reading):
            note_assumed_languages(bitext, languages, reading.progress)
            located += complete
    if not located:
        raise _empty_corpus(named, reading)
    reading.report_skipped()
    return located


def gather(bitexts: Sequence[Bitext], named: Sequence[Path], reading: ReadContext) -> Corpus:
    """The complete examples of the bitexts that are in the wanted languages, turned one way."""
    progress = reading.progress
    languages, chosen = orient(bitexts, set(named), reading)
    with_trees = all(bitext.trees for bitext, _ in chosen)
    if not with_trees and any(bitext.trees for bitext, _ in chosen):
        progress.note("The CoNLL-U trees are not used, because other files have none.")
    by_file: dict[Path, list[Example]] = {}
    dates: dict[Example, str] = {}
    trees: tuple[list[Sentence], list[Sentence]] = ([], [])
    for bitext, turned in chosen:
        kept, own_dates = [], []
        for found in _with_both_sides(bitext, reading):  # Its other fields would fill the memory.
            kept.append(found.example.composed())
            own_dates.append(found.date)
        kept, _ = _without_access_keys(kept, bitext, reading)
        kept = list(map(turn, kept)) if turned else kept
        for example, date in zip(kept, own_dates, strict=True):
            if date and date > dates.get(example, ""):
                dates[example] = date
        if kept and any(any(other.languages) for other in bitexts):
            note_assumed_languages(bitext, languages, progress)
        by_file.setdefault(bitext.path, []).extend(kept)
        if with_trees and bitext.trees:
            for side in (0, 1):
                both = zip(bitext.examples, bitext.trees[side != turned], strict=True)
                trees[side].extend(tree for found, tree in both if not _lack(found.example))
    if with_trees:  # Each example must stay beside its trees.
        return Corpus(languages, [example for own in by_file.values() for example in own], trees)
    return Corpus(languages, _newest_first(without_swapped(by_file, reading), dates, reading))


def _newest_first(
    examples: list[Example], dates: Mapping[Example, str], reading: ReadContext
) -> list[Example]:
    """The examples without those that a newer one with the same source and context replaces.

    Of the remaining rivals a model prefers the first, so the dated ones are put in order.
    """
    if not dates:
        return examples
    latest: dict[Hashable, str] = {}
    for example, date in dates.items():
        question = _question(example)
        latest[question] = max(date, latest.get(question, ""))
    current = [e for e in examples if e not in dates or dates[e] == latest[_question(e)]]
    reading.skipped["replaced by a newer translation"] += len(examples) - len(current)
    in_order = iter(sorted((e for e in current if e in dates), key=dates.__getitem__, reverse=True))
    return [next(in_order) if example in dates else example for example in current]


def _question(example: Example) -> Hashable:
    return example.source, example.context, example.plural


def _bitexts(named: Sequence[Path], reading: ReadContext) -> list[Bitext]:
    if found := list(read_files([file for path in named for file in walk(path)], named, reading)):
        return joined_catalogs(found, reading.wanted)
    raise _empty_corpus(named, reading)


def _empty_corpus(paths: Sequence[Path], reading: ReadContext) -> CorpusError:
    reading.report_skipped()
    names = ", ".join(map(str, paths)) or None
    return CorpusError("the corpus is empty: it has no segment with a translation", names)


def _lack(example: Example) -> str | None:
    if example.source.strip():
        return None if example.target.strip() else "untranslated"
    return "without a source" if example.target.strip() else "blank"


def note_assumed_languages(bitext: Bitext, languages: Sequence[str], progress: Progress) -> None:
    if not any(bitext.languages):
        progress.note(f"{bitext.path}: names no languages; read as {' to '.join(languages)}.")


def complete_examples(bitext: Bitext, turned: bool, reading: ReadContext) -> list[Located]:
    """Those with both sides, in NFC, without access keys, and reversed if the file is `turned`."""
    complete = list(_with_both_sides(bitext, reading))
    composed = [found.example.composed() for found in complete]
    examples, keys = _without_access_keys(composed, bitext, reading)
    if keys is not None:
        complete = [f._replace(access_key=f.access_key or keys.of(f.example)) for f in complete]
    both = zip(examples, complete, strict=True)
    if turned:
        return [found._replace(example=turn(e), file=bitext.path) for e, found in both]
    return [found if e == found.example else found._replace(example=e) for e, found in both]


def _with_both_sides(bitext: Bitext, reading: ReadContext) -> Iterator[Located]:
    for found in bitext.examples:
        if lack := _lack(found.example):
            reading.skipped[lack] += 1
        else:
            yield found


def _without_access_keys(
    examples: list[Example], bitext: Bitext, reading: ReadContext
) -> tuple[list[Example], Accelerators | None]:
    """Also gives the file's way of marking the keys, if it has one."""
    sources = [example.source for example in examples]
    prefix = reading.options.accelerator
    if prefix is None:
        prefix = detect_prefix(sources) if bitext.accelerator is None else bitext.accelerator
    if not prefix or bitext.trees:
        return examples, None
    keys = Accelerators(prefix, sources)
    plain = list(map(keys.remove_from_example, examples))
    if changed := sum(map(ne, examples, plain)):
        reading.progress.note(
            f"{bitext.path}: removed the access key mark {prefix} from {changed:,} of its "
            "examples. To keep it, give --accelerator none."
        )
    return plain, keys


def turn(example: Example) -> Example:
    """The example from its target to its source, with its inline codes numbered that way."""
    return Example(*renumber(example.target, example.source), example.context, example.plural)


def read_files(
    files: Sequence[Path],
    named: Sequence[Path],
    reading: ReadContext,
    pass_over: Callable[[CorpusError], None] | None = None,
) -> Iterator[Bitext]:
    """`files` were `named`, or lie in folders that were. `pass_over` is told of unreadable ones."""
    formats = {path: _format_of(path, named, reading) for path in files}
    sides = {path: row for path, row in formats.items() if row and row.read_pair}
    by_text: dict[tuple[str, registry.Format], list[Path]] = {}
    for path, row in sides.items():  # The files of a group are one text in several languages.
        by_text.setdefault((language_in_name(path, reading.wanted)[1], row), []).append(path)
    groups = {group[0]: group for group in by_text.values()}
    lone = [path for path, group in groups.items() if len(group) == 1]
    for path in lone:
        if formats[path] is registry.TEXT and _is_table(path, named, reading):
            formats[path] = registry.TABLE
    lone = [path for path in lone if path in named and formats[path] is sides[path]]
    if len(lone) == 2:
        groups[lone[0]] += groups.pop(lone[1])
    for path, format in formats.items():
        try:
            if format and format.read:
                is_compiled = format is registry.MO and path.with_suffix(".po") in formats
                if is_compiled and path not in named:
                    reading.skipped["MO files beside their PO files"] += 1
                else:
                    yield from format.read(path, reading)
            elif path in groups and (path in named or _is_parallel(groups[path], reading)):
                yield _read_group(groups[path], sides[path], reading)
            elif format is None and path in named:
                known = registry.listed(registry.FORMATS, "and")
                advice = "Save or unpack it as one of them"
                raise CorpusError(
                    f"{registry.kind_of(path)} is in none of the formats that can be read: "
                    f"{known}. {advice}",
                    path,
                )
            elif format is None or path in groups:
                reading.skipped["files of no known format"] += len(groups.get(path, [path]))
        except LanguageError as error:
            if path in named or not all(reading.wanted):
                raise
            reading.progress.note(f"Left out {error}")
        except CorpusError as error:
            if pass_over is None:
                raise
            pass_over(error)
    syntaxes = {path: row.catalog for path, row in formats.items() if row and row.catalog}
    syntaxes = {path: syntaxes[path] for path in syntaxes if not _is_dependency(path, named)}
    yield from read_keyed(syntaxes, named, reading)
    for row in (registry.MARKDOWN, registry.PROSE):
        own = [path for path in formats if formats[path] is row and not _is_dependency(path, named)]
        yield from read_prose(own, named, reading, is_markdown=row is registry.MARKDOWN)


def _format_of(path: Path, named: Sequence[Path], reading: ReadContext) -> registry.Format | None:
    row = registry.recognise(path)
    if row is not registry.TEXT:
        return row
    # Each language's folder of documents may hold the same pictures and style sheets.
    if path not in named and _ASSET.fullmatch(suffix(path)):
        return None
    return registry.PROSE if reading.options.documents else row


def _read_group(paths: Sequence[Path], format: registry.Format, reading: ReadContext) -> Bitext:
    codes = [language_in_name(path, reading.wanted)[0] for path in paths]
    if len(paths) == 1:
        raise CorpusError(
            "has no partner: line-aligned text comes as two files, such as train.en and "
            "train.tr. A table needs a tab between source and target, or --delimiter",
            paths[0],
        )
    first, second = (0, 1) if len(paths) == 2 else choose_pair(codes, reading.wanted, paths[0])
    assert format.read_pair is not None
    bitext = format.read_pair(paths[first], paths[second], (codes[first], codes[second]), reading)
    return bitext._replace(from_name=(True, True))


def _is_dependency(path: Path, named: Sequence[Path]) -> bool:
    below = (path.relative_to(top).parts for top in named if path.is_relative_to(top))
    return all(DEPENDENCIES.intersection(parts) for parts in below)


def _is_parallel(group: Sequence[Path], reading: ReadContext) -> bool:
    return sum(bool(language_in_name(path, reading.wanted)[0]) for path in group) > 1


def _is_table(path: Path, named: Sequence[Path], reading: ReadContext) -> bool:
    """Whether a text file without a partner is to be read as a table."""
    if path not in named:
        return suffix(path) == ".txt" and registry.has_columns(path)
    if not path.is_file():
        return len(named) == 1
    return bool(reading.options.delimiter) or registry.has_columns(path)


def walk(path: Path) -> Iterator[Path]:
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
