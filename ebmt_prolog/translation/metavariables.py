"""Translating the words in angle brackets of a usage line, as in `add <file>`.

The search takes them for tags, so they are put into the finished draft.
"""

from collections import Counter, defaultdict
from dataclasses import replace

from ebmt_prolog.support.result import ENGINE, SISTER, Request, Translation
from ebmt_prolog.text.placeholders import METAVARIABLE
from ebmt_prolog.text.structure.conventions import WITNESSES
from ebmt_prolog.text.structure.offsets import Splice, Spliced
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.proof import relocated


def with_metavariables(direction: Direction, request: Request, draft: Translation) -> Translation:
    """With the memory's word for each, or else an engine's, if the translators translate most."""
    if draft.fault or not METAVARIABLE.search(request.text):
        return draft
    corrections, votes = direction.corrections, defaultdict[str, Counter[str]](Counter)
    for id in corrections.current_ids():
        for word, other in _paired(*corrections.example(id, direction.side)[:2]):
            # A correction outvotes the examples, and the corrections before it.
            votes[word][other] += 1 if id <= corrections.learned_count else id * id
    usual = {word: own.most_common(1)[0][0] for word, own in votes.items()}
    if sum(word != other for word, other in usual.items()) < max(WITNESSES, len(usual) / 2):
        return draft
    answers = (a.text for a in request.answers if not (a.sentence or a.engine.startswith(SISTER)))
    new = {
        w: other for text in answers for w, other in _paired(request.text, text) if w not in usual
    }
    words = usual | new
    found = (each for each in METAVARIABLE.finditer(draft.text) if each[0] in request.text)
    spliced = Spliced(draft.text, (Splice(*m.span(), words.get(m[0], m[0])) for m in found))
    proof = draft.proof and relocated(draft.proof, lambda span: span, spliced.new_span)
    given = ((ENGINE, other) for word, other in new.items() if other != word)
    return replace(
        draft,
        text=spliced.text,
        proof=proof and replace(proof, target=spliced.text),
        from_engines=(*draft.from_engines, *given),
    )


def _paired(source: str, target: str) -> list[tuple[str, str]]:
    """In order. There are none unless both texts have as many, and none has plainly moved."""
    ours, theirs = ([each[0] for each in METAVARIABLE.finditer(text)] for text in (source, target))
    pairs = list(zip(ours, theirs, strict=False))
    has_moved = any(other != word and other in ours for word, other in pairs)
    return [] if has_moved or len(ours) != len(theirs) else pairs
