"""What each direction learns for itself: its models of the output, and then its weights."""

from collections.abc import Mapping, Sequence
from itertools import chain

from ebmt_prolog.corrections.state import Corrections
from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.parallel import SERIAL, Executor
from ebmt_prolog.scoring.classes import word_class
from ebmt_prolog.scoring.confidence import Calibration
from ebmt_prolog.scoring.context import ContextModel
from ebmt_prolog.scoring.features import Weights, vector
from ebmt_prolog.scoring.ngrams import NgramModel
from ebmt_prolog.store import contents as names
from ebmt_prolog.store.contents import Contents
from ebmt_prolog.store.journal import Journal
from ebmt_prolog.store.weights import weights_file
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.tuning.priors import has_large_background, priors
from ebmt_prolog.tuning.tune import LEAST_EXAMPLES, tune

CLASSES = 80
WORD_ORDER = 4
CLASS_ORDER = 6
IN_TURN_FROM = 60_000_000
"""With so many bytes of rules, the directions are tuned one after the other, to spare memory."""


@collector_paused()
def direction_files(
    shared: tuple[Sequence[Pair], Sequence[Mapping[str, int]]], side: int
) -> dict[str, bytes]:
    """The n-gram models of a direction's output, and its context model."""
    pairs = [pair.reversed() for pair in shared[0]] if side else shared[0]
    targets = [pair.target.tokens for pair in pairs]
    classes = {word: word_class(word, shared[1][1 - side]) for word in {*chain(*targets)}}
    generalised = [[classes[word] for word in words] for words in targets]
    word_model = NgramModel.estimate(targets, WORD_ORDER)
    class_model = NgramModel.estimate(generalised, CLASS_ORDER)
    words, networks = ContextModel.learn(pairs).dump()
    return {
        names.of(1 - side, names.WORD_NGRAMS): word_model.arpa().encode(),
        names.of(1 - side, names.CLASS_NGRAMS): class_model.arpa().encode(),
        names.of(side, names.CONTEXT_WORDS): words,
        names.of(side, names.CONTEXT_NETWORKS): networks,
    }


def tuned_weights(
    files: Mapping[str, bytes],
    manifest: Mapping[str, object],
    held: Sequence[Example],
    executor: Executor,
) -> bytes:
    """The weights file for a model with these other files; the defaults if `held` is too few."""
    untuned = Weights(vector({}), vector({})), Calibration.named(None)
    if has_large_background(Contents.held(files, manifest)):
        untuned = priors(has_background=True)
    defaults = weights_file([untuned, untuned])
    if len(held) < LEAST_EXAMPLES:
        return defaults
    contents = Contents.held({**files, names.WEIGHTS: defaults}, manifest)
    # This process tunes too, in the memory that learning the rules has left free.
    executor = executor if len(files[names.RULES]) < IN_TURN_FROM else SERIAL
    backward = executor.begin(_tune, (contents, held), [1])
    return weights_file([_tune((contents, held), 0), *backward])


@collector_paused()
def _tune(shared: tuple[Contents, Sequence[Example]], side: int) -> tuple[Weights, Calibration]:
    contents, held = shared
    uncorrected = Corrections(contents, Journal(b"", contents.files.path))
    return tune(Direction(uncorrected, side), [e.reversed() for e in held] if side else held)
