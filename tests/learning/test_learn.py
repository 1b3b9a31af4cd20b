import re
from pathlib import Path

import pytest

import ebmt_prolog
from ebmt_prolog.methods.templates.syntax import format_template
from ebmt_prolog.support.errors import CorpusError, EbmtError, LanguageError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.example import Example
from tests.learning.invented import invented
from tests.running import demo_pairs, files_of, finish, start

RUSSIAN = Path("/usr/share/locale/ru/LC_MESSAGES/gettext-tools.mo")


class Notes(Progress):
    def __init__(self):
        self.text = ""

    def note(self, message):
        self.text += message


@pytest.fixture(scope="module")
def tuned():
    notes = Notes()
    swapped = (invented(1, 8)[0][0], invented(1, 9)[0][1])
    return ebmt_prolog.learn([*invented(620, 1), swapped], ("en", "eo"), progress=notes), notes


def test_without_dev_a_slice_tunes_and_every_pair_is_still_learned(tuned):
    model, _ = tuned
    assert model.calibrated
    assert {r.kind for r in model.translate_all(s for s, _ in invented(620, 1))} == {"exact"}


def test_word_order_is_learned_both_ways(tuned):
    model, unseen = tuned[0], invented(20, 2)
    assert [model.translate(s).text for s, _ in unseen] == [t for _, t in unseen]
    assert [model.translate(t, source="eo").text for _, t in unseen] == [s for s, _ in unseen]


def test_a_misaligned_pair_is_reported(tuned):
    assert "1 pair: 1 misaligned" in tuned[1].text


def test_the_same_bytes_whatever_the_jobs(tmp_path, monkeypatch):
    monkeypatch.setattr("ebmt_prolog.learning.PARALLEL_FROM", 0)
    serial, parallel = (
        ebmt_prolog.learn(invented(310, 3), ("en", "eo"), dev=invented(45, 4), jobs=jobs)
        for jobs in (1, 2)
    )
    assert serial.calibrated
    serial.save(tmp_path / "one")
    parallel.save(tmp_path / "two")
    assert files_of(tmp_path / "one") == files_of(tmp_path / "two")


@pytest.mark.skipif(not RUSSIAN.exists(), reason="gettext is installed without its translations")
def test_an_inflected_language_gives_the_same_bytes_whatever_the_hash_seed(tmp_path):
    runs = [start("learn", RUSSIAN, "-o", tmp_path / seed, PYTHONHASHSEED=seed) for seed in "12"]
    for run in runs:
        finish(run)
    assert files_of(tmp_path / "1") == files_of(tmp_path / "2")


def test_an_exact_match_is_trusted_as_far_as_translators_repeat_themselves():
    pairs = invented(60, 5)
    reworded = [(source, "tute alia frazo") for source, _ in pairs[:15]]
    steady, fickle = (
        ebmt_prolog.learn(pairs, ("en", "eo"), methods=["blocks"], dev=invented(40, 6) + again)
        for again in (pairs[:15], reworded)
    )
    assert steady.translate(pairs[20][0]).confidence == 1
    assert fickle.translate(pairs[20][0]).confidence < 0.4


def test_bad_pairs_are_set_aside_and_counted():
    good = [("the red car", "el coche rojo"), ("the red book", "el libro rojo")]
    bad = [
        good[0],
        ("this was never put into Spanish", "this was never put into Spanish"),
        ("word " * 3000, "palabra " * 3000),
        ("yes", "no se pudo abrir el archivo porque no existe en el directorio de datos indicado"),
    ]
    notes = Notes()
    model = ebmt_prolog.learn(good + bad, ("en", "es"), progress=notes)
    for reason in ("1 duplicate", "1 untranslated", "1 too long", "1 misaligned"):
        assert reason in notes.text
    assert model.translate("the red book").text == "el libro rojo"
    assert model.translate("archivo", source="es").unknown == ("archivo",)


def test_two_sentences_get_sensible_links():
    pairs = [("i will drink water", "su içeceğim"), ("i will drink tea", "çay içeceğim")]
    model = ebmt_prolog.learn(pairs, ("en", "tr"), dictionary=[("milk", "süt")])
    coupled = {format_template(rule) for rule in model.rules() if "coupling" in rule.methods}
    assert {"water <-> su", "tea <-> çay"} <= coupled
    assert model.translate("i will drink milk").text == "süt içeceğim"


@pytest.mark.parametrize("methods", [None, ["blocks"], ["coupling"], ["cases"]])
def test_every_method_gets_those_links(methods):
    pairs = [("i will drink water", "su içeceğim"), ("i will drink tea", "çay içeceğim")]
    model = ebmt_prolog.learn(pairs, ("en", "tr"), methods=methods)
    assert model.translate("tea").text == "çay"
    assert {r.target.words for r in model.rules() if r.source.symbols == ("tea",)} <= {("çay",)}


def test_the_most_repeated_rival_is_the_answer():
    model = ebmt_prolog.learn([("open", "abierto"), *[("open", "abrir")] * 2], ("en", "es"))
    result = model.translate("open", nbest=2)
    assert (result.text, result.alternatives[0].text) == ("abrir", "abierto")
    assert result.confidence < 1


@pytest.mark.parametrize("method", ["similarity", "blocks", "coupling", "cases", "exceptions"])
def test_each_method_works_alone(method):
    pairs = [("the red car", "el coche rojo"), ("the red book", "el libro rojo"), ("dog", "perro")]
    model = ebmt_prolog.learn(pairs, ("en", "es"), methods=[method])
    assert {name for rule in model.rules() for name in rule.methods} <= {method, "example"}
    assert "perro" in model.translate("the red dog").text.split()


@pytest.mark.parametrize("pairs", [[("a", "b")], [("?", "!")], [("a " * 150, "b " * 150)]])
def test_the_least_of_corpora(pairs):
    model = ebmt_prolog.learn(pairs, ("en", "es"))
    assert model.translate(pairs[0][0]).text == pairs[0][1]
    assert model.translate("other words").text == "other words"


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (([], ("en", "es")), CorpusError),
        (([("a", "")], ("en", "es")), CorpusError),
        ((["ab"], ("en", "es")), CorpusError),
        (([("a", "\ud800")], ("en", "es")), CorpusError),
        (([("a", "b")],), LanguageError),
        (([("a", "b")], ("en", "en")), LanguageError),
    ],
)
def test_bad_arguments(arguments, error):
    with pytest.raises(error):
        ebmt_prolog.learn(*arguments)


def test_an_unknown_method_lists_the_known():
    with pytest.raises(EbmtError, match="similarity, blocks"):
        ebmt_prolog.learn([("a", "b")], ("en", "es"), methods=["neural"])


def test_a_long_pair_is_stored_but_not_linked():
    """Aligning its words would take minutes."""
    long = tuple(
        re.sub("[.?!]", "", " ".join(side)) for side in zip(*demo_pairs("train"), strict=True)
    )
    model = ebmt_prolog.learn([("water", "su"), long], ("en", "tr"))
    assert model.translate(long[0]).text == long[1]
    assert [rule.links for rule in model.rules() if len(rule.source.symbols) > 100] == [()]


def test_a_stored_text_is_less_certain_under_a_new_key_if_the_old_keys_differ():
    pairs = invented(60, 5)
    first = [Example(*pair, "menu") for pair in pairs]
    second = [
        Example(s, t if n % 2 else "tute alia", "hint") for n, (s, t) in enumerate(pairs[:30])
    ]
    model = ebmt_prolog.learn(first + second, ("en", "eo"), dev=invented(45, 6), methods="blocks")
    old, new = (model.translate(pairs[-1][0], context=key) for key in ("menu", "title"))
    assert (old.confidence, old.ready, new.ready) == (1, 1, 0.5)
    assert 0.5 < new.confidence < 0.8
