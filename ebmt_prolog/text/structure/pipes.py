"""The plurals of Laravel and Vue I18n: `one file|:count files`, `{0} none|[1,*] some`."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from rapidfuzz.distance import Indel

from ebmt_prolog.text.structure.patterns import (
    Branch,
    Choice,
    ChoiceKind,
    Pattern,
    choices,
    spelled,
)
from ebmt_prolog.text.structure.plurals import cldr_forms, fitted_pattern, is_everyday, plurals_of

MOST_FORMS = 7
ALIKE = 0.4
"""The forms of a plural are at least so similar. Less alike, they are the cells of a row."""

_NONE = "=0"
_PIPE = re.compile(r"( ?\| ?)")
_RANGE = re.compile(r"(?:\{\d+\}|[\[\]][\d*]+, ?(?:[\d*]+|Inf)[\[\]]) ?")
_COUNT = re.compile(r":count\b|\{(?:count|n)\}|%count%")
_PHP_COUNT = re.compile(r":count\b|%count%")
_NAMED = re.compile(r"\{\w+\}")


def read(text: str, language: str, *, is_known: bool = False) -> Pattern | None:
    """None unless the pipes part the forms of a plural, which are named as in `language`.

    The translation of a plural `is_known` to be one, however its forms look.
    """
    if not 0 < text.count("|") < MOST_FORMS or "\n" in text:
        return None
    pieces = _PIPE.split(text)
    forms, pipes = pieces[::2], ["", *pieces[1::2]]
    ranges = [found[0] if (found := _RANGE.match(form)) else "" for form in forms]
    if not all(map(_is_whole, (form[len(r) :] for form, r in zip(forms, ranges, strict=True)))):
        return None
    kind: ChoiceKind
    # `{0} files` begins with an argument, so one such form proves nothing.
    if any(r[:1] in ("[", "]") for r in ranges) or (all(ranges) and len(set(ranges)) > 1):
        kind, keys = "select", ranges
        forms = [form[len(key) :] for form, key in zip(forms, keys, strict=True)]
    elif (is_known or _is_plural(forms)) and (keys := _names(len(forms), language)):
        kind = "plural"
    else:
        return None
    rows = zip(forms, keys, pipes, strict=True)
    branches = tuple(Branch(key, (form,), (), (pipe, "")) for form, key, pipe in rows)
    return (Choice("count", kind, pipes[1], branches, keys[-1]),)


def written(pattern: Pattern) -> str:
    """The forms go by their place, so those for fractions and millions are left out."""
    (choice,) = choices(pattern)
    is_fitted = any(branch.counts for branch in choice.branches)
    branches = [b for b in choice.branches if not is_fitted or is_everyday(b.counts)]
    return "".join(
        ((branch.spacing[0] or choice.head) if number else "")
        + (branch.key if choice.kind == "select" else "")
        + spelled(branch.pattern)
        for number, branch in enumerate(branches)
    )


def fitted(pattern: Pattern, language: str, custom_forms: int) -> Pattern:
    """The plural with the forms that its library picks from in `language`, in the source's words.

    Laravel knows each language's rule. Vue I18n uses English's for all, unless the app gives it
    another, which takes `custom_forms` forms.
    """
    (choice,) = choices(pattern)
    if is_vue(pattern):
        if not custom_forms:
            return pattern
        own = tuple(branch for branch in choice.branches if branch.key != _NONE)
        if custom_forms > len(everyday_forms(language)):
            zero = choice.branches[0 if len(own) < len(choice.branches) else -1]
            own = (zero._replace(key=_NONE), *own)
        choice = choice._replace(branches=own)
    return fitted_pattern((choice,), plurals_of(language))


def custom_forms(pairs: Iterable[tuple[str, str]], source_language: str) -> int:
    """The usual number of forms in translations that have more than Vue I18n's rule can pick."""
    counts = Counter(
        target.count("|") + 1
        for source, target in pairs
        if target.count("|") > source.count("|")
        and (pattern := read(source, source_language))
        and is_vue(pattern)
    )
    return max(counts, key=counts.__getitem__, default=0)


def is_vue(pattern: Pattern) -> bool:
    """Vue I18n counts with `{n}` or `{count}`, and sets its pipes between spaces."""
    text = written(pattern)
    if has_ranges(pattern) or _PHP_COUNT.search(text):
        return False
    return bool(_COUNT.search(text)) or " | " in text


def has_ranges(pattern: Pattern) -> bool:
    """Whether each form names the counts that it is for."""
    return choices(pattern)[0].kind == "select"


def everyday_forms(language: str) -> list[str]:
    return [name for name, counts in cldr_forms(language).items() if is_everyday(counts)]


def _is_whole(form: str) -> bool:
    is_balanced = all(form.count(a) == form.count(b) for a, b in ("()", "[]", "{}", "<>"))
    return is_balanced and form.count("`") % 2 == 0 and any(map(str.isalpha, form))


def _is_plural(forms: Sequence[str]) -> bool:
    singular, plural = forms[-2].strip(), forms[-1].strip()
    if not _COUNT.search(plural):
        return plural in (f"{singular}s", f"{singular}es", f"{singular[:-1]}ies")
    singular, plural = _COUNT.sub("", singular), _COUNT.sub("", plural)
    is_alike = Indel.normalized_similarity(singular, plural) >= ALIKE
    return is_alike and set(_NAMED.findall(singular)) == set(_NAMED.findall(plural))


def _names(count: int, language: str) -> list[str]:
    """With one form more than the language has, the first is for none, as Vue I18n has it."""
    for names in (everyday_forms(language), ["one", "other"]):
        if count in (len(names), len(names) + 1):
            return [_NONE, *names][-count:]
    return []
