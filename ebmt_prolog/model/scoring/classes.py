"""A word's symbol in the class language model."""

from collections.abc import Mapping

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.text.placeholders import literal_class


def word_class(word: str, classes: Mapping[str, int]) -> str:
    """Its induced class, or else its kind of literal; with ^ for a capital."""
    name = classes.get(fold(word), literal_class(word) or "word")
    return f"{name}^" if word[:1].isupper() else str(name)
