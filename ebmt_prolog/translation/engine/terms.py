"""Writes Prolog terms. No other module builds Prolog text or looks inside it.

An argument is a number or a `Term`, never a plain string, so the type checker keeps a user's text
from becoming Prolog source. The one way in for text is `atom`, which quotes it.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import LiteralString, NewType, TypeAlias

Term = NewType("Term", str)
"""The text of one whole term, in ASCII and on one line."""

Argument: TypeAlias = Term | int
"""Convert a `bool` with `int` first, since Prolog would read `True` as a variable."""

_NEEDS_ESCAPE = re.compile(r"[^ -~]|['\\]")


@lru_cache(1 << 8)
def atom(text: str) -> Term:
    escaped = _NEEDS_ESCAPE.sub(lambda found: f"\\x{ord(found[0]):x}\\", text)
    return Term(f"'{escaped}'")


def compound(name: LiteralString, *arguments: Argument) -> Term:
    return Term(f"{name}({','.join(map(str, arguments))})")


def pair(key: Argument, value: Argument) -> Term:
    """`Key-Value`, in the form that no sign of a number can confuse."""
    return Term(f"-({key},{value})")


def list_of(items: Iterable[Argument]) -> Term:
    return Term(f"[{','.join(map(str, items))}]")


def clause(term: Term) -> str:
    """A line of a file, for `read_term/3`."""
    return f"{term}.\n"
