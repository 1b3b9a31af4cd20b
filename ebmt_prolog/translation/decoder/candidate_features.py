"""The reranking features, which need a whole translation and so are hidden from the search."""

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import chain, pairwise
from typing import TypeAlias

import numpy as np

from ebmt_prolog.model.background.wording import general
from ebmt_prolog.model.scoring.context import ContextModel, placing
from ebmt_prolog.model.scoring.features import COLUMN
from ebmt_prolog.model.scoring.ngrams import Array
from ebmt_prolog.text.words import final_sign
from ebmt_prolog.translation.decoder.derivation import Derivation
from ebmt_prolog.translation.decoder.grammar_features import grammar_features
from ebmt_prolog.translation.decoder.plural_forms import misinflections
from ebmt_prolog.translation.decoder.proposer import Proposals
from ebmt_prolog.translation.decoder.resources import Resources
from ebmt_prolog.translation.engine.span_types import Analysis

Vouched: TypeAlias = Callable[[Derivation], Collection[str]]
"""Gives the words of those of its rules that a person has written."""

_OVERLAP_COLUMNS = slice(COLUMN["overlap_1"], COLUMN["overlap_4"] + 1)


class _Context:
    """What a context model, the user's or the background's, makes of one source."""

    def __init__(
        self, model: ContextModel, tokens: Sequence[str], spell: Callable[[str], str] | None = None
    ) -> None:
        self._model, self._spell = model, spell
        self._around = model.surroundings(self._spelled(tokens))
        self.order = model.order.distributions(self._around)

    def _spelled(self, tokens: Sequence[str]) -> Sequence[str]:
        return list(map(self._spell, tokens)) if self._spell else tokens

    def word_order(self, placings: Sequence[Sequence[int]]) -> Array:
        return np.asarray(self.order[np.arange(len(self.order)), placings].sum(1))

    def choices(self, derivations: Sequence[Derivation]) -> Array:
        linked = [(self._spelled(each.tokens), each.origins) for each in derivations]
        return self._model.choices(self._around, linked)


class CandidateFeatures:
    def __init__(self, resources: Resources, tokens: Sequence[str], proposals: Proposals) -> None:
        self._resources, self._tokens = resources, tokens
        self._near, self._judge = proposals.near, proposals.judge
        self._rules = proposals.rules
        self._own = _Context(resources.context, tokens)
        borrowing = resources.proposer.background
        self._terms = borrowing.contested(tokens) if borrowing else []
        self._theirs = None
        if (background := resources.background) and background.is_large:
            self._theirs = _Context(background.context, tokens, general)

    @property
    def order(self) -> Array:
        """For each token and the end, the log probability of each place for its translation."""
        return (self._own.order + self._theirs.order) / 2 if self._theirs else self._own.order

    def fill(
        self,
        features: Array,
        derivations: Sequence[Derivation],
        vouched: Vouched,
        analysis: Analysis,
    ) -> None:
        """`features` has a row for each derivation."""
        resources, outputs = self._resources, [each.tokens for each in derivations]
        if resources.uses("cases"):
            near = [(pair.target.tokens, similarity) for pair, similarity in self._near]
            features[:, _OVERLAP_COLUMNS] = overlaps(outputs, near)
        classes = [list(map(resources.word_class, output)) for output in outputs]
        placings = [placing(each.origins, len(self._tokens)) for each in derivations]
        sign = final_sign(self._tokens)
        features[:, COLUMN["class_model"]] = resources.table.class_model.score(classes)
        features[:, COLUMN["word_order"]] = self._own.word_order(placings)
        features[:, COLUMN["context"]] = self._own.choices(derivations)
        features[:, COLUMN["final_sign"]] = [final_sign(output) != sign for output in outputs]
        words = resources.table.grammar.traits.words
        for name, values in grammar_features(derivations, self._tokens, analysis, words).items():
            features[:, COLUMN[name]] = values
        source, target = self._judge.accountant.accounts(self._tokens, outputs)
        features[:, COLUMN["dropped"]] = source.lacking
        features[:, COLUMN["added"]] = target.lacking
        features[:, COLUMN["source_support"]] = source.likelihood
        if self._judge.polarity.has_negator(self._tokens, outputs):
            changes = [self._changes_negation(each, vouched) for each in derivations]
            features[:, COLUMN["polarity"]] = changes
        corrections = (p for p, _ in self._near if p.id > resources.memory.learned_count)
        corrected = (word for pair in corrections for word in pair.target.tokens)
        wrong = misinflections(derivations, self._rules, corrected)
        features[:, COLUMN["plural_form"]] = -np.array(wrong, float)
        for term in self._terms:
            features[:, COLUMN["lost_term"]] += [not term.is_in(output) for output in outputs]
        if (background := resources.background) and self._theirs:
            features[:, COLUMN["background_language_model"]] = background.word_scores(outputs)
            features[:, COLUMN["background_class_model"]] = background.class_scores(outputs)
            features[:, COLUMN["background_word_order"]] = self._theirs.word_order(placings)
            features[:, COLUMN["background_context"]] = self._theirs.choices(derivations)

    def _changes_negation(self, derived: Derivation, vouched: Vouched) -> bool:
        """The rules are looked through only in the rare case that it matters."""
        mismatch, both = self._judge.mismatch, (self._tokens, derived.tokens)
        return bool(mismatch(*both) and mismatch(*both, vouched(derived)))


def overlaps(
    candidates: Sequence[Sequence[str]], near: Sequence[tuple[Sequence[str], float]]
) -> list[list[float]]:
    """For each candidate and order, the sum over its n-grams of their support.

    An n-gram's support is the similarity of the nearest example whose translation has it.
    """
    support: dict[object, float] = {}
    for target, similarity in sorted(near, key=lambda example: example[1]):
        support.update(dict.fromkeys(chain(*_ngrams(target)), similarity))
    return [
        [sum(filter(None, map(support.get, ngrams))) for ngrams in _ngrams(candidate)]
        for candidate in candidates
    ]


def _ngrams(tokens: Sequence[str]) -> tuple[Iterable[object], ...]:
    """Of one to four words. The edges count as words from the second on."""
    a = ("", *tokens, "")
    b, c, d = a[1:], a[2:], a[3:]
    return tokens, pairwise(a), zip(a, b, c, strict=False), zip(a, b, c, d, strict=False)
