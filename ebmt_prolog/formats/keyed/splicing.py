"""Putting drafted messages into a target file, in the source's order, and checking the result."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Item, Kind, by_name, label, line_break
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.patterns import spelled


class Changes(NamedTuple):
    messages: Mapping[Key, Item]
    """Each drafted message, with its notes."""
    texts: Mapping[Key, Item]
    """Those of their texts that are new."""
    suggestions: Mapping[Key, str]
    """Drafts that are only to be given in a comment."""


def with_changes(source: Catalog, target: Catalog, changes: Changes) -> Catalog:
    splices = list(_Splicer(target, changes).merge(source.root, target.root, ()))
    splices += target.declarations(source, "".join(splice.text for splice in splices))
    expected = dict(target.root.texts()) | dict(changes.texts)
    newline = line_break(target.text if "\n" in target.text else source.text)
    return rewritten(target, splices, expected, newline)


def rewritten(
    target: Catalog, splices: Sequence[Splice], expected: Mapping[Key, Item], newline: str
) -> Catalog:
    """Splice the file, and read the result back: it must have the `expected` texts."""
    in_style = [
        s._replace(text=s.text.replace("\r\n", "\n").replace("\n", newline)) for s in splices
    ]
    if (text := target.spliced(in_style)) == target.text:
        return target
    advice = "so nothing is written. --comment-only may work"
    try:
        result = target.with_text(text)
    except CorpusError as error:
        cause = f"would be broken by its drafts ({error.message}), {advice}"
        raise CorpusError(cause, target.path) from error
    found = dict(result.root.texts())
    for key, entry in expected.items():
        if entry.value and (key not in found or spelled(found[key].value) != spelled(entry.value)):
            cause = f"is laid out so that {label(key)!r} would not read as it should, {advice}"
            raise CorpusError(cause, target.path)
    return result


class _Splicer:
    def __init__(self, target: Catalog, changes: Changes) -> None:
        self._target, self._changes = target, changes
        self._touched = {key[:k] for key in changes.texts for k in range(len(key) + 1)}

    def merge(self, wanted: Item, existing: Item, key: Key) -> Iterator[Splice]:
        """Each run of new entries goes after the nearest earlier one that the target has."""
        after: Item | None = None
        run: list[Item] = []
        notes: list[str] = []
        is_new_message = wanted.kind is not Kind.GROUP and not existing.children
        for name, child in wanted.children.items():
            path, counterpart = (*key, name), existing.children.get(name)
            child = self._changes.messages.get(path, child)
            if counterpart is None or child.kind is not Kind.GROUP:
                notes += self._suggestions(child, path)
            if counterpart is None:
                run += [self._new(child, path)] if path in self._touched or is_new_message else []
                continue
            if run or notes:
                yield from self._target.insert(existing, after, run, notes)
            after, run, notes = counterpart, [], []
            if path in self._changes.messages:
                yield from self._target.set_notes(counterpart, child.notes)
            if path in self._changes.texts:
                yield from self._target.replace(counterpart, child)
            elif path in self._touched or child.kind is Kind.GROUP:
                yield from self.merge(child, counterpart, path)
        if run or notes:
            yield from self._target.insert(existing, after, run, notes)

    def _suggestions(self, entry: Item, key: Key) -> list[str]:
        keys = [path for path, _ in entry.messages(key)] if entry.kind is Kind.GROUP else [key]
        return [self._changes.suggestions[k] for k in keys if k in self._changes.suggestions]

    def _new(self, entry: Item, key: Key) -> Item:
        """A message goes in whole, and a group with only its drafted messages."""
        if key in self._changes.messages or entry.kind is not Kind.GROUP:
            return self._changes.messages.get(key, entry)
        children = (
            self._new(child, (*key, name))
            for name, child in entry.children.items()
            if (*key, name) in self._touched
        )
        return replace(entry, children=by_name(children))
