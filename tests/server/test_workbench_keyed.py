"""Reviewing an app's own key-based files, in Chromium."""

import json

import pytest
from playwright.sync_api import expect

from tests.formats.keyed.writers import qt, qt_message
from tests.server.reviewing import BREAD, TEA, UNKNOWN, box, confirm, downloaded, drop, row, saved

pytestmark = pytest.mark.usefixtures("forget_corrections")

ANDROID = f"""<resources xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2">
    <string name="done">Done</string>
    <!-- On the menu -->
    <string name="tea">{TEA}</string>
    <string name="bread">{BREAD}</string>
    <string name="herd">%d zebras of <xliff:g id="owner">Ana</xliff:g></string>
</resources>
"""
TURKISH = """<resources>
  <!-- Böyle kalsın -->
  <string   name='done'>Bitti</string>
</resources>
"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def accept_tea(page):
    expect(box(page, TEA)).to_have_value("Çay içeceğim.")
    box(page, TEA).press("Enter")


def slot(page, role):
    return page.get_by_role("region", name=role)


def test_two_files_of_one_name_are_told_apart_and_the_old_bytes_stay(page):
    drop(page, "strings.xml", TURKISH)
    expect(slot(page, "existing translation")).to_contain_text("holds only the new texts")
    drop(page, "strings.xml", ANDROID)
    expect(slot(page, "source file")).to_contain_text("Bitti")
    press(page, "Swap the files")
    expect(slot(page, "source file")).to_contain_text(TEA)
    expect(slot(page, "existing translation")).to_contain_text("Bitti")
    page.keyboard.press("Enter")

    expect(page.locator(".cautions")).to_contain_text("shows its unreviewed drafts")
    expect(page.locator(".note").filter(has_text="On the menu")).to_have_count(1)
    confirm(page, "%d zebras", "%d zebra")
    expect(row(page, "%d zebras").locator(".fault")).to_have_text(
        "Keep these as the source has them: {owner}."
    )
    confirm(page, "%d zebras", "{owner}: %d zebra")
    accept_tea(page)
    written = downloaded(page)
    expect(page.locator("#notice")).to_contain_text("It holds 1 unreviewed draft, which the app")
    assert TURKISH.removeprefix("<resources>").removesuffix("</resources>\n") in written
    assert 'Bitti</string>\n  <string name="tea">Çay içeceğim.</string>' in written
    assert '<xliff:g id="owner">Ana</xliff:g>: %d zebra' in written
    assert written.count("ebmt-prolog: ") == 1


def test_an_app_gets_no_unsure_draft_by_default(page):
    half_known = "I will buy zebras for my friend."
    drop(page, "app_tr.ts", qt(qt_message(TEA) + qt_message(half_known), "tr"))
    expect(box(page, half_known)).to_have_value("Arkadaşım için zebras alacağım.")
    expect(row(page, half_known).locator(".held")).to_contain_text("not sure enough")
    written = downloaded(page)
    assert "Çay içeceğim." in written
    assert "Arkadaşım" not in written
    expect(page.locator("#notice")).to_contain_text("It leaves out 1 unreviewed draft. It holds 1")


def test_an_app_gets_what_a_given_threshold_lets_through(page):
    page.locator("#threshold").evaluate("(field) => field.value = 40")
    drop(page, "app_tr.ts", qt(qt_message("I will buy zebras for my friend."), "tr"))
    expect(page.locator(".review textarea")).to_be_focused()
    assert "Arkadaşım için zebras alacağım." in downloaded(page)


def test_json_gets_only_what_was_confirmed(page):
    drop(page, "en.json", json.dumps({"tea": TEA, "bread": BREAD}))
    press(page, "Review without one")
    expect(page.locator(".cautions li")).to_contain_text(
        ["holds only the new texts", "only the entries that you confirm"]
    )
    expect(page.locator(".cautions")).not_to_contain_text("shows its")
    accept_tea(page)
    assert json.loads(downloaded(page)) == {"tea": "Çay içeceğim."}
    expect(page.locator("#notice span")).to_have_text(
        "Downloaded tr.json. It leaves out 1 unreviewed draft."
    )


def test_the_parts_of_an_entry_are_labelled(page):
    choice = "Zebras: {n, plural, one {# foal} other {# foals}} {g, select, other {herd}}"
    drop(page, "en.json", json.dumps({"list": ["Yak", "Gnu"], "herd": choice}))
    press(page, "Review without one")
    herd, items = (page.locator("tr", has_text=text) for text in ("foals", "Gnu"))
    expect(items.locator(".plural")).to_have_text(["part 1 of 2", "part 2 of 2"])
    expect(herd.locator(".plural")).to_have_text(
        ["part 1 of 4, for 1", "part 2 of 4, for 0, 2, 3, 4, …", "part 3 of 4", "part 4 of 4"]
    )
    expect(herd).to_contain_text("keep {n_choice}")
    confirm(page, "herd part 3", "sürü")
    confirm(page, "{n} foal part", "{n} tay")
    confirm(page, "{n} foals", "{n} taylar")
    confirm(page, "Zebras:", "Zebralar")
    expect(herd.get_by_role("alert")).to_contain_text("Part 4: ")
    confirm(page, "Zebras:", "Zebralar: {n_choice} {g_choice}")
    written = json.loads(downloaded(page))
    assert written == {
        "herd": "Zebralar: {n, plural, one {# tay} other {# taylar}} {g, select, other {sürü}}"
    }


def test_the_form_that_no_count_selects_is_for_fractions(page):
    forms = [{"text": "%d files", "plural": counts} for counts in ([2, 3], [])]
    script = "async (forms) => (await import('./static/js/review-forms.js')).formNames(forms)"
    assert page.evaluate(script, forms) == ["part 1 of 2, for 2, 3", "part 2 of 2, for fractions"]


def test_a_qt_file_needs_no_second_one(page):
    done = qt_message("Done", "Bitti")
    drop(page, "app_tr.ts", qt(done + qt_message(UNKNOWN) + qt_message(TEA), "tr"))
    expect(page.locator(".cautions li")).to_contain_text(["shows its unreviewed drafts"])
    confirm(page, UNKNOWN, "Zebralar öter")
    saved(page, UNKNOWN)
    assert '<translation type="unfinished">Çay içeceğim.' in downloaded(page)
    accept_tea(page)
    new = qt_message(UNKNOWN, "Zebralar öter") + qt_message(TEA, "Çay içeceğim.")
    assert downloaded(page) == qt(done + new, "tr")
    expect(page.locator("#notice span")).to_have_text("Downloaded app_tr.ts.")


def test_a_fault_names_the_file_that_has_it_and_another_can_be_chosen(page):
    file = {"name": "tr.json", "mimeType": "text/plain", "buffer": b'{"own": "Benim"}'}
    page.on("filechooser", lambda chooser: chooser.set_files(file))
    drop(page, "app.json", json.dumps({"tea": TEA}))
    drop(page, "app.json", "{<img src=x>")
    press(page, "Review")
    expect(page.get_by_role("alert")).to_contain_text("existing translation/app.json, line 1")
    expect(slot(page, "existing translation")).to_contain_text("<img src=x>")
    press(page, "Remove the translation")
    press(page, "Choose the existing translation")
    press(page, "Review")
    accept_tea(page)
    assert json.loads(downloaded(page)) == {"own": "Benim", "tea": "Çay içeceğim."}
    expect(page.locator("#notice span")).to_have_text("Downloaded tr.json.")


def test_a_cancelled_card_takes_no_further_file(page):
    drop(page, "first.json", "{}")
    press(page, "Cancel")
    drop(page, "second.json", "{}")
    expect(page.locator("#filled .name")).to_have_text(["second.json"])
