"""Watanabe's marks for the examples that a change touches, judged among their nearest ones."""

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

from ebmt_prolog.methods.exceptions import mark
from ebmt_prolog.templates.template import Template

if TYPE_CHECKING:
    from ebmt_prolog.translating.direction import Direction


def is_marked(direction: "Direction") -> bool:
    contents = direction.contents
    return "exceptions" in contents.methods and contents.manifest.get("marking", True)


def remarked(
    direction: "Direction", ids: Iterable[int], gone: Collection[int]
) -> dict[int, Template]:
    """By example id, the corrections among `ids`, and the learned ones that have a new mark.

    `learn` judged each against all the rules. So a mark stands unless it comes out differently
    with and without the change, which puts in the corrections and takes out those `gone`.
    """
    revision, rules = direction.revision, direction.learned.rules
    templates = {
        id: direction.table.rule(rules[id - 1])
        if id <= revision.learned
        else revision.template(id, direction.side)
        for id in sorted(set(ids))
        if id > revision.learned or rules[id - 1] >= 0
    }
    pairs = [revision.pair(id, direction.side) for id in templates]
    before, after = (
        dict(
            zip(
                chosen,
                mark(
                    [templates[id] for id in chosen], pairs, direction.lexicon, direction.thesaurus
                ),
                strict=True,
            )
        )
        for chosen in (
            [id for id in templates if id <= revision.learned],
            [id for id in templates if id not in gone],
        )
    )
    return {id: template for id, template in after.items() if template != before.get(id)}
