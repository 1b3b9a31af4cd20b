"""Finding the header and the source and target columns of a table, whatever file holds it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ebmt_prolog.formats.file_names import pair_in_name
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.tables.review_cell import is_ours
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.language_codes import (
    Sides,
    base_language,
    choose_pair,
    closeness,
    parse_code,
    parse_name,
)

HEADER_ROWS = 10
"""How many rows with text may come before the header."""
_LONGEST_HEADING = 100

_ROLES = {
    "source": re.compile(r"(source|src|original|msgid)([ _-]?(text|string|segment|term))?"),
    "target": re.compile(
        r"(target|tgt|trg|translation|translated|msgstr)([ _-]?(text|string|segment|term))?"
    ),
    "context": re.compile(r"context|msgctxt"),
    "catalog": re.compile(r"catalog(ue)?"),
    "review": re.compile(r"ebmt-prolog|fuzzy"),
}
# Headings that are also codes, such as Indonesian's and Norwegian's.
_BOOKKEEPING = {"id", "no", "nr", "key", "ref", "row", "tag", "num", "seq", "url", "max", "len"}
KEY = re.compile(r"[\W\d]*|(?=.*?(?:\d|\w[._]\w))[\w.:/-]*+")
_FORMULA = re.compile(r"\s*[=+@-]")
# An apostrophe that closes within the word is a quotation mark: '-x' is not valid.
_GUARDED = re.compile(r"'\s*[=+@-](?![^'\s]*')")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Layout(NamedTuple):
    header: Row | None
    start: int
    """The position of the first row after the header; 0 without one."""
    source: int
    target: int
    languages: Sides = (None, None)
    context: int | None = None
    reviews: tuple[int, ...] = ()
    """The columns that hold flags and notes."""
    language_columns: tuple[int, ...] = ()
    """All that are headed by a language, also those that are neither source nor target."""
    from_name: bool = False
    """Whether only the file's name suggests the languages."""
    catalog: int | None = None
    is_guessed: bool = False
    """Whether only the cells themselves suggest the two columns."""


Changes: TypeAlias = dict[tuple[int, int], str]
"""New text by line and column."""


def filled_columns(rows: Sequence[Row]) -> set[int]:
    return {k for row in rows for k, cell in enumerate(row.cells) if cell.strip()}


def free_column(last: int, used: set[int]) -> int:
    """The first empty one after the table's last. A stray cell further out is no part of it."""
    return next(k for k in count(last + 1) if k not in used)


def as_text(cell: str) -> str:
    """The cell with an apostrophe before anything that a spreadsheet would take as a formula."""
    return "'" + cell if _FORMULA.match(cell) else cell


def as_typed(cell: str) -> str:
    """Undo `as_text`."""
    return cell[1:] if _GUARDED.match(cell) else cell


def find_layout(path: Path, rows: Sequence[Row], reading: ReadContext) -> Layout:
    """Read the layout from the options, else the header, else the cells themselves."""
    in_name = pair_in_name(path, reading.wanted)
    expected = in_name if all(in_name) and not all(reading.wanted) else reading.wanted
    start = find_header(rows, replace(reading, wanted=expected))
    header = rows[start - 1] if start else None
    headings = header.cells if header else []
    codes = heading_languages(headings, reading.wanted)
    roles = {name: k for k, cell in reversed(list(enumerate(headings))) if (name := role(cell))}
    reviews = _review_columns(rows[start:], headings, codes)
    is_guessed = False
    if reading.options.columns:
        source, target = (_column(name, headings, path) for name in reading.options.columns)
    elif sum(map(bool, codes)) >= 2:
        source, target = choose_pair(codes, reading.wanted, path)
    elif "source" in roles and "target" in roles:
        source, target = roles["source"], roles["target"]
    elif "source" in roles and any(codes):
        source, target = roles["source"], next(k for k, code in enumerate(codes) if code)
    else:
        source, target = _text_columns(path, rows[start:], reviews, reading)
        is_guessed = True
    if source == target:
        raise CorpusError("the source and the target are the same column", path)
    if not reading.options.columns and not is_guessed:
        _refuse_twins(path, headings, (source, target))
    first, second = (codes[k] if k < len(codes) else None for k in (source, target))
    layout = Layout(
        header,
        start,
        source,
        target,
        (first, second),
        roles.get("context"),
        tuple(k for k in reviews if k not in (source, target)),
        tuple(k for k, code in enumerate(codes) if code),
        catalog=roles.get("catalog"),
        is_guessed=is_guessed,
    )
    if first or second:
        return layout
    if reading.options.columns:
        # The option says which column is the source. The name lists them from left to right.
        in_name = in_name if source < target else in_name[::-1]
        in_name = (None, None) if all(reading.wanted) else in_name
    return layout._replace(languages=in_name, from_name=True)


def ambiguous_columns(path: Path, cause: str, line: int | None = None) -> CorpusError:
    advice = "Name the source and the target with --columns, such as --columns 1,3, or in a header"
    return CorpusError(f"{cause}. {advice}", path, line)


def _refuse_twins(path: Path, headings: Sequence[str], chosen: Sequence[int]) -> None:
    folded = [cell.strip().casefold() for cell in headings]
    for column in chosen:
        if folded.count(folded[column]) > 1:
            raise ambiguous_columns(path, f"has several columns headed {headings[column]!r}")


def _review_columns(
    body: Sequence[Row], headings: Sequence[str], codes: Sequence[str | None]
) -> list[int]:
    """Those headed so, and those that we have written in, whatever their heading is now."""
    headed = {k for k, cell in enumerate(headings) if role(cell) == "review"}
    written = {k for row in body for k, cell in enumerate(row.cells) if is_ours(cell)}
    return sorted(headed | (written - {k for k, code in enumerate(codes) if code}))


def find_header(rows: Sequence[Row], reading: ReadContext) -> int:
    """The position of the row after the header, or 0 if there is none."""
    options = reading.options
    if options.header is False:
        return 0
    filled = [k for k, row in enumerate(rows[:1000]) if any(row.cells)][:HEADER_ROWS]
    wide = [k for k in filled if sum(bool(cell.strip()) for cell in rows[k].cells) > 1]
    for k in wide:
        cells = rows[k].cells
        headings = {cell.strip().casefold() for cell in cells}
        if options.columns and all(name.casefold() in headings for name in options.columns):
            return k + 1
        if _is_header(cells, reading.wanted, first=k == wide[0]):
            return k + 1
    return wide[0] + 1 if options.header and wide else 0


def heading_languages(headings: Sequence[str], wanted: Sides) -> list[str | None]:
    codes = [_heading_language(cell, wanted) for cell in headings]
    asked = {base_language(code) for code in wanted if code}
    doubtful = [
        cell.strip().lower() in _BOOKKEEPING - asked or (role(cell) and "(" not in cell)
        for cell in headings
    ]
    certain = [None if doubt else code for code, doubt in zip(codes, doubtful, strict=True)]
    if sum(map(bool, certain)) == 1 and all(role(cell) in (None, "catalog") for cell in headings):
        return [
            code if code in ("id", "no") else sure
            for code, sure in zip(codes, certain, strict=True)
        ]
    return certain


def _heading_language(cell: str, wanted: Sides) -> str | None:
    cell = cell.strip()
    if len(cell) > _LONGEST_HEADING:
        return None
    if cell.lower() in wanted:
        return cell.lower()
    labelled = re.fullmatch(r"(?i)(?:source|target|text|translation)[ _:-]*[(\[]?(.+?)[)\]]?", cell)
    if labelled:
        cell = labelled[1]
    code = parse_code(cell) or parse_name(cell)
    if not code or any(other and closeness(code, other) for other in wanted):
        return code
    # Among 7,000 languages, nearly any short word is a name, a code or an outdated code.
    if len(cell) == 2:
        return code if code == cell.lower() else None
    return code if len(base_language(code)) == 2 or (parse_code(cell) and not all(wanted)) else None


def _is_header(cells: Sequence[str], wanted: Sides, *, first: bool) -> bool:
    roles = {role(cell) for cell in cells}
    codes = heading_languages(cells, wanted)
    found = {code for code in codes if code}
    if "source" in roles and "target" in roles:
        return True
    if "source" in roles and first and len(found) == 1:
        return not all(wanted) or any(closeness(min(found), code) for code in wanted if code)
    if len(found) < 2:
        return False
    matched = sum(any(closeness(code, other) for other in found) for code in wanted if code)
    # Words of a first example, such as "he" and "el", may happen to be codes.
    if all(wanted):
        return matched == 2 or (first and (matched == 1 or "en" in found) and _are_common(found))
    # So may "one" and "bir", which are then no grounds for dropping the row.
    some_common = any(len(base_language(code)) == 2 for code in found)
    return (first and (some_common or matched > 0)) or _are_common(found)


def _are_common(codes: set[str]) -> bool:
    return sum(len(base_language(code)) == 2 for code in codes) >= 2


def role(cell: str) -> str | None:
    heading = re.split(r"[(\[]", cell.lower(), maxsplit=1)[0].strip()
    return next((name for name, pattern in _ROLES.items() if pattern.fullmatch(heading)), None)


def _column(name: str, headings: Sequence[str], path: Path) -> int:
    folded = [cell.strip().casefold() for cell in headings]
    if name.casefold() in folded:
        return folded.index(name.casefold())
    if name.isdecimal() and 0 < int(name) <= 16384:
        return int(name) - 1
    if re.fullmatch("[A-Za-z]", name):
        return ord(name.upper()) - ord("A")
    known = f"; the headings are: {', '.join(headings)}" if headings else ""
    raise CorpusError(f"has no column {name!r}{known}", path)


def _text_columns(
    path: Path, rows: Sequence[Row], reviews: Sequence[int], reading: ReadContext
) -> tuple[int, int]:
    """The two columns that hold more than numbers and keys."""
    filled = sorted(filled_columns(rows) - set(reviews))
    worded = [k for k in filled if any(not KEY.fullmatch(row.cell(k).strip()) for row in rows)]
    if len(worded) > 2:
        line = max(next(row.line for row in rows if row.cell(k).strip()) for k in worded[:3])
        cause = f"has {len(worded)} columns of text, and no header that names their languages"
        raise ambiguous_columns(path, cause, line)
    columns = worded or filled or [0]
    # A table that waits for its translations has them next to the source.
    source, target = columns[0], columns[1] if len(columns) > 1 else columns[0] + 1
    if len(filled) == 2 and max(len(row.cells) for row in rows) == 2:
        source, target = filled
    if set(filled) - {source, target}:
        reading.progress.note(
            f"{path}: took columns {source + 1} and {target + 1} as source and target. "
            "If that is wrong, give --columns."
        )
    return source, target
