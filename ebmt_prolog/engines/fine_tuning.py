"""The fine-tuned models in the user's cache: finding one that suits a memory, or making it."""

import json
import random
import shutil
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.engines.sentences import one_line, sentences_of
from ebmt_prolog.model.store.journal import Fingerprint, fingerprint, text_hash
from ebmt_prolog.support import cache
from ebmt_prolog.support.errors import EbmtError, LanguageError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.held_out import TUNING_FROM, held_out

MOST_NEW = 0.25
"""A model is tuned again once the memory has gained this share of what it learned."""
MOST_GONE = 0.1
"""If the memory lacks more than this share of a model's examples, the model is another's."""
MOST_PASSES = 3
WORK = 1.5e14
"""Parameters times characters. A large model or memory gets fewer passes, but at least one."""
KEPT = 100

_RECORD = "learned.json"


class Tuned(NamedTuple):
    folder: Path
    origin: list[str]
    """The model that it was made from, and its languages."""
    learned: set[Fingerprint]
    unlearned_answers: dict[str, str]
    """By the hash of each held-out source, the answer from before that example was learned."""

    def is_from(self, memory: set[Fingerprint]) -> bool:
        return len(self.learned - memory) <= MOST_GONE * len(self.learned)

    def has_any(self, examples: Collection[Fingerprint]) -> bool:
        """In either direction."""
        return any(pair in self.learned or pair[::-1] in self.learned for pair in examples)

    def is_outgrown(self, memory: set[Fingerprint]) -> bool:
        return len(memory - self.learned) > MOST_NEW * len(self.learned)


def tuned_models() -> Iterator[Tuned]:
    return map(_read, cache.entries(cache.ENGINES))


def _read(folder: Path) -> Tuned:
    origin, learned, answers = json.loads((folder / _RECORD).read_bytes())
    return Tuned(folder, origin, set(map(tuple, learned)), answers)


def remove_models_with(forgotten: Collection[Fingerprint]) -> None:
    for tuned in tuned_models() if forgotten else ():
        if tuned.has_any(forgotten):
            shutil.rmtree(tuned.folder, ignore_errors=True)


def fine_tune(
    name: str,
    origin: list[str],
    languages: tuple[str, str],
    memory: Sequence[Example],
    progress: Progress,
) -> Tuned:
    """The held-out examples are answered first and learned last, so that one model does both."""
    from ebmt_prolog.engines import neural

    aside = set(held_out(memory) if len(memory) >= TUNING_FROM else ())
    held = [memory[position] for position in sorted(aside)]
    first = _sentence_pairs([e for position, e in enumerate(memory) if position not in aside])
    last = _sentence_pairs(held)
    learned = sorted(set(map(fingerprint, memory)))
    progress.stage("Loading the engine's model")
    try:
        trainer = neural.Trainer(name, languages)
    except LanguageError:
        raise
    except Exception as error:  # Each of the libraries has errors of its own.
        raise EbmtError(f"the engine's model cannot be loaded: {one_line(str(error))}") from error
    characters = sum(len(e.source) + len(e.target) for e in memory)
    count = min(max(round(WORK / trainer.size / max(characters, 1)), 1), MOST_PASSES)
    # As many earlier examples go with the held-out ones, so that those are not crowded out.
    sample = partial(random.Random(0).sample, first, min(len(last), len(first)))
    rounds = [first] * count, [[*last, *sample()] for _ in range(count)]

    def fill(folder: Path) -> None:
        answers: dict[str, str] = {}

        def answer_held_out() -> None:
            trainer.save(folder, count)
            sources = sorted({example.source for example in held}, key=len)
            texts = neural.Translator(folder, languages).translate(sources)
            answers.update(zip(map(text_hash, sources), texts, strict=True))

        trainer.train(*rounds, answer_held_out, progress)
        trainer.save(folder, count)
        (folder / _RECORD).write_text(json.dumps([origin, learned, answers]))

    return _read(cache.entry([*origin, repr(learned)], fill, cache.ENGINES, KEPT))


def _sentence_pairs(examples: Sequence[Example]) -> list[tuple[str, str]]:
    pairs: set[tuple[str, str]] = set()
    for source, target, *_ in examples:
        sources, targets = sentences_of(source), sentences_of(target)
        is_parallel = len(sources) == len(targets)
        pairs.update(zip(sources, targets, strict=True) if is_parallel else ())
        pairs.update(() if is_parallel else [(one_line(source), one_line(target))])
    return sorted(pair for pair in pairs if any(map(str.isalpha, pair[0])))
