"""What a reviewer is shown, may confirm, and teaches."""

import json

import pytest

from ebmt_prolog.app.workflows.review.answers import checked, examples
from ebmt_prolog.app.workflows.review.dropped import TRANSLATION, lay_out
from ebmt_prolog.app.workflows.review.file import ReviewFile
from ebmt_prolog.app.workflows.update.app_targets import Target
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.document import Draft, Gap
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import EbmtError, SegmentError
from ebmt_prolog.support.result import Request, Threshold
from ebmt_prolog.text.example import Example
from tests.formats.keyed.writers import WRITERS, qt, qt_message
from tests.formats.samples import entry, po, row_of

OPEN = Gap((Request("Open %s\n"),), ("c",))
FILES = Gap((Request("One file", "disk", (1,)), Request("%d files", "disk", (0, 2))), ("c",))
BOLD = Gap((Request('<g id="1">Save</g>'),))


class Dropped:
    """Takes files as (name, text), the source first."""

    def __init__(self, folder, *files):
        paths = [
            own / name.split("/")[-1]
            for own, (name, _) in zip((folder, folder / TRANSLATION), files, strict=False)
        ]
        for path, (_, text) in zip(paths, files, strict=True):
            path.parent.mkdir(exist_ok=True)
            path.write_text(text)
        source, self.path, languages = lay_out(*[*paths, None][:2], {"en": (), "de": ()})
        target = Target(registry.recognise(source), source, self.path, languages[1])
        self.file = ReviewFile(folder, target, ReadContext(languages))
        self.file.refresh(keep=True)
        self.ids, self.gaps = [*self.file.gaps], [*self.file.gaps.values()]

    def confirm(self, *texts):
        """The first gap's. Returns the refusal, if there is one."""
        return self.file.confirm({self.ids[0]: texts}).get(self.ids[0])


@pytest.fixture
def keyed(tmp_path_factory):
    return lambda *files: Dropped(tmp_path_factory.mktemp("dropped"), *files)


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
    assert examples(FILES, checked(FILES, [one, "%d Dateien"]), None) == [
        Example(source, one, "disk", (1,)),
        Example("%d files", "%d Dateien", "disk", (0, 2)),
    ]


def test_an_access_key_is_not_taught_but_another_underscore_is(keyed):
    review = keyed(("a.po", po(entry("_Open") + entry("user_name"))))
    (menu, name), keys = review.gaps, review.file.access_keys
    assert examples(menu, ["Ö_ffnen"], keys) == [Example("Open", "Öffnen")]
    assert examples(name, ["a_b"], keys) == [Example("user_name", "a_b")]


@pytest.mark.parametrize("format", [n for n in WRITERS if n != "play"])  # An upload has no conf/.
def test_a_keyed_file_keeps_its_old_text_and_only_its_download_has_drafts(keyed, format):
    files = list(WRITERS[format]({"a": "One", "b": "Two", "c": "Three"}, {"a": "Eins"}).items())
    review = keyed(*files)
    assert review.confirm("Zwei") is None
    written = review.file.filled({review.ids[1]: Draft(("Drei",), 0.7)}).decode()
    name, old = files[-1]
    assert name.endswith(review.path.name)
    assert "Eins" in written and "Zwei" in written and "Drei" not in review.path.read_text()
    if format != "qt":  # There a confirmed entry loses its `unfinished`.
        rest = iter(written)
        assert all(character in rest for character in old)
    if row_of(format).catalog.has_comments:
        again = keyed(*files[:-1], (name, written))
        assert [gap.drafted for gap in again.gaps] == [("Drei",)]
        again.confirm("Drei")
        assert "ebmt-prolog" not in again.path.read_text()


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
    path = keyed(source).path
    assert (path.name, path.exists()) == (name, False)


def test_a_qt_template_is_given_its_language(keyed):
    template = qt(qt_message("One")).replace(' language="de"', "")
    (review := keyed(("app.ts", template))).confirm("Eins")
    assert review.path.read_text() == qt(qt_message("One", "Eins"))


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
        (("a.po", po(entry("Open"), charset="ISO-8859-1")), ["aç ş"], "cannot hold these: ş"),
        (("a.properties", "a = Save %0\n"), ["{0} sichern"], "the source has %0, the target {0}"),
        (android('<string name="a">Hi</string>'), ["Hal\x01lo"], "cannot hold these: \\x01"),
    ],
)
def test_a_correction_that_the_file_cannot_take_is_refused(keyed, source, texts, reason):
    review = keyed(source)
    try:
        refusal = review.confirm(*checked(review.gaps[0], texts))
    except SegmentError as error:
        refusal = error.message
    assert reason in refusal


def test_a_singular_may_take_a_count_that_is_plain_text(keyed):
    review = keyed(("a.json", json.dumps({"a_one": "One file", "a_other": "{{count}} files"})))
    review.confirm("{{count}} Datei", "{{count}} Dateien")
    assert json.loads(review.path.read_text())["a_one"] == "{{count}} Datei"


def test_only_a_person_may_keep_a_copy_of_the_source(keyed):
    text = "".join(f"{key} = This is text {key}\n" for key in "abc")
    review = keyed(("a.properties", text), ("a_de.properties", f"# German\n{text}"))
    copy = Draft(("This is text a",), 1)
    assert "repeats the source" in review.file.why_held(review.ids[0], copy, Threshold())
    assert review.confirm(*copy.texts) is None
    assert review.path.read_text() == f"# German\n{text}"
    review.file.refresh(keep=True)
    assert len(review.file.gaps) == 2
