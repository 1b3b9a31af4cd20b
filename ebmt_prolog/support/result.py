"""The Python API's records: a request, its translation and the proof."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

Kind: TypeAlias = Literal["exact", "template", "assembled"]
DifferenceKind: TypeAlias = Literal[
    "adapted", "stand_in", "stretch", "case", "form", "mask", "surface", "joint"
]
Reach: TypeAlias = Literal["none", "near", "everywhere"]
"""Which other segments follow a changed term."""

STRUCTURE = "structure"
"""The rule of a proof's step that copies markup, code or layout round the steps below it."""
ENGINE = "engine"
"""The method of a step whose rule was cut from an engine's answer."""
SISTER = "sister:"
"""With a language's code, the same for a sister language. That is also its name as an engine."""


class Limit(NamedTuple):
    """How long a translation may be."""

    most: int
    encoding: str = ""
    """That in which its bytes are counted. Without one, its characters are."""
    codes: str = ""
    """A regular expression for the file's own codes, which take no room."""

    def size(self, text: str) -> int:
        text = re.sub(self.codes, "", text) if self.codes else text
        return len(text.encode(self.encoding, "replace")) if self.encoding else len(text)

    def overrun(self, text: str) -> str:
        """Empty if the text fits."""
        size, unit = self.size(text), "bytes" if self.encoding else "characters"
        return f"it has {size} {unit}, and the limit is {self.most}" if size > self.most else ""


class Answer(NamedTuple):
    """An engine's translation of a segment."""

    text: str
    engine: str
    """The engine's name."""
    sentence: str = ""
    """For a runner-up, the one sentence of the segment that it translates."""
    cost: float = 0.0
    """How much less likely the engine finds it than its first choice, in nats."""


class Request(NamedTuple):
    """A segment, with what its file says about it."""

    text: str
    context: str = ""
    plural: tuple[int, ...] = ()
    """Some counts that select the plural form wanted."""
    limit: Limit | None = None
    """A translation that keeps to it is preferred, if it is about as good as the best."""
    answers: tuple[Answer, ...] = ()
    """A model fills these in from its engines."""


class Threshold(NamedTuple):
    """What `--min-confidence` and `--min-ready` ask of a translation."""

    confidence: float = 0.0
    ready: float = 0.0

    def admits(self, confidence: float, ready: float) -> bool:
        return confidence >= self.confidence and ready >= self.ready

    def unless(self, confidence: float | None, ready: float | None) -> "Threshold":
        """With those that are given in the place of its own."""
        return Threshold(
            self.confidence if confidence is None else confidence,
            self.ready if ready is None else ready,
        )


@dataclass(frozen=True)
class Citation:
    """A stored example, in the direction of translation."""

    id: int
    source: str
    target: str


@dataclass(frozen=True)
class Difference:
    """Where a segment departs from a step's rule, and what was put there.

    One that is `adapted` is a departure from the example that the rule was made of instead.
    """

    old: str
    """The source words of the rule or the example; empty if only the target changes."""
    new: str
    """What the segment has in their place."""
    translation: str
    kind: DifferenceKind = "adapted"
    replaced: str = ""
    """The target words of the rule or the example, in whose place `translation` stands."""
    source_place: int | None = None
    """In the rule's left side, from 0. Words that were left out stood before this place."""
    target_place: int | None = None
    """The same in the right side; None if that does not change."""
    clause: str = ""
    """For a `joint`, its clause in template syntax."""


@dataclass(frozen=True)
class Proof:
    """One step of a derivation: a rule, what it translated and the steps below it."""

    rule: str
    """The template in template syntax, or `glue`, `swap`, `unknown` or `structure`."""
    source: str
    target: str
    examples: tuple[Citation, ...] = ()
    children: tuple["Proof", ...] = ()
    id: str | None = None
    """The rule's. It has a hyphen if the rule was made for this segment alone. A copy has none."""
    methods: tuple[str, ...] = ()
    confidence: float = 1.0
    source_span: tuple[int, int] = (0, 0)
    """Character offsets in the segment."""
    target_span: tuple[int, int] = (0, 0)
    """Character offsets in the translation."""
    differences: tuple[Difference, ...] = ()
    source_tokens: tuple[str, ...] = ()
    target_tokens: tuple[str, ...] = ()
    """The tokens of `target`, with its capitals, but before morphemes are joined into words."""
    catalog: str | None = None
    """For a rule of the background, a catalog that has it."""


@dataclass(frozen=True)
class TermChange:
    """A word that a correction translates otherwise than its draft did."""

    source: str
    old: str
    """Empty if the word had no translation."""
    new: str
    reach: Reach


@dataclass(frozen=True)
class Alternative:
    text: str
    confidence: float
    ready: float = 0.0


@dataclass(frozen=True)
class Translation:
    """The best translation of one segment, and the case for it."""

    source: str
    text: str
    confidence: float
    """The expected sentence chrF, from 0 to 1."""
    kind: Kind
    unknown: tuple[str, ...] = ()
    """The source words that are copied, because nothing translates them."""
    alternatives: tuple[Alternative, ...] = ()
    proof: Proof | None = None
    features: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """Each feature's value and its weight; the products add up to the score."""
    nearest: Citation | None = None
    """The stored example most like the segment."""
    warnings: tuple[str, ...] = ()
    """What a reviewer should check, such as a glossary term that was missed."""
    error: str | None = None
    """Why a segment of a batch was refused; `text` is then empty."""
    fault: str | None = None
    """How the structure of a derived `text` differs from the source's, if no candidate kept it."""
    ready: float = 0.0
    """The chance that `text` needs no edit at all."""
    doubt: str | None = None
    """The first of the `warnings` that says how the meaning may differ from the source's."""
    background: tuple[str, ...] = ()
    """The catalogs of the background that some of `text` comes from."""
    guessed: tuple[str, ...] = ()
    """The source words that are translated by their likeness to other words."""
    names: tuple[str, ...] = ()
    """Those of `unknown` that look like names or code, and so need no translation."""
    rivals: tuple[Citation, ...] = ()
    """For an exact match, the examples that translate the same source otherwise."""
    negation_in_doubt: bool = False
    """Whether one of the doubts is that a negation has been lost or added."""
    from_engines: tuple[tuple[str, str], ...] = ()
    """Each stretch of `text` that an answer gave, after the method of its rules."""
    checked_text: str | None = None
    """If `text` keeps sentences as a person wrote them: the same with their sources in their place.
    It is this that must have the source's structure, since a person may depart from it."""
    is_rough: bool = False
    """Whether it was derived by a model that had too few examples to calibrate on."""
