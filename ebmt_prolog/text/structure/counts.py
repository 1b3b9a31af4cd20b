"""The count of a plural message: which placeholder it is, and the mask that names its form."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from ebmt_prolog.text.directives import may_omit
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.placeholders import is_ordered, takes_value
from ebmt_prolog.text.structure.inline import find_markup
from ebmt_prolog.text.structure.markup import Kind
from ebmt_prolog.text.structure.plurals import CATEGORIES, Counts, cldr_forms, plural_rule

_MASKS = frozenset(f"{{:count_{category}}}" for category in CATEGORIES)
"""With the colon, each keeps its place among placeholders such as `%s`."""
NUMBER_WORDS: dict[Counts, str] = {(0,): "no", (1,): "one", (2,): "two"}
"""The forms that may leave their count out, and the English word that then stands for it."""

_EVERYDAY = range(100)
_COUNT_NAMES = frozenset(["count", "n", "ln", "nb", "num", "number", "amount", "quantity"])
_NAME_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+")
_INTEGER = re.compile(r"%(?:\d+\$|\([\w.-]+\))?[-+#0-9']*(?:[hlzjtq]*[diu]|<PRI[diu]\w+>)")
_LARAVEL_COUNT = re.compile(r"(?<![\w:{]):count\b")
_NEXT_WORD = re.compile(r"(?:</?\w+>)*\s(?:</?\w+>)*([^\W\d_]+)")
_PLURAL_NOUN = re.compile(r"(?!(?:[Hh]as|[Ww]as|[Ii]ts|[Dd]oes)$)\w+[^\Wisu]s")


class Count(NamedTuple):
    written: str
    next_word: str
    is_named: bool
    """Whether its name says so, as in `{count} files` or `{files} files`."""
    is_integer: bool
    is_alone: bool
    """Whether the message has no other placeholder."""

    @property
    def is_number(self) -> bool:
        return self.is_named or self.is_integer

    def may_be_left_out(self, text: str, counts: Counts) -> bool:
        """Without its `%d`, a message would give the number to its next placeholder."""
        is_safe = self.is_named or (self.is_integer and self.is_alone)
        return is_safe and counts in NUMBER_WORDS and text.count(self.written) == 1


def is_count_mask(token: str) -> bool:
    return token in _MASKS


@lru_cache(16)  # A message is asked about for each of its runs and drafts.
def find_count(text: str) -> Count | None:
    """The placeholder that is likeliest to be the count, or None if two are as likely."""
    spans = [found.span() for found in _LARAVEL_COUNT.finditer(text)]
    for start, end, kind, *_ in find_markup(text):
        if kind is Kind.PLACEHOLDER or (kind is Kind.LITERAL and takes_value(text[start:end])):
            spans.append((start, end))
    found = [_described(text, *span, is_alone=len(spans) == 1) for span in sorted(set(spans))]
    best = max(found, key=_likelihood, default=None)
    if best is None or is_count_mask(best.written):
        return None
    rivals = {count.written for count in found if _likelihood(count) == _likelihood(best)}
    # Two of `%d` are two values, and two of `{n}` are one.
    is_repeated = is_ordered(best.written) and text.count(best.written) > 1
    return None if len(rivals) > 1 or is_repeated else best


def _described(text: str, start: int, end: int, *, is_alone: bool) -> Count:
    written, following = text[start:end], _NEXT_WORD.match(text, end)
    next_word = following[1] if following else ""
    names = [name.lower() for name in _NAME_WORD.findall(written)]
    nouns = tuple(name[:-1] for name in names if name.endswith("s") and len(name) > 3)
    is_named = not _COUNT_NAMES.isdisjoint(names) or next_word.lower().startswith(nouns)
    return Count(written, next_word, is_named, bool(_INTEGER.fullmatch(written)), is_alone)


def _likelihood(count: Count) -> tuple[bool, ...]:
    """In `{a} of {b} files`, a short word follows the number that is not the count."""
    return count.is_named, count.is_integer, len(count.next_word) > 2


@lru_cache(1 << 10)
def count_mask(counts: Counts, languages: tuple[str, ...]) -> str:
    """The mask of the form that most of these counts select. No counts give the commonest form.

    The forms are those of the language that has more of them, so both directions agree.
    """
    language = max(languages, key=lambda c: (len(cldr_forms(c)), base_language(c) != "en", c))
    rule = plural_rule(language)
    ((category, _),) = Counter(map(rule, counts or _EVERYDAY)).most_common(1)
    return f"{{:count_{category}}}"


def counted_noun(tokens: Sequence[str], start: int | None) -> int | None:
    """The place of the noun among the words from `start`: an English plural, or else the first.

    Without a `start`, for a message that shows no count, only an English plural will do.
    """
    places: Iterable[int] = range(start or 0, len(tokens))
    if start is not None:
        places = list(takewhile(lambda k: tokens[k].isalpha() or tokens[k] == "-", places))
    plurals = (k for k in places if _PLURAL_NOUN.fullmatch(tokens[k]))
    return next(plurals, start if start is not None and places else None)


def english_singular(word: str) -> str:
    """The singular of a regular plural. Any other word stays as it is."""
    if not _PLURAL_NOUN.fullmatch(word):
        return word
    if word.endswith("ies"):
        return word[:-3] + "y"
    return word[:-2] if word.endswith(("sses", "xes", "ches", "shes")) else word[:-1]


def number_word(count: Count, text: str, counts: Counts) -> str:
    """The word for a count that is left out, with a capital if it begins the text."""
    word = NUMBER_WORDS[counts]
    return word.capitalize() if text.lstrip().startswith(count.written) else word


def without_omitted_count(
    source: str, target: str, counts: Counts, formats: Iterable[str] = ()
) -> str:
    """The source with a word for its count, if the target leaves that out and may do so.

    `formats` are gettext's flags.
    """
    count = find_count(source) if counts in NUMBER_WORDS else None
    if count is None or count.written in target or not count.may_be_left_out(source, counts):
        return source
    if not may_omit(source, tuple(formats)):
        return source
    return source.replace(count.written, number_word(count, source, counts))
