"""Reading XML with lxml, after repairing the forbidden characters that CAT tools export."""

import re
from collections.abc import Iterator
from html.entities import html5
from pathlib import Path
from typing import Any, TypeAlias

from lxml import etree

from ebmt_prolog.formats.encoding import choose_encoding, decode_chunks, preview
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import CHUNK_BYTES, read_chunks

Element: TypeAlias = Any

XML = "{http://www.w3.org/XML/1998/namespace}"
MAX_NODE = 10_000_000
"""libxml2's own limit on one text node. It also refuses more than 256 levels of nesting."""
SAFE_PARSING = {"resolve_entities": False, "load_dtd": False, "no_network": True}

ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DECLARATION = re.compile(r"""\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)""")
_ROOT = re.compile(r"(?s)(?>(?:\s+|<\?.*?\?>|<!--.*?-->)*)<(?:!DOCTYPE\s+)?(?:\w+:)?(\w+)")
_LANGUAGE = re.compile(r"""(?:lang|Lang|language)\s*=\s*["']([\w-]+)""")
_LITERAL_SECTIONS = (("<![CDATA[", "]]>"), ("<!--", "-->"))
_REFERENCE = re.compile(
    r"(?s)<!\[CDATA\[.*?\]\]>|<!--.*?-->|&(?!(?:lt|gt|amp|quot|apos);)"
    r"(?:(?P<numbers>(?:#(?:\d{1,8}|[xX][0-9a-fA-F]{1,8});&?)+(?<!&))|(?P<name>\w{1,32};))?"
)
"""An ampersand that may need repair, or a section in which ampersands are plain text."""
_LETTER_BYTES = bytes(range(0x40, 0x100))


def declared_encoding(text: str) -> str | None:
    found = _DECLARATION.match(text)
    return found[1] if found else None


def root_name(head: bytes) -> str | None:
    """The name of the root element, if a file that begins so is XML."""
    found = _ROOT.match(preview(head))
    return found[1] if found else None


def legal(text: str) -> str:
    """The text without the characters that XML forbids; those that were breaks become spaces."""
    return ILLEGAL.sub(lambda found: " " if found[0] in "\v\f" else "", text)


def local_name(element: Element) -> str:
    """The tag without its namespace; empty for a comment or processing instruction."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def children(element: Element, name: str) -> list[Element]:
    return list(element.iterchildren(f"{{*}}{name}"))


def insert_after(sibling: Element, element: Element) -> None:
    """Add an element on a line of its own, if that is how the file is laid out."""
    before = sibling.getprevious()
    indent = sibling.getparent().text if before is None else before.tail
    sibling.addnext(element)
    element.tail, sibling.tail = sibling.tail, indent if indent and indent.isspace() else None


def new_child(parent: Element, name: str) -> Element:
    """An element in the namespace of `parent`, not yet placed."""
    return parent.makeelement(etree.QName(etree.QName(parent).namespace, name))


def serialise(root: Element) -> bytes:
    return bytes(etree.tostring(root.getroottree(), encoding="UTF-8", xml_declaration=True)) + b"\n"


def child(element: Element, name: str) -> Element | None:
    return next(element.iterchildren(f"{{*}}{name}"), None)


class XmlFile:
    """A file that can be streamed more than once."""

    def __init__(self, path: Path, reading: ReadContext, data: bytes | None = None) -> None:
        """`data` is the content, if that has been read already."""
        self.path, self._progress, self._data = path, reading.progress, data
        start = next(self._chunks(), b"")
        head = preview(start)
        languages = reading.wanted if all(reading.wanted) else _LANGUAGE.findall(head)
        # Only a chunk beyond ASCII shows the encoding. Its last character may be cut in two.
        sample = next((chunk for chunk in self._chunks() if not chunk.isascii()), start)
        sample = sample.rstrip(_LETTER_BYTES) if len(sample) == CHUNK_BYTES else sample
        declared = declared_encoding(head)
        self._encoding = choose_encoding(sample, path, reading, languages, declared).name
        self._repairs = 0
        self._has_reported = False

    def _chunks(self) -> Iterator[bytes]:
        if (data := self._data) is None:
            return read_chunks(self.path)
        return (data[start : start + CHUNK_BYTES] for start in range(0, len(data), CHUNK_BYTES))

    def stream(self, *names: str) -> Iterator[Element]:
        """Each element of these names, complete. Those before it are dropped to save memory."""
        parser = self._parser([f"{{*}}{name}" for name in names], remove_comments=True)
        for element in self._feed(parser):
            yield element
            element.clear()
            for node in (element, *element.iterancestors()):
                while node.getprevious() is not None and node.getparent() is not None:
                    del node.getparent()[0]

    def load(self) -> Element:
        """The root, with everything under it."""
        *_, root = self._feed(self._parser(None, strip_cdata=False))
        return root

    def _parser(self, tags: list[str] | None, **options: bool) -> Any:
        return etree.XMLPullParser(["end"], tag=tags, encoding="utf-8", **SAFE_PARSING, **options)

    def _feed(self, parser: Any) -> Iterator[Element]:
        self._repairs = 0
        checked = False
        try:
            for piece in self._pieces():
                piece = _REFERENCE.sub(self._repaired, piece)
                self._repairs += len(ILLEGAL.findall(piece))
                parser.feed(legal(piece).encode())
                for _, element in parser.read_events():
                    if not checked:
                        self._refuse_entities(element)
                    checked = True
                    yield element
            self._refuse_entities(parser.close())
            yield from (element for _, element in parser.read_events())
        except etree.XMLSyntaxError as error:
            cause = re.sub(r",? (use|try) XML_PARSE_HUGE.*|, line \d+.*", "", error.msg, flags=re.S)
            message = f"is not well-formed XML, or is past a limit: {cause.strip()}"
            raise CorpusError(message, self.path, error.lineno or None) from error
        if self._repairs and not self._has_reported:
            self._has_reported = True
            self._progress.note(
                f"{self.path}: repaired {self._repairs:,} characters or entities that XML forbids."
            )

    def _pieces(self) -> Iterator[str]:
        """The text, cut after tags and never inside a comment or CDATA section."""
        pending = ""
        for number, chunk in enumerate(decode_chunks(self._chunks(), self._encoding, self.path)):
            pending += chunk if number else chunk.lstrip()
            cut = pending.rfind(">") + 1
            for opening, closing in _LITERAL_SECTIONS:
                if (start := pending.rfind(opening, 0, cut)) > pending.rfind(closing, 0, cut):
                    cut = start
            yield pending[:cut]
            if len(pending := pending[cut:]) > MAX_NODE:
                cause = f"has a text longer than the limit of {MAX_NODE:,} characters"
                raise CorpusError(cause, self.path)
        yield pending

    def _repaired(self, found: re.Match[str]) -> str:
        if found[0].startswith("<"):
            return found[0]
        if found["numbers"]:
            digits = re.findall(r"#([xX]?)(\w+)", found[0])
            codes = (int(number, 16 if hexadecimal else 10) for hexadecimal, number in digits)
            written = "".join(chr(code) if code < 0x110000 else "\0" for code in codes)
            # Some tools write an emoji as the two halves of its UTF-16 form.
            text = written.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
            self._repairs += len(ILLEGAL.findall(text))
        else:
            text = html5.get(found["name"] or "", found[0])
            self._repairs += 1
        return "".join(f"&#{ord(character)};" for character in legal(text))

    def _refuse_entities(self, element: Element) -> None:
        subset = element.getroottree().docinfo.internalDTD
        if subset is not None and subset.entities():
            cause = "defines XML entities, which are refused; write their text out in full"
            raise CorpusError(cause, self.path)
