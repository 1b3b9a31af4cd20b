"""Filling a keyed file. The input holds the sources; the drafts go into a target beside it."""

from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from functools import partial
from pathlib import Path
from typing import ClassVar, Self

from ebmt_prolog.formats.document import (
    UNSAFE,
    UNWRITABLE,
    Document,
    Draft,
    Gap,
    Outdated,
    one_line,
)
from ebmt_prolog.formats.keyed import marks
from ebmt_prolog.formats.keyed.catalog import UTF8, Catalog
from ebmt_prolog.formats.keyed.copies import find_copies
from ebmt_prolog.formats.keyed.entries import Entry, Key, Kind, label, line_break, spliced
from ebmt_prolog.formats.keyed.gaps import GapFinder, Task
from ebmt_prolog.formats.keyed.places import named_languages, own_language
from ebmt_prolog.formats.keyed.plurals import fitted
from ebmt_prolog.formats.keyed.splicing import Changes, changed_text, without
from ebmt_prolog.result import Request
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.structure.patterns import keeps_codes, segments, shown, spelled, translated

STILL_A_COPY = "whose draft repeats the source as the file does"


class KeyedDocument(Document):
    syntax: ClassVar[type[Catalog]]

    @classmethod
    def of(cls, syntax: type[Catalog]) -> type["KeyedDocument"]:
        members = {"syntax": syntax, "drafts_ship": True}
        return type(f"{syntax.__name__}Document", (cls,), members)

    def _load(self) -> None:
        text, encoding = self.syntax.decoded(self.path, self.data, self.reading)
        self.source = self.syntax(self.path, text, None, encoding)
        self.sources = list(_all_texts(self.source))
        own = own_language(self.path, self.reading.wanted)
        self.languages = self.source.stated_language or self._unless_bilingual(own), None
        self._output, self._content = self.path.with_name(f"new{self.path.suffix}"), b""
        self._existing: Catalog | None = None
        self._hidden_notes: dict[str, list[str]] = {}

    def _unless_bilingual(self, language: str | None) -> str | None:
        """The name of a bilingual file gives its target, if anything."""
        return None if self.syntax.is_bilingual else language

    def open_target(self, path: Path, content: bytes) -> None:
        """Name the file that gets the drafts, with what it holds so far."""
        self._output, self._content = path, content
        named = named_languages(self.path, path, self.reading.wanted)
        if self.syntax.is_bilingual:
            named = None, own_language(path, self.reading.wanted)
        source, target = self.source.stated_language or named[0], named[1]
        if content:
            text, encoding = self.syntax.decoded(path, content, self.reading)
            self._existing = self.syntax(path, text, None, encoding)
            target = self._existing.target_language or target
            if not self.syntax.is_bilingual:
                self.translations = list(_all_texts(self._existing))
        self.languages, self.named_languages = (source, target), (None, named[1])

    def holds_work(self) -> bool:
        return True

    def updated_from(self, template: Self) -> bytes:
        raise CorpusError("is filled from its source, and is not merged with a template", self.path)

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        self.target = target = self._target_in(languages[1])
        if self._existing and self.syntax.is_bilingual:
            _add_missing(self.source.root, self._existing.root)
        self.source.adapt_to(target, languages[1])
        copies = find_copies(self.source, target, languages)
        copies.report(target, self.reading)
        self._plurals = target.plurals(languages[1])
        finder = GapFinder(
            self.source, target, self._plurals, copies, renews_drafts=self.options.renews_drafts
        )
        messages = dict(self.source.root.messages())
        wanted = {key: entry for key, entry in messages.items() if entry.kind is not Kind.FIXED}
        missing = {key for key in wanted if target.root.find(key) is None}
        # That parses the whole folder, which a complete file has no need of.
        elsewhere = missing & target.keys_elsewhere(self.reading) if missing else set()
        tasks = (finder.task(key, entry) for key, entry in wanted.items() if key not in elsewhere)
        self._tasks = list(filter(None, tasks))
        self.unfillable = finder.unfillable
        self.untouched = len(messages) - len(self._tasks) - self.unfillable.total()
        return list(map(self._gap, self._tasks))

    def _target_in(self, language: str) -> Catalog:
        if self._existing:
            text, encoding = self._existing.begun(self.source, language), self._existing.encoding
        else:
            text, encoding = self.source.blank(language), self.source.encoding
            if not self.syntax.is_bilingual:
                text = text.replace("\n", line_break(self.source.text))
                encoding = encoding if encoding.name.startswith("utf") else UTF8
        target = self.syntax(self._output, text, language, encoding)
        if old := target.without_suggestions():
            target = target.with_text(spliced(text, old))
        if not self._existing:  # A hidden file that has outlived its target marks nothing.
            target.hidden_notes = {}
        elif self.options.renews_drafts:
            target = self._without_outdated_drafts(target)
        target.indent_like(self.source)
        return target

    def _without_outdated_drafts(self, target: Catalog) -> Catalog:
        """A draft of another source must not ship, even if there is no new one to replace it."""
        by_parent: dict[Key, list[Entry]] = {}
        for key, message in target.root.messages():
            source = self.source.root.find(key)
            is_outdated = source and marks.is_for_another(target.notes(key, message), source)
            if is_outdated and all(target.is_draft(*text) for text in message.texts(key)):
                by_parent.setdefault(key[:-1], []).append(message)
        if not by_parent:
            return target
        splices = []
        for key, messages in by_parent.items():
            parent = target.root.find(key)
            assert parent is not None
            splices += target.remove(parent, messages)
        return without(target, splices)

    def _gap(self, task: Task) -> Gap:
        context = self.source.context(task.key, task.message)
        requests = tuple(Request(shown(s.pattern), context, s.counts) for s in task.segments())
        flags = (
            self.source.format_flags(text, spelled(text.value)) for text in task.texts.values()
        )
        return Gap(requests, tuple(dict.fromkeys(name for names in flags for name in names)))

    def outdate(self, old_sources: Mapping[Key, str]) -> None:
        """List the messages that the caller knows to have been translated from these sources."""
        for key, old_source in old_sources.items():
            source, translation = self.source.root.find(key), self.target.root.find(key)
            assert source is not None and translation is not None
            message = fitted(source, self._plurals)
            task = Task(key, message, dict(message.texts(key)))
            texts = old_source, source.in_full(), translation.in_full()
            spell = partial(self._spelled, task)
            if task.segments():
                self.outdated.append(Outdated(label(key), *texts, self._gap(task), spell))

    def _spelled(self, task: Task, draft: Draft) -> str:
        return self._drafted(task, draft).message.in_full()

    def objection(self, position: int, draft: Draft) -> str | None:
        task = self._tasks[position]
        if not all(map(self.target.can_hold, draft.texts)):
            return UNWRITABLE
        if not all(map(keeps_codes, task.segments(), draft.texts)):
            return UNSAFE
        existing = self.target.root.find(task.key)
        if task.replaces_copy and existing and not self.target.notes(task.key, existing):
            sources = [shown(segment.pattern) for segment in task.segments()]
            return STILL_A_COPY if sources == list(draft.texts) else None
        return None

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        messages: dict[Key, Entry] = {}
        texts: dict[Key, Entry] = {}
        suggestions: dict[Key, str] = {}
        for task, draft in zip(self._tasks, drafts, strict=True):
            if draft is None:
                continue
            drafted = self._drafted(task, draft)
            if self.options.comment_only and not draft.is_confirmed:
                suggestions[task.key] = _suggestion(drafted, draft)
            else:
                drafted.message.notes = self._notes(drafted, draft)
                messages[task.key] = drafted.message
                texts |= drafted.texts
        self._hidden_notes = self._kept_hidden_notes()
        self._hidden_notes |= {label(key): message.notes for key, message in messages.items()}
        for key, suggestion in suggestions.items():
            self._hidden_notes.setdefault(label(key), []).append(suggestion)
        text = changed_text(self.source, self.target, Changes(messages, texts, suggestions))
        is_unchanged = self._existing is not None and text == self._existing.text
        return self._content if is_unchanged else self.target.encoded(text)

    def _drafted(self, task: Task, draft: Draft) -> Task:
        """The task with its texts translated."""
        task = deepcopy(task)
        both = zip(task.segments(), draft.texts, strict=True)
        pieces = iter([self.target.tidied(s, text) for s, text in both])
        for text in task.texts.values():
            text.value = translated(text.value, pieces)
        for _, text in task.message.texts():
            text.is_unfinished = not draft.is_confirmed
        return task

    def _notes(self, task: Task, draft: Draft) -> list[str]:
        existing = self.target.root.find(task.key)
        earlier = dict(existing.texts(task.key)) if existing else {}
        ours = {key: text for key, text in earlier.items() if self.target.is_draft(key, text)}
        ours |= task.texts
        if draft.is_confirmed:
            ours = {key: text for key, text in ours.items() if key not in task.texts}
        source = self.source.root.find(task.key)
        assert source is not None
        mark = marks.mark((marks.checksum(key, text.value) for key, text in ours.items()), source)
        remarks = [*draft.comments(), *[marks.REPLACED_COPY] * task.replaces_copy]
        return [*remarks, mark] if ours else []

    def _kept_hidden_notes(self) -> dict[str, list[str]]:
        """Those of drafts that await review, and of copies that a person has put back."""
        kept = {}
        for key, message in self.target.root.messages() if self.target.hidden_notes else ():
            notes, source = self.target.notes(key, message), self.source.root.find(key)
            is_put_back = (
                marks.REPLACED_COPY in notes and source and source.in_full() == message.in_full()
            )
            texts = message.texts(key)
            if is_put_back or any(t.is_unfinished or self.target.is_draft(k, t) for k, t in texts):
                kept[label(key)] = [n for n in notes if not n.startswith(marks.SUGGESTION)]
                drafts = [(k, t) for k, t in message.texts(key) if self.target.is_draft(k, t)]
                if drafts and not notes:  # Its key has been renamed.
                    checksums = (marks.checksum(k, text.value) for k, text in drafts)
                    kept[label(key)] = [marks.mark(checksums, source or message)]
        return kept

    def hidden_content(self) -> bytes:
        """After `render`: what belongs in the hidden file. Empty if there is no need for it."""
        notes = {name: lines for name, lines in self._hidden_notes.items() if lines}
        return marks.hidden_content(notes) if notes else b""


def _all_texts(catalog: Catalog) -> Iterator[str]:
    for _, text in catalog.root.texts():
        yield from (shown(segment.pattern) for segment in segments(text.value, ()))


def _add_missing(group: Entry, other: Entry) -> None:
    for name, child in other.children.items():
        if group.children.setdefault(name, child) is not child and child.kind is Kind.GROUP:
            _add_missing(group.children[name], child)


def _suggestion(task: Task, draft: Draft) -> str:
    text = " | ".join(spelled(text.value) for text in task.texts.values())
    return one_line(f"{marks.SUGGESTION}{label(task.key)} ({draft.comments()[0]}): {text}")
