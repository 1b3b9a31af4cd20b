"""A project's models: one for each language, learned again when its examples change."""

import json
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import ebmt_prolog
from ebmt_prolog.app.workflows.saving import save_learned
from ebmt_prolog.engines.interface import Engine
from ebmt_prolog.formats.corpus.loader import Corpus
from ebmt_prolog.model.scoring.combination import Combination, engine_key
from ebmt_prolog.model.store.contents import reading
from ebmt_prolog.model.store.folder import check_destination
from ebmt_prolog.model.store.manifest import EXAMPLES
from ebmt_prolog.model.store.previous import Previous, examples_in, file_in
from ebmt_prolog.model.store.relearning import edits_in_folder
from ebmt_prolog.model.store.upgrade import open_model
from ebmt_prolog.model.store.weights import ENGINES, read_combinations
from ebmt_prolog.support.errors import EbmtError, ModelError
from ebmt_prolog.support.files.atomic import write_atomically
from ebmt_prolog.support.files.confinement import MODELS, check_inside, is_installed
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.parallel import open_executor
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.support.result import SISTER
from ebmt_prolog.text.held_out import TUNING_FROM
from ebmt_prolog.translation.model import Model

_MOST_FOREIGN = 0.05
"""The share of a model's examples that may have left the project since a person learned it."""


class Material(NamedTuple):
    """What one language is learned from."""

    corpus: Corpus
    background: Sequence[Path]
    background_digest: str
    files: Sequence[tuple[Path, Path]]
    """The source files and the translations that the corpus was read from."""
    previous: Previous = Previous()
    engine: Engine | None = None
    sister: Engine | None = None


def check_models(project: Path) -> None:
    """Refuse models whose links, or whose analysers' files, are outside the project."""
    check_inside(project / MODELS, project)
    for path in (project / MODELS).glob("*/*/text/lttoolbox.json"):
        with reading(path):
            record = json.loads(path.read_bytes())
            transducers = [Path(record[name]) for name in ("analyser", "generator")]
            for transducer in transducers:
                if not is_installed(transducer, "apertium"):
                    check_inside(transducer, project)


def _copy(folder: Path, copy: Path, depth: int = 4) -> None:
    """A writable copy. It goes no deeper than a model does, since links may run in a circle."""
    copy.mkdir()
    for entry in folder.iterdir():
        if entry.is_file():
            shutil.copyfile(entry, copy / entry.name)
        elif entry.is_dir() and depth > 1:
            _copy(entry, copy / entry.name, depth - 1)


@contextmanager
def models_folder(project: Path, is_dry_run: bool) -> Iterator[Path]:
    """A dry run works on a copy, so that it drafts with the edits that a real run keeps."""
    if not is_dry_run:
        yield project / MODELS
        return
    with TemporaryDirectory() as scratch:
        copy = Path(scratch, MODELS)
        if (project / MODELS).is_dir():
            _copy(project / MODELS, copy)
        yield copy


class SavedModel:
    """`LANG/` is a model, and `LANG.digest` says which examples it was learned from."""

    def __init__(self, folder: Path, language: str) -> None:
        self.path, self.digest = folder / language, folder / f"{language}.digest"

    def needs_learning(self, material: Material, progress: Progress) -> bool:
        """A model without a digest was put there by a person, and is used as it is."""
        corpus, model = material.corpus, self.path
        if model.exists():
            is_ours = bool(corpus.examples) and self._follows_project(corpus)
            if not is_ours:
                self._note_unlearned(corpus, progress)
            is_current = self._saved_digests()[:1] == _digests(material)[:1]
            if not is_ours or (is_current and self._is_tuned(material)):
                return False
        if not corpus.examples:
            advice = "Give --engine or --background, translate some texts, or put a model here"
            raise ModelError(f"there is no translation to learn from. {advice}", model)
        check_destination(model)
        edits_in_folder(model)  # A syntax error is reported before the long work.
        return True

    def _is_tuned(self, material: Material) -> bool:
        engines = filter(None, (material.engine, material.sister))
        is_small = len(material.corpus.examples) < TUNING_FROM
        return is_small or all(engine_key(engine.name) in self._tuned() for engine in engines)

    def _tuned(self) -> dict[str, Combination]:
        try:
            return read_combinations(file_in(self.path, ENGINES), self.path)
        except ModelError:  # Loading the model reports it.
            return {}

    def tried_sisters(self) -> list[str]:
        return [key.removeprefix(SISTER) for key in self._tuned() if key.startswith(SISTER)]

    def helpful_sisters(self) -> list[str]:
        """The language, if any, whose translations improved the drafts of held-out examples."""
        return [
            code for code in self.tried_sisters() if (self._tuned()[SISTER + code].gain or 0) > 0
        ]

    def _saved_digests(self) -> list[bytes]:
        return self.digest.read_bytes().split() if self.digest.is_file() else []

    def _follows_project(self, corpus: Corpus) -> bool:
        """Not if a person has since learned it from a larger memory, which we would drop."""
        if not self.digest.is_file():
            return False
        if self._saved_digests()[2:] in ([], [self._examples_checksum()]):
            return True
        own = {text for example in corpus.examples for text in example[:2]}
        examples = list(examples_in(self.path))
        foreign = sum(own.isdisjoint(example[:2]) for example in examples)
        return foreign <= _MOST_FOREIGN * len(examples)

    def _examples_checksum(self) -> bytes:
        """Line ends do not count, since git may have changed them."""
        path = self.path / EXAMPLES
        content = read_bytes(path) if path.is_file() else b""
        return sha256(content.replace(b"\r\n", b"\n")).hexdigest().encode()

    def _note_unlearned(self, corpus: Corpus, progress: Progress) -> None:
        known = {text for example in examples_in(self.path) for text in example[:2]}
        if count := len({e[:2] for e in corpus.examples if not known.issuperset(e[:2])}):
            name = f"{MODELS}/{self.path.name}"
            progress.note(
                f"{name} is your own model, so it is not learned again. It lacks {count:,} of the"
                " project's translations; `learn --continue` adds them."
            )

    def extension(self, material: Material) -> Model | None:
        """The model that is there with a few new examples, if nothing else has changed."""
        from ebmt_prolog.learning.extension import extended

        if self._saved_digests()[1:2] != _digests(material)[1:] or not self._is_tuned(material):
            return None
        try:
            contents = extended(open_model(self.path), material.corpus.examples)
        except ModelError:  # Learning again replaces what is damaged.
            return None
        return None if contents is None else Model(contents)

    def save(self, model: Model, material: Material, progress: Progress) -> None:
        """As `learn` does, this keeps the edits and corrections of the model that was there."""
        try:
            self.path.parent.mkdir(exist_ok=True)
        except OSError as error:
            raise ModelError(f"cannot be made: {error.strerror}", self.path.parent) from error
        translations = [path for _, path in material.files]
        model.source_files += [source for source, _ in material.files]
        write_atomically(self.digest, [], translations)  # If we are cut off, the model is ours.
        for message in save_learned(model, self.path, translations, overwrite=True):
            progress.note(f"Warning: {message}")
        lines = [*_digests(material), self._examples_checksum()]
        write_atomically(self.digest, [line + b"\n" for line in lines])


def digest_of(background: Sequence[Path], languages: tuple[str, str]) -> str:
    if not background:
        return ""  # Most runs learn nothing, and need not wait for that import.
    from ebmt_prolog.learning.background import background_digest

    return background_digest(background, languages)


def _digests(material: Material) -> list[bytes]:
    """Of all of it, and of all but the examples.

    Moving texts about, or rewording a developer's comment, is no reason to learn again.
    """
    corpus, background, digest, *_ = material
    pairs = sorted((e.source, e.target, e.plural) for e in corpus.examples)
    theirs = [digest] if background else []
    parts = [corpus.languages, pairs, *theirs], [corpus.languages, *theirs]
    return [sha256(json.dumps(part).encode()).hexdigest().encode() for part in parts]


def learn_each(
    corpora: Mapping[str, Material], jobs: int, scheduler: str | None, progress: Progress
) -> Iterator[tuple[str, Model | EbmtError]]:
    """Several languages take a worker each. A single one has all the workers to itself.

    So has each if there is an engine, since only this process may ask it.
    """
    if len(corpora) == 1 or any(material.engine for material in corpora.values()):
        for language, material in corpora.items():
            yield language, _learn(None, material, jobs, scheduler, progress)
    elif corpora:
        waiting = list(corpora)
        try:
            with open_executor(min(jobs, len(corpora)), scheduler) as executor:
                outcomes = executor.map(_learn, None, corpora.values())
                for outcome in progress.track("Learning languages", outcomes, len(corpora)):
                    yield waiting.pop(0), outcome
        except EbmtError as error:
            yield from ((language, error) for language in waiting)


def _learn(
    _shared: None,
    material: Material,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress = SILENT,
) -> Model | EbmtError:
    try:
        return ebmt_prolog.learn(
            material.corpus,
            background=material.background,
            engine=material.engine,
            sister=material.sister,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
            previous=material.previous,
        )
    except EbmtError as error:
        return error
