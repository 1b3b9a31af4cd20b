"""Which language each review cell of a table speaks for.

A column headed `ebmt-prolog (de)` is the own column of `de`. Any other is shared, and there only a
note's checksum tells. Where it does not, the note flags every translation in its row.
"""

import re
from collections.abc import Sequence

from ebmt_prolog.formats.document import SIGNATURE
from ebmt_prolog.formats.tables.layout import Layout, Row, as_typed
from ebmt_prolog.formats.tables.review_cell import ReviewCell
from ebmt_prolog.text.language_codes import same_variety

_LABELLED = re.compile(rf"(?is){SIGNATURE}\s*\((.+)\)")


def heading_for(heading: str) -> str:
    """The heading of a language's own review column, such as `ebmt-prolog (de)`."""
    return f"{SIGNATURE} ({heading.strip()})"


class ReviewColumns:
    def __init__(self, rows: Sequence[Row], layout: Layout) -> None:
        self._layout, self._body = layout, rows[layout.start :]
        self.languages = sorted({layout.source, layout.target, *layout.language_columns})
        headings = layout.header.cells if layout.header else []
        self.owners = {k: _owner(k, headings, layout) for k in layout.reviews}
        """For each review column, the column whose own it is. None if it is shared."""

    def about(self, row: Row, column: int) -> set[int]:
        """The columns that the row's cell in this review column is about, or may be."""
        if (owner := self.owners[column]) is not None:
            return {owner}
        others = {k for k in self.languages if k != self._layout.source}
        return self._proven(row, column) or {k for k in others if row.cell(k).strip()} or others

    def flags(self, row: Row, *columns: int) -> list[ReviewCell]:
        """What says that any of these cells of the row awaits review."""
        reviews = ((k, ReviewCell.parse(row.cell(k))) for k in self.owners)
        return [r for k, r in reviews if r.is_flagged and self.about(row, k).intersection(columns)]

    def for_target(self) -> int | None:
        """Where notes on the target go, if the table has such a column."""
        pair = {self._layout.source, self._layout.target}
        if (own := self.owned_by(self._layout.target)) is not None or len(self.languages) > 2:
            return own
        shared = (k for k, owner in self.owners.items() if owner is None)
        # Columns that no heading calls a language may be one, if --columns has named them.
        return next(
            (k for k in shared if all(self._proven(r, k) <= pair for r in self._body)), None
        )

    def owned_by(self, column: int) -> int | None:
        return next((k for k, owner in self.owners.items() if owner == column), None)

    def _proven(self, row: Row, column: int) -> set[int]:
        """The cells that still hold the draft which this note was written for."""
        review, layout = ReviewCell.parse(row.cell(column)), self._layout
        for source in (layout.source, layout.target, self.languages[0]) if review.note else ():
            cells = (k for k in range(len(row.cells)) if k != source and k not in self.owners)
            if found := {k for k in cells if is_draft(review, row.cell(source), row.cell(k))}:
                return found.intersection(self.languages) or found
        return set()


def is_draft(review: ReviewCell, source: str, cell: str) -> bool:
    """Whether the cell holds the note's draft, which may have an apostrophe in front."""
    return any(review.vouches_for(as_typed(source), text) for text in {cell, as_typed(cell)})


def _owner(column: int, headings: Sequence[str], layout: Layout) -> int | None:
    found = _LABELLED.fullmatch(headings[column].strip()) if column < len(headings) else None
    if not found:
        return None
    named = [k for k, cell in enumerate(headings) if cell.strip().casefold() == found[1].casefold()]
    respelled = (k for k in layout.language_columns if same_variety(headings[k], found[1]))
    return named[0] if named else next(respelled, None)
