import pytest

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.text.tokens import tokenise


@pytest.fixture(scope="session")
def lexicon_of():
    """Build both dictionaries from {"source target": probability or (forward, backward)}."""

    def build(cells, occurrences=1):
        forward, backward = {}, {}
        for words, value in cells.items():
            source, target = words.split()
            ahead, back = value if isinstance(value, tuple) else (value, value)
            forward.setdefault(source, DictionaryEntry(occurrences, {})).translations[target] = (
                ahead
            )
            backward.setdefault(target, DictionaryEntry(occurrences, {})).translations[source] = (
                back
            )
        return Lexicon(Dictionary(forward), Dictionary(backward))

    return build


@pytest.fixture(scope="session")
def pairs_of():
    """Build pairs from lines of `source = target` or `source = target = 0-0 1-2`."""

    def build(*lines, first_id=1):
        pairs = []
        for number, line in enumerate(lines, first_id):
            source, target, *rest = line.split(" = ")
            links = tuple(tuple(map(int, link.split("-"))) for link in "".join(rest).split())
            pairs.append(Pair(number, tokenise(source), tokenise(target), links))
        return pairs

    return build
