"""A unit's length limit: XLIFF 1.2's `maxwidth` and `maxbytes`, and XLIFF 2's size restrictions."""

import re

from ebmt_prolog.formats.xml import Element, local_name
from ebmt_prolog.support.result import Limit
from ebmt_prolog.text.placeholders import INLINE_CODE

_RESTRICTIONS = "{urn:oasis:names:tc:xliff:sizerestriction:2.0}"
_ENCODINGS = {"xliff:utf8": "utf-8", "xliff:utf16": "utf-16-le", "xliff:utf32": "utf-32-le"}
# The standard's default unit is the pixel, but tools mean characters. No character is narrower.
_SIZE_UNITS = {None: "", "char": "", "glyph": "", "col": "", "byte": "utf-8"}
_MOST = re.compile(r"\s*(?:\d+\s*,\s*)?(\d{1,9})\s*")


def limit_of(unit: Element) -> Limit | None:
    """The unit's length limit. If it has two, the one with the smaller number."""
    if local_name(unit) == "trans-unit":
        encoding = _SIZE_UNITS.get(inherited(unit, "size-unit"))
        stated = [(inherited(unit, "maxwidth"), encoding), (inherited(unit, "maxbytes"), "utf-8")]
    else:
        size, storage = (unit.get(f"{_RESTRICTIONS}{n}Restriction") for n in ("size", "storage"))
        general, stored = _profiles(unit) if size or storage else ("", "")
        stated = [(size, "" if general == "xliff:codepoints" else None)]
        stated.append((storage, _ENCODINGS.get(stored)))
    limits = (
        Limit(int(most[1]), encoding, INLINE_CODE.pattern)
        for value, encoding in stated
        if encoding is not None and (most := _MOST.fullmatch(value or "")) and int(most[1])
    )
    return min(limits, default=None)


def _profiles(unit: Element) -> tuple[str, str]:
    """What the file counts. Other profiles than the standard's are a tool's own."""
    found = (file.find(f"{_RESTRICTIONS}profiles") for file in unit.iterancestors("{*}file"))
    stated = next((dict(profiles.attrib) for profiles in found if profiles is not None), {})
    return stated.get("generalProfile", "xliff:codepoints"), stated.get(
        "storageProfile", "xliff:utf8"
    )


def inherited(element: Element, attribute: str) -> str | None:
    values = (node.get(attribute) for node in (element, *element.iterancestors()))
    return next(filter(None, values), None)
