"""Cases, and the paper's formulas worked through on them."""

from pytest import approx

from ebmt_prolog.methods.cases import alignment, retrieval
from ebmt_prolog.methods.cases.alignment import Alignment, StoredCase, TagMap
from ebmt_prolog.methods.cases.case import Case, WordClasses, dependency_case
from ebmt_prolog.methods.cases.retrieval import retrieval_similarity, retrieve, tree_match
from ebmt_prolog.methods.cases.reuse import adapt
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus

ENGLISH = "Ann/PROPN/2/nsubj sees/VERB/0/root the/DET/5/det red/ADJ/5/amod car/NOUN/2/obj"
TURKISH = "Ann/PROPN/4/nsubj kırmızı/ADJ/3/attr arabayı/NOUN/4/obj görür/VERB/0/root"


def stored(corpus, *row, links=True):
    (pair,), lexicon = corpus(row)
    pair = pair if links else pair._replace(links=())
    classes = tuple(WordClasses(dictionary, Thesaurus()) for dictionary in lexicon)
    return StoredCase(pair, classes, TagMap([pair], classes))


def flat(text, roles, role="root"):
    words = tuple(text.split())
    leaves = [Case(i, i + 1, words[i : i + 1], r) for i, r in enumerate(roles.split())]
    return Case(0, len(words), words, role, "", tuple(leaves))


def test_every_node_has_text_and_a_role_and_only_leaves_a_tag(sentence):
    root = dependency_case(sentence(ENGLISH))
    assert [(" ".join(case.text), case.role, case.tag) for case in root.walk()] == [
        ("Ann sees the red car", "root", ""),
        ("Ann", "nsubj", "PROPN"),
        ("sees", "head", "VERB"),
        ("the red car", "obj", ""),
        ("the", "det", "DET"),
        ("red", "amod", "ADJ"),
        ("car", "head", "NOUN"),
    ]


def test_a_dependent_in_two_pieces_gives_two_children(sentence):
    text = "a/DET/2/det man/NOUN/3/nsubj came/VERB/0/root who/PRON/5/nsubj sang/VERB/2/acl"
    children = dependency_case(sentence(text)).children
    assert [(c.text, c.role) for c in children] == [
        (("a", "man"), "nsubj"), (("came",), "head"), (("who", "sang"), "acl"),
    ]  # fmt: skip


def test_training_similarity_follows_section_3_1(corpus, sentence):
    case = stored(corpus, ENGLISH, TURKISH, "0-0 1-3 3-1 4-2")
    root = dependency_case(sentence(ENGLISH))
    assert case.tree_alignments(root) == [Alignment(1.0, 0, 4)]
    # Two of three words translate; the roles agree; the tag map takes amod to attr.
    p, q = alignment.P, alignment.Q
    expected = p * (q * 1 + (1 - q) * 2 / 3) + (1 - p) * 2 / 3
    found = case.tree_alignments(root.children[2])
    assert found[0] == (approx(expected), 1, 3, 0)
    assert all(alignment.THRESHOLD <= other.similarity < expected for other in found[1:])


def test_word_links_veto_an_alignment_that_the_dictionary_allows(corpus, sentence):
    source = "red/ADJ/2/amod or/CCONJ/0/root red/ADJ/2/amod"
    target = "rood/ADJ/2/amod of/CCONJ/0/root rood/ADJ/2/amod"
    last = dependency_case(sentence(source)).children[2]
    for links, starts in [(False, [0, 2]), (True, [2])]:
        case = stored(corpus, source, target, "0-0 1-1 2-2", links=links)
        assert [found.start for found in case.tree_alignments(last)] == starts


def test_a_sub_case_below_the_threshold_is_not_aligned(corpus):
    case = stored(corpus, "x a b c d e f g h i", "X A", "0-0 1-1")
    assert case.phrase_alignments(case.source.case(1, 2)) == [Alignment(approx(1.0), 1, 2)]
    assert case.phrase_alignments(case.source.case(1, 10)) == []


def test_retrieval_similarity_follows_section_3_2():
    old, new = flat("a b c d", "det amod head obl"), flat("a x c", "det nummod head", "obj")
    subtags = (2 + retrieval.TRANSFORMATION_COST * 1) / 4
    p = retrieval.P * 2 / (2 + retrieval.HALF_SIZE)
    expected = p * (1 - retrieval.Q) * subtags + (1 - p) * 2 / 4
    assert retrieval_similarity(old, new) == approx(expected)


def test_grammar_counts_for_more_in_larger_cases():
    found = [retrieval_similarity(flat("a " * n, "r " * n), flat("b " * n, "r " * n))
             for n in (1, 2, 5, 20)]  # fmt: skip
    assert 0 == found[0] < found[1] < found[2] < found[3] < retrieval.P


def test_preselection_takes_three_steps_and_applies_the_threshold():
    new = flat("a b c d e", "p q r s t")
    olds = [
        flat("a b c d e f g", "p q r s t u v"),  # two more children
        flat("a b c d e f", "p q r s t u"),  # one more
        flat("a b c d x", "p q r s u"),  # as many
        flat("a b c x y", "t q r s p"),  # the same roles
        flat("v w x y z", "p q r s t"),  # the same roles, but below the threshold
        flat("a b c d x", "p q r s t"),
    ]
    assert [number for number, _ in retrieve([(old, new) for old in olds])] == [5, 3, 2, 1]


def test_transformation_lists_nest(sentence):
    old = dependency_case(sentence(ENGLISH))
    new = dependency_case(sentence(ENGLISH.replace("red", "old")))
    (outer,) = tree_match(old, new).transforms
    (inner,) = outer.nested
    assert (outer.old.text, outer.new.text) == (("the", "red", "car"), ("the", "old", "car"))
    assert (inner.old.text, inner.new.text, inner.nested) == (("red",), ("old",), ())


def test_reuse_falls_back_to_the_next_alignment(corpus, sentence):
    source = "red/ADJ/2/amod cars/NOUN/3/nsubj pass/VERB/0/root red/ADJ/5/amod vans/NOUN/3/obj"
    target = (
        "rode/ADJ/2/amod autos/NOUN/3/nsubj halen/VERB/0/root rode/ADJ/5/amod bussen/NOUN/3/obj"
    )
    case = stored(corpus, source, target, "0-0 1-1 2-2 3-3 4-4", links=False)
    old = dependency_case(sentence(source)).children[2]
    new = dependency_case(sentence("blue/ADJ/2/amod vans/NOUN/0/root"))
    # The first alignment of "red" lies outside the translation of "red vans".
    assert [found[1:3] for found in case.tree_alignments(old.children[0])][:2] == [(0, 1), (3, 4)]
    assert adapt(case.pair, tree_match(old, new), case.tree_alignments).target == (1, "bussen")
