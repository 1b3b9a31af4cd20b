"""`local:`, a translation model that is fine-tuned on the memory and run on this machine."""

import json
import shutil
from collections.abc import Iterator
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from ebmt_prolog.engines.answer_cache import Key
from ebmt_prolog.engines.asking import CachedEngine, FailureError, Options, with_languages
from ebmt_prolog.engines.fine_tuning import Tuned, fine_tune, tuned_models
from ebmt_prolog.engines.interface import Batch, Beam, Question
from ebmt_prolog.engines.sentences import sentences_of
from ebmt_prolog.model.store.journal import fingerprint, text_hash
from ebmt_prolog.support.errors import EbmtError, LanguageError, how_to_install

if TYPE_CHECKING:
    from ebmt_prolog.engines.neural import Translator


class Local(CachedEngine):
    """It serves one memory for each pair of languages."""

    def __init__(self, spec: str, options: Options) -> None:
        if not all(map(find_spec, ("ctranslate2", "sentencepiece", "torch", "transformers"))):
            raise EbmtError(f"a local engine needs the extra 'neural'; {how_to_install('neural')}")
        super().__init__(spec, options)
        self._tuned: dict[tuple[str, str], Tuned | None] = {}

    def answer(self, batch: Batch) -> list[str | None]:
        """A batch without questions only gets the model ready."""
        tuned = self._tuned.get(batch.languages)
        if batch.languages not in self._tuned or (tuned and tuned.has_any(batch.forgotten)):
            tuned = self._tuned[batch.languages] = self._find_or_make(batch)
        if tuned is None:
            if self._options.dry_run and batch.questions:
                self._announce(batch, 0)
            return [None] * len(batch.questions)
        answers = zip(batch.questions, super().answer(batch), strict=True)
        return [answer and _beam(question.text, answer) for question, answer in answers]

    def _find_or_make(self, batch: Batch) -> Tuned | None:
        name = with_languages(self._address, batch.languages)
        origin = [name, *batch.languages]
        if (folder := Path(name).expanduser()).is_dir():
            name, files = str(folder.resolve()), sorted(folder.glob("*.*"))
            origin = [name, *batch.languages, *(str(file.stat().st_mtime_ns) for file in files)]
        examples = list(batch.memory())
        memory = set(map(fingerprint, examples))
        own = [each for each in tuned_models() if each.origin == origin and each.is_from(memory)]
        sound = [each for each in own if not each.has_any(set(batch.forgotten) - memory)]
        best = max(sound, key=lambda each: len(each.learned & memory), default=None)
        if self._options.is_served or (best and not best.is_outgrown(memory)):
            return best
        task = f"fine-tune {name} on {len(examples):,} examples"
        task = task if len(examples) > 1 else f"set up {name}"
        verb = "would" if self._options.dry_run else "going to"
        self._options.progress.note(f"{batch.languages[1]}: {verb} {task}.")
        if self._options.dry_run:
            return None
        try:
            new = fine_tune(name, origin, batch.languages, examples, self._options.progress)
        except (LanguageError, RuntimeError) as error:  # PyTorch is out of memory, say.
            self._fail(batch, str(error))
            return None
        for superseded in (each for each in own if each.learned):
            shutil.rmtree(superseded.folder, ignore_errors=True)
        return new

    def _model(self, batch: Batch) -> Tuned:
        tuned = self._tuned[batch.languages]
        assert tuned is not None
        return tuned

    def _key(self, question: Question, batch: Batch) -> Key:
        return Key.of(question.text, self._model(batch).folder.name, batch.is_held_out)

    def _ask(self, batch: Batch) -> Iterator[str]:
        tuned, texts = self._model(batch), [question.text for question in batch.questions]
        known = {source for source, _ in tuned.learned} if batch.is_held_out else set()
        new = [text for text in texts if text_hash(text) not in known]
        answers = _translate(tuned.folder, batch.languages, new)
        for hashed in map(text_hash, texts):
            yield tuned.unlearned_answers.get(hashed, "") if hashed in known else next(answers)


def _beam(source: str, cached: str) -> Beam:
    text, _, others = cached.partition("\0")
    beam, by_sentence = (
        Beam(text),
        zip(sentences_of(source), json.loads(others or "[]"), strict=False),
    )
    beam.runners_up = [(own, other, cost) for own, found in by_sentence for other, cost in found]
    return beam


def _translate(folder: Path, languages: tuple[str, str], texts: list[str]) -> Iterator[str]:
    try:
        yield from _translator(folder, languages).translate(texts)
    except (OSError, RuntimeError, ValueError) as error:  # As when the cache has been emptied.
        raise FailureError(str(error)) from error


@lru_cache(2)
def _translator(folder: Path, languages: tuple[str, str]) -> "Translator":
    from ebmt_prolog.engines.neural import Translator

    return Translator(folder, languages)
