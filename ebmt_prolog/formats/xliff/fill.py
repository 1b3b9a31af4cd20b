"""Filling XLIFF 1.2 and 2.x."""

import copy
from collections.abc import Iterable
from typing import Self

from ebmt_prolog.files.xml import (
    Element,
    XmlFile,
    child,
    children,
    insert_after,
    local_name,
    new_child,
    serialise,
)
from ebmt_prolog.formats.document import Document, Draft, Gap, one_line
from ebmt_prolog.formats.file_names import catalog_language
from ebmt_prolog.formats.inline import flatten, restore
from ebmt_prolog.formats.xliff import merge, notes
from ebmt_prolog.formats.xliff.read import (
    SUBSTATE,
    Segment,
    State,
    example_of,
    has_words,
    is_machine_suggestion,
    marks,
    segments,
    sources_were_copied,
    unit_languages,
    units_of,
)
from ebmt_prolog.formats.xliff.vendors import mark_as_confirmed, mark_as_machine_made
from ebmt_prolog.result import Request
from ebmt_prolog.support.errors import CorpusError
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
_NOT_WORK = (State.DRAFT, State.SAME)


class XliffDocument(Document):
    def _load(self) -> None:
        self._root = XmlFile(self.path, self.reading, self.data).load()
        if local_name(self._root) != "xliff":
            raise CorpusError("is not XLIFF: its root element is not <xliff>", self.path)
        units = units_of(self._root)
        self._segments = [(unit, segment) for unit in units for segment in segments(unit)]
        self._open: list[tuple[Element, Segment]] = []
        self.sources = [segment.example.source for _, segment in self._segments]
        finished = (segment for _, segment in self._segments if segment.state is State.FINISHED)
        self.translations = [segment.example.target for segment in finished]
        pairs = dict.fromkeys(map(unit_languages, units))
        fitting = (pair for pair in pairs if _agree(pair, self.reading.wanted))
        self.languages = next(fitting, next(iter(pairs), (None, None)))
        if self.translations:
            self.named_languages = None, catalog_language(self.path, self.reading.wanted)
        if units and self.options.state not in (None, *(known := STATES[local_name(units[0])])):
            choices = ", ".join(known)
            raise CorpusError(f"in this version of XLIFF, --state is one of: {choices}", self.path)

    def holds_work(self) -> bool:
        return any(map(merge.holds_work, units_of(self._root)))

    def updated_from(self, template: Self) -> bytes:
        progress = self.reading.progress
        return merge.merge(self._root, template._root, self.path, self.options, progress)

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        self._target_language = languages[1]
        copied = sources_were_copied([segment.state for _, segment in self._segments])
        self._open = [
            (unit, segment)
            for unit, segment in self._segments
            if self._is_open(unit, segment, copied) and _agree(unit_languages(unit), languages)
        ]
        self.untouched = len(self._segments) - len(self._open)
        return [Gap((Request(s.example.source, s.example.context),)) for _, s in self._open]

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        filled = list(zip(self._open, drafts, strict=True))
        unfinished = {unit for (unit, _), draft in filled if not (draft and draft.is_confirmed)}
        unfinished |= self._units_awaiting_review()
        for (unit, segment), draft in filled:
            if draft and self.options.comment_only:
                notes.write_note(unit, segment.source, draft.comments(suggest=True), renew=True)
            elif draft and draft.is_confirmed:
                self._confirm(unit, segment, draft.texts[0], is_whole_unit=unit not in unfinished)
            elif draft:
                record = self._fill(unit, segment, draft.texts[0])
                notes.write_note(unit, segment.source, [*draft.comments(), record], renew=True)
                old = segment.example.target
                is_theirs = segment.has_translation and segment.state not in _NOT_WORK
                if is_theirs and old != draft.texts[0]:
                    replaced = [f"replaced: {one_line(old)}"]
                    notes.write_note(unit, segment.source, replaced, renew=False)
        return serialise(self._root)

    def _is_open(self, unit: Element, segment: Segment, copied: bool) -> bool:
        if segment.is_locked or not has_words(segment.example.source):
            return False
        renews = not self.options.keep_fuzzy
        match segment.state:
            case State.SAME:
                return copied
            case State.DRAFT:
                return renews
            case State.NEW:
                # A unit has one state for all its marks, so it says little of those that have text.
                is_guess = local_name(segment.source) != "mrk"
                return not segment.has_translation or (is_guess and renews)
            case State.UNREVIEWED:
                return renews and _is_unrecorded_draft(unit, segment)
        return False

    def _units_awaiting_review(self) -> set[Element]:
        """Those with an unreviewed segment that is not among the gaps."""
        gaps = {segment.source for _, segment in self._open}
        return {
            unit
            for unit, segment in self._segments
            if segment.state in (State.DRAFT, State.UNREVIEWED) and segment.source not in gaps
        }

    def _fill(self, unit: Element, segment: Segment, text: str) -> str:
        """Returns the record by which the draft is known again."""
        target, holder = self._write(unit, segment, text)
        mark_as_machine_made(unit, segment.source.get("mid"))
        state = self._draft_state(unit)
        if local_name(unit) == "unit":
            target.getparent().attrib.update({"state": state, "subState": SUBSTATE})
        else:
            target.attrib.update({"state": state, "state-qualifier": "mt-suggestion"})
            if unit.get("approved") == "yes":
                unit.set("approved", "no")
        return notes.record(example_of(unit, segment.source, holder), state)

    def _confirm(self, unit: Element, segment: Segment, text: str, *, is_whole_unit: bool) -> None:
        """`is_whole_unit` says that no other segment of the unit is left to do."""
        target, _ = self._write(unit, segment, text)
        notes.remove_notes(unit, segment.source)
        mark_as_confirmed(unit, segment.source.get("mid"), is_whole_unit=is_whole_unit)
        if local_name(unit) == "unit":
            target.getparent().set("state", "translated")
            target.getparent().attrib.pop("subState", None)
        elif is_whole_unit:
            target.set("state", "translated")
            target.attrib.pop("state-qualifier", None)
        else:  # XLIFF 1.2 has one state for all the segments of a unit.
            target.set("state", self._draft_state(unit))

    def _draft_state(self, unit: Element) -> str:
        return self.options.state or STATES[local_name(unit)][0]

    def _write(self, unit: Element, segment: Segment, text: str) -> tuple[Element, Element]:
        """Returns the target and what holds the text, which is the target or one of its marks."""
        if local_name(segment.source) == "mrk":
            target = _segmented_target(unit)
            holder = marks(target)[segment.source.get("mid") or ""]
        else:
            target = holder = _target(segment.source.getparent())
        restore(text, flatten(segment.source)[2], holder)
        if local_name(unit) == "unit":
            self._root.set("trgLang", self._root.get("trgLang") or self._target_language)
        else:
            for file in unit.iterancestors("{*}file"):
                file.set("target-language", file.get("target-language") or self._target_language)
        return target, holder


def _is_unrecorded_draft(unit: Element, segment: Segment) -> bool:
    """Whether we flagged it for review, in a note that cannot show if it was edited since."""
    note = notes.draft_note(unit, segment.source)
    if note is None or "\ndraft " in note.text or not is_machine_suggestion(segment):
        return False
    return all(target.get("state") != "translated" for target in children(unit, "target"))


def _agree(stated: Iterable[str | None], wanted: Iterable[str | None]) -> bool:
    return all(closeness(a, b) for a, b in zip(stated, wanted, strict=True) if a and b)


def _target(parent: Element) -> Element:
    if child(parent, "target") is None:
        sources = children(parent, "source") + children(parent, "seg-source")
        insert_after(sources[-1], new_child(parent, "target"))
    return child(parent, "target")


def _segmented_target(unit: Element) -> Element:
    """The unit's target, with a mark for each mark of its source."""
    target = _target(unit)
    existing = marks(target)
    skeleton = children(unit, "seg-source")[0]
    if not marks(skeleton).keys() <= existing.keys():
        skeleton = copy.deepcopy(skeleton)
        for mid, mark in marks(skeleton).items():
            old = existing.get(mid)
            mark.text, mark[:] = (None, []) if old is None else (old.text, list(old))
        target.text, target[:] = skeleton.text, list(skeleton)
    return target
