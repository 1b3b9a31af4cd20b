"""Bringing a translated table up to date with a newer one that has the sources."""

from collections import defaultdict, deque
from collections.abc import Hashable, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.tables.grid import OBSOLETE, Grid
from ebmt_prolog.formats.tables.layout import DRAFT, Row, heading_languages
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.progress import Progress


class Merged(NamedTuple):
    """Rows by their lines in the old table. New ones get the lines after its last."""

    current: list[int]
    """The template's rows, in its order."""
    dropped: set[int]
    """The old rows that left the template, and hold no work."""


def merge(old: Grid, new: Grid, path: Path, options: FillOptions, progress: Progress) -> Merged:
    """Put in `old.changes` what the template adds. No text of a person's is changed."""
    if old.lacked_target and not _languages(old) <= _languages(new):
        raise CorpusError("is a table of other languages", path)
    columns = _columns(old, new, path)
    partners = _partners(old, new, columns)
    free_lines = count(max((row.line for row in old.rows), default=0) + 1)
    current = []
    for row in new.body:
        partner = partners.get(row.line) or Row(next(free_lines), [])
        current.append(partner.line)
        _update(old, partner, new, row, columns, options)
    matched = set(current)
    left = [row for row in old.body if row.line not in matched]
    for row in left:
        if row.cell(old.layout.target).strip() and not old.translation(row):
            old.changes[row.line, old.layout.target] = ""
        # The note on a draft that a person has edited stays: it keeps the row from being learned.
        review = row.cell(old.layout.review).strip()
        if not review or (review.startswith(DRAFT) and not old.translation(row)):
            old.set_review(row.line, OBSOLETE)
    if retired := sum(old.holds_work(r) and r.cell(old.layout.review) != OBSOLETE for r in left):
        progress.note(f"{path}: {retired:,} of its rows left the input, and are kept.")
    return Merged(current, {row.line for row in left if not old.holds_work(row)})


def _languages(grid: Grid) -> set[str | None]:
    headings = grid.header.cells if grid.header else []
    return {None, *heading_languages(headings, grid.layout.languages)}


def _columns(old: Grid, new: Grid, path: Path) -> dict[int, int]:
    """The old table's column for each of the template's, but for the review column."""
    columns = {new.layout.source: old.layout.source, new.layout.target: old.layout.target}
    if new.header and old.header:
        headings = {cell.strip().casefold(): k for k, cell in enumerate(old.header.cells)}
        for k, heading in enumerate(new.header.cells):
            if heading.strip() and k not in columns and k != new.layout.review:
                known = headings.get(heading.strip().casefold())
                columns[k] = old.add_column(heading) if known is None else known
    elif all(ours == theirs for theirs, ours in columns.items()):
        filled = {k for row in new.body for k, cell in enumerate(row.cells) if cell.strip()}
        columns |= {k: k for k in filled - {new.layout.review, old.layout.review}}
    elif not (new.header or old.header):
        raise CorpusError("has other columns than the input, and no header to match them by", path)
    return columns


def _partners(old: Grid, new: Grid, columns: dict[int, int]) -> dict[int, Row]:
    """By line, the old row that agrees in every column, else in its source and context."""
    others = [k for k in columns if k not in (new.layout.source, new.layout.target)]
    contexts = [k for k in others if k == new.layout.context]
    partners: dict[int, Row] = {}
    for compared in (others, others[:1], contexts):  # The first column is often a key.
        waiting: defaultdict[Hashable, deque[Row]] = defaultdict(deque)
        taken = {row.line for row in partners.values()}
        compared = list(dict.fromkeys([*compared, *contexts]))
        for row in old.body:
            if row.line not in taken:
                waiting[_key(old, row, [columns[k] for k in compared])].append(row)
        for row in new.body:
            if row.line not in partners and (alike := waiting.get(_key(new, row, compared))):
                partners[row.line] = alike.popleft()
    return partners


def _key(grid: Grid, row: Row, columns: Sequence[int]) -> Hashable:
    return grid.source(row).strip(), *(row.cell(k).strip() for k in columns)


def _update(
    old: Grid, ours: Row, new: Grid, theirs: Row, columns: dict[int, int], options: FillOptions
) -> None:
    """The template's cells go where the old row has none, or only a draft of ours."""
    for column, place in columns.items():
        if theirs.cell(column).strip() and not ours.cell(place).strip():
            old.changes[ours.line, place] = theirs.cell(column)
    target, review = ours.cell(old.layout.target).strip(), ours.cell(old.layout.review)
    gives_way = bool(target) and not old.translation(ours) and options.renews_drafts
    if gives_way:
        old.changes[ours.line, old.layout.target] = theirs.cell(new.layout.target)
    is_ours = review in ("", OBSOLETE) or review.startswith(DRAFT)
    if review == OBSOLETE or (is_ours and (gives_way or not target)):
        note = "" if target and not gives_way else theirs.cell(new.layout.review)
        if note != review:
            old.set_review(ours.line, note)
