"""Pairing the files of line-aligned text or CoNLL-U, which hold one language each."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.file_names import language_in_name
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.registry import Format
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.language_codes import Sides, choose_pair


def group_sides(formats: Mapping[Path, Format], wanted: Sides) -> list[list[Path]]:
    """Gather the files that are the same text in several languages."""
    groups: dict[tuple[str, Format], list[Path]] = {}
    for path, format in formats.items():
        groups.setdefault((language_in_name(path, wanted)[1], format), []).append(path)
    return list(groups.values())


def read_group(paths: Sequence[Path], format: Format, reading: ReadContext) -> Bitext:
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
