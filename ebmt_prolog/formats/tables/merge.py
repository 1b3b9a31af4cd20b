"""Merging a table with its template: the merge plan, written out as cells."""

from collections.abc import Hashable, Sequence
from itertools import count
from pathlib import Path

from ebmt_prolog.formats.document import Document, FillOptions
from ebmt_prolog.formats.merging import MergePlan, plan_merge, report_merge
from ebmt_prolog.formats.tables.grid import Grid
from ebmt_prolog.formats.tables.layout import Row, filled_columns, heading_languages
from ebmt_prolog.formats.tables.review_cell import ReviewCell
from ebmt_prolog.support.errors import CorpusError


def merge(document: Document, old: Grid, new: Grid) -> tuple[list[int], set[int]]:
    """Put in `old.changes` what the template adds. No text of a person's is changed.

    Returns the lines of the template's rows in the old table, and those of the rows to drop.
    """
    if old.lacked_target and not _languages(old) <= _languages(new):
        raise CorpusError("is a table of other languages", document.path)
    columns = _columns(old, new, document.path)
    plan = _plan(old, new, columns)
    free_lines = count(max((row.line for row in old.rows), default=0) + 1)
    current = []
    for k, row in enumerate(new.body):
        partner = old.body[plan.matches[k]] if k in plan.matches else Row(next(free_lines), [])
        current.append(partner.line)
        _update(old, partner, new, row, columns, document.options)
    for row in (old.body[k] for k in plan.retired + plan.dropped):
        if not old.translation(row):
            if row.cell(old.layout.target).strip():
                old.changes[row.line, old.layout.target] = ""
            # The note on an edited draft stays: it keeps the row from being learned.
            old.editor.drop_note(row)
        old.editor.set_obsolete(row)
    retired = sum(not old.editor.is_obsolete(old.body[k]) for k in plan.retired)
    report_merge(document, "rows", retired, "kept")
    return current, {old.body[k].line for k in plan.dropped}


def _languages(grid: Grid) -> set[str | None]:
    headings = grid.layout.header.cells if grid.layout.header else []
    return {None, *heading_languages(headings, grid.layout.languages)}


def _columns(old: Grid, new: Grid, path: Path) -> dict[int, int]:
    """The old table's column for each of the template's, but for the review columns."""
    columns = {new.layout.source: old.layout.source, new.layout.target: old.layout.target}
    new_header, old_header = new.layout.header, old.layout.header
    if new_header and old_header:
        headings = {cell.strip().casefold(): k for k, cell in enumerate(old_header.cells)}
        for k, heading in enumerate(new_header.cells):
            if heading.strip() and k not in columns and k not in new.layout.reviews:
                known = headings.get(heading.strip().casefold())
                columns[k] = old.editor.add_column(heading) if known is None else known
    elif all(ours == theirs for theirs, ours in columns.items()):
        reviews = {*new.layout.reviews, *old.layout.reviews}
        columns |= {k: k for k in filled_columns(new.body) - reviews}
    elif not (new_header or old_header):
        raise CorpusError("has other columns than the input, and no header to match them by", path)
    return columns


def _plan(old: Grid, new: Grid, columns: dict[int, int]) -> MergePlan:
    """Rows match by source and all other columns, else the first (often a key), else context."""
    others = [k for k in columns if k not in (new.layout.source, new.layout.target)]
    contexts = [k for k in others if k == new.layout.context]
    compared = [others, others[:1] + contexts, contexts]
    in_old = [[columns[k] for k in level] for level in compared]
    key_columns = {columns[k] for k in new.key_columns if k in columns}
    return plan_merge(
        [[_key(old, row, level) for level in in_old] for row in old.body],
        [[_key(new, row, level) for level in compared] for row in new.body],
        lambda k: old.holds_work(old.body[k], key_columns),
    )


def _key(grid: Grid, row: Row, columns: Sequence[int]) -> Hashable:
    return grid.source(row).strip(), *(row.cell(k).strip() for k in columns)


def _update(
    old: Grid, ours: Row, new: Grid, theirs: Row, columns: dict[int, int], options: FillOptions
) -> None:
    """The template's cells go where the old row has none, or only a draft of ours."""
    old.editor.set_current(ours)
    has_target = bool(ours.cell(old.layout.target).strip())
    gives_way = has_target and not old.translation(ours) and options.renews_drafts
    if gives_way:
        old.changes[ours.line, old.layout.target] = theirs.cell(new.layout.target)
    if gives_way or not has_target:
        old.editor.drop_note(ours)
    copied = {k for k, place in columns.items() if not ours.cell(place).strip()}
    copied |= {new.layout.target} if gives_way else set()
    for column in sorted(copied):
        if theirs.cell(column).strip():
            old.changes[ours.line, columns[column]] = theirs.cell(column)
            # A draft never comes without its flag, whichever language it is in.
            for flag in new.editor.reviews.flags(theirs, column):
                old.editor.add_review(ours, columns[column], flag)
    rest = ReviewCell("", new.editor.remarks(theirs), new.editor.is_obsolete(theirs))
    if new.layout.target in copied and rest.text:
        old.editor.add_review(ours, old.layout.target, rest)
