"""The rows of a table that may be learned from."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.tables.error_values import is_error
from ebmt_prolog.formats.tables.layout import Layout, Row, as_typed
from ebmt_prolog.formats.tables.review_columns import ReviewColumns
from ebmt_prolog.text.example import Example


def read_rows(path: Path, rows: Sequence[Row], layout: Layout, reading: ReadContext) -> Bitext:
    def examples() -> Iterator[Example]:
        header = rows[layout.start - 1].cells if layout.start else None
        reviews = ReviewColumns(rows, layout)
        for row in rows[layout.start :]:
            source, target = (as_typed(row.cell(k).strip()) for k in (layout.source, layout.target))
            if target and reviews.flags(row, layout.source, layout.target):
                reading.skipped["awaiting review"] += 1
            elif is_error(source) or is_error(target):
                reading.skipped["with a spreadsheet's error value"] += 1
            elif row.cells != header:
                yield Example(source, target, row.cell(layout.context).strip())

    return Bitext(path, layout.languages, examples(), from_name=(layout.from_name,) * 2)
