"""One direction's translation memory, with corrections added and forgotten examples hidden."""

from collections.abc import Callable, Iterable, Sequence

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.result import Citation, Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.translation.corrections.index import CorrectionIndex
from ebmt_prolog.translation.corrections.state import Corrections
from ebmt_prolog.translation.decoder.memory import (
    NEAREST,
    Memory,
    Near,
    StoredRun,
    fit,
    near_example,
    source_key,
)
from ebmt_prolog.translation.decoder.resources import Resources


class CorrectedMemory(Memory):
    """The learned examples, less the hidden ones, and with the corrections before them."""

    def __init__(
        self,
        resources: Resources,
        corrections: Corrections,
        hidden: set[int],
        index: Callable[[], CorrectionIndex],
    ) -> None:
        """`index` is not called for an exact match, which can do without it."""
        self._learned, self._side = resources.memory, resources.side
        self._corrections, self._in_force = corrections, corrections.in_force
        self._hidden, self._correction_index = hidden, index
        self.learned_count = self._learned.learned_count

    def example(self, id: int) -> Example:
        return self._corrections.example(id, self._side)

    def pairs_of(self, id: int) -> Sequence[Pair]:
        if id <= self.learned_count:
            return self._learned.pairs_of(id)
        return [pair for _, pair in self._corrections.runs(id, self._side)]

    def rule(self, id: int) -> Template | None:
        if id <= self.learned_count:
            return self._learned.rule(id)
        return self._corrections.template(id, self._side)

    def exact(self, request: Request) -> list[int]:
        added = self._in_force.by_source[self._side].get(source_key(request.text), ())
        outranked = self._in_force.outranked[self._side]
        ids = (*added, *self._learned.exact(request))
        live = [id for id in ids if id not in outranked and id not in self._hidden]
        # Against a correction without a context, a translation that has one holds only there.
        corrections = (self.example(id) for id in live if id > self.learned_count)
        forms = {correction.plural for correction in corrections if not correction.context}
        live = [
            id
            for id in live
            if self.example(id).plural not in forms
            or self.example(id).context in ("", request.context)
        ]
        return sorted(live, key=lambda id: -fit(self.example(id), request))

    def exact_runs(self, request: Request) -> list[StoredRun]:
        """A corrected sentence hides the learned ones, unless they suit the request better."""
        outranked = self._in_force.outranked[self._side]
        added = [
            StoredRun(pair, fit(run, request))
            for run, pair in self._correction_index().with_source(source_key(request.text))
            if pair.id not in outranked and run.context in ("", request.context)
        ]
        learned = self._learned.exact_runs(request)
        live = [s for s in learned if s.pair.id not in outranked and s.pair.id not in self._hidden]
        best = max(added, key=lambda stored: stored.fit, default=None)
        if best is None or not live:
            return [best] if best else live
        is_same_form = self.example(best.pair.id).plural == request.plural
        return [best] if is_same_form and best.fit >= live[0].fit else live

    def nearest(self, tokens: tuple[str, ...], request: Request) -> list[Near]:
        index = self._correction_index()
        old = [n for n in self._learned.nearest(tokens, request) if n.pair.id not in self._hidden]
        least = old[-1].similarity if len(old) == NEAREST else 0.0
        found = index.nearest.nearest(tokens, NEAREST, least)
        new = [near_example(index.pairs[n], s, fit(index.runs[n], request)) for n, s in found]
        return sorted(new + old, key=lambda example: -example.similarity)[:NEAREST]

    def citations(self, ids: Iterable[int]) -> tuple[Citation, ...]:
        known = range(1, self._corrections.last_id + 1)
        kept = (id for id in ids if id in known and id not in self._in_force.forgotten)
        return tuple(map(self._citation, kept))
