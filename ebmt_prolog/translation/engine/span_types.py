"""Which spans of a segment may fill which typed variables."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.grammar.phrases import PHRASES, head_of, span_classes
from ebmt_prolog.methods.grammar.tagger import Tagger
from ebmt_prolog.methods.grammar.words import CLASSES, NOUN, PLURAL, SINGULAR, Words, sounds
from ebmt_prolog.methods.lexicon.word_pairs import Array
from ebmt_prolog.methods.templates.template import Side
from ebmt_prolog.text.structure.offsets import Span
from ebmt_prolog.translation.engine.traits import trait_name

Type: TypeAlias = tuple[str, ...]
"""What a variable's conditions ask for, as `trait_name` names it."""

LONGEST_FILLER = 9


def variable_type(side: Side, place: int) -> Type:
    own = (each for each in side.conditions if each.place == place)
    return tuple(sorted(filter(None, map(trait_name, own))))


class Analysis(NamedTuple):
    typed: list[list[tuple[int, int]]]
    """For each token, the end and the type of each span that begins with it."""
    numbers: list[str]
    """Each token's grammatical number, where it is a noun that has a known one."""
    exceptional: list[Span]
    classes: Array
    """For each token, the probability of each class."""


class SpanTyper:
    def __init__(
        self,
        words: Words,
        affinities: Array | None,
        types: Sequence[Sequence[str]],
        exceptions: Iterable[Sequence[str]],
        *,
        is_head_last: bool,
    ) -> None:
        """A type's number is its place. `exceptions` are sources that break a general rule."""
        self._words, self._tagger, self._is_head_last = (
            words,
            Tagger(words, affinities),
            is_head_last,
        )
        self._simple = {own[0]: number for number, own in enumerate(types) if len(own) == 1}
        self._types = [(number, set(own)) for number, own in enumerate(types)]
        self._exceptions = set(map(tuple, exceptions))
        self._asks_for_more = not {name for own in types for name in own} <= {*CLASSES, *PHRASES}
        self._asks_for_more |= len(self._simple) < len(types)

    def analyse(self, tokens: Sequence[str]) -> Analysis:
        probabilities = self._tagger.probabilities(tokens)
        classes = [CLASSES[column] for column in probabilities.argmax(1).tolist()]
        spans: dict[Span, set[str]] = {}
        for span, name in span_classes(classes, is_head_last=self._is_head_last):
            spans.setdefault(span, set()).add(name)
        exceptional = [(a, b) for a, b in spans if tuple(tokens[a:b]) in self._exceptions]
        typed: list[list[tuple[int, int]]] = [[] for _ in tokens]
        if self._asks_for_more:
            for start in range(len(tokens)):
                for end in range(start + 1, min(start + LONGEST_FILLER, len(tokens)) + 1):
                    has = self._traits(tokens[start:end], classes[start:end])
                    has |= spans.get((start, end), set())
                    typed[start] += [(end, number) for number, own in self._types if own <= has]
        else:
            for (start, end), names in spans.items():
                typed[start] += sorted((end, self._simple[n]) for n in names if n in self._simple)
        numbers = [self._number(token, classes[k : k + 2]) for k, token in enumerate(tokens)]
        return Analysis(typed, numbers, exceptional, probabilities)

    def _traits(self, tokens: Sequence[str], classes: Sequence[str]) -> set[str]:
        head = head_of(classes, is_head_last=self._is_head_last)
        found = set() if head is None else self._words.features(tokens[head]).difference(CLASSES)
        found |= {f"^{sound}" for sound in sounds(tokens[0], 0)}
        return found | {f"${sound}" for sound in sounds(tokens[-1], -1)}

    def _number(self, token: str, classes: Sequence[str]) -> str:
        """`classes` are its own and the next token's. In `file name`, `file` has no number."""
        if classes[0] != NOUN or (self._is_head_last and classes[1:] == [NOUN]):
            return ""
        nouns = (each for each in self._words.readings(token) if each.word_class == NOUN)
        numbers = {f for each in nouns for f in each.features if f in (SINGULAR, PLURAL)}
        return numbers.pop() if len(numbers) == 1 else ""
