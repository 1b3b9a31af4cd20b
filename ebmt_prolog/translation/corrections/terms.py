"""Where the changed terms of the corrections hold: near them, everywhere or nowhere."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

from rapidfuzz import fuzz, process

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.result import Reach, TermChange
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
        words = list(dict.fromkeys(map(fold, tokens)))
        similar = process.extract_iter(
            _text(tokens), self._texts, scorer=fuzz.ratio, score_cutoff=NEAR
        )
        for _, _, place in reversed(list(similar)):
            pair = self._pairs[place]
            terms = [t for t in self._lessons.terms_of(pair).values() if self.reach(t) != "none"]
            for term, wanted in list(self._for_words(terms, words)):
                words.remove(wanted.source)
                if term.source in self._lesson_of(pair).changed:
                    yield wanted

    def widened(self, tokens: Sequence[str]) -> Iterator[Term]:
        """Those that a person has made hold everywhere."""
        terms = [term for term, reach in self._chosen if reach == "everywhere"]
        words = list(dict.fromkeys(map(fold, tokens))) if terms else []
        return (wanted for _, wanted in self._for_words(terms, words))

    def _for_words(
        self, terms: Sequence[Term], words: Sequence[str]
    ) -> Iterator[tuple[Term, Term]]:
        """For each word that has one, its term, and that term in the form for the word."""
        by_word = {term.source: term for term in terms}
        for word in words:
            if word in by_word:
                yield by_word[word], by_word[word]
            else:
                forms = ((term, self._lessons.for_form(term, word)) for term in terms)
                yield from [(term, form) for term, form in forms if form][-1:]

    def changes(self, pair: Pair, draft: Pair | None) -> Iterator[TermChange]:
        """What a correction's sentence changes. The default `draft` is the uncorrected model's."""
        changed = self._lessons.changed(pair, draft) if draft else self._lesson_of(pair).changed
        for word, old in changed.items():
            term = self._lessons.terms_of(pair)[word]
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

    def find(self, word: str, target: str) -> Term | None:
        """The term of a correction that translates this word so."""
        word, target = fold(word), fold(target)
        having = (pair for pair, text in zip(self._pairs, self._texts, strict=True) if word in text)
        terms = (self._lessons.terms_of(pair).get(word) for pair in having)
        return next((term for term in terms if term and fold(term.target) == target), None)

    @cached_property
    def _pairs(self) -> Sequence[Pair]:
        return self._get_pairs()

    @cached_property
    def _texts(self) -> list[str]:
        return [_text(pair.source.tokens) for pair in self._pairs]


def _text(tokens: Sequence[str]) -> str:
    return fold(" ".join(tokens))
