"""Looking up a background's rules for a segment, unless they clash with the memory's terms."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import log, log1p

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, fold
from ebmt_prolog.methods.lexicon.guessing import Guesser
from ebmt_prolog.methods.lexicon.habits import Habits
from ebmt_prolog.methods.lexicon.renderings import Renderings, Settled, has_stem
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import Side, Symbol, Template
from ebmt_prolog.model.background.extraction import FRAME_WORDS, LONGEST
from ebmt_prolog.model.background.models import BackgroundModels
from ebmt_prolog.model.background.rule_file import key
from ebmt_prolog.model.background.wording import VALUE
from ebmt_prolog.text.words import is_sign, is_word

PROPOSED = 8
"""How many translations of a phrase go to the engine."""
LEAST_CONFIDENCE = 0.03
"""Of a phrase's translation, as a share of that of its first."""
LEAST_FOR_FRAME = 0.25
"""A frame with less confidence, such as `X1 the <-> la Y1`, is an accident of the alignment."""
SLOT = 4
"""The most tokens in a frame's variable, unless it reaches an end of the segment."""


class BackgroundProposer:
    def __init__(
        self, models: BackgroundModels, own: Dictionary, renderings: Renderings, habits: Habits
    ) -> None:
        self._models, self._own, self._renderings = models, own, renderings
        self._rules_for = lru_cache(1 << 13)(self._look_up)
        self.guesser = Guesser(models.lexical.lexicon.forward, habits)

    def contested(self, tokens: Sequence[str]) -> list[Settled]:
        """The settled terms among these words for which the background prefers another."""
        theirs, found = self._models.lexical.lexicon.forward, []
        for word in dict.fromkeys(map(fold, tokens)):
            term, preferred = self._renderings.settled(word), list(theirs.entry(word).translations)
            if term and preferred and not any(has_stem(preferred[0], root) for root in term.stems):
                found.append(term)
        return found

    def proposals(self, tokens: tuple[str, ...]) -> Iterator[Proposal]:
        size, words = len(tokens), key(tokens)
        for start in range(size):
            for end in range(start + 1, min(start + LONGEST, size) + 1):
                phrase = words[start:end]
                for found in self._rules_for(phrase):
                    yield _placed(found, tokens, start, end)
                if end - start > FRAME_WORDS:
                    continue
                for found in self._rules_for((1, *phrase)):
                    for first in _slot_ends(tokens, range(start - 1, -1, -1)):
                        yield _placed(found, tokens, first, end, (first, start))
                for found in self._rules_for((*phrase, 1)):
                    for last in _slot_ends(tokens, range(end, size)):
                        yield _placed(found, tokens, start, last + 1, (end, last + 1))

    def _look_up(self, wanted: tuple[Symbol, ...]) -> list[Proposal]:
        """The best rules for a source side, not yet placed in a segment."""
        rules = self._models.rules
        numbers = rules.with_source(wanted)
        if not len(numbers):
            return []
        words = [symbol for symbol in wanted if isinstance(symbol, str) and is_word(symbol)]
        terms = [term for word in words if (term := self._renderings.settled(word))]
        known = min((self._own.entry(word).occurrences for word in words), default=0)
        first = rules.rule(int(numbers[0])).template.forward.confidence
        least = LEAST_FOR_FRAME if 1 in wanted else LEAST_CONFIDENCE * first
        found = []
        for number in numbers[: 3 * PROPOSED].tolist():
            rule = rules.rule(number)
            template = rule.template
            if template.forward.confidence < least:
                break
            departures = sum(not term.is_in(template.target.words) for term in terms)
            # In a longer phrase, as `log` in `log in`, a word may be no term at all.
            if key(template.source.symbols) != wanted or (departures and len(words) == 1):
                continue
            features = {
                "background": 1.0,
                "background_frequency": log(template.forward.confidence),
                "background_reverse": log(template.backward.confidence),
                "background_count": log(template.count),
                "background_lexical": log(template.forward.lexical),
                "background_reverse_lexical": log(template.backward.lexical),
                "background_words": len(words),
                "background_frame": template.arity,
                "background_known": log1p(known),
                "background_departure": departures,
            }
            target = tuple(
                self._models.spelled(s) if isinstance(s, str) else s
                for s in template.target.symbols
            )
            spelled = template._replace(target=Side(target))
            found.append(Proposal(0, 0, spelled, features=features, borrowed=rule))
            if len(found) == PROPOSED:
                break
        return found


def _slot_ends(tokens: Sequence[str], places: range) -> Iterator[int]:
    """How far a variable may reach from a frame's words: a few tokens, or to the clause's end."""
    for count, place in enumerate(places, 1):
        if is_sign(tokens[place]) and count > SLOT:
            return
        if count <= SLOT or place == places[-1] or is_sign(tokens[place + places.step]):
            yield place


def _placed(
    found: Proposal, tokens: tuple[str, ...], start: int, end: int, *slots: tuple[int, int]
) -> Proposal:
    """The rule with the segment's own capitals, placeholders and numbers."""
    source: tuple[Symbol, ...] = tokens[start:end]
    for first, last in slots:
        source = (*tokens[start:first], 1, *tokens[last:end])
    general, target = found.template.source.symbols, found.template.target.symbols
    if source == general:
        return Proposal(start, end, found.template, slots, *found[4:])
    values = (own for own, theirs in zip(source, general, strict=True) if theirs == VALUE)
    copies = dict(zip(general, source, strict=True))
    target = tuple(next(values) if s == VALUE else copies.get(s, s) for s in target)
    template = Template(Side(source), Side(target), *found.template[2:])
    return Proposal(start, end, template, slots, *found[4:])
