"""Training each direction's language models and reordering model, and tuning its weights."""

from collections.abc import Mapping, Sequence
from itertools import chain

from ebmt_prolog.learning.tuning.priors import has_large_background, priors
from ebmt_prolog.learning.tuning.tune import LEAST_EXAMPLES, tune
from ebmt_prolog.methods.lexicon.dictionary import Words
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.model.scoring.classes import word_class
from ebmt_prolog.model.scoring.confidence import Calibration
from ebmt_prolog.model.scoring.context import ContextModel
from ebmt_prolog.model.scoring.features import Weights, vector
from ebmt_prolog.model.scoring.ngrams import NgramModel
from ebmt_prolog.model.store import contents as names
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.model.store.journal import Journal
from ebmt_prolog.model.store.weights import weights_file
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.support.parallel import SERIAL, Executor
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.corrections.state import Corrections
from ebmt_prolog.translation.direction import Direction

CLASSES = 80
WORD_ORDER = 4
CLASS_ORDER = 6
IN_TURN_FROM = 60_000_000
"""With so many bytes of rules, the directions are tuned one after the other, to spare memory."""


@collector_paused()
def ngram_files(_: None, job: tuple[int, Sequence[Words], Mapping[str, int]]) -> dict[str, bytes]:
    """Of one language, from its side, its sentences and its word classes."""
    side, sentences, classes = job
    named = {word: word_class(word, classes) for word in {*chain(*sentences)}}
    class_model = NgramModel.estimate([[named[w] for w in s] for s in sentences], CLASS_ORDER)
    class_file = {names.of(side, names.CLASS_NGRAMS): class_model.arpa().encode()}
    return word_ngram_file(side, sentences) | class_file


def word_ngram_file(side: int, sentences: Sequence[Words]) -> dict[str, bytes]:
    model = NgramModel.estimate(sentences, WORD_ORDER)
    return {names.of(side, names.WORD_NGRAMS): model.arpa().encode()}


@collector_paused()
def context_files(
    shared: tuple[Sequence[Pair], Sequence[Pair]], side: int
) -> list[dict[str, bytes]]:
    """The context model that translates from this side: of the first pairs, and of all."""
    early, late = ([p.reversed() for p in pairs] if side else pairs for pairs in shared)
    files = names.of(side, names.CONTEXT_WORDS), names.of(side, names.CONTEXT_NETWORKS)
    models = ContextModel.in_two_stages(early, late)
    return [dict(zip(files, model.dump(), strict=True)) for model in models]


def tuned_weights(
    files: Mapping[str, bytes],
    manifest: Mapping[str, object],
    held: Sequence[Example],
    executor: Executor,
    *,
    is_thorough: bool = True,
) -> bytes:
    """The weights file for a model with these other files; the defaults if `held` is too few."""
    files = dict(files)
    contents = Contents.held(files, manifest)
    untuned = Weights(vector({}), vector({})), Calibration.named(None)
    if has_large_background(contents):
        untuned = priors(has_background=True)
    files[names.WEIGHTS] = weights_file([untuned, untuned])
    if len(held) < LEAST_EXAMPLES:
        return files[names.WEIGHTS]
    # This process tunes too, in the memory that learning the rules has left free.
    executor = executor if len(files[names.RULES]) < IN_TURN_FROM else SERIAL
    shared = contents, held, is_thorough
    backward = executor.begin(_tune, shared, [1])
    return weights_file([_tune(shared, 0), *backward])


@collector_paused()
def _tune(
    shared: tuple[Contents, Sequence[Example], bool], side: int
) -> tuple[Weights, Calibration]:
    contents, held, is_thorough = shared
    uncorrected = Corrections(contents, Journal(b"", contents.files.path))
    examples = [example.reversed() for example in held] if side else held
    return tune(Direction(uncorrected, side), examples, is_thorough=is_thorough)
