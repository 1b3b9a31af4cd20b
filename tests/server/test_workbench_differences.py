"""Where a step departs from its rule or its example, in Chromium."""

import pytest
from playwright.sync_api import expect

import ebmt_prolog
from tests.serving import serving

PAIRS = [
    ("Show 3 files", "Mostrar 3 archivos"),
    ("drink tea now", "bebe té ahora"),
    ("please close the door gently", "cierra la puerta suavemente por favor"),
    ("door", "puerta"),
]
WORDS = [("tea", "té"), ("milk", "leche"), ("door", "puerta")]


@pytest.fixture(scope="module")
def explain(tmp_path_factory):
    """By its method, each model has only one way to translate the segments below."""
    folder = tmp_path_factory.mktemp("differences")
    (folder / "thesaurus.tsv").write_text("tea\tdrink\nmilk\tdrink\n")
    options = {"dictionary": WORDS, "thesaurus": folder / "thesaurus.tsv"}
    for method in ("exceptions", "cases"):
        ebmt_prolog.learn(PAIRS, ("en", "es"), methods=[method], **options).save(folder / method)

    def opened(visit, method, texts):
        with serving(folder / method) as server:
            page = visit(server.url)
            for text in texts:
                page.fill("#source", text)
                expect(page.locator("#proof summary bdi").first).to_have_text(text)
                yield page

    return opened


def test_stand_ins_and_stretches_show_at_once_and_capitals_in_the_open_step(visit, explain):
    stand_in = "stand-in: 3 matches 73, and 3 is written 73"
    stretch = "stretch: tea matches milk, and té is written leche"
    capital = "case: show matches Show, and mostrar is written Mostrar"
    wanted = {"Show 73 files": [capital, stand_in], "drink milk now": [stretch]}
    for page, lines in zip(explain(visit, "exceptions", wanted), wanted.values(), strict=True):
        expect(page.locator("#proof summary .difference")).to_have_text(lines[-1:])
        page.click("#proof summary")
        expect(page.locator("#proof .about .difference")).to_have_text(lines)
        expect(page.locator("#proof .example")).to_have_count(1)


def test_an_adapted_step_shows_what_its_example_has(visit, explain):
    for page in explain(visit, "cases", ["please close the milk gently"]):
        page.click("#proof summary")
        expect(page.locator("#proof .about .difference")).to_have_text(
            "The segment has milk where the example has door."
            " The translation has leche where the example has puerta."
        )
