"""Dependency trees for raw text, from a UDPipe model."""

import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Self

from ebmt_prolog.support.errors import AnalyserError, how_to_install
from ebmt_prolog.text.analysers import analyser_class, word_analyser
from ebmt_prolog.text.analysers.base import Analyser, Material
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import is_suffix
from ebmt_prolog.text.trees import locate, project

MOST_WORDS = 50_000
"""A larger treebank is sampled, so that training takes about as long whatever its size."""
FEW_WORDS = 10_000
"""A treebank with fewer words needs more passes, and can afford them."""
_PASSES, _PASSES_IF_FEW = 2, 5
_MODEL, _INNER = "model.udpipe", "segmenter.txt"
_SECONDS, _SECONDS_PER_WORD = 120.0, 0.05
_LOCK = threading.Lock()


class UDPipe(Analyser):
    """Adds lemmas, tags and a tree to the tokens of the analyser that would be used anyway."""

    name = "udpipe"

    def __init__(self, data: bytes, inner: Analyser) -> None:
        self.data, self.inner = data, inner
        self._model: Any = None

    def __reduce__(self) -> tuple[type[Self], tuple[bytes, Analyser]]:
        return type(self), (self.data, self.inner)

    @classmethod
    def learn(cls, material: Material) -> Self:
        _library()
        if not material.argument:
            return cls(_train(material), word_analyser(material))
        path = Path(material.argument).expanduser()
        try:
            self = cls(path.read_bytes(), word_analyser(material))
        except OSError as error:
            raise AnalyserError(f"cannot read the UDPipe model: {error.strerror}", path) from error
        self._model = _open(self.data, path)
        return self

    def segment(self, words: Sentence) -> Sentence:
        return self.inner.segment(words)

    def annotate(self, sentence: Sentence) -> Sentence:
        if not sentence.text.strip():
            return sentence
        with _LOCK:
            self._model = self._model or _open(self.data, _MODEL)
            parsed, spans = self._own_words(sentence.text) or _our_words(sentence)
            error = _library().ProcessingError()
            if not (self._model.tag(parsed, "", error) and self._model.parse(parsed, "", error)):
                raise AnalyserError(f"UDPipe failed: {error.message}")
            rows = [(w.form, w.lemma, w.upostag, w.head - 1, w.deprel) for w in parsed.words][1:]
        forms, lemmas, tags, heads, roles = zip(*rows, strict=True)
        words = Sentence(forms, tuple(spans), sentence.text, lemmas, tags, heads, roles)
        return project(words, sentence)

    def writes(self, suffix: str) -> bool:
        return self.inner.writes(suffix)

    def generate(self, morphemes: Sequence[str]) -> str:
        return self.inner.generate(morphemes)

    def dump(self) -> dict[str, bytes]:
        return {_MODEL: self.data, _INNER: f"{self.inner.name}\n".encode(), **self.inner.dump()}

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> Self:
        return cls(files[_MODEL], analyser_class(files[_INNER].decode().strip()).load(files))

    def _own_words(self, text: str) -> tuple[Any, list[tuple[int, int]]] | None:
        """The words as the model's tokeniser cuts them, if it has one, and their spans."""
        tokeniser = self._model.newTokenizer("presegmented")
        if tokeniser is None:
            return None
        tokeniser.setText(_clean(" ".join(text.split())))
        parsed = _library().Sentence()
        tokeniser.nextSentence(parsed)
        forms = {k: word.form for k, word in enumerate(parsed.words) if k}
        for token in parsed.multiwordTokens:
            forms |= dict.fromkeys(range(token.idFirst, token.idLast + 1), "")
            forms[token.idFirst] = token.form
        found = locate([form for form in forms.values() if form], text)
        if not found:
            return None
        written = iter(found)
        spans: list[tuple[int, int]] = []
        for form in forms.values():
            spans.append(next(written) if form else spans[-1])
        return parsed, spans


def _our_words(sentence: Sentence) -> tuple[Any, list[tuple[int, int]]]:
    """The words as our tokens show them, and their spans."""
    spans: list[tuple[int, int]] = []
    for token, (start, end) in zip(sentence.tokens, sentence.spans, strict=True):
        if spans and is_suffix(token):
            spans[-1] = (spans[-1][0], end)
        elif not token.isspace():
            spans.append((start, end))
    parsed = _library().Sentence()
    for start, end in spans:
        parsed.addWord(_clean(sentence.text[start:end]))
    return parsed, spans


def _clean(text: str) -> str:
    """Text that survives the trip into C++."""
    return text.encode(errors="replace").decode().replace("\0", "?")


def _library() -> Any:
    if not (find_spec("ufal") and find_spec("ufal.udpipe")):
        raise AnalyserError(f"UDPipe is not installed; {how_to_install('udpipe')}")
    import ufal.udpipe

    return ufal.udpipe


def _open(data: bytes, name: str | Path) -> Any:
    with tempfile.NamedTemporaryFile() as file:
        file.write(data)
        file.flush()
        model = _library().Model.load(file.name)
    if model is None:
        raise AnalyserError("not a UDPipe 1 model", name)
    return model


def _train(material: Material) -> bytes:
    """Train in another process: the library prints as it goes, and cannot be interrupted."""
    trees = [sentence for sentence in material.treebank if sentence.heads]
    if not trees:
        raise AnalyserError(
            f"udpipe needs a model (udpipe:FILE), or the {material.code} corpus as a .conllu "
            "file with trees to train one on"
        )
    material.progress.stage(f"Training UDPipe for {material.code}")
    trees = _sample(trees)
    words = sum(len(tree.tokens) for tree in trees)
    seconds = _SECONDS + _SECONDS_PER_WORD * words
    script = Path(__file__).with_name("udpipe_training.py")
    try:
        done = subprocess.run(
            [sys.executable, "-P", script, str(_PASSES_IF_FEW if words < FEW_WORDS else _PASSES)],
            input="".join(map(_conllu, trees)).encode(),
            capture_output=True,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired as error:
        raise AnalyserError(f"UDPipe's training did not end in {seconds:.0f} seconds") from error
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise AnalyserError(f"UDPipe's training failed: {said}")
    return done.stdout


def _sample(trees: list[Sentence]) -> list[Sentence]:
    """Evenly spread sentences, with about `MOST_WORDS` words in all."""
    words = sum(len(tree.tokens) for tree in trees)
    size = min(len(trees), max(1, len(trees) * MOST_WORDS // words))
    return [trees[k * len(trees) // size] for k in range(size)]


def _conllu(tree: Sentence) -> str:
    lines = []
    for k, (form, head) in enumerate(zip(tree.tokens, tree.heads, strict=True)):
        # The parser insists that the root, and only the root, has this role.
        role = "root" if head < 0 else "dep" if tree.roles[k] == "root" else tree.roles[k]
        row = (k + 1, form, tree.lemmas[k], tree.tags[k], "_", "_", head + 1, role, "_", "_")
        lines.append("\t".join(map(str, row)) + "\n")
    return "".join(lines) + "\n"
