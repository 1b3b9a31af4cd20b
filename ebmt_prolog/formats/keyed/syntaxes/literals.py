"""The object and array literals of a program. Base of the JavaScript and PHP formats."""

import re
from abc import abstractmethod
from collections import Counter
from itertools import pairwise
from typing import TYPE_CHECKING, ClassVar, Self

from ebmt_prolog.formats.keyed.entries import ITEM, Item, Kind, Span, add_by_name
from ebmt_prolog.formats.keyed.syntaxes.json_tree import JsonTree
from ebmt_prolog.formats.keyed.syntaxes.syntax_tree import SyntaxTree
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.text.structure.patterns import joined

if TYPE_CHECKING:
    from tree_sitter import Node

COMPUTED_KEY = "whose key is not a plain string"
MAY_HIDE = "whose draft could hide a text that is merged in from elsewhere"

_CONSTANT = re.compile(r"(?i)true|false|null|[-+]?(?:\.?\d[\w.]*|Infinity|NaN)")
_NUMBER = re.compile(r"0|[1-9][0-9]{0,14}")


class Literals(SyntaxTree, JsonTree):
    has_comments = has_block_comments = True  # The rest of a one-line literal may follow one.
    collections: ClassVar[tuple[str, ...]]
    """The types of the nodes that have members."""

    @abstractmethod
    def _string(self, node: "Node") -> str | None:
        """The text of a string without variables. None for any other node."""

    @abstractmethod
    def _key_and_value(self, member: "Node") -> tuple["Node | None", "Node"]: ...

    def _program(
        self, grammar: object, language: str, around: tuple[str, str] = ("", "")
    ) -> "Node":
        self._quotes: Counter[str] = Counter()
        self._bare_keys: Counter[bool] = Counter()
        self._computed: set[Key] = set()
        self._spreads: dict[Key, set[str]] = {}
        """What each group takes in from elsewhere, as by `...common`."""
        self._hidden: set[Key] = set()
        return super()._program(grammar, language, around)

    def _literal(self, node: "Node") -> Item:
        """The root, from the literal that holds the texts."""
        root = self._value(node, ())
        root.kind, root.takes_children = Kind.GROUP, True
        self.comments = list(self._comments_seen())
        return root

    def _value(self, node: "Node", key: Key) -> Item:
        span = self._span(node)
        if node.type in self.collections:
            return self._collection(node, key)
        if (text := self._string(node)) is not None:
            self._quotes[self.text[span.start]] += 1
            return Item("", Kind.TEXT, span, span, joined([text]))
        if _CONSTANT.fullmatch(self.text, *span):
            return Item("", Kind.FIXED, span, span, written=self._written(node))
        return self._not_plain(node)

    def _collection(self, node: "Node", key: Key) -> Item:
        span = self._span(node)
        self.check_depth(len(key), span.start)
        tokens = [child for child in node.children if child.type != "comment"]
        for token, following in pairwise(tokens):
            if following.type == "," and not token.is_named:
                raise self.fault("has a comma with nothing before it", self._span(following).start)
        opening = next(token for token in tokens if token.type in ("{", "[", "("))
        entry = Item("", Kind.GROUP, span, Span(self._span(opening).end, span.end - 1))
        if not key:
            self._has_last_comma = tokens[-2].type == ","
        for member in self._parts(node):
            add_by_name(entry.children, self._child(member, key, len(entry.children)))
        are_items = [child.style == ITEM for child in entry.children.values()]
        if node.type == "array" or (are_items and all(are_items) and node.type != "object"):
            entry.kind = Kind.LIST
        entry.takes_children = entry.kind is Kind.GROUP
        return entry

    def _child(self, member: "Node", parent: Key, position: int) -> Item:
        span = self._span(member)
        key, value = self._key_and_value(member)
        is_spread = self.text.startswith("...", span.start)
        name = self._written(member) if is_spread else self._name(key, parent, position)
        entry = self._value(value, (*parent, name))
        if is_spread:
            self._spreads.setdefault(parent, set()).add(name)
        entry.name, entry.span, entry.style = name, span, "" if key else ITEM
        return entry

    def _name(self, key: "Node | None", parent: Key, position: int) -> str:
        if key is None:
            return str(position)
        if (name := self._string(key)) is not None:
            self._bare_keys[False] += name.isidentifier()
            return name
        name = self._written(key)
        if key.type.endswith("property_identifier"):
            self._bare_keys[True] += 1
        elif not _NUMBER.fullmatch(name):
            self._computed.add((*parent, name))
        return name

    def adapt_to(self, target: Self, language: str) -> None:
        super().adapt_to(target, language)
        spreads = target._spreads.items()
        self._hidden = {key for key, own in spreads if own - self._spreads.get(key, set())}

    def obstacle(self, key: Key, message: Item) -> str:
        paths = {key[:length] for length in range(len(key) + 1)}
        if paths & self._computed:  # The target may not import what the key is made of.
            return COMPUTED_KEY
        return MAY_HIDE if paths & self._hidden else ""

    def style_like(self, source: Self) -> None:
        super().style_like(source)
        self._quotes = self._quotes or source._quotes
        if not self._bare_keys.total():
            self._bare_keys = source._bare_keys
        if not self.root.children:
            self._has_last_comma = source._has_last_comma

    @property
    def _quote(self) -> str:
        return max("'\"", key=self._quotes.__getitem__)

    def _key(self, name: str) -> str:
        is_word = name.isascii() and name.isidentifier()
        is_bare = _NUMBER.fullmatch(name) or (
            is_word and self._bare_keys[True] > self._bare_keys[False]
        )
        return name if is_bare else self._quoted(name)
