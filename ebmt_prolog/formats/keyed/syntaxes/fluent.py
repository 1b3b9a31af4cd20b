"""Project Fluent's .ftl files."""

import re
from collections.abc import Iterator

from fluent.syntax import ast, parse
from fluent.syntax.serializer import serialize_expression

from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Item, Kind, Span, by_name
from ebmt_prolog.formats.keyed.layout import Comment
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.structure.fluent import kind_of
from ebmt_prolog.text.structure.patterns import (
    MAX_NESTING,
    TOO_DEEP,
    Branch,
    Choice,
    Code,
    Part,
    Pattern,
    choices,
    joined,
    placeholder_for,
)

MAX_MESSAGE = 100_000
"""The parser's time grows with the square of a message's length."""

_ENTRY = re.compile(r"\n(?=[A-Za-z#-])")
_PLAIN_MESSAGE = re.compile(
    r"(?m)^(?P<key>(?P<name>[A-Za-z][A-Za-z0-9_-]*+) *+=) *+(?P<text>[^{}\r\n]*[^{}\s]) *+"
    r"(?>(?:\r?\n)+)(?=[A-Za-z#-]|\Z)"
)
"""One line without a placeable, which no other line continues."""
_VALUE = "value"
"""The name of a message's own text. Those of its attributes begin with a dot."""
_COMMENT = re.compile(r"(?m)^#{1,3}(?: ([^\r\n]*))?(?=\r?$)")
_INDENT = "    "
# Text that Fluent would take for syntax, or would trim, is written as a string literal.
_ALWAYS_SPECIAL = r"[{}\r]|(?<=\n)[\[*.]|(?<=\n) +"
_FIRST_SPECIAL = r"|\A[ \n]+|\A[\[*.]"
_LAST_SPECIAL = r"|[ \n]+\Z"


class FluentCatalog(Catalog):
    has_exact_zero = False

    def _parse(self) -> Item:
        if "\n" not in self.text and "\r" in self.text.rstrip():
            cause = "ends its lines with a carriage return alone, which Fluent does not allow"
            raise self.fault(cause, self.text.index("\r"))
        for entry in _ENTRY.split(self.text):
            if len(entry) > MAX_MESSAGE:
                name = re.split(r"[\s=]", entry[:200])[0]
                cause = f"the message {name!r} is too long, at over {MAX_MESSAGE:,} characters"
                raise self.fault(cause, self.text.index(entry))
        self.comments = [
            Comment(Span(*found.span()), (found[1] or "").strip())
            for found in _COMMENT.finditer(self.text)
        ]
        return Item("", Kind.GROUP, children=by_name(self._messages()), takes_children=True)

    def _messages(self) -> Iterator[Item]:
        """The library's parser is slow, so it reads only what lies between the plainest lines."""
        start = 0
        for found in _PLAIN_MESSAGE.finditer(self.text):
            yield from self._parsed(start, found.start())
            span = Span(found.start(), found.end("text"))
            text = Item(_VALUE, Kind.TEXT, span, Span(found.end("key"), span.end), (found["text"],))
            message = Item(found["name"], Kind.RECORD, span, span, takes_children=True)
            message.children[_VALUE], start = text, found.end()
            yield message
        yield from self._parsed(start, len(self.text))

    def _parsed(self, start: int, end: int) -> Iterator[Item]:
        self._offset = start
        try:
            body = parse(self.text[start:end]).body if start < end else []
        except RecursionError as error:
            raise CorpusError("is nested too deeply", self.path) from error
        for node in body:
            if isinstance(node, ast.Junk):
                first = node.annotations[0]
                raise self.fault(f"is not valid Fluent: {first.message}", self._span(first).start)
            if isinstance(node, ast.Message | ast.Term):
                yield self._message(node)

    def _span(self, node: ast.SyntaxNode) -> Span:
        assert node.span is not None
        return Span(self._offset + node.span.start, self._offset + node.span.end)

    def _message(self, node: ast.Message | ast.Term) -> Item:
        is_term = isinstance(node, ast.Term)
        name, start = "-" * is_term + node.id.name, self._span(node.id).start - is_term
        texts = [self._text(_VALUE, start, node.value)] if node.value else []
        for attribute in node.attributes:
            texts.append(
                self._text(f".{attribute.id.name}", self._span(attribute).start, attribute.value)
            )
            if is_term:  # These say what a term is, such as its gender, and are never shown.
                texts[-1].kind = Kind.FIXED
        span = Span(start, texts[-1].span.end)
        return Item(name, Kind.RECORD, span, span, children=by_name(texts), takes_children=True)

    def _text(self, name: str, start: int, pattern: ast.Pattern) -> Item:
        end = start + len(self.text[start : self._span(pattern).end].rstrip(" \r\n"))
        inner = Span(self.text.index("=", start) + 1, end)
        entry = Item(name, Kind.TEXT, Span(start, end), inner)
        try:
            entry.value = joined(_parts(pattern, 0))
        except OverflowError:
            entry.value, entry.obstacle = (self.text[slice(*inner)],), TOO_DEEP
        return entry

    def can_add(self, parent: Item, name: str) -> bool:
        return parent is self.root or name != _VALUE

    def _child_indent(self, parent: Item) -> str:
        return "" if parent is self.root else _INDENT

    def lines(self, entry: Item) -> list[str]:
        if entry.kind is not Kind.RECORD:
            return f"{entry.name} ={_assigned(entry.value)}".split("\n")
        value = entry.children.get(_VALUE)
        lines = f"{entry.name} ={_assigned(value.value) if value else ''}".split("\n")
        for attribute in entry.children.values():
            if attribute is not value and attribute.kind is Kind.TEXT:
                lines += [line and _INDENT + line for line in self.lines(attribute)]
        return lines

    def value(self, old: Item, new: Item) -> str:
        return _indented(_assigned(new.value), "" if old.name == _VALUE else _INDENT)


def _parts(pattern: ast.Pattern, depth: int) -> Iterator[Part]:
    for element in pattern.elements:
        if isinstance(element, ast.TextElement):
            yield element.value
            continue
        expression = element.expression
        while isinstance(expression, ast.Placeable):
            expression = expression.expression
        if isinstance(expression, ast.SelectExpression):
            yield _choice(expression, depth + 1)
        elif isinstance(expression, ast.StringLiteral):
            yield expression.parse()["value"]
        else:
            inside = serialize_expression(expression)
            is_variable = isinstance(expression, ast.VariableReference)
            yield Code(
                f"{{ {inside} }}", f"{{{inside}}}" if is_variable else placeholder_for(inside)
            )


def _choice(select: ast.SelectExpression, depth: int) -> Choice:
    if depth > MAX_NESTING:
        raise OverflowError
    head = serialize_expression(select.selector)
    keys = [
        v.key.name if isinstance(v.key, ast.Identifier) else v.key.value for v in select.variants
    ]
    both = list(zip(keys, select.variants, strict=True))
    branches = tuple(Branch(key, joined(_parts(variant.value, depth))) for key, variant in both)
    default = next(key for key, variant in both if variant.default)
    return Choice(head, kind_of(head, keys), head, branches, default)


def _assigned(pattern: Pattern) -> str:
    """What follows the equals sign: on its line if it is one line, else below it."""
    text = _written(pattern)
    is_block = "\n" in text or choices(pattern)
    return _indented(f"\n{text}", _INDENT) if is_block else f" {text}"


def _indented(text: str, indent: str) -> str:
    return re.sub(r"\n(?=[^\n])", f"\n{indent}", text)


def _written(pattern: Pattern) -> str:
    pieces = []
    for position, part in enumerate(pattern):
        if isinstance(part, str):
            special = _ALWAYS_SPECIAL + _FIRST_SPECIAL * (position == 0)
            special += _LAST_SPECIAL * (position == len(pattern) - 1)
            pieces.append(re.sub(special, lambda found: _literal(found[0]), part))
        elif isinstance(part, Code):
            pieces.append(part.written)
        else:
            pieces.append(f"{{ {part.head} ->")
            for key, branch, *_ in part.branches:
                star = "*" if key == part.default else " "
                text = _indented(_written(branch), 2 * _INDENT)
                pieces.append(f"\n{_INDENT[1:]}{star}[{key}] {text}")
            pieces.append("\n}")
    return "".join(pieces) or _literal("")


def _literal(text: str) -> str:
    return '{ "' + text.replace("\n", r"\u000A").replace("\r", r"\u000D") + '" }'
