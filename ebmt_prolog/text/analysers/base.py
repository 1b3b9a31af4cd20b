"""The interface of every analyser. The base class is the plain one: a word is a token."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

from ebmt_prolog.progress import Progress
from ebmt_prolog.text.sentence import Sentence


class Material(NamedTuple):
    """What an analyser may learn from."""

    code: str
    argument: str
    """What follows the colon in the spec."""
    sentences: Sequence[Sentence]
    """The corpus's text, tokenised and true-cased, with the treebank's columns if there is one."""
    treebank: Sequence[Sentence] | None
    progress: Progress


class Analyser:
    """Words to tokens, and tokens back to words. A suffix is a token that starts with `+`."""

    name = "plain"

    @classmethod
    def learn(cls, material: Material) -> Self:
        return cls()

    def analyse(self, words: Sentence) -> Sentence:
        """Cut tokenised, true-cased text further, and fill the columns that are still empty."""
        return words

    def generate(self, morphemes: Sequence[str]) -> str:
        """The word for a token and its suffixes; empty if there is nothing to write."""
        return "".join(morphemes)

    def dump(self) -> dict[str, bytes]:
        return {}

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> Self:
        return cls()
