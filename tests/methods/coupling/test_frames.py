"""Whole-sentence frames (Figure 3), and the phrases that grammars reject (section 3(d)(ii))."""

import pytest

import ebmt_prolog
from ebmt_prolog.methods.coupling import learn_templates
from ebmt_prolog.methods.coupling.frames import ALONE, PAIRED, frame_slots
from ebmt_prolog.methods.coupling.words import WordCoupler
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair, SpanPair, cut
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.lexicon.word_alignment import align_words
from ebmt_prolog.methods.templates.syntax import format_template
from ebmt_prolog.text.sentence import Sentence

LIMIT = (
    "the total weight of a parcel must never be more than 30 kilograms .",
    "el peso total de un paquete no debe pasar nunca de 30 kilos .",
)
WORDS = {"total": "total", "weight": "peso", "parcel": "paquete", "kilograms": "kilos"}


def pair(number, source, target, links=()):
    return Pair(number, Sentence(tuple(source.split())), Sentence(tuple(target.split())), links)


def test_a_long_sentence_gives_its_frame_and_translates_by_it():
    dictionary = WORDS | {"box": "cajón"}
    model = ebmt_prolog.learn([LIMIT], ("en", "es"), dictionary=dictionary, methods=["coupling"])
    sources = {format_template(rule).partition(" <->")[0] for rule in model.rules()}
    assert "the total weight of a X1 must never be more than X2 kilograms ." in sources
    assert "the total weight of a X1 must never be more than 30 kilograms ." in sources
    result = model.translate("the total weight of a box must never be more than 5 kilograms .")
    assert result.text == "el peso total de un cajón no debe pasar nunca de 5 kilos ."
    assert result.proof.rule.partition(" <->")[0] in {s for s in sources if len(s.split()) == 14}


def test_the_frames_are_few_whatever_the_length():
    entries = [((f"n{k}",), (f"m{k}",)) for k in range(30)]
    texts = (" and ".join(entry[side][0] for entry in entries) for side in (0, 1))
    pairs, lexicon = align_words([pair(1, *texts)], entries)
    learned = learn_templates(pairs, lexicon, Thesaurus(), entries)
    long = {template[:2] for template in learned if len(template.source.symbols) == 59}
    slots = frame_slots(pairs[0], WordCoupler(lexicon, entries))
    listed = [cut(pairs[0], SpanPair(0, 59, 0, 59), each) for each in slots]
    assert long == {frame[:2] for frame in listed}
    assert [frame.arity for frame in listed] == [2] * (PAIRED * (PAIRED - 1) // 2) + [1] * ALONE


def test_a_large_corpus_keeps_the_frames_that_recur():
    def sentence(noun, tail):
        text = f"we regret that your {noun} could not be sent {tail}"
        return text, " ".join(f"{word}o" for word in text.split())

    rows = [sentence("letter", "today"), sentence("parcel", "today"), sentence("card", "on time")]
    rows += [(f"w{n}", f"v{n}") for n in range(LARGE_CORPUS)]
    entries = [((word,), (f"{word}o",)) for word in ("letter", "parcel", "card")]
    pairs, lexicon = align_words([pair(n, *row) for n, row in enumerate(rows, 1)], entries)
    pairs = [p._replace(links=tuple((k, k) for k in range(len(p.source.tokens)))) for p in pairs]
    learned = learn_templates(pairs, lexicon, Thesaurus(), entries)
    (frame,) = [template for template in learned if len(template.source.words) > 8]
    assert format_template(frame).startswith("we regret that your X1 could not be sent today <->")
    assert (frame.examples, frame.forward.enabled, frame.backward.enabled) == ((1, 2), True, True)


ENGLISH = """
start: s
s: np vp
vp: "paints" np | vp pp
np: "a"? /she|fence|old|brushes/+ | np pp
pp: "with" np
"""
JAPANESE = """
start: s
s: pp* "nuru"
pp: np /wa|de|wo/
np: /kanojo|saku|furui|hake/+
"""
PAINT = {"she": "kanojo", "paints": "nuru", "fence": "saku", "old": "furui", "brushes": "hake"}


@pytest.mark.parametrize("methods", [["coupling"], None])
@pytest.mark.parametrize("opening", ["", "oh , "], ids=["parsed", "parsed in part"])
def test_a_rejected_phrase_gives_no_rule(tmp_path, methods, opening):
    def sources(**grammars):
        for code, text in grammars.items():
            (tmp_path / code).write_text(text)
        model = ebmt_prolog.learn(
            [
                (
                    f"{opening}she paints a fence with old brushes",
                    f"{opening}kanojo wa furui hake de saku wo nuru",
                )
            ],
            ("en", "ja"),
            dictionary=PAINT,
            grammars={code: tmp_path / code for code in grammars},
            methods=methods,
        )
        return {" ".join(map(str, rule.source.symbols)).replace("a ", "") for rule in model.rules()}

    assert "fence with old brushes" in sources()
    found = sources(en=ENGLISH, ja=JAPANESE)
    assert not found & {"fence with old brushes", "fence with 1", "fence with old 1"}
    assert {"old brushes", "she paints 1 with 2"} <= found
