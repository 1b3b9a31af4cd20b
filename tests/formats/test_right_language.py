"""Drafts go only into a file of the model's language and variety, and are learned likewise."""

import csv
import random

import polib
import pytest

from ebmt_prolog.app.workflows.pretranslation import pretranslate
from ebmt_prolog.app.workflows.review.dropped import lay_out
from ebmt_prolog.app.workflows.update import backgrounds_for
from ebmt_prolog.formats.corpus.catalogs import read_catalogs
from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.support.errors import EbmtError, LanguageError
from ebmt_prolog.support.progress import SILENT
from ebmt_prolog.text.identification import other_language
from tests.formats.keyed.writers import android
from tests.formats.samples import Translator
from tests.running import run

ENGLISH = ["Open the file", "Close the window", "The folder could not be deleted"]
FRENCH = ["Ouvrir le fichier", "Fermer la fenêtre", "Impossible de supprimer le dossier"]
GERMAN = ["Datei öffnen", "Fenster schließen", "Der Ordner konnte nicht gelöscht werden"]
JAPANESE = ["ファイルを開く", "ウィンドウを閉じる", "フォルダを削除できませんでした"]
SPANISH = ["Abrir el archivo", "Cerrar la ventana", "No se pudo eliminar la carpeta"]
GALICIAN = ["Abrir o ficheiro", "Pechar a xanela", "Non foi posíbel eliminar o cartafol"]


def catalog(path, language, translations, sources=ENGLISH):
    file = polib.POFile()
    file.metadata = {"Language": language, "Content-Type": "text/plain; charset=UTF-8"}
    file.extend(
        polib.POEntry(msgid=a, msgstr=b) for a, b in zip(sources, translations, strict=False)
    )
    file.append(polib.POEntry(msgid="Zoom"))
    path.parent.mkdir(parents=True, exist_ok=True)
    file.save(str(path))
    return path


def strings(path, texts):
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = (f'<string name="k{k}">{text}</string>\n' for k, text in enumerate(texts))
    path.write_text(android("".join(lines)), encoding="utf-8")
    return path


def stand_in():
    return Translator((), lambda text: f"{text} oui", 0.8, "template")


def fill(path, output, languages=("en", "fr"), **options):
    return pretranslate(path, output, stand_in(), languages, sample=lambda _: FRENCH, **options)


def test_a_japanese_file_gets_no_french(tmp_path):
    source = strings(tmp_path / "source/strings.xml", [*ENGLISH, "Zoom"])
    target = strings(tmp_path / "strings.xml", JAPANESE)
    before = target.read_bytes()
    with pytest.raises(LanguageError, match=r"Japanese \(ja\)"):
        fill(source, target)
    with pytest.raises(LanguageError, match="Japanese"):
        lay_out(source, target, {"en": ENGLISH, "fr": FRENCH})
    assert target.read_bytes() == before


@pytest.mark.parametrize("is_output", [False, True])
def test_a_german_catalog_with_a_blank_language_gets_no_french(tmp_path, is_output):
    german = catalog(tmp_path / "messages.po", "", GERMAN)
    template = catalog(tmp_path / "messages.pot", "", [""] * 3)
    with pytest.raises(EbmtError, match="German"):
        fill(template if is_output else german, german)


def test_one_text_is_enough_if_the_name_agrees(tmp_path):
    german = catalog(tmp_path / "de.po", "", GERMAN[:1])
    with pytest.raises(LanguageError, match="German"):
        fill(german, german)


def test_update_puts_no_french_from_other_files_into_a_german_catalog(tmp_path):
    catalog(tmp_path / "app/fr.po", "fr", FRENCH)
    run("learn", tmp_path / "app/fr.po", "-o", tmp_path / ".ebmt-prolog/fr", "--jobs", 1)
    catalog(tmp_path / "plugin/fr.po", "", GERMAN)
    assert "German" in run("update", tmp_path, "--jobs", 1, status=1).stderr


@pytest.mark.parametrize(
    "translations",
    [
        ["Quitter"],
        ["Options", "Menu"],
        ENGLISH,
        ["Enregistrer sous", "Close this window", ENGLISH[2]],
    ],
)
def test_a_small_or_padded_file_is_not_refused(tmp_path, translations):
    path = catalog(tmp_path / "messages.po", "", translations)
    assert fill(path, path).filled == 1


def test_sister_languages_are_told_apart_and_none_is_taken_for_another(shared):
    with (shared / "sisters/django.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    texts = {code: [r[code] for r in rows if r[code] not in ("", r["en"])] for code in rows[0]}
    del texts["en"]
    chance = random.Random(1)
    for code, own in texts.items():
        for size in (1, 3, 10, 100):
            assert other_language(chance.sample(own[50:], size), code, own[:50]) is None
    for model, code in (("es", "gl"), ("ru", "uk"), ("cs", "sk")):
        assert other_language(texts[code][400:430], model, texts[model][:400]) == code


@pytest.mark.parametrize(
    ("model", "stated"), [("pt-BR", "pt_PT"), ("pt-BR", "pt"), ("pt", "pt_BR"), ("fr-CA", "fr")]
)
def test_another_variety_is_refused_unless_it_is_asked_for(tmp_path, model, stated):
    path = catalog(tmp_path / "messages.po", stated, [])
    with pytest.raises(LanguageError, match=f"--to {stated.replace('_', '-')}"):
        fill(path, path, ("en", model))
    assert fill(path, path, ("en", model), target=stated).filled == 1
    assert polib.pofile(str(path)).metadata["Language"] == stated


@pytest.mark.parametrize(
    ("model", "stated", "name"),
    [("fr", "fr_CA", "a.po"), ("fr-FR", "fr", "a.po"), ("pt-BR", "pt", "pt_BR.po")],
)
def test_the_plain_language_or_another_spelling_will_do(tmp_path, model, stated, name):
    path = catalog(tmp_path / name, stated, [])
    assert fill(path, path, ("en", model)).filled == 1


def test_a_background_serves_another_variety_only_if_it_is_named_for_that(tmp_path):
    brazilian = catalog(tmp_path / "locale/pt_BR/LC_MESSAGES/a.po", "pt_BR", ["Abrir o arquivo"])
    everything, named = tmp_path / "locale", brazilian.parents[1]

    def served(path, *languages):
        found = backgrounds_for([path], "en", languages, lambda: languages, SILENT)
        return [code for code, paths in found.items() if paths]

    assert served(everything, "pt-PT", "pt-BR") == served(named, "pt-PT", "pt-BR") == ["pt-BR"]
    assert served(named, "pt-PT") == ["pt-PT"]
    with pytest.raises(LanguageError, match="has pt-BR, but no pt-PT"):
        read_catalogs([everything], ("en", "pt-PT"), SILENT)
    assert len(read_catalogs([named], ("en", "pt-PT"), SILENT)) == 1


def test_a_folder_is_not_learned_as_a_variety_that_it_lacks(tmp_path):
    brazilian = catalog(tmp_path / "pt_BR.po", "pt_BR", ["Abrir o arquivo"])
    with pytest.raises(LanguageError, match="have pt-BR, but no pt-PT"):
        read_corpus([tmp_path], "en", "pt-PT")
    assert read_corpus([brazilian], "en", "pt-PT").languages == ("en", "pt-PT")


def test_english_msgids_are_not_learned_or_translated_as_spanish(tmp_path):
    galician = catalog(tmp_path / "gl.po", "gl", GALICIAN)
    with pytest.raises(LanguageError, match="sources in English"):
        read_corpus([tmp_path], "es", "gl")
    with pytest.raises(LanguageError, match="sources in English"):
        fill(galician, galician, ("es", "gl"))
    result = run("update", tmp_path, "--from", "es", "--to", "gl", "--jobs", 1, status=1)
    assert "sources in English" in result.stderr


def test_spanish_msgids_are_learned_as_spanish(tmp_path):
    path = catalog(tmp_path / "gl.po", "gl", GALICIAN, SPANISH)
    assert [example.source for example in read_corpus([path], "es", "gl").examples] == SPANISH


def test_an_english_default_file_is_no_spanish_source(tmp_path):
    strings(tmp_path / "values/strings.xml", ENGLISH)
    strings(tmp_path / "values-gl/strings.xml", GALICIAN)
    assert "no source file in es" in run("update", tmp_path, "--from", "es", status=1).stderr


@pytest.mark.parametrize("languages", [("en", "de"), (None, None)])
@pytest.mark.parametrize("name", ["so.en-de.tsv", "my_en_de.tsv", "it-en-de.tsv"])
def test_a_word_before_the_pair_does_not_turn_a_table_round(tmp_path, name, languages):
    rows = (f"{source}\t{target}\n" for source, target in zip(ENGLISH, GERMAN, strict=True))
    (tmp_path / name).write_text("".join(rows), encoding="utf-8")
    corpus = read_corpus([tmp_path / name], *languages, from_flags=True)
    assert (corpus.languages, corpus.examples[0].source) == (("en", "de"), ENGLISH[0])
