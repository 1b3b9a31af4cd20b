"""A model: one pair of languages, translated both ways."""

import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from contextlib import nullcontext
from itertools import chain, islice
from os import PathLike
from pathlib import Path

from ebmt_prolog.engines import EngineChoice, erase, open_engine
from ebmt_prolog.engines.interface import Engine
from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.store.contents import RULES, Contents, json_lines
from ebmt_prolog.model.store.folder import check_destination, locked
from ebmt_prolog.model.store.journal import Journal, Record, append, read_journal
from ebmt_prolog.model.store.location import Home, save_model
from ebmt_prolog.model.store.manifest import EDITABLE, EDITS, JOURNAL
from ebmt_prolog.model.store.relearning import check_languages
from ebmt_prolog.model.store.upgrade import open_model
from ebmt_prolog.support import cache
from ebmt_prolog.support.errors import EbmtError, ModelError, SegmentError
from ebmt_prolog.support.files.atomic import write_atomically
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.support.parallel import open_executor
from ebmt_prolog.support.result import Reach, Request, TermChange, Translation
from ebmt_prolog.support.threads import one_thread
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.glossary_rows import turned_row
from ebmt_prolog.text.language_codes import match_language
from ebmt_prolog.translation.consulting import with_answers
from ebmt_prolog.translation.corrections import commands
from ebmt_prolog.translation.corrections.rules import current_rules
from ebmt_prolog.translation.corrections.state import Corrections
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.glossary import ProjectTerms
from ebmt_prolog.translation.pipeline import translate
from ebmt_prolog.translation.rule_ids import short_id
from ebmt_prolog.translation.runs import Options

BATCH = 25
"""How many segments go to a worker at a time."""
ENGINE_BATCH = 200
"""How many go to an engine at a time, if they come from an iterator."""


def load(path: str | PathLike[str], *, engine: EngineChoice | None = None) -> "Model":
    """Open the model in this folder. It is read as data; nothing in it is run."""
    home = Home(path)
    contents = open_model(path)
    model = Model(contents, None, [home.path / name for name in contents.files.names], home)
    model.engines = [] if engine is None else [open_engine(engine)]
    return model


class Model:
    """Made by `learn` or `load`. Calls from several threads are safe, and take turns.

    `source` names the language to translate from, and defaults to the first of `languages`.
    """

    def __init__(
        self,
        contents: Contents,
        journal: bytes | None = None,
        source_files: Iterable[Path] = (),
        home: Home | None = None,
        terms: ProjectTerms | None = None,
    ) -> None:
        self._lock = threading.RLock()
        self._terms = terms or ProjectTerms()
        self._open(contents, journal)
        self._home = home
        self.engines: list[Engine] = []
        """Those that are asked unless a call names another. A copy of the model has none."""
        self.source_files = [path.absolute() for path in source_files]
        """The files that it was loaded or learned from. No output is more readable than they."""
        self.corpus_changed: float | None = None
        """Set between learning and saving. A correction that is older gives way to the corpus."""
        self.learn_for: Callable[[Path], Contents | None] | None = None
        """Set likewise. It learns again if a folder has a glossary or the like to take over."""

    def _open(self, contents: Contents, journal: bytes | None = None) -> None:
        if journal is None:
            journal = contents.files.read(JOURNAL) if JOURNAL in contents.files.names else b""
        corrections = Corrections(contents, Journal(journal, contents.files.path / JOURNAL))
        self._directions = Direction(corrections, 0), Direction(corrections, 1)
        self._contents, self._corrections = contents, corrections
        self.use_terms(self._terms)

    def __reduce__(self) -> tuple[type["Model"], tuple[object, ...]]:
        """The copy has the corrections so far, and no folder."""
        with self._lock:
            journal = self._corrections.journal.content
            return Model, (self._contents, journal, self.source_files, None, self._terms)

    def use_terms(self, terms: ProjectTerms, *, source: str | None = None) -> None:
        """For the product's own commands: translate with a project's terms. They are not saved."""
        with self._lock:
            if self.direction(source).side:
                terms = terms._replace(glossary=tuple(map(turned_row, terms.glossary)))
            self._terms = terms
            for direction in self._directions:
                direction.use_terms(terms)

    @property
    def languages(self) -> tuple[str, str]:
        return self._contents.codes

    @property
    def calibrated(self) -> bool:
        """Whether confidence was fitted on held-out examples, and is more than a rough guide."""
        return all(direction.decoder.calibration.fitted for direction in self._directions)

    def save(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write the model as a folder, in one step. Later changes go to this folder.

        Only an empty folder or a model is replaced, and one of other languages only with
        `overwrite`. That model's corrections, edits, glossary, templates and dictionary are kept.
        What cannot be is copied to NAME.orig, with a warning.
        """
        folder = Path(path)
        with self._lock:
            check_destination(path)
            if not overwrite:
                check_languages(folder, self.languages)
            self.refresh()
            contents = (self.learn_for and self.learn_for(folder)) or self._contents
            journal = self._corrections.journal.content
            home, kept = save_model(path, contents, journal, self.source_files, self.corpus_changed)
            self._home, self.corpus_changed, self.learn_for = home, None, None
            self.source_files = [home.path / name for name in kept.files]
            if kept.erased:
                cache.clear()
                erase(kept.erased)
            is_edited = any(kept.files[n] != contents.files.read(n) for n in EDITABLE)
            is_other = contents is not self._contents or kept.manifest != contents.manifest
            if is_edited or is_other or EDITS in kept.files:
                self._open(Contents.held(kept.files, kept.manifest, folder))
            self._follow(kept.files.get(JOURNAL, b""))
        for message in kept.warnings:
            warnings.warn(message, stacklevel=2)

    @property
    def outdated(self) -> bool:
        """Whether the folder has been learned again, or its rules or weights edited, since."""
        return self._home is not None and self._home.is_replaced()

    def refresh(self) -> bool:
        """Take in what other processes have added or forgotten, and say if there was anything.

        An `outdated` model stays as it is, until it is loaded again or makes a change of its own.
        """
        with self._lock:
            home = self._home
            if home is None or (stamp := home.journal_stamp()) == home.seen:
                return False
            content = read_journal(home.journal)
            if self.outdated:
                return False
            changed = self._follow(content)
            home.seen = stamp
            return changed

    def _follow(self, content: bytes) -> bool:
        journal = self._corrections.journal
        if content == journal.content:
            return False
        if not content.startswith(journal.content):
            self._open(self._contents, content)
            return True
        try:
            journal.extend(content[len(journal.content) :])
        finally:
            self._corrections.update()
            for direction in self._directions:
                direction.follow_journal()
        return True

    def add(
        self,
        source_text: str,
        target_text: str,
        *,
        source: str | None = None,
        context: str = "",
        plural: tuple[int, ...] = (),
    ) -> int:
        """Teach a translation, at once and in both directions. Returns the example's id."""
        example = Example(source_text, target_text, context, tuple(plural))
        commands.check(example)
        with self._lock:
            self.add_all([example], source=source)
            side = self.direction(source).side
            ids = reversed(self._corrections.in_force.corrections)
            return next(id for id in ids if self._corrections.example(id, side) == example)

    def add_all(
        self, examples: Iterable[tuple[str, str] | Example], *, source: str | None = None
    ) -> None:
        """Teach all of these or, if one is refused, none. A later one overrides an earlier."""
        checked = commands.checked(examples)
        if source is None:
            for example in checked:
                commands.check_sides(self._corrections, example)
        self._change(source, lambda d: commands.addition(d.corrections, checked, d.side))

    def taught(
        self, id: int, *, draft: str | None = None, source: str | None = None
    ) -> list[TermChange]:
        """The terms that a correction has changed. `id` is what `add` returned.

        `draft` is the text that was corrected. The default is the draft without any correction.
        """
        with self._lock, one_thread():
            return commands.taught(self.direction(source).overlay, id, draft)

    def set_reach(
        self, word: str, translation: str, reach: Reach, *, source: str | None = None
    ) -> None:
        """Make a changed term hold `everywhere`, in `near` segments, or in `none` but its own."""
        self._change(source, lambda d: commands.reach_change(d.overlay, word, translation, reach))

    def forget(
        self,
        *,
        example: str | int | None = None,
        rule: str | None = None,
        source: str | None = None,
        undo: bool = False,
    ) -> None:
        """Withdraw an example, named by its source text or id, or block a rule, named by its id."""
        if example is not None and rule is None:
            change = commands.restoration if undo else commands.withdrawal
            self._change(source, lambda d: change(d.corrections, example, d.side))
        elif rule is not None and example is None and undo:
            self._change(source, lambda d: commands.unblock(d.corrections, rule))
        elif rule is not None and example is None:
            self._change(source, lambda d: commands.block(d.corrections, rule, d.resources))
        else:
            raise EbmtError("name either an example or a rule to forget")

    def keep(self, rule: str, *, undo: bool = False) -> str:
        """Make a proof's rule, named by its id, your own clause in rules.pl. Returns the clause."""
        with self._lock, nullcontext() if self._home is None else locked(self._home.path):
            if self._home is not None:
                self._catch_up(self._home)
            resources = self.direction().resources
            clause, text = commands.keeping(self._corrections, rule, resources, undo)
            if not undo and short_id(rule) in self._corrections.journal.blocks:
                self.forget(rule=rule, undo=True)
            if text != self._contents.text(RULES):
                if self._home is not None:
                    write_atomically(self._home.path / RULES, [text.encode()])
                    self._home = Home(self._home.path)
                edited = self._contents.replacing(RULES, text.encode())
                self._open(edited, self._corrections.journal.content)
            return clause

    @collector_paused()
    def _change(self, source: str | None, decide: Callable[[Direction], Record | None]) -> None:
        """Decide on the folder as it is now, and write the record before it takes effect here."""
        with self._lock:
            language = self.languages[self.direction(source).side]
            with nullcontext() if self._home is None else locked(self._home.path):
                if self._home is not None:
                    self._catch_up(self._home)
                if self._contents.is_edited(RULES):
                    # Compiling reports a syntax error now, and not at the next translation.
                    _ = self.direction(language).resources.table
                if (record := decide(self.direction(language))) is not None:
                    content, line = self._corrections.journal.content, json_lines([record])
                    if self._home is not None:
                        append(self._home.journal, content, line)
                    self._follow(content + line)

    def _catch_up(self, home: Home) -> None:
        if home.is_replaced():
            now, contents = Home(home.path), open_model(home.path)
            if contents.codes != self.languages:
                pair = " <-> ".join(contents.codes)
                raise ModelError(f"the folder now holds {pair}; load it again", home.path)
            self._open(contents)
            self._home = now
        self._follow(read_journal(home.journal))

    def translate(
        self,
        text: str,
        *,
        source: str | None = None,
        nbest: int = 1,
        context: str = "",
        plural: tuple[int, ...] = (),
        fast: bool = False,
        engine: EngineChoice | None = None,
    ) -> Translation:
        """The best translation of one segment, with up to `nbest` - 1 alternatives."""
        options = _options(nbest, fast, True)
        (request,) = self._answered([Request(text, context, plural)], source, engine)
        return self._translate(request, source, options)

    def translate_all(
        self,
        texts: Iterable[str | Request],
        *,
        source: str | None = None,
        nbest: int = 1,
        fast: bool = False,
        proofs: bool = True,
        jobs: int = 1,
        scheduler: str | None = None,
        engine: EngineChoice | None = None,
    ) -> Iterator[Translation]:
        """Translate lazily and in order. A segment that is refused comes back with its `error`."""
        self.direction(source)
        shared = self, source, _options(nbest, fast, proofs)
        requests: Iterator[Request] = (t if isinstance(t, Request) else Request(t) for t in texts)
        if engine is not None or self.engines:
            groups = _batches(requests, len(texts) if isinstance(texts, Sized) else ENGINE_BATCH)
            requests = chain.from_iterable(self._answered(g, source, engine) for g in groups)
        size = 1 if jobs == 1 and scheduler is None else BATCH
        with open_executor(jobs, scheduler) as executor:
            batches = _batches(requests, size)
            yield from chain.from_iterable(executor.map(_translate_batch, shared, batches))

    def _answered(
        self, requests: Sequence[Request], source: str | None, engine: EngineChoice | None
    ) -> Sequence[Request]:
        """Engines are asked in this process, so workers get only their answers."""
        engines = self.engines if engine is None else [open_engine(engine)]
        with self._lock:
            return with_answers(self.direction(source), engines, requests) if engines else requests

    def _translate(self, request: Request, source: str | None, options: Options) -> Translation:
        if not isinstance(request.text, str):
            raise EbmtError(f"the text to translate must be a string, not {request.text!r:.60}")
        with self._lock, one_thread():
            return translate(self.direction(source), request, options)

    def rules(self, source: str | None = None) -> Iterator[Template]:
        """Every template, turned to this direction, in the order of rules.pl."""
        with self._lock:
            return current_rules(self.direction(source).overlay)

    def rule_id(self, template: Template, source: str | None = None) -> str:
        """The id of a template that `rules` gave. It is the same in both directions."""
        return rule_id(template.reversed() if self.direction(source).side else template)

    def examples(self, source: str | None = None) -> Iterator[tuple[int, Example]]:
        """The stored examples with their ids."""
        with self._lock:
            corrections, side = self._corrections, self.direction(source).side
            return ((id, corrections.example(id, side)) for id in corrections.current_ids())

    def example(self, id: int, source: str | None = None) -> Example:
        """Also one that has been replaced, since a rule may still name it."""
        with self._lock:
            if not 1 <= id <= self._corrections.last_id:
                raise ModelError(f"the model has no example {id}")
            return self._corrections.example(id, self.direction(source).side)

    def direction(self, source: str | None = None) -> Direction:
        """For the product's own commands; not part of the public interface."""
        return self._directions[0 if source is None else match_language(source, self.languages)]


def _options(nbest: int, fast: bool, proofs: bool) -> Options:
    if nbest < 1:
        raise EbmtError(f"nbest must be at least 1, not {nbest}")
    return Options(nbest, fast, proofs)


def _batches(requests: Iterator[Request], size: int) -> Iterator[list[Request]]:
    return iter(lambda: list(islice(requests, size)), [])


def _translate_batch(
    shared: tuple[Model, str | None, Options], requests: list[Request]
) -> list[Translation]:
    model, source, options = shared
    results = []
    for request in requests:
        try:
            results.append(model._translate(request, source, options))
        except SegmentError as error:
            results.append(Translation(request.text, "", 0.0, "assembled", error=str(error)))
    return results
