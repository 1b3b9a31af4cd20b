import pytest

from ebmt_prolog.methods.coupling import learn_templates
from ebmt_prolog.methods.coupling.refinement import MANY_RIVALS, SMALL_SHARE
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, Lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.templates.syntax import format_template
from ebmt_prolog.text.sentence import Sentence

NO_LEXICON = Lexicon(Dictionary({}), Dictionary({}))
PLAY = [
    ("play baseball", "野球 を する", "0-1 0-2 1-0"),
    ("play tennis", "テニス を する", "0-1 0-2 1-0"),
    ("play the piano", "ピアノ を ひく", "0-1 0-2 2-0"),
    ("play the violin", "バイオリン を ひく", "0-1 0-2 2-0"),
]
ENTRIES = [((row[0].split()[-1],), (row[1].split()[0],)) for row in PLAY]
KINDS = Thesaurus(
    (word, kind, None)
    for (word,), kind in zip(
        (e[0] for e in ENTRIES), ["sport"] * 2 + ["instrument"] * 2, strict=True
    )
)
ENGLISH = 'start: vp\nvp: "play" np\nnp: "the"? n\nn: /baseball|tennis|piano|violin/'
JAPANESE = 'start: vp\nvp: np "を" /する|ひく/\nnp: /野球|テニス|ピアノ|バイオリン/'


def pairs(rows):
    return [
        Pair(
            number, Sentence(tuple(source.split())), Sentence(tuple(target.split())),
            tuple(tuple(map(int, link.split("-"))) for link in links.split()),
        )
        for number, (source, target, links) in enumerate(rows, 1)
    ]  # fmt: skip


def learn(examples, thesaurus=KINDS, **options):
    templates = learn_templates(examples, NO_LEXICON, thesaurus, **options)
    assert len({template.key for template in templates}) == len(templates)
    return {format_template(template): template for template in templates}


def splits(rules):
    return {rule for rule in rules if "/" in rule}


def test_section_5_splits_play_by_sport_and_instrument():
    rules = learn(pairs(PLAY), entries=ENTRIES, grammars=(ENGLISH, JAPANESE))
    sport = "[VP] play X1[NP/sport] <-> [VP] Y1[NP] を する"
    instrument = "[VP] play X1[NP/instrument] <-> [VP] Y1[NP] を ひく"
    assert splits(rules) == {sport, instrument}
    assert (rules[instrument].count, rules[instrument].examples) == (2, (3, 4))
    assert not rules[sport].backward.enabled
    fallback = rules["[VP] play X1[NP] <-> [VP] Y1[NP] を する"]
    assert fallback.forward.enabled
    assert fallback.forward.confidence < rules[instrument].forward.confidence


def test_without_syntax_only_the_semantic_category_is_added():
    assert splits(learn(pairs(PLAY))) == {
        "play X1[/sport] <-> Y1 を する",
        "play X1[/instrument] <-> Y1 を ひく",
    }


def test_each_direction_is_refined_alone():
    rules = learn([pair.reversed() for pair in pairs(PLAY)])
    assert splits(rules) == {
        "X1 を する <-> play Y1[/sport]",
        "X1 を ひく <-> play Y1[/instrument]",
    }
    assert all(rules[r].backward.enabled > rules[r].forward.enabled for r in splits(rules))


def test_the_right_one_of_two_inverted_variables_is_split():
    rows = [
        (f"{thing} {verb} {who}", f"{who} plays {thing}", "0-2 1-1 2-0")
        for verb, things in (("suru", "baseball tennis"), ("hiku", "piano violin"))
        for thing, who in zip(things.split(), ("ann", "bob"), strict=True)
    ]
    assert "X1 hiku X2 <-> Y2 plays Y1[/instrument]" in learn(pairs(rows))


def test_a_word_with_a_known_translation_stays_outside_the_variable():
    rows = [*PLAY[:2], *((s.replace("the", "no"), t, "0-1 1-2 2-0") for s, t, _ in PLAY[2:])]
    assert "play X1[/instrument] <-> Y1 を ひく" in learn(pairs(rows))
    rules = splits(learn(pairs(rows), entries=[(("no",), ("ひく",))]))
    assert "play no X1[/instrument] <-> Y1 を ひく" in rules
    assert "play X1[/instrument] <-> Y1 を ひく" not in rules


def test_a_word_that_is_translated_inside_the_variable_makes_no_conflict():
    rows = [
        *((f"buy {thing}", f"BUY {thing.upper()}", "0-0 1-1") for thing in ("tennis", "baseball")),
        *((f"buy red {t}", f"BUY RED {t.upper()}", "0-0 1-1 2-2") for t in ("piano", "violin")),
    ]
    assert not splits(learn(pairs(rows)))


def test_an_unopposed_template_is_kept_whole():
    rules = learn(pairs(PLAY[:2]))
    assert rules["play X1 <-> Y1 を する"].forward.enabled
    assert not splits(rules)


def test_a_category_that_both_rivals_have_splits_neither():
    same = Thesaurus((word, "pastime", None) for (word,), _ in ENTRIES)
    assert not splits(learn(pairs(PLAY), same))


@pytest.mark.parametrize(("induced", "expected"), [(False, 2), (True, 0)])
def test_only_a_thesaurus_splits_and_induced_classes_do_not(induced, expected):
    rows = [
        (f"the {kind}{n}", f"{article} {kind.upper()}{n}", "0-0 1-1")
        for kind, article in (("m", "el"), ("f", "la"))
        for n in range(20)
    ]
    classes = Thesaurus(((f"{k}{n}", k, None) for k in "mf" for n in range(20)), induced)
    found = {rule for rule in splits(learn(pairs(rows), classes)) if rule.startswith("the X1")}
    assert len(found) == expected


@pytest.mark.parametrize(("rivals", "kept"), [(MANY_RIVALS - 1, True), (MANY_RIVALS, False)])
def test_a_small_share_is_dropped_only_among_many_rivals(rivals, kept):
    rows = [("get", "common", "0-0")] * round(1 / SMALL_SHARE)
    rules = learn(pairs(rows + [("get", f"rare{n}", "0-0") for n in range(rivals)]))
    assert rules["get <-> common"].forward.enabled
    assert rules["get <-> rare0"].forward.enabled == kept
    assert rules["get <-> rare0"].backward.enabled


def test_the_leader_of_a_scattered_group_is_kept():
    rows = [("get", f"rare{n}", "0-0") for n in [0, *range(round(3 / SMALL_SHARE))]]
    assert [r for r, t in learn(pairs(rows)).items() if t.forward.enabled] == ["get <-> rare0"]


def test_a_fragment_and_its_variable_have_each_sides_own_categories():
    source = Sentence(
        ("if", "it", "fails", "stop"), tags=("SCONJ", "PRON", "VERB", "VERB"),
        heads=(2, 2, 3, -1), roles=("mark", "nsubj", "advcl", "root"),
    )  # fmt: skip
    target = Sentence(
        ("bei", "Fehler", "anhalten"), tags=("ADP", "NOUN", "VERB"),
        heads=(1, 2, -1), roles=("case", "obl", "root"),
    )  # fmt: skip
    rules = learn([Pair(1, source, target, ((0, 0), (1, 1), (2, 1), (3, 2)))])
    assert "[ADVP] if X1[S] <-> [PP] bei Y1[NP]" in rules


def test_syntax_couples_what_wrong_links_forbid():
    examples = pairs([("play the piano", "ピアノ を ひく", "0-1 2-0 2-2")])
    assert "piano <-> ピアノ" not in learn(examples)
    rules = learn(examples, entries=ENTRIES, grammars=(ENGLISH, JAPANESE))
    assert "[NP] the piano <-> [NP] ピアノ" in rules


def test_a_grammar_for_one_side_types_that_side():
    rules = learn(pairs(PLAY), entries=ENTRIES, grammars=(ENGLISH, None))
    assert "[VP] play X1[NP/instrument] <-> Y1 を ひく" in rules


def test_occurrences_that_disagree_leave_a_template_untyped():
    examples = [
        pair._replace(source=pair.source._replace(tags=(tag,)))
        for pair, tag in zip(
            pairs([("run", "lauf", "0-0")] * 3), ("NOUN", "VERB", "VERB"), strict=True
        )
    ]
    assert set(learn(examples[:2])) == {"run <-> lauf"}
    assert set(learn(examples)) == {"[VP] run <-> lauf"}


def test_no_pairs_give_no_templates():
    assert learn([]) == learn([], grammars=(ENGLISH, None)) == {}
