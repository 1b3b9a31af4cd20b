"""Faults that only the file can show: length limits, and access keys."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_prolog.app.workflows.check.finding import Fault, Finding
from ebmt_prolog.formats.bitext import Located
from ebmt_prolog.text.accelerators import AccessKey, key_place

MANY_KEYS = 20
"""A file with so many keys in its sources, and under a fifth of them translated, does without."""


def label_findings(entries: Sequence[Located]) -> Iterator[Finding]:
    by_file: defaultdict[Path, list[tuple[Located, AccessKey]]] = defaultdict(list)
    for entry in entries:
        if entry.overrun:
            yield Finding(entry, *Fault("length", entry.overrun))
        if entry.access_key:
            by_file[entry.file].append((entry, entry.access_key))
    for keyed in by_file.values():
        if len(keyed) < MANY_KEYS or 5 * sum(bool(key.target) for _, key in keyed) >= len(keyed):
            faults = ((entry, _fault(key)) for entry, key in keyed)
            yield from (Finding(entry, *Fault("access-key", f)) for entry, f in faults if f)
            yield from _clashes(keyed)


def _fault(key: AccessKey) -> str | None:
    if not key.target:
        return f"the source has the access key {key.source}, and the target has none"
    if len(key.target) > 1:
        return f"the target has more than one access key: {', '.join(key.target)}"
    # Beside a label in a script without letters, the app shows the key in brackets.
    if key.target.lower() not in key.label.lower() and key_place(key.label, "") is not None:
        return f"the access key {key.target} is missing from its label"
    return None


def _clashes(keyed: Sequence[tuple[Located, AccessKey]]) -> Iterator[Finding]:
    """Entries whose sources share a key are of several menus, which cannot be told apart."""
    menus: defaultdict[str, dict[str, tuple[Located, AccessKey]]] = defaultdict(dict)
    for entry, key in keyed:
        menus[key.menu].setdefault(entry.location, (entry, key))
    for menu in menus.values():
        if len({key.source.lower() for _, key in menu.values()}) == len(menu):
            owners: dict[str, Located] = {}
            for entry, key in menu.values():
                owner = owners.setdefault(key.target.lower(), entry)
                if key.target and owner is not entry:
                    message = f"the access key {key.target} is also that of {owner.location}"
                    yield Finding(entry, *Fault("access-key", message, 0.5))
