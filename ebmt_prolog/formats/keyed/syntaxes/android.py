"""Android's string resources."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Self

from ebmt_prolog.files.encoding import with_whole_characters
from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.files.xml import root_name
from ebmt_prolog.formats.keyed.entries import Entry, Key, Kind, by_name
from ebmt_prolog.formats.keyed.icu import with_text
from ebmt_prolog.formats.keyed.syntaxes.xml_tree import Node, XmlTree, attribute, escaped
from ebmt_prolog.text.placeholders import is_protected
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.patterns import (
    Code,
    Part,
    Pattern,
    joined,
    placeholder_for,
    spelled,
)

_KEPT_ATTRIBUTES = ("name", "product", "formatted")
_KINDS = {"string": Kind.TEXT, "plurals": Kind.PLURAL, "string-array": Kind.LIST}
_REFERENCE = re.compile(r"\s*[@?][\w.:*+]+(?:/[\w.]+)?\s*")
_SPECIAL = re.compile(r'\\u([0-9a-fA-F]{4})|\\(.)|(")|([ \t\r\n]+)|[^\\" \t\r\n]+', re.DOTALL)
_ESCAPES = str.maketrans(
    {"\\": r"\\", "'": r"\'", '"': r"\"", "\n": r"\n", "\t": r"\t", "\r": r"\u000d"}
)
_SPACE = r"\u0020"
_CDATA = "cdata"


def is_android(head: bytes) -> bool:
    return root_name(head) == "resources"


class AndroidCatalog(XmlTree):
    printf_flag = "java-printf"
    has_exact_zero = False

    def _parse(self) -> Entry:
        self._node = root = self._tree("resources", "an Android resource file")
        is_fixed = root.attributes.get("translatable") == "false"
        entries = (self._resource(node, is_fixed) for node in root.elements(*_KINDS))
        return replace(root.entry("", Kind.GROUP), children=by_name(entries), takes_children=True)

    def _resource(self, node: Node, is_fixed: bool) -> Entry:
        given = node.attributes
        kind, product = _KINDS[node.tag], given.get("product", "default")
        names = [node.tag] * (kind is not Kind.TEXT) + [given.get("name", "")]
        name = "/".join(names + [product] * (product != "default"))
        if is_fixed or "false" in (given.get("translatable"), given.get("translate")):
            return node.entry(name, Kind.FIXED)
        entry = self._text(name, node) if kind is Kind.TEXT else node.entry(name, kind)
        kept = (attribute(key, given[key]) for key in _KEPT_ATTRIBUTES if key in given)
        entry.head = " ".join([node.tag, *kept])
        if "comment" in given:
            entry.context = f"{name} {given['comment']}"
        if kind is not Kind.TEXT:
            entry.takes_children = kind is Kind.PLURAL
            for position, item in enumerate(node.elements("item")):
                text = self._text(item.attributes.get("quantity", str(position)), item)
                text.head = "item" if kind is Kind.LIST else ""
                entry.children[text.name] = text
        return entry

    def _text(self, name: str, node: Node) -> Entry:
        entry = node.entry(name, Kind.TEXT)
        written = self.text[slice(*node.inner)] if node.content else ""
        if _REFERENCE.fullmatch(written):
            return replace(entry, kind=Kind.FIXED, written=written)
        entry.style = _CDATA if "<![CDATA[" in written else ""
        entry.value = _unescaped(list(self._parts(node)))
        is_plain = all(isinstance(part, str) for part in entry.value)
        return with_text(entry, spelled(entry.value)) if is_plain else entry

    def _parts(self, node: Node) -> Iterator[str | Code]:
        for part in node.content:
            if isinstance(part, str):
                yield part
                continue
            whole = self.text[slice(*part.span)].replace("\r\n", "\n")
            if part.tag.endswith(":g"):  # xliff:g fences off what must not be translated.
                inside = part.text.strip()
                name = placeholder_for(part.attributes.get("id", inside))
                yield Code(whole, inside if is_protected(inside) else name)
            elif not part.content:
                yield Code(whole, f"<{part.tag}/>")
            else:
                opening = self.text[part.span.start : part.inner.start].replace("\r\n", "\n")
                yield Code(opening, opening)
                yield from self._parts(part)
                yield Code(f"</{part.tag}>", f"</{part.tag}>")

    def blank(self, language: str) -> str:
        return f"{self.declaration}\n<resources>\n</resources>\n"

    def lines(self, entry: Entry) -> list[str]:
        head = entry.head or f"item {attribute('quantity', entry.name)}"
        opening, closing = f"<{head}>", f"</{head.split()[0]}>"
        if entry.kind is Kind.TEXT:
            return [opening + self.value(entry, entry) + closing]
        if entry.kind is Kind.FIXED:
            return [opening + entry.written + closing]
        return [opening, *self.nested(entry.children.values()), closing]

    def value(self, old: Entry, new: Entry) -> str:
        has_markup = any(isinstance(p, Code) and p.written.startswith("<") for p in new.value)
        as_cdata = new.style == _CDATA and not has_markup and "]]>" not in spelled(new.value)

        def escape(text: str) -> str:
            text = re.sub("(?<= ) ", lambda _: _SPACE, text.translate(_ESCAPES))
            return text if as_cdata else escaped(text)

        text = re.sub(r"\A | \Z", lambda _: _SPACE, icu.written(new.value, escape))
        text = re.sub(r"\A(?=[@?])", r"\\", text)
        return f"<![CDATA[{text}]]>" if as_cdata else text

    def keys_elsewhere(self, reading: ReadContext) -> set[Key]:
        """A folder's files share one set of names, and a name twice fails the build."""
        folder = self.path.parent
        paths = folder.glob("[!.]*.xml") if folder.name.startswith("values") else ()
        return {key for own in self._neighbours(paths, reading) for key, _ in own.root.messages()}

    def declarations(self, source: Self, added: str) -> list[Splice]:
        namespaces = [
            f" {attribute(name, address)}"
            for name, address in source._node.attributes.items()
            if name.startswith("xmlns:")
            and name not in self._node.attributes
            and re.search(rf"<(?:\w[^<>]* )?{re.escape(name.removeprefix('xmlns:'))}:\w", added)
        ]
        position = self.root.span.start + len("<resources")
        return [Splice(position, position, "".join(namespaces))]


def _unescaped(parts: list[str | Code]) -> Pattern:
    """As aapt reads it: quotes vanish, and outside them each run of white space is one space."""
    runs = joined(parts)
    pieces: list[Part | None] = []  # None is a space that may be trimmed.
    is_quoted = False
    for run in runs:
        if not isinstance(run, str):
            pieces.append(run)
            continue
        for found in _SPECIAL.finditer(run):
            code, escape, quote, space = found.groups()
            if quote:
                is_quoted = not is_quoted
            elif space and not is_quoted:
                pieces.append(None)
            elif escape:
                pieces.append({"n": "\n", "t": "\t"}.get(escape, escape))
            else:
                pieces.append(chr(int(code, 16)) if code else found[0])
    groups = [list(group) for _, group in groupby(pieces, key=lambda piece: piece is None)]
    inside = [g for k, g in enumerate(groups) if g[0] is not None or 0 < k < len(groups) - 1]
    pattern = joined(" " if piece is None else piece for group in inside for piece in group)
    return tuple(with_whole_characters(p) if isinstance(p, str) else p for p in pattern)
