"""Rewriting the journal when a model has been learned again.

The text of forgotten examples goes, and corrections give way to newer translations.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import count

from ebmt_prolog.methods.templates.prolog import parse_rule
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.store.contents import json_lines
from ebmt_prolog.model.store.journal import Journal, Record, erasing, fingerprint, forgetting
from ebmt_prolog.text.example import Example


class Erasure:
    """What has been forgotten, as against the `examples` that the new model has."""

    def __init__(self, journal: Journal, examples: Sequence[Example], taken_in: int) -> None:
        """`taken_in` is how many of the journal's corrections are among the `examples`."""
        self._journal, self._examples, self._taken_in = journal, examples, taken_in
        self._forgotten = [withdrawal.example for withdrawal in journal.withdrawals]

    def is_trace(self, rule: Template) -> bool:
        """Whether a rule has words of a forgotten example, and of no other."""
        return _is_in_any(rule, self._forgotten) and not _is_in_any(rule, self._examples)

    def rewritten(self, superseded: Collection[int]) -> tuple[bytes, int]:
        """The new journal, and its count of corrections that were taken in."""
        journal = self._journal
        withdrawn = {withdrawal.correction for withdrawal in journal.withdrawals}
        gone = withdrawn.union(superseded)
        taken_in = sum(number not in gone for number in range(self._taken_in))
        records = [*self._forgetting(), *self._other_records(withdrawn, superseded)]
        return json_lines(records), taken_in

    def _forgetting(self) -> Iterator[Record]:
        """These come first, where they cannot be taken to mean a correction."""
        forgotten = self._journal.forgotten(self._taken_in)
        present = [e for e in self._examples if forgotten and fingerprint(e) in forgotten]
        if erased := forgotten.difference(map(fingerprint, present)):
            yield erasing(sorted(erased))
        if present:
            yield forgetting(present)

    def _other_records(
        self, withdrawn: Collection[int | None], superseded: Collection[int]
    ) -> Iterator[Record]:
        sources = {example.source for example in self._forgotten}
        numbers = count()
        for record in self._journal.records():
            if "rule" in record:
                if not self.is_trace(parse_rule(record["rule"])):
                    yield record
                continue
            rows = [(next(numbers), row) for row in record.get("add", ())]
            rows = [(number, row) for number, row in rows if number not in withdrawn]
            added = [row for number, row in rows if number not in superseded]
            retired = [row for number, row in rows if number in superseded]
            retired += [row for row in record.get("superseded", ()) if row["source"] not in sources]
            if added or retired:
                yield {"add": added} | ({"superseded": retired} if retired else {})


def _is_in_any(rule: Template, examples: Sequence[Example]) -> bool:
    def has(text: str, words: Sequence[str]) -> bool:
        return all(word.casefold() in text.casefold() for word in words)

    source, target = rule.source.words, rule.target.words
    return any(has(e.source, source) and has(e.target, target) for e in examples)


def superseded(
    journal: Journal, earlier: Sequence[Example], examples: Sequence[Example], changed: float
) -> dict[int, Example]:
    """The corrections whose source has got another translation since, with that translation.

    The model had the examples `earlier`. Its corpus, last `changed` then, now has these `examples`.
    """
    known = {(example.source, example.target) for example in earlier}
    withdrawn = {withdrawal.correction for withdrawal in journal.withdrawals}
    by_source: dict[tuple[int, str], list[Example]] = {}
    for example in examples:
        for side in (0, 1):
            by_source.setdefault((side, example[:2][side].strip()), []).append(example)
    found = {}
    for number, correction in enumerate(journal.corrections):
        if number in withdrawn or correction.time > changed:
            continue
        own, side = correction.example.composed(), correction.side
        rivals = by_source.get((side, own[:2][side].strip()), [])
        rivals = [rival for rival in rivals if rival.plural == own.plural]
        # A correction without a context stands for them all, unless the corpus has such an entry.
        closest = [rival for rival in rivals if rival.context == own.context]
        rivals = closest if closest or own.context else rivals
        if newer := [rival for rival in rivals if rival[:2] not in known and rival[:2] != own[:2]]:
            found[number] = newer[0]
    return found
