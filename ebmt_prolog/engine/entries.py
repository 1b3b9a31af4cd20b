"""A template as the engine takes it: numbers for words, and bit sets for what it may not do.

`prolog/index.pl` describes the entry, `r(Id, Cost, Target, Crossings, Rigid, Types)`.
"""

from collections.abc import Callable
from functools import lru_cache
from zlib import crc32

from ebmt_prolog.templates.template import USER, Side, Symbol, Template
from ebmt_prolog.text.placeholders import is_ordered, is_protected, literal_class


def entry_tail(
    template: Template, number: Callable[[str], int], stretchable: bool = True
) -> str | None:
    """An entry from its target on. None for a rule that would lose or reorder a placeholder."""
    source, target = template.source.symbols, template.target.symbols
    crossings = _crossings(source, target)
    if crossings is None:
        return None
    symbols = [number(s) if isinstance(s, str) else -s for s in target]
    rigid = _rigid(template) if stretchable else 0
    return f"{symbols},{crossings},{rigid},{_types(template)})".replace(" ", "")


def category_number(category: str, target: bool = False) -> int:
    return 2 * crc32(category.encode()) + target


@lru_cache(1 << 16)
def _role(symbol: Symbol) -> int:
    """0 for a word, 1 for a protected token, 2 for an ordered one, 3 for a variable."""
    return 3 if isinstance(symbol, int) else is_protected(symbol) + is_ordered(symbol)


def _crossings(source: tuple[Symbol, ...], target: tuple[Symbol, ...]) -> list[int] | None:
    before, after = list(filter(_role, source)), list(filter(_role, target))
    if before == after:
        return []
    if sorted(map(repr, before)) != sorted(map(repr, after)):
        return None
    before, after = ([s for s in symbols if _role(s) > 1] for symbols in (before, after))
    if [s for s in before if _role(s) == 2] != [s for s in after if _role(s) == 2]:
        return None
    fixed = (place for place, symbol in enumerate(after) if isinstance(symbol, str))
    places = [after.index(s) if isinstance(s, int) else next(fixed) for s in before]
    bits = [1 << (s - 1) if isinstance(s, int) else 0 for s in before]
    return sorted(
        {bits[a] | bits[b] for b in range(len(bits)) for a in range(b) if places[a] > places[b]}
    )


def _rigid(template: Template) -> int:
    """A word may stretch if it is linked, unmarked and not alone; a literal, if it is copied."""
    source, target = template.source.symbols, template.target.symbols
    linked = {i for i, _ in template.links}.difference(template.source.exact)
    rigid = 0
    for i, symbol in enumerate(source):
        if isinstance(symbol, int):
            continue
        if literal_class(symbol) and USER not in template.methods:
            free = source.count(symbol) == target.count(symbol)
        else:
            free = i in linked and len(source) > 1 and not literal_class(symbol)
        rigid |= (not free) << i
    return rigid


def _types(template: Template) -> str:
    source, target = template.source, template.target
    if not (source.category or source.slots or target.category or target.slots):
        return "none"
    gives = _categories(source.category, target.category)
    wants = [_categories(_slot(source, n), _slot(target, n)) for n in range(template.arity)]
    return f"types({gives},{wants})"


def _slot(side: Side, number: int) -> str:
    return side.slots[number] if side.slots else ""


def _categories(source: str, target: str) -> list[int]:
    """Meaning is judged on the source side alone, since that is where the segment is."""
    syntactic, _, semantic = source.partition("/")
    names = [(syntactic, False), (semantic and f"/{semantic}", False)]
    return [
        category_number(*name) for name in (*names, (target.partition("/")[0], True)) if name[0]
    ]
