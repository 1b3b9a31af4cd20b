"""`ebmt-prolog serve`."""

import logging
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import ebmt_prolog
from ebmt_prolog.app.server.settings import NamedEngine, Settings
from ebmt_prolog.cli import common
from ebmt_prolog.cli.engine import Chosen, server_options
from ebmt_prolog.support.errors import EbmtError, how_to_install
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.support.result import Threshold

if TYPE_CHECKING:
    from ebmt_prolog.app.server.service import Service


def address_options(command: common.F) -> common.F:
    """Where a server listens, and whom it answers."""
    options = (
        click.option(
            "--host",
            default="127.0.0.1",
            show_default=True,
            metavar="HOST",
            help="The address to listen on. Any but loopback needs a token.",
        ),
        click.option(
            "--port",
            type=click.IntRange(0, 65535),
            default=5000,
            show_default=True,
            metavar="N",
            help="The port to listen on; 0 takes any free one.",
        ),
        click.option(
            "--token",
            envvar="EBMT_PROLOG_TOKEN",
            metavar="TOKEN",
            help="What every request must bring. Other users can see it here; "
            "prefer EBMT_PROLOG_TOKEN. Without it, one is made for changes and private models.",
        ),
        click.option(
            "--allow-host",
            "allowed_hosts",
            multiple=True,
            metavar="NAME",
            help="A further name that clients call this machine by. It needs a token.",
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command


@click.command()
@click.argument("models", metavar="MODEL...", nargs=-1, required=True, type=common.PATH)
@server_options
@address_options
@click.option("--read-only", is_flag=True, help="Refuse corrections.")
@common.threshold_option("confidence")
@common.threshold_option("ready")
@common.jobs_option(2)
def serve(
    min_confidence: float,
    min_ready: float,
    jobs: int,
    engine: str | None,
    engine_model: str | None,
    **given: Any,
) -> None:
    """Serve each MODEL, both ways, to Weblate, OmegaT, scripts and a workbench in the browser.

    One port speaks LibreTranslate, Apertium APY, tmserver and our own JSON API.
    The link that it prints holds a token, which changes need.

    \b
    Examples:
      ebmt-prolog serve model
      ebmt-prolog serve en-de en-fr --port 8080 --read-only
    """
    named = NamedEngine(engine, engine_model) if engine else None
    threshold = Threshold(min_confidence, min_ready)
    settings = Settings(workers=jobs, threshold=threshold, engine=named, **given)
    with common.TerminalProgress() as progress:
        for path in settings.models if engine else ():
            _prepare(Chosen(engine, engine_model), path, progress)
    run_server(settings, _announce)


def _prepare(chosen: Chosen, path: Path, progress: Progress) -> None:
    from ebmt_prolog.app.workflows.engine_use import prepare_engine

    prepare_engine(ebmt_prolog.load(path, engine=chosen.open(progress)))


def run_server(settings: Settings, announce: Callable[["Service", str], None]) -> None:
    if not all(map(find_spec, ("fastapi", "python_multipart", "uvicorn"))):
        raise EbmtError(f"serving needs the extra 'serve'; {how_to_install('serve')}")
    from ebmt_prolog.app.server.app import run

    logging.basicConfig(format="%(message)s")
    logging.getLogger("ebmt_prolog").setLevel(logging.INFO)
    run(settings, announce)


def _announce(service: "Service", url: str) -> None:
    served = service.pool.served
    names = ", ".join(f"{model.name} ({' <-> '.join(model.codes)})" for model in served)
    click.echo(f"Serving {common.visible(names)} at {url}", err=True)
    if any(service.settings.threshold) and not all(model.calibrated for model in served):
        click.echo(f"Warning: {common.NOT_CALIBRATED}", err=True)
