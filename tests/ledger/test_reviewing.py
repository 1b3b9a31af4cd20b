"""Confirming a project's entries one by one, and taking that back, in every format."""

import pytest

from ebmt_prolog.app.workflows.review.file import GONE, ReviewFile
from ebmt_prolog.app.workflows.update.drafts import find_project
from ebmt_prolog.app.workflows.update.settings import Settings
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from tests.formats.keyed.writers import WRITERS, qt, qt_message
from tests.formats.samples import FORMATS, entry, mo, po, xliff1

SOURCES = {"a": "Open it", "b": "Close it", "c": "Save it", "d": "Print it"}
TARGETS = {"a": "Mach auf"}
PAIRS = [(text, TARGETS.get(key, "")) for key, text in SOURCES.items()]
FILES = {name: write(SOURCES, TARGETS) for name, write in WRITERS.items()}
FILES |= {name: FORMATS[name](PAIRS) for name in ("po", "xliff1", "xliff2")}
FILES["pot"] = {"app.pot": "".join(map(entry, SOURCES.values())), "de.po": po(entry(*PAIRS[0]))}


class Reviewer:
    """It names entries by their source, and reads the file after each change as a review does."""

    def __init__(self, app):
        (target,) = find_project(app.folder, Settings(targets=("de",))).targets["de"]
        self.file, self.ids = ReviewFile(app.folder, target, ReadContext(("en", "de"))), {}
        assert self.gaps

    @property
    def gaps(self):
        self.file.refresh(keep=True)
        self.ids |= {gap.requests[-1].text: id for id, gap in self.file.gaps.items()}
        return {gap.requests[-1].text: gap for gap in self.file.gaps.values()}

    def confirm(self, source, *texts):
        refusals = self.file.confirm({self.ids[source]: texts})
        self.file.refresh(keep=True)
        return [*refusals.values()]

    def undo(self, *sources):
        refusals = self.file.undo([self.ids[source] for source in sources])
        self.file.refresh(keep=True)
        return [*refusals.values()]


@pytest.mark.parametrize("has_drafts", [False, True])
@pytest.mark.parametrize("name", FILES)
def test_an_earlier_confirmation_is_undone_and_all_else_stays(project, name, has_drafts):
    app, expected = project(FILES[name]), project(FILES[name])
    for each in (app, expected) if has_drafts else ():
        each.update()
    before, reviewer = app.files(with_ledger=True), Reviewer(app)
    drafted = [gap.drafted for gap in reviewer.gaps.values() if any(gap.drafted)]
    assert drafted == [(f"{source} ja",) for source, _ in PAIRS[1:] if has_drafts]

    assert (
        reviewer.confirm("Close it", "Close it ja") + reviewer.confirm("Save it", "Sichern") == []
    )
    assert app.pairs() == {"Open it": "Mach auf", "Close it": "Close it ja", "Save it": "Sichern"}
    assert [*app.listed().values()] == ["Print it ja"] * has_drafts
    assert [*reviewer.gaps] == ["Print it"]

    assert reviewer.undo("Close it") == []
    Reviewer(expected).confirm("Save it", "Sichern")
    assert app.files(with_ledger=True) == expected.files(with_ledger=True)
    assert reviewer.undo("Save it") == []
    assert app.files(with_ledger=True) == before


@pytest.mark.parametrize("name", FILES)
def test_an_edit_made_meanwhile_is_kept(project, name):
    reviewer = Reviewer(app := project(FILES[name]))
    app.edit("Mach auf", "Aufmachen")
    assert reviewer.confirm("Close it", "Zumachen") + reviewer.confirm("Save it", "Sichern") == []
    app.edit("Sichern", "Speichern")
    assert reviewer.undo("Close it", "Save it") == [GONE]
    assert app.pairs() == {"Open it": "Aufmachen", "Save it": "Speichern"}
    assert reviewer.confirm("Save it", "Ablegen") == [GONE]
    assert "Ablegen" not in app.text


@pytest.mark.parametrize(
    ("name", "text"),
    [("json", "Mach auf"), *((name, "Mach alles auf") for name in WRITERS if name != "qt")],
)
def test_a_stale_translation_is_confirmed_or_replaced_and_can_be_stale_again(project, name, text):
    app = project(FILES[name])
    app.update()
    app.edit("Open it", "Open them all", app.source)
    reviewer = Reviewer(app)
    stale = reviewer.gaps["Open them all"]
    assert (stale.old_source, stale.unfinished) == ("Open it", ("Mach auf",))
    assert reviewer.confirm("Open them all", text) + reviewer.confirm("Save it", "Sichern") == []
    assert app.pairs() == {"Open them all": text, "Save it": "Sichern"}
    assert "Open them all" not in reviewer.gaps
    assert reviewer.undo("Open them all") == []
    assert Reviewer(app).gaps["Open them all"] == stale


FUZZY = '#. On the toolbar\n#, fuzzy\n#| msgid "Shut it"\nmsgid "Close it"\nmsgstr "Mach zu"\n\n'
UNIT = '<trans-unit id="{}"><source>{}</source>{}</trans-unit>'
IN_REVIEW = '<target state="needs-review-translation">Mach zu</target><note>On the toolbar</note>'
IN_QT = qt_message("Close it", "Mach zu").replace(
    "<translation>", '<extracomment>On the toolbar</extracomment><translation type="unfinished">'
)


@pytest.mark.parametrize(
    "files",
    [
        {"de.po": po(FUZZY + entry("Save it"))},
        {"de.xlf": xliff1(UNIT.format(1, "Close it", IN_REVIEW) + UNIT.format(2, "Save it", ""))},
        {"app_de.ts": qt(IN_QT + qt_message("Save it"))},
    ],
    ids=["po", "xliff", "qt"],
)
def test_a_persons_unfinished_text_is_shown_with_its_note_and_comes_back(project, files):
    reviewer = Reviewer(app := project(files))
    gap = reviewer.gaps["Close it"]
    assert gap.unfinished == ("Mach zu",) and gap.note.endswith("On the toolbar")
    assert gap.old_source == ("Shut it" if "de.po" in files else "")
    reviewer.confirm("Save it", "Sichern")
    before = app.text
    assert "Mach zu" in before
    reviewer.confirm("Close it", "Zumachen")
    assert app.pairs() == {"Close it": "Zumachen", "Save it": "Sichern"}
    reviewer.undo("Close it")
    assert app.text == before


@pytest.mark.parametrize(
    "files",
    [
        {
            "en.json": '{"a": "Open it", "n_one": "%d file", "n_other": "%d files", '
            '"c": "Save it"}',
            "de.json": '{\n  "a": "Mach auf"\n}\n',
        },
        {
            "en.yml": "en:\n  c: Save it\n  g:\n    n:\n      one: '%d file'\n"
            "      other: '%d files'\n",
            "de.yml": "de:\n  c: ''\n",
        },
        {
            "de.po": po(
                'msgid "%d file"\nmsgid_plural "%d files"\nmsgstr[0] ""\nmsgstr[1] ""\n\n'
                + entry("Save it")
            )
        },
    ],
    ids=["json", "yaml", "po"],
)
def test_a_plural_is_confirmed_and_undone_whole(project, files):
    reviewer = Reviewer(app := project(files))
    reviewer.confirm("Save it", "Sichern")
    before = app.text
    assert reviewer.confirm("%d files", "%d Datei", "%d Dateien") == []
    assert app.pairs().items() >= {"%d file": "%d Datei", "%d files": "%d Dateien"}.items()
    if "de.po" in files:
        assert b"%d Datei\0%d Dateien" in mo(app.text, "--check-format")
    assert reviewer.undo("%d files") == []
    assert app.text == before


def test_a_file_that_the_review_made_goes_with_its_last_entry(project):
    app = project(FILES["json"] | {"locales/en/more.json": '{"m": "Show more"}'})
    before = app.files(with_ledger=True)
    targets = find_project(app.folder, Settings()).targets["de"]
    file = ReviewFile(app.folder, targets[-1], ReadContext(("en", "de")))
    file.refresh(keep=True)
    (id,) = file.gaps
    assert file.confirm({id: ["Mehr"]}) == {}
    assert app.pairs()["Show more"] == "Mehr"
    assert file.undo([id]) == {}
    assert app.files(with_ledger=True) == before


def test_a_file_that_is_broken_meanwhile_is_not_written(project):
    reviewer = Reviewer(app := project(FILES["json"]))
    app.edit('"Mach auf"', '"Mach auf')
    broken = app.text
    with pytest.raises(CorpusError, match="line 2"):
        reviewer.confirm("Close it", "Zumachen")
    assert app.text == broken
    app.edit('"Mach auf', '"Mach auf"')
    assert reviewer.confirm("Close it", "Zumachen") == []


GUIDE = "# Using the app\n\nOpen the file from the menu.\n\n{}Close it when you are done.\n"
ANLEITUNG = "# Die App nutzen\n\nÖffne die Datei im Menü.\n\n{}Schließe sie am Ende wieder.\n"


def test_a_documents_blocks_are_confirmed_and_undone(project):
    new = "Save your work often.\n\n- Print a page.\n\n"
    app = project({"README.md": GUIDE.format(""), "README.de.md": ANLEITUNG.format("")})
    app.update()
    app.write(app.source, GUIDE.format(new))
    before, reviewer = app.files(with_ledger=True), Reviewer(app)
    assert reviewer.confirm("Save your work often.", "Speichere oft.") == []
    assert reviewer.confirm("Print a page.", "Drucke eine Seite.") == []
    assert app.text == ANLEITUNG.format("Speichere oft.\n\n- Drucke eine Seite.\n\n")
    assert reviewer.undo("Save your work often.") == []
    assert "Speichere" not in app.text and "- Drucke eine Seite." in app.text
    assert [*reviewer.gaps] == ["Save your work often."]
    assert reviewer.undo("Print a page.") == []
    assert app.files(with_ledger=True) == before


@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_po_file_keeps_its_line_ends(project, newline):
    app = project({"de.po": FILES["po"]["a.po"].replace("\n", newline)})
    reviewer = Reviewer(app)
    assert reviewer.confirm("Close it", "Zumachen") + reviewer.confirm("Save it", "Sichern") == []
    assert "\n" not in app.text.replace(newline, "")
    assert len(app.pairs()) == 3
