"""The named features of a derivation. Its score is their sum, each times its weight."""

from collections.abc import Mapping
from math import log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_prolog.methods.cases import FEATURES as CASE_FEATURES
from ebmt_prolog.templates.template import DICTIONARY, EXAMPLE, USER, Template

OF_RULES = {
    "frequency": 0.8,
    "reverse_frequency": 0.6,
    "lexical": 0.6,
    "reverse_lexical": 0.6,
    "coherence": 0.5,
    "count": 0.1,
    "seen_once": -0.3,
    "words": 1.0,
    "letters": 0.0,
    "rules": -0.7,
    "variables": 0.0,
    "reordering": 0.0,
    "unlinked_source": -1.0,
    "unlinked_target": -0.5,
    "similarity": 0.5,
    "blocks": 0.1,
    "coupling": 0.3,
    "example": 0.3,
    "dictionary": 2.0,
    "semantic": 1.5,
    "user": 25.0,
}
"""Features that each template has, with the weights of a model too small to tune."""
OF_SEGMENTS = {
    "language_model": 1.0,
    "join": -2.0,
    "swap": -5.0,
    "glue_order": 0.5,
    "swap_edges": 0.3,
    "unknown": -4.0,
    "copied": 0.0,
    "enclosed": 15.0,
    "folded": -3.0,
    "stand_in": -0.5,
    "stretch": -10.0,
    "mismatch": -5.5,
    "dynamic": -1.0,
    "dynamic_frequency": 0.5,
    "dynamic_words": 0.0,
    "adapted": -2.0,
    "adapted_frequency": 0.5,
    "adapted_count": 0.3,
    "looked_up": -3.0,
    "correction": 1.0,
    "unknown_capitals": 0.0,
    "stemmed": -3.0,
    "stemmed_doubt": -3.0,
    "compound": -3.0,
    "compound_doubt": -3.0,
    "respelled": -2.0,
    "respelled_doubt": -3.0,
    **dict.fromkeys(CASE_FEATURES, 0.2),
}
"""Features that depend on the segment, and that the search can still add up step by step."""
OF_CANDIDATES = {
    "overlap_1": 0.0,
    "overlap_2": 0.0,
    "overlap_3": 0.0,
    "overlap_4": 0.0,
    "class_model": 0.0,
    "word_order": 0.0,
    "context": 0.0,
}
"""Features of a whole translation, which rank the k best."""

DEFAULTS = OF_RULES | OF_SEGMENTS | OF_CANDIDATES
NAMES = tuple(DEFAULTS)
COLUMN = {name: column for column, name in enumerate(NAMES)}

_LEAST = 1e-30


class Weights(NamedTuple):
    """One direction's weights, by column. Those for the search have `language_model` at 1."""

    search: NDArray[np.float64]
    ranking: NDArray[np.float64]


def vector(values: Mapping[str, float]) -> NDArray[np.float64]:
    """Named weights by column, with the default for any that is not named."""
    return np.array([values.get(name, DEFAULTS[name]) for name in NAMES], float)


def rule_features(template: Template, occurrences: int) -> list[float]:
    """The values of `OF_RULES`. `occurrences` is how often the corpus could have shown the rule."""
    source, _, _, methods, count, _, forward, backward = template
    return [
        log(forward.confidence + _LEAST),
        log(backward.confidence + _LEAST),
        log(forward.lexical + _LEAST),
        log(backward.lexical + _LEAST),
        log((count + 0.5) / (occurrences + 0.5)) if occurrences > count else 0.0,
        log(count) if count else 0.0,
        count == 1,
        *shape_features(template).values(),
        "similarity" in methods,
        "blocks" in methods,
        "coupling" in methods,
        EXAMPLE in methods,
        DICTIONARY in methods,
        any("/" in slot for slot in source.slots),
        # A changed clause counts once, or the longest of those changed alike would always win.
        USER in methods and min(len(source.words), 1 if len(methods) > 1 else 100),
    ]


def shape_features(template: Template) -> dict[str, float]:
    """Those that a template made for one segment has too."""
    words, links = template.target.words, template.links
    arity = len(template.target.symbols) - len(words)
    sources, targets = zip(*links, strict=True) if links else ((), ())
    return {
        "words": len(words),
        "letters": len("".join(words)) / 5,
        "rules": 1.0,
        "variables": arity,
        "reordering": arity > 0 and _reorders(template),
        "unlinked_source": len(template.source.symbols) - arity - len(set(sources)),
        "unlinked_target": len(words) - len(set(targets)),
    }


def _reorders(template: Template) -> bool:
    """Whether some variable changes places with another, or with a word."""
    source, target = template.source.symbols, template.target.symbols
    places = [(i, target.index(s)) for i, s in enumerate(source) if isinstance(s, int)]
    return any((i - k) * (j - m) < 0 for i, j in places for k, m in (*places, *template.links))
