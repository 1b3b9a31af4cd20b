"""A sister language as an engine: a person's translation, carried over phrase by phrase.

Close languages share their word order and most of their spelling. So short phrases in the same
order, with a transducer for the new words, do as well as a whole model, and are learned at once.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise
from math import log
from statistics import fmean

import regex
from rapidfuzz import fuzz

from ebmt_prolog.engines.interface import Batch
from ebmt_prolog.methods.lexicon.dictionary import Words, fold
from ebmt_prolog.methods.lexicon.endings import Vocabulary
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.phrase_pairs import PhrasePairs
from ebmt_prolog.methods.lexicon.transducer import Transducer, romanised
from ebmt_prolog.methods.lexicon.word_alignment import align_words
from ebmt_prolog.support.result import SISTER
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language import learn_languages
from ebmt_prolog.text.pivot import Pivot
from ebmt_prolog.text.segmentation import MAX_CHARACTERS
from ebmt_prolog.text.structure.alignment import run_pairs
from ebmt_prolog.text.structure.branches import read_branches
from ebmt_prolog.text.structure.conventions import usual_conventions
from ebmt_prolog.text.structure.skeleton import Skeleton

MOST_EXAMPLES, MOST_COGNATES = 5000, 1000
"""More would cost time, and teach little."""
GROWTH = 1.05
LONGEST_PHRASE = 3
COGNATE = 60
"""Linked words are cognates if they are so many percent alike in Latin letters."""
RESPELLING = 0.4
"""A word's respellings count as so many examples."""
REAL_WORD = 20
"""How much likelier a spelling is if the memory or the word list has it."""
SEEN_TOGETHER = 1.2
"""In nats, for two words that the memory has side by side."""
CHOICES = 4
JUDGED = 150
"""So many examples show how close two languages are."""


class Sister:
    def __init__(self, language: str, examples: Iterable[Example]) -> None:
        """`examples` are people's translations from the project's source into this language."""
        self.language, self.name = language, SISTER + language
        usable = (e for e in examples if len(e.target) <= MAX_CHARACTERS)
        # A sentence that is still in the source language is no translation.
        self._pivot = Pivot(e for e in usable if e.source != e.target or " " not in e.source)
        self._learned: set[Example] = set()
        self._converter: Converter | None = None

    def closeness(self, examples: Sequence[Example]) -> float:
        """The share of their translated words for which the sister's text has a cognate."""
        shares = []
        for example in examples[:: len(examples) // JUDGED + 1]:
            joined, copied = self._pivot.joined(example), _words(example.source)
            theirs = _words(joined.source) - copied if joined else ()
            for word in _words(example.target) - copied:
                shares.append(any(_are_cognates(word, other) for other in theirs))
        return fmean(shares or [0])

    def answer(self, batch: Batch) -> list[str | None]:
        texts = [self._pivot.text_of(*question[:3]) for question in batch.questions]
        held = {question.text for question in batch.questions if batch.is_held_out}
        known = (example for example in batch.memory() if example.source not in held)
        examples = list(filter(None, map(self._pivot.joined, known)))
        if not (examples and any(texts)):
            return [None] * len(texts)
        # A reviewer adds one example at a time, which is no reason to learn again.
        is_current = self._learned <= set(examples) and len(examples) <= GROWTH * len(self._learned)
        if self._converter is None or not is_current:
            self._learned = set(examples)
            self._converter = Converter((self.language, batch.languages[1]), examples)
        return [text and self._converter.converted(text) for text in texts]


class Converter:
    """Translates between two close languages."""

    def __init__(self, codes: tuple[str, str], examples: Sequence[Example]) -> None:
        self._conventions = list(map(usual_conventions, codes))
        sample = examples[:: len(examples) // MOST_EXAMPLES + 1]
        runs = [run.example[:2] for e in sample for run in run_pairs(e, self._conventions)]
        self._languages, read = learn_languages(codes, runs)
        pairs, _ = align_words([Pair(0, *sentences) for sentences in read])
        self._phrases = defaultdict[Words, Counter[Words]](Counter)
        self._bigrams: set[tuple[str, str]] = set()
        for pair in pairs:
            source, target = tuple(map(fold, pair.source.tokens)), pair.target.tokens
            self._bigrams.update(pairwise(["", *map(fold, target)]))
            for start, end, first, last in PhrasePairs(pair).tight(LONGEST_PHRASE):
                words = source[start:end] + target[first:last]
                is_plain = all(word[0].isalpha() or word == "-" for word in words)
                if is_plain and end - start <= LONGEST_PHRASE and last - first <= end - start + 1:
                    self._phrases[source[start:end]][tuple(map(fold, target[first:last]))] += 1
        self._words, self._vocabulary = {word for _, word in self._bigrams}, Vocabulary(codes[1])
        cognates = [
            (source[0], target[0])
            for source, targets in self._phrases.items()
            for target in targets
            if len(source) == len(target) == 1 and _are_cognates(source[0], target[0])
        ]
        cognates = cognates[:: len(cognates) // MOST_COGNATES + 1]
        self._transducer = Transducer(cognates, sorted(self._words))
        self._choices = cache(self._weighed)

    def converted(self, text: str) -> str | None:
        """Without its paired markup, which combining takes from the source."""
        try:
            branching = read_branches(text, self._conventions[0].language)
        except OverflowError:
            return None
        if branching is None:
            return self._of_text(text)
        return branching.translated([self._of_text(t) for t, _ in branching.texts()]).written()

    def _of_text(self, text: str) -> str:
        skeleton, drafts = Skeleton(text, self._conventions[0]), []
        for masked in (run.masked() for run in skeleton.runs):
            source = self._languages[0].read(masked.text)
            words, origins = self._best_path(source.tokens)
            drafts.append(masked.unmasked(self._languages[1].write(words, source, origins).text))
        return skeleton.written(drafts).text

    def _best_path(self, tokens: Words) -> tuple[Words, tuple[int, ...]]:
        """Viterbi. For each place and last word: the best score, words and origins so far."""
        paths: list[dict[str, tuple[float, Words, tuple[int, ...]]]] = [{"": (0.0, (), ())}]
        for end in range(1, len(tokens) + 1):
            best: dict[str, tuple[float, Words, tuple[int, ...]]] = {}
            for start in range(max(end - LONGEST_PHRASE, 0), end):
                for phrase, own in self._choices(tokens[start:end]).items():
                    for last, (score, words, origins) in paths[start].items():
                        seen = ((last, fold(phrase[0])) in self._bigrams) + end - start - 1
                        total, new = score + own + SEEN_TOGETHER * seen, fold(phrase[-1])
                        if new not in best or total > best[new][0]:
                            best[new] = total, words + phrase, origins + (start,) * len(phrase)
            paths.append(best)
        return max(paths[-1].values())[1:]

    def _weighed(self, phrase: Words) -> dict[Words, float]:
        """Its likeliest translations, each with its log probability."""
        word, folded = phrase[0], tuple(map(fold, phrase))
        counts: dict[Words, float] = dict(self._phrases.get(folded, {}))
        if len(phrase) == 1 and word.isalpha() and word[1:] == folded[0][1:]:
            odds = {
                spelling: share * (REAL_WORD if self._is_real(spelling) else 1)
                for spelling, share in self._transducer.spellings(folded[0]).items()
            }
            for spelling in filter(None, odds):
                share = RESPELLING * odds[spelling] / sum(odds.values())
                counts[spelling,] = counts.get((spelling,), 0) + share
        if len(phrase) == 1 and (not counts or word[1:] != folded[0][1:]):
            return {phrase: 0.0}
        total = sum(counts.values()) + RESPELLING * (len(phrase) > 1)
        best = sorted(counts, key=counts.__getitem__, reverse=True)[:CHOICES]
        cased = str.capitalize if word[0].isupper() else self._vocabulary.written
        return {(cased(own[0]), *own[1:]): log(counts[own] / total) for own in best}

    def _is_real(self, word: str) -> bool:
        return word in self._words or word in self._vocabulary


def _words(text: str) -> set[str]:
    """Short ones are alike by chance. Each Chinese character counts as a word."""
    return set(regex.findall(r"\p{Han}|\p{L}{4,}", fold(text)))


def _are_cognates(word: str, other: str) -> bool:
    return (word + other).isalpha() and fuzz.ratio(romanised(word), romanised(other)) >= COGNATE
