"""Apertium's morphological analysers and generators."""

import json
import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Self

from ebmt_prolog.support.errors import AnalyserError
from ebmt_prolog.text.analysers.base import Analyser, Material, from_pieces, to_json
from ebmt_prolog.text.analysers.ltproc import LtProc, escape
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import guess_tag, is_suffix

FREQUENT = 3
"""A word seen this often stays whole: its own translations are better known than its lemma's."""
_LONGEST_WORD = 60
_MOST_REMEMBERED = 200_000
_FILE = "lttoolbox.json"
_ANALYSER, _GENERATOR = ".automorf.bin", ".autogen.bin"
# Contractions and multiword units have more parts than this, and stay whole.
_READING = re.compile(r"([^\W\d_]+)((?:<\w+>)+)")
_UNIVERSAL_TAGS = {
    **dict.fromkeys(("vbser", "vbhaver", "vbmod", "vaux", "vbdo"), "AUX"),
    **dict.fromkeys(("adv", "preadv", "cnjadv"), "ADV"),
    **dict.fromkeys(("det", "predet"), "DET"),
    **dict.fromkeys(("prn", "rel"), "PRON"),
    **dict.fromkeys(("pr", "post"), "ADP"),
    **dict.fromkeys(("vblex", "v"), "VERB"),
    "n": "NOUN",
    "np": "PROPN",
    "adj": "ADJ",
    "num": "NUM",
    "cnjcoo": "CCONJ",
    "cnjsub": "SCONJ",
    "ij": "INTJ",
}


class Analysis(NamedTuple):
    """How a word is read."""

    lemma: str
    tag: str
    suffix: str = ""
    """The tags in which it differs from its lemma, as one token; empty if it stays whole."""


class Lttoolbox(Analyser):
    """Cuts a rare inflected word into its lemma and one suffix of tags: `archivo +pl`."""

    name = "lttoolbox"
    has_suffixes = True

    def __init__(self, analyser: str, generator: str, entries: dict[str, Analysis]) -> None:
        self.analyser, self.generator = LtProc("-w", analyser), LtProc("-g", generator)
        self.entries = entries
        """The corpus's words, which therefore need no process."""
        self.forms = {(e.lemma, e.suffix): word for word, e in entries.items() if e.suffix}
        self._unseen: dict[str, Analysis] = {}

    @classmethod
    def learn(cls, material: Material) -> Self:
        self = cls(*_find_transducers(material.code, material.argument), {})
        for process in (self.analyser, self.generator):
            process.ask("")
        counts = Counter(
            token for s in material.sentences for token in s.tokens if _can_be_looked_up(token)
        )
        entries = {
            word: self._look_up(word, count < FREQUENT)
            for word, count in material.progress.track("Analysing", counts.items(), len(counts))
        }
        return cls(self.analyser.transducer, self.generator.transducer, entries)

    def segment(self, words: Sentence) -> Sentence:
        pieces = []
        for token, span in zip(words.tokens, words.spans, strict=True):
            lemma, _, suffix = self._entry(token)
            pieces += [(lemma, span), (suffix, span)] if suffix else [(token, span)]
        return from_pieces(pieces, words.text)

    def annotate(self, sentence: Sentence) -> Sentence:
        lemmas, tags = [], [""]
        for token, span in zip(sentence.tokens, sentence.spans, strict=True):
            written = sentence.text[slice(*span)]
            entry = self.entries.get(token) or self.entries.get(written) or self._entry(token)
            lemmas.append(token if is_suffix(token) else entry.lemma)
            tags.append(tags[-1] if is_suffix(token) else entry.tag)
        return sentence._replace(lemmas=tuple(lemmas), tags=tuple(tags[1:]))

    def generate(self, morphemes: Sequence[str]) -> str:
        word = morphemes[0]
        if is_suffix(word):
            return ""
        if len(morphemes) == 1 or not _can_be_looked_up(word):
            return word
        return self.forms.get((word, morphemes[1])) or self._inflect(word, morphemes[1]) or word

    def dump(self) -> dict[str, bytes]:
        paths = {"analyser": self.analyser.transducer, "generator": self.generator.transducer}
        return {_FILE: to_json({**paths, "words": self.entries})}

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> Self:
        record = json.loads(files[_FILE])
        entries = {word: Analysis(*row) for word, row in record["words"].items()}
        return cls(record["analyser"], record["generator"], entries)

    def _entry(self, token: str) -> Analysis:
        entry = self.entries.get(token) or self._unseen.get(token)
        if entry is None:
            if not _can_be_looked_up(token):
                return Analysis(token, guess_tag(token))
            if len(self._unseen) > _MOST_REMEMBERED:
                self._unseen.clear()
            entry = self._unseen[token] = self._look_up(token, True)
        return entry

    def _readings(self, word: str) -> list[tuple[str, list[str]]]:
        """Each lemma of a word, with its tags; the word itself first. A lemma keeps the capital."""
        answer = self.analyser.ask(escape(word))
        found = [_READING.fullmatch(part) for part in answer.removesuffix("$").split("/")[1:]]
        readings = [
            (word[0] + f[1][1:] if word[0].lower() == f[1][0] else f[1], f[2][1:-1].split("><"))
            for f in found
            if f and answer.startswith(f"^{word}/") and answer.count("^") == 1
        ]
        return sorted(readings, key=lambda reading: reading[0] != word)

    def _look_up(self, word: str, split: bool) -> Analysis:
        """The reading of a word. It is split only if generation gives the word back."""
        if not (readings := self._readings(word)):
            return Analysis(word, guess_tag(word))
        lemma, tags = readings[0]
        entry = Analysis(lemma, _UNIVERSAL_TAGS.get(tags[0], "X"))
        for own, base in self._readings(lemma) if split and lemma != word else ():
            same = max(k for k in range(len(tags) + 1) if base[:k] == tags[:k])
            suffix = "+" + ".".join(tags[same:])
            if own == lemma and 0 < same < len(tags) and self._inflect(lemma, suffix) == word:
                return entry._replace(suffix=suffix)
        return entry

    def _inflect(self, word: str, suffix: str) -> str | None:
        """Put the suffix's tags in place of as few of the word's last tags as will generate."""
        ending = suffix[1:].split(".")
        for lemma, tags in self._readings(word):
            for kept in range(len(tags), 0, -1):
                wanted = "".join(f"<{escape(tag)}>" for tag in [*tags[:kept], *ending])
                # A tilde asks for the post-generator, which joins words and is not used here.
                form = self.generator.ask(f"^{escape(lemma)}{wanted}$").lstrip("~").split("/")[0]
                if form.isalpha():
                    return form
        return None


def _can_be_looked_up(token: str) -> bool:
    return token.isalpha() and len(token) <= _LONGEST_WORD and not literal_class(token)


def _find_transducers(code: str, argument: str) -> tuple[str, str]:
    """The analyser and generator that the spec names, or else the installed ones for `code`."""
    first, _, second = argument.partition(",")
    if first.endswith(".bin"):
        analysers = [Path(first).expanduser().absolute()]
        if not analysers[0].is_file():
            raise AnalyserError("no such transducer", first)
    else:
        roots = os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share"
        folders = [f for root in roots.split(":") for f in sorted(Path(root).glob("apertium/*"))]
        if Path(first).is_dir() and first:
            folders, first = [Path(first).absolute()], ""
        names = _names(code) if not first or "-" in first else {first}
        analysers = [
            path
            for folder in folders
            for path in sorted(folder.glob(f"*{_ANALYSER}"))
            if (sides := path.name.removesuffix(_ANALYSER).split("-"))[0] in names
            and ("-" not in first or set(sides) == set(first.split("-")))
        ]
    for analyser in analysers:
        # A pair's generator for a language is filed under the opposite direction.
        opposite = "-".join(analyser.name.removesuffix(_ANALYSER).split("-")[::-1])
        generator = (
            Path(second).expanduser() if second else analyser.with_name(opposite + _GENERATOR)
        )
        if generator.is_file():
            return str(analyser), str(generator.absolute())
    raise AnalyserError(
        f"no Apertium analyser with a generator was found for {argument or code}; install a "
        "package for it (such as apt-get install lttoolbox apertium-eng-spa), or name the files: "
        f"lttoolbox:FILE{_ANALYSER},FILE{_GENERATOR}"
    )


def _names(code: str) -> set[str]:
    """The codes under which Apertium may file a language."""
    import langcodes

    try:
        language = langcodes.Language.get(code)
        return {code, language.language or code, language.to_alpha3()}
    except (LookupError, ValueError):
        return {code}
