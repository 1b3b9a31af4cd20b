"""Making sure that a rule cites only examples in which a reader can find it."""

from collections.abc import Iterable, Sequence

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.matching import contains
from ebmt_prolog.methods.templates.template import Template


def citing_examples(
    templates: Iterable[Template], pairs: Sequence[Pair], ids: Sequence[int]
) -> list[Template]:
    """The methods name `pairs` by their numbers, from 1. `ids` has the example of each pair.

    A pair that lacks the template is dropped, whichever method named it.
    """

    def cited(template: Template) -> Template:
        named = ((pairs[number - 1], ids[number - 1]) for number in template.examples)
        holding = (id for p, id in named if contains(p.source.tokens, p.target.tokens, template))
        examples = tuple(dict.fromkeys(holding))
        if examples == template.examples:
            return template
        # The count follows, or `forget` would take the dropped ones for unnamed support.
        count = template.count - len(template.examples) + len(examples)
        return template._replace(examples=examples, count=max(count, 1))

    return list(map(cited, templates))
