"""What each direction learns for itself: its models of the output, and then its weights."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ebmt_prolog.collector import collector_paused
from ebmt_prolog.corpus.example import Example
from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.parallel import Executor
from ebmt_prolog.scoring.classes import word_class
from ebmt_prolog.scoring.confidence import Calibration
from ebmt_prolog.scoring.context import ContextModel
from ebmt_prolog.scoring.features import Weights, vector
from ebmt_prolog.scoring.ngrams import NgramModel
from ebmt_prolog.store import contents as names
from ebmt_prolog.store.contents import Contents
from ebmt_prolog.store.weights import weights_file
from ebmt_prolog.translating.direction import Direction
from ebmt_prolog.tuning.tune import tune

WORD_ORDER = 4
CLASS_ORDER = 6


class _Learned(NamedTuple):
    files: dict[str, bytes]
    weights: Weights
    calibration: Calibration


def complete(
    files: Mapping[str, bytes],
    manifest: Mapping[str, object],
    held: Sequence[Example],
    executor: Executor,
) -> dict[str, bytes]:
    """The files with both directions' own added, tuned on `held` if there are enough of those."""
    untuned = Weights(vector({}), vector({})), Calibration.named(None)
    files = {**files, names.WEIGHTS: weights_file([untuned, untuned])}
    first, second = executor.map(_learn, (files, manifest, held), (0, 1))
    weights = weights_file([first[1:], second[1:]])
    return {**files, **first.files, **second.files, names.WEIGHTS: weights}


@collector_paused()
def _learn(
    shared: tuple[Mapping[str, bytes], Mapping[str, object], Sequence[Example]], side: int
) -> _Learned:
    files, manifest, held = dict(shared[0]), *shared[1:]
    contents = Contents.held(files, manifest)
    direction = Direction(contents, side)
    own = _models([p for p in direction.pairs if p.links], contents.classes(1 - side), side)
    if not held:
        return _Learned(own, direction.weights, direction.calibration)
    files.update(own)
    return _Learned(own, *tune(direction, [e.reversed() for e in held] if side else held))


def _models(pairs: Sequence[Pair], classes: Mapping[str, int], side: int) -> dict[str, bytes]:
    targets = [pair.target.tokens for pair in pairs]
    named = {word: word_class(word, classes) for word in {w for words in targets for w in words}}
    generalised = [[named[word] for word in words] for words in targets]
    words, networks = ContextModel.learn(pairs).dump()
    return {
        names.of(1 - side, names.WORD_NGRAMS): NgramModel.estimate(targets, WORD_ORDER)
        .arpa()
        .encode(),
        names.of(1 - side, names.CLASS_NGRAMS): NgramModel.estimate(generalised, CLASS_ORDER)
        .arpa()
        .encode(),
        names.of(side, names.CONTEXT_WORDS): words,
        names.of(side, names.CONTEXT_NETWORKS): networks,
    }
