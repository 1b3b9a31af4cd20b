"""Everything that a model knows about reading and writing one language."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field

from ebmt_prolog.errors import ModelError
from ebmt_prolog.progress import SILENT, Progress
from ebmt_prolog.text.analysers import analyser_class
from ebmt_prolog.text.analysers.base import Analyser, Material
from ebmt_prolog.text.casing import Casing, learn_casing
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.spacing import Spacing, learn_spacing
from ebmt_prolog.text.tokens import tokenise, word_ranges

_FILE = "language.json"


@dataclass
class Language:
    """Turns text into tokens, and tokens into text that looks like the corpus's."""

    code: str
    analyser: Analyser = field(default_factory=Analyser)
    casing: Casing = field(default_factory=Casing)
    spacing: Spacing = field(default_factory=Spacing)

    def read(self, text: str) -> Sentence:
        """Tokenise, true-case the first word of each sentence, and analyse."""
        return self.analyser.analyse(self.casing.truecase(tokenise(text)))

    def write(
        self, tokens: Sequence[str], source: Sentence, origins: Sequence[int] = ()
    ) -> Sentence:
        """Generate, space and capitalise `tokens`, the translation of `source`.

        `origins[k]` is the position of the source token behind token `k`, or -1. The result's
        spans locate each token in its text; the morphemes of a word share one.
        """
        tokens = tuple(tokens)
        generated = [(self.analyser.generate(tokens[a:b]), a, b) for a, b in word_ranges(tokens)]
        words = [word for word, _, _ in generated if word]
        places = [origins[a] for word, a, _ in generated if word] if origins else []
        gaps = iter(["", *self.spacing.gaps(words, source, places)])
        written = iter(self.casing.restore(words, source))
        text = source.text[: source.spans[0][0]] if source.spans else ""
        spans: list[tuple[int, int]] = []
        for word, first, last in generated:
            text += next(gaps) if word else ""
            start = len(text)
            text += next(written) if word else ""
            spans += [(start, len(text))] * (last - first)
        text += source.text[source.spans[-1][1] :] if source.spans else ""
        return Sentence(tokens, tuple(spans), text)

    def dump(self) -> dict[str, bytes]:
        record = {
            "code": self.code,
            "analyser": self.analyser.name,
            "casing": asdict(self.casing),
            "spacing": {
                "style": self.spacing.style,
                "rules": [[[*key, gap] for key, gap in r.items()] for r in self.spacing.rules],
            },
        }
        text = json.dumps(record, ensure_ascii=False, sort_keys=True, default=sorted)
        return {_FILE: f"{text}\n".encode(), **self.analyser.dump()}

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> "Language":
        try:
            record = json.loads(files[_FILE])
            casing, spacing = record["casing"], record["spacing"]
            lists = (set(casing[key]) for key in ("names", "abbreviations", "shared"))
            names, abbreviations, shared = lists
            rules = [{tuple(row[:-1]): row[-1] for row in rows} for rows in spacing["rules"]]
            return cls(
                record["code"],
                analyser_class(record["analyser"]).load(files),
                Casing(casing["language"], names, abbreviations, shared, dict(casing["habits"])),
                Spacing(spacing["style"], rules),
            )
        except (LookupError, TypeError, ValueError) as error:
            raise ModelError(f"a language's files are missing or damaged ({error!r})") from error


def untrained_language(spec: str | None = None, code: str = "und") -> Language:
    """A language that has seen no corpus, with the analyser that `spec` names."""
    return Language(code, _learn_analyser(spec, Material(code, "", (), None, SILENT)))


def learn_languages(
    codes: tuple[str, str],
    texts: Sequence[tuple[str, str]],
    analysers: tuple[str | None, str | None] = (None, None),
    treebanks: tuple[Sequence[Sentence] | None, Sequence[Sentence] | None] = (None, None),
    progress: Progress = SILENT,
) -> tuple[tuple[Language, Language], list[tuple[Sentence, Sentence]]]:
    """Learn both languages of a corpus, and return them with its texts as they read them."""
    progress.stage("Reading the text")
    written = [[tokenise(pair[side]) for pair in texts] for side in (0, 1)]
    languages, read = [], []
    for side, code in enumerate(codes):
        casing = learn_casing(code, written[side], written[1 - side])
        words = [casing.truecase(sentence) for sentence in written[side]]
        material = Material(code, "", words, treebanks[side], progress)
        analyser = _learn_analyser(analysers[side], material)
        languages.append(Language(code, analyser, casing))
        read.append([analyser.analyse(sentence) for sentence in words])
    for side, language in enumerate(languages):
        language.spacing = learn_spacing(zip(map(_words, read[side]), read[1 - side], strict=True))
    return (languages[0], languages[1]), list(zip(read[0], read[1], strict=True))


def _learn_analyser(spec: str | None, material: Material) -> Analyser:
    name, _, argument = (spec or "plain").partition(":")
    return analyser_class(name).learn(material._replace(argument=argument))


def _words(sentence: Sentence) -> Sentence:
    """The sentence with each word's morphemes joined again."""
    ranges = word_ranges(sentence.tokens)
    if len(ranges) == len(sentence.tokens):
        return sentence
    spans = tuple((sentence.spans[a][0], sentence.spans[b - 1][1]) for a, b in ranges)
    return Sentence(tuple(sentence.text[a:b] for a, b in spans), spans, sentence.text)
