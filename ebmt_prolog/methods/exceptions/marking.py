"""Mark templates as general, exceptional or neutral, in both directions."""

from collections.abc import Sequence

from ebmt_prolog.collector import collector_paused
from ebmt_prolog.lexicon.dictionary import Lexicon
from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.exceptions.pattern import PatternReader
from ebmt_prolog.methods.exceptions.steps import NEUTRAL, Mark, identify
from ebmt_prolog.methods.exceptions.trees import Fragment, fragment
from ebmt_prolog.templates.template import USER, Side, Template, Use

Trees = tuple[Fragment | None, Fragment | None]


@collector_paused()
def mark(
    templates: Sequence[Template], pairs: Sequence[Pair], lexicon: Lexicon, thesaurus: Thesaurus
) -> list[Template]:
    """The templates in the same order, with new statuses and single-quoted words.

    Each is judged against these templates alone. `pairs` are needed only for their trees.
    """
    parsed = {pair.id: pair for pair in pairs if pair.source.heads or pair.target.heads}
    trees = [_trees(template, parsed) for template in templates]
    forward = _marks(templates, trees, lexicon, thesaurus, backward=False)
    backward = _marks(templates, trees, lexicon.reversed(), thesaurus, backward=True)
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
        if not (template.backward if backward else template.forward).enabled:
            continue
        if backward:
            pattern = reader.read(target, source, [(j, i) for i, j in template.links], right, left)
        else:
            pattern = reader.read(source, target, template.links, left, right)
        if pattern:
            patterns[number] = pattern
    return identify(patterns, synonyms=not thesaurus.induced)


def _marked(template: Template, forward: Mark, backward: Mark) -> Template:
    source, target, links, methods, count, examples, ahead, back = template
    # A person who writes a template chooses its quotes.
    if USER not in methods or examples:
        source, target = _quoted(source, forward), _quoted(target, backward)
    ahead, back = _with_status(ahead, forward), _with_status(back, backward)
    return Template(source, target, links, methods, count, examples, ahead, back)


def _quoted(side: Side, mark: Mark) -> Side:
    return side if side.exact == mark.exact else Side(*side[:3], mark.exact)


def _with_status(use: Use, mark: Mark) -> Use:
    return use if use.status == mark.status else Use(*use[:2], mark.status, use.enabled)
