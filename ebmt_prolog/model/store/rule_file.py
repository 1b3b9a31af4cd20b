"""Writing rules.pl and its provenance, and telling a person's comments in it from our own."""

import io
import json
import re
from collections.abc import Iterable, Sequence

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.clause import QUOTED, format_fact
from ebmt_prolog.methods.templates.facts import Joint, WordFact
from ebmt_prolog.methods.templates.prolog import (
    DIRECTIVES,
    format_apart,
    format_joint_line,
    parse_rule,
)
from ebmt_prolog.methods.templates.provenance import parse_provenance
from ebmt_prolog.methods.templates.sections import EXAMPLES, HEADINGS, JOINTS, OWN, in_sections
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.scoring.rulebase import combined
from ebmt_prolog.model.store.contents import PROVENANCE, RULES, Contents

_TITLE = "% Translation templates, {0} on the left and {1} on the right, most useful first."
_HEADER = """\
% Edit, add or delete clauses: the next translation follows them. A clause that you write or
% change outranks the learned ones, and one that you delete stays out.
% After "%:" stand the id and, for each direction, confidence,lexical weight[,status][,off].
% provenance.txt has each clause's count, methods, examples and word links, under its id.
% To try the rules: swipl rules.pl, and then  trans("some words", T).  or  trans(S, [a, list]).
"""
_OLD_LINE = '% change outranks the learned ones. After "%:" stands what is known about the clause.'
"""A folder that is learned into may still have this in its header."""
_OUR_LINES = frozenset([*_HEADER.splitlines(), _OLD_LINE, *HEADINGS])

# Quoted atoms and the closing "%:" are matched only so that they are passed over.
_COMMENT = re.compile(rf"{QUOTED}|%:[^\n]*\Z|(%[^\n]*|/\*(?s:.*?)\*/)")


def rule_files(
    templates: Iterable[Template],
    codes: tuple[str, str],
    pairs: Iterable[Pair],
    grammar: Sequence[Joint | WordFact] = (),
) -> dict[str, bytes]:
    """`templates` come most useful first, and `pairs` are the examples that they cite.

    `grammar` has the learned joints, and a person's own joints and facts.
    """
    sources: dict[int, list[tuple[str, ...]]] = {}
    for pair in pairs:
        sources.setdefault(pair.id, []).append(pair.source.tokens)
    title = _TITLE.format(*(json.dumps(code)[1:-1] for code in codes))
    others: dict[str, list[str]] = {OWN: [], JOINTS: []}
    for each in grammar:
        line = format_fact(each) if isinstance(each, WordFact) else format_joint_line(each)
        others[JOINTS if isinstance(each, Joint) and each.is_learned else OWN].append(line)
    rules, provenance = io.BytesIO(), io.BytesIO()
    rules.write(f"{DIRECTIVES[0]}\n{title}\n{_HEADER}\n{DIRECTIVES[1]}\n".encode())
    for heading, section in in_sections(templates, lambda id: sources.get(id, ())).items():
        if section or heading == OWN or others.get(heading):
            rules.write("\n".join(["", heading, *others.get(heading, ()), ""]).encode())
        for line, fields in map(format_apart, section):
            rules.write(f"{line}\n".encode())
            provenance.write(f"{fields}\n".encode())
    return {RULES: rules.getvalue(), PROVENANCE: provenance.getvalue()}


def with_examples(contents: Contents, templates: Iterable[Template]) -> dict[str, bytes]:
    """A model's two files with these stored examples too. Nobody may have edited its rules."""
    text, provenance = contents.text(RULES), parse_provenance(contents.text(PROVENANCE))
    if EXAMPLES not in text:
        text += f"\n{EXAMPLES}\n"
    for template in templates:
        start = end = len(text)
        # A phrase that was learned from longer examples may now be a whole one.
        if (place := text.find(f"%: id={rule_id(template)} ")) >= 0:
            start, end = text.rfind("\n", 0, place) + 1, text.index("\n", place) + 1
            template = combined(parse_rule(text[start:end], provenance), template)
        line, fields = format_apart(template)
        text = f"{text[:start]}{line}\n{text[end:]}"
        provenance |= parse_provenance(fields)
    lines = "".join(f"{id} {fields}\n" for id, fields in provenance.items())
    return {RULES: text.encode(), PROVENANCE: lines.encode()}


def _is_our_comment(line: str) -> bool:
    """Whether this is a heading or a line of the header. Not once a person has added to it."""
    line = line.rstrip()
    return line in _OUR_LINES or bool(re.fullmatch(_TITLE.format(r"\S+", r"\S+"), line))


def place_for_own_text(lines: list[str]) -> int:
    """Under the first heading, or after the header of a file that does not begin with that."""
    if DIRECTIVES[1] not in lines:
        return len(lines)
    start = lines.index(DIRECTIVES[1]) + 1
    return start + 2 if lines[start : start + 2] == ["", OWN] else start


def comments_between(layout: str) -> list[str]:
    """The stretches between our own comments.

    A clause that is commented out stays: only the person knows why. So does a heading in /* */.
    """
    stretches, start = [], 0
    for found in _COMMENT.finditer(layout):
        if _is_our_comment(found[0]):
            stretches.append(layout[start : found.start()])
            start = found.end()
    return [own for stretch in (*stretches, layout[start:]) if (own := stretch.strip())]


def comments_inside(clause: str) -> list[str]:
    if clause.count("%") < 2 and "/*" not in clause and "\n" not in clause:
        return []  # The quick way, for nearly every line of a large file.
    return [found[1].rstrip() for found in _COMMENT.finditer(clause) if found[1]]
