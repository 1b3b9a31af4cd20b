"""What each keyed format implements: parsing a file into entries, and writing new ones into it."""

import re
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import ClassVar, NamedTuple, Self

from ebmt_prolog.files.encoding import BYTE_ORDER_MARKS, Encoding, decode
from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats.keyed import marks
from ebmt_prolog.formats.keyed.entries import Entry, Key, Span, Splice, label
from ebmt_prolog.formats.keyed.plurals import Plurals, cldr_forms
from ebmt_prolog.support.errors import CorpusError

MAX_BYTES = 32 << 20
MAX_DEPTH = 50
UTF8 = Encoding("utf-8")
PRINTF = re.compile(r"%(?:\d+\$)?[-+#0,]*\d*(?:\.\d+)?l{0,2}[sdfiuxX@]")

_INDENT = re.compile(r"[ \t]*")
_ONE_BREAK = re.compile(r"[ \t]*(?:\r?\n[ \t]*)?")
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


class Catalog(ABC):
    """One parsed file, seen in one language. Its text is only ever changed by splices."""

    is_bilingual: ClassVar = False
    """Whether a file holds the sources too. Without a `language`, it is those that are seen."""
    is_multilingual: ClassVar = False
    """Whether it holds any number of languages beside them."""
    has_hidden_notes: ClassVar = False
    """Whether the format has no comments, so that our notes go in a file beside it."""
    has_exact_zero: ClassVar = True
    default_indent: ClassVar = "    "

    def __init__(
        self, path: Path, text: str, language: str | None = None, encoding: Encoding = UTF8
    ) -> None:
        self.path, self.text, self.language, self.encoding = path, text, language, encoding
        self.stated_language: str | None = None
        """What the content says of the language that is seen."""
        self.target_languages: list[str] = []
        """Those that a bilingual file has translations in."""
        self.comments: list[Comment] = []
        self.root = self._parse()

    @classmethod
    def decoded(cls, path: Path, data: bytes, reading: ReadContext) -> tuple[str, Encoding]:
        if len(data) > MAX_BYTES:
            raise CorpusError(f"is larger than the limit of {MAX_BYTES >> 20} MiB; split it", path)
        return decode(
            data,
            path,
            encoding=reading.options.encoding,
            declared=cls._declared_encoding(data),
            languages=reading.wanted,
            progress=reading.progress,
        )

    @classmethod
    def _declared_encoding(cls, data: bytes) -> str | None:
        return None

    def encoded(self, text: str) -> bytes:
        mark = BYTE_ORDER_MARKS[self.encoding.name] if self.encoding.marked else b""
        return mark + text.encode(self.encoding.name)

    def with_text(self, text: str) -> Self:
        return type(self)(self.path, text, self.language, self.encoding)

    @property
    def target_language(self) -> str | None:
        """The only language that the file can take drafts in, if its content says so."""
        if self.is_multilingual:
            return None
        return (
            next(iter(self.target_languages), None) if self.is_bilingual else self.stated_language
        )

    # What a format must say.

    @abstractmethod
    def _parse(self) -> Entry:
        """The root. Also sets `comments` and `stated_language`."""

    @abstractmethod
    def blank(self, language: str) -> str:
        """The file that a translation of this one starts from."""

    @abstractmethod
    def lines(self, entry: Entry) -> list[str]:
        """A new entry as it is written, without its notes and the indent of its place."""

    @abstractmethod
    def value(self, old: Entry, new: Entry) -> str:
        """What takes the place of `old.inner`."""

    # What a format may say.

    def comment(self, text: str) -> str:
        return f"# {text}"

    def plurals(self, language: str) -> Plurals:
        ordinal = cldr_forms(language, is_ordinal=True)
        return Plurals(cldr_forms(language), ordinal, self.has_exact_zero)

    def format_flags(self, entry: Entry, text: str) -> tuple[str, ...]:
        """gettext's names for the directives in a source text."""
        return ()

    def tidied(self, source: str, draft: str) -> str:
        """The draft without what the app would misread."""
        return draft

    def can_hold(self, text: str) -> bool:
        try:
            text.encode(self.encoding.name)
        except UnicodeEncodeError:
            return False
        return "\0" not in text

    def can_add(self, parent: Entry, name: str) -> bool:
        return parent.takes_children

    def keys_elsewhere(self, reading: ReadContext) -> set[Key]:
        """The messages that other files define for this one."""
        return set()

    def declarations(self, source: Self, added: str) -> list[Splice]:
        """What the file must declare before it can hold the `added` text."""
        return []

    # Reading around the entries.

    @cached_property
    def hidden_path(self) -> Path | None:
        language = self.language if self.is_bilingual else None
        return marks.hidden_path(self.path, language) if self.has_hidden_notes else None

    @cached_property
    def hidden_notes(self) -> dict[str, list[str]]:
        return marks.read_hidden(self.hidden_path) if self.hidden_path else {}

    @cached_property
    def _checksums(self) -> set[str]:
        """From anywhere in the file, since editors move comments about."""
        return marks.checksums_in(self._all_notes())

    def _all_notes(self) -> list[str]:
        hidden = [note for notes in self.hidden_notes.values() for note in notes]
        return hidden + [note for comment in self.comments if (note := comment.note)]

    def is_draft(self, key: Key, text: Entry) -> bool:
        """Whether we wrote this text and nobody has changed or confirmed it."""
        is_confirmed = self.is_bilingual and not text.is_unfinished
        return not is_confirmed and marks.checksum(key, text.value) in self._checksums

    def notes(self, key: Key, message: Entry) -> list[str]:
        if self.has_hidden_notes:
            return self.hidden_notes.get(label(key), [])
        return [note for comment in self.comments_above(message) if (note := comment.note)]

    def context(self, key: Key, message: Entry) -> str:
        if message.context is not None:
            return " ".join(message.context.split())
        said = [comment.text for comment in self.comments_above(message) if not comment.note]
        return " ".join(" ".join([label(key), *said]).split())

    def comments_above(self, entry: Entry) -> list[Comment]:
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

    def fault(self, cause: str, offset: int) -> CorpusError:
        line = self.text.count("\n", 0, offset) + 1
        return CorpusError(cause, self.path, line, offset - self._line_start(offset) + 1)

    def check_depth(self, depth: int, offset: int) -> None:
        if depth > MAX_DEPTH:
            raise self.fault(f"is nested deeper than the limit of {MAX_DEPTH} levels", offset)

    # Changing the text. A splice breaks its lines with "\n", whatever the file does.

    def insert(
        self, parent: Entry, after: Entry | None, entries: Sequence[Entry], notes: Sequence[str]
    ) -> list[Splice]:
        """Add entries, and notes that belong to no entry, after a child of `parent` or first."""
        lines = self._comment_lines(notes)
        lines += [line for entry in entries for line in self.noted_lines(entry)]
        return [self._placed(parent, after, lines)]

    def replace(self, old: Entry, new: Entry) -> list[Splice]:
        return [Splice(*old.inner, self.value(old, new))]

    def set_notes(self, message: Entry, notes: Sequence[str]) -> list[Splice]:
        if self.has_hidden_notes:
            return []
        old = [comment for comment in self.comments_above(message) if comment.note]
        start = message.span.start
        line_break = "\n" + self.indent_at(start)
        text = "".join(line + line_break for line in self._comment_lines(notes))
        if text and not self._begins_line(start):
            text = line_break + text
        return [*(Splice(*self._with_break(c.span), "") for c in old), Splice(start, start, text)]

    def without_suggestions(self) -> list[Splice]:
        """Each takes with it the line break that came with it."""
        splices = []
        for comment in self.comments:
            if (comment.note or "").startswith(marks.SUGGESTION):
                start, end = self._with_break(comment.span)
                if self._begins_line(start) and (line_start := self._line_start(start)):
                    start = line_start - (2 if self.text.endswith("\r\n", 0, line_start) else 1)
                    end = comment.span.end
                splices.append(Splice(start, end, ""))
        return splices

    def noted_lines(self, entry: Entry) -> list[str]:
        return [*self._comment_lines(entry.notes), *self.lines(entry)]

    def nested(self, entries: Iterable[Entry]) -> list[str]:
        return [self.indent_unit + line for e in entries for line in self.noted_lines(e)]

    @cached_property
    def indent_unit(self) -> str:
        first = next(iter(self.root.children.values()), None)
        indent = self.indent_at(first.span.start) if first else ""
        return indent or self.default_indent

    def indent_like(self, source: Self) -> None:
        if not self.root.children:
            self.indent_unit = source.indent_unit

    def indent_at(self, offset: int) -> str:
        found = _INDENT.match(self.text, self._line_start(offset))
        return found[0] if found else ""

    def _comment_lines(self, notes: Sequence[str]) -> list[str]:
        if self.has_hidden_notes:
            return []
        name = self.encoding.name
        held = (note.encode(name, "backslashreplace").decode(name) for note in notes)
        return [self.comment(marks.PREFIX + note).rstrip() for note in held]

    def _child_indent(self, parent: Entry) -> str:
        for child in parent.children.values():
            if self._begins_line(child.span.start):
                return self.indent_at(child.span.start)
        is_whole_file = parent.inner.start == 0
        return "" if is_whole_file else self.indent_at(parent.span.start) + self.indent_unit

    def _placed(self, parent: Entry, after: Entry | None, lines: Sequence[str]) -> Splice:
        indent = self._child_indent(parent)
        block = "".join(f"\n{indent}{line}" if line else "\n" for line in lines)
        first = next(iter(parent.children.values()), None)
        if after:
            position = self._past_comments(after.span.end)
        elif first and self._begins_line(first.span.start):
            above = self.comments_above(first)
            position = self._line_start((above[0] if above else first).span.start)
            block = f"{block[1:]}\n"
        elif not first and parent.inner.start == 0:
            position = len(self.text)
            block = f"{block[1:] if self._begins_line(position) else block}\n"
        else:
            position = self._past_comments(parent.inner.start)
            if not first and not _LINE_END.match(self.text, position):
                block += "\n" + self.indent_at(parent.span.start)
        return Splice(position, position, block if lines else "")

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
        return self.text.rfind("\n", 0, offset) + 1

    def _begins_line(self, offset: int) -> bool:
        return bool(_INDENT.fullmatch(self.text, self._line_start(offset), offset))
