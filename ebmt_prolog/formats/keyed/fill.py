"""Filling a keyed file. The input holds the sources; the drafts go into a target beside it."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import ClassVar

from ebmt_prolog.formats.document import (
    REJECTED,
    UNSAFE,
    UNWRITABLE,
    Document,
    Draft,
    Gap,
    Outdated,
    one_line,
)
from ebmt_prolog.formats.keyed import marks
from ebmt_prolog.formats.keyed.access_keys import AccessKeys
from ebmt_prolog.formats.keyed.authorship import KEPT
from ebmt_prolog.formats.keyed.catalog import UTF8, Catalog
from ebmt_prolog.formats.keyed.entries import Item, Kind, label, line_break
from ebmt_prolog.formats.keyed.gaps import GapFinder, Task, fitted
from ebmt_prolog.formats.keyed.places import missing_fallback, named_languages, own_language
from ebmt_prolog.formats.keyed.removal import before_drafts
from ebmt_prolog.formats.keyed.source_keys import open_source
from ebmt_prolog.formats.keyed.splicing import Changes
from ebmt_prolog.formats.keyed.target import Spelling, TargetFile
from ebmt_prolog.formats.ledger.records import REPLACED_COPY, TO_CHECK, Key, Record, State
from ebmt_prolog.formats.ledger.storage import Page
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.replacing import Destination
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.language_codes import closeness
from ebmt_prolog.text.structure.patterns import keeps_codes, shown, spelled, texts_of, translated

STILL_A_COPY = "whose draft repeats the source as the file does"


class KeyedDocument(Document):
    drafts_ship = is_keyed = True
    syntax: ClassVar[type[Catalog]]
    _file: TargetFile
    """The target as it is to be filled. `_as_opened` is before that, and `_rendered` after."""

    @classmethod
    def of(cls, syntax: type[Catalog]) -> type["KeyedDocument"]:
        members = {"syntax": syntax, "has_comments": syntax.has_comments}
        members["is_monolingual"] = not syntax.is_bilingual
        return type(f"{syntax.__name__}Document", (cls,), members)

    def _load(self) -> None:
        self._open_source(self.reading.wanted[0])
        self.output, self._content = self.path.with_name(f"new{self.path.suffix}"), b""
        self._existing: Catalog | None = None
        self._suggestions: list[Record] = []
        """Those for which the format has no comments."""

    def _open_source(self, language: str | None) -> None:
        wanted = self.reading.wanted
        self.source, own = open_source(self.syntax, self.path, self.reading, language, self.data)
        self.sources = _all_texts(self.source)
        self._keys_language = language if own else None
        """The source language, if the input is a translation whose keys are in it."""
        self._is_own_target = bool(own and wanted[1] and closeness(own, wanted[1]))
        self.is_monolingual = not (self.syntax.is_bilingual or self._is_own_target)
        # The name of a bilingual file gives its target, if anything.
        named = own_language(self.path, wanted) if self.is_monolingual else None
        self.languages = self._keys_language or self.source.stated_language or named, None

    def open_output(self, destination: Destination) -> None:
        output, content = destination.path, destination.content
        is_input = output.is_file() and output.samefile(self.path)
        if is_input and not self.is_monolingual:
            content = self.data  # As in PO, --overwrite does not empty the input.
        elif is_input and content:
            raise destination.refusal("is the input, and has room for one language only")
        is_new_in_app = not output.exists() and output.parent == self.path.parent
        if is_new_in_app and (base := missing_fallback(output, self.reading.wanted)):
            advice = "Create both files, each holding {}"
            raise CorpusError(f"would break Flutter's build without {base.name}. {advice}", output)
        self.open_target(output, content)

    def open_target(self, path: Path, content: bytes | None = None) -> None:
        into = own_language(path, self.reading.wanted)
        if into and self._keys_language and closeness(into, self._keys_language):
            self._open_source(None)  # The model is to run backwards, from the file's own texts.
        if content is None:  # A Qt template starts afresh, which gives it the language it lacks.
            content = self.data if self.source.target_languages else b""
        content = content or (self.data if self._is_own_target else b"")
        self.output, self._content = path, content
        named = named_languages(self.path, path, self.reading.wanted)
        if not self.is_monolingual:
            named = None, into
        source, target = self._keys_language or self.source.stated_language or named[0], named[1]
        if content:
            self._existing = self.syntax.open(path, self.reading, data=content)
            target = self._existing.target_language or target
            if not self.syntax.is_bilingual:
                self.translations = _all_texts(self._existing)
        self.languages, self.named_languages = (source, target), (None, named[1])

    @property
    def target(self) -> Catalog:
        return self._file.catalog

    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        self._open(languages)
        self._file.copies.report(self.target, self.reading)
        self._plurals = self.target.plurals(languages[1])
        self._access_keys = AccessKeys(self.source, self.target)
        self._list_outdated()
        self._renewable = self._drafts_to_renew()
        # A draft of another source goes first, since the message may have another shape by now.
        outdated = filter(self._file.authors.is_outdated, self._renewable)
        self._file = self._file.reviewed(dict.fromkeys(outdated, State.PAST))
        self._renewable &= self._file.authors.drafts.keys()
        self._tasks, self._access_keys = self._find_tasks(), AccessKeys(self.source, self.target)
        return list(map(self._gap, self._tasks))

    def _open(self, languages: tuple[str, str]) -> None:
        target = self._target_in(languages[1])
        if self._existing and self.syntax.is_bilingual:
            _add_missing(self.source.root, self._existing.root)
        self.source.adapt_to(target, languages[1])
        self._file = self._as_opened = TargetFile(self.source, target, languages)
        self._file.check_doubled_keys()
        self._opened_text = target.text
        authors = self._file.authors
        self.lost_comments = len(authors.lost_comments)
        self.accepted_by_comment = len(authors.accepted_by_comment)

    def _target_in(self, language: str) -> Catalog:
        if self._existing:
            text, encoding = self._existing.begun(self.source, language), self._existing.encoding
        else:
            text, encoding = self.source.blank(language), self.source.encoding
            if not self.syntax.is_bilingual:
                text = text.replace("\n", line_break(self.source.text))
                encoding = encoding if encoding.name.startswith("utf") else UTF8
        if self._existing and self._existing.text == text and not self.syntax.is_bilingual:
            target, self._existing.language = self._existing, language
        else:
            target = self.syntax(self.output, text, language, encoding)
        target.style_like(self.source)
        return target

    def _drafts_to_renew(self) -> set[Key]:
        """The earlier drafts that give way to a new one, or are removed if there is none."""
        authors, keys = self._file.authors, set()
        if self.options.is_review:
            return set(authors.drafts)
        for key, draft in authors.drafts.items() if self.options.renews_drafts else ():
            is_kept = KEPT in draft.notes and not authors.is_outdated(key)
            # Outside a project, the rest of the output may come from another input.
            if not is_kept and (authors.source_text(key) or self.options.is_update):
                keys.add(key)
        return keys

    def _find_tasks(self) -> list[Task]:
        target, authors = self.target, self._file.authors
        texts = {path for key in self._renewable for path, _ in target.root.at(key).texts(key)}
        texts &= authors.draft_texts
        texts.update(self._texts_to_check() if self.options.is_review else ())
        finder = GapFinder(self.source, target, self._plurals, self._file.copies.gaps, texts)
        messages = dict(self.source.root.messages())
        wanted = {key: entry for key, entry in messages.items() if entry.kind is not Kind.FIXED}
        wanted = {key: entry for key, entry in wanted.items() if not self.options.skips(key)}
        missing = {key for key in wanted if target.root.find(key) is None}
        missing |= set(filter(authors.is_wholly_draft, self._renewable))
        # That parses the whole folder, which a complete file has no need of.
        elsewhere = missing & target.keys_elsewhere(self.reading) if missing else set()
        elsewhere |= self._file.respelled_drafts()
        found = (finder.task(key, entry) for key, entry in wanted.items() if key not in elsewhere)
        tasks = list(filter(None, found))
        self.unfillable = finder.unfillable
        self.untouched = len(messages) - len(tasks) - self.unfillable.total()
        return tasks

    def _texts_to_check(self) -> Iterator[Key]:
        """People's texts whose source has changed, or that the file calls unfinished."""
        authors = self._file.authors
        for key, record in authors.theirs.items():
            for path, text in self.target.root.at(key).texts(key):
                if record.state in TO_CHECK or (text.is_unfinished and key not in authors.drafted):
                    yield path

    def _gap(self, task: Task) -> Gap:
        context = self.source.context(task.key, task.message)
        requests = tuple(Request(shown(s.pattern), context, s.counts) for s in task.segments())
        flags = map(self.source.format_flags, task.texts.values())
        formats = tuple(dict.fromkeys(name for names in flags for name in names))
        has_key = not self.syntax.is_bilingual
        note = context.removeprefix(label(task.key)).strip() if has_key else context
        keys = self._access_keys.requests(task.texts, self._file.authors.draft_texts)
        gap = Gap(requests, formats, key=task.key, note=note, access_keys=keys)
        return self._with_present_texts(gap, task) if self.options.is_review else gap

    def _with_present_texts(self, gap: Gap, task: Task) -> Gap:
        present = filter(None, map(self.target.root.find, task.texts))
        texts = tuple(each for text in present for each in texts_of(text.value))
        draft, theirs = (
            self._file.authors.drafts.get(gap.key),
            self._file.authors.theirs.get(gap.key),
        )
        if theirs and theirs.state in TO_CHECK:
            return gap._replace(unfinished=texts, old_source=theirs.source)
        if draft and KEPT not in draft.notes:
            return gap._replace(drafted=texts)
        return gap if gap.key in self._file.copies.gaps else gap._replace(unfinished=texts)

    def _list_outdated(self) -> None:
        self.outdated = []
        for key, record in self._file.authors.theirs.items():
            if record.state in TO_CHECK and (source := self.source.root.find(key)):
                message = fitted(source, self._plurals)
                task = Task(key, message, dict(message.texts(key)))
                texts = record.source, source.in_full(), record.text
                spell = partial(self._spelled, task)
                if task.segments():
                    self.outdated.append(
                        Outdated(record.name, *texts, self._gap(task), spell, record.state)
                    )

    def _spelled(self, task: Task, draft: Draft) -> str:
        return self._drafted(task, draft).message.in_full()

    def objection(self, position: int, draft: Draft) -> str | None:
        task = self._tasks[position]
        if not all(map(self.target.can_hold, draft.texts)):
            return UNWRITABLE
        if not all(map(keeps_codes, task.segments(), draft.texts)):
            return UNSAFE
        if draft.is_confirmed:  # A person may well decide that "OK" stays "OK".
            return None
        if self._replaces_copy(task.key):
            sources = [shown(segment.pattern) for segment in task.segments()]
            if sources == list(draft.texts):
                return STILL_A_COPY
        is_rejected = self._file.is_rejected(task.key, _checksums(self._drafted(task, draft)))
        return REJECTED if is_rejected else None

    def keeps_draft(self, position: int) -> bool:
        return self._tasks[position].key in self._rendered.authors.drafts

    def _replaces_copy(self, key: Key) -> bool:
        earlier = self._file.authors.drafts.get(key)
        return key in self._file.copies.gaps or bool(earlier and REPLACED_COPY in earlier.notes)

    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        messages: dict[Key, Item] = {}
        texts: dict[Key, Item] = {}
        suggestions: dict[Key, str] = {}
        records = []
        for task, draft in zip(self._tasks, drafts, strict=True):
            if draft is None:
                continue
            drafted = self._drafted(task, draft)
            if self.options.comment_only and not draft.is_confirmed:
                suggestions[task.key] = _suggestion(drafted, draft)
                continue
            records.append(record := self._record(drafted, draft))
            drafted.message.notes = [] if draft.is_confirmed else [marks.comment_for(record)]
            messages[task.key] = drafted.message
            # The same text again keeps whatever quoting a formatter has given it.
            earlier = self._file.authors.drafts.get(task.key)
            if draft.is_confirmed or not earlier or {*earlier.checksums} != {*record.checksums}:
                texts |= drafted.texts
        if self.syntax.is_bilingual:
            was_blank = not (self.output.exists() or self.syntax.is_multilingual)
        else:
            was_blank = not any(self._as_opened.catalog.root.texts())
        if records and was_blank:
            before = {"": self._existing.text if self._existing else ""}
            records.append(
                Record((), State.BLANK, "", before=before if self.output.exists() else None)
            )
        if not self.target.has_comments:
            self._suggestions = [
                Record(key, State.SUGGESTION, self._file.authors.source_text(key), notes=(text,))
                for key, text in suggestions.items()
            ]
        withdrawn = () if self.options.is_review else self._renewable - messages.keys()
        file = self._file.reviewed(dict.fromkeys(withdrawn, State.PAST))
        if records or suggestions:
            file = file.with_drafts(Changes(messages, texts, suggestions), records)
        return self._content_of(file)

    def reviewed(self, languages: tuple[str, str], verdicts: Mapping[Key, State]) -> bytes:
        self._open(languages)
        return self._content_of(self._file.reviewed(verdicts) if verdicts else self._file)

    def entry(self, key: Key) -> Spelling:
        return self._file.spelling(key)

    def restored(self, entries: Mapping[Key, Spelling]) -> bytes:
        return self._content_of(self._file.restored(entries))

    def page(self, language: str, content: bytes, verdicts: Mapping[Key, State]) -> Page:
        shared, side_path = self.target.shared_language, self.target.side_path
        return Page(
            self.output,
            shared or language,
            [*self._rendered.records, *self._suggestions],
            is_shared=bool(shared),
            earlier=self._as_opened.records,
            quoted=[self.path],
            side_files=[side_path] if side_path else [],
        )

    def _content_of(self, file: TargetFile) -> bytes:
        self._rendered, text = file, file.catalog.text
        if self._existing is None:
            return self._as_opened.catalog.encoded(text)
        if text == self._opened_text:
            return self._content
        for blank in (record for record in file.records if record.state is State.BLANK):
            earlier = (blank.before or {}).get("", "")
            source = self.source
            if self.syntax.is_bilingual:  # It may be the file itself, with the drafts in it.
                source = self.syntax(self.output, source.blank("und"), "und", source.encoding)
            begun = earlier or source.blank(file.catalog.language or "")
            if "".join(text.split()) == "".join(begun.split()):  # Our last draft has gone.
                self.is_redundant = blank.before is None
                return file.catalog.encoded(earlier) if earlier else b""
        return self._as_opened.catalog.encoded(text)

    def _drafted(self, task: Task, draft: Draft) -> Task:
        """The task with its texts translated."""
        both = zip(task.segments(), draft.texts, strict=True)
        pieces = iter([self.target.tidied(s, text) for s, text in both])
        message = task.message.copy()
        texts = {path: message.at(path[len(task.key) :]) for path in task.texts}
        for text in texts.values():
            text.value = translated(text.value, pieces)
        for _, text in message.texts():
            text.is_unfinished = not draft.is_confirmed
        return Task(task.key, message, texts)

    def _record(self, drafted: Task, draft: Draft) -> Record:
        key, authors = drafted.key, self._file.authors
        new = [text for text in drafted.texts if text not in authors.draft_texts]
        before, checksums = before_drafts(self.target, key, new), _checksums(drafted)
        if earlier := authors.drafts.get(key):
            before = None if earlier.before is None else {**earlier.before, **(before or {})}
            present = marks.checksums_of(key, self.target.root.at(key))
            checksums += tuple(
                checksum
                for text, checksum in present.items()
                if text in authors.draft_texts and text not in drafted.texts
            )
        return Record(
            key,
            State.TRANSLATION if draft.is_confirmed else State.DRAFT,
            authors.source_text(key),
            checksums,
            draft.confidence,
            draft.ready,
            (*draft.remarks, *[REPLACED_COPY] * self._replaces_copy(key)),
            before,
        )


def _checksums(drafted: Task) -> tuple[str, ...]:
    return tuple(
        marks.checksum_of(path[len(drafted.key) :], text)
        for path, text in drafted.texts.items()
        if text.value
    )


def _all_texts(catalog: Catalog) -> list[str]:
    return [each for _, text in catalog.root.texts() for each in texts_of(text.value)]


def _add_missing(group: Item, other: Item) -> None:
    for name, child in other.children.items():
        if group.children.setdefault(name, child) is not child and child.kind is Kind.GROUP:
            _add_missing(group.children[name], child)


def _suggestion(task: Task, draft: Draft) -> str:
    text = " | ".join(spelled(text.value) for text in task.texts.values())
    return one_line(f"{marks.SUGGESTION}{label(task.key)} ({draft.comments()[0]}): {text}")
