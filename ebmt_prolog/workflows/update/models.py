"""A project's models: one for each language, learned again when its examples change."""

import json
from collections.abc import Iterator, Mapping, Sequence
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.corpus.loader import Corpus
from ebmt_prolog.files.atomic import write_atomically
from ebmt_prolog.learning import learn
from ebmt_prolog.learning.extension import extended
from ebmt_prolog.model import Model
from ebmt_prolog.parallel import open_executor
from ebmt_prolog.store.contents import Contents
from ebmt_prolog.store.folder import check_destination, open_folder
from ebmt_prolog.store.relearning import edits_in_folder
from ebmt_prolog.support.errors import EbmtError, ModelError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.workflows.saving import save_reporting

FOLDER = ".ebmt-prolog"


class Material(NamedTuple):
    """What one language is learned from."""

    corpus: Corpus
    background: Sequence[Path] = ()
    background_digest: str = ""


class ModelFolder:
    """`LANG/` is a model, and `LANG.digest` says which examples it was learned from."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def model_path(self, language: str) -> Path:
        return self.path / language

    def history_path(self, language: str) -> Path:
        return self.path / f"{language}.sources.jsonl"

    def digest_path(self, language: str) -> Path:
        return self.path / f"{language}.digest"

    def needs_learning(self, material: Material) -> bool:
        """A model without a digest was put there by a person, and is used as it is."""
        corpus = material.corpus
        language = corpus.languages[1]
        model, digest = self.model_path(language), self.digest_path(language)
        if model.exists():
            is_ours = digest.is_file() and bool(corpus.examples)
            if not is_ours or digest.read_bytes().split()[:1] == _digests(material)[:1]:
                return False
        if not corpus.examples:
            advice = "Translate some texts, or learn a model from another memory into this folder"
            raise ModelError(f"there is no translation to learn from. {advice}", model)
        check_destination(model)
        edits_in_folder(model)  # A syntax error is reported before the long work.
        return True

    def extension(self, material: Material) -> Model | None:
        """The model that is there with a few new examples, if nothing else has changed."""
        language = material.corpus.languages[1]
        digest = self.digest_path(language)
        if not digest.is_file() or digest.read_bytes().split()[1:] != _digests(material)[1:]:
            return None
        try:
            contents = extended(
                Contents(open_folder(self.model_path(language))), material.corpus.examples
            )
        except ModelError:  # Learning again replaces what is damaged.
            return None
        return None if contents is None else Model(contents)

    def save(self, model: Model, material: Material, progress: Progress) -> None:
        """As `learn` does, this keeps the edits and corrections of the model that was there."""
        language = material.corpus.languages[1]
        try:
            self.path.mkdir(exist_ok=True)
        except OSError as error:
            raise ModelError(f"cannot be made: {error.strerror}", self.path) from error
        write_atomically(self.digest_path(language), [])  # If we are cut off, the model is ours.
        for message in save_reporting(model, self.model_path(language)):
            progress.note(f"Warning: {message}")
        write_atomically(self.digest_path(language), [line + b"\n" for line in _digests(material)])


def _digests(material: Material) -> list[bytes]:
    """Of all of it, and of all but the examples.

    Moving texts about, or rewording a developer's comment, is no reason to learn again.
    """
    corpus, background, digest = material
    pairs = sorted((e.source, e.target, e.plural) for e in corpus.examples)
    theirs = [digest] if background else []
    parts = [corpus.languages, pairs, *theirs], [corpus.languages, *theirs]
    return [sha256(json.dumps(part).encode()).hexdigest().encode() for part in parts]


def learn_each(
    corpora: Mapping[str, Material], jobs: int, scheduler: str | None, progress: Progress
) -> Iterator[tuple[str, Model | EbmtError]]:
    """Several languages take a worker each. A single one has all the workers to itself."""
    if len(corpora) == 1:
        ((language, (corpus, background, _)),) = corpora.items()
        try:
            yield (
                language,
                learn(
                    corpus, background=background, jobs=jobs, scheduler=scheduler, progress=progress
                ),
            )
        except EbmtError as error:
            yield language, error
    elif corpora:
        waiting = list(corpora)
        try:
            with open_executor(min(jobs, len(corpora)), scheduler) as executor:
                outcomes = executor.map(_learn, None, corpora.values())
                for outcome in progress.track("Learning languages", outcomes, len(corpora)):
                    yield waiting.pop(0), outcome
        except EbmtError as error:
            yield from ((language, error) for language in waiting)


def _learn(_shared: None, material: Material) -> Model | EbmtError:
    try:
        return learn(material.corpus, background=material.background)
    except EbmtError as error:
        return error
