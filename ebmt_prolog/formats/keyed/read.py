"""The examples in a source file and its translation."""

import re
from collections.abc import Iterator

from ebmt_prolog.formats.bitext import Located
from ebmt_prolog.formats.keyed.access_keys import AccessKeys
from ebmt_prolog.formats.keyed.authorship import Authorship
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import NOT_PLAIN, Item, Kind, label
from ebmt_prolog.formats.keyed.source_keys import Source
from ebmt_prolog.formats.keyed.target import TargetFile
from ebmt_prolog.formats.ledger.records import TO_CHECK, Key, Record, State
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.structure.branch_pairs import aligned_branches, can_be_spelled_out
from ebmt_prolog.text.structure.patterns import shown
from ebmt_prolog.text.structure.plurals import Counts, Plurals, source_form

_SPELLED_STRUCTURE = re.compile(r"\{ |\{[^{}]*[:,]| \| |<\w+:g\b")
"""The signs of a code, a choice or several forms in a message that is spelled out."""


def read_examples(
    given: Source, target: Catalog, languages: tuple[str | None, str], reading: ReadContext
) -> Iterator[Located]:
    """What people have translated. A stale one is paired with its old source, or left out."""
    source = given.catalog
    file = TargetFile(source, target, languages)
    target, authors, copies = file.catalog, file.authors, file.copies
    # The source may be a translation itself.
    is_original = source.is_bilingual or given.own_language
    drafted_sources = {} if is_original else Authorship(source, None).drafts
    copies.report(target, reading)
    plurals = target.plurals(languages[1])
    keys = AccessKeys(source, target)
    for key, message in source.root.messages():
        counterpart = target.root.find(key)
        if message.kind is Kind.FIXED:
            continue
        if counterpart is None or key in copies.padding:
            reading.skipped["untranslated"] += 1
            continue
        if key in drafted_sources:
            reading.skipped["drafts"] += 1
            continue
        context = source.context(key, message)
        if (record := authors.theirs.get(key)) and record.state in TO_CHECK:
            if (earlier := _with_old_source(message, record)) is None:
                reading.skipped["whose source has changed"] += 1
                continue
            message = earlier
        for path, ours, theirs, counts in _paired(message, counterpart, key, plurals):
            if path in keys.labels:  # A letter teaches nothing.
                continue
            if not theirs.value:
                reading.skipped["untranslated"] += 1
            elif path in authors.draft_texts:
                reading.skipped["drafts"] += 1
            elif theirs.is_unfinished and key not in authors.drafted:
                reading.skipped["unfinished"] += 1
            elif NOT_PLAIN in (ours.obstacle, theirs.obstacle):
                reading.skipped[NOT_PLAIN] += 1
            elif _is_alignable(ours) and _is_alignable(theirs):
                its_key = keys.of_label(path, authors.draft_texts)
                for first, second, of in aligned_branches(
                    ours.value, theirs.value, counts, plurals
                ):
                    example = Example(shown(first), shown(second), context, of)
                    yield Located(example, target.path, f"key {label(key)}", access_key=its_key)


def _with_old_source(message: Item, record: Record) -> Item | None:
    """None unless the old source is plain enough for its spelling in the ledger to tell all."""
    message = message.copy()
    texts = [text for _, text in message.texts()]
    if record.state is State.UNSURE or len(texts) != 1 or _SPELLED_STRUCTURE.search(record.source):
        return None
    texts[0].value = (record.source,)
    return message


def _is_alignable(text: Item) -> bool:
    return not text.obstacle and can_be_spelled_out(text.value)


def _paired(
    source: Item, target: Item, key: Key, plurals: Plurals
) -> Iterator[tuple[Key, Item, Item, Counts]]:
    """Each text of `target`, with its key, its source and the counts that select it."""
    forms = source.text_forms() if source.has_forms else {}
    if target.kind is Kind.TEXT:
        if forms:
            yield key, source.children[source_form(forms, (), "other")], target, ()
        elif source.kind is Kind.TEXT:
            yield key, source, target, source.counts
    elif forms or (source.kind is Kind.TEXT and target.has_forms):
        is_ordinal = source.kind is Kind.ORDINAL
        for name, form in target.children.items():
            if form.kind is Kind.TEXT and (is_ordinal or plurals.knows(name)):
                is_counted = source.is_counted if forms else target.is_counted
                counts = plurals.counts(name, is_ordinal=is_ordinal) if is_counted else ()
                model = forms and source_form(forms, counts, "other", form.value)
                ours = source.children[model] if model else source
                yield (*key, name), ours, form, counts
    elif source.kind is not Kind.LIST or len(source.children) == len(target.children):
        for name, child in target.children.items():
            if name in source.children:
                yield from _paired(source.children[name], child, (*key, name), plurals)
