"""That every view can be read and reached: markup, direction, width, contrast and focus."""

from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

# The visible texts whose contrast is under WCAG's 4.5. A canvas blends the backgrounds.
FAINT = """() => {
    const canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    const luminance = (colours) => {
        for (canvas.fillStyle of colours) canvas.fillRect(0, 0, 1, 1);
        const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data].map((c) => c / 255)
            .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const behind = (e) =>
        e ? [...behind(e.parentElement), getComputedStyle(e).backgroundColor] : [];
    return [...document.querySelectorAll("body *:not(#source-pieces, #source-pieces *)")]
        .filter((e) => e.checkVisibility())
        .filter((e) => e.placeholder || [...e.childNodes].some((node) => node.data?.trim()))
        .filter((e) => {
            const { color } = getComputedStyle(e, e.placeholder && "::placeholder");
            const ratio = luminance(behind(e)) / luminance([...behind(e), color]);
            return Math.max(ratio, 1 / ratio) < 4.5;
        })
        .map((e) => e.outerHTML);
}"""
BROKEN_WORDS = """() => {
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const broken = [];
    while (texts.nextNode()) {
        for (const { 0: word, index } of texts.currentNode.data.matchAll(/\\p{L}+/gu)) {
            const range = new Range();
            range.setStart(texts.currentNode, index);
            range.setEnd(texts.currentNode, index + word.length);
            if (new Set([...range.getClientRects()].map(({ y }) => y)).size > 1) broken.push(word);
        }
    }
    return broken;
}"""
RINGED = """() => {
    const { activeElement: element } = document;
    const ringed = element.id === "source" ? element.closest(".pane") : element;
    return getComputedStyle(ringed).outlineStyle !== "none";
}"""


@pytest.fixture
def teach(server):
    with ExitStack() as lessons:

        def add(source, target, choice):
            added = server.ask("/api/add", {"source": source, "target": target} | choice)
            lessons.callback(server.ask, "/api/forget", {"example": added["id"]} | choice)

        yield add


def tour(page, source, phrase):
    """Yields each view that shows corpus text, once it shows the correction of `source`."""

    def view(name):
        page.get_by_role("link", name=name).click()
        expect(page).to_have_title(f"{name} · ebmt-prolog")
        return page.get_by_role("region", name=name)

    page.fill("#source", f"{source} zebra")
    page.locator("#target .piece:not(.unknown)").first.click()
    expect(page.locator("#proof .example").first).to_be_visible()
    yield view("Translate")
    rules = view("Rules")
    page.fill("#grep", source)
    with page.expect_response(lambda response: "grep=" in response.url):
        page.keyboard.press("Enter")
    page.click("#rule-list[aria-busy=false] summary")
    yield rules
    concordance = view("Concordance")
    page.fill("#phrase", phrase)
    page.keyboard.press("Enter")
    expect(page.locator("#renderings mark").first).to_be_visible()
    yield concordance
    alignment = view("Alignment")
    page.fill("#pair-source", source)
    page.keyboard.press("Enter")
    expect(page.locator(".matrix")).to_be_visible()
    yield alignment
    corrections = view("Corrections")
    expect(page.locator("#added .example")).to_be_visible()
    yield corrections


def test_corpus_text_stays_text_in_every_view(page, teach):
    teach("<img src=x> big picture", "<img src=x> gran imagen", {"model": "messages"})
    page.select_option("#direction", index=2)
    for view in tour(page, "<img src=x> big picture", "big picture"):
        expect(view).to_contain_text("<img src=x>")
        assert page.locator("main img").count() == 0


@pytest.mark.parametrize(("scheme", "hebrew"), [("light", "target"), ("dark", "source")])
def test_every_view_reads_well_in_a_narrow_window_with_hebrew(page, teach, scheme, hebrew):
    page.set_viewport_size({"width": 340, "height": 700})
    page.emulate_media(color_scheme=scheme)
    colour = {"light": "rgb(245, 245, 242)", "dark": "rgb(20, 24, 26)"}[scheme]
    expect(page.locator("body")).to_have_css("background-color", colour)
    # A Latin name comes first, so the text alone would give the wrong direction.
    pair = ["Bob drinks cold water", "Bob שותה מים קרים"]
    teach(*pair, {"model": "hebrew"})
    source = pair[hebrew == "source"]
    page.select_option("#direction", index=4 if hebrew == "target" else 5)
    flows = "texts => [...new Set(texts.map(text => getComputedStyle(text).direction))]"
    for view in tour(page, source, source.split()[-1]):
        assert view.locator("[lang=he]").evaluate_all(flows) == ["rtl"]
        assert view.locator("[lang=en]").evaluate_all(flows) == ["ltr"]
        assert page.evaluate("document.documentElement.scrollWidth") <= 340
        assert page.evaluate(BROKEN_WORDS) == []
        assert page.evaluate(FAINT) == []
    columns = page.locator(".matrix")
    expect(columns).to_have_css("direction", "rtl" if hebrew == "target" else "ltr")
    page.get_by_role("link", name="Review").click()
    expect(page.locator("#drop")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    assert page.evaluate(FAINT) == []


def test_the_arrows_follow_a_hebrew_translation_leftwards(page):
    page.select_option("#direction", index=4)
    page.fill("#source", "I drink zebra")
    pieces = page.locator("#target .piece")
    pieces.first.press("ArrowLeft")
    expect(pieces.nth(1)).to_be_focused()
    assert pieces.nth(1).bounding_box()["x"] < pieces.first.bounding_box()["x"]


def test_tab_goes_through_the_translation_in_order_with_a_visible_ring(page):
    page.fill("#source", "I will buy fresh bread for my friend.")
    expect(page.locator("#grounds")).to_be_visible()
    stops = []
    for _ in range(12):
        assert page.evaluate(RINGED)
        stops.append(page.evaluate("document.activeElement.closest('[id]').id"))
        page.keyboard.press("Tab")
    actions = ["correct", "copy", "to-alignment"]
    assert stops == ["source", "target", *actions, *["alternatives"] * 4, *["proof"] * 3]


def test_controls_have_names_and_answers_are_announced(page):
    page.fill("#source", "tea")
    page.click("#correct")
    page.evaluate("for (const view of document.querySelectorAll('section')) view.hidden = false")
    nodes = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
    roles = {"button", "combobox", "link", "searchbox", "spinbutton", "textbox"}
    names = [node["name"]["value"] for node in nodes if node["role"]["value"] in roles]
    assert len(names) > 20
    assert all(any(map(str.isalpha, name)) for name in names)
    for answer in ("target", "remarks", "backwards", "page", "tally", "filled", "notice"):
        live = "element => Boolean(element.closest('[aria-live=polite], [role=status]'))"
        assert page.locator(f"#{answer}").evaluate(live)
