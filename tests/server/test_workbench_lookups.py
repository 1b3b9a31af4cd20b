"""The rule browser, the concordance, the matrix and dropped files, in Chromium."""

from xml.etree import ElementTree

import polib
from playwright.sync_api import expect

from tests.formats.samples import xliff1
from tests.running import demo_pairs

DROP = """([name, text, times]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text.repeat(times)], name));
    for (const type of ["dragover", "drop"]) {
        document.dispatchEvent(new DragEvent(type, { dataTransfer }));
    }
}"""
PO = 'msgid "I will drink tea."\nmsgstr ""\n'


def drop(page, name, text, times=1):
    page.evaluate(DROP, [name, text, times])


def search(page, field, text):
    page.fill(field, text)
    page.press(field, "Enter")


def test_rules_are_paged_searched_and_opened(page, server):
    page.get_by_role("link", name="Rules").click()
    expect(page.locator("#page")).to_have_text("Rules 1 to 25")
    page.locator("#rule-list summary").last.focus()
    expect(page.locator("#next")).to_be_in_viewport()
    page.click("#next")
    expect(page.locator("#page")).to_have_text("Rules 26 to 50")
    (rule,) = server.ask("/api/rules", offset=25, limit=1)["rules"]
    first = page.locator("#rule-list > li").first
    expect(first).to_be_in_viewport()
    first.click()
    expect(first.locator("pre")).to_have_text(rule["clause"])
    expect(first.locator(".about .badge")).to_have_text(rule["status"])
    expect(first.locator(".example")).to_have_count(len(rule["examples"]))
    page.press("#previous", "Enter")
    expect(page.locator("#previous")).to_be_disabled()
    expect(page.locator("#previous")).to_be_focused()
    search(page, "#grep", "Good morning!")
    expect(first).to_contain_text("ünaydın")
    search(page, "#grep", "zebra")
    expect(page.locator("#page")).to_have_text("No rule matches.")
    page.fill("#grep", "")
    expect(page.locator("#page")).to_have_text("Rules 1 to 25")
    page.select_option("#status", "general")
    expect(page.locator("#rule-list summary .general")).to_have_count(25)


def test_the_concordance_marks_the_phrase_and_folds_rarer_translations(page, server):
    renderings = server.ask("/api/concordance", phrase="will")["renderings"]
    page.get_by_role("link", name="Concordance").click()
    search(page, "#phrase", "will")
    expect(page.locator("#tally")).to_have_text(f"{len(renderings)} translations")
    expect(page.locator("#renderings details:not([open])")).to_have_count(len(renderings) - 1)
    search(page, "#phrase", "water")
    expect(page.locator("#renderings .example").first.locator("mark")).to_have_text(["water", "Su"])
    page.locator("#renderings").get_by_text("Align").first.click()
    expect(page.locator(".matrix .anchor").first).to_be_visible()
    page.go_back()
    search(page, "#phrase", "zebra")
    expect(page.locator("#tally")).to_have_text("No example has this phrase in English.")


def test_the_matrix_of_a_long_pair_fits_with_its_anchors_and_blocks(page, server):
    source, target = (" ".join(side) for side in zip(*demo_pairs("train")[14:19], strict=True))
    (found,) = server.ask("/api/align", {"source": source, "target": target})["alignments"]
    assert len(found["source"]) >= 25
    page.get_by_role("link", name="Alignment").click()
    page.fill("#pair-source", source)
    search(page, "#pair-target", target)
    expect(page.locator(".matrix tbody th")).to_have_text(found["source"])
    expect(page.locator(".matrix thead th")).to_have_text(found["target"])
    places = "cells => cells.map(cell => [cell.parentElement.rowIndex - 1, cell.cellIndex - 1])"
    anchors = page.get_by_role("cell", name="anchor")
    assert anchors.evaluate_all(places) == sorted(found["anchors"])
    corners = page.locator(".block-top.block-start").evaluate_all(places)
    assert all([block["start"], block["target_start"]] in corners for block in found["blocks"])
    assert corners
    assert page.locator(".matrix").evaluate("box => box.scrollWidth <= box.clientWidth")
    anchors.first.hover()
    row, column = min(found["anchors"])
    expect(page.locator("th.lit")).to_have_text([found["target"][column], found["source"][row]])


def test_a_pair_keeps_its_line_breaks_on_the_way_to_the_matrix(page):
    page.select_option("#direction", index=2)
    page.fill("#source", "first\nsecond")
    page.click("#to-alignment")
    expect(page.locator(".matrix thead th")).to_have_text(["primero", "", "segundo"])


def test_a_dropped_po_file_comes_back_filled(page):
    with page.expect_download() as download:
        drop(page, "app.pot", PO)
    assert download.value.suggested_filename == "app.po"
    (entry,) = polib.pofile(download.value.path().read_text())
    assert (entry.msgstr, entry.fuzzy) == ("Çay içeceğim.", True)
    expect(page.locator("#filled p")).to_have_text("en → tr · 1 filled · 0 untouched")
    expect(page.locator("#filled a")).to_be_visible()


def test_a_chosen_xliff_file_comes_back_filled_in_its_own_direction(page):
    unit = '<trans-unit id="1"><source>Çay içeceğim.</source></trans-unit>'
    content = xliff1(unit, 'source-language="tr" target-language="en"').encode()
    file = {"name": "app.xlf", "mimeType": "text/xml", "buffer": content}
    # Well before the key, since Playwright does not wait for Chromium to begin intercepting.
    page.on("filechooser", lambda chooser: chooser.set_files(file))
    page.get_by_role("link", name="File").click()
    expect(page.locator("#choose")).to_be_focused()
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert download.value.suggested_filename == "app.xlf"
    assert ElementTree.parse(download.value.path()).findtext(".//{*}target") == "I will drink tea."


def test_a_file_that_cannot_be_filled_says_why(page):
    newest = page.locator("#filled li").first
    drop(page, "broken.xlf", "<xliff><file>")
    expect(page.locator("#filled .fault")).to_contain_text("broken.xlf, line 1: is not")
    drop(page, "<img src=x>.txt", "tea")
    expect(newest).to_contain_text("<img src=x>.txt: only PO, POT and XLIFF files")
    drop(page, "large.po", PO, 200_000)
    expect(newest).to_contain_text("larger than the limit of 5 MiB")
    page.fill("#threshold", "")
    drop(page, "app.po", PO)
    expect(newest).to_have_text("app.po: the lowest confidence must be from 0 to 100")
