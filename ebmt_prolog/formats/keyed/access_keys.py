"""Access keys that are entries of their own, as Fluent's `.accesskey` is beside `.label`."""

import re
from collections.abc import Container, Iterable, Mapping
from functools import cached_property

from ebmt_prolog.formats.document import KeyRequest
from ebmt_prolog.formats.keyed.catalog import Catalog
from ebmt_prolog.formats.keyed.entries import Item
from ebmt_prolog.formats.ledger.records import Key
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.accelerators import AccessKey
from ebmt_prolog.text.structure.patterns import segments, shown, texts_of

_NAME = "accesskey"
_LABELS = ("label", "", "value", "title", "placeholder", "arialabel")
"""What the name of a key's label has in the place of `accesskey`, the likeliest first."""


class AccessKeys:
    """The access keys of a source file and of its translation."""

    def __init__(self, source: Catalog, target: Catalog) -> None:
        self._source, self._target = source, target

    @cached_property
    def labels(self) -> dict[Key, Key]:
        """For each access key, its label. An entry with more than one character is a text."""
        if not re.search(r"(?i)access[_-]?key", self._source.text):
            return {}
        paths = {_letters(path): path for path, _ in self._source.root.texts()}
        found = {}
        for name, path in paths.items():
            if _NAME in name and {*map(len, _texts(self._source.root.at(path)))} == {1}:
                names = (name.replace(_NAME, label) for label in _LABELS)
                if label := next((paths[each] for each in names if each in paths), None):
                    found[path] = label
        return found

    def of_label(self, label: Key, drafts: Container[Key]) -> AccessKey | None:
        """The key of a translated label, unless that is among our `drafts`."""
        path = next((path for path, its in self.labels.items() if its == label), None)
        if path is None or path in drafts:
            return None
        ours, theirs = _texts(self._source.root.find(path)), _texts(self._target.root.find(path))
        texts = _texts(self._target.root.find(label))
        return AccessKey(ours[0], theirs[0] if theirs else "", " ".join(texts), _menu(path))

    def requests(self, texts: Mapping[Key, Item], drafts: Iterable[Key]) -> tuple[KeyRequest, ...]:
        """For the keys among the `texts` of a gap. `drafts` are the texts that are ours."""
        if not self.labels:
            return ()
        replaced = {*drafts, *texts}
        paths = [path for path, text in texts.items() for _ in _texts(text)]
        return tuple(
            KeyRequest(
                position, self._label(path, replaced), _menu(path), self._taken(path, replaced)
            )
            for position, path in enumerate(paths)
            if path in self.labels
        )

    def _label(self, path: Key, drafts: Container[Key]) -> str | Request:
        label = self.labels[path]
        if label not in drafts and (written := _texts(self._target.root.find(label))):
            return written[-1]
        key, message = next(m for m in self._source.root.messages() if label[: len(m[0])] == m[0])
        *_, last = segments(self._source.root.at(label).value, ())
        return Request(shown(last.pattern), self._source.context(key, message), last.counts)

    def _taken(self, path: Key, drafts: Container[Key]) -> str:
        others = (p for p in self.labels if _menu(p) == _menu(path) and p not in drafts)
        return "".join(key for other in others for key in _texts(self._target.root.find(other)))


def _letters(path: Key) -> str:
    return re.sub(r"[\W_]", "", "".join(path)).lower()


def _menu(path: Key) -> str:
    """No file says which entries share a menu. The first word of their names is a fair guess."""
    return re.split(r"[\W_]|(?<=[a-z])(?=[A-Z])", path[0])[0]


def _texts(entry: Item | None) -> list[str]:
    return texts_of(entry.value) if entry else []
