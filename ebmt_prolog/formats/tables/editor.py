"""Adding columns to a table, and writing in its review cells, where a person's words stay."""

from collections.abc import Sequence

from ebmt_prolog.formats.document import SIGNATURE
from ebmt_prolog.formats.tables.layout import (
    Changes,
    Layout,
    Row,
    as_typed,
    filled_columns,
    free_column,
)
from ebmt_prolog.formats.tables.review_cell import ReviewCell, signed
from ebmt_prolog.formats.tables.review_columns import ReviewColumns, heading_for


class Editor:
    def __init__(self, rows: Sequence[Row], layout: Layout, changes: Changes) -> None:
        self._layout, self._header, self._changes = layout, layout.header, changes
        pair = {layout.source, layout.target}
        self._used = filled_columns(rows) | pair
        last = max(filled_columns([layout.header]) if layout.header else pair)
        self._next_column = free_column(last, self._used)
        self.reviews = ReviewColumns(rows, layout)
        self._for_target = self.reviews.for_target()
        self.formulas: set[tuple[int, int]] = set()
        """The lines and columns of a workbook's cells that are computed."""

    @property
    def review_column(self) -> int:
        """Where the notes on the target are, or will be."""
        return self._next_column if self._for_target is None else self._for_target

    def review_on_target(self, row: Row) -> ReviewCell:
        """The cell, as it was read, whose note can only be about the target."""
        return ReviewCell.parse(row.cell(self._note_column(row)))

    def remarks(self, row: Row) -> tuple[str, ...]:
        """What a person has written in the target's review cell."""
        return ReviewCell.parse(row.cell(self._for_target)).words

    def has_words(self, row: Row, column: int) -> bool:
        """Whether a review cell holds anything that may be a person's."""
        return bool(self._without_note(row, ReviewCell.parse(row.cell(column))).words)

    def is_obsolete(self, row: Row) -> bool:
        return any(ReviewCell.parse(row.cell(k)).is_obsolete for k in self._layout.reviews)

    def add_column(self, heading: str) -> int:
        column = self._next_column
        self._next_column = free_column(column, self._used)
        if self._header:
            self._changes[self._header.line, column] = heading
        return column

    def add_review(self, row: Row, about: int, review: ReviewCell) -> None:
        """Write in the review cell for the column `about`. A note takes the place of ours."""
        column = self._column_for(about)
        earlier = self._get(row, column)
        earlier = self._without_note(row, earlier) if review.note else earlier
        self._set(row, column, earlier.joined(review))

    def drop_note(self, row: Row) -> None:
        """Take out our note on the target."""
        if (column := self._note_column(row)) is not None:
            self._set(row, column, self._without_note(row, self._get(row, column)))

    def set_obsolete(self, row: Row) -> None:
        """This holds for the whole row, in whichever review column it stands."""
        if not self.is_obsolete(row) and (row.line, self.review_column) not in self.formulas:
            self.add_review(row, self._layout.target, ReviewCell(is_obsolete=True))

    def set_current(self, row: Row) -> None:
        for k in self._layout.reviews:
            self._set(row, k, self._get(row, k)._replace(is_obsolete=False))

    def label_shared_column(self, body: Sequence[Row]) -> None:
        """When the target is a new, third language, the notes so far are the second one's."""
        layout, reviews, header = self._layout, self.reviews, self._header
        others = set(reviews.languages) - {layout.source, layout.target}
        if not header or len(others) != 1 or (second := min(others)) < layout.source:
            return
        for k in layout.reviews:
            noted = (row for row in body if ReviewCell.parse(row.cell(k)).note)
            if header.cell(k) == SIGNATURE and all(second in reviews.about(r, k) for r in noted):
                self._changes[header.line, k] = heading_for(header.cell(second))
                reviews.owners[k] = second

    def _note_column(self, row: Row) -> int | None:
        noted = (k for k in self._layout.reviews if ReviewCell.parse(row.cell(k)).note)
        return next((k for k in noted if self.reviews.about(row, k) == {self._layout.target}), None)

    def _column_for(self, about: int) -> int:
        if about != self._layout.target:
            own = self.reviews.owned_by(about)
            return self._add_review_column(about, is_labelled=True) if own is None else own
        if self._for_target is None:
            is_alone = len(self.reviews.languages) == 2 and not self._layout.reviews
            self._for_target = self._add_review_column(about, is_labelled=not is_alone)
        return self._for_target

    def _add_review_column(self, about: int, *, is_labelled: bool) -> int:
        header = self._header
        label = self._cell(header, about).strip() if header and is_labelled else ""
        column = self.add_column(heading_for(label) if label else SIGNATURE)
        self.reviews.owners[column] = about
        return column

    def _without_note(self, row: Row, review: ReviewCell) -> ReviewCell:
        source, target = (as_typed(row.cell(k)) for k in (self._layout.source, self._layout.target))
        return review.without_note(source, target)

    def _cell(self, row: Row, column: int) -> str:
        """With the changes so far."""
        return self._changes.get((row.line, column), row.cell(column))

    def _get(self, row: Row, column: int) -> ReviewCell:
        return ReviewCell.parse(self._cell(row, column))

    def _set(self, row: Row, column: int, review: ReviewCell) -> None:
        if review != self._get(row, column):
            text = review.text if self._header else signed(review.text)
            self._changes[row.line, column] = text
