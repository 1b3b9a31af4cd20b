"""These need Debian's lttoolbox and apertium-eng-spa."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

from ebmt_prolog.support.errors import AnalyserError
from ebmt_prolog.text.analysers import ltproc
from ebmt_prolog.text.language import Language, learn_languages, untrained_language

TEXTS = [("the cats sleep", "los gatos duermen"), *[("files", "archivos")] * 3]


@pytest.fixture(scope="module")
def languages():
    learned, _ = learn_languages(("en", "es-MX"), TEXTS, ("lttoolbox", "lttoolbox"))
    return [pickle.loads(pickle.dumps(Language.load(language.dump()))) for language in learned]


@pytest.fixture
def transducer(languages):
    return languages[1].analyser.analyser.transducer


def test_rare_words_are_cut_into_lemma_and_tags(languages):
    sentence = languages[1].read("Comieron Casas rojas del archivos")
    assert " ".join(sentence.tokens) == "comer +ifi.p3.pl Casa +pl rojo +f.pl del archivos"
    assert (sentence.lemmas[-1], sentence.tags[0], sentence.tags[-1]) == ("archivo", "VERB", "NOUN")


@pytest.mark.parametrize(
    ("source", "tokens", "text"),
    [
        ("mice", "ratón +pl", "ratones"),
        ("x", "luz +pl dormir +pri.p3.pl", "luces duermen"),
        ("x", "+pl luz +pri.p3.pl %s +pl zork +pl", "luz %s zork"),
        ("kittens", "kitten +pl", "kittens"),
        ("The geese", "goose +pl", "Geese"),
    ],
)
def test_words_are_generated_and_no_tag_is_written(languages, source, tokens, text):
    english, spanish = languages
    assert spanish.write(tokens.split(), english.read(source)).text == text


def test_the_round_trip_is_lossless(languages):
    text = "dámelo: fueron ^a/b$ <n> [y] las @mejores \\ *canciones* #que oí\0 jamás"
    sentence = languages[1].read(text)
    assert languages[1].write(sentence.tokens, sentence).text == text


def test_stream_syntax_is_escaped(transducer):
    process = ltproc.LtProc("-w", transducer)
    assert "^gatos/gato<n><m><pl>$" in process.ask(ltproc.escape("[ <\0 ^ gatos \\"))
    assert process.ask("luces").startswith("^luces/")


def test_threads_get_their_own_answers(transducer):
    words = ["gatos", "luces", "casas", "rojas"] * 20
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(ltproc.LtProc("-w", transducer).ask, words)
    assert [answer[1:6] for answer in answers] == words


def test_a_spec_may_name_the_language_or_the_file(transducer):
    for argument in "spa", transducer:
        assert untrained_language(f"lttoolbox:{argument}").read("gatos").tokens == ("gato", "+pl")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (None, "apt-get install lttoolbox"),
        ("read word; echo broken >&2", "lt-proc stopped: broken"),
        ("read word; read more", "no answer in 0.3 seconds"),
    ],
)
def test_a_missing_dead_or_hung_program_is_an_error(
    transducer, tmp_path, monkeypatch, script, message
):
    if script:
        (tmp_path / "lt-proc").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "lt-proc").chmod(0o755)
    process = ltproc.LtProc("-w", transducer)
    with monkeypatch.context() as patch:
        patch.setenv("PATH", str(tmp_path))
        patch.setattr(ltproc, "TIMEOUT", 0.3)
        with pytest.raises(AnalyserError, match=message):
            process.ask("gatos")
    assert process.ask("luces").startswith("^luces/")


@pytest.mark.parametrize(
    ("spec", "message"),
    [("lttoolbox:zzz", "install a package"), ("lttoolbox:no.bin", "no.bin: no such transducer")],
)
def test_missing_data_is_named(spec, message):
    with pytest.raises(AnalyserError, match=message):
        untrained_language(spec)


def test_a_file_that_is_no_transducer_is_named(tmp_path):
    path = tmp_path / "bad.bin"
    path.write_bytes(b"not a transducer")
    with pytest.raises(AnalyserError, match=r"bad\.bin: not a transducer"):
        untrained_language(f"lttoolbox:{path},{path}")
