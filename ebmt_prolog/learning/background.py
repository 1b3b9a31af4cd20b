"""Learning a background: its word alignment, rules, language models and reordering models.

This is done once: the result is kept in the cache under a hash of its files.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Self, TypeVar
from urllib.parse import quote, unquote

from ebmt_prolog.formats.corpus.catalogs import Catalog, files_for, read_catalogs, title_of
from ebmt_prolog.formats.corpus.likeness import stranger
from ebmt_prolog.learning import cleaning
from ebmt_prolog.learning.realignment import realign
from ebmt_prolog.methods.lexicon.classes import induce_classes
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon
from ebmt_prolog.methods.lexicon.estimation import LEAST_PROBABILITY
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.model.background import names
from ebmt_prolog.model.background.extraction import extract
from ebmt_prolog.model.background.rule_file import rule_files
from ebmt_prolog.model.background.wording import VALUE, general, key_word, usual_spellings
from ebmt_prolog.model.meaning.marker_learning import learn_markers
from ebmt_prolog.model.meaning.markers import Markers, dump_markers
from ebmt_prolog.model.scoring.classes import word_class
from ebmt_prolog.model.scoring.context import ContextModel
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.model.scoring.ngrams import NgramModel
from ebmt_prolog.model.store import contents
from ebmt_prolog.model.store.arrays import dump_arrays
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.model.store.manifest import checksum
from ebmt_prolog.support import cache
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.support.parallel import Executor, chunks
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.casing import learn_casing
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.scripts import script_of
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.alignment import run_pairs
from ebmt_prolog.text.structure.conventions import usual_conventions
from ebmt_prolog.text.tokens import tokenise

SAMPLE = 4000
"""So many pairs are enough to tell a language by."""

_SAMPLES = "samples.json"

T = TypeVar("T")

MOST_TOKENS = 40
"""A longer sentence costs the aligner more than it teaches."""
CHUNK = 1000
WORD_ORDER = 3
CLASS_ORDER = 5
COMMON = (1, 2, 2)
"""How often an n-gram of each order must occur to take part in the search."""
EFFORT = 0.4
"""The networks see a large background once. They would fit it better, but not the user's text."""


class LearnedBackground:
    """The files that a background adds to a model. They are the same for every project."""

    def __init__(self, files: dict[str, bytes], codes: tuple[str, str]) -> None:
        self.files = files
        self.lexical = Contents.held(files, {"languages": codes, "methods": ()}).background_lexical

    @classmethod
    def of(cls, model: Contents) -> Self | None:
        """That of a model which `learn` goes on from."""
        if names.RULES not in model.files.names:
            return None
        kept = (n for n in model.files.names if n.startswith((names.RULES, contents.BACKGROUND)))
        return cls({name: model.files.read(name) for name in kept}, model.codes)


class BackgroundFiles:
    """The files and folders that the user named."""

    def __init__(self, paths: Sequence[Path], codes: tuple[str, str], progress: Progress) -> None:
        self._paths, self._codes, self._progress = paths, codes, progress
        self.files = [file for path in paths for file in files_for(path, codes)]
        self._digest = _digest(self.files)
        self._loaded: dict[Path, LearnedBackground] = {}

    def learned(
        self, languages: tuple[Language, Language], own: Sequence[Pair], executor: Executor
    ) -> LearnedBackground:
        """With its text cut into tokens as these `languages` do it. `own` are the user's pairs."""

        def fill(folder: Path) -> None:
            self._progress.stage("Reading the background")
            catalogs = read_catalogs(self._paths, self._codes, self._progress)
            samples = _samples(catalogs)
            self._check(samples, own)
            count = sum(len(catalog.examples) for catalog in catalogs)
            self._progress.note(f"Learning a background, once. Its pairs: {count:,}.")
            bar = _Bar(self._progress)
            pairs = _pairs(catalogs, languages, bar)
            titles = [catalog.name for catalog in catalogs]
            files = _trained_files(pairs, titles, self._codes, executor, bar)
            for name, content in (files | {_SAMPLES: json.dumps(samples).encode()}).items():
                (folder / quote(name, "")).write_bytes(content)

        analysers = [
            (each.analyser.name, sorted(each.analyser.dump().items())) for each in languages
        ]
        parts = [self._digest, *self._codes, checksum(repr(analysers).encode())]
        folder = cache.entry(parts, fill, cache.BACKGROUNDS)
        if folder not in self._loaded:
            files = {unquote(path.name): path.read_bytes() for path in sorted(folder.glob("*.*"))}
            self._check(json.loads(files.pop(_SAMPLES)), own)
            self._loaded = {folder: LearnedBackground(files, self._codes)}
        return self._loaded[folder]

    def _check(self, samples: Mapping[str, Sequence[Sequence[str]]], own: Sequence[Pair]) -> None:
        """A file may name no language, or the wrong one, or be in the language's other script."""
        ours = [(pair.source.text, pair.target.text) for pair in own[:: len(own) // SAMPLE + 1]]
        for origin, theirs in samples.items():
            found = stranger(ours, theirs)
            for side, code in enumerate(self._codes):
                scripts = {script_of(code, [p[side] for p in pairs]) for pairs in (ours, theirs)}
                found = (side, "script") if len(scripts) > 1 else found
            if found:
                side, fault = found
                shown = max((pair[side] for pair in theirs[:20]), key=len)[:60]
                raise LanguageError(
                    f"the background is in another {fault} than the memory's"
                    f" {self._codes[side]} text: it has {shown!r}",
                    next((path for path in self._paths if title_of(path) == origin), None),
                )


def _samples(catalogs: Sequence[Catalog]) -> dict[str, list[tuple[str, str]]]:
    """Some pairs from each path that the user named, by its title."""
    found: dict[str, list[tuple[str, str]]] = {}
    for catalog in catalogs:
        found.setdefault(title_of(catalog.origin), []).extend(e[:2] for e in catalog.examples)
    return {origin: pairs[:: len(pairs) // SAMPLE + 1] for origin, pairs in found.items()}


def background_digest(paths: Sequence[Path], codes: tuple[str, str]) -> str:
    """Changes with the content of the files that matter, and with the names that proofs cite."""
    return _digest([file for path in paths for file in files_for(path, codes)])


def _digest(files: Sequence[Path]) -> str:
    return checksum(ascii([(title_of(f), checksum(read_bytes(f))) for f in files]).encode())


class _Bar:
    """One progress bar for all the steps. Each moves it by its usual percentage of the time."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        progress.stage("Learning the background", 100)

    def done(self, percent: int) -> None:
        self._progress.advance(percent)

    def over(self, items: Sequence[T], percent: int) -> Iterator[T]:
        for part in range(percent):
            yield from items[len(items) * part // percent : len(items) * (part + 1) // percent]
            self.done(1)


def _pairs(
    catalogs: Sequence[Catalog], languages: tuple[Language, Language], bar: _Bar
) -> list[Pair]:
    """The sentences, cut as the user's are. Each pair's id is the position of its catalog."""
    conventions = [usual_conventions(language.code) for language in languages]
    examples = [(n, example) for n, catalog in enumerate(catalogs) for example in catalog.examples]
    runs = dict.fromkeys(
        (number, *run.example[:2])
        for number, example in bar.over(examples, 22)
        for run in run_pairs(example, conventions)
    )
    written = [[tokenise(run[1 + side]) for run in runs] for side in (0, 1)]
    sides = []
    for side, language in enumerate(languages):
        casing = learn_casing(language.code, written[side], written[1 - side])
        words = map(casing.truecase, bar.over(written[side], 4))
        sides.append(list(map(language.analyser.segment, words)))
    read = list(zip(*sides, strict=True))
    doubtful = cleaning.ill_proportioned([Pair(k, *both) for k, both in enumerate(read)])
    spellings = [usual_spellings(both[side].tokens for both in read) for side in (0, 1)]
    pairs = []
    for position, ((number, *_), both) in enumerate(zip(runs, read, strict=True)):
        values = [[t for t in side.tokens if general(t) == VALUE] for side in both]
        is_short = max(len(side.tokens) for side in both) <= MOST_TOKENS
        if is_short and position not in doubtful and values[0] == values[1]:
            source, target = (
                Sentence(tuple(map(usual.__getitem__, side.tokens)))
                for usual, side in zip(spellings, both, strict=True)
            )
            pairs.append(Pair(number, source, target))
    return pairs


def _trained_files(
    pairs: Sequence[Pair],
    catalogs: Sequence[str],
    codes: tuple[str, str],
    executor: Executor,
    bar: _Bar,
) -> dict[str, bytes]:
    aligned = realign(pairs, range(len(pairs)))
    pairs = [pair for pair in aligned.sound if pair.links]
    first, second = map(_with_either_apostrophe, aligned.lexical.unlinked)
    lexical = LexicalModel(Lexicon(*map(_trimmed, aligned.lexical.lexicon)), (first, second))
    bar.done(14)
    modelled = executor.begin(_language_files, (pairs, lexical), (0, 1))
    rules = extract(bar.over(chunks(pairs, CHUNK), 6), lexical, catalogs)
    if not rules:
        raise CorpusError("the background is empty: it has no pair that a rule can be learned from")
    bar.done(9)
    files = rule_files(rules, codes)
    files[names.MARKERS] = dump_markers(learn_markers(pairs, list(map(Markers.seeded, codes))))
    bar.done(13)
    for own in modelled:
        files |= own
        bar.done(14)
    return files


def _trimmed(dictionary: Dictionary) -> Dictionary:
    entries = {}
    for word, (count, translations) in dictionary.entries.items():
        likely = {t: p for t, p in translations.items() if p >= LEAST_PROBABILITY}
        entries[word] = DictionaryEntry(count, _with_either_apostrophe(likely))
    return Dictionary(_with_either_apostrophe(entries))


def _with_either_apostrophe(by_word: Mapping[str, T]) -> dict[str, T]:
    """Rules are written out with the user's, and must then still be found in the dictionaries."""
    return {w: value for word, value in by_word.items() for w in (word, word.replace("'", "’"))}


@collector_paused()
def _language_files(shared: tuple[Sequence[Pair], LexicalModel], side: int) -> dict[str, bytes]:
    """One language's dictionary and n-grams, and the context model that translates from it."""
    pairs = [pair.reversed() for pair in shared[0]] if side else shared[0]
    sentences = [pair.source.tokens for pair in pairs]
    classes = induce_classes(sentences)
    named = {word: word_class(key_word(word), classes) for word in {*chain(*sentences)}}
    word_model = NgramModel.estimate(sentences, WORD_ORDER)
    class_model = NgramModel.estimate([[named[w] for w in s] for s in sentences], CLASS_ORDER)
    common = {f"common_{n}": count >= COMMON[n] for n, count in enumerate(word_model.counts)}
    _, context = ContextModel.in_two_stages(pairs, (), EFFORT)
    words, networks = context.dump()
    of_words = contents.word_files(side, shared[1], classes)
    dictionary = of_words.pop(contents.of(side, contents.DICTIONARY))
    files = contents.packed(contents.DICTIONARY, dictionary) | {
        contents.WORD_ARRAYS: dump_arrays(word_model.small_arrays() | common),
        contents.CLASS_NGRAMS: dump_arrays(class_model.small_arrays()),
        contents.CLASSES: of_words[contents.of(side, contents.CLASSES)],
        contents.CONTEXT_WORDS: words,
        contents.CONTEXT_NETWORKS: networks,
    }
    return {names.of(side, name): content for name, content in files.items()}
