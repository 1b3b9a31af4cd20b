"""Writing in the review cells of a table. A person's words there always stay."""

from collections.abc import Sequence

from ebmt_prolog.formats.document import SIGNATURE
from ebmt_prolog.formats.tables.changes import Editor
from ebmt_prolog.formats.tables.layout import Layout, Row, as_typed
from ebmt_prolog.formats.tables.review_cell import ReviewCell, signed
from ebmt_prolog.formats.tables.review_columns import ReviewColumns, heading_for


class ReviewEditor:
    def __init__(self, rows: Sequence[Row], layout: Layout, editor: Editor) -> None:
        self._layout, self._editor = layout, editor
        self.columns = ReviewColumns(rows, layout)
        self._for_target = self.columns.for_target()

    @property
    def column(self) -> int:
        """Where the notes on the target are, or will be."""
        return self._editor.next_column if self._for_target is None else self._for_target

    def on_target(self, row: Row) -> ReviewCell:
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

    def add(self, row: Row, about: int, review: ReviewCell) -> None:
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
        if not self.is_obsolete(row) and (row.line, self.column) not in self._editor.formulas:
            self.add(row, self._layout.target, ReviewCell(is_obsolete=True))

    def set_current(self, row: Row) -> None:
        for k in self._layout.reviews:
            self._set(row, k, self._get(row, k)._replace(is_obsolete=False))

    def label_shared_column(self, body: Sequence[Row]) -> None:
        """When the target is a new, third language, the notes so far are the second one's."""
        layout, columns, header = self._layout, self.columns, self._editor.header
        others = set(columns.languages) - {layout.source, layout.target}
        if not header or len(others) != 1 or (second := min(others)) < layout.source:
            return
        for k in layout.reviews:
            noted = (row for row in body if ReviewCell.parse(row.cell(k)).note)
            if header.cell(k) == SIGNATURE and all(second in columns.about(r, k) for r in noted):
                self._editor.changes[header.line, k] = heading_for(header.cell(second))
                columns.owners[k] = second

    def _note_column(self, row: Row) -> int | None:
        noted = (k for k in self._layout.reviews if ReviewCell.parse(row.cell(k)).note)
        return next((k for k in noted if self.columns.about(row, k) == {self._layout.target}), None)

    def _column_for(self, about: int) -> int:
        if about != self._layout.target:
            own = self.columns.owned_by(about)
            return self._add_column(about, is_labelled=True) if own is None else own
        if self._for_target is None:
            is_alone = len(self.columns.languages) == 2 and not self._layout.reviews
            self._for_target = self._add_column(about, is_labelled=not is_alone)
        return self._for_target

    def _add_column(self, about: int, *, is_labelled: bool) -> int:
        header = self._editor.header
        label = self._editor.cell(header, about).strip() if header and is_labelled else ""
        column = self._editor.add_column(heading_for(label) if label else SIGNATURE)
        self.columns.owners[column] = about
        return column

    def _without_note(self, row: Row, review: ReviewCell) -> ReviewCell:
        source, target = (as_typed(row.cell(k)) for k in (self._layout.source, self._layout.target))
        return review.without_note(source, target)

    def _get(self, row: Row, column: int) -> ReviewCell:
        return ReviewCell.parse(self._editor.cell(row, column))

    def _set(self, row: Row, column: int, review: ReviewCell) -> None:
        if review != self._get(row, column):
            text = review.text if self._editor.header else signed(review.text)
            self._editor.changes[row.line, column] = text
