"""Which texts of a target file wait for a draft, and which can get none in any keyed format."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Item, Kind, by_name, label
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.text.segmentation import MAX_CHARACTERS
from ebmt_prolog.text.structure.dates import is_date_pattern
from ebmt_prolog.text.structure.patterns import MOST_BRANCHES, Branch, segments, spelled, texts_of
from ebmt_prolog.text.structure.plurals import Plurals, fitted_pattern, is_everyday, source_form

NO_PLACE = "for which the output has no place"
FORMAT = "with a pattern for dates or numbers"
SETTING = "with what looks like a setting's key or value, or an address"

_SETTING_KEY = re.compile(
    r"(?:.*[/.])?(?:id|icon|href|url|route|slug|locale|lang|\d+/(?:key|value))"
)
_IDENTIFIER = re.compile(r"[a-z/#][\w.:/#?=&-]*", re.ASCII)
_LOCALE_SETTING = re.compile(r"ltr|rtl|[a-z]{2}[-_][A-Z]{2}")
_FORMAT_KEY = re.compile(r"(?i)(?:date|time)[\W_]*(?:format|pattern|skeleton)")
_GO_ACTION = re.compile(r"\{\{-? *(?:if|range|with) ")
_NO_SYLLABLE = re.compile(r"(?!.*(?:[aeiou][a-z]|[A-Za-z][aeiou]))[A-Za-z ,.:/-]{1,30}")


class Task(NamedTuple):
    """One message that is missing, in whole or in part."""

    key: Key
    message: Item
    """The source's, with the target language's plural forms."""
    texts: dict[Key, Item]
    """Those of its texts that are to be drafted."""

    def segments(self) -> list[Branch]:
        return [
            piece for text in self.texts.values() for piece in segments(text.value, text.counts)
        ]


class GapFinder:
    def __init__(
        self,
        source: Catalog,
        target: Catalog,
        plurals: Plurals,
        padding: Container[Key],
        drafts: Container[Key],
    ) -> None:
        """The messages in `padding` and the texts in `drafts` give way to new drafts."""
        self._source, self._target, self._plurals = source, target, plurals
        self._padding, self._drafts = padding, drafts
        self.unfillable: Counter[str] = Counter()

    def task(self, key: Key, source: Item) -> Task | None:
        existing = self._target.root.find(key)
        is_text = existing and existing.value and source.kind is Kind.TEXT
        if is_text and key not in self._padding and key not in self._drafts:
            return None  # As for nearly all, which spares fitting them.
        message = fitted(source, self._plurals)
        if existing is not None:
            texts = dict(self._open_texts(key, message, existing, is_copy=key in self._padding))
        else:
            texts = dict(message.texts(key)) if self._has_place(key) else {}
        task = Task(key, message, texts)
        if not task.segments():
            return None
        parts = [message, *message.children.values(), *texts.values()]
        own = next((part.obstacle for part in parts if part.obstacle), "")
        if obstacle := own or _obstacle_in(key, texts) or self._source.obstacle(key, source):
            self.unfillable[obstacle] += 1
            return None
        return task

    def _has_place(self, key: Key) -> bool:
        if self._target.has_otherwise(key):
            return False
        parent, depth = self._target.root, 0
        while key[depth] in parent.children:
            parent, depth = parent.children[key[depth]], depth + 1
        if parent.kind is Kind.GROUP and not parent.takes_children:
            self.unfillable[NO_PLACE] += 1
        return self._target.can_add(parent, key[depth])

    def _open_texts(
        self, key: Key, wanted: Item, existing: Item, *, is_copy: bool
    ) -> Iterator[tuple[Key, Item]]:
        if wanted.kind is Kind.TEXT:
            # An empty separator is a translator's choice; an empty sentence is not.
            is_blank = not existing.value and any(c.isalpha() for c in spelled(wanted.value))
            is_open = is_blank or is_copy or key in self._drafts
            if is_open and wanted.value and existing.kind is Kind.TEXT and not existing.is_locked:
                yield key, wanted
            return
        is_begun = any(text.value for _, text in existing.texts())
        if wanted.kind is Kind.LIST and is_begun and len(wanted.children) != len(existing.children):
            return
        for name, child in wanted.children.items():
            if name in existing.children:
                counterpart = existing.children[name]
                yield from self._open_texts((*key, name), child, counterpart, is_copy=is_copy)
            elif self._target.can_add(existing, name):
                is_optional = is_begun and not is_copy and not self._is_needed(wanted, child)
                yield from () if is_optional else child.texts((*key, name))

    def _is_needed(self, parent: Item, form: Item) -> bool:
        """A person's plural is complete without `zero` in English, or millions in French."""
        if not parent.has_forms or form.name == "other":
            return True
        forms = self._plurals.ordinal if parent.kind is Kind.ORDINAL else self._plurals.cardinal
        return is_everyday(forms.get(form.name, ()))


def fitted(entry: Item, plurals: Plurals) -> Item:
    """A copy of a source entry with the target language's forms, still in the source's words."""
    children = list(entry.children.values())
    if entry.has_forms and (given := entry.text_forms()):
        is_ordinal = entry.kind is Kind.ORDINAL
        forms = dict(plurals.ordinal if is_ordinal else plurals.cardinal)
        if "zero" in given and plurals.has_exact_zero and "zero" not in forms:
            forms = {"zero": (0,), **forms}
            if "one" in forms:
                forms["one"] = tuple(count for count in forms["one"] if count != 0)
        children = [child for child in children if child.kind is not Kind.TEXT]
        for name, counts in forms.items():
            if name not in entry.skipped_forms:
                model = entry.children[source_form(given, counts, "other")]
                children.append(
                    replace(model, name=name, counts=counts if entry.is_counted else ())
                )
    return replace(
        entry,
        value=fitted_pattern(entry.value, plurals),
        children=by_name(fitted(child, plurals) for child in children),
    )


def _obstacle_in(key: Key, texts: Mapping[Key, Item]) -> str:
    """Why these texts of a message cannot be drafted, as in `Item.obstacle`."""
    for path, text in texts.items():
        pieces = texts_of(text.value)
        if len(pieces) > MOST_BRANCHES:
            return f"with more than {MOST_BRANCHES} branches"
        if any(len(piece) > MAX_CHARACTERS for piece in pieces):
            return f"too long, at over {MAX_CHARACTERS:,} characters: key {label(key)[:200]!r}"
        if any(map(_GO_ACTION.search, pieces)):
            return "with the conditions or loops of a Go template"
        if len(pieces) == 1 and _is_format(key, pieces[0]):
            return FORMAT
        if len(pieces) == 1 and _is_setting(label(path), pieces[0]):
            return SETTING
    return ""


def _is_setting(name: str, text: str) -> bool:
    """As `"icon": "home"`, but not the label `"icon": "icon"`. A copied `ltr` spoils Arabic."""
    is_named = _SETTING_KEY.fullmatch(name) and not name.endswith(text)
    return bool(_LOCALE_SETTING.fullmatch(text) or (is_named and _IDENTIFIER.fullmatch(text)))


def _is_format(key: Key, text: str) -> bool:
    """`jm` and `LT` are patterns too, but only a key can show it."""
    return is_date_pattern(text) or bool(
        _FORMAT_KEY.search(label(key)) and _NO_SYLLABLE.fullmatch(text)
    )
