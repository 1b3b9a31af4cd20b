"""Putting the ranked parts of a run together, and writing the result."""

from collections.abc import Collection, Iterator, Sequence
from math import prod
from statistics import fmean

import numpy as np

from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.meaning.judge import Doubt
from ebmt_prolog.model.scoring.confidence import MOST
from ebmt_prolog.model.scoring.features import NAMES
from ebmt_prolog.model.scoring.reordering import NO_ORIGIN
from ebmt_prolog.support.result import Citation, Kind, Proof, Translation
from ebmt_prolog.text.segmentation import Segment
from ebmt_prolog.text.structure.restoring import Draft
from ebmt_prolog.translation.decoder.derivation import Step, symbol_positions
from ebmt_prolog.translation.decoder.ranking import Ranked
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.engine.layout import JOIN, SWAP
from ebmt_prolog.translation.proof import Prover, as_given, excerpt, is_unknown, joined
from ebmt_prolog.translation.rewriting import written_tokens
from ebmt_prolog.translation.verification import doubted

_LEAST_CONFIDENCE = 1e-3
"""A proof works with odds, which 0 does not have."""


class Assembly:
    """One candidate of each part, joined in the source's order."""

    def __init__(
        self,
        direction: Direction,
        segment: Segment,
        parts: Sequence[Ranked],
        choices: Sequence[int],
    ) -> None:
        self._direction, self._segment = direction, segment
        self._parts, self._choices = parts, choices
        rate = direction.decoder.calibration.confidence
        self._confidences = [
            float(rate(part.confidence_features)[choice]) for part, choice in self._chosen()
        ]
        self._offsets: list[int] = []
        """Where each part's tokens begin in the target."""
        self.draft = self._spelled()

    def write(self, text: str, *, with_proof: bool) -> Translation:
        """`text` is the masked run as it was given."""
        copied, doubts = self._copied_tokens(), self._doubts()
        unknown = self._as_written(copied)
        translation = Translation(
            source=text,
            text=self.draft.target.text,
            confidence=self._confidence(),
            kind=self._kind(unknown),
            unknown=unknown,
            proof=self._proof(text) if with_proof else None,
            features=self._features(),
            nearest=self._nearest(),
            ready=self._ready(),
            background=self._catalogs(),
            guessed=self._as_written(self._guessed_tokens()),
            names=self._as_written(copied & self._direction.names.find(self._segment.source)),
            negation_in_doubt=any(doubt.is_of_negation for doubt in doubts),
        )
        return doubted(translation, [doubt.message for doubt in doubts])

    def _doubts(self) -> list[Doubt]:
        """Part by part, so that one sentence's negation cannot make up for another's."""
        found = []
        for part, choice in self._chosen():
            search, root = part.search, part.roots[choice]
            vouched = search.vouched(root, part.steps)
            found += search.judge.doubts(search.sentence.tokens, root.tokens, root.origins, vouched)
        return found

    def _catalogs(self) -> tuple[str, ...]:
        borrowed = (
            part.search.borrowed(step.rule)
            for part, choice in self._chosen()
            for step in part.steps_of(choice)
        )
        return tuple(sorted({rule.catalog for rule in borrowed if rule}))

    def _chosen(self) -> Iterator[tuple[Ranked, int]]:
        return zip(self._parts, self._choices, strict=True)

    def _spelled(self) -> Draft:
        source, spans, kept = self._segment
        roots = {
            span[0]: part.roots[n] for span, (part, n) in zip(spans, self._chosen(), strict=True)
        }
        tokens: list[str] = []
        origins: list[int] = []
        for start in sorted([*roots, *kept]):
            if start in kept:
                tokens.append(kept[start])
                origins.append(start)
            else:
                self._offsets.append(len(tokens))
                tokens += roots[start].tokens
                origins += [
                    NO_ORIGIN if o == NO_ORIGIN else o + start for o in roots[start].origins
                ]
        return Draft(self._direction.languages[1].write(tokens, source, origins), origins)

    def _confidence(self) -> float:
        sizes = [end - start for start, end in self._segment.spans]
        return round(fmean(self._confidences, sizes), 3) if sizes else MOST

    def _ready(self) -> float:
        rate = self._direction.decoder.calibration.ready
        chances = (float(rate(part.confidence_features)[choice]) for part, choice in self._chosen())
        return round(min(prod(chances), MOST), 3)

    def _rules_applied(self) -> Iterator[tuple[Template, Step, Sequence[str]]]:
        """Each with its step, and the tokens of its part."""
        for part, choice in self._chosen():
            for step in part.steps_of(choice):
                if step.rule >= 0:
                    yield part.search.plan(step.rule).template, step, part.search.sentence.tokens

    def _copied_tokens(self) -> set[str]:
        rules = self._rules_applied()
        return {tokens[step.start] for template, step, tokens in rules if is_unknown(template)}

    def _guessed_tokens(self) -> set[str]:
        guessed = set()
        for template, step, tokens in self._rules_applied():
            if template.is_guess:
                guessed.add(tokens[step.start])
            positions = symbol_positions(template.source.symbols, step.start, step.children)
            stretched = (place for place, r in step.inexact.items() if r.feature == "stretch")
            guessed.update(tokens[positions[place]] for place in stretched)
        return guessed

    def _as_written(self, tokens: Collection[str]) -> tuple[str, ...]:
        """The source's words for these tokens, in order."""
        source = self._segment.source
        places = (place for place, token in enumerate(source.tokens) if token in tokens)
        return tuple(dict.fromkeys(excerpt(source, place, 1)[0] for place in places))

    def _kind(self, unknown: Sequence[str]) -> Kind:
        steps = (step for part, choice in self._chosen() for step in part.steps_of(choice))
        is_glued = len(self._parts) > 1 or any(step.rule in (JOIN, SWAP) for step in steps)
        return "assembled" if is_glued or unknown else "template"

    def _features(self) -> dict[str, tuple[float, float]]:
        values = sum(
            (part.features[choice] for part, choice in self._chosen()), np.zeros(len(NAMES))
        )
        weights = self._direction.decoder.weights.ranking
        rows = zip(NAMES, values.tolist(), weights.tolist(), strict=True)
        return {name: (value, weight) for name, value, weight in rows if value}

    def _nearest(self) -> Citation | None:
        near = self._parts[0].search.near if self._parts else []
        return self._direction.knowledge.memory.citations([near[0].pair.id])[0] if near else None

    def _proof(self, text: str) -> Proof:
        source, spans, kept = self._segment
        memory, side = self._direction.knowledge.memory, self._direction.side
        texts = as_given(source, text), self.draft.target
        written, children = list(map(written_tokens, texts)), []
        for number, (part, choice) in enumerate(self._chosen()):
            prover = Prover(part.search, memory, side, texts, written, start=spans[number][0])
            confidence = max(self._confidences[number], _LEAST_CONFIDENCE)
            children.append(prover.proof(part.roots[choice], self._offsets[number], confidence))
        if len(children) == 1 and not kept:
            return children[0]
        return joined(children, self._segment, texts, self._confidence())


def variations(counts: Sequence[int]) -> Iterator[list[int]]:
    """The first of each; then each one's second beside the others' first, and so on."""
    yield [0] * len(counts)
    for choice, varied in sorted((c, k) for k, count in enumerate(counts) for c in range(1, count)):
        yield [choice if number == varied else 0 for number in range(len(counts))]
