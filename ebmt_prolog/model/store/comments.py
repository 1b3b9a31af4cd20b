"""Telling a person's comments in rules.pl from what `learn` wrote."""

import re

from ebmt_prolog.methods.templates.clause import QUOTED
from ebmt_prolog.model.store.rule_file import is_our_comment

# Quoted atoms and the closing "%:" are matched only so that they are passed over.
_COMMENT = re.compile(rf"{QUOTED}|%:[^\n]*\Z|(%[^\n]*|/\*(?s:.*?)\*/)")


def between_clauses(layout: str) -> list[str]:
    """The stretches between our own comments.

    A clause that is commented out stays: only the person knows why. So does a heading in /* */.
    """
    stretches, start = [], 0
    for found in _COMMENT.finditer(layout):
        if is_our_comment(found[0]):
            stretches.append(layout[start : found.start()])
            start = found.end()
    return [own for stretch in (*stretches, layout[start:]) if (own := stretch.strip())]


def inside_clause(clause: str) -> list[str]:
    if clause.count("%") < 2 and "/*" not in clause and "\n" not in clause:
        return []  # The quick way, for nearly every line of a large file.
    return [found[1].rstrip() for found in _COMMENT.finditer(clause) if found[1]]


def commented_out(clause: str) -> str:
    return "\n".join(f"% {line}".rstrip() for line in clause.split("\n"))
