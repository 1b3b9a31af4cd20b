import pytest

import ebmt_prolog

NOUNS = {"file": "Datei", "page": "Seite", "list": "Liste", "card": "Karte", "table": "Tabelle"}
STATES = {"empty": "leer", "open": "offen", "large": "groß", "valid": "gültig", "ready": "bereit"}
GERMAN = [
    *(
        (f"The {noun} is{no} {state}.", f"Die {NOUNS[noun]} ist{nicht} {STATES[state]}.")
        for noun in NOUNS
        for state in STATES
        for no, nicht in (("", ""), (" not", " nicht"))
    ),
    *((f"The {noun} is invalid.", f"Die {NOUNS[noun]} ist ungültig.") for noun in NOUNS),
    *((f"The {noun} does not exist.", f"Die {NOUNS[noun]} existiert nicht.") for noun in NOUNS),
    *((f"Enable the {noun}", f"Die {NOUNS[noun]} aktivieren") for noun in NOUNS),
    *((f"Disable the {noun}", f"Die {NOUNS[noun]} deaktivieren") for noun in NOUNS),
    ("This image could not be saved.", "Dieses Bild konnte nicht gespeichert werden."),
    ("This page is locked.", "Diese Seite ist gesperrt."),
]


@pytest.fixture(scope="session")
def german_folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("meaning") / "model"
    ebmt_prolog.learn(GERMAN, ("en", "de")).save(path)
    return path


@pytest.fixture(scope="session")
def german(german_folder):
    return ebmt_prolog.load(german_folder)
