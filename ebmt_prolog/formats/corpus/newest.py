"""Where a memory has translated one text several times, the newest translation wins."""

from collections.abc import Hashable, Mapping

from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.text.example import Example


def newest_first(
    examples: list[Example], dates: Mapping[Example, str], reading: ReadContext
) -> list[Example]:
    """The examples without those that a newer one with the same source and context replaces.

    Of the remaining rivals a model prefers the first, so the dated ones are put in order.
    """
    if not dates:
        return examples
    latest: dict[Hashable, str] = {}
    for example, date in dates.items():
        question = _question(example)
        latest[question] = max(date, latest.get(question, ""))
    current = [e for e in examples if e not in dates or dates[e] == latest[_question(e)]]
    reading.skipped["replaced by a newer translation"] += len(examples) - len(current)
    in_order = iter(sorted((e for e in current if e in dates), key=dates.__getitem__, reverse=True))
    return [next(in_order) if example in dates else example for example in current]


def _question(example: Example) -> Hashable:
    return example.source, example.context, example.plural
