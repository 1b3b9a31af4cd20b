"""Which texts of a file are our drafts and which are people's, by the ledger and the marks."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from ebmt_prolog.formats.keyed import side_files
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Item, Kind, label
from ebmt_prolog.formats.keyed.marks import Marks, checksums_of
from ebmt_prolog.formats.keyed.moves import Moves
from ebmt_prolog.formats.ledger.records import (
    OURS,
    PEOPLES,
    Before,
    Key,
    Record,
    State,
    advanced,
    by_key,
    form_checksum,
)
from ebmt_prolog.formats.ledger.remarks import EXACT_MATCH
from ebmt_prolog.formats.ledger.storage import ledger_for
from ebmt_prolog.text.structure.patterns import spelled

KEPT = "not made anew, since a person may have typed these words"


class Authorship:
    def __init__(
        self, target: Catalog, source: Catalog | None, records: Iterable[Record] | None = None
    ) -> None:
        """`records` stand in for the ledger and the side files."""
        self._target, self._source = target, source
        self._moves: Moves | None = None
        self._side_notes: dict[str, list[str]] = {}
        self._side_sources: dict[tuple[Key, str], str] = {}
        self.history = by_key(self._read_history() if records is None else records)
        self._marks = Marks(target.all_notes())
        self._match_shapes(target.root, ())

        self.drafts: dict[Key, Record] = {}
        """Each has the checksums of only those forms that are still as we wrote them."""
        self.theirs: dict[Key, Record] = {}
        self.vouched: set[Key] = set()
        """People's texts that the ledger has, or that took the place of a draft."""
        self.drafted: set[Key] = set()
        """The keys that have had a draft."""
        self.lost_comments: list[Key] = []
        """Drafts whose comment is gone, in a file that has lost all its own."""
        self.accepted_by_comment: list[Key] = []
        self.draft_texts: set[Key] = set()
        self._edited: set[Key] = set()
        self._returned: set[Key] = set()
        """An earlier state of the key is back, and no comment shows how."""
        for key, message in target.root.messages():
            if checksums := checksums_of(key, message):
                self._judge(key, message, checksums)
        self._settle_returned()

    def is_wholly_draft(self, key: Key) -> bool:
        return key in self.drafts and key not in self.theirs

    def is_outdated(self, key: Key) -> bool:
        """Whether this draft was made from another source than the present one."""
        return self.drafts[key].source != self.source_text(key)

    def is_known_draft(self, key: Key, entry: Item) -> bool:
        """Whether all of an entry is ours. It need not be the one that counts for its key."""
        if entry.kind is Kind.GROUP:
            children = entry.children.items()
            return bool(children) and all(self.is_known_draft((*key, n), c) for n, c in children)
        checksums, history = checksums_of(key, entry), self.history.get(key, [])
        mark = self._marks.record(key, checksums, self._side_notes.get(label(key), []), "")
        ours = [r for r in history if r.state in OURS] + ([mark] if mark else [])
        accepted = {c for record in history if record.state in PEOPLES for c in record.checksums}
        known = {checksum for record in ours for checksum in record.checksums} - accepted
        return bool(checksums) and known.issuperset(checksums.values())

    def has_draft_under(self, key: Key) -> bool:
        """Whether the last run left a draft at, above or below this key."""
        present = (r.key for own in self.history.values() for r in own if r.state is State.DRAFT)
        return any(other[: len(key)] == key[: len(other)] for other in (*self.drafts, *present))

    def own_comments(self) -> dict[str, bool]:
        """A checksum for each comment of a person's, and whether it is in the file's header.

        Those that the source has too are left out, since a platform may copy them from there.
        """
        target = self._target
        copied = {comment.text for comment in self._source.comments} if self._source else set()
        start = min((entry.span.start for entry in target.root.children.values()), default=0)
        return {
            form_checksum("", comment.text): comment.span.start < start
            for comment in target.comments
            if not comment.note and comment.text not in copied
        }

    @cached_property
    def _keeps_comments(self) -> bool:
        """Whether a person has deleted a missing comment, or a tool has dropped them all."""
        if self._target.is_bilingual:  # Its states say what has been accepted.
            return False
        if self._target.all_notes():
            return True
        records = [record for own in self.history.values() for record in own]
        seen = {c for record in records if record.state is State.COMMENTS for c in record.checksums}
        # Tools write a header of their own, so it does not vouch for many deletions at once.
        is_single = sum(record.state is State.DRAFT for record in records) == 1
        own = self.own_comments()
        return any(is_single or not own[checksum] for checksum in seen & own.keys())

    def source_text(self, key: Key) -> str:
        """The key's source text. Empty if the source lacks the key, or is not known."""
        message = self._source and self._source.root.find(key)
        return message.in_full() if message else ""

    def _read_history(self) -> list[Record]:
        target, ledger = self._target, ledger_for(self._target.path)
        records = ledger.records(target.path, target.shared_language) if ledger else []
        if ledger and self._source:
            self._moves = Moves(ledger, target)
        if target.side_path:
            self._side_notes = side_files.read_notes(target.side_path)
        if target.language and not records:
            self._side_sources = side_files.read_sources(target.path, target.language)
        return records

    def _match_shapes(self, group: Item, key: Key) -> None:
        """JSON and YAML only hint at plurals, so the source says which groups are one message."""
        for name, entry in group.children.items():
            path = (*key, name)
            if entry.kind is Kind.GROUP or entry.has_forms:
                model = self._source and self._source.root.find(path)
                if model and (model.kind is Kind.GROUP or model.has_forms):
                    entry.kind = model.kind
                elif entry.kind is Kind.GROUP and path in self.history:
                    entry.kind = Kind.PLURAL
            if entry.kind is Kind.GROUP:
                self._match_shapes(entry, path)

    def _judge(self, key: Key, message: Item, checksums: Mapping[Key, str]) -> None:
        source = self.source_text(key)
        if self._is_as_before(key, message, tuple(checksums.values()), source):
            return
        is_new = self._is_new(key, checksums)
        mark = self._mark(key, message, checksums, source, is_new=is_new)
        is_moved = self._follow_move(key, checksums, mark, is_new=is_new)
        history = self.history.get(key, [])
        if mark or any(record.state in OURS for record in history):
            self.drafted.add(key)
            self._find_draft(key, message, checksums, mark, is_moved=is_moved)
        if own := {text: c for text, c in checksums.items() if text not in self.draft_texts}:
            self.theirs[key] = self._translation(key, message, own, mark)

    def _is_as_before(
        self, key: Key, message: Item, checksums: tuple[str, ...], source: str
    ) -> bool:
        """Settle the usual case at once: a person's text, which is all that the key has had."""
        record = Record(key, State.TRANSLATION, source, checksums, text=message.in_full())
        history = self.history.get(key, ())
        is_same = len(history) == 1 and history[0][:-1] == record[:-1]
        if not is_same or self._side_notes or any(map(self._marks.has_text, checksums)):
            return False
        if self._target.comments and self._target.notes(message):
            return False
        self.theirs[key] = record
        self.vouched.add(key)
        return True

    def _follow_move(
        self, key: Key, checksums: Mapping[Key, str], mark: Record | None, *, is_new: bool
    ) -> bool:
        """Give a key the records of a text that has come from elsewhere. Says whether it has."""
        own, source = self.history.get(key, []), self.source_text(key)
        # As when steps are renumbered, the key may have stood for another source and text.
        is_reused = all(
            record.source != source and set(record.checksums).isdisjoint(checksums.values())
            for record in own
        )
        if self._moves is None or not (is_new or is_reused):
            return is_new
        moved = self._moves.history(key, checksums.values(), source)
        if (mark and mark.checksums) or not is_new:
            moved = [record for record in moved if record.state is not State.UNSURE]
        if moved:
            self.history[key] = [*advanced(own, [], ()), *moved]
        return is_new or bool(moved)

    def _is_new(self, key: Key, checksums: Mapping[Key, str]) -> bool:
        """Whether the last run saw nothing under this key, and no run saw this text there."""
        return all(
            record.state in (State.PAST, State.REJECTED, State.SUGGESTION, State.FORMER)
            and set(record.checksums).isdisjoint(checksums.values())
            for record in self.history.get(key, [])
        )

    def _mark(
        self, key: Key, message: Item, checksums: Mapping[Key, str], source: str, *, is_new: bool
    ) -> Record | None:
        notes = self._side_notes.get(label(key)) or self._target.notes(message)
        if notes or not (self._side_notes and is_new):
            return self._marks.record(key, checksums, notes, source)
        # The key may have been renamed. But an exact match is a person's text in the first place.
        for name, notes in self._side_notes.items():
            if name in self._labels or any(n.startswith(EXACT_MATCH) for n in notes):
                continue
            mark = self._marks.record(key, checksums, notes, source)
            if mark and mark.checksums and mark.source:
                return mark
        return None

    @cached_property
    def _labels(self) -> set[str]:
        return {label(key) for key, _ in self._target.root.messages()}

    def _find_draft(
        self,
        key: Key,
        message: Item,
        checksums: Mapping[Key, str],
        mark: Record | None,
        *,
        is_moved: bool,
    ) -> None:
        target, history, source = self._target, self.history.get(key, []), self.source_text(key)
        accepted = {c for record in history if record.state in PEOPLES for c in record.checksums}
        waiting = {
            checksums[path]
            for path, text in message.texts(key)
            if text.value and (text.is_unfinished or not target.is_bilingual)
        } - accepted
        marked = set(mark.checksums if mark else ())
        if is_moved and not mark:  # Its comment has the old key, and may stand elsewhere.
            marked = set(filter(self._marks.has_text, waiting))
        ours = [record for record in history if record.state in OURS]
        if target.has_comments and (mark or self._keeps_comments):
            present = {c for r in ours if r.state is State.DRAFT for c in r.checksums}
            if not (mark or marked) and waiting & present:
                self.accepted_by_comment.append(key)
            waiting &= marked

        def fit(record: Record) -> tuple[int, bool, bool, bool]:
            shared = len(waiting.intersection(record.checksums))
            return shared, record.source == source, record is not mark, record.state is State.DRAFT

        best = max([*ours, *filter(None, [mark])], key=fit)
        texts = {text: c for text, c in checksums.items() if c in waiting and c in best.checksums}
        # A person had these very words here before we drafted them, and a revert may be theirs.
        former = (r for r in history if r.state is State.FORMER and r.source == source)
        was_theirs = not marked and any({*r.checksums} == {*texts.values()} for r in former)
        if not texts or (was_theirs and target.has_comments):
            return
        self.draft_texts.update(texts)
        notes = mark.notes if mark and best.state is not State.DRAFT else best.notes
        self.drafts[key] = best._replace(
            state=State.DRAFT,
            checksums=tuple(texts.values()),
            notes=notes,
            before=self._guess_before(key, message, texts) if best is mark else best.before,
            text=message.in_full(),
        )
        # A person may have filled a gap with the same words as a draft that was taken out.
        was_gap = best.source == source and all(r.state is not State.DRAFT for r in ours)
        is_copied = is_moved and self._moves and self._moves.original
        if was_theirs or (was_gap and not marked) or is_copied:
            self.keep({key})
        elif not marked and (is_moved or best.state is not State.DRAFT):
            self._returned.add(key)
        if not marked and target.has_comments and not target.is_bilingual:
            self.lost_comments.append(key)

    def _guess_before(self, key: Key, message: Item, texts: Mapping[Key, str]) -> Before:
        """For a draft that the ledger lacks. Where `other` is a person's, we only added forms."""
        is_added = (
            message.has_forms and "other" in message.children and (*key, "other") not in texts
        )
        return {} if is_added else self._target.unknown_before(message)

    def _translation(
        self, key: Key, message: Item, own: Mapping[Key, str], mark: Record | None
    ) -> Record:
        """A person's text, with the source that it was written for."""
        history, source = self.history.get(key, []), self.source_text(key)
        now = Record(key, State.TRANSLATION, source, tuple(own.values()), text=message.in_full())
        seen = [
            record
            for record in history
            if record.state in (*PEOPLES, State.COPY, State.FORMER)
            and {*record.checksums} == {*now.checksums}
        ]
        if mark or any(record.state in PEOPLES for record in seen):
            self.vouched.add(key)
        if self._side_sources and not seen:
            texts = (spelled(text.value) for path, text in message.texts(key) if path in own)
            earlier = self._side_sources.get((key, " | ".join(texts)))
            seen = [now._replace(source=earlier)] if earlier else []
        if seen:
            then = max(seen, key=lambda r: (not _differs(r.source, source), r.state in PEOPLES))
            if not source:
                return then._replace(text=now.text)
            if not _differs(then.source, source):
                return now._replace(state=State.COPY) if then.state is State.COPY else now
            is_sure = then.state not in (State.UNSURE, State.COPY)
            return now._replace(state=State.STALE if is_sure else State.UNSURE, source=then.source)

        displaced = [r for r in history if r.state is State.DRAFT] + ([mark] if mark else [])
        if not displaced:
            return now
        self.vouched.add(key)
        is_copy_again = not mark and now.text == source
        (self._returned if is_copy_again else self._edited).add(key)
        if source and not is_copy_again and all(_differs(r.source, source) for r in displaced):
            return now._replace(state=State.UNSURE, source=displaced[0].source)
        return now

    def _settle_returned(self) -> None:
        """Many texts come back at once by a revert. One alone may be a person's choice of words."""
        if len(self._returned) > max(1, len(self._edited)):
            self.vouched -= self._returned
        else:
            self.keep(self._returned)

    def keep(self, keys: set[Key]) -> None:
        """Note that these drafts must not be made anew."""
        for key in keys & self.drafts.keys():
            draft = self.drafts[key]
            self.drafts[key] = draft._replace(notes=tuple(dict.fromkeys([*draft.notes, KEPT])))


def _differs(old_source: str, source: str) -> bool:
    """A change of capitals alone does not call for a new translation."""
    return old_source.lower() != source.lower()
