"""`Catalog`, the base class of the keyed formats: parsing a file, and splicing items into it."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import ClassVar, Self

from ebmt_prolog.formats.encoding import Encoding, decode
from ebmt_prolog.formats.keyed import marks
from ebmt_prolog.formats.keyed.entries import Item, label
from ebmt_prolog.formats.keyed.layout import Layout
from ebmt_prolog.formats.ledger.records import Before, Key
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.files.replacing import hidden_path
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.patterns import Branch, spelled
from ebmt_prolog.text.structure.plurals import Plurals, cldr_forms

MAX_DEPTH = 50
UTF8 = Encoding("utf-8")
_PRINTF = re.compile(r"%(?:\d+\$)?[-+#0,]*\d*(?:\.\d+)?l{0,2}[sdfiuxX@]")

_SIBLINGS_TO_ASK = 5


class NoTextsError(CorpusError):
    """The file is sound, but holds other code or data. In a folder it is passed over."""


def files_near(own: Path, folder: Path, pattern: str) -> list[Path]:
    """The other files that match. A link may lead out of the project, so none is followed."""
    return [
        path
        for path in sorted(folder.glob(pattern))
        if path.absolute() != own.absolute()
        and path.resolve() == folder.resolve() / path.relative_to(folder)
        and path.is_file()
    ]


class Catalog(Layout, ABC):
    """One parsed file, seen in one language. Its text is only ever changed by splices."""

    is_bilingual: ClassVar = False
    """Whether a file holds the sources too. Without a `language`, it is those that are seen."""
    is_multilingual: ClassVar = False
    """Whether it holds any number of languages beside them."""
    has_comments: ClassVar = True
    has_block_comments: ClassVar = False
    has_exact_zero: ClassVar = True
    printf_flag: ClassVar[str | None] = None
    """gettext's name for the platform's printf, if its texts go through one."""
    default_indent: ClassVar = "    "
    usual_code_page: ClassVar[str | None] = None
    max_bytes: ClassVar = 32 << 20
    has_other_uses: ClassVar = False
    """Whether most files in this syntax hold no translations, so that a path must say it does."""
    allows_twins: ClassVar = True
    """Whether the app can read a file that has a key twice."""

    def __init__(
        self, path: Path, text: str, language: str | None = None, encoding: Encoding = UTF8
    ) -> None:
        super().__init__(text)
        self.path, self.language, self.encoding = path, language, encoding
        self.stated_language: str | None = None
        """What the content says of the language that is seen."""
        self.target_languages: list[str] = []
        """Those that a bilingual file has translations in."""
        self.doubles_apostrophes: bool | None = None
        """Whether every text writes an apostrophe twice. None if the file does not show."""
        self.root = self._parse()

    @classmethod
    def open(
        cls,
        path: Path,
        reading: ReadContext,
        language: str | None = None,
        data: bytes | None = None,
    ) -> Self:
        """`data` is the file's content, if that has been read already."""
        data = read_bytes(path) if data is None else data
        if len(data) > cls.max_bytes:
            cause = f"passes the limit of {cls.max_bytes >> 20} MiB here; split it"
            raise CorpusError(cause, path, data.count(b"\n", 0, cls.max_bytes) + 1)
        declared, usual = cls._declared_encoding(data), cls.usual_code_page
        text, encoding = decode(data, path, reading, reading.wanted, declared, usual=usual)
        return cls(path, text, language, encoding)

    @classmethod
    def _declared_encoding(cls, data: bytes) -> str | None:
        return None

    def encoded(self, text: str) -> bytes:
        return self.encoding.encode(text)

    def with_text(self, text: str) -> Self:
        changed = type(self)(self.path, text, self.language, self.encoding)
        changed.doubles_apostrophes = self.doubles_apostrophes
        return changed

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
    def _parse(self) -> Item:
        """The root. Also sets `comments` and `stated_language`."""

    @abstractmethod
    def lines(self, entry: Item) -> list[str]:
        """A new entry as it is written, without its notes and the indent of its place."""

    @abstractmethod
    def value(self, old: Item, new: Item) -> str:
        """What takes the place of `old.inner`."""

    # What a format may say.

    def blank(self, language: str) -> str:
        """The file that a translation of this one starts from."""
        return ""

    def begun(self, source: Self, language: str) -> str:
        """This file's text, with whatever must stand in it before the first entry."""
        return self.text

    def adapt_to(self, target: Self, language: str) -> None:
        """Give this source the keys and forms that its translation must have."""
        if target.doubles_apostrophes is None:
            target.doubles_apostrophes = self.doubles_apostrophes

    def obstacle(self, key: Key, message: Item) -> str:
        """Why the platform wants no draft of this source's message, as in `Item.obstacle`."""
        return ""

    @classmethod
    def consulted(cls, source: Path, target: Path) -> list[Path]:
        """The other files that decide which drafts the target gets."""
        return []

    def comment(self, text: str) -> str:
        return f"/* {text.replace('*/', '* /')} */" if self.has_block_comments else f"# {text}"

    def plurals(self, language: str) -> Plurals:
        ordinal = cldr_forms(language, is_ordinal=True)
        return Plurals(cldr_forms(language), ordinal, self.has_exact_zero)

    def format_flags(self, entry: Item) -> tuple[str, ...]:
        """gettext's names for the directives in a source text."""
        flag = self.printf_flag
        return (flag,) if flag and _PRINTF.search(spelled(entry.value)) else ()

    def tidied(self, source: Branch, draft: str) -> str:
        """The draft without what the app would misread."""
        return draft

    def can_hold(self, text: str) -> bool:
        return self.encoding.can_hold(text)

    def can_add(self, parent: Item, name: str) -> bool:
        return parent.takes_children

    def has_otherwise(self, key: Key) -> bool:
        """Whether a message that is not under this key is here under another spelling of it."""
        return ".".join(key) in self._dotted_keys

    @cached_property
    def _dotted_keys(self) -> set[str]:
        """Libraries flatten nested keys to `menu.close`, and a plural to `files.other`."""
        keys = {".".join(key) for key, _ in self.root.messages()}
        keys |= {".".join(key) for key, _ in self.root.texts()}
        return keys | {key.removesuffix(".other") for key in keys}

    def keys_elsewhere(self, reading: ReadContext) -> set[Key]:
        """The messages that other files define for this one."""
        return set()

    def _neighbours(self, paths: Iterable[Path], reading: ReadContext) -> Iterator[Self]:
        """Those of these other files that can be read. A fault in one is not this file's."""
        quiet = ReadContext(reading.wanted, reading.options)
        for path in paths:
            with suppress(CorpusError):
                yield self.open(path, quiet)

    def declarations(self, source: Self, added: str) -> list[Splice]:
        """What the file must declare before it can hold the `added` text."""
        return []

    # Reading around the entries.

    @property
    def shared_language(self) -> str | None:
        """The language that is seen, if the file holds others too."""
        return self.stated_language if self.is_multilingual else None

    @property
    def side_path(self) -> Path | None:
        """Where `side_files.read_notes` may find the comments that the format has no room for."""
        languages = [self.language] if self.is_bilingual and self.language else []
        return None if self.has_comments else hidden_path(self.path, *languages)

    def sibling(self, path: Path) -> Self | None:
        """Another file of this format, if it can be read."""
        paths = [path] if path.suffix == self.path.suffix and not self.is_bilingual else []
        return next(self._neighbours(paths, ReadContext()), None)

    def all_notes(self) -> list[str]:
        """What our comments say."""
        return [note for comment in self.comments if (note := comment.note)]

    def notes(self, message: Item) -> list[str]:
        return [note for comment in self.comments_above(message) if (note := comment.note)]

    def has_remarks(self, entry: Item) -> bool:
        """Whether a person has written a comment inside the entry."""
        return any(not comment.note for comment in self._comments_in(entry.span))

    def unknown_before(self, message: Item) -> Before:
        """What a draft that the ledger lacks is taken to have replaced."""
        return None

    def context(self, key: Key, message: Item) -> str:
        if message.context is not None:
            return " ".join(message.context.split())
        said = [comment.text for comment in self.comments_above(message) if not comment.note]
        return " ".join(" ".join([label(key), *said]).split())

    def fault(self, cause: str, offset: int) -> CorpusError:
        column = offset - self._line_start(offset) + 1
        return CorpusError(cause, self.path, self.line_at(offset), column)

    def check_depth(self, depth: int, offset: int) -> None:
        if depth > MAX_DEPTH:
            raise self.fault(f"is nested deeper than the limit of {MAX_DEPTH} levels", offset)

    # Changing the text. A splice breaks its lines with "\n", whatever the file does.

    def insert(
        self, parent: Item, after: Item | None, entries: Sequence[Item], notes: Sequence[str]
    ) -> list[Splice]:
        """Add entries, and notes that belong to no entry, after a child of `parent` or first."""
        lines = self._comment_lines(notes)
        lines += [line for entry in entries for line in self.noted_lines(entry)]
        return [self._placed(parent, after, lines)]

    def replace(self, old: Item, new: Item) -> list[Splice]:
        return [Splice(*old.inner, self.value(old, new))]

    def set_notes(self, message: Item, notes: Sequence[str]) -> list[Splice]:
        old = [comment for comment in self.comments_above(message) if comment.note]
        start = message.span.start
        line_break = "\n" + self.indent_at(start)
        text = "".join(line + line_break for line in self._comment_lines(notes))
        if text and not self._begins_line(start):
            text = line_break + text
        return [*(Splice(*self._with_break(c.span), "") for c in old), Splice(start, start, text)]

    def with_only_notes(self, wanted: Sequence[tuple[Item, str]]) -> list[Splice]:
        """Give each of these messages its one comment, and take out all our others."""
        attached = {c.span for message, _ in wanted for c in self.comments_above(message)}
        splices = [
            self._removal(c.span) for c in self.comments if c.note and c.span not in attached
        ]
        for message, note in wanted if self.has_comments else ():
            if self._comment_lines(self.notes(message)) != self._comment_lines([note]):
                splices += [*self._added_words(message, note), *self.set_notes(message, [note])]
        return splices

    def _added_words(self, message: Item, note: str) -> Iterator[Splice]:
        """What a person has typed after our comment becomes a comment of its own."""
        for comment in self.comments_above(message):
            if (said := comment.note or "").startswith(note) and said != note:
                start, words = comment.span.start, said.removeprefix(note).strip(" |")
                yield Splice(start, start, f"{self.comment(words)}\n{self.indent_at(start)}")

    def confirm(self, message: Item) -> list[Splice]:
        """Set the format's own state to say that a person has finished the message."""
        return []

    def reopen(self, message: Item, notes: Sequence[str]) -> list[Splice]:
        """Give a confirmed message its earlier notes, and any state that `restore` does not."""
        return self.set_notes(message, notes)

    def restore(self, entry: Item, written: str) -> Splice:
        """Put back what `entry.inner` once held."""
        return Splice(*entry.inner, written)

    def remove(self, parent: Item, entries: Sequence[Item]) -> list[Splice]:
        """Take out children of `parent`."""
        return [self._removal(entry.span) for entry in entries]

    def noted_lines(self, entry: Item) -> list[str]:
        return [*self._comment_lines(entry.notes), *self.lines(entry)]

    def nested(self, entries: Iterable[Item]) -> list[str]:
        return [self.indent_unit + line for e in entries for line in self.noted_lines(e)]

    @cached_property
    def indent_unit(self) -> str:
        first = next(iter(self.root.children.values()), None)
        indent = self.indent_at(first.span.start) if first else ""
        return indent or self.default_indent

    def style_like(self, source: Self) -> None:
        """Take from the source those habits of writing that this file does not show yet."""
        if not self.root.children:
            self.indent_unit = source.indent_unit

    def _comment_lines(self, notes: Sequence[str]) -> list[str]:
        if not self.has_comments:
            return []
        name = self.encoding.name
        held = (note.encode(name, "backslashreplace").decode(name) for note in notes)
        return [self.comment(marks.PREFIX + note).rstrip() for note in held]

    def _child_indent(self, parent: Item) -> str:
        for child in islice(parent.children.values(), _SIBLINGS_TO_ASK):
            if self._begins_line(child.span.start):
                return self.indent_at(child.span.start)
        is_whole_file = parent.inner.start == 0
        return "" if is_whole_file else self.indent_at(parent.span.start) + self.indent_unit

    def _placed(self, parent: Item, after: Item | None, lines: Sequence[str]) -> Splice:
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
            if not first and not self._ends_line(position):
                block += "\n" + self.indent_at(parent.span.start)
        return Splice(position, position, block if lines else "")
