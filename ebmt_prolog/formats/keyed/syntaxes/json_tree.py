"""JSON as a tree of items, and inserting or removing members. Base of the JSON formats."""

import json
import re
from collections.abc import Sequence

from ebmt_prolog.formats.encoding import with_whole_characters
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import ITEM, Item, Kind, Span, add_by_name
from ebmt_prolog.formats.keyed.layout import slash_comments
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.patterns import plain, spelled

_ADVICE = "it must be valid JSON, with one object at the top"
_CLOSING = {"{": "}", "[": "]"}
_DECODER = json.JSONDecoder(parse_int=str, parse_constant=int)  # `int` refuses NaN and Infinity.
_SPACE = re.compile(r"(?>(?:[ \t\r\n]++|//[^\n]*+|(?>/\*.*?\*/))*)", re.DOTALL)
"""Editors allow comments in JSON, and a comma after the last item."""
_PLAIN_MEMBER = re.compile(r'"([^"\\\0-\x1f]*+)" ?: ?("[^"\\\0-\x1f]*+"),[ \t\r\n]*+(?=")')
"""A text without escapes that has another member after it, as nearly all have."""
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
        if not self.text.startswith(("{", "["), start := self._next(0)):
            raise self._unexpected(start)
        root = self._entry(start, 0)
        if (end := self._next(root.span.end)) < len(self.text):
            raise self._unexpected(end)
        self.comments = slash_comments(self.text)
        return root

    def _entry(self, start: int, depth: int) -> Item:
        """The standard library reads each string and number. It keeps no offsets of its own."""
        text = self.text
        if (closing := _CLOSING.get(text[start : start + 1])) is None:
            value, span = self._scalar(start)
            kind = Kind.TEXT if text[start] == '"' else Kind.FIXED
            texts = plain(value) if kind is Kind.TEXT else ()
            return Item("", kind, span, span, texts, written=text[start : span.end], style=ITEM)
        self.check_depth(depth, start)
        is_object = closing == "}"
        entry = Item("", Kind.GROUP if is_object else Kind.LIST, style=ITEM)
        place = self._next(start + 1)
        while not text.startswith(closing, place):
            if is_object and (found := _PLAIN_MEMBER.match(text, place)):
                add_by_name(entry.children, _plain_member(found))
                place = found.end()
                continue
            child = (self._member if is_object else self._entry)(place, depth + 1)
            child.name = child.name if is_object else str(len(entry.children))
            add_by_name(entry.children, child)
            place = self._next(child.span.end)
            place = place if text.startswith(closing, place) else self._after(",", place)
        entry.span, entry.inner = Span(start, place + 1), Span(start + 1, place)
        entry.written, entry.takes_children = text[start : place + 1], is_object
        return entry

    def _member(self, start: int, depth: int) -> Item:
        if not self.text.startswith('"', start):
            raise self._unexpected(start)
        name, key = self._scalar(start)
        entry = self._entry(self._after(":", self._next(key.end)), depth)
        entry.name, entry.span, entry.style = name, Span(start, entry.span.end), ""
        return entry

    def _scalar(self, start: int) -> tuple[str, Span]:
        try:
            value, end = _DECODER.raw_decode(self.text, start)
        except ValueError:
            raise self._unexpected(start) from None
        has_escape = isinstance(value, str) and self.text.find("\\u", start, end) >= 0
        return with_whole_characters(value) if has_escape else value, Span(start, end)

    def _next(self, offset: int) -> int:
        """The place of what follows the space and comments here."""
        found = _SPACE.match(self.text, offset)
        return found.end() if found else offset

    def _after(self, sign: str, offset: int) -> int:
        if not self.text.startswith(sign, offset):
            raise self._unexpected(offset)
        return self._next(offset + 1)

    def _unexpected(self, offset: int) -> CorpusError:
        if not (rest := self.text[offset : offset + 30]):
            return self.fault(f"the file ends too soon; {_ADVICE}", len(self.text.rstrip()))
        return self.fault(f"unexpected {(rest.split() or rest)[0]!r}; {_ADVICE}", offset)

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


def _plain_member(found: re.Match[str]) -> Item:
    name, written = found.groups()
    inner = Span(*found.span(2))
    whole = Span(found.start(), inner.end)
    return Item(name, Kind.TEXT, whole, inner, plain(written[1:-1]), written=written)
