"""A spreadsheet's error values, such as #N/A, in any language of its interface."""

import unicodedata

import regex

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


def is_error(cell: str) -> bool:
    """Whether a formula failed here, which a CSV export shows just as the workbook does."""
    text = unicodedata.normalize("NFC", cell.strip())
    return text in _NOT_AVAILABLE or text in _STILL_LOADING or bool(_BY_FORM.fullmatch(text))
