"""The translator's checks that a draft keeps its source's placeholders, markup and layout.

`verified` is the verdict, and every derived translation gets it once. The other two only help to
choose a candidate that will pass.
"""

from collections.abc import Sequence
from dataclasses import replace

from ebmt_prolog.support.result import Translation
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.offsets import Span
from ebmt_prolog.text.structure.restoring import projected
from ebmt_prolog.text.structure.verifier import structure_fault, text_fault, token_fault
from ebmt_prolog.translation.decoder.derivation import Derivation
from ebmt_prolog.translation.decoder.search import Candidates
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.verification import broken


def verified(direction: Direction, draft: Translation) -> Translation:
    """With its fault, if it has one. Sound runs can make a broken whole, as lone asterisks do.

    The source itself takes the place of a draft that would break the app. Other numbers, brackets
    or quotes would not.
    """
    source, conventions = draft.source, direction.conventions
    if not (fault := draft.fault or structure_fault(source, draft.text, conventions)):
        sound = (a for a in draft.alternatives if not structure_fault(source, a.text, conventions))
        return replace(draft, alternatives=tuple(sound))
    harm = structure_fault(source, draft.text, conventions, pairs=False)
    if harm and draft.text != source:
        copy = Translation(source, source, 0.0, "assembled", nearest=draft.nearest)
        return broken(copy, f"it is not translated, since in the best draft {harm}")
    return broken(draft, fault)


def run_fault(direction: Direction, source: str, draft: str) -> str | None:
    """How the draft of one run differs, if it does."""
    return text_fault(source, draft, direction.conventions[0])


def preferring_sound(
    direction: Direction, candidates: Candidates, enclosed: Sequence[Span]
) -> Candidates:
    """Those that keep the numbers and brackets, and the words of each `enclosed` span together."""
    source = Sentence(candidates.search.sentence.tokens)
    keeps_numbers = direction.conventions[1].keeps_numbers

    def is_sound(derived: Derivation) -> bool:
        target = Sentence(derived.tokens)
        is_together = all(projected(span, derived.tokens, derived.origins) for span in enclosed)
        return is_together and not token_fault(source, target, keeps_numbers=keeps_numbers)

    return candidates.preferring(list(map(is_sound, candidates.derivations)))
