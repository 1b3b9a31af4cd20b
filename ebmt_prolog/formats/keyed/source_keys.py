"""Files whose keys are the source texts, as in `{"Open the file": "Abrir el archivo"}`.

Such an app needs no file in its source language, or has one whose texts are empty.
"""

import re
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import NOWHERE, Item, Kind
from ebmt_prolog.formats.keyed.icu import with_text
from ebmt_prolog.formats.keyed.places import translations_beside
from ebmt_prolog.formats.ledger.records import State
from ebmt_prolog.formats.ledger.storage import history_of
from ebmt_prolog.formats.options import ReadContext, ReadOptions
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.text.identification import is_english_instead
from ebmt_prolog.text.language_codes import closeness

NO_SOURCE = "with a key but no source text"
IDENTIFIER = re.compile(
    r"[\w-]{2,}+(?:\.[\w\[\]-]++)+|[^\W_]++_\w+|(?:CF|NS)[A-Z]\w+|[a-z]{2,}[A-Z]\w+"
)
_SUFFIXED = re.compile(r"(?s).*\S_(?:\*|\d|[a-z]+)")
"""i18next's plurals and contexts, as in `A friend_male`."""
_DOCUSAURUS = re.compile(
    r"(?s)(?:(?:link\.)?item\.label|link\.title|sidebar\.[\w-]+\.(?:category|link|doc))"
    r"\.(?!.*\.link\.generated-index\.)(.+)"
)
"""Its menus and sidebars are keyed by their labels."""


class Source(NamedTuple):
    catalog: Catalog
    own_language: str | None = None
    """That of the file, if it is a translation whose keys stand in for the source."""


def open_source(
    syntax: type[Catalog],
    path: Path,
    reading: ReadContext,
    language: str | None,
    data: bytes | None = None,
) -> Source:
    """A file as the source of texts in `language`, which its keys may be in."""
    catalog = syntax.open(path, reading, data=data)
    if not has_texts_as_keys(catalog):
        return Source(catalog)
    files = translations_beside(path, reading.wanted)
    own = files.get(path)
    if own and language and not closeness(own, language) and _may_be_in(language, catalog):
        catalog.root.children = _all_messages(catalog, files, language, reading.options, data)
        catalog.comments = []
        return Source(catalog, own)
    messages = catalog.root.children
    is_bare = [message.in_full() in ("", name) for name, message in messages.items()]
    if 2 * sum(is_bare) > len(is_bare) and (not own or _may_be_in(own, catalog)):
        for name, message in messages.items():
            if not message.in_full() and _key_text(message):
                messages[name] = _from_key(message)
    return Source(catalog)


def has_texts_as_keys(catalog: Catalog) -> bool:
    """Whether most keys are phrases. A lone `Save` may be a text or a name, and has no vote."""
    votes = [
        bool((text := _key_text(message)) and (" " in text or text != name))
        for name, message in catalog.root.children.items()
        if not (name.isalpha() and name.istitle()) and message.kind is not Kind.FIXED
    ]
    return not catalog.is_bilingual and 2 * sum(votes) > len(votes)


def _may_be_in(language: str, catalog: Catalog) -> bool:
    return not is_english_instead(catalog.root.children, language)


def _key_text(message: Item) -> str | None:
    """The source text that the key spells, or None if the key is only a name."""
    name = message.name
    if message.kind is Kind.RECORD and "message" in message.children:
        if found := _DOCUSAURUS.fullmatch(name):
            return found[1]
        return name if name[:1].isupper() and not IDENTIFIER.fullmatch(name) else None
    is_name = IDENTIFIER.fullmatch(name) or _SUFFIXED.fullmatch(name)
    return name if message.kind is Kind.TEXT and not is_name else None


def _from_key(message: Item) -> Item:
    """The message with its key for a text."""
    text = _key_text(message)

    def rewritten(entry: Item) -> Item:
        if entry.kind is not Kind.TEXT:
            children = {name: rewritten(child) for name, child in entry.children.items()}
            return replace(entry, children=children, twin=None)
        entry = replace(entry, obstacle="" if text else NO_SOURCE, twin=None)
        return with_text(entry, text or message.name)

    return rewritten(message)


def _all_messages(
    catalog: Catalog,
    files: dict[Path, str],
    language: str,
    options: ReadOptions,
    data: bytes | None,
) -> dict[str, Item]:
    """The messages that any language has, in the order of the fullest file."""
    lists = []
    overrides: dict[str, Item] = {}
    for path, code in files.items():
        with suppress(CorpusError):  # Its own language's run will report the fault.
            content = data if data is not None and path == catalog.path else read_bytes(path)
            messages = _messages(type(catalog), path, content, options)
            # A draft must not keep a key alive that people have taken out everywhere.
            drafts = (r for r in history_of(path) if r.state is State.DRAFT and r.before is None)
            added = {record.key[0] for record in drafts}
            lists.append([keyed for _, keyed in messages if keyed.name not in added])
            if closeness(code, language):
                overrides |= {own.name: own for own, _ in messages if own.in_full()}
    merged: dict[str, Item] = {}
    for message in (own for each in sorted(lists, key=len, reverse=True) for own in each):
        merged.setdefault(message.name, overrides.get(message.name, message))
    return merged


@lru_cache(maxsize=256)  # Each language of a project asks for the keys of all the others.
def _messages(
    syntax: type[Catalog], path: Path, data: bytes, options: ReadOptions
) -> list[tuple[Item, Item]]:
    """Each message of a file, and a copy with its key for a text. Neither has a span."""
    catalog = syntax.open(path, ReadContext(options=options), data=data)
    loose = (
        replace(message, span=NOWHERE, context=catalog.context((name,), message))
        for name, message in catalog.root.children.items()
    )
    return [(message, _from_key(message)) for message in loose]
