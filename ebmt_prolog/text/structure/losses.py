"""Whether a person's translation has lost a placeholder or a tag, and so must not be reused.

A person may respell a placeholder, as `%-9s` for `%-7s`, and may repeat a named one less often.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ebmt_prolog.text.example import Example
from ebmt_prolog.text.integrity import numbered
from ebmt_prolog.text.placeholders import literal_class, takes_value
from ebmt_prolog.text.structure.alignment import branch_examples
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.dates import is_date_pattern
from ebmt_prolog.text.structure.icu import HEAD
from ebmt_prolog.text.structure.inline import find_markup
from ebmt_prolog.text.structure.markup import Kind, blanked
from ebmt_prolog.text.structure.values import with_values
from ebmt_prolog.text.surface.comparing import comparable
from ebmt_prolog.text.tokens import tokenise

_PRINTF = re.compile(r"%(\d+)\$.*([A-Za-z@])")
_COUNT = re.compile(r"(?i)\d+\$[diu]|l?n|.*(?:count|num).*")
"""Matches the identity of an argument that looks like the count of a plural."""


def loses_placeholder(example: Example, conventions: Sequence[Conventions]) -> bool:
    """A plural form may leave out its count, and each language has date patterns of its own."""
    if is_date_pattern(example.source):
        return False
    return any(_loses(branch, conventions[0]) for branch in branch_examples(example, conventions))


def _loses(example: Example, conventions: Conventions) -> bool:
    if HEAD.search(example.source):  # Its branches could not be paired, and look like arguments.
        return False
    source, target = comparable(*example[:2])
    if not (wanted := list(_tokens(source, conventions))):
        return False
    # `<none>` may be translated into any script, so the target's tags are counted by their signs.
    if example.target.count("<") < sum(token[0] == "<" for token in wanted):
        return True
    arguments = _arguments(wanted)
    lost = arguments - _arguments(list(_tokens(target, conventions)))
    if example.plural and lost.total() == 1:
        counts = set(filter(_COUNT.fullmatch, arguments))
        return bool(counts) and counts.isdisjoint(lost)
    return bool(lost)


def _tokens(text: str, conventions: Conventions) -> Iterator[str]:
    """The placeholders and tags, and the placeholders in the tags' attributes."""
    markup = with_values(text, find_markup(text), conventions.copies)
    yield from (text[piece.start : piece.end] for piece in markup if piece.kind is Kind.PLACEHOLDER)
    for token in tokenise(blanked(text, markup, {Kind.PLACEHOLDER: " "})).tokens:
        if literal_class(token) == "tag" and token[0] == "<":
            yield token
            yield from filter(takes_value, tokenise(token[1:]).tokens)
        elif takes_value(token):
            yield token


def _arguments(tokens: Sequence[str]) -> Counter[str]:
    """Each by its identity: a number with its type, or a name. Only the nameless count twice."""
    identities = Counter(map(_identity, numbered([token for token in tokens if token[0] != "<"])))
    return Counter({name: 1 if name else count for name, count in identities.items()})


def _identity(argument: str) -> str:
    if printf := _PRINTF.fullmatch(argument):
        return "$".join(printf.groups())
    name = re.search(r"\w+", argument)
    # Laravel writes `:Name` for `:name` with a capital.
    return name[0].lower() if name and argument[:2] != "{:" else ""
