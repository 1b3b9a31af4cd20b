"""Entries flagged `java-format`, in which two apostrophes stand for one.

The model and the reviewer see ordinary apostrophes. They are doubled again for the file.
"""

import re

from ebmt_prolog.text.directives import directives

JAVA = "java"
WITHOUT_QUOTING = "csharp"
"""The format that has Java's braces, and gives the apostrophe no meaning."""


def unescaped(text: str) -> str:
    return _outside_directives(text, text, "'")


def escaped(text: str, source: str) -> str:
    """`source` is the msgid as the file has it."""
    return _outside_directives(text, source, "''")


def _outside_directives(text: str, source: str, apostrophe: str) -> str:
    """Respell each apostrophe, but not in the arguments and quoted braces that `source` has."""
    fixed = [re.escape(part) for part in directives(source, (JAVA,)) if len(part) > 1]
    return re.sub(f"({'|'.join(fixed) or '(?!)'})|''?", lambda found: found[1] or apostrophe, text)
