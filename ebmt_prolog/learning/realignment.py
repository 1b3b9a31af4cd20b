"""Aligning a corpus's words anew, and what follows from that: dictionaries and lexical weights."""

from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from ebmt_prolog.learning import cleaning
from ebmt_prolog.methods.lexicon.dictionary import Words
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.word_alignment import align_words
from ebmt_prolog.methods.templates.template import USER, Template
from ebmt_prolog.model.scoring.lexical import LexicalModel, unlinked_rates
from ebmt_prolog.model.scoring.mixing import mixed_lexical


class AlignedCorpus(NamedTuple):
    pairs: list[Pair]
    """All of them. One that nothing is learned from has no alignment."""
    sound: list[Pair]
    """Those to learn from."""
    lexical: LexicalModel
    background: LexicalModel | None

    def weighed(self, templates: Iterable[Template]) -> list[Template]:
        """Each with its lexical weights, by the background's dictionaries too, and best first."""
        lexical = mixed_lexical(self.lexical, self.background) if self.background else self.lexical
        found = []
        for template in templates:
            ahead, back = (1.0, 1.0) if USER in template.methods else lexical.weights(template)
            forward = template.forward._replace(lexical=ahead)
            backward = template.backward._replace(lexical=back)
            found.append(template._replace(forward=forward, backward=backward))
        return sorted(found, key=_usefulness, reverse=True)


def _usefulness(template: Template) -> tuple[bool, float]:
    """The user's own first; then by how many examples a rule gets right, both ways."""
    reliability = template.forward.confidence + template.backward.confidence
    return USER in template.methods, template.count * reliability


def realign(
    pairs: Sequence[Pair],
    new: Container[int],
    known: Iterable[tuple[Words, Words]] = (),
    background: LexicalModel | None = None,
) -> AlignedCorpus:
    """Align the pairs that had an alignment, and those at the positions `new`.

    A new pair whose words turn out not to translate each other stays without one.
    """
    positions = [position for position, pair in enumerate(pairs) if pair.links or position in new]
    hints = background.lexicon if background else None
    aligned, lexicon = align_words([pairs[p] for p in positions], known, background=hints)
    is_misaligned = cleaning.misalignment_test(lexicon)
    updated, sound = list(pairs), []
    for position, pair in zip(positions, aligned, strict=True):
        if not (position in new and is_misaligned(pair)):
            updated[position] = pair
            sound.append(pair)
    lexical = LexicalModel(lexicon, (unlinked_rates(sound, 0), unlinked_rates(sound, 1)))
    return AlignedCorpus(updated, sound, lexical, background)
