"""Which learned templates get a clause, in a corpus large enough for the strict tests."""

import random

import pytest

import ebmt_prolog
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS
from ebmt_prolog.methods.templates.syntax import format_template
from ebmt_prolog.methods.templates.template import GIVEN
from ebmt_prolog.model.scoring.pruning import LEAST_ROOM, PER_EXAMPLE

FRAMES = {
    'could not open the {} "%s"': "no pudo abrir el {} «%s»",
    "the {} is empty.": "el {} está vacío.",
    "remove the {} (and its copy)": "quitar el {} (y su copia)",
    "name of the {}": "nombre del {}",
    "empty {}": "{} vacío",
    "{}": "{}",
    "new {}": "{} nuevo",
    "send the {} by air mail": "enviar el {} por correo aéreo",
}


def corpus(size):
    draw = random.Random(0)
    nouns = sorted({"".join(draw.choices("bdfgklmprst", k=5)) for _ in range(70)})
    pairs = [(s.format(n), t.format(f"{n[::-1]}o")) for n in nouns for s, t in FRAMES.items()]
    draw.shuffle(pairs)
    return pairs[:size], pairs[size:]


def learned(model):
    return [rule for rule in model.rules() if GIVEN.isdisjoint(rule.methods)]


@pytest.fixture(scope="module")
def model():
    return ebmt_prolog.learn(corpus(LARGE_CORPUS + 50)[0], ("en", "es"))


@pytest.fixture(scope="module")
def texts(model):
    return {format_template(rule).replace("'", "") for rule in learned(model)}


def test_frames_patterns_and_terms_stay(texts):
    assert {
        "the X1 is empty . <-> el Y1 está vacío .",
        "empty X1 <-> Y1 vacío",
        "send the X1 by air mail <-> enviar el Y1 por correo aéreo",
    } <= texts


@pytest.mark.parametrize("source", ["open the", "name of", "by air", "the X1 by", "X1 is"])
def test_fragments_go(texts, source):
    assert [text for text in texts if text.startswith(f"{source} <->")] == []


def test_no_rule_has_half_a_pair_among_words(model):
    for rule in learned(model):
        for words in (rule.source.words, rule.target.words):
            is_even = words.count("(") == words.count(")") and words.count("«") == words.count("»")
            assert len(words) == 1 or (is_even and words.count('"') % 2 == 0), rule


def test_what_is_left_still_translates_the_rest(model):
    unseen = corpus(LARGE_CORPUS + 50)[1][:40]
    assert sum(model.translate(source).text == target for source, target in unseen) >= 39


@pytest.mark.parametrize("size", [1, 60])
def test_a_small_corpus_has_a_budget_too(size):
    pairs = [("a b c d e f g h i j k l", "m n o p q r s t u v w x"), *corpus(size - 1)[0]]
    model = ebmt_prolog.learn(
        pairs, ("en", "es"), dictionary=dict(zip(*map(str.split, pairs[0]), strict=True))
    )
    assert 0 < len(learned(model)) <= max(LEAST_ROOM, PER_EXAMPLE * size)


def test_a_content_word_needs_something_on_the_other_side():
    pairs = corpus(LARGE_CORPUS + 50)[0]
    loose = [(f"stop {s}", f"parar {t} nombre") for s, t in pairs if " " not in s][:2]
    loose += [(f"stop {s}", f"parar {t}") for s, t in pairs if " " not in s][2:4]
    model = ebmt_prolog.learn(pairs + loose, ("en", "es"))
    with_stop = [rule for rule in learned(model) if "stop" in rule.source.words]
    assert with_stop
    assert [rule for rule in with_stop if "nombre" in rule.target.words] == []


@pytest.mark.parametrize("methods", [None, ["coupling"]])
def test_the_frame_of_a_single_long_sentence_stays(methods):
    pair = "the greatest depth of a pond is 40 metres .", "ike no fukasa wa saidai 40 meetoru da ."
    words = {"greatest": "saidai", "depth": "fukasa", "pond": "ike", "metres": "meetoru"}
    model = ebmt_prolog.learn([pair], ("en", "ja"), dictionary=words, methods=methods)
    sources = {" ".join(map(str, rule.source.symbols)) for rule in model.rules()}
    assert "the greatest depth of a 1 is 2 metres ." in sources


def test_a_paper_s_method_alone_has_no_budget_on_a_few_examples():
    pair = "a b c d e f g h i j k l", "m n o p q r s t u v w x"
    words = dict(zip(*map(str.split, pair), strict=True))
    model = ebmt_prolog.learn([pair], ("en", "es"), dictionary=words, methods=["coupling"])
    assert len(learned(model)) > LEAST_ROOM
