"""A model's examples, dictionaries and rules, as one direction of translation sees them."""

from functools import cached_property, lru_cache
from itertools import pairwise

from ebmt_prolog.methods.blocks import Concordance, Patterns, parse_patterns
from ebmt_prolog.methods.cases import CaseBase
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.lexicon.guessing import Guesser
from ebmt_prolog.methods.lexicon.habits import Habits
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.renderings import Renderings
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.proposal import Borrowed
from ebmt_prolog.model.background.models import BackgroundModels
from ebmt_prolog.model.meaning.judge import Judge
from ebmt_prolog.model.meaning.markers import Markers
from ebmt_prolog.model.scoring.classes import word_class
from ebmt_prolog.model.scoring.context import ContextModel
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.model.scoring.mixing import mixed_lexical
from ebmt_prolog.model.store import contents as names
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.decoder.background import BackgroundProposer
from ebmt_prolog.translation.decoder.lattice import Lattices
from ebmt_prolog.translation.decoder.memory import Memory
from ebmt_prolog.translation.decoder.negation import markers_of
from ebmt_prolog.translation.decoder.plural_forms import PluralForms
from ebmt_prolog.translation.decoder.proposer import Proposals, Proposer
from ebmt_prolog.translation.engine.rule_table import RuleTable, Withdrawn


class Resources:
    """Each part is read when first needed, and nothing changes it afterwards.

    This is the model as `learn` left it. `corrections.Overlay` answers alike for a corrected one.
    """

    def __init__(self, contents: Contents, side: int) -> None:
        """`side` is the language to translate from: 0 for the model's first."""
        self.contents = contents
        self.side = side
        self.background = BackgroundModels.of(contents, side)
        self.word_class = lru_cache(1 << 16)(self._word_class)

    def propose(
        self,
        sentence: Sentence,
        request: Request,
        withdrawn: Withdrawn | None = None,
        *,
        fast: bool = False,
    ) -> Proposals:
        """`sentence` is the request's segment, or a part of it. `fast` gives only the likeliest."""
        tokens, withdrawn = sentence.tokens, withdrawn or self.table.withdrawn(())
        near = self.memory.nearest(tokens, request)
        readings = self.lattices.readings(tokens, self.lexical.lexicon)
        covered = self.table.coverage(tokens, withdrawn)
        rules = self.proposer.proposals(sentence, near, covered, request.plural, fast=fast)
        return Proposals(near, readings, rules, self.judge, withdrawn.numbers)

    def uses(self, method: str) -> bool:
        return method in self.contents.methods

    @property
    def languages(self) -> tuple[Language, Language]:
        both = self.contents.languages
        return both[self.side], both[1 - self.side]

    @property
    def codes(self) -> tuple[str, ...]:
        return tuple(language.code for language in self.languages)

    @property
    def thesaurus(self) -> Thesaurus:
        return self.contents.thesaurus

    @cached_property
    def examples(self) -> list[Example]:
        examples = self.contents.examples
        return [example.reversed() for example in examples] if self.side else examples

    @cached_property
    def pairs(self) -> list[Pair]:
        pairs = self.contents.pairs
        return [pair.reversed() for pair in pairs] if self.side else pairs

    @cached_property
    def lexical(self) -> LexicalModel:
        return self.contents.lexical.reversed() if self.side else self.contents.lexical

    def borrowed(self, rule_id: str) -> Borrowed | None:
        """The background's rule with this id."""
        return self.background.rules.find(rule_id) if self.background else None

    def judge_by(self, lexical: LexicalModel) -> Judge:
        """With these dictionaries, and behind them the background's."""
        mixed = mixed_lexical(lexical, self.background.lexical) if self.background else lexical
        guesser = Guesser(mixed.lexicon.forward, self.habits)
        return Judge(mixed, self._markers, self.codes, guesser.support)

    @cached_property
    def judge(self) -> Judge:
        return self.judge_by(self.lexical)

    @cached_property
    def _markers(self) -> tuple[Markers, Markers]:
        both = markers_of(self.contents)
        return both[self.side], both[1 - self.side]

    @cached_property
    def renderings(self) -> Renderings:
        return Renderings(self.memory.teaching)

    @cached_property
    def bigrams(self) -> set[tuple[str, str]]:
        """The folded neighbours in the examples' targets. "" stands for either edge."""
        texts = (["", *map(fold, pair.target.tokens), ""] for pair in self.memory.teaching)
        return {bigram for text in texts for bigram in pairwise(text)}

    @cached_property
    def patterns(self) -> Patterns:
        path = self.contents.files.path / names.PATTERNS
        patterns = parse_patterns(self.contents.text(names.PATTERNS), path)
        return patterns.reversed() if self.side else patterns

    @cached_property
    def grammar(self) -> str | None:
        return self.contents.text(names.of(self.side, names.GRAMMAR)) or None

    @cached_property
    def table(self) -> RuleTable:
        return RuleTable(self.contents, self.side)

    @cached_property
    def memory(self) -> Memory:
        runs = [run.reversed() if self.side else run for _, run in self.contents.runs]
        return Memory(self.examples, runs, self.pairs, self.table)

    @cached_property
    def context(self) -> ContextModel:
        return self.contents.context(self.side)

    @cached_property
    def lattices(self) -> Lattices:
        # The words of an induced class stand in like places, but need not be related at all.
        may_stretch = self.uses("exceptions") and not self.thesaurus.induced
        return Lattices(self.table, self.thesaurus if may_stretch else None, self.codes)

    @cached_property
    def habits(self) -> Habits:
        models = [self.lexical, *([self.background.lexical] if self.background else [])]
        return Habits(self.codes, [model.lexicon.forward for model in models])

    @cached_property
    def proposer(self) -> Proposer:
        pairs, lexicon = self.memory.teaching, self.lexical.lexicon
        cases = concordance = guesser = background = forms = None
        if self.uses("cases"):
            cases = CaseBase(pairs, lexicon, self.thesaurus)
        if self.uses("blocks"):
            is_stored = self.table.has_phrase
            concordance = Concordance(pairs, lexicon, Patterns(), widens=True, is_stored=is_stored)
            forms = PluralForms(self.memory, lexicon, self.codes)
        if self.contents.methods != {"similarity"}:
            guesser = Guesser(lexicon.forward, self.habits)
        if self.background:
            background = BackgroundProposer(
                self.background, lexicon.forward, self.renderings, self.habits
            )
        return Proposer(self.table, cases, concordance, guesser, background, forms)

    def _word_class(self, word: str) -> int:
        return self.table.class_model.encode([word_class(word, self._classes)])[0]

    @cached_property
    def _classes(self) -> dict[str, int]:
        return self.contents.classes(1 - self.side)
