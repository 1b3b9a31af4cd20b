"""Faults of placeholders, markup and numbers, allowing for what translators rightly do."""

import re
from collections.abc import Iterator, Sequence

from ebmt_prolog.app.workflows.check.finding import Fault
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.integrity import ONLY_IN_DATES, example_fault
from ebmt_prolog.text.placeholders import METAVARIABLE, is_argument, is_ordered
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.verifier import markup_fault, number_fault
from ebmt_prolog.text.tokens import tokenise

_LOOSE = (
    (METAVARIABLE, r"(\1)"),
    # The sign of a number, as in `#{rank}`, is not part of the placeholder after it.
    (re.compile(r"#(?=\{)"), ""),
    # gettext takes a macro for a conversion, also after an argument's number.
    (re.compile(r"<PRI(\w)\w+>"), r"ll\1"),
)
_DATE = re.compile(r"(?:[^%\w]*%-?[A-Za-z]){2,}\W*")


def form_faults(
    example: Example, formats: tuple[str, ...] | None, conventions: Sequence[Conventions]
) -> Iterator[Fault]:
    """`formats` are gettext's flags; None if they say that the text has no placeholders."""
    if _DATE.fullmatch(example.source) and ONLY_IN_DATES.search(example.source):
        return  # Each language builds a date from parts of its own.
    source, target = map(_loosened, example[:2])
    fault = _fault(source, target, example.plural, formats or ())
    # Either side may be the one that spells out a count of 1.
    fault = fault if fault and _fault(target, source, example.plural, formats or ()) else None
    if fault and fault.startswith("the tags"):
        yield Fault("markup", fault)
    elif fault and formats is not None:
        yield Fault("placeholder", fault)
    elif not fault and (lost := markup_fault(source, target, conventions[0])):
        yield Fault("markup", lost, 0.8)
    if fault := number_fault(source, target, conventions):
        yield Fault("number", fault, 0.8)


def _loosened(text: str) -> str:
    for pattern, replacement in _LOOSE:
        text = pattern.sub(replacement, text)
    return text


def _fault(
    source: str, target: str, plural: tuple[int, ...], formats: tuple[str, ...]
) -> str | None:
    fault = example_fault(source, target, plural, formats)
    tokens = tokenise(source).tokens if plural == (1,) else ()
    # printf's numbered arguments must all be there.
    named = (t for t in tokens if is_argument(t) and not is_ordered(t) and t[1] not in "%123456789")
    without_count = (source.replace(count, "") for count in named if count not in target)
    is_excused = fault and not all(example_fault(s, target, (), formats) for s in without_count)
    return None if is_excused else fault
