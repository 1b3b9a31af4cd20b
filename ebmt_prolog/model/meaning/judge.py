"""Warnings about a draft's meaning: a changed negation, a dropped word or an added one."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.model.meaning.accounting import FULL_SUPPORT, Accountant, Guessed
from ebmt_prolog.model.meaning.markers import Markers
from ebmt_prolog.model.meaning.polarity import Mismatch, Polarity
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.text.words import is_word

NO_SUPPORT = 0.03
ONE_SENSE = 0.6
RARE = 2
WELL_KNOWN = 5
"""The dictionary can tell that a link is wrong only for a word that it has met so often."""


class Doubt(NamedTuple):
    message: str
    is_of_negation: bool = False


class Judge:
    def __init__(
        self,
        lexical: LexicalModel,
        markers: Sequence[Markers],
        languages: Sequence[str],
        guessed: Guessed | None = None,
    ) -> None:
        self.accountant = Accountant(lexical, guessed)
        self.polarity = Polarity(markers, languages, self.accountant)

    def mismatch(
        self, source: Sequence[str], target: Sequence[str], vouched: Collection[str] = ()
    ) -> Mismatch | None:
        """`vouched` are the folded words of rules that a person wrote. Those may say anything."""
        mismatch = self.polarity.mismatch(source, target)
        if mismatch and vouched:
            rest = ([t for t in tokens if fold(t) not in vouched] for tokens in (source, target))
            return self.polarity.mismatch(*rest) and mismatch
        return mismatch

    def doubts(
        self,
        source: Sequence[str],
        target: Sequence[str],
        origins: Sequence[int],
        vouched: Collection[str] = (),
    ) -> list[Doubt]:
        """`origins` are the proof's links: for each target token, a place in the source or -1."""
        mismatch = self.mismatch(source, target, vouched)
        found = [Doubt(mismatch.message("draft"), is_of_negation=True)] if mismatch else []
        source, target = self._positive(0, source, target), self._positive(1, target, source)
        lost = [w for w in self._lost(source, target, origins) if fold(w) not in vouched]
        added = [w for w in self._added(source, target, origins) if fold(w) not in vouched]
        if lost:
            is_reversed = any(self._is_reversed(word, target) for word in lost)
            found.append(Doubt(f"nothing in the draft translates {_listed(lost)}", is_reversed))
        if added:
            found.append(Doubt(f"nothing in the source calls for {_listed(added)}"))
        return found

    def _positive(self, side: int, words: Sequence[str], others: Sequence[str]) -> list[str]:
        """With `valid` for `invalid`, if the other side has that word and a negator."""
        polarity, found = self.polarity, list(words)
        if not polarity.markers[1 - side].find(others).negators:
            return found
        for place, word in enumerate(words):
            positive = polarity.positive_of(side, word)
            is_spelled_out = positive and polarity.is_translated(side, positive, others)
            if positive and is_spelled_out and not polarity.is_translated(side, word, others):
                found[place] = positive
        return found

    def _lost(
        self, source: Sequence[str], target: Sequence[str], origins: Sequence[int]
    ) -> Iterator[str]:
        accountant, negation = self.accountant, self.polarity.markers[0].find(source)
        negators = {place for place, _ in negation.negators}
        words = list(filter(is_word, target))  # A placeholder or a sign accounts for no word.
        for place, word in enumerate(source):
            if not accountant.is_content(0, word) or place in negators or word in target:
                continue
            is_known = accountant.family(0, word).occurrences >= WELL_KNOWN
            support = [o for o in words if max(accountant.probabilities(word, o)) >= NO_SUPPORT]
            if support and (is_known or not self._lacks_negator(word, support, target)):
                continue
            if place not in origins or is_known or self._is_reversed(word, target):
                yield word

    def _lacks_negator(self, word: str, support: Sequence[str], target: Sequence[str]) -> bool:
        """Whether `unsaved` has only `saved` to show, because `not saved` was linked by halves."""
        polarity = self.polarity
        return (
            all(self._is_reversed(word, [other]) for other in support)
            and not any(polarity.has_negative_prefix(1, other) for other in support)
            and not polarity.markers[1].find(target).negators
        )

    def _is_reversed(self, word: str, target: Sequence[str]) -> bool:
        """Whether a new word such as `unmute` was guessed from `mute`."""
        positive = self.polarity.positive_of(0, word)
        return bool(positive and self.polarity.is_translated(0, positive, target))

    def _added(
        self, source: Sequence[str], target: Sequence[str], origins: Sequence[int]
    ) -> Iterator[str]:
        accountant, negation = self.accountant, self.polarity.markers[1].find(target)
        negators = {place for place, _ in negation.negators}
        words = [token for token in source if is_word(token) or token == "&"]
        for place, (word, origin) in enumerate(zip(target, origins, strict=True)):
            if not accountant.is_content(1, word) or place in negators or word in source:
                continue
            behind = source[origin] if origin >= 0 and is_word(source[origin]) else None
            is_guess = behind and not accountant.family(0, behind).occurrences
            is_known = accountant.family(1, word).occurrences >= WELL_KNOWN
            both = [(0.0, 0.0), *(accountant.probabilities(other, word) for other in words)]
            ahead, back = map(max, zip(*both, strict=True))
            is_unsupported = (behind is None or is_known) and max(ahead, back) < NO_SUPPORT
            if not is_guess and (is_unsupported or self._is_mislinked(behind, word, back)):
                yield word

    def _is_mislinked(self, behind: str | None, word: str, back: float) -> bool:
        """Whether one example alone ties a source word to a word that means something else."""
        count, translations = self.accountant.family(1, word)
        has_own_meaning = count >= WELL_KNOWN and max(translations.values(), default=0) >= ONE_SENSE
        is_rare = behind is not None and self.accountant.family(0, behind).occurrences <= RARE
        return has_own_meaning and is_rare and back < FULL_SUPPORT / 2


def _listed(words: Sequence[str]) -> str:
    return ", ".join(map(repr, dict.fromkeys(words)))
