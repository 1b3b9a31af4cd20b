"""A template compiled for Prolog: numbers for words, and bit sets for what it may not do."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple
from zlib import crc32

from ebmt_prolog.methods.grammar.phrases import ATTRIBUTE, NOUN_GROUP, ROLES
from ebmt_prolog.methods.grammar.words import NOUN
from ebmt_prolog.methods.templates.template import (
    AGREES,
    INFLECTS,
    IS_A,
    JOINS,
    USER,
    Side,
    Symbol,
    Template,
)
from ebmt_prolog.model.scoring.context import NO_ORIGIN
from ebmt_prolog.text.integrity import same_placeholders
from ebmt_prolog.text.placeholders import is_ordered, is_protected, literal_class
from ebmt_prolog.text.structure.counts import is_count_mask
from ebmt_prolog.translation.engine.terms import Argument, Term, atom, compound, list_of, pair
from ebmt_prolog.translation.engine.traits import Traits

_NONE = atom("none")


class Types(NamedTuple):
    gives: list[int]
    """The rule's own categories."""
    wants: list[list[int]]
    """The categories that each variable asks for."""

    def term(self) -> Term:
        return compound("types", list_of(self.gives), list_of(map(list_of, self.wants)))


class EngineRule(NamedTuple):
    """An `entry` of `prolog/entries.pl`. A set is an integer, with its first member in bit 0."""

    id: int
    target: list[int]
    """The numbers of words, and -n for variable n."""
    origins: list[int]
    """As `aligned_places` gives them."""
    crossings: list[int]
    """Sets of variables. The rule would reorder placeholders if all those of one set held some."""
    rigid: int
    """The set of source symbols that match only themselves."""
    types: Types | None
    traits: int = 0
    roles: Sequence[int] = ()
    grammar: Term = _NONE

    def term(self) -> Term:
        return compound("entry", self.id, *self.without_id())

    def without_id(self) -> tuple[Argument, ...]:
        """The other fields as terms. A sentence rule gets a new id in each segment."""
        target, origins, crossings = map(list_of, (self.target, self.origins, self.crossings))
        types = self.types.term() if self.types else _NONE
        roles = list_of(self.roles)
        return target, origins, crossings, self.rigid, types, self.traits, roles, self.grammar


def make_entry(
    id: int,
    template: Template,
    word_number: Callable[[str], int],
    traits: Traits | None = None,
    *,
    stretchable: bool = True,
    heard: Sequence[Symbol] = (),
) -> EngineRule | None:
    """None for a rule that would lose or reorder a placeholder, or lose a variable.

    A rule that is made for the very tokens of one segment is not `stretchable`. One with
    conditions is `heard` by the language model as joints may write its target.
    """
    source, target = template.source.symbols, template.target.symbols
    crossings: list[int] | None = []
    if [*filter(_is_more_than_a_word, source)] != [*filter(_is_more_than_a_word, target)]:
        is_sound = same_placeholders(template.source.words, template.target.words)
        crossings = _crossings(source, target) if is_sound else None
    if crossings is None:
        return None

    def numbered(symbols: Sequence[Symbol]) -> list[int]:
        return [word_number(s) if isinstance(s, str) else -s for s in symbols]

    own, roles = traits.of_rule(target, _variable_classes(template)) if traits else (0, [])
    return EngineRule(
        id,
        target=numbered(target),
        origins=aligned_places(template),
        crossings=crossings,
        rigid=_rigid(template) if stretchable else 0,
        types=_types(template),
        traits=own,
        roles=roles,
        grammar=_grammar(template, traits, numbered(heard)) if heard and traits else _NONE,
    )


def _variable_classes(template: Template) -> list[str]:
    """Empty for an untyped variable. An attribute is a noun, like any group of nouns."""
    classes = [""] * template.arity
    for side in template[:2]:
        for name, place, argument in side.conditions:
            if name == IS_A and isinstance(number := side.symbols[place], int):
                is_noun = argument in (ATTRIBUTE, NOUN_GROUP, *ROLES)
                classes[number - 1] = classes[number - 1] or (NOUN if is_noun else str(argument))
    return classes


def _grammar(template: Template, traits: Traits, heard: Sequence[int]) -> Term:
    target = template.target
    places = (target.symbols.index(number) for number in range(1, template.arity + 1))
    demands = []
    for name, place, argument in target.conditions:
        if name == AGREES and isinstance(noun := target.symbols[int(argument)], int):
            demands.append(pair(place, compound("agrees", -noun)))
        elif name == INFLECTS:
            demands.append(pair(place, compound("inflects", traits.mask([str(argument)]))))
        elif name == JOINS:
            demands.append(pair(place, atom("joins")))
    wants = list_of(traits.asked(target.conditions, place) for place in places)
    return compound("grammar", wants, list_of(demands), list_of(heard))


def aligned_places(template: Template) -> list[int]:
    """For each target word, the place of the source word that it translates."""
    source, target = template.source.symbols, template.target.symbols
    places = [NO_ORIGIN] * len(target)
    for i, j in reversed(template.links):
        places[j] = i
    # A copy comes from its original whatever the alignment says, and the nth from the nth.
    for word in set(source).intersection(target):
        if isinstance(word, str) and source.count(word) == target.count(word):
            originals = (i for i, symbol in enumerate(source) if symbol == word)
            for j in (j for j, symbol in enumerate(target) if symbol == word):
                places[j] = next(originals)
    return places


@lru_cache(1 << 12)
def category_number(category: str, *, of_target: bool = False) -> int:
    """Even for the source language and odd for the target, as `prolog/categories.pl` expects."""
    return 2 * crc32(category.encode()) + of_target


@lru_cache(1 << 16)
def _is_more_than_a_word(symbol: Symbol) -> bool:
    return isinstance(symbol, int) or is_protected(symbol)


@lru_cache(1 << 16)
def _order_matters(symbol: Symbol) -> bool:
    """It does for a variable too, since that may hold an ordered placeholder."""
    return isinstance(symbol, int) or is_ordered(symbol)


def _crossings(source: Sequence[Symbol], target: Sequence[Symbol]) -> list[int] | None:
    """A set for two variables that change places, and for one that passes a placeholder.

    The sides must keep their placeholders. None if their variables differ.
    """
    before = list(filter(_order_matters, source))
    after = list(filter(_order_matters, target))
    if before == after:
        return []
    if len(before) != len(after) or set(before) != set(after):
        return None
    # Placeholders may be written alike, but the nth of the source is the nth of the target.
    placeholder_places = (place for place, symbol in enumerate(after) if isinstance(symbol, str))
    places = [after.index(s) if isinstance(s, int) else next(placeholder_places) for s in before]
    bits = [1 << (s - 1) if isinstance(s, int) else 0 for s in before]
    pairs = combinations(range(len(before)), 2)
    return sorted({bits[a] | bits[b] for a, b in pairs if places[a] > places[b]})


def _rigid(template: Template) -> int:
    """A word may stretch if it is linked, unmarked and not alone; a literal, if it is copied."""
    source, target = template.source.symbols, template.target.symbols
    linked = {place for place, _ in template.links}.difference(template.source.exact)
    rigid = 0
    for place, symbol in enumerate(source):
        if isinstance(symbol, int):
            continue
        if literal_class(symbol):
            is_copied = source.count(symbol) == target.count(symbol)
            may_stretch = is_copied and (USER not in template.methods or is_count_mask(symbol))
        else:
            may_stretch = place in linked and len(source) > 1
        if not may_stretch:
            rigid |= 1 << place
    return rigid


def _types(template: Template) -> Types | None:
    source, target = template.source, template.target
    if not (source.category or source.slots or target.category or target.slots):
        return None
    gives = _categories(source.category, target.category)
    wants = [_categories(_slot(source, n), _slot(target, n)) for n in range(template.arity)]
    return Types(gives, wants)


def _slot(side: Side, number: int) -> str:
    return side.slots[number] if side.slots else ""


def _categories(source: str, target: str) -> list[int]:
    """Meaning is judged on the source side alone, since that is where the segment is."""
    source_syntax, _, meaning = source.partition("/")
    target_syntax, _, _ = target.partition("/")
    numbers = []
    if source_syntax:
        numbers.append(category_number(source_syntax))
    if meaning:
        numbers.append(category_number(f"/{meaning}"))
    if target_syntax:
        numbers.append(category_number(target_syntax, of_target=True))
    return numbers
