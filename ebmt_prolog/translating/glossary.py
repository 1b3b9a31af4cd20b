"""Terms that a translation must use: where a segment has them, and whether an output does."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from ebmt_prolog.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.blocks.extraction import same_protected
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.templates.template import USER, Side, Template
from ebmt_prolog.text.language import Language

GLOSSARY = "glossary"
"""The origin of a template that forces a term."""
FORCE = 4.0
"""The `user` feature of a forced word, where a word of the user's own template has 1."""
STEM, DROPPED, ENDING = 3, 2, 4
"""An inflected form keeps so many letters of its term, loses at most so many and adds so many."""


class Term(NamedTuple):
    source: str
    target: str
    source_tokens: tuple[str, ...]
    target_tokens: tuple[str, ...]


class Mention(NamedTuple):
    """A span of the segment, and the glossary's entries for it. Any one of them will do."""

    start: int
    end: int
    terms: tuple[Term, ...]

    def forced(self, tokens: Sequence[str]) -> Iterator[Proposal]:
        source = tuple(tokens[self.start : self.end])
        for term in self.terms:
            target = term.target_tokens
            if "".join(source).isupper() and not term.source.isupper() and len(term.source) > 1:
                target = tuple(word.upper() if word.isalpha() else word for word in target)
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
        self._terms: dict[tuple[str, ...], tuple[Term, ...]] = {}
        for source, target in entries:
            term = Term(
                source, target, languages[0].read(source).tokens, _term(target, languages[1])
            )
            if term.source_tokens and term.target_tokens and same_protected(*term[2:]):
                key = tuple(map(fold, term.source_tokens))
                self._terms[key] = (*self._terms.get(key, ()), term)
        self._longest = max(map(len, self._terms), default=0)

    def mentions(self, tokens: Sequence[str]) -> list[Mention]:
        """From left to right, and the longest term at each place."""
        words, found, start = tuple(map(fold, tokens)), [], 0
        while start < len(words):
            for end in range(min(start + self._longest, len(words)), start, -1):
                terms = self._terms.get(words[start:end], ())
                # An acronym is not the word that has the same letters.
                if terms := tuple(
                    t
                    for t in terms
                    if tokens[start].isupper()
                    or not t.source.isupper()
                    or not tokens[start].isalpha()
                ):
                    found.append(Mention(start, end, terms))
                    start = end - 1
                    break
            start += 1
        return found

    def missed(self, mentions: Sequence[Mention], output: Sequence[str]) -> list[Mention]:
        """The mentions of each term that the output has less often than the segment."""
        words = list(map(fold, output))
        short = {
            terms
            for terms, wanted in Counter(mention.terms for mention in mentions).items()
            if sum(self._is_at(terms, words, place) for place in range(len(words))) < wanted
        }
        return [mention for mention in mentions if mention.terms in short]

    def warnings(self, source: Sequence[str], output: Sequence[str]) -> tuple[str, ...]:
        missed = dict.fromkeys(m.terms for m in self.missed(self.mentions(source), output))
        return tuple(
            f"the glossary translates {terms[0].source!r} as"
            f" {' or '.join(repr(term.target) for term in terms)}, which is missing"
            for terms in missed
        )

    def _is_at(self, terms: Iterable[Term], words: list[str], place: int) -> bool:
        return any(
            len(found := words[place : place + len(term.target_tokens)]) == len(term.target_tokens)
            and all(
                word == wanted or self._inflects(word, wanted, term)
                for word, wanted in zip(found, map(fold, term.target_tokens), strict=True)
            )
            for term in terms
        )

    def _inflects(self, word: str, wanted: str, term: Term) -> bool:
        """Whether `word` looks like a form of `wanted`, and the examples use it for the term."""
        if not _is_form(word, wanted):
            return False
        translations = self._lexicon.backward.entry(word).translations
        sources = list(map(fold, term.source_tokens))
        return any(other == s or _is_form(other, s) for other in translations for s in sources)


def _term(text: str, language: Language) -> tuple[str, ...]:
    """A term's tokens in the case that the glossary gives, which `read` takes for a sentence's."""
    tokens, spans = language.read(text)[:2]
    written = text[slice(*spans[0])] if tokens else ""
    return (written, *tokens[1:]) if tokens and fold(written) == fold(tokens[0]) else tokens


def _is_form(word: str, base: str) -> bool:
    if word[:STEM] != base[:STEM]:
        return False
    shared = Prefix.similarity(word, base)
    return len(base) - shared <= DROPPED and len(word) - shared <= ENDING
