"""Which drafts are fit to be shown in an app before anybody has reviewed them."""

from math import exp, log

from ebmt_prolog.support.result import Translation

LEAST_CONFIDENCE = 0.7
LEAST_READY = 0.1
"""A long draft can have most of the right words and still be word salad. Its `ready` shows that."""
MOST_RISK = 0.1
"""For a draft that will surely need an edit. One that surely will not may have twice as much."""
LEAST_IF_ATTESTED = 0.65
"""For a memory too small to give a high confidence. A calibrated confidence is the better guide."""
_UNATTESTED = frozenset({"seen_once", "dynamic", "adapted"})

# A logistic regression, fitted on the development jobs that have an app's own files.
_BIAS, _PER_LOG_ODDS, _PER_LOG_LENGTH = 2.08, -1.48, -0.66
_HIGHEST_CONFIDENCE = 0.98


def is_fit_to_ship(translation: Translation) -> bool:
    has_unknown_word = not set(translation.unknown) <= set(translation.names)
    if translation.doubt or translation.guessed or has_unknown_word:
        return False
    is_attested = translation.is_rough and _is_attested(translation)
    if is_attested and translation.confidence >= LEAST_IF_ATTESTED:
        return True
    is_confident = translation.confidence >= LEAST_CONFIDENCE and translation.ready >= LEAST_READY
    return is_confident and _risk(translation) <= MOST_RISK * (1 + translation.ready)


def _is_attested(translation: Translation) -> bool:
    """Whether it is one template with its fillers, and each was learned from several examples."""
    is_derived = translation.kind == "template" and bool(translation.features)
    is_borrowed = bool(translation.background or translation.from_engines)
    return is_derived and not is_borrowed and _UNATTESTED.isdisjoint(translation.features)


def _risk(translation: Translation) -> float:
    """The chance of a sentence chrF under 50. In a short text, one wrong word is enough."""
    confidence = min(translation.confidence, _HIGHEST_CONFIDENCE)
    log_odds, length = log(confidence / (1 - confidence)), max(len(translation.source), 1)
    odds = exp(_BIAS + _PER_LOG_ODDS * log_odds + _PER_LOG_LENGTH * log(length))
    return odds / (1 + odds)
