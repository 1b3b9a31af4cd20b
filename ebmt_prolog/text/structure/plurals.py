"""Plural forms by CLDR, and fitting a message's choices to the forms of another language."""

import re
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ebmt_prolog.text.language_codes import cldr_locale
from ebmt_prolog.text.placeholders import is_protected
from ebmt_prolog.text.structure.patterns import Choice, Part, Pattern, as_whole_sentences, shown
from ebmt_prolog.text.tokens import tokenise

if TYPE_CHECKING:
    from babel.plural import PluralRule

Counts: TypeAlias = tuple[int, ...]

SAMPLES = (0, 1, 2, 3, 4, 5, 6, 7, 11, 12, 20, 21, 22, 100, 101, 102, 1_000_000)
"""Counts that tell apart the forms of every language in gettext's and CLDR's tables."""
CATEGORIES = ("zero", "one", "two", "few", "many", "other")
Forms: TypeAlias = Mapping[str, tuple[int, ...]]
"""By name, some counts that select each form. A form for fractions alone has none."""

_EXACT = re.compile(r"=?([0-9]{1,9})")
_MILLION = 1_000_000


class Plurals(NamedTuple):
    """The forms of one language, as one format names them."""

    cardinal: Forms
    ordinal: Forms
    has_exact_zero: bool
    """Whether the format takes `zero` for 0 in any language, as Rails does."""

    def counts(self, name: str, *, is_ordinal: bool) -> tuple[int, ...]:
        forms = self.ordinal if is_ordinal else self.cardinal
        if name in forms:
            return forms[name]
        if exact := _EXACT.fullmatch(name):
            return (int(exact[1]),)
        return (0,) if name == "zero" else ()

    def knows(self, name: str) -> bool:
        """False for a form that the language never selects, such as `one` in Japanese."""
        is_zero = name == "zero" and self.has_exact_zero
        return name in self.cardinal or is_zero or bool(_EXACT.fullmatch(name))


@cache
def plural_rule(language: str, *, is_ordinal: bool = False) -> "PluralRule":
    """Gives a count's category. English's rule stands in for a language that CLDR lacks."""
    locale = cldr_locale(language)
    return locale.ordinal_form if is_ordinal else locale.plural_form


@cache
def cldr_forms(language: str, *, is_ordinal: bool = False) -> Forms:
    rule = plural_rule(language, is_ordinal=is_ordinal)
    return {
        name: tuple(count for count in SAMPLES if rule(count) == name)
        for name in CATEGORIES
        if name in rule.tags or name == "other"
    }


def is_everyday(counts: tuple[int, ...]) -> bool:
    """False for the forms of millions and fractions, without which a plural is still complete."""
    return any(count < _MILLION for count in counts)


def source_form(
    forms: Mapping[str, Pattern], counts: Counts, default: str, translation: Pattern | None = None
) -> str:
    """Which of the source's forms to translate for these counts, or goes with a `translation`."""
    plural = default if default in forms else list(forms)[-1]
    if len(counts) == 1:
        exact = [f"={counts[0]}", str(counts[0]), {0: "zero", 1: "one"}.get(counts[0], plural)]
        return next((name for name in exact if name in forms), plural)
    singular = next((name for name in ("one", "=1", "1") if name in forms), None)
    if singular is None or 1 not in counts or 2 in counts:
        return plural
    # A form that also serves 0 or 21 needs the number in it, which "One file" lacks.
    needed = _placeholders(forms[plural] if translation is None else translation)
    return singular if _placeholders(forms[singular]) == needed else plural


def _placeholders(pattern: Pattern) -> set[str]:
    text = shown(pattern)
    return {*filter(is_protected, tokenise(text).tokens), *re.findall(r":count\b", text)}


def plurals_of(language: str) -> Plurals:
    return Plurals(cldr_forms(language), cldr_forms(language, is_ordinal=True), False)


def fitted_pattern(pattern: Pattern, plurals: Plurals) -> Pattern:
    """The pattern with that language's branches, still in its own words."""

    def fit(part: Part) -> Part:
        if not isinstance(part, Choice):
            return part
        choice = part if part.kind == "select" else _with_forms(part, plurals)
        return choice.mapped(lambda branch: fitted_pattern(branch, plurals))

    return tuple(map(fit, as_whole_sentences(pattern)))


def _with_forms(choice: Choice, plurals: Plurals) -> Choice:
    given = {branch.key: branch.pattern for branch in choice.branches}
    exact = {key: int(found[1]) for key in given if (found := _EXACT.fullmatch(key))}
    written = {branch.key: branch for branch in choice.branches}
    branches = [written[key]._replace(counts=(count,)) for key, count in exact.items()]
    # With an offset, a category goes by another number than `=1` does.
    covered = set() if "offset" in choice.head else set(exact.values())
    if not covered:
        given = {key: pattern for key, pattern in given.items() if key not in exact} or given
    for name, counts in (plurals.ordinal if choice.kind == "ordinal" else plurals.cardinal).items():
        if name == "other" or not counts or not covered.issuperset(counts):
            if name == "one":  # Beside `=0`, French uses it for 1 alone.
                counts = tuple(count for count in counts if count not in covered)
            model = written[source_form(given, counts, choice.default)]
            branches.append(model._replace(key=name, counts=counts))
    return choice._replace(branches=tuple(branches), default="other")
