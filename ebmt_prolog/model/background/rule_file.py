"""`background.pl`, and the index by which a phrase's clauses are found without reading the rest."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from urllib.parse import quote, unquote
from zlib import crc32

import numpy as np

from ebmt_prolog.methods.proposal import Borrowed
from ebmt_prolog.methods.templates.prolog import DIRECTIVES, format_rule, parse_rule
from ebmt_prolog.methods.templates.template import BACKGROUND, Symbol
from ebmt_prolog.model.background import names
from ebmt_prolog.model.background.wording import key_word
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.model.store.arrays import dump_arrays, load_arrays
from ebmt_prolog.model.store.contents import Contents, packed

_HEADER = """\
{}
% Rules from other projects' translations, {} on the left and {} on the right, commonest first.
% They are in background.pl.gz, for zless and zgrep, and  swipl background.pl  loads them.
% "in=" names a catalog that has the rule. Its text is under that project's licence.
% '%s' stands for any placeholder or number. Do not edit the rules: to block one, give its id
% to  ebmt-prolog forget MODEL --rule ID,  and write rules of your own in rules.pl.
{}

"""
_CATALOG = " in="
REVERSE_WEIGHT = 0.3
"""The rules for one source are ranked by their confidence, and so far by that of the way back."""

_quoted = lru_cache(partial(quote, errors="backslashreplace"))


def key(symbols: Iterable[Symbol]) -> tuple[Symbol, ...]:
    """What a side is looked up by."""
    return tuple([key_word(s) if isinstance(s, str) else s for s in symbols])


def _hash(symbols: Iterable[Symbol]) -> int:
    return crc32(" ".join(map(str, symbols)).encode())


def format_background_rule(rule: Borrowed) -> str:
    template = rule.template._replace(methods=()) if rule.template.methods else rule.template
    return f"{format_rule(template)}{_CATALOG}{_quoted(rule.catalog)}"


def rule_files(rules: Sequence[Borrowed], codes: tuple[str, str]) -> dict[str, bytes]:
    first, second = (json.dumps(code)[1:-1] for code in codes)
    header = _HEADER.format(DIRECTIVES[0], first, second, DIRECTIVES[1]).encode()
    lines = [header, *(f"{format_background_rule(rule)}\n".encode() for rule in rules)]
    ends = np.cumsum(list(map(len, lines)))
    arrays = {"line_ends": ends.astype(np.min_scalar_type(ends[-1]))}
    templates = [rule.template for rule in rules]
    shares = np.log([[t.use(side).confidence for t in templates] for side in (0, 1)])
    for side in (0, 1):
        keys = np.array([_hash(key(t.side(side).symbols)) for t in templates], np.uint32)
        merits = shares[side] + REVERSE_WEIGHT * shares[1 - side]
        order = np.lexsort((-merits, keys)).astype(np.int32)
        arrays |= {f"keys_{side}": keys[order], f"numbers_{side}": order}
    files = {names.RULES: header, names.INDEX: dump_arrays(arrays)}
    return files | packed(names.RULES, b"".join(lines))


class RuleFile:
    """The rules, turned to one direction. A rule's number is its place in the file."""

    def __init__(self, contents: Contents, side: int) -> None:
        self._side = side
        self._text = contents.unpacked(names.RULES)
        with contents.reading(names.INDEX):
            index = load_arrays(contents.files.read(names.INDEX))
            self._ends = index["line_ends"]
            self._keys, self._numbers = index[f"keys_{side}"], index[f"numbers_{side}"]
        self.rule = lru_cache(1 << 12)(self._rule)

    def rules(self, may_match: Callable[[str], bool]) -> Iterator[Borrowed]:
        """In the file's order. Judging by the line is much cheaper than parsing it."""
        return (self._rule(n) for n in range(len(self._numbers)) if may_match(self.line(n)))

    def line(self, number: int) -> str:
        return self._text[self._ends[number] : self._ends[number + 1]].decode().rstrip("\n")

    def _rule(self, number: int) -> Borrowed:
        line, _, catalog = self.line(number).rpartition(_CATALOG)
        template = parse_rule(line)._replace(methods=(BACKGROUND,))
        return Borrowed(template.reversed() if self._side else template, unquote(catalog))

    def with_source(self, wanted: tuple[Symbol, ...]) -> Array:
        """The numbers of the rules with this `key`, best first. Another key may share its hash."""
        code = np.uint32(_hash(wanted))
        return self._numbers[self._keys.searchsorted(code) : self._keys.searchsorted(code, "right")]

    def find(self, rule_id: str) -> Borrowed | None:
        place = self._text.find(f"%: id={rule_id} ".encode()) if rule_id.isalnum() else -1
        return None if place < 0 else self.rule(int(self._ends.searchsorted(place, "right")) - 1)
