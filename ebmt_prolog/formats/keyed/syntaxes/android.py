"""Android's string resources."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Self

from ebmt_prolog.formats.encoding import with_whole_characters
from ebmt_prolog.formats.keyed.entries import Item, Kind, add_by_name, by_name
from ebmt_prolog.formats.keyed.gaps import SETTING
from ebmt_prolog.formats.keyed.icu import with_safe_apostrophes, with_text
from ebmt_prolog.formats.keyed.places import COMPOSE, MOKO
from ebmt_prolog.formats.keyed.syntaxes import android_tree
from ebmt_prolog.formats.keyed.syntaxes.xml_tree import Node, XmlTree, attribute, escaped
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.text.language_codes import parse_code
from ebmt_prolog.text.placeholders import is_protected
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.patterns import (
    Branch,
    Code,
    Part,
    Pattern,
    joined,
    placeholder_for,
    spelled,
)

_KEPT_ATTRIBUTES = ("name", "product", "formatted")
_KINDS = {"string": Kind.TEXT, "plurals": Kind.PLURAL, "string-array": Kind.LIST}
_OTHER_ARRAYS = ("array", "integer-array")
"""They share their names with the arrays of strings."""
_REFERENCE = re.compile(r"\s*[@?][\w.:*+]+(?:/[\w.]+)?\s*")
_SPECIAL = re.compile(r'\\u([0-9a-fA-F]{4})|\\(.)|(")|([ \t\r\n]+)|[^\\" \t\r\n]+', re.DOTALL)
_ESCAPES = str.maketrans(
    {"\\": r"\\", "'": r"\'", '"': r"\"", "\n": r"\n", "\t": r"\t", "\r": r"\u000d"}
)
_SPACE = r"\u0020"
_CDATA = "cdata"
_COMPOSE_ESCAPE = re.compile(r"\\(?:u([0-9a-fA-F]{4})|([nt\\'\"]))")
_COMPOSE_ESCAPES = str.maketrans({"\\": r"\\", "\n": r"\n", "\t": r"\t", "\r": r"\u000d"})
_LINE_WRAP = re.compile(r"(?<!\s)[^\S\n]*+\n\s*+")
_CONTROLS = {"n": "\n", "t": "\t"}
_ADDRESS = re.compile(r"[a-z]+://\S+|(?:mailto:)?[\w.+-]++@[\w-]++\.[\w.]+")
_IDENTIFIER = re.compile(r"[a-z0-9][\w.:/-]*|[A-Z0-9]{4,}|[^\W_]*+_\w*", re.ASCII)
_SETTING_NAME = re.compile(
    r"(?:^|[_./])(?:key|value|id|pref|tag)s?(?:[_.]|$)|[a-z](?:Key|Value|Id)s?$"
)


class AndroidCatalog(XmlTree):
    printf_flag = "java-printf"
    has_exact_zero = False

    def _parse(self) -> Item:
        self._node = root = self._tree("resources", "an Android resource file")
        is_fixed = root.attributes.get("translatable") == "false"
        is_fixed |= self.path.name.startswith("donottranslate")
        # Translation platforms copy this attribute into every language's file.
        if self.path.absolute().parent.name == "values":
            self.stated_language = parse_code(root.attributes.get("tools:locale", ""))
        self._is_moko = self.path.absolute().parent.parent.name in MOKO
        self._is_compose = self._is_moko or self.path.absolute().parent.parent.name == COMPOSE
        """Whether quotes are plain text, as in both of those libraries."""
        self._optional: set[str] = set()
        """The names that lint is told need no translation."""
        nodes = (node for node in root.elements() if _tag(node) in (*_KINDS, *_OTHER_ARRAYS))
        entries = (self._resource(node, is_fixed) for node in nodes)
        return replace(root.entry("", Kind.GROUP), children=by_name(entries), takes_children=True)

    def _resource(self, node: Node, is_fixed: bool) -> Item:
        given, tag = node.attributes, _tag(node)
        is_fixed |= node.tag == "item" and (tag != "string" or given.get("format", tag) != tag)
        if tag in _OTHER_ARRAYS:
            tag, is_fixed = "string-array", True
        kind, product = _KINDS[tag], given.get("product", "default")
        names = [tag] * (kind is not Kind.TEXT) + [given.get("name", "")]
        name = "/".join(names + [product] * (product != "default"))
        if is_fixed or "false" in (given.get("translatable"), given.get("translate")):
            return node.entry(name, Kind.FIXED)
        if _ignores_missing(node):
            self._optional.add(name)
        entry = self._text(name, node) if kind is Kind.TEXT else node.entry(name, kind)
        kept = (attribute(key, given[key]) for key in _KEPT_ATTRIBUTES if key in given)
        entry.head = " ".join([node.tag if kind is Kind.PLURAL else tag, *kept])
        if "comment" in given:
            entry.context = f"{name} {given['comment']}"
        if kind is not Kind.TEXT:
            entry.takes_children = kind is Kind.PLURAL
            for position, item in enumerate(node.elements("item")):
                text = self._text(item.attributes.get("quantity", str(position)), item)
                text.head = "item" if kind is Kind.LIST else ""
                add_by_name(entry.children, text)
        return entry

    def _text(self, name: str, node: Node) -> Item:
        entry = node.entry(name, Kind.TEXT)
        written = self.text[slice(*node.inner)] if node.content else ""
        if _REFERENCE.fullmatch(written) and not self._is_compose:
            return replace(entry, kind=Kind.FIXED, written=written)
        entry.style = _CDATA if "<![CDATA[" in written else ""
        unescaped = _as_compose_reads if self._is_compose else _as_aapt_reads
        parts = joined(self._parts(node))
        if self._is_moko:
            parts = tuple(_LINE_WRAP.sub(" ", p) if isinstance(p, str) else p for p in parts)
        entry.value = unescaped(parts)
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

    def lines(self, entry: Item) -> list[str]:
        head = entry.head or f"item {attribute('quantity', entry.name)}"
        opening, closing = f"<{head}>", f"</{head.split()[0]}>"
        if entry.kind is Kind.TEXT:
            return [opening + self.value(entry, entry) + closing]
        if entry.kind is Kind.FIXED:
            return [opening + entry.written + closing]
        return [opening, *self.nested(entry.children.values()), closing]

    def value(self, old: Item, new: Item) -> str:
        has_markup = any(isinstance(p, Code) and p.written.startswith("<") for p in new.value)
        fits_cdata = "]]>" not in spelled(new.value) and self._can_encode(spelled(new.value))
        as_cdata = new.style == _CDATA and fits_cdata and not has_markup

        def escape(text: str) -> str:
            if self._is_compose:
                text = text.translate(_COMPOSE_ESCAPES)
            else:
                text = re.sub("(?<= ) ", lambda _: _SPACE, text.translate(_ESCAPES))
            return text if as_cdata else escaped(text)

        text = icu.written(new.value, escape)
        text = text if self._is_moko else re.sub(r"\A | \Z", lambda _: _SPACE, text)
        text = text if self._is_compose else re.sub(r"\A(?=[@?])", r"\\", text)
        return f"<![CDATA[{text}]]>" if as_cdata else text

    def tidied(self, source: Branch, draft: str) -> str:
        return with_safe_apostrophes(source, draft, doubles=False) if source.key else draft

    def obstacle(self, key: Key, message: Item) -> str:
        if key[0] in self._optional:
            return 'marked tools:ignore="MissingTranslation"'
        if key[0] in self._stored or self._looks_like_a_setting(key[0], message):
            return SETTING
        if key in self._overridden:
            return "whose draft would hide the text of another qualifier or flavour"
        return ""

    def _looks_like_a_setting(self, name: str, message: Item) -> bool:
        """A lone word in small letters may be a label too, so the name or the file must agree."""
        texts = [spelled(text.value) for _, text in message.texts() if text.value]
        is_doubtful = _SETTING_NAME.search(name) or _ignores_missing(self._node)
        form = _IDENTIFIER if is_doubtful and not message.has_forms else _ADDRESS
        return all(form.fullmatch(text) or _ADDRESS.fullmatch(text) for text in texts)

    @cached_property
    def _stored(self) -> set[str]:
        return android_tree.stored_resources(self.path)

    @cached_property
    def _overridden(self) -> set[Key]:
        return self._keys_in(android_tree.variants(self.path), ReadContext())

    @classmethod
    def consulted(cls, source: Path, target: Path) -> list[Path]:
        of_source = android_tree.variants(source) + android_tree.preference_screens(source)
        return of_source + android_tree.siblings(target)

    def keys_elsewhere(self, reading: ReadContext) -> set[Key]:
        """A name that a folder has twice fails the build."""
        return self._keys_in(android_tree.siblings(self.path), reading)

    def _keys_in(self, paths: list[Path], reading: ReadContext) -> set[Key]:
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


def _tag(node: Node) -> str:
    """`<item type="string">` is another way to write `<string>`, and moko has `<plural>`."""
    if node.tag == "plural":
        return "plurals"
    return node.attributes.get("type", "") if node.tag == "item" else node.tag


def _ignores_missing(node: Node) -> bool:
    checks = re.split(r"[,\s]+", node.attributes.get("tools:ignore", ""))
    return "MissingTranslation" in checks or "all" in checks


def _as_compose_reads(parts: Pattern) -> Pattern:
    """Quotes and spaces are plain text. Android's `\\'` is a common slip, and is read as meant."""

    def character(found: re.Match[str]) -> str:
        return chr(int(found[1], 16)) if found[1] else _CONTROLS.get(found[2], found[2])

    return tuple(
        with_whole_characters(_COMPOSE_ESCAPE.sub(character, p)) if isinstance(p, str) else p
        for p in parts
    )


def _as_aapt_reads(parts: Pattern) -> Pattern:
    """Quotes vanish, and outside them each run of white space is one space."""
    pieces: list[Part | None] = []  # None is a space that may be trimmed.
    is_quoted = False
    for run in parts:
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
                pieces.append(_CONTROLS.get(escape, escape))
            else:
                pieces.append(chr(int(code, 16)) if code else found[0])
    groups = [list(group) for _, group in groupby(pieces, key=lambda piece: piece is None)]
    inside = [g for k, g in enumerate(groups) if g[0] is not None or 0 < k < len(groups) - 1]
    pattern = joined(" " if piece is None else piece for group in inside for piece in group)
    return tuple(with_whole_characters(p) if isinstance(p, str) else p for p in pattern)
