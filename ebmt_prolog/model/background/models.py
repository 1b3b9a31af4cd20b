"""A background's rules, dictionaries and language models for one direction, loaded lazily."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property, lru_cache

from ebmt_prolog.model.background import names
from ebmt_prolog.model.background.rule_file import RuleFile
from ebmt_prolog.model.background.wording import general, key_word
from ebmt_prolog.model.scoring.classes import word_class
from ebmt_prolog.model.scoring.context import ContextModel
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.model.scoring.mixing import mixed_ngrams
from ebmt_prolog.model.scoring.ngrams import UNKNOWN, Array, NgramModel
from ebmt_prolog.model.store.arrays import load_arrays
from ebmt_prolog.model.store.contents import BACKGROUND, CLASS_NGRAMS, WORD_ARRAYS, Contents

LARGE_FROM = 10_000
"""In tokens."""


class BackgroundModels:
    def __init__(self, contents: Contents, side: int) -> None:
        self._contents, self._side = contents, side
        self._word_number = lru_cache(1 << 16)(self._number_of_word)
        self._class_number = lru_cache(1 << 16)(self._number_of_class)

    @classmethod
    def of(cls, contents: Contents, side: int) -> "BackgroundModels | None":
        return cls(contents, side) if names.RULES in contents.files.names else None

    @cached_property
    def rules(self) -> RuleFile:
        return RuleFile(self._contents, self._side)

    @property
    def lexical(self) -> LexicalModel:
        lexical = self._contents.background_lexical
        return lexical.reversed() if self._side else lexical

    @cached_property
    def is_large(self) -> bool:
        """Whether it knows the language better than the memory. If not, it only lends rules."""
        own, theirs = (
            sum(entry.occurrences for entry in lexical.lexicon.forward.entries.values())
            for lexical in (self._contents.lexical, self._contents.background_lexical)
        )
        return theirs >= max(own, LARGE_FROM)

    @cached_property
    def context(self) -> ContextModel:
        return self._contents.context(self._side, BACKGROUND)

    def word_scores(self, outputs: Sequence[Sequence[str]]) -> Array:
        """The log probability of each output, by the background's language model alone."""
        return self._word_model.score([list(map(self._word_number, each)) for each in outputs])

    def class_scores(self, outputs: Sequence[Sequence[str]]) -> Array:
        return self._class_model.score([list(map(self._class_number, each)) for each in outputs])

    def mixed_with(self, own: NgramModel) -> NgramModel:
        """One language model for the search, with the background's commoner n-grams."""
        arrays = load_arrays(self._contents.files.read(names.of(1 - self._side, WORD_ARRAYS)))
        theirs = self._word_model
        kept = [arrays[f"common_{n}"] for n in range(len(theirs.orders))]
        counterparts = list(map(self._word_number, own.words))
        return mixed_ngrams(own, theirs, kept, counterparts, list(map(self.spelled, theirs.words)))

    def spelled(self, word: str) -> str:
        """A target word of the background, with the apostrophe that the user's memory has."""
        return word.replace("'", self._apostrophe)

    @cached_property
    def _apostrophe(self) -> str:
        entries = self._contents.lexical.lexicon[1 - self._side].entries
        counts = Counter[str]()
        for word, entry in entries.items():
            counts.update({sign: entry.occurrences for sign in "'’" if sign in word != sign})
        return max("'’", key=counts.__getitem__)

    def _number_of_word(self, word: str) -> int:
        numbers = self._word_model.numbers
        return numbers.get(general(word)) or numbers.get(key_word(word), UNKNOWN)

    def _number_of_class(self, word: str) -> int:
        return self._class_model.encode([word_class(key_word(word), self._classes)])[0]

    @cached_property
    def _word_model(self) -> NgramModel:
        return self._ngrams(WORD_ARRAYS)

    @cached_property
    def _class_model(self) -> NgramModel:
        return self._ngrams(CLASS_NGRAMS)

    @cached_property
    def _classes(self) -> dict[str, int]:
        return self._contents.classes(1 - self._side, BACKGROUND)

    def _ngrams(self, kind: str) -> NgramModel:
        return self._contents.ngrams(names.of(1 - self._side, kind))
