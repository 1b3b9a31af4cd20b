"""The clauses of a model that are about one language: facts on words, and joints."""

from typing import NamedTuple

from ebmt_prolog.methods.templates.template import AGREES, INFLECTS, Condition, Symbol


class WordFact(NamedTuple):
    """`word(fr, requêtes, [noun, plural, form_of(requête)])`, or the same for an `ending`."""

    language: str
    text: str
    features: tuple[str, ...]
    """Its class, and then the others."""
    lemma: str = ""
    is_ending: bool = False


class Joint(NamedTuple):
    """How neighbouring words are written: `joint(fr, [à, le], [au])`. A variable is one word."""

    language: str
    pattern: tuple[Symbol, ...]
    """Its variables count from 1."""
    result: tuple[Symbol, ...]
    conditions: tuple[Condition, ...] = ()
    """On places in the pattern. The result has the form that `agrees` or `inflects` chose."""
    is_learned: bool = True

    @property
    def change(self) -> Condition | None:
        """The condition that chooses a word's form, if there is one."""
        return next((each for each in self.conditions if each.name in (AGREES, INFLECTS)), None)

    @property
    def is_reversible(self) -> bool:
        """Whether it writes a word, such as `au`, from which its pattern can be told."""
        kept = {symbol for symbol in self.pattern if isinstance(symbol, int)} <= set(self.result)
        return kept and not set(self.result) <= set(self.pattern)
