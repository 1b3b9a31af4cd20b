"""Drafting by way of another of the project's languages."""

import polib
import pytest
from sacrebleu import corpus_chrf

import ebmt_prolog
from ebmt_prolog.app.workflows.update.models import SavedModel
from ebmt_prolog.engines.sister import Sister
from ebmt_prolog.support.files.confinement import MODELS
from ebmt_prolog.text.example import Example
from tests.benchmarks.combining import rows_with
from tests.running import run
from tests.serving import serving
from tests.waiting import until

ALL = "--min-confidence", 0, "--jobs", 1
MEMORY, ROWS = 240, 280
TEXTS = [
    ("Open the file", "Abrir el archivo", "Abrir o ficheiro"),
    ("Close the file", "Cerrar el archivo", "Pechar o ficheiro"),
    ("Open the window", "Abrir la ventana", "Abrir a xanela"),
    ("Shut the window", "Cerrar la ventana", ""),
    ("Nobody has translated this", "", ""),
]


def write(path, pairs, fuzzy=()):
    catalog = polib.POFile()
    catalog.metadata = {"Language": path.stem, "Content-Type": "text/plain; charset=UTF-8"}
    for source, text in pairs:
        catalog.append(
            polib.POEntry(msgid=source, msgstr=text, flags=["fuzzy"] * (source in fuzzy))
        )
    catalog.save(path)
    return path


def drafts(path):
    return {entry.msgid: entry for entry in polib.pofile(path) if entry.fuzzy}


def test_update_drafts_from_the_closest_language_and_only_from_peoples_work(shared, tmp_path):
    rows = rows_with("nb", "nn")[:ROWS]
    spanish = write(tmp_path / "es.po", [row[:2] for row in rows_with("es", "gl")[:ROWS]])
    theirs = [row[:2] for row in rows]
    write(tmp_path / "nb.po", theirs)
    target = write(tmp_path / "nn.po", [(s, t * (k < MEMORY)) for k, (s, _, t) in enumerate(rows)])
    untouched = spanish.read_bytes()

    def updated():
        run("update", tmp_path, "--to", "nn", *ALL)
        found = drafts(target)
        texts = [found[s].msgstr if s in found else "" for s, _, _ in rows[MEMORY:]]
        score = corpus_chrf(texts, [[text for _, _, text in rows[MEMORY:]]]).score
        return score, sum("from Norwegian Bokmål (nb)" in str(entry) for entry in found.values())

    score, noted = updated()
    assert noted >= 5
    with serving(tmp_path, "--to", "nn", "--jobs", 1, name="review") as server:
        until(lambda: "from Norwegian Bokmål (nb)" in str(server.ask("/api/reviews/nn")["rows"]))
    write(tmp_path / "nb.po", theirs, fuzzy={source for source, _ in theirs[MEMORY:]})
    alone, noted = updated()
    assert noted == 0
    assert score > alone + 5
    assert spanish.read_bytes() == untouched


def test_a_close_language_that_does_not_help_is_tried_and_left_out(tmp_path):
    """The project is so regular that its own rules make no mistake."""
    words = [a + b for a in ("bal", "kor", "mis", "tun", "ved") for b in ("ano", "ige", "urt")]
    rows = [(f"{a}y {b}", f"f{a[::-1]} {b[::-1]}") for a in words for b in words]
    write(tmp_path / "nb.po", [(source, f"{text}en") for source, text in rows])
    target = write(tmp_path / "nn.po", [(rows[0][0], ""), *rows[1:]])
    run("update", tmp_path, "--to", "nn", *ALL)
    model = SavedModel(tmp_path / MODELS, "nn")
    assert (model.tried_sisters(), model.helpful_sisters()) == (["nb"], [])
    assert drafts(target) and "Bokmål (nb)" not in target.read_text()


def test_closeness_tells_a_sister_from_a_stranger(shared):
    def closeness(language):
        rows = rows_with(language, "gl")
        sister = Sister(language, [Example(*row[:2]) for row in rows])
        return sister.closeness([Example(source, text) for source, _, text in rows])

    assert closeness("es") > closeness("ca") > 0.5 > 0.2 > closeness("hu")


@pytest.fixture
def project(tmp_path):
    (tmp_path / "po").mkdir()
    write(tmp_path / "po" / "es.po", [row[:2] for row in TEXTS])
    write(tmp_path / "po" / "gl.po", [row[::2] for row in TEXTS])
    return tmp_path / "po"


def test_learn_and_pretranslate_join_po_files_by_msgid(project, tmp_path):
    model, target = tmp_path / "model", project / "gl.po"
    run("learn", project, "--from", "es", "--to", "gl", "-o", model, "--jobs", 1)
    examples = [example[:2] for _, example in ebmt_prolog.load(model).examples()]
    assert examples == [row[1:] for row in TEXTS[:3]]
    for output, count in ((target, 1), (tmp_path / "gl.po", 4)):
        result = run("pretranslate", model, project / "es.po", "-o", output, *ALL)
        assert drafts(output)["Shut the window"].msgstr == "Pechar a xanela"
        assert len(drafts(output)) == count
        assert "1 not yet translated into the source language" in result.stderr
    assert polib.pofile(target).find("Open the file").translated()


def test_update_from_a_translation_follows_its_changes(project):
    options = "update", project, "--from", "es", "--to", "gl"
    run(*options, *ALL)
    assert drafts(project / "gl.po")["Shut the window"].msgstr == "Pechar a xanela"
    run(*options, "--check", status=1)
    write(project / "es.po", [*(row[:2] for row in TEXTS[:4]), (TEXTS[4][0], "Cerrar la ventana")])
    run(*options, *ALL)
    assert len(drafts(project / "gl.po")) == 2
    run(*options, "--check")


def test_review_from_a_translation_shows_it_and_writes_by_msgid(project):
    with serving(project, "--from", "es", "--to", "gl", "--jobs", 1, name="review") as server:
        (row,) = until(lambda: [r for r in server.ask("/api/reviews/gl")["rows"] if r["draft"]])
        assert row["forms"][0]["text"] == "Cerrar la ventana"
        assert row["draft"]["texts"] == ["Pechar a xanela"]
        answer = {"id": row["id"], "texts": ["Pechar a fiestra"]}
        review = server.ask("/api/reviews/gl/confirm", {"answers": [answer]})
    assert review["unfillable"] == {"not yet translated into the source language": 1}
    assert polib.pofile(project / "gl.po").find("Shut the window").msgstr == "Pechar a fiestra"
    learned = [e[:2] for _, e in ebmt_prolog.load(project / MODELS / "gl").examples()]
    assert ("Cerrar la ventana", "Pechar a fiestra") in learned
