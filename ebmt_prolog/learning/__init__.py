"""`learn`: from examples to a model."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from ebmt_prolog.corpus.loader import Corpus
from ebmt_prolog.learning import cleaning
from ebmt_prolog.learning import settings as read
from ebmt_prolog.learning.directions import tuned_weights
from ebmt_prolog.learning.findings import model_files
from ebmt_prolog.learning.held_out import held_out
from ebmt_prolog.learning.incremental import ENTRIES, Base
from ebmt_prolog.learning.pipeline import induce
from ebmt_prolog.learning.settings import FileName, Settings, WordList
from ebmt_prolog.learning.trial import without_examples
from ebmt_prolog.lexicon.pair import LARGE_CORPUS
from ebmt_prolog.model import Model
from ebmt_prolog.parallel import Executor, open_executor
from ebmt_prolog.store.contents import WEIGHTS, Contents, json_lines
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.support.threads import one_thread
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language import TEXT_VERSION
from ebmt_prolog.text.language_codes import closeness, same_variety

TUNING_FROM = 200
"""With fewer examples and no `dev`, a model gets the default weights."""
PARALLEL_FROM = 2000
"""With fewer examples, local workers would spend more time starting than they save."""


def learn(
    examples: Iterable[tuple[str, str] | Example] | Corpus,
    languages: tuple[str, str] | None = None,
    *,
    dev: Iterable[tuple[str, str] | Example] | None = None,
    methods: Iterable[str] | None = None,
    analyzers: Mapping[str, str] | str | None = None,
    grammars: Mapping[str, FileName] | None = None,
    dictionary: WordList | None = None,
    glossary: WordList | None = None,
    thesaurus: FileName | None = None,
    templates: FileName | None = None,
    patterns: FileName | None = None,
    background: FileName | Iterable[FileName] | None = None,
    marking: bool = True,
    base: Model | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress = SILENT,
) -> Model:
    """Learn a model that translates both ways. docs/reference/python.md describes the options."""
    corpus = _corpus(examples, languages, base)
    codes = corpus.languages
    first, second = map(read.grammar_text, read.by_language(grammars, codes))
    settings = Settings(
        codes,
        read.chosen_methods(methods),
        read.by_language(analyzers, codes),
        (first, second),
        read.word_list(dictionary, codes, progress),
        read.word_list(glossary, codes, progress),
        read.thesaurus_from(thesaurus, codes, progress),
        read.own_templates(templates),
        [],
        read.pattern_text(patterns, codes),
        marking,
        read.background_from(background, codes, progress),
    )
    if earlier := base and Base(base):
        chosen: dict[str, object] = {
            "methods": methods,
            "dictionary": dictionary,
            "glossary": glossary,
        }
        chosen |= {"thesaurus": thesaurus, "templates": templates, "patterns": patterns}
        chosen |= {"background": background}
        given = {name for name, value in chosen.items() if value is not None}
        settings = earlier.inherited(settings, corpus, given)
        corpus = earlier.joined(corpus, settings)
    corpus = _subset(corpus, cleaning.usable(corpus.examples, progress))
    if not corpus.examples:
        raise CorpusError("the corpus is empty: it has no pair to learn from")
    held = None if dev is None else _examples(dev)
    is_large = len(corpus.examples) >= PARALLEL_FROM or settings.background is not None
    jobs = jobs if is_large else min(jobs, 1)
    contents = _learn(corpus, held, settings, partial(open_executor, jobs, scheduler), progress)
    return earlier.successor(contents) if earlier else Model(contents)


@one_thread()
def _learn(
    corpus: Corpus,
    held: Sequence[Example] | None,
    settings: Settings,
    workers: Callable[[], Executor],
    progress: Progress,
) -> Contents:
    """Each phase has workers of its own, since a process seldom gives memory back."""
    manifest: dict[str, object] = {"languages": settings.languages, "methods": settings.methods}
    manifest["text"] = TEXT_VERSION
    if not settings.marking:
        manifest["marking"] = False
    aside = (
        held_out(corpus.examples) if held is None and len(corpus.examples) >= TUNING_FROM else []
    )
    with workers() as executor:
        files, trial = _files(corpus, aside, settings, executor, progress)
    files |= {ENTRIES: json_lines(settings.dictionary)} if settings.dictionary else {}
    progress.stage("Tuning")
    examples = held or [corpus.examples[position] for position in aside]
    with workers() as executor:
        weights = tuned_weights(trial, manifest, examples, executor, is_thorough=not aside)
    return Contents.held(files | {WEIGHTS: weights}, manifest)


def _files(
    corpus: Corpus, aside: Sequence[int], settings: Settings, executor: Executor, progress: Progress
) -> tuple[dict[str, bytes], dict[str, bytes]]:
    """The model's, and those of a trial model that lacks the examples at the positions `aside`."""
    rest = sorted(set(range(len(corpus.examples))).difference(aside))
    # In a small corpus each example has a say in all that is learned, and learning twice is quick.
    is_small = len(rest) < 2 * LARGE_CORPUS
    ids = set() if is_small else {position + 1 for position in aside}
    findings = induce(corpus, settings, executor, progress, ids)
    progress.stage("Writing rules")
    files = model_files(findings, settings, executor)
    if not aside:
        return files, files
    progress.stage("Setting examples aside for tuning")
    if is_small:
        findings = induce(_subset(corpus, rest), settings, executor, _Unnoted(progress))
    else:
        findings = without_examples(findings, ids, can_cut="blocks" in settings.methods)
    return files, model_files(findings, settings, executor)


class _Unnoted(Progress):
    """For the trial run, whose notes the real one would repeat."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress

    def stage(self, name: str, total: int | None = None) -> None:
        self._progress.stage(f"{name}, for tuning", total)

    def advance(self, steps: int = 1) -> None:
        self._progress.advance(steps)


def _corpus(
    given: Iterable[tuple[str, str] | Example] | Corpus,
    languages: tuple[str, str] | None,
    base: Model | None,
) -> Corpus:
    codes = languages or (given.languages if isinstance(given, Corpus) else base and base.languages)
    if not codes or isinstance(codes, str) or len(codes) != 2 or codes[0] == codes[1]:
        raise LanguageError('name two different languages, such as languages=("en", "tr")')
    corpus = given if isinstance(given, Corpus) else Corpus(codes, _examples(given))
    if base is not None and not all(map(_may_follow, codes, base.languages)):
        raise LanguageError(f"the model to go on from translates {' to '.join(base.languages)}")
    return corpus._replace(languages=(codes[0], codes[1]))


def _may_follow(code: str, earlier: str) -> bool:
    """de-AT may go on from de, which named no region, but pt-PT not from pt-BR."""
    return closeness(code, earlier) >= 2 or same_variety(code, earlier)


def _examples(given: Iterable[tuple[str, str] | Example]) -> list[Example]:
    examples = []
    for number, pair in enumerate(given, 1):
        is_pair = isinstance(pair, Example) or (isinstance(pair, tuple | list) and len(pair) == 2)
        if not (is_pair and isinstance(pair[0], str) and isinstance(pair[1], str)):
            raise CorpusError(f"example {number} is not a source and a target, both strings")
        try:
            (pair[0] + pair[1]).encode()
        except UnicodeEncodeError as error:
            raise CorpusError(f"example {number} is not valid Unicode text") from error
        examples.append(Example(*pair).composed())
    return examples


def _subset(corpus: Corpus, positions: Sequence[int]) -> Corpus:
    first, second = (trees and [trees[p] for p in positions] for trees in corpus.treebanks)
    return Corpus(corpus.languages, [corpus.examples[p] for p in positions], (first, second))
