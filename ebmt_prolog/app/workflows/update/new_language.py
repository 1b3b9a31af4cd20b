"""Where a new language's PO, XLIFF and Qt files go, and what they are made from."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_prolog.app.workflows.update.app_targets import Target
from ebmt_prolog.app.workflows.update.walking import ProjectFiles
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.keyed.places import Family, Place, places
from ebmt_prolog.text.language_codes import closeness


def new_targets(existing: Sequence[Target], language: str, files: ProjectFiles) -> Iterator[Target]:
    """One beside each set of `existing` files. Those include templates, in the source language."""
    families: dict[Family, list[tuple[Place, Target]]] = {}
    for target in (each for each in existing if each.path.suffix != ".pot"):
        own = places(target.path, (target.language,))
        named = [place for place in own if closeness(place.language or "", target.language)]
        for place in (named or [place for place in own if not place.language])[:1]:
            families.setdefault(place.family, []).append((place, target))
    paths: dict[Path, Target] = {}
    for members in families.values():
        place, model = max(members, key=lambda member: _merit(member[1]))
        # gettext and Qt look for pt_BR.
        has_hyphen = any("-" in each.written for each, _ in members)
        is_posix = model.format is not registry.XLIFF and not has_hyphen
        written = language.replace("-", "_") if is_posix else place.spelling(language)
        paths[files.as_given(place.path_for(written))] = model
    if all(model.format is not registry.PO for model in paths.values()):
        templates = [target for target in existing if target.path.suffix == ".pot"]
        paths |= {_beside(own.path, language, templates): own for own in templates}
    for path, model in paths.items():
        if files.may_create(path):
            yield Target(model.format, model.source, path, language)


def _merit(target: Target) -> tuple[bool, int]:
    """A template is best, and then the file that seems to have most entries."""
    return target.source != target.path, target.source.stat().st_size


def _beside(template: Path, language: str, templates: Sequence[Target]) -> Path:
    """For a project's first catalog: `po/it.po` as in GNU's layout, else where gettext reads it."""
    folder, written = template.parent, language.replace("-", "_")
    if folder.name == "po" and sum(each.path.parent == folder for each in templates) == 1:
        return folder / f"{written}.po"
    folder = folder.parent if folder.name == "templates" else folder
    return folder / written / "LC_MESSAGES" / f"{template.stem}.po"
