"""`learn`: from examples to a model."""

import time
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from ebmt_prolog.engines import EngineChoice, open_engine
from ebmt_prolog.engines.interface import Engine
from ebmt_prolog.formats.corpus.loader import Corpus
from ebmt_prolog.learning import cleaning
from ebmt_prolog.learning import settings as read
from ebmt_prolog.learning.findings import model_files
from ebmt_prolog.learning.incremental import Base
from ebmt_prolog.learning.phrase_pairs import with_phrase_pairs
from ebmt_prolog.learning.pipeline import induce
from ebmt_prolog.learning.settings import FileName, Settings, WordList
from ebmt_prolog.learning.trial import without_examples
from ebmt_prolog.learning.tuning.engines import tuned_engines
from ebmt_prolog.learning.tuning.tune import tuned_weights
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS
from ebmt_prolog.model.store.contents import ENTRIES, WEIGHTS, Contents, json_lines
from ebmt_prolog.model.store.journal import fingerprint
from ebmt_prolog.model.store.previous import KEPT_SETTINGS, Previous, previous_work
from ebmt_prolog.model.store.weights import ENGINES
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.support.parallel import Executor, open_executor
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.support.threads import one_thread
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.held_out import TUNING_FROM, held_out
from ebmt_prolog.text.language import TEXT_VERSION
from ebmt_prolog.text.language_codes import closeness, same_variety
from ebmt_prolog.translation.model import Model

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
    templates: FileName | tuple[()] | None = None,
    patterns: FileName | None = None,
    background: FileName | Iterable[FileName] | None = None,
    engine: EngineChoice | None = None,
    sister: Engine | None = None,
    marking: bool = True,
    base: Model | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress = SILENT,
    previous: Previous | None = None,
) -> Model:
    """Learn a model that translates both ways. docs/reference/python.md describes the options.

    A command knows which model it will replace, and gives that model's `previous` work.
    `update` gives a `sister` language, to be tuned as an engine is.
    """
    started = time.time()
    corpus = _corpus(examples, languages, base)
    codes = corpus.languages
    engines = [] if engine is None else [open_engine(engine)]
    first, second = map(read.grammar_text, read.by_language(grammars, codes))
    own_templates, own_grammar = read.own_clauses(templates, codes)
    settings = Settings(
        codes,
        read.chosen_methods(methods),
        read.by_language(analyzers, codes),
        (first, second),
        read.word_list(dictionary, codes, progress),
        read.glossary_rows(glossary, codes, progress),
        read.thesaurus_from(thesaurus, codes, progress),
        own_templates,
        [],
        read.pattern_text(patterns, codes),
        marking,
        borrowed := read.background_from(background, codes, progress),
        own_grammar,
    )
    chosen: dict[str, object] = {"dictionary": dictionary, "glossary": glossary}
    chosen |= {"thesaurus": thesaurus, "templates": templates, "patterns": patterns}
    files = [Path(name) for name in chosen.values() if isinstance(name, str | PathLike)]
    files += [Path(name) for name in (grammars or {}).values()]
    files += [*(borrowed.files if borrowed else ()), *(base.source_files if base else ())]
    chosen |= {"methods": methods, "background": background}
    given = {name for name, value in chosen.items() if value is not None}
    held = None if dev is None else _examples(dev)

    lesson = _Lesson(corpus, held, settings, given, Base(base) if base else None)
    lesson.engines = [*engines, *([sister] if sister else [])]
    contents = lesson.learned(previous or Previous(), jobs, scheduler, progress)
    model = Model(contents, lesson.base.journal if lesson.base else b"", files)
    model.corpus_changed, model.engines = started, engines
    if previous is None:
        model.learn_for = partial(lesson.learned_for, jobs=jobs)
    return model


class _Lesson:
    """All that a model is learned from. `given` names the settings that the caller chose."""

    def __init__(
        self,
        corpus: Corpus,
        held: Sequence[Example] | None,
        settings: Settings,
        given: set[str],
        base: Base | None,
    ) -> None:
        self._held, self.base = held, base
        self.engines: Sequence[Engine] = ()
        self._newer = set(corpus.examples) if base else set()
        self._settings = base.inherited(settings, corpus, given) if base else settings
        self._corpus = base.joined(corpus, self._settings) if base else corpus
        self._forgotten = base.forgotten if base else set()
        self._unset = [n for n in KEPT_SETTINGS if not (n in given or getattr(self._settings, n))]

    @one_thread()
    def learned(
        self, previous: Previous, jobs: int, scheduler: str | None, progress: Progress
    ) -> Contents:
        taken_over: dict[str, Any] = {name: list(getattr(previous, name)) for name in self._unset}
        settings, corpus = self._settings._replace(**taken_over), self._corpus
        forgotten = self._forgotten | previous.forgotten
        corpus = _subset(corpus, cleaning.usable(corpus.examples, progress, forgotten, self._newer))
        if not corpus.examples:
            raise CorpusError("the corpus is empty: it has no pair to learn from")
        is_large = len(corpus.examples) >= PARALLEL_FROM or settings.background is not None
        jobs = jobs if is_large else min(jobs, 1)
        manifest: dict[str, object] = {"languages": settings.languages, "methods": settings.methods}
        manifest["text"] = TEXT_VERSION
        if not settings.marking:
            manifest["marking"] = False
        sets_aside = self._held is None and len(corpus.examples) >= TUNING_FROM
        aside = held_out(corpus.examples) if sets_aside else []
        # Each phase has workers of its own, since a process seldom gives memory back.
        with open_executor(jobs, scheduler) as executor:
            files, trial = _files(corpus, aside, settings, executor, progress)
        files |= {ENTRIES: json_lines(settings.dictionary)} if settings.dictionary else {}
        progress.stage("Tuning")
        held = self._held or [corpus.examples[position] for position in aside]
        with open_executor(jobs, scheduler) as executor:
            weights = tuned_weights(trial, manifest, held, executor, is_thorough=not aside)
        if self.engines:
            tried = Contents.held(trial | {WEIGHTS: weights}, manifest)
            files[ENGINES] = tuned_engines(
                tried, self.engines, held, progress, is_aside=bool(aside)
            )
        contents = Contents.held(files | {WEIGHTS: weights}, manifest)
        return self.base.successor(contents) if self.base else contents

    def learned_for(self, folder: Path, jobs: int) -> Contents | None:
        """Learn again, if the model at `folder` has settings to keep or examples to leave out."""
        previous = previous_work(folder, self._corpus.languages)
        forgotten = previous.forgotten - self._forgotten
        has_forgotten = forgotten and forgotten & set(map(fingerprint, self._corpus.examples))
        if has_forgotten or any(getattr(previous, name) for name in self._unset):
            return self.learned(previous, jobs, None, SILENT)
        return None


@collector_paused()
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
    files = model_files(with_phrase_pairs(findings, settings), settings, executor)
    if not aside:
        return files, files
    progress.stage("Setting examples aside for tuning")
    if is_small:
        findings = induce(_subset(corpus, rest), settings, executor, _Unnoted(progress))
    else:
        findings = without_examples(findings, ids, can_cut="blocks" in settings.methods)
    return files, model_files(findings, settings, executor, is_trial=True)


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
