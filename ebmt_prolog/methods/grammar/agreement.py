"""Learning where agreement and case hold, as joints that choose a word's form."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ebmt_prolog.methods.grammar.features import BEFORE_NOUN, START, Text, Token
from ebmt_prolog.methods.grammar.words import (
    ADJECTIVE,
    ARTICLE,
    AS,
    AUXILIARY,
    CLOSED,
    COPULA,
    DETERMINER,
    LITERAL,
    MINOR,
    MINORS,
    MODIFIERS,
    NOUN,
    PARTICIPLE,
    PLACEHOLDER,
    PLURAL,
    SINGULAR,
    VERB,
    Words,
    look,
)
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.templates.facts import Joint
from ebmt_prolog.methods.templates.template import AGREES, FIRST, INFLECTS, IS_A, Condition

REACH = 5
"""The most words from a modifier to its noun."""
AGREEING = 0.8
GOVERNED = 0.75
"""The share of the memory's words that must have the form which a joint would give them."""
LEAST_PAIRS = 3
CASE_DOUBT = 2
"""The cases were fitted to these very nouns, so any few of them seem to have one in common."""
BETWEEN = (
    {MINOR, COPULA, AUXILIARY},
    {MINOR, DETERMINER, NOUN},
)
"""What may stand between a noun and its modifier: one that follows it, and one before it."""


def agrees(words: Words, modifier: str, noun: Token) -> bool | None:
    """None if the noun leaves the modifier's form open."""
    wanted = {f for f in _features(words, noun) if f.startswith(AS)}
    fitting = [form for form in words.forms(modifier) if wanted & words.features(form)]
    is_open = len(fitting) in (0, len(words.forms(modifier)))
    is_open |= not words.agreement_classes(modifier)
    return None if is_open else modifier in fitting


def cases_of(words: Words, noun: Token) -> set[str] | None:
    """None if it has no other form. It need not have its source's number: `file list`."""
    if not (noun.number and words.forms(noun.word)):
        return None
    return {f for f in _features(words, noun) if not f.startswith(AS)} - {NOUN, SINGULAR, PLURAL}


def _features(words: Words, noun: Token) -> set[str]:
    own = [reading for reading in words.readings(noun.word) if noun.number in reading.features]
    return {f for reading in own for f in reading.features} or words.features(noun.word)


def new_nouns(words: Words, tokens: Sequence[str]) -> Iterator[tuple[str, tuple[str, ...]]]:
    """The nouns of a correction that have no fact, with the features that their modifiers show."""
    for place, token in enumerate(tokens):
        if words.knows(token) or look(token):
            continue
        known = [t for t in tokens[max(place - 1, 0) : place + 2] if words.knows(t)]
        shown = [words.agreement_classes(t) for t in known if words.word_class(t) in MODIFIERS]
        shown = list(filter(None, shown))
        is_modifier = NOUN in map(words.word_class, known)
        if shown and not is_modifier and (shared := set.intersection(*shown)):
            yield fold(token), (NOUN, *sorted(shared))


def holds(right: int, seen: int, share: float, doubt: float = 0.5) -> bool:
    """`doubt` counts as so many examples against."""
    return seen >= LEAST_PAIRS and right >= share * (seen + doubt)


def agreement_joints(code: str, text: Text, words: Words) -> list[Joint]:
    """One for each run of classes, from a modifier to a noun or back, within which they agree."""
    outcomes: defaultdict[tuple[object, ...], dict[object, bool]] = defaultdict(dict)
    for sentence in text:
        for place, modifier in enumerate(sentence):
            if modifier.word_class not in MODIFIERS or not words.forms(modifier.word):
                continue
            for other in range(max(place - REACH, 0), min(place + REACH + 1, len(sentence))):
                noun, is_before = sentence[other], place < other
                if noun.word_class != NOUN or (right := agrees(words, modifier.word, noun)) is None:
                    continue
                inside = sentence[min(place, other) + 1 : max(place, other)]
                between = tuple(MINOR if t.word_class in MINORS else t.word_class for t in inside)
                # After `have`, a participle does not agree.
                is_active = AUXILIARY in between and COPULA not in between
                if set(between) <= BETWEEN[is_before] and not is_active:
                    # How far agreement reaches is counted for all modifiers together.
                    key = (is_before, between) if between else (is_before, modifier.word_class)
                    outcomes[key][modifier.word, noun.word] = right
    kept = {key for key, own in outcomes.items() if holds(sum(own.values()), len(own), AGREEING)}
    joints = []
    for is_before in (True, False):
        shapes = [shape for side, shape in kept if side == is_before and isinstance(shape, tuple)]
        for between in sorted([*shapes, ()], key=lambda shape: (-len(shape), shape)):
            for name in MODIFIERS if is_before else (ADJECTIVE, PARTICIPLE):
                if (is_before, name) in kept or COPULA in between:
                    shape = (name, *between, NOUN) if is_before else (NOUN, *between, name)
                    ends = (0, len(shape) - 1) if is_before else (len(shape) - 1, 0)
                    items = [(IS_A, each) for each in shape]
                    joints.append(_joint(code, items, Condition(AGREES, *ends)))
    return joints


def _governors(sentence: Sequence[Token], place: int) -> Iterator[tuple[tuple[str, str], ...]]:
    """What may govern a noun, as a pattern that ends before it: by its class, and by its word."""
    start = place
    while start and place - start < 2 and sentence[start - 1].word_class in BEFORE_NOUN:
        start -= 1
    between = tuple((IS_A, token.word_class) for token in sentence[start:place])
    if not start:
        yield (FIRST, START), *between
        return
    word, word_class, *_ = sentence[start - 1]
    yield (IS_A, word_class), *between
    if word_class in (*CLOSED, VERB, PLACEHOLDER) or word_class in LITERAL:
        yield ("", word), *between


def case_joints(code: str, text: Text, words: Words) -> list[Joint]:
    """One for each word or class after which nouns have one case, with or without modifiers."""
    seen: Counter[tuple[str, str]] = Counter()
    right: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    shapes: Counter[tuple[tuple[str, str], ...]] = Counter()
    done = set()
    for sentence in text:
        for place, noun in enumerate(sentence):
            own = cases_of(words, noun) if noun.word_class == NOUN else None
            for pattern in _governors(sentence, place) if own is not None else ():
                shapes[pattern[1:]] += 1
                if (pattern[0], noun) not in done:
                    done.add((pattern[0], noun))
                    seen[pattern[0]] += 1
                    right[pattern[0]].update(sorted(own or ()))
    if done and not any(right.values()):  # The language has no cases, but nouns have a number.
        after = (
            _joint(code, [(IS_A, name), (IS_A, NOUN)], Condition(INFLECTS, 1, NOUN))
            for name in (ARTICLE, DETERMINER, VERB)
        )
        return [_joint(code, [(FIRST, START), (IS_A, NOUN)], Condition(INFLECTS, 0, NOUN)), *after]
    chosen = {
        key: case
        for key, count in seen.most_common()
        for case, hits in right[key].most_common(1)
        if holds(hits, count, GOVERNED, CASE_DOUBT)
    }
    common = [shape for shape, count in shapes.most_common(3) if count >= shapes.total() / 20]
    joints = []
    for key in sorted(seen, key=lambda key: (key[0] != "", -seen[key], key)):
        usual = chosen.get((IS_A, words.word_class(key[1]))) if not key[0] else None
        case = chosen.get(key)
        if usual and right[key][usual] >= GOVERNED * seen[key] - 1:
            continue
        for between in common if case or usual else ():
            items = [key, *between, (IS_A, NOUN)]
            # Without a case of its own, the word is an exception to the joint for its class.
            change = Condition(INFLECTS, len(items) - 1 - (key[0] == FIRST), case or NOUN)
            joints.append(_joint(code, items, change))
    return joints


def _joint(code: str, items: Sequence[tuple[str, str]], change: Condition) -> Joint:
    """Each item is a word, or a condition on a variable."""
    conditions = [Condition(FIRST, 0)] if items[0][0] == FIRST else []
    pattern: list[str | int] = []
    for place, (name, value) in enumerate(items[len(conditions) :]):
        pattern.append(1 + sum(isinstance(s, int) for s in pattern) if name else value)
        conditions += [Condition(name, place, value)] if name else []
    return Joint(code, tuple(pattern), tuple(pattern), (*conditions, change))
