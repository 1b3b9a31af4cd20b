"""What gettext, Java and XLIFF 2 expect of a file that we fill."""

import io
import subprocess
from pathlib import Path

import polib
import pytest
from babel.localedata import locale_identifiers
from babel.messages.pofile import read_po

from ebmt_prolog.formats.gettext.fill import NO_FORMULA
from ebmt_prolog.formats.gettext.plurals import sample_counts, usual_header
from ebmt_prolog.formats.options import ReadOptions
from ebmt_prolog.formats.xliff.fill import REORDERED
from ebmt_prolog.formats.xml import XML
from ebmt_prolog.support.errors import CorpusError
from tests.formats.samples import Translator, entry, po, xliff1, xliff2
from tests.formats.test_filling_po import assert_valid, plural
from tests.formats.test_xliff import find

BLANK = "nplurals=INTEGER; plural=EXPRESSION;"
TEMPLATE = "#, fuzzy\n" + po(plural("%d file", "%d files"), "", BLANK)


@pytest.mark.parametrize(
    "language",
    [
        "cs",
        "es",
        "fr",
        "ga",
        "he",
        "hu",
        "it",
        "ja",
        "lt",
        "lv",
        "pl",
        "pt",
        "pt-BR",
        "ro",
        "ru",
        "sl",
        "tr",
    ],
)
def test_a_new_catalog_has_the_formula_of_msginit_and_is_not_fuzzy(fill, write, language):
    command = ["msginit", "--no-translator", "-l", language.replace("-", "_"), "-o", "-", "-i"]
    made = subprocess.run([*command, write("t.pot", TEMPLATE)], capture_output=True, check=True)
    output, _ = fill("a.pot", TEMPLATE, languages=("en", language))
    expected = polib.pofile(made.stdout.decode()).metadata["Plural-Forms"]
    assert polib.pofile(output).metadata["Plural-Forms"] == expected
    assert not read_po(io.BytesIO(output.read_bytes())).fuzzy


def test_in_other_languages_every_form_serves_some_count():
    for language in (code for code in locale_identifiers() if len(code) == 2):
        assert all(sample_counts(usual_header(language), Path())), language


@pytest.mark.parametrize("header", ["", BLANK])
@pytest.mark.parametrize(
    ("language", "count"), [("fr", 2), ("fr", 3), ("he", 3), ("ja", 2), ("ru", 4), ("tr", 1)]
)
def test_a_missing_formula_gets_the_number_of_forms_in_the_file(
    fill, read, header, language, count
):
    done = plural("%d page", "%d pages", forms=[f"%d p{k}" for k in range(count)])
    text = po(done + plural("%d file", "%d files"), language, header)
    assert {example.target for example in read("a.po", text)} >= {f"%d p{count - 1}"}
    output, _ = fill("a.po", text, languages=("en", language))
    assert [len(message.msgstr_plural) for message in polib.pofile(output)] == [count, count]
    assert_valid(output)


def test_no_formula_is_made_up_for_forms_that_none_fits(fill):
    done = plural("%d page", "%d pages", forms=["%d Seiten"] * 5)
    text = po(done + plural("%d file", "%d files"), "de", BLANK)
    output, summary = fill("a.po", text)
    assert (output.read_text(), summary.empty) == (text, {NO_FORMULA: 1})


def test_latin_1_that_is_declared_as_utf_8_is_refused_unless_it_is_named(fill):
    data = po(entry("Size", "Größe") + entry("a")).encode("latin-1")
    with pytest.raises(CorpusError, match=r"line 8: byte 0xF6 .* --encoding"):
        fill("a.po", data)
    output, _ = fill("a.po", data, options=ReadOptions(encoding="latin-1"))
    assert polib.pofile(output)[0].msgstr == "Größe"
    assert_valid(output)


@pytest.mark.parametrize(
    ("msgid", "asked", "answer", "written"),
    [
        ("Can''t open {0}", "Can't open {0}", "Pas d'accès à {0}", "Pas d''accès à {0}"),
        ("Open ''{0}''", "Open '{0}'", "L'ouvrir : '{0}'", "L''ouvrir : ''{0}''"),
        ("Don''t use '{'x'}'", "Don't use '{'x'}'", "N'use '{'x'}'", "N''use '{'x'}'"),
    ],
)
def test_javas_doubled_apostrophe_is_one_to_the_model(fill, pairs, msgid, asked, answer, written):
    output, _ = fill("a.po", po(entry(msgid, flags="java-format")), Translator({asked: answer}))
    assert polib.pofile(output)[0].msgstr == written
    assert_valid(output)
    assert pairs("b.po", po(entry(msgid, written, "java-format"))) == [(asked, answer)]


def unit(id, source, target="", notes=""):
    target = target and f"<target>{target}</target>"
    state = ' state="final"' if target else ""
    return (
        f'<unit id="{id}">{notes}<segment{state}><source>{source}</source>{target}</segment></unit>'
    )


@pytest.mark.parametrize("order", [(1, 2), (2, 1)])
def test_codes_that_cannot_be_reordered_keep_their_order(fill, order):
    text = xliff2(
        unit("a", 'Copy <ph id="1" canReorder="firstNo"/> to <ph id="2" canReorder="no"/>')
    )
    answer = 'Von <x id="{}"/> nach <x id="{}"/>'.format(*order)
    _, summary = fill("a.xlf", text, Translator(otherwise=lambda _: answer, kind="exact"))
    assert summary.empty == ({} if order == (1, 2) else {REORDERED: 1})


def test_a_target_has_the_xml_space_of_its_source(fill):
    text = xliff2(unit("a", "Open: ").replace("<source>", '<source xml:space="preserve">'))
    assert find(fill("a.xlf", text)[0], "target")[0].get(XML + "space") == "preserve"


@pytest.mark.parametrize("stays", ["", unit("alt", "Icon"), unit("renamed", "Icon")])
def test_an_obsolete_unit_stays_in_its_file_with_its_sub_flows(fill, write, stays):
    def files(first):
        return xliff2(f'{first}{unit("b", "Stay")}</file><file id="g">{unit("c", "Other")}')

    code = '<ph id="1" subFlows="alt"/>'
    write("out-a.xlf", files(unit("a", f"Go {code}", f"Geh {code}") + unit("alt", "Icon")))
    for _ in range(2):
        first, second = find(fill("a.xlf", files(stays))[0], "file")
        ids = [unit.get("id") for unit in first.iterfind(".//{*}unit")]
        assert (ids.count("a"), ids.count("alt"), len(second)) == (1, 1, 1)


def test_a_kept_translation_follows_its_sub_flow_and_no_note_id_is_doubled(fill, write):
    def file(name, target):
        source = f'Go <ph id="1" subFlows="{name}"/>'
        notes = f'<notes><note id="n1">On {name}</note></notes>'
        return xliff2(unit("a", source, source.replace("Go", target) * bool(target), notes))

    write("out-a.xlf", file("old", "Geh"))
    output, _ = fill("a.xlf", file("new", ""))
    assert [code.get("subFlows") for code in find(output, "ph")] == ["new", "new"]
    assert [note.get("id") for note in find(output, "note")] == ["n1", None]


def test_of_a_doubled_unit_our_draft_goes_and_two_translations_are_refused(fill):
    mine = '<trans-unit id="1"><source>a</source><target>meins</target></trans-unit>\n'
    drafted, _ = fill("a.xlf", xliff1(mine.replace("meins", "")))
    output, _ = fill("b.xlf", drafted.read_text().replace("</body>", f"{mine}</body>"))
    assert [target.text for target in find(output, "target")] == ["meins"]
    with pytest.raises(CorpusError, match='line 3: has the unit "1" twice, here and on line 2'):
        fill("c.xlf", xliff1(mine + mine.replace("meins", "deins")))
