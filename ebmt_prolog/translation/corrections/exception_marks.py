"""Marking exceptions again (Watanabe) among the examples near a correction."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from ebmt_prolog.methods.exceptions import mark
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import Symbol, Template
from ebmt_prolog.translation.corrections.state import Corrections
from ebmt_prolog.translation.decoder.lattice import Reading
from ebmt_prolog.translation.decoder.memory import Near
from ebmt_prolog.translation.decoder.resources import Resources


def is_marked(resources: Resources) -> bool:
    return resources.uses("exceptions") and resources.contents.manifest.get("marking", True)


def remarked(
    resources: Resources, corrections: Corrections, ids: Iterable[int], gone: Collection[int]
) -> dict[int, Template]:
    """By example id, the corrections among `ids`, and the learned ones that have a new mark.

    `learn` judged each against all the rules. So a mark stands unless it comes out differently
    with and without the change, which puts in the corrections and takes out those `gone`.
    """
    side, memory = resources.side, resources.memory
    templates = {}
    for id in sorted(set(ids)):
        if id > corrections.learned_count:
            templates[id] = corrections.template(id, side)
        elif rule := memory.rule(id):
            templates[id] = rule
    pairs = [corrections.pair(id, side) for id in templates]
    lexicon = corrections.lexical.lexicon.reversed() if side else corrections.lexical.lexicon

    def marked(chosen: list[int]) -> dict[int, Template]:
        found = mark([templates[id] for id in chosen], pairs, lexicon, resources.thesaurus)
        return dict(zip(chosen, found, strict=True))

    before = marked([id for id in templates if id <= corrections.learned_count])
    after = marked([id for id in templates if id not in gone])
    return {id: template for id, template in after.items() if template != before.get(id)}


def confined(
    rules: list[Proposal],
    readings: list[dict[str, Reading]],
    near: Sequence[Near],
    resources: Resources,
    corrections: Corrections,
) -> tuple[list[Proposal], list[dict[str, Reading]]]:
    """Nothing takes the place of a word that has become exceptional through a correction.

    The compiled rules cannot be marked again, so the readings that reach the word go instead.
    With induced classes, marks rest on the whole corpus, which a correction does not outweigh.
    """
    ids = [pair.id for pair, _ in near]
    is_near_a_correction = max(ids, default=0) > corrections.learned_count
    if not is_near_a_correction or resources.thesaurus.induced or not is_marked(resources):
        return rules, readings
    quoted = {
        id: {rule.source.symbols[place] for place in rule.source.exact}
        for id, rule in remarked(resources, corrections, ids, gone=()).items()
    }
    exceptional = set().union(*quoted.values())
    readings = [
        {w: r for w, r in choices.items() if r.feature != "stretch" or w not in exceptional}
        for choices in readings
    ]
    return [rule for rule in rules if _respects(rule.template, quoted)], readings


def _respects(template: Template, quoted: Mapping[int, set[Symbol]]) -> bool:
    """Whether a piece of an exceptional example has the exceptional words, or is a single word."""
    symbols = template.source.symbols
    wanted = [quoted.get(id, set()) for id in template.examples]
    return len(symbols) == 1 or not wanted or any(words.issubset(symbols) for words in wanted)
