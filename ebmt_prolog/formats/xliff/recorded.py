"""The ledger's records of an XLIFF file's drafts, and restoring notes from them."""

from collections.abc import Iterator, Mapping, Sequence

from ebmt_prolog.formats.inline import flatten, restore
from ebmt_prolog.formats.ledger import records
from ebmt_prolog.formats.ledger.records import OURS, Before, Key, Record, form_checksum
from ebmt_prolog.formats.ledger.remarks import SEPARATOR, figures, with_remarks
from ebmt_prolog.formats.xliff import notes
from ebmt_prolog.formats.xliff.combine import holds_work
from ebmt_prolog.formats.xliff.read import Segment, State, has_words
from ebmt_prolog.formats.xml import Element, children, local_name

_STATE_ATTRIBUTES = ("state", "state-qualifier", "subState")


def key_of(segment: Segment) -> Key:
    """The unit's id, after its file's name if there are several, and then the segment's place."""
    names = [
        file.get("original") or file.get("id")
        for file in segment.unit.iterancestors("{*}file")
        for siblings in (file.itersiblings(file.tag), file.itersiblings(file.tag, preceding=True))
        if next(siblings, None) is not None
    ]
    own = segment.unit.get("id") or segment.example.source
    return tuple(filter(None, [*names[:1], own, notes.segment_name(segment.unit, segment.source)]))


def checksum_of(text: str) -> str:
    return form_checksum("", text.strip())


def restore_notes(parts: Sequence[Segment], history: Mapping[Key, list[Record]]) -> bool:
    """Put back the notes that a tool has dropped from drafts, and drop those on accepted texts."""
    has_changed = False
    for segment in parts:
        if segment.state not in (State.NEW, State.UNREVIEWED, State.DRAFT):
            continue
        own = _records_with_its_text(segment, history)
        ours = [record for record in own if record.state in OURS]
        if len(ours) < len(own) and segment.state is State.DRAFT:
            notes.remove_draft_note(segment.unit, segment.source)
            has_changed = True
        elif own and ours == own and notes.draft_note(segment.unit, segment.source) is None:
            mark = notes.record(segment.example, _state_holder(segment).get("state"))
            remarks = [*figures(ours[0].confidence, ours[0].ready), *ours[0].notes, mark]
            notes.write_note(segment.unit, segment.source, [SEPARATOR.join(remarks)], renew=True)
            has_changed = True
    return has_changed


def records_of(segment: Segment, history: Mapping[Key, list[Record]]) -> Iterator[Record]:
    source, text = segment.example[:2]
    record = Record(key_of(segment), records.State.DRAFT, source, (checksum_of(text),), text=text)
    if segment.state is State.DRAFT:
        yield with_remarks(record, notes.lines_of(segment.unit, segment.source))
    elif _records_with_its_text(segment, history):
        yield record._replace(state=records.State.TRANSLATION)


def _records_with_its_text(segment: Segment, history: Mapping[Key, list[Record]]) -> list[Record]:
    own = history.get(key_of(segment), []) if has_words(segment.example.target) else []
    return [record for record in own if checksum_of(segment.example.target) in record.checksums]


def blank_of(segment: Segment) -> Before:
    """The target and the state of a segment that has no translation, for `take_out`."""
    is_version_2 = local_name(segment.unit) == "unit"
    if segment.state is State.DRAFT or (segment.target is None and not is_version_2):
        return {}
    attributes = _state_holder(segment).attrib
    blank = {name: attributes[name] for name in _STATE_ATTRIBUTES if name in attributes}
    if segment.target is not None:
        blank["target"] = "copy" if has_words(segment.example.target) else "empty"
    return blank


def take_out(segment: Segment, before: Before) -> None:
    """Leave a drafted segment as it was before. None says that the file lacked its unit."""
    unit, target = segment.unit, segment.target
    assert target is not None
    notes.remove_draft_note(unit, segment.source)
    target.text, target[:] = None, []
    if local_name(segment.source) == "mrk":  # The state is that of the unit's other segments too.
        return
    holder, blank = _state_holder(segment), before or {}
    for name in _STATE_ATTRIBUTES:
        if name in blank:
            holder.set(name, blank[name])
        else:
            holder.attrib.pop(name, None)
    if blank.get("target") == "copy":
        restore(segment.example.source, flatten(segment.source)[2], target)
    elif "target" not in blank:
        notes.remove_element(target)
    if before is None and len(children(unit, "segment")) <= 1 and not holds_work(unit):
        notes.remove_element(unit)


def _state_holder(segment: Segment) -> Element:
    if local_name(segment.unit) == "unit":
        return segment.source.getparent()
    return children(segment.unit, "target")[0]
