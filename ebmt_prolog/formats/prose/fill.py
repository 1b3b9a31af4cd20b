"""Translating a document: each block that its translation lacks is drafted in its place."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property, partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.document import (
    REJECTED,
    Document,
    Draft,
    Gap,
    Outdated,
)
from ebmt_prolog.formats.encoding import Encoding
from ebmt_prolog.formats.keyed.authorship import KEPT
from ebmt_prolog.formats.keyed.copies import phrase_length
from ebmt_prolog.formats.keyed.gaps import NO_PLACE
from ebmt_prolog.formats.ledger.records import (
    REPLACED_COPY,
    TO_CHECK,
    Key,
    Record,
    State,
    by_key,
    is_rejected,
)
from ebmt_prolog.formats.ledger.remarks import EXACT_MATCH, KEEPS_SENTENCES
from ebmt_prolog.formats.ledger.storage import Page
from ebmt_prolog.formats.prose import changes, drafting, editing
from ebmt_prolog.formats.prose.alignment import Group
from ebmt_prolog.formats.prose.blocks import HTML, SEPARATOR, Block, Part, Prose, has_words
from ebmt_prolog.formats.prose.files import named_languages
from ebmt_prolog.formats.prose.matching import WRITTEN, Link, Matching
from ebmt_prolog.formats.prose.read import matched, open_prose
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.replacing import Destination
from ebmt_prolog.support.result import Request

OTHER_MARKUP = "whose draft would change the document's markup"
IN_HTML = "in HTML, which is copied as it is"
LEAST_PUBLISHED = 0.7
"""The confidence that a draft needs in a project. An app's rule is made for short labels."""


class Entry(NamedTuple):
    """How a translation has a source block, for a review to restore."""

    written: str = ""
    blocks: tuple[Block, ...] = ()
    missing: tuple[Key, ...] = ()
    """If it lacks the block: the keys of the whole stretch that it lacks."""


class MarkdownDocument(Document):
    is_keyed = is_monolingual = True
    has_comments = False
    is_markdown = True
    _base: Matching
    """The translation without our blocks whose source has gone. `_opened` still has those."""

    def _load(self) -> None:
        self._source, self._encoding = open_prose(
            self.path, self.reading, self.is_markdown, self.data
        )
        if not self._encoding.name.startswith("utf"):
            self._encoding = Encoding("utf-8")
        self.sources = [part.text for block in self._source.blocks for part in block.prose]
        self.accelerator = ""
        # A project's documents are published as they are. Others are asked for, and then read.
        self.drafts_ship = self.options.is_update
        if self.drafts_ship and not self.options.comment_only:
            self.least_confidence = LEAST_PUBLISHED
        self.output = self.path.with_name(f"new{self.path.suffix}")
        self._content, self._target = b"", Prose("", self.is_markdown)
        self._suggestions: list[Record] = []

    def open_output(self, destination: Destination) -> None:
        output = destination.path
        if destination.content and output.samefile(self.path):
            raise destination.refusal("is the input, and has room for one language only")
        self.open_target(output, destination.content)
        if self._opened.is_unrelated:
            raise destination.refusal(f"does not seem to be a translation of {self.path.name}")

    def open_target(self, path: Path, content: bytes | None = None) -> None:
        self.output, self._content = path, content or b""
        if content:
            self._target, self._encoding = open_prose(path, self.reading, self.is_markdown, content)
        self.languages = named_languages(self.path, path, self.reading.wanted)
        self.translations = [part.text for block in self._target.blocks for part in block.prose]

    @cached_property
    def _opened(self) -> Matching:
        return matched(self._source, self._target, self.output, self.reading.wanted)

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        self._base = self._opened
        if self.options.renews_drafts:
            sourceless = (link for link in self._base.links if not link.source)
            gone = [link for link in sourceless if link.record.state in WRITTEN]
            self._base = changes.without(self._base, gone, State.PAST)
        self._history = by_key(self._base.records)
        self._find_tasks()
        self._report_changes()
        return list(map(self._gap, self._tasks))

    def _find_tasks(self) -> None:
        base, blocks = self._base, self._source.blocks
        stretches = [s for s in base.missing() if all(self.can_hold(blocks[i].written) for i in s)]
        _, fitting = editing.edited(base.target, [editing.insertion(base, s)[0] for s in stretches])
        self._stretches = [stretches[number] for number in fitting]
        tasks: list[Group] = [(i,) for stretch in self._stretches for i in stretch]
        tasks += [link.source for link in base.links if link.source and self._is_open(link)]
        self._tasks = sorted(task for task in tasks if blocks[task[0]].prose)
        is_open = {i for task in tasks for i in task}
        for i, block in enumerate(blocks):
            if self.options.skips(base.keys[i]):
                continue
            if block.kind == HTML and i in is_open and _shows_words(block):
                self.unfillable[IN_HTML] += 1
            elif block.prose and i not in is_open and i not in base.by_source:
                self.unfillable[NO_PLACE] += 1
        self.untouched = sum(bool(blocks[i].prose) for i in base.by_source.keys() - is_open)

    def _is_open(self, link: Link) -> bool:
        record, options = link.record, self.options
        if record.state is State.DRAFT:
            return options.is_review or (options.renews_drafts and KEPT not in record.notes)
        if record.state is State.COPY:  # A single word or a name may be right as it is.
            return phrase_length(record.source) > 1
        return record.state is State.STAND_IN or (options.is_review and record.state in TO_CHECK)

    def _report_changes(self) -> None:
        self.outdated, orphans = [], []
        for source, target, record in self._base.links:
            if source and record.state in TO_CHECK:
                gap = self._gap(source)
                texts = record.source, self._base.source_text(source), record.text
                spell = partial(self._spelled, source)
                self.outdated.append(Outdated(record.name, *texts, gap, spell, record.state))
            elif record.source and not source and record.state not in WRITTEN:
                orphans.append(self._base.target.blocks[target[0]])
        if orphans:
            text = self._base.target.text
            lines = ", ".join(str(text.count("\n", 0, block.start) + 1) for block in orphans[:20])
            self.reading.progress.note(
                f"{self.output}: {self.path.name} no longer has the source of {len(orphans):,} "
                f"of its blocks, which stay until you delete them. See line {lines}."
            )

    def _parts(self, task: Group) -> list[tuple[Block, Part]]:
        return [(self._source.blocks[i], p) for i in task for p in self._source.blocks[i].prose]

    def _gap(self, task: Group) -> Gap:
        requests = tuple(Request(part.text) for _, part in self._parts(task))
        gap, link = Gap(requests, key=self._base.keys[task[0]]), self._base.by_source.get(task[0])
        if not (self.options.is_review and link) or link.record.state in (
            State.COPY,
            State.STAND_IN,
        ):
            return gap
        record, blocks = link.record, self._base.target.blocks
        texts = tuple(part.text for j in link.target for part in blocks[j].prose)
        if len(texts) != len(requests):  # The translator has divided it otherwise.
            texts = (" ".join(texts), *[""] * (len(requests) - 1))
        if record.state in TO_CHECK:
            return gap._replace(unfinished=texts, old_source=record.source)
        return (
            gap._replace(unfinished=texts) if KEPT in record.notes else gap._replace(drafted=texts)
        )

    def _texts(self, task: Group, draft: Draft) -> list[str]:
        both = zip(self._parts(task), draft.texts, strict=True)
        return [drafting.tidied(self._source, *place, text) for place, text in both]

    def _drafted(self, task: Group, draft: Draft) -> list[Block]:
        texts, blocks = iter(self._texts(task, draft)), (self._source.blocks[i] for i in task)
        return [
            drafting.with_drafts(block, [next(texts) for _ in block.prose], self._width)
            for block in blocks
        ]

    def _spelled(self, task: Group, draft: Draft) -> str:
        return " ".join(block.text for block in self._drafted(task, draft))

    @cached_property
    def _width(self) -> int | None:
        """People's paragraphs show it. Plain text is read as it is written, so needs some width."""
        theirs = (link for link in self._base.links if link.record.state not in WRITTEN)
        blocks = [self._base.target.blocks[j] for link in theirs for j in link.target]
        is_shown = self.is_markdown or any(block.prose for block in blocks)
        return drafting.wrapping_width(blocks if is_shown else self._source.blocks)

    def can_hold(self, text: str) -> bool:
        return self._encoding.can_hold(text)

    def objection(self, position: int, draft: Draft) -> str | None:
        task, source = self._tasks[position], self._source
        if unwritable := super().objection(position, draft):
            return unwritable
        # A person may add emphasis, or link to a page in their own language.
        is_stored = any(r.startswith((EXACT_MATCH, KEEPS_SENTENCES)) for r in draft.remarks)
        is_checked = self.is_markdown and not (is_stored or draft.is_confirmed)
        for (block, part), text in zip(self._parts(task), self._texts(task, draft), strict=True):
            is_other = is_checked and source.inline_markup(text) != source.inline_markup(part.text)
            if is_other or not drafting.stays_text(source, block, text):
                return OTHER_MARKUP
        history = self._history.get(self._base.keys[task[0]], [])
        checksums = [block.checksum for block in self._drafted(task, draft)]
        return REJECTED if not draft.is_confirmed and is_rejected(history, checksums) else None

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        given = {task: draft for task, draft in zip(self._tasks, drafts, strict=True) if draft}
        matching = self._base
        if self.options.comment_only:
            self._suggestions = [self._suggestion(*each) for each in given.items()]
        else:
            matching = self._with_drafts(self._with_stand_ins(given), given)
        for task in (task for task, draft in given.items() if draft.is_confirmed):
            link = matching.by_source.get(task[0])
            if link is None or link.record.state is not State.TRANSLATION:
                cause = "cannot take this text without a change to its other blocks; edit it there"
                raise CorpusError(cause, self.output)
        return self._content_of(matching)

    def _suggestion(self, task: Group, draft: Draft) -> Record:
        note = f"suggestion ({draft.comments()[0]}): {SEPARATOR.join(draft.texts)}"
        key, source = self._base.keys[task[0]], self._base.source_text(task)
        return Record(key, State.SUGGESTION, source, notes=(note,))

    def _with_stand_ins(self, drafted: Collection[Group]) -> Matching:
        """The translation with the source's blocks in the places where it has none."""
        base, is_new = self._base, not self._base.target.blocks
        stretches = []
        for stretch in self._stretches:
            sections = [stretch] if is_new else _sections(stretch, self._source.blocks)
            if wanted := [i for section in sections for i in self._wanted(section, drafted)]:
                stretches.append(wanted)
        blank = Record((), State.BLANK, "", before={} if self.output.exists() else None)
        is_first = is_new and not any(record.state is State.BLANK for record in base.records)
        return changes.with_stand_ins(base, stretches, [blank] if is_first else [])

    def _wanted(self, missing: list[int], drafted: Collection[Group]) -> list[int]:
        """Which of these blocks go in. A draft brings its section, such as its heading and code."""
        base, options = self._base, self.options
        if base.target.blocks:
            missing = [i for i in missing if not self._is_needless(i)]
        if any((i,) in drafted for i in missing):
            return [i for i in missing if (i,) in drafted or not self._was_rejected(i)]
        if options.is_review or (options.is_update and not base.target.blocks):
            return []
        # `pretranslate` is asked for this very document, so it completes the prose.
        is_asked = not (options.is_update or base.history)
        if is_asked and any(self._source.blocks[i].prose for i in missing):
            return missing
        return [i for i in missing if i not in base.left_out]

    def _is_needless(self, position: int) -> bool:
        """A link's definition that no new block uses, or that the translation has elsewhere."""
        label = self._source.blocks[position].label
        is_defined = label and any(block.label == label for block in self._base.target.blocks)
        return bool(is_defined) or label not in self._new_prose

    @cached_property
    def _new_prose(self) -> str:
        return "\n".join(self._base.source_text(task) for task in self._tasks).lower()

    def _was_rejected(self, position: int) -> bool:
        history = self._history.get(self._base.keys[position], [])
        return any(record.state is State.REJECTED for record in history)

    def _with_drafts(self, matching: Matching, drafts: Mapping[Group, Draft]) -> Matching:
        wanted = []
        for task in self._tasks:
            link, draft = matching.by_source.get(task[0]), drafts.get(task)
            if link and draft:
                blocks = self._drafted(task, draft)
                wanted.append(changes.Change(link, blocks, _draft_record(matching, link, draft)))
            elif link and link.record.state is State.DRAFT and not self.options.is_review:
                wanted.append(changes.withdrawal(matching, link))
        return changes.replaced(matching, wanted)

    def reviewed(self, languages: tuple[str, str], verdicts: Mapping[Key, State]) -> bytes:
        matching = self._opened
        accepted = [
            Record(r.key, State.TRANSLATION, matching.source_text(own) or r.source, r.checksums)
            for own, _, r in matching.links
            if verdicts.get(r.key) is State.TRANSLATION
        ]
        if accepted:
            matching = matching.then(matching.target, accepted)
        for state in (State.REJECTED, State.PAST):
            ours = (link for link in matching.links if link.record.state in WRITTEN)
            leaving = [link for link in ours if verdicts.get(link.record.key) is state]
            matching = changes.without(matching, leaving, state)
        return self._content_of(matching)

    def entry(self, key: Key) -> Entry:
        matching = self._base
        position = matching.keys.index(key) if key in matching.keys else -1
        if (link := matching.by_source.get(position)) is None:
            stretch = next((own for own in matching.missing() if position in own), [])
            return Entry(missing=tuple(matching.keys[i] for i in stretch))
        blocks = [matching.target.blocks[j] for j in link.target]
        written = matching.target.text[blocks[0].start : blocks[-1].end]
        return Entry(written, tuple(block._replace(start=0) for block in blocks))

    def restored(self, entries: Mapping[Key, Entry]) -> bytes:
        matching, edits, leaving = self._base, [], set[Key]()
        links = {link.record.key: link for link in matching.links if link.source}
        for key, (written, blocks, missing) in entries.items():
            if blocks:
                edits.append(
                    editing.replacement(matching.target, links[key].target, blocks, written)
                )
                continue
            # The stand-ins that came with it go too, unless another of them has been confirmed.
            others = [links[own].record for own in missing if own in links and own not in entries]
            is_alone = all(r.state is State.STAND_IN or r.text == r.source for r in others)
            leaving.update(missing if is_alone else [key])
        if leaving:
            gone = [links[key] for key in leaving if key in links]
            edits += editing.removals(matching, {j for link in gone for j in link.target})
        target, _ = editing.edited(matching.target, edits)
        return self._content_of(matching.then(target, [], {*leaving, *entries}))

    def _content_of(self, matching: Matching) -> bytes:
        self._rendered, text = matching, matching.target.text
        blanks = (record for record in matching.records if record.state is State.BLANK)
        self.is_redundant = not text and any(blank.before is None for blank in blanks)
        if text == self._target.text:
            return self._content
        return self._encoding.encode(text) if text else b""

    def page(self, language: str, content: bytes, verdicts: Mapping[Key, State]) -> Page:
        records = [*self._rendered.records, *self._suggestions]
        return Page(
            self.output, language, records, earlier=self._opened.records, quoted=[self.path]
        )


class ProseDocument(MarkdownDocument):
    """Plain text in paragraphs."""

    is_markdown = False


def _sections(positions: list[int], blocks: Sequence[Block]) -> list[list[int]]:
    """Divided before each heading that does not follow another."""
    sections = [positions[:1]]
    for previous, position in pairwise(positions):
        if blocks[position].is_heading and not blocks[previous].is_heading:
            sections.append([])
        sections[-1].append(position)
    return sections


def _shows_words(html: Block) -> bool:
    is_hidden = html.text.lower().startswith(("<!--", "<script", "<style", "<pre"))
    return not is_hidden and has_words(html.text)


def _draft_record(matching: Matching, link: Link, draft: Draft) -> Record:
    old, source = link.record, matching.source_text(link.source)
    if draft.is_confirmed:
        return Record(old.key, State.TRANSLATION, source, before=old.before)
    before, notes = old.before, draft.remarks
    if old.state is State.COPY:
        before = {"": matching.target.blocks[link.target[0]].written}
    if before and "" in before:
        notes += (REPLACED_COPY,)
    return Record(old.key, State.DRAFT, source, (), draft.confidence, draft.ready, notes, before)
