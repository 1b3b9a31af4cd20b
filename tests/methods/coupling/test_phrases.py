"""Kaji's Figures 4 to 7, rebuilt from the paper's text."""

from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.methods.coupling.analysis import analyse
from ebmt_prolog.methods.coupling.phrases import couple_phrases
from ebmt_prolog.methods.coupling.words import WordCoupler
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, Lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.text.sentence import Sentence

JAPANESE = """
start: s
s: advp s | pp* vp
advp: s "と"
vp: pp? VERB
pp: np ("を" | "は" | "で")
np: NOUN+ | np "の" np | np "と" np
NOUN: /[ABC4]|ドル|車|彼|パス|名|カレント|ピアノ/
VERB: /買う|省略する|仮定する|ひく/
"""
ENGLISH = """
start: s
s: advp "," s | np vp
advp: "if" s
vp: VERB np | vp pp | "is" VERB
pp: ("with" | "of") np
np: ("a" | "the")? NOUN+ | np pp | np "and" np
NOUN: /[ABC]|four|dollars|car|he|path|name|current|piano/
VERB: /buys|omitted|assumed|play/
"""
DICTIONARY = (
    "A=A B=B C=C 4=four ドル=dollars 車=car 彼=he 買う=buys パス=path 名=name カレント=current "
    "省略する=omitted 仮定する=assumed ピアノ=piano"
)


class Figure:
    def __init__(self, japanese, english):
        source, target = Sentence(tuple(japanese.split())), Sentence(tuple(english.split()))
        entries = [tuple((word,) for word in entry.split("=")) for entry in DICTIONARY.split()]
        coupler = WordCoupler(Lexicon(Dictionary({}), Dictionary({})), entries)
        self.possible = coupler.couple(Pair(1, source, target))
        self.source, self.target = analyse(source, JAPANESE), analyse(target, ENGLISH)
        self.units, self.links = couple_phrases(self.source, self.target, self.possible)
        self.coupled = {
            (" ".join(source.tokens[a:b]), " ".join(target.tokens[c:d]))
            for a, b, c, d in self.units
        }


def test_figure_4_rejects_a_car_with_four_dollars():
    figure = Figure("彼 は 4 ドル で 車 を 買う", "he buys a car with four dollars")
    assert figure.target[2, 7] == ("NP",)
    assert (2, 7) not in [unit[2:] for unit in figure.units]
    assert {
        ("車", "a car"),
        ("4 ドル で", "with four dollars"),
        ("車 を 買う", "buys a car"),
        ("彼 は 4 ドル で 車 を 買う", "he buys a car with four dollars"),
    } <= figure.coupled


def test_figure_5_tells_the_two_paths_apart():
    figure = Figure(
        "パス 名 を 省略する と カレント パス を 仮定する",
        "If the path name is omitted , the current path is assumed",
    )
    assert {(0, 2), (0, 9), (6, 2), (6, 9)} <= set(figure.possible)
    assert set(figure.possible) - set(figure.links) == {(0, 9), (6, 2)}
    assert {("パス 名", "path name"), ("カレント パス", "current path")} <= figure.coupled
    assert {(0, 1, 2, 3), (6, 7, 9, 10)} <= set(figure.units)


def test_phrases_and_not_positions_tell_repeated_words_apart():
    figure = Figure("カレント パス の パス 名", "the path name of the current path")
    assert figure.links == [(0, 5), (1, 6), (3, 1), (4, 2)]


def test_a_word_that_nothing_tells_apart_is_not_coupled_alone():
    figure = Figure("パス と パス", "path and path")
    assert figure.links == figure.possible
    assert figure.coupled == {("パス と パス", "path and path")}


def test_a_repeated_word_with_one_counterpart_goes_with_its_phrase():
    figure = Figure("カレント の パス 名", "path name of current and path")
    assert (2, 0) in figure.links
    assert ("パス 名", "path name") in figure.coupled


def test_figure_6_rejects_a_no_b():
    figure = Figure("A の B と C", "B and C of A")
    assert "NP" in figure.source[0, 3]
    assert "NP" in figure.target[2, 5]
    assert {source for source, _ in figure.coupled} == {"A", "B", "C", "B と C", "A の B と C"}
    assert "C of A" not in {target for _, target in figure.coupled}


def test_figure_7a_couples_smallest_with_smallest_and_largest_with_largest():
    figure = Figure("パス 名 を 省略する と", "If the path name is omitted")
    assert {unit for unit in figure.coupled if "名 を 省略する" in unit[0]} == {
        ("名 を 省略する", "name is omitted"),
        ("名 を 省略する と", "name is omitted"),
        ("パス 名 を 省略する", "path name is omitted"),
        ("パス 名 を 省略する", "the path name is omitted"),
        ("パス 名 を 省略する と", "If the path name is omitted"),
    }


def test_figure_7b_couples_verbs_that_the_dictionary_does_not():
    figure = Figure("ピアノ を ひく", "play the piano")
    assert figure.possible == [(0, 2)]
    assert figure.coupled == {
        ("ピアノ", "piano"),
        ("ピアノ", "the piano"),
        ("ピアノ を ひく", "play the piano"),
    }


def test_a_word_with_a_translation_of_two_words_takes_both():
    spans = {(0, 1): (), (1, 2): (), (0, 2): ()}
    assert couple_phrases({(0, 1): ()}, spans, [(0, 0), (0, 1)])[0] == [(0, 1, 0, 2)]


TABLES = st.dictionaries(
    st.sampled_from([(a, b) for b in range(6) for a in range(b)]), st.just(("NP",)), min_size=6
)


@given(TABLES, TABLES, st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), unique=True))
def test_no_remaining_link_leaves_a_unit(source, target, possible):
    units, links = couple_phrases(source, target, possible)
    assert set(links) <= set(possible)
    for a, b, c, d in units:
        assert (a, b) in source
        assert (c, d) in target
        assert all((a <= i < b) == (c <= j < d) for i, j in links)
        assert any(a <= i < b for i, _ in links)
