"""XML with the offset of every element, which lxml does not give; and adding to it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from xml.parsers import expat

from ebmt_prolog.formats.encoding import preview
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Item, Kind, Span
from ebmt_prolog.formats.keyed.layout import Comment
from ebmt_prolog.formats.xml import ILLEGAL, declared_encoding
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.structure.offsets import Splice

MAX_ENTITY = 200

_TAG = re.compile(r"""<(?>(?:[^>"']++|"[^"]*+"|'[^']*+')*)>""")
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})


@dataclass
class Node:
    tag: str
    attributes: dict[str, str]
    span: Span
    inner: Span
    """Between the tags. In `<a/>` it is the closing `/>`."""
    content: list["str | Node"] = field(default_factory=list)

    def elements(self, *tags: str) -> Iterator["Node"]:
        return (n for n in self.content if isinstance(n, Node) and (not tags or n.tag in tags))

    def first(self, tag: str) -> "Node | None":
        return next(self.elements(tag), None)

    @property
    def text(self) -> str:
        return "".join(part if isinstance(part, str) else part.text for part in self.content)

    def entry(self, name: str, kind: Kind) -> Item:
        return Item(name, kind, self.span, self.inner)


def escaped(text: str) -> str:
    return text.translate(_ESCAPES)


def attribute(name: str, value: str) -> str:
    quoted = escaped(value).replace('"', "&quot;")
    return f'{name}="{quoted}"'


class XmlTree(Catalog):
    @classmethod
    def _declared_encoding(cls, data: bytes) -> str | None:
        return declared_encoding(preview(data[:200]))

    def _tree(self, root_tag: str, kind_of_file: str) -> Node:
        root = _Builder(self).build()
        if root.tag != root_tag:
            cause = f"is not {kind_of_file}: its root is <{root.tag}>, not <{root_tag}>"
            raise self.fault(cause, root.span.start)
        return root

    @property
    def declaration(self) -> str:
        name = self.encoding.name.removesuffix("-le").removesuffix("-be")
        return f'<?xml version="1.0" encoding="{name.replace("iso8859", "iso-8859")}"?>'

    def comment(self, text: str) -> str:
        return f"<!-- {re.sub('-(?=-)', '- ', ILLEGAL.sub(' ', text))} -->"

    def can_hold(self, text: str) -> bool:
        return not ILLEGAL.search(text)

    def encoded(self, text: str) -> bytes:
        """A new character that the encoding lacks is written as a reference, such as `&#243;`."""
        new = (c for c in set(text) - set(self.text) if not self._can_encode(c))
        return super().encoded(text.translate({ord(c): f"&#{ord(c)};" for c in new}))

    def _can_encode(self, text: str) -> bool:
        """We read ASCII as UTF-8 and Latin-1 as Windows does, but the app's parser is strict."""
        try:
            text.encode(self.encoding.name)
            with suppress(LookupError):
                text.encode(declared_encoding(self.text) or "utf-8")
        except UnicodeError:
            return False
        return True

    def replace(self, old: Item, new: Item) -> list[Splice]:
        return [self._opened(old, self.value(old, new))]

    def restore(self, entry: Item, written: str) -> Splice:
        if written != "/>":
            return super().restore(entry, written)
        return Splice(entry.inner.start - 1, self.text.index(">", entry.inner.end) + 1, written)

    def insert(
        self, parent: Item, after: Item | None, entries: Sequence[Item], notes: Sequence[str]
    ) -> list[Splice]:
        (added,) = super().insert(parent, after, entries, notes)
        if not self._is_self_closed(parent):
            return [added]
        return [self._opened(parent, added.text)] if entries else []

    def _is_self_closed(self, entry: Item) -> bool:
        return self.text[entry.inner.start - 1] != ">"

    def _opened(self, entry: Item, content: str) -> Splice:
        """Set an element's content, and give it an end tag if it has none."""
        if self._is_self_closed(entry):
            start = self.text.rindex("<", 0, entry.inner.start)
            tag = re.split(r"[\s/]", self.text[start + 1 : entry.inner.end])[0]
            content = f">{content}</{tag}>"
        return Splice(*entry.inner, content)


class _Builder:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog, self._text = catalog, catalog.text
        self._data = catalog.text.encode()
        self._bytes_done = self._characters_done = 0
        self._open = [Node("", {}, Span(0, 0), Span(0, 0))]
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda text: self._open[-1].content.append(text)
        parser.CommentHandler = self._comment
        parser.EntityDeclHandler = self._check_entity
        parser.SkippedEntityHandler = self._refuse_unknown_entity

    def build(self) -> Node:
        try:
            self._parser.Parse(self._data, True)
        except expat.ExpatError as error:
            cause = f"is not well-formed XML: {expat.ErrorString(error.code)}"
            raise CorpusError(cause, self._catalog.path, error.lineno, error.offset + 1) from error
        return next(self._open[0].elements())

    def _offset(self) -> int:
        """Expat counts bytes, and only ever goes forward."""
        position = self._parser.CurrentByteIndex
        self._characters_done += len(self._data[self._bytes_done : position].decode())
        self._bytes_done = position
        return self._characters_done

    def _tag_end(self, start: int) -> int:
        found = _TAG.match(self._text, start)
        assert found is not None
        return found.end()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        start = self._offset()
        self._catalog.check_depth(len(self._open), start)
        end = self._tag_end(start)
        is_self_closed = self._text.endswith("/>", start, end)
        node = Node(tag, attributes, Span(start, end), Span(end - 2 * is_self_closed, end))
        self._open[-1].content.append(node)
        self._open.append(node)

    def _end(self, _tag: str) -> None:
        node = self._open.pop()
        if node.inner.start == node.inner.end:
            position = self._offset()
            node.inner = Span(node.inner.start, position)
            node.span = Span(node.span.start, self._tag_end(position))

    def _comment(self, text: str) -> None:
        start = self._offset()
        span = Span(start, self._text.index("-->", start + len("<!--")) + len("-->"))
        self._catalog.comments.append(Comment(span, text.strip()))

    def _check_entity(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        """Apps name themselves with an entity. One that is short, plain text can do no harm."""
        if is_parameter or value is None or len(value) > MAX_ENTITY or re.search("[<&]", value):
            cause = f"the entity {name} must be plain text of up to {MAX_ENTITY} characters"
            raise self._catalog.fault(cause, self._offset())

    def _refuse_unknown_entity(self, name: str, _is_parameter: bool) -> None:
        raise self._catalog.fault(f"uses the entity &{name};, which is unknown", self._offset())
