"""A direction's rules as the journal leaves them, with marks brought up to date."""

from collections.abc import Iterator
from itertools import chain

from ebmt_prolog.templates.template import Template
from ebmt_prolog.translating.corrections import RevisedMemory
from ebmt_prolog.translating.direction import Direction


def current_rules(direction: Direction) -> Iterator[Template]:
    """The corrections, newest first, and then the learned rules that are left."""
    memory, revision = direction.memory, direction.revision
    if not isinstance(memory, RevisedMemory):
        return iter(direction.table)
    ids = [id for id in revision.current() if id > revision.learned]
    added = [revision.template(id, direction.side) for id in reversed(ids)]
    withdrawn = set(memory.withdrawn)
    return chain(added, (t for n, t in enumerate(direction.table) if n not in withdrawn))
