"""`update` does again only what a change calls for."""

import json
import shutil

import polib
import pytest

import ebmt_prolog
from ebmt_prolog.app.workflows import update as workflow
from ebmt_prolog.learning import extension
from tests.learning.invented import invented
from tests.running import files_of, run

PAIRS = list(dict(invented(330, 1)).items())
GAPS = invented(3, 2)
WITH_ZEBRA = [(f"{s} zebra", f"{t} kvaggo") for s, t in invented(4, 3)]
NEW, (ASKED, ANSWER) = WITH_ZEBRA[:3], WITH_ZEBRA[3]


def update(project, *options):
    return run("update", project, "--jobs", 1, *options)


def add_entries(project, pairs):
    path = project / "eo.po"
    catalog = polib.pofile(path) if path.exists() else polib.POFile()
    catalog.metadata = {"Language": "eo", "Content-Type": "text/plain; charset=UTF-8"}
    catalog.extend(polib.POEntry(msgid=source, msgstr=target) for source, target in pairs)
    catalog.save(path)


def draft(project, source):
    return polib.pofile(project / "eo.po").find(source).msgstr


def model_of(project):
    return project / ".ebmt-prolog/eo"


def examples_added(project):
    return json.loads((model_of(project) / "manifest.json").read_bytes()).get("examples_added", 0)


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    project = tmp_path_factory.mktemp("again")
    add_entries(project, [*PAIRS, *((source, "") for source, _ in GAPS)])
    return project, update(project)


@pytest.fixture
def project(first_run, tmp_path, monkeypatch):
    monkeypatch.setattr(extension, "LEAST_EXAMPLES", 300)
    return shutil.copytree(first_run[0], tmp_path / "project")


@pytest.fixture
def loaded(monkeypatch):
    paths = []
    monkeypatch.setattr(
        workflow, "load", lambda p, **k: paths.append(p) or ebmt_prolog.load(p, **k)
    )
    return paths


def test_with_nothing_changed_no_model_is_loaded(project, first_run, loaded):
    before = files_of(project)
    assert update(project).stdout == first_run[1].stdout
    assert (loaded, files_of(project)) == ([], before)


def test_without_the_cache_the_run_comes_to_the_same(project, loaded, tmp_path, monkeypatch):
    before, quick = files_of(project), update(project)
    monkeypatch.setenv("EBMT_PROLOG_CACHE", str(tmp_path / "empty"))
    assert update(project).output == quick.output
    assert (len(loaded), files_of(project)) == (1, before)


def test_a_draft_that_was_taken_out_is_made_again(project):
    catalog = polib.pofile(project / "eo.po")
    catalog.find(GAPS[0][0]).msgstr = ""
    catalog.save()
    update(project)
    assert draft(project, GAPS[0][0]) == GAPS[0][1]


def test_a_correction_alone_renews_its_draft(project):
    run("add", model_of(project), GAPS[0][0], "tute alia")
    update(project)
    assert draft(project, GAPS[0][0]) == "tute alia"


@pytest.mark.parametrize(
    "options", [["--min-confidence", 1], ["--min-ready", 0.1], ["--comment-only"]]
)
def test_another_option_is_a_change(project, loaded, options):
    update(project, *options)
    assert len(loaded) == 1


def test_a_dry_run_does_not_pass_for_a_run(project):
    source, target = invented(1, 4)[0]
    add_entries(project, [(source, "")])
    assert target in update(project, "--dry-run").stdout
    update(project)
    assert draft(project, source) == target


def test_a_few_new_translations_extend_the_model_and_teach_their_words(project):
    weights = (model_of(project) / "weights.json").read_bytes()
    add_entries(project, [*NEW, (ASKED, "")])
    assert "Learned: eo." in update(project, "--min-confidence", 0).stderr
    assert examples_added(project) == len(NEW)
    assert (model_of(project) / "weights.json").read_bytes() == weights
    assert sorted(draft(project, ASKED).split()) == sorted(ANSWER.split())
    model = ebmt_prolog.load(model_of(project))
    for source, target in [*NEW, *PAIRS[:3]]:
        there, back = model.translate(source), model.translate(target, source="eo")
        assert (there.text, there.kind, back.text, back.kind) == (target, "exact", source, "exact")
    assert "Learned" not in update(project).stderr


def test_a_new_translation_outranks_the_learned_rule_for_its_words(project):
    word = PAIRS[0][0].split()[0]
    other = PAIRS[0][0].split()[1]
    add_entries(project, [(word, f"{word[::-1]}o"), (other, "alia")])
    update(project)
    assert examples_added(project) == 2
    results = ebmt_prolog.load(model_of(project)).translate_all([word, other])
    assert [(r.text, r.kind) for r in results] == [(f"{word[::-1]}o", "exact"), ("alia", "exact")]


def test_corrections_outlast_an_extension(project):
    run("add", model_of(project), GAPS[0][0], "tute alia")
    add_entries(project, NEW)
    update(project)
    assert examples_added(project) == len(NEW)
    assert draft(project, GAPS[0][0]) == "tute alia"


def test_additions_mount_up_until_all_is_learned_again(project):
    add_entries(project, NEW)
    update(project)
    add_entries(project, invented(5, 5))
    assert "Learned: eo." in update(project).stderr
    assert examples_added(project) == 0


def test_a_changed_translation_is_unlearned(project):
    catalog = polib.pofile(project / "eo.po")
    catalog.find(PAIRS[0][0]).msgstr = "tute alia frazo nun"
    catalog.save()
    update(project)
    assert PAIRS[0][1] not in (model_of(project) / "examples.jsonl").read_text("utf-8")


def test_an_edited_rule_outlasts_new_translations(project):
    with open(model_of(project) / "rules.pl", "a", encoding="utf-8") as file:
        file.write("trans([okapi], [okapio]).\n")
    add_entries(project, NEW)
    update(project)
    assert run("translate", model_of(project), "okapi").stdout == "okapio\n"
    add_entries(project, invented(1, 6))  # The edit is now part of the model as it was saved.
    update(project)
    assert run("translate", model_of(project), "okapi").stdout == "okapio\n"
