"""Line-aligned text and CoNLL-U: two files, one for each language."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_prolog.files.encoding import read_text, split_lines
from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.file_names import language_in_name, suffix
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import Sides, choose_pair


def group_sides(paths: Sequence[Path], wanted: Sides) -> list[list[Path]]:
    """Gather the files that are the same text in several languages."""
    groups: dict[tuple[str, bool], list[Path]] = {}
    for path in paths:
        key = language_in_name(path, wanted)[1], suffix(path) == ".conllu"
        groups.setdefault(key, []).append(path)
    return list(groups.values())


def read_aligned(paths: Sequence[Path], reading: ReadContext) -> Iterator[Bitext]:
    codes = [language_in_name(path, reading.wanted)[0] for path in paths]
    if len(paths) == 1:
        raise CorpusError(
            "has no partner: line-aligned text comes as two files, such as train.en and "
            "train.tr. A table needs a tab between source and target, or --delimiter",
            paths[0],
        )
    first, second = (0, 1) if len(paths) == 2 else choose_pair(codes, reading.wanted, paths[0])
    languages = codes[first], codes[second]
    if suffix(paths[first]) == ".conllu":
        from ebmt_prolog.formats.conllu import read_treebanks

        trees = read_treebanks(
            paths[first],
            paths[second],
            encoding=reading.options.encoding,
            progress=reading.progress,
        )
        examples = [Example(one.text, other.text) for one, other in zip(*trees, strict=True)]
        yield Bitext(paths[first], languages, examples, trees)
    else:
        yield Bitext(
            paths[first], languages, _pair_lines(paths[first], paths[second], languages, reading)
        )


def _pair_lines(
    first: Path, second: Path, languages: Sides, reading: ReadContext
) -> Iterator[Example]:
    sources = _lines(first, languages[0] or reading.wanted[0], reading)
    targets = _lines(second, languages[1] or reading.wanted[1], reading)
    shared = min(len(sources), len(targets))
    if any(sources[shared:]) or any(targets[shared:]):
        raise CorpusError(
            f"unequal line counts: {first} has {len(sources)} lines and {second} has "
            f"{len(targets)}, so they cannot be paired line by line",
            first if len(sources) > shared else second,
            shared + 1,
        )
    yield from map(Example, sources, targets)


def _lines(path: Path, language: str | None, reading: ReadContext) -> list[str]:
    text = read_text(
        path, encoding=reading.options.encoding, languages=[language], progress=reading.progress
    )
    return [line.strip() for line in split_lines(text)]
