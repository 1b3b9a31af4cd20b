"""Joining one candidate for each part of a run into a `Translation`."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from math import prod
from statistics import fmean
from typing import TypeVar

import numpy as np

from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.meaning.judge import Doubt
from ebmt_prolog.model.scoring.confidence import MOST
from ebmt_prolog.model.scoring.context import NO_ORIGIN
from ebmt_prolog.model.scoring.features import NAMES
from ebmt_prolog.support.result import Citation, Proof, Translation
from ebmt_prolog.text.segmentation import Segment
from ebmt_prolog.text.structure.restoring import Draft
from ebmt_prolog.translation.combining import answered_spans, new_to_memory
from ebmt_prolog.translation.decoder.ranking import Ranked
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.engine.layout import JOIN, SWAP
from ebmt_prolog.translation.proof import Prover, Texts, as_given, excerpt, is_unknown
from ebmt_prolog.translation.verification import doubted

T = TypeVar("T")

_LEAST_CONFIDENCE = 1e-3
"""A proof works with odds, which 0 does not have."""


class Assembly:
    """One candidate of each part, joined in the source's order."""

    def __init__(self, direction: Direction, segment: Segment, parts: Sequence[Ranked]) -> None:
        self._direction, self._segment, self._parts = direction, segment, parts
        self._offsets: dict[int, int] = {}
        """Where each part or kept sign begins in the target, by its start in the source."""
        self._steps = [(p.search, step) for p in parts for step in p.derivation.root.walk()]
        self._proposed = [*filter(None, (own.proposal(step.rule) for own, step in self._steps))]
        """The sentence rules. Only they copy, guess or borrow, so no stored rule need be read."""
        self.draft = self._joined()

    def write(self, text: str, *, with_proof: bool) -> Translation:
        """`text` is the masked run as it was given."""
        source, spans, _ = self._segment
        calibration = self._direction.decoder.calibration
        ratings = [part.rated(calibration) for part in self._parts]
        confidences, ready = [own for own, _ in ratings], prod(own for _, own in ratings)
        sizes = [end - start for start, end in spans]
        confidence = round(fmean(confidences, sizes), 3) if sizes else MOST
        steps = self._steps
        is_glued = len(self._parts) > 1 or any(step.rule in (JOIN, SWAP) for _, step in steps)
        copied, doubts = self._sources(is_unknown), self._doubts()
        stretched = {token for token, feature in self._inexact() if feature == "stretch"}
        guessed = self._guessed() | stretched
        unknown = self._as_written(copied)
        translation = Translation(
            source=text,
            text=self.draft.target.text,
            confidence=confidence,
            kind="assembled" if is_glued or unknown else "template",
            unknown=unknown,
            proof=self._proof(text, confidences, confidence) if with_proof else None,
            features=self._features(),
            nearest=self._nearest(),
            ready=round(min(ready, MOST), 3),
            background=tuple(sorted({r.borrowed.catalog for r in self._proposed if r.borrowed})),
            from_engines=tuple(self._from_engines()),
            guessed=self._as_written(guessed),
            names=self._as_written(copied & self._direction.names.find(source)),
            negation_in_doubt=any(doubt.is_of_negation for doubt in doubts),
        )
        return doubted(translation, [doubt.message for doubt in doubts])

    def _sources(self, is_wanted: Callable[[Template], bool]) -> set[str]:
        """The first source word of each such sentence rule."""
        templates = (rule.template for rule in self._proposed)
        return {template.source.words[0] for template in templates if is_wanted(template)}

    def _guessed(self) -> set[str]:
        return self._sources(lambda template: template.is_guess)

    def _inexact(self) -> Iterator[tuple[str, str]]:
        """Each token that a rule took for another word, with the feature that paid for it."""
        for search, step in self._steps:
            for place, (_, reading) in step.inexact.items():
                yield search.sentence.tokens[place], reading.feature

    def _from_engines(self) -> Iterator[tuple[str, str]]:
        for (start, _), part in zip(self._segment.spans, self._parts, strict=True):
            for method, first, last in answered_spans(part) if part.rating else ():
                offset = self._offsets[start]
                yield method, excerpt(self.draft.target, offset + first, offset + last)[0]

    def _doubts(self) -> list[Doubt]:
        """Part by part, so that one sentence's negation cannot make up for another's."""
        found = []
        for part in self._parts:
            search, (tokens, origins, *_) = part[:2]
            doubts = partial(search.judge.doubts, search.sentence.tokens, tokens, origins)
            if not doubts():  # Nothing needs an excuse, so no rule need be read.
                continue
            vouched = search.vouched(part.derivation)
            own = doubts(vouched)
            if own and part.rating:  # An engine's new words excuse no change of a negation.
                others = doubts(vouched | new_to_memory(part))
                own = [d for d in own if d.is_of_negation] + [
                    d for d in others if not d.is_of_negation
                ]
            found += own
        return found

    def _joined(self) -> Draft:
        source, spans, kept = self._segment
        parts = {start: p.derivation for (start, _), p in zip(spans, self._parts, strict=True)}
        tokens: list[str] = []
        origins: list[int] = []
        compounds: list[int] = []
        for start in sorted([*parts, *kept]):
            self._offsets[start] = len(tokens)
            if start in kept:
                tokens.append(kept[start])
                origins.append(start)
            else:
                compounds += [len(tokens) + k for k in parts[start].compounds]
                tokens += parts[start].tokens
                origins += [o if o == NO_ORIGIN else o + start for o in parts[start].origins]
        stressed = self._direction.names.stressed(source)
        cognates = self._guessed() | {token for token, _ in self._inexact()}
        write = self._direction.languages[1].write
        return Draft(write(tokens, source, origins, stressed, compounds, cognates), origins)

    def _as_written(self, tokens: Collection[str]) -> tuple[str, ...]:
        """The source's words for these tokens, in order."""
        source = self._segment.source
        places = (place for place, token in enumerate(source.tokens) if token in tokens)
        return tuple(dict.fromkeys(excerpt(source, place, place + 1)[0] for place in places))

    def _features(self) -> dict[str, tuple[float, float]]:
        values = sum((part.features for part in self._parts), np.zeros(len(NAMES)))
        weights = self._direction.decoder.weights.ranking
        rows = zip(NAMES, values.tolist(), weights.tolist(), strict=True)
        return {name: (value, weight) for name, value, weight in rows if value}

    def _nearest(self) -> Citation | None:
        near = self._parts[0].search.near if self._parts else []
        return self._direction.knowledge.memory.citations([near[0].pair.id])[0] if near else None

    def _proof(self, text: str, confidences: Sequence[float], confidence: float) -> Proof:
        source, spans, kept = self._segment
        memory, side = self._direction.knowledge.memory, self._direction.side
        texts = Texts(as_given(source, text), self.draft.target)
        steps = {start: texts.copy(start, self._offsets[start]) for start in kept}
        for (start, _), part, own in zip(spans, self._parts, confidences, strict=True):
            prover = Prover(part.search, part.derivation, memory, side, texts)
            steps[start] = prover.proof(start, self._offsets[start], max(own, _LEAST_CONFIDENCE))
        children = [steps[start] for start in self._offsets]
        if len(children) == 1 and not kept:
            return children[0]
        rows, columns = (0, len(texts.read)), (0, len(texts.written))
        return texts.step("glue", rows, columns, children, confidence)


def variations(options: Sequence[Sequence[T]]) -> Iterator[list[T]]:
    """The first of each; then each one's second beside the others' first, and so on."""
    yield [own[0] for own in options]
    for rank, varied in sorted((n, k) for k, own in enumerate(options) for n in range(1, len(own))):
        yield [own[rank if k == varied else 0] for k, own in enumerate(options)]
