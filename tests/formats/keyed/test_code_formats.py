"""What is particular to PHP, JavaScript, TOML, lists of messages, .resx, Play and moko."""

import json
import tomllib

import pytest
import yaml

from ebmt_prolog.formats.keyed.entries import NOT_PLAIN
from ebmt_prolog.formats.keyed.gaps import SETTING
from ebmt_prolog.formats.keyed.syntaxes.literals import COMPUTED_KEY, MAY_HIDE
from ebmt_prolog.support.errors import CorpusError
from tests.formats.keyed.writers import READERS, android, read_with_node, read_with_php, resx, run


def pair(app, suffix, source, target, language="de"):
    return app({f"lang/en{suffix}": source, f"lang/{language}{suffix}": target}, language)


@pytest.mark.parametrize(
    ("source", "begins"),
    [
        ("export default {a: 'Open'} as const satisfies Texts", "export default {"),
        ("import {T} from 't'\nconst en: T = {a: `Open`}\nexport default en", "export default {"),
        ("export default <T>define({a: 'Open'} /* all */)", "export default {"),
        ("export const enUS = {'a': 'Open'};", "export const de = {"),
        ("const texts = {a: 'Open'}; export { texts }", "export const texts = {"),
        ("'use strict'\nmodule.exports = Object.freeze({a: 'Open'})", "module.exports = {"),
    ],
)
def test_a_new_module_exports_as_its_source_does(app, source, begins):
    app = pair(app, ".ts", source, None)
    app.fill()
    assert app.text.startswith(begins) and "'Open ja'" in app.text


def test_a_module_keeps_its_habits(app):
    source = "export default {a: 'A', b: {'c-d': 'Save', e: ['Go']}, 404: 'Lost', f: 'Rest'}"
    app = pair(app, ".js", source, 'export default {\n\ta: "Ä😀", // Ana\n};\n')
    app.fill({"Rest": 'Ein "Rest"'})
    assert app.body == (
        'export default {\n\ta: "Ä😀", // Ana\n\tb: {\n\t\t"c-d": "Save ja",\n'
        '\t\te: [\n\t\t\t"Go ja",\n\t\t],\n\t},\n\t404: "Lost ja",\n\tf: \'Ein "Rest"\',\n};\n'
    )


def test_escapes_are_read_as_the_language_reads_them(app):
    text = r"'\x41\u00e4\u{1F600}\ud83d\ude00 \' \q" + "\\\n.'"
    module = pair(app, ".js", "export default {a: 'Open'}", f"export default {{a: {text}}}")
    assert module.pairs() == [("Open", read_with_node(module.target)["a"])]
    texts = r"""['a' => "\101\xc3\xa4\u{1F600} \$x \q \"", 'b' => 'l\'eau \n \\']"""
    php = pair(app, ".php", "<?php return ['a' => 'Go', 'b' => 'Up'];", f"<?php return {texts};")
    assert [target for _, target in php.pairs()] == list(read_with_php(php.target).values())


@pytest.mark.parametrize(
    ("suffix", "frame", "values"),
    [
        (".js", "export default {{{}}}", "a: `Hi ${n}`, b: n => 'Hi', c() {}, d, e: ['Go', f()]"),
        (
            ".php",
            "<?php return [{}];",
            "'a' => \"Hi $n\", 'b' => 'Hi'.N, 'c' => exit(1), 'd' => <<<E\nHi\nE, "
            "'e' => ['Go', f()]",
        ),
    ],
)
def test_code_is_left_and_counted(app, suffix, frame, values):
    missing = pair(app, suffix, frame.format(values), frame.format(""))
    before = missing.text
    assert (missing.fill().empty, missing.text) == ({NOT_PLAIN: 5}, before)
    present = pair(app, suffix, frame.format(values), frame.format(values.replace("Go", "Los")))
    assert present.pairs() == [("Go", "Los")] and f"5 {NOT_PLAIN}" in present.notes.text


def test_no_draft_hides_what_a_spread_may_bring_in(app):
    source = "export default {...menu, a: 'Open', b: {c: 'Save'}, [Key.d]: 'End'}"
    app = pair(app, ".js", source, "export default {...menu, b: {...old}}")
    summary = app.fill()
    assert (summary.filled, sum(summary.empty.values())) == (1, 2)
    assert "'Open ja'" in app.text


def test_a_module_has_i18nexts_plurals(app):
    source = "export default {n_one: '{{count}} cat', n_other: '{{count}} cats'}"
    app = pair(app, ".mjs", source, None, "pl")
    app.fill()
    assert list(read_with_node(app.target)) == ["n_one", "n_few", "n_many", "n_other"]


def test_an_old_php_array_on_one_line(app):
    source = "<?php $t = ['a' => 'Go', 'b' => ['c' => 'Pay $5\n?> now'], 7 => 'Up']; return $t;"
    app = pair(app, ".php", source, "<?php return array('a' => 'Los' # Ana\n); ?>")
    app.fill(otherwise=str.upper)
    assert read_with_php(app.target) == {"a": "Los", "b": {"c": "PAY $5\n?> NOW"}, "7": "UP"}
    assert "[" not in app.body


def assigned_by_php(path):
    program = "$lang = ['old' => 'Alt']; require $argv[1]; echo json_encode($lang);"
    return json.loads(run("php", "-n", "-r", program, path)[0])


def test_php_that_assigns_each_text(app):
    source = """<?php
        $lang['go'] = 'Go';
        $lang['js']['up'] = "Up"; // A button
        $lang[NAME] = 'Name';
        $lang['sizes'] = ['Big'];
        $lang['menu']['end'] = 'End';"""
    target = "<?php\n$lang['go'] = 'Los';\n$lang['menu'] = ['end' => 'Ende'];\n"
    begun = pair(app, ".php", source, target)
    assert begun.pairs() == [("Go", "Los")]
    assert begun.fill(otherwise=str.upper).empty == {NOT_PLAIN: 1, COMPUTED_KEY: 1}
    expected = {"old": "Alt", "go": "Los", "js": {"up": "UP"}, "menu": {"end": "Ende"}}
    assert assigned_by_php(begun.target) == expected
    for target in (None, "<?php // No texts yet\n"):
        new = pair(app, ".php", source, target)
        new.fill(otherwise=str.upper)
        assert assigned_by_php(new.target) == expected | {"go": "GO", "menu": {"end": "END"}}


def test_php_that_merges_its_array(app):
    merging = "<?php\n$lang = array_merge($lang, array(\n  'go' => 'Go',\n));\n"
    new = pair(app, ".php", merging, None)
    new.fill(otherwise=str.upper)
    assert assigned_by_php(new.target) == {"old": "Alt", "go": "GO"}
    inheriting = "<?php return array_replace(require 'base.php', ['up' => 'Auf']);"
    variety = pair(app, ".php", "<?php return ['go' => 'Go', 'up' => 'Up'];", inheriting)
    assert variety.pairs() == [("Up", "Auf")]
    assert (variety.fill().empty, variety.text) == ({MAY_HIDE: 1}, inheriting)


def test_a_long_comment_is_no_error(app):
    comment = "/*\n" + "It's no code ] at all\n" * 20_000 + "*/"
    long = pair(
        app, ".php", f"<?php return [{comment} 'a' => 'Go'];", "<?php return ['a' => 'Los'];"
    )
    assert long.pairs() == [("Go", "Los")]


def test_no_ledger_goes_where_hugo_would_read_it(app):
    site = app({"i18n/en.toml": 'go = "Go"\n', "i18n/de.toml": None})
    site.fill(otherwise=str.upper)
    assert sorted(path.name for path in site.target.parent.iterdir()) == ["de.toml", "en.toml"]
    assert (site.folder / ".ebmt-ledger").is_dir()


HUGO = """\
title = "Home"
[more]
description = "A link"
other = "Read on"

[minutes]
one = "One minute"
other = "{{ .Count }} minutes"

[menu.main]
open = 'Open'
days = ["Monday", "Friday"]
size = { one = "{{ .Count }} byte", other = "{{ .Count }} bytes" }

[when]
other = "{{ if .Late }}Late{{ else }}Early{{ end }}"
"""


@pytest.mark.parametrize("target", [None, "# Ana\n", '[menu.main]\nopen = "Otwórz"', 'x = "y"\n'])
def test_toml_gets_tables_and_the_languages_forms(app, target):
    app = pair(app, ".toml", HUGO, target, "pl")
    summary = app.fill()
    found = tomllib.loads(app.text)
    assert (found["title"], found["more"]["other"]) == ("Home ja", "Read on ja")
    assert list(found["minutes"]) == list(found["menu"]["main"]["size"])
    assert list(found["minutes"]) == ["one", "few", "many", "other"]
    assert found["menu"]["main"]["days"] == ["Monday ja", "Friday ja"]
    assert list(summary.empty.values()) == [1] and "when" not in found


def test_other_alone_is_a_plain_text(app):
    app = pair(app, ".toml", '[a]\nother = "Go"\n[b]\nother = "Up"\n', 'a = "Los"\n')
    assert [(*e[:2], e.plural) for e in app.examples()] == [("Go", "Los", ())]
    app.fill()
    assert app.body == 'a = "Los"\n[b]\nother = "Up ja"\n'


MESSAGES = [
    {"id": "a", "translation": "Open"},
    {"id": "n", "translation": {"one": "One cat", "other": "{{.Count}} cats"}},
    {"id": "b", "translation": "Save"},
]


@pytest.mark.parametrize(("suffix", "dump"), [(".json", json.dumps), (".yaml", yaml.safe_dump)])
@pytest.mark.parametrize("target", [None, [], [{"id": "b", "translation": "Zapisz"}]])
def test_a_list_is_paired_by_id(app, suffix, dump, target):
    app = pair(app, suffix, dump(MESSAGES), None if target is None else dump(target), "pl")
    app.fill()
    found = {item["id"]: item["translation"] for item in yaml.safe_load(app.text)}
    assert list(found) == ["a", "n", "b"] and found["b"] == ("Zapisz" if target else "Save ja")
    assert list(found["n"]) == ["one", "few", "many", "other"]


def test_each_language_keeps_its_own_shape(app):
    as_map = pair(app, ".yaml", yaml.safe_dump(MESSAGES[::2]), "a: Auf\n")
    as_list = pair(app, ".yaml", "a: Open\nb: Save\n", "- id: a\n  translation: Auf\n")
    for each in (as_map, as_list):
        each.fill()
        assert each.pairs() == [("Open", "Auf")]
    assert yaml.safe_load(as_map.text) == READERS["list"](as_list.target)


@pytest.mark.parametrize("suffix", ["resx", "resw"])
def test_resx_takes_only_texts_and_keeps_its_headers(app, suffix):
    source = resx(
        '<assembly alias="a" name="b"/>\n'
        '<data name="size" type="System.Drawing.Size, a"><value>1, 2</value></data>\n'
        '<data name="icon" mimetype="x"><value>Base</value></data>\n'
        '<data name="&gt;&gt;ok.Name"><value>ok</value></data>\n'
        '<data name="ok.Visibility"><value>Collapsed</value></data>\n'
        '<data name="brand"><value>Contoso</value><comment>{Locked}</comment></data>\n'
        '<data name="ok.Text"><value>Open {0:N0}</value><comment>A button</comment></data>\n'
    )
    app = app({f"Form.{suffix}": source, f"Form.de.{suffix}": None})
    assert app.fill().empty == {SETTING: 1, "marked {Locked}": 1}
    assert app.body == resx(
        '  <data name="ok.Text" xml:space="preserve">\n'
        "    <value>Open {0:N0} ja</value>\n  </data>\n"
    )


def test_play_doubles_every_apostrophe_and_writes_no_escape(app):
    source = "a=It''s \\\nlate\nb=Water\nc=Use '{'\n"
    app = app({"conf/messages": source, "conf/messages.fr": "a=C''est tard\n"}, "fr")
    assert app.fill({"Water": "L'été"}).filled == 1
    assert app.body == "a=C''est tard\nb=L''été\n"
    assert app.pairs() == [("It's late", "C'est tard")]


def test_messages_outside_conf_are_plain_text(app):
    assert app({"messages.en": "Open\n", "messages.de": "Auf\n"}).pairs() == [("Open", "Auf")]


def test_moko_has_plain_quotes_and_its_own_plural(app):
    plural = '<plural name="n"><item quantity="other">%d cats</item></plural>'
    source = android(f'<string name="a">It is\n    "late"</string>{plural}')
    app = app({"MR/base/strings.xml": source, "MR/pt-rBR/strings.xml": None}, "pt-BR")
    app.fill()
    assert '>It is "late" ja<' in app.text and "</plural>" in app.text


@pytest.mark.parametrize(
    ("name", "content", "line"),
    [
        ("en.php", "<?php\nreturn [\n'a' => 'A',\n'b' => => 'B',\n'c' => 'C'];", 4),
        ("en.php", "<?php\nreturn [\n'a' => 'A',\n'b' => 'B',\n", 4),
        pytest.param(
            "en.php", "<?php return [\n" + "'a' => => 'b' ; ] [\n" * 50_000, 2, id="errors"
        ),
        ("en.php", "<?php\nreturn " + "[" * 60 + "]" * 60 + ";", 2),
        ("en.js", "export default {\na: 'A',\nb: 'B' 'C',\nd: 'D'}", 3),
        ("en.js", "export default {\na: 'A',\n,b: 'B'}", 3),
        ("en.js", "export default {\n" + "a: {" * 100_000, 2),
        ("en.js", "\n" * 9 + " " * (4 << 20), 10),
        ("en.json5", "{\na: 'A',\nb 'B',\nc: 'C'}", 3),
        ("en.json5", "{}), ({}", 1),
        ("en.toml", 'a = "A"\nb = B\nc = "C"\n', 2),
        ("en.toml", 'a = "A"\n[a.b]\nc = "C"\n', 2),
        ("en.json", '[{"id": "a", "translation": "A"},\n{"name": "b"}]', 2),
        ("en.resx", "<root>\n<data>\n</root>", 3),
        ("conf/messages", "a=A\n\nb: B\n", 3),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_malformed_file_is_reported_with_its_line(app, name, content, line):
    app = app({name: content, "out/" + name.replace("en", "de"): None})
    before = app.snapshot()
    with pytest.raises(CorpusError) as raised:
        app.fill()
    assert (raised.value.line, app.snapshot()) == (line, before)


def test_toml_with_a_key_twice_is_refused(app):
    with pytest.raises(CorpusError, match="twice"):
        pair(app, ".toml", 'a = "Go"\nb = "Up"\n', 'a = "Los"\na = "Geh"\n').fill()
