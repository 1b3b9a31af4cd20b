"""Turning a derivation into a `Proof`, the tree of rules and examples that a person reads."""

import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from math import exp, log
from typing import TypeAlias

import regex

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.proposal import Change
from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.matching import contains
from ebmt_prolog.methods.templates.syntax import format_template
from ebmt_prolog.methods.templates.template import Side, Template
from ebmt_prolog.support.result import Citation, Difference, DifferenceKind, Proof
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.offsets import Span
from ebmt_prolog.text.words import is_word
from ebmt_prolog.translation.decoder.derivation import Derivation, Step
from ebmt_prolog.translation.decoder.memory import Memory
from ebmt_prolog.translation.decoder.proposer import COPY
from ebmt_prolog.translation.decoder.search import Search
from ebmt_prolog.translation.differences import adaptations, rewritings, written_tokens
from ebmt_prolog.translation.engine.layout import JOIN, ROOT, SWAP
from ebmt_prolog.translation.rule_ids import long_id

Locate: TypeAlias = Callable[[Span], Span]
"""From offsets in a piece to offsets in the whole."""

_UNKNOWN = 0.02
"""The support of a word that nothing translated."""
_KINDS: Mapping[str, DifferenceKind] = {"stand_in": "stand_in", "stretch": "stretch"}
"""By the feature of a reading. Any other shows in the words themselves."""
_GLUE = {JOIN: (1, 2), SWAP: (2, 1)}
"""The targets of the engine's own rules."""


class Texts:
    """A run and its draft, which the proofs of all its parts share."""

    def __init__(self, source: Sentence, target: Sentence) -> None:
        self._source, self._target = source, target
        self.read, self.written = written_tokens(source), written_tokens(target)

    def step(
        self, rule: str, rows: Span, columns: Span, children: Sequence[Proof], confidence: float
    ) -> Proof:
        """The step that turns the source's tokens in `rows` into the target's in `columns`."""
        source, source_span = excerpt(self._source, *rows)
        target, target_span = excerpt(self._target, *columns)
        return Proof(
            rule=rule,
            source=source,
            target=target,
            children=tuple(children),
            confidence=confidence,
            source_span=source_span,
            target_span=target_span,
            source_tokens=self.read[slice(*rows)],
            target_tokens=self.written[slice(*columns)],
        )

    def copy(self, row: int, column: int) -> Proof:
        """The step for a sign that stands between parts."""
        rule = format_template(Template(Side((self.read[row],)), Side((self.written[column],))))
        step = self.step(rule, (row, row + 1), (column, column + 1), (), 1.0)
        return replace(step, methods=(COPY,))


class Prover:
    """Builds the proof of one part, from its candidate `derivation`."""

    def __init__(
        self, search: Search, derivation: Derivation, memory: Memory, side: int, texts: Texts
    ) -> None:
        self._search, self._memory, self._side, self._texts = search, memory, side, texts
        self._derivation = derivation
        self._joints = {place: search.joint(id) for id, place in derivation.uses if id > 0}
        self._shift, self._start, self._offset = 0.0, 0, 0

    def proof(self, start: int, offset: int, confidence: float) -> Proof:
        """The part's tokens begin at `start` in the source, and at `offset` in the target.

        A span's odds are the part's, scaled by how much better supported its own rules are.
        """
        root, self._start, self._offset = self._derivation.root, start, offset
        self._shift = log(confidence / (1 - confidence)) - self._mean_support(root)
        return self._proof(root, 0)

    def _column(self, place: int) -> int:
        """In the target, from a place in what the rules wrote: joints merge and drop words."""
        return self._offset + bisect_left(self._derivation.places, place)

    def _proof(self, step: Step, offset: int) -> Proof:
        if step.rule == ROOT:
            return self._proof(step.children[0], offset)
        symbols = _GLUE.get(step.rule) or self._search.template(step.rule).target.symbols
        *starts, end = accumulate(step.widths, initial=offset)
        children = [
            self._proof(child, starts[symbols.index(variable)])
            for variable, child in enumerate(step.children, 1)
        ]
        if step.rule == JOIN:
            children = [p for c in children for p in (c.children if c.rule == "glue" else (c,))]
        rule = "glue" if step.rule == JOIN else "swap"
        rows = self._start + step.start, self._start + step.end
        confidence = round(1 / (1 + exp(-self._shift - self._mean_support(step))), 3)
        proof = self._texts.step(
            rule, rows, (self._column(offset), self._column(end)), children, confidence
        )
        return self._with_rule(proof, step, [*starts, end]) if step.rule >= 0 else proof

    def _with_rule(self, proof: Proof, step: Step, places: Sequence[int]) -> Proof:
        """`places` has that of each symbol of the rule's target, and of its end."""
        template, id = self._search.template(step.rule), None
        proposal = self._search.proposal(step.rule)
        if borrowed := proposal and proposal.borrowed:
            template, proof = borrowed.template, replace(proof, catalog=borrowed.catalog)
        stored = template.reversed() if self._side else template
        if borrowed or not proposal:
            id = rule_id(stored)
            examples, adapted = self._holding(template), list[Difference]()
        else:
            id = None if COPY in template.methods else long_id(stored)
            examples, adapted = self._origin(template, proposal.changes, proof.children)
        # An unknown word shows no rule, so its copy is held against the word itself.
        read = Side(proof.source_tokens)
        shown = Template(read, read) if is_unknown(template) else template
        columns = [self._column(place) - self._column(places[0]) for place in places]
        rewritten = _rewritten(shown, step, proof, columns)
        return replace(
            proof,
            rule="unknown" if is_unknown(template) else format_template(template),
            examples=examples,
            id=id,
            methods=template.methods,
            differences=(*adapted, *(self._by_joint(d, places) for d in rewritten)),
        )

    def _by_joint(self, difference: Difference, places: Sequence[int]) -> Difference:
        if difference.kind != "form" or difference.target_place is None:
            return difference
        place = places[difference.target_place]
        # Of two words that become one, the joint names the first.
        clause = self._joints.get(
            place, "" if difference.translation else self._joints.get(place - 1)
        )
        return replace(difference, kind="joint", clause=clause) if clause else difference

    def _holding(self, template: Template) -> tuple[Citation, ...]:
        """Those of the template's examples in which a reader will find it."""
        return tuple(
            example
            for example in self._memory.citations(template.examples)
            if any(
                contains(pair.source.tokens, pair.target.tokens, template)
                for pair in self._memory.pairs_of(example.id)
            )
        )

    def _origin(
        self, template: Template, changes: Sequence[Change], children: Sequence[Proof]
    ) -> tuple[tuple[Citation, ...], list[Difference]]:
        """The examples that a sentence rule was cut from, or the one that was changed into it."""
        if not changes and (examples := self._holding(template)):
            return examples, []
        examples = self._memory.citations(template.examples)[:1]
        if not (pairs := [pair for each in examples for pair in self._memory.pairs_of(each.id)]):
            return (), []
        words = {*template.source.words, *(word for change in changes for word in change.old)}
        pair = max(pairs, key=lambda pair: len(words.intersection(pair.source.tokens)))
        return examples, adaptations(template, changes, pair, [c.target for c in children])

    def _mean_support(self, step: Step) -> float:
        return self._support(step) / (step.end - step.start)

    def _support(self, step: Step) -> float:
        """The sum, over a span's tokens, of the log confidence of the rule that has each."""
        total = sum(map(self._support, step.children))
        if step.rule >= 0:
            template = self._search.template(step.rule)
            own = _UNKNOWN if is_unknown(template) else max(template.forward.confidence, _UNKNOWN)
            total += len(template.source.words) * log(own)
        return total


def _rewritten(
    rule: Template, step: Step, proof: Proof, columns: Sequence[int]
) -> Iterator[Difference]:
    """Where the words that a step read and wrote are not those of its rule."""
    read, kinds = {}, {}
    for place, position in enumerate(step.positions(rule.source.symbols)):
        if isinstance(rule.source.symbols[place], str):
            read[place] = proof.source_tokens[position - step.start]
        if position in step.inexact and (kind := _KINDS.get(step.inexact[position][1].feature)):
            kinds[place] = kind
    written = {
        place: proof.target_tokens[start:end]
        for place, (start, end) in enumerate(pairwise(columns))
        if isinstance(rule.target.symbols[place], str)
    }
    return rewritings(rule, read, written, kinds)


def with_capitals(proof: Proof, rule: Template, pairs: Sequence[Pair]) -> Proof:
    """The proof of a stored example, with what its text has and its rule lacks."""
    for pair in pairs:
        if (pair.source.tokens, pair.target.tokens) == (rule.source.symbols, rule.target.symbols):
            source, target = written_tokens(pair.source), written_tokens(pair.target)
            written = {place: (token,) for place, token in enumerate(target)}
            found = tuple(rewritings(rule, dict(enumerate(source)), written, {}))
            return replace(proof, differences=found, source_tokens=source, target_tokens=target)
    return proof


def whole_step(rule: str, source: str, target: str, confidence: float) -> Proof:
    """A step that spans all of both texts."""
    ours, theirs = (0, len(source)), (0, len(target))
    return Proof(rule, source, target, confidence=confidence, source_span=ours, target_span=theirs)


def relocated(proof: Proof, in_source: Locate, in_target: Locate) -> Proof:
    return replace(
        proof,
        source_span=in_source(proof.source_span),
        target_span=in_target(proof.target_span),
        children=tuple(relocated(child, in_source, in_target) for child in proof.children),
    )


def is_unknown(template: Template) -> bool:
    """Whether this copies a word. Placeholders, numbers and punctuation need no translation."""
    return COPY in template.methods and is_word(template.source.words[0])


def as_given(sentence: Sentence, text: str) -> Sentence:
    """The sentence with spans in `text`, which it was read from, and whose accents may be apart."""
    if sentence.text == text:
        return sentence
    places, start = [], 0
    for letter in regex.findall(r"\X", text):
        size = len(unicodedata.normalize("NFC", letter))
        # It is the first character that takes in the accents, so the others count from the end.
        places += [start, *(start + max(len(letter) - size + k, 1) for k in range(1, size))]
        start += len(letter)
    places.append(start)
    spans = tuple((places[first], places[last]) for first, last in sentence.spans)
    return sentence._replace(spans=spans, text=text)


def excerpt(sentence: Sentence, start: int, end: int) -> tuple[str, Span]:
    """The text of a run of tokens, and where it stands."""
    last = sentence.spans[end - 1][1] if end else 0
    first = sentence.spans[start][0] if start < end else last  # A joint may have taken its words.
    return sentence.text[first:last], (first, last)
