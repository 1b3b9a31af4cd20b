"""Translating, reading the proof and correcting, in Chromium."""

import pytest
from playwright.sync_api import expect

FRIEND = "I will buy fresh bread for my friend."
MUDDLE = "bread the my will for water tea"
CLEARANCE = """document.activeElement.getBoundingClientRect().top
    - document.getElementById("panes").getBoundingClientRect().bottom"""


def translate(page, text):
    page.fill("#source", text)
    expect(page.locator("#proof summary bdi").first).to_have_text(text)


def expect_lit(page, source, target):
    expect(page.locator("#source-pieces .lit")).to_have_text(source)
    expect(page.locator("#target .lit")).to_have_text(target)


def point_at_source(page, words):
    page.locator("#source-pieces .piece", has_text=words).hover(force=True)


def test_the_pointer_lights_up_counterparts_from_either_side(page, server):
    answer = server.ask("/api/translate", {"text": FRIEND})
    translate(page, FRIEND)
    expect(page.locator("#target")).to_have_text(answer["translation"])
    expect(page.locator("#verdict .number")).to_have_text(f"{answer['confidence']:.0%}")
    page.locator("#target .piece", has_text="ekmek").hover()
    expect_lit(page, ["fresh bread"], ["taze ekmek"])
    point_at_source(page, "friend")
    expect_lit(page, ["my friend"], ["Arkadaşım"])
    expect(page.locator("#proof .lit")).to_contain_text("Arkadaşım")
    page.hover("h1")
    expect_lit(page, [], [])


def test_the_keyboard_lights_up_counterparts_and_opens_their_rule(page):
    translate(page, FRIEND)
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("ArrowLeft")
    expect_lit(page, ["my friend"], ["Arkadaşım"])
    for key in ("Tab", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    expect_lit(page, ["fresh bread"], ["taze ekmek"])
    point_at_source(page, "friend")
    page.hover("h1")
    expect_lit(page, ["fresh bread"], ["taze ekmek"])
    page.keyboard.press("Tab")
    expect(page.locator("#correct")).to_be_focused()
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#proof [open] > summary")).to_be_focused()
    expect(page.locator("#proof pre")).to_have_text("trans([fresh, bread], [taze, ekmek]).")


@pytest.mark.parametrize("word", ["𝒳𝒳𝒳", "cafe\u0301e\u0301"], ids=["astral", "decomposed"])
def test_pieces_keep_their_places_after_unusual_letters(page, word):
    page.fill("#source", f"I will buy {word} for my friend.")
    page.locator("#target .piece", has_text="rkadaşım").hover()
    expect_lit(page, ["my friend"], ["Arkadaşım"])
    page.hover("h1")
    for _ in "my friend.":
        page.keyboard.press("ArrowLeft")
    expect_lit(page, ["my friend"], ["Arkadaşım"])


def test_doubtful_and_unknown_pieces_differ_by_more_than_colour(page):
    translate(page, "I will eat a pear.")
    for kind, words, line in [("unknown", "pear", "wavy"), ("doubtful", "Bir", "dotted")]:
        piece = page.locator(f"#target .{kind}")
        expect(piece).to_have_text(words)
        expect(piece).to_have_css("text-decoration-style", line)
        expect(piece).to_have_accessible_description(kind)


def test_every_step_opens_to_its_grounds(page):
    translate(page, FRIEND)
    page.click("#proof summary")
    about = page.locator("#proof [open] > .about")
    expect(about.locator("pre")).to_contain_text("trans(X1, Y1), trans(X2, Y2).")
    expect(about.locator(".badge")).to_have_text("general")
    expect(about.locator(".example").first).to_contain_text("için")
    expect(page.locator("#proof summary code")).to_have_count(1)
    page.get_by_role("link", name="Review").click()
    with page.expect_response("**/api/translate"):
        page.get_by_role("link", name="Translate").click()
    expect(page.locator("#reading")).to_have_attribute("aria-busy", "false")
    expect(about).to_be_visible()
    translate(page, MUDDLE)
    for row in page.locator("#proof summary").all():
        row.click()
    expect(about.filter(has_text="Loading")).to_have_count(0)
    expect(page.locator("#proof .failure")).to_have_count(0)
    expect(about.filter(has_text="No one rule covers this").first).to_be_visible()
    expect(about.filter(has_text="this segment alone").first).to_contain_text("trans([")


def test_a_deep_proof_scrolls_under_the_segment_whose_pieces_it_lights(page):
    page.set_viewport_size({"width": 1000, "height": 500})
    translate(page, f"{MUDDLE} {MUDDLE}")
    rows = page.locator("#proof summary")
    rows.last.focus()
    assert page.evaluate("scrollY") > 200
    expect(page.locator("#target .lit")).to_be_in_viewport()
    for _ in range(rows.count() - 1):
        page.keyboard.press("Shift+Tab")
        assert page.evaluate(CLEARANCE) >= 0
    expect(rows.first).to_be_focused()
    expect(page.locator("#target .piece:not(.lit, .within)")).to_have_count(0)


def test_alternatives_and_the_nearest_example_show_where_they_differ(page, server):
    text = "I will buy cold water for my friend."
    answer = server.ask("/api/translate", {"text": text, "nbest": 5})
    translate(page, text)
    texts = [other["translation"] for other in answer["alternatives"]]
    expect(page.locator("#alternatives bdi")).to_have_text(texts)
    expect(page.locator("#nearest mark")).to_have_text(["a book"])
    swapped = page.locator("#alternatives button", has_text="Arkadaşım için su soğuk")
    expect(swapped.locator("mark")).to_have_text(["su"])
    expect(swapped.locator(".omission")).to_have_attribute("title", " su")
    swapped.click()
    expect(page.locator("#corrected")).to_have_value("Arkadaşım için su soğuk alacağım.")


def test_either_language_can_be_typed_and_the_direction_is_remembered(page):
    translate(page, "Çay içeceğim.")
    page.get_by_role("button", name="Translate it into English").click()
    expect(page.locator("#target")).to_have_text("I will drink tea.")
    expect(page.locator("#backwards")).to_be_hidden()
    page.reload()
    page.locator("#samples button").first.click()
    expect(page.locator("#verdict")).to_contain_text("stored example")
    expect(page.get_by_role("textbox", name="Turkish")).to_be_focused()
    english = page.inner_text("#target")
    page.click("#swap")
    expect(page.get_by_role("textbox", name="English")).to_have_value(english)


def test_nothing_is_translated_or_saved_in_the_midst_of_a_composition(visit, server):
    page = visit(server.url, locale="ja")  # In a window of its own, whose clock is replaced.
    sent = []
    page.on("request", lambda request: request.method == "POST" and sent.append(request))
    page.clock.install()
    keyboard = page.context.new_cdp_session(page)
    composing = {"text": "te", "selectionStart": 2, "selectionEnd": 2}
    keyboard.send("Input.imeSetComposition", composing)
    page.clock.run_for(1000)
    page.keyboard.insert_text("tea")
    expect(page.locator("#target")).to_have_text("çay")
    page.click("#correct")
    keyboard.send("Input.imeSetComposition", composing)
    for key in ("Enter", "Escape"):
        keyboard.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": key})
    expect(page.locator("#corrected")).to_have_value("çayte")
    expect(page.locator("#corrected")).to_be_focused()
    assert [request.post_data_json.get("text") for request in sent] == ["tea"]


def test_a_correction_by_keyboard_helps_the_next_sentence(page):
    page.keyboard.insert_text("I will eat a pear.")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#corrected")).to_be_focused()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text("Bir armut yiyeceğim.")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("stored example")
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text("I will buy a pear.")
    expect(page.locator("#target")).to_have_text("Bir armut alacağım.")
    page.keyboard.press("Alt+z")
    expect(page.locator("#target .unknown")).to_have_text("pear")


@pytest.mark.usefixtures("forget_corrections")
def test_a_correction_is_of_the_source_that_it_was_begun_for_and_is_not_lost(page, server):
    translate(page, "I will eat a plum.")
    page.click("#correct")
    page.fill("#corrected", "Bir erik yiyeceğim.")
    translate(page, FRIEND)
    page.locator("#alternatives button").first.click()
    page.click("#swap")
    expect(page.locator("#subject")).to_contain_text("I will eat a plum.")
    page.locator("#corrected").press("Enter")
    expect(page.locator("#notice")).to_contain_text("Saved")
    (added,) = server.ask("/api/corrections")["examples"]
    assert (added["source"], added["target"]) == ("I will eat a plum.", "Bir erik yiyeceğim.")


@pytest.mark.usefixtures("forget_corrections")
def test_a_double_click_undoes_one_correction_which_is_named_and_can_come_back(page, server):
    for source, target in (("plum", "erik"), ("fig", "incir")):
        server.ask("/api/add", {"source": source, "target": target})
    page.get_by_role("link", name="Corrections").click()
    page.locator("#added").get_by_text("Undo").first.dblclick(delay=150)
    expect(page.locator("#notice span")).to_have_text("Undone: “fig” → “incir”.")
    expect(page.locator("#added bdi")).to_have_text(["plum", "erik"])
    page.locator("#notice").get_by_text("Redo").click()
    expect(page.locator("#added bdi")).to_have_text(["fig", "incir", "plum", "erik"])


def test_a_view_is_found_as_it_was_left(page):
    page.get_by_role("link", name="Rules").click()
    (last := page.locator("#rule-list summary").nth(24)).click()
    top = page.evaluate("scrollY")
    page.evaluate("location.hash = 'concordance'")
    expect(page.locator("#phrase")).to_be_focused()
    with page.expect_response("**/api/rules*"):
        page.go_back()
    expect(page.locator("#rule-list")).to_have_attribute("aria-busy", "false")
    expect(last).to_be_focused()
    expect(page.locator("#rule-list details[open]")).to_have_count(1)
    assert page.evaluate("scrollY") == top > 0


def test_a_draft_outlasts_a_look_up_and_is_saved_once_for_a_mended_source(page, server):
    translate(page, "I will eat a plun.")
    page.click("#correct")
    page.fill("#corrected", "Bir erik yiyeceğim.")
    page.get_by_role("link", name="Concordance").click()
    page.get_by_role("link", name="Translate").click()
    translate(page, "I will eat a plum.")
    expect(page.locator("#corrected")).to_have_value("Bir erik yiyeceğim.")
    page.get_by_role("button", name="Use it for the new source").click()
    sent = []
    page.on("request", lambda request: request.url.endswith("/add") and sent.append(request))
    page.locator("#correction .primary").evaluate("button => { button.click(); button.click(); }")
    expect(page.locator("#notice")).to_contain_text("Saved")
    page.get_by_role("link", name="Corrections").click()
    expect(page.locator("#added bdi")).to_have_text(["I will eat a plum.", "Bir erik yiyeceğim."])
    page.locator("#added").get_by_text("Undo").click()
    expect(page.locator("#added")).to_have_text("None.")
    assert len(sent) == 1
    assert "erik" not in server.translate("I will eat a plum.")


def test_a_rule_is_blocked_and_unblocked_without_losing_the_focus(page):
    translate(page, FRIEND)
    rule = page.locator("#proof code", has_text="i will buy X1 for X2 .")
    rule.click()
    page.get_by_text("Block this rule").press("Enter")
    expect(rule).to_have_count(0)
    expect(page.locator("#proof > li")).to_be_focused()
    page.locator("#notice").get_by_text("Undo").press("Enter")
    expect(rule).to_have_count(1)
    expect(page.locator("#proof > li")).to_be_focused()
    rule.click()
    page.get_by_text("Block this rule").click()
    expect(rule).to_have_count(0)
    page.get_by_role("link", name="Corrections").click()
    expect(page.locator("#blocked")).to_contain_text("i will buy X1 for X2 .")
    page.locator("#blocked").get_by_text("Undo").press("Enter")
    expect(page.locator("#blocked")).to_have_text("None.")
    expect(page.locator("#changes :focus")).to_contain_text("Blocked rules")
