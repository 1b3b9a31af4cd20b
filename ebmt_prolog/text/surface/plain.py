"""Take the habits of writing out of a run, put them into its draft, and learn them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import regex

from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.inline import find_markup
from ebmt_prolog.text.structure.markup import Kind
from ebmt_prolog.text.structure.offsets import Splice, Spliced
from ebmt_prolog.text.structure.runs import Run
from ebmt_prolog.text.structure.skeleton import Skeleton
from ebmt_prolog.text.structure.values import with_values
from ebmt_prolog.text.surface import bidi, entities, numbers, questions, stops
from ebmt_prolog.text.surface.comparing import signs_before_arguments
from ebmt_prolog.text.surface.figures import ORDINAL, Figure, figures_in, marked_twins, numbers_in
from ebmt_prolog.text.surface.prose import Prose, Vote

_HABITS = (numbers, entities, questions, bidi, stops)
_MAY_SHOW_A_HABIT = regex.compile(r"[\d&?!¿¡\p{bc=R}\p{bc=AL}]|[。！？]|[^\0-\u036f]\.|%%|\}%|%\{")
"""Most texts do not, and are spared all the work."""


class Plain:
    """A run as the model reads it, and the way from its translation to the finished draft."""

    def __init__(self, run: Run, conventions: Sequence[Conventions]) -> None:
        self._source, self._conventions = Prose.of(run, conventions[0]), conventions[1]
        has_ordinals = conventions[1].habits.get("has ordinals") != "no"
        figures = (figure for figure in figures_in(self._source) if figure.kind)
        self._masks = _masks(f for f in figures if has_ordinals or f.kind != ORDINAL)
        splices = _splices(run, self._source, self._masks)
        self.spliced, self.run = Spliced(run.written, splices), _spliced(run, splices)
        self._entities = {
            character: run.written[start:end]
            for start, end, character in entities.decoded(run, self._source)
        }

    def finished(self, draft: str, *, starts_line: bool) -> Spliced:
        """A translation of `run`, with the target language's habits."""
        if not _MAY_SHOW_A_HABIT.search(draft + self._source.text):
            return Spliced(draft, ())
        source, own = self._source, self._draft_prose(draft)
        splices = [
            *bidi.marked(own, starts_line=starts_line),
            *questions.paired(source, own),
            *numbers.restyled(source, own, self._masks),
            *stops.ended(own),
            *entities.escaped(source, own, self._entities),
        ]
        changes = (each for each in splices if each.text != draft[each.start : each.end])
        return Spliced(draft, _apart(changes))

    def doubts(self, draft: str) -> list[str]:
        """What `finished` has to guess at."""
        return (
            [*numbers.ordinal_doubts(self._draft_prose(draft), self._masks)] if self._masks else []
        )

    def _draft_prose(self, draft: str) -> Prose:
        """What only looks like markup now that its entities are characters is text."""
        markup = with_values(draft, find_markup(draft), self._conventions.copies)
        texts = ((piece, draft[piece.start : piece.end]) for piece in markup)
        real = (
            p
            for p, text in texts
            if text in self._source.text or self._entities.keys().isdisjoint(text)
        )
        return Prose.of(Run(0, draft, tuple(real)), self._conventions)


def plain_pair(ours: Run, theirs: Run, conventions: Sequence[Conventions]) -> tuple[Run, Run]:
    """A run and its translation as the model learns them. A mask needs a figure on both sides."""
    if not _MAY_SHOW_A_HABIT.search(ours.written + theirs.written):
        return ours, theirs
    source, target = Prose.of(ours, conventions[0]), Prose.of(theirs, conventions[1])
    pairs = {figure: twin for figure, twin in marked_twins(source, target) if twin}
    pairs |= {twin: figure for figure, twin in marked_twins(target, source) if twin}
    masks = _masks(sorted(pairs))
    first = _splices(ours, source, masks, target)
    second = _splices(theirs, target, {mask: pairs[f] for mask, f in masks.items()}, source)
    return _spliced(ours, first), _spliced(theirs, second)


def _masks(figures: Iterable[Figure]) -> dict[str, Figure]:
    seen: Counter[str] = Counter()
    masks = {}
    for figure in figures:
        seen[figure.kind] += 1
        masks[f"{{{figure.kind}{seen[figure.kind]}}}"] = figure
    return masks


def _splices(
    run: Run, prose: Prose, masks: dict[str, Figure], other: Prose | None = None
) -> list[Splice]:
    spaced = (number for number in numbers_in(prose) if " " in number.number)
    # Marks that both sides have are the source's, and a draft is to copy them.
    keeps_marks = other and bidi.MARKS.search(other.text) and not bidi.is_right_to_left(other)
    return _apart(
        [
            *(Splice(figure.start, figure.end, mask) for mask, figure in masks.items()),
            *(Splice(n.start, n.end, n.number.replace(" ", "\u00a0")) for n in spaced),
            *entities.decoded(run, prose),
            *(signs_before_arguments(prose.text, other.text) if other else ()),
            *questions.without_openers(prose),
            *([] if keeps_marks else bidi.without_marks(prose)),
        ]
    )


def _apart(splices: Iterable[Splice]) -> list[Splice]:
    """The splices in order, less each that overlaps an earlier one."""
    kept: list[Splice] = []
    for splice in sorted(splices, key=lambda splice: (splice.start, splice.end > splice.start)):
        if not kept or kept[-1].end <= splice.start:
            kept.append(splice)
    return kept


def _spliced(run: Run, splices: Sequence[Splice]) -> Run:
    if not splices:
        return run
    spliced = Spliced(run.written, splices)
    replaced = {place for splice in splices for place in range(splice.start, splice.end)}
    spans = {piece.start: spliced.new_span(piece[:2]) for piece in run.markup}
    markup = [
        piece._replace(
            start=spans[piece.start][0],
            end=spans[piece.start][1],
            partner=spans[piece.partner][0] if piece.partner >= 0 else -1,
        )
        for piece in run.markup
        if piece.start not in replaced or piece.kind not in (Kind.LITERAL, Kind.VALUE)
    ]
    return run._replace(written=spliced.text, markup=tuple(markup))


def learn_habits(texts: Iterable[tuple[str, str]], conventions: Sequence[Conventions]) -> None:
    """Set both languages' `habits`, each to the value with the most weight."""
    tallies: list[defaultdict[str, Counter[str]]] = [defaultdict(Counter) for _ in conventions]
    heard: set[tuple[int, Vote]] = set()
    for side, vote in _votes(texts, conventions):
        if not (vote.witness and (side, vote) in heard):
            heard.add((side, vote))
            tallies[side][vote.key][vote.value] += vote.weight
    for own, tally in zip(conventions, tallies, strict=True):
        own.habits = {key: seen.most_common(1)[0][0] for key, seen in tally.items() if +seen}


def _votes(
    texts: Iterable[tuple[str, str]], conventions: Sequence[Conventions]
) -> Iterator[tuple[int, Vote]]:
    for pair in texts:
        is_untranslated = pair[0] == pair[1] and any(map(str.isalpha, pair[0]))
        if not is_untranslated and _MAY_SHOW_A_HABIT.search(pair[0] + pair[1]):
            both = [
                Prose.of(Run(0, text, tuple(Skeleton(text, own).markup)), own)
                for text, own in zip(pair, conventions, strict=True)
            ]
            for side in (0, 1):
                for habit in _HABITS:
                    yield from ((side, vote) for vote in habit.votes(both[1 - side], both[side]))
