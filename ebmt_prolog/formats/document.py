"""`Document`, the interface of a file that is being filled, and the records that it exchanges."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Self, TypeVar

from ebmt_prolog.formats.ledger.records import (
    Before,
    Key,
    Record,
    State,
    advanced,
    by_key,
    key_name,
    short_checksum,
)
from ebmt_prolog.formats.ledger.remarks import figures
from ebmt_prolog.formats.ledger.storage import Page, history_of
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.replacing import Destination
from ebmt_prolog.support.result import Limit, Request
from ebmt_prolog.text.language_codes import Sides

SIGNATURE = "ebmt-prolog"
"""The name in the comments and notes that are ours."""

UNSAFE = "whose placeholders or tags could not be kept"
KEPT_UNFINISHED = "whose unfinished translation is kept for review"
REJECTED = "whose draft was rejected"
SKIPPED = "whose key is to be skipped"
UNWRITABLE = "with characters that the file cannot hold"

_Entry = TypeVar("_Entry")
_UNSHOWN = re.compile("[\0-\x1f\x7f\x85\u2028\u2029\ufffe\uffff]")


class KeyRequest(NamedTuple):
    """An access key that is a text of its own, and is chosen from the letters of its label."""

    position: int
    """Among the requests of its gap."""
    label: str | Request
    """The label's translation, or the request for that."""
    menu: str
    taken: str
    """The keys that people have given to other entries of that menu."""


class Gap(NamedTuple):
    """An entry that waits for its translation."""

    requests: tuple[Request, ...]
    """One for each plural form that is missing."""
    formats: tuple[str, ...] = ()
    """gettext's format flags, without `-format`."""
    unfinished: tuple[str, ...] = ()
    """A person's unfinished text. It stays, so a draft for this gap goes in a comment."""
    key: Key = ()
    """The ledger's, in the formats that a project can have."""
    note: str = ""
    """What the developer has written about it."""
    drafted: tuple[str, ...] = ()
    """Our unreviewed draft that the file has."""
    old_source: str = ""
    """The source that `unfinished` was written for, if that is known to be another."""
    limit: Limit | None = None
    access_keys: tuple[KeyRequest, ...] = ()

    @property
    def name(self) -> str:
        """The key, as `drafts` lists it."""
        return key_name(self.key)


class Draft(NamedTuple):
    texts: tuple[str, ...]
    """One for each request of the gap."""
    confidence: float
    remarks: tuple[str, ...] = ()
    """For the reviewer: the nearest example, unknown words and warnings, one line each."""
    is_confirmed: bool = False
    """A person accepted or wrote it, so it is written as finished, without our marks."""
    ready: float = 0.0
    is_fit: bool = False
    """Whether an app may show it before it is reviewed."""

    def comments(self, suggest: bool = False) -> list[str]:
        suggestions = [f"suggestion: {one_line(text)}" for text in self.texts if suggest]
        return [*figures(self.confidence, self.ready), *suggestions, *self.remarks]


class Outdated(NamedTuple):
    """A person's translation of a source that has changed since."""

    name: str
    old_source: str
    source: str
    translation: str
    gap: Gap
    spell: Callable[[Draft], str] = lambda draft: " | ".join(draft.texts)
    """How a draft for the gap reads."""
    state: State | None = None
    """The ledger's, if it is the ledger that shows the change."""


class FillOptions(NamedTuple):
    """How drafts go into a file."""

    comment_only: bool = False
    """Leave every translation as it is and give the draft in a comment."""
    keep_fuzzy: bool = False
    """Leave our earlier drafts alone, and suggest nothing for unfinished translations."""
    state: str | None = None
    """The XLIFF state of a draft, if not the usual one."""
    overwrite: bool = False
    """Replace the output whatever it holds, instead of merging into it."""
    is_update: bool = False
    """The file is a project's own. People's entries stay as they are, even unfinished ones and
    those that the template lacks, and a draft gets one line of comment."""
    is_review: bool = False
    """People's unfinished and stale translations are gaps too, with their text in `unfinished`.
    Only confirmed drafts are written, and a gap that gets none stays as it is."""
    skip: tuple[str, ...] = ()
    """Patterns, as in a shell, for the keys that get no draft."""

    def skips(self, key: Key) -> bool:
        """A nested key may be named with dots, as the app does, or as `drafts` lists it."""
        names = key_name(key), ".".join(key)
        return any(n == each or fnmatchcase(n, each) for each in self.skip for n in names)

    @property
    def renews_drafts(self) -> bool:
        """Whether our earlier drafts give way to new ones."""
        return not (self.comment_only or self.keep_fuzzy or self.is_review)


class Document(ABC):
    """A file that is open for filling. `reading.wanted` holds the languages, source first."""

    needs_review_table = False
    """Whether the format has no place for flags and comments, which then go in a file beside it."""
    drafts_ship = False
    """Whether an app that is built with the file shows the drafts, flagged or not."""
    least_confidence: float | None = None
    """The default threshold, if the format has one of its own."""
    is_keyed = False
    """Whether it is an app's own file. Its output is then opened beside it, and never merged."""
    is_monolingual = False
    """Whether the translations are in another file than the sources."""
    has_comments = True

    def __init__(self, path: Path, data: bytes, reading: ReadContext, options: FillOptions) -> None:
        self.path, self.data, self.reading, self.options = path, data, reading, options
        self.output = path
        """The file that holds the translations."""
        self.languages: Sides = (None, None)
        """What the file's content says of its languages."""
        self.named_languages: Sides = (None, None)
        """What only its name suggests."""
        self.accelerator: str | None = None
        self.sources: list[str] = []
        """The source text of every entry, finished or not."""
        self.translations: list[str] = []
        """The translations that people have finished."""
        self.untouched = 0
        self.unfillable: Counter[str] = Counter()
        """How many empty entries have no place for a draft, by reason."""
        self.outdated: list[Outdated] = []
        self.blanks: Mapping[Key, Before] = {}
        """For each entry, what taking a draft out of it would have to leave."""
        self.lost_comments = 0
        """How many drafts are known by the ledger alone, as the file's comments are gone."""
        self.accepted_by_comment = 0
        """How many earlier drafts are a person's now, because their comment was deleted."""
        self.is_redundant = False
        """Whether the file was made for drafts of which none is left."""
        self._load()

    @abstractmethod
    def _load(self) -> None:
        """Parse `data` and set the attributes above."""

    @abstractmethod
    def gaps(self, languages: tuple[str, str]) -> list[Gap]:
        """The entries to translate between these languages. The rest count as `untouched`."""

    @abstractmethod
    def render(self, drafts: Iterable[Draft | None]) -> bytes:
        """The file with a draft, or none, for each gap."""

    def holds_work(self) -> bool:
        """Whether there may be more here than sources and our own unedited drafts."""
        return True

    def only_notes(self) -> tuple[str, ...]:
        """A checksum of its notes, if it holds no other work. A new file copies its template's."""
        return ()

    def updated_from(self, template: Self) -> bytes:
        """This file with the entries of `template`, and all of its own work, as msgmerge does."""
        raise CorpusError("holds text that is not our drafts, and cannot be merged", self.path)

    def open_output(self, destination: Destination) -> None:
        """Read the file that gets the drafts, if the format `is_keyed`. Refuses a wrong one."""
        return

    def open_target(self, path: Path, content: bytes | None = None) -> None:
        """`open_output`, unchecked. Without `content`, a bilingual file is filled in place."""
        return

    def can_hold(self, text: str) -> bool:
        """Whether the file's encoding has the characters of a draft."""
        return True

    def objection(self, position: int, draft: Draft) -> str | None:
        """Why a draft cannot go into the gap at this position, or None."""
        return None if all(map(self.can_hold, draft.texts)) else UNWRITABLE

    def keeps_draft(self, position: int) -> bool:
        """After `render`: whether this gap, which got no new draft, still has an earlier one."""
        return False

    # The ledger, for the formats that a project can have.

    @cached_property
    def history(self) -> dict[Key, list[Record]]:
        return by_key(history_of(self.path))

    def standing(self) -> list[Record]:
        """The unreviewed drafts, and those earlier ones that people have accepted."""
        return []

    def reviewed(self, languages: tuple[str, str], verdicts: Mapping[Key, State]) -> bytes:
        """The file with these drafts accepted as translations, or taken out as past or rejected."""
        raise NotImplementedError

    def entry(self, key: Key) -> Any:
        """After `gaps`: how the file has this entry, in a form to compare and to restore."""
        raise NotImplementedError

    def restored(self, entries: Mapping[Key, Any]) -> bytes:
        """After `gaps`: the file with these confirmed entries as `entry` once gave them."""
        raise NotImplementedError

    def page(self, language: str, content: bytes, verdicts: Mapping[Key, State]) -> Page:
        """What the ledger is to say of the `content` that `render` or `reviewed` has just given."""
        quiet = ReadContext(self.reading.wanted, self.reading.options)
        after = (
            self if content == self.data else type(self)(self.path, content, quiet, self.options)
        )
        standing = [
            record._replace(before=self.before(record.key))
            if record.state is State.DRAFT
            else record
            for record in after.standing()
        ]
        decided = [
            record._replace(state=verdicts[record.key], notes=(), before=None, text="")
            for record in (self.standing() if verdicts else ())
            if record.key in verdicts
        ]
        history = [record for own in self.history.values() for record in own]
        made_with = [record.checksums for record in history if record.state is State.BLANK]
        if (made_with or not self.path.exists()) and not self.options.comment_only:
            notes = after.only_notes()
            if (notes in made_with or not self.path.exists()) if notes else not after.holds_work():
                self.is_redundant = not standing
                standing += [Record((), State.BLANK, "", notes)] if standing else []
        records = advanced(history, [*decided, *standing], ())
        return Page(self.path, language, records, earlier=history)

    def before(self, key: Key) -> Before:
        earlier = (r.before for r in self.history.get(key, []) if r.state is State.DRAFT)
        return next(earlier, self.blanks.get(key))

    def review_table(self, drafts: Iterable[Draft | None]) -> bytes:
        """The flags and comments, for a format that `needs_review_table`."""
        raise NotImplementedError


def doubled_drafts(
    path: Path,
    entries: Iterable[tuple[Hashable, _Entry]],
    is_draft: Callable[[_Entry], bool],
    locate: Callable[[_Entry], tuple[str, int]],
) -> list[_Entry]:
    """The drafts to drop so that no key occurs twice, as one may after a merge of branches.

    Any other repeated key is refused. `locate` gives an entry's name and line for the message.
    """
    copies: dict[Hashable, list[_Entry]] = {}
    for key, entry in entries:
        copies.setdefault(key, []).append(entry)
    surplus: list[_Entry] = []
    for alike in (alike for alike in copies.values() if len(alike) > 1):
        first, second, *others = sorted(alike, key=is_draft)
        if not is_draft(second):
            name, line = locate(second)
            cause = f"has {name} twice, here and on line {locate(first)[1]}; delete one of them"
            raise CorpusError(cause, path, line)
        surplus += [second, *others]
    return surplus


def draft_mark(source: str, text: str) -> str:
    """A remark by which we know a draft again, as long as nobody has changed it."""
    content = unicodedata.normalize("NFC", f"{source.strip()}\0{text.strip()}")
    return f"draft {short_checksum(content, 8)}"


def one_line(text: str) -> str:
    """The text with its breaks and control characters spelled out."""
    return _UNSHOWN.sub(lambda found: ascii(found[0])[1:-1], text)
