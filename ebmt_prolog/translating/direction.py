"""A model's contents turned to one direction, with each part made when first needed."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from pathlib import Path

from ebmt_prolog.engine.chart import Chart
from ebmt_prolog.engine.rule_table import RuleTable
from ebmt_prolog.lexicon.dictionary import Lexicon
from ebmt_prolog.lexicon.guessing import Guesser
from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.blocks import Concordance, Patterns, parse_patterns
from ebmt_prolog.methods.cases import CaseBase
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.scoring.classes import word_class
from ebmt_prolog.scoring.context import ContextModel
from ebmt_prolog.scoring.features import Weights
from ebmt_prolog.scoring.lexical import LexicalModel
from ebmt_prolog.store import contents as names
from ebmt_prolog.store.contents import Contents
from ebmt_prolog.store.journal import Journal
from ebmt_prolog.store.weights import read_weights
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translating.amending import Amendments
from ebmt_prolog.translating.corrections import RevisedMemory
from ebmt_prolog.translating.derivation import Plan
from ebmt_prolog.translating.glossary import Glossary
from ebmt_prolog.translating.lattice import Lattices, Reading
from ebmt_prolog.translating.memory import Memory, Near
from ebmt_prolog.translating.offers import Proposer, Sources
from ebmt_prolog.translating.retained import Retained
from ebmt_prolog.translating.revision import Revision


class Direction:
    def __init__(self, contents: Contents, side: int, revision: Revision | None = None) -> None:
        """`side` is the language to translate from: 0 for the model's first."""
        self.contents = contents
        self.side = side
        self.revision = revision or Revision(contents, Journal(b"", contents.files.path))
        self.weights, self.calibration = read_weights(contents, side)
        self.plan = lru_cache(1 << 14)(self._plan)
        self.word_class = lru_cache(1 << 16)(self._word_class)
        # The ablation benchmark names here the half of `cases` that it does without.
        self._without = contents.manifest.get("without", ())
        self.uses_overlap = "cases" in contents.methods and "overlap" not in self._without

    @property
    def languages(self) -> tuple[Language, Language]:
        both = self.contents.languages
        return both[self.side], both[1 - self.side]

    @cached_property
    def examples(self) -> list[Example]:
        return (
            [e.reversed() for e in self.contents.examples] if self.side else self.contents.examples
        )

    @cached_property
    def pairs(self) -> list[Pair]:
        return (
            [pair.reversed() for pair in self.contents.pairs] if self.side else self.contents.pairs
        )

    @cached_property
    def lexical(self) -> LexicalModel:
        return self.revision.lexical.reversed() if self.side else self.revision.lexical

    @property
    def lexicon(self) -> Lexicon:
        return self.lexical.lexicon

    @property
    def learned_lexicon(self) -> Lexicon:
        """The dictionaries without the corrections."""
        lexicon = self.contents.lexical.lexicon
        return lexicon.reversed() if self.side else lexicon

    @property
    def thesaurus(self) -> Thesaurus:
        return self.contents.thesaurus

    @property
    def patterns(self) -> str:
        """The pattern file, whose left sides are in the model's first language."""
        return self.contents.text(names.PATTERNS)

    @cached_property
    def grammar(self) -> str | None:
        return self.contents.text(names.of(self.side, names.GRAMMAR)) or None

    @cached_property
    def table(self) -> RuleTable:
        return RuleTable(self.contents, self.side)

    @cached_property
    def chart(self) -> Chart:
        chart = Chart(self.table)
        chart.weigh(self.weights.search)
        return chart

    def reweigh(self, weights: Weights, scratch: Path) -> None:
        """Translate with other weights from now on, leaving nothing in the cache."""
        if "chart" not in vars(self):
            self.chart = Chart(self.table)
        self.weights = weights
        self.chart.weigh(weights.search, scratch)

    @cached_property
    def learned(self) -> Memory:
        """The examples as `learn` left them."""
        return Memory(self.examples, self.pairs, self.table.arrays["example_rules"].tolist())

    @cached_property
    def memory(self) -> Memory:
        return RevisedMemory(self) if self.revision.journal.content else self.learned

    @cached_property
    def retained(self) -> Retained:
        return Retained(self)

    @cached_property
    def amendments(self) -> Amendments | None:
        return Amendments(self, self.memory) if isinstance(self.memory, RevisedMemory) else None

    def revise(self) -> None:
        """Follow the journal, which has grown. The dictionaries may have changed with it."""
        for name in ("memory", "amendments", "concordance"):
            vars(self).pop(name, None)
        for name in vars(self).keys() & {"revised_cases", "guesser"}:
            getattr(self, name).refresh()

    @cached_property
    def uncorrected(self) -> "Direction":
        """This direction without the journal, apart from the rules that are out of the chart."""
        plain = Direction(self.contents, self.side)
        for name in ("table", "chart", "context", "learned", "plan", "word_class"):
            setattr(plain, name, getattr(self, name))
        sources = self.proposer.sources
        guesser = sources.guesser and plain.guesser
        plain.proposer = Proposer(self.table, sources._replace(guesser=guesser))
        return plain

    def proposals(
        self, sentence: Sentence, readings: Sequence[dict[str, Reading]], near: Sequence[Near]
    ) -> list[Proposal]:
        return (self.amendments or self.proposer).proposals(sentence, readings, near)

    @cached_property
    def concordance(self) -> Concordance:
        """The current examples, whichever methods the model was learned with."""
        patterns = parse_patterns(self.patterns, self.contents.files.path / names.PATTERNS)
        revision, side = self.revision, self.side
        ids = revision.current()
        pairs = [
            self.pairs[n - 1] if n <= revision.learned else revision.pair(n, side) for n in ids
        ]
        return Concordance(pairs, self.lexicon, patterns.reversed() if side else patterns)

    @cached_property
    def glossary(self) -> Glossary | None:
        entries = self.contents.rows(
            names.GLOSSARY, lambda row: (row[self.side], row[1 - self.side])
        )
        return Glossary(entries, self.languages, self.lexicon) if entries else None

    @cached_property
    def context(self) -> ContextModel:
        files = [names.of(self.side, n) for n in (names.CONTEXT_WORDS, names.CONTEXT_NETWORKS)]
        with self.contents.reading(files[1]):
            return ContextModel.load(*map(self.contents.files.read, files))

    @cached_property
    def lattices(self) -> Lattices:
        stretching = "exceptions" in self.contents.methods
        return Lattices(self.table, self.lexicon, self.thesaurus if stretching else None)

    @cached_property
    def revised_cases(self) -> CaseBase:
        """For adapting corrections, whose words only the revised dictionaries may know."""
        return CaseBase(self.learned.teaching, self.lexicon, self.thesaurus)

    @cached_property
    def guesser(self) -> Guesser:
        return Guesser(self.lexicon.forward, self.learned_lexicon.forward)

    @cached_property
    def proposer(self) -> Proposer:
        methods, pairs = self.contents.methods, self.learned.teaching
        adapting = "cases" in methods and "adaptation" not in self._without
        sources = Sources(
            CaseBase(pairs, self.learned_lexicon, self.thesaurus) if adapting else None,
            "blocks" not in methods,
            Concordance(pairs, self.lexicon, Patterns()) if "blocks" in methods else None,
            self.guesser if methods != {"similarity"} else None,
        )
        return Proposer(self.table, sources)

    def _plan(self, rule: int) -> Plan:
        return Plan.of(self.table.rule(rule))

    def _word_class(self, word: str) -> int:
        return self.table.class_model.encode([word_class(word, self._classes)])[0]

    @cached_property
    def _classes(self) -> dict[str, int]:
        return self.contents.classes(1 - self.side)
