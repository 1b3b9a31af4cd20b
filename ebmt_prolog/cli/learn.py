"""`ebmt-prolog learn`."""

import re
import time
from functools import partial
from pathlib import Path
from typing import Any

import click

import ebmt_prolog
from ebmt_prolog.app.workflows.saving import save_learned
from ebmt_prolog.cli import common
from ebmt_prolog.cli.engine import Chosen, engine_options
from ebmt_prolog.cli.reading import reading_options
from ebmt_prolog.formats.corpus.loader import read_corpus, walk
from ebmt_prolog.formats.options import ReadOptions
from ebmt_prolog.methods.templates.prolog import scan_text
from ebmt_prolog.methods.templates.template import METHODS
from ebmt_prolog.model.store.edits import Edits
from ebmt_prolog.model.store.folder import check_destination
from ebmt_prolog.model.store.previous import KEPT_SETTINGS, previous_work
from ebmt_prolog.model.store.relearning import check_languages, edits_in_folder
from ebmt_prolog.text.language_codes import match_language

_FOR_LANGUAGE = re.compile(r"([\w@-]+)=(.*)", re.DOTALL)


def _by_language(
    _context: click.Context, option: click.Parameter, values: tuple[str, ...]
) -> list[tuple[str | None, str]]:
    """Split each `[LANG=]VALUE`."""
    choices: list[tuple[str | None, str]] = []
    for value in values:
        found = _FOR_LANGUAGE.fullmatch(value)
        choices.append((found[1], found[2]) if found else (None, value))
        if not choices[-1][1] or not (found or str(option.metavar).startswith("[")):
            raise click.BadParameter(f"write {option.metavar}, not {value!r}")
    return choices


@click.command()
@click.argument("paths", metavar="CORPUS...", nargs=-1, required=True, type=common.PATH)
@common.file_option("--output", "-o", required=True, metavar="MODEL", help="The folder to write.")
@common.language_option("--from", "source", help="The first language.")
@common.language_option("--to", "target", help="The second language.")
@common.file_option(
    "--dev",
    multiple=True,
    help="Examples to tune on; repeat for each file.  [default: a slice of the corpus]",
)
@common.background_option
@engine_options
@click.option(
    "--method",
    "methods",
    multiple=True,
    type=click.Choice(METHODS),
    help="Use this method; repeat for more.  [default: all]",
)
@click.option(
    "--analyzer",
    "analysers",
    multiple=True,
    metavar="[LANG=]SPEC",
    callback=_by_language,
    help="How to analyse words, in one language or both; `lexical` takes morphemes as typed.",
)
@click.option(
    "--grammar",
    "grammars",
    multiple=True,
    metavar="LANG=FILE",
    callback=_by_language,
    help="A phrase grammar for one language.",
)
@common.file_option("--dictionary", help="Known translations, as source<TAB>target or TBX.")
@click.option(
    "--thesaurus", metavar="FILE", help="Lines of word<TAB>category[<TAB>code], or `wordnet`."
)
@common.file_option("--templates", help="Your own templates, which outrank learned ones.")
@common.file_option("--glossary", help="Terms that must be used, as source<TAB>target or TBX.")
@common.file_option("--patterns", help="Word-order patterns for the method `blocks`.")
@click.option(
    "--drop",
    "dropped",
    multiple=True,
    type=click.Choice(KEPT_SETTINGS),
    help="Take this away from the model that is at -o, which would keep it; repeat for more.",
)
@click.option("--no-marking", is_flag=True, help="Do not mark exceptional templates.")
@click.option("--continue", "resume", is_flag=True, help="Go on from the model that is at -o.")
@common.overwrite_option
@common.jobs_option(common.LEARNING_JOBS)
@common.scheduler_option
@reading_options
def learn(
    paths: tuple[Path, ...],
    output: Path,
    source: str | None,
    target: str | None,
    dev: tuple[Path, ...],
    background: tuple[Path, ...],
    methods: tuple[str, ...],
    analysers: list[tuple[str | None, str]],
    grammars: list[tuple[str | None, str]],
    thesaurus: str | None,
    dropped: tuple[str, ...],
    no_marking: bool,
    resume: bool,
    overwrite: bool,
    options: ReadOptions,
    chosen: Chosen,
    **settings: Any,
) -> None:
    """Learn a model that translates both ways.

    CORPUS is a translation memory, a catalog, a table, a document and its translation, two
    line-aligned or CoNLL-U files, or a folder of these. --from and --to are needed where the files
    do not name their languages.

    \b
    Examples:
      ebmt-prolog learn train.en train.es --dev dev.en --dev dev.es -o model
      ebmt-prolog learn README.md README.fr.md --from en --to fr -o model
      ebmt-prolog learn pairs.tsv --from en --to tr -o model
      ebmt-prolog learn po/de.po --background /usr/share/locale -o model
    """
    started = time.monotonic()
    for name in set(dropped):
        if settings[name] is not None:
            raise click.UsageError(f"give either --{name} or --drop {name}")
        settings[name] = ()
    check_destination(output)
    edits = edits_in_folder(output)  # A syntax error is reported before the long work.
    base = ebmt_prolog.load(output) if resume else None
    has_flags = source is not None or target is not None
    if base is not None and not has_flags:
        source, target = base.languages
    with common.TerminalProgress() as progress:
        engine = chosen.open(progress)
        progress.stage("Reading")
        read = partial(read_corpus, options=options, progress=progress, from_flags=has_flags)
        corpus = read(paths, source, target)
        languages = corpus.languages
        if not (overwrite or resume):
            check_languages(output, languages)
        previous = previous_work(output, languages)
        held = read(dev, *languages) if dev else None
        model = ebmt_prolog.learn(
            corpus,
            dev=held.examples if held else None,
            methods=methods or None,
            analyzers=_assign(analysers, languages) or None,
            grammars={code: Path(name) for code, name in _assign(grammars, languages).items()},
            thesaurus=thesaurus if thesaurus in (None, "wordnet") else Path(str(thesaurus)),
            background=background or None,
            engine=engine,
            marking=not no_marking,
            base=base,
            progress=progress,
            previous=previous,
            **settings,
        )
        progress.stage("Saving")
        files = [file for path in paths for file in walk(path)]
        unkept = save_learned(model, output, files, overwrite=overwrite or resume)
    for name in KEPT_SETTINGS:
        if settings[name] is None and getattr(previous, name):
            click.echo(f"Kept the model's {name}; to do without, give --drop {name}.", err=True)
    for message in unkept:
        click.echo(f"Warning: {message}", err=True)
    if edits and not unkept:
        click.echo(f"Kept your edits: {_summary(edits)}.", err=True)
    examples = common.counted(sum(1 for _ in model.examples()), "example")
    click.echo(
        f"Learned {' <-> '.join(model.languages)} from {examples}"
        f" in {time.monotonic() - started:.1f} s. The rules are in {output / 'rules.pl'}",
        err=True,
    )
    if not model.calibrated:
        click.echo(f"Note: {common.NOT_CALIBRATED}.", err=True)


def _summary(edits: Edits) -> str:
    deleted = sum(edit.deleted for edit in edits.rules.values())
    counts = {
        "written or changed": sum(bool(each) for each, _ in scan_text("\n".join(edits.own_text))),
        "deleted": deleted + len(edits.deleted_joints),
        "with a new weight or status": len(edits.rules) - deleted,
    }
    parts = [f"{common.counted(n, 'clause')} {what}" for what, n in counts.items() if n]
    parts += [common.counted(len(edits.weights), "feature weight")] if edits.weights else []
    return ", ".join(parts) or "comments"


def _assign(choices: list[tuple[str | None, str]], languages: tuple[str, str]) -> dict[str, str]:
    """Each language's value. One that names its language beats one for both."""
    general = {code: value for named, value in choices if named is None for code in languages}
    return general | {
        languages[match_language(named, languages)]: value for named, value in choices if named
    }
