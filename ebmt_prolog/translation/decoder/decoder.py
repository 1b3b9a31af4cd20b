"""One direction's feature weights, and its rules loaded into Prolog under those weights."""

from functools import cached_property, lru_cache, partial
from pathlib import Path

from ebmt_prolog.model.meaning.accounting import Accountant
from ebmt_prolog.model.scoring.features import Weights
from ebmt_prolog.model.store.weights import read_weights
from ebmt_prolog.translation.decoder.resources import Resources
from ebmt_prolog.translation.decoder.sentence_rules import Preparer
from ebmt_prolog.translation.engine.chart import Chart
from ebmt_prolog.translation.engine.query import SearchLimits

DEFAULT = SearchLimits(width=7, beam=9.0, pops=20, candidates=16)
FAST = SearchLimits(width=6, beam=7.0, pops=12, candidates=6)


class Decoder:
    def __init__(self, resources: Resources) -> None:
        self.resources = resources
        self.weights, self.calibration = read_weights(resources.contents, resources.side)
        self._is_weighed = False
        # One is for the learned dictionaries, and one for those with the corrections.
        self._preparers = lru_cache(2)(partial(Preparer, resources))

    def preparer(self, accountant: Accountant) -> Preparer:
        if self._preparers(accountant).is_full:  # A server meets new words without end.
            self._preparers.cache_clear()
        return self._preparers(accountant)

    @property
    def chart(self) -> Chart:
        """Prolog starts only here, so a stored example needs none."""
        if not self._is_weighed:
            self._chart.weigh(self.weights.search)
            self._is_weighed = True
        return self._chart

    def reweigh(self, weights: Weights, scratch: Path) -> None:
        """For tuning: search with other weights from now on, leaving nothing in the cache."""
        self._chart.weigh(weights.search, scratch)
        self.weights, self._is_weighed = weights, True

    @cached_property
    def _chart(self) -> Chart:
        return Chart(self.resources.table)
