"""What `learn` takes over from the model that it is about to replace."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from operator import eq
from pathlib import Path
from typing import Any, NamedTuple

from ebmt_prolog.methods.templates.prolog import parse_rule, rule_id
from ebmt_prolog.methods.templates.provenance import parse_provenance
from ebmt_prolog.methods.templates.template import USER, Template
from ebmt_prolog.model.store.contents import ENTRIES, GLOSSARY, PROVENANCE, RULES, example_from
from ebmt_prolog.model.store.edits import ID_FIELD, SAVED_RULES, unpacked
from ebmt_prolog.model.store.journal import Fingerprint, Journal, read_journal
from ebmt_prolog.model.store.manifest import EXAMPLES, JOURNAL, MANIFEST, parse_manifest
from ebmt_prolog.support.errors import ModelError, NotationError
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.glossary_rows import FORBIDDEN, GlossaryRow, turned_row
from ebmt_prolog.text.language_codes import same_variety

KEPT_SETTINGS = ("glossary", "templates", "dictionary")


class Previous(NamedTuple):
    """Turned to run as the new model does."""

    glossary: Sequence[GlossaryRow] = ()
    templates: Sequence[Template] = ()
    dictionary: Sequence[tuple[str, str]] = ()
    forgotten: frozenset[Fingerprint] = frozenset()


def previous_work(folder: Path, codes: tuple[str, str]) -> Previous:
    """Nothing where there is no model of these languages.

    What is damaged is passed over, so that learning can mend the model. Saving keeps a copy of it.
    """
    if (turned := is_turned(languages_in(folder), codes)) is None:
        return Previous()
    glossary, entries = (list(_terms(folder / name)) for name in (GLOSSARY, ENTRIES))
    templates = list(_given_templates(folder))
    try:
        forgotten = journal_in(folder, turned).forgotten()
    except ModelError:
        forgotten = set()
    if turned:
        glossary, entries = list(map(turned_row, glossary)), list(map(turned_row, entries))
        templates = [template.reversed() for template in templates]
    dictionary = [(source, target) for source, target, *_ in entries]
    return Previous(glossary, templates, dictionary, frozenset(forgotten))


def languages_in(folder: Path) -> Sequence[str]:
    """Empty where there is no model."""
    if not (folder / MANIFEST).is_file():
        return ()
    return parse_manifest(_read(folder / MANIFEST), folder).get("languages") or ()


def is_turned(earlier: Sequence[str], codes: tuple[str, str]) -> bool | None:
    """None for other languages or varieties. tr may become tr-TR, but pt-BR is not pt-PT."""
    for is_same in (eq, same_variety):
        for turned, new in ((False, codes), (True, codes[::-1])):
            if len(earlier) == len(new) and all(map(is_same, earlier, new)):
                return turned
    return None


def journal_in(folder: Path, turned: bool) -> Journal:
    journal = Journal(read_journal(folder / JOURNAL), folder / JOURNAL)
    return Journal(journal.reversed(), journal.path) if turned else journal


def readable_rows(path: Path) -> Iterator[Any]:
    """The lines of a file that are JSON."""
    for line in _read(path).splitlines():
        with suppress(ValueError, RecursionError):
            yield json.loads(line)


def examples_in(folder: Path) -> Iterator[Example]:
    for row in readable_rows(folder / EXAMPLES):
        with suppress(LookupError, TypeError):
            yield example_from(row)


def _terms(path: Path) -> Iterator[GlossaryRow]:
    for row in readable_rows(path):
        match row:
            case [str(), str(), *marks] if all(mark in FORBIDDEN for mark in marks):
                yield tuple(row)


def _given_templates(folder: Path) -> Iterator[Template]:
    """Those of --templates. Unlike a clause that a person wrote, each has its true id."""
    provenance = parse_provenance(_read(folder / PROVENANCE).decode(errors="replace"))
    rules = unpacked(_read(folder / SAVED_RULES)) or _read(folder / RULES)
    for line in rules.decode(errors="replace").split("\n"):
        if (found := ID_FIELD.search(line)) and USER in provenance.get(found[1], line):
            with suppress(NotationError):  # The line is a comment, or the end of a longer clause.
                rule = parse_rule(line.rstrip(), provenance)
                if USER in rule.methods and rule_id(rule) == found[1]:
                    yield Template(rule.source, rule.target, methods=(USER,))


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise ModelError(f"cannot read the model: {error.strerror}", path) from error
