"""A derivation as the tree that a person reads."""

import unicodedata
from math import exp, log

import regex

from ebmt_prolog.decoder.derivation import Step
from ebmt_prolog.decoder.memory import Memory
from ebmt_prolog.decoder.proposer import COPY
from ebmt_prolog.decoder.search import FIRST_SENTENCE_RULE, Search
from ebmt_prolog.engine.layout import JOIN, ROOT
from ebmt_prolog.methods.proposal import Change
from ebmt_prolog.result import Difference, Proof
from ebmt_prolog.templates.prolog import rule_id
from ebmt_prolog.templates.syntax import format_template
from ebmt_prolog.templates.template import Template
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence

_UNKNOWN = 0.02
"""The support of a word that nothing translated."""


class Prover:
    """Builds the proof of one part, whose tokens begin at `start` in the source."""

    def __init__(
        self,
        search: Search,
        memory: Memory,
        side: int,
        texts: tuple[Sentence, Sentence],
        start: int,
    ) -> None:
        self._search, self._memory, self._side, self._start = search, memory, side, start
        self._source, self._target = texts
        self._shift = 0.0

    def proof(self, root: Step, offset: int, confidence: float) -> Proof:
        """A span's odds are the part's, scaled by how much better supported its own rules are."""
        self._shift = log(confidence / (1 - confidence)) - self._mean_support(root)
        return self._proof(root, offset)

    def _proof(self, step: Step, offset: int) -> Proof:
        if step.rule == ROOT:
            return self._proof(step.children[0], offset)
        children = [
            self._proof(child, offset + at)
            for child, at in zip(step.children, step.offsets, strict=True)
        ]
        source, source_span = excerpt(self._source, self._start + step.start, step.end - step.start)
        target, target_span = excerpt(self._target, offset, len(step.tokens))
        confidence = round(1 / (1 + exp(-self._shift - self._mean_support(step))), 3)
        rule, id = "swap", None
        examples: tuple[int, ...] = ()
        methods: tuple[str, ...] = ()
        changes: tuple[Change, ...] = ()
        if step.rule == JOIN:
            rule = "glue"
            children = [p for c in children for p in (c.children if c.rule == "glue" else (c,))]
        elif step.rule >= 0:
            template = self._search.plan(step.rule).template
            rule, examples, methods = rule_text(template), template.examples, template.methods
            if step.rule < FIRST_SENTENCE_RULE:
                id = rule_id(template.reversed() if self._side else template)
            else:
                changes = self._search.proposals[step.rule - FIRST_SENTENCE_RULE].changes
        return Proof(
            rule=rule,
            source=source,
            target=target,
            examples=self._memory.citations(examples),
            children=tuple(children),
            id=id,
            methods=methods,
            confidence=confidence,
            source_span=source_span,
            target_span=target_span,
            differences=tuple(_difference(change, children) for change in changes),
        )

    def _mean_support(self, step: Step) -> float:
        return self._support(step) / (step.end - step.start)

    def _support(self, step: Step) -> float:
        """The sum, over a span's tokens, of the log confidence of the rule that has each."""
        total = sum(map(self._support, step.children))
        if step.rule >= 0:
            template = self._search.plan(step.rule).template
            own = _UNKNOWN if is_unknown(template) else max(template.forward.confidence, _UNKNOWN)
            total += len(template.source.words) * log(own)
        return total


def is_unknown(template: Template) -> bool:
    """Whether this copies a word. Placeholders, numbers and punctuation need no translation."""
    if COPY not in template.methods:
        return False
    token = template.source.words[0]
    return literal_class(token) in ("", "name", "identifier") and any(map(str.isalpha, token))


def rule_text(template: Template) -> str:
    return "unknown" if is_unknown(template) else format_template(template)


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


def excerpt(sentence: Sentence, start: int, length: int) -> tuple[str, tuple[int, int]]:
    """The text of a run of tokens, and where it stands."""
    first, last = sentence.spans[start][0], sentence.spans[start + length - 1][1]
    return sentence.text[first:last], (first, last)


def _difference(change: Change, children: list[Proof]) -> Difference:
    translation = children[change.variable - 1].target if change.variable else ""
    return Difference(" ".join(change.old), " ".join(change.new), translation)
