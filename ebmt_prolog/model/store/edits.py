"""What a person has changed in rules.pl, words.pl and weights.json, so that it outlasts `learn`.

A model keeps a copy of these files as it saved them, so the edits are the differences from that
copy. They are then listed in `edits.jsonl`, because a later `learn` may not find an edited rule
and the one after it may.
"""

import gzip
import json
import re
import zlib
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.facts import Joint
from ebmt_prolog.methods.templates.prolog import (
    format_apart,
    format_rule,
    joint_id,
    parse_rule,
    scan_text,
)
from ebmt_prolog.methods.templates.provenance import NO_PROVENANCE, Provenance, parse_provenance
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.store.contents import PROVENANCE, RULES, WEIGHTS, WORDS, Contents, json_lines
from ebmt_prolog.model.store.manifest import EDITS
from ebmt_prolog.model.store.rule_file import comments_inside, place_for_own_text
from ebmt_prolog.model.store.weights import DIRECTIONS, WeightName, weight_faults
from ebmt_prolog.support.errors import ModelError, NotationError

SAVED_RULES = "saved/rules.pl.gz"
SAVED_WORDS = "saved/words.pl.gz"
SAVED_WEIGHTS = "saved/weights.json"
SAVED = (SAVED_RULES, SAVED_WORDS, SAVED_WEIGHTS)
RECORDS = (EDITS, SAVED_RULES)
"""What tells of the rules that are struck out, beside rules.pl. A model may lack either."""
ID_FIELD = re.compile(r"  %: id=([0-9a-f]+) ")


@dataclass
class RuleEdit:
    template: Template
    deleted: bool = False
    uses: tuple[dict[str, Any], dict[str, Any]] = field(default_factory=lambda: ({}, {}))
    """For each direction, the fields of `Use` that were given a value."""

    def applied(self, rule: Template) -> Template:
        forward, backward = (rule.use(side)._replace(**self.uses[side]) for side in (0, 1))
        return rule._replace(forward=forward, backward=backward)


@dataclass
class Edits:
    own_text: list[str] = field(default_factory=list)
    """The clauses and comments that a person wrote or changed, each as it was typed."""
    rules: dict[str, RuleEdit] = field(default_factory=dict)
    """By the id of the learned rule."""
    weights: dict[WeightName, Any] = field(default_factory=dict)
    """None for a name that was removed, and so has its default."""
    unknown: set[str] = field(default_factory=set)
    """The files that have changed in a way that this record cannot hold."""
    provenance: dict[str, str] = field(default_factory=dict)
    """That of the changed clauses, by the id that they still show. A new model may lack it."""
    deleted_joints: set[str] = field(default_factory=set)
    """Their ids."""

    def __bool__(self) -> bool:
        return bool(self.own_text or self.rules or self.weights or self.deleted_joints)

    def rule(self, template: Template) -> RuleEdit:
        bare = Template(template.source, template.target)
        return self.rules.setdefault(rule_id(template), RuleEdit(bare))

    def then(self, later: "Edits") -> "Edits":
        own_text = [*later.own_text, *(t for t in self.own_text if t not in later.own_text)]
        rules, weights = self.rules | later.rules, self.weights | later.weights
        provenance = self.provenance | later.provenance
        joints = self.deleted_joints | later.deleted_joints
        return Edits(own_text, rules, weights, provenance=provenance, deleted_joints=joints)

    def reversed(self) -> "Edits":
        """For a model that has the two languages the other way round."""
        own_text = [_reversed_text(text, self.provenance) for text in self.own_text]
        turned = Edits(own_text, unknown=self.unknown, deleted_joints=self.deleted_joints)
        for edit in self.rules.values():
            template = edit.template.reversed()
            turned.rules[rule_id(template)] = RuleEdit(template, edit.deleted, edit.uses[::-1])
        for (direction, *names), value in self.weights.items():
            turned.weights[DIRECTIONS[1 - DIRECTIONS.index(direction)], *names] = value
        return turned

    def records(self) -> Iterator[dict[str, Any]]:
        for edit in self.rules.values():
            uses = {name: use for name, use in zip(DIRECTIONS, edit.uses, strict=True) if use}
            if edit.deleted or uses:
                yield {"rule": format_rule(edit.template), "deleted": edit.deleted, **uses}
        for name, value in self.weights.items():
            yield {"weight": name, "value": value}
        yield from ({"joint": id, "deleted": True} for id in sorted(self.deleted_joints))

    @classmethod
    def parse(cls, content: bytes, path: Path) -> "Edits":
        """From `edits.jsonl`."""
        edits = cls()
        for number, line in enumerate(content.splitlines(), 1):
            try:
                if line.strip():
                    edits._add_record(json.loads(line))
            except (ValueError, LookupError, TypeError, NotationError) as error:
                message = "this record is damaged; mend it or delete the line"
                raise ModelError(message, path, number) from error
        return edits

    def _add_record(self, record: dict[str, Any]) -> None:
        if "joint" in record:
            self.deleted_joints.add(str(record["joint"]))
            return
        if "weight" in record:
            direction, *names = record["weight"]
            name, value = (DIRECTIONS[DIRECTIONS.index(direction)], *names), record["value"]
            is_removed = value is None and len(names) > 1
            if not is_removed and any(weight_faults(name, value)):
                raise ValueError("weights.json cannot hold this value")
            self.weights[name] = value
            return
        edit = self.rule(parse_rule(record["rule"]))
        edit.deleted = bool(record["deleted"])
        for use, direction in zip(edit.uses, DIRECTIONS, strict=True):
            use.update(record.get(direction, {}))
        parse_rule(format_rule(edit.applied(edit.template)))  # Refuses a value that no rule has.


def with_edits(files: Mapping[str, bytes], edits: Edits) -> dict[str, bytes]:
    """A model's files with the edits made, and the copies by which later ones are found."""
    files = dict(files)
    files.pop(EDITS, None)
    if edits:
        provenance = parse_provenance(files.get(PROVENANCE, b"").decode())
        files[RULES] = _edited_rules(files[RULES].decode("utf-8-sig"), provenance, edits).encode()
        if lacking := [f"{id} {f}\n" for id, f in edits.provenance.items() if id not in provenance]:
            files[PROVENANCE] = files.get(PROVENANCE, b"") + "".join(lacking).encode()
        files[WEIGHTS] = _edited_weights(files[WEIGHTS], edits)
    if records := json_lines(edits.records()):
        files[EDITS] = records
    files[SAVED_RULES] = gzip.compress(files[RULES], compresslevel=3, mtime=0)
    files[SAVED_WORDS] = gzip.compress(files.get(WORDS, b""), compresslevel=3, mtime=0)
    files[SAVED_WEIGHTS] = files[WEIGHTS]
    return files


def unpacked(packed: bytes | None) -> bytes | None:
    """The saved copy of rules.pl, if it is there and whole."""
    try:
        return gzip.decompress(packed) if packed else None
    except (OSError, EOFError, zlib.error):
        return None


def rules_with_ids(
    content: bytes, is_wanted: Callable[[str, str], bool], provenance: Provenance = NO_PROVENANCE
) -> Iterator[Template]:
    """The clauses that show their true id. Only those wanted, by id and line, are parsed."""
    for line in content.decode("utf-8-sig", "replace").split("\n"):
        if (found := ID_FIELD.search(line)) and is_wanted(found[1], line):
            with suppress(NotationError):  # The line is a comment, or the end of a longer clause.
                if rule_id(rule := parse_rule(line.rstrip(), provenance)) == found[1]:
                    yield rule


def _edited_rules(text: str, provenance: Provenance, edits: Edits) -> str:
    """The person's own text goes to the top, where a reader finds it."""
    text = re.sub(r"\r\n?", "\n", text)
    own = [piece for piece in edits.own_text if f"\n{piece}\n" not in f"{text}\n"]
    if edits.rules or edits.deleted_joints:
        text = "".join(_with_rule_edits(text, provenance, edits))
    lines = text.split("\n")
    start = place_for_own_text(lines)
    return "\n".join([*lines[:start], *own, *lines[start:]])


def _with_rule_edits(text: str, provenance: Provenance, edits: Edits) -> Iterator[str]:
    """The text in pieces. It is scanned, since a line within /* */ may look just like a rule."""
    copied = end = 0
    for rule, piece in scan_text(text, None, provenance):
        start = text.index(piece, end)
        end = start + len(piece)
        if isinstance(rule, Joint) and rule.is_learned and joint_id(rule) in edits.deleted_joints:
            yield text[copied:start]
            copied = end + text.startswith("\n", end)
        edit = edits.rules.get(found[1]) if (found := ID_FIELD.search(piece)) else None
        # A clause whose words were changed still shows its old id.
        if not isinstance(rule, Template) or edit is None or rule.key != edit.template.key:
            continue
        yield text[copied:start]
        if edit.deleted:
            copied = end + text.startswith("\n", end)
        else:
            copied = end
            edited = edit.applied(rule)
            yield format_rule(edited) if " count=" in piece else format_apart(edited)[0]
    yield text[copied:]


def _edited_weights(content: bytes, edits: Edits) -> bytes:
    if not edits.weights:
        return content
    record = json.loads(content)
    for (*sections, name), value in edits.weights.items():
        holder = record
        for section in sections:
            holder = holder.get(section) if isinstance(holder, dict) else None
        if not isinstance(holder, dict):  # This model is too small to have such a section.
            edits.unknown.add(WEIGHTS)
        elif value is None and len(sections) > 1:
            holder.pop(name, None)
        else:
            holder[name] = value
    return f"{json.dumps(record, indent=2)}\n".encode()


def _reversed_text(text: str, provenance: Provenance) -> str:
    try:
        rule = parse_rule(text, provenance)
    except NotationError:
        return text  # A comment, or a clause that names its language.
    return "\n".join([*comments_inside(text), without_id(format_rule(rule.reversed()))])


def without_id(line: str) -> str:
    """A clause that has no id is a person's own."""
    return ID_FIELD.sub("  %: ", line)


def saved_rules(contents: Contents) -> bytes | None:
    """rules.pl as it was saved, if it has been edited since."""
    files = contents.files
    saved = unpacked(files.read(SAVED_RULES)) if SAVED_RULES in files.names else None
    return None if saved == files.read(RULES) else saved


def struck_out(contents: Contents, side: int, in_use: Collection[str]) -> Iterator[Template]:
    """The learned templates that a person has deleted from rules.pl, changed or switched off.

    For the direction that translates from `side`, whose rules have the ids `in_use`.
    """
    files = contents.files
    edits = files.read(EDITS) if EDITS in files.names else b""
    for id, edit in Edits.parse(edits, files.path / EDITS).rules.items():
        if id not in in_use and (edit.deleted or edit.uses[side].get("enabled") is False):
            yield edit.template
    # What was done since the model was saved is in no record yet.
    if (saved := saved_rules(contents)) is not None:
        gone = rules_with_ids(saved, lambda id, _: id not in in_use)
        yield from (template for template in gone if template.use(side).enabled)
