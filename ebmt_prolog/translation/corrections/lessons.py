"""What a correction teaches: its differences from the draft, sorted into three kinds.

A changed term is forced in similar segments. A new order or other small words earn the bonus of
`bonus.py`. Another form of the same word teaches nothing, since the next segment may need the old.
"""

from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

from rapidfuzz.distance import Indel, Prefix

from ebmt_prolog.methods.lexicon.dictionary import SHORT_STEM, fold, stem
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.renderings import has_stem
from ebmt_prolog.model.scoring.context import NO_ORIGIN
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.segmentation import MAX_TOKENS
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.decoder.decoder import Decoder
from ebmt_prolog.translation.decoder.search import Search
from ebmt_prolog.translation.engine.query import SearchLimits
from ebmt_prolog.translation.engine.rule_table import NONE_WITHDRAWN, Withdrawn
from ebmt_prolog.translation.glossary import LONG_WORD, Term

Bigrams: TypeAlias = set[tuple[str, str]]
"""Pairs of neighbouring words. "" stands before the first word and after the last."""

_LIMITS = SearchLimits(width=10, beam=9.0, pops=10, candidates=20)
"""For the draft of a correction's source."""
LONGEST_TERM = 3
"""In target tokens."""
LONGEST_REPLACEMENT = 2
"""In content words. Where more are replaced at once, it is not clear which stands for which."""
LIKE_FORMS = 0.5
"""Two small words this alike in spelling, as `el` and `la` are, count as forms of one."""


class Replacement(NamedTuple):
    old: str
    """The draft's words. Empty if it copied the source's."""
    term: Term


class Lesson(NamedTuple):
    changed: dict[str, Replacement]
    """By the folded source word."""
    differences: Bigrams
    """The correction's bigrams that the draft lacks."""
    departures: Bigrams
    """Those that it would lack even with the correction's terms and forms."""


class Lessons:
    """Each correction's source is translated once for this, by the uncorrected model."""

    def __init__(self, decoder: Decoder) -> None:
        self._decoder, self._resources = decoder, decoder.resources
        self._withdrawn = NONE_WITHDRAWN
        self._known: dict[tuple[int, str], Lesson] = {}

    def of(self, pair: Pair, example: Example, withdrawn: Withdrawn) -> Lesson:
        if withdrawn.numbers != self._withdrawn.numbers:  # The drafts would now be others.
            self._withdrawn, self._known = withdrawn, {}
        key = pair.id, pair.source.text
        if key not in self._known:
            draft = self._draft(pair, Request(pair.source.text, example.context, example.plural))
            self._known[key] = self._lesson(pair, draft)
        return self._known[key]

    def _draft(self, pair: Pair, request: Request) -> Pair | None:
        stored = [run.pair for run in self._resources.memory.exact_runs(request)]
        if any(run.target.tokens == pair.target.tokens for run in stored):
            return None  # `learn --continue` has taken it in, and it is still to be followed.
        if stored:
            return stored[0]
        if len(pair.source.tokens) > MAX_TOKENS:
            return None  # Too long for one search.
        proposals = self._resources.propose(pair.source, request, self._withdrawn)
        candidates = Search(self._decoder, pair.source, proposals).run(_LIMITS)
        scores = candidates.features @ self._decoder.weights.ranking
        words, origins, *_ = candidates.derivations[int(scores.argmax())]
        return as_pair(pair.source, words, origins)

    def _lesson(self, pair: Pair, draft: Pair | None) -> Lesson:
        """Without a draft, all is a departure, and each term is held against the usual word."""
        bigrams = _bigrams(pair.target.tokens)
        if draft is None:
            usual = list(map(self._usual, pair.source.tokens))
            word_by_word = as_pair(pair.source, usual, range(len(usual)))
            return Lesson(self.changed(pair, word_by_word), bigrams, bigrams)
        changed = self.changed(pair, draft)
        differences = bigrams - _bigrams(draft.target.tokens)
        departures = differences - _bigrams(self._reworded(draft, pair, changed))
        return Lesson(changed, differences, departures)

    def changed(self, pair: Pair, draft: Pair) -> dict[str, Replacement]:
        """The source words whose translation in the draft has clearly given way to another."""
        found: dict[str, Replacement] = {}
        for place, olds, news in self._replaced(pair, draft):
            word = fold(pair.source.tokens[place])
            old = self.term(word, draft.target.tokens[olds[0] : olds[-1] + 1])
            new = self.term(word, pair.target.tokens[news[0] : news[-1] + 1])
            # With `could not` turned into `impossible de`, `could` has no new translation.
            is_term = self._is_content(0, word) and self._negates(new) == self._negates(old)
            if is_term and len(new.target_tokens) <= LONGEST_TERM:
                is_copy = fold(old.target) == word
                found.setdefault(word, Replacement("" if is_copy else old.target, new))
        return found

    def _replaced(self, pair: Pair, draft: Pair) -> Iterator[tuple[int, list[int], list[int]]]:
        """The places of a source word, of its words in the draft, and of their replacement."""
        for gone, come in self._differences(draft.target.tokens, pair.target.tokens):
            origins = sorted({i for i, j in draft.links if j in gone})
            is_clear = len(origins) == len(come) == 1
            for place in origins if max(len(gone), len(come)) <= LONGEST_REPLACEMENT else ():
                olds = [j for j in gone if (place, j) in draft.links]
                if news := [j for j in come if is_clear or (place, j) in pair.links]:
                    yield place, olds, news

    def _differences(
        self, draft: Sequence[str], corrected: Sequence[str]
    ) -> Iterator[tuple[list[int], list[int]]]:
        """The places of each run of content words that has gone, and of those that have come.

        The last are all of them, since a new word may also stand elsewhere than the old.
        """
        old, new = (
            {k: stem(word) for k, word in enumerate(words) if self._is_content(1, word)}
            for words in (draft, corrected)
        )
        opcodes = SequenceMatcher(a=[*old.values()], b=[*new.values()]).get_opcodes()
        runs = [([*old][a:b], [*new][c:d]) for kind, a, b, c, d in opcodes if kind == "replace"]
        for olds, news in (*runs, ([*old], [*new])):
            gone = [k for k in olds if not _has_form(corrected, draft[k])]
            yield gone, [k for k in news if not _has_form(draft, corrected[k])]

    def _negates(self, term: Term) -> bool:
        return bool(self._resources.judge.polarity.markers[1].find(term.target_tokens).negators)

    def _reworded(self, draft: Pair, pair: Pair, changed: dict[str, Replacement]) -> Iterator[str]:
        """The draft with the correction's changed terms, new words and forms."""
        known, origins = self._resources.lexical.lexicon.forward, {j: i for i, j in draft.links}
        source, corrected = pair.source.tokens, pair.target.tokens
        for origin, places in groupby(range(len(draft.target.tokens)), origins.get):
            words = [draft.target.tokens[j] for j in places]
            linked = [corrected[j] for i, j in pair.links if i == origin]
            word = "" if origin is None else fold(source[origin])
            if word in changed:
                yield from changed[word].term.target_tokens
            elif linked and not known.entry(word).occurrences:
                yield from linked
            else:
                yield from (self._form_in(corrected, linked, word) for word in words)

    def _form_in(self, words: Sequence[str], linked: Sequence[str], word: str) -> str:
        """The word, or else the form that it has among `words`. A small one must be `linked`."""
        if word in words:
            return word
        if len(word) > SHORT_STEM:
            forms = (other for other in words if fold(other).startswith(fold(word)[:SHORT_STEM]))
        else:
            forms = (other for other in linked if _is_small_form(word, other))
        return next(forms, word)

    def term(self, word: str, target: tuple[str, ...]) -> Term:
        """A folded source word with its translation, which may stand in any form."""
        stems = tuple(stem(other) for other in target if self._is_content(1, other))
        return Term(word, " ".join(target), (word,), target, stems or tuple(map(stem, target)))

    def for_form(self, term: Term, word: str) -> Term | None:
        """A changed term for another form of its source word, with the ending that the old had.

        From `library: fichier`, `libraries: fichiers` and `library: bibliothèque` comes
        `libraries: bibliothèques`.
        """
        if word[:SHORT_STEM] != term.source[:SHORT_STEM]:
            return None
        old, inflected = self._usual(term.source), self._usual(word)
        shared = Prefix.similarity(old, inflected)
        if shared < SHORT_STEM or len(term.target_tokens) > 1 or term.is_in([old]):
            return None
        if not term.target.endswith(old[shared:]):
            return None
        root, ending = term.target.removesuffix(old[shared:]), inflected[shared:]
        form = root.removesuffix(ending) + ending
        return self.term(word, (form,))

    def _usual(self, word: str) -> str:
        """The memory's likeliest translation, or else the word."""
        translations = self._resources.lexical.lexicon.forward.entry(word).translations
        return next((other for other in translations if self._is_content(1, other)), word)

    def _is_content(self, side: int, word: str) -> bool:
        if literal_class(word):
            return False
        return len(word) >= LONG_WORD or self._resources.judge.accountant.is_content(side, word)


def as_pair(source: Sentence, words: Sequence[str], origins: Sequence[int]) -> Pair:
    """A draft, with each word linked to its origin."""
    links = sorted((i, j) for j, i in enumerate(origins) if i != NO_ORIGIN)
    return Pair(0, source, Sentence(tuple(words)), tuple(links))


def _has_form(words: Sequence[str], word: str) -> bool:
    """Whether they have the word with some ending, perhaps in a compound."""
    return has_stem(fold(" ".join(words)), stem(word))


def _is_small_form(word: str, other: str) -> bool:
    return word[0] == other[0] or Indel.normalized_similarity(word, other) >= LIKE_FORMS


def _bigrams(words: Iterable[str]) -> Bigrams:
    return set(pairwise(["", *words, ""]))
