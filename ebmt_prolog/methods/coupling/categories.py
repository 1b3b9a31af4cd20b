"""The categories of spans: on templates when learning, and on a segment when translating."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from ebmt_prolog.methods.coupling.analysis import CONTENT, analyse, own_tags
from ebmt_prolog.methods.coupling.extraction import Occurrence
from ebmt_prolog.methods.coupling.grammar import Table
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.templates.template import Side, Template
from ebmt_prolog.text.sentence import Sentence

AGREEMENT = 2 / 3
"""The share of a template's occurrences that must have a syntactic category for it to be typed."""
MAX_HEADED = 3
"""The longest span whose head is guessed, where no tree gives it."""


def span_categories(sentence: Sentence, thesaurus: Thesaurus, grammar: str | None) -> Table:
    """What each span can fill: syntactic categories as `NP`, and semantic ones as `/sport`."""
    table = analyse(sentence, grammar)
    senses = Senses(sentence, thesaurus)
    size = len(sentence.tokens)
    short = [(a, b) for a in range(size) for b in range(a + 1, min(a + MAX_HEADED, size) + 1)]
    for span in dict.fromkeys([*table, *short]):
        if found := senses.of(*span):
            table[span] = table.get(span, ()) + found
    return table


class Senses:
    """The semantic categories of one sentence's spans, each written as `/sport`."""

    def __init__(self, sentence: Sentence, thesaurus: Thesaurus) -> None:
        self._sentence = sentence
        self._thesaurus = thesaurus
        self._tags = own_tags(sentence)
        self._words = [
            self._look_up(token) or (self._look_up(lemma) if lemma else ())
            for token, lemma in zip_longest(sentence.tokens, sentence.lemmas)
        ]

    def of(self, start: int, end: int) -> tuple[str, ...]:
        """Those of the span as one term, else of its head, else of its last content word."""
        tokens, heads, tags = self._sentence.tokens, self._sentence.heads, self._tags
        if end - start == 1:
            return self._words[start]
        if not self._thesaurus.induced and (term := self._look_up(" ".join(tokens[start:end]))):
            return term
        if heads:
            tops = [i for i in range(start, end) if not start <= heads[i] < end]
            if len(tops) == 1:
                return self._words[tops[0]]
        if end - start <= MAX_HEADED:
            for i in range(end - 1, start - 1, -1):
                if self._words[i] and (not tags or tags[i] in CONTENT):
                    return self._words[i]
        return ()

    def _look_up(self, word: str) -> tuple[str, ...]:
        return tuple(["/" + category for category in self._thesaurus.categories(word)])


def typed(
    template: Template, occurrences: Sequence[Occurrence], tables: Mapping[int, tuple[Table, Table]]
) -> Template:
    """Give each side and its variables the categories on which the occurrences mostly agree."""
    places = list(zip(*((o.span, *o.slots) for o in occurrences), strict=True))
    sides = []
    for number, side in enumerate((template.source, template.target)):
        own = [tables[occurrence.pair.id][number] for occurrence in occurrences]
        category, *slots = (
            agreed([table.get(u.side(number), ()) for table, u in zip(own, units, strict=True)])
            for units in places
        )
        sides.append(Side(side.symbols, category, tuple(slots) if any(slots) else (), side.exact))
    return template._replace(source=sides[0], target=sides[1])


def agreed(seen: Sequence[tuple[str, ...]]) -> str:
    """The category that most occurrences have, if enough do; of two, the outer one."""
    votes = Counter(category for categories in seen for category in reversed(categories))
    best = max(votes, key=votes.__getitem__, default="")
    return best if votes[best] >= AGREEMENT * len(seen) else ""
