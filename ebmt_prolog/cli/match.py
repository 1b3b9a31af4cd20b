"""`match`: the minimal match sequence of two sentences, in Cicekli's notation."""

import json
from collections.abc import Sequence

import click

from ebmt_prolog.cli.common import emit
from ebmt_prolog.methods.similarity.matching import MatchSequence, minimal_match
from ebmt_prolog.support.errors import SegmentError
from ebmt_prolog.text.language import untrained_language

_EMPTY = "ε"


@click.command()
@click.argument("first", metavar="SENTENCE")
@click.argument("second", metavar="SENTENCE")
@click.option(
    "--analyzer", metavar="SPEC", help="How to cut words; `lexical` reads morphemes as typed."
)
def match(first: str, second: str, analyzer: str | None) -> None:
    """Show what two sentences of one language share and where they differ.

    Differences stand in brackets, with ε for nothing. The answer is `none` if the words that the
    sentences share do not come in the same order in both.

    \b
    Example:
      ebmt-prolog match "i will drink water" "i will drink tea"
      i will drink (water,tea)
    """
    language = untrained_language(analyzer, (first, second))
    one, other = language.read(first).tokens, language.read(second).tokens
    if not one or not other:
        raise SegmentError(f"the {'second' if one else 'first'} sentence is empty")
    sequence = minimal_match(one, other)
    emit(_notation(sequence, one, other) if sequence else "none")


def _notation(sequence: MatchSequence, first: Sequence[str], second: Sequence[str]) -> str:
    written = {part: _run(first[part[0] : part[1]], "()") for part in sequence.similarities}
    for part in sequence.differences:
        constituents = first[part[0] : part[1]], second[part[2] : part[3]]
        written[part] = f"({','.join(_run(tokens, '(),') for tokens in constituents)})"
    return " ".join(written[part] for part in sorted(written))


def _run(tokens: Sequence[str], syntax: str) -> str:
    """The tokens, in quotes where they would read as the notation's own signs."""
    quoted = (
        json.dumps(token, ensure_ascii=False)
        if token == _EMPTY or any(sign in token for sign in syntax)
        else token
        for token in tokens
    )
    return " ".join(quoted) or _EMPTY
