"""What a later run leaves of a person's work in a catalog, judged by gettext's own tools."""

import re
import subprocess

import polib
import pytest

from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.support.errors import CorpusError
from tests.formats.samples import RUSSIAN, Translator, entry, po
from tests.formats.test_filling_po import assert_valid, forms, plural

ONE_FORM = "nplurals=1; plural=0;"
BETTER = Translator(otherwise=lambda text: f"{text} neu")


def msgmerge(*arguments):
    command = ["msgmerge", "-q", *arguments]
    return subprocess.run(command, capture_output=True, check=True).stdout.decode()


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize("words", [1, 9, 10, 11, 40])
@pytest.mark.parametrize("is_wrapped", [False, True])
def test_a_comment_stays_wherever_it_stands_among_ours(fill, write, words, is_wrapped):
    template, suggest = po(entry("a")), FillOptions(comment_only=True)
    output, _ = fill("a.po", template, Translator({"a": "lang " * words}), fill=suggest)
    lines = (str(polib.pofile(output)) if is_wrapped else output.read_text()).splitlines(True)
    places = [k for k, line in enumerate(lines) if line.startswith("# ")]
    assert len(places) >= 3
    for k in places:
        write(output.name, "".join([*lines[: k + 1], "# ask the client\n", *lines[k + 1 :]]))
        comment = polib.pofile(fill("a.po", template)[0])[0].tcomment
        assert "ask the client" in comment and "suggestion" not in comment


def test_a_comment_under_a_long_line_without_a_checksum_stays(fill):
    head = (
        f"# ebmt-prolog: nearest example: {'word ' * 20}\n# ask\n# ebmt-prolog: confidence 0.78\n"
    )
    (message,) = polib.pofile(fill("a.po", po(head + entry("a", "alt", "fuzzy")))[0])
    assert message.tcomment.startswith("ask\nebmt-prolog: suggestion: a ja\n")
    assert message.msgstr == "alt" and "word" not in message.tcomment


FILES = plural("%d file", "%d files")
CHANGES = {
    "gains a plural": (entry("%d file", "%d Datei", "c-format"), FILES),
    "changes its plural": (plural("%d file", "%d old", forms=("%d A", "%d B", "%d C")), FILES),
    "has a context": tuple(
        text.replace("msgid ", 'msgctxt "menu"\nmsgid ')
        for text in (entry("%d file", "%d Datei", "c-format"), FILES)
    ),
    "gains a format": (entry("%s left", "%d übrig"), entry("%s left", flags="c-format")),
    "has a wider range": (entry("a", "A", "range: 1..3"), entry("a", flags="range: 1..5")),
    "has a narrower range": (entry("a", "A", "range: 1..9"), entry("a", flags="range: 1..5")),
    "loses its range": (entry("a", "A", "range: 1..3"), entry("a")),
    "gains a range": (entry("a", "A"), entry("a", flags="range: 1..5")),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("header", [ONE_FORM, RUSSIAN])
def test_a_finished_translation_stays_as_msgmerge_leaves_it(fill, write, change, header):
    def fields(catalog):
        (e,) = polib.pofile(catalog)
        return e.msgstr, e.msgstr_plural, e.flags, e.previous_msgid, e.previous_msgid_plural

    old, new = CHANGES[change]
    output = write("out-a.pot", po(old, plurals=header))
    expected = msgmerge("-N", "--previous", output, write("a.pot", po(new, "")))
    for _ in range(2):
        assert fill("a.pot", po(new, ""))[1].filled == 0
        assert fields(output) == fields(expected)
    assert fill("b.po", expected)[0].read_text() == expected


@pytest.mark.parametrize("options", [FillOptions(), FillOptions(comment_only=True)])
@pytest.mark.parametrize("header", [ONE_FORM, RUSSIAN])
def test_new_plurals_have_the_catalogs_number_of_forms(fill, write, header, options):
    old = entry("%d file", "%d Datei", "c-format") + entry("%d car", flags="c-format")
    write("out-a.pot", po(old, plurals=header))
    new = FILES + plural("%d car", "%d cars") + plural("%d day", "%d days")
    output, _ = fill("a.pot", po(new, ""), fill=options)
    assert {len(e.msgstr_plural) for e in polib.pofile(output)} == {1 if header == ONE_FORM else 3}
    assert_valid(output)


def test_a_catalog_without_a_formula_gets_the_forms_of_its_language(fill, write):
    write("out-a.pot", po(entry("%d file", "%d plik", "c-format"), "pl", ""))
    output, _ = fill("a.pot", po(FILES, ""), languages=("en", "pl"))
    assert forms(output) == ["%d plik"] * 3
    assert_valid(output)


def test_a_draft_that_was_accepted_as_it_stood_is_a_finished_translation(fill):
    output, _ = fill("a.pot", po(FILES))
    edit(output, "fuzzy, ", "")
    for _ in range(2):
        fill("a.pot", po(plural("%d file", "%d documents")), BETTER)
        assert forms(output) == ["%d file ja", "%d files ja"] and polib.pofile(output)[0].fuzzy


def test_emptying_a_kept_translation_asks_for_drafts_again(fill, write):
    output = write("out-a.pot", po(entry("%d file", "%d Datei", "c-format")))
    fill("a.pot", po(FILES))
    edit(output, "%d Datei", "")
    fill("a.pot", po(FILES))
    assert forms(fill("a.pot", po(FILES), BETTER)[0]) == ["%d file neu", "%d files neu"]


def test_an_edited_draft_stays_in_place_and_in_a_copy(fill):
    output, _ = fill("a.po", po(entry("a")))
    unedited = output.read_text()
    edit(output, "a ja", "meins")
    edited = output.read_text()
    assert fill("a.po", po(entry("a")), BETTER)[0].read_text() == edited
    assert fill("b.po", edited, BETTER, output="b.po")[0].read_text() == edited
    fill("c.po", unedited)
    assert fill("c.po", edited, BETTER)[0].read_text() == edited


def test_an_edited_draft_outlasts_suggestions_and_a_new_plural(fill):
    template = po(entry("%d file", flags="c-format"))
    output, _ = fill("a.pot", template)
    fill("a.pot", template, fill=FillOptions(comment_only=True))
    edit(output, 'msgstr "%d file ja"', 'msgstr "%d Datei"')
    for _ in range(2):
        assert forms(fill("a.pot", po(FILES), BETTER)[0]) == ["%d Datei"] * 2


def test_of_a_plural_only_the_unedited_form_is_renewed(fill):
    output, _ = fill("a.pot", po(FILES))
    edit(output, "%d file ja", "eine %s")
    fill("a.pot", po(FILES), min_confidence=0.9)
    assert forms(fill("a.pot", po(FILES), BETTER)[0]) == ["eine %s", "%d files neu"]


def test_a_draft_that_msgmerge_lends_to_another_message_may_have_been_edited(fill, write):
    drafted, _ = fill("a.po", po(entry("Open the file")))
    guessed = msgmerge(drafted, write("a.pot", po(entry("Open the files"))))
    assert re.search("draft .*Open the file ja", guessed, re.S)
    (message,) = polib.pofile(fill("b.po", guessed.replace("Open the file ja", "meins"))[0])
    assert message.msgstr == "meins" and "suggestion: Open the files ja" in message.tcomment


def test_a_comment_typed_among_the_extracted_ones_stays(fill, write):
    typed = "#. approved by legal\n"
    output = write("out-a.pot", po(f"#. Hint\n{typed}{entry('a', 'A')}{typed}{entry('b', 'B')}"))
    for _ in range(2):
        fill("a.pot", po("#. Hint\n" + entry("a")))
        assert [e.comment for e in polib.pofile(output)] == [
            "Hint\napproved by legal",
            "approved by legal",
        ]


@pytest.mark.parametrize("is_first", [False, True])
@pytest.mark.parametrize("name", ["b.po", "a.pot"])
def test_of_a_msgid_that_a_merge_doubled_the_persons_text_stays(fill, write, is_first, name):
    draft = fill("a.po", po(entry("a")))[0].read_text().removeprefix(po(""))
    both = entry("a", "meins") + draft if is_first else draft + entry("a", "meins")
    output = write("b.po", po(both))
    fill(name, po(both if name == "b.po" else entry("a")), output="b.po")
    assert output.read_text().strip() == po(entry("a", "meins")).strip()


@pytest.mark.parametrize("texts", [("", ""), ("eins", "zwei")])
def test_any_other_msgid_that_is_there_twice_is_refused(fill, texts):
    with pytest.raises(CorpusError, match='line 10: has the msgid "a" twice, here and on line 7'):
        fill("a.po", po("".join(entry("a", text) for text in texts)))
