"""Which block of a translated document belongs to which source block, and whose text it is.

A document has no keys. The ledger has a checksum and the source text of each translated block, so
it settles all that has not been edited since the last run. The aligner settles the rest.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby
from math import inf
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Levenshtein

from ebmt_prolog.formats.keyed.authorship import KEPT
from ebmt_prolog.formats.keyed.copies import PHRASE_WORDS, is_padded, phrase_length
from ebmt_prolog.formats.ledger.records import (
    OURS,
    PEOPLES,
    TO_CHECK,
    Key,
    Record,
    State,
    advanced,
    by_key,
    short_checksum,
)
from ebmt_prolog.formats.prose.alignment import SKIP, Aligner, Group, Pair
from ebmt_prolog.formats.prose.blocks import Block, Prose
from ebmt_prolog.support.gc_control import collector_paused

IN_DOUBT = "may not belong to this source"
WRITTEN = (State.DRAFT, State.STAND_IN)
"""The states of the blocks that we have put into a document."""
LEAST_SURE_SHARE = 0.25
"""With fewer of its blocks aligned, a document is not taken for a translation of the source."""

_THEIRS = (State.TRANSLATION, State.STALE, State.FORMER)
"""A text in these states is a person's, and surely of the source that its record has."""
_PRESENT = (*WRITTEN, *PEOPLES, State.COPY)
_LEAST_JUDGED = 5
_SIMILAR = 60
"""A text that is this similar to an earlier one, in percent, is a revision of it."""
_MOST_MOVES = 3
_KEY_WORDS = 4


class Link(NamedTuple):
    """Some blocks of the translation, with their source blocks, if any."""

    source: Group
    target: Group
    record: Record


class Matching:
    def __init__(
        self,
        source: Prose,
        target: Prose,
        history: Sequence[Record],
        drafts_elsewhere: Iterable[Record] = (),
        *,
        is_variety: bool = False,
    ) -> None:
        """In a variety of the source's language, a copy of the source is a translation."""
        self.source, self.target, self.history = source, target, history
        self.is_variety = is_variety
        self.keys = block_keys(source.blocks)
        self._key_set = set(self.keys)
        self._by_key = by_key(history)
        self._checksums = [block.checksum for block in target.blocks]
        self._places: defaultdict[str, list[int]] = defaultdict(list)
        for position, checksum in enumerate(self._checksums):
            self._places[checksum].append(position)
        self._by_checksums: defaultdict[tuple[str, ...], list[Record]] = defaultdict(list)
        for record in sorted([*history, *drafts_elsewhere], key=_rank):
            if not self._is_only_alike(record):
                self._by_checksums[record.checksums].append(record)
        self.by_source: dict[int, Link] = {}
        self.by_target: dict[int, Link] = {}
        self._earlier: dict[int, Record] = {}
        """For blocks that are not linked yet, what the ledger says of their text."""

        self._link_unchanged()
        self._link_moved()
        self._align_the_rest()
        self._settle_stand_ins()
        if not is_variety:
            self._find_padding()

    @property
    def links(self) -> list[Link]:
        """In the translation's order. Each of its blocks is in one."""
        return [link for j, link in sorted(self.by_target.items()) if j == link.target[0]]

    def missing(self) -> Iterator[list[int]]:
        """Each stretch of source blocks that the translation lacks."""
        positions = range(len(self.source.blocks))
        stretches = groupby(positions, key=self.by_source.__contains__)
        return (list(stretch) for is_linked, stretch in stretches if not is_linked)

    @cached_property
    def left_out(self) -> set[int]:
        """The missing blocks that a person has taken out, or that were missing from the start."""
        missing = (i for stretch in self.missing() for i in stretch if self.target.blocks)
        return {
            i
            for i in missing
            if not self.history or self._had(i, State.STAND_IN, State.REJECTED)
            if not self.source.blocks[i].label
        }

    @cached_property
    def is_unrelated(self) -> bool:
        prose = [link for link in self.links if self.target.blocks[link.target[0]].prose]
        sure = sum(bool(link.source) and IN_DOUBT not in link.record.notes for link in prose)
        # A few blocks prove little, unless they are a stub beside a long source.
        expected = LEAST_SURE_SHARE * sum(bool(block.prose) for block in self.source.blocks)
        is_judged = max(len(prose), expected) >= _LEAST_JUDGED
        return not self.history and is_judged and sure < LEAST_SURE_SHARE * len(prose)

    @cached_property
    def records(self) -> list[Record]:
        """The document's page of the ledger."""
        standing = [link.record for link in self.links]
        standing += [Record(self.keys[i], State.STAND_IN, "") for i in sorted(self.left_out)]
        if all(link.record.state in WRITTEN for link in self.links):
            standing += [record for record in self.history if record.state is State.BLANK]
        return advanced(self.history, standing, self._key_set)

    def then(
        self, target: Prose, added: Iterable[Record], forgotten: Container[Key] = ()
    ) -> "Matching":
        """After an edit. Judging it anew gives the very records that the next run will find.

        The `forgotten` keys lose the records of what stood there, and keep those of past drafts.
        """
        older = (
            record._replace(state=State.PAST)
            if record.key in forgotten and record.state is State.DRAFT
            else record
            for record in self.records
            if record.key not in forgotten or record.state in OURS
        )
        return Matching(self.source, target, [*added, *older], is_variety=self.is_variety)

    def source_text(self, group: Group) -> str:
        return " ".join(self.source.blocks[i].text for i in group)

    def _had(self, i: int, *states: State) -> bool:
        return any(record.state in states for record in self._by_key.get(self.keys[i], ()))

    def _link(self, source: Group, target: Group, record: Record) -> None:
        key = self.keys[source[0]] if source else record.key
        record = record._replace(
            key=key if source or key not in self._key_set else (f"{key[0]}-at-{target[0]}",),
            checksums=tuple(self._checksums[j] for j in target),
            text=" ".join(self.target.blocks[j].text for j in target),
        )
        link = Link(source, target, record)
        self.by_source |= dict.fromkeys(source, link)
        self.by_target |= dict.fromkeys(target, link)

    def _free(self) -> tuple[list[int], list[int]]:
        return (
            [i for i in range(len(self.source.blocks)) if i not in self.by_source],
            [j for j in range(len(self.target.blocks)) if j not in self.by_target],
        )

    # What the ledger settles.

    def _is_only_alike(self, record: Record) -> bool:
        """Whether this text of ours has gone, and the blocks that read like it are people's.

        Their records have been entered before ours. One with its source is told by its place.
        """
        if record.state not in (*OURS, State.STAND_IN) or len(record.checksums) != 1:
            return False
        theirs = [r for r in self._by_checksums.get(record.checksums, ()) if r.state in PEOPLES]
        is_adrift = any(r.key not in self._key_set or r.state in TO_CHECK for r in theirs)
        return is_adrift and len(self._places[record.checksums[0]]) <= len({r.key for r in theirs})

    def _link_unchanged(self) -> None:
        """Link the unchanged blocks in order, since a heading such as "Example" may recur."""
        present = {(checksum,) for checksum in self._checksums}
        known = [
            record
            for record in sorted(self.history, key=_rank)
            if record.checksums in present and not self._is_only_alike(record)
        ]
        by_text = {record.source: record for record in reversed(known)}
        by_place = {(record.key, record.source): record for record in reversed(known)}
        records = [
            by_place.get((key, block.text)) or by_text.get(block.text)
            for key, block in zip(self.keys, self.source.blocks, strict=True)
        ]
        expected = [record.checksums[0] if record else "" for record in records]
        for i, j, size in Levenshtein.editops(expected, self._checksums).as_matching_blocks():
            for k, record in enumerate(filter(None, records[i : i + size])):
                self._link((i + k,), (j + k,), self._as_unchanged(self._own(j + k, record)))

    def _own(self, position: int, record: Record) -> Record:
        """Of the records with this one's source and text, that of the block at this position."""
        alike = [r for r in self._by_checksums[record.checksums] if r.source == record.source]
        if len(places := self._places[self._checksums[position]]) > 1:
            present = {r.key: r for r in reversed(alike) if r.state in _PRESENT}
            if len(present) == len(places):
                in_order = sorted(present, key=lambda key: (len(key[0]), key))
                return present[in_order[places.index(position)]]
        return alike[0]

    def _link_moved(self) -> None:
        """Link moved blocks, merged paragraphs, and our own blocks whose source has gone."""
        sources, targets = self._free()
        waiting: defaultdict[str, list[Group]] = defaultdict(list)
        for group in [*((i,) for i in sources), *_neighbours(sources)]:
            waiting[self.source_text(group)].append(group)
        used = {(record.source, record.checksums) for _, _, record in self.links}
        for group in [*_neighbours(targets), *((j,) for j in targets)]:
            known = self._by_checksums.get(tuple(self._checksums[j] for j in group))
            if not known or not self.by_target.keys().isdisjoint(group):
                continue
            free = (
                (source, record)
                for record in known
                for source in waiting.get(record.source, ())
                if self.by_source.keys().isdisjoint(source)
            )
            # A record without a key is another file's, and counts only with its very source.
            own = sorted((r for r in known if r.key), key=lambda r: (r.source, r.checksums) in used)
            if found := next(free, None):
                self._link(found[0], group, self._as_unchanged(self._own(group[0], found[1])))
            elif own:
                earlier = self._own(group[0], own[0])
                # If there are more such blocks than we wrote, a person has made one.
                places = self._places[self._checksums[group[0]]]
                is_counted = sum(r.state in _PRESENT for r in own) >= len(places)
                if earlier.state in WRITTEN and KEPT not in earlier.notes and is_counted:
                    self._link((), group, earlier)
                else:
                    self._earlier |= dict.fromkeys(group, earlier)

    def _as_unchanged(self, record: Record) -> Record:
        """The record of a block that has the text and the source that it names."""
        if record.state in (*PEOPLES, State.FORMER):
            return record._replace(state=State.TRANSLATION)
        alike = {r.state for r in self._by_checksums[record.checksums] if r.source == record.source}
        was_theirs = State.FORMER in alike and State.TRANSLATION not in alike
        if record.state in OURS and (was_theirs or record.state is not State.DRAFT):
            notes = tuple(dict.fromkeys([*record.notes, KEPT]))
            return record._replace(state=State.DRAFT, notes=notes)
        return record

    # What the aligner settles.

    @collector_paused()
    def _align_the_rest(self) -> None:
        if all(self._free()):
            aligner = Aligner(self.source.blocks, self.target.blocks)

            def in_place() -> list[Pair]:
                slots = self._slots()
                return [p for slot in slots for p in aligner.pairs(*slot, self._hint_in_place)]

            pairs = in_place()
            if sum(pair.is_sure for pair in pairs) < max(map(len, self._free())):
                known = (Pair(own.source, own.target, True) for own in self.links if own.source)
                aligner.learn_words([*known, *pairs])
                pairs = in_place()
            self._link_pairs(pairs)
            for _ in range(_MOST_MOVES):  # Each round finds the sections that keep one order.
                if not (moved := list(self._moved(aligner.pairs(*self._free(), self._hint)))):
                    break
                self._link_pairs(moved)
                self._link_pairs(in_place())
        for j in self._free()[1]:
            earlier = self._earlier.get(j, Record((f"+{self._checksums[j]}",), State.FORMER, ""))
            is_theirs = earlier.state in _THEIRS
            state = State.TRANSLATION if is_theirs else State.UNSURE
            self._link((), (j,), Record(earlier.key, state, earlier.source))

    def _moved(self, pairs: Sequence[Pair]) -> Iterator[Pair]:
        """Sections move. Two lone blocks may only be alike, unless the ledger knows one."""
        starts = {(pair.source[0], pair.target[0]) for pair in pairs}
        for pair in (pair for pair in pairs if pair.is_sure):
            i, j = pair.source[0], pair.target[0]
            has_company = (i - 1, j - 1) in starts or (i + 1, j + 1) in starts
            yield pair._replace(is_sure=has_company or j in self._earlier)

    def _slots(self) -> Iterator[tuple[list[int], list[int]]]:
        """The free blocks of both sides that follow the same link."""
        following: defaultdict[int, list[int]] = defaultdict(list)
        last = -1
        for j in range(len(self.target.blocks)):
            if j not in self.by_target:
                following[last].append(j)
            elif self.by_target[j].source:
                last = self.by_target[j].source[-1]
        return ((stretch, following[stretch[0] - 1]) for stretch in self.missing())

    def _hint(self, i: int, j: int) -> float:
        """A block that the ledger knows goes with a source that is like its old one."""
        if (earlier := self._earlier.get(j)) is None:
            return 0.0
        if earlier.key == self.keys[i]:  # It was stale the last time too.
            return -5 * SKIP
        if not earlier.source:
            return SKIP
        texts = earlier.source, self.source.blocks[i].text
        is_revision = max(fuzz.ratio(*texts), fuzz.token_set_ratio(*texts) - 5) >= _SIMILAR
        return (fuzz.ratio(*texts) - _SIMILAR + 10) / 4 if is_revision else -inf

    def _hint_in_place(self, i: int, j: int) -> float:
        """A block that has taken another's place is its revision, however unlike it is."""
        if j in self._earlier and self._earlier[j].source and self._is_alone(i, j):
            return max(self._hint(i, j), 0.0)
        is_revision = j not in self._earlier and self._had(i, *_PRESENT)
        return -3 * SKIP if is_revision and i not in self._unwanted else self._hint(i, j)

    def _is_alone(self, i: int, j: int) -> bool:
        """Whether the neighbours of both blocks are linked already."""
        sides = (i, self.by_source, self.source), (j, self.by_target, self.target)
        return all(
            k in linked or k in (-1, len(document.blocks))
            for at, linked, document in sides
            for k in (at - 1, at + 1)
        )

    @cached_property
    def _unwanted(self) -> set[int]:
        absent = {r.key for r in self.history if r.state is State.STAND_IN and not r.checksums}
        return {i for i, key in enumerate(self.keys) if key in absent}

    def _link_pairs(self, pairs: Iterable[Pair]) -> None:
        for pair in pairs:
            self._link(pair.source, pair.target, self._persons_record(pair))

    def _persons_record(self, pair: Pair) -> Record:
        source, (i, *_) = self.source_text(pair.source), pair.source
        record = Record((), State.TRANSLATION, source, notes=() if pair.is_sure else (IN_DOUBT,))
        earlier = next(filter(None, map(self._earlier.get, pair.target)), None)
        if earlier and (earlier.source or earlier.state is State.UNSURE):
            is_theirs = earlier.state in _THEIRS
            if is_theirs and earlier.source.lower() == source.lower():
                return record._replace(notes=earlier.notes)
            is_sure = is_theirs and IN_DOUBT not in earlier.notes
            return Record((), State.STALE if is_sure else State.UNSURE, earlier.source)
        target = " ".join(self.target.blocks[j].text for j in pair.target)
        if self.keys[i] in self._by_key:
            # A revert may bring back a stand-in. A name is a person's answer to a wrong draft.
            is_copy = target == source and phrase_length(source) >= PHRASE_WORDS
            is_copy &= bool(self.source.blocks[i].prose) and not self.is_variety
            return Record((), State.COPY, source) if is_copy else record
        # A person may have edited our draft, and only then did its source change.
        if old := process.extractOne(
            source, self._lost_sources, scorer=fuzz.ratio, score_cutoff=_SIMILAR
        ):
            return Record((), State.UNSURE, old[0])
        is_outdated = pair.is_sure and self.source.blocks[i].prose and _disagree(source, target)
        return Record((), State.UNSURE, "") if is_outdated else record

    @cached_property
    def _lost_sources(self) -> list[str]:
        """The old sources of our blocks that have changed on both sides."""
        texts, checksums = {block.text for block in self.source.blocks}, set(self._checksums)
        ours = (r for r in self.history if r.state in WRITTEN and checksums.isdisjoint(r.checksums))
        return [record.source for record in ours if record.source and record.source not in texts]

    # Copies of the source.

    def _settle_stand_ins(self) -> None:
        """Code that we copied is a person's once they have taken over the prose beside it."""
        links, blocks = self.links, self.target.blocks
        theirs = "\n".join(own.record.text for own in links if own.record.state in PEOPLES).lower()
        for order in (links, links[::-1]):
            is_taken_over = False
            for source, target, record in order:
                block = blocks[target[0]]
                if block.prose:
                    was_ours = bool(source) and self._had(source[0], *WRITTEN)
                    is_taken_over = was_ours and record.state in PEOPLES
                elif record.state is State.STAND_IN and source:
                    is_used = block.label and block.label in theirs
                    if is_taken_over or is_used:
                        self._link(source, target, Record((), State.TRANSLATION, record.source))

    def _find_padding(self) -> None:
        """Where a translation began as a copy of its source, what is left of that is no one's."""
        links = [
            own for own in self.links if own.source and self.source.blocks[own.source[0]].prose
        ]
        new = [own for own in links if self.keys[own.source[0]] not in self._by_key]
        copies = [own for own in new if own.record.text == own.record.source]
        lengths = ([phrase_length(own.record.source) for own in each] for each in (new, copies))
        if copies and is_padded(*lengths):
            for source, target, record in copies:
                self._link(source, target, record._replace(state=State.COPY, notes=()))


def block_keys(blocks: Sequence[Block]) -> list[Key]:
    """Such as `close-the-file-3f9a1c`, and with `-2` where that text comes again."""
    seen: Counter[str] = Counter()
    keys: list[Key] = []
    for text in (block.text for block in blocks):
        words = re.findall(r"[^\W_]{1,12}", text[:100].lower())[:_KEY_WORDS]
        name = "-".join([*words, short_checksum(text, 6)])
        seen[name] += 1
        keys.append((f"{name}-{seen[name]}" if seen[name] > 1 else name,))
    return keys


def _rank(record: Record) -> tuple[bool, bool]:
    """A sort key for the records of one text: a person's first, and a past one last."""
    return record.state not in PEOPLES, record.state not in (*WRITTEN, State.COPY)


def _neighbours(positions: Sequence[int]) -> list[Group]:
    present = set(positions)
    return [(k, k + 1) for k in positions if k + 1 in present]


def _disagree(source: str, target: str) -> bool:
    """Whether each has a number that the other lacks, however its digits are grouped."""

    def lacks(text: str, other: str) -> bool:
        digits = "".join(str(int(sign)) for sign in other if sign.isdecimal())
        return any(str(int(piece)) not in digits for piece in re.findall(r"\d{1,20}", text))

    return lacks(source, target) and lacks(target, source)
