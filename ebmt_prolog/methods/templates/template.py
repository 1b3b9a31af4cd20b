"""The one record that every method produces: two token sequences with linked variables."""

from typing import Any, Literal, NamedTuple, TypeAlias

Symbol: TypeAlias = str | int
"""A word, or the number of a variable. Variables count from 1, in order on the source side."""

Link: TypeAlias = tuple[int, int]
"""The position of a source word and that of a target word which translates it."""

Status: TypeAlias = Literal["general", "neutral", "extra-exceptional", "intra-exceptional"]

METHODS = ("similarity", "blocks", "coupling", "cases", "exceptions")
EXAMPLE = "example"
"""The origin of a template that is a whole stored example."""
DICTIONARY = "dictionary"
"""The origin of a template that is an entry of a dictionary."""
USER = "user"
"""The origin of a template that a person wrote or edited. It outranks learned ones."""
BACKGROUND = "background"
"""The origin of a template that other projects' translations taught."""
GIVEN = frozenset({EXAMPLE, DICTIONARY, USER})
"""The origins of the templates that no method had to learn, and that are never pruned."""
GUESS = "guess"
"""The origin of a template for a word that has no rule, and is looked up or is like others."""
CUT = "cut"
"""The origin of a phrase pair that was cut along the word alignment, for a segment or ahead."""
GLOSSARY = "glossary"
"""The origin of a template that forces a term."""
CORRECTION = "correction"
"""The origin of a template that comes from an added example, and the feature that rewards it."""

EXAMPLES_KEPT = 5
"""How many of the examples behind a template it names."""

IS_A, BEGINS_WITH, ENDS_WITH, FIRST = "is_a", "begins_with", "ends_with", "first"
AGREES, INFLECTS, JOINS = "agrees", "inflects", "joins"
"""The names of the conditions. docs/reference/grammar.md says what each means."""

_is_text = str.__instancecheck__


class Condition(NamedTuple):
    """What a clause asks of one of its words or variables."""

    name: str
    place: int
    """The position of that symbol."""
    argument: str | int = ""
    """A feature or a sound; for `agrees`, the position of the variable to agree with."""


class Side(NamedTuple):
    """One language's half of a template."""

    symbols: tuple[Symbol, ...]
    category: str = ""
    slots: tuple[str, ...] = ()
    """The category of variable n, as `NP`, `NP/sport` or `/sport`, at n - 1; empty if none has."""
    exact: tuple[int, ...] = ()
    """The positions, ascending, of words that match only themselves."""
    conditions: tuple[Condition, ...] = ()

    @property
    def words(self) -> tuple[str, ...]:
        symbols: tuple[Any, ...] = self.symbols
        # Most sides have no variable, and this is asked very often.
        return symbols if int not in map(type, symbols) else (*filter(_is_text, symbols),)

    @property
    def variables(self) -> tuple[int, ...]:
        return tuple([symbol for symbol in self.symbols if isinstance(symbol, int)])


class Use(NamedTuple):
    """What is known about a template in one direction. The numbers lie between 0 and 1."""

    confidence: float = 1.0
    """How often this target is right for this source: its smoothed relative frequency."""
    lexical: float = 1.0
    """How well the source words account for the target words, by the dictionary."""
    status: Status = "neutral"
    enabled: bool = True


class Template(NamedTuple):
    """A translation rule. `source` is the model's first language unless it was `reversed`."""

    source: Side
    target: Side
    links: tuple[Link, ...] = ()
    """Between words, by position in `symbols`, ascending."""
    methods: tuple[str, ...] = ()
    count: int = 1  # type: ignore[assignment]  # hides tuple.count, which nothing needs
    """How many examples support it."""
    examples: tuple[int, ...] = ()
    """The ids of the first of those, ascending."""
    forward: Use = Use()
    backward: Use = Use()

    @property
    def arity(self) -> int:
        return len(self.source.variables)

    @property
    def key(self) -> tuple[Side, Side]:
        """What makes two templates the same one: symbols, categories and conditions; no marks."""
        source, target = self.source, self.target
        return (
            source._replace(exact=()) if source.exact else source,
            target._replace(exact=()) if target.exact else target,
        )

    @property
    def is_vouched(self) -> bool:
        """Whether a person gave it as it stands."""
        methods = self.methods
        is_entry = DICTIONARY in methods and GUESS not in methods
        is_correction = CORRECTION in methods and EXAMPLE in methods
        return is_entry or is_correction or USER in methods or GLOSSARY in methods

    @property
    def is_general(self) -> bool:
        """Whether it was learned over classes of words, and has conditions for that."""
        return bool(self.source.conditions or self.target.conditions) and USER not in self.methods

    @property
    def is_cut(self) -> bool:
        """Whether it is a phrase pair that was cut along the word alignment, and nothing more."""
        return CUT in self.methods and GIVEN.isdisjoint(self.methods)

    @property
    def is_guess(self) -> bool:
        """Whether it translates a word by its likeness to others, with no evidence for the word."""
        return self.methods == (GUESS,)

    def side(self, number: int) -> Side:
        return self.target if number else self.source

    def use(self, side: int) -> Use:
        """What is known of the direction that translates from this side."""
        return self.backward if side else self.forward

    def linked_core(self) -> tuple[tuple[Symbol, ...], tuple[Symbol, ...]]:
        """The symbols of a phrase's two sides, less the words without a link at their ends."""
        source, target = self.source.symbols, self.target.symbols
        if self.arity or not self.links:
            return source, target
        rows, columns = zip(*self.links, strict=True)
        return source[min(rows) : max(rows) + 1], target[min(columns) : max(columns) + 1]

    def reversed(self) -> "Template":
        """The same rule read from right to left, with its variables renumbered."""
        target, source, links, methods, count, examples, backward, forward = self
        order = source.variables
        if order != tuple(range(1, len(order) + 1)):
            source, target = _renumbered(source, order), _renumbered(target, order)
        links = tuple(sorted((j, i) for i, j in links))
        return Template(source, target, links, methods, count, examples, forward, backward)


def _renumbered(side: Side, order: tuple[int, ...]) -> Side:
    symbols = tuple(order.index(s) + 1 if isinstance(s, int) else s for s in side.symbols)
    slots = tuple(side.slots[old - 1] for old in order) if side.slots else ()
    return side._replace(symbols=symbols, slots=slots)
