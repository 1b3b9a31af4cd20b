"""One direction's rules and n-gram model, compiled as far as they can be without weights."""

import json
import mmap
import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache, partial
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from ebmt_prolog.collector import collector_paused
from ebmt_prolog.engine import cache as compiled
from ebmt_prolog.engine.entries import entry_tail
from ebmt_prolog.engine.tables import KEY_FACTOR, automaton, write_table
from ebmt_prolog.lexicon.index import PhraseIndex
from ebmt_prolog.lexicon.pair import Pair
from ebmt_prolog.scoring.features import OF_RULES, rule_features
from ebmt_prolog.scoring.ngrams import UNKNOWN, Array, NgramModel, Order
from ebmt_prolog.scoring.rulebase import SPARE_FROM
from ebmt_prolog.store import contents as names
from ebmt_prolog.store.contents import Contents
from ebmt_prolog.templates.prolog import format_rule, parse_rule
from ebmt_prolog.templates.template import EXAMPLE, USER, Symbol, Template
from ebmt_prolog.text.placeholders import is_ordered, literal_class

NGRAMS = "ngrams.txt"
STAND_INS = 2
"""How many familiar literals of its kind an unfamiliar one may pass for."""


class RuleTable:
    """The compiled files, mapped into memory. A rule's number is its place in `rules.pl`."""

    def __init__(self, contents: Contents, side: int) -> None:
        sources = [names.RULES, names.of(0, names.TOKENS), names.of(1, names.TOKENS)]
        sources += [names.of(1 - side, name) for name in (names.WORD_NGRAMS, names.CLASS_NGRAMS)]
        key = [str(side), *map(contents.files.digest, sources)]
        self.folder = compiled.entry(key, lambda folder: _compile(contents, side, folder))
        self._side = side
        self.arrays = {
            path.stem: np.asarray(np.load(path, mmap_mode="r"))
            for path in self.folder.glob("*.npy")
        }
        self._lines, self.tails = (_mapped(self.folder / n) for n in ("rules.txt", "tails.txt"))
        summary = json.loads((self.folder / "summary.json").read_bytes())
        self.sources: dict[str, int] = summary["sources"]
        self.targets: dict[str, int] = summary["targets"]
        self.stand_ins: dict[str, list[str]] = summary["stand_ins"]
        self.start_state: int = summary["start_state"]
        self.typed: bool = summary["typed"]
        self.withheld = {tuple(map(tuple, sides)) for sides in summary["withheld"]}
        """The symbols of rules that are off for a reason, so that no method offers them again."""
        orders = [
            Order(*(self.arrays[f"classes_{n}_{name}"] for name in Order._fields))
            for n in range(summary["class_order"])
        ]
        self.class_model = NgramModel(summary["classes"], orders)
        self.rule = lru_cache(1 << 14)(self._rule)

    def __iter__(self) -> Iterator[Template]:
        return map(self._rule, range(len(self.arrays["line_ends"]) - 1))

    def _rule(self, number: int) -> Template:
        template = parse_rule(self.line(number))
        return template.reversed() if self._side else template

    def line(self, number: int) -> str:
        start, end = self.arrays["line_ends"][number : number + 2]
        return self._lines[start:end].decode().rstrip("\n")

    def find(self, rule_id: str) -> int | None:
        """The number of the rule with this id."""
        place = self._lines.find(f"%: id={rule_id} ".encode()) if rule_id.isalnum() else -1
        return None if place < 0 else int(self.arrays["line_ends"].searchsorted(place, "right")) - 1

    def citing(self, examples: Sequence[int]) -> list[int]:
        """The numbers of the rules that name one of these examples."""
        ids = {str(id).encode() for id in examples}
        # A few ids are found fastest by the pattern, and many by the set.
        wanted = rb"(?=(?:\d+,)*?(?:%b)[ ,])" % b"|".join(ids) if len(ids) < 20 else b""
        fields = re.finditer(rb" from=%b([\d,]+)" % wanted, self._lines) if ids else ()
        places = [field.start() for field in fields if not ids.isdisjoint(field[1].split(b","))]
        return [int(n) - 1 for n in self.arrays["line_ends"].searchsorted(places, "right")]

    @cached_property
    def phrases(self) -> Counter[int]:
        """How many atomic rules each source has, by `phrase_key`."""
        return Counter(self.arrays["phrases"].tolist())

    def phrase_key(self, words: Sequence[str]) -> int:
        return hash(tuple([self.sources.get(word, 0) for word in words]))


def literal_kind(token: str) -> str:
    """Literals of one kind can take each other's place in a rule. Empty for a word."""
    kind = literal_class(token)
    if kind == "placeholder" and token.isspace():
        return ""
    return f"ordered {kind}" if is_ordered(token) else kind


def _mapped(path: Path) -> mmap.mmap:
    with path.open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


@collector_paused()
def _compile(contents: Contents, side: int, folder: Path) -> None:
    templates = contents.templates()
    lines = [f"{format_rule(template)}\n".encode() for template in templates]
    (folder / "rules.txt").write_bytes(b"".join([*lines, b"\n"]))
    arrays = {"line_ends": np.cumsum([0, *map(len, lines)])}
    del lines
    arrays["example_rules"] = _example_rules(templates, contents.pairs, side)
    ngrams, classes = (_ngram_model(contents, 1 - side, name) for name in _MODELS)
    for n, order in enumerate(classes.orders):
        arrays |= {f"classes_{n}_{name}": column for name, column in order._asdict().items()}
    keys, values, start_state = automaton(ngrams)
    write_table(folder / NGRAMS, keys, values)

    builder = _Builder(ngrams, [pair[1 + side].tokens for pair in contents.pairs])
    for number, template in enumerate(templates):
        if template[6 + side].enabled:
            builder.add(number, template.reversed() if side else template)
    (folder / "tails.txt").write_text("".join(builder.tails) + "\n")
    for name, content in (arrays | builder.arrays(len(templates))).items():
        np.save(folder / f"{name}.npy", content)
    summary = {
        "sources": builder.sources,
        "targets": builder.targets,
        "stand_ins": _stand_ins(contents.pairs),
        "start_state": start_state,
        "typed": any(template[side].slots for template in templates),
        "withheld": _withheld(templates, side),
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


def _example_rules(templates: Sequence[Template], pairs: Sequence[Pair], side: int) -> Array:
    """Each example's rule, or -1 if a person has changed it, removed it or overruled it."""
    overruled = {t[side].symbols for t in templates if USER in t.methods and t[6 + side].enabled}
    rules = {
        (template.source.symbols, template.target.symbols): number
        for number, template in enumerate(templates)
        if EXAMPLE in template.methods
        and template[6 + side].enabled
        and (USER in template.methods or template[side].symbols not in overruled)
    }
    return np.array([rules.get((p.source.tokens, p.target.tokens), -1) for p in pairs], int)


def _withheld(templates: Sequence[Template], side: int) -> list[list[tuple[Symbol, ...]]]:
    """In a large model, a rule that is off was merely pruned."""
    off = (t for t in templates if not t[6 + side].enabled and len(templates) < SPARE_FROM)
    return [[half.symbols for half in (t.reversed() if side else t)[:2]] for t in off]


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
