"""What a reviewer is shown, may confirm, and teaches."""

import json

import pytest

from ebmt_prolog.app.workflows.review import Review, checked, examples
from ebmt_prolog.formats.document import Draft, Gap
from ebmt_prolog.support.errors import EbmtError, SegmentError
from ebmt_prolog.support.result import Request, Threshold
from ebmt_prolog.text.example import Example
from tests.formats.keyed.writers import WRITERS, qt, qt_message
from tests.formats.samples import Translator, entry, po, row_of

OPEN = Gap((Request("Open %s\n"),), ("c",))
FILES = Gap((Request("One file", "disk", (1,)), Request("%d files", "disk", (0, 2))), ("c",))
BOLD = Gap((Request('<g id="1">Save</g>'),))


@pytest.fixture
def opened(tmp_path):
    def opened(text):
        (path := tmp_path / "a.po").write_text(text)
        return Review(path, ("de", "en"))

    return opened


@pytest.fixture
def keyed(tmp_path):
    """Takes files as (name, text), the source first. Like uploads, they have no telling folder."""

    def keyed(*files):
        paths = [tmp_path / f"upload{k}" / name.split("/")[-1] for k, (name, _) in enumerate(files)]
        for path, (_, text) in zip(paths, files, strict=True):
            path.parent.mkdir(exist_ok=True)
            path.write_text(text)
        return Review(paths[0], ("en", "de"), *paths[1:])

    return keyed


def mine(*texts):
    return Draft(texts, 1, is_confirmed=True)


def android(body):
    return "strings.xml", f'<resources xmlns:xliff="urn:x">{body}</resources>'


@pytest.mark.parametrize(
    ("gap", "texts", "reason"),
    [
        (OPEN, ["Öffne %d"], "the format directives differ: the source has %s, the target %d"),
        (OPEN, [" \n"], "the translation is empty"),
        (BOLD, ["Sichern</g>"], "the tags differ"),
        (FILES, ["Eine Datei", "Dateien"], "form 2: the format directives differ"),
        (FILES, ["%s Datei", "%d Dateien"], "form 1: the format directives differ"),
        (FILES, ["Eine Datei"], "has 2 forms to fill, not 1"),
    ],
)
def test_a_text_that_would_break_its_message_is_refused(gap, texts, reason):
    with pytest.raises(SegmentError, match=reason):
        checked(gap, texts)


def test_a_text_gets_the_edges_of_its_source():
    assert checked(OPEN, [" Öffne %s"]) == ("Öffne %s\n",)


@pytest.mark.parametrize(("one", "source"), [("Eine Datei", "One file"), ("%d Datei", "%d files")])
def test_the_singular_is_taught_with_the_source_whose_placeholders_it_has(one, source):
    assert examples(FILES, checked(FILES, [one, "%d Dateien"]), "") == [
        Example(source, one, "disk", (1,)),
        Example("%d files", "%d Dateien", "disk", (0, 2)),
    ]


def test_an_access_key_is_not_taught_but_another_underscore_is(opened):
    review = opened(po(entry("_Open") + entry("user_name")))
    menu, name = review.entries(Translator(), lambda language: (), Threshold(0.5))
    assert examples(menu.gap, ["Ö_ffnen"], menu.access_key_mark) == [Example("Open", "Öffnen")]
    assert examples(name.gap, ["a_b"], name.access_key_mark) == [Example("user_name", "a_b")]


def test_a_weak_draft_is_withheld_but_keeps_its_remarks(opened):
    review = opened(po(entry("Open")))
    (weak,) = review.entries(Translator(confidence=0.2), lambda language: (), Threshold(0.5))
    assert review.languages == ("en", "de")
    assert weak.why_empty == "below the confidence threshold"
    assert weak.draft.remarks[0].startswith("nearest example")


@pytest.mark.parametrize(
    ("drafts", "reason"),
    [
        ([], "has 1 entries to fill, not 0"),
        ([Draft((), 1)], "has 1 forms to fill, not 0"),
        ([Draft(("Öffne",), 1, is_confirmed=True)], "placeholders differ"),
        ([Draft(("aç ş %s",), 1, is_confirmed=True)], "cannot hold these: ş"),
    ],
)
def test_drafts_that_do_not_fit_the_file_are_not_written(opened, drafts, reason):
    with pytest.raises(EbmtError, match=reason):
        opened(po(entry("Open %s"), charset="ISO-8859-1")).render(drafts)


def test_a_remark_stays_in_its_comment(opened):
    written = opened(po(entry("Open"))).render([Draft(("Auf",), 1, ("one\ntwo",))])
    assert b"# ebmt-prolog: one\\ntwo\n" in written


@pytest.mark.parametrize("format", [n for n in WRITERS if n != "play"])  # An upload has no conf/.
def test_a_keyed_file_keeps_its_old_text_and_gets_no_draft_without_a_mark(keyed, format):
    files = list(WRITERS[format]({"a": "One", "b": "Two", "c": "Three"}, {"a": "Eins"}).items())
    review = keyed(*files)
    written = review.render([mine("Zwei"), Draft(("Drei",), 0.7)]).decode()
    name, old = files[-1]
    assert name.endswith(review.name) and not review.is_new
    assert "Eins" in written and "Zwei" in written
    if format != "qt":  # There a confirmed entry loses its `unfinished`.
        rest = iter(written)
        assert all(character in rest for character in old)
    has_comments = row_of(format).catalog.has_comments
    assert review.only_confirmed != has_comments
    assert written.count("Drei") == written.count("ebmt-prolog: ") == has_comments

    again = keyed(*files[:-1], (name, written))
    assert [gap.requests[0].text for gap in again.gaps] == ["Three"]
    assert b"ebmt-prolog" not in again.render([mine("Drei")])


@pytest.mark.parametrize(
    ("source", "name"),
    [
        (("en.json", "{}"), "de.json"),
        (("de.json", "{}"), "en.json"),
        (("messages.json", "{}"), "messages.json"),
        (("app_en.arb", "{}"), "app_de.arb"),
        (("devise.en.yml", "en:\n  a: b\n"), "devise.de.yml"),
        (("app.properties", ""), "app_de.properties"),
        (("Localizable.strings", ""), "Localizable.strings"),
        (android(""), "strings.xml"),
    ],
)
def test_a_new_translation_is_named_as_its_platform_would(keyed, source, name):
    review = keyed(source)
    assert (review.name, review.is_new) == (name, True)


def test_a_qt_template_is_given_its_language(keyed):
    template = qt(qt_message("One")).replace(' language="de"', "")
    assert keyed(("app.ts", template)).render([mine("Eins")]).decode() == qt(
        qt_message("One", "Eins")
    )


@pytest.mark.parametrize(
    ("files", "reason"),
    [
        ([("a.ts", "Plain lines\n")], "does not hold what its name suggests"),
        ([("a.xml", "<tmx/>")], "does not hold what its name suggests"),
        ([("a.json", "{}"), ("a.yml", "a: b")], "must be in the format of a.json"),
        ([("a.json", "{}"), ("a.json", "{}")], "is the same as the source file"),
        ([("en.json", "{}"), ("fr.json", "{ }")], "from en into fr, not from en into de"),
        ([("a.ts", qt("")), ("b.ts", qt(""))], "give it alone"),
        ([("a.ts", qt("", "fr"))], "from en into fr"),
    ],
)
def test_files_that_make_no_review_are_refused(keyed, files, reason):
    with pytest.raises(EbmtError, match=reason):
        keyed(*files)


@pytest.mark.parametrize(
    ("source", "texts", "reason"),
    [
        (
            android('<string name="a">%d for <xliff:g id="who">Bob</xliff:g></string>'),
            ["%d für Bob"],
            "keep these as the source has them: {who}",
        ),
        (
            ("a.json", json.dumps({"a": "{g, select, other {them}} {h, select, other {us}}!"})),
            ["ihnen", "uns", "{g_choice} {g_choice}!"],
            "part 3: the format directives differ",
        ),
        (
            ("a.ftl", "a = { $n ->\n  [one] One file\n *[other] { $n } files\n }\n"),
            ["{$n} Datei", "{$n} Dateien"],
            "form 1: its source has no {$n}, so write the number out",
        ),
        (android('<string name="a">Hi</string>'), ["Hal\x01lo"], "cannot hold these: \\x01"),
    ],
)
def test_a_correction_that_a_keyed_file_cannot_take_is_refused(keyed, source, texts, reason):
    with pytest.raises(SegmentError) as refusal:
        keyed(source).render([mine(*texts)])
    assert reason in refusal.value.message


def test_a_singular_may_take_a_count_that_is_plain_text(keyed):
    review = keyed(("a.json", json.dumps({"a_one": "One file", "a_other": "{{count}} files"})))
    written = review.render([mine("{{count}} Datei", "{{count}} Dateien")])
    assert json.loads(written)["a_one"] == "{{count}} Datei"


def test_only_a_person_may_keep_a_copy_of_the_source(keyed):
    text = "".join(f"{key} = This is text {key}\n" for key in "abc")
    review = keyed(("a.properties", text), ("a_de.properties", f"# German\n{text}"))
    first, *_ = review.entries(Translator(), lambda language: (), Threshold(0.5))
    assert "repeats the source" in first.why_empty
    assert review.render([mine("This is text a"), None, None]).decode() == f"# German\n{text}"
