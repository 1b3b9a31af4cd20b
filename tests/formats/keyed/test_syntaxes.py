"""What is particular to each keyed format."""

import json

import pytest
import yaml

from ebmt_prolog.formats.keyed.catalog import MAX_DEPTH, Catalog
from ebmt_prolog.support.errors import CorpusError
from tests.formats.keyed.writers import (
    android,
    compiled_by_aapt,
    qt,
    qt_message,
    read_with_java,
    read_with_qt,
    unit,
    xcstrings,
)

XLIFF = 'xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2"'


def android_app(app, source, target=None, **more):
    source = android(source).replace("<resources>", f"<resources {XLIFF}>")
    return app({"values/strings.xml": source, **more, "values-de/strings.xml": target})


def test_android_markup_is_copied_and_its_namespace_declared(app):
    app = android_app(
        app,
        '<string name="a" maxLength="9">Call <b><xliff:g id="who">Support</xliff:g></b> at '
        '<xliff:g id="t" example="5">%1$s</xliff:g></string>\n'
        '<string name="b"><![CDATA[See <a href=\\"x\\">this</a>]]></string>\n',
        "<resources/>",
    )
    app.fill()
    assert [r.text for r in app.translator.requests] == [
        "Call <b>{who}</b> at %1$s",
        'See <a href="x">this</a>',
    ]
    assert app.body == (
        f"<resources {XLIFF}>\n"
        '    <string name="a">Call <b><xliff:g id="who">Support</xliff:g></b> at '
        '<xliff:g id="t" example="5">%1$s</xliff:g> ja</string>\n'
        '    <string name="b"><![CDATA[See <a href=\\"x\\">this</a> ja]]></string>\n</resources>'
    )
    assert "Call Support at %1$s ja" in compiled_by_aapt(app.folder)


def test_android_leaves_what_is_not_for_translating(app):
    source = (
        '<string name="a" translatable="false">Key</string><string name="b">@string/a</string>'
        '<color name="c">#fff</color><string name="d">Done</string>'
        '<string-array name="e"><item>Red</item><item>@string/a</item></string-array>'
    )
    other = {"values-de/more.xml": android('<string name="d">Fertig</string>')}
    app = android_app(app, source, **other)
    app.fill()
    assert app.body == android(
        '    <string-array name="e">\n        <item>Red ja</item>\n'
        "        <item>@string/a</item>\n    </string-array>\n"
    )
    assert "Fertig" in compiled_by_aapt(app.folder)


def test_android_escapes_are_read_as_aapt_reads_them(app):
    source = '<string name="a">\n  It\\\'s   "a  b"\\n\\u2026 &amp; \\@ </string>'
    app = android_app(app, source, android('<string name="a">x</string>'))
    assert app.pairs() == [("It's a  b\n… & @", "x")]


def test_a_stray_percent_sign_would_crash_a_formatted_string(app):
    app = android_app(app, '<string name="a">%d done</string>')
    assert app.fill(otherwise=lambda text: f"{text} 100 %").filled == 1
    assert "%d done 100 %%<" in app.text


def test_an_array_of_another_length_is_neither_learned_nor_filled(app):
    source = {"ok": "Yes", "days": ["Mon", "Tue"]}
    app = app({"en.json": json.dumps(source), "de.json": '{"ok": "Ja", "days": ["Di"]}'})
    assert (app.pairs(), app.fill().filled) == ([("Yes", "Ja")], 0)


def test_json_keeps_comments_commas_and_what_is_no_text(app):
    source = '{"a": {"b": "Open", "c": "Save", "n": 3}, "d": ["Up", 1], "e": "End", "f": "Go"}'
    target = '{\n\t// menu\n\t"a": {\n\t\t"b": "Auf", // short\n\t},\n\t"e": "" /* last */\n}\n'
    app = app({"en.json": source, "de.json": target})
    app.fill()
    assert app.text == (
        '{\n\t// menu\n\t"a": {\n\t\t"b": "Auf", // short\n\t\t"c": "Save ja",\n\t},\n'
        '\t"d": [\n\t\t"Up ja",\n\t\t1\n\t],\n\t"e": "End ja", /* last */\n\t"f": "Go ja"\n}\n'
    )


def test_a_browser_extensions_descriptions_are_context(app):
    source = {"open": {"message": "Open", "description": "A verb"}}
    app = app({"_locales/en/messages.json": json.dumps(source), "_locales/de/messages.json": None})
    app.fill()
    assert json.loads(app.text) == {"open": {"message": "Open ja", "description": "A verb"}}
    assert app.translator.requests[0].context == "open A verb"


@pytest.mark.parametrize(
    "code", ["$t(common.page)", "%<name>s", "%#@n@", "%0", "%L1", "@:menu.open"]
)
def test_a_frameworks_placeholder_must_survive(app, code):
    app = app({"en.json": json.dumps({"a": f"See {code}."}), "de.json": None})
    assert app.fill(otherwise=lambda text: text.replace(code, f"{code[0]} {code[1:]}")).filled == 0
    app.fill(otherwise=lambda text: text.replace("See", "Siehe"))
    assert json.loads(app.text) == {"a": f"Siehe {code}."}


def test_strings_comments_escapes_and_bare_words(app):
    source = '/* A verb */\n"a" = "Open \\U2026\\n"; // rest\nb = Save;\n"Quit";\n'
    app = app({"Base.lproj/A.strings": source, "de.lproj/A.strings": '"a" = "Auf";\nb = "S";\n'})
    assert [e[:3] for e in app.examples()] == [("Open …\n", "Auf", "a A verb"), ("Save", "S", "b")]
    app.fill()
    assert app.body.endswith('b = "S";\n"Quit" = "Quit ja";\n')


def properties(app, source, target):
    return app({"app.properties": source, "app_de.properties": target})


def test_latin1_properties_stay_latin1(app):
    app = properties(app, "a\\ b : Open\nc=Save \\\n   it\n", "a\\ b=Öffnen\n".encode("latin-1"))
    app.fill({"Save it": "Größe ж"})
    assert read_with_java(app.target, "ISO-8859-1") == {"a b": "Öffnen", "c": "Größe ж"}
    assert b"Gr\xf6\xdfe \\u0436" in app.target.read_bytes()
    assert app.pairs() == [("Open", "Öffnen")]


def test_ascii_properties_stay_ascii_unless_the_project_has_utf8(app):
    escaped = properties(app, "a=Size\n", None)
    plain = app(
        {"app.properties": "a=Size\n", "app_fr.properties": "a=Été", "app_de.properties": ""}
    )
    for each in (escaped, plain):
        each.fill({"Size": "Größe"})
    assert (escaped.body, plain.body) == ("a=Gr\\u00f6\\u00dfe\n", "a=Größe\n")


@pytest.mark.parametrize(("written", "expected"), [("It''s", "l''an"), ("It's", "l'an")])
def test_apostrophes_are_doubled_where_message_format_is_in_use(app, written, expected):
    app = properties(app, f"a={written} {{0}}\nb=Year\n", "b\n")
    app.fill({"It's {0}": "l'an {0}", "Year": "l'an"})
    assert app.body == f"a={expected} {{0}}\nb=l'an\n"


def rails(app, source, target, language="de"):
    return app({"en.yml": source, f"{language}.yml": target}, language)


def test_yaml_keeps_its_layout(app):
    source = (
        "en:\n  a: Open\n  b:\n    c: Save\n    d: |\n      Two\n      lines\n  e: End\n  f: Go\n"
    )
    target = "---\n# top\nde:\n    a: >\n        Auf\n\n    # note\n    b: ~\n    e:  # last\n"
    app = rails(app, source, target)
    app.fill({"Two\nlines\n": "Zwei\nZeilen"})
    assert app.body == (
        "---\n# top\nde:\n    a: >\n        Auf\n\n    # note\n    b:\n"
        '        c: "Save ja"\n        d: "Zwei\\nZeilen\\n"\n'
        '    e: "End ja"  # last\n    f: "Go ja"\n'
    )


def test_yaml_translates_only_strings(app):
    source = 'en:\n  n: 3\n  on: true\n  order: [:day, :month]\n  "no": "No"\n  months: [~, May]\n'
    app = rails(app, source, None, "no")
    app.fill()
    assert app.body == '"no":\n  "no": "No ja"\n  months:\n    - ~\n    - "May ja"\n'


def test_yaml_aliases_are_followed_but_never_expanded(app):
    levels = "".join(f"  l{k}: &l{k} [{f'*l{k - 1}, ' * 9}]\n" for k in range(1, 30))
    source = f"en:\n  l0: &l0 [1]\n{levels}  a: &a Open\n  b: *a\n  c:\n    x: Up\n    y: Down\n"
    target = "de:\n  base: &base\n    x: Hoch\n  c:\n    <<: *base\n"
    app = rails(app, source, target)
    app.fill()
    assert yaml.safe_load(app.text)["de"] == {
        "base": {"x": "Hoch"},
        "a": "Open ja",
        "b": "Open ja",
        "c": {"x": "Hoch", "y": "Down ja"},
    }


def test_yaml_between_braces_is_left_alone(app):
    app = rails(app, "en:\n  a: {b: Open, c: Save}\n", "de:\n  a: {b: Auf}\n")
    assert app.fill().empty == {"for which the output has no place": 1}
    assert app.pairs() == [("Open", "Auf")]


def test_fluent_gains_a_missing_attribute(app):
    source = (
        "-brand = App\n    .gender = neuter\n# A verb\na = Open\n    .title = Opens\n        it\n"
    )
    app = app({"templates/a.ftl": source, "de/a.ftl": "# mine\na = Auf\n"})
    app.fill()
    assert (
        app.body == "-brand = App ja\n# mine\na = Auf\n    .title =\n        Opens\n        it ja\n"
    )
    assert [example[:3] for example in app.examples()] == [("Open", "Auf", "a A verb")]


def test_qt_keeps_a_persons_unfinished_text_and_comment(app):
    begun = qt_message("Open", "Auf").replace("<translation>", '<translation type="unfinished">')
    noted = qt_message("Save").replace("<tr", "<translatorcomment>ask</translatorcomment><tr", 1)
    gone = qt_message("Old", "Alt").replace("<translation>", '<translation type="vanished">')
    app = app({"app_de.ts": qt(begun + noted + gone + qt_message("Up", "Hoch"))})
    for _ in range(2):
        assert app.fill().filled == 1
    assert begun in app.text and gone in app.text
    assert app.text.count("<translatorcomment>ask\nebmt-prolog: confidence 0.80 | ") == 1
    assert app.pairs() == [("Up", "Hoch")]


def test_qt_gains_the_messages_and_contexts_of_its_template(app):
    end = qt_message("End", "", ' id="e"')
    other = f"</context>\n<context>\n    <name>Other</name>\n{end}"
    template = qt(qt_message("Open", "", ' id="o"') + other, "en")
    app = app({"app_en.ts": template, "app_de.ts": qt(qt_message("Mine", "", ' id="m"'))})
    assert app.fill().filled == 3
    assert all(f"{text} ja" in read_with_qt(app.target) for text in ("Open", "End", "Mine"))


def test_qt_from_another_languages_file_starts_empty(app):
    app = app({"app_fr.ts": qt(qt_message("Open", "Ouvrir"), "fr"), "app_de.ts": None})
    app.fill()
    assert "Ouvrir" not in app.text and 'language="de"' in app.text and "Open ja" in app.text


def test_xcstrings_leaves_what_a_person_has_flagged(app):
    strings = {
        "Open": {"localizations": {"de": unit("Auf", "needs_review")}},
        "Save": {"localizations": {"de": unit("", "new")}},
        "Up": {"localizations": {"de": unit("Hoch"), "fr": unit("Haut")}},
    }
    app = app({"Localizable.xcstrings": xcstrings(strings)})
    app.fill()
    strings["Save"]["localizations"]["de"] = unit("Save ja", "needs_review")
    assert app.text == xcstrings(strings)
    assert app.pairs() == [("Up", "Hoch")]


@pytest.mark.parametrize(
    ("name", "content", "place", "cause"),
    [
        ("a.json", '{\n  "a": "x"\n  "b": "y"\n}', (3, 3), "valid JSON"),
        ("a.arb", '{\n  "a": \n', (2, 7), "ends too soon"),
        ("a.xml", '<resources>\n<string name="a">x & y</string>', (2, 21), "not well-formed"),
        ("a.xml", "<LinearLayout/>", (1, 1), "not an Android resource file"),
        ("a.xml", '<!DOCTYPE resources [\n<!ENTITY a "&b;">]><resources/>', (2, 12), "entity"),
        ("a.strings", '"a" = "b"\n"c" = "d";', (2, 1), '"key" = "value";'),
        ("a.stringsdict", "<plist><dict>\n<key>a</key></dict></plist>", (2, 1), "one value"),
        ("a.xcstrings", "{}", (1, 1), "no string catalog"),
        ("a.properties", "a=b\nc=\\u12x\n", (2, 3), "four hexadecimal"),
        ("a.yml", "en:\n  a: b\n c: d\n", (3, 2), "not valid YAML"),
        ("a.yml", "en:\n  a: b\nfr:\n  a: c\n", (3, 1), "several languages"),
        ("a.ftl", "a = b\nc = { $\n", (2, 8), "not valid Fluent"),
        ("a.ts", "<TS>\n<context></TS>", (2, 12), "not well-formed"),
    ],
)
def test_a_malformed_file_gets_its_line_and_column(app, name, content, place, cause):
    app = app({name: content, f"out-{name}": None})
    with pytest.raises(CorpusError, match=cause) as error:
        app.fill()
    assert (error.value.line, error.value.column) == place
    assert list(app.snapshot()) == [app.source]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.json", '{"a":' * 5000 + "1" + "}" * 5000),
        ("a.yml", "a: " + "[" * 5000 + "]" * 5000),
        ("a.xml", "<resources>" + "<b>" * 5000),
        ("a.ftl", "a = " + "{" * 5000 + "1" + "}" * 5000),
    ],
    ids=range(4),
)
def test_nesting_has_a_limit(app, name, content):
    with pytest.raises(CorpusError, match=f"nested (deeper .* {MAX_DEPTH}|too deeply)"):
        app({name: content, f"out-{name}": None}).fill()


def test_yaml_items_that_are_left_out_keep_their_place(app):
    source = "en:\n  a:\n  -\n  - May\n  - June\n  b: End\n"
    app = rails(app, source, "de:\n  a:\n  -\n  - Mai\n  -\n\n# last\n")
    app.fill()
    assert app.body == 'de:\n  a:\n  -\n  - Mai\n  - "June ja"\n  b: "End ja"\n\n# last\n'


def test_an_empty_separator_is_a_translation(app):
    app = rails(app, 'en:\n  delimiter: ","\n  a: Open\n', 'de:\n  delimiter: ""\n  a: ""\n')
    app.fill()
    assert app.body == 'de:\n  delimiter: ""\n  a: "Open ja"\n'


@pytest.mark.parametrize(("root", "target"), [("en", "# German\n---\n"), (":en", None)])
def test_a_new_rails_file_gets_its_language_as_the_root(app, root, target):
    app = rails(app, f"{root}:\n  a: Open\n", target)
    app.fill()
    assert yaml.safe_load(app.text) == {root.replace("en", "de"): {"a": "Open ja"}}


def test_rails_has_a_key_in_any_file_of_the_language(app):
    files = {"en.yml": "en:\n  a: Open\n", "admin.de.yml": "de:\n  a: Auf\n", "de.yml": "de:\n"}
    assert app(files).fill().filled == 0


def test_json_has_a_key_in_another_spelling_and_metadata_is_no_text(app):
    source = {"@metadata": {"authors": ["A"]}, "menu": {"close": "Close"}}
    source |= {"f_one": "File", "f_other": "Files"}
    target = {"menu.close": "Zu", "f_0": "Plik", "f_1": "Pliki"}
    assert app({"en.json": json.dumps(source), "de.json": json.dumps(target)}).fill().filled == 0


def test_steps_are_no_plural(app):
    source = {"step_one": "Mix", "step_two": "Bake", "step_other": "More"}
    app = app({"en.json": json.dumps(source), "de.json": None})
    app.fill()
    assert list(json.loads(app.text)) == list(source)


def test_the_targets_own_apostrophes_outrank_the_sources(app):
    app = properties(app, "a=Can't {0}\nb=Year {0}\n", "a=N''a {0}\n")
    app.fill({"Year {0}": "l'an {0}"})
    assert app.body.endswith("b=l''an {0}\n")


def test_android_may_name_the_app_with_an_entity(app):
    source = '<!DOCTYPE resources [<!ENTITY app "Notes">]>\n<resources>\n'
    source += '<string name="a">Öffne &app;</string><string name="b">End</string></resources>'
    app = app({"values/s.xml": source, "values-de/broken.xml": "<", "values-de/s.xml": None})
    app.fill()
    assert '"a">Öffne Notes ja<' in app.text


def test_a_qt_templates_empty_forms_do_not_count(app):
    forms = "<numerusform></numerusform>" * 2
    message = qt_message("%n file(s)", "", ' id="a" numerus="yes"').replace(
        "></tr", f">{forms}</tr"
    )
    app = app({"app.ts": qt(message).replace(' language="de"', ""), "app_pl.ts": None}, "pl")
    app.fill()
    assert read_with_qt(app.target).count("%n file(s) ja") == 3


def test_overwriting_a_qt_file_with_itself_keeps_its_translations(app):
    app = app({"app.ts": qt(qt_message("Up", "Hoch") + qt_message("Open"), "de_AT")})
    app.fill(overwrite=True)
    assert all(text in app.text for text in ("Hoch", "Open ja", 'language="de_AT"'))


def test_size_has_a_limit(app):
    app = app({"en.json": "{}" + " " * Catalog.max_bytes, "de.json": None})
    with pytest.raises(CorpusError, match="limit of 32 MiB"):
        app.fill()


def test_yaml_that_libyaml_refuses_is_still_read(app):
    app = rails(app, 'en:\n  a: "Smile \\ud83d\\ude00"\n', "de:\n  a: Lach\n")
    assert app.pairs() == [("Smile 😀", "Lach")]


def test_a_fluent_line_may_be_continued_after_a_blank_one(app):
    source, target = "a = Open\n\n    it\nb = Go  \r\nc = { $n } up\n", "a=Auf\nb = Los\nc = Hoch"
    app = app({"templates/a.ftl": source, "de/a.ftl": target})
    assert app.pairs() == [("Go", "Los"), ("Open\n\nit", "Auf"), ("{$n} up", "Hoch")]
