"""More examples of a consistent language must not lose what fewer covered."""

import random
from functools import cache

import pytest

import ebmt_prolog
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.similarity import fixpoint, learn_templates
from ebmt_prolog.methods.similarity.completion import missed_rules
from ebmt_prolog.text.sentence import Sentence


def mirrored(pick):
    words = [pick(kind, size) for kind, size in zip("stvano", (4, 2, 5, 4, 6, 3), strict=True)]
    return words, [words[k].upper() for k in (5, 3, 4, 2, 1, 0)]


def verb_last(pick):
    """With an article that has no translation, a particle, and adjectives after their nouns."""
    a, n, v, b, m = pick("a", 4), pick("n", 6), pick("v", 4), pick("b", 3), pick("m", 5)
    return ["the", a, n, v, b, m], [word.upper() for word in (n, a, m, b, "wo", v)]


def agreeing(pick):
    s, v, a, n, t = pick("s", 4), pick("v", 4), pick("a", 3), pick("n", 6), pick("t", 3)
    gender = "FM"[int(n[1]) % 2]
    target = (t, s, v, f"L{gender}", n, a + gender)
    return [s, v, "the", a, n, t, "."], [*map(str.upper, target), "."]


def varying(pick):
    """Sentences of several lengths, with a negation in two parts and words that come twice."""
    s, v, n, m = pick("s", 4), pick("v", 5), pick("n", 6), pick("n", 6)
    source, target = [s, v, n], [s, v, n]
    if pick("", 3) == "0":
        source, target = [s, "not", v, n], [s, "ne", v, "pas", n]
    if pick("", 2) == "0":
        source, target = [*source, "with", m], [m, "avec", *target]
    return source, [word.upper() for word in target]


def sentences(language, size, seed):
    choose = random.Random(seed).randrange
    made = (language(lambda kind, count: f"{kind}{choose(count)}") for _ in range(size))
    return [(tuple(source), tuple(target)) for source, target in made]


def learn(examples):
    return learn_templates([Pair(n, *map(Sentence, sides)) for n, sides in enumerate(examples, 1)])


def bindings(symbols, words):
    if not symbols or not words:
        yield from [] if symbols or words else [{}]
    elif isinstance(symbols[0], int):
        for size in range(1, len(words) - len(symbols) + 2):
            for rest in bindings(symbols[1:], words[size:]):
                yield {symbols[0]: words[:size], **rest}
    elif symbols[0] == words[0]:
        yield from bindings(symbols[1:], words[1:])


def coverage(examples, unseen):
    """How many of the unseen pairs the templates derive whole, with no glue."""
    rules = [(t.source.symbols, t.target.symbols, {*t.source.words}) for t in learn(examples)]

    @cache
    def derives(source, target):
        present = set(source)
        return (source, target) in examples or any(
            all(derives(here[n], there[n]) for n in here)
            for left, right, words in rules
            if words <= present
            for there in bindings(right, target)
            for here in bindings(left, source)
        )

    return sum(derives(*pair) for pair in unseen)


@pytest.mark.parametrize("language", [mirrored, verb_last, agreeing, varying])
def test_coverage_does_not_fall_as_the_corpus_grows(language):
    examples, unseen = sentences(language, 120, seed=5), sentences(language, 25, seed=2)
    covered = [coverage(examples[:size], unseen) for size in (15, 20, 120)]
    assert covered == sorted(covered)
    assert covered[-1] == len(unseen)


@pytest.mark.parametrize("language", [mirrored, verb_last, agreeing, varying])
def test_a_strict_run_covers_what_the_papers_run_does(language, monkeypatch):
    examples, unseen = sentences(language, 14, seed=1), sentences(language, 25, seed=2)
    covered = coverage(examples, unseen)
    monkeypatch.setattr(fixpoint, "MAX_UNTESTED", 0)
    assert coverage(examples, unseen) >= covered > 0


def test_a_few_templates_for_each_word_are_enough(monkeypatch):
    monkeypatch.setattr(fixpoint, "MAX_UNTESTED", 0)
    examples = sentences(mirrored, 25, seed=3)
    letters = {}
    encoded = [
        tuple("".join(letters.setdefault(w, chr(65 + len(letters))) for w in side) for side in pair)
        for pair in examples
    ]
    assert 0 < len(missed_rules(encoded)) <= 4 * len({w for source, _ in examples for w in source})
    for template in learn(examples):
        assert sorted(map(str.upper, template.source.words)) == sorted(template.target.words)


def test_text_that_is_not_consistent_gets_no_completion():
    draw = random.Random(0).sample
    assert not missed_rules(
        [("".join(draw("abcdefgh", 4)), "".join(draw("STUVWXYZ", 4))) for _ in range(40)]
    )


def test_the_engine_translates_unseen_sentences_with_them():
    examples, unseen = (
        [tuple(" ".join(side).lower() for side in (s, [f"x{w}" for w in t])) for s, t in pairs]
        for pairs in (sentences(mirrored, 30, seed=1), sentences(mirrored, 10, seed=2))
    )
    model = ebmt_prolog.learn(examples, ("en", "tr"), methods=["similarity"])
    assert [model.translate(source).text for source, _ in unseen] == [t for _, t in unseen]
