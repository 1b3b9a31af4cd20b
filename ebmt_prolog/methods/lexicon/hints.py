"""Word pairs from a background's dictionaries, as more training data for the word aligner."""

from collections import Counter
from collections.abc import Sequence

from ebmt_prolog.methods.lexicon.dictionary import Lexicon, Words, stem

WELL_KNOWN = 20
"""A word seen so often needs no hint from a background."""
HINT_PROBABILITIES = (0.1, 0.4)
"""A hint is given once for each of these that a translation's stem reaches."""


def hints_for(
    texts: Sequence[tuple[Words, Words]], background: Lexicon
) -> list[tuple[Words, Words]]:
    """The word pairs of the texts that the background has too, as sentences of one word."""
    counts = Counter(word for source, _ in texts for word in source)
    found: dict[tuple[str, str], float] = {}
    for source, target in texts:
        for word in (word for word in source if counts[word] < WELL_KNOWN and word.isalpha()):
            translations = background.forward.entry(word).translations
            for other in target:
                starts = (p for t, p in translations.items() if stem(t) == stem(other))
                found[word, other] = max(sum(starts), background.backward.probability(other, word))
    return [
        ((word,), (other,))
        for (word, other), probability in found.items()
        for least in HINT_PROBABILITIES
        if probability >= least
    ]
