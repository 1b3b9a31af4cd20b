"""A segment's own templates under the journal: less what is withdrawn, plus the corrections'."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from ebmt_prolog.engine.query import SearchLimits
from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.result import Request
from ebmt_prolog.templates.template import Symbol, Template
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translating import following
from ebmt_prolog.translating.corrections import RevisedMemory
from ebmt_prolog.translating.lattice import Reading
from ebmt_prolog.translating.marks import is_marked, remarked
from ebmt_prolog.translating.memory import Near
from ebmt_prolog.translating.offers import Proposer, Sources, shape, without
from ebmt_prolog.translating.parts import MAX_TOKENS
from ebmt_prolog.translating.search import Search

if TYPE_CHECKING:
    from ebmt_prolog.translating.direction import Direction

DRAFTING = SearchLimits(width=10, beam=9.0, pops=10, candidates=20)


class Amendments:
    """Made afresh after each change, so that no answer depends on what was asked before it."""

    def __init__(self, direction: "Direction", memory: RevisedMemory) -> None:
        self._direction, self._memory = direction, memory
        revision, side = direction.revision, direction.side
        self._first = revision.learned + 1
        self._learned_lexicon = direction.learned_lexicon
        blocked = (block.template for block in revision.journal.blocks.values())
        self._blocked = {shape(rule.reversed() if side else rule) for rule in blocked}
        # Corrections are adapted and cut whichever methods the model was learned with.
        sources = Sources(direction.revised_cases, True, memory.retained.concordance, None)
        self._proposer = Proposer(direction.table, sources)

    def proposals(
        self, sentence: Sentence, readings: Sequence[dict[str, Reading]], near: Sequence[Near]
    ) -> list[Proposal]:
        found = self._direction.proposer.proposals(sentence, readings, near)
        if self._memory.hidden:
            found = [proposal for proposal in found if self._is_left(proposal.template)]
        if self._memory.retained.pairs:
            found += self._followed(sentence, near)
            found += self._contained(sentence.tokens)
            found = self._confined(found, readings, near)
        return without(found, self._blocked)

    def _is_left(self, template: Template) -> bool:
        """Whether a phrase was cut from some example that still counts."""
        examples = template.examples
        return template.count > len(examples) or not self._memory.hidden.issuperset(examples)

    def _followed(self, sentence: Sentence, near: Sequence[Near]) -> Iterator[Proposal]:
        """The nearest correction adapted, and phrases that have no rule cut from any."""
        close = [n for n in near if n.pair.id >= self._first]
        close = [n for n in close if n.similarity > following.FOLLOWED_FROM][:1]
        size = len(sentence.tokens)
        for proposal in self._proposer.from_examples(sentence, close):
            if ids := proposal.template.examples:
                is_followed = close and close[0].pair.id in ids
                similarity = close[0].similarity if is_followed else 0.0
                edits = self._edits_of(close[0].pair) if is_followed else set()
                yield from following.rewarded(
                    proposal, similarity, edits, size, self._learned_lexicon
                )

    def _contained(self, tokens: tuple[str, ...]) -> Iterator[Proposal]:
        """A corrected segment is translated as corrected inside a longer one too."""
        for start, pair in self._memory.retained.within(tokens):
            template = self._direction.revision.template(pair.id, self._direction.side)
            size, edits = len(pair.source.tokens), self._edits_of(pair)
            whole = Proposal(0, size, template)
            for proposal in following.rewarded(whole, 1.0, edits, size, self._learned_lexicon):
                yield proposal._replace(start=start, end=start + size)

    def _confined(
        self, found: list[Proposal], readings: Sequence[dict[str, Reading]], near: Sequence[Near]
    ) -> list[Proposal]:
        """Nothing takes the place of a word that has become exceptional through a correction.

        The compiled rules cannot be marked again, so the readings that reach the word go instead.
        Induced classes mark too freely to stand in the way of a correction.
        """
        direction, ids = self._direction, [pair.id for pair, _ in near]
        if (
            max(ids, default=0) < self._first
            or direction.thesaurus.induced
            or not is_marked(direction)
        ):
            return found
        quoted = {
            id: {rule.source.symbols[place] for place in rule.source.exact}
            for id, rule in remarked(direction, ids, ()).items()
        }
        for choices in readings:
            for word in choices.keys() & set().union(*quoted.values()):
                if choices[word].feature == "stretch":
                    del choices[word]
        return [proposal for proposal in found if _respects(proposal.template, quoted)]

    def _edits_of(self, pair: Pair) -> following.Edits:
        known = self._memory.retained.edits
        if pair.id not in known:
            known[pair.id] = following.edits_of(self._draft(pair), pair.target.tokens)
        return known[pair.id]

    def _draft(self, pair: Pair) -> Sequence[str]:
        """What the model would write without corrections. Nothing, once it has learned this one."""
        direction, example = self._direction, self._memory.example(pair.id)
        request = Request(example.source, example.context, example.plural)
        stored = [direction.pairs[id - 1].target.tokens for id in direction.learned.exact(request)]
        if stored or len(pair.source.tokens) > MAX_TOKENS:
            return stored[0] if stored and pair.target.tokens not in stored else ()
        plain = direction.uncorrected
        candidates = Search(plain, pair.source, request).run(DRAFTING)
        best = candidates.roots[(candidates.features @ plain.weights.ranking).argmax()]
        return following.with_new_words(best, pair, self._learned_lexicon)


def _respects(template: Template, quoted: Mapping[int, set[Symbol]]) -> bool:
    """Whether a piece of an exceptional example has the exceptional words, or is a single word."""
    symbols = template.source.symbols
    wanted = [quoted.get(id, set()) for id in template.examples]
    return len(symbols) == 1 or not wanted or any(words.issubset(symbols) for words in wanted)
