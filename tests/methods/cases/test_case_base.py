"""From near examples to templates: retrieval and reuse together."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebmt_prolog.methods.cases import MOST_PROPOSALS, CaseBase
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.proposal import Change

OPEN = ("cannot open the red file", "no abre el archivo rojo", "0-0 1-1 2-2 3-4 4-3")
SEES = (
    "Ann/PROPN/2/nsubj sees/VERB/0/root the/DET/5/det red/ADJ/5/amod car/NOUN/2/obj",
    "Ann/PROPN/4/nsubj kırmızı/ADJ/3/amod arabayı/NOUN/4/obj görür/VERB/0/root",
)


@pytest.fixture(scope="session")
def propose(corpus, sentence):
    def propose(text, *rows, classes=(), links=True):
        pairs, lexicon = corpus(*rows)
        pairs = [pair if links else pair._replace(links=()) for pair in pairs]
        base = CaseBase(pairs, lexicon, Thesaurus(classes))
        found = base.proposals(sentence(text), [(pair, 0.8) for pair in pairs])
        return {written(proposal.template): proposal for proposal in found}

    return propose


def written(template):
    sides = (template.source.symbols, template.target.symbols)
    return " > ".join(" ".join(map(str, side)) for side in sides)


def test_a_difference_becomes_a_slot_where_its_translation_stood(propose):
    found = propose("cannot open the very big file", OPEN)
    proposal = found["cannot open the 1 file > no abre el archivo 1"]
    assert (proposal.start, proposal.end, proposal.slots) == (0, 6, ((3, 5),))
    assert proposal.changes == (Change(("red",), ("very", "big"), 1),)
    assert proposal.template.links == ((0, 0), (1, 1), (2, 2), (4, 3))
    assert (proposal.template.examples, proposal.template.methods) == ((1,), ("cases",))


def test_slots_are_numbered_on_the_source_side_and_may_cross(propose):
    row = ("a of b for c", "C B A", "0-2 2-1 4-0")
    assert "1 of 2 for 3 > 3 2 1" in propose("x of y for z", row)


def test_shared_stretches_are_proposed_as_sub_cases(propose):
    found = propose("we cannot open a red file today", OPEN)
    assert found["cannot open > no abre"][:2] == (1, 3)
    assert found["red file > archivo rojo"][:2] == (4, 6)
    assert found["cannot open 1 red file > no abre 1 archivo rojo"][:2] == (1, 6)


def test_a_deletion_drops_the_linked_words(propose):
    proposal = propose("cannot open the file", OPEN)["cannot open the file > no abre el archivo"]
    assert proposal.changes == (Change(("red",), (), 0),)


@pytest.mark.parametrize("leaning", ["l'", "-"])
def test_a_deletion_leaves_no_half_of_a_word(propose, leaning):
    row = ("part of the entry two", f"partie de {leaning} entrée deux", "0-0 1-1 2-2 3-3 4-4")
    found = propose("part of entry two", row) | propose("part of the two", row)
    assert "part of entry two > partie de entrée deux" in found
    assert f"part of the two > partie de {leaning} deux" not in found


def test_a_deleted_word_without_links_takes_nothing_with_it(propose):
    row = ("open the file", "dosyayı aç", "0-1 2-0")
    assert "open file > dosyayı aç" in propose("open file", row)


def test_an_insertion_widens_a_slot_to_a_linked_neighbour(propose):
    found = propose("cannot open the big red file", OPEN)
    proposal = found["cannot open the 1 file > no abre el archivo 1"]
    assert proposal.changes == (Change(("red",), ("big", "red"), 1),)


def test_a_word_that_shares_its_translation_takes_its_fellow_into_the_slot(propose):
    row = ("open the log file now", "open het logbestand nu", "0-0 1-1 2-2 3-2 4-3")
    proposal = propose("open the lock file now", row)["open the 1 now > open het 1 nu"]
    assert proposal.changes == (Change(("log", "file"), ("lock", "file"), 1),)


def test_a_translation_in_two_pieces_is_replaced_whole(propose):
    row = ("we save the file", "we slaan het bestand op", "0-0 1-1 1-4 2-2 3-3")
    assert "we 1 the file > we 1 het bestand" in propose("we read the file", row)


def test_a_case_that_cannot_be_adapted_gives_way_to_the_next(propose):
    idiom = ("he kicks the bucket", "muere", "0-0 1-0 2-0 3-0")
    plain = ("he kicks the stone", "él patea la piedra", "0-0 1-1 2-2 3-3")
    found = propose("he kicks the ball", idiom, plain)
    assert "he kicks the 1 > él patea la 1" in found
    assert {proposal.template.examples for proposal in found.values()} == {(2,)}


def test_a_word_of_the_same_class_makes_a_case_more_similar(propose):
    classes = [("tea", "drink", None), ("water", "drink", None), ("slowly", "manner", None)]
    rows = [(f"i drink {word}", f"{word} {verb}", "1-1 2-0") for word, verb in
            [("slowly", "içerim"), ("water", "içiyorum")]]  # fmt: skip
    found = propose("i drink tea", *rows, classes=classes)
    alike, unlike = (found[f"i drink 1 > 1 {verb}"].features for verb in ("içiyorum", "içerim"))
    assert alike["case_similarity"] > unlike["case_similarity"]


def test_agreeing_cases_are_counted(propose):
    rows = [(f"open {word}", f"{verb} {word}", "0-0 1-1") for word, verb in
            [("a", "abra"), ("b", "abrir"), ("c", "abrir")]]  # fmt: skip
    found = propose("open d", *rows)
    many, few = found["open 1 > abrir 1"], found["open 1 > abra 1"]
    assert (many.template.count, few.template.count) == (2, 1)
    assert many.features["case_agreement"] > few.features["case_agreement"]


def test_no_placeholder_is_made_up(propose):
    row = ("bad value %s here", "valor %s malo aquí", "0-2 1-0 3-3")
    assert list(propose("bad value here", row)) == ["here > aquí"]


def test_trees_nest_transforms_and_need_no_word_links(propose):
    text = "Bob/PROPN/2/nsubj sees/VERB/0/root the/DET/5/det old/ADJ/5/amod car/NOUN/2/obj"
    found = propose(text, (*SEES, "0-0 1-3 3-1 4-2"), links=False)
    assert "1 sees the 2 car > 1 2 arabayı görür" in found
    assert "the 1 car > 1 arabayı" in found


def test_trees_pair_children_in_any_order(propose):
    text = "the/DET/3/det red/ADJ/3/amod car/NOUN/5/obj Bob/PROPN/5/nsubj sees/VERB/0/root"
    found = propose(text, (*SEES, "0-0 1-3 3-1 4-2"))
    proposal = found["the red car 1 sees > 1 kırmızı arabayı görür"]
    assert proposal.template.links == ((1, 1), (2, 2), (4, 3))


def test_a_segment_without_a_tree_is_adapted_from_examples_with_one(propose):
    found = propose("Ann sees the old car", (*SEES, "0-0 1-3 3-1 4-2"))
    assert "Ann sees the 1 car > Ann 1 arabayı görür" in found


@st.composite
def texts(draw, parsed):
    words = draw(st.lists(st.sampled_from(["a", "b", "c", "d", "%s"]), min_size=1, max_size=7))
    if not parsed:
        return " ".join(words)
    # Any heads at all: crossing arcs, several roots and cycles.
    head, role = st.integers(0, len(words)), st.sampled_from(["obj", "det"])
    return " ".join(f"{word}/X/{draw(head)}/{draw(role)}" for word in words)


@st.composite
def problems(draw):
    rows = []
    for _ in range(draw(st.integers(1, 4))):
        source, target = (draw(texts(draw(st.booleans()))) for _ in range(2))
        link = st.tuples(*(st.integers(0, side.count(" ")) for side in (source, target)))
        rows.append((source, target, " ".join(f"{i}-{j}" for i, j in draw(st.lists(link)))))
    return draw(texts(draw(st.booleans()))), rows


@settings(max_examples=300)
@given(problem=problems())
def test_every_proposal_is_well_formed(propose, sentence, problem):
    text, rows = problem
    found = propose(text, *rows)
    assert len(found) <= MOST_PROPOSALS
    for start, end, template, slots, features, changes, _ in found.values():
        source, target = template.source, template.target
        expected = list(sentence(text).tokens[:end])
        for number, (first, last) in reversed([*enumerate(slots, 1)]):
            assert start <= first < last <= end and last - first < end - start
            expected[first:last] = [number]
        assert source.symbols == tuple(expected[start:])
        assert source.variables == tuple(sorted(target.variables)) == (*range(1, len(slots) + 1),)
        assert sorted(c.variable for c in changes if c.variable) == list(source.variables)
        assert target.symbols and source.words.count("%s") == target.words.count("%s")
        for i, j in template.links:
            assert isinstance(source.symbols[i], str) and isinstance(target.symbols[j], str)
        assert features.keys() == {"case_similarity", "case_agreement", "case_misalignment"}
