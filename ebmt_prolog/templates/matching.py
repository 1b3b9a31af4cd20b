"""Whether a sentence has a side of a template."""

from collections.abc import Sequence

from ebmt_prolog.templates.template import Symbol, Template


def contains(source: Sequence[str], target: Sequence[str], template: Template) -> bool:
    """Whether an example with these tokens has both sides of the template."""
    return occurs(template.source.symbols, source) and occurs(template.target.symbols, target)


def occurs(symbols: Sequence[Symbol], tokens: Sequence[str]) -> bool:
    """Whether some run of the tokens has the side's words, and a token or more for a variable."""
    words, at = tuple(tokens), 0
    for run in _runs(symbols):
        # The earliest place leaves the most room for the rest.
        while words[at : at + len(run)] != run and at < len(words):
            at += 1
        if at + len(run) > len(words):
            return False
        at += len(run) + 1
    return True


def spans(symbols: Sequence[Symbol], tokens: Sequence[str]) -> bool:
    """Whether the side matches the tokens from the first to the last."""
    # No token is empty, so these marks match only each other.
    return occurs(("", *symbols, ""), ("", *tokens, ""))


def _runs(symbols: Sequence[Symbol]) -> list[tuple[str, ...]]:
    """The words before, between and after the variables. Such a run may be empty."""
    runs: list[list[str]] = [[]]
    for symbol in symbols:
        if isinstance(symbol, int):
            runs.append([])
        else:
            runs[-1].append(symbol)
    return list(map(tuple, runs))
