"""What the commands share: options, output and the display of progress."""

import json
import math
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeVar

import click

from ebmt_prolog.support.progress import Progress
from ebmt_prolog.support.threads import cores

if TYPE_CHECKING:
    import rich.progress

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

PATH = click.Path(path_type=Path, readable=False)
"""Click checks nothing, because a missing file is bad input (status 1), not wrong usage (2)."""

LEARNING_JOBS = min(cores(), 4)
"""Each process holds its own copy of the corpus, so more than four must be asked for."""
NOT_CALIBRATED = "the model had too few examples to calibrate on, so its confidence is only a guess"

file_option = partial(click.option, type=PATH, metavar="FILE")
language_option = partial(click.option, metavar="LANG")

model_argument = click.argument("model_path", metavar="MODEL", type=PATH)
from_option = language_option(
    "--from", "source", help="The language to translate from.  [default: the model's first]"
)
fast_option = click.option(
    "--fast", is_flag=True, help="Search less widely: quicker, and a little worse."
)
overwrite_option = click.option(
    "--overwrite", is_flag=True, help="Replace the output, even if it holds a person's work."
)
background_option = file_option(
    "--background",
    multiple=True,
    metavar="CORPUS",
    help="Other projects' translations, or a folder such as /usr/share/locale; repeat for more.",
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Work on the Dask cluster at this address."
)


def jobs_option(default: int = 1) -> Callable[[F], F]:
    return click.option(
        "--jobs",
        "-j",
        type=click.IntRange(min=1),
        default=default,
        show_default=True,
        metavar="N",
        help="How many processes to work in. The result is the same.",
    )


def format_option(*formats: str) -> Callable[[F], F]:
    """`--format`, passed as `output_format`. The first of `formats` is the default."""
    return click.option(
        "--format",
        "output_format",
        type=click.Choice(formats),
        default=formats[0],
        show_default=True,
        help="The form of the output.",
    )


def threshold_option(measure: str, shown_default: str | None = None) -> Callable[[F], F]:
    """With `shown_default`, the command chooses a default, and gets None."""
    meaning = {"confidence": "confidence", "ready": "chance of needing no edit"}[measure]
    return click.option(
        f"--min-{measure}",
        type=click.FloatRange(0, 1),
        callback=_refuse_nan,
        default=None if shown_default else 0.0,
        show_default=shown_default or True,
        metavar="P",
        help=f"Leave out translations whose {meaning} is lower.",
    )


def _refuse_nan(
    _context: click.Context, _option: click.Parameter, value: float | None
) -> float | None:
    if value is not None and math.isnan(value):
        raise click.BadParameter("it must be a number from 0 to 1")
    return value


def emit(line: str = "", *, flush: bool = False) -> None:
    """Write a line of results as it is. `click.echo` would strip escape codes from users' text."""
    print(line, flush=flush)


def emit_all(lines: Iterable[str]) -> None:
    for line in lines:
        emit(line)


def emit_json(value: object, *, flush: bool = False) -> None:
    """Write one JSON line, with no character in it that any reader takes for a line break."""
    line = json.dumps(value, ensure_ascii=False)
    for character in "\x85\u2028\u2029":
        line = line.replace(character, f"\\u{ord(character):04x}")
    emit(line, flush=flush)


def visible(text: str) -> str:
    """Line breaks and terminal codes as escapes, so that a corpus cannot upset the display."""
    return "".join(
        repr(c)[1:-1] if unicodedata.category(c) in ("Cc", "Zl", "Zp") else c for c in text
    )


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


class TerminalProgress(Progress):
    """Notes on standard error, and a bar there if it is a terminal. Use it in a `with` block."""

    def __init__(self, bars: bool = True, *, repeats: bool = True) -> None:
        """Without `repeats`, each note is said once, although its file is read several times."""
        self._repeats, self._said = repeats, set[str]()
        self._wanted = bars and sys.stderr is not None and sys.stderr.isatty()
        self._bar: rich.progress.Progress | None = None
        self._task: rich.progress.TaskID | None = None

    def stage(self, name: str, total: int | None = None) -> None:
        if not self._wanted:
            return
        if self._bar is None:
            self._bar = _make_bar()
            self._bar.start()
        for task in self._bar.task_ids:
            self._bar.remove_task(task)
        self._task = self._bar.add_task(name, total=total)

    def advance(self, steps: int = 1) -> None:
        if self._bar is not None and self._task is not None:
            self._bar.advance(self._task, steps)

    def track(self, name: str, items: Iterable[T], total: int | None = None) -> Iterator[T]:
        """An item may come after stages of its own, as when an engine is asked first."""
        self.stage(name, total)
        task = self._task
        for done, item in enumerate(items):
            if self._task != task:
                self.stage(name, total)
                self.advance(done)
                task = self._task
            yield item
            self.advance()

    def note(self, message: str) -> None:
        if message in self._said:
            return
        self._said.update(() if self._repeats else [message])
        if self._bar is None:
            click.echo(message, err=True)
        else:
            self._bar.console.print(message, markup=False, emoji=False, soft_wrap=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.stop()
            self._bar = None


def _make_bar() -> "rich.progress.Progress":
    from rich import console, progress

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
        console=console.Console(stderr=True, highlight=False),
        refresh_per_second=4,
        transient=True,
        redirect_stdout=False,
    )
