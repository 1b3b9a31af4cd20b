"""Analysis and generation learned from a treebank's forms, lemmas and features."""

import json
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Self

from ebmt_prolog.support.errors import AnalyserError
from ebmt_prolog.text.analysers.base import Analyser, Material, from_pieces, to_json
from ebmt_prolog.text.analysers.endings import Alternations, Step, Word, key, learn_endings
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import APOSTROPHES, guess_tag, is_suffix

FREQUENT = 10
"""A word seen this often stays whole: its own translations are better known than its parts'."""
_MOST_SUFFIXES = 3
_LONGEST_WORD = 40
# These inflect alike, and an unknown word is taken for one of them.
_NOMINAL = ("NOUN", "PROPN", "NUM", "X")
_FILE = "treebank.json"


class Treebank(Analyser):
    """Cuts rare words into a commoner word and suffixes, one token for all spellings of each."""

    name = "treebank"

    def __init__(self, words: dict[str, Word], steps: dict[str, Step], vowels: str) -> None:
        self.words, self.steps, self.vowels = words, steps, vowels
        self.suffixes = {step.ending: step.suffix for step in steps.values()}
        self.forms: dict[tuple[str, str], str] = {}
        self.successors: defaultdict[str, set[str]] = defaultdict(set)
        apostrophes: Counter[str] = Counter()
        for form in sorted(steps, key=lambda form: (-words[form].occurrences, form)):
            host, _, suffix = steps[form]
            self.forms.setdefault((host, suffix), form)
            self.successors[self._kind(host)].add(suffix)
            for subject in (host, words[host].tag):
                apostrophes[subject] += 1 if "'" in form else -1
        self.apostrophes = {subject: vote > 0 for subject, vote in apostrophes.items()}
        """Whether an apostrophe comes before a suffix, by host and by part of speech."""

    @classmethod
    def learn(cls, material: Material) -> Self:
        if not material.treebank:
            raise AnalyserError(
                f"the treebank analyser needs the {material.code} corpus as a .conllu file"
            )
        return cls(*learn_endings(material.treebank))

    def segment(self, words: Sentence) -> Sentence:
        pieces = []
        for k, (token, span) in enumerate(zip(words.tokens, words.spans, strict=True)):
            if k and token[0] in APOSTROPHES and words.spans[k - 1][1] == span[0]:
                pieces.append((self._suffix_after_apostrophe(words.tokens[k - 1], token), span))
            else:
                pieces += [(morpheme, span) for morpheme in self._split(token)]
        return from_pieces(pieces, words.text)

    def annotate(self, sentence: Sentence) -> Sentence:
        lemmas: list[str] = []
        tags: list[str] = []
        for token in sentence.tokens:
            word = self.words.get(key(token))
            lemmas.append(word.lemma if word else token)
            own = word.tag if word else guess_tag(token)
            tags.append(tags[-1] if tags and is_suffix(token) else own)
        return sentence._replace(lemmas=tuple(lemmas), tags=tuple(tags))

    def writes(self, suffix: str) -> bool:
        return self.suffixes.get(suffix[1:]) == suffix

    def generate(self, morphemes: Sequence[str]) -> str:
        word = morphemes[0]
        if is_suffix(word):
            return ""
        kind = self._kind(key(word))
        for suffix in morphemes[1:]:
            if self.writes(suffix) and self._admits(key(word), kind, suffix):
                word, kind = self._attach(word, suffix), suffix
        return word

    def dump(self) -> dict[str, bytes]:
        words = {form: word._replace(features="") for form, word in self.words.items()}
        return {_FILE: to_json({"words": words, "steps": self.steps, "vowels": self.vowels})}

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> Self:
        record = json.loads(files[_FILE])
        words = {form: Word(*row) for form, row in record["words"].items()}
        steps = {form: Step(*row) for form, row in record["steps"].items()}
        return cls(words, steps, record["vowels"])

    @cached_property
    def _alternations(self) -> Alternations:
        return Alternations(self.steps, self.vowels)

    def _kind(self, host: str) -> str:
        """A word's last suffix, or else its part of speech; empty for an unknown word."""
        if host in self.steps:
            return self.steps[host].suffix
        return self.words[host].tag if host in self.words else ""

    def _admits(self, host: str, kind: str, suffix: str) -> bool:
        """Whether the treebank shows the suffix on this kind of word."""
        if not any(map(str.isalnum, host)):
            return False
        kinds = _NOMINAL if not kind or kind in _NOMINAL else (kind,)
        return any(suffix in self.successors.get(other, ()) for other in kinds)

    def _attach(self, word: str, suffix: str) -> str:
        """The attested form if there is one, or else the form that the alternations predict."""
        host = key(word)
        form = self.forms.get((host, suffix))
        if form is None:
            apostrophe = self._takes_apostrophe(host)
            ending = self._alternations.ending(host, suffix, apostrophe)
            if apostrophe:
                return f"{word}'{ending}"
            plain = word.isalpha() and not literal_class(word)
            last = self._alternations.last_letter(host, ending) if plain else host[-1]
            form = host[:-1] + last + ending
        kept = len(host) if form.startswith(host) else len(host) - 1
        return word[:kept] + form[kept:]

    def _takes_apostrophe(self, host: str) -> bool:
        if "'" in host:
            return False
        # A word that the treebank lacks has been copied, which mostly happens to names.
        tag = self.words[host].tag if host in self.words else "PROPN"
        return self.apostrophes.get(host, self.apostrophes.get(tag, False))

    def _suffix_after_apostrophe(self, host: str, token: str) -> str:
        suffix = self.suffixes.get(token[1:])
        if suffix and "'" in self.generate([host, suffix])[len(host) :]:
            return suffix
        return token

    def _split(self, token: str) -> list[str]:
        form = key(token)
        word = self.words.get(form)
        if (word and word.occurrences >= FREQUENT) or len(token) > _LONGEST_WORD:
            return [token]
        parts = self._parts(form, _MOST_SUFFIXES)
        if not parts or len(parts) == 1 or literal_class(token):
            return [token]
        stem = parts[0]
        morphemes = [token[: len(stem) - 1] + stem[-1], *parts[1:]]
        return morphemes if self.generate(morphemes) == token else [token]

    def _parts(self, form: str, most: int) -> list[str] | None:
        """A known word and at most `most` suffixes that make up `form`, if there are such."""
        if form in self.words:
            step = self.steps.get(form)
            if step is None or not most or self.words[form].occurrences >= FREQUENT:
                return [form]
            return [*(self._parts(step.host, most - 1) or ()), step.suffix]
        found = []
        for size in range(2, len(form) if most else 0):
            if suffix := self.suffixes.get(form[size:]):
                for host in self._hosts(form[:size]):
                    parts = self._parts(host, most - 1)
                    if parts and self.generate([*parts, suffix]) == form:
                        found.append([*parts, suffix])
        return min(found, key=len, default=None)

    def _hosts(self, start: str) -> list[str]:
        """The words that may be spelt `start` before a suffix."""
        changes = self._alternations.changes.items()
        letters = {before for (before, _), after in changes if start[-1] in after}
        return [start, *(start[:-1] + letter for letter in sorted(letters - {start[-1]}))]
