from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.methods.lexicon.index import PhraseIndex

sentence = st.lists(st.sampled_from("abAc"), max_size=9).map(tuple)
corpus = st.lists(sentence, max_size=8)


def scan(sentences, phrase):
    wanted = [token.lower() for token in phrase]
    return [
        (number, start)
        for number, tokens in enumerate(sentences)
        for start in range(len(tokens))
        if [token.lower() for token in tokens[start : start + len(phrase)]] == wanted
    ]


@given(corpus, corpus, sentence)
def test_every_span_is_found_where_a_scan_finds_it(indexed, added, segment):
    index = PhraseIndex(indexed)
    for tokens in added:
        index.add(tokens)
    spans = [(s, e) for s in range(len(segment)) for e in range(s + 1, len(segment) + 1)]
    expected = {(s, e): scan(indexed + added, segment[s:e]) for s, e in spans}

    found = {(m.start, m.end): index.occurrences(m) for m in index.matches(segment)}

    assert found == {span: places for span, places in expected.items() if places}
    assert {(s, e): index.find(segment[s:e]) for s, e in spans} == expected
    assert len(index) == len(indexed) + len(added)


def test_a_phrase_does_not_run_across_sentences():
    assert PhraseIndex([("a", "b"), ("c", "d")]).find(("b", "c")) == []


def test_the_empty_phrase_occurs_nowhere():
    assert PhraseIndex([("a",)]).find(()) == []


def test_long_repeats_are_told_apart():
    index = PhraseIndex([("a",) * 300 + ("b",), ("a",) * 300 + ("c",), ("a",) * 300 + ("b",)])
    assert index.find(("a",) * 299 + ("b",)) == [(0, 1), (2, 1)]


def test_a_sample_spreads_over_contexts_and_keeps_added_sentences():
    sentences = [("open", "file")] * 50 + [("open", "door")] * 50
    index = PhraseIndex(sentences)
    index.add(("Open", "window"))
    (match,) = index.matches(["open"])

    *sample, added = index.occurrences(match, 4)

    assert [sentences[number][1] for number, _ in sample] == ["file", "file", "door", "door"]
    assert added == (100, 0)
