"""Writing the drafts of a block's parts into the block, so that its markup stays the same."""

import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from statistics import median

import regex

from ebmt_prolog.formats.prose.blocks import (
    HEADER_ROW,
    LINE_BREAK,
    PARAGRAPH,
    ROW,
    Block,
    Part,
    Prose,
)
from ebmt_prolog.formats.prose.editing import hanging
from ebmt_prolog.text.placeholders import WIDE
from ebmt_prolog.text.structure.layout import STOPS
from ebmt_prolog.text.structure.offsets import Splice, Spliced

LEAST_WIDTH = 60
"""Shorter lines were broken for some other reason than a margin."""

_BARE_LINK = regex.compile(r"(?<![\]\\])\[([^\[\]^][^\[\]]*+)\](?:\[\]|(?![\[(]))")
"""`[the guide]` or `[the guide][]`, whose text is also its label."""
_CODE_SPAN = regex.compile(r"(?<!`)(`++).+?\1")
_NO_BREAK = regex.compile(
    rf"(?<=[ \\]) | (?![\p{{L}}(\"“«]|[`\[*_]+\p{{L}}{{2}})|(?<=[{WIDE}]) (?=[{WIDE}])| (?=```)"
)
"""A line that began at such a space might be read as a list, a heading or the like."""


def tidied(source: Prose, block: Block, part: Part, draft: str) -> str:
    """On one line, and with its links still leading where the source's do."""
    text = " ".join(line.strip() for line in LINE_BREAK.split(draft.strip()))
    if block.kind in (ROW, HEADER_ROW):
        text = regex.sub(r"(?<!\\)\|", r"\|", text)
    ours, theirs = _bare_links(part.text), _bare_links(text)
    if len(ours) == len(theirs):
        labels = [link[1] for link in ours if link[1] not in (other[1] for other in theirs)]
        changed = [link for link in theirs if link[1] not in (other[1] for other in ours)]
        both = zip(labels, changed, strict=False)
        links = (
            Splice(link.start(), link.end(), f"[{link[1]}][{label}]")
            for label, link in both
            if source.inline_markup(f"[{label}]")
        )
        text = Spliced(text, links).text
    return unicodedata.normalize("NFC", text)


def _bare_links(text: str) -> list[regex.Match[str]]:
    return list(_BARE_LINK.finditer(_CODE_SPAN.sub(lambda code: "X" * len(code[0]), text)))


def stays_text(source: Prose, block: Block, text: str) -> bool:
    """Whether the text keeps the block's kind: a paragraph must not turn into a list, say."""
    lead = "" if block.kind == PARAGRAPH else "# "
    parsed = Prose(lead + text, source.is_markdown).blocks
    return [(own.nesting, own.text) for own in parsed] == [((), text)] and (
        bool(lead) or parsed[0].kind == PARAGRAPH
    )


def with_drafts(block: Block, texts: Sequence[str], width: int | None) -> Block:
    """The block with a text for each of its parts of prose. A paragraph is wrapped at `width`."""
    drafts = dict(zip(block.prose, texts, strict=True))
    splices = []
    for part, text in drafts.items():
        if width and block.kind == PARAGRAPH:
            line_start = block.written.rfind("\n", 0, part.span[0]) + 1
            lead = block.written[line_start : part.span[0]]
            text = _wrapped(text, lead, hanging(block.margin if line_start == 0 else lead), width)
        splices.append(Splice(*part.span, text))
    parts = tuple(part._replace(text=drafts.get(part, part.text)) for part in block.parts)
    return block._replace(written=Spliced(block.written, splices).text, parts=parts)


def _wrapped(text: str, lead: str, indent: str, width: int) -> str:
    lines = textwrap.wrap(
        _NO_BREAK.sub("\0", _CODE_SPAN.sub(lambda code: code[0].replace(" ", "\0"), text)),
        width,
        initial_indent=lead,
        subsequent_indent=indent,
        expand_tabs=False,
        replace_whitespace=False,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return "\n".join(lines).removeprefix(lead).replace("\0", " ")


def wrapping_width(blocks: Iterable[Block]) -> int | None:
    """The margin at which these blocks' sentences are broken, if most long ones are."""
    broken, unbroken = [], 0
    for block in (block for block in blocks if block.kind == PARAGRAPH):
        *full, last = LINE_BREAK.split(block.written)
        broken += [len(line) for line in full if line.rstrip()[-1:] not in STOPS]
        unbroken += not full and len(last) > 2 * LEAST_WIDTH
    if len(broken) <= unbroken or (usual := median(broken)) < LEAST_WIDTH:
        return None
    return max(length for length in broken if length <= 1.1 * usual)  # A long link overruns it.
