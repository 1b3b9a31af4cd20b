"""One direction's translation memory, with corrections added and forgotten examples hidden."""

from collections.abc import Callable, Iterator, Sequence

from ebmt_prolog.methods.blocks import Concordance, Patterns
from ebmt_prolog.methods.lexicon.dictionary import Lexicon
from ebmt_prolog.methods.lexicon.nearest import NearestIndex
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.example import Example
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


class CorrectionIndex:
    """Finds corrections by similarity and by phrase. It outlives each change, to cost little."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._build([])

    def _build(self, runs: list[tuple[Example, Pair]]) -> None:
        self.runs, self.pairs = [run for run, _ in runs], [pair for _, pair in runs]
        self._by_opening: dict[tuple[str, ...], list[Pair]] = {}
        self.by_source: dict[str, list[tuple[Example, Pair]]] = {}
        """The sentences with each `source_key`, newest first."""
        for run, pair in runs:
            self._list(run, pair)
        self.nearest = NearestIndex([pair.source.tokens for pair in self.pairs])
        self.concordance = Concordance(self.pairs, self._lexicon, Patterns())

    def _list(self, run: Example, pair: Pair) -> None:
        self._by_opening.setdefault(pair.source.tokens[:2], []).append(pair)
        self.by_source.setdefault(source_key(run.source), []).insert(0, (run, pair))

    def hold(self, runs: list[tuple[Example, Pair]]) -> None:
        """Grow where corrections have only been added, and else start again."""
        held = len(self.pairs)
        if not held or [pair for _, pair in runs[:held]] != self.pairs:
            self._build(runs)
            return
        for run, pair in runs[held:]:
            self.nearest.add(pair.source.tokens)
            self.concordance.add(pair)
            self._list(run, pair)
        self.runs, self.pairs = [run for run, _ in runs], [pair for _, pair in runs]

    def within(self, tokens: tuple[str, ...]) -> Iterator[tuple[int, Pair]]:
        """The corrections of two tokens or more that stand whole in a segment, and where."""
        for start in range(len(tokens) - 1):
            for pair in self._by_opening.get(tokens[start : start + 2], ()):
                if tokens[start : start + len(pair.source.tokens)] == pair.source.tokens:
                    yield start, pair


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
        added = self._in_force.by_source[self._side].get(source_key(request.text), [])
        outranked = self._in_force.outranked[self._side]
        added = [id for id in added if _is_of_form(self.example(id), request)]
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
            for run, pair in self._correction_index().by_source.get(source_key(request.text), ())
            if pair.id not in outranked and run.context in ("", request.context)
            if _is_of_form(run, request)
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

    def occurrences(self, phrase: Sequence[str]) -> int:
        added = self._correction_index().concordance.index.count(phrase)
        return self._learned.occurrences(phrase) + added

    def _may_cite(self, id: int) -> bool:
        return 1 <= id <= self._corrections.last_id and id not in self._in_force.forgotten


def _is_of_form(correction: Example, request: Request) -> bool:
    """A correction of one plural form is no answer for the message's other forms."""
    shares_counts = not set(correction.plural).isdisjoint(request.plural)
    return shares_counts or not (correction.plural and request.plural)
