"""Comparing rules.pl, words.pl and weights.json with the copies that the model saved."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.clause import format_fact, format_joint
from ebmt_prolog.methods.templates.facts import Joint, WordFact
from ebmt_prolog.methods.templates.prolog import format_rule, joint_id, parse_rule, scan_text
from ebmt_prolog.methods.templates.provenance import Provenance, parse_provenance, without_examples
from ebmt_prolog.methods.templates.template import USER, Template
from ebmt_prolog.model.store.contents import PROVENANCE, RULES, WEIGHTS, WORDS, reading
from ebmt_prolog.model.store.edits import (
    ID_FIELD,
    SAVED_RULES,
    SAVED_WEIGHTS,
    SAVED_WORDS,
    Edits,
    unpacked,
    without_id,
)
from ebmt_prolog.model.store.manifest import EDITS, checksum
from ebmt_prolog.model.store.rule_file import comments_between, comments_inside
from ebmt_prolog.model.store.weights import DIRECTIONS, WeightName, parse_weights

_ANY_ID = re.compile(r"\bid=([0-9a-f]+)")
"""Unlike `ID_FIELD`, this also finds it in a comment that a person has laid out anew."""


def find_edits(
    read: Callable[[str], bytes | None], checksums: Mapping[str, str], folder: Path
) -> Edits:
    """All the edits in a model's files. An error in one is raised with its line.

    `checksums` are the manifest's.
    """
    edits = Edits.parse(read(EDITS) or b"", folder / EDITS)
    provenance = _provenance(read(PROVENANCE), checksums)
    comparisons: list[tuple[str, bytes | None, Callable[[str, str, Edits, Path], None]]] = [
        (RULES, unpacked(read(SAVED_RULES)), partial(_compare_rules, provenance)),
        (WORDS, unpacked(read(SAVED_WORDS)), _compare_words),
        (WEIGHTS, read(SAVED_WEIGHTS), _compare_weights),
    ]
    for name, copy, compare in comparisons:
        if (content := read(name)) is None:  # Deleting the file is how one starts afresh.
            if name == RULES:
                edits.rules.clear()
                edits.deleted_joints.clear()
            elif name == WEIGHTS:
                edits.weights.clear()
            continue
        if content and not copy and checksum(content) != checksums.get(name):
            edits.unknown.add(name)
        with reading(folder / name):
            saved = copy or content
            compare(content.decode("utf-8-sig"), saved.decode("utf-8-sig"), edits, folder / name)
    return edits


def _provenance(content: bytes | None, checksums: Mapping[str, str]) -> Provenance:
    """Nothing from a damaged file, so that learning again can mend the model."""
    if content is None or checksums.get(PROVENANCE) not in (None, checksum(content)):
        return {}
    return parse_provenance(content.decode())


def _compare_rules(
    provenance: Provenance, text: str, saved_text: str, edits: Edits, path: Path
) -> None:
    is_as_saved = text == saved_text
    saved = {} if is_as_saved else dict(_learned_lines(saved_text, path, provenance))
    for template, piece in scan_text(text, path, provenance):
        if template is None:
            edits.own_text += comments_between(piece)
            continue
        if isinstance(template, Joint) and template.is_learned:
            saved.pop(joint_id(template), None)
            edits.deleted_joints.discard(joint_id(template))
            if piece.partition("%:")[0].rstrip() not in saved_text:  # It is another model's.
                edits.own_text.append(format_joint(template))
            continue
        if not isinstance(template, Template) or not (id := _intact_id(template, piece)):
            edits.own_text.append(piece)
            for old in provenance.keys() & _ANY_ID.findall(piece):
                edits.provenance[old] = without_examples(provenance[old])
            continue
        # The clause will be written anew, so its comments need a copy to stand in.
        if comments_inside(piece) and (copy := _commented_out(piece)) not in text:
            edits.own_text.append(copy)
        if is_as_saved:
            continue
        if (before := saved.pop(id, None)) is not None:
            if piece != before:
                _note_changes(parse_rule(before, provenance), template, edits)
        elif id in edits.rules:  # It has been put back.
            edits.rules[id].deleted = False
            if piece not in saved_text:  # There is nothing to compare its weights with.
                edits.unknown.add(RULES)
        else:  # It comes from another model, whose examples it names.
            edits.own_text.append(without_id(format_rule(template._replace(examples=()))))
    for id, line in saved.items():
        if line.startswith("joint("):
            edits.deleted_joints.add(id)
        else:
            edits.rule(parse_rule(line)).deleted = True


def _compare_words(text: str, saved_text: str, edits: Edits, path: Path) -> None:
    """All the facts on a word that was changed become the person's own, as do new comments."""
    if text == saved_text:
        return
    now, saved = _facts(text, path), _facts(saved_text, path)
    for key, facts in (saved | now).items():
        if key not in now:
            edits.own_text.append(format_fact(facts[0]._replace(features=(), lemma="")))
        elif facts != saved.get(key):
            edits.own_text += map(format_fact, facts)
    known = set(saved_text.splitlines())
    for clause, piece in scan_text(text, path):
        if clause is None:
            edits.own_text += filter(
                None, ["\n".join(s for s in piece.splitlines() if s not in known)]
            )
        elif not isinstance(clause, WordFact):
            edits.own_text.append(piece)


def _facts(text: str, path: Path) -> dict[tuple[str, str, bool], list[WordFact]]:
    found: dict[tuple[str, str, bool], list[WordFact]] = {}
    for fact in (each for each, _ in scan_text(text, path) if isinstance(each, WordFact)):
        found.setdefault((fact.language, fact.text, fact.is_ending), []).append(fact)
    return found


def _commented_out(clause: str) -> str:
    return "\n".join(f"% {line}".rstrip() for line in clause.split("\n"))


def _learned_lines(text: str, path: Path, provenance: Provenance) -> Iterator[tuple[str, str]]:
    for template, piece in scan_text(text, path, provenance):
        if isinstance(template, Joint) and template.is_learned:
            yield joint_id(template), piece
        elif isinstance(template, Template) and (id := _intact_id(template, piece)) is not None:
            yield id, piece


def _intact_id(template: Template, piece: str) -> str | None:
    """None for a clause that a person wrote, or whose words a person changed."""
    if USER not in template.methods and (found := ID_FIELD.search(piece)):
        return found[1]
    own = rule_id(template)
    return own if f"id={own}" in piece else None


def _note_changes(old: Template, new: Template, edits: Edits) -> None:
    for side in (0, 1):
        for name, value in new.use(side)._asdict().items():
            if value != getattr(old.use(side), name):
                edits.rule(new).uses[side][name] = value
    if new._replace(forward=old.forward, backward=old.backward) != old:
        edits.unknown.add(RULES)


def _compare_weights(text: str, saved_text: str, edits: Edits, path: Path) -> None:
    now, saved = parse_weights(text, path), json.loads(saved_text)
    for direction in DIRECTIONS:
        for section in dict.fromkeys([*saved[direction], *now[direction]]):
            old, new = saved[direction].get(section), now[direction].get(section)
            edits.weights.update(_differences((direction, section), old, new))


def _differences(name: WeightName, old: Any, new: Any) -> Iterator[tuple[WeightName, Any]]:
    if isinstance(old, dict) and isinstance(new, dict):
        changed = (key for key in old | new if old.get(key) != new.get(key))
        yield from (((*name, key), new.get(key)) for key in changed)
    elif old != new:
        yield name, new
