"""YAML as Rails keeps it, under one key that names the language, and without such a key."""

import json
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Self

from ruamel.yaml import YAML, events, resolver
from ruamel.yaml.error import MarkedYAMLError
from ruamel.yaml.reader import ReaderError

from ebmt_prolog.formats.encoding import with_whole_characters
from ebmt_prolog.formats.keyed.catalog import Catalog, files_near
from ebmt_prolog.formats.keyed.entries import ITEM, Item, Kind, Span, add_by_name, label, line_break
from ebmt_prolog.formats.keyed.gaps import FORMAT
from ebmt_prolog.formats.keyed.icu import read_apostrophes, with_safe_apostrophes, with_text
from ebmt_prolog.formats.keyed.layout import Comment
from ebmt_prolog.formats.keyed.syntaxes import go_i18n
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.language_codes import parse_code
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.patterns import Branch, spelled
from ebmt_prolog.text.structure.plurals import CATEGORIES, Plurals

_MERGE = "<<"
_COMMENT = re.compile(r"(?<!\S)#([^\r\n]*)")
_COLON = re.compile(r"\s*:")
_DASH = re.compile(r"(?m)(?:^[ \t]*|(?<=- ))-(?!\S)|(?<=\s)-(?=\s*$)")
_SYMBOL = re.compile(r":\w+")
_RAILS_FORMATS = re.compile(
    r"(?:date|time)/formats/.+|number/(?:format|currency|percentage|precision|human|nth)/.+"
)
"""rails-i18n has these for each language, and the app's own file would outrank it."""
_UNPRINTABLE = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")


class YamlCatalog(Catalog):
    """Built from the parser's events, so that an alias is never expanded."""

    default_indent = "  "

    def _parse(self) -> Item:
        try:
            documents = self._documents(pure=False)
        except CorpusError:  # libyaml is far quicker, but refuses a few things of YAML 1.2.
            documents = self._documents(pure=True)
        self._is_list = bool(documents) and documents[0].kind is Kind.LIST
        self.comments = list(self._find_comments())
        if len(documents) > 1:
            raise self.fault("holds several YAML documents; split it", documents[1].span.start)
        if not documents or (documents[0].kind is Kind.TEXT and not documents[0].value):
            return Item("", Kind.GROUP, takes_children=True)
        (root,) = documents
        if self._is_list:
            return self._messages_in(root)
        if root.kind not in (Kind.GROUP, Kind.PLURAL):
            raise self.fault("must map keys to texts", root.span.start)
        by_language = [entry for entry in root.children.values() if self._is_language(entry)]
        if len(by_language) == len(root.children) > 1:
            raise self.fault("holds several languages; give each a file", by_language[1].span.start)
        if len(by_language) == len(root.children) == 1:
            (root,) = by_language
            self.stated_language = parse_code(root.name.lstrip(":"))
        root.kind = Kind.GROUP
        if not self.stated_language:
            go_i18n.read_messages(root, go_i18n.is_go_file(self.path.name, self.text))
            self.doubles_apostrophes = read_apostrophes(text for _, text in root.texts())
        return root

    def _messages_in(self, items: Item) -> Item:
        root = go_i18n.read_list(self, items)
        root.takes_children = not root.children or self.text[root.span.start] != "["
        for message in root.children.values() if root.takes_children else ():
            for own in filter(None, (message, message.twin)):  # Its comments stand above the dash.
                own.span = own.span._replace(start=self._end_before(own.span.start) - 1)
        return root

    def _is_language(self, entry: Item) -> bool:
        """Most words of three letters are some language's code, so the file's name must agree."""
        name = entry.name.lstrip(":")
        is_short = len(re.split("[-_]", name)[0]) == 2
        is_named = self.path.stem.endswith(name)
        return not entry.value and (is_short or is_named) and bool(parse_code(name))

    def _documents(self, *, pure: bool) -> list[Item]:
        self._anchors: dict[str, Item] = {}
        self._scalars: list[Span] = []
        self._events: Iterator[events.Event] = YAML(typ="safe", pure=pure).parse(self.text)
        try:
            starts = (event for event in self._events if isinstance(event, events.NodeEvent))
            return [self._node(event, 0, in_flow=False) for event in starts]
        except MarkedYAMLError as error:
            offset = error.problem_mark.index if error.problem_mark else 0
            raise self.fault(f"is not valid YAML: {error.problem}", offset) from error
        except ReaderError as error:
            raise self.fault(f"is not valid YAML: {error.reason}", error.position) from error
        except (AssertionError, OverflowError, ValueError) as error:
            raise CorpusError(f"is not valid YAML: {error}", self.path) from error

    def _node(self, event: events.NodeEvent, depth: int, *, in_flow: bool) -> Item:
        span = self._span(event)
        self.check_depth(depth, span.start)
        if isinstance(event, events.AliasEvent):
            if (original := self._anchors.get(event.anchor or "")) is None:
                raise self.fault(f"the alias *{event.anchor} has no anchor before it", span.start)
            if original.kind is Kind.TEXT:
                return replace(original, span=span, inner=span, is_locked=True)
            return Item("", Kind.FIXED, span, span, written=f"*{event.anchor}")
        if isinstance(event, events.ScalarEvent):
            entry = self._scalar(event, span)
        else:
            assert isinstance(event, events.CollectionStartEvent)
            entry = self._collection(event, span, depth, in_flow=in_flow)
        entry.is_locked |= in_flow or event.anchor is not None
        entry.takes_children &= not in_flow
        if event.anchor:
            self._anchors[event.anchor] = entry
        return entry

    def _span(self, event: events.Event) -> Span:
        assert event.start_mark is not None and event.end_mark is not None
        start, end = event.start_mark.index, event.end_mark.index
        return Span(start, start + len(self.text[start:end].rstrip(" \t\r\n")))

    def _scalar(self, event: events.ScalarEvent, span: Span) -> Item:
        self._scalars += [span] if span.start < span.end else []
        written = self.text[slice(*span)]
        is_plain = not event.style and not event.tag
        tag = _tag_of(event.value) if is_plain else "str"
        if tag == "null":
            return Item("", Kind.TEXT, span, span, written=written, takes_children=True)
        if tag != "str" or (is_plain and _SYMBOL.fullmatch(event.value)):
            return Item("", Kind.FIXED, span, span, written=event.value)
        text = with_whole_characters(event.value)
        return with_text(Item("", Kind.TEXT, span, span, written='""'), text)

    def _collection(
        self, start: events.CollectionStartEvent, span: Span, depth: int, *, in_flow: bool
    ) -> Item:
        is_mapping = isinstance(start, events.MappingStartEvent)
        entry = Item("", Kind.GROUP if is_mapping else Kind.LIST)
        # There is no room for a comment between braces, so nothing is written there.
        is_cramped = in_flow or (bool(start.flow_style) and is_mapping)
        end = span.end
        while isinstance(event := next(self._events), events.NodeEvent):
            if is_mapping:
                child = self._member(event, depth + 1, in_flow=is_cramped)
            else:
                child = self._node(event, depth + 1, in_flow=is_cramped)
                child.name, child.style = str(len(entry.children)), ITEM
                child.takes_children = False
                if _is_left_out(child):
                    dash = _DASH.search(self.text, end if entry.children else span.start)
                    position = dash.end() if dash else end
                    child.span = child.inner = Span(position, position)
                if child.kind is Kind.FIXED and child.written.startswith("*"):
                    child.obstacle = "with an alias in a list"
            add_by_name(entry.children, child)
            end = child.span.end
        entry.span = entry.inner = Span(
            span.start, self._span(event).end if start.flow_style else end
        )
        entry.takes_children = is_mapping and not (start.flow_style and entry.children)
        forms = entry.children.keys()
        if is_mapping and "other" in forms and forms <= set(CATEGORIES):
            has_count = "count" in spelled(entry.children["other"].value)
            entry.kind = Kind.PLURAL if "one" in forms or has_count else Kind.GROUP
        return entry

    def _member(self, key: events.NodeEvent, depth: int, *, in_flow: bool) -> Item:
        key_span = self._span(key)
        colon = _COLON.match(self.text, key_span.end)
        if not isinstance(key, events.ScalarEvent) or not (colon or in_flow):
            raise self.fault("a key must be a text with a colon after it", key_span.start)
        self._scalars.append(key_span)
        value = next(self._events)
        assert isinstance(value, events.NodeEvent)
        entry = self._node(value, depth, in_flow=in_flow)
        entry.name, entry.head, entry.style = key.value, self.text[slice(*key_span)], ""
        after_colon = colon.end() if colon else key_span.end
        end = after_colon if _is_left_out(entry) else entry.span.end
        entry.span, entry.inner = Span(key_span.start, end), Span(after_colon, end)
        if key.value == _MERGE:
            entry.kind = Kind.FIXED
        return entry

    def _find_comments(self) -> Iterator[Comment]:
        position = 0
        while found := _COMMENT.search(self.text, position):
            before = bisect_right(self._scalars, found.start(), key=lambda span: span.start)
            if before and found.start() < self._scalars[before - 1].end:
                position = self._scalars[before - 1].end
            else:
                position = found.end()
                yield Comment(Span(*found.span()), found[1].strip())

    def can_add(self, parent: Item, name: str) -> bool:
        """What `<<: *defaults` brings in is there already, and a new key would hide it."""
        return parent.takes_children and name not in self._inherited(parent)

    def _inherited(self, parent: Item) -> set[str]:
        names: set[str] = set()
        waiting, seen = [parent], set()
        while waiting:
            merge = waiting.pop().children.get(_MERGE)
            for alias in [merge, *merge.children.values()] if merge else []:
                original = self._anchors.get(alias.written.removeprefix("*"))
                if original and alias.written not in seen:
                    seen.add(alias.written)
                    names.update(original.children)
                    waiting.append(original)
        return names

    def blank(self, language: str) -> str:
        if self.stated_language is None:
            return ""
        if self.root.name.startswith(":"):
            return f":{language}:\n"
        return f"{language if _tag_of(language) == 'str' else _quoted(language)}:\n"

    def begun(self, source: Self, language: str) -> str:
        if self.stated_language or not source.stated_language:
            return self.text
        if self.root.children:
            raise self.fault(f"must have its texts under one key, {language}, as its source has", 0)
        newline = line_break(self.text)
        return self.text.rstrip("\r\n") + newline + source.blank(language).replace("\n", newline)

    def style_like(self, source: Self) -> None:
        super().style_like(source)
        if not self.root.children and not self.root.inner.end:
            self._is_list = source._is_list

    def obstacle(self, key: Key, message: Item) -> str:
        return FORMAT if self.stated_language and _RAILS_FORMATS.fullmatch(label(key)) else ""

    def plurals(self, language: str) -> Plurals:
        """Without rails-i18n, Rails asks for `one` in every language, and fails if it is absent."""
        plurals = super().plurals(language)
        if not self.stated_language or "one" in plurals.cardinal:
            return plurals
        own = [entry.children for _, entry in self.root.messages() if entry.kind is Kind.PLURAL]
        if own and not any("one" in forms for forms in own):
            return plurals
        return plurals._replace(cardinal={"one": (1,), **plurals.cardinal})

    def tidied(self, source: Branch, draft: str) -> str:
        if self.stated_language and not source.key:
            return draft
        return with_safe_apostrophes(source, draft, self.doubles_apostrophes)

    @classmethod
    def consulted(cls, source: Path, target: Path) -> list[Path]:
        return _siblings(target, target.stem.rpartition(".")[2].rpartition("_")[2])

    def keys_elsewhere(self, reading: ReadContext) -> set[Key]:
        """Rails merges all the files of a language."""
        if not self.stated_language:
            return set()
        others = self._neighbours(_siblings(self.path, self.root.name.lstrip(":")), reading)
        own = (other for other in others if other.stated_language == self.stated_language)
        return {key for catalog in own for key, _ in catalog.root.messages()}

    @cached_property
    def indent_unit(self) -> str:
        for parent in (self.root, *self.root.children.values()):
            if parent.kind is Kind.GROUP and parent.head and parent.children:
                outer = self.indent_at(parent.span.start)
                inner = self.indent_at(next(iter(parent.children.values())).span.start)
                return inner.removeprefix(outer) or self.default_indent
        return self.default_indent

    def _child_indent(self, parent: Item) -> str:
        if not parent.children:
            return super()._child_indent(parent)
        start = next(iter(parent.children.values())).span.start
        return " " * (start - self._line_start(start))

    def lines(self, entry: Item) -> list[str]:
        is_form = entry.counts or entry.name in CATEGORIES
        key = "-" if entry.style == ITEM else f"{entry.name if is_form else entry.head}:"
        if entry.kind is Kind.TEXT and entry.value:
            return [f"{key} {_quoted(icu.written(entry.value))}"]
        if entry.value:  # A text that is copied, such as a description.
            return [f"{key} {_quoted(spelled(entry.value))}"]
        if entry.kind in (Kind.TEXT, Kind.FIXED):
            return [f"{key} {entry.written or '~'}"]
        if not entry.children:
            return [f"{key} {'[]' if entry.kind is Kind.LIST else '{}'}"]
        inside = self.nested(entry.children.values())
        if entry.style == ITEM and entry.kind is Kind.RECORD:
            first, *others = (line.removeprefix(self.indent_unit) for line in inside)
            return [f"- {first}", *(f"  {line}" for line in others)]
        return [key, *inside]

    def value(self, old: Item, new: Item) -> str:
        has_space = old.style == ITEM and old.inner.start < old.inner.end
        return " " * (not has_space) + _quoted(icu.written(new.value))

    def comment(self, text: str) -> str:
        return f"# {_UNPRINTABLE.sub(' ', text)}"

    def insert(
        self, parent: Item, after: Item | None, entries: Sequence[Item], notes: Sequence[str]
    ) -> list[Splice]:
        if self._is_list and parent is self.root:
            entries = [go_i18n.as_item(entry, entry.head) for entry in entries]
        if parent.children or not parent.inner.end:
            return super().insert(parent, after, entries, notes)
        # An empty mapping is written as nothing, `~` or `{}`, which makes way for its children.
        added = super().insert(parent, parent, entries, notes)
        return [Splice(*parent.inner, ""), *added] if entries else added


def _siblings(path: Path, language: str) -> list[Path]:
    return [p for p in files_near(path, path.parent, "[!.]*.y*ml") if p.stem.endswith(language)]


def _is_left_out(value: Item) -> bool:
    """The parser places such a value at whatever comes next, which may be lines away."""
    return value.span.start == value.span.end


def _tag_of(plain: str) -> str:
    """What Ruby, by YAML 1.1, takes an unquoted word for: `no` is a bool, `1.0` a float."""
    for versions, tag, form, starts in resolver.implicit_resolvers:
        if plain[:1] in starts and (1, 1) in versions and form.match(plain):
            return "str" if plain in ("y", "Y", "n", "N") else str(tag).rpartition(":")[2]
    return "str"


def _quoted(text: str) -> str:
    written = json.dumps(text, ensure_ascii=False)
    return _UNPRINTABLE.sub(lambda found: rf"\u{ord(found[0]):04x}", written)
