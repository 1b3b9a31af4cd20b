"""Joining the translations of a message's runs or plural branches."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain, islice
from math import prod
from typing import TypeAlias

from ebmt_prolog.support.result import STRUCTURE, Alternative, Kind, Proof, Translation
from ebmt_prolog.text.structure.offsets import Span
from ebmt_prolog.translation.assembly import variations
from ebmt_prolog.translation.verification import doubted

Locate: TypeAlias = Callable[[Span], Span]
"""From offsets in a piece to offsets in the whole."""


def composed(
    source: str,
    pieces: Sequence[Translation],
    write: Callable[[Sequence[str]], str],
    rate: Callable[[Sequence[float]], float],
    nbest: int,
) -> Translation:
    """Without a proof. `write` and `rate` take a text and a confidence for each piece."""
    options = [[Alternative(p.text, p.confidence, p.ready), *p.alternatives] for p in pieces]
    found: dict[str, Alternative] = {}
    confidence = 1.0
    for chosen in islice(variations(options), nbest):
        confidence = min(confidence, round(rate([each.confidence for each in chosen]), 3))
        ready = min(round(prod({each.text: each.ready for each in chosen}.values()), 3), confidence)
        text = write([each.text for each in chosen])
        found.setdefault(text, Alternative(text, confidence, ready))
    best, *others = found.values()
    kind: Kind = "template" if len(pieces) == 1 and pieces[0].kind != "assembled" else "assembled"
    unknown = _distinct(piece.unknown for piece in pieces)
    # A word is no name if one sentence has it as an ordinary word.
    ordinary = {word for piece in pieces for word in piece.unknown if word not in piece.names}
    least_sure = sorted(pieces, key=lambda piece: piece.confidence)
    whole = Translation(
        source=source,
        text=best.text,
        confidence=best.confidence,
        kind=kind,
        unknown=unknown,
        alternatives=tuple(others),
        features=_summed_features(pieces),
        nearest=next((piece.nearest for piece in least_sure if piece.nearest), None),
        warnings=_distinct(piece.warnings for piece in pieces),
        fault=next((piece.fault for piece in pieces if piece.fault), None),
        ready=best.ready,
        background=_distinct(piece.background for piece in pieces),
        guessed=_distinct(piece.guessed for piece in pieces),
        names=tuple(word for word in unknown if word not in ordinary),
        negation_in_doubt=any(piece.negation_in_doubt for piece in pieces),
    )
    # However sure the other sentences are, they do not make up for one in doubt.
    return doubted(whole, [piece.doubt for piece in pieces if piece.doubt][:1])


def with_proof(whole: Translation, children: Sequence[Proof]) -> Translation:
    """`children` have their offsets in the whole. One that covers it all is the proof."""
    if len(children) == 1 and children[0].target.strip() == whole.text.strip():
        return replace(whole, proof=children[0])
    proof = Proof(
        rule=STRUCTURE,
        source=whole.source,
        target=whole.text,
        children=tuple(children),
        confidence=whole.confidence,
        source_span=(0, len(whole.source)),
        target_span=(0, len(whole.text)),
    )
    return replace(whole, proof=proof)


def relocated(proof: Proof, in_source: Locate, in_target: Locate) -> Proof:
    return replace(
        proof,
        source_span=in_source(proof.source_span),
        target_span=in_target(proof.target_span),
        children=tuple(relocated(child, in_source, in_target) for child in proof.children),
    )


def shifted(by: int) -> Locate:
    return lambda span: (span[0] + by, span[1] + by)


def found_in(whole: str, piece: str) -> Locate:
    """A branch that is not spelled out in one place, as `# files` is not, stands for the whole."""
    start = whole.find(piece)
    return shifted(start) if start >= 0 else lambda _: (0, len(whole))


def _distinct(groups: Iterable[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(chain.from_iterable(groups)))


def _summed_features(pieces: Sequence[Translation]) -> dict[str, tuple[float, float]]:
    summed: dict[str, tuple[float, float]] = {}
    for piece in pieces:
        for name, (value, weight) in piece.features.items():
            summed[name] = summed.get(name, (0.0,))[0] + value, weight
    return summed
