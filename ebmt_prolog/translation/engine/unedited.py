"""Taking over the compiled clauses that an edit of rules.pl has left as they were saved."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.translation.engine.grammar import GRAMMAR
from ebmt_prolog.translation.engine.terms import Term

RULE_LINES = "rules.txt"
"""Each rule of `rules.pl` on a line, with its provenance."""
ENTRIES = "entries.txt"
"""Each usable rule's entry on a line."""
SUMMARY = "summary.json"
"""The vocabularies, and all else that is no array."""

_OF_RULES = ("features", "glue")
_OF_ENTRIES = ("nodes", "crossing", "language_model", "phrases", "translations")
_UP_TO_ID = re.compile(r"trans\(.*  %: id=\w+ ")
_NOTED = re.compile(r"intra-exceptional|(?:\]|trans\(X\d, Y\d)\)\.  %: .*,off")
"""The summary lists such clauses, so they are always compiled again. They are few."""


class Unedited:
    """One direction as it was compiled from the `saved` rules, and what of it `text` still has."""

    def __init__(self, folder: Path, saved: str, text: str) -> None:
        self.arrays = {path.stem: np.load(path) for path in folder.glob("*.npy")}
        self.summary = json.loads((folder / SUMMARY).read_bytes())
        self.grammar = json.loads((folder / GRAMMAR).read_bytes())
        self._entries = (folder / ENTRIES).read_text().splitlines()
        self.lines = (folder / RULE_LINES).read_bytes().decode().split("\n")
        numbers = {m[0]: n for n, line in enumerate(self.lines) if (m := _UP_TO_ID.match(line))}
        known = set(saved.split("\n"))

        def number(line: str) -> int | None:
            found = line in known and _UP_TO_ID.match(line)
            is_noted = ("intra" in line or ",off" in line) and _NOTED.search(line)
            return numbers.pop(found[0], None) if found and not is_noted else None

        self._numbered = [(number(line), line) for line in re.split(r"\r\n?|\n", text)]
        self.renumbered = np.full(len(self.lines), -1)
        """Each rule's number in the edited file, which the compiler fills in. The last stays -1."""

    @property
    def edited_text(self) -> str:
        return "\n".join(line for number, line in self._numbered if number is None)

    def pieces(self) -> Iterator[int | str]:
        """In order, the number of each rule that is unedited, and the text between those."""
        for is_edited, run in groupby(self._numbered, lambda both: both[0] is None):
            if is_edited:
                yield "\n".join(line for _, line in run)
            else:
                yield from (number for number, _ in run if number is not None)

    def suits(self, grammar: Mapping[str, Any]) -> bool:
        """Whether the edit has left the words' traits alone, and asks for no new one."""
        new, old = json.loads(json.dumps(grammar)), self.grammar
        is_same = all(new[name] == old[name] for name in ("words", "expansions"))
        return is_same and all({*new[name]} <= {*old[name]} for name in ("traits", "wanted"))

    def merge(self, arrays: dict[str, Array], entries: Sequence[Term]) -> list[Term]:
        """Add the unedited rules to the `arrays` of the others, and return the entries of both."""
        old, kept = self.arrays, np.flatnonzero(self.renumbered >= 0)
        for name in _OF_RULES:
            arrays[name][self.renumbered[kept]] = old[name][kept]
        numbers = np.concatenate([self.renumbered[old["numbers"]], arrays["numbers"]])
        order = numbers.argsort(kind="stable")[np.count_nonzero(numbers < 0) :]
        for name in _OF_ENTRIES:
            arrays[name] = np.concatenate([old[name], arrays[name]])[order]
        arrays["numbers"], both = numbers[order], [*self._entries[: len(old["numbers"])], *entries]
        rows = zip(order.tolist(), numbers[order].tolist(), strict=True)
        return [Term(f"entry({number},{both[row].partition(',')[2]}") for row, number in rows]
