"""Split an HTML document into segments to translate and the markup around them."""

import html
import re
from collections.abc import Iterator
from functools import partial
from html.parser import HTMLParser
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from ebmt_prolog.text.masks import unmasked
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.structure.elements import INLINE, is_kept

_Kind: TypeAlias = Literal["text", "inline", "block"]

_SPACE = " \t\n\r\f"
_LIKE_MARKUP = re.compile(r"<(?=[/\w])|&(?=#?\w+;)")


class HtmlSegment(NamedTuple):
    """A run of text and inline tags."""

    text: str
    markup: dict[str, str]
    """What each tag of `text` stands for."""

    def render(self, translation: str) -> str:
        """Whatever the memory adds is text, even if it looks like a tag."""
        return unmasked(translation, self.markup.items(), partial(html.escape, quote=False))


class _Piece(NamedTuple):
    kind: _Kind
    raw: str


def split_html(document: str) -> list[str | HtmlSegment]:
    parts: list[str | HtmlSegment] = []
    run: list[_Piece] = []
    for piece in [*_Scanner(document).pieces(), _Piece("block", "")]:
        if piece.kind == "block":
            parts += [*_segment(run), piece.raw]
            run = []
        else:
            run.append(piece)
    return parts


def _segment(run: list[_Piece]) -> Iterator[str | HtmlSegment]:
    raw = "".join(piece.raw for piece in run)
    if not any(html.unescape(piece.raw).strip() for piece in run if piece.kind == "text"):
        yield raw
        return
    text, markup = "", {"&lt;": "&lt;", "&amp;": "&amp;"}
    for kind, written in run:
        if kind == "text":
            words = re.sub(f"[{_SPACE}]+", " ", html.unescape(written))
            text += _LIKE_MARKUP.sub(lambda found: html.escape(found[0]), words)
        else:
            tag = written if literal_class(written) == "tag" else f"<{len(markup)}/>"
            markup[tag] = written
            text += tag
    yield raw[: len(raw) - len(raw.lstrip(_SPACE))]
    yield HtmlSegment(text.strip(" "), markup)
    yield raw[len(raw.rstrip(_SPACE)) :]


class _Scanner(HTMLParser):
    """Notes where each piece begins. An element that is not to be translated is one piece."""

    def __init__(self, document: str) -> None:
        super().__init__()
        self._document = document
        self._lines = [0, *(found.end() for found in re.finditer("\n", document))]
        self._starts: list[tuple[_Kind, int]] = [("block", 0)]
        self._kept: list[str] = []

    def pieces(self) -> list[_Piece]:
        self.feed(self._document)
        self.close()
        self._starts.append(("block", len(self._document)))
        return [
            _Piece(kind, self._document[start:end])
            for (kind, start), (_, end) in pairwise(self._starts)
        ]

    def _begin(self, kind: _Kind) -> None:
        line, column = self.getpos()
        continued = kind == self._starts[-1][0] == "text"
        if not self._kept and not continued:
            self._starts.append((kind, self._lines[line - 1] + column))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_startendtag(tag, attrs)
        if tag in self._kept if self._kept else is_kept(tag, dict(attrs)):
            self._kept.append(tag)

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._begin("inline" if tag in INLINE else "block")

    def handle_endtag(self, tag: str) -> None:
        self._begin("inline" if tag in INLINE else "block")
        if tag in self._kept:
            self._kept.pop()

    def handle_data(self, data: str) -> None:
        self._begin("text")

    def handle_comment(self, data: str) -> None:
        self._begin("block")

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        """As browsers do. The library's own reading of `<![` gives up on what it does not know."""
        return self.parse_bogus_comment(i)

    def handle_decl(self, decl: str) -> None:
        self._begin("block")

    handle_pi = handle_comment
