"""Changing a translated document together with its records. Each change gives a new `Matching`."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ebmt_prolog.formats.ledger.records import REPLACED_COPY, Key, Record, State
from ebmt_prolog.formats.prose import editing
from ebmt_prolog.formats.prose.blocks import Block
from ebmt_prolog.formats.prose.matching import WRITTEN, Link, Matching


class Change(NamedTuple):
    link: Link
    blocks: Sequence[Block]
    """What takes the place of the link's blocks."""
    record: Record
    """Theirs, but for its checksums."""


def with_stand_ins(
    matching: Matching, stretches: Sequence[Sequence[int]], others: Sequence[Record]
) -> Matching:
    """With these source blocks copied into their places, and if so with the `others` too."""
    insertions = [editing.insertion(matching, stretch) for stretch in stretches]
    target, made = editing.edited(matching.target, [edit for edit, _ in insertions])
    records = []
    for number in made:
        edit, before = insertions[number]
        for i, block in zip(stretches[number], edit.blocks, strict=True):
            record = Record(matching.keys[i], State.STAND_IN, block.text, (block.checksum,))
            records.append(record._replace(before=before))
    return matching.then(target, [*records, *others]) if records else matching


def replaced(matching: Matching, changes: Sequence[Change]) -> Matching:
    edits, records, same = [], [], []
    for link, blocks, record in changes:
        record = record._replace(checksums=tuple(block.checksum for block in blocks))
        kinds = [matching.target.blocks[j].kind for j in link.target]
        if record.checksums == link.record.checksums and kinds == [b.kind for b in blocks]:
            same.append(record)  # It keeps whatever layout a formatter has given it.
        else:
            edits.append(editing.replacement(matching.target, link.target, blocks))
            records.append(record)
    target, made = editing.edited(matching.target, edits)
    added = [*same, *(records[number] for number in made)]
    return matching.then(target, added) if added else matching


def withdrawal(matching: Matching, link: Link) -> Change:
    """The source in the place of a draft."""
    record, block = link.record, matching.source.blocks[link.source[0]]
    if copy := (record.before or {}).get(""):
        margin = matching.target.blocks[link.target[0]].margin
        block = block._replace(written=copy, margin=margin) if copy.startswith(margin) else block
        return Change(link, [block], Record(record.key, State.COPY, record.source))
    stand_in = Record(record.key, State.STAND_IN, record.source, before=record.before)
    return Change(link, [block], stand_in)


def without(matching: Matching, leaving: Sequence[Link], state: State) -> Matching:
    """Take out our blocks, as past or rejected.

    The source stands in for a draft that a person's block depends on, such as a table's header.
    """
    if not leaving:
        return matching
    keys = {link.record.key for link in leaving}
    drafts = (link.record for link in leaving if link.record.state is State.DRAFT)
    decided = [record._replace(state=state, notes=(), before=None) for record in drafts]
    copies = [own for own in leaving if own.source and REPLACED_COPY in own.record.notes]
    matching = _removed(replaced(matching, [withdrawal(matching, own) for own in copies]), keys)
    for link in reversed(_written(matching, keys)):  # One block may have held back a stretch.
        matching = _removed(matching, {link.record.key})
    stuck = [withdrawal(matching, link) for link in _written(matching, keys) if link.source]
    matching = replaced(matching, stuck)
    return matching.then(matching.target, decided) if state is State.REJECTED else matching


def _written(matching: Matching, keys: Collection[Key]) -> list[Link]:
    return [own for own in matching.links if own.record.key in keys and own.record.state in WRITTEN]


def _removed(matching: Matching, keys: Collection[Key]) -> Matching:
    edits = list(editing.removals(matching, {link.target[0] for link in _written(matching, keys)}))
    target, made = editing.edited(matching.target, edits)
    gone = {matching.by_target[j].record.key for number in made for j in edits[number].replaced}
    return matching.then(target, [], gone) if gone else matching
