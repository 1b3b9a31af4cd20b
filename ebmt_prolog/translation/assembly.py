"""Putting the ranked parts of a segment together, and writing the result."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from ebmt_prolog.decoder.derivation import NO_ORIGIN
from ebmt_prolog.decoder.ranking import Ranked
from ebmt_prolog.engine.layout import JOIN, SWAP
from ebmt_prolog.result import Alternative, Citation, Kind, Proof, Translation
from ebmt_prolog.scoring.features import NAMES
from ebmt_prolog.text.segmentation import Segment
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.proof import Prover, as_given, excerpt, is_unknown, joined

_LEAST_CONFIDENCE = 1e-3
"""A proof works with odds, which 0 does not have."""


class Assembly:
    """The best candidate of each part, joined in the source's order."""

    def __init__(self, direction: Direction, segment: Segment, parts: Sequence[Ranked]) -> None:
        self._direction, self._segment, self._parts = direction, segment, parts
        rate = direction.decoder.calibration.confidence
        self._confidences = [rate(part.confidence_features) for part in parts]
        self.target, self._confidence = self._spelled([0] * len(parts))

    def write(
        self, text: str, warnings: tuple[str, ...], *, nbest: int, with_proof: bool
    ) -> Translation:
        """`text` is the segment as it was given."""
        unknown = self._unknown_words()
        return Translation(
            source=text,
            text=self.target.text,
            confidence=self._confidence,
            kind=self._kind(unknown),
            unknown=unknown,
            alternatives=self._alternatives(nbest),
            proof=self._proof(text) if with_proof else None,
            features=self._features(),
            nearest=self._nearest(),
            warnings=warnings,
        )

    def _spelled(self, choices: Sequence[int]) -> tuple[Sentence, float]:
        """The text and its confidence, with these candidates of the parts."""
        source, spans, tags = self._segment
        size = len(source.tokens)
        tokens, origins = list(source.tokens[:tags]), list(range(tags))
        confidence = 0.0
        for number, (start, end) in enumerate(spans):
            root = self._parts[number].roots[choices[number]]
            tokens += root.tokens
            origins += [NO_ORIGIN if o == NO_ORIGIN else o + start for o in root.origins]
            own = self._confidences[number][choices[number]]
            confidence += own * (end - start) / (size - 2 * tags)
        tokens += source.tokens[size - tags :]
        origins += range(size - tags, size)
        target = self._direction.languages[1].write(tokens, source, origins)
        return target, round(float(confidence), 3)

    def _alternatives(self, nbest: int) -> tuple[Alternative, ...]:
        """Each part's second best beside the others' best, then each one's third, and so on."""
        found, confidence = {self.target.text: self._confidence}, self._confidence
        variations = sorted(
            (choice, varied)
            for varied, confidences in enumerate(self._confidences)
            for choice in range(1, len(confidences))
        )
        for choice, varied in variations:
            if len(found) >= nbest:
                break
            choices = [choice if number == varied else 0 for number in range(len(self._parts))]
            target, own = self._spelled(choices)
            confidence = min(confidence, own)
            found.setdefault(target.text, confidence)
        return tuple(Alternative(*other) for other in found.items())[1:]

    def _unknown_words(self) -> tuple[str, ...]:
        """The words that were copied through, in order and as they were written."""
        templates = (
            part.search.plan(step.rule).template
            for part in self._parts
            for step in part.best_steps
            if step.rule >= 0
        )
        copied = {template.source.symbols[0] for template in templates if is_unknown(template)}
        source = self._segment.source
        places = (place for place, token in enumerate(source.tokens) if token in copied)
        return tuple(dict.fromkeys(excerpt(source, place, 1)[0] for place in places))

    def _kind(self, unknown: Sequence[str]) -> Kind:
        steps = (step for part in self._parts for step in part.best_steps)
        is_glued = len(self._parts) > 1 or any(step.rule in (JOIN, SWAP) for step in steps)
        return "assembled" if is_glued or unknown else "template"

    def _features(self) -> dict[str, tuple[float, float]]:
        values = sum((part.features[0] for part in self._parts), np.zeros(len(NAMES)))
        weights = self._direction.decoder.weights.ranking
        rows = zip(NAMES, values.tolist(), weights.tolist(), strict=True)
        return {name: (value, weight) for name, value, weight in rows if value}

    def _nearest(self) -> Citation | None:
        near = self._parts[0].search.near
        return self._direction.knowledge.memory.citations([near[0].pair.id])[0] if near else None

    def _proof(self, text: str) -> Proof:
        source, spans, tags = self._segment
        memory, side = self._direction.knowledge.memory, self._direction.side
        texts = as_given(source, text), self.target
        offsets = list(accumulate((len(p.roots[0].tokens) for p in self._parts), initial=tags))
        children = []
        for number, part in enumerate(self._parts):
            prover = Prover(part.search, memory, side, texts, start=spans[number][0])
            confidence = max(float(self._confidences[number][0]), _LEAST_CONFIDENCE)
            children.append(prover.proof(part.roots[0], offsets[number], confidence))
        if len(children) == 1 and not tags:
            return children[0]
        return joined(children, texts, self._confidence)
