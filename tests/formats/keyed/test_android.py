"""What Android and Compose Multiplatform expect of a translation."""

import pytest
from lxml import etree

from tests.formats.keyed.writers import android, compiled_by_aapt

TOOLS = 'xmlns:tools="http://schemas.android.com/tools"'
OPEN = '<string name="open">Open the file</string>\n'


def resources(body, attributes=""):
    return android(body).replace("<resources>", f"<resources {TOOLS} {attributes}>")


def drafted(app, source, others=()):
    """The names in a new German file, and how many were left out for each reason."""
    files = {"main/res/values/strings.xml": source, **dict(others)}
    app = app(files | {"main/res/values-de/strings.xml": None})
    summary = app.fill()
    return etree.parse(app.target).xpath("/resources/*/@name"), summary.empty


@pytest.mark.parametrize(
    "resource",
    [
        '<string name="a" tools:ignore="Typos, MissingTranslation">Quick Note</string>',
        '<string name="pref_key_theme">theme</string>',
        '<string name="sortKey">by_date</string>',
        '<string-array name="theme_values"><item>light</item><item>dark</item></string-array>',
        '<string name="help">https://example.invalid/help</string>',
    ],
)
def test_keys_values_and_addresses_are_left_out(app, resource):
    names, empty = drafted(app, resources(OPEN + resource))
    assert (names, sum(empty.values())) == (["open"], 1)


def test_labels_are_drafted_though_their_names_sound_like_settings(app):
    labels = '<string name="pref_theme">Theme</string><string name="unit">minutes</string>'
    assert drafted(app, resources(labels)) == (["pref_theme", "unit"], {})


def test_a_file_that_silences_lint_still_gets_its_prose(app):
    source = resources(
        OPEN + '<string name="a">theme</string>', 'tools:ignore="MissingTranslation"'
    )
    assert drafted(app, source)[0] == ["open"]


def test_what_a_preference_screen_stores_is_left_out(app):
    arrays = "".join(f'<string-array name="{n}"><item>Dark</item></string-array>' for n in "ab")
    screen = '<ListPreference android:entries="@array/a" android:entryValues="@array/b"/>'
    assert drafted(app, resources(arrays), {"main/res/xml/settings.xml": screen})[0] == ["a"]


@pytest.mark.parametrize(
    ("folder", "is_hidden"),
    [
        ("main/res/values-v28", True),
        ("main/res/values-night", True),
        ("pro/res/values", True),
        ("main/res/values-fr", False),
        ("main/res/values-mcc310", False),
        ("androidTest/res/values", False),
    ],
)
def test_a_draft_hides_no_other_qualifier_or_flavour(app, folder, is_hidden):
    name = '<string name="name">Note</string>'
    others = {f"{folder}/other.xml": android(name.replace("Note", "Note Pro"))}
    names, empty = drafted(app, android(OPEN + name), others)
    assert names == (["open"] if is_hidden else ["open", "name"])
    assert any("would hide" in reason for reason in empty) == is_hidden


def test_other_spellings_of_a_resource_count_as_present(app):
    array = '<string-array name="modes"><item>Dark</item></string-array>\n'
    item = '<item type="string" name="close">Close</item>\n'
    present = '<item type="string" name="open">Auf</item>\n' + array.replace("string-", "")
    files = {"values/strings.xml": OPEN + array + item, "values-de/strings.xml": present}
    app = app({name: android(body) for name, body in files.items()})
    assert app.fill().filled == 1
    assert '(de) "Close ja"' in compiled_by_aapt(app.folder)
    assert app.pairs() == [("Open the file", "Auf")]


def test_the_french_form_for_one_has_the_count_since_it_serves_zero(app):
    def plural(one, other):
        items = f'<item quantity="one">{one}</item><item quantity="other">{other}</item>'
        return android(f'<plurals name="files">{items}</plurals>')

    source = {"values/strings.xml": plural("One file", "%d files")}
    new = app(source | {"values-fr/strings.xml": None}, "fr")
    new.fill()
    assert '"one">%d files ja' in new.text
    old = app(source | {"values-fr/strings.xml": plural("Un fichier", "%d fichiers")}, "fr")
    assert ("One file", "Un fichier") in old.pairs()


def test_compose_takes_quotes_as_plain_text(app):
    source = android('<string name="a">Delete "%1$s"\\n@home</string>')
    files = {"values/strings.xml": source, "values-fr/strings.xml": None}
    app = app({f"composeResources/{name}": text for name, text in files.items()}, "fr")
    app.fill(otherwise=lambda text: text.replace("Delete", "Supprimer l'image"))
    assert etree.parse(app.target).findtext("string") == 'Supprimer l\'image "%1$s"\\n@home'


@pytest.mark.parametrize("encoding", ["ascii", "US-ASCII", "ISO-8859-1"])
@pytest.mark.parametrize("text", ["Open", "<![CDATA[Open]]>"])
def test_characters_that_the_declared_encoding_lacks_become_references(app, encoding, text):
    source = android(f'<string name="a">{text}</string>\n')
    target = android("").replace("utf-8", encoding)
    app = app({"values/strings.xml": source, "values-de/strings.xml": target})
    app.fill({"Open": "Öffnen’s ł"})
    assert etree.parse(app.target).findtext("string") == "Öffnen’s ł"
