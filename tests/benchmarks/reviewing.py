"""How quickly the workbench answers a reviewer, in Chromium, in a project of 5,000 keys."""

import json
import shutil
from itertools import islice
from statistics import median, quantiles

import polib
from playwright.sync_api import expect, sync_playwright

from ebmt_prolog.text.integrity import example_fault
from tests.benchmarks.job_folders import BACKGROUNDS
from tests.benchmarks.jobs import learned
from tests.benchmarks.updating import table_rows
from tests.serving import serving

JOB = "jabref-properties-fr"
KEYS = 5000
CONFIRMATIONS = 60
PAUSE_MS = 1000
"""Between confirmations. A draft that has not changed by then is taken to stay as it is."""

WATCH = """(pause) => {
    const row = document.activeElement.closest("tr");
    const draftOf = (row) => row.querySelector("textarea").value + row.cells[0].textContent;
    const before = row.nextElementSibling && draftOf(row.nextElementSibling);
    window.times = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => {
        const times = {}, since = () => performance.now() - timeStamp;
        const look = () => {
            const next = document.activeElement.closest("tr");
            if (next !== row) times.focus ??= since();
            const isNew = next === row.nextElementSibling && draftOf(next) !== before;
            if (isNew) times.draft ??= since();
            if (row.dataset.status === "confirmed") times.file ??= since();
            const isOver = since() > pause && (row.dataset.status !== "saving" || !row.isConnected);
            if (isOver) resolve(times);
            else requestAnimationFrame(look);
        };
        requestAnimationFrame(look);
    }, { once: true, capture: true }));
}"""
"""Each time runs from the key's press to the first frame that shows the outcome."""


def reviewing(bench):
    jobs = [job for job in bench.jobs if job.name == JOB]
    rows = [row for job in jobs for format in ("JSON", "PO") for row in _rows(bench, job, format)]
    return {f"Reviewing {KEYS:,} keys, in ms after Enter": rows}


def _project(bench, job, format):
    """The job's memory is translated. Its new strings and some of a background's are gaps."""
    model = learned(bench, job).path
    lines = (model / "examples.jsonl").read_text(encoding="utf-8").splitlines()
    memory = {record["source"]: record["target"] for record in map(json.loads, lines)}
    references = {example.source: example.target for example in job.new_examples}
    others = table_rows(BACKGROUNDS / f"{job.language}.tsv.gz")
    others = (p for p in others if p[0] not in memory and not example_fault(*p))
    references |= islice(others, 0, 10 * KEYS, 5)
    # Sorted, each text shares words with the next, whose draft a confirmation then changes.
    sources = sorted(list({**memory, **references})[:KEYS], key=lambda s: (not s[0].isalpha(), s))

    folder = bench.folder / "projects" / f"reviewing-{format}"
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(model, folder / ".ebmt-prolog" / job.language)
    if format == "PO":
        catalog = polib.POFile()
        catalog.metadata = {"Language": job.language, "Content-Type": "text/plain; charset=UTF-8"}
        catalog.extend(polib.POEntry(msgid=text, msgstr=memory.get(text, "")) for text in sources)
        catalog.save(folder / f"{job.language}.po")
    else:
        english = {f"key{number}": text for number, text in enumerate(sources)}
        theirs = {key: memory[text] for key, text in english.items() if text in memory}
        for code, texts in (("en", english), (job.language, theirs)):
            (folder / f"{code}.json").write_text(json.dumps(texts, indent=2), encoding="utf-8")
    return folder, references


def _rows(bench, job, format):
    """The references are confirmed in the file's order, while the rest is still drafted."""
    folder, references = _project(bench, job, format)
    found = []
    with serving(folder, name="review") as server, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(server.url)
        page.get_by_label("Order").select_option("file", timeout=600_000)
        page.get_by_role("button", name="Skip all terms").first.click()
        for _ in range(CONFIRMATIONS):
            expect(page.locator("tr:focus-within + [data-status=drafting]")).to_have_count(0)
            field = page.locator("textarea:focus")
            source = page.locator("tr:focus-within .source").first.text_content()
            field.fill(references.get(source) or field.input_value())
            page.evaluate(WATCH, PAUSE_MS)
            page.keyboard.press("Control+Enter")
            found.append(page.evaluate("times"))
    names = {"focus": "focus has moved", "draft": "next row has changed", "file": "file is written"}
    for key, name in names.items():
        times = [each[key] for each in found if key in each]
        yield {
            "format": format,
            "until": name,
            "times": len(times),
            "median": median(times),
            "90%": quantiles(times, n=10, method="inclusive")[-1],
            "most": max(times),
        }
