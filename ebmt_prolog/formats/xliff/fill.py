"""Filling XLIFF 1.2 and 2.x."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Self

from lxml import etree

from ebmt_prolog.formats.document import (
    KEPT_UNFINISHED,
    REJECTED,
    Document,
    Draft,
    Gap,
    doubled_drafts,
)
from ebmt_prolog.formats.file_names import catalog_language
from ebmt_prolog.formats.inline import flatten, restore
from ebmt_prolog.formats.ledger import records
from ebmt_prolog.formats.ledger.records import Key, Record, is_rejected
from ebmt_prolog.formats.ledger.remarks import SEPARATOR
from ebmt_prolog.formats.xliff import attachments, merge, notes, recorded
from ebmt_prolog.formats.xliff.combine import has_edited_text, holds_work
from ebmt_prolog.formats.xliff.read import (
    SUBSTATE,
    Segment,
    State,
    check_size,
    example_of,
    has_words,
    room_for,
    segments,
    sources_were_copied,
    unit_languages,
    units_of,
)
from ebmt_prolog.formats.xliff.targets import is_under_review, keeps_fixed_order, place_for
from ebmt_prolog.formats.xliff.vendors import set_confirmed, set_machine_made
from ebmt_prolog.formats.xml import Element, XmlFile, children, local_name, new_child, serialise
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.language_codes import closeness

STATES = {
    "trans-unit": (
        "needs-review-translation",
        "needs-adaptation",
        "needs-l10n",
        "needs-review-adaptation",
        "needs-review-l10n",
        "needs-translation",
        "new",
        "translated",
    ),
    "unit": ("initial", "translated"),
}
"""The states that a draft may be given in XLIFF 1.2 and 2.x, the usual one first."""
UNDER_REVIEW = "with a tracked change or a comment in the target"
REORDERED = "whose tags must stay in the order of the source"


class XliffDocument(Document):
    def _load(self) -> None:
        self._root = XmlFile(self.path, self.reading, self.data).load()
        if local_name(self._root) != "xliff":
            raise CorpusError("is not XLIFF: its root element is not <xliff>", self.path)
        try:
            new_child(self._root, "target")
        except ValueError as error:
            raise CorpusError("is not XLIFF: its namespace is not a URI", self.path) from error
        for unit in units_of(self._root):
            check_size(unit, self.path)
        if self.history and recorded.restore_notes(self._find_segments(), self.history):
            self.data = serialise(self._root)
        self._drop_doubled_drafts()
        units, self._segments = units_of(self._root), self._find_segments()
        self.blanks = {recorded.key_of(part): recorded.blank_of(part) for part in self._segments}
        self._open: list[Segment] = []
        self.sources = [segment.example.source for segment in self._segments]
        finished = (segment for segment in self._segments if segment.state is State.FINISHED)
        self.translations = [segment.example.target for segment in finished]
        pairs = dict.fromkeys(map(unit_languages, units))
        fitting = (pair for pair in pairs if _agree(pair, self.reading.wanted))
        self.languages = next(fitting, next(iter(pairs), (None, None)))
        if self.translations:
            self.named_languages = None, catalog_language(self.path, self.reading.wanted)
        if units and self.options.state not in (None, *(known := STATES[local_name(units[0])])):
            choices = ", ".join(known)
            raise CorpusError(f"in this version of XLIFF, --state is one of: {choices}", self.path)

    def _find_segments(self) -> list[Segment]:
        return [segment for unit in units_of(self._root) for segment in segments(unit)]

    def _drop_doubled_drafts(self) -> None:
        keyed = [
            ((unit.getparent(), merge.identity(unit)), unit)
            for unit in units_of(self._root)
            if unit.get("id")
        ]
        if surplus := doubled_drafts(self.path, keyed, _is_unedited_draft, _located):
            for unit in surplus:
                unit.getparent().remove(unit)
            self.data = serialise(self._root)

    def holds_work(self) -> bool:
        return any(map(holds_work, units_of(self._root)))

    def only_notes(self) -> tuple[str, ...]:
        units = units_of(self._root)
        found = [words for unit in units for words in attachments.remarks(unit)]
        has_others = any(map(has_edited_text, units))
        return (records.short_checksum(ascii(found), 8),) if found and not has_others else ()

    def updated_from(self, template: Self) -> bytes:
        return merge.merge(self, self._root, template._root)

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        self._target_language = languages[1]
        copied = sources_were_copied([segment.state for segment in self._segments])
        self._open = []
        self.unfillable.clear()
        for segment in self._segments:
            if not self._is_open(segment, copied, languages):
                continue
            if _unfinished(segment) and self.options.is_update and not self.options.is_review:
                self.unfillable[KEPT_UNFINISHED] += 1
            elif self.options.comment_only or not is_under_review(segment):
                self._open.append(segment)
            elif not segment.has_translation:
                self.unfillable[UNDER_REVIEW] += 1
        self.untouched = len(self._segments) - len(self._open) - self.unfillable.total()
        return list(map(_gap, self._open))

    def objection(self, position: int, draft: Draft) -> str | None:
        segment = self._open[position]
        history = self.history.get(recorded.key_of(segment), [])
        if not draft.is_confirmed and is_rejected(history, map(recorded.checksum_of, draft.texts)):
            return REJECTED
        return None if keeps_fixed_order(segment, draft.texts[0]) else REORDERED

    def standing(self) -> list[Record]:
        return [r for part in self._segments for r in recorded.records_of(part, self.history)]

    def reviewed(self, languages: tuple[str, str], verdicts: Mapping[Key, records.State]) -> bytes:
        keyed = [(recorded.key_of(segment), segment) for segment in self._segments]
        accepted = {key for key, state in verdicts.items() if state is records.State.TRANSLATION}
        left = (segment for key, segment in keyed if key not in accepted)
        unfinished = {segment.unit for segment in left if segment.state is not State.FINISHED}
        for key, segment in keyed:
            if segment.state is State.DRAFT and key in accepted:
                self._confirm(segment, None, is_whole_unit=segment.unit not in unfinished)
            elif segment.state is State.DRAFT and key in verdicts:
                recorded.take_out(segment, self.before(key))
        return serialise(self._root) if verdicts else self.data

    def entry(self, key: Key) -> bytes | None:
        """The key's whole unit, since a unit's segments share their state and notes."""
        unit = self._units.get(key)
        return None if unit is None else bytes(etree.tostring(unit, with_tail=False))

    def restored(self, entries: Mapping[Key, bytes]) -> bytes:
        for unit, written in {self._units[key]: entries[key] for key in entries}.items():
            earlier = etree.fromstring(written)
            earlier.tail = unit.tail
            unit.getparent().replace(unit, earlier)
        return serialise(self._root)

    @cached_property
    def _units(self) -> dict[Key, Element]:
        return {recorded.key_of(segment): segment.unit for segment in self._segments}

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        filled = list(zip(self._open, drafts, strict=True))
        withdraws = self.options.renews_drafts
        withdrawn = [s for s, draft in filled if withdraws and not draft and s.state is State.DRAFT]
        if not (withdrawn or any(draft for _, draft in filled)):
            return self.data
        for segment in withdrawn:
            recorded.take_out(segment, self.before(recorded.key_of(segment)) or {})
        written = {s.source for s, draft in filled if draft and not self._suggests(s, draft)}
        unreviewed = [s for s in self._segments if s.source not in written and _waits(s)]
        unfinished = {s.unit for s, draft in filled if not (draft and draft.is_confirmed)}
        unfinished |= {segment.unit for segment in unreviewed}
        held_back = {segment.unit for segment in unreviewed if self._would_confirm(segment)}
        for segment, draft in filled:
            unit = segment.unit
            usual = STATES[local_name(unit)][0]
            state = usual if unit in held_back else self.options.state or usual
            if draft and self._suggests(segment, draft):
                # An earlier draft stays, and so must the record that it is ours.
                earlier = notes.last_line(unit, segment.source)
                lines = draft.comments(suggest=True) + [earlier] * (segment.state is State.DRAFT)
                self._write_note(segment, lines)
            elif draft and draft.is_confirmed:
                self._confirm(segment, draft.texts[0], is_whole_unit=unit not in unfinished)
            elif draft:
                record = self._fill(segment, draft.texts[0], state)
                self._write_note(segment, [*draft.comments(), record])
        return serialise(self._root)

    def _write_note(self, segment: Segment, lines: list[str]) -> None:
        lines = [SEPARATOR.join(lines)] if self.options.is_update else lines
        notes.write_note(segment.unit, segment.source, lines, renew=True)

    def _suggests(self, segment: Segment, draft: Draft) -> bool:
        """Whether the draft goes in a note, and leaves the target as it is."""
        return self.options.comment_only or (bool(_unfinished(segment)) and not draft.is_confirmed)

    def _is_open(self, segment: Segment, copied: bool, languages: tuple[str, str]) -> bool:
        if segment.is_locked or not has_words(segment.example.source):
            return False
        if not _agree(unit_languages(segment.unit), languages):
            return False
        renews = not self.options.keep_fuzzy
        match segment.state:
            case State.SAME:
                return copied
            case State.DRAFT:
                return renews
            case State.UNREVIEWED:
                return self.options.is_review
            case State.NEW:
                # A unit has one state for all its segments, so it says little of those with text.
                has_own_state = local_name(segment.source) != "mrk"
                return not segment.has_translation or (has_own_state and renews)
        return False

    def _would_confirm(self, segment: Segment) -> bool:
        """Whether `--state` would pass this unreviewed segment, by a draft for its neighbour.

        XLIFF 1.2 has one state for all the segments of a unit.
        """
        if self.options.state != "translated" or local_name(segment.unit) == "unit":
            return False
        states = [target.get("state") for target in children(segment.unit, "target")]
        # Our note shows up a draft for as long as its state does not change.
        return not (segment.state is State.DRAFT and states == ["translated"])

    def _fill(self, segment: Segment, text: str, state: str) -> str:
        """Returns the record by which the draft is known again."""
        unit = segment.unit
        target, holder = self._write(segment, text)
        set_machine_made(unit, segment.source.get("mid"))
        if local_name(unit) == "unit":
            target.getparent().attrib.update({"state": state, "subState": SUBSTATE})
        else:
            target.attrib.update({"state": state, "state-qualifier": "mt-suggestion"})
            if unit.get("approved") == "yes":
                unit.set("approved", "no")
        return notes.record(example_of(unit, segment.source, holder), state)

    def _confirm(self, segment: Segment, text: str | None, *, is_whole_unit: bool) -> None:
        """Without a `text`, the one there. `is_whole_unit`: no other segment is left to do."""
        unit = segment.unit
        target, _ = place_for(segment) if text is None else self._write(segment, text)
        notes.remove_notes(unit, segment.source)
        set_confirmed(unit, segment.source.get("mid"), is_whole_unit=is_whole_unit)
        if local_name(unit) == "unit":
            target.getparent().set("state", "translated")
            target.getparent().attrib.pop("subState", None)
        elif is_whole_unit:
            target.set("state", "translated")
            target.attrib.pop("state-qualifier", None)
        else:  # XLIFF 1.2 has one state for all the segments of a unit.
            target.set("state", STATES["trans-unit"][0])

    def _write(self, segment: Segment, text: str) -> tuple[Element, Element]:
        """Returns the target and what holds the text, as `place_for` does."""
        target, holder = place_for(segment)
        restore(text, flatten(segment.source)[2], holder)
        if local_name(segment.unit) == "unit":
            self._root.set("trgLang", self._root.get("trgLang") or self._target_language)
        else:
            for file in segment.unit.iterancestors("{*}file"):
                file.set("target-language", file.get("target-language") or self._target_language)
        return target, holder


def _gap(segment: Segment) -> Gap:
    source, target, context, _ = segment.example
    return Gap(
        (Request(source, context),),
        unfinished=_unfinished(segment),
        key=recorded.key_of(segment),
        note=notes.others(segment.unit),
        limit=room_for(segment),
        drafted=(target,) if segment.state is State.DRAFT else (),
    )


def _waits(segment: Segment) -> bool:
    """Whether it has text that nobody has confirmed."""
    return has_words(segment.example.target) and segment.state is not State.FINISHED


def _unfinished(segment: Segment) -> tuple[str, ...]:
    """The text of a target that awaits review, or is called untranslated and is not the source."""
    source, target = segment.example[:2]
    is_begun = segment.state is State.NEW and has_words(target) and target.strip() != source.strip()
    return (target,) if is_begun or segment.state is State.UNREVIEWED else ()


def _is_unedited_draft(unit: Element) -> bool:
    return any(segment.state is State.DRAFT for segment in segments(unit)) and not holds_work(unit)


def _located(unit: Element) -> tuple[str, int]:
    return f'the unit "{unit.get("id")}"', unit.sourceline


def _agree(stated: Iterable[str | None], wanted: Iterable[str | None]) -> bool:
    return all(closeness(a, b) for a, b in zip(stated, wanted, strict=True) if a and b)
