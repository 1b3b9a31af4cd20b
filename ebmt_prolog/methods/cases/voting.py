"""Adapted cases that agree become one proposal, with the evidence for it as features."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.cases.reuse import Adaptation
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import Symbol, Use

MOST_PROPOSALS = 40
DOUBT = 0.5
"""The weight of an abstention in every vote, so that a lone distant case is not unanimous."""

Spans: TypeAlias = tuple[tuple[int, int], ...]
"""A proposal's span and its slots, which together fix its source side."""


class Vote(NamedTuple):
    adaptation: Adaptation
    weight: float
    """The sub-case's similarity times that of its whole example."""


def elect(votes: Iterable[Vote]) -> list[Proposal]:
    """The proposals that translate most words from the most similar cases, best first."""
    ballots: dict[tuple[Spans, tuple[Symbol, ...]], dict[int, Vote]] = {}
    for vote in votes:
        adaptation = vote.adaptation
        key = ((adaptation.match.new[:2], *adaptation.slots), adaptation.target)
        ballots.setdefault(key, {}).setdefault(adaptation.pair.id, vote)
    cast: dict[Spans, float] = {}
    ranked = []
    for (source, _), ballot in ballots.items():
        agreeing = sorted(ballot.values(), key=lambda vote: -vote.weight)
        cast[source] = cast.get(source, 0.0) + sum([vote.weight for vote in agreeing])
        ranked.append((agreeing[0].weight * agreeing[0].adaptation.words, source, agreeing))
    ranked.sort(key=lambda item: -item[0])
    return [_proposal(agreeing, cast[source]) for _, source, agreeing in ranked[:MOST_PROPOSALS]]


def _proposal(agreeing: list[Vote], cast: float) -> Proposal:
    """`cast` is the weight of all votes on the same source side."""
    best, weight = agreeing[0]
    agreement = sum([vote.weight for vote in agreeing]) / (cast + DOUBT)
    alignments = [best.alignment, *[edit.alignment for edit in best.edits]]
    misalignment = sum([1 - alignment.similarity for alignment in alignments])
    features = {
        # These two are scaled by the words that a proposal translates, so that they add up.
        "case_similarity": best.words * weight,
        "case_agreement": best.words * agreement,
        "case_misalignment": misalignment,
    }
    proposal = best.proposal()
    template = proposal.template._replace(count=len(agreeing), forward=Use(agreement))
    return proposal._replace(template=template, features=features)
