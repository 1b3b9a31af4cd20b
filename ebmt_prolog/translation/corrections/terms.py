"""Where the changed terms of the corrections hold: near them, everywhere or nowhere."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

from rapidfuzz import fuzz, process

from ebmt_prolog.methods.lexicon.dictionary import SHORT_STEM, fold, folded, places
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.result import Reach, TermChange
from ebmt_prolog.text.words import is_word
from ebmt_prolog.translation.corrections.lessons import Lesson, Lessons
from ebmt_prolog.translation.glossary import Term

NEAR = 60
"""A source that is this like a corrected one, in per cent of their letters, follows its terms."""


class ChangedTerms:
    """Those of one direction, as the journal now stands."""

    def __init__(
        self,
        pairs: Callable[[], Sequence[Pair]],
        reaches: Mapping[tuple[str, str], Reach],
        lessons: Lessons,
        lesson_of: Callable[[Pair], Lesson],
    ) -> None:
        """`pairs` gives the corrections' sentences. `reaches` are a person's choices, in order."""
        self._get_pairs, self._reaches = pairs, reaches
        self._lessons, self._lesson_of = lessons, lesson_of

    def near(self, tokens: Sequence[str]) -> Iterator[Term]:
        """The latest similar correction that has a word decides, even if it kept the old term."""
        if not self._texts:
            return
        words = list(dict.fromkeys(folded(filter(is_word, tokens))))
        similar = process.extract_iter(
            _text(tokens), self._texts, scorer=fuzz.ratio, score_cutoff=NEAR
        )
        for _, _, place in reversed(list(similar)):
            pair = self._pairs[place]
            own = folded(pair.source.tokens)
            # A lesson costs a search, so it is asked for only if it may bear on a word.
            if {word[:SHORT_STEM] for word in words}.isdisjoint(word[:SHORT_STEM] for word in own):
                continue
            terms = [replaced.term for replaced in self._lesson_of(pair).changed.values()]
            terms = [term for term in terms if self.reach(term) != "none"]
            yield from self._for_words(terms, words)
            words = [word for word in words if word not in own]

    def widened(self, tokens: Sequence[str]) -> Iterator[Term]:
        """Those that a person has made hold everywhere."""
        terms = [term for term, reach in self._chosen if reach == "everywhere"]
        words = list(dict.fromkeys(map(fold, tokens))) if terms else []
        return self._for_words(terms, words)

    def _for_words(self, terms: Sequence[Term], words: Sequence[str]) -> Iterator[Term]:
        """For each word that has one, its term, or the latest term of another form of it."""
        by_word = {term.source: term for term in terms}
        for word in words:
            forms = (self._lessons.for_form(term, word) for term in reversed(terms))
            if term := by_word.get(word) or next(filter(None, forms), None):
                yield term

    def changes(self, pair: Pair, draft: Pair | None) -> Iterator[TermChange]:
        """What a correction's sentence changes. The default `draft` is the uncorrected model's."""
        changed = self._lessons.changed(pair, draft) if draft else self._lesson_of(pair).changed
        for word, (old, term) in changed.items():
            yield TermChange(word, old, term.target, self.reach(term))

    def reach(self, term: Term) -> Reach:
        chosen = (reach for other, reach in reversed(self._chosen) if term.is_like(other))
        return next(chosen, "near")

    def is_taken_back(self, template: Template) -> bool:
        """Whether the rule has a term that a person has taken back."""
        source, target = template.source.words, template.target.words
        terms = (term for term, reach in self._chosen if reach == "none")
        return any(term.source in map(fold, source) and term.is_in(target) for term in terms)

    @cached_property
    def _chosen(self) -> list[tuple[Term, Reach]]:
        """A person's choice lapses with the last correction that has the term."""
        chosen: list[tuple[Term, Reach]] = []
        for (word, target), reach in self._reaches.items():
            if term := self.find(word, target):
                chosen = [both for both in chosen if not term.is_like(both[0])] + [(term, reach)]
        return chosen

    def find(self, word: str, translation: str) -> Term | None:
        """The term, if a correction has both its sides. The translation's tokens are spaced."""
        word, phrase = fold(word), tuple(fold(translation).split())
        for pair, text in zip(self._pairs, self._texts, strict=True) if phrase else ():
            if word in text.split() and (found := places(phrase, folded(pair.target.tokens))):
                return self._lessons.term(word, pair.target.tokens[found[0].start : found[0].stop])
        return None

    @cached_property
    def _pairs(self) -> Sequence[Pair]:
        return self._get_pairs()

    @cached_property
    def _texts(self) -> list[str]:
        return [_text(pair.source.tokens) for pair in self._pairs]


def _text(tokens: Sequence[str]) -> str:
    return fold(" ".join(tokens))
