"""The trial model for tuning: what was learned, less the share of the held-out examples.

Aligning words again is quick. Learning templates is not, so their counts are corrected instead.
"""

from collections.abc import Container, Iterator, Sequence

from ebmt_prolog.learning.findings import Findings
from ebmt_prolog.learning.realignment import realign
from ebmt_prolog.methods.lexicon.dictionary import Lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.thesaurus import induced_thesaurus
from ebmt_prolog.methods.templates.matching import occurs
from ebmt_prolog.methods.templates.template import DICTIONARY, EXAMPLE, USER, Side, Template, Use
from ebmt_prolog.model.scoring.pruning import RELIABLE, is_attested
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.sentence import Sentence

_NO_EXAMPLE, _NO_SENTENCE = Example(" ", " "), Sentence(())


@collector_paused()
def without_examples(findings: Findings, ids: Container[int], *, can_cut: bool) -> Findings:
    """Each of those examples is left blank, so the others keep their numbers."""
    held = [
        p for p, (id, _) in zip(findings.aligned.pairs, findings.runs, strict=True) if id in ids
    ]
    pairs = list(findings.aligned.pairs)
    for pair in held:
        pairs[pair.id - 1] = Pair(pair.id, _NO_SENTENCE, _NO_SENTENCE)
    aligned = realign(pairs, (), findings.entries, findings.aligned.background)
    lexicon = aligned.lexical.lexicon
    classes = [
        {word: number for word, number in own.items() if word in dictionary.entries}
        for own, dictionary in zip(findings.classes, lexicon, strict=True)
    ]
    left = _templates_left(
        findings.templates, _Held(held), aligned.pairs, lexicon if can_cut else None
    )
    return findings._replace(
        examples=[_NO_EXAMPLE if id in ids else e for id, e in enumerate(findings.examples, 1)],
        runs=[(id, _NO_EXAMPLE if id in ids else run) for id, run in findings.runs],
        aligned=aligned,
        files=findings.trial_files,
        classes=classes,
        thesaurus=induced_thesaurus(*classes) if findings.thesaurus.induced else findings.thesaurus,
        templates=aligned.weighed(left),
    )


class _Held:
    """The pairs that are held out, by their words."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self._pairs = {pair.id: pair for pair in pairs}
        self._with_word: tuple[dict[str, set[int]], ...] = ({}, {})
        for pair in pairs:
            for side, with_word in enumerate(self._with_word):
                for word in pair.side(side).tokens:
                    with_word.setdefault(word, set()).add(pair.id)

    def __contains__(self, number: int) -> bool:
        return number in self._pairs

    def having(self, side: Side, number: int) -> set[int]:
        """Those in whose language of this `number` a side of a template occurs."""
        found = set(self._pairs) if not side.words else None
        for word in side.words:
            holders = self._with_word[number].get(word, set())
            if not (found := holders if found is None else found & holders):
                break
        return {n for n in found or () if occurs(side.symbols, self._pairs[n].side(number).tokens)}


def _templates_left(
    templates: Sequence[Template], held: _Held, pairs: Sequence[Pair], lexicon: Lexicon | None
) -> Iterator[Template]:
    """With a `lexicon`, a template goes if pruning would not have trusted what is left of it."""
    stored: dict[object, Pair] = {(p.source.tokens, p.target.tokens): p for p in reversed(pairs)}
    for template in templates:
        if USER in template.methods or DICTIONARY in template.methods:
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
    examples = tuple(number for number in template.examples if number not in held)
    if not (sources or targets) and examples == template.examples:
        return template
    cites_all = template.count <= len(template.examples)
    count = (
        len(examples) if cites_all else max(template.count - len(sources & targets), len(examples))
    )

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
