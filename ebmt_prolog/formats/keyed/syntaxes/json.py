"""JSON, flat or nested, with i18next's plural suffixes; and Flutter's ARB."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Self

from ebmt_prolog.formats.keyed.entries import Item, Kind, Span, by_name
from ebmt_prolog.formats.keyed.icu import read_apostrophes, with_safe_apostrophes, with_text
from ebmt_prolog.formats.keyed.syntaxes import go_i18n
from ebmt_prolog.formats.keyed.syntaxes.json_tree import JsonTree, quoted, string_at
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.text.language_codes import base_language, parse_code
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.patterns import Branch, choices, spelled
from ebmt_prolog.text.structure.plurals import CATEGORIES, cldr_forms, source_form

_SUFFIXED = re.compile(rf"(.+)_({'|'.join(CATEGORIES)})", re.DOTALL)
_FAMILY = "family"
"""The style of the entry that stands for `item_one` and `item_other`, which are siblings."""
_FORM = "form"
"""The style of `item_one` itself, whose head is `item`."""
_FAMILY_SUFFIX = "_*"
"""What that entry is named with."""
_METADATA = ("$schema", "@metadata")
_MESSAGE_FIELDS = ("message", "defaultMessage")
_OTHER_FIELDS = ("description", "placeholders", "id", "file", "start", "end", "line", "col")

_V3_PLURAL = "_plural"
_V3_COUNTS = {
    "ay bo cgg fa ht id ja jbo ka km ko ky lo ms sah su th tt ug vi wo zh": (5,),
    "be bs cnr cs csb dz hr pl ru sk sr uk": (1, 2, 5),
    "ar": (0, 1, 2, 3, 11, 100),
    "cy": (1, 2, 3, 8),
    "ga": (1, 2, 3, 7, 11),
    "gd": (1, 2, 3, 20),
    "he": (1, 2, 20, 21),
    "jv": (0, 1),
    "kw": (1, 2, 3, 4),
    "lt": (1, 2, 11),
    "lv": (1, 2, 0),
    "mnk": (0, 1, 2),
    "mt": (1, 2, 11, 20),
    "or": (1, 2),
    "ro": (1, 2, 20),
    "sl": (5, 1, 2, 3),
}
"""In i18next's v3, a count for each of `key_0`, `key_1` and so on. Others have `key_plural`."""


class JsonCatalog(JsonTree):
    def _parse(self) -> Item:
        root = self._tree()
        self._is_list = root.kind is Kind.LIST
        if self._is_list:
            root = go_i18n.read_list(self, _interpreted(root))
        elif root.children and all(map(_is_described, root.children.values())):
            root.children = by_name(map(_record, root.children.values()))
        else:
            root = _interpreted(root)
            root.kind = Kind.GROUP
            go_i18n.read_messages(root, go_i18n.is_go_file(self.path.name, self.text))
        for name in root.children.keys() & _METADATA:
            root.children[name] = replace(root.children[name], kind=Kind.FIXED, children={})
        self.doubles_apostrophes = read_apostrophes(text for _, text in root.texts())
        return root

    def blank(self, language: str) -> str:
        return "[]\n" if self._is_list else "{}\n"

    def adapt_to(self, target: Self, language: str) -> None:
        super().adapt_to(target, language)
        _adapt_plurals(self.root, target.root, language)
        # FormatJS extracts records, but its translations are mostly bare texts.
        if {entry.kind for entry in target.root.children.values()} - {Kind.FIXED} == {Kind.TEXT}:
            self.root.children = by_name(map(_bare, self.root.children.values()))

    def has_otherwise(self, key: Key) -> bool:
        """i18next's older `file_0` counts as a spelling of `file_one`."""
        stem = key[-1].removesuffix(_FAMILY_SUFFIX)
        older = [f"{stem}_0", f"{stem}_plural"] if stem != key[-1] else []
        return any(map(super().has_otherwise, ((*key[:-1], name) for name in (key[-1], *older))))

    def lines(self, entry: Item) -> list[str]:
        if entry.style == _FAMILY:
            return self._with_commas(list(entry.children.values()))
        if entry.style == _FORM:
            entry = replace(entry, name=f"{entry.head}_{entry.name}")
        return super().lines(entry)

    def insert(
        self, parent: Item, after: Item | None, entries: Sequence[Item], notes: Sequence[str]
    ) -> list[Splice]:
        if self._is_list and parent is self.root:
            entries = [go_i18n.as_item(entry, quoted(entry.name)) for entry in entries]
        return super().insert(parent, after, entries, notes)

    def remove(self, parent: Item, entries: Sequence[Item]) -> list[Splice]:
        members = (own.children.values() if own.style == _FAMILY else [own] for own in entries)
        return super().remove(parent, [member for own in members for member in own])

    def format_flags(self, entry: Item) -> tuple[str, ...]:
        return ("python-brace",) if choices(entry.value) else ()

    def tidied(self, source: Branch, draft: str) -> str:
        return with_safe_apostrophes(source, draft, self.doubles_apostrophes)


class ArbCatalog(JsonCatalog):
    def _parse(self) -> Item:
        root, self._is_list = self._tree(), False
        if root.kind is Kind.LIST:
            raise self.fault("must have one object at the top", root.span.start)
        self.stated_language = parse_code(string_at(root, "@@locale"))
        described = dict(root.children)
        for name, entry in described.items():
            if name.startswith("@") or entry.kind is not Kind.TEXT:
                root.children[name] = replace(entry, kind=Kind.FIXED, children={})
                continue
            metadata = described.get(f"@{name}", entry)
            said = (string_at(metadata, field) for field in ("context", "description"))
            entry.context = " ".join([name, *said])
            root.children[name] = with_text(entry, spelled(entry.value))
        self.doubles_apostrophes = read_apostrophes(text for _, text in root.texts())
        return root

    def adapt_to(self, target: Self, language: str) -> None:
        JsonTree.adapt_to(self, target, language)

    def blank(self, language: str) -> str:
        locale = quoted(language.replace("-", "_"))
        return f'{{\n{self.indent_unit}"@@locale": {locale}\n}}\n'

    def insert(
        self, parent: Item, after: Item | None, entries: Sequence[Item], notes: Sequence[str]
    ) -> list[Splice]:
        return super().insert(parent, after or parent.children.get("@@locale"), entries, notes)

    def format_flags(self, entry: Item) -> tuple[str, ...]:
        return ("python-brace",)  # In ARB, every brace is syntax.


def _is_described(entry: Item) -> bool:
    """As in browser extensions: `"key": {"message": "...", "description": "..."}`."""
    has_message = any(field in entry.children for field in _MESSAGE_FIELDS)
    return has_message and entry.children.keys() <= {*_MESSAGE_FIELDS, *_OTHER_FIELDS}


def _record(entry: Item) -> Item:
    context = f"{entry.name} {string_at(entry, 'description')}"
    fields = (
        _interpreted(field)
        if name in _MESSAGE_FIELDS
        else replace(field, kind=Kind.FIXED, children={})
        for name, field in entry.children.items()
    )
    return replace(entry, kind=Kind.RECORD, children=by_name(fields), context=context)


def _bare(entry: Item) -> Item:
    """A record's text, under the record's key."""
    text = next((text for _, text in entry.texts()), None) if entry.kind is Kind.RECORD else None
    return replace(text, name=entry.name, context=entry.context) if text else entry


def _interpreted(entry: Item) -> Item:
    if entry.kind is Kind.TEXT:
        return with_text(entry, spelled(entry.value))
    if entry.written == "null":
        return replace(entry, kind=Kind.TEXT)
    entry.children = by_name(map(_interpreted, entry.children.values()))
    if entry.kind is Kind.GROUP:
        if _are_forms(entry.children) and set(CATEGORIES).issuperset(entry.children):
            entry.kind = Kind.PLURAL
        else:
            entry.children = _with_families(entry.children)
    return entry


def _are_forms(entries: dict[str, Item]) -> bool:
    """`gender_other` is no plural, and nor are `step_one` and `step_two`."""
    if "other" not in entries or any(entry.kind is not Kind.TEXT for entry in entries.values()):
        return False
    other = spelled(entries["other"].value)
    has_only_english_forms = "one" in entries and entries.keys() <= {"zero", "one", "other"}
    return has_only_english_forms or "count" in other.lower() or ("one" in entries and "{" in other)


def _with_families(entries: dict[str, Item]) -> dict[str, Item]:
    gathered: dict[str, Item] = {}
    for name, entry in entries.items():
        found = _SUFFIXED.fullmatch(name)
        if not found or entry.kind is not Kind.TEXT:
            gathered[name] = entry
            continue
        stem, category = found.groups()
        new = Item(
            stem + _FAMILY_SUFFIX, Kind.GROUP, entry.span, style=_FAMILY, takes_children=True
        )
        family = gathered.setdefault(new.name, new)
        family.children[category] = replace(entry, name=category, head=stem, style=_FORM)
        family.span = Span(family.span.start, entry.span.end)
        family.inner = Span(family.span.start, family.span.end)
        plural = Kind.ORDINAL if stem.endswith("_ordinal") else Kind.PLURAL
        family.kind = plural if _are_forms(family.children) else Kind.GROUP
    return gathered


def _adapt_plurals(source: Item, target: Item, language: str) -> None:
    """Give the source's plurals the keys that i18next looks up in the language."""
    # Other apps have keys such as `label_plural` too, but do not count in them.
    is_v3 = any(
        key[-1].endswith(_V3_PLURAL) and "{{count" in spelled(text.value).replace(" ", "")
        for key, text in source.texts()
    )
    tables = (n for codes, n in _V3_COUNTS.items() if base_language(language) in codes.split())
    numbers = next(tables, ()) if is_v3 else ()

    def walk(group: Item, counterpart: Item | None) -> None:
        ours, theirs = group.children, counterpart.children if counterpart else {}
        for name, entry in ours.items():
            if entry.kind is Kind.GROUP:
                walk(entry, theirs.get(name))
            elif name.endswith(_FAMILY_SUFFIX) and _has_bare_singular(name, ours, theirs):
                entry.skipped_forms = ("one",)
        if numbers:
            group.children = by_name(_numbered(ours, theirs, numbers, language))

    walk(source, target)


def _has_bare_singular(family: str, ours: dict[str, Item], theirs: dict[str, Item]) -> bool:
    """Without `item_one`, i18next falls back on `item`, which a draft would then hide."""
    stem = family.removesuffix(_FAMILY_SUFFIX)
    side = ours if stem in ours else theirs
    has_one = family in side and "one" in side[family].children
    return stem in side and side[stem].kind is Kind.TEXT and not has_one


def _numbered(
    ours: dict[str, Item], theirs: dict[str, Item], numbers: tuple[int, ...], language: str
) -> Iterator[Item]:
    """The entries, with `key_0` and so on in the place of `key` and `key_plural`."""
    for name, entry in ours.items():
        stem = name.removesuffix(_V3_PLURAL)
        singular, plural = ours.get(stem), ours.get(stem + _V3_PLURAL)
        is_spelled_otherwise = stem + _V3_PLURAL in theirs or stem + _FAMILY_SUFFIX in theirs
        is_pair = singular and plural and singular.kind is plural.kind is Kind.TEXT
        if not is_pair or is_spelled_otherwise or name in theirs:
            yield entry
        elif singular and entry is plural:
            forms = {"one": singular, "other": entry}
            values = {form: text.value for form, text in forms.items()}
            for position, number in enumerate(numbers):
                counts = next((c for c in cldr_forms(language).values() if number in c), (number,))
                model = forms[source_form(values, counts, "other")]
                yield replace(model, name=f"{stem}_{position}", counts=counts)
