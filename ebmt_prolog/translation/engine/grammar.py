"""One direction's grammar, as the compiler leaves it for the search."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from ebmt_prolog.methods.grammar.grammar import Grammar
from ebmt_prolog.methods.grammar.words import Reading, Words
from ebmt_prolog.methods.templates.template import INFLECTS, Template
from ebmt_prolog.translation.engine.lexicon import Records
from ebmt_prolog.translation.engine.span_types import SpanTyper
from ebmt_prolog.translation.engine.traits import Traits, trait_name, trait_names

Nouns: TypeAlias = tuple[tuple[str, tuple[str, ...]], ...]
"""Words that the model has no fact for, each with its features."""

GRAMMAR = "grammar.json"


def summarise(ours: Grammar, theirs: Grammar, templates: Sequence[Template]) -> dict[str, Any]:
    """What is known before the rules are compiled. `templates` are those with conditions."""
    conditions = [each for template in templates for each in template.target.conditions]
    words = theirs.words()
    return {
        "words": [ours.words().tables, words.tables],
        "affinities": None if ours.affinities is None else ours.affinities.tolist(),
        "heads_last": [ours.is_head_last, theirs.is_head_last],
        "traits": trait_names(
            words, [*conditions, *(c for j in theirs.joints for c in j.conditions)]
        ),
        "wanted": sorted({trait_name(each) for each in conditions if each.name != INFLECTS}),
    }


def target_traits(summary: Mapping[str, Any], nouns: Nouns = ()) -> Traits:
    known, endings = summary["words"][1]
    words = Words(known | {noun: [Reading(features)] for noun, features in nouns}, endings)
    is_head_last = summary["heads_last"][1]
    return Traits(words, summary["traits"], summary["wanted"], is_head_last=is_head_last)


class CompiledGrammar:
    def __init__(self, folder: Path) -> None:
        summary = json.loads((folder / GRAMMAR).read_bytes())
        self.traits = target_traits(summary)
        self._summary = summary
        self.joints: list[str] = summary["joints"]
        """In template syntax, for proofs."""
        self.typer = SpanTyper(
            Words(*summary["words"][0]),
            np.array(summary["affinities"]) if summary["affinities"] else None,
            summary["types"],
            summary["exceptions"],
            is_head_last=summary["heads_last"][0],
        )

    def records(self, nouns: Nouns) -> Records:
        """With what corrections have shown of these nouns."""
        traits = target_traits(self._summary, nouns) if nouns else self.traits
        return Records(traits, self._summary["firsts"])
