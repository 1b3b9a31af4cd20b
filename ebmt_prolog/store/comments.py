"""Telling a person's comments in rules.pl from what `learn` wrote."""

import re

from ebmt_prolog.store.contents import is_header_comment
from ebmt_prolog.templates.clause import QUOTED

# Quoted atoms and the closing "%:" are matched only so that they are passed over.
_COMMENT = re.compile(rf"{QUOTED}|%:[^\n]*\Z|(%[^\n]*|/\*(?s:.*?)\*/)")


def between_clauses(layout: str) -> list[str]:
    """All but the header. A clause that is commented out stays: only the person knows why."""
    own = "\n".join(line for line in layout.split("\n") if not is_header_comment(line)).strip()
    return [own] if own else []


def inside_clause(clause: str) -> list[str]:
    if clause.count("%") < 2 and "/*" not in clause and "\n" not in clause:
        return []  # The quick way, for nearly every line of a large file.
    return [found[1].rstrip() for found in _COMMENT.finditer(clause) if found[1]]


def commented_out(clause: str) -> str:
    return "\n".join(f"% {line}".rstrip() for line in clause.split("\n"))
