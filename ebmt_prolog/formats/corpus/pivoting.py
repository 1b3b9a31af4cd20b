"""Joining two languages' catalogs by their English sources, to translate one into the other."""

from collections.abc import Sequence

from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.text.identification import is_english_instead
from ebmt_prolog.text.language_codes import Sides, base_language, serves
from ebmt_prolog.text.pivot import Pivot

ENGLISH = "en"


def joined_catalogs(bitexts: Sequence[Bitext], wanted: Sides) -> list[Bitext]:
    """With the source language's translations in the place of the target's English sources.

    Files that cannot be joined so stay as they are.
    """
    source, target = wanted
    if not source or not target or ENGLISH in (base_language(source), base_language(target)):
        return list(bitexts)
    sides = [[b for b in bitexts if _is_catalog(b, code)] for code in (source, target)]
    if not all(sides):
        return list(bitexts)
    rest = [bitext for bitext in bitexts if not any(bitext in side for side in sides)]
    ours = [bitext._replace(examples=list(bitext.examples)) for bitext in sides[0]]
    examples = [found.example for bitext in ours for found in bitext.examples]
    if not is_english_instead((example.source for example in examples), source):
        return [*rest, *ours, *sides[1]]
    pivot = Pivot(examples)
    for bitext in sides[1]:
        both = ((found, pivot.joined(found.example)) for found in bitext.examples)
        joined = [found._replace(example=example) for found, example in both if example]
        rest.append(bitext._replace(languages=(source, bitext.languages[1]), examples=joined))
    return rest


def _is_catalog(bitext: Bitext, language: str) -> bool:
    """Whether it translates into this language from what is, or may be, English."""
    source, target = bitext.languages
    return base_language(source or ENGLISH) == ENGLISH and bool(target and serves(target, language))
