"""The source sides that general templates may have, and every place where each matches."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from ebmt_prolog.methods.grammar import words as w
from ebmt_prolog.methods.grammar.phrases import ATTRIBUTE, NOUN_GROUP, PHRASES, ROLES, span_classes
from ebmt_prolog.text.structure.offsets import Span

Pattern: TypeAlias = tuple[str | tuple[str], ...]
"""Words, and the class of each variable in a tuple of its own."""

MOST_WORDS = 3
"""Only one of them may be of an open class."""
MOST_VARIABLES = 2
TYPES = {*w.OPEN, w.PLACEHOLDER, *PHRASES} - set(ROLES)
"""A role needs no neighbour, since its class says where it stands."""
_ENDS = (*w.OPEN, w.PARTICLE, w.PRONOUN, w.STOP)
"""A word of any other class belongs with what follows it."""


Place: TypeAlias = tuple[int, int, int, tuple[Span, ...]]
"""A sentence's number, where a match starts and ends in it, and the span of each variable."""


class SourceSides:
    def __init__(
        self,
        sentences: Sequence[Sequence[str]],
        classes: Sequence[Sequence[str]],
        least: int,
        *,
        is_head_last: bool,
    ) -> None:
        """A side's words each occur at `least` so often."""
        self.counts = Counter(token for tokens in sentences for token in tokens)
        self.places: defaultdict[Pattern, list[Place]] = defaultdict(list)
        self._least, self._is_head_last = least, is_head_last
        for number, both in enumerate(zip(sentences, classes, strict=True)):
            self._find(number, *both)

    def _find(self, number: int, tokens: Sequence[str], classes: Sequence[str]) -> None:
        typed: list[list[tuple[int, str]]] = [[] for _ in range(len(tokens) + 1)]
        for (start, end), name in span_classes(classes, is_head_last=self._is_head_last):
            if name in TYPES:
                typed[start].append((end, name))
            elif name in ROLES:
                self.places[(name,),].append((number, start, end, ((start, end),)))

        def extend(pattern: Pattern, place: Place, has_content: bool) -> None:
            _, start, at, slots = place
            words = len(pattern) - len(slots)
            if slots and len(pattern) > 1 and _is_whole(pattern, classes[at - 1 : at + 1], words):
                self.places[pattern].append(place)
            for end, name in typed[at] if len(slots) < MOST_VARIABLES else ():
                if not (pattern and name == NOUN_GROUP):
                    longer = (number, start, end, (*slots, (at, end)))
                    extend((*pattern, (name,)), longer, has_content)
            if at == len(tokens) or words == MOST_WORDS or self.counts[tokens[at]] < self._least:
                return
            # A verb's particle shows only before the final stop: `enter X1 . <-> gib Y1 ein .`
            is_final = tokens[at] == "." and at == len(tokens) - 1 and has_content
            is_content = classes[at] in w.OPEN
            if is_final or classes[at] in (*w.CLOSED, w.HYPHEN) or (is_content and not has_content):
                longer = (number, start, at + 1, slots)
                extend((*pattern, tokens[at]), longer, has_content or is_content)

        for start in range(len(tokens)):
            if classes[start] != w.HYPHEN:
                extend((), (number, start, start, ()), has_content=False)


def _is_whole(pattern: Pattern, ends: Sequence[str], words: int) -> bool:
    """Whether it takes in all that belongs with its edges. Two variables alone take any spans.

    `ends` has the class of its last token, and that of the next.
    """
    first, last = pattern[0], pattern[-1]
    if not words:
        return first != (NOUN_GROUP,)
    if ends[0] in (w.ADJECTIVE, w.PARTICIPLE) and w.NOUN in ends:
        return False
    if isinstance(last, str):
        return first != (w.NOUN,) and ends[0] in _ENDS
    is_modifier = last == (ATTRIBUTE,) or (last == (w.ADJECTIVE,) and len(pattern) == 2)
    return first != (w.NOUN,) and not is_modifier
