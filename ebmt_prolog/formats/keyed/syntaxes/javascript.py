"""JavaScript and TypeScript modules that export an object of texts; and JSON5."""

import re
from typing import TYPE_CHECKING

from ebmt_prolog.formats.encoding import with_whole_characters
from ebmt_prolog.formats.keyed.catalog import NoTextsError
from ebmt_prolog.formats.keyed.entries import Item
from ebmt_prolog.formats.keyed.syntaxes.json import JsonCatalog
from ebmt_prolog.formats.keyed.syntaxes.json_tree import quoted
from ebmt_prolog.formats.keyed.syntaxes.literals import Literals
from ebmt_prolog.text.language_codes import parse_code

if TYPE_CHECKING:
    from tree_sitter import Node

_ESCAPE = re.compile(
    r"(?s)\\(?:x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|u\{0*((?:10|[0-9a-fA-F])?[0-9a-fA-F]{1,4})\}|(.))"
)
_CONTROLS = dict(zip("0bfnrtv", "\0\b\f\n\r\t\v", strict=True)) | dict.fromkeys(
    "\n\u2028\u2029", ""
)
_WRAPPERS = ("as_expression", "satisfies_expression", "parenthesized_expression")
_EXPORT = re.compile(r"export\s+default\b|export\s*=|module\.exports\s*=|exports\.default\s*=")
_LANGUAGE_NAME = re.compile(r"([a-z]{2})(?:(_?)([A-Z][A-Za-z]))?")


class ModuleCatalog(Literals, JsonCatalog):
    collections = ("object", "array")

    def _tree(self) -> Item:
        import tree_sitter_typescript as grammars

        is_typed = self.path.suffix in (".ts", ".mts")  # Its `<Type>` is a tag in the others.
        grammar = grammars.language_typescript() if is_typed else grammars.language_tsx()
        program = self._program(grammar, "TypeScript" if is_typed else "JavaScript")
        variables: dict[str, Node] = {}
        defaults: list[tuple[str, Node]] = []
        named: list[str] = []
        for statement in self._parts(program):
            parts = statement.named_children
            if export := _EXPORT.match(self.text, self._span(statement).start):
                value = parts[0].child_by_field_name("right") or self._parts(statement)[-1]
                defaults.append((export[0], value))
            elif statement.type == "export_statement" and parts[0].type == "export_clause":
                named += (self._written(own.named_children[0]) for own in self._parts(parts[0]))
            declaration = statement.child_by_field_name("declaration") or statement
            for variable in declaration.named_children:
                if variable.type == "variable_declarator" and variable.child_count > 2:
                    name = self._written(variable.children[0])
                    variables[name] = variable.children[-1]
                    named += [name] * (declaration is not statement)
        exports = defaults or [
            (f"export const {n} =", variables[n]) for n in named if n in variables
        ]
        objects = [(how, found) for how, own in exports if (found := self._object(own, variables))]
        if len(objects) != 1:
            cause = (
                "exports several objects, and none by default" if objects else "exports no object"
            )
            raise NoTextsError(cause, self.path)
        ((self._export, node),) = objects
        return self._literal(node)

    def _object(self, node: "Node", variables: dict[str, "Node"]) -> "Node | None":
        """The literal in `{...} as const`, in `define({...})` or in a variable."""
        unused = dict(variables)
        while node.type != "object":
            arguments = node.child_by_field_name("arguments")
            if node.type in _WRAPPERS:
                node = self._parts(node)[0]
            elif node.type == "type_assertion":
                node = self._parts(node)[-1]
            elif arguments and len(self._parts(arguments)) == 1:
                node = self._parts(arguments)[0]
            elif node.type == "identifier" and self._written(node) in unused:
                node = unused.pop(self._written(node))
            else:
                return None
        return node

    def _key_and_value(self, member: "Node") -> tuple["Node | None", "Node"]:
        if member.type == "pair":
            key, value = self._parts(member)
            return key, value
        if member.type == "method_definition":
            return member.child_by_field_name("name"), member
        return member if member.type == "shorthand_property_identifier" else None, member

    def _string(self, node: "Node") -> str | None:
        is_plain_template = node.type == "template_string" and not any(
            part.type == "template_substitution" for part in node.named_children
        )
        if node.type != "string" and not is_plain_template:
            return None
        return with_whole_characters(_ESCAPE.sub(_character, self._written(node)[1:-1]))

    def _quoted(self, text: str) -> str:
        written = re.sub("[\u2028\u2029]", lambda found: ascii(found[0])[1:-1], quoted(text))
        # As Prettier does, take the other quotes where they need fewer escapes.
        apostrophes, marks = text.count("'"), text.count('"')
        if apostrophes > marks or (apostrophes == marks and self._quote == '"'):
            return written
        return "'" + written[1:-1].replace(r"\"", '"').replace("'", r"\'") + "'"

    def blank(self, language: str) -> str:
        words = self._export.split()
        # `export const enUS` becomes `export const ptBR`.
        if words[1:2] == ["const"] and (name := _LANGUAGE_NAME.fullmatch(words[2])):
            joint = "_" if name[2] else ""
            words[2] = language.replace("-", joint) if parse_code(name[1]) else words[2]
        return f"{' '.join(words)} {{\n}}{';' * self.text.rstrip().endswith(';')}\n"


class Json5Catalog(ModuleCatalog):
    """JSON5 is a part of JavaScript's syntax."""

    has_other_uses = False

    def _tree(self) -> Item:
        from tree_sitter_typescript import language_typescript

        program = self._program(language_typescript(), "JSON5", ("(", "\n)"))
        statement, *others = self._parts(program)
        (inside,) = self._parts(statement)
        if others or inside.type not in _WRAPPERS or self._parts(inside)[0].type != "object":
            raise self.fault("must have one object at the top", 0)
        return self._literal(self._parts(inside)[0])

    def blank(self, language: str) -> str:
        return "{}\n"


def _character(escape: re.Match[str]) -> str:
    code = escape[1] or escape[2] or escape[3]
    return chr(int(code, 16)) if code else _CONTROLS.get(escape[4], escape[4])
