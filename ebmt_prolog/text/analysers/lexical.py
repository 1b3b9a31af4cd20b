"""Cicekli's lexical level, for text typed with its morphemes: `iç+FUT+1SG`."""

from ebmt_prolog.text.analysers.base import Analyser
from ebmt_prolog.text.sentence import Sentence


class Lexical(Analyser):
    """Reads `+FUT` as one token, and writes it back as typed."""

    name = "lexical"

    def segment(self, words: Sentence) -> Sentence:
        tokens: list[str] = []
        spans: list[tuple[int, int]] = []
        for token, (start, end) in zip(words.tokens, words.spans, strict=True):
            if tokens and tokens[-1] == "+" and spans[-1][1] == start and token[0].isalnum():
                tokens[-1] += words.text[start:end]
                spans[-1] = (spans[-1][0], end)
            else:
                tokens.append(token)
                spans.append((start, end))
        return Sentence(tuple(tokens), tuple(spans), words.text)

    def writes(self, suffix: str) -> bool:
        return True
