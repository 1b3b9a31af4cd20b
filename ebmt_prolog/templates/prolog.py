"""The rule file: one `trans/2` clause a line, each with a comment that says what is known of it.

The file is read as data, so whatever is not such a clause is refused and never run.
"""

import re
from collections.abc import Iterator

from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.templates.annotation import annotate, format_annotation, rule_id
from ebmt_prolog.templates.clause import QUOTED, format_clause, read_clause, read_written
from ebmt_prolog.templates.parsing import FileName
from ebmt_prolog.templates.template import USER, Template

__all__ = ["DIRECTIVES", "format_clause", "format_rule", "parse_rule", "parse_rules", "rule_id"]

DIRECTIVES = (":- encoding(utf8).", ":- ensure_loaded(engine/standalone).")
"""The header that lets bare SWI-Prolog run the file."""

_MARKER = "  %: "
_COMMENT = r"%[^\n]*|/\*(?s:.*?)\*/"
_LAYOUT = re.compile(rf"(?>(?:\s+|{_COMMENT})*)")
_CLAUSE = re.compile(
    rf"(?P<clause>(?>(?:{QUOTED}|{_COMMENT}|[^.]|\.(?![\s%]|\Z))*)\.?)"
    r"(?:[ \t]*%:(?P<comment>.*))?"
)


def format_rule(template: Template) -> str:
    """One line of the rule file, without its line break."""
    return f"{format_clause(template)}{_MARKER}{format_annotation(template)}"


def parse_rule(line: str) -> Template:
    """Read a text that holds exactly one rule."""
    if "\n" not in line.rstrip() and (template := _read_line(line)):
        return template
    templates = parse_rules(line)
    if len(templates) != 1:
        raise NotationError(f"expected one rule but found {len(templates)}")
    return templates[0]


@collector_paused()
def parse_rules(text: str, path: FileName = None) -> list[Template]:
    """Read a rule file. A clause that was written or changed by hand becomes the user's own."""
    return [template for template, _ in scan_rules(text, path)]


def scan_rules(text: str, path: FileName = None) -> Iterator[tuple[Template, str]]:
    """Each rule of a file, with a line that `parse_rule` reads as it and that shows its id."""
    for template, piece, is_as_written in _scan(text, path):
        if template is not None:
            is_own = USER in template.methods
            yield template, piece if is_as_written and not is_own else format_rule(template)


def scan_text(text: str, path: FileName = None) -> Iterator[tuple[Template | None, str]]:
    """Each rule with its text as it was typed, and with None the comments between the rules."""
    return ((template, piece) for template, piece, _ in _scan(text, path))


def _scan(text: str, path: FileName) -> Iterator[tuple[Template | None, str, bool]]:
    """The pieces of a file, each with whether it is laid out as `format_rule` does it."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    start = 0
    try:
        while start < len(text):
            end = text.find("\n", start) + 1 or len(text)
            if template := _read_line(line := text[start:end]):
                yield template, line.rstrip(), True
            elif (end := _match(_LAYOUT, text, start).end()) > start:
                yield None, text[start:end].strip(), False
            else:
                found = _match(_CLAUSE, text, start)
                end = found.end()
                if found["clause"] not in DIRECTIVES:
                    template = _read_freely(found["clause"], found["comment"] or "")
                    yield template, found[0].rstrip(), False
            start = end
    except NotationError as error:
        number = text.count("\n", 0, start) + (error.line or 1)
        column = error.column
        if column and error.line == 1:
            column += start - text.rfind("\n", 0, start) - 1
        raise NotationError(error.message, path, number, column) from None


def _match(pattern: re.Pattern[str], text: str, start: int) -> re.Match[str]:
    found = pattern.match(text, start)
    assert found, "the pattern accepts the empty text"
    return found


def _read_line(line: str) -> Template | None:
    """The rule on a line that is laid out as `format_rule` does it."""
    clause, _, comment = line.rpartition(_MARKER)
    sides = read_written(clause)
    return annotate(sides, comment) if sides else None


def _read_freely(clause: str, comment: str) -> Template:
    if clause.startswith((":-", "?-")):
        raise NotationError("a rule file may hold no directive but those of its header")
    sides = read_written(clause) or read_clause(clause)
    try:
        return annotate(sides, comment)
    except NotationError as error:
        raise NotationError(error.message, None, clause.count("\n") + 1) from None
