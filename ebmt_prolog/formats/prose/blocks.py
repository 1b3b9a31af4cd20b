"""Parsing a document into its blocks: paragraphs, headings, table rows, code and so on."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import regex

from ebmt_prolog.formats.ledger.records import form_checksum
from ebmt_prolog.text.placeholders import WIDE
from ebmt_prolog.text.structure.layout import STOPS
from ebmt_prolog.text.structure.offsets import Span, between

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

PARAGRAPH, ROW, HEADER_ROW = "paragraph", "row", "header row"
CODE, HTML, DEFINITION, FRONT_MATTER, OTHER = "code", "HTML", "definition", "front matter", "other"
SEPARATOR = " | "
"""Stands between the parts of a block where they are shown as one text."""
LINE_BREAK = regex.compile(r"\r\n|\r|\n")
_UNSPACED_JOINT = regex.compile(rf"[{WIDE}]{{2}}")
"""A line break between two such characters stands for no space."""

_COPIED = {"fence": CODE, "code_block": CODE, "html_block": HTML, "definition": DEFINITION}
_CONTAINERS = ("blockquote", "bullet_list", "ordered_list")
_FRONT_MATTER = regex.compile(r"(?s)(---|\+\+\+)[ \t]*\n(?=\S).*?\n(?:\1|\.\.\.)[ \t]*(?=\n|\Z)")
_MARGIN = regex.compile(r"(?:[ \t]*+(?:>|(?:[-+*]|\d{1,9}[.)])(?=[ \t])))*+[ \t]*+")
_DIRECTIVE = regex.compile(
    r":::|!!! |\?\?\?\+? |=== \"|\[!\w+\][+-]?$|\[TOC\]$|\{[{%:].*\}$|\$\$"
    r"|(?:import|export) .*[;'\"]$"
)
"""A line for a site generator, which CommonMark takes for text: `:::note`, `{{< tabs >}}`."""
_LEAD = regex.compile(r"(?:\[\^[\w-]+\]:|\[[ xX]\]|:)[ \t]+")
"""What stands before the text of a footnote, a task or a term's definition."""
_CELL_BORDER = regex.compile(r"(?<!\\)\|")
_NOT_WORDS = regex.compile(
    r"!\[[^\[\]]*+|\]\([^()]*+\)|\]\[[^\[\]]*+\]|(?<!`)(`++).+?\1|<[^<>]*+>|\w{2,9}://\S++|&\w++;"
    r"|\{[{%][^{}]*+\}"
)
_LEAST_UNWRAPPED_LINES = 5


class Part(NamedTuple):
    """A stretch of a block's content: a cell, or the text between two forced line breaks."""

    span: Span
    """Counted from the block's start."""
    text: str
    """On one line."""
    is_prose: bool


class Block(NamedTuple):
    """Whole lines of a document."""

    kind: str
    """A heading's is its tag, such as `h2`."""
    nesting: tuple[str, ...]
    """The lists and quotations round it, from the outside in."""
    opens_item: bool
    start: int
    written: str
    """Without the last line break."""
    margin: str
    """The indent, bullet and quotation signs of its first line."""
    parts: tuple[Part, ...]

    @property
    def end(self) -> int:
        return self.start + len(self.written)

    @property
    def text(self) -> str:
        return SEPARATOR.join(part.text for part in self.parts)

    @property
    def is_heading(self) -> bool:
        return self.kind[1:].isdigit()

    @property
    def label(self) -> str:
        """`[guide]`, for the line that says where such links lead. Empty for other blocks."""
        return self.text.partition("]")[0].lower() + "]" if self.kind == DEFINITION else ""

    @property
    def prose(self) -> list[Part]:
        return [part for part in self.parts if part.is_prose]

    @property
    def checksum(self) -> str:
        """A formatter may wrap lines anew, respell emphasis and add escapes, which is no edit."""
        text = self.text
        return form_checksum("", text.replace("_", "*").replace("\\", "") if self.prose else text)


class Prose:
    """A parsed document. Between its blocks there is nothing but blank lines."""

    def __init__(self, text: str, is_markdown: bool) -> None:
        self.text, self.is_markdown = text, is_markdown
        self._lines = between((found.span() for found in LINE_BREAK.finditer(text)), 0, len(text))
        self._environment: dict[str, Any] = {}
        self.blocks = list(self._with_other_lines(self._parse()))

    def inline_markup(self, text: str) -> list[tuple[str, str]]:
        """The links, code and emphasis that a text would have here, in no order."""
        (line,) = _parser(self.is_markdown, True).parseInline(text, self._environment)
        pieces = (piece for piece in line.children or () if piece.type != "text")
        return sorted(
            (piece.type, str(piece.attrs.get("href") or piece.attrs.get("src") or piece.content))
            for piece in pieces
        )

    def _parse(self) -> Iterator[Block]:
        text = LINE_BREAK.sub("\n", self.text)
        if self.is_markdown and (front := _FRONT_MATTER.match(text)):
            breaks = front[0].count("\n")
            yield self._copied(FRONT_MATTER, (), False, self._lines[: breaks + 1])
            text = "\n" * breaks + text[front.end() :]
        tokens = _parser(self.is_markdown, False).parse(text, self._environment)
        is_unwrapped = not self.is_markdown and _has_a_paragraph_a_line(text)
        nesting: tuple[str, ...] = ()
        item_line = -1
        for token, following in pairwise([*tokens, *tokens[-1:]]):
            name = token.type.removesuffix("_open").removesuffix("_close")
            if name in _CONTAINERS:
                nesting = (*nesting, name) if token.nesting > 0 else nesting[:-1]
            elif token.map and name == "list_item":
                item_line = token.map[0]
            elif token.map:
                place = nesting, item_line == token.map[0]
                lines = self._lines[slice(*token.map)]
                if name == "tr":
                    is_header = following.type == "th_open"  # It takes the line of dashes along.
                    yield self._row(*place, self._lines[token.map[0] : token.map[1] + is_header])
                elif name == "paragraph" and is_unwrapped and not nesting:
                    for line, content in zip(lines, following.content.split("\n"), strict=True):
                        yield self._text_block(token, content, *place, [line])
                elif name in ("paragraph", "heading"):
                    yield self._text_block(token, following.content, *place, lines)
                elif name in _COPIED:
                    yield self._copied(_COPIED[name], *place, lines)

    def _with_other_lines(self, blocks: Iterable[Block]) -> Iterator[Block]:
        """Rules, empty list items and whatever else the parser gives no content for."""
        waiting = list(blocks)[::-1]
        done = -1
        for start, end in self._lines:
            if waiting and waiting[-1].start == start:
                done = waiting[-1].end
                yield waiting.pop()
            elif start > done and self.text[start:end].strip(" \t>"):
                yield self._copied(OTHER, (), False, [(start, end)])

    def _copied(
        self, kind: str, nesting: tuple[str, ...], opens_item: bool, lines: Sequence[Span]
    ) -> Block:
        start = lines[0][0]
        end = next((b for a, b in reversed(lines) if self.text[a:b].strip()), lines[0][1])
        written = self.text[start:end]
        margin = _margin(written) if nesting else ""
        own = LINE_BREAK.split(written[len(margin) :])
        text = "\n".join(line.strip(" \t>") if nesting else line.rstrip() for line in own)
        part = Part((len(margin), len(written)), text, False)
        return Block(kind, nesting, opens_item, start, written, margin, (part,))

    def _row(self, nesting: tuple[str, ...], opens_item: bool, lines: Sequence[Span]) -> Block:
        start, line_end = lines[0]
        written = self.text[start : lines[-1][1]]
        margin = _margin(written) if nesting else ""
        borders = (found.span() for found in _CELL_BORDER.finditer(written, 0, line_end - start))
        cells = (
            _trimmed(written, *span) for span in between(borders, len(margin), line_end - start)
        )
        parts = tuple(_part(written, [cell]) for cell in cells if cell[0] < cell[1])
        kind = HEADER_ROW if len(lines) > 1 else ROW
        return Block(kind, nesting, opens_item, start, written, margin, parts)

    def _text_block(
        self,
        token: "Token",
        content: str,
        nesting: tuple[str, ...],
        opens_item: bool,
        lines: Sequence[Span],
    ) -> Block:
        """A paragraph or a heading. The parser gives its `content`, but not where that stands."""
        start = lines[0][0]
        written = self.text[start : lines[-1][1]]
        spans = []
        for (first, last), own in zip(lines, content.split("\n"), strict=False):
            at = written.rfind(own := own.strip(" \t"), first - start, last - start)
            spans.append((at, at + len(own)))
        is_heading = token.type == "heading_open"
        margin = _margin(written) if is_heading else written[: spans[0][0]]
        kind = token.tag if is_heading else PARAGRAPH
        parts = tuple(_parts(written, spans))
        return Block(kind, nesting, opens_item, start, written, margin, parts)


def _parts(written: str, lines: Sequence[Span]) -> Iterator[Part]:
    """The lines of a paragraph, joined except at forced breaks and directives."""
    wrapped: list[Span] = []
    is_formula = False
    for number, (start, end) in enumerate(lines, 1):
        line = written[start:end]
        is_copied = is_formula or _DIRECTIVE.match(line) or _is_underline(line)
        is_formula ^= line.count("$$") % 2 == 1
        lead = _LEAD.match(line)
        if wrapped and (is_copied or lead):
            yield _part(written, wrapped)
            wrapped = []
        if is_copied:
            yield Part((start, end), line, False)
            continue
        if lead:
            yield Part((start, start + lead.end()), lead[0].strip(), False)
            start += lead.end()
        has_backslash = line.endswith("\\") and number < len(lines)
        wrapped.append((start, end - has_backslash))
        if has_backslash or written.startswith("  ", end) or number == len(lines):
            yield _part(written, wrapped)
            wrapped = []


def _part(written: str, lines: Sequence[Span]) -> Part:
    pieces = [written[start:end] for start, end in lines]
    text = pieces[0] + "".join(
        line if _UNSPACED_JOINT.fullmatch(previous[-1:] + line[:1]) else f" {line}"
        for previous, line in pairwise(pieces)
    )
    text = unicodedata.normalize("NFC", text.strip())
    return Part((lines[0][0], lines[-1][1]), text, has_words(text))


def has_words(text: str) -> bool:
    """Whether there is more than code, images, tags and addresses."""
    return any(map(str.isalpha, _NOT_WORDS.sub("", text)))


def _is_underline(line: str) -> bool:
    return len(line) > 2 and len(set(line)) == 1 and not line[0].isalnum()


def _trimmed(text: str, start: int, end: int) -> Span:
    piece = text[start:end]
    start += len(piece) - len(piece.lstrip(" \t"))
    return start, start + len(piece.strip(" \t"))


def _margin(written: str) -> str:
    found = _MARGIN.match(written)
    return found[0] if found else ""


def _has_a_paragraph_a_line(text: str) -> bool:
    """As a word processor exports it: no blank lines, and most lines end a sentence."""
    lines = [line.strip() for line in text.strip().split("\n")]
    if len(lines) < _LEAST_UNWRAPPED_LINES or not all(lines):
        return False
    return 2 * sum(line[-1] in STOPS for line in lines) > len(lines)


@cache
def _parser(is_markdown: bool, reads_inline: bool) -> "MarkdownIt":
    """Plain text has Markdown's lists and quotations, but an indent there does not mark code."""
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"inline_definitions": True, "maxNesting": 50})
    parser.enable(["table", "strikethrough"])
    if not is_markdown:
        parser.disable(["code", "fence", "html_block", "reference"])
    return parser if reads_inline else parser.disable("inline")
