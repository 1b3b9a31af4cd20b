"""Learning general templates: typed variables, with order, function words and agreement.

As in Kaji's method, the coupled units of an example become variables, typed by their class. One
without a source word is a reordering pattern in the sense of Simões and Almeida. Each direction is
learned alone, since a variable's class is that of the side which is being translated.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from ebmt_prolog.methods.grammar import words as w
from ebmt_prolog.methods.grammar.agreement import CASE_DOUBT, agrees, cases_of
from ebmt_prolog.methods.grammar.features import Token
from ebmt_prolog.methods.grammar.grammar import Grammar
from ebmt_prolog.methods.grammar.joints import expansions
from ebmt_prolog.methods.grammar.phrases import ATTRIBUTE, NOUN_GROUP, NOUN_PHRASE, ROLES, head_of
from ebmt_prolog.methods.grammar.source_sides import Pattern, Place, SourceSides
from ebmt_prolog.methods.grammar.tagger import Tagger
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, fold
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair, with_variables
from ebmt_prolog.methods.lexicon.phrase_pairs import PhrasePairs, bounds, hull
from ebmt_prolog.methods.templates.template import (
    AGREES,
    EXAMPLES_KEPT,
    INFLECTS,
    IS_A,
    JOINS,
    Condition,
    Link,
    Side,
    Symbol,
    Template,
    Use,
)
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.offsets import Span

MOST_TARGET_WORDS = 4
LEAST_FILLERS = 3
"""So many different fillers must show a template; in a small corpus, one fewer."""
LEAST_CONFIDENCE = 0.08, 0.2
"""That of a template without source words, and that of one with some."""
STEADY = 0.75
"""The share of a template's examples that must meet a condition."""
OFTEN_DROPPED = 0.3
"""A template may drop a word that translators leave without a counterpart so often."""
NOUNS = (w.NOUN, ATTRIBUTE, NOUN_GROUP, *ROLES, NOUN_PHRASE)
_GOVERNING = {w.VERB, w.GERUND, w.PREPOSITION, w.INFINITIVE, w.NUMBER}
_SLIGHT = (w.ARTICLE, w.HYPHEN, w.PREPOSITION, w.PARTICLE, w.INFINITIVE, w.COPULA, w.PRONOUN)
"""Only words of these classes may lack a counterpart."""


class _Filler(NamedTuple):
    """A source span's translation."""

    span: Span
    word_class: str
    """That of its head, if this is a noun or a verb."""
    noun: Token | None
    last: str


class _Cut(NamedTuple):
    """The target side at one place."""

    place: Place
    fillers: list[_Filler]
    symbols: tuple[Symbol, ...]
    columns: dict[int, int]
    """Where each of its words stands among the symbols, by its position in the example."""
    outline: tuple[Symbol, ...]
    """The symbols, with a blank for each modifier, whose form may be left open."""


@dataclass
class _Tally:
    """The examples of one target side."""

    links: tuple[Link, ...]
    ids: list[int] = field(default_factory=list)
    fillers: set[tuple[Sequence[str], ...]] = field(default_factory=set)
    met: Counter[Condition] = field(default_factory=Counter)
    asked: Counter[tuple[str, int]] = field(default_factory=Counter)
    """How often a condition of that name could be tested at that place."""

    def vote(self, name: str, place: int, met: Sequence[str | int]) -> None:
        self.asked[name, place] += 1
        for argument in met:
            self.met[Condition(name, place, argument)] += 1

    def conditions(self) -> list[Condition]:
        best = {each[:2]: each for each, _ in reversed(self.met.most_common())}
        doubts = {
            key: CASE_DOUBT if key[0] == INFLECTS and c.argument != w.SINGULAR else 0.5
            for key, c in best.items()
        }
        return [c for k, c in best.items() if self.met[c] >= STEADY * (self.asked[k] + doubts[k])]


class TransferLearner:
    """For the direction from the pairs' source language."""

    def __init__(
        self, pairs: Sequence[Pair], ours: Grammar, theirs: Grammar, dictionary: Dictionary
    ) -> None:
        self._ours, self._theirs = ours.words(), theirs.words()
        changes = (joint.change for joint in theirs.joints if joint.change)
        self._has_cases = any(c.name == INFLECTS and c.argument != w.NOUN for c in changes)
        self._is_head_last = theirs.is_head_last
        parts = expansions(theirs.joints)
        self._pairs = [_undone(pair, parts, self._ours) for pair in pairs]
        self._compounds: set[tuple[int, int]] = set()
        self._pairs = [self._split(n, pair, dictionary) for n, pair in enumerate(self._pairs)]
        self._phrases = list(map(PhrasePairs, self._pairs))
        self._least = LEAST_FILLERS - (len(pairs) < LARGE_CORPUS)
        sources = [pair.source.tokens for pair in pairs]
        self._classes = Tagger(self._ours, ours.affinities).classes(sources)
        self._sides = SourceSides(
            sources, self._classes, self._least, is_head_last=ours.is_head_last
        )
        self._linked = Counter(p.source.tokens[i] for p in pairs for i in dict(p.links))
        self._filler = cache(self._translation)
        self._outlined = cache(self._outline)

    def _split(self, number: int, pair: Pair, dictionary: Dictionary) -> Pair:
        """With a compound twice, once for each of the two source words that it translates."""
        source, tokens, links = pair.source.tokens, list(pair.target.tokens), set(pair.links)
        for i, j in sorted(pair.links, key=lambda link: -link[1]):
            if [k for k, column in sorted(links) if column == j] != [i, i + 1]:
                continue
            heads = (t[:-1] for t in dictionary.entry(source[i + 1]).translations if len(t) > 3)
            if any(head in fold(tokens[j])[3:] for head in heads):
                tokens.insert(j, tokens[j])
                links = {(k, c + (c > j or (k, c) == (i + 1, j))) for k, c in links}
                self._compounds.add((number, i))
        return pair._replace(target=Sentence(tuple(tokens)), links=tuple(sorted(links)))

    def templates(self) -> Iterator[Template]:
        for pattern, places in self._sides.places.items():
            share = LEAST_CONFIDENCE[str in map(type, pattern)]
            least = max(self._least, share * (len(places) + 1))
            if len(places) < least:
                continue
            cuts = [cut for place in places if (cut := self._cut(pattern, place))]
            # Most of the work is in `_count`, and a rare outline can give no template.
            outlines = Counter(cut.outline for cut in cuts)
            tallies: dict[Side, _Tally] = {}
            for cut in cuts:
                if outlines[cut.outline] >= least:
                    self._count(pattern, cut, tallies)
            for target, tally in tallies.items():
                if len(tally.ids) >= least and len(tally.fillers) >= self._least:
                    confidence = len(tally.ids) / (len(places) + 1)
                    template = _template(pattern, target, tally, confidence)
                    if _says_more_than_glue(template) and not _has_idle_variable(template):
                        yield template

    def orders(self) -> Iterator[tuple[Pattern, tuple[tuple[str, ...], ...], bool]]:
        """Wherever two typed spans stand side by side: their words, and whether they turn round."""
        for pattern, places in self._sides.places.items():
            for number, _, _, slots in places if list(map(type, pattern)) == [tuple, tuple] else ():
                first, second = (self._filler(number, slot) for slot in slots)
                if first and second:
                    tokens = self._pairs[number].source.tokens
                    yield pattern, tuple(tokens[a:b] for a, b in slots), first.span > second.span

    def _translation(self, number: int, span: Span) -> _Filler | None:
        """None unless the span is a coupled unit: no link may leave the two."""
        phrases, (_, source, target, links) = self._phrases[number], self._pairs[number]
        if not (taken := hull(phrases.inside(*span))) or taken & phrases.outside(*span):
            return None
        low, high = bounds(taken)
        classes = list(map(self._theirs.word_class, target.tokens[low:high]))
        head, noun = head_of(classes, is_head_last=self._is_head_last), None
        if nouns := [place for place, name in enumerate(classes, low) if name == w.NOUN]:
            place = nouns[-1 if self._is_head_last else 0]
            own = (self._ours.features(source.tokens[i]) for i, j in links if j == place)
            numbers = {w.SINGULAR, w.PLURAL} & set().union(*own)
            noun = Token(fold(target.tokens[place]), w.NOUN, "".join(numbers) * (len(numbers) == 1))
        name = classes[head] if head is not None and classes[head] in (w.NOUN, w.VERB) else ""
        return _Filler((low, high), name, noun, fold(target.tokens[high - 1]))

    def _cut(self, pattern: Pattern, place: Place) -> _Cut | None:
        """None unless the place and its slots are coupled units."""
        number, start, end, slots = place
        fillers = [each for slot in slots if (each := self._filler(number, slot))]
        if len(fillers) < len(slots) or not (whole := self._filler(number, (start, end))):
            return None
        (_, _, target, links), (low, high) = self._pairs[number], whole.span
        # An article that translates nothing belongs to the template that begins the phrase.
        is_opening = isinstance(pattern[0], str) or (not start and len(pattern) > len(slots))
        is_opening |= len(pattern) == 1
        if is_opening and low and self._theirs.word_class(target.tokens[low - 1]) == w.ARTICLE:
            low -= all(j != low - 1 for _, j in links)
        symbols, columns = with_variables(target.tokens, low, high, [f.span for f in fillers])
        if len(columns) > MOST_TARGET_WORDS:
            return None
        return _Cut(place, fillers, symbols, columns, tuple(map(self._outlined, symbols)))

    def _outline(self, symbol: Symbol) -> Symbol:
        is_modifier = isinstance(symbol, str) and self._theirs.word_class(symbol) in w.MODIFIERS
        return "" if is_modifier else symbol

    def _count(self, pattern: Pattern, cut: _Cut, tallies: dict[Side, _Tally]) -> None:
        (number, start, end, slots), fillers, symbols, columns, _ = cut
        id, source, target, links = self._pairs[number]
        _, rows = with_variables(source.tokens, start, end, slots)
        inner = [(i, j) for i, j in links if i in rows and j in columns]
        if not self._is_faithful(number, set(rows), set(columns), inner):
            return
        types = [item[0] for item in pattern if isinstance(item, tuple)]
        places = [symbols.index(n) for n in range(1, len(slots) + 1)]
        typed = list(zip(places, types, fillers, strict=True))
        nouns = {at: filler.noun for at, name, filler in typed if name in NOUNS and filler.noun}
        side = self._with_open_forms(symbols, nouns)
        joined = [i for i in range(start, end) if (number, i) in self._compounds]
        if any(i in rows or i + 1 in rows for i in joined):
            return  # Its words are not the compound's parts, which nothing here can tell.
        if len(slots) > 1 and slots[0][1] - 1 in joined:
            side = side._replace(conditions=(*side.conditions, Condition(JOINS, places[0])))
        if side not in tallies:
            tallies[side] = _Tally(tuple((rows[i], columns[j]) for i, j in inner))
        tally = tallies[side]
        tally.ids.append(id)
        tally.fillers.add(tuple(source.tokens[a:b] for a, b in slots))
        added = (target.tokens[j] for j in set(columns).difference(j for _, j in inner))
        gets_article = w.ARTICLE in map(self._theirs.word_class, added)
        for at, name, filler in typed:
            # A noun phrase may be a name or a placeholder. Those take no article of their own.
            if name != NOUN_PHRASE or gets_article:
                tally.vote(IS_A, at, [filler.word_class] * bool(filler.word_class))
            # A phrase's head takes its case from outside the template.
            before = self._classes[number][start : slots[places.index(at)][0]]
            is_governed = name in (ATTRIBUTE, *ROLES) or not _GOVERNING.isdisjoint(before)
            cases = cases_of(self._theirs, nouns[at]) if is_governed and at in nouns else None
            if cases is not None and self._has_cases:
                tally.vote(INFLECTS, at, sorted(cases))
            elif at in nouns and nouns[at].number == w.PLURAL and not self._has_cases:
                # `no files` becomes `aucun fichier`.
                is_singular = w.PLURAL not in self._theirs.features(nouns[at].word)
                is_singular &= w.SINGULAR in self._theirs.features(nouns[at].word)
                tally.vote(INFLECTS, at, [w.SINGULAR] * is_singular)
            for other, noun in nouns.items() if name in (w.ADJECTIVE, w.PARTICIPLE) else ():
                if (is_right := agrees(self._theirs, filler.last, noun)) is not None:
                    tally.vote(AGREES, at, [other] * is_right)

    def _is_faithful(
        self, number: int, rows: set[int], columns: set[int], links: Sequence[Link]
    ) -> bool:
        """`rows` and `columns` are the places of a template's words in its example."""
        _, source, target, _ = self._pairs[number]
        if any(w.look(target.tokens[j]) not in ("", w.HYPHEN, w.STOP) for j in columns):
            return False
        dropped = rows.difference(i for i, _ in links)
        added = [target.tokens[j] for j in columns.difference(j for _, j in links)]
        classes = [
            *(self._classes[number][i] for i in dropped),
            *map(self._theirs.word_class, added),
        ]
        shares = (
            self._linked[t] / self._sides.counts[t] for t in (source.tokens[i] for i in dropped)
        )
        may_drop = bool(added) or all(share <= 1 - OFTEN_DROPPED for share in shares)
        return may_drop and all(name in _SLIGHT for name in classes)

    def _with_open_forms(self, symbols: tuple[Symbol, ...], nouns: Mapping[int, Token]) -> Side:
        """A modifier whose nearest noun is a variable agrees with that, and stands as its lemma."""
        words, general, conditions = self._theirs, list(symbols), []
        classes = {k: words.word_class(s) for k, s in enumerate(symbols) if isinstance(s, str)}
        for at, name in classes.items():
            word = str(symbols[at])
            if not (nouns and name in w.MODIFIERS and words.forms(word) and word == fold(word)):
                continue
            is_before = name in (w.ARTICLE, w.DETERMINER)
            near = [k for k in (*nouns, *classes) if classes.get(k, w.NOUN) == w.NOUN]
            near = sorted(
                (k for k in near if k > at or not is_before), key=lambda k: abs(k - at - 0.1)
            )
            if not near or near[0] not in nouns:
                continue
            # In `au moins Y1`, the article is not the variable's.
            between = (classes.get(k, w.ADJECTIVE) for k in range(at, near[0]))
            is_adjoining = all(each in w.MODIFIERS for each in between)
            low, high = sorted((at, near[0]))
            is_apart = w.PREPOSITION in map(classes.get, range(low, high)) and at < near[0]
            if is_adjoining if is_before else not is_apart and agrees(words, word, nouns[near[0]]):
                general[at] = words.readings(word)[0].lemma
                conditions.append(Condition(AGREES, at, near[0]))
        if len(set(general)) < len(general):  # A condition names its word by its text.
            return Side(symbols)
        return Side(tuple(general), conditions=tuple(conditions))


def without_final_stops(templates: Sequence[Template]) -> list[Template]:
    """Less those that only add a full stop to another."""
    sides = {(each.source, each.target.symbols) for each in templates}

    def is_needless(source: Side, target: Side) -> bool:
        shorter = source._replace(symbols=source.symbols[:-1]), target.symbols[:-1]
        return source.symbols[-1] == target.symbols[-1] == "." and shorter in sides

    return [each for each in templates if not is_needless(each.source, each.target)]


def _undone(pair: Pair, parts: Mapping[str, Sequence[str]], ours: w.Words) -> Pair:
    """With `au` as `à le`. The second word takes the links to an article."""
    if parts.keys().isdisjoint(pair.target.tokens):
        return pair
    tokens: list[str] = []
    ranges = []
    for token in pair.target.tokens:
        own = parts.get(token) or [token]
        ranges.append((len(tokens), len(tokens) + len(own) - 1))
        tokens += own
    is_article = [ours.word_class(token) == w.ARTICLE for token in pair.source.tokens]
    links = tuple((i, ranges[j][is_article[i]]) for i, j in pair.links)
    return pair._replace(target=Sentence(tuple(tokens)), links=links)


def _template(pattern: Pattern, target: Side, tally: _Tally, confidence: float) -> Template:
    symbols: list[Symbol] = []
    types: list[Condition] = []
    for place, item in enumerate(pattern):
        types += [Condition(IS_A, place, item[0])] if isinstance(item, tuple) else []
        symbols.append(item if isinstance(item, str) else len(types))
    conditions = sorted([*target.conditions, *tally.conditions()], key=lambda c: (c.place, c.name))
    ids = sorted(set(tally.ids))
    return Template(
        Side(tuple(symbols), conditions=tuple(types)),
        target._replace(conditions=tuple(conditions)),
        tally.links,
        ("coupling" if len(symbols) > len(types) else "blocks",),
        len(ids),
        tuple(ids[:EXAMPLES_KEPT]),
        Use(confidence),
        Use(enabled=False),
    )


def _says_more_than_glue(template: Template) -> bool:
    """Whether it reorders, adds or drops a word, or chooses a form."""
    source, target = template.source.symbols, template.target.symbols
    variables = [(i, target.index(s)) for i, s in enumerate(source) if isinstance(s, int)]
    rows, columns = zip(*sorted([*variables, *template.links]), strict=True)
    is_linked = len(set(rows)) == len(source) and len(set(columns)) == len(target)
    chooses_form = any(each.name != IS_A for each in template.target.conditions)
    return chooses_form or not is_linked or list(columns) != sorted(columns)


def _has_idle_variable(template: Template) -> bool:
    """Whether it is a shorter template, and then whatever comes next."""
    source, target = template.source.symbols, template.target
    last = len(target.symbols) - 1
    if source[-2:] != (1, 2) or len(source) == 2 or target.symbols[-2:] != (1, 2):
        return False
    return not any(last in (c.place, c.argument) for c in target.conditions if c.name != IS_A)
