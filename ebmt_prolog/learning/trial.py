"""The trial model for tuning: what was learned, less the share of the held-out examples.

Aligning words again without them is quick. Learning templates is not, so their counts are corrected
instead.
"""

from collections.abc import Container, Iterator, Sequence

from ebmt_prolog.learning.findings import Findings
from ebmt_prolog.learning.realignment import realign
from ebmt_prolog.methods.grammar.grammar import Grammar
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, Lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.thesaurus import induced_thesaurus
from ebmt_prolog.methods.templates.matching import occurs
from ebmt_prolog.methods.templates.template import DICTIONARY, EXAMPLE, USER, Side, Template, Use
from ebmt_prolog.model.scoring.pruning import RELIABLE, is_attested
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.sentence import Sentence

_NO_EXAMPLE, _NO_SENTENCE = Example(" ", " "), Sentence(())


def without_examples(findings: Findings, ids: Container[int], *, can_cut: bool) -> Findings:
    """Each of those examples is left blank, so the others keep their numbers."""
    pairs = list(findings.aligned.pairs)
    held = [pair for pair, (id, _) in zip(pairs, findings.runs, strict=True) if id in ids]
    for pair in held:
        pairs[pair.id - 1] = Pair(pair.id, _NO_SENTENCE, _NO_SENTENCE)
    aligned = realign(pairs, (), findings.entries, findings.aligned.background)
    lexicon = aligned.lexical.lexicon
    classes = [
        {word: number for word, number in own.items() if word in dictionary.entries}
        for own, dictionary in zip(findings.classes, lexicon, strict=True)
    ]
    trusted_by = lexicon if can_cut else None
    left = _templates_left(findings.templates, _Held(held), aligned.pairs, trusted_by)
    return findings._replace(
        examples=[_NO_EXAMPLE if id in ids else e for id, e in enumerate(findings.examples, 1)],
        runs=[(id, _NO_EXAMPLE if id in ids else run) for id, run in findings.runs],
        aligned=aligned,
        files=findings.trial_files,
        classes=classes,
        thesaurus=induced_thesaurus(*classes) if findings.thesaurus.induced else findings.thesaurus,
        templates=aligned.weighed(left),
        grammars=list(map(_grammar_left, findings.grammars, lexicon)),
    )


def _grammar_left(grammar: Grammar, dictionary: Dictionary) -> Grammar:
    """Without the facts on words that only the held-out examples have, in any form."""
    lemmas = {fact.lemma for fact in grammar.facts if fact.text in dictionary.entries} - {""}
    return grammar._replace(
        facts=[
            fact
            for fact in grammar.facts
            if fact.is_ending or fact.text in dictionary.entries or fact.lemma in lemmas
        ]
    )


class _Held:
    """The pairs that are held out, by their words."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self.pairs = {pair.id: pair for pair in pairs}
        self._with_word: tuple[dict[str, set[int]], ...] = ({}, {})
        for pair in pairs:
            for side, with_word in enumerate(self._with_word):
                for word in pair.side(side).tokens:
                    with_word.setdefault(word, set()).add(pair.id)

    def having(self, side: Side, number: int) -> set[int]:
        """Those in whose language of this `number` a side of a template occurs."""
        holders = [self._with_word[number].get(word, set()) for word in side.words]
        found = set.intersection(*holders) if holders else self.pairs
        return {n for n in found if occurs(side.symbols, self.pairs[n].side(number).tokens)}


def _templates_left(
    templates: Sequence[Template], held: _Held, pairs: Sequence[Pair], lexicon: Lexicon | None
) -> Iterator[Template]:
    """With a `lexicon`, a template goes if pruning would not have trusted what is left of it."""
    stored: dict[object, Pair] = {(p.source.tokens, p.target.tokens): p for p in reversed(pairs)}
    for template in templates:
        if USER in template.methods or DICTIONARY in template.methods:
            yield template
            continue
        if template.is_general:
            # It is counted over classes, so a few examples more or less hardly move its figures.
            if template.count - len(held.pairs.keys() & template.examples) > 1:
                yield template
            continue
        left = _recounted(template, held)
        pair = stored.get((template.source.symbols, template.target.symbols))
        methods = tuple(method for method in template.methods if method != EXAMPLE)
        if EXAMPLE in template.methods and pair:
            yield (left or template)._replace(links=pair.links or template.links)
        elif left and methods and (left is template or not lexicon or _is_trusted(left, lexicon)):
            yield left._replace(methods=methods)


def _recounted(template: Template, held: _Held) -> Template | None:
    """None if no other example shows it."""
    sources, targets = held.having(template.source, 0), held.having(template.target, 1)
    examples = tuple(number for number in template.examples if number not in held.pairs)
    if not (sources or targets) and examples == template.examples:
        return template
    count = len(examples)
    if template.count > len(template.examples):  # It does not cite them all.
        count = max(template.count - len(sources & targets), count)

    def recounted(use: Use, having: set[int]) -> Use:
        total = template.count / max(use.confidence, 1e-9)
        smoothing = min(total - template.count, 0.5)
        return use._replace(confidence=count / max(total - len(having), count + smoothing, count))

    if not count:
        return None
    forward, backward = recounted(template.forward, sources), recounted(template.backward, targets)
    return template._replace(count=count, examples=examples, forward=forward, backward=backward)


def _is_trusted(template: Template, lexicon: Lexicon) -> bool:
    """One example alone may no longer link two words, now that the held-out ones do not."""
    if template.count > 1 or not is_attested(template):
        return is_attested(template)
    word, other = str(template.source.symbols[0]), str(template.target.symbols[0])
    return lexicon.forward.probability(word, other) >= RELIABLE
