"""Fitting a source entry to the plural forms of another language."""

from dataclasses import replace

from ebmt_prolog.formats.keyed.entries import Item, Kind, by_name
from ebmt_prolog.text.structure.patterns import Pattern
from ebmt_prolog.text.structure.plurals import Plurals, fitted_pattern, source_form


def text_forms(entry: Item) -> dict[str, Pattern]:
    return {name: form.value for name, form in entry.children.items() if form.kind is Kind.TEXT}


def fitted(entry: Item, plurals: Plurals) -> Item:
    """A copy of a source entry with the target language's forms, still in the source's words."""
    children = list(entry.children.values())
    if entry.has_forms and (given := text_forms(entry)):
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
                children.append(replace(model, name=name, counts=counts))
    return replace(
        entry,
        value=fitted_pattern(entry.value, plurals),
        children=by_name(fitted(child, plurals) for child in children),
    )
