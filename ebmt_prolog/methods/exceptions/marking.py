"""Mark templates as general, exceptional or neutral, in both directions."""

from collections.abc import Iterator, Sequence

from ebmt_prolog.methods.exceptions.idioms import idioms
from ebmt_prolog.methods.exceptions.pattern import Fragment, PatternReader, fragment
from ebmt_prolog.methods.exceptions.steps import NEUTRAL, Mark, identify
from ebmt_prolog.methods.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.templates.template import (
    EXAMPLE,
    EXAMPLES_KEPT,
    METHODS,
    USER,
    Side,
    Template,
    Use,
)
from ebmt_prolog.support.gc_control import collector_paused

Trees = tuple[Fragment | None, Fragment | None]


@collector_paused()
def mark(
    templates: Sequence[Template], pairs: Sequence[Pair], lexicon: Lexicon, thesaurus: Thesaurus
) -> list[Template]:
    """The templates in the same order, with new statuses and single-quoted words.

    Each is judged against these templates alone. `pairs` give the trees and the corpus's size, and
    without a thesaurus the evidence for exceptions.
    """
    parsed = {pair.id: pair for pair in pairs if pair.source.heads or pair.target.heads}
    trees = [_trees(template, parsed) for template in templates]
    forward = _marks(templates, trees, lexicon, thesaurus, backward=False)
    backward = _marks(templates, trees, lexicon.reversed(), thesaurus, backward=True)
    if thesaurus.induced:
        forward |= idioms(templates, pairs, backward=False)
        backward |= idioms(templates, pairs, backward=True)
    elif len(pairs) < LARGE_CORPUS:
        forward |= dict(_parts(templates, forward, backward=False))
        backward |= dict(_parts(templates, backward, backward=True))
    return [
        _marked(template, forward.get(number, NEUTRAL), backward.get(number, NEUTRAL))
        for number, template in enumerate(templates)
    ]


def _trees(template: Template, parsed: dict[int, Pair]) -> Trees:
    for example in template.examples if parsed else ():
        if pair := parsed.get(example):
            return (
                fragment(template.source.symbols, pair.source),
                fragment(template.target.symbols, pair.target),
            )
    return None, None


def _marks(
    templates: Sequence[Template],
    trees: Sequence[Trees],
    lexicon: Lexicon,
    thesaurus: Thesaurus,
    backward: bool,
) -> dict[int, Mark]:
    reader = PatternReader(lexicon, thesaurus)
    patterns = {}
    for number, (template, (left, right)) in enumerate(zip(templates, trees, strict=True)):
        source, target = template.source.symbols, template.target.symbols
        if not template.use(backward).enabled:
            continue
        if backward:
            pattern = reader.read(target, source, [(j, i) for i, j in template.links], right, left)
        else:
            pattern = reader.read(source, target, template.links, left, right)
        if pattern:
            patterns[number] = pattern
    return identify(patterns, synonyms=not thesaurus.induced)


def _parts(
    templates: Sequence[Template], marks: dict[int, Mark], backward: bool
) -> Iterator[tuple[int, Mark]]:
    """New marks for the templates that carry the extra words of exceptional examples alone.

    One that has lost the root behind those words cannot be confined by quotes, so it is switched
    off. In one that has the root, the root accounts for them, whatever the dictionary says.
    """
    examples = {
        example: mark
        for number, mark in marks.items()
        if mark.surplus and EXAMPLE in templates[number].methods
        for example in templates[number].examples
    }
    for number, template in enumerate(templates):
        ids = template.examples
        if not 0 < len(ids) < EXAMPLES_KEPT or not all(id in examples for id in ids):
            continue
        origins = [examples[id] for id in ids]
        sides = template.side(backward), template.side(not backward)
        source, target = (set(map(fold, side.words)) for side in sides)
        if all(origin.root in source and origin.surplus <= target for origin in origins):
            if marks.get(number, NEUTRAL).surplus:
                # The root is quoted, even if the part alone puts the blame on another word.
                roots = {origin.root for origin in origins}
                places = (k for k, s in enumerate(sides[0].symbols) if fold(str(s)) in roots)
                exact = tuple(sorted({*marks[number].exact, *places}))
                yield number, marks[number]._replace(exact=exact, explained=True)
        elif _is_unconfined(template, sides[0]) and all(
            origin.root not in source and origin.surplus & target for origin in origins
        ):
            yield number, Mark("extra-exceptional", enabled=False)


def _is_unconfined(template: Template, source: Side) -> bool:
    """Whether it was learned, and no semantic category of several examples keeps it in place."""
    confined = template.count > 1 and any("/" in slot for slot in source.slots)
    return set(template.methods) <= set(METHODS) and not confined


def _marked(template: Template, forward: Mark, backward: Mark) -> Template:
    source, target, links, methods, count, examples, ahead, back = template
    # A person who writes a template chooses its quotes.
    if USER not in methods or examples:
        source, target = _quoted(source, forward), _quoted(target, backward)
    ahead, back = _with_status(ahead, forward), _with_status(back, backward)
    return Template(source, target, links, methods, count, examples, ahead, back)


def _quoted(side: Side, mark: Mark) -> Side:
    return side if side.exact == mark.exact else side._replace(exact=mark.exact)


def _with_status(use: Use, mark: Mark) -> Use:
    lexical = 1.0 if mark.explained else use.lexical
    return Use(use.confidence, lexical, mark.status, use.enabled and mark.enabled)
