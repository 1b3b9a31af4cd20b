"""Random years in a project's life: a person's text stays theirs, and a draft stays a draft."""

import json
import re
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebmt_prolog.support.files.replacing import Destination

FORMATS = {
    "json": ("en.json", "de.json", None),
    "properties": ("app_en.properties", "app_de.properties", "{}={}\n"),
    "fluent": ("en/app.ftl", "de/app.ftl", "{} = {}\n"),
    "strings": ("en.lproj/A.strings", "de.lproj/A.strings", '"{}" = "{}";\n'),
}
STEPS = (
    *("edit", "accept", "reject", "rename", "delete", "empty", "add", "change_source"),
    *("reformat", "sort", "revert", "merge", "interrupt", "update", "update", "update"),
)
_ENTRY = re.compile(r'"?(k\d+)"? ?= ?"?([\w ]+)"?;?\n')
PERSON, DRAFT, UNTOLD = "person", "draft", "untold"
"""The last is a draft that no record can tell from a person's text any more."""


class Owned(NamedTuple):
    text: str
    owner: str


class Life:
    """Edits the files without the product's code, and remembers who wrote each text."""

    def __init__(self, project, name):
        source, target, self.line = FORMATS[name]
        self.numbers = count()
        self.sources = {self.new("k"): self.new("Some text ") for _ in range(5)}
        self.owned = {key: Owned(self.new("Mensch "), PERSON) for key in list(self.sources)[:2]}
        texts = {key: own.text for key, own in self.owned.items()}
        self.app = project({source: self.written(self.sources), target: self.written(texts)})
        self.commits, self.accepted = [], set()
        self.update(None, 0)

    def new(self, stem):
        return f"{stem}{next(self.numbers)}"

    def written(self, texts):
        if self.line is None:
            return json.dumps(texts, indent=1)
        return "".join(self.line.format(*item) for item in texts.items())

    def texts(self):
        return dict(_ENTRY.findall(self.app.text)) if self.line else json.loads(self.app.text)

    def put(self, key, new_key, text):
        """Change or take out one entry. Comments stay where they are."""
        new = {new_key: text} if text else {}
        if self.line is None:
            self.app.write(
                self.app.target,
                self.written({k: t for k, t in self.texts().items() if k != key} | new),
            )
        elif key in self.owned:
            self.app.edit(self.written({key: self.owned[key].text}), self.written(new))
        else:
            self.app.write(self.app.target, self.app.text + self.written(new))
        self.app.write(self.app.source, self.written(self.sources))

    def edit(self, key, number):
        self.put(key, key, text := self.new("Mensch "))
        self.owned[key] = Owned(text, PERSON)

    def accept(self, key, number):
        if key in self.app.listed():
            self.app.drafts("--accept", key)
            self.owned[key] = self.owned[key]._replace(owner=PERSON)
            self.accepted.add(self.owned[key].text)

    def reject(self, key, number):
        if key in self.app.listed():
            self.app.drafts("--reject", key)
            del self.owned[key]

    def rename(self, key, number):
        self.sources[new_key := self.new("k")] = self.sources.pop(key)
        own = self.owned.get(key)
        self.put(key, new_key, own and own.text)
        if own:
            was_seen = self.seen.get(key) == (self.sources[new_key], own.text)
            owner = UNTOLD if own.owner == DRAFT and not was_seen else own.owner
            self.owned[new_key] = self.owned.pop(key)._replace(owner=owner)
            self.renamed.add(new_key)

    def delete(self, key, number):
        if len(self.sources) > 2:
            del self.sources[key]
            self.empty(key, number)

    def empty(self, key, number):
        self.put(key, key, None)
        self.owned.pop(key, None)

    def add(self, key, number):
        self.sources[self.new("k")] = self.new("Some text ")
        self.app.write(self.app.source, self.written(self.sources))

    def change_source(self, key, number):
        self.sources[key] = self.new("Some text ")
        self.app.write(self.app.source, self.written(self.sources))
        if key in self.renamed and self.owned.get(key, Owned("", PERSON)).owner == DRAFT:
            self.owned[key] = self.owned[key]._replace(owner=UNTOLD)

    def reformat(self, key, number):
        self.app.write(self.app.target, self.written(dict(sorted(self.texts().items()))))

    def sort(self, key, number):
        if self.line:
            self.app.write(self.app.target, "".join(sorted(self.app.text.splitlines(True))))

    def revert(self, key, number):
        text, owned, _ = self.commits[number % len(self.commits)]
        self.app.write(self.app.target, text)
        self.owned = {
            key: own._replace(owner=UNTOLD)
            if own.owner == DRAFT and own.text in self.accepted
            else own
            for key, own in owned.items()
        }

    def merge(self, key, number):
        """As git's union does with a branch that has the ledger of the last update."""
        *_, ledger = self.commits[-1]
        self.app.write(self.app.ledger, self.app.ledger.read_text("utf-8") + ledger)

    def interrupt(self, key, number):
        write, left = Destination.write, count(number % 3, -1)

        def cut_off(destination, chunks):
            if not next(left):
                raise KeyboardInterrupt
            write(destination, chunks)

        with pytest.MonkeyPatch.context() as patch, suppress(AssertionError):
            patch.setattr(Destination, "write", cut_off)
            self.app.update(self.new("w"))
        self.check()

    def update(self, key, number):
        # One draft has the very words of a person's text under another key.
        theirs = [own.text for k, own in self.owned.items() if own.owner == PERSON and k != key]
        self.app.update(
            f"w{number % 3}", table={self.sources[key]: theirs[0]} if key and theirs else {}
        )
        self.check()
        self.seen = {key: (self.sources.get(key), own.text) for key, own in self.owned.items()}
        self.renamed = set()
        self.commits.append((self.app.text, dict(self.owned), self.app.ledger.read_text("utf-8")))

    def check(self):
        texts, listed = self.texts(), self.app.listed()
        learned = {example.context for example in self.app.examples()}
        for key, own in self.owned.items():
            if own.owner == PERSON:
                assert texts.get(key) == own.text and key not in listed
        earlier, self.owned = self.owned, {}
        for key, text in texts.items():
            own = earlier.get(key)
            self.owned[key] = own if own and own.text == text else Owned(text, DRAFT)
            if self.owned[key].owner == DRAFT:
                assert listed.get(key) == text and key not in learned


@pytest.mark.parametrize("name", FORMATS)
@settings(max_examples=12)
@given(
    steps=st.lists(st.tuples(st.sampled_from(STEPS), st.integers(0, 30)), min_size=8, max_size=20)
)
def test_people_keep_their_texts_and_drafts_stay_drafts(project, name, steps):
    life = Life(project, name)
    for step, number in [*steps, ("update", 0)]:
        getattr(life, step)(sorted(life.sources)[number % len(life.sources)], number)
    before = life.app.files(with_ledger=True)
    life.update(min(life.sources), 0)
    assert life.app.files(with_ledger=True) == before
