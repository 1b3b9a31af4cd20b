"""A direction's rules as the journal leaves them, with marks brought up to date."""

from collections.abc import Callable, Iterator
from itertools import chain

from ebmt_prolog.result import Request
from ebmt_prolog.templates.template import Template
from ebmt_prolog.translating.corrections import RevisedMemory
from ebmt_prolog.translating.direction import Direction
from ebmt_prolog.translating.marks import is_marked, remarked


def current_rules(
    direction: Direction, may_match: Callable[[str], bool] | None = None
) -> Iterator[Template]:
    """The corrections, newest first, and then the learned rules that are left.

    Learned rules whose line fails `may_match` may be left out.
    """
    memory, revision = direction.memory, direction.revision
    if not isinstance(memory, RevisedMemory):
        return (rule for _, rule in direction.table.rules(may_match))
    ids = [id for id in revision.current() if id > revision.learned]
    marked = _marked(direction, ids, memory.hidden) if is_marked(direction) else {}
    added = [marked.get(id) or revision.template(id, direction.side) for id in reversed(ids)]
    added = [template for template in added if template.source.symbols and template.target.symbols]
    changed = {memory.rules[id - 1]: rule for id, rule in marked.items() if id <= revision.learned}
    lines = {direction.table.line(number) for number in changed if number >= 0}

    def wanted(line: str) -> bool:
        return line in lines or may_match is None or may_match(line)

    withdrawn, keys = set(memory.withdrawn), {template.key for template in added}
    learned = (
        changed.get(number, rule)
        for number, rule in direction.table.rules(wanted)
        if number not in withdrawn and rule.key not in keys
    )
    return chain(added, learned)


def _marked(direction: Direction, added: list[int], gone: set[int]) -> dict[int, Template]:
    touched = [*added, *gone]
    for id in tuple(touched):
        tokens = direction.revision.pair(id, direction.side).source.tokens
        touched += [pair.id for pair, _ in direction.learned.nearest(tokens, Request(""))]
    return remarked(direction, touched, gone)
