"""The named features of a derivation. Its score is their sum, each times its weight.

Each feature is declared once, in one of three groups. Its place is its column in every array of
values or weights, and its name is its key in `weights.json`.
"""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from functools import cache
from math import log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_prolog.methods.templates.template import DICTIONARY, EXAMPLE, USER, Template


class Tuning(Enum):
    """What tuning may do with a weight."""

    FREE = auto()
    EVIDENCE = auto()
    """More of it speaks for a translation, so the weight is never negative."""
    DOUBT = auto()
    """More of it speaks against one, so the weight is never positive."""
    PENALTY = auto()
    """The same, and the feature always costs something."""
    RANKING_ONLY = auto()
    """It may set a positive weight for ranking. The search keeps the default."""
    FIXED = auto()


@dataclass(frozen=True)
class Feature:
    name: str
    default: float
    """The weight in a model too small to tune, or one saved without this feature."""
    _: KW_ONLY
    tuning: Tuning = Tuning.FREE


class RuleFacts(NamedTuple):
    """What the features of a rule are computed from."""

    template: Template
    target_words: tuple[str, ...]
    arity: int
    occurrences: int = 0
    """How often the corpus could have shown the rule."""
    support: tuple[float, float] = (0.0, 0.0)
    """How well each side's words are accounted for by the other's, as a log likelihood."""


@dataclass(frozen=True)
class RuleFeature(Feature):
    value: Callable[[RuleFacts], float]
    of_shape: bool = False
    """Whether it needs only the symbols and links, so that sentence rules have it too."""
    of_general: bool = False
    """Whether only a general rule has it. Such a rule has no other, but those of `_OF_ALL`."""
    of_cut: bool = False
    """Whether only a cut phrase pair has it. One that is stored scores as one cut for a segment."""


def _log(probability: float) -> float:
    return log(probability + 1e-30)  # a rule may have a probability of 0


def _coherence(rule: RuleFacts) -> float:
    count = rule.template.count
    return log((count + 0.5) / (rule.occurrences + 0.5)) if rule.occurrences > count else 0.0


def _cut_reverse(rule: RuleFacts) -> float:
    """Its share of its target's occurrences, with half an occurrence more."""
    count, share = rule.template.count or 1, rule.template.backward.confidence
    return _log(count * share / (count + share / 2))


def _reorders(rule: RuleFacts) -> bool:
    """Whether some variable changes places with another, or with a word."""
    if not rule.arity:
        return False
    source, target = rule.template.source.symbols, rule.template.target.symbols
    variables = [(i, target.index(s)) for i, s in enumerate(source) if isinstance(s, int)]
    linked = (*variables, *rule.template.links)
    return any((i - k) * (j - m) < 0 for i, j in variables for k, m in linked)


def _unlinked_source(rule: RuleFacts) -> int:
    linked = {i for i, _ in rule.template.links}
    return len(rule.template.source.symbols) - rule.arity - len(linked)


def _unlinked_target(rule: RuleFacts) -> int:
    linked = {j for _, j in rule.template.links}
    return len(rule.target_words) - len(linked)


def _made_by(method: str) -> Callable[[RuleFacts], bool]:
    return lambda rule: method in rule.template.methods


def _wants_meaning(rule: RuleFacts) -> bool:
    return any("/" in slot for slot in rule.template.source.slots)


def _user_words(rule: RuleFacts) -> int:
    """The source words of a rule that a person wrote."""
    methods = rule.template.methods
    if USER not in methods:
        return 0
    if not rule.template.source.words:  # Without a condition, it would apply everywhere.
        return any(side.conditions for side in rule.template[:2])
    # A changed clause counts once, or the longest of those changed alike would always win.
    was_learned = len(methods) > 1
    return min(len(rule.template.source.words), 1 if was_learned else 100)


OF_RULES = (
    RuleFeature(
        "frequency", 0.8, lambda r: _log(r.template.forward.confidence), tuning=Tuning.EVIDENCE
    ),
    RuleFeature(
        "reverse_frequency",
        0.6,
        lambda r: _log(r.template.backward.confidence),
        tuning=Tuning.EVIDENCE,
    ),
    RuleFeature("lexical", 0.6, lambda r: _log(r.template.forward.lexical), tuning=Tuning.EVIDENCE),
    RuleFeature(
        "reverse_lexical", 0.6, lambda r: _log(r.template.backward.lexical), tuning=Tuning.EVIDENCE
    ),
    RuleFeature("coherence", 0.5, _coherence, tuning=Tuning.EVIDENCE),
    RuleFeature("count", 0.1, lambda r: log(r.template.count or 1), tuning=Tuning.EVIDENCE),
    RuleFeature("seen_once", -0.3, lambda r: r.template.count == 1, tuning=Tuning.DOUBT),
    RuleFeature("words", 1.0, lambda r: len(r.target_words), of_shape=True),
    RuleFeature("letters", 0.0, lambda r: len("".join(r.target_words)) / 5, of_shape=True),
    RuleFeature("rules", -0.7, lambda _: 1.0, of_shape=True),
    RuleFeature("variables", -0.6, lambda r: r.arity, of_shape=True),
    RuleFeature("reordering", 0.0, _reorders, of_shape=True),
    RuleFeature("unlinked_source", -1.0, _unlinked_source, of_shape=True, tuning=Tuning.DOUBT),
    RuleFeature("unlinked_target", -0.5, _unlinked_target, of_shape=True, tuning=Tuning.DOUBT),
    RuleFeature("similarity", 0.5, _made_by("similarity")),
    RuleFeature("blocks", 0.1, _made_by("blocks")),
    RuleFeature("coupling", 0.3, _made_by("coupling")),
    RuleFeature("example", 0.3, _made_by(EXAMPLE)),
    RuleFeature("dictionary", 2.0, _made_by(DICTIONARY), tuning=Tuning.EVIDENCE),
    RuleFeature("semantic", 1.5, _wants_meaning, tuning=Tuning.EVIDENCE),
    RuleFeature("carried", 0.0, lambda r: r.support[0], tuning=Tuning.EVIDENCE),
    RuleFeature("licensed", 0.0, lambda r: r.support[1], tuning=Tuning.EVIDENCE),
    RuleFeature("general", 2.5, lambda _: 1.0, of_general=True),
    RuleFeature(
        "general_frequency",
        1.0,
        lambda r: _log(r.template.forward.confidence),
        of_general=True,
        tuning=Tuning.EVIDENCE,
    ),
    RuleFeature("general_count", 0.0, lambda r: log(r.template.count or 1), of_general=True),
    RuleFeature("general_words", 1.0, lambda r: len(r.template.source.words), of_general=True),
    RuleFeature("general_variables", -0.5, lambda r: r.arity, of_general=True),
    RuleFeature(
        "general_pair", 2.0, lambda r: r.template.source.symbols == (1, 2), of_general=True
    ),
    RuleFeature(
        "general_swap", 2.0, lambda r: not r.template.source.words and _reorders(r), of_general=True
    ),
    RuleFeature("general_reordering", 1.0, _reorders, of_general=True),
    RuleFeature("general_added", 2.0, _unlinked_target, of_general=True),
    RuleFeature("general_dropped", -1.0, _unlinked_source, of_general=True),
    RuleFeature("general_forms", 0.0, lambda r: len(r.template.target.conditions), of_general=True),
    RuleFeature("dynamic", -0.4, lambda _: 1.0, of_cut=True),
    RuleFeature(
        "dynamic_frequency",
        0.8,
        lambda r: _log(r.template.forward.confidence),
        of_cut=True,
        tuning=Tuning.EVIDENCE,
    ),
    RuleFeature("dynamic_reverse", 0.0, _cut_reverse, of_cut=True, tuning=Tuning.EVIDENCE),
    RuleFeature(
        "dynamic_count",
        0.0,
        lambda r: log(r.template.count or 1),
        of_cut=True,
        tuning=Tuning.EVIDENCE,
    ),
    RuleFeature("dynamic_words", 0.0, lambda r: len(r.template.source.symbols), of_cut=True),
    RuleFeature("user", 25.0, _user_words, tuning=Tuning.FIXED),
)
"""Features that each template has. They are computed when the rules are compiled."""

OF_SEGMENTS = (
    # The search weights are relative to this one.
    Feature("language_model", 1.0, tuning=Tuning.RANKING_ONLY),
    Feature("join", -2.0, tuning=Tuning.DOUBT),
    Feature("swap", -5.0, tuning=Tuning.DOUBT),
    Feature("glue_order", 0.5, tuning=Tuning.EVIDENCE),
    Feature("swap_edges", 0.3, tuning=Tuning.EVIDENCE),
    Feature("unknown", -4.0, tuning=Tuning.PENALTY),
    Feature("copied", 0.0),
    Feature("enclosed", 15.0, tuning=Tuning.FIXED),
    Feature("bracketed", -1.0),
    Feature("folded", -3.0, tuning=Tuning.PENALTY),
    Feature("stand_in", -0.5, tuning=Tuning.PENALTY),
    Feature("stretch", -10.0, tuning=Tuning.PENALTY),
    Feature("mismatch", -5.5, tuning=Tuning.PENALTY),
    Feature("unlisted", -2.5, tuning=Tuning.FIXED),
    Feature("adapted", -2.0),
    Feature("adapted_frequency", 0.5, tuning=Tuning.EVIDENCE),
    Feature("adapted_count", 0.3, tuning=Tuning.EVIDENCE),
    Feature("looked_up", -3.0),
    Feature("correction", 1.0, tuning=Tuning.FIXED),
    Feature("engine", 1.0, tuning=Tuning.FIXED),
    Feature("plural_form", 15.0, tuning=Tuning.FIXED),
    Feature("unknown_capitals", 0.0),
    Feature("stemmed", -3.0),
    Feature("stemmed_doubt", -3.0, tuning=Tuning.DOUBT),
    Feature("compound", -3.0),
    Feature("compound_doubt", -3.0, tuning=Tuning.DOUBT),
    Feature("respelled", -1.0),
    Feature("respelled_doubt", -3.0, tuning=Tuning.DOUBT),
    Feature("case_similarity", 0.2, tuning=Tuning.EVIDENCE),
    Feature("case_agreement", 0.2, tuning=Tuning.EVIDENCE),
    Feature("case_misalignment", 0.0, tuning=Tuning.DOUBT),
    Feature("background", -1.0),
    Feature("background_frequency", 0.6, tuning=Tuning.EVIDENCE),
    Feature("background_reverse", 0.5, tuning=Tuning.EVIDENCE),
    Feature("background_count", 0.1, tuning=Tuning.EVIDENCE),
    Feature("background_lexical", 0.0),
    Feature("background_reverse_lexical", 0.0),
    Feature("background_words", 0.0),
    Feature("background_frame", 0.0),
    Feature("background_known", -0.2, tuning=Tuning.DOUBT),
    Feature("background_departure", -3.0, tuning=Tuning.PENALTY),
)
"""Features that depend on the segment, and that the search can still add up step by step.

Whatever makes a proposal or a reading gives their values, by name.
"""

OF_CANDIDATES = (
    Feature("overlap_1", 0.0, tuning=Tuning.EVIDENCE),
    Feature("overlap_2", 0.0, tuning=Tuning.EVIDENCE),
    Feature("overlap_3", 0.0, tuning=Tuning.EVIDENCE),
    Feature("overlap_4", 0.0, tuning=Tuning.EVIDENCE),
    Feature("class_model", 0.0, tuning=Tuning.EVIDENCE),
    Feature("word_order", 0.0, tuning=Tuning.EVIDENCE),
    Feature("context", 0.0, tuning=Tuning.EVIDENCE),
    Feature("dropped", 0.0, tuning=Tuning.DOUBT),
    Feature("added", 0.0, tuning=Tuning.DOUBT),
    Feature("source_support", 0.0, tuning=Tuning.EVIDENCE),
    Feature("polarity", -20.0, tuning=Tuning.FIXED),
    Feature("lost_term", -10.0, tuning=Tuning.FIXED),
    Feature("stray_words", -1.0, tuning=Tuning.DOUBT),
    Feature("joints", 0.0),
    Feature("disagreement", -1.0, tuning=Tuning.DOUBT),
    Feature("word_class", 0.5, tuning=Tuning.EVIDENCE),
    Feature("final_sign", 0.0, tuning=Tuning.DOUBT),
    Feature("background_language_model", 0.0),
    Feature("background_class_model", 0.0, tuning=Tuning.EVIDENCE),
    Feature("background_word_order", 0.0, tuning=Tuning.EVIDENCE),
    Feature("background_context", 0.0, tuning=Tuning.EVIDENCE),
)
"""Features of a whole translation, which rank the k best. The search never sees them."""

OF_SEARCH = (*OF_RULES, *OF_SEGMENTS)
FEATURES = (*OF_SEARCH, *OF_CANDIDATES)
NAMES = tuple(feature.name for feature in FEATURES)
COLUMN = {name: column for column, name in enumerate(NAMES)}
RULE_COLUMNS = slice(len(OF_RULES))

_OF_ALL = frozenset({"words", "letters", "lexical", "reverse_lexical", "carried", "licensed"})
_OF_SHAPE = tuple(feature for feature in OF_RULES if feature.of_shape)
_OF_CUTS = tuple(feature for feature in OF_RULES if feature.of_shape or feature.of_cut)


class Weights(NamedTuple):
    """One direction's weights, by column. Those for the search have `language_model` at 1."""

    search: NDArray[np.float64]
    ranking: NDArray[np.float64]


def vector(values: Mapping[str, float]) -> NDArray[np.float64]:
    """Named weights by column, with the default for any that is not named."""
    return np.array([values.get(feature.name, feature.default) for feature in FEATURES], float)


def rule_features(
    template: Template, occurrences: int, support: tuple[float, float] = (0.0, 0.0)
) -> list[float]:
    """The values of `OF_RULES`. `occurrences` is how often the corpus could have shown the rule."""
    facts = RuleFacts(template, template.target.words, template.arity, occurrences, support)
    own = _features_of(template.is_general, template.is_cut)
    return [0.0 if each is None else each.value(facts) for each in own]


@cache
def _features_of(is_general: bool, is_cut: bool) -> list[RuleFeature | None]:
    """`OF_RULES`, with None for each that a rule of this kind lacks."""

    def has(feature: RuleFeature) -> bool:
        is_of_kind = (feature.of_general, feature.of_cut) == (is_general, is_cut)
        return is_of_kind or feature.name in _OF_ALL or (is_cut and feature.of_shape)

    return [feature if has(feature) else None for feature in OF_RULES]


def shape_features(template: Template) -> dict[str, float]:
    """The values of those that a sentence rule has too."""
    facts = RuleFacts(template, template.target.words, template.arity)
    own = _OF_CUTS if template.is_cut else _OF_SHAPE
    return {feature.name: feature.value(facts) for feature in own}
