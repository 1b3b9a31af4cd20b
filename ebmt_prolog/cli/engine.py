"""The options that name an engine. Nothing else does, but for their environment variables."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from ebmt_prolog.cli import common
from ebmt_prolog.support.progress import Progress

if TYPE_CHECKING:
    from ebmt_prolog.engines.interface import Engine


class Chosen(NamedTuple):
    spec: str | None
    model: str | None
    questions: Path | None = None

    def open(self, progress: Progress, *, dry_run: bool = False) -> "Engine | None":
        from ebmt_prolog.app.workflows.engine_use import QuestionExport
        from ebmt_prolog.engines import open_engine
        from ebmt_prolog.engines.asking import Options

        options = Options(self.model, progress, dry_run or bool(self.questions))
        engine = open_engine(self.spec, options) if self.spec else None
        return QuestionExport(self.questions, engine, progress) if self.questions else engine


def server_options(command: common.F) -> common.F:
    spec = click.option(
        "--engine",
        envvar="EBMT_PROLOG_ENGINE",
        metavar="SPEC",
        help="Draft with an MT engine too: local:MODEL, command:PROGRAM, libretranslate:URL, "
        "openai:URL or table:FILE.  [default: EBMT_PROLOG_ENGINE]",
    )
    model = click.option(
        "--engine-model",
        envvar="EBMT_PROLOG_ENGINE_MODEL",
        metavar="NAME",
        help="The chat model for openai:URL.",
    )
    return spec(model(command))


def engine_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options to a command, which receives them as one argument, `chosen`."""

    @functools.wraps(command)
    def gather(*arguments: Any, **named: Any) -> Any:
        given = (named.pop(name) for name in ("engine", "engine_model", "export_questions"))
        return command(*arguments, chosen=Chosen(*given), **named)

    export = common.file_option(
        "--export-questions", help="Send nothing; write what an engine would be asked, as a table."
    )
    return server_options(export(gather))
