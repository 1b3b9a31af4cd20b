"""What a model knows of one language's words: their classes, features and other forms."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, TypeAlias

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.templates.facts import WordFact
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.words import ends_clause

NOUN, VERB, ADJECTIVE, ADVERB, NAME = "noun", "verb", "adjective", "adverb", "name"
PARTICIPLE, GERUND = "participle", "gerund"
ARTICLE, DETERMINER, PREPOSITION, COPULA = "article", "determiner", "preposition", "copula"
PARTICLE, INFINITIVE = "particle", "infinitive"
AUXILIARY, PRONOUN, CONJUNCTION, NEGATION = "auxiliary", "pronoun", "conjunction", "negation"
NUMBER, PLACEHOLDER, HYPHEN, STOP, SIGN = "number", "placeholder", "hyphen", "stop", "sign"

OPEN = (NOUN, VERB, PARTICIPLE, GERUND, ADJECTIVE, ADVERB, NAME)
"""The classes that take in new words."""
CLOSED = (
    *(ARTICLE, DETERMINER, PREPOSITION, COPULA, PARTICLE),
    *(INFINITIVE, AUXILIARY, PRONOUN, CONJUNCTION, NEGATION),
)
LITERAL = (NUMBER, PLACEHOLDER, HYPHEN, STOP, SIGN)
"""The classes that a token's look decides."""
CLASSES = (*OPEN, *CLOSED, *LITERAL)
MODIFIERS = (ARTICLE, DETERMINER, ADJECTIVE, PARTICIPLE)
"""The classes whose words may agree with a noun."""

MINOR = "minor"
MINORS = (ADJECTIVE, PARTICIPLE, ADVERB, NAME, NUMBER, PLACEHOLDER, SIGN, NEGATION)
"""The words of these classes are also `minor`: agreement may reach across them."""

SINGULAR, PLURAL = "singular", "plural"
VOWEL, CONSONANT = "vowel", "consonant"
AS = "as_"
"""How a learned agreement class is named: `as_la` is that of the nouns which take `la`."""
LONGEST_ENDING = 4

_VOWELS = "aeiouyæœøıаеиоуыэюяіїєъαεηιουω"
_HANGUL_VOWEL = "HANGUL JUNGSEONG"


class Reading(NamedTuple):
    """One way to take a word."""

    features: tuple[str, ...]
    """Its class, and then the others."""
    lemma: str = ""
    """Words of one class with the same lemma are forms of each other."""

    @property
    def word_class(self) -> str:
        return self.features[0] if self.features else ""


Table: TypeAlias = Mapping[str, Sequence[Sequence[Any]]]
"""For each word or ending, its readings, which JSON may have made lists of."""


class Words:
    """One language's facts. Words are looked up without case."""

    def __init__(self, words: Table, endings: Table) -> None:
        self.tables = words, endings
        self.readings = lru_cache(1 << 16)(self._readings)
        self.by_ending = lru_cache(1 << 12)(self._by_ending)
        self.word_class = lru_cache(1 << 16)(self._word_class)
        self.features = lru_cache(1 << 14)(self._features)
        self.forms = lru_cache(1 << 14)(self._forms)

    @classmethod
    def of(cls, facts: Sequence[WordFact], own: Sequence[WordFact] = ()) -> "Words":
        learned = cls(_table(facts, is_ending=False), _table(facts, is_ending=True))
        own = [learned._completed(fact) for fact in own]
        return cls(*({**learned.tables[n], **_table(own, is_ending=bool(n))} for n in (0, 1)))

    def _completed(self, fact: WordFact) -> WordFact:
        """A person's fact. Its `as_une` means the classes of `une`, whatever those are named."""
        features: list[str] = []
        for name in fact.features:
            is_class = name.startswith(AS)
            classes = sorted(self.agreement_classes(name.removeprefix(AS))) if is_class else []
            features += classes if classes and name not in classes else [name]
        lemmas = (r.lemma for r in self.readings(fact.text) if r.features[:1] == fact.features[:1])
        return fact._replace(features=tuple(features), lemma=fact.lemma or next(lemmas, ""))

    def __iter__(self) -> Iterator[str]:
        return iter(self.tables[0])

    def knows(self, token: str) -> bool:
        return _key(token) in self.tables[0]

    def _readings(self, token: str) -> list[Reading]:
        """Likeliest first. A word that has no fact gets those of its look, or of its ending."""
        known, kind = self.tables[0].get(_key(token)), look(token)
        if known is not None:
            return [Reading(tuple(features), lemma) for features, lemma in known]
        return [Reading((kind,))] if kind else self.by_ending(token)

    def _by_ending(self, token: str) -> list[Reading]:
        word, endings = fold(token), self.tables[1]
        ends = (word[start:] for start in range(min(2, len(word)), len(word) + 1))
        found = next((endings[end] for end in ends if end in endings), ())
        return [Reading(tuple(features)) for features, _ in found]

    def _word_class(self, token: str) -> str:
        readings = self.readings(token)
        return readings[0].word_class if readings else ""

    def main_readings(self, token: str) -> list[tuple[str, ...]]:
        """The features of each reading in its likeliest class."""
        readings = self.readings(token)
        return [each.features for each in readings if each.word_class == readings[0].word_class]

    def _features(self, token: str) -> set[str]:
        own = {feature for reading in self.main_readings(token) for feature in reading}
        return own | {MINOR} if self.word_class(token) in MINORS else own

    def agreement_classes(self, token: str) -> set[str]:
        return {feature for feature in self.features(token) if feature.startswith(AS)}

    def _forms(self, token: str) -> list[str]:
        """All the forms of the word in its likeliest class. Empty if it has no other."""
        first = next(iter(self.readings(token)), Reading(()))
        forms = self._paradigms.get((first.lemma or fold(token), first.word_class), [])
        return forms if len(forms) > 1 and fold(token) in forms else []

    @cached_property
    def _paradigms(self) -> dict[tuple[str, str], list[str]]:
        found: dict[tuple[str, str], list[str]] = {}
        for word, ((features, lemma), *_) in self.tables[0].items():
            found.setdefault((lemma or word, "".join(features[:1])), []).append(word)
        return found


def _key(word: str) -> str:
    """Case is part of a name such as `PDF`."""
    return word if look(word) else fold(word)


def _table(facts: Iterable[WordFact], *, is_ending: bool) -> dict[str, list[Reading]]:
    found: dict[str, list[Reading]] = {}
    for fact in facts:
        if fact.is_ending == is_ending:
            found.setdefault(_key(fact.text), []).append(Reading(fact.features, fold(fact.lemma)))
    return found


@lru_cache(1 << 16)
def look(token: str) -> str:
    """The class of a token that is no ordinary word; empty for a word."""
    if kind := literal_class(token):
        return {"number": NUMBER, "placeholder": PLACEHOLDER, "tag": SIGN}.get(kind, NAME)
    if not any(map(str.isalnum, token)):
        return HYPHEN if token == "-" else STOP if ends_clause(token) else SIGN
    return NAME if len(token) > 1 and token.isupper() else ""


def sounds(token: str, edge: int) -> tuple[str, ...]:
    """A word's first letter (edge 0) or its last (-1) without accents, and what kind that is."""
    letters = [c for c in unicodedata.normalize("NFD", fold(token)) if c.isalnum()]
    if not letters or not letters[edge].isalpha() or look(token) in (PLACEHOLDER, SIGN):
        return ()
    letter = letters[edge]
    is_vowel = letter in _VOWELS or unicodedata.name(letter, "").startswith(_HANGUL_VOWEL)
    return letter, VOWEL if is_vowel else CONSONANT
