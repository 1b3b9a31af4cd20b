"""The XML inside a workbook, patched in place: a library that rewrites the file drops charts."""

import io
import posixpath
import re
import zipfile
from bisect import bisect
from collections.abc import Mapping

from lxml import etree

from ebmt_prolog.formats.tables.layout import Changes
from ebmt_prolog.formats.xml import ILLEGAL, SAFE_PARSING, XML, Element, child, children, new_child

MAX_CELL = 32_767
"""Excel's limit on the characters in a cell."""


def patched(data: bytes, changes: Mapping[str, Changes]) -> bytes:
    """The workbook with new text in some cells of the sheets that are named."""
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w") as new:
        parts = _sheet_parts(old)
        by_part = {parts[title]: cells for title, cells in changes.items()}
        for part in old.infolist():
            content, cells = old.read(part), by_part.get(part.filename)
            new.writestr(part, _patch(_parse(content), cells) if cells else content)
    return output.getvalue()


def merged_ranges(data: bytes, title: str) -> list[tuple[range, range]]:
    """The lines and the columns, from 0, of each range that shows only its first cell."""
    from openpyxl.utils.cell import range_boundaries

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sheet = _parse(archive.read(_sheet_parts(archive)[title]))
    bounds = (range_boundaries(merged.get("ref")) for merged in sheet.iter("{*}mergeCell"))
    return [
        (range(top, bottom + 1), range(left - 1, right))
        for left, top, right, bottom in bounds
        if top and left
    ]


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


def _patch(sheet: Element, changes: Changes) -> bytes:
    from openpyxl.utils import get_column_letter

    table: Element = child(sheet, "sheetData")
    rows, line = {}, 0
    for row in children(table, "row"):
        line = int(row.get("r", line + 1))
        rows[line] = row
    existing = sorted(rows)
    for (line, column), text in sorted(changes.items()):
        if line not in rows:
            rows[line] = new_child(table, "row")
            rows[line].set("r", str(line))
            if (later := bisect(existing, line)) < len(existing):
                rows[existing[later]].addprevious(rows[line])
            else:
                table.append(rows[line])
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
        cell = new_child(row, "c")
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
