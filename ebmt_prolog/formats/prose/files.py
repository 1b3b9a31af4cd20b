"""Pairing documents with their translations by their paths: `README.fr.md`, `docs/fr/`."""

import os
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.file_names import bare
from ebmt_prolog.formats.keyed.places import Family, Known, Place, places
from ebmt_prolog.text.language_codes import Sides, nearest_languages, same_variety

MARKDOWN_SUFFIXES = (".md", ".markdown")

_IN_CAPITALS = re.compile(r"(?<=[-_.])[A-Z]{2}(?=\.\w+$)")
_COUNTRIES = {"CN": "zh", "JP": "ja", "KR": "ko"}
"""`README_CN.md` names a country, and means its language."""
_DOCUSAURUS = re.compile(r"i18n//docusaurus-plugin-content-(?:(docs)/current|(blog))/")


class DocumentPair(NamedTuple):
    source: Path
    target: Path
    languages: Sides
    """None for a path that names none."""


def find_pairs(paths: Collection[Path], language: str, known: Known) -> Iterator[DocumentPair]:
    """Each translation with its document in `language`, or else with the one that names none."""
    readings = {path: _places(path, known) for path in paths}
    families: defaultdict[Family, list[tuple[Path, str]]] = defaultdict(list)
    for path, own in readings.items():
        for place in own:
            families[place.family].append((path, place.language or ""))
    by_name = {os.path.abspath(bare(path)): path for path in paths}
    for path, own in readings.items():
        for place in own:
            code, members = place.language or "", families[place.family]
            if same_variety(code, language):
                continue
            if nearest := nearest_languages(language, [other for _, other in members]):
                source, source_code = members[nearest[0]]
                if source != path:
                    yield DocumentPair(source, path, (source_code, code))
                    break
            if default := by_name.get(_without_language(place.family)):
                yield DocumentPair(default, path, (None, code))
                break


def named_languages(source: Path, target: Path, known: Known) -> Sides:
    """What two paths say of their languages. Alone, a name such as `how-to.md` proves nothing."""
    ours, theirs = _places(source, known), _places(target, known)
    for second in theirs:
        for first in ours:
            if first.family == second.family and first.language != second.language:
                return first.language, second.language
        if _without_language(second.family) == os.path.abspath(bare(source)):
            return None, second.language
    near = (
        [place.language for place in own if place.family.after.count("/") <= 1]
        for own in (ours, theirs)
    )
    one, other = (
        next((code for code in codes if code and nearest_languages(code, list(known))), None)
        for codes in near
    )
    return (None, None) if one == other else (one, other)


def _places(path: Path, known: Known) -> list[Place]:
    name = bare(path).name
    name = _IN_CAPITALS.sub(lambda found: _COUNTRIES.get(found[0], found[0].lower()), name)
    found = places(path.with_name(name), known)
    if path.suffix.lower() not in MARKDOWN_SUFFIXES:  # The suffix of `LICENSE.fr` is its language.
        for place in places(path.with_name(f"{name}.txt"), known):
            family = place.family._replace(after=place.family.after.removesuffix(".txt"))
            found += [place._replace(family=family)] if not family.after else []
    return [place for place in found if place.language]


def _without_language(family: Family) -> str:
    path = _DOCUSAURUS.sub(r"\1\2/", family.before + family.after)
    return os.path.normpath(path)
