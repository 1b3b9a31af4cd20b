"""The reranking features that say how grammatical a candidate is."""

from collections.abc import Sequence
from functools import cache
from math import log

from ebmt_prolog.methods.grammar.tagger import COLUMN
from ebmt_prolog.methods.grammar.words import (
    ARTICLE,
    COPULA,
    DETERMINER,
    GERUND,
    HYPHEN,
    OPEN,
    PARTICIPLE,
    PREPOSITION,
    STOP,
    VERB,
    Words,
)
from ebmt_prolog.translation.decoder.derivation import DISAGREEING, Derivation
from ebmt_prolog.translation.engine.span_types import Analysis

_LEAST_SHARE = 0.1
"""Added to a class's probability, since the tagger errs and translators recast."""
_DOUBLED = 3
"""A word that a joint took out counts so often: its rule has earned the score of a word for it."""
_CUT_OFF = 5
"""So often counts an article or a hyphen that ends a clause. That is a fault beyond doubt."""
_NEVER_BEFORE = {
    ARTICLE: (VERB, PREPOSITION, COPULA, ARTICLE, DETERMINER, PARTICIPLE),
    PREPOSITION: (STOP, PREPOSITION, COPULA),
    DETERMINER: (COPULA, VERB),
}


def grammar_features(
    derivations: Sequence[Derivation], tokens: Sequence[str], analysis: Analysis, words: Words
) -> dict[str, list[float]]:
    """By name, a value for each candidate. `words` are those of the target language."""
    rows = analysis.classes.tolist()

    @cache
    def suitability(word: str, origin: int) -> float:
        """How well a word's class suits the place of its source: a verb's, say, or a noun's."""
        if origin < 0 or word == tokens[origin] or words.word_class(word) not in OPEN:
            return 0.0
        classes = {GERUND, *(reading.word_class for reading in words.readings(word))}
        share = sum(rows[origin][COLUMN[name]] for name in OPEN if name in classes)
        return log(share + _LEAST_SHARE)

    return {
        "joints": [len({place for _, place in each.uses}) for each in derivations],
        "disagreement": [sum(id == DISAGREEING for id, _ in each.uses) for each in derivations],
        "word_class": [sum(map(suitability, each.tokens, each.origins)) for each in derivations],
        "stray_words": [_stray_words(each, words) for each in derivations],
    }


def _stray_words(derived: Derivation, words: Words) -> int:
    """Articles, prepositions and hyphens with nothing to belong to."""
    classes = [STOP, *map(words.word_class, derived.tokens), STOP]
    count = _DOUBLED * len({place for _, place in derived.uses}.difference(derived.places))
    for place, origin in enumerate(derived.origins):
        before, own, after = classes[place : place + 3]
        is_idle = own == PREPOSITION and origin < 0 and before in (STOP, DETERMINER)
        count += is_idle or after in _NEVER_BEFORE.get(own, ())
        count += _CUT_OFF * (own in (ARTICLE, HYPHEN) and after == STOP)
    return count
