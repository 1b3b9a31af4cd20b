"""Finding a file's partner, and deciding what a copy of the source means."""

import json

import pytest

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.support.errors import CorpusError
from tests.formats.keyed.writers import android

CONTENTS = {
    ".xml": lambda text: android(f'<string name="a">{text}</string>'),
    ".json": lambda text: json.dumps({"a": text}),
    ".arb": lambda text: json.dumps({"a": text}),
    ".strings": lambda text: f'"a" = "{text}";',
    ".properties": lambda text: f"a={text}",
    ".ftl": lambda text: f"a = {text}",
    ".yml": lambda text: f"a: {text}",
}


@pytest.fixture
def lay_out(write):
    def lay_out(**texts):
        return [write(n, CONTENTS["." + n.rpartition(".")[2]](text)) for text, n in texts.items()]

    return lay_out


@pytest.mark.parametrize(
    ("source", "target", "language"),
    [
        ("values/s.xml", "values-fr/s.xml", "fr"),
        ("values/s.xml", "values-pt-rBR/s.xml", "pt-BR"),
        ("values-v21/s.xml", "values-b+sr+Latn-v21/s.xml", "sr-Latn"),
        ("Base.lproj/A.strings", "zh-Hans.lproj/A.strings", "zh-Hans"),
        ("English.lproj/A.strings", "French.lproj/A.strings", "fr"),
        ("locales/en/user_id.json", "locales/fr/user_id.json", "fr"),
        ("it/en.json", "it/pt_BR.json", "pt-BR"),
        ("package.nls.json", "package.nls.fr.json", "fr"),
        ("app_en.arb", "other_fil.arb", "fil"),
        ("messages.properties", "messages_fr_CA.properties", "fr-CA"),
        ("devise.en.yml", "devise.fr.yml", "fr"),
        ("templates/sub/a.ftl", "fr/sub/a.ftl", "fr"),
    ],
)
def test_each_platforms_convention(lay_out, tmp_path, source, target, language):
    lay_out(Open=source, Ouvrir=target)
    corpus = read_corpus([tmp_path])
    assert (corpus.languages, corpus.examples[0][:2]) == (("en", language), ("Open", "Ouvrir"))


@pytest.mark.parametrize(
    ("languages", "pair"),
    [
        (("en", "fr"), ("Open", "Ouvrir")),
        (("fr", "en"), ("Ouvrir", "Open")),
        (("de", "fr"), ("Auf", "Ouvrir")),
    ],
)
def test_any_two_of_an_apps_languages(lay_out, tmp_path, languages, pair):
    lay_out(Open="values/s.xml", Ouvrir="values-fr/s.xml", Auf="values-de/s.xml")
    assert [example[:2] for example in read_corpus([tmp_path], *languages).examples] == [pair]


def test_two_named_files_need_no_convention(lay_out):
    paths = lay_out(Open="a/base.json", Ouvrir="b/done.json")
    assert read_corpus(paths, "en", "fr").examples[0][:2] == ("Open", "Ouvrir")
    with pytest.raises(CorpusError, match="has no partner"):
        read_corpus(paths[:1], "en", "fr")


def test_settings_are_not_taken_for_translations(lay_out, tmp_path):
    lay_out(a="tsconfig.json", b="tsconfig.app.json", c="app.properties", d="app-it.properties")
    with pytest.raises(CorpusError, match="is empty"):
        read_corpus([tmp_path])


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.xaml", "<a/>"), ("a.ini", "a = 1"), ("a.html", "<p>a")],
)
def test_a_structured_file_that_we_do_not_read_is_refused_by_name(fill, read, name, content):
    for attempt in (fill, read):
        with pytest.raises(CorpusError, match=f"is a {name[1:]} file"):
            attempt(name, content)


def test_a_suffix_that_is_a_language_still_names_plain_text(write):
    paths = [write("train.en", "Water\n"), write("train.arb", "ماء\n")]
    assert read_corpus(paths).examples[0][:2] == ("Water", "ماء")


PHRASES = {f"p{k}": f"Please open file number {k}" for k in range(80)}
GERMAN = {key: text.replace("Please open", "Öffne") for key, text in PHRASES.items()}


def with_copies(app, count):
    copies = dict(list(PHRASES.items())[:count]) | {"ok": "OK"}
    source, target = PHRASES | {"ok": "OK"}, GERMAN | copies
    return app({"en.json": json.dumps(source), "de.json": json.dumps(target)})


def test_a_few_copies_are_right(app, notes):
    app = with_copies(app, 3)
    assert app.fill().filled == 0
    assert "repeat the source (4) count as right" in notes.text
    assert ("OK", "OK") in app.pairs()


def test_many_copies_are_missing_translations(app, notes):
    app = with_copies(app, 4)
    summary = app.fill({"OK": "Gut", "Please open file number 3": "Please open file number 3"})
    assert summary.filled == 3
    assert summary.empty == {"whose draft repeats the source as the file does": 1}
    assert json.loads(app.text)["ok"] == "OK"
    assert "repeat the source (5) that they count as untranslated" in notes.text
    assert json.loads(app.text)["p0"] == "Please open file number 0 ja"


def test_replacing_the_copies_does_not_change_the_decision(app):
    app = with_copies(app, 4)
    before = app.pairs()
    app.fill({"OK": "OK"})
    assert app.pairs() == before and ("OK", "OK") not in before


def test_a_variety_of_the_source_language_may_repeat_it_all(app):
    app = app({"en.json": json.dumps(PHRASES), "en-GB.json": json.dumps(PHRASES)}, "en-GB")
    assert app.fill().filled == 0


def test_a_copy_that_a_person_puts_back_stays(app):
    app = with_copies(app, 5)
    app.fill()
    app.edit("number 0 ja", "number 0")
    for _ in range(2):
        app.fill()
        assert json.loads(app.text)["p0"] == "Please open file number 0"


def test_copies_that_a_revert_puts_back_are_padding_again(app):
    app = with_copies(app, 5)
    before, pairs = app.text, app.pairs()
    app.fill()
    filled = app.text
    app.target.write_text(before)
    assert app.pairs() == pairs
    app.fill()
    assert app.text == filled


@pytest.mark.parametrize("text", ["Station", "Live Chat", "%d MB"])
def test_a_word_or_a_name_in_a_padded_file_stays_and_is_not_learned(app, text):
    source = PHRASES | {"same": text}
    target = GERMAN | dict(list(PHRASES.items())[:5]) | {"same": text}
    app = app({"en.json": json.dumps(source), "de.json": json.dumps(target)})
    assert app.fill().filled == 5
    assert json.loads(app.text)["same"] == text and (text, text) not in app.pairs()


def test_three_short_copies_are_right_even_in_a_tiny_file(app):
    words = {"a": "OK", "b": "Name", "c": "Image"}
    files = {"en.json": words | {"d": "Cancel"}, "de.json": words | {"d": "Abbrechen"}}
    assert app({name: json.dumps(texts) for name, texts in files.items()}).fill().filled == 0


@pytest.mark.parametrize(
    ("fullest", "other", "target"),
    [
        ("en-US.properties", "en-GB.properties", "de.properties"),
        ("app.properties", "app_en.properties", "app_de.properties"),
    ],
)
def test_the_fullest_english_file_is_the_source(write, tmp_path, fullest, other, target):
    write(fullest, "a=Open\nb=Save\nc=Close\n")
    write(other, "a=Open\nb=Save\n")
    write(target, "c=Zu\n")
    assert read_corpus([tmp_path], None, "de").examples[0][:2] == ("Close", "Zu")


def test_a_dependencys_translations_are_not_learned_unless_named(lay_out, tmp_path):
    lay_out(
        Open="en.json", Auf="de.json", Up="node_modules/x/en.json", Hoch="node_modules/x/de.json"
    )
    for folder, target in ((tmp_path, "Auf"), (tmp_path / "node_modules/x", "Hoch")):
        assert [example.target for example in read_corpus([folder]).examples] == [target]
