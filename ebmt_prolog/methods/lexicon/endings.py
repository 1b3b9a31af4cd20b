"""Lemmas in a language's word list, and the form that suits a new word's translation."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache

from rapidfuzz.distance import Prefix

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.text.casing import CAPITALISING
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.word_list import word_list


class Vocabulary:
    """A language's word list, over folded words. A word that it lacks is its own lemma."""

    def __init__(self, language: str) -> None:
        self.list = word_list(language)
        self._has_capitals = base_language(language) in CAPITALISING
        self._lemma = lru_cache(1 << 15)(lambda word: self.list and self.list.lemma(word))

    def __contains__(self, word: str) -> bool:
        return self._lemma(word) is not None

    def lemma(self, word: str) -> str:
        return fold(self._lemma(word) or word)

    def lemmas_with_prefix(self, prefix: str) -> list[str]:
        """Without names, unless nouns have capitals too."""
        if self.list is None:
            return []
        nouns = self.list.lemmas_with_prefix(prefix.capitalize()) if self._has_capitals else []
        return [*self.list.lemmas_with_prefix(prefix), *map(fold, nouns)]

    def written(self, word: str) -> str:
        """With its capital, if it is a noun that needs one."""
        is_noun = self._has_capitals and (self._lemma(word) or "").istitle()
        return word.capitalize() if is_noun else word


class Endings:
    def __init__(
        self, pairs: Sequence[tuple[str, str]], source: Vocabulary, target: Vocabulary
    ) -> None:
        """`pairs` are words with their translations."""
        self.source, self.target = source, target
        # By a source word's inflection and a lemma's last letter: what the lemma loses and gains.
        self._changes = defaultdict[tuple[str, str], Counter[tuple[str, str]]](Counter)
        for word, other in pairs:
            if other in target:
                lemma = target.lemma(other)
                shared = Prefix.similarity(lemma, other)
                self._changes[self._inflection(word), lemma[-1]][
                    lemma[shared:], other[shared:]
                ] += 1

    def inflected(self, lemma: str, word: str) -> str | None:
        """The form of a target lemma that usually translates a form such as `word`, if one does."""
        changes = self._changes.get((self._inflection(word), lemma[-1]), Counter())
        forms = Counter[str]()
        for (old, new), count in changes.items():
            form = lemma.removesuffix(old) + new
            # A list may give a participle as a lemma of its own.
            if (
                lemma.endswith(old)
                and form in self.target
                and self.target.lemma(form) in (lemma, form)
            ):
                forms[form] += count
        usual = [form for form, count in forms.items() if 2 * count > forms.total() + 1]
        return usual[0] if usual else None

    def _inflection(self, word: str) -> str:
        """An inflected word's last letter stands for its inflection."""
        return "" if self.source.lemma(word) == word else word[-1]
