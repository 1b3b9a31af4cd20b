"""`ebmt-prolog translate`."""

import re
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from io import BufferedIOBase
from pathlib import Path
from typing import Any, cast

import click

import ebmt_prolog
from ebmt_prolog.app.workflows.json_records import offered, translation_record
from ebmt_prolog.cli import common
from ebmt_prolog.cli.engine import Chosen, engine_options
from ebmt_prolog.cli.explanation import contributions, explain
from ebmt_prolog.cli.segments import Line, as_they_arrive, from_arguments
from ebmt_prolog.support.result import Request, Threshold, Translation
from ebmt_prolog.translation.consulting import with_answers

MOST_ALTERNATIVES = 1000
_LONE_RETURN = "a lone CR does not end a segment; if it should, save the text with LF or CRLF"
_LINE_BREAK = re.compile(r"\r\n|[\r\n]")


@click.command()
@common.model_argument
@click.argument("texts", metavar="[TEXT]...", nargs=-1)
@common.from_option
@engine_options
@common.file_option("--input", "input_path", help="Read segments from this file.")
@click.option(
    "--nbest",
    type=click.IntRange(1, MOST_ALTERNATIVES),
    metavar="N",
    help="Give up to N distinct translations, as lines of segment number, confidence and text.",
)
@common.threshold_option("confidence")
@common.threshold_option("ready")
@common.format_option("text", "jsonl")
@click.option("--explain", "explained", is_flag=True, help="Show the rules and examples used.")
@click.option("--features", is_flag=True, help="Show those, and what each feature adds.")
@common.fast_option
@common.jobs_option()
@common.scheduler_option
def translate(
    model_path: Path,
    texts: tuple[str, ...],
    input_path: Path | None,
    nbest: int | None,
    min_confidence: float,
    min_ready: float,
    output_format: str,
    explained: bool,
    features: bool,
    chosen: Chosen,
    **settings: Any,
) -> None:
    """Translate each TEXT, else each line of --input, else each line of standard input.

    Every segment gets one line. A segment that is refused gets an empty one and a message; the
    rest are still translated, and the exit status is 1.

    \b
    Examples:
      ebmt-prolog translate model "could not open the file" --explain
      ebmt-prolog translate model --from es --format jsonl < input.es
    """
    model = ebmt_prolog.load(model_path)
    explained |= features
    run = partial(model.translate_all, nbest=nbest or 1, proofs=explained, **settings)
    threshold = Threshold(min_confidence, min_ready)
    refused = False
    with ExitStack() as stack:
        place, groups = _input(texts, input_path, stack)
        # A bar would garble results that go to the same terminal.
        progress = stack.enter_context(common.TerminalProgress(bars=not sys.stdout.isatty()))
        if any(threshold) and not model.calibrated:
            progress.note(f"Warning: {common.NOT_CALIBRATED}")
        engine, direction = chosen.open(progress), model.direction(settings["source"])
        ask = partial(with_answers, direction, [engine]) if engine else list
        answers = stack.enter_context(closing(_answers(groups, ask, run)))
        for number, result in answers if texts else progress.track("Translating", answers):
            for warning in result.warnings:
                progress.note(f"Warning: {place} {number}: {warning}")
            if result.error is not None:
                refused = True
                progress.note(f"Error: {place} {number}: {result.error}")
            if output_format == "jsonl":
                parts = {"alternatives": nbest is not None, "explained": explained}
                common.emit_json(translation_record(result, threshold, **parts))
            else:
                common.emit_all(_lines(number, result, threshold, numbered=(nbest or 1) > 1))
                if explained and result.proof is not None:
                    table = contributions(result.features if features else {})
                    common.emit_all([*explain(result, model.calibrated), *table, ""])
            sys.stdout.flush()
    if refused:
        raise click.exceptions.Exit(1)


def _input(
    texts: tuple[str, ...], path: Path | None, stack: ExitStack
) -> tuple[str, Iterable[list[Line]]]:
    """How messages name a segment's place, and the segments in the groups that they come in."""
    if texts:
        return "segment", [list(from_arguments(texts))]
    if path is None or str(path) == "-":
        return "standard input, line", as_they_arrive(cast(BufferedIOBase, sys.stdin.buffer))
    return f"{path}, line", as_they_arrive(stack.enter_context(path.open("rb")))


def _answers(
    groups: Iterable[list[Line]],
    ask: Callable[[list[Request]], list[Request]],
    run: Callable[[Iterable[Request]], Iterator[Translation]],
) -> Generator[tuple[int, Translation], None, None]:
    """An engine gets a group at a time, so a program that waits for each answer is not stuck."""
    waiting: deque[Line] = deque()

    def requests() -> Iterator[Request]:
        for group in groups:
            waiting.extend(group)
            yield from ask([Request("" if line.error else line.text) for line in group])

    for result in run(requests()):
        number, text, error = waiting.popleft()
        if "\r" in text.replace("\r\n", ""):
            result = replace(result, warnings=(*result.warnings, _LONE_RETURN))
        yield number, replace(result, source=text, error=error) if error else result


def _lines(number: int, result: Translation, threshold: Threshold, *, numbered: bool) -> list[str]:
    """A segment that has no translation still gets a line."""
    lines = []
    for each in offered(result, threshold) if result.text else ():
        columns = f"{number}\t{each.confidence:.2f}\t" if numbered else ""
        lines.append(columns + _LINE_BREAK.sub(" ", each.text))
    return lines or [""]
