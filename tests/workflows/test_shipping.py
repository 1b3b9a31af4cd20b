"""By default, an app's own files get only drafts that are fit to be seen."""

import json
import shutil
from dataclasses import replace

import pytest

from ebmt_prolog.app.workflows.pretranslation.shipping import is_fit_to_ship
from ebmt_prolog.support.result import Translation
from tests.formats.samples import entry, po
from tests.running import DEMO, run

SURE = Translation("Open the Zorblat file", "Abrir el archivo Zorblat", 0.9, "template", ready=0.6)


@pytest.mark.parametrize(
    ("change", "is_fit"),
    [
        ({}, True),
        ({"unknown": ("Zorblat",), "names": ("Zorblat",)}, True),
        ({"unknown": ("Zorblat",)}, False),
        ({"guessed": ("file",)}, False),
        ({"doubt": "nothing in the draft translates 'Open'"}, False),
        ({"confidence": 1.0, "ready": 1.0, "source": "OK"}, True),
        ({"confidence": 0.78, "source": "Open"}, False),
        ({"confidence": 0.78, "source": "Open the file that you saved the last time"}, True),
        ({"confidence": 0.66, "is_rough": True, "features": {"rules": (2, 1)}}, True),
        ({"confidence": 0.66, "is_rough": True, "features": {"seen_once": (1, 1)}}, False),
        ({"confidence": 0.66, "features": {"rules": (2, 1)}}, False),
        ({"confidence": 0.69, "source": "Open the file. " * 50}, False),
        ({"confidence": 0.8, "ready": 0.05, "source": "Open the file. " * 9}, False),
        ({"confidence": 0.8, "ready": 0.15, "source": "Open the file. " * 9}, True),
    ],
)
def test_what_is_fit(change, is_fit):
    assert is_fit_to_ship(replace(SURE, **change)) == is_fit


def test_update_holds_back_only_where_drafts_ship_and_says_how_to_get_them(tmp_path):
    shutil.copytree(DEMO / "app/locales", tmp_path / "locales")
    # One example is too little for `Print the note`. The demo's own three gaps have several.
    added = {
        "en": {"again": "Open the note", "once": "Print the file", "weak": "Print the note"},
        "es": {"once": "Imprimir el archivo"},
    }
    for language, texts in added.items():
        path = tmp_path / f"locales/{language}.json"
        path.write_text(json.dumps(json.loads(path.read_bytes()) | texts))
    (tmp_path / "es.po").write_text(po(entry("Copy the note"), "es"))

    def counts(*options):
        result = run("update", tmp_path, "--to", "es", "--format", "json", "-j", 1, *options)
        (language,) = json.loads(result.stdout)["languages"]
        return language["written"], language["held"], "Held back: 1" in result.stderr

    assert counts() == (5, 1, True)
    assert json.loads((tmp_path / "locales/es.json").read_bytes())["again"] == "Abrir la nota"
    assert counts("--min-confidence", 0.5) == (6, 0, False)
    assert counts() == (5, 1, True)
