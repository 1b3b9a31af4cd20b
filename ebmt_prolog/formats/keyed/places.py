"""Where each platform keeps a language's file: `values-fr/`, `fr.lproj/`, `app_fr.arb`."""

import os
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple, TypeAlias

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

_OLD_CODES = {"he": "iw", "id": "in", "yi": "ji"}
"""Many versions of Android look only for these."""
_ANDROID = re.compile(r"values(?:-(b\+[\w+]+|(?!car\b)[a-z]{2,3}(?:-r[A-Z]{2})?)(?!\w))?(-.*)?")
_CODE = re.compile(r"[a-z]{2,3}(?:[-_@][A-Za-z0-9]+)*")
_HOLDS_TEXTS = re.compile(r"(?i)nls|i18n|l10n|lang|locale|messages|strings|translation")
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
    if folder.endswith(".lproj"):
        name = folder.removesuffix(".lproj")
        code = None if name == "Base" else parse_code(name) or parse_name(name)
        family = Family(os.path.join(above, ""), f".lproj/{path.name}", "apple")
        return [Place(family, code, name)] if code or name == "Base" else []
    return [*_in_name(path, wanted), *_in_folders(path, wanted)]


def _in_name(path: Path, wanted: Known) -> Iterator[Place]:
    folder = os.path.join(path.parent, "")
    stem, suffix = path.stem, path.suffix
    for start in (0, *(gap.end() for gap in re.finditer("[-_.]", stem))):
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
    elif _HOLDS_TEXTS.search(stem):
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
    """For a file without a partner. A folder far above it proves nothing."""
    for place in places(path, wanted):
        is_near = place.family.after.count("/") <= 1
        if place.language and is_near:
            return place.language
    return None


def missing_fallback(path: Path, wanted: Known) -> Path | None:
    """Flutter builds with `app_pt_BR.arb` only if there is an `app_pt.arb` too."""
    place = next(iter(places(path, wanted)), None) if path.suffix == ".arb" else None
    if place is None or place.family.has_folders or "-" not in (place.language or ""):
        return None
    base = re.split("[-_]", place.written)[0]
    has_base = any(own_language(other, (base,)) == base for other in path.parent.glob("*.arb"))
    return None if has_base else place.path_for(base)
