"""Possible correspondences between the content words of a pair. They may be ambiguous."""

from collections.abc import Iterable, Iterator
from itertools import chain, product
from math import sqrt

from ebmt_prolog.methods.coupling.analysis import CONTENT, own_tags
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, KnownPhrases, Lexicon, Words, fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Link
from ebmt_prolog.text.placeholders import is_protected, literal_class
from ebmt_prolog.text.sentence import Sentence

LIKELY = 0.3
"""The geometric mean of both learned probabilities at which two words are translations."""
POSSIBLE = 0.05
"""The same, for two words that the aligner has also linked in this pair."""
FIRM_COUNT = 10
"""How often a word must occur for its likely translation to be more than chance."""
FUNCTION_SHARE = 0.01
FUNCTION_COUNT = 50
"""Without tags, a word that reaches both this share of the text and this count is no content."""


class WordCoupler:
    """Couples words through the user's dictionary, and the rest through the learned ones."""

    def __init__(self, lexicon: Lexicon, entries: Iterable[tuple[Words, Words]] = ()) -> None:
        self._lexicon = lexicon
        self._frequent = _frequent(lexicon.forward), _frequent(lexicon.backward)
        self._known = KnownPhrases(entries)
        self._listed_words = [
            {w for entry in self._known.entries for w in entry[n]} for n in (0, 1)
        ]

    def knows(self, word: str, side: int) -> bool:
        """Whether a word's links rest on more than a guess."""
        occurrences = self._lexicon[side].entry(word).occurrences
        return occurrences >= FIRM_COUNT or fold(word) in self._listed_words[side]

    def couple(self, pair: Pair) -> list[Link]:
        sources = _content(pair.source, self._frequent[0])
        targets = _content(pair.target, self._frequent[1])
        listed = {
            (i, j)
            for i, j in self._listed(pair.source, pair.target)
            if (i in sources or not pair.source.tags) and (j in targets or not pair.target.tags)
        }
        if listed and self._needs_dictionary(pair):
            return sorted(listed)
        for i, j in listed:
            sources.pop(i, None)
            targets.pop(j, None)
        links = set(pair.links)
        learned = [
            (i, j)
            for (i, word), (j, other) in product(sources.items(), targets.items())
            if self._likelihood(word, other) >= (POSSIBLE if (i, j) in links else LIKELY)
        ]
        return sorted([*listed, *learned])

    def replaceable(self, pair: Pair) -> list[Link]:
        """The pair's links that join two content words for sure, or a number and its copy."""
        source, target = pair.source.tokens, pair.target.tokens
        sources = _content(pair.source, self._frequent[0])
        listed = set(self._listed(pair.source, pair.target))
        guesses = not (listed and self._needs_dictionary(pair))

        def is_sure(i: int, j: int) -> bool:
            if literal_class(source[i]):
                return source[i] == target[j] and not is_protected(source[i])
            return i in sources and (
                (i, j) in listed or (guesses and self._likelihood(source[i], target[j]) >= LIKELY)
            )

        return [link for link in pair.links if is_sure(*link)]

    def occurrences(self, word: str) -> int:
        """Of a source word in the corpus."""
        return self._lexicon.forward.entry(word).occurrences

    def firm_links(self, pair: Pair) -> list[Link]:
        """The links of function words that the whole corpus bears out."""
        sources = _content(pair.source, self._frequent[0])
        targets = _content(pair.target, self._frequent[1])
        return [
            (i, j)
            for i, j in pair.links
            if not (i in sources and j in targets)
            and self.knows(pair.source.tokens[i], 0)
            and self._likelihood(pair.source.tokens[i], pair.target.tokens[j]) >= LIKELY
        ]

    def _needs_dictionary(self, pair: Pair) -> bool:
        """Whether the corpus is too small to show its function words, which a dictionary omits."""
        return not (pair.source.tags or pair.target.tags or any(self._frequent))

    def _likelihood(self, word: str, other: str) -> float:
        ahead = self._lexicon.forward.probability(word, other)
        return ahead and sqrt(ahead * self._lexicon.backward.probability(other, word))

    def _listed(self, source: Sentence, target: Sentence) -> Iterator[Link]:
        """The links that the user's dictionary gives, between words or between their lemmas."""
        for words, others in product(
            (source.tokens, source.lemmas), (target.tokens, target.lemmas)
        ):
            for here, there in self._known.find(words, others):
                yield from product(chain(*here), chain(*there))


def _frequent(dictionary: Dictionary) -> frozenset[str]:
    total = sum(entry.occurrences for entry in dictionary.entries.values())
    least = max(FUNCTION_COUNT, FUNCTION_SHARE * total)
    return frozenset(w for w, entry in dictionary.entries.items() if entry.occurrences >= least)


def _content(sentence: Sentence, frequent: frozenset[str]) -> dict[int, str]:
    words = enumerate(map(fold, sentence.tokens))
    if tags := own_tags(sentence):
        return {i: word for i, word in words if tags[i] in CONTENT}
    return {i: word for i, word in words if word not in frequent and any(map(str.isalnum, word))}
