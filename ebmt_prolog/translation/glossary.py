"""Terms that a translation must use: where a segment has them, and whether an output does."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from ebmt_prolog.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.templates.template import GLOSSARY, USER, Side, Template
from ebmt_prolog.text.integrity import same_placeholders
from ebmt_prolog.text.language import Language

FORCE = 4.0
"""The `user` feature of a forced word, where a word of the user's own template has 1."""
STEM = 3
"""An inflected form keeps at least so many letters of its term."""
ENDINGS = (4, 2)
"""The most letters that it adds to the whole term, and to the term less its last letter."""


class Term(NamedTuple):
    source: str
    target: str
    source_tokens: tuple[str, ...]
    target_tokens: tuple[str, ...]

    def meets(self, word: str) -> bool:
        """Given the first word that it matches. An acronym is not the word with its letters."""
        return not (len(self.source) > 1 and self.source.isupper() and word.islower())

    def cased_for(self, word: str) -> "Term":
        """A capital that both sides have and the segment lacks only began the glossary's line."""
        first, *rest = tokens = self.target_tokens
        if len(word) > 1 and word.isupper() and not self.source.isupper():
            tokens = tuple(token.upper() if token.isalpha() else token for token in tokens)
        elif word.islower() and self.source[0].isupper() and first.istitle():
            tokens = (fold(first), *rest)
        return self._replace(target_tokens=tokens)


class Mention(NamedTuple):
    """A span of the segment, and the glossary's entries for it. Any one of them will do."""

    start: int
    end: int
    terms: tuple[Term, ...]

    def forced(self, tokens: Sequence[str]) -> Iterator[Proposal]:
        source = tuple(tokens[self.start : self.end])
        for *_, target in self.terms:
            links = tuple((i, j) for i in range(len(source)) for j in range(len(target)))
            template = Template(Side(source), Side(target), links, (GLOSSARY,))
            yield Proposal(self.start, self.end, template, (), {USER: FORCE * len(source)})


class Glossary:
    def __init__(
        self,
        entries: Iterable[tuple[str, str]],
        languages: tuple[Language, Language],
        lexicon: Lexicon,
    ) -> None:
        self._lexicon = lexicon
        self._terms: dict[tuple[str, ...], list[Term]] = {}
        for source, target in entries:
            words, others = languages[0].read(source).tokens, _as_given(target, languages[1])
            if words and others and same_placeholders(words, others):
                term = Term(source, target, words, others)
                self._terms.setdefault(tuple(map(fold, words)), []).append(term)
        self._longest = max(map(len, self._terms), default=0)

    def mentions(self, tokens: Sequence[str]) -> list[Mention]:
        """From left to right, and the longest term at each place."""
        words, start = tuple(map(fold, tokens)), 0
        found: list[Mention] = []
        while start < len(words):
            for end in range(min(start + self._longest, len(words)), start, -1):
                terms, first = self._terms.get(words[start:end], ()), tokens[start]
                if met := tuple(term.cased_for(first) for term in terms if term.meets(first)):
                    found.append(Mention(start, end, met))
                    start = end - 1
                    break
            start += 1
        return found

    def missed(
        self, mentions: Sequence[Mention], output: Sequence[str], cased_from: int = 1
    ) -> list[Mention]:
        """The mentions of each term that the output has less often than the segment.

        A term's capital counts from the place `cased_from`: a first word may get one when written.
        """
        wanted = Counter(mention.terms[0].source for mention in mentions)
        return [
            mention
            for mention in mentions
            if wanted[mention.terms[0].source]
            > sum(
                any(self._is_at(term, output, place, cased_from) for term in mention.terms)
                for place in range(len(output))
            )
        ]

    def warnings(self, source: Sequence[str], output: Sequence[str]) -> tuple[str, ...]:
        missed = self.missed(self.mentions(source), output, cased_from=len(output))
        return tuple(
            dict.fromkeys(
                f"the glossary translates {terms[0].source!r} as"
                f" {' or '.join(repr(term.target) for term in terms)}, which is missing"
                for _, _, terms in missed
            )
        )

    def _is_at(self, term: Term, output: Sequence[str], place: int, cased_from: int) -> bool:
        found = output[place : place + len(term.target_tokens)]
        return len(found) == len(term.target_tokens) and all(
            (fold(word) == fold(wanted) or self._inflects(fold(word), fold(wanted), term))
            and not (place >= cased_from and word.islower() and not wanted.islower())
            for word, wanted in zip(found, term.target_tokens, strict=True)
        )

    def _inflects(self, word: str, wanted: str, term: Term) -> bool:
        """Whether `word` looks like a form of `wanted`, and the examples use it for the term."""
        if not _is_form(word, wanted):
            return False
        translations = self._lexicon.backward.entry(word).translations
        sources = list(map(fold, term.source_tokens))
        return any(other == s or _is_form(other, s) for other in translations for s in sources)


def _as_given(text: str, language: Language) -> tuple[str, ...]:
    """A term's tokens with its own capital, which `read` takes for a sentence's."""
    tokens, spans = language.read(text)[:2]
    written = text[slice(*spans[0])] if tokens else ""
    return (written, *tokens[1:]) if tokens and fold(written) == fold(tokens[0]) else tokens


def _is_form(word: str, base: str) -> bool:
    word, base = _bare(word), _bare(base)
    shared = Prefix.similarity(word, base)
    dropped, added = len(base) - shared, len(word) - shared
    return shared >= STEM and dropped < len(ENDINGS) and added <= ENDINGS[dropped]


@lru_cache(1 << 14)
def _bare(word: str) -> str:
    """Without accents, which an ending may move."""
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))
