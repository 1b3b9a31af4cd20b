"""Whether a translation has the negations of its source, no more and no fewer."""

from collections.abc import Sequence
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.model.meaning.accounting import Accountant
from ebmt_prolog.model.meaning.markers import Markers, Negation, negated_words

LIKELY = 0.15


class Mismatch(NamedTuple):
    side: int
    """The side that has a negation which the other lacks."""
    word: str
    is_half: bool = False
    """Whether the target has one part of a negation, and lacks the other."""
    is_surplus: bool = False
    """Whether the other side has negations too, but fewer."""

    def message(self, target: str) -> str:
        """`target` is what to call the translation."""
        if self.is_half:
            return f"the {target} has only one part of a negation ({self.word!r})"
        having, lacking = (target, "source") if self.side else ("source", target)
        if self.is_surplus:
            return f"the {having} has more negations than the {lacking}"
        return f"the {having} is negated and the {lacking} is not"


class Polarity:
    def __init__(
        self, markers: Sequence[Markers], languages: Sequence[str], accountant: Accountant
    ) -> None:
        self.markers, self._languages, self._accountant = markers, languages, accountant

    def has_negator(self, source: Sequence[str], targets: Sequence[Sequence[str]]) -> bool:
        """If none of these has one, there is no mismatch."""
        return self.markers[0].any_negator([source]) or self.markers[1].any_negator(targets)

    def mismatch(self, source: Sequence[str], target: Sequence[str]) -> Mismatch | None:
        sides = source, target
        found = self.markers[0].find(source), self.markers[1].find(target)
        for side, other in ((0, 1), (1, 0)):
            surplus = found[side].least - found[other].most
            if surplus > 0 and surplus > self._spare(other, sides, found):
                word = sides[side][found[side].negators[0].place]
                return Mismatch(side, word, is_surplus=bool(found[other].negators))
        ours, theirs = found
        if ours.negators and not theirs.implicit and self.markers[1].is_half(theirs, target):
            return Mismatch(1, target[theirs.negators[0].place], is_half=True)
        return None

    def _spare(self, side: int, sides: Sequence[Sequence[str]], found: Sequence[Negation]) -> int:
        """How many of a side's words may stand for a negation that the other side spells out."""
        words, others = sides[side], sides[1 - side]
        negators = [dict(found[number].negators) for number in (side, 1 - side)]
        theirs = [
            word
            for place, word in enumerate(others)
            if place in found[1 - side].implicit
            or (place not in negators[1] and self.positive_of(1 - side, word))
        ]
        count = 0
        for place, word in enumerate(words):
            if place in found[side].implicit:
                count += not self.is_translated(side, word, theirs)
            elif place not in negators[0] and (positive := self.positive_of(side, word)):
                # `invalid` stands for `nicht gültig`, but `display` has nothing to do with `play`.
                count += self.is_translated(side, positive, others)
            elif word not in others and not self._accountant.family(side, word).occurrences:
                count += self.has_negative_prefix(side, word)
        return count

    def is_translated(self, side: int, word: str, others: Sequence[str]) -> bool:
        both = ((other, word) if side else (word, other) for other in others)
        return any(max(self._accountant.probabilities(*two)) >= LIKELY for two in both)

    def has_negative_prefix(self, side: int, word: str) -> bool:
        return bool(negated_words(fold(word), self._languages[side]))

    def positive_of(self, side: int, word: str) -> str | None:
        """`valid` for `invalid`."""
        for rest in negated_words(fold(word), self._languages[side]):
            if self._accountant.family(side, rest).occurrences:
                return rest
        return None
