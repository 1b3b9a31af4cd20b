"""Filling xlsx. Cells are patched in place, as a library that rewrites the file drops charts."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterable, Mapping

from lxml import etree

from ebmt_prolog.files.encoding import read_bytes
from ebmt_prolog.files.xml import ILLEGAL, SAFE_PARSING, XML, Element, child, children
from ebmt_prolog.formats.document import Document, Draft, Gap
from ebmt_prolog.formats.tables.fill import Grid
from ebmt_prolog.formats.tables.xlsx import choose_sheets, load_sheets

MAX_CELL = 32_767
"""Excel's limit on the characters in a cell."""


class WorkbookDocument(Document):
    def _load(self) -> None:
        self._data = read_bytes(self.path)
        results = load_sheets(self.path, self._data, self.reading)
        formulas = load_sheets(self.path, self._data, self.reading, formulas=True)
        self._grids = {}
        for title, rows in choose_sheets(self.path, results, self.reading).items():
            self._grids[title] = grid = Grid(self.path, rows, self.reading, self.style)
            # A formula is not a gap, even if its result is empty.
            grid.close(
                {row.line for row in formulas[title] if row.cell(grid.layout.target).strip()}
            )
        self.sources = [source for grid in self._grids.values() for source in grid.sources]
        self.languages = next((g.layout.languages for g in self._grids.values()), (None, None))

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        gaps = [gap for grid in self._grids.values() for gap in grid.gaps]
        self.untouched = len(self.sources) - len(gaps)
        return gaps

    def can_hold(self, text: str) -> bool:
        return len(text) <= MAX_CELL

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        remaining, output = iter(drafts), io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(self._data)) as old, zipfile.ZipFile(output, "w") as new:
            parts, changes = _sheet_parts(old), {}
            for title, grid in self._grids.items():
                grid.fill(remaining)
                changes[parts[title]] = grid.changes
            for part in old.infolist():
                data = old.read(part)
                cells = changes.get(part.filename)
                new.writestr(part, _patch(_parse(data), cells) if cells else data)
        return output.getvalue()


def _parse(data: bytes) -> Element:
    return etree.fromstring(data, etree.XMLParser(**SAFE_PARSING))


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The name of each sheet's part in the archive."""
    links = _parse(archive.read("_rels/.rels"))
    main = next(link for link in links if link.get("Type", "").endswith("/officeDocument"))
    folder, name = posixpath.split(main.get("Target").lstrip("/"))
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/")
        for link in _parse(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    }
    return {
        sheet.get("name"): targets[value]
        for sheet in _parse(archive.read(posixpath.join(folder, name))).iter("{*}sheet")
        for attribute, value in sheet.items()
        if attribute.endswith("}id")
    }


def _patch(sheet: Element, changes: Mapping[tuple[int, int], str]) -> bytes:
    from openpyxl.utils import get_column_letter

    rows, line = {}, 0
    for row in children(child(sheet, "sheetData"), "row"):
        line = int(row.get("r", line + 1))
        rows[line] = row
    for (line, column), text in sorted(changes.items()):
        _set_text(_cell(rows[line], line, column + 1), text)
    if (dimension := child(sheet, "dimension")) is not None:
        width = max(max(_columns(row), default=1) for row in rows.values())
        dimension.set("ref", f"A1:{get_column_letter(width)}{max(rows)}")
    return bytes(etree.tostring(sheet, encoding="UTF-8", xml_declaration=True, standalone=True))


def _columns(row: Element) -> list[int]:
    from openpyxl.utils.cell import coordinate_to_tuple

    columns = [0]
    for cell in children(row, "c"):
        columns.append(coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else columns[-1] + 1)
    return columns[1:]


def _cell(row: Element, line: int, column: int) -> Element:
    from openpyxl.utils import get_column_letter

    columns = _columns(row)
    if column not in columns:
        cell = row.makeelement(row.tag.removesuffix("row") + "c")
        cell.set("r", f"{get_column_letter(column)}{line}")
        row.insert(sum(other < column for other in columns), cell)
        row.attrib.pop("spans", None)
    return children(row, "c")[sum(other < column for other in columns)]


def _set_text(cell: Element, text: str) -> None:
    """An inline string is text whatever it begins with."""
    del cell[:]
    cell.set("t", "inlineStr")
    namespace = cell.tag.removesuffix("c")
    holder = etree.SubElement(etree.SubElement(cell, namespace + "is"), namespace + "t")
    holder.set(XML + "space", "preserve")
    escaped = rf"{ILLEGAL.pattern}|\r|_(?=x[0-9A-Fa-f]{{4}}_)"
    holder.text = re.sub(escaped, lambda found: f"_x{ord(found[0]):04X}_", text[:MAX_CELL])
