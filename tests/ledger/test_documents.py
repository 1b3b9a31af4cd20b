"""`update`, `drafts` and a review on a translated document, as it and its source change."""

import json

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from ebmt_prolog.app.workflows.pretranslation.filling import UNSURE, why_empty
from ebmt_prolog.app.workflows.pretranslation.writing import Write, commit
from ebmt_prolog.formats.document import Draft, FillOptions
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.prose.fill import MarkdownDocument
from ebmt_prolog.support.files.replacing import Destination
from ebmt_prolog.support.progress import SILENT
from tests.serving import serving
from tests.waiting import until

SOURCE = """\
# Kettle

It watches the folder `build/` for you.

## Example

- Start the server on port 8080.
- Stop it with `kettle down`.

| Option | Meaning |
|---|---|
| `quiet` | Says less |

Old files go after 30 days.
"""
TARGET = """\
# Kettle

Es beobachtet für Sie
den Ordner `build/`.

## Beispiel
*   Starten Sie den Server auf Port 8080.
*   Beenden Sie ihn mit `kettle down`.

| Schalter | Bedeutung |
| -------- | --------- |
| `quiet`  | Sagt weniger |

Alte Dateien gehen nach 30 Tagen."""
SECTION = "\n## Getting help\n\nAsk on the mailing list first:\n\n```\nmail kettle\n```\n"
HELD = "--min-confidence", 0.9


@pytest.fixture
def docs(project):
    docs = project({"README.md": SOURCE, "README.de.md": TARGET})
    docs.update()
    assert docs.text == TARGET
    return docs


def counts(docs, *options):
    (report,) = json.loads(docs.update("ja", "--format", "json", *options).stdout)["languages"]
    return {name: report[name] for name in ("written", "held", "empty", "stale") if report[name]}


def key_of(docs, draft):
    return next(key for key, text in docs.listed().items() if draft in text)


def test_new_blocks_are_drafted_in_their_places_and_can_be_removed(docs):
    docs.edit("- Stop", "- Wait a little.\n- Stop", docs.source)
    docs.edit("less |\n", "less |\n| `loud` | Says more |\n", docs.source)
    docs.edit("Example\n", "Example\n\nTry these steps.\n", docs.source)
    docs.edit("days.\n", f"days.\n{SECTION}", docs.source)
    known = docs.pairs()
    assert counts(docs) == {"written": 5}
    assert docs.text == (
        TARGET.replace("*   Beenden", "*   Wait a little. ja\n*   Beenden")
        .replace("weniger |\n", "weniger |\n| `loud` | Says more ja |\n")
        .replace("Beispiel\n", "Beispiel\n\nTry these steps. ja\n\n")
        + "\n\n## Getting help ja\n\nAsk on the mailing list first: ja\n\n```\nmail kettle\n```"
    )
    assert docs.pairs() == known
    before = docs.files(with_ledger=True)
    docs.update()
    assert docs.files(with_ledger=True) == before
    docs.update("nein")
    assert docs.text.count(" nein") == 5 and " ja" not in docs.text
    assert "Removed 5" in docs.drafts("--remove").stderr
    assert docs.text == TARGET


def test_a_changed_block_is_stale_until_it_is_edited_or_accepted(docs):
    docs.edit("Old files go after", "All files that are old go after", docs.source)
    docs.edit("the folder `build/` for you", "the folder `build/` all day", docs.source)
    assert "draft:       All files that are old go after 30 days. ja" in docs.update().stderr
    assert (counts(docs), docs.text) == ({"stale": 2}, TARGET)
    assert docs.pairs()["Old files go after 30 days."] == "Alte Dateien gehen nach 30 Tagen."
    docs.edit("Alte Dateien", "Alle alten Dateien")
    messages = docs.update().stderr
    key = messages.partition("README.de.md, ")[2].partition(":")[0]
    docs.drafts("--accept", key)
    assert counts(docs) == {}
    assert docs.pairs()["It watches the folder `build/` all day."].startswith("Es beobachtet")


def test_a_rewritten_block_is_stale_only_if_it_alone_has_the_old_ones_place(docs):
    docs.edit("## Example", "## How to run it", docs.source)
    docs.edit("Old files go after 30 days.", "Nothing is deleted.\n\nMind your disk.", docs.source)
    assert counts(docs) == {"written": 2, "stale": 1}


def test_other_numbers_show_a_change_without_a_ledger(project):
    docs = project({"README.md": SOURCE.replace("30", "60"), "README.de.md": TARGET})
    assert counts(docs) == counts(docs) == {"stale": 1}
    assert not any("60" in source for source in docs.pairs())


def test_changed_code_is_reported(project):
    docs = project({"README.md": SOURCE + SECTION, "README.de.md": TARGET})
    docs.update()
    docs.edit("first: ja", "zuerst:")
    docs.update()
    docs.edit("mail kettle", "mail kettle-users", docs.source)
    assert counts(docs) == {"written": 1, "stale": 1}
    assert docs.text.endswith("```\nmail kettle\n```")


def test_an_edited_draft_is_a_persons_and_keeps_its_code(docs):
    docs.edit("days.\n", f"days.\n{SECTION}", docs.source)
    docs.update()
    docs.edit("Ask on the mailing list first: ja", "Fragen!")
    docs.update("nein")
    assert docs.pairs()["Ask on the mailing list first:"] == "Fragen!"
    docs.drafts("--remove")
    assert docs.text == TARGET + "\n\nFragen!\n\n```\nmail kettle\n```"


def test_a_new_link_brings_its_definition(project):
    source = f"{SOURCE}\nSee [the wiki][wiki].\n\n[unused]: a.html\n[wiki]: b.html\n"
    docs = project({"README.md": source, "README.de.md": TARGET + "\n"})
    docs.update()
    assert docs.text == TARGET + "\n\nSee [the wiki][wiki]. ja\n\n[wiki]: b.html\n"
    docs.edit("See [the wiki][wiki]. ja", "Siehe [Wiki][wiki].")
    docs.drafts("--remove")
    assert docs.text.endswith("[wiki]: b.html\n")


def test_a_formatter_accepts_nothing(docs):
    docs.edit("days.\n", "days.\n\nIt is *very* quick indeed.\n", docs.source)
    docs.update()
    docs.edit("It is *very* quick", "It is _very_\nquick")
    formatted = docs.text
    assert (counts(docs), docs.text) == ({"written": 1}, formatted)


def test_a_draft_goes_with_its_source_and_a_persons_block_stays(docs):
    docs.edit("days.\n", f"days.\n{SECTION}", docs.source)
    docs.update()
    docs.write(docs.source, SOURCE.replace("It watches the folder `build/` for you.\n\n", ""))
    assert "no longer has the source of 1 of its blocks" in docs.update().stderr
    assert docs.text == TARGET


def test_a_renamed_document_keeps_its_drafts_and_stale_blocks(docs):
    docs.edit("days.\n", f"days at most.\n{SECTION}", docs.source)
    docs.update()
    docs.source = docs.source.rename(docs.folder / "GUIDE.md")
    docs.target = docs.target.rename(docs.folder / "GUIDE.de.md")
    assert counts(docs) == {"written": 2, "stale": 1}
    docs.drafts("--remove")
    assert docs.text == TARGET


def test_moving_a_source_block_drafts_nothing(docs):
    last = "Old files go after 30 days.\n"
    docs.write(docs.source, f"{last}\n{SOURCE.removesuffix(last)}")
    assert (counts(docs), docs.text) == ({}, TARGET)


def test_a_persons_block_is_told_from_a_draft_with_the_same_words(docs):
    table = {"Example": "Beispiel"}
    docs.edit("# Kettle\n", "# Kettle\n\n## Example\n", docs.source)
    docs.update(table=table)
    assert docs.text.count("## Beispiel") == 2
    docs.edit("# Kettle\n", "# Kettle\n\nA new first paragraph.\n", docs.source)
    docs.update(table=table)
    docs.drafts("--remove")
    assert docs.text == TARGET


@pytest.mark.parametrize("is_deleted_by_hand", [False, True])
def test_a_persons_block_without_a_source_outlasts_a_draft_like_it(project, is_deleted_by_hand):
    target = TARGET.replace("# Kettle\n", "# Kettle\n\nViel Spaß.\n")
    docs = project({"README.md": SOURCE, "README.de.md": target})
    docs.update()
    docs.edit("## Example\n", "## Example\n\nHave fun.\n", docs.source)
    docs.update(table={"Have fun.": "Viel Spaß."})
    assert docs.text.count("Viel Spaß.") == 2
    if is_deleted_by_hand:
        docs.write(docs.target, target)
    for _ in range(2):
        docs.drafts("--remove")
        assert docs.text == target


def test_the_source_stands_in_until_there_is_a_draft_or_a_person_deletes_it(docs):
    docs.edit("days.\n", f"days.\n{SECTION}", docs.source)
    known = docs.pairs()
    assert counts(docs, *HELD) == {"held": 2}
    assert (docs.text, docs.pairs()) == (f"{TARGET}\n{SECTION[:-1]}", known)
    docs.drafts("--remove")
    assert docs.text == TARGET
    docs.update("ja", *HELD)
    docs.write(docs.target, TARGET)
    for _ in range(2):
        assert (counts(docs, *HELD), docs.text) == ({"held": 2}, TARGET)
    assert counts(docs) == {"written": 2}
    assert docs.text.endswith("mail kettle\n```")


def test_what_a_translation_has_always_lacked_comes_only_with_a_draft(project):
    docs = project({"README.md": SOURCE + SECTION, "README.de.md": TARGET})
    for _ in range(2):
        assert (counts(docs, *HELD), docs.text) == ({"held": 2}, TARGET)
    assert counts(docs) == {"written": 2}


def test_by_default_a_project_gets_only_confident_drafts(docs):
    docs.edit("days.\n", f"days.\n{SECTION}", docs.source)
    document, gaps, _ = opened(docs, is_review=False)
    reasons = [why_empty(document, 0, Draft(("Hilfe",), sure), None) for sure in (0.6, 0.7)]
    assert (len(gaps), reasons) == (2, [UNSURE, None])


def test_a_stub_is_passed_over(project):
    stub = "Перевод этой страницы теперь находится на нашем сайте, а не здесь.\n"
    source = SOURCE + "\n" + "".join(f"- Step {n}\n" for n in range(20))
    docs = project({"README.md": source, "README.ru.md": stub, "README.de.md": TARGET})
    assert "README.ru.md: passed over" in docs.update().stderr


def test_a_rejected_draft_stays_out_until_its_wording_changes(docs):
    docs.edit("- Stop", "- Wait a little.\n- Stop", docs.source)
    docs.update()
    docs.drafts("--reject", key_of(docs, "Wait"))
    assert (counts(docs), docs.text) == ({"empty": 1}, TARGET)
    docs.update("nein")
    assert "Wait a little. nein" in docs.text


def test_a_draft_that_holds_a_persons_row_gives_way_to_its_source(docs):
    docs.edit("days.\n", "days.\n\n| Word | Use |\n|-|-|\n| Tea | For drinking |\n", docs.source)
    docs.update()
    docs.edit("| Tea ja | For drinking ja |", "| Tee | Zum Trinken |")
    docs.drafts("--remove")
    assert docs.text == TARGET + "\n\n| Word | Use |\n|-|-|\n| Tee | Zum Trinken |"


def test_a_draft_that_comes_back_by_a_revert_is_not_learned(docs):
    docs.edit("- Stop", "- Wait a little.\n- Stop", docs.source)
    docs.update()
    earlier = docs.text
    docs.update("nein")
    docs.write(docs.target, earlier)
    assert "Wait a little." not in docs.pairs()
    assert (counts(docs), docs.text) == ({"written": 1}, earlier)


def test_a_copy_of_the_source_is_filled_and_can_be_restored(project):
    copy = SOURCE.replace("## Example", "## Beispiel")
    docs = project({"README.md": SOURCE, "README.de.md": copy})
    assert docs.pairs() == {"Example": "Beispiel"}
    docs.update()
    assert "Old files go after 30 days. ja" in docs.text and "# Kettle\n" in docs.text
    docs.drafts("--remove")
    assert (docs.text, docs.pairs()) == (copy, {"Example": "Beispiel"})


def test_a_languages_folder_gets_new_pages_and_other_folders_are_no_languages(project):
    about_systems = "# Systems\n\nIt runs on every operating system that we have tried it with.\n"
    files = {"docs/a.md": SOURCE, "docs/os/a.md": about_systems, "docs/de/a.md": TARGET}
    docs = project({**files, "docs/de/os/a.md": None})
    before = docs.files()
    assert counts(docs) == {"written": 2}
    assert docs.text.startswith("# Systems ja\n\nIt runs")
    docs.drafts("--remove")
    assert docs.files() == before


def opened(docs, *, is_review=True):
    options = FillOptions(is_update=True, is_review=is_review)
    reading = ReadContext(("en", "de"))
    document = MarkdownDocument(docs.source, docs.source.read_bytes(), reading, options)
    document.open_output(destination := Destination(docs.target, False, SILENT))

    def save(content):
        commit(
            docs.folder, [Write(destination, content)], [document.page("de", content, {})], SILENT
        )

    return document, document.gaps(("en", "de")), save


@pytest.mark.parametrize("position", [0, 1, 2])
def test_a_review_confirms_one_block_and_can_undo_that(docs, position):
    docs.edit("days.\n", f"days at most.\n{SECTION}", docs.source)
    document, gaps, save = opened(docs)
    assert gaps[0].unfinished == ("Alte Dateien gehen nach 30 Tagen.",)
    key, earlier = gaps[position].key, document.entry(gaps[position].key)
    confirmed = Draft(("Bestätigt",), 1.0, is_confirmed=True)
    save(document.render([confirmed if k == position else None for k in range(len(gaps))]))
    assert docs.pairs()[gaps[position].requests[0].text] == "Bestätigt"
    document, rest, save = opened(docs)
    assert [gap.key for gap in rest] == [gap.key for gap in gaps if gap.key != key]
    save(document.restored({key: earlier}))
    assert docs.text == TARGET


def test_the_review_command_takes_documents(docs):
    docs.edit("days.\n", f"days at most.\n{SECTION}", docs.source)
    docs.update()
    before, review = docs.text, "/api/reviews/de"
    with serving(docs.folder, "--jobs", 1, name="review") as server:
        listed = until(lambda: server.ask(review)["rows"])
        rows = {row["forms"][0]["text"]: row["id"] for row in listed}
        texts = {"Old files go after 30 days at most.": "Nach 30 Tagen.", "Getting help": "Hilfe"}
        answers = [{"id": rows[source], "texts": [text]} for source, text in texts.items()]
        assert server.ask(f"{review}/confirm", {"answers": answers})["refusals"] == {}
        assert texts.items() <= docs.pairs().items() and len(docs.listed()) == 1
        for answer in answers:
            assert server.ask(f"{review}/undo", {"rows": [answer["id"]]})["refusals"] == {}
            assert answer["texts"][0] not in docs.text
    assert docs.text == before
    assert len(docs.listed()) == 2 and counts(docs) == {"written": 2, "stale": 1}


NEW_LINES = [
    "\nA new paragraph.\n",
    "\n## Example\n",
    "- An item.",
    "  - A nested item.",
    "| `x` | A row |",
    "\n```\ncode\n```\n",
    "\n> A quotation.\n",
    "\n[label]: a.html\n",
]
places = st.integers(0, SOURCE.count("\n"))


@settings(max_examples=25, phases=[Phase.generate])
@given(st.lists(st.tuples(places, st.sampled_from(NEW_LINES)), min_size=1, max_size=4))
def test_whatever_the_source_gains_a_persons_text_stays(project, additions):
    docs = project({"README.md": SOURCE, "README.de.md": TARGET})
    lines = SOURCE.split("\n")

    def fill():
        document, gaps, save = opened(docs, is_review=False)
        save(document.render(Draft(tuple(f"{r.text} ja" for r in g.requests), 0.8) for g in gaps))

    fill()
    for place, line in additions:
        lines.insert(place, line)
        docs.write(docs.source, "\n".join(lines))
        fill()
        assert not any(target.endswith(" ja") for target in docs.pairs().values())
    docs.drafts("--remove")
    assert docs.text == TARGET
