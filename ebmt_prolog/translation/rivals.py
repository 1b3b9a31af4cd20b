"""Choose among a source's rival translations by the pattern of their keys.

`button_open` is like the other `button_*` texts. If those are like the `action_*` texts, in their
words and endings, then it is translated as `action_open` is, and not as `status_open`.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from math import hypot

from ebmt_prolog.support.result import Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.decoder.memory import Memory, context_words, fit
from ebmt_prolog.translation.decoder.resources import Resources

LABEL_WORDS = 3
"""A longer text says little about the form of its key's other texts."""
LARGEST_FAMILY = 200
ODDS = 20.0
"""Each example votes for its translation, so many times more for each word that the keys share."""
MARGIN = 1.25
"""The winner needs so many times the votes of the next, to overrule the memory's own order."""

_WORD = re.compile(r"\w+")


class KeyFamilies:
    """The short examples, by each word of their keys."""

    def __init__(self, resources: Resources) -> None:
        self._resources = resources

    @property
    def _memory(self) -> Memory:
        return self._resources.memory

    def favoured(self, ids: Sequence[int], request: Request) -> int | None:
        """Of the examples with the request's source, the one that its key speaks for, if any.

        None where the translations agree, and where a correction or the same key settles it.
        """
        if not (ids[1:] and request.context) or max(ids) > self._memory.learned_count:
            return None
        examples = {id: self._memory.example(id) for id in ids}
        best_fit = max(fit(example, request) for example in examples.values())
        examples = {id: e for id, e in examples.items() if fit(e, request) == best_fit}
        contexts = (example.context for example in examples.values())
        if len({e.target for e in examples.values()}) < 2 or request.context in contexts:
            return None
        wanted, words = self._profile(request.context, request.text), context_words(request.context)
        weights, votes = {}, defaultdict[str, float](float)
        for id, example in examples.items():
            # A word that the keys share counts for more than any likeness.
            likeness = _cosine(wanted, self._profile(example.context, request.text, example))
            weights[id] = ODDS ** min(len(words & context_words(example.context)) + likeness, 99)
            votes[example.target] += weights[id]
        winner, second, *_ = sorted(votes, key=votes.__getitem__, reverse=True)
        if votes[winner] < MARGIN * votes[second]:
            return None
        return max((id for id in weights if examples[id].target == winner), key=weights.__getitem__)

    def _profile(self, context: str, source: str, *own: Example) -> dict[str, float]:
        """What the texts of a key's families are like. Each family counts the same."""
        words = sorted(context_words(context) - context_words(source))
        families = [[e for e in self._families.get(w, ()) if e.source != source] for w in words]
        profile: defaultdict[str, float] = defaultdict(float)
        for family in (*families, own):
            for feature, count in _features(
                family if len(family) <= LARGEST_FAMILY else ()
            ).items():
                profile[feature] += count / len(family)
        return profile

    @cached_property
    def _families(self) -> dict[str, list[Example]]:
        families = defaultdict(list)
        for example in map(self._memory.example, range(1, self._memory.learned_count + 1)):
            if len(example.source.split()) <= LABEL_WORDS:
                # `action_open_file` is an action, and not one of the `open` texts.
                for word in context_words(example.context) - context_words(example.source):
                    families[word].append(example)
        return families


def _features(examples: Iterable[Example]) -> Counter[str]:
    """A label's verb comes first or last, and shows its form in its last letters."""
    features: Counter[str] = Counter()
    for source, target, *_ in examples:
        for side, text in enumerate((source, target)):
            words = _WORD.findall(text.lower())
            ends = (word[-size:] for word in {*words[:1], *words[-1:]} for size in (1, 2, 3))
            features.update(f"{side} {end}" for end in sorted(ends))
    return features


def _cosine(first: dict[str, float], second: dict[str, float]) -> float:
    product = sum(value * second.get(feature, 0.0) for feature, value in first.items())
    return product and product / (hypot(*first.values()) * hypot(*second.values()))


def rivals_of(examples: Sequence[Example], request: Request) -> list[int]:
    """Where the examples have another translation than the first has, for the same plural form."""
    chosen = examples[0]
    if request.context and chosen.context == request.context:
        return []
    places = {e.target: k for k, e in reversed([*enumerate(examples)]) if e.plural == chosen.plural}
    return sorted(k for k in places.values() if k)
