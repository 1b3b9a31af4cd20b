"""The learned templates that a person has deleted from rules.pl, changed or switched off."""

from collections.abc import Collection, Iterator

from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.store.contents import RULES, Contents
from ebmt_prolog.model.store.edits import SAVED_RULES, Edits, rules_with_ids, unpacked
from ebmt_prolog.model.store.manifest import EDITS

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
    if saved is not None and saved != files.read(RULES):
        gone = rules_with_ids(saved, lambda id, _: id not in in_use)
        yield from (template for template in gone if template.use(side).enabled)
