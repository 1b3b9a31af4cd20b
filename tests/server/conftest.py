import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import ebmt_prolog
from tests.running import demo_pairs
from tests.serving import serving
from tests.waiting import until

MESSAGES = [
    ("could not open %s", "no se pudo abrir %s"),
    ("could not read %s", "no se pudo leer %s"),
    ("%(name)s has %(count)d files", "hay %(count)d archivos de %(name)s"),
    ("read/write", "lectura/escritura"),
    ("first\nsecond", "primero\nsegundo"),
    ("Save <b>all</b> files", "Guardar <b>todos</b> los archivos"),
    ("less", "menos <i> & co"),
    ("<img src=x> picture", "<img src=x> imagen"),
]
HEBREW = [("I drink water", "אני שותה מים"), ("I drink tea", "אני שותה תה")]
QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
QUIET += ["--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="session", autouse=True)
def no_proxy():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "127.0.0.1")
        yield


PINNED = """\
i will buy X1 for X2 . <-> Y2 için Y1 alacağım .
fresh bread <-> taze ekmek
"""
"""The pages are tested on one proof, whichever of many equal ones the ranking would choose."""


@pytest.fixture(scope="session")
def models(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    (own := folder / "own.txt").write_text(PINNED, encoding="utf-8")
    ebmt_prolog.learn(demo_pairs("train"), ("en", "tr"), templates=own).save(folder / "demo")
    ebmt_prolog.learn(MESSAGES, ("en-US", "es-ES")).save(folder / "messages")
    ebmt_prolog.learn(HEBREW, ("en", "he")).save(folder / "hebrew")
    return folder


@pytest.fixture(scope="session")
def server(models, tmp_path_factory):
    """Tests undo what they change here."""
    copy = shutil.copytree(models, tmp_path_factory.mktemp("copy"), dirs_exist_ok=True)
    with serving(copy / "demo", copy / "messages", copy / "hebrew") as running:
        yield running


@pytest.fixture
def forget_corrections(server):
    yield
    for example in server.ask("/api/corrections")["examples"]:
        server.ask("/api/forget", {"example": example["id"]})


@pytest.fixture(scope="module")
def browser():
    """One a module, since other modules cannot run an event loop while Playwright's does."""
    if not (path := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="module")
def window(browser):
    """A tab costs less than a window. The blank one keeps the window open between tests."""
    context = browser.new_context()
    context.new_page()
    return context


@pytest.fixture
def visit(browser, window):
    """Opens a workbench, which must raise nothing, keep to its policy and load nothing foreign."""
    pages, faults = [], []

    def note(message):
        # Chromium logs each refusal of the API, which some tests provoke.
        if message.type == "error" and "/api/" not in message.location["url"]:
            faults.append(message.text)

    def open_page(url, focus="#source", **options):
        pages.append(page := browser.new_page(**options) if options else window.new_page())
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", note)
        page.on("request", lambda request: url in request.url or faults.append(request.url))
        page.goto(url)
        expect(page.locator(focus)).to_be_focused()
        return page

    yield open_page
    for page in pages:
        page.evaluate("localStorage.clear()")
        page.close()
    assert faults == []


@pytest.fixture
def page(visit, server):
    return visit(server.url)


@pytest.fixture
def hold(page):
    """`hold(path)` keeps the page's requests back, and gives a function that takes the next."""

    def holding(path):
        routes = []
        page.route(f"**/{path}*", lambda route: routes.append(route))
        # Playwright hands over events only while it is being called.
        return lambda: until(lambda: page.title() and routes).pop(0)

    return holding
