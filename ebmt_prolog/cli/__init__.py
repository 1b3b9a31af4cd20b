"""The `ebmt-prolog` command: finds the subcommand, and turns every ending into an exit status."""

import importlib
import io
import os
import resource
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import click

from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.gc_control import collect_seldom
from ebmt_prolog.support.threads import ONE_THREAD

COMMANDS = {
    "update": "Draft what a project's translations lack, in its own files.",
    "drafts": "List, accept, reject or remove a project's drafts.",
    "review": "Review a project in the browser, with drafts that learn as you go.",
    "learn": "Learn a model from a translation memory.",
    "translate": "Translate segments, in either direction.",
    "pretranslate": "Fill the gaps of a translation file with drafts.",
    "check": "Look for faults in people's translations.",
    "evaluate": "Score a model against reference translations.",
    "rules": "List a model's templates.",
    "concordance": "Show how the examples translate a phrase.",
    "dictionary": "Look words up in a model's dictionary.",
    "align": "Show how a sentence and its translation correspond.",
    "match": "Show what two sentences share and where they differ.",
    "add": "Teach a model a translation.",
    "forget": "Take an example or a rule out of a model.",
    "keep": "Write a step of a proof into rules.pl.",
    "export": "Write a model's examples or dictionary for other tools.",
    "serve": "Serve models to translation tools and the browser.",
}
"""The module `cli/NAME.py` defines the command NAME, and is imported only to run it."""

# As a shell reports a process that SIGINT or SIGPIPE has ended.
INTERRUPTED = 130
PIPE_CLOSED = 141


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = importlib.import_module(f"{__name__}.{cmd_name}")
        command: click.Command = getattr(module, cmd_name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def main(self, *args: Any, **kwargs: Any) -> Any:
        os.environ.update(ONE_THREAD)
        collect_seldom()
        _allow_open_files()
        _use_utf8()
        with _interrupts_kept():
            return super().main(*args, **kwargs)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _endings():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        with _endings():
            try:
                super().invoke(ctx)
            finally:
                _flush()


def _use_utf8() -> None:
    """Text is UTF-8 whatever the locale says."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if isinstance(sys.stdin, io.TextIOWrapper):
        with suppress(io.UnsupportedOperation):  # Something has already read from it.
            sys.stdin.reconfigure(encoding="utf-8", errors="surrogateescape")


def _allow_open_files() -> None:
    """A model holds about 100 files open, so the usual limit of 1,024 is too low for `serve`."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    # macOS reports no hard limit, yet refuses a soft one above 10,240.
    wanted = 10_240 if hard == resource.RLIM_INFINITY else min(hard, 65_536)
    if 0 <= soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _flush() -> None:
    """Meet a closed pipe or a full disk here, and not again while Python exits."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        _drop_output()
        raise


def _drop_output() -> None:
    with suppress(OSError):
        descriptor = sys.stdout.fileno()
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


@contextmanager
def _endings() -> Iterator[None]:
    try:
        yield
    except (click.ClickException, click.exceptions.Exit):
        raise
    except BrokenPipeError:
        _drop_output()
        raise click.exceptions.Exit(PIPE_CLOSED) from None
    except (Exception, KeyboardInterrupt) as error:
        if _is_interrupt(error):
            raise click.exceptions.Exit(INTERRUPTED) from None
        if os.environ.get("EBMT_PROLOG_DEBUG"):
            raise
        raise click.ClickException(_describe(error)) from error


@contextmanager
def _interrupts_kept() -> Iterator[None]:
    """Python drops a Ctrl-C that lands in a finaliser, so it is sent again once that is over."""
    usual = sys.unraisablehook

    def hook(dropped: "sys.UnraisableHookArgs") -> None:
        if isinstance(dropped.exc_value, KeyboardInterrupt):
            again = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT))
            again.daemon = True
            again.start()
        else:
            usual(dropped)

    sys.unraisablehook = hook
    try:
        yield
    finally:
        sys.unraisablehook = usual


def _is_interrupt(error: BaseException | None) -> bool:
    """Also when Ctrl-C surfaces as another error: ctypes, for one, keeps only its name."""
    while error is not None:
        if isinstance(error, KeyboardInterrupt | click.Abort):
            return True
        if type(error).__module__ == "ctypes" and "KeyboardInterrupt" in str(error):
            return True
        error = error.__context__
    return False


def _describe(error: BaseException) -> str:
    if isinstance(error, EbmtError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return "out of memory"
    return f"internal fault ({type(error).__name__}: {error}); set EBMT_PROLOG_DEBUG=1 to see where"


@click.group(
    "ebmt-prolog",
    cls=_Program,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="ebmt-prolog", message="ebmt-prolog %(version)s")
def main() -> None:
    """Learn translation templates from a translation memory, and run them both ways in Prolog.

    \b
    Example:
      ebmt-prolog learn memory.tmx -o model
      ebmt-prolog translate model "Save the file" --explain
    """
