"""Pairing an app's source files with their translations, by the languages in their paths."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.bitext import Bitext, Located
from ebmt_prolog.formats.keyed.catalog import Catalog, NoTextsError
from ebmt_prolog.formats.keyed.places import (
    Family,
    Known,
    Place,
    is_among_translations,
    own_language,
    places,
)
from ebmt_prolog.formats.keyed.read import read_examples
from ebmt_prolog.formats.keyed.source_keys import Source, open_source
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError, EbmtError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.text.language_codes import Sides, closeness, nearest_languages, same_variety
from ebmt_prolog.text.structure.patterns import Pattern

ENGLISH = "en"
"""The language that apps are taken to be written in, unless the user says otherwise."""
DEPENDENCIES = {
    *("node_modules", "bower_components", "site-packages"),
    *("Pods", "Carthage", "vendor", "third_party"),
}
"""Folders of other people's code, whose translations are not the app's."""
_SIZE_RATIO = 3
"""A translation is seldom so many times as long as a complete source, in bytes."""


class Member(NamedTuple):
    path: Path
    place: Place


class FilePair(NamedTuple):
    """A source file and its translation, which for a bilingual format may be one file."""

    syntax: type[Catalog]
    source: Path
    target: Path
    languages: tuple[str | None, str]

    def open(self, reading: ReadContext) -> tuple[Source, Catalog]:
        language = self.languages[1]
        if self.syntax.is_bilingual:
            target = self.syntax.open(self.target, reading, language)
            return Source(self.syntax(self.target, target.text)), target
        source = open_source(self.syntax, self.source, reading, self.languages[0])
        if read_bytes(self.target).strip():
            target = self.syntax.open(self.target, reading, language)
        else:
            target = self.syntax(self.target, source.catalog.blank(language), language)
        source.catalog.adapt_to(target, language)
        return source, target

    def bitext(self, reading: ReadContext) -> Bitext:
        def examples() -> Iterator[Located]:
            try:
                yield from read_examples(*self.open(reading), self.languages, reading)
            except NoTextsError as error:
                reading.progress.note(f"Left out {error}.")

        return Bitext(self.target, self.languages, examples())


def find_families(paths: Sequence[Path], wanted: Known) -> list[list[Member]]:
    """Each file goes by the reading of its path that gives it the most partners."""
    readings: dict[Family, list[Member]] = defaultdict(list)
    for path in paths:
        for place in places(path, wanted):
            readings[place.family].append(Member(path, place))
    families = []
    taken: set[Path] = set()
    for family, members in sorted(readings.items(), key=_likelihood, reverse=True):
        members = [member for member in members if member.path not in taken]
        is_ambiguous = len({member.place.language for member in members}) < len(members)
        if members and not (is_ambiguous and family.convention == "folder"):
            families.append(members)
            taken.update(member.path for member in members)
    return sorted(families, key=lambda members: members[0].path)


def _likelihood(reading: tuple[Family, list[Member]]) -> tuple[int, int]:
    members = reading[1]
    return len(members), sum(member.place.language is not None for member in members)


def source_member(syntax: type[Catalog], members: Sequence[Member], language: str) -> Member | None:
    """The file in this language. Of several, as en-US and en-GB, the fullest."""
    default = next((member for member in members if member.place.language is None), None)
    stated = default and default_language(syntax, default)
    if stated and not closeness(stated, language):
        default = None
    nearest = nearest_languages(language, [member.place.language for member in members])
    own = max((members[k] for k in nearest), key=lambda m: m.path.stat().st_size, default=None)
    if own is None or default is None:
        return own or default
    try:
        ours, defaults = (_texts(syntax, member.path) for member in (own, default))
    except EbmtError:
        return own  # Reading it again will report the fault, if it matters.
    shared = ours.keys() & defaults.keys()
    is_same_language = 2 * sum(ours[key] == defaults[key] for key in shared) >= len(shared)
    is_addition = is_same_language or not same_variety(own.place.language or "", language)
    return default if is_addition and len(defaults) > len(ours) else own


def keys_member(
    syntax: type[Catalog], members: Sequence[Member], source: Member | None, language: str
) -> Member | None:
    """A translation whose keys are the source texts, if the `source` has few of them or none."""
    sizes = {member: member.path.stat().st_size for member in members}
    fullest = max(members, key=sizes.__getitem__)
    if source and _SIZE_RATIO * sizes[source] > sizes[fullest]:
        return None
    with suppress(EbmtError):  # Reading it again will report the fault, if it matters.
        catalog, own = open_source(syntax, fullest.path, ReadContext((language, None)), language)
        has_most = source and 2 * len(_texts(syntax, source.path)) > len(catalog.root.children)
        return fullest if own and not has_most else None
    return None


def default_language(syntax: type[Catalog], default: Member) -> str | None:
    """The language that Android's `values/` states with `tools:locale`."""
    if default.place.family.convention != "android":
        return None
    with suppress(EbmtError):  # Reading it again will report the fault, if it matters.
        if b"tools:locale" in read_bytes(default.path):
            return syntax.open(default.path, ReadContext()).stated_language
    return None


def _texts(syntax: type[Catalog], path: Path) -> dict[Key, Pattern]:
    return {key: text.value for key, text in syntax.open(path, ReadContext()).root.texts()}


def bilingual_pairs(syntax: type[Catalog], path: Path, reading: ReadContext) -> list[FilePair]:
    catalog = syntax.open(path, reading)
    named = None if syntax.is_multilingual else own_language(path, reading.wanted)
    languages = catalog.target_languages or [named or ""]
    source = catalog.stated_language
    return [FilePair(syntax, path, path, (source, code)) for code in languages if code]


def read_keyed(
    syntaxes: Mapping[Path, type[Catalog]], named: Collection[Path], reading: ReadContext
) -> Iterator[Bitext]:
    for path, syntax in syntaxes.items():
        if syntax.is_bilingual:
            pairs = bilingual_pairs(syntax, path, reading)
            if not pairs and reading.wanted[1]:
                pairs = [FilePair(syntax, path, path, (None, reading.wanted[1]))]
            yield from (pair.bitext(reading) for pair in pairs)
    monolingual = [
        path
        for path, syntax in syntaxes.items()
        if not syntax.is_bilingual and (not syntax.has_other_uses or _is_meant(path, named))
    ]
    paired: set[Path] = set()
    for members in find_families(monolingual, reading.wanted):
        for pair in _pairs(syntaxes[members[0].path], members, reading.wanted):
            paired.update(member.path for member in members)
            yield pair.bitext(reading)
    lone = [path for path in monolingual if path not in paired and path in named]
    reading.skipped["files without a partner"] += len(monolingual) - len(paired) - len(lone)
    if len(lone) == 2 and syntaxes[lone[0]] is syntaxes[lone[1]]:
        yield _named_pair(syntaxes[lone[0]], lone[0], lone[1], reading).bitext(reading)
    elif lone:
        raise CorpusError(
            "has no partner: it holds one language, so give the other language's file too, "
            "or the folder that holds both",
            lone[0],
        )


def _is_meant(path: Path, named: Collection[Path]) -> bool:
    tops = (top for top in named if path.is_relative_to(top))
    return any(top == path or is_among_translations(path, top) for top in tops)


def _pairs(syntax: type[Catalog], members: Sequence[Member], wanted: Sides) -> Iterator[FilePair]:
    """A model runs both ways, so English is read as the source whichever way was asked for."""
    first, second = wanted
    is_into_english = bool(second and closeness(second, ENGLISH))
    codes = [member.place.language for member in members]
    if is_into_english and first and nearest_languages(first, codes):
        first, second = second, first
    source = source_member(syntax, members, first or ENGLISH)
    is_pair = source is None and len(members) == 2 and not first
    keys = keys_member(syntax, members, source, first or ENGLISH)
    if keys and not (is_pair and not second):
        for member in members:
            if (code := member.place.language) and not same_variety(code, first or ENGLISH):
                yield FilePair(syntax, keys.path, member.path, (first or ENGLISH, code))
        return
    source = members[0] if is_pair else source
    if source is None:
        return
    for member in members:
        language = member.place.language
        if language is None and second and not nearest_languages(second, codes):
            language = second
        if language and member is not source and language != (first or ENGLISH):
            yield FilePair(syntax, source.path, member.path, (source.place.language, language))


def _named_pair(
    syntax: type[Catalog], source: Path, target: Path, reading: ReadContext
) -> FilePair:
    """Two files that follow no convention: the source is the one that was named first."""
    first, second = (
        syntax.open(path, reading).stated_language or own_language(path, reading.wanted)
        for path in (source, target)
    )
    if second is None or first == second:
        first, second = reading.wanted
    if second is None:
        raise CorpusError("does not name its language; give --from and --to", target)
    return FilePair(syntax, source, target, (first, second))
