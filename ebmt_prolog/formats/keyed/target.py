"""A translated file together with its page of the ledger. Each change gives a new pair."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ebmt_prolog.formats.keyed import marks
from ebmt_prolog.formats.keyed.authorship import Authorship
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.copies import find_copies
from ebmt_prolog.formats.keyed.entries import Item, line_break
from ebmt_prolog.formats.keyed.removal import before_drafts, is_removable, removals
from ebmt_prolog.formats.keyed.splicing import Changes, rewritten, with_changes
from ebmt_prolog.formats.ledger.records import (
    PEOPLES,
    REPLACED_COPY,
    Before,
    Key,
    Record,
    State,
    advanced,
    is_rejected,
    key_name,
)
from ebmt_prolog.support.errors import CorpusError

_COMMENTS_TO_RECORD = 5


class Spelling(NamedTuple):
    """How a file has a message."""

    texts: Before
    notes: list[str]


class TargetFile:
    def __init__(
        self,
        source: Catalog,
        catalog: Catalog,
        languages: tuple[str | None, str],
        records: Sequence[Record] | None = None,
    ) -> None:
        """Without `records`, they are read from the ledger."""
        self._source, self.catalog, self._languages = source, catalog, languages
        self.authors = Authorship(catalog, source, records)
        if not catalog.is_multilingual:  # Its entries do not show which level is doubled.
            self._drop_doubled_drafts(records)
        self.copies = find_copies(source, self.catalog, self.authors, languages)

    def _drop_doubled_drafts(self, records: Sequence[Record] | None) -> None:
        """A merge may leave a key twice, once with a person's text and once with our draft."""
        catalog, authors = self.catalog, self.authors
        by_parent: dict[Key, list[Item]] = {}
        alike = set()
        for key, last, first in _doubled(catalog.root, ()):
            if ours := [entry for entry in (first, last) if authors.is_known_draft(key, entry)]:
                by_parent.setdefault(key[:-1], []).append(ours[0])
                alike |= {key} if len(ours) > 1 else set()
        splices = []
        for parent, drafts in by_parent.items():
            splices += catalog.remove(catalog.root.at(parent), drafts)
        if splices:
            self.catalog = catalog.with_text(catalog.spliced(splices))
            self.catalog.style_like(self._source)
            self.authors = Authorship(self.catalog, self._source, records)
            self.authors.keep(alike)

    def check_doubled_keys(self) -> None:
        """Refuse those that are left, if they break the file or may hide a person's text."""
        catalog = self.catalog
        for key, last, first in _doubled(catalog.root, ()):
            if self.authors.has_draft_under(key) or not catalog.allows_twins:
                where = f"here and on line {catalog.line_at(first.span.start)}"
                cause = f"has {key_name(key)!r} twice, {where}, as after a merge; make them one"
                raise CorpusError(cause, catalog.path, catalog.line_at(last.span.start))

    @cached_property
    def records(self) -> list[Record]:
        authors, padding = self.authors, self.copies.padding
        theirs = [
            record._replace(state=State.COPY) if key in padding else record
            for key, record in authors.theirs.items()
        ]
        of_file = [r for r in authors.history.get((), []) if r.state is State.BLANK and not theirs]
        if authors.drafts and self.catalog.has_comments and (own := authors.own_comments()):
            telling = sorted(own, key=own.__getitem__)[:_COMMENTS_TO_RECORD]
            of_file.append(Record((), State.COMMENTS, "", tuple(telling)))
        history = (record for own in authors.history.values() for record in own)
        return advanced(history, [*authors.drafts.values(), *theirs, *of_file], self._source_keys)

    @cached_property
    def _source_keys(self) -> set[Key]:
        return {key for key, _ in self._source.root.messages()}

    def is_rejected(self, key: Key, checksums: Iterable[str]) -> bool:
        """A rejection follows its source text to a new key."""
        renamed = self._rejections_without_key.get(self.authors.source_text(key), [])
        return is_rejected([*self.authors.history.get(key, []), *renamed], checksums)

    @cached_property
    def _rejections_without_key(self) -> dict[str, list[Record]]:
        by_source: dict[str, list[Record]] = {}
        for record in self.records:
            if record.state is State.REJECTED and record.key not in self._source_keys:
                by_source.setdefault(record.source, []).append(record)
        return by_source

    def respelled_drafts(self) -> set[Key]:
        """The drafts such as `menu: open:` whose key the file also has as `menu.open`."""
        keys = (key for key, _ in self.catalog.root.messages()) if self.authors.drafts else ()
        spellings = Counter(".".join(key) for key in keys)
        return {key for key in self.authors.drafts if spellings[".".join(key)] > 1}

    def reviewed(self, verdicts: Mapping[Key, State]) -> "TargetFile":
        """Accept drafts as translations, or take them out as past or rejected.

        A draft stays if it cannot go without a person's work. Each that stays gets its one
        comment, and all our other comments go.
        """
        catalog, drafts = self.catalog, self.authors.drafts
        accepted = {key for key, state in verdicts.items() if state is State.TRANSLATION}
        leaving = {
            key: self._as_leaving(drafts[key])
            for key in verdicts.keys() - accepted
            if is_removable(catalog, drafts[key])
        }
        messages = dict(catalog.root.messages())
        staying = [key for key in drafts if key not in leaving and key not in accepted]
        splices = catalog.with_only_notes(
            [(messages[key], marks.comment_for(drafts[key])) for key in staying]
        )
        splices += removals(catalog, leaving.values())
        splices += [splice for key in accepted for splice in catalog.confirm(messages[key])]
        if not (splices or accepted):
            return self
        expected = {
            path: text
            for key, message in messages.items()
            for path, text in message.texts(key)
            if not (key in leaving and path in self.authors.draft_texts)
        }
        records = [
            record._replace(state=verdicts[record.key], notes=())
            if record.key in leaving and record.state is State.DRAFT
            else record
            for record in self.records
            if not (record.key in accepted and record.state in (State.DRAFT, *PEOPLES))
        ]
        for key in accepted:
            checksums = tuple(marks.checksums_of(key, messages[key]).values())
            records.append(Record(key, State.TRANSLATION, self.authors.source_text(key), checksums))
        return self._then(rewritten(catalog, splices, expected, line_break(catalog.text)), records)

    def spelling(self, key: Key) -> Spelling:
        if (message := self.catalog.root.find(key)) is None:
            return Spelling(None, [])
        texts = [path for path, _ in message.texts(key)] or [key]
        return Spelling(before_drafts(self.catalog, key, texts), self.catalog.notes(message))

    def restored(self, spellings: Mapping[Key, Spelling]) -> "TargetFile":
        """The messages are taken out as drafts would be, which leaves what was there before."""
        catalog, leaving, splices = self.catalog, [], []
        for key, (texts, notes) in spellings.items():
            message = catalog.root.at(key)
            checksums = tuple(marks.checksums_of(key, message).values())
            leaving.append(Record(key, State.DRAFT, "", checksums, before=texts))
            splices += [] if texts is None else catalog.reopen(message, notes)
        splices += removals(catalog, leaving)
        others = (pair for pair in catalog.root.messages() if pair[0] not in spellings)
        expected = dict(text for key, message in others for text in message.texts(key))
        result = rewritten(catalog, splices, expected, line_break(catalog.text))
        return self._then(result, self.records)

    def _as_leaving(self, draft: Record) -> Record:
        """The copy of a source that has changed since is not worth putting back."""
        is_old_copy = self.authors.is_outdated(draft.key) and REPLACED_COPY in draft.notes
        return draft._replace(before=None) if is_old_copy else draft

    def with_drafts(self, changes: Changes, drafts: Sequence[Record]) -> "TargetFile":
        catalog = with_changes(self._source, self.catalog, changes)
        renewed = {draft.key for draft in drafts}
        staying = [record for record in self.records if record.key not in renewed]
        theirs = [r for r in self.records if r.key in renewed and r.state is State.TRANSLATION]
        history = (record for record in self.records if record.key in renewed)
        return self._then(catalog, [*staying, *advanced(history, [*drafts, *theirs], renewed)])

    def _then(self, catalog: Catalog, records: Sequence[Record]) -> "TargetFile":
        """Judging the result anew gives the very records that the next run will find."""
        catalog.style_like(self._source)
        return TargetFile(self._source, catalog, self._languages, records)


def _doubled(parent: Item, key: Key) -> Iterator[tuple[Key, Item, Item]]:
    """Each key that occurs twice, with the entry that counts and the one that it hides."""
    for name, child in parent.children.items():
        if child.twin:
            yield (*key, name), child, child.twin
        yield from _doubled(child, (*key, name))
