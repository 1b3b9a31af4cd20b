"""Updating every translation of a project: find its files, learn each language, draft the gaps."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.app.workflows.engine_use import prepare_engine
from ebmt_prolog.app.workflows.pretranslation import filling, writing
from ebmt_prolog.app.workflows.update import models
from ebmt_prolog.app.workflows.update.app_targets import Target
from ebmt_prolog.app.workflows.update.discovery import Project, discover
from ebmt_prolog.app.workflows.update.language import LanguageRun, Report
from ebmt_prolog.app.workflows.update.settings import FILE_NAME, Settings
from ebmt_prolog.app.workflows.update.sisters import Sisters
from ebmt_prolog.app.workflows.update.status import add_status
from ebmt_prolog.app.workflows.update.terms import check_glossaries, project_terms
from ebmt_prolog.app.workflows.update.unchanged import LastRuns
from ebmt_prolog.app.workflows.update.walking import ProjectFiles
from ebmt_prolog.engines.interface import Engine
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.corpus.catalogs import may_have
from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.ledger import storage
from ebmt_prolog.formats.options import ReadContext, ReadOptions
from ebmt_prolog.model.store.previous import examples_in, previous_work
from ebmt_prolog.support.errors import CorpusError, EbmtError, LanguageError
from ebmt_prolog.support.files.confinement import MODELS
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.support.result import Request, Translation
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.glossary import ProjectTerms
from ebmt_prolog.translation.model import Model, load

PARALLEL_FROM = 200
"""Starting workers takes longer than translating fewer segments."""
_SEED = Example("*", "*")
"""A model needs an example. This one stands in until a new language has a translation."""


class Options(NamedTuple):
    comment_only: bool = False
    dry_run: bool = False
    jobs: int = 1
    scheduler: str | None = None
    encoding: str | None = None
    engine: Engine | None = None
    only_learn: bool = False
    """Bring the models up to date, and draft nothing."""


class Outcome(NamedTuple):
    reports: list[Report]
    errors: list[EbmtError]
    """Those that belong to no language."""
    writes: list[writing.Write]
    """In a dry run, all that would be written."""
    changed: list[Path]
    """The files that were changed, or would be."""


def update(folder: Path, settings: Settings, options: Options, progress: Progress) -> Outcome:
    """One language's failure is in its report, and leaves that language's files as they were."""
    models.check_models(folder)
    project = _found(folder, settings, progress)
    with models.models_folder(folder, options.dry_run) as store:
        reports = _update(project, store, settings, options, progress)
    for error in (report.error for report in reports if report.error and report.error.path):
        if (path := Path(str(error.path))).is_relative_to(store):  # Not a dry run's copy.
            error.path = folder / MODELS / path.relative_to(store)
    writes = []
    if options.dry_run:
        writes = [write for report in reports for write in report.writes]
        writes += writing.ledger_writes(folder, [page for r in reports for page in r.pages])
    changed = [path for report in reports for path in report.changed]
    changed += [write.destination.path for write in writes]
    ledger = folder / storage.FILE
    if (ledger.exists() or ledger in changed) and ProjectFiles(folder, ()).is_ignored(ledger):
        progress.note(
            f"Warning: git ignores {ledger}. Commit it, or in other checkouts the drafts may "
            "count as people's work, and changed sources go unnoticed."
        )
    # The models' folder is not the user's to commit, so it is not counted.
    own = [path for path in dict.fromkeys(changed) if folder / MODELS not in path.parents]
    return Outcome(reports, project.errors, [w for w in writes if w.destination.path in own], own)


def check(folder: Path, settings: Settings, encoding: str | None, progress: Progress) -> Outcome:
    """Report on the files as they stand."""
    project = _found(folder, settings, progress)
    reports = list(map(Report, project.targets))
    for report in progress.track("Reading", reports, len(reports)):
        with _failing(report):
            reading = ReadContext(
                (project.source, report.language), ReadOptions(encoding), progress
            )
            for target in _targets(project, report.language):
                add_status(target, reading, settings.skip, report)
    return Outcome(reports, project.errors, [], [])


def _found(folder: Path, settings: Settings, progress: Progress) -> Project:
    progress.stage("Finding files")
    project = discover(folder, settings, progress)
    if not project.targets and not project.errors:
        advice = f"If its source language is not {project.source}, give --from; or see {FILE_NAME}"
        raise CorpusError(f"has no translation files that could be found. {advice}", folder)
    return project


def _targets(project: Project, language: str) -> list[Target]:
    if not project.targets[language]:
        advice = f"Create it, or name its place under [[files]] in {FILE_NAME}"
        raise CorpusError(f"the project has no file in this language. {advice}")
    return project.targets[language]


def _update(
    project: Project, store: Path, settings: Settings, options: Options, progress: Progress
) -> list[Report]:
    """`store` is the folder of the models."""
    folder = project.folder
    threshold = filling.given_threshold(settings.min_confidence, settings.min_ready)

    @cache
    def whole() -> Project:
        return (
            discover(folder, settings._replace(targets=()), SILENT) if settings.targets else project
        )

    def every_language() -> Collection[str]:
        return whole().targets

    backgrounds = backgrounds_for(
        settings.background, project.source, project.targets, every_language, progress
    )
    check_glossaries(settings, project.source, project.targets, every_language)
    reports = {language: Report(language) for language in project.targets}
    fill = FillOptions(comment_only=options.comment_only, is_update=True, skip=settings.skip)
    last_runs = LastRuns(project, store, (project.source, threshold, fill, options.encoding), whole)
    runs: dict[str, LanguageRun] = {}
    terms: dict[str, ProjectTerms] = {}
    materials: dict[str, models.Material] = {}
    for language in progress.track("Reading", list(reports), len(reports)):
        with _failing(reports[language]):
            pair, targets = (project.source, language), _targets(project, language)
            terms[language] = project_terms(settings, pair, progress)
            digest = models.digest_of(backgrounds[language], pair)
            unchanged = last_runs.report(language, digest, terms[language])
            # An engine may now answer what it did not before.
            if unchanged and not options.engine:
                reports[language] = unchanged
                continue
            reading = ReadContext(pair, ReadOptions(options.encoding), progress)
            runs[language] = LanguageRun(folder, targets, reading)
            files = [(target.source, target.path) for target in targets]
            saved, corpus = models.SavedModel(store, language), runs[language].corpus
            if not corpus.examples and _is_blank(saved):
                if options.engine or backgrounds[language] or options.only_learn:
                    corpus = corpus._replace(examples=[_SEED])
                elif language in storage.open_ledger(folder).languages():
                    progress.note(f"{language}: left as it is, for want of an engine or examples.")
                    for target in targets:
                        add_status(target, reading, settings.skip, reports[language])
                    del runs[language]
                    continue
            materials[language] = models.Material(corpus, backgrounds[language], digest, files)

    sisters = Sisters(whole, runs, ReadOptions(options.encoding))
    to_learn: dict[str, models.Material] = {}
    for language, material in materials.items():
        with _failing(reports[language]):
            saved, examples = models.SavedModel(store, language), material.corpus.examples
            # Other languages are read only for a model that is to be learned anyway.
            sister = None if saved.tried_sisters() else sisters.closest(language, examples, runs)
            material = material._replace(engine=options.engine, sister=sister)
            if not saved.needs_learning(material, progress):
                continue
            if model := saved.extension(material):
                saved.save(model, material, progress)
                reports[language].was_learned = True
            else:
                # The glossary and the rest that the model keeps when it is learned again.
                previous = previous_work(saved.path, material.corpus.languages)
                sister = sisters.closest(language, examples)
                to_learn[language] = material._replace(previous=previous, sister=sister)

    for language, learned in models.learn_each(to_learn, options.jobs, options.scheduler, progress):
        with _failing(reports[language]):
            if isinstance(learned, EbmtError):
                raise learned
            models.SavedModel(store, language).save(learned, to_learn[language], progress)
            reports[language].was_learned = True

    if options.only_learn:
        for report in (each for each in reports.values() if options.engine and not each.error):
            with _failing(report):
                path = models.SavedModel(store, report.language).path
                prepare_engine(load(path, engine=options.engine))
        return list(reports.values())

    # In turn, since one file may hold several languages.
    for language, run in runs.items():
        if (report := reports[language]).error:
            continue
        with _failing(report):
            last_runs.note_model(language)
            saved = models.SavedModel(store, language)
            model = load(saved.path, engine=options.engine)
            model.engines += [sisters.named(code) for code in saved.helpful_sisters()]
            model.use_terms(terms[language], source=project.source)
            report.is_calibrated = model.calibrated
            run.fill(model, _translator(model, options), fill, threshold, report)
            if not options.dry_run:
                report.changed = writing.commit(folder, report.writes, report.pages, progress)
                last_runs.note_writes(report.writes)
    for report in map(reports.__getitem__, runs):
        if not (report.error or options.dry_run or options.engine):
            last_runs.keep(report)
    return list(reports.values())


def _is_blank(saved: models.SavedModel) -> bool:
    return not saved.path.exists() or list(islice(examples_in(saved.path), 2)) == [_SEED]


@contextmanager
def _failing(report: Report) -> Iterator[None]:
    try:
        yield
    except EbmtError as error:
        report.error, report.writes, report.pages, report.offers = error, [], [], []


def _translator(model: Model, options: Options) -> filling.Translator:
    def translate(requests: Sequence[Request], source: str) -> Iterable[Translation]:
        is_long = len(requests) >= PARALLEL_FROM
        jobs, scheduler = (options.jobs, options.scheduler) if is_long else (1, None)
        return model.translate_all(
            requests, source=source, proofs=False, jobs=jobs, scheduler=scheduler
        )

    return translate


def backgrounds_for(
    paths: Sequence[Path],
    source: str,
    languages: Collection[str],
    others: Callable[[], Collection[str]],
    progress: Progress,
) -> dict[str, list[Path]]:
    """Which serve each language. One that suits none of the project's languages is an error.

    A language may go without. `others` gives them all, also those that are not to be updated now.
    """
    found: dict[str, list[Path]] = {code: [] for code in languages}
    for path in paths if languages else ():
        suited = [code for code in languages if may_have(path, (source, code), strictly=True)]
        if not suited and any(may_have(path, (source, code), strictly=True) for code in others()):
            continue
        # A variety that the project lacks can only be meant for another of the same language.
        suited = suited or [code for code in languages if may_have(path, (source, code))]
        for code in suited:
            found[code].append(path)
        if not suited:
            wanted = " or ".join(languages)
            raise LanguageError(
                f"the background has no translation from {source} to {wanted}", path
            )
    # The English one of two line-aligned files suits every language, but is nothing alone.
    for own in found.values():
        lines = [p for p in own if p.is_file() and registry.recognise(p) is registry.TEXT]
        if len(lines) == 1 and not registry.has_columns(lines[0]) and len(paths) > 1:
            own.remove(lines[0])
    if paths and (without := [code for code, own in found.items() if not own]):
        progress.note(f"The background has nothing for: {', '.join(without)}.")
    return found
