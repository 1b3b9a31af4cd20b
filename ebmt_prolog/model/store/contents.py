"""What the files of a model hold, and how each is written and read.

See docs/reference/model-format.md.
"""

import gzip
import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import cache, cached_property
from itertools import accumulate, pairwise, starmap
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.model.scoring.context import ContextModel
from ebmt_prolog.model.scoring.lexical import LexicalModel
from ebmt_prolog.model.scoring.ngrams import NgramModel
from ebmt_prolog.model.store.arrays import load_arrays
from ebmt_prolog.model.store.manifest import EXAMPLES, checksum
from ebmt_prolog.model.store.snapshot import Snapshot
from ebmt_prolog.support.errors import ModelError
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.sentence import Sentence

T = TypeVar("T")

RULES = "rules.pl"
WORDS = "words.pl"
PROVENANCE = "provenance.txt"
WEIGHTS = "weights.json"
RUNS = "runs.jsonl"
LINKS = "links.txt"
THESAURUS = "thesaurus.json"
PATTERNS = "patterns.txt"
GLOSSARY = "glossary.jsonl"
ENTRIES = "entries.jsonl"
"""The dictionary that `learn` was given."""
# Each language has these, in a folder of its own.
TOKENS = "tokens.jsonl"
DICTIONARY = "dictionary.jsonl"
CLASSES = "classes.json"
TAGGER = "tagger.json"
GRAMMAR = "grammar.lark"
WORD_NGRAMS = "words.arpa"
WORD_ARRAYS = "words.npz"
"""The same, in a background."""
CLASS_NGRAMS = "classes.npz"
CONTEXT_WORDS = "context.json"
CONTEXT_NETWORKS = "context.npz"
BACKGROUND = "background/"
"""The folder with a background's own files of some of those kinds."""
_TEXT = "text/"
_PACKED = ".gz"

_UNSAVED = Path("model")
"""What messages call the folder of a model that has none."""

_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
_decode = json.JSONDecoder().decode


def of(side: int, name: str) -> str:
    """The name of one language's file. Language codes are the user's, and not safe in a path."""
    return f"{('first', 'second')[side]}/{name}"


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Report whatever goes wrong in decoding a file as damage to that file."""
    try:
        yield
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise ModelError("this is not UTF-8 text; save it as UTF-8", path, line) from error
    except json.JSONDecodeError as error:
        raise ModelError(f"this is not valid JSON: {error.msg}", path, error.lineno) from error
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise ModelError(f"the model is damaged ({error!r})", path) from error


class HeldFiles:
    """The files of a model that is only in memory, read as a `Snapshot` is."""

    def __init__(self, files: Mapping[str, bytes], manifest: Mapping[str, Any], path: Path) -> None:
        self.path = path
        self.manifest = manifest
        self.names = files.keys()
        self.read = files.__getitem__
        self.digest = cache(lambda name: checksum(files[name]))


class Contents:
    """A model's files, each decoded when first needed."""

    def __init__(self, files: Snapshot | HeldFiles) -> None:
        self.files = files
        self.manifest = files.manifest
        with self.reading("manifest.json"):
            first, second = self.manifest["languages"]
            self.codes = str(first), str(second)
            self.methods = frozenset(self.manifest["methods"])

    @classmethod
    def held(
        cls, files: Mapping[str, bytes], manifest: Mapping[str, Any], path: Path = _UNSAVED
    ) -> "Contents":
        """`path` is the folder that the files came from, for messages."""
        return cls(HeldFiles(files, manifest, path))

    def __reduce__(self) -> tuple[Callable[..., "Contents"], tuple[object, ...]]:
        """A worker gets the bytes, since it may share no disk with this process."""
        return Contents.held, (self.all_files(), self.manifest, self.files.path)

    def all_files(self) -> dict[str, bytes]:
        return {name: self.files.read(name) for name in self.files.names}

    def replacing(self, name: str, content: bytes) -> "Contents":
        return Contents.held(self.all_files() | {name: content}, self.manifest, self.files.path)

    def reading(self, name: str) -> AbstractContextManager[None]:
        return reading(self.files.path / name)

    def is_edited(self, name: str) -> bool:
        """Whether a file differs from what the model was saved with."""
        saved = self.manifest.get("files", {}).get(name)
        return saved is not None and self.files.digest(name) != saved

    def unpacked(self, name: str) -> bytes:
        """A file's content, from its `packed` form if the model has that."""
        if name + _PACKED in self.files.names:
            return gzip.decompress(self.files.read(name + _PACKED))
        return self.files.read(name)

    def text(self, name: str) -> str:
        """Empty for an optional file that the model does not have."""
        with self.reading(name):
            return self.files.read(name).decode("utf-8-sig") if name in self.files.names else ""

    @collector_paused()
    def rows(self, name: str, record: Callable[[Any], T]) -> list[T]:
        with self.reading(name):
            lines = self.unpacked(name).rstrip(b"\n").replace(b"\n", b",")
            return list(map(record, json.loads(b"[" + lines + b"]")))

    @cached_property
    def languages(self) -> tuple[Language, Language]:
        first, second = (
            Language.load(
                {
                    name.removeprefix(folder): self.files.read(name)
                    for name in self.files.names
                    if name.startswith(folder)
                }
            )
            for folder in (of(0, _TEXT), of(1, _TEXT))
        )
        return first, second

    @cached_property
    def examples(self) -> list[Example]:
        """The example with id n is at n - 1."""
        return self.rows(EXAMPLES, example_from)

    @cached_property
    def runs(self) -> list[tuple[int, Example]]:
        """The clean sentences that were learned from, in order, each with its example's id."""
        examples = self.examples
        return self.rows(RUNS, lambda row: _run(row, examples[row["example"] - 1]))

    @cached_property
    def places(self) -> list[range]:
        """For each example, the positions of its runs."""
        counts = Counter(id for id, _ in self.runs)
        return list(starmap(range, pairwise(accumulate(counts.values(), initial=0))))

    @cached_property
    @collector_paused()
    def pairs(self) -> list[Pair]:
        """One for each run."""
        # Line by line, since all the rows at once would take more memory than the pairs.
        sides = [map(_decode, self.text(of(side, TOKENS)).split("\n")[:-1]) for side in (0, 1)]
        words: dict[str, str] = {}
        with self.reading(LINKS):
            links = self.text(LINKS).split("\n")[:-1]
            return [
                Pair(
                    id,
                    _sentence(source, example.source, words),
                    _sentence(target, example.target, words),
                    _number_pairs(line),
                )
                for (id, example), source, target, line in zip(
                    self.runs, *sides, links, strict=True
                )
            ]

    @cached_property
    def lexical(self) -> LexicalModel:
        return self._lexical("")

    @cached_property
    def background_lexical(self) -> LexicalModel:
        return self._lexical(BACKGROUND)

    def _lexical(self, folder: str) -> LexicalModel:
        sides = [self.rows(folder + of(side, DICTIONARY), dict) for side in (0, 1)]
        forward, backward = (
            Dictionary(
                {row["word"]: DictionaryEntry(row["count"], row["translations"]) for row in rows}
            )
            for rows in sides
        )
        first, second = ({r["word"]: r["unlinked"] for r in s if r["unlinked"]} for s in sides)
        return LexicalModel(Lexicon(forward, backward), (first, second))

    @cached_property
    def thesaurus(self) -> Thesaurus:
        return Thesaurus.load(self.files.read(THESAURUS))

    def context(self, side: int, folder: str = "") -> ContextModel:
        words, networks = (folder + of(side, name) for name in (CONTEXT_WORDS, CONTEXT_NETWORKS))
        with self.reading(networks):
            return ContextModel.load(self.files.read(words), self.files.read(networks))

    def ngrams(self, name: str) -> NgramModel:
        """From arrays if the model has those, and else from ARPA text, whichever `name` names."""
        arrays, text = (str(PurePosixPath(name).with_suffix(end)) for end in (".npz", ".arpa"))
        if arrays in self.files.names:
            with self.reading(arrays):
                return NgramModel.from_arrays(load_arrays(self.files.read(arrays)))
        with self.reading(text):
            return NgramModel.from_arpa(self.text(text))

    def classes(self, side: int, folder: str = "") -> dict[str, int]:
        name = folder + of(side, CLASSES)
        with self.reading(name):
            return dict(json.loads(self.text(name)))


def example_from(row: Mapping[str, Any]) -> Example:
    return Example(row["source"], row["target"], row.get("context", ""), (*row.get("plural", ()),))


def example_row(example: Example) -> dict[str, object]:
    return {name: value for name, value in example._asdict().items() if value}


def _run(row: Mapping[str, Any], example: Example) -> tuple[int, Example]:
    return row["example"], example_from(example._asdict() | dict(row)) if len(row) > 1 else example


def _run_row(id: int, run: Example, example: Example) -> dict[str, object]:
    """Only what differs from the example."""
    fields = zip(Example._fields, run, example, strict=True)
    return {"example": id} | {name: own for name, own, whole in fields if own != whole}


def packed(name: str, content: bytes) -> dict[str, bytes]:
    return {name + _PACKED: gzip.compress(content, 2, mtime=0)}


def json_lines(rows: Iterable[object]) -> bytes:
    return "".join([f"{_encode(row)}\n" for row in rows]).encode()


def example_files(
    examples: Sequence[Example], runs: Sequence[tuple[int, Example]], pairs: Sequence[Pair]
) -> dict[str, bytes]:
    return {
        EXAMPLES: json_lines(map(example_row, examples)),
        RUNS: json_lines(_run_row(id, run, examples[id - 1]) for id, run in runs),
        of(0, TOKENS): json_lines(_sentence_row(pair.source) for pair in pairs),
        of(1, TOKENS): json_lines(_sentence_row(pair.target) for pair in pairs),
        LINKS: "".join(f"{_dashed(pair.links)}\n" for pair in pairs).encode(),
    }


def language_files(side: int, language: Language) -> dict[str, bytes]:
    return {of(side, _TEXT + name): content for name, content in language.dump().items()}


def word_files(side: int, lexical: LexicalModel, classes: Mapping[str, int]) -> dict[str, bytes]:
    unlinked = lexical.unlinked[side]
    entries = (
        {"word": word, "count": count, "unlinked": unlinked.get(word, 0), "translations": others}
        for word, (count, others) in lexical.lexicon[side].entries.items()
    )
    files = {DICTIONARY: json_lines(entries)}
    files[CLASSES] = json.dumps(classes, ensure_ascii=False, indent=0, sort_keys=True).encode()
    return {of(side, name): content for name, content in files.items()}


def _sentence_row(sentence: Sentence) -> dict[str, object]:
    columns = sentence._asdict() | {"spans": _dashed(sentence.spans), "text": ""}
    return {name: column for name, column in columns.items() if column}


def _sentence(row: dict[str, Any], text: str, words: dict[str, str]) -> Sentence:
    tokens, spans = row.pop("tokens", ()), row.pop("spans", "")
    others: dict[str, Any] = {name: tuple(column) for name, column in row.items()} if row else row
    shared = tuple(map(words.setdefault, tokens, tokens))
    return Sentence(shared, _number_pairs(spans), text, **others)


def _dashed(pairs: Iterable[tuple[int, int]]) -> str:
    return " ".join([f"{first}-{second}" for first, second in pairs])


def _number_pairs(text: str) -> tuple[tuple[int, int], ...]:
    return tuple(map(_number_pair, text.split()))


@cache
def _number_pair(text: str) -> tuple[int, int]:
    first, second = text.split("-")
    return int(first), int(second)
