"""An update's summary: as a table, as JSON for scripts, and as Markdown for a pull request."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from statistics import fmean

from ebmt_prolog.app.workflows.pretranslation.filling import HELD
from ebmt_prolog.app.workflows.update import Outcome
from ebmt_prolog.app.workflows.update.language import Report
from ebmt_prolog.formats.document import one_line

_MOST_ROWS = 25
_MOST_LETTERS = 200
"""A list shows so many entries, and so much of each text."""
_MOST_LISTED = 50_000
"""The characters of all lists together. GitHub refuses a description of over 65,536."""


def as_json(report: Report) -> dict[str, object]:
    outcome = {"error": str(report.error)} if report.error else _counts(report)
    return {"language": report.language, **outcome}


def _counts(report: Report) -> dict[str, int]:
    held = sum(report.empty[reason] for reason in HELD)
    return {
        "written": len(report.drafts),
        "held": held,
        "empty": report.empty.total() - held,
        "stale": len(report.offers),
        "suggested": len(report.suggested),
    }


def table(reports: Sequence[Report], comment_only: bool) -> Iterator[str]:
    rows = [("Language", "Suggested" if comment_only else "Filled", "Left empty", "Confidence")]
    for report in reports:
        if report.error:
            rows.append((report.language, "-", "-", "failed"))
        else:
            figures = report.suggested if comment_only else [d.confidence for d in report.drafts]
            mean = f"{fmean(figures):.2f}" if figures else "-"
            rows.append((report.language, f"{len(figures):,}", f"{report.empty.total():,}", mean))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *texts in rows:
        cells = (text.rjust(width) for text, width in zip(texts, widths[1:], strict=True))
        yield "  ".join([name.ljust(widths[0]), *cells])


def markdown(outcome: Outcome, project: Path) -> Iterator[str]:
    """The counts, the errors, and for each language the entries to look at first."""
    reports, done = outcome.reports, [report for report in outcome.reports if not report.error]
    titles = ["Drafts", "Held back", "Empty", "Stale"]
    titles += ["Suggested"] if any(report.suggested for report in done) else []
    yield from ["## Translation drafts", "", _row(["Language", *titles])]
    yield _row(["---", *["--:"] * len(titles)])
    for report in reports:
        counts = ["failed" if report.error else f"{n:,}" for n in _counts(report).values()]
        yield _row([report.language, *counts[: len(titles)]])
    if any(report.drafts for report in done):
        yield "\nThe drafts are machine translations that no person has reviewed."
    if any(report.drafts_ship for report in done):
        yield "**The app will show them once this is merged.**"
    for error in filter(None, [*outcome.errors, *(report.error for report in reports)]):
        yield f"\n**Error:** {_code(str(error))}"
    room = _MOST_LISTED
    for section in (section for report in done for section in _lists(report, project)):
        room -= len(section)
        if room < 0:
            yield "\nThere is no room for more. `ebmt-prolog drafts` lists them all."
            return
        yield section


def _lists(report: Report, project: Path) -> Iterator[str]:
    def place(path: Path, name: str) -> list[str]:
        return [_code(Path(os.path.relpath(path, project)).as_posix()), _code(name)]

    stale = [
        [
            *place(o.path, o.name),
            *map(_code, (o.old_source, o.source, o.translation, o.draft or "")),
        ]
        for o in report.offers
    ]
    drafts = [
        [*place(d.path, d.name), _code(d.source), _code(d.text), f"{d.confidence:.2f}"]
        for d in sorted(report.drafts, key=lambda draft: draft.confidence)
    ]
    lists = [
        ("stale translations", ["Old source", "New source", "Translation", "Draft"], stale),
        ("drafts, the least confident first", ["Source", "Draft", "Confidence"], drafts),
        ("keys without a translation or a draft", [], [place(*gap) for gap in report.missing]),
    ]
    for title, columns, rows in lists:
        if rows:
            heading, left = ["File", "Key", *columns], len(rows) - _MOST_ROWS
            lines = [f"\n<details><summary>{report.language}: {title}</summary>\n"]
            lines += map(_row, [heading, ["---"] * len(heading), *rows[:_MOST_ROWS]])
            lines += [f"\nAnd {left:,} more."] if left > 0 else []
            yield "\n".join([*lines, "\n</details>"])


def _row(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def _code(text: str) -> str:
    """As a code span, in which a tag, a link or an @name does nothing."""
    text = one_line(text if len(text) <= _MOST_LETTERS else text[:_MOST_LETTERS] + "…")
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " if "`" in text else ""
    return f"{fence}{padding}{text}{padding}{fence}" if text else ""
