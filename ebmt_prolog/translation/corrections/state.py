"""A model's examples and dictionaries once its journal is applied, for both directions."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon, fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.template import CORRECTION, EXAMPLE, Template
from ebmt_prolog.model.meaning.accounting import Accountant
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.model.store.journal import Journal
from ebmt_prolog.model.store.manifest import LEARNED
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.structure.alignment import run_pairs
from ebmt_prolog.translation.corrections.alignment import Aligner
from ebmt_prolog.translation.decoder.memory import example_rule, source_key


class InForce(NamedTuple):
    """What the journal adds up to, by example id. Each pair of tables is for the two directions."""

    corrections: list[int]
    """Those that have not been forgotten, oldest first."""
    forgotten: set[int]
    by_source: tuple[dict[str, list[int]], dict[str, list[int]]]
    """The corrections for each source, newest first."""
    outranked: tuple[dict[int, int], dict[int, int]]
    """Each older translation of a corrected source, with the correction."""
    replaced: tuple[dict[int, int], dict[int, int]]
    """Those of them that the correction was made against: in its own direction."""


class Corrections:
    """A model's examples with its journal. Corrections take the ids after the learned ones'."""

    def __init__(self, contents: Contents, journal: Journal) -> None:
        self.contents = contents
        self.journal = journal
        self._pairs: tuple[dict[int, Pair], dict[int, Pair]] = ({}, {})
        self._runs: dict[tuple[int, int], list[tuple[Example, Pair]]] = {}
        self._new_links: dict[int, list[tuple[str, str]]] = {}
        self._by_source: dict[int, dict[str, list[int]]] = {}
        self._followed = journal.revisions, len(journal.corrections)
        self._uncorrected: list[dict[str, DictionaryEntry]] = []
        """Each learned dictionary, less the words of forgotten examples."""
        self._linked: list[dict[str, Counter[str]]] = []
        """For each, how often the corrections give a word each new translation."""

    def update(self) -> None:
        """Follow the journal, which has grown. An added example costs no more after thousands."""
        revisions, count = self._followed
        self._followed = self.journal.revisions, len(self.journal.corrections)
        if revisions == self.journal.revisions and "in_force" in vars(self):
            added = range(self.learned_count + count + 1, self.last_id + 1)
            self._put_in_force(self.in_force, added)
            if "lexical" in vars(self):
                self._add_words(self.lexical.lexicon, added)
            return
        vars(self).pop("in_force", None)  # It is worked out again when next asked for.
        if "lexical" in vars(self):
            self._revise(self.lexical.lexicon)

    @property
    def learned_count(self) -> int:
        """How many of the examples were learned from."""
        return len(self.contents.examples)

    @property
    def last_id(self) -> int:
        """The highest id."""
        return self.learned_count + len(self.journal.corrections)

    def example(self, id: int, side: int = 0) -> Example:
        if id <= self.learned_count:
            example = self.contents.examples[id - 1]
        else:
            example = self.journal.corrections[id - self.learned_count - 1].example
        return example.reversed() if side else example

    def current_ids(self) -> Iterator[int]:
        """The ids of the examples that are neither forgotten nor replaced."""
        in_force = self.in_force
        gone = in_force.forgotten.union(*in_force.replaced)
        ids = (*range(1, self.learned_count + 1), *in_force.corrections)
        return (id for id in ids if id not in gone)

    def pair(self, id: int, side: int = 0) -> Pair:
        """The whole example, markup and all. A learned one that was cleaned has no links."""
        if id not in self._pairs[side]:
            self._pairs[side][id] = self.pair(id).reversed() if side else self._stored(id)
        return self._pairs[side][id]

    def runs(self, id: int, side: int = 0) -> list[tuple[Example, Pair]]:
        """The example's clean sentences, as texts and as linked tokens."""
        if (id, side) not in self._runs:
            turned = self.runs(id) if side else []
            runs = [(run.reversed(), pair.reversed()) for run, pair in turned]
            self._runs[id, side] = runs or list(self._cut(id))
        return self._runs[id, side]

    def _cut(self, id: int) -> Iterator[tuple[Example, Pair]]:
        contents = self.contents
        if id <= self.learned_count:
            yield from ((contents.runs[k][1], contents.pairs[k]) for k in contents.places[id - 1])
            return
        example = self.example(id).composed()
        for run in self.sentences(example):
            yield run, self.pair(id) if run == example else self.aligned(run, id)

    def sentences(self, example: Example) -> list[Example]:
        conventions = [language.conventions for language in self.contents.languages]
        return [run.example for run in run_pairs(example.composed(), conventions)]

    def read(self, example: Example) -> Pair:
        first, second = self.contents.languages
        return Pair(0, first.read(example.source), second.read(example.target))

    def template(self, id: int, side: int = 0) -> Template:
        """A correction as a rule."""
        return correction_rule(self.pair(id, side))

    def learned_with(self, text: str, side: int) -> list[int]:
        """The ids of the learned examples that have this text on this side."""
        if side not in self._by_source:
            ids = self._by_source[side] = {}
            for id, example in enumerate(self.contents.examples, 1):
                ids.setdefault(source_key(example[:2][side]), []).append(id)
        return self._by_source[side].get(source_key(text), [])

    @cached_property
    def in_force(self) -> InForce:
        journal, first = self.journal, self.learned_count + 1
        withdrawn = journal.withdrawn
        live = [first + n for n in range(len(journal.corrections)) if n not in withdrawn]
        live = [id for id in live if not (journal.blocks and self._is_blocked(id))]
        in_force = InForce([], self._forgotten(), ({}, {}), ({}, {}), ({}, {}))
        self._put_in_force(in_force, live)
        return in_force

    def _put_in_force(self, in_force: InForce, ids: Iterable[int]) -> None:
        for id in ids:
            in_force.corrections.append(id)
            example, own_side = self.journal.corrections[id - self.learned_count - 1][:2]
            for side, text in enumerate(example[:2]):
                earlier = in_force.by_source[side].setdefault(source_key(text), [])
                for older in (*earlier, *self.learned_with(text, side)):
                    if _overrides(example, self.example(older)):
                        in_force.outranked[side][older] = id
                        if side == own_side:
                            in_force.replaced[side][older] = id
                earlier.insert(0, id)

    def _is_blocked(self, id: int) -> bool:
        block = self.journal.blocks.get(rule_id(self.template(id)))
        return block is not None and id - self.learned_count <= block.corrections

    def _forgotten(self) -> set[int]:
        """A correction that `learn` has taken in is forgotten as a learned example too."""
        taken_in = self.contents.manifest.get(LEARNED, 0)
        return {
            id
            for example, correction, _ in self.journal.withdrawals
            if correction is None or correction < taken_in
            for id in self.learned_with(example.source, 0)
            if self.example(id) == example
        }

    def _stored(self, id: int) -> Pair:
        if id <= self.learned_count:
            (run, pair), *_ = self.runs(id)
            return pair if run == self.example(id) else self.read(self.example(id))._replace(id=id)
        example, _, tokens, links, _ = self.journal.corrections[id - self.learned_count - 1]
        pair = self.read(example)._replace(id=id, links=links)
        if (pair.source.tokens, pair.target.tokens) == tokens:
            return pair
        # A later `learn` reads it otherwise.
        return self.aligned(example, id)

    def aligned(self, example: Example, id: int) -> Pair:
        """The correction with this id, or a sentence of it, with new links."""
        pair = self.read(example)._replace(id=id)
        return self._aligner.align(pair, earlier=id - self.learned_count - 1)

    @cached_property
    def _aligner(self) -> Aligner:
        return Aligner(Accountant(self.contents.lexical), self.journal.corrections)

    @cached_property
    def lexical(self) -> LexicalModel:
        """With the corrections' word pairs, and without the words of forgotten examples alone."""
        learned, unlinked = self.contents.lexical
        own = Lexicon(Dictionary(learned.forward.entries), Dictionary(learned.backward.entries))
        self._revise(own)
        return LexicalModel(own, unlinked)

    def _revise(self, lexicon: Lexicon) -> None:
        """In place, since every part of both directions holds these two dictionaries."""
        learned = self.contents.lexical.lexicon
        forgotten = [p for id in self.in_force.forgotten for _, p in self.runs(id) if p.links]
        gone = [
            _only_in(learned[side], (p.side(side).tokens for p in forgotten)) for side in (0, 1)
        ]
        self._uncorrected = [_without(learned[n].entries, gone[n], gone[1 - n]) for n in (0, 1)]
        self._linked = [{}, {}]
        for dictionary, entries in zip(lexicon, self._uncorrected, strict=True):
            dictionary.entries = entries
        self._add_words(lexicon, self.in_force.corrections)

    def _add_words(self, lexicon: Lexicon, ids: Iterable[int]) -> None:
        links = [link for id in ids for link in self._links(id)]
        for side, (dictionary, linked) in enumerate(zip(lexicon, self._linked, strict=True)):
            for link in links:
                linked.setdefault(link[side], Counter())[link[1 - side]] += 1
            entries = dict(dictionary.entries)
            for word in dict.fromkeys(link[side] for link in links):
                occurrences, shares = self._uncorrected[side].get(word, (0, {}))
                for other, count in linked[word].items():
                    occurrences += count
                    share = count / occurrences
                    shares = {t: p * (1 - share) for t, p in shares.items()} | {other: share}
                ranked = dict(sorted(shares.items(), key=lambda item: -item[1]))
                entries[word] = DictionaryEntry(occurrences, ranked)
            dictionary.entries = entries

    def _links(self, id: int) -> list[tuple[str, str]]:
        """A correction's linked words that the dictionary does not have as translations."""
        if id not in self._new_links:
            known = self.contents.lexical.lexicon.forward.probability
            words = [
                (fold(pair.source.tokens[i]), fold(pair.target.tokens[j]))
                for _, pair in self.runs(id)
                for i, j in pair.links
            ]
            self._new_links[id] = [pair for pair in words if not known(*pair)]
        return self._new_links[id]


def correction_rule(pair: Pair) -> Template:
    return example_rule(pair)._replace(methods=(EXAMPLE, CORRECTION))


def _overrides(new: Example, old: Example) -> bool:
    """The translations of other contexts and plural forms are left alone."""
    return new.context == old.context and new.plural == old.plural


def _only_in(dictionary: Dictionary, sentences: Iterable[tuple[str, ...]]) -> set[str]:
    counts = Counter(fold(token) for tokens in sentences for token in tokens)
    return {word for word, count in counts.items() if dictionary.entry(word).occurrences <= count}


def _without(
    entries: Mapping[str, DictionaryEntry], words: set[str], others: set[str]
) -> dict[str, DictionaryEntry]:
    kept = dict(entries)
    for word, (count, translations) in entries.items() if words or others else ():
        if word in words:
            del kept[word]
        elif not others.isdisjoint(translations):
            kept[word] = DictionaryEntry(
                count, {t: p for t, p in translations.items() if t not in others}
            )
    return kept
