"""Steps 3 and 4 by counting, for a model without a thesaurus.

Induced classes do not say which words should translate alike. But the corpus shows how each word
is translated elsewhere, and a phrase is exceptional if it keeps departing from that.
"""

from collections.abc import Sequence
from functools import cache
from itertools import islice

from ebmt_prolog.methods.exceptions.steps import Mark
from ebmt_prolog.methods.lexicon.dictionary import Words, fold, stem
from ebmt_prolog.methods.lexicon.index import PhraseIndex
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.renderings import SAMPLE, has_stem
from ebmt_prolog.methods.templates.template import Status, Template
from ebmt_prolog.text.words import is_word

LONGEST = 3
"""The most source words in an idiom. A longer rule merely contains one."""
LEAST_EXAMPLES = 2
"""So many examples must have the idiom, and so many others each of its words."""
STEADY = 0.7
"""The share of the source's examples that must have the target."""
SPECIFIC = 0.3
"""The rarer side must occur at least this share of the times that the other does."""
RARE = 0.15
"""A target word in a greater share of a source word's other examples translates that word."""


def idioms(templates: Sequence[Template], pairs: Sequence[Pair], backward: bool) -> dict[int, Mark]:
    """The marks of the templates that are idioms in one direction, by position."""
    is_idiom = cache(_Corpus([pair.reversed() for pair in pairs] if backward else pairs).is_idiom)
    marks = {}
    for number, template in enumerate(templates):
        if template.count < LEAST_EXAMPLES or not template.use(backward).enabled:
            continue
        side = template.side(backward)
        source, target = side.words, template.side(not backward).words
        if 1 < len(source) <= LONGEST and is_idiom(source, target):
            exact = tuple(k for k, symbol in enumerate(side.symbols) if isinstance(symbol, str))
            status: Status = (
                "extra-exceptional" if len(target) > len(source) else "intra-exceptional"
            )
            marks[number] = Mark(status, exact)
    return marks


class _Corpus:
    def __init__(self, pairs: Sequence[Pair]) -> None:
        # Examples that differ only in case, placeholders or punctuation are one piece of evidence.
        distinct = {tuple(map(fold, filter(is_word, p.source.tokens))): p for p in pairs if p.links}
        self._pairs = list(distinct.values())
        self._sources = PhraseIndex([pair.source.tokens for pair in self._pairs])
        self._targets = PhraseIndex([pair.target.tokens for pair in self._pairs])
        self._texts = [fold(" ".join(pair.target.tokens)) for pair in self._pairs]
        self._sample = cache(lambda word: {p.sentence for p in self._sources.find([word], SAMPLE)})

    def is_idiom(self, source: Words, target: Words) -> bool:
        """Whether the two go together, though no source word alone brings any target word."""
        if not all(map(is_word, source + target)):
            return False
        fewer, more = sorted((self._sources.count(source), self._targets.count(target)))
        if fewer < max(LEAST_EXAMPLES, SPECIFIC * more):
            return False
        having = {place.sentence for place in self._sources.find(source)}
        both = having.intersection(place.sentence for place in self._targets.find(target))
        if len(both) < max(LEAST_EXAMPLES, STEADY * len(having)):
            return False
        return all(self._is_foreign(target, word, having) for word in source)

    def _is_foreign(self, target: Words, word: str, having: set[int]) -> bool:
        """Whether the target has no cognate of a word, and no translation that it has elsewhere."""
        others = self._sample(word) - having
        stems = set(map(stem, target))
        if len(others) < LEAST_EXAMPLES or stem(word) in stems:
            return False
        texts = [self._texts[number] for number in others]
        usual = int(RARE * len(texts))
        # Counting stops as soon as a stem has proved too common.
        hits = ((text for text in texts if has_stem(text, root)) for root in stems)
        return not any(next(islice(own, usual, None), None) for own in hits)
