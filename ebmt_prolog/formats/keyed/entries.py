"""`Item`, the tree that every keyed file is parsed into, with offsets into the text."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import NamedTuple

from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.text.structure.patterns import Pattern, spelled


class Kind(Enum):
    TEXT = auto()
    FIXED = auto()
    """Not for translating: a number, a reference, `translatable="false"`."""
    GROUP = auto()
    """Independent messages. The children of the kinds below make one message."""
    PLURAL = auto()
    ORDINAL = auto()
    LIST = auto()
    RECORD = auto()


class Span(NamedTuple):
    start: int
    end: int


NOWHERE = Span(0, 0)
ITEM = "item"
"""The style of an entry that stands in a list, and so has no key."""
NOT_PLAIN = "whose value is not a plain string"
"""The obstacle of a text that is code, such as a function or a sum of strings."""


@dataclass(slots=True)
class Item:
    name: str
    kind: Kind
    span: Span = NOWHERE
    """From the start of the key to the end of the value."""
    inner: Span = NOWHERE
    """What a new value replaces, or where the children stand."""
    value: Pattern = ()
    children: dict[str, "Item"] = field(default_factory=dict)
    head: str = ""
    """The key or start tag as written, for writing the entry into another file."""
    written: str = ""
    """The value of a FIXED entry, likewise."""
    style: str = ""
    """A format's own note of how the entry is written."""
    context: str | None = None
    """What tells this text from others like it, if not its key and the comment above it."""
    obstacle: str = ""
    """Why it cannot be drafted, in words that follow "Left empty: 3"."""
    is_unfinished: bool = False
    """Whether the format's own state says that the text awaits review."""
    is_locked: bool = False
    """Whether its value can be read but not replaced."""
    takes_children: bool = False
    counts: tuple[int, ...] = ()
    """Some counts that select this plural form, once it has been fitted to a language."""
    skipped_forms: tuple[str, ...] = ()
    """The forms that this plural does not get, whatever the language."""
    notes: list[str] = field(default_factory=list)
    """Our comments, on an entry that is about to be written."""
    twin: "Item | None" = None
    """An earlier entry with the same name, which this one hides."""

    @property
    def has_forms(self) -> bool:
        return self.kind in (Kind.PLURAL, Kind.ORDINAL)

    @property
    def is_counted(self) -> bool:
        """Whether a count picks its form. go-i18n writes a plain text as `other` alone."""
        return len(self.skipped_forms) <= 1

    def copy(self) -> "Item":
        return replace(self, children={name: own.copy() for name, own in self.children.items()})

    def find(self, key: Key) -> "Item | None":
        entry: Item | None = self
        for name in key:
            entry = entry and entry.children.get(name)
        return entry

    def at(self, key: Key) -> "Item":
        """Like `find`, for an entry that must be there."""
        return self.children[key[0]].at(key[1:]) if key else self

    def messages(self, key: Key = ()) -> Iterator[tuple[Key, "Item"]]:
        """What is drafted as a whole or not at all: a text, a plural, a list or a record."""
        for name, child in self.children.items():
            if child.kind is Kind.GROUP:
                yield from child.messages((*key, name))
            else:
                yield (*key, name), child

    def texts(self, key: Key = ()) -> Iterator[tuple[Key, "Item"]]:
        if self.kind is Kind.TEXT:
            yield key, self
        for name, child in self.children.items():
            if child.children:
                yield from child.texts((*key, name))
            elif child.kind is Kind.TEXT:
                yield (*key, name), child

    def text_forms(self) -> dict[str, Pattern]:
        return {name: form.value for name, form in self.children.items() if form.kind is Kind.TEXT}

    def in_full(self) -> str:
        """All of its texts, for a person to read."""
        if not self.children:
            return spelled(self.value) if self.kind is Kind.TEXT else ""
        return " | ".join(spelled(text.value) for _, text in self.texts() if text.value)


def by_name(entries: Iterable[Item]) -> dict[str, Item]:
    """The entries by name. Of two with one name the last counts, as it does in the apps."""
    named: dict[str, Item] = {}
    for entry in entries:
        add_by_name(named, entry)
    return named


def add_by_name(named: dict[str, Item], entry: Item) -> None:
    if entry.name in named:
        entry.twin = named[entry.name]
    named[entry.name] = entry


def label(key: Key) -> str:
    return "/".join(key)


def line_break(text: str) -> str:
    return "\r\n" if 2 * text.count("\r\n") > text.count("\n") else "\n"
