"""ICU messages with plurals and selects."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.support.grammars import parse
from ebmt_prolog.text.structure.patterns import (
    MAX_NESTING,
    Branch,
    Choice,
    ChoiceKind,
    Code,
    Part,
    Pattern,
    joined,
    placeholder_for,
)

if TYPE_CHECKING:
    from lark import Token, Tree

HEAD = re.compile(r"\{\s*+([\w.]++)\s*+,\s*+(plural|selectordinal|select|choice)\s*,")

_KINDS: dict[str, ChoiceKind] = {"plural": "plural", "selectordinal": "ordinal", "select": "select"}
_QUOTING = re.compile(r"(?<!')'(?=\{(?!\{)|[}<>])")
_QUOTED = re.compile(r"(?<![\w'])'(?:[^']|(?<=\w)'(?=\w)){1,200}'(?![\w'])")
_KEY = re.compile(r"(\s*)(\S+?)(\s*)\{")


def read(text: str) -> Pattern | None:
    """None if the text has no choice, or is not valid. Raises OverflowError if it is too deep."""
    if not HEAD.search(text):
        return None
    try:
        return _pattern(parse("icu", text, "").children, None, 0)
    except NotationError:
        return None


def written(pattern: Pattern, escape: Callable[[str], str] = str) -> str:
    def write(part: Part) -> str:
        if isinstance(part, Choice):
            branches = (
                f"{b.key.join(b.spacing)}{{{written(b.pattern, escape)}}}" for b in part.branches
            )
            return f"{part.head}{''.join(branches)}{part.end}"
        return escape(part) if isinstance(part, str) else part.written

    return "".join(map(write, pattern))


def has_doubled_apostrophes(text: str) -> bool:
    """Whether it is a message with arguments that writes `''` for each apostrophe."""
    return "{" in text and "'" not in text.replace("''", "") and bool(re.search(r"''[\w{]", text))


def without_quoting(source: str, draft: str, *, is_branch: bool = True) -> str:
    """The draft with curly signs for the apostrophes that ICU would take for the start of a quote.

    Those stand before an argument, a tag, or the brace that closes a branch. A source that has
    one is not read by ICU. A pair of quotation marks stays a pair.
    """
    if _QUOTING.search(source):
        return draft
    signs = {found.start(): "’" for found in _QUOTING.finditer(draft + "}" * is_branch)}
    for pair in _QUOTED.finditer(draft):
        if pair.start() in signs or pair.end() - 1 in signs:
            signs |= {pair.start(): "‘", pair.end() - 1: "’"}
    return "".join(signs.get(k, character) for k, character in enumerate(draft))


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
        elif node.type == "QUOTED":
            parts.append(Code(str(node), placeholder_for(f"quoted {node.encode().hex()}")))
        else:
            parts.append(str(node))
    return joined(parts)


def _choice(tree: "Tree[Token]", count: str | None, depth: int) -> Choice:
    if depth > MAX_NESTING:
        raise OverflowError
    head, *nodes, end = tree.children
    ((variable, kind),) = HEAD.findall(str(head))
    count = count if kind == "select" else variable
    branches = []
    for node in nodes:
        assert not isinstance(node, str)
        ((before, key, after),) = _KEY.findall(str(node.children[0]))
        branches.append(Branch(key, _pattern(node.children[1:], count, depth), (), (before, after)))
    return Choice(variable, _KINDS[kind], str(head), tuple(branches), end=str(end))
