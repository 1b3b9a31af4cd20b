"""For pruning: whether a template begins and ends at phrase boundaries."""

from collections.abc import Sequence

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.usage import Usage
from ebmt_prolog.methods.templates.matching import find
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.text.words import is_sign, is_word


def is_fragment(template: Template, usages: Sequence[Usage]) -> bool:
    """A single word never is."""
    if len(template.source.symbols) == len(template.target.symbols) == 1:
        return False
    return (
        _ends_in_mid_air(template, usages)
        or _has_idle_variable(template, usages)
        or _has_stray_sign(template)
    )


def is_cut_short(template: Template, examples: Sequence[Pair], usages: Sequence[Usage]) -> bool:
    """Whether all of several examples go on with the same content word, before or after a side.

    `way fare` is only ever seen in `one way fare`. This is the test of accessor variety.
    """
    for number, (side, usage) in enumerate(zip(template[:2], usages, strict=True)):
        sentences = (pair.target if number else pair.source for pair in examples)
        matches = [m for sentence in sentences if (m := find(side.symbols, sentence.tokens))]
        before = {fold(m.before[-1]) if m.before else "" for m in matches}
        after = {fold(m.after[0]) if m.after else "" for m in matches}
        for neighbours in (before, after):
            content = {word for word in neighbours if is_word(word)} - usage.function_words
            if len(matches) > 1 and len(content) == len(neighbours) == 1:
                return True
    return False


def loose_ends(template: Template) -> int:
    """How many tokens without a link stand first or last on a side."""
    count = 0
    for number, side in enumerate(template[:2]):
        linked = {link[number] for link in template.links}
        edges = {0, len(side.symbols) - 1} - linked
        count += sum(isinstance(side.symbols[edge], str) for edge in edges)
    return count


def _ends_in_mid_air(template: Template, usages: Sequence[Usage]) -> bool:
    """`open the` does, and so does `name of <-> nombre de`.

    A word that neither opens nor closes a clause may be a postposition or an ending. It passes
    where it translates a word of a side that is complete, as in `from X1 <-> Y1 から`.
    """
    open_sides = 0
    for number, (side, usage) in enumerate(zip(template[:2], usages, strict=True)):
        last = len(side.symbols) - 1
        if is_word(side.symbols[last]) and usage.never_closes(word := fold(side.words[-1])):
            is_linked = any(link[number] == last for link in template.links)
            if last and not (is_linked and usage.never_opens(word)):
                return True
            open_sides += 1
    return open_sides == 2 and min(len(side.symbols) for side in template[:2]) > 1


def _has_idle_variable(template: Template, usages: Sequence[Usage]) -> bool:
    """Whether a variable starts both sides, or ends both, beside words that do not need it.

    `help on X1` and `X1 is empty` need theirs. `the editor X1` is a phrase and whatever follows.
    """
    source, target = template.source.symbols, template.target.symbols
    for edge, inner, needs in ((0, 1, Usage.never_opens), (-1, -2, Usage.never_closes)):
        if isinstance(source[edge], int) and source[edge] == target[edge]:
            beside = (side[inner] if len(side) > 1 else 0 for side in (source, target))
            both = zip(usages, beside, strict=True)
            if not all(isinstance(word, str) and needs(usage, fold(word)) for usage, word in both):
                return True
    return False


def _has_stray_sign(template: Template) -> bool:
    """Only a sentence's frame ends in a stop, and nothing begins with one or ends in a comma."""
    for side in template[:2]:
        first, last = str(side.symbols[0]), str(side.symbols[-1])
        if len(side.symbols) > 1 and (first in ".,:;!?-。、，" or last in ",;-、，"):
            return True
    return not template.arity and is_sign(last) and template.source.symbols[-1] == last
