"""Compiles one direction's rules and n-gram models, as far as can be done without weights.

Beside the files named below, the folder gets these arrays. A usable rule is one that is on in this
direction and keeps its placeholders, or each variant of one that has conditions.

- For each rule of `rules.pl`: `features`, and `line_ends` after a first 0.
- For each usable rule: its number in `numbers`, its node of the trie in `nodes`, whether it has
  crossings in `crossing`, and the log probability of its target's words in `language_model`.
- `glue`: for each rule, `JOIN` or `SWAP` if it is two typed variables, and so pays as glue does.
- `arcs`: the key of the arc that leads to each node of the trie after the root.
- `translations`: a hash of both sides of each usable rule without variables, and in `phrases` one
  of its source, unless it is only a cut, beside which a word is still looked up. Else they have 0.
- `examples`: each example's rule, or -1 if a person has changed or removed it. `example_rules` also
  has -1 if a person's rule overrules it.
- `words`, `keys_*`, `scores_*`: the n-gram model of word classes.
"""

import json
import shutil
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import groupby, product
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from ebmt_prolog.methods.grammar.grammar import Grammar
from ebmt_prolog.methods.grammar.joints import expansions
from ebmt_prolog.methods.grammar.words import Words
from ebmt_prolog.methods.lexicon.index import PhraseIndex
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.typed_words import TypedWords
from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.prolog import format_rule, scan_rules
from ebmt_prolog.methods.templates.provenance import parse_provenance
from ebmt_prolog.methods.templates.syntax import format_joint_text
from ebmt_prolog.methods.templates.template import EXAMPLE, USER, Condition, Side, Symbol, Template
from ebmt_prolog.model.background import names as background
from ebmt_prolog.model.background.models import BackgroundModels
from ebmt_prolog.model.meaning.accounting import Accountant
from ebmt_prolog.model.scoring.features import OF_RULES, rule_features
from ebmt_prolog.model.scoring.mixing import mixed_lexical
from ebmt_prolog.model.scoring.ngrams import STOP, UNKNOWN, Array, NgramModel
from ebmt_prolog.model.store import contents as names
from ebmt_prolog.model.store.arrays import load_arrays
from ebmt_prolog.model.store.contents import PROVENANCE, Contents
from ebmt_prolog.model.store.edits import ID_FIELD, RECORDS, saved_rules, struck_out
from ebmt_prolog.model.store.grammar_files import read_grammars
from ebmt_prolog.model.store.manifest import SPARE_RULES
from ebmt_prolog.support import cache as compiled
from ebmt_prolog.support.errors import ModelError, NotationError
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.text.placeholders import is_ordered, literal_class
from ebmt_prolog.text.structure.counts import is_count_mask
from ebmt_prolog.translation.engine.entries import make_entry
from ebmt_prolog.translation.engine.grammar import GRAMMAR, summarise, target_traits
from ebmt_prolog.translation.engine.layout import (
    FIRST_SOURCE_WORD,
    IN_ORDER,
    JOIN,
    SWAP,
    TURNED,
    TYPED,
    VARIABLE,
    table_key,
)
from ebmt_prolog.translation.engine.lexicon import engine_joints, write_lexicon
from ebmt_prolog.translation.engine.span_types import Type, variable_type
from ebmt_prolog.translation.engine.terms import Term
from ebmt_prolog.translation.engine.traits import Traits
from ebmt_prolog.translation.engine.trie_files import write_ngrams
from ebmt_prolog.translation.engine.unedited import ENTRIES, RULE_LINES, SUMMARY, Unedited
from ebmt_prolog.translation.engine.variants import variants

Shape: TypeAlias = tuple[tuple[Symbol, ...], ...]
"""The symbols of a template's two sides, in the direction of translation."""

NGRAMS = "ngrams.txt"
"""The language model, as a table for Prolog."""
LEXICON = "lexicon.txt"
"""The target language's words and joints, for Prolog."""
_NGRAM_ARRAYS = "ngrams.npz"
"""The same language model, for scoring the clauses of a later edit."""

STAND_INS = 2
"""How many familiar literals of its kind an unfamiliar one may pass for."""


def phrase_key(words: tuple[int, ...]) -> int:
    """For the source of an atomic rule. A tuple of numbers hashes alike in every run."""
    return hash(words)


def literal_kind(token: str) -> str:
    """Literals of one kind can take each other's place in a rule. Empty for a word."""
    if is_count_mask(token):
        return "count"
    kind = literal_class(token)
    if kind == "placeholder" and token.isspace():
        return ""
    return f"ordered {kind}" if is_ordered(token) else kind


def compiled_folder(contents: Contents, side: int) -> Path:
    """The cache's folder for the direction that translates from `side`, made if it is missing."""
    sources = [names.RULES, names.PROVENANCE]
    sources += [names.of(n, name) for name in (names.TOKENS, names.DICTIONARY) for n in (0, 1)]
    ngram_files = names.of(1 - side, "words."), names.of(1 - side, "classes.")
    sources += sorted(name for name in contents.files.names if name.startswith(ngram_files))
    optional = [*RECORDS, background.INDEX, background.of(1 - side, names.WORD_ARRAYS)]
    optional += [names.WORDS, *(names.of(n, names.TAGGER) for n in (0, 1))]
    sources += [name for name in optional if name in contents.files.names]
    key = [str(side), *map(contents.files.digest, sources)]
    return compiled.entry(key, partial(_compile, contents, side))


@collector_paused()
def _compile(contents: Contents, side: int, folder: Path) -> None:
    saved = saved_rules(contents)
    # An error is reported by the whole file's compilation, which knows its line.
    with suppress(NotationError, ModelError):
        if saved is not None and _compile_edit(contents, saved, side, folder):
            return
    ngrams = contents.ngrams(names.of(1 - side, names.WORD_NGRAMS))
    if borrowed := BackgroundModels.of(contents, side):
        ngrams = borrowed.mixed_with(ngrams)
    np.savez(folder / _NGRAM_ARRAYS, allow_pickle=False, **ngrams.arrays())
    for name, content in contents.ngrams(names.of(1 - side, names.CLASS_NGRAMS)).arrays().items():
        np.save(folder / f"{name}.npy", content)
    summary = {"start_state": write_ngrams(folder / NGRAMS, ngrams)}
    _compile_rules(contents, side, folder, ngrams, summary, *_grammar(contents, side), None)


def _compile_edit(contents: Contents, saved: bytes, side: int, folder: Path) -> bool:
    """Compile only the lines that differ from the `saved` rules. False if that will not do."""
    base = compiled_folder(contents.replacing(names.RULES, saved), side)
    unedited = Unedited(base, saved.decode("utf-8-sig"), contents.text(names.RULES))
    edited = contents.replacing(names.RULES, unedited.edited_text.encode())
    theirs, grammar = _grammar(edited, side)
    if not unedited.suits(grammar):
        return False
    shutil.copytree(base, folder, dirs_exist_ok=True)
    ngrams = NgramModel.from_arrays(load_arrays((base / _NGRAM_ARRAYS).read_bytes()))
    _compile_rules(
        contents, side, folder, ngrams, unedited.summary, theirs, unedited.grammar, unedited
    )
    return True


def _grammar(contents: Contents, side: int) -> tuple[Grammar, dict[str, Any]]:
    """The target's, and the summary of both."""
    both, conditional = read_grammars(contents)
    ours, theirs = both[side], both[1 - side]
    enabled = [t.reversed() if side else t for t in conditional if t.use(side).enabled]
    joined = {"expansions": [expansions(each.joints) for each in (ours, theirs)]}
    return theirs, summarise(ours, theirs, enabled) | joined


def _compile_rules(
    contents: Contents,
    side: int,
    folder: Path,
    ngrams: NgramModel,
    summary: dict[str, Any],
    theirs: Grammar,
    grammar: dict[str, Any],
    unedited: Unedited | None,
) -> None:
    lexical = contents.lexical.reversed() if side else contents.lexical
    if borrowed := BackgroundModels.of(contents, side):
        lexical = mixed_lexical(lexical, borrowed.lexical)
    sentences = [(pair.target if side else pair.source).tokens for pair in contents.pairs]
    traits = target_traits(grammar)
    builder = _Builder(ngrams, sentences, Accountant(lexical), grammar, traits)
    census = _Census(side, bars_off=not contents.manifest.get(SPARE_RULES))
    if unedited:
        builder.resume(unedited)
    lengths = [0]
    # One rule at a time, since a large model's records would not fit in memory beside the rest.
    with (folder / RULE_LINES).open("wb") as file:
        for number, (rule, line) in enumerate(_rules(contents, unedited)):
            lengths.append(file.write(f"{line}\n".encode()))
            if isinstance(rule, Template):
                census.add(number, rule, line)
                if rule.use(side).enabled:
                    builder.add(number, rule.reversed() if side else rule)
            elif unedited:
                unedited.renumbered[rule] = number
                census.in_use.update(ID_FIELD.findall(line))
        file.write(b"\n")  # an empty file cannot be mapped
    arrays, entries = builder.arrays(len(lengths) - 1), builder.entries
    arrays["line_ends"] = np.cumsum(lengths)
    examples = np.full(len(contents.pairs), -1)
    if unedited:
        entries = unedited.merge(arrays, entries)
        examples = unedited.renumbered[unedited.arrays["examples"]]
    arrays |= census.example_rules(contents.pairs, examples)
    (folder / ENTRIES).write_text("\n".join(entries) + "\n")
    for name, content in arrays.items():
        np.save(folder / f"{name}.npy", content)
    joints = engine_joints(theirs.joints, traits, builder.target_number)
    write_lexicon(folder / LEXICON, traits, joints, builder.targets, builder.target_number)
    grammar["firsts"] = [joint[:2] for joint in joints]
    grammar["joints"] = list(map(format_joint_text, theirs.joints))
    grammar |= {"types": list(builder.types), "exceptions": builder.exceptions}
    (folder / GRAMMAR).write_text(json.dumps(grammar))
    summary |= {
        "sources": builder.sources,
        "targets": builder.targets,
        "stand_ins": summary.get("stand_ins") or _stand_ins(contents.pairs),
        "typed": summary.get("typed") or census.typed,
        "withheld": census.off,
        "struck_out": [shape(t, side) for t in struck_out(contents, side, census.in_use)],
    }
    (folder / SUMMARY).write_text(json.dumps(summary))


def _rules(contents: Contents, unedited: Unedited | None) -> Iterator[tuple[Template | int, str]]:
    """Each rule with its line. One that is unedited comes as the number that it had."""
    path, provenance = contents.files.path / names.RULES, contents.text(PROVENANCE)
    fields, typed = parse_provenance(provenance), TypedWords(contents.languages, contents.pairs)
    for piece in unedited.pieces() if unedited else [contents.text(names.RULES)]:
        if isinstance(piece, str):
            for rule, line in scan_rules(piece, path, fields):
                cut = typed.cut(rule) if USER in rule.methods else rule
                yield cut, format_rule(cut) if USER in rule.methods else line
        elif unedited:
            yield piece, unedited.lines[piece]


def shape(template: Template, side: int = 0) -> Shape:
    # Turning it round numbers its variables in the new source's order, as a sentence rule has them.
    turned = template.reversed() if side else template
    return turned.source.symbols, turned.target.symbols


class _Builder:
    """Gathers the trie of source sides, and a row for each rule that the engine may use."""

    def __init__(
        self,
        ngrams: NgramModel,
        sentences: list[tuple[str, ...]],
        accountant: Accountant,
        grammar: dict[str, Any],
        traits: Traits,
    ) -> None:
        self._accountant, self._traits = accountant, traits
        self._words = Words(*grammar["words"][0]), traits.words
        self._expansions = grammar["expansions"]
        self.types: dict[Type, int] = {}
        self.exceptions: list[tuple[Symbol, ...]] = []
        """The sources that are marked as breaking a general rule."""
        self._glue: dict[int, int] = {}
        self.sources: dict[str, int] = {}
        self.targets = dict(ngrams.numbers)
        self.entries: list[Term] = []
        self._ngrams = ngrams
        self._occurrences = cache(PhraseIndex(sentences).count)
        self._arcs: dict[int, int] = {}
        # Plain arrays, since lists of a large model's numbers would take several times the memory.
        self._numbers = array("q")
        self._nodes = array("q")
        self._crossing = array("b")
        self._features = array("f")
        self._phrases = array("q")
        self._translations = array("q")
        # Many targets share a run of words, so each run is numbered, and later scored once.
        self._run_numbers: dict[tuple[str, ...], int] = {}
        self._used_runs = array("q")
        self._using_rows = array("q")

    def resume(self, unedited: Unedited) -> None:
        """Go on numbering words, types and nodes where the saved rules left off."""
        self.sources, self.targets = unedited.summary["sources"], unedited.summary["targets"]
        self.types = {tuple(own): n for n, own in enumerate(unedited.grammar["types"])}
        self._arcs = {key: n for n, key in enumerate(unedited.arrays["arcs"].tolist(), 1)}

    def add(self, number: int, template: Template) -> None:
        source, target = template[:2]
        if template.forward.status == "intra-exceptional" and not template.arity:
            self.exceptions.append(source.symbols)
        if not (source.conditions or target.conditions):
            return self._add_variant(number, template, self._path(source, source.symbols, target))
        sources, targets = map(variants, template[:2], self._words, self._expansions)
        for (forms, written), (chosen, heard) in product(sources, targets):
            # Where a joint makes two words one, the links no longer fit.
            links = template.links if len(written) == len(forms) else ()
            if template.is_general and written != source.symbols:
                continue  # Each spelling of its source was counted on its own.
            sides = Side(written, exact=tuple(range(len(written)))), target._replace(symbols=chosen)
            typed = sides[0]._replace(conditions=_moved(source, written))
            variant = Template(typed, sides[1], links, *template[3:])
            self._add_variant(number, variant, self._path(typed, written, target), heard, template)
        return None

    def _add_variant(
        self,
        number: int,
        template: Template,
        path: tuple[int, ...],
        heard: tuple[Symbol, ...] = (),
        whole: Template | None = None,
    ) -> None:
        entry = make_entry(number, template, self.target_number, self._traits, heard=heard)
        if entry is None:
            return
        target = map(self.target_number, template.target.words)
        self._translations.append(0 if template.arity else phrase_key((*path, VARIABLE, *target)))
        self._phrases.append(0 if template.arity or template.is_cut else phrase_key(path))
        if path[0] in (IN_ORDER, TURNED):
            self._glue[number] = JOIN if path[0] == IN_ORDER else SWAP
        for run in _runs(heard or template.target.symbols):
            self._used_runs.append(self._run_numbers.setdefault(run, len(self._run_numbers)))
            self._using_rows.append(len(self.entries))
        # A source with variables occurs at most as often as its rarest run of words.
        occurrences = min(map(self._occurrences, _runs(template.source.symbols)), default=0)
        support = self._accountant.likelihoods(whole or template)
        self._features.extend(rule_features(whole or template, occurrences, support))
        self._numbers.append(number)
        self._nodes.append(self._node(path))
        self._crossing.append(bool(entry.crossings))
        self.entries.append(entry.term())

    def _path(self, source: Side, symbols: Sequence[Symbol], target: Side) -> tuple[int, ...]:
        path: list[int] = []
        for place, symbol in enumerate(symbols):
            if isinstance(symbol, str):
                path.append(self.sources.setdefault(symbol, len(self.sources) + FIRST_SOURCE_WORD))
            elif own := source.conditions and variable_type(source, place):
                path += TYPED, self.types.setdefault(own, len(self.types))
            else:
                path.append(VARIABLE)
        if symbols == (1, 2) and len(path) == 4:
            return IN_ORDER if target.variables == symbols else TURNED, path[1], path[3]
        return tuple(path)

    def _node(self, path: Sequence[int]) -> int:
        """Where a path leads in the trie, which grows as needed."""
        arcs, node = self._arcs, 0
        for word in path:
            node = arcs.setdefault(table_key(node, word), len(arcs) + 1)
        return node

    def target_number(self, word: str) -> int:
        """Words that the language model lacks come after its markers and its own words."""
        return self.targets.setdefault(word, STOP + 1 + len(self.targets))

    def arrays(self, rule_count: int) -> dict[str, Array]:
        numbers = np.array(self._numbers, int)
        features = np.zeros((rule_count, len(OF_RULES)), np.float32)
        features[numbers] = np.array(self._features).reshape(-1, len(OF_RULES))
        glue = np.zeros(rule_count, np.int8)
        glue[list(self._glue)] = list(self._glue.values())
        return {
            "glue": glue,
            "numbers": numbers,
            "nodes": np.array(self._nodes, int),
            "crossing": np.array(self._crossing, bool),
            "language_model": self._language_model_scores(),
            "features": features,
            "arcs": np.array(list(self._arcs), int),
            "translations": np.array(self._translations, int),
            "phrases": np.array(self._phrases, int),
        }

    def _language_model_scores(self) -> Array:
        """For each row, the sum over the runs of words in its target."""
        known = self._ngrams.numbers
        runs = [[known.get(word, UNKNOWN) for word in run] for run in self._run_numbers]
        run_scores = self._ngrams.score(runs, False)
        rows, used = np.array(self._using_rows, int), np.array(self._used_runs, int)
        return np.bincount(rows, run_scores[used], len(self.entries))


def _moved(side: Side, symbols: tuple[Symbol, ...]) -> tuple[Condition, ...]:
    """The conditions on a side's variables, at the places that those have among these symbols."""
    own = (each for each in side.conditions if isinstance(side.symbols[each.place], int))
    return tuple(each._replace(place=symbols.index(side.symbols[each.place])) for each in own)


def _runs(symbols: tuple[Any, ...]) -> list[tuple[str, ...]]:
    """The runs of words between the variables."""
    if int not in map(type, symbols):
        return [symbols]
    return [tuple(run) for kind, run in groupby(symbols, type) if kind is str]


class _Census:
    """What the rule file says about one direction, beside the rules that are on."""

    def __init__(self, side: int, *, bars_off: bool) -> None:
        """If it `bars_off`, no sentence rule may bring back a rule that is off."""
        self.typed = False
        self.off: list[Shape] = []
        self.in_use: set[str] = set()
        """The ids of the rules that are on."""
        self._side, self._bars_off = side, bars_off
        self._examples: dict[Shape, int] = {}
        self._own: dict[tuple[Symbol, ...], set[int]] = {}

    def add(self, number: int, template: Template, line: str) -> None:
        source = template.side(self._side)
        self.typed |= bool(source.slots or template.side(1 - self._side).slots)
        if not template.use(self._side).enabled:
            if self._bars_off and not template.is_general:
                self.off.append(shape(template, self._side))
            return
        # Reading the id is quicker than working it out.
        self.in_use.add(found[1] if (found := ID_FIELD.search(line)) else rule_id(template))
        if USER in template.methods:
            self._own.setdefault(source.symbols, set()).add(number)
        if EXAMPLE in template.methods:
            self._examples[template.source.symbols, template.target.symbols] = number

    def example_rules(self, pairs: Sequence[Pair], known: Array) -> dict[str, Array]:
        """`known` has the rules that were not read, and -1 for the other pairs."""
        numbers, in_force = [], []
        for pair, other in zip(pairs, known.tolist(), strict=True):
            sides = pair.source.tokens, pair.target.tokens
            numbers.append(number := self._examples.get(sides, other))
            in_force.append(number if number in self._own.get(sides[self._side], {number}) else -1)
        return {"examples": np.array(numbers, int), "example_rules": np.array(in_force, int)}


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
