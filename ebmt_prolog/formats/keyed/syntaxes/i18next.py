"""i18next's plurals, which are sibling keys with suffixes."""

from collections.abc import Iterator
from dataclasses import replace

from ebmt_prolog.formats.keyed.entries import Item, Kind, by_name
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.structure.patterns import spelled
from ebmt_prolog.text.structure.plurals import cldr_forms, source_form

FAMILY = "_*"
"""What the entry that stands for `item_one` and `item_other` is named with."""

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
"""In JSON v3, a count for each of `key_0`, `key_1` and so on. Other languages have `key_plural`."""


def adapt(source: Item, target: Item, language: str) -> None:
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
            elif name.endswith(FAMILY) and _has_bare_singular(name, ours, theirs):
                entry.skipped_forms = ("one",)
        if numbers:
            group.children = by_name(_numbered(ours, theirs, numbers, language))

    walk(source, target)


def _has_bare_singular(family: str, ours: dict[str, Item], theirs: dict[str, Item]) -> bool:
    """Without `item_one`, i18next falls back on `item`, which a draft would then hide."""
    stem = family.removesuffix(FAMILY)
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
        is_spelled_otherwise = stem + _V3_PLURAL in theirs or stem + FAMILY in theirs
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
