"""The examples in a source file and its translation."""

from collections.abc import Collection, Iterator
from pathlib import Path

from ebmt_prolog.files.encoding import read_bytes
from ebmt_prolog.files.options import ReadContext
from ebmt_prolog.formats.bitext import located
from ebmt_prolog.formats.keyed import marks
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.copies import find_copies
from ebmt_prolog.formats.keyed.entries import Entry, Key, Kind, label
from ebmt_prolog.formats.keyed.plurals import text_forms
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.structure.branch_pairs import aligned_branches, can_be_spelled_out
from ebmt_prolog.text.structure.patterns import (
    shown,
)
from ebmt_prolog.text.structure.plurals import Counts, Plurals, source_form


def open_catalog(
    syntax: type[Catalog], path: Path, reading: ReadContext, language: str | None = None
) -> Catalog:
    text, encoding = syntax.decoded(path, read_bytes(path), reading)
    return syntax(path, text, language, encoding)


def read_examples(
    source: Catalog,
    target: Catalog,
    languages: tuple[str | None, str],
    reading: ReadContext,
    without: Collection[Key] = (),
) -> Iterator[Example]:
    """What people have translated, less the messages in `without`."""
    copies = find_copies(source, target, languages)
    copies.report(target, reading)
    plurals = target.plurals(languages[1])
    for key, message in source.root.messages():
        counterpart = target.root.find(key)
        if message.kind is Kind.FIXED or key in without:
            continue
        if counterpart is None or (copies.are_missing and key in copies.keys):
            reading.skipped["untranslated"] += 1
            continue
        if any(source.is_draft(*text) for text in message.texts(key)):
            reading.skipped["drafts"] += 1
            continue
        context = source.context(key, message)
        was_ours = bool(marks.checksums_in(target.notes(key, counterpart)))
        for path, ours, theirs, counts in _paired(message, counterpart, key, plurals):
            if not theirs.value:
                reading.skipped["untranslated"] += 1
            elif target.is_draft(path, theirs):
                reading.skipped["drafts"] += 1
            elif theirs.is_unfinished and not was_ours:
                reading.skipped["unfinished"] += 1
            elif _is_alignable(ours) and _is_alignable(theirs):
                for first, second, of in aligned_branches(
                    ours.value, theirs.value, counts, plurals
                ):
                    example = Example(shown(first), shown(second), context, of)
                    yield located(example, f"key {label(key)}")


def _is_alignable(text: Entry) -> bool:
    return not text.obstacle and can_be_spelled_out(text.value)


def _paired(
    source: Entry, target: Entry, key: Key, plurals: Plurals
) -> Iterator[tuple[Key, Entry, Entry, Counts]]:
    """Each text of `target`, with its key, its source and the counts that select it."""
    forms = text_forms(source) if source.has_forms else {}
    if target.kind is Kind.TEXT:
        if forms:
            yield key, source.children[source_form(forms, (), "other")], target, ()
        elif source.kind is Kind.TEXT:
            yield key, source, target, source.counts
    elif forms or (source.kind is Kind.TEXT and target.has_forms):
        is_ordinal = source.kind is Kind.ORDINAL
        for name, form in target.children.items():
            if form.kind is Kind.TEXT and (is_ordinal or plurals.knows(name)):
                counts = plurals.counts(name, is_ordinal=is_ordinal)
                model = forms and source_form(forms, counts, "other", form.value)
                ours = source.children[model] if model else source
                yield (*key, name), ours, form, counts
    elif source.kind is not Kind.LIST or len(source.children) == len(target.children):
        for name, child in target.children.items():
            if name in source.children:
                yield from _paired(source.children[name], child, (*key, name), plurals)
