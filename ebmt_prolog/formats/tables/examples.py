"""The rows of a table that may be learned from."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_prolog.formats.bitext import Bitext, Located
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.tables.error_values import is_error
from ebmt_prolog.formats.tables.layout import Layout, Row, as_typed
from ebmt_prolog.formats.tables.review_columns import ReviewColumns
from ebmt_prolog.text.example import Example


def read_rows(
    path: Path, rows: Sequence[Row], layout: Layout, reading: ReadContext
) -> Iterator[Bitext]:
    """One bitext, or one for each catalog that a background's table names."""
    header = layout.header.cells if layout.header else None
    reviews = ReviewColumns(rows, layout)

    def examples(body: Sequence[Row]) -> Iterator[Located]:
        for row in body:
            source, target = (as_typed(row.cell(k).strip()) for k in (layout.source, layout.target))
            if target and reviews.flags(row, layout.source, layout.target):
                reading.skipped["awaiting review"] += 1
            elif is_error(source) or is_error(target):
                reading.skipped["with a spreadsheet's error value"] += 1
            elif row.cells != header:
                example = Example(source, target, row.cell(layout.context).strip())
                yield Located(example, path, f"row {row.line}")

    catalogs: dict[str, list[Row]] = {}
    for row in rows[layout.start :]:
        name = row.cell(layout.catalog).strip() if reading.by_catalog else ""
        catalogs.setdefault(name, []).append(row)
    from_name = layout.from_name, layout.from_name
    for name, body in (catalogs or {"": []}).items():
        yield Bitext(path, layout.languages, examples(body), from_name=from_name, catalog=name)
