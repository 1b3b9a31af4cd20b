"""`ebmt-prolog review`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ebmt_prolog.app.server.settings import NamedEngine, ReviewedProject, Settings
from ebmt_prolog.app.workflows.update import Options
from ebmt_prolog.app.workflows.update.drafts import find_project
from ebmt_prolog.app.workflows.update.models import check_models
from ebmt_prolog.app.workflows.update.settings import read_settings
from ebmt_prolog.cli import common
from ebmt_prolog.cli.engine import Chosen, server_options
from ebmt_prolog.cli.reading import encoding_option
from ebmt_prolog.cli.serve import address_options, run_server
from ebmt_prolog.support.errors import CorpusError

if TYPE_CHECKING:
    from ebmt_prolog.app.server.service import Service


@click.command()
@click.argument("project", type=common.PATH)
@common.language_option("--from", "source", help="The source language.  [default: en]")
@common.language_option(
    "--to", "targets", multiple=True, help="Review this language; repeat for more.  [default: all]"
)
@common.background_option
@server_options
@address_options
@encoding_option
@common.jobs_option(2)
def review(
    project: Path,
    encoding: str | None,
    jobs: int,
    engine: str | None,
    engine_model: str | None,
    **given: Any,
) -> None:
    """Review a project's gaps, drafts and stale translations in the browser.

    Each translation that you confirm goes at once into the project's own file, and the model
    learns it and drafts the related entries again. Open the link that it prints.

    \b
    Examples:
      ebmt-prolog review .
      ebmt-prolog review my-app --to de --port 8080
    """
    choices = {name: given.pop(name) for name in ("source", "targets", "background")}
    settings = read_settings(project)._replace(**{k: v for k, v in choices.items() if v})
    check_models(project)
    found = find_project(project, settings)
    for error in found.errors:
        click.echo(f"Warning: {common.visible(str(error))}", err=True)
    if lacking := [language for language, targets in found.targets.items() if not targets]:
        raise CorpusError(f"has no file in {' or '.join(lacking)}", project)
    if not found.targets:
        raise CorpusError("has no translation file that can be reviewed", project)
    opened = Chosen(engine, engine_model).open(common.TerminalProgress(bars=False))
    options = Options(jobs=jobs, encoding=encoding, engine=opened, only_learn=True)
    named = NamedEngine(engine, engine_model) if engine else None

    def announce(_: "Service", url: str) -> None:
        name = common.visible(project.resolve().name)
        click.echo(f"Reviewing {name} ({', '.join(found.targets)}) at {url}", err=True)

    reviewed = ReviewedProject(found, settings, options)
    run_server(Settings((), workers=jobs, project=reviewed, engine=named, **given), announce)
