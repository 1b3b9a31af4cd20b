""".NET's resource files: .resx, and Windows' .resw."""

import re
from dataclasses import replace

from ebmt_prolog.formats.keyed.entries import Item, Kind, Span, by_name
from ebmt_prolog.formats.keyed.gaps import SETTING
from ebmt_prolog.formats.keyed.icu import with_text
from ebmt_prolog.formats.keyed.syntaxes.xml_tree import Node, XmlTree, attribute, escaped
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.patterns import spelled

_PROPERTY = re.compile(
    r"\.(?:\w*(?:Width|Height|Alignment|Visibility|Direction|Margin|Padding|Wrapping|Uri|Url|Key)"
    r"|Font\w*|Mask|\w*Format|FormatString|Source|Glyph|Language|Tag|\w*Member)\Z"
)
"""The app parses these properties of a control, and fails on a translated `Collapsed`."""
_LOCKED = re.compile(r"(?i)\{Locked\}")
_ARGUMENT = re.compile(r"\{\d+[,:}]")


class ResxCatalog(XmlTree):
    default_indent = "  "

    def _parse(self) -> Item:
        node = self._tree("root", "a .NET resource file")
        root = replace(node.entry("", Kind.GROUP), takes_children=True)
        root.children = by_name(map(self._data, node.elements("data")))
        for element in node.elements():  # Entries go after the schema and the headers.
            if element.tag in ("data", "metadata", "assembly"):
                break
            root.inner = Span(element.span.end, root.inner.end)
        return root

    def _data(self, node: Node) -> Item:
        name, given = node.attributes.get("name", ""), node.attributes
        is_string = given.get("type", "System.String").partition(",")[0] == "System.String"
        if not is_string or "mimetype" in given or name.startswith(">>"):  # The designer's own.
            return node.entry(name, Kind.FIXED)
        value, comment = node.first("value"), node.first("comment")
        entry = replace(node.entry(name, Kind.TEXT), inner=(value or node).inner)
        entry.is_locked = value is None
        entry.context = f"{name} {comment.text}" if comment else None
        own = value.content if value else node.content
        text = "".join(part for part in own if isinstance(part, str))
        return with_text(entry, text if value else text.strip())

    def obstacle(self, key: Key, message: Item) -> str:
        if _LOCKED.search(message.context or ""):
            return "marked {Locked}"
        return SETTING if _PROPERTY.search(key[0]) else ""

    def blank(self, language: str) -> str:
        if self._is_self_closed(self.root):
            return self.text
        return self.text[: self.root.inner.start].replace("\r\n", "\n") + "\n</root>\n"

    def lines(self, entry: Item) -> list[str]:
        opening = f'<data {attribute("name", entry.name)} xml:space="preserve">'
        return [opening, f"{self.indent_unit}<value>{self.value(entry, entry)}</value>", "</data>"]

    def value(self, old: Item, new: Item) -> str:
        return escaped(icu.written(new.value))

    def format_flags(self, entry: Item) -> tuple[str, ...]:
        return ("csharp",) if _ARGUMENT.search(spelled(entry.value)) else ()
