"""Opening a model. One that an earlier release saved is brought to today's format, in memory.

No other module knows how the formats differ. Each step goes by the files that are there, since
earlier releases put their own format number on any model that they saved again.
"""

import json
import os

from ebmt_prolog.methods.grammar.grammar import Grammar
from ebmt_prolog.model.store import contents as names
from ebmt_prolog.model.store.contents import Contents, json_lines, reading
from ebmt_prolog.model.store.grammar_files import grammar_files
from ebmt_prolog.model.store.manifest import EXAMPLES, MARKUP_IN_RULES, SPARE_RULES
from ebmt_prolog.model.store.snapshot import Snapshot, open_folder
from ebmt_prolog.text.structure.conventions import usual_conventions

_PRUNED_FROM = 20_000
"""With more rules than this, format 1 switched the weakest off, and kept them in the file."""


def open_model(path: str | os.PathLike[str]) -> Contents:
    files = open_folder(path)
    for step in (_add_runs, _add_provenance, _add_conventions, _drop_resemblance, _add_words):
        with reading(files.path):
            step(files)
    return Contents(files)


def _add_runs(files: Snapshot) -> None:
    """Format 1 learned each example whole, with its markup."""
    if names.RUNS not in files.names:
        ids = range(1, files.read(EXAMPLES).count(b"\n") + 1)
        files.put(names.RUNS, json_lines({"example": id} for id in ids))
        files.manifest[MARKUP_IN_RULES] = True


def _add_provenance(files: Snapshot) -> None:
    """In format 1 each clause has these fields in its own comment, where they still count."""
    if names.PROVENANCE not in files.names:
        files.put(names.PROVENANCE, b"")
        files.manifest[SPARE_RULES] = files.read(names.RULES).count(b"\ntrans(") > _PRUNED_FROM


def _add_conventions(files: Snapshot) -> None:
    """Format 1 did not learn how a project writes its quotes, numbers and plurals."""
    for name in (names.of(side, "text/language.json") for side in (0, 1)):
        language = json.loads(files.read(name))
        if "conventions" not in language:
            language["conventions"] = usual_conventions(language["code"]).dump()
            files.put(name, json.dumps(language).encode())


def _drop_resemblance(files: Snapshot) -> None:
    """Format 3 weighed a background's rules for the memory. Each clause has its plain figures."""
    files.drop("background/resemblance.npz")


def _add_words(files: Snapshot) -> None:
    """Before format 5 no grammar was learned."""
    if names.WORDS not in files.names:
        for name, content in grammar_files([Grammar(), Grammar()]).items():
            files.put(name, content)
