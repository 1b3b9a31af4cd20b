"""Learning joints: elision (`l'`, `a`/`an`), contraction (`au`), and words that are never doubled.

Both kinds show in one language's text, as words that translate alike and divide their neighbours.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, permutations, product
from math import log

from ebmt_prolog.methods.grammar.words import (
    ARTICLE,
    CLOSED,
    DETERMINER,
    NEGATION,
    PLACEHOLDER,
    PREPOSITION,
    VERB,
    VOWEL,
    Words,
    look,
    sounds,
)
from ebmt_prolog.methods.lexicon.dictionary import Dictionary
from ebmt_prolog.methods.templates.facts import Joint
from ebmt_prolog.methods.templates.template import BEGINS_WITH, ENDS_WITH, IS_A, Condition, Symbol
from ebmt_prolog.text.tokens import APOSTROPHES, is_suffix

MOST_ERRORS = 0.12
"""The share of either word's neighbours that a joint may get wrong. Those become exceptions."""
SIGNIFICANT = 4.0
"""How much likelier, in nats, the division must be than chance. An apostrophe needs no proof."""
ALIKE = 0.3
"""The share of their translations that two words must have in common."""
SAME_PLACE = 0.45
"""How alike the classes of their neighbours must be."""
MOST_LETTERS = 3
"""How many letters may go against their kind, as `h` does in French."""
FREQUENT = 15
AFTER, BEFORE = 0, -1
"""A neighbour's side, which is also the place of its letter that touches the word."""


class JointLearner:
    def __init__(
        self, code: str, text: Sequence[Sequence[str]], words: Words, dictionary: Dictionary
    ) -> None:
        """The `text` is folded."""
        self._code, self._words, self._dictionary = code, words, dictionary
        self._counts = Counter(word for sentence in text for word in sentence)
        self._neighbours: dict[int, defaultdict[str, Counter[str]]] = {
            side: defaultdict(Counter) for side in (AFTER, BEFORE)
        }
        self._triples: list[tuple[str, str, str]] = []
        for sentence in text:
            self._triples += zip(sentence, sentence[1:], sentence[2:], strict=False)
            for word, following in pairwise(sentence):
                self._neighbours[AFTER][word][following] += 1
                self._neighbours[BEFORE][following][word] += 1
        self._next = self._neighbours[AFTER]

    def joints(self, roots: Mapping[str, str], theirs: Words) -> list[Joint]:
        """The first that fits applies. `theirs` are the words of the other language."""
        articles = {word for word in theirs if theirs.word_class(word) == ARTICLE}
        contracted: set[Symbol] = set()
        for _ in range(2):  # `du` may pass for an article, until it is known to be a contraction.
            contractions = list(self._contractions(articles, contracted))
            contracted = {joint.result[0] for joint in contractions if joint.is_reversible}
        pairs = [(u, v) for u, v in self._variants(roots) if contracted.isdisjoint((u, v))]
        found = [joint for both in pairs for joint in self._alternation(*both)]
        found += contractions
        return list(dict.fromkeys([*found, *self._doubles(expansions(found), theirs)]))

    def _of_class(self, *classes: str) -> list[str]:
        """Commonest first."""
        return [w for w, _ in self._counts.most_common() if self._words.word_class(w) in classes]

    def _likeness(self, word: str, other: str) -> float:
        ours, theirs = (self._dictionary.entry(each).translations for each in (word, other))
        return sum(min(share, theirs.get(text, 0.0)) for text, share in ours.items())

    def _variants(self, roots: Mapping[str, str]) -> Iterator[tuple[str, str]]:
        """Words that may be one word in two spellings: the usual one, and the other."""
        common = [word for word, _ in self._counts.most_common() if not look(word)]
        for short in (word for word in common if word.endswith(tuple(APOSTROPHES))):
            full = [w for w in common if w[:-1] == short[:-1] and w[-1].isalpha()]
            yield from (
                (w, short) for w in full if w == full[0] or self._likeness(w, short) > ALIKE
            )
        whole = [w for w in common if self._counts[w] > 1 and w[-1] not in APOSTROPHES]
        suffixes = [word for word in whole if is_suffix(word) and word[-1].isalpha()]
        for word in suffixes:
            worth = {
                other: self._likeness(word, other) + _cosine(self._next[word], self._next[other])
                for other in suffixes
                if other != word
            }
            if worth and max(worth.values()) > ALIKE:
                yield word, max(worth, key=worth.__getitem__)
        closed = [w for w in whole if self._words.word_class(w) in CLOSED and not is_suffix(w)]
        for word, other in permutations(closed, 2):
            is_near = word[0] == other[0] or max(len(word), len(other)) < 3
            if is_near and self._likeness(word, other) > ALIKE:
                yield word, other
        yield from ((roots[w], w) for w in whole if roots[w] != w and roots[w] in self._counts)

    def _alternation(self, usual: str, other: str) -> Iterator[Joint]:
        side = BEFORE if is_suffix(usual) else AFTER
        ours, theirs = ([*self._neighbours[side][word]] for word in (usual, other))
        ours, theirs = ([w for w in own if sounds(w, side)] for own in (ours, theirs))
        votes: Counter[str] = Counter()
        for own, vote in ((ours, -1), (theirs, 1)):
            for sound in (sound for word in own for sound in sounds(word, side)):
                votes[sound] += vote
        letters = sorted({sounds(word, side) for word in (*ours, *theirs)})
        by_vowel = votes[VOWEL] > 0
        # A letter goes against its kind if two more words say so than not.
        odd = {a: votes[a] > 0 for a, kind in letters if abs(votes[a]) > 1}
        odd = {a: odd[a] for a, kind in letters if odd.get(a) == (not by_vowel or kind != VOWEL)}

        def takes_other(word: str) -> bool:
            letter, kind = sounds(word, side)
            return odd.get(letter, by_vowel and kind == VOWEL)

        wrong = [w for w in ours if takes_other(w)], [w for w in theirs if not takes_other(w)]
        if len(wrong[0]) > MOST_ERRORS * len(ours) or len(wrong[1]) > MOST_ERRORS * len(theirs):
            return
        # Picking letters to suit the words is sure to divide some of them.
        evidence = _log_ways(len(ours), len(theirs)) - 3 * (len(odd) + len([*wrong[0], *wrong[1]]))
        is_elided = other[-1] in APOSTROPHES
        needed = SIGNIFICANT if side == AFTER else 1  # A suffix has only one partner to try.
        if not theirs or len(odd) > MOST_LETTERS or (evidence < needed and not is_elided):
            return

        def joint(word: str, neighbour: str | int, sound: str = "") -> Joint:
            order = 1 if side == AFTER else -1
            name, place = (BEGINS_WITH, 1) if side == AFTER else (ENDS_WITH, 0)
            conditions = (Condition(name, place, sound),) if sound else ()
            sides = (usual, neighbour)[::order], (word, neighbour)[::order]
            return Joint(self._code, *sides, conditions)

        classes = (Counter(map(self._words.word_class, own)) for own in (ours, theirs))
        if is_elided and len(ours) > FREQUENT and _cosine(*classes) < SAME_PLACE:
            yield from (joint(other, word) for word in theirs)  # `c' est`, but `cet album`
            return
        recurring = (word for word in wrong[0] if self._neighbours[side][usual][word] > 1)
        yield from (joint(usual, word) for word in recurring if word not in theirs)
        yield from (joint(other, word) for word in wrong[1] if word not in ours)
        yield from (joint(other if takes else usual, 1, letter) for letter, takes in odd.items())
        if by_vowel:
            yield joint(other, 1, VOWEL)
        if side == BEFORE:
            yield from self._after_placeholders(usual, other)

    def _after_placeholders(self, usual: str, other: str) -> Iterator[Joint]:
        """Nobody knows how a placeholder ends, so Korean writes both particles, as `을(를)`."""
        for word in self._counts:
            if word in (f"{usual}({other[1:]})", f"{other}({usual[1:]})"):
                condition = Condition(IS_A, 0, PLACEHOLDER)
                yield Joint(self._code, (1, usual), (1, word), (condition,))

    def _contractions(self, theirs: set[str], known: set[Symbol]) -> Iterator[Joint]:
        """A word that translates an article too, and stands where a missing pair of words would."""
        articles = [w for w in self._of_class(ARTICLE) if w[-1] not in APOSTROPHES]
        prepositions = [w for w in self._of_class(PREPOSITION) if w[-1] not in APOSTROPHES]
        articles, prepositions = (
            [w for w in own if w not in known] for own in (articles, prepositions)
        )

        def before_articles(word: str) -> int:
            return sum(self._next[word][article] for article in articles)

        def has_article(word: str) -> float:
            return sum(self._dictionary.probability(word, article) for article in theirs)

        def kinship(first: str, word: str) -> float:
            """The aligner may leave `des` without a link, but its spelling still shows `de`."""
            return max(self._likeness(first, word), 0.2 * (word[:-1] == first))

        total = sum(map(self._counts.__getitem__, articles))

        def is_missing(first: str, second: str, word: str) -> bool:
            """The word shows it by its translation, or the pair by how often it should occur."""
            expected = before_articles(first) * self._counts[second] / total
            has_both = has_article(word) > 0.02 and self._likeness(second, word) > 0.02
            seen = self._next[first][second]
            return (has_both and seen <= 0.15 * self._counts[word]) or expected > 4 + 10 * seen

        found: dict[tuple[str, str], str] = {}
        for word in self._of_class(PREPOSITION, ARTICLE):
            count, following = self._counts[word], self._next[word]
            if count < 3 or before_articles(word) > 0.03 * count or not word[-1].isalpha():
                continue
            worth = {
                (first, second): _cosine(following, self._next[second])
                * kinship(first, word)
                * log(1 + before_articles(first))
                * (2 if word[-1] == second[-1] else 1)
                for first, second in product(prepositions, articles)
                if word not in (first, second) and _may_contract(first, second, word)
                if before_articles(first) > max(2, self._counts[first] / 30)
                if has_article(first) < 0.1
                if kinship(first, word) > 0.15 and is_missing(first, second, word)
            }
            best = max(worth, key=worth.__getitem__, default=None)
            if best and _cosine(following, self._next[best[1]]) > 0.15:
                found.setdefault(best, word)
        for pair, word in found.items():
            # There the article is a pronoun, as in `de le faire`.
            if any(t[:2] == pair and self._words.word_class(t[2]) == VERB for t in self._triples):
                yield Joint(self._code, (*pair, 1), (*pair, 1), (Condition(IS_A, 2, VERB),))
            yield Joint(self._code, pair, (word,))

    def _doubles(self, parts: Mapping[str, Sequence[str]], theirs: Words) -> Iterator[Joint]:
        """Function words that the text has often, and never side by side."""
        least = max(FREQUENT, self._counts.total() / 200)
        for word in self._of_class(PREPOSITION):
            translations = list(self._dictionary.entry(word).translations)[:3]
            if NEGATION in map(theirs.word_class, translations):
                continue
            if self._counts[word] >= least and not self._next[word][word] and word not in parts:
                seconds = [word, *(other for other, own in parts.items() if own[:1] == (word,))]
                yield from (Joint(self._code, (word, other), (other,)) for other in seconds)
        particles = sorted({w for word, own in parts.items() for w in (word, *own) if is_suffix(w)})
        for first, second in product(particles, repeat=2):
            if not self._next[first][second] and second not in parts:
                yield Joint(self._code, (first, second), (second,))
        articles = self._of_class(ARTICLE)
        count = sum(map(self._counts.__getitem__, articles))
        if count < FREQUENT / 2:
            return
        if sum(self._next[a][b] for a, b in product(articles, repeat=2)) <= count / 500:
            conditions = Condition(IS_A, 0, ARTICLE), Condition(IS_A, 1, ARTICLE)
            yield Joint(self._code, (1, 2), (2,), conditions)
        # `tous` goes with an article, and `aucun` takes its place.
        for word in self._of_class(DETERMINER):
            forms = [other for other in self._of_class(DETERMINER) if other[:3] == word[:3]]
            if sum(map(self._counts.__getitem__, forms)) < FREQUENT:
                continue
            for side, pattern in ((AFTER, (word, 1)), (BEFORE, (1, word))):
                if not any(self._neighbours[side][f][a] for f, a in product(forms, articles)):
                    condition = Condition(IS_A, pattern.index(1), ARTICLE)
                    yield Joint(self._code, pattern, (word,), (condition,))


def _may_contract(first: str, second: str, word: str) -> bool:
    """Whether it keeps the first's start or the second's end."""
    return sounds(word, 0) == sounds(first, 0) or word[-1] == second[-1]


def _log_ways(first: int, second: int) -> float:
    """The log of the number of ways to divide so many words into two groups of these sizes."""
    return sum(log((first + k) / k) for k in range(1, second + 1))


def _cosine(first: Counter[str], second: Counter[str]) -> float:
    """Of the square roots of the counts, so that one common neighbour does not decide."""
    shared = sum((count * second[word]) ** 0.5 for word, count in first.items())
    return float(shared / ((first.total() * second.total()) ** 0.5 or 1))


def expansions(joints: Sequence[Joint]) -> dict[str, tuple[str, ...]]:
    """For each word that a joint writes, the words that it stands for: `à le` for `au`."""
    found: dict[str, tuple[str, ...]] = {}
    for joint in (joint for joint in joints if joint.is_reversible):
        old = [s for s in joint.pattern if isinstance(s, str) and s not in joint.result]
        new = [s for s in joint.result if isinstance(s, str) and s not in joint.pattern]
        if len(new) == 1:
            found.setdefault(new[0], tuple(old))
    return found
