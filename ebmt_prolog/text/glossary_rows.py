"""A glossary as it is read and stored: pairs of terms, of which some forbid a term."""

from collections.abc import Iterable
from typing import TypeAlias

GlossaryRow: TypeAlias = tuple[str, ...]
"""A source term and a target term, and then one of `FORBIDDEN` if that side must not be written."""
FORBIDDEN = ("forbidden source", "forbidden target")


def allowed_pairs(rows: Iterable[GlossaryRow]) -> list[tuple[str, str]]:
    return [(source, target) for source, target, *forbidden in rows if not forbidden]


def turned_row(row: GlossaryRow) -> GlossaryRow:
    """The row for the other direction."""
    source, target, *forbidden = row
    return target, source, *(FORBIDDEN[1 - FORBIDDEN.index(side)] for side in forbidden)
