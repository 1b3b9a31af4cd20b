"""Choosing the pairs of documents to learn from, among the files and folders that were named."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.corpus.key_pairing import ENGLISH
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.prose.files import DocumentPair, find_pairs, named_languages
from ebmt_prolog.formats.prose.read import read_documents
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.language_codes import Sides, closeness


def read_prose(
    paths: Sequence[Path], named: Sequence[Path], reading: ReadContext, *, is_markdown: bool
) -> Iterator[Bitext]:
    pairs = _by_name(paths, reading.wanted)
    paired = {path for pair in pairs for path in pair[:2]}
    lone = [path for path in paths if path not in paired]
    pairs += _as_given(lone, named, reading.wanted, has_pairs=bool(pairs))
    unpaired = set(lone).difference(path for pair in pairs for path in pair[:2])
    if first := next((path for path in named if path in unpaired), None):
        advice = "so give its translation too, or the folder that holds both"
        raise CorpusError(f"has no partner: it holds one language, {advice}", first)
    reading.skipped["documents without a partner"] += len(unpaired)
    return (read_documents(*pair, reading, is_markdown) for pair in pairs)


def _by_name(paths: Sequence[Path], wanted: Sides) -> list[DocumentPair]:
    """A model runs both ways, so English is read as the source whichever way was asked for."""
    first, second = wanted
    if first and second and closeness(second, ENGLISH):
        pairs = list(find_pairs(paths, second, wanted))
        if any(closeness(pair.languages[1] or "", first) for pair in pairs):
            return pairs
    return list(find_pairs(paths, first or ENGLISH, wanted))


def _as_given(
    paths: Sequence[Path], named: Sequence[Path], wanted: Sides, *, has_pairs: bool
) -> Iterator[DocumentPair]:
    """Two files, or two folders, that follow no convention. The first is the source."""
    files, folders = [p for p in named if p in paths], [p for p in named if p.is_dir()]
    both = [(files[0], files[1])] if len(files) == 2 else []
    if len(folders) == 2 and not has_pairs:
        own = (p.relative_to(folders[0]) for p in paths if p.is_relative_to(folders[0]))
        present = set(paths)
        both += [(folders[0] / n, folders[1] / n) for n in own if folders[1] / n in present]
    for source, target in both:
        languages = named_languages(source, target, wanted)
        if languages[0] and not languages[1]:
            yield DocumentPair(target, source, languages[::-1])
        else:
            yield DocumentPair(source, target, languages)
