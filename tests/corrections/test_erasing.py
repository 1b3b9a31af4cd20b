"""A forgotten example leaves every answer at once, and every file at the next `learn`."""

import gzip
import json

import pytest

import ebmt_prolog
from ebmt_prolog.text.example import Example
from tests.running import run

WALRUS = "the walrus is old"
VERBS = {"call": "llamar", "pay": "pagar", "warn": "avisar", "see": "ver", "end": "acabar"}
VERBS |= {"use": "usar", "stop": "parar"}


def files_with(words, folder):
    def content(path):
        return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()

    files = (path for path in folder.rglob("*") if path.is_file())
    return [path.name for path in files if any(word.encode() in content(path) for word in words)]


@pytest.mark.parametrize("how", ["afresh", "continued"])
def test_no_file_or_cache_has_the_text_after_the_next_learn(
    folder, learn, tmp_path, monkeypatch, how
):
    monkeypatch.setenv("EBMT_PROLOG_CACHE", str(tmp_path / "cache"))
    model = ebmt_prolog.load(folder)
    model.forget(rule=model.translate(WALRUS).proof.id)
    model.add("the code is zebra", "la clave es cebra")
    model.add("the code is zebra", "el código es cebra")
    model.add("one", "uno")
    model.forget(example=WALRUS)
    model.forget(example="the code is zebra")
    secrets = ["walrus", "morso", "zebra", "cebra"]
    assert files_with(secrets, tmp_path / "cache")
    (learn() if how == "afresh" else ebmt_prolog.learn([], base=model)).save(folder)
    assert files_with(secrets, tmp_path) == []
    assert model.translate("el archivo", source="es").text  # An open model still works.

    learn([Example(WALRUS, "el morso es viejo", "new key")]).save(folder)  # The corpus has it yet.
    assert files_with(secrets, folder) == []
    assert ebmt_prolog.load(folder).translate("one").text == "uno"


def test_a_model_from_elsewhere_forgets_what_was_erased_here(model, folder, original):
    model.forget(example=WALRUS)
    ebmt_prolog.learn([], base=model).save(folder)
    ebmt_prolog.load(original).save(folder)
    assert WALRUS not in [example.source for _, example in ebmt_prolog.load(folder).examples()]


def test_a_phrase_of_many_examples_goes_with_the_last_of_them(learn, tmp_path):
    pairs = [(f"{en} project falcon", f"{es} proyecto halcón") for en, es in VERBS.items()]
    model = ebmt_prolog.learn([], base=learn(pairs))
    for source, _ in pairs:
        assert "halcón" in model.translate("open project falcon").text
        model.forget(example=source)
    result = model.translate("open project falcon", nbest=5)
    assert "halcón" not in repr(result)
    model.save(tmp_path / "model")
    for options in ([], ["--from", "es"]):
        assert "halcón" not in run("rules", tmp_path / "model", *options).stdout


def test_a_listed_rule_does_not_quote_a_forgotten_example(model, folder):
    model.forget(example=WALRUS)
    rules = map(json.loads, run("rules", folder, "--format", "jsonl").stdout.splitlines())
    quoted = {example["source"] for rule in rules for example in rule["examples"]}
    assert "the file is old" in quoted
    assert WALRUS not in quoted
