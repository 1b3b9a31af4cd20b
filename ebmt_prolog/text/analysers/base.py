"""The interface of every analyser. The base class is the plain one: a word is a token."""

import json
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import is_suffix


class Material(NamedTuple):
    """What an analyser may learn from."""

    code: str
    argument: str
    """What follows the colon in the spec."""
    sentences: Sequence[Sentence]
    """The corpus's text, tokenised and true-cased."""
    treebank: Sequence[Sentence]
    """The annotated sentences, cut into words as their treebank cuts them."""
    progress: Progress


class Analyser:
    """Words to tokens, and tokens back to words. A suffix is a token that starts with `+`."""

    name = "plain"
    has_suffixes = False

    @classmethod
    def learn(cls, material: Material) -> Self:
        return cls()

    def segment(self, words: Sentence) -> Sentence:
        """Cut tokenised, true-cased text into the tokens that templates are made of."""
        return words

    def annotate(self, sentence: Sentence) -> Sentence:
        """Add the lemmas, tags and tree of segmented text, as far as they are known."""
        return sentence

    def writes(self, suffix: str) -> bool:
        """Whether a suffix token means something in this language."""
        return self.has_suffixes

    def generate(self, morphemes: Sequence[str]) -> str:
        """The word for a token and its suffixes; empty if there is nothing to write."""
        return "".join(each.removeprefix("+") if is_suffix(each) else each for each in morphemes)

    def dump(self) -> dict[str, bytes]:
        return {}

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> Self:
        return cls()


class Lexical(Analyser):
    """Cicekli's lexical level, for text typed with its morphemes: `iç+FUT+1SG`.

    Reads `+FUT` as one token, and writes it back as typed.
    """

    name = "lexical"
    has_suffixes = True

    def generate(self, morphemes: Sequence[str]) -> str:
        return "".join(morphemes)

    def segment(self, words: Sentence) -> Sentence:
        pieces: list[tuple[str, tuple[int, int]]] = []
        for token, (start, end) in zip(words.tokens, words.spans, strict=True):
            if pieces and pieces[-1] == ("+", (start - 1, start)) and token[0].isalnum():
                pieces[-1] = "+" + words.text[start:end], (start - 1, end)
            else:
                pieces.append((token, (start, end)))
        return from_pieces(pieces, words.text)


def to_json(record: object) -> bytes:
    """The same bytes for the same record, sets included."""
    text = json.dumps(record, ensure_ascii=False, sort_keys=True, default=sorted)
    return f"{text}\n".encode(errors="backslashreplace")


def from_pieces(pieces: Sequence[tuple[str, tuple[int, int]]], text: str) -> Sentence:
    """A sentence of tokens, each given with its span."""
    return Sentence(tuple([p[0] for p in pieces]), tuple([p[1] for p in pieces]), text)
