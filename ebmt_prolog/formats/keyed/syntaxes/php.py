"""PHP files that return an array of texts, as in Laravel, Yii and Symfony."""

import re
from typing import TYPE_CHECKING

from ebmt_prolog.formats.keyed.catalog import NoTextsError
from ebmt_prolog.formats.keyed.entries import Item, Kind
from ebmt_prolog.formats.keyed.icu import with_safe_apostrophes, with_text
from ebmt_prolog.formats.keyed.syntaxes.literals import Literals
from ebmt_prolog.text.structure.patterns import Branch, spelled

if TYPE_CHECKING:
    from tree_sitter import Node

_ARRAY = "array_creation_expression"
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
    default_indent = "    "
    collections = (_ARRAY,)
    _colon = " => "

    def _parse(self) -> Item:
        from tree_sitter_php import language_php

        variables: dict[str, Node] = {}
        returned = None
        for statement in self._parts(self._program(language_php(), "PHP")):
            first = next(iter(self._parts(statement)), statement)
            if statement.type == "return_statement":
                returned = variables.get(self._written(first), first)
                break
            if first.type == "assignment_expression":
                variable, value = self._parts(first)
                # After `$texts['key'] = ...`, the literal no longer shows all the keys.
                variables[self._written(variable).partition("[")[0]] = (
                    value if variable.type == "variable_name" else first
                )
        if returned is None or returned.type != _ARRAY:
            raise NoTextsError("returns no array that is written out in it", self.path)
        self._is_long = returned.children[0].type != "["
        root = self._literal(returned)
        for _, text in root.texts():
            parsed = with_text(text, spelled(text.value))
            text.value, text.obstacle = parsed.value, parsed.obstacle
        return root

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
