"""The rows of a table that may be learned from, and error values such as #N/A in any language."""

import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

import regex

from ebmt_prolog.formats.bitext import Bitext, Located
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.tables.layout import Layout, Row, as_typed
from ebmt_prolog.formats.tables.review_columns import ReviewColumns
from ebmt_prolog.text.example import Example

# #REF!, #NAME?, #N/A and their translations; LibreOffice's Err:502; a column that was too narrow.
_BY_FORM = regex.compile(r"#[¡¿]?\p{Lu}[\p{Lu}\p{M}/0_ .]+[!?]|#\p{Lu}/\p{Lu}|Err:[5-7]\d\d|#{3,}")
# These have the form of a hashtag, so they can only be known by name.
_NOT_AVAILABLE = {"#NV", "#YOK", "#HIÁNYZIK", "#NENÍ_K_DISPOZICI", "#NEDOSTUPNÝ"}
_STILL_LOADING = {
    "#GETTING_DATA",
    "#CHARGEMENT_DONNEES",
    "#DATEN_ABRUFEN",
    "#ESTRAZIONE_DATI_IN_CORSO",
    "#GEGEVENS.OPHALEN",
    "#HÄMTAR_DATA",
    "#HENTER_DATA",
    "#NAČÍTÁNÍ_DAT",
    "#OBTENDO_DADOS",
    "#OBTENIENDO_DATOS",
    "#VERİ_ALINIYOR",
    "#ZÍSKANIE_ÚDAJOV",
    "#ОЖИДАНИЕ_ДАННЫХ",
}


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


def is_error(cell: str) -> bool:
    """Whether a formula failed here, which a CSV export shows just as the workbook does."""
    text = unicodedata.normalize("NFC", cell.strip())
    return text in _NOT_AVAILABLE or text in _STILL_LOADING or bool(_BY_FORM.fullmatch(text))
