"""Projects whose keys are the source texts, from `update` to `drafts`."""

import json

import pytest

from ebmt_prolog.app.workflows.pretranslation import pretranslate
from ebmt_prolog.app.workflows.review.file import ReviewFile
from ebmt_prolog.app.workflows.update.app_targets import Target
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from tests.formats.samples import Translator

FRENCH = {"Open it": "Ouvrir", "Save it": "Enregistrer", "Close": "Fermer", "auth.failed": "Échec"}
GERMAN = {"Open it": "Öffne es", "End it": ""}
DRAFTS = {"Save it": "Save it ja", "Close": "Close ja", "End it": "End it ja"}


def strings(texts):
    return "".join(f'"{key}" = "{text}";\n' for key, text in texts.items())


def php(texts):
    return "<?php return [\n" + "".join(f"'{k}' => '{t}',\n" for k, t in texts.items()) + "];\n"


def laravel(**others):
    texts = {**others, "fr": FRENCH, "de": GERMAN}
    return {f"lang/{code}.json": json.dumps(own, indent=2) for code, own in texts.items()}


LAYOUTS = {
    "no source": laravel(),
    "blank source": laravel(en={}),
    "empty texts": laravel(en=dict.fromkeys(FRENCH | GERMAN, "")),
    "strings": {"fr.lproj/A.strings": strings(FRENCH), "de.lproj/A.strings": strings(GERMAN)},
    "php": {"messages/fr/app.php": php(FRENCH), "messages/de/app.php": php(GERMAN)},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_language_gets_the_keys_that_any_other_has(project, layout):
    app = project(LAYOUTS[layout])
    before = app.files()
    for _ in range(2):
        app.update("ja", "--to", "de")
        assert (app.listed(), app.pairs()) == (DRAFTS, {"Open it": "Öffne es"})
    app.drafts("--remove")
    assert app.files() == before
    app.update("ja", "--to", "de")
    app.drafts("--accept", "Close")
    assert app.pairs()["Close"] == "Close ja"


def test_a_draft_goes_when_people_have_taken_its_key_out(project):
    app = project(laravel())
    app.update("ja", "--to", "de")
    app.edit('"Close": "Fermer",', "", app.source)
    app.update("ja", "--to", "de")
    assert "Close" not in app.text


def test_a_few_texts_in_the_source_language_outrank_their_keys(project):
    app = project(laravel(en={"Close": "Shut"}))
    app.update("ja", "--to", "de")
    assert app.listed() == DRAFTS | {"Close": "Shut ja"}


def test_a_new_language_gets_a_file(project):
    app = project(laravel() | {"lang/de.json": None})
    app.update("ja", "--to", "de")
    assert list(json.loads(app.text)) == ["Open it", "Save it", "Close"]


def test_docusaurus_names_its_menus_by_their_labels(project):
    def navbar(texts):
        return json.dumps({key: {"message": text, "description": "Item"} for key, text in texts})

    theirs = [("title", "Site"), ("item.label.Docs", "Doku")]
    french = [*theirs, ("item.label.Our blog", "Blog"), ("item.label.Help", "Aide")]
    name = "i18n/{}/docusaurus-theme-classic/navbar.json"
    app = project({name.format("fr"): navbar(french), name.format("de"): navbar(theirs)})
    app.update("ja", "--to", "de")
    assert app.pairs() == {"Docs": "Doku"}
    assert json.loads(app.text)["item.label.Our blog"]["message"] == "Our blog ja"


def test_such_a_file_is_filled_in_place_and_reviewed_alone(project):
    app = project({"de.json": json.dumps(GERMAN)})
    target = Target(registry.recognise(app.target), app.target, app.target, "de")
    file = ReviewFile(app.folder, target, ReadContext(("en", "de")))
    file.refresh(keep=True)
    assert [gap.name for gap in file.gaps.values()] == ["End it"]
    pretranslate(app.target, app.target, Translator((), str.upper), ("en", "de"), min_confidence=0)
    assert json.loads(app.text) == GERMAN | {"End it": "END IT"}


def test_english_keys_are_not_learned_as_another_language(project):
    texts = {f"Please open the file with the number {k} before you go": "Ouvrir" for k in range(9)}
    app = project({"fr.json": json.dumps(texts)})
    with pytest.raises(CorpusError, match="is empty"):
        read_corpus([app.folder], "de", "fr")
