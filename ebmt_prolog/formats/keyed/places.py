"""Where each platform keeps a language's file: `values-fr/`, `fr.lproj/`, `app_fr.arb`."""

import os
import re
from collections.abc import Collection, Iterator
from glob import escape
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ebmt_prolog.formats.keyed.catalog import files_near
from ebmt_prolog.text.language_codes import (
    Sides,
    base_language,
    closeness,
    parse_code,
    parse_name,
)

Known: TypeAlias = Collection[str | None]
"""Languages that the user has named."""

COMPOSE = "composeResources"
"""Compose Multiplatform's folder, whose files look like Android's."""
MOKO = ("moko-resources", "MR")
"""Those of moko-resources, in which `base/` has the source language."""

_OLD_CODES = {"he": "iw", "id": "in", "yi": "ji"}
"""Many versions of Android look only for these."""
_ANDROID = re.compile(r"values(?:-(b\+[\w+]+|(?!car\b)[a-z]{2,3}(?:-r[A-Z]{2})?)(?!\w))?(-.*)?")
_CODE = re.compile(r"[a-z]{2,3}(?:[-_@][A-Za-z0-9]+)*")
_NAMES_DEFAULT = re.compile(r"(?i)nls|i18n|l10n|lang|locale|messages|strings|translation")
_HOLDS_TEXTS = re.compile(rf"{_NAMES_DEFAULT.pattern}|translate|intl|locali[sz]|\bactive\.")
_PLAY = re.compile(r"messages(?:\.([a-z]{2,3}(?:-\w+)*))?")
_MOST_FOLDERS = 2
"""As in Docusaurus's `fr/docusaurus-theme-classic/navbar.json`."""
_TEMPLATES = "templates"
"""Pontoon's folder for the source language."""


class Family(NamedTuple):
    """The paths of one file in all languages: what stands before and after the language."""

    before: str
    after: str
    convention: str

    @property
    def has_folders(self) -> bool:
        """Whether the language names a folder, and not the file."""
        return "/" in self.after


class Place(NamedTuple):
    family: Family
    language: str | None
    """None for the default file, such as `values/strings.xml`."""
    written: str = ""
    """The language as the path spells it."""
    separator: str = ""
    """What stands between `family.before` and a language."""

    def spelling(self, language: str) -> str:
        if self.family.convention != "android":
            is_extension = self.family.before.endswith("/_locales/")
            has_underscore = is_extension or "_" in self.written or self.separator.endswith("_")
            has_underscore |= self.family.after.endswith(".php") and "-" not in self.written
            return language.replace("-", "_") if has_underscore else language
        if re.fullmatch(r"[a-z]{2,3}(-[A-Z]{2})?", language):
            base, _, region = language.partition("-")
            if not self.family.before.endswith(f"/{COMPOSE}/values"):
                base = _OLD_CODES.get(base, base)
            return f"{base}-r{region}" if region else base
        return f"b+{language.replace('-', '+')}"

    def path_for(self, written: str) -> Path:
        return Path(f"{self.family.before}{self.separator}{written}{self.family.after}")


def places(path: Path, wanted: Known) -> list[Place]:
    """Each way to read a path, the likeliest first. Its neighbours show which is right."""
    path = Path(os.path.abspath(path))
    folder, above = path.parent.name, path.parent.parent
    if path.suffix == ".xcstrings":  # It has every language. Xcode keeps some in `mul.lproj`.
        return []
    if path.suffix == ".xml" and (found := _ANDROID.fullmatch(folder)):
        tag = (found[1] or "").removeprefix("b+").replace("+", "-").replace("-r", "-")
        family = Family(str(above / "values"), f"{found[2] or ''}/{path.name}", "android")
        code = parse_code(tag)
        return [Place(family, code, found[1] or "", "-")] if code or not tag else []
    if path.suffix == ".xml" and above.name in MOKO:
        code = None if folder == "base" else parse_code(folder.replace("-r", "-"))
        family = Family(os.path.join(above, ""), f"/{path.name}", "moko")
        return [Place(family, code, folder)] if code or folder == "base" else []
    if is_plays(path):
        written = path.suffix[1:]
        return [
            Place(Family(str(path.with_suffix("")), "", "name"), parse_code(written), written, ".")
        ]
    if folder.endswith(".lproj"):
        name = folder.removesuffix(".lproj")
        code = None if name == "Base" else parse_code(name) or parse_name(name)
        family = Family(os.path.join(above, ""), f".lproj/{path.name}", "apple")
        return [Place(family, code, name)] if code or name == "Base" else []
    return [*_in_name(path, wanted), *_in_folders(path, wanted)]


def is_plays(path: Path) -> bool:
    """Whether it is `conf/messages` or `conf/messages.fr`. Elsewhere those are plain text."""
    found = _PLAY.fullmatch(path.name)
    is_named = found and (not found[1] or _language(found[1], ()))
    return bool(is_named) and "conf" in Path(os.path.abspath(path)).parts[-3:-1]


def is_among_translations(path: Path, top: Path) -> bool:
    """Whether a name from the folder `top` down says so, as `lang/` or `messages.ts` does."""
    above = Path(os.path.abspath(top)).parent
    return bool(_HOLDS_TEXTS.search(os.path.relpath(path, above)))


def _in_name(path: Path, wanted: Known) -> Iterator[Place]:
    folder = os.path.join(path.parent, "")
    stem, suffix = path.stem, path.suffix
    for start in (0, *(gap.end() for gap in re.finditer("[-_.]", stem))):
        if suffix == ".resx" and start and stem[start - 1] != ".":  # `Form_de` is a form's name.
            continue
        if code := _language(stem[start:], wanted):
            prefix, separator = stem[: max(start - 1, 0)], stem[start - 1 : start] if start else ""
            # In application-it.properties, the hyphen marks a profile and no language.
            convention = "profile" if (suffix, separator) == (".properties", "-") else "name"
            yield Place(Family(folder + prefix, suffix, convention), code, stem[start:], separator)
            if suffix == ".arb":  # Flutter takes all of a folder's files, whatever their names.
                yield Place(Family(folder, suffix, "folder"), code, stem[start:], stem[:start])
    first, dot, rest = path.name.partition(".")
    if "." in rest and (code := _language(first, wanted)):
        yield Place(Family(folder, dot + rest, "name"), code, first)
    if suffix == ".properties":
        yield Place(Family(folder + stem, suffix, "name"), None, separator="_")
    elif suffix == ".resx" or _NAMES_DEFAULT.search(stem):
        yield Place(Family(folder + stem, suffix, "name"), None, separator=".")


def _in_folders(path: Path, wanted: Known) -> Iterator[Place]:
    for folder in path.parents:
        code = _language(folder.name, wanted)
        if code or (folder.name == _TEMPLATES and path.suffix in (".ftl", ".pot")):
            after = f"/{path.relative_to(folder).as_posix()}"
            yield Place(
                Family(os.path.join(folder.parent, ""), after, "folders"), code, folder.name
            )


def _language(text: str, wanted: Known) -> str | None:
    """`app` and `dev` are languages' codes too, so a rare one counts only if it is asked for."""
    from babel import localedata

    if text in wanted:
        return text
    code = parse_code(text) if _CODE.fullmatch(text) else None
    if code is None:
        return None
    base = base_language(code)
    is_common = len(base) == 2 or localedata.exists(base)
    return code if is_common or any(other and closeness(code, other) for other in wanted) else None


def named_languages(source: Path, target: Path, wanted: Known) -> Sides:
    """What the paths of a file and its translation say of their languages."""
    ours, theirs = places(source, wanted), places(target, wanted)
    for first in ours:
        for second in theirs:
            if first.family == second.family and first.language != second.language:
                return first.language, second.language
    first_code, second_code = (own_language(path, wanted) for path in (source, target))
    return (None, None) if first_code == second_code else (first_code, second_code)


def own_language(path: Path, wanted: Known) -> str | None:
    """The language that a file's name or own folder gives. A folder further up proves nothing."""
    for place in places(path, wanted):
        is_near = place.family.after.count("/") <= 1
        if place.language and is_near:
            return place.language
    return None


def translations_beside(path: Path, wanted: Known) -> dict[Path, str]:
    """The language of a file and of each of its versions. Empty if its path names none."""
    readings = []
    for place in places(path, wanted):
        family = place.family
        if place.language and family.after.count("/") <= _MOST_FOLDERS:
            folder, start = os.path.split(family.before)
            others = files_near(path, Path(folder), f"{escape(start)}*{escape(family.after)}")
            languages = {
                other: own.language
                for other in others
                for own in places(other, wanted)
                if own.family == family and own.language
            }
            both = languages | {path: place.language}
            readings.append(dict(sorted(both.items(), key=itemgetter(1))))
    return max(readings, key=len, default={})


def missing_fallback(path: Path, wanted: Known) -> Path | None:
    """Flutter builds with `app_pt_BR.arb` only if there is an `app_pt.arb` too."""
    place = next(iter(places(path, wanted)), None) if path.suffix == ".arb" else None
    if place is None or place.family.has_folders or "-" not in (place.language or ""):
        return None
    base = re.split("[-_]", place.written)[0]
    has_base = any(own_language(other, (base,)) == base for other in path.parent.glob("*.arb"))
    return None if has_base else place.path_for(base)
