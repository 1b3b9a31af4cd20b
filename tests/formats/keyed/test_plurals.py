"""Plurals get the target language's forms, and are learned form by form."""

import json
import plistlib

import pytest
import yaml
from fluent.syntax import ast, parse
from lxml import etree

from tests.formats.keyed.writers import (
    android,
    compiled_by_aapt,
    qt,
    qt_message,
    read_with_qt,
    unit,
    xcstrings,
)

POLISH = {"one": "%d file ja", "few": "%d files ja", "many": "%d files ja", "other": "%d files ja"}
FORMS = {"one": "%d file", "other": "%d files"}


def plurals(**forms):
    items = "".join(f'        <item quantity="{n}">{text}</item>\n' for n, text in forms.items())
    return android(f'    <plurals name="files">\n{items}    </plurals>\n')


def android_app(app, language, source=FORMS, **forms):
    target = plurals(**forms) if forms else None
    files = {"values/strings.xml": plurals(**source), f"values-{language}/strings.xml": target}
    return app(files, language)


@pytest.mark.parametrize(
    ("language", "names"),
    [
        ("ja", ["other"]),
        ("pl", list(POLISH)),
        ("ar", ["zero", "one", "two", "few", "many", "other"]),
    ],
)
def test_android_gets_the_forms_of_cldr(app, language, names):
    app = android_app(app, language)
    app.fill()
    assert etree.parse(app.target).xpath("//item/@quantity") == names
    assert f"({language}) (plurals) size={len(names)}" in compiled_by_aapt(app.folder)


def test_a_form_that_also_serves_21_keeps_its_number(app):
    source = {"one": "One file", "other": "%d files"}
    russian, polish = android_app(app, "ru", source), android_app(app, "pl", source)
    russian.fill()
    polish.fill()
    assert '"one">%d files ja' in russian.text and '"one">One file ja' in polish.text


def test_only_the_missing_forms_are_added_to_a_persons_plural(app):
    app = android_app(app, "pl", one="%d plik", other="%d pliku")
    app.fill()
    assert app.body == plurals(**POLISH | {"one": "%d plik", "other": "%d pliku"})
    assert [(e.target, e.plural) for e in app.examples()] == [("%d plik", (1,)), ("%d pliku", ())]


def test_french_is_complete_without_its_form_for_millions(app):
    assert android_app(app, "fr", one="%d fichier", other="%d fichiers").fill().filled == 0


def test_a_corrected_form_is_kept_while_the_others_are_renewed(app):
    app = android_app(app, "pl")
    app.fill()
    app.edit('"few">%d files ja', '"few">%d pliki')
    app.fill(otherwise=lambda text: f"{text} tak")
    assert app.text.count(" tak<") == 3
    assert [(e.source, e.target, e.plural[0]) for e in app.examples()] == [
        ("%d files", "%d pliki", 2)
    ]


def test_i18next_suffixes(app):
    source = {"file_zero": "None", "file_one": "{{count}} file", "file_other": "{{count}} files"}
    source |= {"step_one": "Mix", "step_two": "Bake", "gender_other": "Other"}
    source |= {"place_ordinal_one": "{{count}}st", "place_ordinal_other": "{{count}}th"}
    app = app({"en.json": json.dumps(source), "pl.json": None}, "pl")
    app.fill()
    assert list(json.loads(app.text)) == [
        *(f"file_{name}" for name in ["zero", *POLISH]),
        *("step_one", "step_two", "gender_other", "place_ordinal_other"),
    ]
    assert json.loads(app.text)["file_zero"] == "None ja"


def test_i18next_forms_go_between_those_that_are_there(app):
    source = {"file_one": "{{count}} file", "file_other": "{{count}} files", "end": "End"}
    target = {"file_one": "{{count}} plik", "file_other": "{{count}} pliku"}
    app = app({"en.json": json.dumps(source), "pl.json": json.dumps(target, indent=2)}, "pl")
    app.fill()
    assert list(json.loads(app.text)) == [*(f"file_{name}" for name in POLISH), "end"]


def test_rails(app):
    source = "en:\n  files:\n    one: '%{count} file'\n    other: '%{count} files'\n"
    app = app({"en.yml": source, "pl.yml": None}, "pl")
    app.fill()
    forms = {name: text.replace("%d", "%{count}") for name, text in POLISH.items()}
    assert yaml.safe_load(app.text) == {"pl": {"files": forms}}


def test_stringsdict(app):
    rule = {
        "NSStringFormatSpecTypeKey": "NSStringPluralRuleType",
        "NSStringFormatValueTypeKey": "d",
    }
    source = {"files": {"NSStringLocalizedFormatKey": "Found %#@n@", "n": rule | FORMS}}
    files = {"en.lproj/A.stringsdict": plistlib.dumps(source), "pl.lproj/A.stringsdict": None}
    app = app(files, "pl")
    app.fill()
    assert plistlib.loads(app.target.read_bytes()) == {
        "files": {"NSStringLocalizedFormatKey": "Found %#@n@ ja", "n": rule | POLISH}
    }


def test_xcstrings_stays_as_xcode_would_write_it(app):
    def varied(forms, state):
        units = {name: unit(forms[name], state) for name in sorted(forms)}
        return {"variations": {"plural": units}}

    def catalog(with_polish):
        def languages(english, polish):
            return {"en": english, **({"pl": polish} if with_polish else {}), "sv": unit("x")}

        def substituted(text, forms, state):
            count = {"argNum": 1, "formatSpecifier": "d", **varied(forms, state)}
            return unit(text, state) | {"substitutions": {"n": count}}

        new = {"localizations": {"pl": unit("Quit ja", "needs_review")}} if with_polish else {}
        files = languages(varied(FORMS, "translated"), varied(POLISH, "needs_review"))
        found = languages(
            substituted("Found %#@n@", FORMS, "translated"),
            substituted("Found %#@n@ ja", POLISH, "needs_review"),
        )
        strings = {"Quit": new, "Brand": {"shouldTranslate": False}}
        strings |= {"files": {"localizations": files}, "found": {"localizations": found}}
        return xcstrings(strings).replace("{}", "{\n\n    }")

    app = app({"Localizable.xcstrings": catalog(with_polish=False)}, "pl")
    app.fill()
    assert app.text == catalog(with_polish=True)


@pytest.mark.parametrize(
    ("language", "count"), [("hu", 1), ("fr", 2), ("pl", 3), ("cy", 5), ("ar", 6)]
)
def test_qt_gets_as_many_forms_as_lrelease_expects(app, language, count):
    template = qt(qt_message("%n file(s)", attributes=' id="a" numerus="yes"'), "en")
    app = app({"app_en.ts": template, f"app_{language}.ts": None}, language)
    app.fill()
    assert read_with_qt(app.target).count("%n file(s) ja") == count


def arb(app, language, source, target=None):
    files = {"app_en.arb": json.dumps({"a": source})}
    return app(files | {f"app_{language}.arb": target and json.dumps({"a": target})}, language)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "{n, plural, =1{One file} other{# files}}",
            "{n, plural, =1{One file ja} few{# files ja} many{# files ja} other{# files ja}}",
        ),
        (
            "By {who, select, me {me} other {{name}}} at {t, time, short}",
            "By {who, select, me {me} other {{name}}} at {t, time, short} ja",
        ),
        ("{n, selectordinal, one{#st} other{#th}}", "{n, selectordinal, other{#th ja}}"),
    ],
)
def test_icu_changes_only_the_text_and_the_forms(app, source, expected):
    app = arb(app, "pl", source)
    app.fill()
    assert json.loads(app.text) == {"@@locale": "pl", "a": expected}
    assert not any("select" in r.text or "plural" in r.text for r in app.translator.requests)


def test_icu_is_learned_as_whole_sentences(app):
    source = "I have {n, plural, one{# file} other{# files}}."
    app = arb(app, "de", source, "{n, plural, one{Ich habe eine.} other{Ich habe {n}.}}")
    assert app.pairs() == [
        ("I have {n} file.", "Ich habe eine."),
        ("I have {n} files.", "Ich habe {n}."),
    ]


def test_an_invalid_icu_message_is_left_empty_with_the_reason(app):
    summary = arb(app, "de", "{n, plural, one{# file} other{# files}").fill()
    assert summary.empty == {"whose source is not a valid ICU message": 1}


def test_an_apostrophe_does_not_quote_an_icu_argument(app):
    app = arb(app, "fr", "The {name}")
    app.fill({"The {name}": "L'{name}"})
    assert json.loads(app.text)["a"] == "L’{name}"


def test_fluent_selects(app):
    source = (
        "files = Found { $n ->\n    [0] nothing\n    [one] { $n } file\n   *[other] { $n } files\n"
        "  } in { -brand }\n    .title = { $os ->\n  [mac] Finder\n *[rest] Files\n  }\n"
    )
    app = app({"en/a.ftl": source, "pl/a.ftl": None}, "pl")
    app.fill()
    (message,) = parse(app.text).body
    _, select, *_ = message.value.elements
    keys = [getattr(v.key, "name", None) or v.key.value for v in select.expression.variants]
    assert keys == ["0", *POLISH] and select.expression.variants[-1].default
    assert isinstance(message.attributes[0].value.elements[0].expression, ast.SelectExpression)
    assert "} in { -brand } ja\n" in app.text and "*[rest] Files ja\n" in app.text
    before = app.text
    app.fill()
    assert app.text == before
