"""JSON as a tree of items, and inserting or removing members. Base of the JSON formats."""

import json
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from ebmt_prolog.formats.encoding import with_whole_characters
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import ITEM, Item, Kind, Span, by_name
from ebmt_prolog.formats.keyed.syntaxes import grammars
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.patterns import joined, spelled

if TYPE_CHECKING:
    from lark import Token, Tree

_ADVICE = "it must be valid JSON, with one object at the top"
_COMMA = re.compile(r"(?:\s++|(?>/\*.*?\*/)|(?://|#)[^\n]*+\n)*,", re.DOTALL)


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def string_at(entry: Item, *key: str) -> str:
    found = entry.find(key)
    return spelled(found.value) if found else ""


class JsonTree(Catalog):
    has_comments = False
    default_indent = "  "
    _colon = ": "
    _has_last_comma = False
    """Whether what we write gets a comma after its last member."""

    def _tree(self) -> Item:
        """Objects are groups, arrays are lists, and all but strings is fixed."""
        (root,) = grammars.parsed("json", self.text, self.path, _ADVICE).children
        self.comments = grammars.slash_comments(self.text)
        return self._entry("", root, None, 0)

    def _entry(
        self, name: str, node: "Token | Tree[Token]", key: "Token | None", depth: int
    ) -> Item:
        if isinstance(node, str):
            inner = whole = grammars.span_of(node)
            entry = Item(name, Kind.FIXED, inner=inner, written=str(node))
            if node.type == "STRING":
                entry.kind, entry.value = Kind.TEXT, joined([_unquoted(node)])
        else:
            opening, *inside, closing = node.children
            first, last = (grammars.span_of(cast("Token", end)) for end in (opening, closing))
            self.check_depth(depth, first.start)
            inner, whole = Span(first.end, last.start), Span(first.start, last.end)
            entry = Item(name, Kind.LIST, inner=inner, written=self.text[slice(*whole)])
            if node.data == "object":
                entry.kind, entry.takes_children = Kind.GROUP, True
                entry.children = by_name(self._member(member, depth + 1) for member in inside)
            else:
                items = (self._entry(str(k), x, None, depth + 1) for k, x in enumerate(inside))
                entry.children = by_name(items)
        entry.span = Span(grammars.span_of(key).start if key else whole.start, whole.end)
        entry.style = "" if key else ITEM
        return entry

    def _member(self, member: "Token | Tree[Token]", depth: int) -> Item:
        key, value = cast("Tree[Token]", member).children
        return self._entry(_unquoted(str(key)), value, cast("Token", key), depth)

    def lines(self, entry: Item) -> list[str]:
        key = "" if entry.style == ITEM else self._key(entry.name) + self._colon
        if entry.kind is Kind.TEXT:
            return [key + self.value(entry, entry)]
        if entry.kind is Kind.FIXED:
            return [key + entry.written]
        opening, closing = self._brackets(entry.kind)
        inside = self._with_commas(list(entry.children.values()))
        if inside and self._has_last_comma:
            inside[-1] += ","
        return [key + opening, *(self.indent_unit + line for line in inside), closing]

    def value(self, old: Item, new: Item) -> str:
        return self._quoted(icu.written(new.value))

    def _key(self, name: str) -> str:
        return self._quoted(name)

    def _quoted(self, text: str) -> str:
        return quoted(text)

    def _brackets(self, kind: Kind) -> tuple[str, str]:
        return ("[", "]") if kind is Kind.LIST else ("{", "}")

    def insert(
        self, parent: Item, after: Item | None, entries: Sequence[Item], notes: Sequence[str]
    ) -> list[Splice]:
        lines = [*self._comment_lines(notes), *self._with_commas(entries)]
        if not lines:
            return []
        comma = after and _COMMA.match(self.text, after.span.end)
        if after and comma:
            after = Item(after.name, after.kind, Span(after.span.start, comma.end()))
        if entries and (comma or (not after and (parent.children or self._has_last_comma))):
            lines[-1] += ","
        placed = self._placed(parent, after, lines)
        if not after or comma or not entries:
            return [placed]
        return [Splice(after.span.end, after.span.end, ","), placed]

    def remove(self, parent: Item, entries: Sequence[Item]) -> list[Splice]:
        splices = []
        starts: dict[int, int] = {}
        for span in sorted(entry.span for entry in entries):
            comma = _COMMA.match(self.text, span.end)
            before = self._end_before(span.start)
            # Past the members that go too, to the last one that stays.
            before = starts.get(before, before)
            if comma:
                starts[comma.end()] = before
            elif self.text[before - 1] == ",":
                splices.append(Splice(before - 1, before, ""))
            splices.append(self._removal(Span(span.start, comma.end() if comma else span.end)))
        return splices

    def _with_commas(self, entries: Sequence[Item]) -> list[str]:
        lines: list[str] = []
        for entry in entries:
            if lines:
                lines[-1] += ","
            lines += self.noted_lines(entry)
        return lines


def _unquoted(token: str) -> str:
    return with_whole_characters(json.loads(token)) if "\\" in token else token[1:-1]
