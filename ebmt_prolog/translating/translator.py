"""A segment's way through one direction: stored example, or search, ranking and writing."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from ebmt_prolog.engine.layout import JOIN, SWAP
from ebmt_prolog.engine.query import SearchLimits
from ebmt_prolog.result import Alternative, Kind, Proof, Request, Translation
from ebmt_prolog.scoring.confidence import confidence_features
from ebmt_prolog.scoring.features import NAMES
from ebmt_prolog.scoring.ngrams import Array
from ebmt_prolog.templates.prolog import rule_id
from ebmt_prolog.templates.syntax import format_template
from ebmt_prolog.templates.template import Template
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translating import parts
from ebmt_prolog.translating.derivation import Step
from ebmt_prolog.translating.direction import Direction
from ebmt_prolog.translating.glossary import Mention
from ebmt_prolog.translating.proof import Prover, as_given, excerpt, is_unknown
from ebmt_prolog.translating.search import Candidates, Search

DEFAULT = SearchLimits(width=8, beam=8.5, pops=32, candidates=10)
FAST = SearchLimits(width=5, beam=6.0, pops=8, candidates=3)


class Options(NamedTuple):
    nbest: int = 1
    fast: bool = False
    proofs: bool = True


class Ranked(NamedTuple):
    """One part's candidates, best first, with the confidence features of the first few."""

    search: Search
    roots: list[Step]
    features: Array
    confidence_features: Array
    steps: list[Step]


def rank(search: Search, candidates: Candidates, weights: Array, count: int = 1) -> Ranked:
    scores = candidates.features @ weights
    order = np.argsort(-scores, kind="stable")
    roots, features = [candidates.roots[n] for n in order], candidates.features[order]
    nearest = (search.near[0].pair.target.tokens, search.near[0][1]) if search.near else ((), 0.0)
    outputs, size = [root.tokens for root in roots], len(search.sentence.tokens)
    doubts = confidence_features(outputs, features, scores[order], size, nearest, count)
    return Ranked(search, roots, features, doubts, candidates.steps)


def translate(direction: Direction, request: Request, options: Options) -> Translation:
    parts.check(request.text)
    if not request.text.strip():
        return Translation(request.text, request.text, 1.0, "exact")
    if ids := direction.memory.exact(request):
        best = _stored(direction, request, ids)
    else:
        best = _Assembly(direction, request, options._replace(nbest=1)).translation()
    # Alternatives come from a wider search of their own, so that asking never changes the best.
    others = list(best.alternatives)
    if len(others) + 1 < options.nbest:
        derived = _Assembly(direction, request, options._replace(proofs=False)).translation()
        seen = {best.text, *(other.text for other in others)}
        least = min([best.confidence, *(other.confidence for other in others)])
        others += [
            Alternative(other.text, min(other.confidence, least))
            for other in (Alternative(derived.text, derived.confidence), *derived.alternatives)
            if other.text not in seen
        ]
    return replace(best, alternatives=tuple(others[: options.nbest - 1]))


def _stored(direction: Direction, request: Request, ids: list[int]) -> Translation:
    """Where translators differed, confidence is how far this target agrees with them all."""
    memory, text = direction.memory, request.text
    examples = [memory.example(id) for id in ids]
    fit = examples[0].fit(request.context, request.plural)
    rivals = [e.target for e in examples if e.fit(request.context, request.plural) == fit]
    answers: dict[str, float] = {}
    least = 1.0
    trust = 1.0 if ids[0] > len(memory.rules) else direction.calibration.stored
    for example in examples:
        agreement = [Indel.normalized_similarity(example.target, rival) for rival in rivals]
        least = min(least, round(trust * sum(agreement) / len(rivals), 3))
        same = example.source == text
        answers.setdefault(example.target if same else _padded(example.target, text), least)
    (target, confidence), *others = answers.items()
    if ids[0] > len(memory.rules):
        template = direction.revision.template(ids[0], direction.side)
    else:
        template = direction.table.rule(memory.rules[ids[0] - 1])
    glossary = direction.glossary
    warnings = glossary.warnings(template.source.words, template.target.words) if glossary else ()
    cited = memory.citations(ids[:1])
    proof = Proof(
        format_template(template), text, target, cited, (),
        rule_id(template.reversed() if direction.side else template), template.methods, confidence,
        (0, len(text)), (0, len(target)),
    )  # fmt: skip
    alternatives = tuple(Alternative(*other) for other in others)
    return Translation(
        text, target, confidence, "exact", (), alternatives, proof, {}, cited[0], warnings
    )


def _padded(target: str, source: str) -> str:
    """The target with the source's leading and trailing space."""
    return source[: -len(source.lstrip())] + target.strip() + source[len(source.rstrip()) :]


class _Assembly:
    """A segment that is no stored example: its parts searched one by one, and put together."""

    def __init__(self, direction: Direction, request: Request, options: Options) -> None:
        self._direction, self._request, self._options = direction, request, options
        self._source = direction.languages[0].read(request.text)
        tokens = self._source.tokens
        self._tags = parts.wrapping_tags(tokens)
        self._spans = list(parts.spans(tokens, self._tags, len(tokens) - self._tags))
        limits = FAST if options.fast else DEFAULT
        limits = limits.listing(options.nbest)
        self._parts = [self._ranked(span, limits) for span in self._spans if tokens]
        self._confidences = [
            direction.calibration.confidence(p.confidence_features) for p in self._parts
        ]

    def _ranked(self, span: tuple[int, int], limits: SearchLimits) -> Ranked:
        search, candidates = self._searched(parts.part(self._source, *span), limits)
        weights = self._direction.weights.ranking
        return rank(search, candidates, weights, self._options.nbest + 2)

    def _searched(self, part: Sentence, limits: SearchLimits) -> tuple[Search, Candidates]:
        """Only the candidates that have the glossary's terms, which are forced if none has."""
        search = Search(self._direction, part, self._request)
        candidates, glossary = search.run(limits), self._direction.glossary
        if glossary is None or not (mentions := glossary.mentions(part.tokens)):
            return search, candidates
        forced: list[Mention] = []
        while True:
            missed = [glossary.missed(mentions, root.tokens) for root in candidates.roots]
            fewest = min(missed, key=len)
            if not (new := [mention for mention in fewest if mention not in forced]):
                kept = [n for n, each in enumerate(missed) if len(each) == len(fewest)]
                roots = [candidates.roots[n] for n in kept]
                return search, candidates._replace(roots=roots, features=candidates.features[kept])
            forced += new
            offers = [offer for mention in forced for offer in mention.forced(part.tokens)]
            search = Search(self._direction, part, self._request, offers)
            candidates = search.run(limits)

    def translation(self) -> Translation:
        if not self._parts:
            return Translation(self._request.text, self._request.text, 0.0, "assembled")
        target, confidence = self._written(0, 0)
        steps = [(part, part.steps[n]) for part in self._parts for n in part.roots[0].nodes]
        templates = [p.search.plan(step.rule).template for p, step in steps if step.rule >= 0]
        unknown = _unknown(templates, self._source)
        glued = len(self._parts) > 1 or any(step.rule in (JOIN, SWAP) for _, step in steps)
        kind: Kind = "assembled" if glued or unknown else "template"
        values = sum(part.features[0] for part in self._parts) + np.zeros(len(NAMES))
        weighed = zip(NAMES, values.tolist(), self._direction.weights.ranking.tolist(), strict=True)
        near, glossary = self._parts[0].search.near, self._direction.glossary
        return Translation(
            self._request.text, target.text, confidence, kind, unknown,
            self._alternatives(target.text, confidence),
            self._proof(target, confidence) if self._options.proofs else None,
            {name: (value, weight) for name, value, weight in weighed if value},
            self._direction.memory.citations([near[0].pair.id])[0] if near else None,
            glossary.warnings(self._source.tokens, target.tokens) if glossary else (),
        )  # fmt: skip

    def _written(self, varied: int, choice: int) -> tuple[Sentence, float]:
        """The text and its confidence, with one part's candidate `choice` and the others' best."""
        source, tags, size = self._source.tokens, self._tags, len(self._source.tokens)
        tokens, origins, confidence = list(source[:tags]), list(range(tags)), 0.0
        for number, (part, (start, end)) in enumerate(zip(self._parts, self._spans, strict=True)):
            place = choice if number == varied else 0
            tokens += part.roots[place].tokens
            origins += [o + start if o >= 0 else o for o in part.roots[place].origins]
            confidence += self._confidences[number][place] * (end - start) / (size - 2 * tags)
        tokens += source[size - tags :]
        origins += range(size - tags, size)
        target = self._direction.languages[1].write(tokens, self._source, origins)
        return target, round(float(confidence), 3)

    def _alternatives(self, best: str, confidence: float) -> tuple[Alternative, ...]:
        """Each part's second best, then each one's third, and so on."""
        found = {best: confidence}
        choices = sorted(
            (k, n) for n, p in enumerate(self._parts) for k in range(1, len(p.confidence_features))
        )
        for choice, varied in choices:
            if len(found) >= self._options.nbest:
                break
            target, own = self._written(varied, choice)
            confidence = min(confidence, own)
            found.setdefault(target.text, confidence)
        return tuple(Alternative(*other) for other in found.items())[1:]

    def _proof(self, target: Sentence, confidence: float) -> Proof:
        memory, side = self._direction.memory, self._direction.side
        texts = as_given(self._source, self._request.text), target
        offsets = accumulate((len(p.roots[0].tokens) for p in self._parts), initial=self._tags)
        children = tuple(
            Prover(part.search, memory, side, texts, start).proof(
                part.roots[0], offset, max(float(own[0]), 1e-3)
            )
            for part, (start, _), offset, own in zip(
                self._parts, self._spans, offsets, self._confidences, strict=False
            )
        )
        if len(children) == 1 and not self._tags:
            return children[0]
        (source, here), (text, there) = (excerpt(each, 0, len(each.tokens)) for each in texts)
        return Proof("glue", source, text, (), children, None, (), confidence, here, there)


def _unknown(templates: Sequence[Template], source: Sentence) -> tuple[str, ...]:
    """The words that were copied through, in order and as they were written."""
    copied = {template.source.symbols[0] for template in templates if is_unknown(template)}
    words = (excerpt(source, k, 1)[0] for k, token in enumerate(source.tokens) if token in copied)
    return tuple(dict.fromkeys(words))
