import pickle

import pytest
from ufal import udpipe as library

import ebmt_prolog
from ebmt_prolog.formats.corpus.loader import Corpus
from ebmt_prolog.methods import cases
from ebmt_prolog.support.errors import AnalyserError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.analysers import udpipe
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language import Language, learn_languages, untrained_language


@pytest.fixture(scope="module")
def turkish(turkish_corpus):
    texts, trees = turkish_corpus
    (_, language), _ = learn_languages(("en", "tr"), texts, (None, "udpipe"), (None, trees * 3))
    language.read("okula")
    return pickle.loads(pickle.dumps(language))


def test_a_model_trained_on_the_treebank_parses_raw_text(turkish):
    sentence = Language.load(turkish.dump()).read("Oslo'dan gidelim")
    assert sentence.tokens == ("oslo", "+dan", "gidelim")
    assert (sentence.heads, sentence.roles) == ((2, 0, -1), ("obl", "suffix", "root"))
    assert sentence.tags[-1] == "VERB"
    assert turkish.write(["Denver", "+dan"], sentence).text == "Denver'den"


@pytest.mark.parametrize("text", ["a\n\nb\t%s", '<g id="1">x\0y\ud800', "#", "+ 'dan"])
def test_any_text_gets_one_tree(turkish, text):
    sentence = turkish.read(text)
    assert len(sentence.heads) == len(sentence.tokens)
    assert sentence.heads.count(-1) == 1


def test_a_named_model_uses_its_own_tokeniser_and_is_kept(tmp_path):
    rows = ["1 va ir VERB _ _ 0 root", "2-3 al _ _ _ _ _ _", "2 a a ADP _ _ 4 case"]
    rows += ["3 el el DET _ _ 4 det", "4 mar mar NOUN _ _ 1 obl"]
    reader = library.InputFormat.newConlluInputFormat()
    reader.setText("".join(row.replace(" ", "\t") + "\t_\t_\n" for row in rows) + "\n")
    sentence, sentences = library.Sentence(), library.Sentences()
    reader.nextSentence(sentence)
    for _ in range(20):
        sentences.append(sentence)
    options = "epochs=1;dimension=16;batch_size=5", "iterations=1", "iterations=3;hidden_layer=20"
    path = tmp_path / "es.udpipe"
    path.write_bytes(
        library.Trainer.train("morphodita_parsito", sentences, library.Sentences(), *options)
    )
    files = untrained_language(f"udpipe:{path}").dump()
    path.unlink()
    found = Language.load(files).read("va  al mar")
    assert (found.lemmas, found.heads) == (("ir", "a", "mar"), (-1, 2, 0))


def test_what_is_missing_is_named(tmp_path, monkeypatch):
    path = tmp_path / "model"
    with pytest.raises(AnalyserError, match=r"udpipe:FILE.*\.conllu"):
        untrained_language("udpipe")
    with pytest.raises(AnalyserError, match="model: cannot read"):
        untrained_language(f"udpipe:{path}")
    path.write_text("something else")
    with pytest.raises(AnalyserError, match="model: not a UDPipe 1 model"):
        untrained_language(f"udpipe:{path}")
    monkeypatch.setattr(udpipe, "find_spec", lambda name: None)
    with pytest.raises(AnalyserError, match=r"pip install .\.\[udpipe\]"):
        untrained_language(f"udpipe:{path}")


class Notes(Progress):
    def __init__(self):
        self.said = []

    def note(self, message):
        self.said.append(message)


def test_a_treebank_puts_new_text_on_the_tree_path_by_default(turkish_corpus, monkeypatch):
    texts, trees = turkish_corpus
    model = ebmt_prolog.learn(Corpus(("en", "tr"), [Example(*t) for t in texts], (None, trees)))
    matched, match = [], cases.tree_match
    monkeypatch.setattr(
        cases, "tree_match", lambda old, new: matched.append(new.text) or match(old, new)
    )
    assert model.translate("Oslo'dan gidelim", source="tr").text.lower() == "go from oslo"
    assert ("oslo", "+dan", "gidelim") in matched


def test_without_the_extra_learning_goes_on_and_says_so(turkish_corpus, monkeypatch):
    texts, trees = turkish_corpus
    monkeypatch.setattr(udpipe, "find_spec", lambda name: None)
    notes = Notes()
    (_, language), _ = learn_languages(("en", "tr"), texts, (None, None), (None, trees), notes)
    assert language.analyser.name == "treebank"
    (note,) = notes.said
    assert "New tr text will not be parsed" in note
    assert "pip install '.[udpipe]'" in note


@pytest.mark.parametrize(("spec", "has_heads"), [("treebank", True), (None, False)])
def test_no_parser_is_trained_if_declined_or_without_trees(turkish_corpus, spec, has_heads):
    texts, trees = turkish_corpus
    trees = trees if has_heads else [tree._replace(heads=(), roles=()) for tree in trees]
    notes = Notes()
    (_, language), _ = learn_languages(("en", "tr"), texts, (None, spec), (None, trees), notes)
    assert (language.analyser.name, notes.said) == ("treebank", [])


def test_a_large_treebank_is_sampled_from_end_to_end(turkish_corpus, monkeypatch):
    _, trees = turkish_corpus
    assert udpipe._sample(trees) == trees
    monkeypatch.setattr(udpipe, "MOST_WORDS", 14)
    assert udpipe._sample(trees) == trees[::4]
