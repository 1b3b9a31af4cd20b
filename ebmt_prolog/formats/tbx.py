"""TBX 2008 and TBX 3 termbases, read as pairs of terms."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ebmt_prolog.formats.file_names import suffix
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.xml import XML, Element, XmlFile, local_name, root_name
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import read_chunks
from ebmt_prolog.text.glossary_rows import FORBIDDEN, GlossaryRow
from ebmt_prolog.text.language_codes import choose_pair, normalise_language, same_variety

_ROOTS = ("martif", "tbx")
_CONCEPTS = ("termEntry", "conceptEntry")
_LANGUAGES = ("{*}langSet", "{*}langSec")
_TERMS = ("{*}tig", "{*}ntig", "{*}termSec")
_GROUPS = ("termGrp", "termNoteGrp", "descripGrp", "adminGrp")
"""These only wrap an element together with notes on it."""

# Statuses are matched by their start: `deprecated`, `deprecatedTerm`, `deprecatedTerm-admn-sts`.
_REJECTED = ("deprecated", "superseded", "forbidden", "notrecommended", "obsolete")
_PREFERRED = "preferred"


class _Term(NamedTuple):
    text: str
    is_preferred: bool
    is_rejected: bool


_Concept: TypeAlias = dict[str, list[_Term]]
"""The terms for one meaning, by language."""


def is_tbx(path: Path) -> bool:
    """By content. A file that is not even XML goes by its name, to be refused as TBX."""
    if not path.is_file():
        return False
    root = root_name(next(read_chunks(path), b""))
    return root.lower() in _ROOTS if root else suffix(path) == ".tbx"


def read_tbx(path: Path, reading: ReadContext) -> list[GlossaryRow]:
    """Each term of a concept with each of its translations; pairs of preferred terms come first.

    A pair with a rejected term asks for nothing in either direction, and only forbids that term.
    """
    concepts = list(map(_concept, XmlFile(path, reading).stream(*_CONCEPTS)))
    if not concepts:
        raise CorpusError("is no TBX termbase: it has no termEntry or conceptEntry", path)
    codes = list(dict.fromkeys(code for concept in concepts for code in concept))
    sides = _sides(codes, path, reading)
    pairs: list[tuple[_Term, _Term]] = []
    for concept in concepts:
        sources, targets = (next(filter(None, map(concept.get, side)), []) for side in sides)
        pairs += product(sources, targets)
        reading.skipped["concepts without a term in both languages"] += not (sources and targets)
    reading.report_skipped()
    if not pairs:
        both = " and ".join(side[0] for side in sides)
        raise CorpusError(f"has no concept with a term in both {both}", path)
    pairs.sort(key=lambda pair: -sum(term.is_preferred for term in pair))
    return list(dict.fromkeys(row for pair in pairs for row in _rows(*pair)))


def _sides(codes: Sequence[str], path: Path, reading: ReadContext) -> list[list[str]]:
    """The file's codes for the source and the target. Merged termbases have both en and en-US."""
    chosen = [codes[k] for k in choose_pair(codes, reading.wanted, path)]
    for code, wanted in zip(chosen, reading.wanted, strict=True):
        if wanted and not same_variety(code, wanted):
            reading.progress.note(f"{path}: read {code} as {wanted}.")
    others = [code for code in codes if code not in chosen]
    return [[code, *(other for other in others if same_variety(code, other))] for code in chosen]


def _rows(source: _Term, target: _Term) -> list[GlossaryRow]:
    bans = [FORBIDDEN[side] for side, term in enumerate((source, target)) if term.is_rejected]
    return [(source.text, target.text, ban) for ban in bans] or [(source.text, target.text)]


def _concept(entry: Element) -> _Concept:
    concept: _Concept = {}
    for section in entry.iterchildren(*_LANGUAGES):
        if spelling := section.get(XML + "lang") or section.get("lang"):
            inherited = [*_statuses(entry), *_statuses(section)]
            terms = (_term(group, inherited) for group in section.iterchildren(*_TERMS))
            concept.setdefault(normalise_language(spelling), []).extend(t for t in terms if t.text)
    return concept


def _term(group: Element, inherited: Sequence[str]) -> _Term:
    text = next((_text(part) for part in _parts(group) if local_name(part) == "term"), "")
    statuses = [*inherited, *_statuses(group)]
    return _Term(
        text,
        is_preferred=any(status.startswith(_PREFERRED) for status in statuses),
        is_rejected=any(status.startswith(_REJECTED) for status in statuses),
    )


def _statuses(parent: Element) -> Iterator[str]:
    """The statuses that an element states for itself, as bare lower-case letters."""
    for part in _parts(parent):
        # TBX 3 may write <termNote type="usageStatus"> as <usageStatus>.
        category = _letters(part.get("type") or local_name(part))
        if category.endswith("status") or category == "normativeauthorization":
            yield _letters(_text(part))
        elif category in (_PREFERRED, *_REJECTED) and _text(part).lower() in ("true", "yes"):
            yield category


def _parts(parent: Element) -> Iterator[Element]:
    for element in parent:
        if local_name(element) in _GROUPS:
            yield from _parts(element)
        else:
            yield element


def _text(element: Element) -> str:
    return unicodedata.normalize("NFC", " ".join("".join(element.itertext()).split()))


def _letters(text: str) -> str:
    return re.sub("[^a-z]", "", text.lower())
