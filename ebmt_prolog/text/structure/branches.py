"""Messages with plural or select branches, in ICU, Fluent or pipe syntax."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from ebmt_prolog.text.structure import fluent, icu, pipes
from ebmt_prolog.text.structure.patterns import (
    Pattern,
    choices,
    segments,
    shown,
    spelled,
    translated,
)
from ebmt_prolog.text.structure.plurals import Counts, fitted_pattern, plurals_of


class Branching(NamedTuple):
    syntax: Literal["icu", "fluent", "pipes"]
    pattern: Pattern

    def written(self) -> str:
        if self.syntax == "icu":
            return icu.written(self.pattern)
        return (fluent.written if self.syntax == "fluent" else pipes.written)(self.pattern)

    def fitted(self, language: str, custom_forms: int = 0) -> "Branching":
        """With the plural forms of that language, still in its own words."""
        if self.syntax == "pipes":
            return self._replace(pattern=pipes.fitted(self.pattern, language, custom_forms))
        return self._replace(pattern=fitted_pattern(self.pattern, plurals_of(language)))

    def texts(self, counts: Counts = ()) -> list[tuple[str, Counts]]:
        """What is to be translated, each with some counts that select it."""
        texts = [(shown(piece.pattern), piece.counts) for piece in segments(self.pattern, counts)]
        if self.syntax == "icu":
            return [(text.replace("''", "'"), own) for text, own in texts]
        return texts

    def translated(self, drafts: Iterable[str]) -> "Branching":
        """With a draft in the place of each of `texts`."""
        if self.syntax == "icu":
            source = spelled(self.pattern)
            doubled = (re.sub("''?", "''", draft) for draft in drafts)
            tidied = (icu.without_quoting(source, draft) for draft in drafts)
            drafts = doubled if "''" in source else tidied
        return self._replace(pattern=translated(self.pattern, iter(drafts)))


def read_branches(text: str, language: str) -> Branching | None:
    """None for a message without choices. Raises OverflowError if they are nested too deeply."""
    if "{" in text:
        if (pattern := icu.read(text)) and choices(pattern):
            return Branching("icu", pattern)
        if (pattern := fluent.read(text)) and choices(pattern):
            return Branching("fluent", pattern)
    pattern = pipes.read(text, language)
    return Branching("pipes", pattern) if pattern else None


def outline(pattern: Pattern) -> set[tuple[str, ...]]:
    """The path to each choice and to each branch of a select. Plural forms are a language's own."""
    paths: set[tuple[str, ...]] = set()
    for choice in choices(pattern):
        paths.add((choice.variable, choice.kind))
        for branch in choice.branches:
            here = choice.variable, branch.key if choice.kind == "select" else ""
            paths |= {here, *(here + path for path in outline(branch.pattern))}
    return paths
