"""The table of formats, and how a file is recognised as one of them."""

from collections.abc import Callable, Iterator
from pathlib import Path

from ebmt_prolog.corpus.bitext import Bitext, Reading
from ebmt_prolog.corpus.delimited import read_delimited
from ebmt_prolog.corpus.names import suffix

READERS: dict[str, Callable[[Path, Reading], Iterator[Bitext]]] = {"table": read_delimited}


def recognise(path: Path) -> str:
    """A key of READERS, or `text` for one side of a line-aligned corpus."""
    return "table" if suffix(path) in (".csv", ".tsv", ".tab") else "text"
