"""One direction's compiled rules, as Python reads them back from the cache."""

import io
import json
import mmap
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.templates.prolog import parse_rule
from ebmt_prolog.methods.templates.template import DICTIONARY, USER, Template
from ebmt_prolog.model.scoring.features import COLUMN
from ebmt_prolog.model.scoring.ngrams import NgramModel
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.support.gc_control import reclaim_files
from ebmt_prolog.translation.engine.compiler import compiled_folder, phrase_key
from ebmt_prolog.translation.engine.grammar import CompiledGrammar
from ebmt_prolog.translation.engine.layout import VARIABLE
from ebmt_prolog.translation.engine.terms import Term
from ebmt_prolog.translation.engine.unedited import ENTRIES, RULE_LINES, SUMMARY
from ebmt_prolog.translation.engine.withheld import Withheld

Coverage: TypeAlias = Callable[[int, int], bool]
"""Tells whether a span of a sentence is the source of an atomic rule."""


class Withdrawn(NamedTuple):
    """Stored rules that a search is not to use."""

    numbers: tuple[int, ...]
    phrases: Mapping[int, int]
    """How many of them each source without variables has, by `phrase_key`."""


NONE_WITHDRAWN = Withdrawn((), {})


class RuleTable:
    """The compiled files, mapped into memory. A rule's number is its place in `rules.pl`."""

    def __init__(self, contents: Contents, side: int) -> None:
        reclaim_files()
        self.compile = partial(compiled_folder, contents, side)
        """Gives the folder, made again if the cache has been cleared since."""
        self.folder = self.compile()
        self.side = side
        self.arrays = {
            path.stem: np.asarray(np.load(path, mmap_mode="r"))
            for path in self.folder.glob("*.npy")
        }
        """By the names that `compiler.py` lists."""
        self._phrases = Counter(self.arrays["phrases"].tolist())
        self._translations = set(self.arrays["translations"].tolist())
        self._lines = _mapped(self.folder / RULE_LINES)
        self._entries = _mapped(self.folder / ENTRIES)
        summary = json.loads((self.folder / SUMMARY).read_bytes())
        self.sources: dict[str, int] = summary["sources"]
        self.targets: dict[str, int] = summary["targets"]
        self.stand_ins: dict[str, list[str]] = summary["stand_ins"]
        self.start_state: int = summary["start_state"]
        self.typed: bool = summary["typed"]
        self.lexicon = contents.lexical.lexicon.reversed() if side else contents.lexical.lexicon
        self.withheld = Withheld(summary["withheld"], summary["struck_out"], self.lexicon)
        self.has_cuts = bool(self.arrays["features"][:, COLUMN["dynamic"]].any())
        self.grammar = CompiledGrammar(self.folder)
        self.class_model = NgramModel.from_arrays(self.arrays)
        self.rule = lru_cache(1 << 14)(self._rule)
        self.withdrawn = lru_cache(1)(self._withdrawn)
        self.holding = lru_cache(2)(self._holding)
        self.find = lru_cache(1 << 14)(self._find)
        self._citing: dict[int, list[int]] = {}

    def _holding(self, withheld: Withheld) -> set[int]:
        """The numbers of the rules that have one of these pairs in them."""
        rules = self.rules(withheld.may_be_in) if withheld.pairs else ()
        return {number for number, rule in rules if withheld.is_in(rule)}

    def rules(self, may_match: Callable[[str], bool] | None) -> Iterator[tuple[int, Template]]:
        """The rules with their numbers. Judging by the line is much cheaper than parsing it."""
        for number in range(len(self.arrays["line_ends"]) - 1):
            if may_match is None or may_match(self.line(number)):
                yield number, self._rule(number)

    def entries(self) -> Iterator[Term]:
        """The entry of each rule that the engine may use, in the order of `arrays["numbers"]`."""
        lines = io.BytesIO(self._entries[:])
        return (Term(line.decode().rstrip()) for line in islice(lines, len(self.arrays["numbers"])))

    def _rule(self, number: int) -> Template:
        template = parse_rule(self.line(number))
        return template.reversed() if self.side else template

    def line(self, number: int) -> str:
        start, end = self.arrays["line_ends"][number : number + 2]
        return self._lines[start:end].decode().rstrip("\n")

    def _find(self, rule_id: str) -> int | None:
        """The number of the rule with this id. Each change asks again for every blocked rule."""
        place = self._lines.find(f"%: id={rule_id} ".encode()) if rule_id.isalnum() else -1
        return None if place < 0 else int(self.arrays["line_ends"].searchsorted(place, "right")) - 1

    def citing(self, examples: Sequence[int]) -> set[int]:
        """The numbers of the rules that name one of these examples. Each is searched for once."""
        new: dict[int, list[int]] = {id: [] for id in examples if id not in self._citing}
        ids = {str(id).encode() for id in new}
        # A few ids are found fastest by the pattern, and many by the set.
        wanted = rb"(?=(?:\d+,)*?(?:%b)[ ,])" % b"|".join(ids) if len(ids) < 20 else b""
        fields = re.finditer(rb" from=%b([\d,]+)" % wanted, self._lines) if ids else ()
        places = [field.start() for field in fields if not ids.isdisjoint(field[1].split(b","))]
        for number in (self.arrays["line_ends"].searchsorted(places, "right") - 1).tolist():
            for id in new.keys() & self.rule(number).examples:
                new[id].append(number)
        self._citing |= new
        return {number for id in examples for number in self._citing[id]}

    @cached_property
    def usual_case(self) -> dict[str, str]:
        """By their folded form, the target words that are never written so."""
        return {fold(word): word for word in self.targets if fold(word) not in self.targets}

    @cached_property
    def own_words(self) -> list[frozenset[str]]:
        """The source words of the user's rules and entries that have more than letters."""
        rules = self.rules(lambda line: USER in line or DICTIONARY in line)
        own = (rule.source.words for _, rule in rules if {USER, DICTIONARY} & {*rule.methods})
        return [frozenset(words) for words in own if not "".join(words).isalpha()]

    def has_phrase(self, template: Template) -> bool:
        """Whether a stored rule without variables has the template's words."""
        return self.has_words(template.source.words, template.target.words)

    def has_words(self, source: Sequence[str], target: Sequence[str]) -> bool:
        numbers = [self.targets.get(word, 0) for word in target]
        return phrase_key((*self._numbers(source), VARIABLE, *numbers)) in self._translations

    def coverage(self, tokens: Sequence[str], withdrawn: Withdrawn) -> Coverage:
        numbers, phrases = self._numbers(tokens), self._phrases

        def is_covered(start: int, end: int) -> bool:
            key = phrase_key(numbers[start:end])
            return phrases[key] > withdrawn.phrases.get(key, 0)

        return is_covered

    def _withdrawn(self, numbers: tuple[int, ...]) -> Withdrawn:
        """These, and those that have a deleted pair in them."""
        numbers = tuple(sorted(self.holding(self.withheld).union(numbers)))
        in_use = set(self.arrays["numbers"].tolist()).intersection(numbers) if numbers else ()
        atomic = [rule for rule in map(self.rule, in_use) if not (rule.arity or rule.is_cut)]
        return Withdrawn(
            numbers, Counter(phrase_key(self._numbers(r.source.words)) for r in atomic)
        )

    def _numbers(self, words: Sequence[str]) -> tuple[int, ...]:
        return tuple([self.sources.get(word, 0) for word in words])


def _mapped(path: Path) -> mmap.mmap:
    with path.open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
