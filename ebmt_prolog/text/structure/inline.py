"""Find a message's inline markup: code, placeholders, tags, links and emphasis."""

import html
import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from ebmt_prolog.support.grammars import lexer
from ebmt_prolog.text.placeholders import MASKED, OPENING_TAG, PLACEHOLDER, TAG, any_of, is_ordered
from ebmt_prolog.text.structure import elements
from ebmt_prolog.text.structure.markup import MAX_DEPTH, Kind, Markup

if TYPE_CHECKING:
    from lark import Lark

_MAY_HAVE_MARKUP = re.compile(r"[`\[|<{$@%\\*_~&#]|\?\w+[/:]|\.\. [a-z]|(?m:^:[a-z])")
_ARGUMENT = re.compile(PLACEHOLDER)
_ATTRIBUTE = re.compile(r"""([\w-]+)\s*=\s*["']?([^"'>]*)""")
_TITLED = re.compile(r"(?:`|:(?:ref|term|doc|numref|download|pep|rfc):`)([^`<]+?)\s+<[^`<>]+>`_*")
_PROSE_ROLE = re.compile(r":(?:dfn|emphasis|strong|guilabel):`([^`&]+)`")
_STATEMENT = re.compile(r"\{%[-+]?\s*(end|el)?(\w*)|\{\{([#/^])\s*(\w+)")
_BY_PLACE = re.compile(any_of(syntax for syntax in MASKED if syntax.is_ordered))
_SIMPLE = {
    **dict.fromkeys(("CODE", "REFERENCE", "ADDRESS", "ROLE", "REST_LINK"), Kind.CODE),
    "BLOCK": Kind.BREAK,
    "LITERAL": Kind.LITERAL,
}


@cache
def _lexer() -> "Lark":
    # Line breaks and tabs are placeholders to the tokeniser, and layout here.
    literal = rf"(?!\s)(?:{PLACEHOLDER})"
    return lexer("inline", {"PLACEHOLDER": any_of(MASKED), "LITERAL": literal, "TAG": TAG})


def find_markup(text: str) -> list[Markup]:
    """The text's pieces of markup, in order. No two overlap, and pairs nest."""
    return list(_scanned(text)) if _MAY_HAVE_MARKUP.search(text) else []


@lru_cache(16)  # A source is parsed, and then compared with each draft.
def _scanned(text: str) -> list[Markup]:
    return sorted(_Scan(text).markup)


def holds_ordered(text: str) -> bool:
    """Whether the text has an argument that goes by its place, as `%s` does."""
    return any(is_ordered(found[0]) and found[0].strip() for found in _ARGUMENT.finditer(text))


class _Opener(NamedTuple):
    name: str
    """What closes it."""
    start: int
    end: int
    alone: Kind | None
    """What it is if nothing does. None is for plain text."""


class _Scan:
    def __init__(self, text: str) -> None:
        self._text = text
        self.markup: list[Markup] = []
        self._open: list[_Opener] = []
        for token in _lexer().lex(text):
            self._take(token.type, token.start_pos or 0, token.end_pos or 0)
        self._give_up(0)

    def _take(self, terminal: str, start: int, end: int) -> None:
        written = self._text[start:end]
        if terminal == "PLACEHOLDER":
            self._add(start, end, Kind.PLACEHOLDER, bool(_BY_PLACE.fullmatch(written)))
        elif terminal in ("ROLE", "REST_LINK") and (
            titled := _TITLED.fullmatch(written) or _PROSE_ROLE.fullmatch(written)
        ):
            self._pair((start, start + titled.start(1)), (start + titled.end(1), end))
        elif terminal in _SIMPLE:
            self._add(start, end, _SIMPLE[terminal], holds_ordered(written))
        elif terminal == "ESCAPE":
            self._add(start, end, Kind.CODE, True)
        elif terminal == "TAG":
            self._tag(start, end)
        elif terminal == "ESCAPED_TAG":
            self._escaped_tag(start, end)
        elif terminal == "STATEMENT":
            self._statement(start, end)
        elif terminal == "EMPHASIS":
            self._emphasis(start, end)
        elif terminal == "BBCODE" and written[1] == "/":
            self._close(written, start, end, None)
        elif terminal == "BBCODE":
            self._push(_Opener(f"[/{written[1:-1].partition('=')[0]}]", start, end, None))
        elif terminal == "LINK_END":
            self._close("]", start, end, None)
        elif written != "]":
            self._push(_Opener("]", start, end, None))
        elif (depth := self._depth_of("]")) is not None:
            del self._open[depth]  # They were only brackets.

    def _add(self, start: int, end: int, kind: Kind, is_ordered: bool) -> None:
        self.markup.append(Markup(start, end, kind, is_ordered=is_ordered))

    def _pair(self, opening: tuple[int, int], closing: tuple[int, int]) -> None:
        self.markup.append(Markup(*opening, Kind.OPEN, closing[0]))
        self.markup.append(Markup(*closing, Kind.CLOSE, opening[0]))

    def _push(self, opener: _Opener) -> None:
        if len(self._open) == MAX_DEPTH:
            self._leave_alone(self._open.pop(0))
        self._open.append(opener)

    def _depth_of(self, name: str) -> int | None:
        depths = (depth for depth, opener in enumerate(self._open) if opener.name == name)
        return max(depths, default=None)

    def _give_up(self, depth: int) -> None:
        while len(self._open) > depth:
            self._leave_alone(self._open.pop())

    def _leave_alone(self, opener: _Opener) -> None:
        if opener.alone:
            self._add(opener.start, opener.end, opener.alone, True)

    def _close(self, name: str, start: int, end: int, alone: Kind | None) -> None:
        if (depth := self._depth_of(name)) is None:
            self._leave_alone(_Opener(name, start, end, alone))
            return
        self._give_up(depth + 1)
        opener = self._open.pop()
        if self._is_copied_whole(opener, start):
            self.markup = [piece for piece in self.markup if piece.start < opener.start]
            self._add(opener.start, end, Kind.CODE, holds_ordered(self._text[opener.start : end]))
        else:
            self._pair((opener.start, opener.end), (start, end))

    def _is_copied_whole(self, opener: _Opener, content_end: int) -> bool:
        if not self._text[opener.end : content_end].strip():
            return opener.alone is not Kind.LITERAL  # An empty pair of tags is two tags.
        attributes = dict(_ATTRIBUTE.findall(self._text, opener.start, opener.end))
        return opener.name[0] == "<" and elements.is_kept(opener.name[2:-1].lower(), attributes)

    def _tag(self, start: int, end: int) -> None:
        written = self._text[start:end]
        name = re.split(r"[\s/>]", written[1:].lstrip("/"))[0]
        if written[0] == "&":
            self._add(start, end, Kind.LITERAL, False)
        elif name.lower() in elements.BLOCK:
            self._add(start, end, Kind.BREAK, True)
        elif written[1] == "/":
            self._close(f"</{name}>", start, end, Kind.LITERAL)
        elif OPENING_TAG.fullmatch(written):
            self._push(_Opener(f"</{name}>", start, end, Kind.LITERAL))
        else:
            self._add(start, end, Kind.LITERAL, True)

    def _escaped_tag(self, start: int, end: int) -> None:
        """One that nothing closes is only spoken of, so it stays in its sentence, as code."""
        tag = html.unescape(self._text[start:end])
        opening = OPENING_TAG.fullmatch(tag)
        name = opening[1] if opening else tag.strip("</ >")
        if name.lower() in ("br", "hr"):
            self._add(start, end, Kind.BREAK, True)
        elif opening:
            self._push(_Opener(f"</{name}>", start, end, Kind.CODE))
        else:
            self._close(tag, start, end, Kind.CODE)

    def _statement(self, start: int, end: int) -> None:
        """`{% if %}` and `{% endif %}` are a pair, and an `else` parts two texts."""
        found = _STATEMENT.match(self._text, start, end)
        prefix, name = (found[1] or found[3], found[2] or found[4]) if found else ("", "")
        if prefix == "el" or self._text[start:end].strip("{} ") == "else":
            self._add(start, end, Kind.BREAK, True)
        elif prefix in ("end", "/"):
            self._close(f"end {name}", start, end, Kind.CODE)
        else:
            self._push(_Opener(f"end {name}", start, end, Kind.CODE))

    def _emphasis(self, start: int, end: int) -> None:
        """CommonMark's rule: a run opens if it leans on the text after it, and closes likewise."""
        sign, before, after = self._text[start], self._text[start - 1 : start], self._text[end:][:1]
        opens, closes = _leans_on(after, before), _leans_on(before, after)
        if sign == "_":
            opens, closes = opens and not before.isalnum(), closes and not after.isalnum()
        elif (before + after).isascii() and before.isalnum() and after.isalnum():
            return  # a product or a pattern, such as 2*3
        while closes and start < end and (depth := self._depth_of(sign)) is not None:
            opener = self._open[depth]
            if not any(map(str.isalnum, self._text[opener.end : start])):
                break
            self._give_up(depth + 1)
            size = min(2, opener.end - opener.start, end - start)
            self._pair((opener.end - size, opener.end), (start, start + size))
            rest = self._open.pop()._replace(end=opener.end - size)
            self._open += [rest] if rest.start < rest.end else []
            start += size
        if opens and start < end:
            self._push(_Opener(sign, start, end, None))


def _leans_on(inner: str, outer: str) -> bool:
    """Each is the character on one side of a delimiter run, or empty at the text's edge."""
    return bool(inner.strip()) and (inner.isalnum() or not outer.isalnum())
