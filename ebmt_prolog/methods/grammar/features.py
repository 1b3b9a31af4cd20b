"""Learning the features of nouns and their modifiers: number, case and agreement class.

Nobody names these. A noun's number is that of the word it translates. A case is named after the
word that governs it most often, and an agreement class after its commonest modifier.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple, TypeAlias

from rapidfuzz.distance import Prefix

from ebmt_prolog.methods.grammar.latent import Choice, Clues, LatentClasses
from ebmt_prolog.methods.grammar.words import (
    ADJECTIVE,
    ARTICLE,
    AS,
    COPULA,
    DETERMINER,
    NOUN,
    OPEN,
    PARTICIPLE,
    PLURAL,
    PREPOSITION,
    SINGULAR,
)

Paradigms: TypeAlias = Mapping[str, Sequence[str]]
"""For each word that has other forms, all of them: those of the memory first."""
Features: TypeAlias = dict[str, dict[str, list[str]]]
"""For each word and each number that it may have, or none, its further features."""

MOST_CASES = 8
MOST_GENDERS = 5
MOST_CLASSES = 14
LEAST_CHOICES = 3
CHOSEN = 0.3
"""A noun's form has a case if the model picks it for that so often."""
RIVAL = 0.8
"""A modifier's form has a class if it has this much of the best form's share there."""
PLAUSIBLE = 0.15
"""A noun has each agreement class that is so likely. With several, it leaves more forms alone."""
BEFORE_NOUN = (ARTICLE, DETERMINER, ADJECTIVE, PARTICIPLE)
START = ""


class Token(NamedTuple):
    word: str
    """Folded."""
    word_class: str
    number: str = ""
    """That of the noun which it is or translates."""
    marker: str = ""
    """The preposition before the noun that it translates. A case may stand for that."""


Text: TypeAlias = Sequence[Sequence[Token]]
_EDGE = Token(START, START)


def governor(sentence: Sequence[Token], place: int) -> Token:
    """The word before a noun and its modifiers."""
    before = (token for token in reversed(sentence[:place]) if token.word_class not in BEFORE_NOUN)
    return next(before, _EDGE)


def cases(text: Text, paradigms: Paradigms, roots: Mapping[str, str]) -> Features:
    """The numbers and cases of the nouns that have several forms."""

    @cache
    def form_clues(word: str, number: str) -> tuple[Clues, ...]:
        root = roots[paradigms[word][0]]
        ends = [(w[-1:], w[-2:], (root[-1:], w[-2:]), w == root) for w in paradigms[word]]
        return tuple(tuple((number, end) for end in own) for own in ends)

    choices: Counter[Choice] = Counter()
    governors: Counter[tuple[str, Clues]] = Counter()
    for sentence in text:
        for place, (word, word_class, number, marker) in enumerate(sentence):
            if word_class == NOUN and number and word in paradigms:
                before, after = governor(sentence, place), [*sentence, _EDGE][place + 1]
                clues: Clues = (
                    ("<", before.word),
                    ("<<", before.word_class),
                    (">", after.word_class),
                )
                name = before.word_class if before.word_class in OPEN else before.word
                if marker and before.word_class != PREPOSITION:
                    clues, name = (("source", marker),), marker
                choices[Choice(clues, form_clues(word, number), paradigms[word].index(word))] += 1
                governors[name, clues] += 1
    if len(choices) < LEAST_CHOICES:
        return {}
    model = LatentClasses(choices, MOST_CASES)
    votes: list[Counter[str]] = [Counter() for _ in range(len(model))]
    best = model.classes([clues for _, clues in governors]).argmax(1)
    for ((word, _), count), case in zip(governors.items(), best.tolist(), strict=True):
        votes[case][f"after_{word}" if word else "first"] += count * (word.isalpha() or not word)
    names = _names(votes, "case")
    found: Features = defaultdict(dict)
    wanted = list(product(_lemmas(paradigms), (SINGULAR, PLURAL)))
    for (lemma, number), shares in zip(
        wanted, model.forms([form_clues(*w) for w in wanted]), strict=True
    ):
        for word, own in zip(paradigms[lemma], shares.tolist(), strict=True):
            if features := [
                name for name, share in zip(names, own, strict=True) if share >= CHOSEN
            ]:
                found[word][number] = features if len(names) > 1 else []
    return found


def _modified(sentence: Sequence[Token]) -> Iterator[tuple[Token, Token]]:
    """Modifiers with the nouns that they most likely belong to."""
    classes = [START, START, *(token.word_class for token in sentence), START, START]
    for place, token in enumerate(sentence):
        before, after = classes[place : place + 2], classes[place + 3 : place + 5]
        may_follow = token.word_class in (ADJECTIVE, PARTICIPLE)
        if token.word_class in BEFORE_NOUN and after[0] == NOUN:
            yield token, sentence[place + 1]
        elif token.word_class in BEFORE_NOUN and after == [ADJECTIVE, NOUN]:
            yield token, sentence[place + 2]
        elif may_follow and before[1] == NOUN and before[0] != PREPOSITION:
            yield token, sentence[place - 1]
        elif may_follow and before == [NOUN, COPULA]:
            yield token, sentence[place - 2]


def agreement(
    text: Text, paradigms: Paradigms, nouns: Features, roots: Mapping[str, str]
) -> tuple[Features, Features]:
    """The agreement classes of the modifiers that have these `paradigms`, and of the `nouns`."""

    genders: dict[str, int] = {}

    @cache
    def form_clues(word: str) -> tuple[Clues, ...]:
        forms = paradigms[word]
        shortest, stem = min(map(len, forms)), min(Prefix.similarity(word, w) for w in forms)
        return tuple((w, w[-1:], w[-2:], w[-3:], len(w) == shortest, (w[stem:],)) for w in forms)

    def noun_clues(word: str, number: str) -> Clues:
        numbers = nouns.get(word, {})
        number = number if number in numbers else next(iter(numbers), "")
        root, case = roots.get(word, word), tuple(numbers.get(number, ())[:1])
        ends: Clues = (word, word[-1:], word[-2:], word[-3:], word[-4:], case, (case, root[-1:]))
        if (gender := genders.get(root)) is not None:
            ends += ((gender,), (gender, word[-1:]), (gender, case))
        return (("noun", word), *((number, end) for end in dict.fromkeys(ends)))

    def choices(pairs: Iterable[tuple[Token, Token]]) -> Counter[Choice]:
        return Counter(
            Choice(noun_clues(noun.word, noun.number), form_clues(w), paradigms[w].index(w))
            for (w, *_), noun in pairs
        )

    pairs = [both for sentence in text for both in _modified(sentence) if both[0].word in paradigms]
    # A lemma shows its gender best, and hands it on to its other forms.
    bare = choices((word, noun) for word, noun in pairs if roots.get(noun.word) == noun.word)
    if len(bare) >= LEAST_CHOICES:
        stems = list(dict.fromkeys(roots.get(word, word) for word in nouns))
        shares = LatentClasses(bare, MOST_GENDERS).classes([noun_clues(s, SINGULAR) for s in stems])
        genders.update(zip(stems, shares.argmax(1).tolist(), strict=True))
    if len(every := choices(pairs)) < LEAST_CHOICES:
        return {}, {}
    endings = Counter(word.word[-2:] for word, _ in dict.fromkeys(pairs))
    model = LatentClasses(
        every, MOST_CLASSES, [end for end, _ in endings.most_common(MOST_CLASSES)]
    )
    lemmas, used = _lemmas(paradigms), Counter(modifier.word for modifier, _ in pairs)
    classes: dict[str, list[int]] = {}
    for lemma, shares in zip(lemmas, model.forms(list(map(form_clues, lemmas))), strict=True):
        # A form that the memory often has would otherwise take the classes of one that it lacks.
        shares = shares / (shares.mean(1, keepdims=True) + 0.05) ** 0.5
        least = shares.max(0) * RIVAL
        for word, own in zip(paradigms[lemma], shares, strict=True):
            best = [int(own.argmax())] if word in used else []
            classes[word] = (own >= least).nonzero()[0].tolist() or best
    votes: list[Counter[str]] = [Counter() for _ in range(len(model))]
    for word, own_classes in classes.items():
        for k in own_classes:
            votes[k][AS + word] = 100 * used[word] // len(own_classes) ** 2
    names = _names(votes, "class")
    readings = [(word, number) for word, numbers in nouns.items() for number in numbers]
    of_nouns: Features = defaultdict(dict)
    for (word, number), own in zip(
        readings, model.classes([noun_clues(*r) for r in readings]), strict=True
    ):
        of_nouns[word][number] = [names[k] for k in (-own).argsort() if own[k] >= PLAUSIBLE]
    return {word: {"": [names[k] for k in own]} for word, own in classes.items() if own}, of_nouns


def _lemmas(paradigms: Paradigms) -> list[str]:
    return list(dict.fromkeys(forms[0] for forms in paradigms.values()))


def _names(votes: Sequence[Counter[str]], otherwise: str) -> list[str]:
    """For each class, its commonest name that no larger class has."""
    names: list[str] = []
    for number, own in enumerate(votes, 1):
        free = (name for name, count in own.most_common() if count and name not in names)
        names.append(next(free, f"{otherwise}{number}"))
    return names
