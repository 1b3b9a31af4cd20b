"""Enforcing the glossary: finding its terms in a segment, and checking a draft for them."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import lru_cache
from typing import NamedTuple

import regex
from rapidfuzz.distance import Prefix

from ebmt_prolog.methods.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.lexicon.renderings import has_stem
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import (
    CORRECTION,
    DICTIONARY,
    GLOSSARY,
    GUESS,
    USER,
    Side,
    Template,
)
from ebmt_prolog.text.glossary_rows import FORBIDDEN, GlossaryRow
from ebmt_prolog.text.integrity import same_placeholders
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.placeholders import LETTER
from ebmt_prolog.text.structure.offsets import Span
from ebmt_prolog.text.words import is_word
from ebmt_prolog.translation.decoder.proposer import COPY

FORCE = 4.0
"""The `user` feature of a forced word, where a word of the user's own template has 1."""
STEM = 3
"""An inflected form keeps at least so many letters of its term."""
ENDINGS = (4, 2)
"""The most letters that it adds to the whole term, and to the term less its last letter."""
LONG_WORD = 7
DETOUR = 0.05
"""The least probability, both ways, of a translation that may replace a forbidden one."""


class Term(NamedTuple):
    source: str
    target: str
    source_tokens: tuple[str, ...]
    target_tokens: tuple[str, ...]
    stems: tuple[str, ...] = ()
    """Only a correction's term has them. Any words with these stems will do for it."""

    def is_in(self, words: Sequence[str]) -> bool:
        """Whether the words have all its stems."""
        text = fold(" ".join(words))
        return all(has_stem(text, root) for root in self.stems)

    def is_like(self, other: "Term") -> bool:
        """Whether two terms of corrections differ at most in their form."""
        return self.source == other.source and self.is_in(other.target_tokens)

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
        for term in self.terms:
            method = CORRECTION if term.stems else GLOSSARY
            yield _forced(self.start, tokens[self.start : self.end], term.target_tokens, method)


class ProjectTerms(NamedTuple):
    """What a project asks of a model, beside the glossary that the model was learned with."""

    glossary: tuple[GlossaryRow, ...] = ()
    keep: tuple[str, ...] = ()
    """The names that are never translated or recased."""


class Glossary:
    def __init__(
        self,
        entries: Iterable[GlossaryRow],
        keep: Iterable[str],
        languages: tuple[Language, Language],
        lexicon: Callable[[], Lexicon],
        widened: Callable[[Sequence[str]], Iterable[Term]],
    ) -> None:
        """`widened` gives a sentence's changed terms that a person has made hold everywhere.

        The `lexicon` is asked for only when needed, since a stored answer can do without it.
        """
        self._lexicon, self._widened = lexicon, widened
        names = "|".join(map(regex.escape, sorted(keep, key=len, reverse=True)))
        self._kept = names and regex.compile(rf"(?<!{LETTER})(?:{names})(?!{LETTER})", regex.V1)
        self._terms: dict[tuple[str, ...], list[Term]] = {}
        self._forbidden: dict[str, list[Term]] = {}
        """By the first letters of the source term, which all its forms have."""
        for source, target, *flags in entries:
            words, others = languages[0].read(source).tokens, _as_given(target, languages[1])
            if words and others and same_placeholders(words, others):
                term = Term(source, target, words, others)
                if not flags:
                    self._terms.setdefault(tuple(map(fold, words)), []).append(term)
                elif FORBIDDEN[1] in flags:
                    self._forbidden.setdefault(fold(words[0])[:STEM], []).append(term)
        self._longest = max(map(len, self._terms), default=0)

    def kept_in(self, text: str) -> list[Span]:
        """Where the text has a name to keep, as whole words and with the same capitals."""
        return [found.span() for found in self._kept.finditer(text)] if self._kept else []

    def lost_names(self, source: str, target: str) -> list[str]:
        """A message for each name to keep that the target lacks. An ending may follow it."""
        names = dict.fromkeys(source[start:end] for start, end in self.kept_in(source))
        target = " ".join(target.split())  # A translator may have set a no-break space.
        return [f"{name!r} is to be kept as it is" for name in names if name not in target]

    def with_changes(self, tokens: Sequence[str], near: Iterable[Term] = ()) -> "Glossary":
        """With the sentence's changed terms too, where the glossary says nothing against them."""
        terms = (*reversed([*near]), *self._widened(tokens))  # A later one prevails.
        allowed = (t for t in terms if not self.violated(t.source_tokens, t.target_tokens))
        if not (added := {term.source_tokens: [term] for term in allowed}):
            return self
        both = copy(self)
        both._terms, both._longest = added | self._terms, max(self._longest, 1)
        return both

    def mentions(self, tokens: Sequence[str]) -> list[Mention]:
        """From left to right, and the longest term at each place."""
        words, start = tuple(map(fold, tokens)) if self._terms else (), 0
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
        self, mentions: Sequence[Mention], output: Sequence[str], cased_from: int
    ) -> list[Mention]:
        """The mentions of each term that the output has less often than the segment.

        A term's capital counts from the place `cased_from`: a first word may get one when written.
        """
        wanted = Counter(mention.terms[0].source for mention in mentions)

        def is_met(terms: Sequence[Term]) -> bool:
            if terms[0].stems:
                return terms[0].is_in(output)
            places = range(len(output))
            found = (any(self._is_at(t, output, at, cased_from) for t in terms) for at in places)
            return sum(found) >= wanted[terms[0].source]

        return [mention for mention in mentions if not is_met(mention.terms)]

    def bans(self, tokens: Sequence[str]) -> list[Mention]:
        """Where the segment has a term, in any form, each time with one forbidden translation."""
        return [
            Mention(start, start + len(term.source_tokens), (term,))
            for start, token in enumerate(tokens if self._forbidden else ())
            for term in self._forbidden.get(fold(token)[:STEM], ())
            if term.meets(token) and _has_form_at(term.source_tokens, tokens, start)
        ]

    def violated(self, source: Sequence[str], output: Sequence[str]) -> list[Mention]:
        """The bans whose term the output has, other than as part of a term that is asked for."""
        if not (bans := self.bans(source)):
            return []
        rest = list(map(fold, output))
        for term in (term for mention in self.mentions(source) for term in mention.terms):
            asked = list(map(fold, term.target_tokens))
            for place in range(len(rest)):
                if rest[place : place + len(asked)] == asked:
                    rest[place : place + len(asked)] = [""] * len(asked)
        return [
            ban
            for ban in bans
            if any(_has_form_at(ban.terms[0].target_tokens, rest, at) for at in range(len(rest)))
        ]

    def detours(
        self, ban: Mention, tokens: Sequence[str], usual_case: Mapping[str, str]
    ) -> Iterator[Proposal]:
        """Forced rules for a ban: the terms asked for, else other translations, else a copy."""
        if asked := self._terms.get(tuple(map(fold, ban.terms[0].source_tokens))):
            yield from ban._replace(terms=tuple(asked)).forced(tokens)
            return
        banned = [word for other in self.bans(tokens) for word in other.terms[0].target_tokens]
        for place, token in enumerate(tokens[ban.start : ban.end], ban.start):
            others = [usual_case.get(word, word) for word in self._translations(token, banned)]
            yield from (_forced(place, [token], [word], DICTIONARY, GUESS) for word in others)
            if not others:
                copied = _forced(place, [token], [token], COPY)
                yield copied._replace(features={**copied.features, "unknown": 1.0})

    def _translations(self, word: str, banned: Sequence[str]) -> Iterator[str]:
        forward, backward = self._lexicon()
        for other, probability in forward.entry(word).translations.items():
            is_likely = min(probability, backward.probability(other, word)) >= DETOUR
            if is_likely and is_word(other) and not any(_is_variant(other, b) for b in banned):
                yield other

    def breaches(self, source: Sequence[str], output: Sequence[str]) -> list[str]:
        """A message for each forbidden term that the output has, and each widened one it lacks."""
        banned = dict.fromkeys(ban.terms[0] for ban in self.violated(source, output))
        changed = self.with_changes(source)
        asked = (terms[0] for *_, terms in changed.mentions(source)) if changed is not self else ()
        lacking = dict.fromkeys(term for term in asked if term.stems and not term.is_in(output))
        return [
            *(f"the glossary forbids {term.target!r} for {term.source!r}" for term in banned),
            *(f"{term.source!r} is now translated as {term.target!r}" for term in lacking),
        ]

    def warnings(self, source: Sequence[str], output: Sequence[str]) -> tuple[str, ...]:
        missed = self.missed(self.mentions(source), output, cased_from=len(output))
        missing = (
            f"the glossary translates {terms[0].source!r} as"
            f" {' or '.join(repr(term.target) for term in terms)}, which is missing"
            for _, _, terms in missed
        )
        return tuple(dict.fromkeys([*self.breaches(source, output), *missing]))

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
        translations = self._lexicon().backward.entry(word).translations
        sources = list(map(fold, term.source_tokens))
        return any(other == s or _is_form(other, s) for other in translations for s in sources)


def _forced(start: int, source: Sequence[str], target: Sequence[str], *methods: str) -> Proposal:
    links = tuple((i, j) for i in range(len(source)) for j in range(len(target)))
    template = Template(Side(tuple(source)), Side(tuple(target)), links, methods)
    return Proposal(start, start + len(source), template, (), {USER: FORCE * len(source)})


def _has_form_at(term: Sequence[str], tokens: Sequence[str], place: int) -> bool:
    found = tokens[place : place + len(term)]
    return len(found) == len(term) and all(map(_is_variant, found, term))


def _is_variant(word: str, base: str) -> bool:
    """Whether it is the same word, with any ending. A long word may change its last two letters."""
    word, base = fold(word), fold(base)
    is_long = len(base) > LONG_WORD
    return word == base or _is_form(word, base) or (is_long and _is_form(word, base[:-2]))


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
