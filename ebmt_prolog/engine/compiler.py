"""Compiles one direction's rules and n-gram models, as far as can be done without weights."""

import json
from array import array
from collections import Counter
from collections.abc import Sequence
from functools import cache, partial
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from ebmt_prolog.engine.entries import entry_tail
from ebmt_prolog.engine.trie_files import KEY_FACTOR, automaton, write_table
from ebmt_prolog.lexicon.index import PhraseIndex
from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.scoring.features import OF_RULES, rule_features
from ebmt_prolog.scoring.ngrams import UNKNOWN, Array, NgramModel
from ebmt_prolog.scoring.rulebase import SPARE_FROM
from ebmt_prolog.store import contents as names
from ebmt_prolog.store.contents import Contents
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.templates.prolog import scan_rules
from ebmt_prolog.templates.template import EXAMPLE, USER, Symbol, Template
from ebmt_prolog.text.placeholders import is_ordered, literal_class

NGRAMS = "ngrams.txt"
STAND_INS = 2
"""How many familiar literals of its kind an unfamiliar one may pass for."""


def literal_kind(token: str) -> str:
    """Literals of one kind can take each other's place in a rule. Empty for a word."""
    kind = literal_class(token)
    if kind == "placeholder" and token.isspace():
        return ""
    return f"ordered {kind}" if is_ordered(token) else kind


@collector_paused()
def compile_direction(contents: Contents, side: int, folder: Path) -> None:
    ngrams, classes = (_ngram_model(contents, 1 - side, name) for name in _MODELS)
    keys, values, start_state = automaton(ngrams)
    write_table(folder / NGRAMS, keys, values)
    builder = _Builder(ngrams, [(p.target if side else p.source).tokens for p in contents.pairs])
    census, lengths = _Census(side), [0]
    rules = scan_rules(contents.text(names.RULES), contents.files.path / names.RULES)
    # One rule at a time, since a large model's records would not fit in memory beside the rest.
    with (folder / "rules.txt").open("wb") as file:
        for number, (template, line) in enumerate(rules):
            lengths.append(file.write(f"{line}\n".encode()))
            census.add(number, template)
            if template.use(side).enabled:
                builder.add(number, template.reversed() if side else template)
        file.write(b"\n")  # an empty file cannot be mapped
    (folder / "tails.txt").write_text("".join(builder.tails) + "\n")
    arrays = builder.arrays(len(lengths) - 1)
    arrays["line_ends"] = np.cumsum(lengths)
    arrays["example_rules"] = census.example_rules(contents.pairs)
    for n, order in enumerate(classes.orders):
        arrays |= {f"classes_{n}_{name}": column for name, column in order._asdict().items()}
    for name, content in arrays.items():
        np.save(folder / f"{name}.npy", content)
    summary = {
        "sources": builder.sources,
        "targets": builder.targets,
        "stand_ins": _stand_ins(contents.pairs),
        "start_state": start_state,
        "typed": census.typed,
        # In a large model, a rule that is off was merely pruned.
        "withheld": census.off if len(lengths) <= SPARE_FROM else [],
        "classes": classes.words,
        "class_order": len(classes.orders),
    }
    (folder / "summary.json").write_text(json.dumps(summary))


_MODELS = (names.WORD_NGRAMS, names.CLASS_NGRAMS)


def _ngram_model(contents: Contents, side: int, name: str) -> NgramModel:
    with contents.reading(names.of(side, name)):
        return NgramModel.from_arpa(contents.text(names.of(side, name)))


class _Builder:
    """Gathers the trie of source sides, and a row for each rule that the engine may use."""

    def __init__(self, ngrams: NgramModel, sentences: list[tuple[str, ...]]) -> None:
        self.sources: dict[str, int] = {}
        self.targets = dict(ngrams.numbers)
        self.tails: list[str] = []
        self._ngrams = ngrams
        self._occurrences = cache(partial(_occurrences, PhraseIndex(sentences)))
        self._arcs: dict[int, int] = {}
        self._rows, self._features, self._phrases = array("q"), array("f"), array("q")
        self._runs: dict[tuple[Any, ...], int] = {}
        self._uses = array("q")

    def add(self, number: int, template: Template) -> None:
        tail = entry_tail(template, self._target_number)
        if tail is None:
            return
        sources, arcs, node = self.sources, self._arcs, 0
        path = tuple(
            [
                sources.setdefault(s, len(sources) + 1) if isinstance(s, str) else 0
                for s in template.source.symbols
            ]
        )
        for word in path:
            node = arcs.setdefault(node * KEY_FACTOR + word, len(arcs) + 1)
        if 0 not in path:
            self._phrases.append(hash(path))
        for run in _runs(template.target.symbols):
            self._uses.extend((len(self.tails), self._runs.setdefault(run, len(self._runs))))
        # A source with variables occurs at most as often as its rarest run of words.
        occurrences = min(map(self._occurrences, _runs(template.source.symbols)), default=0)
        self._features.extend(rule_features(template, occurrences))
        self._rows.extend((number, node, "],[]," not in tail, len(tail)))
        self.tails.append(tail)

    def _target_number(self, word: str) -> int:
        return self.targets.setdefault(word, len(self.targets) + 3)

    def arrays(self, rules: int) -> dict[str, Array]:
        numbers, nodes, crossing, lengths = np.array(self._rows, int).reshape(-1, 4).T
        features = np.zeros((rules, len(OF_RULES)), np.float32)
        features[numbers] = np.array(self._features).reshape(-1, len(OF_RULES))
        known = self._ngrams.numbers
        runs = [[known.get(word, UNKNOWN) for word in run] for run in self._runs]
        rows, used = np.array(self._uses, int).reshape(-1, 2).T
        fluency = np.bincount(rows, self._ngrams.score(runs, False)[used], len(numbers))
        return {
            "numbers": numbers,
            "nodes": nodes,
            "crossing": crossing.astype(bool),
            "tail_ends": np.cumsum([0, *lengths]),
            "fluency": fluency,
            "features": features,
            "arcs": np.array(list(self._arcs), int),
            "phrases": np.array(self._phrases, int),
        }


def _runs(symbols: tuple[Any, ...]) -> list[tuple[str, ...]]:
    if int not in map(type, symbols):
        return [symbols]
    return [tuple(run) for kind, run in groupby(symbols, type) if kind is str]


def _occurrences(index: PhraseIndex, words: tuple[str, ...]) -> int:
    whole = (match for match in index.matches(words) if match.start or match.end == len(words))
    match = next(whole, None)
    return len(match.suffixes) if match and not match.start else 0


class _Census:
    """What the rule file says about one direction, beside the rules that are on."""

    def __init__(self, side: int) -> None:
        self.typed = False
        self.off: list[list[tuple[Symbol, ...]]] = []
        self._side = side
        self._examples: dict[tuple[tuple[Symbol, ...], ...], int] = {}
        self._own: dict[tuple[Symbol, ...], set[int]] = {}

    def add(self, number: int, template: Template) -> None:
        source = template.side(self._side)
        self.typed |= bool(source.slots or template.side(1 - self._side).slots)
        if not template.use(self._side).enabled:
            if number < SPARE_FROM:
                turned = template.reversed() if self._side else template
                self.off.append([turned.source.symbols, turned.target.symbols])
            return
        if USER in template.methods:
            self._own.setdefault(source.symbols, set()).add(number)
        if EXAMPLE in template.methods:
            self._examples[template.source.symbols, template.target.symbols] = number

    def example_rules(self, pairs: Sequence[Pair]) -> Array:
        """Each example's rule, or -1 if a person has changed it, removed it or overruled it."""
        numbers = []
        for pair in pairs:
            sides = pair.source.tokens, pair.target.tokens
            number = self._examples.get(sides, -1)
            numbers.append(number if number in self._own.get(sides[self._side], {number}) else -1)
        return np.array(numbers, int)


def _stand_ins(pairs: Sequence[Pair]) -> dict[str, list[str]]:
    """The literals of each kind that the examples copy most often."""
    copied = Counter(
        token
        for pair in pairs
        for token in pair.source.tokens
        if literal_class(token) and token in pair.target.tokens
    )
    kinds: dict[str, list[str]] = {}
    for token, _ in copied.most_common():
        kinds.setdefault(literal_kind(token), []).append(token)
    return {kind: tokens[:STAND_INS] for kind, tokens in kinds.items() if kind}
