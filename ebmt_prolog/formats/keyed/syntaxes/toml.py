"""TOML, as in Hugo and go-i18n: `key = "text"`, or a table with a message's plural forms."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Self

from ebmt_prolog.formats.keyed.entries import Item, Kind, Span, add_by_name, by_name
from ebmt_prolog.formats.keyed.icu import with_text
from ebmt_prolog.formats.keyed.syntaxes import go_i18n
from ebmt_prolog.formats.keyed.syntaxes.json_tree import quoted
from ebmt_prolog.formats.keyed.syntaxes.syntax_tree import SyntaxTree
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.plurals import CATEGORIES

if TYPE_CHECKING:
    from tree_sitter import Node

_TABLE = "table"
"""The style of an entry that has a `[header]`."""
_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)")
_BLANK_LINE = re.compile(r"\r?\n[ \t]*(?=\r?\n)")


class TomlCatalog(SyntaxTree):
    """tree-sitter gives the offsets, and tomllib the values. A dotted key is one name."""

    has_exact_zero = allows_twins = False

    def _parse(self) -> Item:
        from tree_sitter_toml import language

        nodes = self._parts(self._program(language(), "TOML"))
        root = Item("", Kind.GROUP, children=by_name(map(self._entry, nodes)), takes_children=True)
        self.comments = list(self._comments_seen())
        entries = list(root.children.values())
        # A key that a merge has doubled is judged later, since one of the two may be our draft.
        if not any(own.twin for entry in entries for own in (entry, *entry.children.values())):
            self._loaded(self.text, 0)
        tables = [entry for entry in entries if entry.style == _TABLE]
        gaps = [
            bool(_BLANK_LINE.search(self.text, a.span.end, b.span.start))
            for a, b in pairwise(tables)
        ]
        self._is_spaced = 2 * sum(gaps) >= len(gaps) if gaps else None
        """Whether a blank line parts the tables. None if the file does not show."""
        members = (child for table in tables for child in table.children.values())
        self._member_indent = next((self.indent_at(own.span.start) for own in members), None)
        return root

    def _loaded(self, text: str, offset: int) -> dict[str, Any]:
        import tomllib

        try:
            return tomllib.loads(text)
        except (RecursionError, ValueError) as error:
            place = _PLACE.search(str(error))
            fault = self.fault(f"is not valid TOML: {_PLACE.sub('', str(error))}", offset)
            if text is self.text and place and place[1]:
                fault.line, fault.column = int(place[1]), int(place[2])
            raise fault from error

    def _entry(self, node: "Node", depth: int = 0) -> Item:
        span, (key, *parts) = self._span(node), self._parts(node)
        self.check_depth(depth, span.start)
        if node.type == "pair":
            entry = self._value(parts[0], depth)
            entry.span = Span(span.start, entry.span.end)
        else:  # The node takes in the comments that follow it.
            entry = self._table(parts, depth)
            header_end = self.text.index("]", self._span(key).end) + 1
            end = max((own.span.end for own in entry.children.values()), default=header_end)
            entry.span, entry.inner = Span(span.start, end), Span(header_end, end)
            entry.style, entry.takes_children = _TABLE, True
        entry.head = self._written(key)
        entry.name = entry.head if key.type == "bare_key" else self._name(entry.head, span.start)
        if node.type == "table_array_element":
            return replace(entry, name=f"{entry.name} {span.start}", kind=Kind.FIXED, children={})
        return entry

    def _name(self, written: str, offset: int) -> str:
        names, inside = [], self._loaded(f"{written} = {{}}", offset)
        while inside:
            ((name, inside),) = inside.items()
            names.append(name)
        return ".".join(names)

    def _table(self, pairs: Sequence["Node"], depth: int) -> Item:
        table = Item("", Kind.GROUP)
        for pair in pairs:
            add_by_name(table.children, self._entry(pair, depth + 1))
        if go_i18n.is_message(table):
            go_i18n.read_message(table)
        return table

    def _value(self, node: "Node", depth: int) -> Item:
        span, written = self._span(node), self._written(node)
        entry = Item("", Kind.FIXED, span, span, written=written)
        self.check_depth(depth, span.start)
        if node.type == "string":
            text = self._loaded(f"text = {written}", span.start)["text"]
            return with_text(replace(entry, kind=Kind.TEXT), text)
        if node.type == "array":
            items = (self._value(item, depth + 1) for item in self._parts(node))
            children = by_name(replace(item, name=str(k)) for k, item in enumerate(items))
            return replace(entry, kind=Kind.LIST, children=children)
        if node.type == "inline_table":  # With no room for comments, it is drafted as a whole.
            table = replace(self._table(self._parts(node), depth), span=span, inner=span)
            return table if table.has_forms else replace(table, kind=Kind.RECORD)
        return entry

    def style_like(self, source: Self) -> None:
        if self._is_spaced is None:
            self._is_spaced = source._is_spaced
        if self._member_indent is None:
            self._member_indent = source._member_indent

    def lines(self, entry: Item) -> list[str]:
        if entry.style != _TABLE:
            key = entry.name if entry.name in CATEGORIES else entry.head
            return [f"{key} = {self.value(entry, entry)}"]
        members = (line for child in entry.children.values() for line in self.noted_lines(child))
        return [f"[{entry.head}]", *((self._member_indent or "") + line for line in members)]

    def value(self, old: Item, new: Item) -> str:
        children = new.children.values()
        if new.kind is Kind.FIXED:
            return new.written
        if new.kind is Kind.TEXT:
            return quoted(icu.written(new.value)).replace("\x7f", r"\u007f")
        if new.kind is Kind.LIST:
            return f"[{', '.join(self.value(item, item) for item in children)}]"
        return f"{{ {', '.join(self.lines(child)[0] for child in children)} }}"

    def _child_indent(self, parent: Item) -> str:
        return super()._child_indent(parent) if parent.children else ""

    def insert(
        self, parent: Item, after: Item | None, entries: Sequence[Item], notes: Sequence[str]
    ) -> list[Splice]:
        if parent is not self.root:
            return super().insert(parent, after, entries, notes)
        # A pair that follows a table would belong to it, so the pairs stay above all tables.
        pairs = [entry for entry in entries if entry.style != _TABLE]
        is_after_table = after and after.style == _TABLE
        own_pairs = (entry for entry in reversed(parent.children.values()) if entry.style != _TABLE)
        last_pair = next(own_pairs, None) if pairs or not is_after_table else None
        splices = super().insert(parent, last_pair if is_after_table else after, pairs, notes)
        place = after if is_after_table else last_pair
        lines: list[str] = []
        gap = [""] * (self._is_spaced is not False)
        for table in (entry for entry in entries if entry.style == _TABLE):
            if place is None and parent.children:
                lines += [*self.noted_lines(table), *gap]
            else:
                lines += [*(gap if place or pairs or lines else ()), *self.noted_lines(table)]
        return [*splices, self._placed(parent, place, lines)]

    def remove(self, parent: Item, entries: Sequence[Item]) -> list[Splice]:
        """A table takes its blank line with it: the one above, unless nothing stays above."""
        splices = super().remove(parent, entries)
        leaving = {id(entry) for entry in entries}
        staying = (own.span.start for own in parent.children.values() if id(own) not in leaving)
        first = min(staying, default=len(self.text))
        for table in (entry for entry in entries if entry.style == _TABLE):
            ours = [comment for comment in self.comments_above(table) if comment.note]
            top = self._line_start((ours[0] if ours else table).span.start)
            above = self._line_start(max(top - 1, 0))
            if table.span.start > first and not self.text[above:top].strip():
                splices.append(self._removal(Span(above, above)))
            elif table.span.start < first and (gap := _BLANK_LINE.match(self.text, table.span.end)):
                splices.append(Splice(*gap.span(), ""))
        return splices
