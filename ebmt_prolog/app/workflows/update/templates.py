"""The template that a PO, XLIFF or Qt file is brought up to date with."""

import re
from collections.abc import Sequence
from pathlib import Path

from ebmt_prolog.formats.document import Document
from ebmt_prolog.formats.encoding import preview
from ebmt_prolog.formats.keyed.places import places
from ebmt_prolog.support.files.reading import read_chunks
from ebmt_prolog.text.language_codes import parse_code

_CREATED = re.compile(r"POT-Creation-Date: *(\d{4}-\d\d-\d\d)")
_MOST_LEVELS = 3
"""As from `locale/de/LC_MESSAGES/app.po` up to `locale/`."""


def is_template_for(template: Document, document: Document) -> bool:
    """A template shares most sources with its translations; a name alone may mislead."""
    ours, theirs = set(template.sources), set(document.sources)
    return 2 * len(ours & theirs) >= min(len(ours), len(theirs))


def template_of(path: Path, candidates: Sequence[Path]) -> Path | None:
    """The one that the names suggest, or None where they leave a doubt."""
    if path.suffix != ".po":
        families = {place.family for place in places(path, ())}
        kin = (c for c in candidates if families & {place.family for place in places(c, ())})
        return next((other for other in kin if other != path), None)
    templates = [candidate for candidate in candidates if candidate.suffix == ".pot"]
    template = _named_alike(path, templates)
    return None if template is None or _is_older(template, path) else template


def _named_alike(path: Path, templates: Sequence[Path]) -> Path | None:
    for folder in path.parents[:_MOST_LEVELS]:
        near = [t for t in templates if folder in (t.parent, t.parent.parent)]
        beside = [template for template in near if template.parent == folder]
        for stem in (path.stem, re.sub(r"[-_.][^-_.]+$", "", path.stem)):
            alike = [template for template in near if template.stem == stem]
            own = [template for template in alike if template in beside] or alike
            if len(own) == 1 and (own[0] in beside or own[0].parent.name == "templates"):
                return own[0]
        if folder == path.parent and len(beside) == 1 and parse_code(path.stem):
            return beside[0]
    return None


def _is_older(template: Path, catalog: Path) -> bool:
    """Projects that extract their strings when they build often leave an old template behind."""
    ours, theirs = (
        _CREATED.search(preview(next(read_chunks(p), b""))) for p in (template, catalog)
    )
    return bool(ours and theirs and ours[1] < theirs[1])
