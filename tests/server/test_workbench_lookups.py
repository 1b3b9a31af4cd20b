"""The rule browser, the concordance and the matrix, in Chromium."""

from playwright.sync_api import expect

from tests.running import demo_pairs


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
