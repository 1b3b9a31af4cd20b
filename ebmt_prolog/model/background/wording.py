"""Normalising the background's tokens: one placeholder, one apostrophe, and the usual case."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.text.placeholders import literal_class

VALUE = "%s"
"""Stands for any placeholder or number, so that `Delete %s` serves `Delete {name}` too."""
CAPITAL_FROM = 0.8
"""A word keeps its capital if it has it so often. Titles give one to many that need none."""

_NO_VALUES = ("%%", "%<", "%>")


@lru_cache(1 << 16)
def general(token: str) -> str:
    if literal_class(token) not in ("placeholder", "number"):
        return token.replace("’", "'") if len(token) > 1 else token
    return token if token.isspace() or token in _NO_VALUES else VALUE


@lru_cache(1 << 16)
def key_word(token: str) -> str:
    """The form by which a token is looked up."""
    return fold(general(token))


def usual_spellings(sentences: Iterable[Sequence[str]]) -> dict[str, str]:
    """For each token, its general form in the case that it usually has."""
    counts = Counter(token for tokens in sentences for token in tokens)
    forms: dict[str, Counter[str]] = {}
    for token, count in counts.items():
        forms.setdefault(key_word(token), Counter())[general(token)] += count
    usual = {}
    for word, spellings in forms.items():
        is_plain = spellings[word] > (1 - CAPITAL_FROM) * spellings.total()
        usual[word] = word if is_plain else spellings.most_common(1)[0][0]
    return {token: usual[key_word(token)] for token in counts}
