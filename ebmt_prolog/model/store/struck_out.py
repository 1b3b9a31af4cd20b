"""The learned templates that a person has deleted from rules.pl, changed or switched off."""

from collections.abc import Collection, Iterator
from contextlib import suppress

from ebmt_prolog.methods.templates.prolog import parse_rule, rule_id
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.store.contents import RULES, Contents
from ebmt_prolog.model.store.edits import ID_FIELD, SAVED_RULES, Edits, unpacked
from ebmt_prolog.model.store.manifest import EDITS
from ebmt_prolog.support.errors import NotationError

RECORDS = (EDITS, SAVED_RULES)
"""What tells of them, beside rules.pl. A model may lack either."""


def struck_out(contents: Contents, side: int, in_use: Collection[str]) -> Iterator[Template]:
    """For the direction that translates from `side`, whose rules have the ids `in_use`."""
    files = contents.files
    edits, packed = (files.read(name) if name in files.names else b"" for name in RECORDS)
    for id, edit in Edits.parse(edits, files.path / EDITS).rules.items():
        if id not in in_use and (edit.deleted or edit.uses[side].get("enabled") is False):
            yield edit.template
    # What was done since the model was saved is in no record yet.
    saved = unpacked(packed)
    if saved is None or saved == files.read(RULES):
        return
    for line in saved.decode("utf-8-sig", "replace").split("\n"):
        if (found := ID_FIELD.search(line)) and found[1] not in in_use:
            with suppress(NotationError):  # The line is a comment, or the end of a longer clause.
                template = parse_rule(line)
                if template.use(side).enabled and rule_id(template) == found[1]:
                    yield template
