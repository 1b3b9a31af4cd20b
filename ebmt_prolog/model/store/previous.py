"""What `learn` takes over from the model that it is about to replace."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from operator import eq
from pathlib import Path
from typing import Any, NamedTuple

from ebmt_prolog.methods.templates.provenance import parse_provenance
from ebmt_prolog.methods.templates.template import USER, Template
from ebmt_prolog.model.store.contents import ENTRIES, GLOSSARY, PROVENANCE, RULES, example_from
from ebmt_prolog.model.store.edits import SAVED_RULES, rules_with_ids, unpacked
from ebmt_prolog.model.store.journal import Fingerprint, Journal, read_journal
from ebmt_prolog.model.store.manifest import EXAMPLES, JOURNAL, MANIFEST, parse_manifest
from ebmt_prolog.support.errors import ModelError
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


def manifest_in(folder: Path) -> dict[str, Any]:
    """Empty where there is no model."""
    content = file_in(folder, MANIFEST)
    return {} if content is None else parse_manifest(content, folder)


def languages_in(folder: Path) -> Sequence[str]:
    return manifest_in(folder).get("languages") or ()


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
    for line in (file_in(path.parent, path.name) or b"").splitlines():
        with suppress(ValueError, RecursionError):
            yield json.loads(line)


def examples_in(folder: Path) -> Iterator[Example]:
    for row in readable_rows(folder / EXAMPLES):
        with suppress(LookupError, TypeError):
            yield example_from(row)


def _terms(path: Path) -> Iterator[GlossaryRow]:
    for row in readable_rows(path):
        match row:
            case [str(), str(), *flags] if all(flag in FORBIDDEN for flag in flags):
                yield tuple(row)


def _given_templates(folder: Path) -> Iterator[Template]:
    """Those of --templates. Unlike a clause that a person wrote, each has its true id."""
    provenance = parse_provenance((file_in(folder, PROVENANCE) or b"").decode(errors="replace"))
    rules = unpacked(file_in(folder, SAVED_RULES)) or file_in(folder, RULES) or b""
    found = rules_with_ids(rules, lambda id, line: USER in provenance.get(id, line), provenance)
    for rule in found:
        if USER in rule.methods:
            yield Template(rule.source, rule.target, methods=(USER,))


def file_in(folder: Path, name: str) -> bytes | None:
    try:
        return (folder / name).read_bytes() if (folder / name).is_file() else None
    except OSError as error:
        raise ModelError(f"cannot read the model: {error.strerror}", folder / name) from error
