"""Cross-validated dictionaries and negation markers, so that no pair vouches for itself."""

import json
from collections.abc import Sequence
from functools import cache, cached_property
from zlib import crc32

from ebmt_prolog.methods.lexicon.estimation import aligned_lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.model.meaning.judge import Judge
from ebmt_prolog.model.meaning.marker_learning import learn_markers
from ebmt_prolog.model.scoring.lexical import LexicalModel, unlinked_rates
from ebmt_prolog.model.scoring.mixing import mixed_lexical
from ebmt_prolog.model.store.manifest import checksum
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.decoder.memory import source_key
from ebmt_prolog.translation.decoder.negation import known_markers, markers_of
from ebmt_prolog.translation.direction import Direction

FOLDS = 10
"""A learned pair is judged by dictionaries and markers from the other nine tenths."""


class Evidence:
    def __init__(self, direction: Direction) -> None:
        self._direction = direction
        corrections, side = direction.corrections, direction.side
        self.examples = {id: corrections.example(id, side) for id in corrections.current_ids()}
        self.runs = {id: [run for _, run in corrections.runs(id, side)] for id in self.examples}
        self.pairs = [pair for runs in self.runs.values() for pair in runs if pair.links]
        self._ids: dict[tuple[str, str], list[int]] = {}
        for id, example in self.examples.items():
            self._ids.setdefault(_texts(example), []).append(id)
        self.judge, self.lexical = cache(self._judge), cache(self._lexical)

    def own_ids(self, example: Example) -> frozenset[int]:
        """Those of the model's examples that are this very pair."""
        return frozenset(self._ids.get(_texts(example), ()))

    def judge_of(self, example: Example) -> Judge:
        return self.judge(fold_of(example) if self.own_ids(example) else None)

    @property
    def digests(self) -> list[str]:
        """They change whenever the evidence does."""
        corrections = self._direction.corrections
        learned = json.dumps(corrections.contents.manifest)  # It has each file's checksum.
        return [str(self._direction.side), checksum(corrections.journal.content), learned]

    def _pairs_without(self, fold: int | None) -> list[Pair]:
        return [pair for pair in self.pairs if fold is None or self.folds[pair.id] != fold]

    @cached_property
    def folds(self) -> dict[int, int]:
        return {id: fold_of(example) for id, example in self.examples.items()}

    def _lexical(self, left_out: int | None) -> LexicalModel:
        pairs, background = self._pairs_without(left_out), self._direction.resources.background
        unlinked = unlinked_rates(pairs, 0), unlinked_rates(pairs, 1)
        lexical = LexicalModel(aligned_lexicon(pairs), unlinked)
        return mixed_lexical(lexical, background.lexical) if background else lexical

    def _judge(self, left_out: int | None) -> Judge:
        resources, side = self._direction.resources, self._direction.side
        if left_out is None and not self._direction.corrections.journal.content:
            both = markers_of(resources.contents)  # Drafting has these in the cache.
            return Judge(self.lexical(None), [both[side], both[1 - side]], resources.codes)
        known = known_markers(resources.contents)
        markers = learn_markers(self._pairs_without(left_out), [known[side], known[1 - side]])
        return Judge(self.lexical(left_out), markers, resources.codes)


def tokens_of(runs: Sequence[Pair]) -> tuple[list[str], list[str]]:
    source, target = ([token for run in runs for token in run.side(k).tokens] for k in (0, 1))
    return source, target


def fold_of(example: Example) -> int:
    return crc32(source_key(example.source).encode()) % FOLDS


def _texts(example: Example) -> tuple[str, str]:
    return source_key(example.source), source_key(example.target)
