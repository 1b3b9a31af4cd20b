"""ICU messages with plurals and selects, which any keyed format may hold as its text."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from ebmt_prolog.formats.keyed.entries import Entry
from ebmt_prolog.formats.keyed.patterns import (
    Branch,
    Choice,
    ChoiceKind,
    Code,
    Part,
    Pattern,
    joined,
    placeholder_for,
)
from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.templates.parsing import parse

if TYPE_CHECKING:
    from lark import Token, Tree

MAX_NESTING = 4
"""Each level of choices can multiply a message's forms by six."""
TOO_DEEP = f"with choices nested more than {MAX_NESTING} deep"

_HEAD = re.compile(r"\{\s*([\w.]+)\s*,\s*(plural|selectordinal|select|choice)\s*,")
_KINDS: dict[str, ChoiceKind] = {"plural": "plural", "selectordinal": "ordinal", "select": "select"}


def with_text(entry: Entry, text: str) -> Entry:
    """The entry with this text as its value, parsed if it has choices."""
    kinds = {kind for _, kind in _HEAD.findall(text)}
    plain = replace(entry, value=joined([text]))
    if not kinds:
        return plain
    if "choice" in kinds:
        return replace(plain, obstacle="in Java's choice format")
    try:
        return replace(entry, value=_pattern(parse("icu", text, "").children, None, 0))
    except NotationError:
        return replace(plain, obstacle="whose source is not a valid ICU message")
    except OverflowError:
        return replace(plain, obstacle=TOO_DEEP)


def written(pattern: Pattern, escape: Callable[[str], str] = str) -> str:
    def write(part: Part) -> str:
        if isinstance(part, Choice):
            branches = (f"{b.key}{{{written(b.pattern, escape)}}}" for b in part.branches)
            return f"{part.head} {' '.join(branches)}}}"
        return escape(part) if isinstance(part, str) else part.written

    return "".join(map(write, pattern))


def without_quoting(source: str, draft: str) -> str:
    """ICU takes the apostrophe of `l'{name}` for a quote, and then prints `{name}` itself."""
    return draft if "'{" in source else re.sub(r"'(?=\{(?!\{))", "’", draft)


def _pattern(nodes: "list[Token | Tree[Token]]", count: str | None, depth: int) -> Pattern:
    """`count` is the variable that `#` stands for here."""
    parts: list[Part] = []
    for node in nodes:
        if not isinstance(node, str):
            parts.append(_choice(node, count, depth + 1))
        elif node.type == "HASH" and count:
            parts.append(Code("#", placeholder_for(count)))
        elif node.type == "ARGUMENT" and "," in node:
            parts.append(Code(str(node), placeholder_for(node)))
        else:
            parts.append(str(node))
    return joined(parts)


def _choice(tree: "Tree[Token]", count: str | None, depth: int) -> Choice:
    if depth > MAX_NESTING:
        raise OverflowError
    head, *nodes = tree.children
    ((variable, kind),) = _HEAD.findall(str(head))
    count = count if kind == "select" else variable
    branches = tuple(
        Branch(str(node.children[0])[:-1].strip(), _pattern(node.children[1:], count, depth))
        for node in nodes
        if not isinstance(node, str)
    )
    return Choice(variable, _KINDS[kind], str(head), branches)
