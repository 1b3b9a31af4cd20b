"""Putting blocks into a translated document and taking them out, without harm to the others."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ebmt_prolog.formats.keyed.entries import line_break
from ebmt_prolog.formats.ledger.records import Before
from ebmt_prolog.formats.prose.blocks import LINE_BREAK, ROW, Block, Prose
from ebmt_prolog.formats.prose.matching import WRITTEN, Matching
from ebmt_prolog.text.structure.offsets import Splice, Spliced

_BLANK_LINE = "\n\n"


class Edit(NamedTuple):
    splice: Splice
    replaced: range
    """The positions of the blocks that go."""
    blocks: Sequence[Block] = ()
    """What the parser must find in their place, but for offsets."""


def edited(document: Prose, edits: Sequence[Edit]) -> tuple[Prose, list[int]]:
    """The document with those edits that give the blocks that they promise, and their numbers.

    Markdown's lines depend on each other: without its parent, a nested item may turn into code.
    """
    kept: list[int] = []
    result, waiting = document, [range(len(edits))] if edits else []
    while waiting:
        batch = waiting.pop()
        tried = sorted((edits[k] for k in (*kept, *batch)), key=lambda edit: edit.splice[:2])
        text = Spliced(document.text, (edit.splice for edit in tried)).text
        parsed, expected = Prose(text, document.is_markdown), list(document.blocks)
        for edit in reversed(tried):
            expected[edit.replaced.start : edit.replaced.stop] = edit.blocks
        if list(map(_outline, parsed.blocks)) == list(map(_outline, expected)):
            result, kept = parsed, [*kept, *batch]
        elif len(batch) > 1:
            waiting += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
    return result, kept


def _outline(block: Block) -> tuple[object, ...]:
    return block.kind, block.nesting, block.text


def replacement(
    document: Prose, positions: Sequence[int], blocks: Sequence[Block], written: str = ""
) -> Edit:
    """New blocks in the place of others. Unless `written`, they take the old bullet and indent."""
    first, last = (document.blocks[positions[k]] for k in (0, -1))
    text = _BLANK_LINE.join(_with_margin(block, first.margin) for block in blocks)
    splice = Splice(first.start, last.end, written or _with_line_ends(text, document))
    in_place = [block._replace(nesting=first.nesting) for block in blocks]
    return Edit(splice, range(positions[0], positions[-1] + 1), in_place)


def removals(matching: Matching, positions: Collection[int]) -> Iterator[Edit]:
    """An edit that removes each stretch of these blocks of the translation."""
    document = matching.target
    for is_leaving, group in groupby(range(len(document.blocks)), key=positions.__contains__):
        if not is_leaving:
            continue
        stretch = list(group)
        first, last = stretch[0], stretch[-1]
        above, below = _space(document, first), _space(document, last + 1)
        earlier = matching.by_target[first].record.before or {}
        if first == 0 and last + 1 == len(document.blocks):
            text = ""
        elif first == 0 or last + 1 == len(document.blocks):
            text = below.text if first else above.text
        elif (place := _place(document, first - 1, last + 1)) in earlier:
            text = _with_line_ends(earlier[place], document)
        else:
            text = _widest(document, first, last + 1)
        yield Edit(Splice(above.start, below.end, text), range(first, last + 1))


def insertion(matching: Matching, stretch: Sequence[int]) -> tuple[Edit, Before]:
    """Some source blocks in their place in the translation, and the space that was there."""
    source, target, links = matching.source, matching.target, matching.by_source
    blocks, first, last = [source.blocks[i] for i in stretch], stretch[0], stretch[-1]
    previous = next((links[i] for i in reversed(range(first)) if i in links), None)
    position = previous.target[-1] + 1 if previous else 0
    # What only the translation has stays at its top, and in its section.
    while (not previous or blocks[0].is_heading) and position < len(target.blocks):
        if matching.by_target[position].source:
            break
        position += 1
    old = _space(target, position)

    def space(at: int, neighbour: int, partner: int) -> str:
        """The source's, if the translation has the same two blocks on either side of it."""
        if not target.blocks:
            return _space(source, at).text
        if neighbour not in matching.by_target:
            return old.text
        if partner in matching.by_target[neighbour].source:
            return _space(source, at).text
        other = target.blocks[neighbour]
        is_inside = other.kind == ROW or (other.nesting and blocks[0].nesting)
        return old.text if is_inside and 0 < position < len(target.blocks) else _BLANK_LINE

    inner = (_widest(source, i + 1, j) for i, j in pairwise(stretch))  # Some may be left out.
    spaces = [space(first, position - 1, first - 1), *inner]
    texts = (_with_margin(source.blocks[i], _margin_for(matching, i)) for i in stretch)
    text = "".join(map(str.__add__, spaces, texts)) + space(last + 1, position, last + 1)
    text = _with_line_ends(text, target) if target.blocks else text
    edit = Edit(old._replace(text=text), range(position, position), blocks)
    if not 0 < position < len(target.blocks):
        return edit, None
    # Beside an earlier block of ours, it is the space before that one went in.
    neighbours = (matching.by_target[j].record for j in (position - 1, position))
    earlier = (record.before or {} for record in neighbours if record.state in WRITTEN)
    inherited = {place: own for before in earlier for place, own in before.items() if place}
    place = _place(target, position - 1, position)
    return edit, inherited or {place: LINE_BREAK.sub("\n", old.text)}


def _place(document: Prose, above: int, below: int) -> str:
    return f"between {document.blocks[above].checksum} and {document.blocks[below].checksum}"


def _space(document: Prose, position: int) -> Splice:
    """What stands before the block at this position, or at the end."""
    blocks, text = document.blocks, document.text
    start = blocks[position - 1].end if position else 0
    end = blocks[position].start if position < len(blocks) else len(text)
    return Splice(start, end, text[start:end])


def _widest(document: Prose, *positions: int) -> str:
    return max((_space(document, at).text for at in positions), key=lambda own: own.count("\n"))


def _margin_for(matching: Matching, position: int) -> str:
    """A list may have other bullets or indents in the translation. The nearest items show them."""
    block, sources = matching.source.blocks[position], matching.source.blocks
    numbers = iter(re.findall(r"\d+", block.margin))
    reach = range(1, 50) if block.nesting else ()
    for i in (position + side * distance for distance in reach for side in (-1, 1)):
        if i in matching.by_source and _style(sources[i]) == _style(block):
            model = matching.target.blocks[matching.by_source[i].target[0]]
            if _style(model)[:2] == _style(block)[:2]:
                return re.sub(r"\d+", lambda found: next(numbers, found[0]), model.margin)
    return block.margin


def _style(block: Block) -> tuple[object, ...]:
    return block.nesting, block.opens_item, re.sub(r"\d+", "1", block.margin)


def _with_margin(block: Block, margin: str) -> str:
    old, new = hanging(block.margin), hanging(margin)
    rest = block.written[len(block.margin) :]
    return margin + (rest if old == new else re.sub(rf"(?<=\n){old}(?=.)", new, rest))


def hanging(margin: str) -> str:
    """The margin of a block's further lines."""
    return re.sub(r"[^>\t]", " ", margin)


def _with_line_ends(text: str, document: Prose) -> str:
    return line_break(document.text).join(LINE_BREAK.split(text))
