"""Making sure that a rule cites only examples in which a reader can find it."""

from collections.abc import Iterable

from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.templates.matching import contains
from ebmt_prolog.templates.template import Template


def truly_cited(templates: Iterable[Template], pairs: Iterable[Pair]) -> list[Template]:
    """The templates without the examples that lack them, whichever method named those."""
    sentences: dict[int, list[tuple[tuple[str, ...], tuple[str, ...]]]] = {}
    for pair in pairs:
        sentences.setdefault(pair.id, []).append((pair.source.tokens, pair.target.tokens))

    def checked(template: Template) -> Template:
        examples = tuple(
            id
            for id in template.examples
            if any(contains(*sides, template) for sides in sentences.get(id, ()))
        )
        if not (dropped := len(template.examples) - len(examples)):
            return template
        # The count follows, or `forget` would take the dropped ones for unnamed support.
        return template._replace(examples=examples, count=max(template.count - dropped, 1))

    return list(map(checked, templates))
