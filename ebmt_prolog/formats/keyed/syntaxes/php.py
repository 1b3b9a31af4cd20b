"""PHP files that hold one array of texts, as in Laravel, or assign each, as in DokuWiki."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ebmt_prolog.formats.keyed.catalog import Catalog, NoTextsError
from ebmt_prolog.formats.keyed.entries import Item, Kind, by_name
from ebmt_prolog.formats.keyed.icu import with_safe_apostrophes, with_text
from ebmt_prolog.formats.keyed.syntaxes.literals import Literals
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.patterns import Branch, spelled

if TYPE_CHECKING:
    from tree_sitter import Node

_ARRAY = "array_creation_expression"
_MERGE = re.compile(r"\\?array_(?:merge|replace|replace_recursive)\s*\(")
_ESCAPE = re.compile(
    rb'\\(?:([0-7]{1,3})|x([0-9a-fA-F]{1,2})|u\{0*((?:10|[0-9a-fA-F])?[0-9a-fA-F]{1,4})\}|([nrtvef\\$"]))'
)
_CONTROLS = {"n": "\n", "r": "\r", "t": "\t", "v": "\v", "e": "\x1b", "f": "\f"}
_ESCAPES = str.maketrans(
    {character: f"\\{letter}" for letter, character in _CONTROLS.items()}
    | {character: f"\\{character}" for character in '\\$"'}
)


class PhpCatalog(Literals):
    printf_flag = "php"
    collections = (_ARRAY,)
    _colon = " => "

    def _parse(self) -> Item:
        from tree_sitter_php import language_php

        variables: dict[str, Node] = {}
        assignments: list[tuple[Node, Node, Node]] = []
        statements, returned = self._parts(self._program(language_php(), "PHP")), None
        for statement in statements:
            first = next(iter(self._parts(statement)), statement)
            if statement.type == "return_statement":
                returned = variables.get(self._written(first), first)
                break
            if first.type == "assignment_expression":
                variable, value = self._parts(first)
                if variable.type == "subscript_expression":
                    assignments.append((statement, variable, value))
                elif variable.type == "variable_name":
                    variables[self._written(variable)] = value
        values = [returned] if returned else variables.values()
        arrays = list(filter(None, map(self._array_in, values)))
        is_empty = all(own.type in ("php_tag", "text_interpolation") for own in statements)
        self._is_long = bool(arrays) and arrays[0][0].children[0].type != "["
        self._is_returned = returned is not None and returned.type == _ARRAY
        if (assignments or is_empty) and not any(self._parts(array) for array, _ in arrays):
            entries = by_name(self._assigned(*own) for own in assignments)
            root = Item("", Kind.GROUP, children=entries, takes_children=True)
            self.comments = list(self._comments_seen())
        elif len(arrays) == 1 and not assignments:
            root = self._literal(arrays[0][0])
            self._spreads.setdefault((), set()).update(arrays[0][1])
        else:
            raise NoTextsError("has no single array whose texts are written out in it", self.path)
        for _, text in root.texts():
            with_text(text, spelled(text.value))
        return root

    def _array_in(self, node: "Node") -> tuple["Node", list[str]] | None:
        """The literal in `[...]` or in `array_merge($base, [...])`, and what it is merged with."""
        parts = [node]
        if _MERGE.match(self._written(node)) and node.type == "function_call_expression":
            parts = [self._parts(argument)[-1] for argument in self._parts(self._parts(node)[1])]
        literals = [part for part in parts if part.type == _ARRAY]
        others = [self._written(part) for part in parts if part.type != _ARRAY]
        return (literals[0], others) if len(literals) == 1 else None

    def _assigned(self, statement: "Node", variable: "Node", value: "Node") -> Item:
        """`$lang['js']['open'] = 'Open';` as the entry `lang/js/open`."""
        head, keys = self._written(variable), list[str | None]()
        while variable.type == "subscript_expression":
            variable, *key = self._parts(variable)
            keys.insert(0, self._string(key[0]) if key else None)
        name = "/".join([self._written(variable).lstrip("$"), *filter(None, keys)])
        if None in keys:
            name = head
            self._computed.add((name,))
        # A drafted array would replace texts that the translation assigns one by one.
        entry = self._not_plain(value) if value.type == _ARRAY else self._value(value, (name,))
        return replace(entry, name=name, span=self._span(statement), head=head)

    def has_otherwise(self, key: Key) -> bool:
        """A message may also be inside an array that is assigned as a whole."""
        holders = (key[0][: slash.start()] for slash in re.finditer("/", key[0]))
        is_held = self._assigns and any(name in self.root.children for name in holders)
        return is_held or super().has_otherwise(key)

    @property
    def _assigns(self) -> bool:
        return not self.root.inner.start

    def lines(self, entry: Item) -> list[str]:
        if entry.head:
            return [f"{entry.head} = {self.value(entry, entry)};"]
        return super().lines(entry)

    def insert(
        self, parent: Item, after: Item | None, entries: Sequence[Item], notes: Sequence[str]
    ) -> list[Splice]:
        """Statements need no commas."""
        insert = Catalog.insert if self._assigns else Literals.insert
        return insert(self, parent, after, entries, notes)

    def _key_and_value(self, member: "Node") -> tuple["Node | None", "Node"]:
        *key, value = self._parts(member)
        return key[0] if key else None, value

    def _string(self, node: "Node") -> str | None:
        if node.type not in ("string", "encapsed_string"):
            return None
        if any(
            own.type not in ("string_content", "escape_sequence") for own in node.named_children
        ):
            return None
        inside = self._written(node).lstrip("bB")[1:-1]
        if node.type == "string":
            return re.sub(r"\\([\\'])", r"\1", inside)
        return _ESCAPE.sub(_bytes, inside.encode()).decode(errors="replace")

    def _quoted(self, text: str) -> str:
        if self._quote == '"' or any(control in text for control in _CONTROLS.values()):
            return f'"{text.translate(_ESCAPES)}"'
        return "'" + re.sub(r"[\\']", r"\\\g<0>", text) + "'"

    def _brackets(self, kind: Kind) -> tuple[str, str]:
        return ("array(", ")") if self._is_long else ("[", "]")

    def blank(self, language: str) -> str:
        if self._assigns:
            return "<?php\n\n"
        if not self._is_returned:  # The code round the array makes it known to the app.
            start, end = self.root.inner
            return f"{self.text[:start]}\n{self.text[end:]}".replace("\r\n", "\n")
        opening, closing = self._brackets(Kind.GROUP)
        return f"<?php\n\nreturn {opening}\n{closing};\n"

    def tidied(self, source: Branch, draft: str) -> str:
        return with_safe_apostrophes(source, draft, doubles=False) if source.key else draft


def _bytes(escape: re.Match[bytes]) -> bytes:
    """PHP's strings are bytes, so `"\\xc3\\xa9"` is one letter."""
    octal, hexadecimal, code, letter = escape.groups()
    if letter:
        return _CONTROLS.get(letter.decode(), letter.decode()).encode()
    if code:
        return chr(int(code, 16)).encode(errors="replace")
    return bytes([int(octal, 8) % 256 if octal else int(hexadecimal, 16)])
