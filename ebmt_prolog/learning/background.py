"""Learning a background, once: the result is kept in the cache under a hash of its files."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self
from urllib.parse import quote, unquote

from ebmt_prolog.formats.corpus.catalogs import Catalog, files_for, read_catalogs, title_of
from ebmt_prolog.formats.corpus.likeness import stranger
from ebmt_prolog.learning.background_files import background_files, background_pairs
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.model.background import names
from ebmt_prolog.model.store import contents
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.model.store.manifest import checksum
from ebmt_prolog.support import cache
from ebmt_prolog.support.errors import LanguageError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.parallel import Executor
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.scripts import script_of

SAMPLE = 4000
"""So many pairs are enough to tell a language by."""

_SAMPLES = "samples.json"


class LearnedBackground:
    """The files that a background adds to a model. They are the same for every project."""

    def __init__(self, files: dict[str, bytes], codes: tuple[str, str]) -> None:
        self.files = files
        self.lexical = Contents.held(files, {"languages": codes, "methods": ()}).background_lexical

    @classmethod
    def of(cls, model: Contents) -> Self | None:
        """That of a model which `learn` goes on from."""
        if names.RULES not in model.files.names:
            return None
        kept = [names.RULES, *(n for n in model.files.names if n.startswith(contents.BACKGROUND))]
        return cls({name: model.files.read(name) for name in kept}, model.codes)


class BackgroundFiles:
    """The files and folders that the user named."""

    def __init__(self, paths: Sequence[Path], codes: tuple[str, str], progress: Progress) -> None:
        self._paths, self._codes, self._progress = paths, codes, progress
        self.files = [file for path in paths for file in files_for(path, codes)]
        self._digest = _digest(self.files)
        self._loaded: dict[Path, LearnedBackground] = {}

    def learned(
        self, languages: tuple[Language, Language], own: Sequence[Pair], executor: Executor
    ) -> LearnedBackground:
        """With its text cut into tokens as these `languages` do it. `own` are the user's pairs."""

        def fill(folder: Path) -> None:
            self._progress.stage("Reading the background")
            catalogs = read_catalogs(self._paths, self._codes, self._progress)
            samples = _samples(catalogs)
            self._check(samples, own)
            count = sum(len(catalog.examples) for catalog in catalogs)
            self._progress.note(f"Learning a background, once. Its pairs: {count:,}.")
            pairs = background_pairs(catalogs, languages)
            titles = [catalog.name for catalog in catalogs]
            files = background_files(pairs, titles, self._codes, executor, self._progress)
            for name, content in (files | {_SAMPLES: json.dumps(samples).encode()}).items():
                (folder / quote(name, "")).write_bytes(content)

        analysers = [
            (each.analyser.name, sorted(each.analyser.dump().items())) for each in languages
        ]
        parts = [self._digest, *self._codes, checksum(repr(analysers).encode())]
        folder = cache.entry(parts, fill, cache.BACKGROUNDS)
        if folder not in self._loaded:
            files = {unquote(path.name): path.read_bytes() for path in sorted(folder.glob("*.*"))}
            self._check(json.loads(files.pop(_SAMPLES)), own)
            self._loaded = {folder: LearnedBackground(files, self._codes)}
        return self._loaded[folder]

    def _check(self, samples: Mapping[str, Sequence[Sequence[str]]], own: Sequence[Pair]) -> None:
        """A file may name no language, or the wrong one, or be in the language's other script."""
        ours = [(pair.source.text, pair.target.text) for pair in own[:: len(own) // SAMPLE + 1]]
        for origin, theirs in samples.items():
            found = stranger(ours, theirs)
            for side, code in enumerate(self._codes):
                scripts = {script_of(code, [p[side] for p in pairs]) for pairs in (ours, theirs)}
                found = (side, "script") if len(scripts) > 1 else found
            if found:
                side, fault = found
                shown = max((pair[side] for pair in theirs[:20]), key=len)[:60]
                raise LanguageError(
                    f"the background is in another {fault} than the memory's"
                    f" {self._codes[side]} text: it has {shown!r}",
                    next((path for path in self._paths if title_of(path) == origin), None),
                )


def _samples(catalogs: Sequence[Catalog]) -> dict[str, list[tuple[str, str]]]:
    """Some pairs from each path that the user named, by its title."""
    found: dict[str, list[tuple[str, str]]] = {}
    for catalog in catalogs:
        found.setdefault(title_of(catalog.origin), []).extend(e[:2] for e in catalog.examples)
    return {origin: pairs[:: len(pairs) // SAMPLE + 1] for origin, pairs in found.items()}


def background_digest(paths: Sequence[Path], codes: tuple[str, str]) -> str:
    """Changes with the content of the files that matter, and with the names that proofs cite."""
    return _digest([file for path in paths for file in files_for(path, codes)])


def _digest(files: Sequence[Path]) -> str:
    return checksum(ascii([(title_of(f), checksum(read_bytes(f))) for f in files]).encode())
