"""Fluent's selectors in the text of one message. Whole files are read by `formats/keyed`."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.support.grammars import parse
from ebmt_prolog.text.structure.patterns import (
    MAX_NESTING,
    Branch,
    Choice,
    ChoiceKind,
    Part,
    Pattern,
    joined,
)
from ebmt_prolog.text.structure.plurals import CATEGORIES

if TYPE_CHECKING:
    from lark import Token, Tree

_KEY = re.compile(r"(\s*)(\*?)\[(.+)\](.*)", re.DOTALL)


def kind_of(selector: str, keys: Sequence[str]) -> ChoiceKind:
    """Fluent does not say whether it selects by a number, so the keys must."""
    is_countable = all(key in CATEGORIES or key.isdigit() for key in keys)
    if not is_countable or selector.startswith("-") or "other" not in keys:
        return "select"
    return "ordinal" if "ordinal" in selector else "plural"


def read(text: str) -> Pattern | None:
    """None if the text has no selector, or is not valid. Raises OverflowError if it is too deep."""
    if "->" not in text or "*[" not in text:
        return None
    try:
        return _pattern(parse("fluent", text, "").children, 0)
    except NotationError:
        return None


def written(pattern: Pattern) -> str:
    def write(part: Part) -> str:
        if not isinstance(part, Choice):
            return part if isinstance(part, str) else part.written
        variants = (
            f"{'*' * (b.key == part.default)}[{b.key}]".join(b.spacing) + written(b.pattern)
            for b in part.branches
        )
        return f"{part.head}{''.join(variants)}{part.end}"

    return "".join(map(write, pattern))


def _pattern(nodes: "list[Token | Tree[Token]]", depth: int) -> Pattern:
    return joined(str(n) if isinstance(n, str) else _choice(n, depth + 1) for n in nodes)


def _choice(tree: "Tree[Token]", depth: int) -> Choice:
    if depth > MAX_NESTING:
        raise OverflowError
    head, *nodes, end = tree.children
    branches, defaults = [], []
    for node in nodes:
        assert not isinstance(node, str)
        ((before, star, key, after),) = _KEY.findall(str(node.children[0]))
        branches.append(Branch(key, _pattern(node.children[1:], depth), (), (before, after)))
        defaults += [key] if star else []
    keys = [branch.key for branch in branches]
    if len(defaults) != 1 or len(set(keys)) < len(keys):
        raise NotationError("a selector needs distinct variants, and one default among them")
    selector = str(head)[1:-2].strip()
    kind = kind_of(selector, keys)
    return Choice(selector, kind, str(head), tuple(branches), defaults[0], str(end))
