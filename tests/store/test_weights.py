"""A fault in weights.json is named with its file and line, before anything is saved."""

import json
import pickle

import pytest

import ebmt_prolog
from ebmt_prolog.support.errors import ModelError
from tests.running import files_of, run


def change_weights(folder, change):
    record = json.loads((folder / "weights.json").read_text())
    change(record["backward"])
    (folder / "weights.json").write_text(text := json.dumps(record, indent=2))
    return text.split("\n")


@pytest.mark.parametrize(
    ("change", "message", "shown"),
    [
        (lambda d: d["search"].update(join=5000), "search.join must be a number", '"join": 5000'),
        (lambda d: d["ranking"].update(join="x"), "ranking.join must be a number", '"join": "x"'),
        (lambda d: d["search"].update(language_model=77), "must be 1", '"language_model": 77'),
        (lambda d: d.update(confidence={"bias": None}), "bias must be a number", '"bias": null'),
        (lambda d: d.update(ranking=[]), "ranking must be names and values", '"ranking": []'),
        (lambda d: d.pop("confidence"), 'backward lacks "confidence"', '"backward"'),
    ],
)
def test_a_fault_is_located(folder, corpus, change, message, shown):
    lines = change_weights(folder, change)
    (line,) = [number for number, text in enumerate(lines, 1) if shown in text]
    before = files_of(folder)
    for command in (("learn", corpus, "-o", folder), ("translate", folder, "cold water")):
        error = run(*command, status=1).stderr
        assert f"{folder / 'weights.json'}, line {line}: " in error and message in error
    assert files_of(folder) == before


def test_empty_sections_and_unknown_names_are_no_fault(folder, corpus):
    change_weights(folder, lambda d: d.update(search={}, ranking={"why": "a test"}, confidence={}))
    run("learn", corpus, "-o", folder)
    assert ebmt_prolog.load(folder).translate("su süt", source="tr").text == "water milk"


def test_a_bad_weight_in_the_list_of_edits_is_located_there(folder, corpus):
    record = {"weight": ["forward", "search", "join"], "value": 5000}
    (folder / "edits.jsonl").write_text(json.dumps(record))
    assert "edits.jsonl, line 1" in run("learn", corpus, "-o", folder, status=1).stderr


def test_a_worker_names_the_real_folder(folder):
    change_weights(folder, lambda d: d["search"].update(join=5000))
    with pytest.raises(ModelError) as fault:
        pickle.loads(pickle.dumps(ebmt_prolog.load(folder))).translate("su süt", source="tr")
    assert fault.value.path == folder / "weights.json"
