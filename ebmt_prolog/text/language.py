"""One language's tokeniser, truecaser, analyser and detokeniser, as a model saves them."""

import json
import unicodedata
from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import asdict, dataclass, field

from ebmt_prolog.support.errors import ModelError
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.analysers import analyser_class, learn_analyser
from ebmt_prolog.text.analysers.base import Analyser, Material, to_json
from ebmt_prolog.text.casing import Casing, learn_casing
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.spacing import Spacing, learn_spacing
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.tokens import is_suffix, tokenise, word_ranges
from ebmt_prolog.text.trees import project

TEXT_VERSION = 2
"""How a model's examples were read. In version 1, markup and layout were ordinary tokens."""

_FILE = "language.json"


@dataclass
class Language:
    """Turns text into tokens, and tokens into text that looks like the corpus's."""

    code: str
    analyser: Analyser = field(default_factory=Analyser)
    casing: Casing = field(default_factory=Casing)
    spacing: Spacing = field(default_factory=Spacing)
    conventions: Conventions = field(default_factory=Conventions)

    def read(self, text: str) -> Sentence:
        """Compose accents, tokenise, true-case the first word of each sentence, and analyse."""
        words = self.casing.truecase(tokenise(unicodedata.normalize("NFC", text)))
        return self.analyser.annotate(self.analyser.segment(words))

    def write(
        self,
        tokens: Sequence[str],
        source: Sentence,
        origins: Sequence[int] = (),
        stressed: Container[int] = (),
        compounds: Collection[int] = (),
        cognates: Container[str] = (),
    ) -> Sentence:
        """Generate, space and capitalise `tokens`, the translation of `source`.

        `origins[k]` is the position of the source token behind token `k`, or -1. The result's
        spans locate each token in its text; the morphemes of a word share one. `stressed` are the
        positions of the source's ordinary words in capitals. The tokens at `compounds` are written
        as one word with the next. `cognates` are source words that were translated by a guess.
        """
        tokens = tuple(tokens)
        generated = [(self._generate(tokens[a:b], source), a, b) for a, b in word_ranges(tokens)]
        words = [word for word, _, _ in generated if word]
        places = [origins[a] for word, a, _ in generated if word] if origins else []
        between = self.spacing.gaps(words, source, places)
        ends = [last - 1 for word, _, last in generated if word] if compounds else []
        for k in (k for k, end in enumerate(ends[:-1]) if end in compounds):
            # A word that is copied from the source, such as a name, is set off by a hyphen.
            is_copied = not {words[k], words[k + 1]}.isdisjoint(source.tokens)
            between[k] = "-" if is_copied else ""
            words[k + 1] = words[k + 1] if is_copied else self.casing.lower(words[k + 1])
        in_capitals = {k for k, place in enumerate(places) if place in stressed}
        gaps = iter(["", *between])
        written = iter(self.casing.restore(words, between, source, in_capitals, cognates))
        text = source.text[: source.spans[0][0]] if source.spans else ""
        spans: list[tuple[int, int]] = []
        for word, first, last in generated:
            text += next(gaps) if word else ""
            start = len(text)
            text += next(written) if word else ""
            spans += [(start, len(text))] * (last - first)
        text += source.text[source.spans[-1][1] :] if source.spans else ""
        return Sentence(tokens, tuple(spans), text)

    def _generate(self, morphemes: tuple[str, ...], source: Sentence) -> str:
        if len(morphemes) == 1 and not is_suffix(morphemes[0]):
            return morphemes[0]
        # A suffix that was copied through untranslated belongs to the other language.
        own = [
            token
            for token in morphemes
            if not (is_suffix(token) and token in source.tokens) or self.analyser.writes(token)
        ]
        word = self.analyser.generate(own) if own else ""
        return _as_written(word, source) if word == morphemes[0] else word

    def dump(self) -> dict[str, bytes]:
        record = {
            "code": self.code,
            "analyser": self.analyser.name,
            "casing": asdict(self.casing),
            "conventions": self.conventions.dump(),
            "spacing": {
                "style": self.spacing.style,
                "rules": [[[*key, gap] for key, gap in r.items()] for r in self.spacing.rules],
            },
        }
        return {_FILE: to_json(record), **self.analyser.dump()}

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> "Language":
        try:
            record = json.loads(files[_FILE])
            casing, spacing = record["casing"], record["spacing"]
            sets = {key: set(casing[key]) for key in ("names", "abbreviations", "shared")}
            rules = [{tuple(row[:-1]): row[-1] for row in rows} for rows in spacing["rules"]]
            return cls(
                record["code"],
                analyser_class(record["analyser"]).load(files),
                Casing(casing["language"], habits=dict(casing["habits"]), **sets),
                Spacing(spacing["style"], rules),
                Conventions.load(record["conventions"]),
            )
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            raise ModelError(f"a language's files are missing or damaged ({error!r})") from error


def untrained_language(spec: str | None = None, texts: Sequence[str] = ()) -> Language:
    """A language without a model. Without a spec, the script of `texts` picks the analyser."""
    material = Material("und", "", [tokenise(text) for text in texts], (), SILENT)
    return Language(material.code, learn_analyser(spec, material))


def learn_languages(
    codes: tuple[str, str],
    texts: Sequence[tuple[str, str]],
    analysers: tuple[str | Analyser | None, str | Analyser | None] = (None, None),
    treebanks: tuple[Sequence[Sentence] | None, Sequence[Sentence] | None] = (None, None),
    progress: Progress = SILENT,
    terms: Sequence[tuple[str, str]] = (),
) -> tuple[tuple[Language, Language], list[tuple[Sentence, Sentence]]]:
    """Learn both languages of a corpus, and return them with its texts as they read them.

    A text that one of the treebank's sentences spells keeps that sentence's annotation.
    """
    progress.stage("Reading the text")
    written = [[tokenise(pair[side]) for pair in texts] for side in (0, 1)]
    languages = []
    read: list[list[Sentence]] = [[], []]
    for side, code in enumerate(codes):
        listed = [(term[side], term[1 - side]) for term in terms]
        casing = learn_casing(code, written[side], written[1 - side], listed)
        words = [casing.truecase(sentence) for sentence in written[side]]
        treebank = [tree for tree in treebanks[side] or () if tree.tags]
        analyser = learn_analyser(analysers[side], Material(code, "", words, treebank, progress))
        languages.append(Language(code, analyser, casing))
        trees = {tree.text.strip(): tree for tree in reversed(treebank)}
        for sentence in map(analyser.segment, words):
            tree = trees.get(sentence.text.strip())
            read[side].append(project(tree, sentence) if tree else analyser.annotate(sentence))
    for side, language in enumerate(languages):
        language.spacing = learn_spacing(zip(map(_words, read[side]), read[1 - side], strict=True))
    return (languages[0], languages[1]), list(zip(read[0], read[1], strict=True))


def _as_written(stem: str, source: Sentence) -> str:
    """For a copied stem that cannot be inflected, the whole word that it was cut from."""
    for k, token in enumerate(source.tokens[:-1] if source.spans else ()):
        if token == stem and source.spans[k] == source.spans[k + 1]:
            word = source.written(k)
            return word.lower() if stem.islower() else word
    return stem


def _words(sentence: Sentence) -> Sentence:
    """The sentence with each word's morphemes joined again."""
    ranges = word_ranges(sentence.tokens)
    if len(ranges) == len(sentence.tokens):
        return sentence
    spans = tuple((sentence.spans[a][0], sentence.spans[b - 1][1]) for a, b in ranges)
    return Sentence(tuple(sentence.text[a:b] for a, b in spans), spans, sentence.text)
