import pytest

from ebmt_prolog.methods.exceptions import Row, mark, summary
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.lexicon.word_alignment import align_words
from ebmt_prolog.methods.templates.syntax import format_side, parse_template
from ebmt_prolog.methods.templates.template import EXAMPLE, Side, Template, Use
from ebmt_prolog.text.sentence import Sentence

FIGURE_3 = [
    "konpyuutaa wo kyouyousuru <-> share the use of a computer",
    "kuruma wo tsukau <-> use a car",
    "jitensya wo tsukau <-> use a bicycle",
    "denwa wo tsukau <-> use the telephone",
    "mahou wo tsukau <-> practice magic",
]
MARKS = [
    ("extra-exceptional", "konpyuutaa wo 'kyouyousuru'"),
    ("general", "kuruma wo tsukau"),
    ("general", "jitensya wo tsukau"),
    ("general", "denwa wo tsukau"),
    ("intra-exceptional", "'mahou' wo 'tsukau'"),
]
CODES = {
    "kyouyousuru": 38520, "tsukau": 38520, "shiyousuru": 38520, "taberu": 33310,
    "kuruma": 14650, "jitensya": 14650, "denwa": 14620, "mahou": 13360, "konpyuutaa": 14630,
    "dentaku": 14630,
}  # fmt: skip
ROWS = [(word, f"c{code}", code) for word, code in CODES.items()]
THESAURUS = Thesaurus(ROWS)
ENTRIES = [
    ("kyouyousuru", "share"), ("tsukau", "use"), ("tsukau", "practice"), ("shiyousuru", "employ"),
    ("kuruma", "car"), ("jitensya", "bicycle"), ("denwa", "telephone"), ("mahou", "magic"),
    ("konpyuutaa", "computer"), ("dentaku", "calculator"), ("taberu", "eat"),
]  # fmt: skip


def dictionary(entries):
    lists = {word: [b for a, b in entries if a == word] for word, _ in entries}
    return Dictionary(
        {w: DictionaryEntry(1, dict.fromkeys(ts, 1 / len(ts))) for w, ts in lists.items()}
    )


LEXICON = Lexicon(dictionary(ENTRIES), dictionary([(b, a) for a, b in ENTRIES]))


def patterns(texts):
    return [
        parse_template(text)._replace(methods=(EXAMPLE,), examples=(number,))
        for number, text in enumerate(texts, 1)
    ]


def shown(templates):
    return [(t.forward.status, format_side(t.source, "X")) for t in templates]


def marks(texts, pairs=(), thesaurus=THESAURUS):
    return shown(mark(patterns(texts), pairs, LEXICON, thesaurus))


def tree(text):
    """`word/head/role` for each token, with heads counted from 1."""
    tokens, heads, roles = zip(*(item.split("/") for item in text.split()), strict=True)
    return Sentence(tokens, heads=tuple(int(head) - 1 for head in heads), roles=roles)


def parsed(*rows):
    """The texts and the pairs for rows of an object, a verb and the target's tree."""
    pairs = [
        Pair(number, tree(f"{noun}/3/obj wo/1/case {verb}/0/root"), tree(target))
        for number, (noun, verb, target) in enumerate(rows, 1)
    ]
    return [f"{' '.join(p.source.tokens)} <-> {' '.join(p.target.tokens)}" for p in pairs], pairs


CAR = ("kuruma", "tsukau", "use/0/root a/3/det car/1/obj")
TELEPHONE = ("denwa", "tsukau", "use/0/root the/3/det telephone/1/obj")


def test_figure_3_with_trees():
    share = "share/0/root the/3/det use/1/obj of/6/case a/6/det computer/3/nmod"
    texts, pairs = parsed(
        ("konpyuutaa", "kyouyousuru", share),
        CAR,
        ("jitensya", "tsukau", "use/0/root a/3/det bicycle/1/obj"),
        TELEPHONE,
        ("mahou", "tsukau", "practice/0/root magic/1/obj"),
    )
    assert texts == FIGURE_3
    assert marks(texts, pairs) == MARKS


def test_figure_3_by_the_dictionary_alone():
    assert marks(FIGURE_3) == MARKS


@pytest.mark.parametrize("subject", [((), ()), (("watashi", "ha"), ("I",))])
@pytest.mark.parametrize(
    "entries",
    [
        ENTRIES,
        [entry for entry in ENTRIES if entry[1] != "practice"],
        [("kyouyousuru", "share the use of"), ("watashi", "I"), *ENTRIES[1:]],
    ],
)
def test_figure_3_with_the_aligners_links(subject, entries):
    pairs = [
        Pair(n, Sentence(subject[0] + t.source.words), Sentence(subject[1] + t.target.words))
        for n, t in enumerate(patterns(FIGURE_3), 1)
    ]
    pairs, lexicon = align_words(pairs, [((a,), tuple(b.split())) for a, b in entries])
    templates = [Template(Side(p.source.tokens), Side(p.target.tokens), p.links) for p in pairs]
    expected = [(status, " ".join([*subject[0], text])) for status, text in MARKS]
    assert shown(mark(templates, pairs, lexicon, THESAURUS)) == expected


def test_marks_belong_to_a_direction():
    turned = [template.reversed() for template in patterns(FIGURE_3)]
    marked = mark(turned, (), LEXICON.reversed(), THESAURUS)
    assert shown(template.reversed() for template in marked) == MARKS
    assert {(t.forward.status, t.source.exact) for t in marked[:1]} == {("neutral", ())}


def test_the_introductions_two_examples_are_enough():
    assert marks(FIGURE_3[:2]) == [MARKS[0], ("neutral", "kuruma wo tsukau")]


def test_one_group_is_not_general_so_nothing_is_intra_exceptional():
    assert {status for status, _ in marks([*FIGURE_3[1:3], FIGURE_3[4]])} == {"neutral"}


def test_a_root_of_another_code_is_not_compared():
    assert marks(["mahou wo taberu <-> eat up all of the magic", *FIGURE_3])[0][0] == "neutral"


def test_variables_correspond():
    texts = ["X1 wo kyouyousuru <-> share the use of Y1", "X1 wo tsukau <-> use Y1", FIGURE_3[1]]
    assert marks([*texts, "X1 wo tsukau <-> practice Y1"]) == [
        ("extra-exceptional", "X1 wo 'kyouyousuru'"),
        ("general", "X1 wo tsukau"),
        ("general", "kuruma wo tsukau"),
        ("intra-exceptional", "X1 wo 'tsukau'"),
    ]


def test_a_variable_that_hides_the_extra_words_does_not_clear_the_root():
    assert marks([*FIGURE_3[:2], "X1 wo kyouyousuru <-> share Y1"])[0] == MARKS[0]


def test_the_verb_is_blamed_though_the_noun_also_has_a_neighbour():
    assert marks([FIGURE_3[0], "dentaku wo tsukau <-> use a calculator"])[0] == MARKS[0]


def test_an_idiom_of_a_plain_verb_has_its_object_quoted_too():
    texts = ["denwa wo tsukau <-> use up all of the telephone", FIGURE_3[1]]
    assert marks(texts)[0] == ("extra-exceptional", "'denwa' wo 'tsukau'")


def test_a_dependent_that_is_not_translated_by_the_dictionary_breaks_equivalence():
    linked = [t._replace(links=((0, 2), (2, 0))) for t in patterns([FIGURE_3[1], FIGURE_3[3]])]
    assert [t.forward.status for t in mark(linked, (), LEXICON, THESAURUS)] == ["general"] * 2
    linked[1] = linked[1]._replace(target=Side(("use", "the", "line")))
    assert [t.forward.status for t in mark(linked, (), LEXICON, THESAURUS)] == ["neutral"] * 2


def test_of_two_general_families_the_larger_stays_general():
    more = marks([*FIGURE_3, "denwa wo tsukau <-> practice the telephone"])
    assert more[:5] == MARKS
    assert more[5][0] == "intra-exceptional"


def test_a_tree_shows_that_one_short_word_is_an_element():
    texts, pairs = parsed(CAR, ("denwa", "shiyousuru", "employ/0/root up/1/advmod telephone/1/obj"))
    assert marks(texts, pairs)[1] == ("extra-exceptional", "denwa wo 'shiyousuru'")
    assert marks(texts)[1][0] == "neutral"


def test_only_a_tree_and_a_persons_thesaurus_let_step_4_compare_different_words():
    texts, pairs = parsed(CAR, TELEPHONE, ("mahou", "shiyousuru", "employ/0/root magic/1/obj"))
    assert marks(texts, pairs)[2][0] == "intra-exceptional"
    assert marks(texts)[2][0] == "neutral"
    assert marks(texts, pairs, Thesaurus(ROWS, induced=True))[2][0] == "neutral"


def test_a_template_takes_its_part_of_the_examples_tree():
    _, pairs = parsed(CAR, ("denwa", "shiyousuru", "employ/0/root up/1/advmod telephone/1/obj"))
    texts = ["X1 wo tsukau <-> use a Y1", "X1 wo shiyousuru <-> employ up Y1"]
    assert marks(texts, pairs)[1] == ("extra-exceptional", "X1 wo 'shiyousuru'")


def test_marking_again_clears_marks_that_no_longer_hold_and_changes_nothing_else():
    given = [t._replace(count=3, forward=Use(0.5, 0.25)) for t in patterns(FIGURE_3)]
    marked = mark(given, (), LEXICON, THESAURUS)
    assert mark(marked, (), LEXICON, THESAURUS) == marked
    assert mark(marked[1:], (), LEXICON, THESAURUS) == marked[1:]
    assert mark(marked[4:], (), LEXICON, THESAURUS) == given[4:]


def test_a_rule_that_is_off_is_no_ground_for_a_mark():
    exceptional, plain = patterns(FIGURE_3[:2])
    off = plain._replace(forward=Use(enabled=False))
    assert mark([exceptional, off], (), LEXICON, THESAURUS)[0].forward.status == "neutral"


def test_a_part_with_the_extra_words_but_not_their_root_is_switched_off():
    parts = [
        ("X1 wo X2 <-> Y2 the use of a Y1", (1,), False),
        ("X1 wo X2 <-> Y2 the use of a Y1", (1, 2), True),
        ("X1 wo kyouyousuru <-> share the use of a Y1", (1,), True),
        ("konpyuutaa wo <-> a computer", (1,), True),
    ]
    cut = [parse_template(t)._replace(methods=("coupling",), examples=ids) for t, ids, _ in parts]
    templates = [*cut, *patterns(FIGURE_3[:2])]
    marked = mark(templates, (), LEXICON, THESAURUS)
    assert [t.forward.enabled for t in marked[:4]] == [enabled for _, _, enabled in parts]
    assert marked[0].backward.enabled
    large = [Pair(n, Sentence(("a",)), Sentence(("b",))) for n in range(300)]
    assert mark(templates, large, LEXICON, THESAURUS)[0].forward.enabled
    assert mark(templates, (), LEXICON, Thesaurus(ROWS, induced=True))[0].forward.enabled


def test_an_exceptional_root_accounts_for_its_extra_words():
    given = [t._replace(forward=Use(0.5, 0.01)) for t in patterns(FIGURE_3[:2])]
    assert [t.forward.lexical for t in mark(given, (), LEXICON, THESAURUS)] == [1.0, 0.01]


def test_a_users_template_keeps_its_quotes():
    own = parse_template("X1 'wo' kyouyousuru <-> share the use of Y1")
    marked = mark([own, *patterns(FIGURE_3)], (), LEXICON, THESAURUS)
    assert shown(marked)[0] == ("extra-exceptional", "X1 'wo' kyouyousuru")


def test_the_summary_counts_every_template_under_its_roots_code():
    texts = [*FIGURE_3, "taberu <-> eat", "X1 . <-> Y1 ."]
    assert summary(mark(patterns(texts), (), LEXICON, THESAURUS), LEXICON, THESAURUS) == [
        Row("38520", "tsukau", total=5, general=3, extra=1, intra=1),
        Row("33310", "taberu", 1, 0, 0, 0),
        Row("", "", 1, 0, 0, 0),
    ]
