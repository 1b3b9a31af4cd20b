"""The ¿ and ¡ that open a Spanish question or exclamation."""

from collections.abc import Iterator

import regex

from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.surface.prose import ARGUMENT, CODE, TAG, Prose, Vote

_OPENERS = {"?": "¿", "!": "¡"}
_LANGUAGES = ("es", "ast", "an", "lad")
# Not the sign of `-?`, `'!'` or `a ? b`.
_CLOSER = regex.compile(
    rf"(?<=[\w)\]{ARGUMENT}{CODE}{TAG}](?:\s?%)?[\"'”’»)\].…]*[?!]*)[?!](?=[?!]*+(?:[\s)\]\"'”’»{TAG}]|\Z))"
)
_CLAUSE = regex.compile(
    r"(?r)(?:\A|[.?!:;] |\n|[(\[«“]|(?<!\S)[\"'])(?P<space>\s*)"
    r"(?:\([^()]*\)|\[[^\[\]]*\]|«[^«»]*»|“[^“”]*”|(?<!\S)\"[^\"]*\"|(?<!\S)'[^']*'|.)*?"
)
"""Backwards to the start of the sentence, or of the brackets or quotes that are open."""


def _closers(prose: Prose) -> Iterator[tuple[str, int, int]]:
    """For each question or exclamation: its opening sign, where it starts, and where it ends."""
    for closer in _CLOSER.finditer(prose.blank):
        end = len(prose.blank[: closer.start()].rstrip("?!"))
        is_repeat = closer[0] in prose.blank[end : closer.start()]
        if not is_repeat and (clause := _CLAUSE.match(prose.blank, 0, end)):
            start = end - len(prose.blank[clause.end("space") : end].lstrip())
            yield _OPENERS[closer[0]], start, end


def _uses(opener: str, prose: Prose) -> bool:
    usual = "yes" if base_language(prose.conventions.language) in _LANGUAGES else "no"
    return prose.habits.get(opener, prose.habits.get("¿", usual)) == "yes"


def without_openers(prose: Prose) -> Iterator[Splice]:
    """One inside a sentence, as in `Si sales, ¿guardar?`, is left for the model to learn."""
    for opener, start, _ in _closers(prose) if "¿" in prose.text or "¡" in prose.text else ():
        if prose.blank[start] == opener:
            yield Splice(start, start + 1, "")


def votes(source: Prose, target: Prose) -> Iterator[Vote]:
    for opener, start, end in _closers(target):
        yield Vote(opener, "yes" if opener in target.blank[start:end] else "no")


def paired(source: Prose, draft: Prose) -> Iterator[Splice]:
    """Each question gets its opening sign, and nothing else keeps one."""
    for closer, opener in _OPENERS.items():
        if opener in source.text and not _uses(opener, source):  # The text speaks of the sign.
            continue
        is_used = _uses(opener, draft)
        places = [found.start() for found in regex.finditer(opener, draft.blank)]
        stray = {k for k in places if not (is_used and closer in draft.blank[k:])}
        for _, start, end in (c for c in _closers(draft) if is_used and c[0] == opener):
            inside = [k for k in places if start <= k < end]
            # One may stand at the start, or after a comma.
            right = [k for k in inside if draft.blank[start:k].strip(" ¿¡")[-1:] in ","][:1]
            stray.update(k for k in inside if k not in right)
            yield from [] if right else [Splice(start, start, opener)]
        yield from (Splice(k, k + 1, "") for k in stray)
