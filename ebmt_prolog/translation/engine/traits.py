"""Classes, features and sounds as the bits of `prolog/lexicon.pl` and `conditions.pl`."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

from ebmt_prolog.methods.grammar.phrases import PHRASES, head_of
from ebmt_prolog.methods.grammar.words import (
    CLASSES,
    MINOR,
    MODIFIERS,
    NOUN,
    PLURAL,
    SINGULAR,
    Words,
    sounds,
)
from ebmt_prolog.methods.templates.template import (
    BEGINS_WITH,
    ENDS_WITH,
    INFLECTS,
    IS_A,
    Condition,
    Symbol,
)
from ebmt_prolog.translation.engine.terms import Term, atom, compound

FIRST_WORD, LAST_WORD, HEAD = 1, 2, 4
"""The roles that a filler may have in a rule."""
_PREFIXES = {IS_A: "", INFLECTS: "", BEGINS_WITH: "^", ENDS_WITH: "$"}


def trait_name(condition: Condition) -> str:
    """What a condition asks for; empty if it asks for no trait."""
    prefix = _PREFIXES.get(condition.name)
    return "" if prefix is None else f"{prefix}{condition.argument}"


def trait_names(words: Words, conditions: Iterable[Condition]) -> list[str]:
    """All those that a language's words have, or that these conditions ask for."""
    readings = (each for table in words.tables for own in table.values() for each in own)
    names = dict.fromkeys([SINGULAR, PLURAL, *CLASSES])
    names |= dict.fromkeys(feature for features, _ in readings for feature in features)
    return list(names | dict.fromkeys(filter(None, map(trait_name, conditions))))


class Traits:
    """Those of the target language. Each has the bit of its place among the `names`."""

    def __init__(
        self, words: Words, names: Sequence[str], wanted: Iterable[str], *, is_head_last: bool
    ) -> None:
        """`wanted` are those that some clause asks of a filler."""
        self.words, self._is_head_last = words, is_head_last
        self._bits = {name: 1 << place for place, name in enumerate(names)}
        self.wanted = self.mask(wanted)
        self._first, self._last = (self.mask(n for n in names if n[0] == c) for c in "^$")
        self.of_word = lru_cache(1 << 14)(self._of_word)
        self._kept = [self._kept_by(roles) for roles in range(2 * HEAD)]

    def mask(self, names: Iterable[str]) -> int:
        return sum({self._bits.get(name, 0) for name in names})

    def _of_word(self, word: str) -> int:
        edges = [f"^{s}" for s in sounds(word, 0)] + [f"${s}" for s in sounds(word, -1)]
        return self.mask([*self.words.features(word), *edges])

    def asked(self, conditions: Iterable[Condition], place: int) -> int:
        """Of the filler at this place. The class of a phrase says nothing of its translation."""
        own = (c for c in conditions if c.place == place and c.name != INFLECTS)
        return self.mask(trait_name(each) for each in own if each.argument not in PHRASES)

    def of_rule(self, target: Sequence[Symbol], classes: Sequence[str]) -> tuple[int, list[int]]:
        """A rule's own traits, and each variable's role. `classes` has one for each variable."""
        if not self.wanted:
            return 0, []
        word_class = self.words.word_class
        named = [word_class(s) if isinstance(s, str) else classes[s - 1] for s in target]
        head = head_of(named, is_head_last=self._is_head_last)
        own, roles = 0, [0] * len(classes)
        for role, place in ((FIRST_WORD, 0), (LAST_WORD, -1), (HEAD, head)):
            if isinstance(symbol := "" if place is None else target[place], int):
                roles[symbol - 1] |= role
            elif symbol:
                own |= self.of_word(symbol) & self._kept[role]
        return own, roles

    def _kept_by(self, roles: int) -> int:
        head = ~(self._first | self._last)
        parts = (FIRST_WORD, self._first), (LAST_WORD, self._last), (HEAD, head)
        return self.wanted & sum(traits for role, traits in parts if roles & role)

    @cached_property
    def roles_term(self) -> Term:
        return compound("roles", *self._kept) if self.wanted else atom("none")

    def language_term(self) -> Term:
        modifiers = [word for word in self.words if self.words.word_class(word) in MODIFIERS]
        concord = {f for word in modifiers for f in self.words.features(word)}.difference(
            CLASSES, [MINOR]
        )
        masks = map(self.mask, ([NOUN], MODIFIERS, (SINGULAR, PLURAL), concord))
        return compound("language", *masks, atom("last" if self._is_head_last else "first"))
