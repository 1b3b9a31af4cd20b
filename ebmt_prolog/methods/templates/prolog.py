"""The rule file: one clause a line. A template's comment says what is known of it.

The file is read as data, so whatever is not such a clause is refused and never run.
"""

import re
from collections.abc import Iterator
from typing import TypeAlias

from ebmt_prolog.methods.templates.annotation import annotate, digest, format_annotation
from ebmt_prolog.methods.templates.clause import (
    QUOTED,
    format_clause,
    format_joint,
    read_clause,
    read_written,
    read_written_fact,
)
from ebmt_prolog.methods.templates.facts import Joint, WordFact
from ebmt_prolog.methods.templates.parsing import FileName
from ebmt_prolog.methods.templates.provenance import NO_PROVENANCE, Provenance, completed, parted
from ebmt_prolog.methods.templates.template import USER, Template
from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.support.gc_control import collector_paused

Clause: TypeAlias = Template | Joint | WordFact

DIRECTIVES = (":- encoding(utf8).", ":- ensure_loaded(engine/standalone).")
"""The header that lets bare SWI-Prolog run the file."""

_MARKER = "  %: "
_COMMENT = r"%[^\n]*|/\*(?s:.*?)\*/"
_UNCLOSED = r"/\*(?s:.*)"
"""A comment without an end. Each later opening would search the rest of the file again."""
_LAYOUT = re.compile(rf"(?>(?:\s+|{_COMMENT})*)")
_PLAIN_RULE = re.compile(
    r"^trans\(\[.*\]\)(?: :- trans\(X1, Y1\)(?:, trans\(X\d, Y\d\))*)?\.  %: id=[^*\n]*$",
    re.MULTILINE,
)
_CLAUSE = re.compile(
    rf"(?P<clause>(?>(?:{QUOTED}|{_COMMENT}|{_UNCLOSED}|[^.]|\.(?![\s%]|\Z))*)\.?)"
    r"(?:[ \t]*%:(?P<comment>.*))?"
)


def format_rule(template: Template) -> str:
    """The clause with all that is known of it, on one line without its line break."""
    return f"{format_clause(template)}{_MARKER}{format_annotation(template)}"


def joint_id(joint: Joint) -> str:
    return digest((joint.pattern, joint.result, *map(tuple, joint.conditions), joint.language))


def format_joint_line(joint: Joint) -> str:
    """Only a learned one shows its id."""
    return format_joint(joint) + (f"{_MARKER}id={joint_id(joint)}" if joint.is_learned else "")


def format_apart(template: Template) -> tuple[str, str]:
    """The same as a line of the rule file and a line of provenance."""
    comment, provenance = parted(format_annotation(template))
    return f"{format_clause(template)}{_MARKER}{comment}", provenance


def parse_rule(line: str, provenance: Provenance = NO_PROVENANCE) -> Template:
    """Read a text that holds exactly one rule."""
    if "\n" not in line.rstrip() and (read := _read_line(line, provenance)):
        return read[0]
    templates = parse_rules(line, None, provenance)
    if len(templates) != 1:
        raise NotationError(f"expected one rule but found {len(templates)}")
    return templates[0]


@collector_paused()
def parse_rules(
    text: str, path: FileName = None, provenance: Provenance = NO_PROVENANCE
) -> list[Template]:
    """Read a rule file. A clause that was written or changed by hand becomes the user's own."""
    return [each for each, _, _ in _scan(text, path, provenance) if isinstance(each, Template)]


def scan_rules(
    text: str, path: FileName = None, provenance: Provenance = NO_PROVENANCE
) -> Iterator[tuple[Template, str]]:
    """Each rule of a file, with a line that `parse_rule` alone reads as it and that has its id."""
    for template, _, line in _scan(text, path, provenance):
        if isinstance(template, Template):
            yield template, line if line and USER not in template.methods else format_rule(template)


def clauses_with_grammar(text: str, path: FileName = None) -> Iterator[Clause]:
    """The facts, the joints and the templates with conditions, and perhaps some others."""
    found = _scan(_PLAIN_RULE.sub("", text), path, NO_PROVENANCE)
    return (clause for clause, _, _ in found if clause is not None)


def scan_text(
    text: str, path: FileName = None, provenance: Provenance = NO_PROVENANCE
) -> Iterator[tuple[Clause | None, str]]:
    """Each clause with its text as it was typed, and with None the comments between them."""
    return ((template, piece) for template, piece, _ in _scan(text, path, provenance))


def _scan(
    text: str, path: FileName, provenance: Provenance
) -> Iterator[tuple[Clause | None, str, str]]:
    """The pieces of a file. One that is laid out as we do it also comes with its provenance."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    start = 0
    try:
        while start < len(text):
            end = text.find("\n", start) + 1 or len(text)
            if read := _read_line(line := text[start:end], provenance):
                yield read[0], line.rstrip(), read[1]
            elif fact := read_written_fact(line.rstrip()):
                yield fact, line.rstrip(), ""
            elif (end := _match(_LAYOUT, text, start).end()) > start:
                yield None, text[start:end].strip(), ""
            else:
                found = _match(_CLAUSE, text, start)
                end = found.end()
                if found["clause"] not in DIRECTIVES:
                    comment = completed(found["comment"] or "", provenance)
                    yield _read_freely(found["clause"], comment), found[0].rstrip(), ""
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


def _read_line(line: str, provenance: Provenance) -> tuple[Template, str] | None:
    """The rule on a line that is laid out as we do it, and the line with its provenance."""
    clause, _, comment = line.rpartition(_MARKER)
    if not (sides := read_written(clause)):
        return None
    comment = completed(comment.rstrip(), provenance)
    return annotate(sides, comment), f"{clause}{_MARKER}{comment}"


def _read_freely(clause: str, comment: str) -> Clause:
    if clause.startswith((":-", "?-")):
        raise NotationError("a rule file may hold no directive but those of its header")
    sides = read_written(clause) or read_clause(clause)
    if isinstance(sides, WordFact):
        return sides
    if isinstance(sides, Joint):
        return sides._replace(is_learned=f"id={joint_id(sides)}" in comment)
    try:
        return annotate(sides, comment)
    except NotationError as error:
        raise NotationError(error.message, None, clause.count("\n") + 1) from None
