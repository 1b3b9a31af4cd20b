"""Apple's .stringsdict files: a property list of format strings and their plurals."""

from dataclasses import replace

from ebmt_prolog.formats.keyed.entries import Item, Kind, Span, by_name
from ebmt_prolog.formats.keyed.syntaxes.strings import is_only_variables
from ebmt_prolog.formats.keyed.syntaxes.xml_tree import Node, XmlTree, escaped
from ebmt_prolog.text.structure.patterns import joined, spelled

_SETTINGS = ("NSStringFormatSpecTypeKey", "NSStringFormatValueTypeKey")
_DOCTYPE = (
    '<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" '
    '"http://www.apple.com/DTDs/PropertyList-1.0.dtd">'
)


class StringsdictCatalog(XmlTree):
    printf_flag = "objc"
    default_indent = "\t"

    def _parse(self) -> Item:
        plist = self._tree("plist", "a property list")
        node = plist.first("dict")
        if node is None:
            raise self.fault("has no <dict> in its <plist>", plist.span.start)
        root = node.entry("", Kind.GROUP)
        return replace(root, children=self._members(node), takes_children=True)

    def _members(self, node: Node) -> dict[str, Item]:
        elements = list(node.elements())
        for position, element in enumerate(elements):
            is_last_key = position % 2 == 0 and position == len(elements) - 1
            if (element.tag == "key") != (position % 2 == 0) or is_last_key:
                raise self.fault("a <dict> must have one value for each <key>", element.span.start)
        return by_name(map(self._member, elements[::2], elements[1::2]))

    def _member(self, key: Node, node: Node) -> Item:
        entry = node.entry(key.text, Kind.FIXED)
        entry.span = Span(key.span.start, node.span.end)
        entry.written = self.text[slice(*node.span)]
        if node.tag == "dict":
            entry.children = self._members(node)
            rule = entry.children.get(_SETTINGS[0])
            entry.takes_children = rule is not None and "NSStringPluralRuleType" in rule.written
            entry.kind = Kind.PLURAL if entry.takes_children else Kind.RECORD
        elif node.tag == "string" and not (key.text in _SETTINGS or is_only_variables(node.text)):
            entry.kind, entry.value = Kind.TEXT, joined([node.text])
        return entry

    def blank(self, language: str) -> str:
        return f'{self.declaration}\n{_DOCTYPE}\n<plist version="1.0">\n<dict>\n</dict>\n</plist>\n'

    def lines(self, entry: Item) -> list[str]:
        key = f"<key>{escaped(entry.name)}</key>"
        if entry.kind is Kind.TEXT:
            return [key, f"<string>{self.value(entry, entry)}</string>"]
        if entry.kind is Kind.FIXED:
            return [key, entry.written]
        return [key, "<dict>", *self.nested(entry.children.values()), "</dict>"]

    def value(self, old: Item, new: Item) -> str:
        return escaped(spelled(new.value))
