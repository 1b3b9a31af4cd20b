"""Lines, indents and comments of a keyed file, looked up by offset."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ebmt_prolog.formats.keyed import marks
from ebmt_prolog.formats.keyed.entries import Item, Span
from ebmt_prolog.text.structure.offsets import Splice, Spliced

_INDENT = re.compile(r"[ \t]*")
_ONE_BREAK = re.compile(r"[ \t]*(?:\r?\n[ \t]*)?")
_REST_OF_LINE = re.compile(r"[^\r\n]*")
_STRING_OR_COMMENT = re.compile(
    r'"[^"\\]*+(?>(?:\\.[^"\\]*+)*)"|/\*(.*?)\*/|//([^\r\n]*)', re.DOTALL
)
_LINE_END = re.compile(r"[ \t]*(?=\r?\n|\Z)")


class Comment(NamedTuple):
    span: Span
    text: str
    """Without the comment signs."""

    @property
    def note(self) -> str | None:
        """What it says, if it is one of ours."""
        is_ours = self.text.startswith(marks.PREFIX)
        return self.text.removeprefix(marks.PREFIX) if is_ours else None


def slash_comments(text: str) -> list[Comment]:
    """The `/* ... */` and `// ...` comments of a text that has been parsed."""
    if "//" not in text and "/*" not in text:
        return []
    return [
        Comment(Span(*found.span()), (found[1] or found[2] or "").strip())
        for found in _STRING_OR_COMMENT.finditer(text)
        if found[0][0] == "/"
    ]


class Layout:
    def __init__(self, text: str) -> None:
        self.text = text
        self.comments: list[Comment] = []
        """In the order of the text."""

    def comments_above(self, entry: Item) -> list[Comment]:
        start, above = entry.span.start, []
        position = bisect_right(self.comments, start, key=lambda comment: comment.span.end)
        while position:
            position -= 1
            comment = self.comments[position]
            is_adjacent = _ONE_BREAK.fullmatch(self.text, comment.span.end, start)
            if not (is_adjacent and self._begins_line(comment.span.start)):
                break
            above.append(comment)
            start = comment.span.start
        return above[::-1]

    def _entry_lines(self, line: re.Pattern[str]) -> Iterator[re.Match[str]]:
        """The matches of a format with one entry a line. Those of its group `comment` are noted."""
        for found in line.finditer(self.text):
            if found["comment"]:
                self.comments.append(Comment(Span(*found.span()), found[0][1:].strip()))
            else:
                yield found

    def line_at(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def indent_at(self, offset: int) -> str:
        found = _INDENT.match(self.text, self._line_start(offset))
        return found[0] if found else ""

    def spliced(self, splices: Sequence[Splice]) -> str:
        text = Spliced(self.text, splices).text
        # The first line has no break before it, so when it goes, the one after it must.
        goes = any(s.start == 0 < s.end and not s.text and self._ends_line(s.end) for s in splices)
        return re.sub(r"\A\r?\n", "", text) if goes else text

    def _removal(self, span: Span) -> Splice:
        """What begins a line takes with it the line break that came with it."""
        line_start = self._line_start(span.start)
        start = max(line_start - (2 if self.text.endswith("\r\n", 0, line_start) else 1), 0)
        # Otherwise the rest of the line would join a person's comment, or be one.
        rest = _REST_OF_LINE.match(self.text, span.end)
        around = self._comments_in(Span(start, rest.end() if rest else span.end))
        can_join = line_start and not any(not comment.note for comment in around)
        if self._begins_line(span.start) and (self._ends_line(span.end) or can_join):
            return Splice(start, span.end, "")
        return Splice(*self._with_break(span), "")

    def _comments_in(self, span: Span) -> list[Comment]:
        """The comments that end within the span."""
        first = bisect_left(self.comments, span.start, key=lambda comment: comment.span.end)
        last = bisect_right(self.comments, span.end, key=lambda comment: comment.span.end)
        return self.comments[first:last]

    def _end_before(self, offset: int) -> int:
        """The end of the last thing before the offset that is neither a space nor a comment."""
        while offset:
            if comments := self._comments_in(Span(offset, offset)):
                offset = comments[0].span.start
            elif self.text[offset - 1].isspace():
                offset -= 1
            else:
                break
        return offset

    def _past_comments(self, offset: int) -> int:
        """The end of the line, if only comments stand before it. Else `offset` itself."""
        end = offset
        position = bisect_right(self.comments, offset, key=lambda comment: comment.span.end)
        for comment in self.comments[position : position + 2]:
            if _INDENT.fullmatch(self.text, end, comment.span.start):
                end = comment.span.end
        found = _LINE_END.match(self.text, end)
        return found.end() if found else offset

    def _with_break(self, span: Span) -> Span:
        found = _ONE_BREAK.match(self.text, span.end)
        return Span(span.start, found.end() if found else span.end)

    def _line_start(self, offset: int) -> int:
        return self._line_starts[bisect_right(self._line_starts, offset) - 1]

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer("\n", self.text))]

    def _begins_line(self, offset: int) -> bool:
        return bool(_INDENT.fullmatch(self.text, self._line_start(offset), offset))

    def _ends_line(self, offset: int) -> bool:
        return bool(_LINE_END.match(self.text, offset))
