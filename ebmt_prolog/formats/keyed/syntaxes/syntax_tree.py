"""Parsing with tree-sitter, which reads a program without running it."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import NOT_PLAIN, Item, Kind, Span
from ebmt_prolog.formats.keyed.layout import Comment

if TYPE_CHECKING:
    from tree_sitter import Node

_FIRST_BYTES = 1 << 17
_MOST_ERRORS = 100
"""Cutting a sound program short makes only a few."""
_WIDE_SPACE = re.compile(r"[^\S\x00-\x7f]")
_WIDE = re.compile(r"[^\x00-\x7f]")
_COMMENT_SIGNS = re.compile(r"\A(?:/\*+|//+|#)|\*/\Z")


class SyntaxTree(Catalog):
    max_bytes = 4 << 20
    has_other_uses = True

    def _program(
        self, grammar: object, language: str, around: tuple[str, str] = ("", "")
    ) -> "Node":
        """The text's tree. `around` is what must enclose the text to make it a program."""
        # With one byte for each character, the parser's offsets are those of the text.
        narrow = _WIDE.sub("_", _WIDE_SPACE.sub(" ", self.text))
        self._shift = len(around[0])
        self._seen_comments: set[Span] = set()
        program = _parsed(grammar, narrow.join(around).encode())
        if program.has_error:
            error = _first_error(program)
            start, end = self._span(error)
            if end >= len(self.text.rstrip()) and error.child_count > 1:
                start = len(self.text.rstrip())
            found = self.text[start : start + 30].split()[:1]
            cause = f"unexpected {found[0]!r}" if found else "the file ends too soon"
            cause = f"{error.type!r} is missing" if error.is_missing else cause
            raise self.fault(f"is not valid {language}: {cause}", start)
        return program

    def _span(self, node: "Node") -> Span:
        return Span(max(node.start_byte - self._shift, 0), node.end_byte - self._shift)

    def _written(self, node: "Node") -> str:
        return self.text[slice(*self._span(node))].replace("\r\n", "\n")

    def _parts(self, node: "Node") -> list["Node"]:
        """The children without punctuation and comments. The comments are noted."""
        parts = node.named_children
        self._seen_comments.update(self._span(part) for part in parts if part.type == "comment")
        return [part for part in parts if part.type != "comment"]

    def _comments_seen(self) -> Iterator[Comment]:
        for start, end in sorted(self._seen_comments):
            written = self.text[start:end].rstrip()
            yield Comment(
                Span(start, start + len(written)), _COMMENT_SIGNS.sub("", written).strip()
            )

    def _not_plain(self, node: "Node") -> Item:
        """A value that only a run of the program would show, such as a function's result."""
        span, code = self._span(node), self._written(node)
        return Item("", Kind.TEXT, span, span, (code,), obstacle=NOT_PLAIN, is_locked=True)


def _parsed(grammar: object, code: bytes) -> "Node":
    """The tree of the code, or of a start of it that is surely broken.

    Recovering from many errors is slow, so ever longer starts are tried first.
    """
    from tree_sitter import Language, Parser

    parser, cut = Parser(Language(grammar)), _FIRST_BYTES
    while (cut := code.find(b"\n", cut)) >= 0:
        start = parser.parse(code[:cut] + b"\n*/").root_node  # The cut may be in a comment.
        if _error_count(start) > _MOST_ERRORS:
            return start
        cut *= 4
    return parser.parse(code).root_node


def _error_count(root: "Node") -> int:
    faulty = [root]
    for node in faulty:  # The list grows.
        faulty += (child for child in node.children if child.has_error)
    return sum(node.is_error or node.is_missing for node in faulty)


def _first_error(node: "Node") -> "Node":
    while faulty := next((child for child in node.children if child.has_error), None):
        node = faulty
    return node
