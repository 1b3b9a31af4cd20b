"""Play Framework's `conf/messages` and `conf/messages.fr`.

They look like .properties, but have no `\\uXXXX`, and every text goes through MessageFormat.
"""

import re

from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Item, Kind, Span, by_name
from ebmt_prolog.formats.keyed.icu import QUOTED_BRACES, with_text
from ebmt_prolog.text.structure import icu
from ebmt_prolog.text.structure.patterns import Branch, spelled

_LINE = re.compile(
    r"(?P<comment>#[^\r\n]*)"
    r"|(?P<head>(?P<key>[\w$.-]++)[ \t]*+=[ \t]*+)(?P<value>(?>(?:[^\\\r\n]++|\\(?:\r\n|.|\Z))*))"
    r"|\S",
    re.ASCII | re.DOTALL,
)
_ESCAPE = re.compile(r"\\(\r?\n|[n\\])")
_ESCAPED = {"n": "\n", "\\": "\\"}
_ESCAPES = str.maketrans({"\\": r"\\", "\n": r"\n", "'": "''"})
_TRIMMED = " \t\n"


class PlayCatalog(Catalog):
    def _parse(self) -> Item:
        entries = by_name(map(self._entry, self._entry_lines(_LINE)))
        return Item("", Kind.GROUP, children=entries, takes_children=True)

    def _entry(self, line: re.Match[str]) -> Item:
        if not line["key"]:
            raise self.fault("each entry must be written key=value", line.start())
        text = _ESCAPE.sub(lambda found: _ESCAPED.get(found[1], ""), line["value"])
        spans = Span(*line.span()), Span(*line.span("value"))
        entry = Item(line["key"], Kind.TEXT, *spans, head=line["head"])
        entry.obstacle = QUOTED_BRACES if re.search(r"'[{}]", text.replace("''", "")) else ""
        return with_text(entry, text.strip(_TRIMMED).replace("''", "'"))

    def lines(self, entry: Item) -> list[str]:
        return [entry.head + self.value(entry, entry)]

    def value(self, old: Item, new: Item) -> str:
        return icu.written(new.value).translate(_ESCAPES)

    def tidied(self, source: Branch, draft: str) -> str:
        return re.sub("''+", "'", draft).strip(_TRIMMED)

    def can_hold(self, text: str) -> bool:
        """Play's parser fails on these line ends, and has no escape for them."""
        return super().can_hold(text) and not re.search("[\r\x85\u2028\u2029]", text)

    def format_flags(self, entry: Item) -> tuple[str, ...]:
        return ("python-brace",) if "{" in spelled(entry.value) else ()
