"""Which lines of a plain text are drafts, by the review table that stands beside it."""

from pathlib import Path

from ebmt_prolog.formats.options import ReadContext, ReadOptions
from ebmt_prolog.formats.tables.delimited import parse_delimited
from ebmt_prolog.formats.tables.review_cell import ReviewCell, is_ours
from ebmt_prolog.support.files.reading import read_bytes


class FlaggedLines:
    """Lines are known by their text too, since either file may have gained or lost some."""

    def __init__(self, table: Path, reading: ReadContext) -> None:
        # A spreadsheet may have saved it with another delimiter or encoding.
        own = ReadContext(reading.wanted, ReadOptions(encoding=reading.options.encoding))
        self._sources: set[str] = set()
        self._drafts: set[str] = set()
        self._accepted: set[tuple[str, str]] = set()
        for row in parse_delimited(table, read_bytes(table), own).rows:
            number, source, draft = (_bare(row.cell(k)) for k in range(3))
            reviews = [ReviewCell.parse(cell) for cell in row.cells if is_ours(cell)]
            if any(review.note and not review.is_suggestion for review in reviews):
                self._sources.add(source)
                self._drafts.add(draft)
            else:
                self._accepted.add((number, source))

    def holds(self, number: int, source: str, target: str) -> bool:
        """Whether this pair of lines awaits review."""
        source, target = _bare(source), _bare(target)
        is_accepted = (str(number), source) in self._accepted
        return not is_accepted and (source in self._sources or target in self._drafts)


def _bare(text: str) -> str:
    """Without the apostrophe that guards a formula, which a spreadsheet may keep or drop."""
    return text.strip().lstrip("'").strip()
