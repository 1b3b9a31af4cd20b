"""Whole reviews of a project, in Chromium: PO, JSON, Android and a right-to-left language."""

import json
import re
import shutil

import polib
import pytest
from playwright.sync_api import expect

from tests.formats.keyed.writers import android, compiled_by_aapt
from tests.formats.samples import entry, mo, po
from tests.running import demo_pairs, run
from tests.server.conftest import HEBREW
from tests.server.reviewing import TEA, box, confirm, row, saved
from tests.serving import serving
from tests.waiting import until

EAT, BUY = "I will eat a pear.", "I will buy a pear."
FUZZY = '#. At breakfast\n#, fuzzy\nmsgid "I will drink milk."\nmsgstr "Sütümü içeceğim."\n\n'
TURKISH = "".join(entry(*pair) for pair in demo_pairs("train") if pair[0] != "I will drink milk.")
TURKISH += entry(EAT) + entry(BUY) + FUZZY + f'msgctxt "again"\n{entry(TEA)}'
ENGLISH = {"open": "could not open %s", "read": "could not read %s", "old": "read/write"}
SPANISH = {"open": "no se pudo abrir %s", "read": "no se pudo leer %s", "old": "lectura/escritura"}
GAPS = {"same": "could not read %s", "new": "could not save %s", "debug.x": "Trace"}
RESOURCES = """    <string name="open">Open the file</string>
    <string name="close">Close the file</string>
    <!-- Under the list -->
    <plurals name="count">
        <item quantity="one">%d file</item>
        <item quantity="other">%d files</item>
    </plurals>
"""
RESOURCES += "".join(
    f'    <string name="{verb}_folder">{verb} the folder</string>\n'
    for verb in ("Open", "Close", "Empty")
)
GERMAN = """    <string name="open">Datei öffnen</string>
    <string name="close">Datei schließen</string>
"""


def as_json(texts):
    return json.dumps(texts, ensure_ascii=False, indent=2)


@pytest.fixture(scope="module")
def app(tmp_path_factory, models):
    """Each language has a format of its own. Turkish is not learned again, to save the time."""
    folder = tmp_path_factory.mktemp("app")
    files = {
        "ebmt-prolog.toml": 'skip = ["debug.*"]\nkeep = ["Close"]',
        "po/tr.po": po(TURKISH, "tr"),
        "web/en.json": as_json(ENGLISH | GAPS),
        "web/es.json": as_json(SPANISH),
        "res/values/strings.xml": android(RESOURCES),
        "res/values-de/strings.xml": android(GERMAN),
        "rtl/he.po": po(
            "".join(entry(*p) for p in HEBREW) + entry("%s drinks tea", "", "c-format"), "he"
        ),
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    shutil.copytree(models / "demo", folder / ".ebmt-prolog/tr")
    run("update", folder, "--to", "es", "--jobs", 1)
    (folder / "web/en.json").write_text(as_json(ENGLISH | GAPS | {"old": "read/write/run"}))
    return folder


@pytest.fixture(scope="module")
def reviewing(app):
    with serving(app, "--jobs", 1, name="review") as server:
        yield server


@pytest.fixture
def begin(visit, reviewing):
    def begin(language):
        page = visit(reviewing.url, focus=":focus")
        page.get_by_role("button", name=language).click()
        expect(page.locator(".review textarea:focus")).to_be_visible()
        return page

    return begin


def row_id(server, language, source):
    rows = server.ask(f"/api/reviews/{language}")["rows"]
    return next(row["id"] for row in rows if row["forms"][0]["text"] == source)


def test_the_languages_are_listed_with_their_work_and_only_for_the_link(visit, reviewing):
    page = visit(reviewing.url, focus=":focus")
    lines = page.locator(".review-line")
    expect(lines.filter(has_text="Spanish")).to_contain_text("1 gap, 1 draft, 1 stale translation")
    expect(lines.filter(has_text="Turkish")).to_contain_text("3 gaps, 1 unfinished text")
    expect(lines.filter(has_text="German")).to_contain_text("2 of 6 finished")
    assert reviewing.stranger.send("/api/reviews").status == 401


def test_po_drafts_follow_a_correction_and_its_undoing(begin, app, reviewing):
    path, page = app / "po/tr.po", begin("Turkish")
    before, other_tab = path.read_bytes(), begin("Turkish")
    page.bring_to_front()
    expect(box(page, BUY)).to_have_value(re.compile("pear"))
    confirm(page, EAT, "Bir armut yiyeceğim.")
    for tab in (page, other_tab):
        saved(tab, EAT)
        expect(box(tab, BUY)).to_have_value("Bir armut alacağım.")
    expect(row(page, BUY).locator(".redraft del")).to_contain_text("pear")
    assert polib.pofile(path).find(EAT).msgstr == "Bir armut yiyeceğim."

    id = row_id(reviewing, "tr", EAT)
    late = reviewing.ask("/api/reviews/tr/confirm", {"answers": [{"id": id, "texts": ["Başka."]}]})
    assert late["refusals"] == {id: "this entry has been confirmed in another tab"}

    page.keyboard.press("Alt+z")
    expect(box(page, BUY)).to_have_value(re.compile("pear"))
    expect(box(page, EAT)).to_be_focused()
    assert path.read_bytes() == before

    # A row that is being typed in never changes, and outlasts a reload.
    box(page, BUY).fill("Armut alırım")
    box(page, EAT).press("Enter")
    expect(row(page, BUY).locator(".new-draft")).to_contain_text("Bir armut alacağım.")
    box(page, BUY).focus()
    page.reload()
    expect(box(page, BUY)).to_be_focused()
    expect(box(page, BUY)).to_have_value("Armut alırım")
    saved(page, EAT)
    page.keyboard.press("Escape")
    page.keyboard.press("F2")
    expect(row(page, BUY).locator(".tree")).to_contain_text("armut")
    expect(row(page, BUY).locator(".alternatives button").first).to_be_focused()
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")

    milk = row(page, "I will drink milk.")
    expect(milk.locator(".note")).to_contain_text("At breakfast")
    expect(milk.locator("textarea")).to_have_value("Sütümü içeceğim.")
    expect(milk.locator(".new-draft")).to_contain_text("Süt içeceğim.")
    milk.locator("textarea").press("Enter")
    box(page, TEA).press("Enter")
    expect(page.locator("[data-status=confirmed]")).to_have_count(4)
    assert polib.pofile(path).percent_translated() == 100
    assert "Sütümü içeceğim.".encode() in mo(path.read_bytes(), "--check-format")


def test_json_has_its_drafts_and_stale_texts_reviewed_beside_an_editor(begin, app):
    path, page = app / "web/es.json", begin("Spanish")
    expect(page.locator(".key")).to_have_count(3)
    stale = row(page, "read/write/run")
    expect(stale.locator(".old-source")).to_contain_text("read/write")
    expect(stale.locator("textarea")).to_have_value("lectura/escritura")

    page.get_by_role("button", name="Accept 1 ready draft").click()
    expect(page.locator(".key")).to_have_text(["same"])
    page.get_by_role("button", name="Accept these 1").click()
    saved(page, "could not read %s")
    page.get_by_label("Show", exact=True).select_option("all")

    path.write_text(path.read_text().replace("no se pudo abrir", "imposible abrir"))
    page.keyboard.press("Control+k")
    page.keyboard.type("SAVE\n")
    expect(box(page, "could not save")).to_be_focused()
    confirm(page, "could not save", "no se pudo guardar")
    expect(page.locator("#notice")).to_contain_text("Not saved: “could not save %s”. The ")
    confirm(page, "could not save", "no se pudo guardar %s")
    saved(page, "could not save")

    # The last entry is translated in the editor while its row is being typed in.
    page.get_by_role("searchbox", name="Search the entries").fill("")
    stale.locator("textarea").fill("a medias")
    path.write_text(path.read_text().replace("escritura", "escritura/ejecución"))
    expect(stale.locator(".badge")).to_have_text("changed in the file")
    expect(stale.locator("textarea")).to_have_value("a medias")
    assert json.loads(path.read_text()) == {
        "open": "imposible abrir %s",
        "read": "no se pudo leer %s",
        "old": "lectura/escritura/ejecución",
        "same": "no se pudo leer %s",
        "new": "no se pudo guardar %s",
    }
    assert run("drafts", app, "--to", "es").stdout == ""


def test_android_asks_for_a_term_first_and_loses_no_key(begin, app):
    page = begin("German")
    expect(box(page, "folder").first).to_be_focused()
    expect(page.locator("tbody tr").first).to_contain_text("In 3 texts")
    page.keyboard.type("Ordner\n")
    expect(box(page, "Open the folder")).to_have_value(re.compile("[Oo]rdner"))
    expect(box(page, "Close the folder")).to_have_value(re.compile("Close"))
    expect(row(page, "%d file for 1").locator(".note")).to_contain_text("Under the list")

    # The server answers nothing until every key has been typed.
    page.get_by_label("Order").select_option("file")
    requests = []
    page.route("**/confirm", lambda route: requests.append(route))
    box(page, "%d file for 1").focus()
    texts = ["%d Datei", "%d Dateien", "Ordner öffnen", "Ordner zumachen", "Ordner's leeren"]
    for text in texts:
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.type(f"{text}\n")
    until(lambda: page.title() and len(requests) == 4)
    for route in requests:
        route.continue_()
    expect(page.locator("[data-status=confirmed]")).to_have_count(5)
    expect(page.locator(".progress")).to_have_text("4 of 4 reviewed")
    compiled = compiled_by_aapt(app / "res")
    assert [text for text in texts if f'"{text}"' not in compiled] == []


def test_hebrew_runs_from_the_right_and_a_view_keeps_its_place(begin, app):
    page = begin("Hebrew")
    field = box(page, "%s drinks tea")
    expect(field).to_have_attribute("dir", "rtl")
    expect(page.locator(".review .source")).to_have_attribute("dir", "ltr")
    field.fill("%s שותה")
    page.get_by_role("link", name="Translate").click()
    expect(page.locator("#source")).to_be_focused()  # The view changes after the click.
    page.keyboard.insert_text("I drink tea")
    expect(page.locator("#target")).to_have_text("אני שותה תה")
    page.get_by_role("link", name="Review").click()
    expect(field).to_be_focused()
    page.keyboard.insert_text(" תה")
    page.keyboard.press("Enter")
    saved(page, "%s drinks tea")
    assert "%s שותה תה".encode() in mo((app / "rtl/he.po").read_bytes(), "--check-format")
    expect(page.locator("#notice")).to_contain_text("Every entry is reviewed.")
    expect(page.locator("#notice")).to_be_empty()
