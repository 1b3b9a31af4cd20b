"""The records for sentence rules: templates that a method makes for one segment alone."""

from collections.abc import Mapping
from typing import NamedTuple

from ebmt_prolog.methods.templates.template import Template


class Change(NamedTuple):
    """A stretch of an old segment, and what the new segment has in its place."""

    old: tuple[str, ...]
    new: tuple[str, ...]
    variable: int = 0
    """The variable whose translation goes there, or 0 if the stretch is just left out."""


class Borrowed(NamedTuple):
    """A rule of the background as it is stored, but turned to the direction of translation."""

    template: Template
    catalog: str


class Proposal(NamedTuple):
    """A template for one span of the segment, written in the direction of translation."""

    start: int
    end: int
    template: Template
    slots: tuple[tuple[int, int], ...] = ()
    """The span that fills each variable: not empty, and shorter than the whole."""
    features: Mapping[str, float] = {}
    """Named values for tuning to weigh, beside those that every template has."""
    changes: tuple[Change, ...] = ()
    """For an adapted example: how the segment differs from it."""
    borrowed: Borrowed | None = None
    """The background's rule that this was made from."""


class Stretch(NamedTuple):
    """Leave for a word of the segment to match rules that have a similar word."""

    position: int
    neighbour: str
    translation: tuple[str, ...]
    """What replaces the target words that such a rule links to the neighbour."""
    distance: float
