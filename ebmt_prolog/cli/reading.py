"""The options for reading a file: encoding, delimiter, columns and so on."""

import functools
from collections.abc import Callable
from typing import Any

import click

from ebmt_prolog.formats.options import ReadOptions

_DELIMITERS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";"}


def _encoding(name: str) -> str:
    try:
        "a".encode(name or "utf-8")
    except (LookupError, ValueError):
        raise click.BadParameter(f"{name!r} is not an encoding; try utf-8 or cp1252") from None
    return name


def _delimiter(name: str) -> str:
    delimiter = _DELIMITERS.get(name.lower(), name)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise click.BadParameter("give tab, comma, semicolon or one other character")
    return delimiter


def _columns(names: str) -> tuple[str, str]:
    source, _, target = (name.strip() for name in names.partition(","))
    if not source or not target or "," in target:
        raise click.BadParameter("give two columns, such as 2,3 or B,C or English,German")
    return source, target


encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    type=_encoding,
    help="Encoding of files that are not Unicode, such as cp1250.",
)
_OPTIONS = (
    encoding_option,
    click.option(
        "--delimiter",
        metavar="CHAR",
        type=_delimiter,
        help="What divides a table's cells: tab, comma, semicolon or a character.",
    ),
    click.option(
        "--quoting/--no-quoting",
        default=None,
        help="Whether double quotes enclose cells (CSV's default) or are text (TSV's).",
    ),
    click.option(
        "--header/--no-header", default=None, help="Whether a table begins with headings."
    ),
    click.option(
        "--columns",
        metavar="SOURCE,TARGET",
        type=_columns,
        help="A table's two columns, by heading, number or letter.",
    ),
    click.option("--sheet", metavar="NAME", help="The one sheet of a workbook to use."),
    click.option(
        "--accelerator",
        type=click.Choice(["_", "&", "~", "none"]),
        callback=lambda _context, _option, prefix: "" if prefix == "none" else prefix,
        help="The character before access keys in menu text.",
    ),
    click.option(
        "--documents",
        is_flag=True,
        help="Plain text is prose in paragraphs, and not one segment a line.",
    ),
)


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options to a command, which receives them as one argument, `options`."""

    @functools.wraps(command)
    def gather(*arguments: Any, **named: Any) -> Any:
        options = ReadOptions(*(named.pop(field) for field in ReadOptions._fields))
        return command(*arguments, options=options, **named)

    for option in reversed(_OPTIONS):
        option(gather)
    return gather
