import pickle

import pytest

from ebmt_prolog.methods.blocks import extract_examples, extraction, parse_patterns
from ebmt_prolog.support.parallel import Executor

WORDS = {"todos todos": 0.9, "os los": 0.6, "os las": 0.3, "dias días": 0.9, "anos años": 0.9}


@pytest.fixture
def extracted(pairs_of, lexicon_of):
    def run(*lines, **options):
        pairs, patterns = pairs_of(*lines), parse_patterns("A B <-> B A")
        templates = extract_examples(pairs, lexicon_of(WORDS), patterns, **options)
        return {f"{' '.join(t.source.words)} / {' '.join(t.target.words)}": t for t in templates}

    return run


def test_single_blocks_and_joins_of_two_and_three(extracted):
    assert list(extracted("1 2 3 4 = 1 2 3 4")) == [
        f"{words} / {words}"
        for words in ("1", "2", "3", "4", "1 2", "2 3", "3 4", "1 2 3", "2 3 4")
    ]


def test_examples_are_counted_under_their_head_entry(extracted):
    found = extracted(*["todos os dias = todos los días"] * 6, *["todos os = todos las"] * 2)
    common, rare = found["todos os / todos los"], found["todos os / todos las"]

    assert (common.count, common.examples, common.forward.confidence) == (6, (1, 2, 3, 4, 5), 0.75)
    assert (rare.count, rare.examples, rare.forward.confidence) == (2, (7, 8), 0.25)
    assert rare.backward.confidence == 1
    assert common.methods == ("blocks",)


def test_an_example_counts_once_however_often_it_holds_a_block(extracted):
    assert extracted("os 1 2 3 os = los 1 2 3 los")["os / los"].count == 1


def test_links_come_from_the_pair_and_else_from_the_anchors(extracted):
    found = extracted("1 dias anos 2 = 1 años días 2", "1 todos os = 1 todos los = 0-0 1-1 1-2")
    assert found["dias anos / años días"].links == ((0, 1), (1, 0))
    assert found["todos os / todos los"].links == ((0, 0), (0, 1))


def test_a_block_that_loses_a_placeholder_is_left_out(extracted):
    assert list(extracted("1 2 %s 3 = 1 2 %d 3")) == ["1 / 1"]


def test_a_long_block_is_left_out(extracted):
    assert list(extracted(f"1 2 {'x ' * 8} 3 = 1 2 3")) == ["1 / 1", f"2 {'x ' * 8}3 / 2 3"]


class Remote(Executor):
    """Passes everything as a worker process would get it."""

    def map(self, function, shared, items):
        for item in items:
            call, *arguments = pickle.loads(pickle.dumps((function, shared, item)))
            yield call(*arguments)


def test_chunks_merge_to_the_same_result(extracted, monkeypatch):
    lines = ["todos os dias = todos los días", "os anos = las años", "os dias = los días"] * 3
    whole = extracted(*lines)
    monkeypatch.setattr(extraction, "CHUNK", 2)
    assert list(extracted(*lines, executor=Remote()).items()) == list(whole.items())


def test_no_pairs_give_no_examples(extracted):
    assert extracted() == {}
