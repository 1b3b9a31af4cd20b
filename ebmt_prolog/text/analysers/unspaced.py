"""Word segmentation for scripts that are written without spaces."""

import json
import math
import threading
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from importlib.util import find_spec
from itertools import groupby, pairwise
from typing import Any, Self

import regex

from ebmt_prolog.support.errors import AnalyserError, how_to_install
from ebmt_prolog.text.analysers.base import Analyser, Material, from_pieces, to_json
from ebmt_prolog.text.placeholders import SOUTHEAST_ASIAN, UNSPACED
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import guess_tag

_CHARACTER = regex.compile(f"[{UNSPACED}]")
_SPACE = regex.compile(f"(?<=[{UNSPACED}]) (?=[{UNSPACED}])")
_SOUTHEAST_ASIAN = regex.compile(f"[{SOUTHEAST_ASIAN}]")
_KANA = regex.compile(r"[\p{Hiragana}\p{Katakana}]")
_ONE_SYLLABARY = regex.compile(r"[\p{Hiragana}ー]+|[\p{Katakana}ー]+")
_GRAPHEME = regex.compile(r"\X")
_INSTALL = how_to_install("ja")
# Spaced Japanese has a space for every two characters; Thai has one between clauses.
_SPACED = 0.12
_LEAST_SHARE = 0.1
_NO_WORD = regex.compile("[ก-ฮກ-ຮក-អ]|.{1,2}์")
"""A lone consonant, or a silent one."""
_LONGEST_SYLLABLE = 3
_LEAST_JOINS, _BOUND = 4, 0.8
_FILE = "vocabulary.json"
_UNIVERSAL_TAGS = {
    "名詞": "NOUN",
    "代名詞": "PRON",
    "動詞": "VERB",
    "形容詞": "ADJ",
    "形状詞": "ADJ",
    "連体詞": "DET",
    "副詞": "ADV",
    "助詞": "ADP",
    "助動詞": "AUX",
    "接続詞": "CCONJ",
    "感動詞": "INTJ",
    "接頭辞": "NOUN",
    "接尾辞": "NOUN",
    "固有名詞": "PROPN",
    "数詞": "NUM",
}
_TAGGER_LOCK = threading.Lock()


def choose_segmenter(material: Material) -> str | None:
    """The analyser that the text's script calls for, if it calls for one."""
    text = "\n".join(sentence.text for sentence in material.sentences)
    characters = len(_CHARACTER.findall(text))
    if characters <= _LEAST_SHARE * len(text):
        return None
    if len(_SPACE.findall(text)) > _SPACED * characters:
        return Vocabulary.name
    if 2 * len(_SOUTHEAST_ASIAN.findall(text)) > characters:
        return Dictionary.name
    japanese = _KANA.search(text) is not None
    if japanese and _has_extra():
        return Japanese.name
    hint = f"For words, {_INSTALL}" if japanese else "For words, put spaces between them."
    material.progress.note(
        f"The {material.code} text has no spaces, so each character is a token. {hint}"
    )
    return Characters.name


class Characters(Analyser):
    """Each character of an unspaced script is a token."""

    name = "characters"

    def segment(self, words: Sentence) -> Sentence:
        pieces = []
        for token, (start, end) in zip(words.tokens, words.spans, strict=True):
            if _CHARACTER.match(token):
                for piece in self._cut(token):
                    pieces.append((piece, (start, start + len(piece))))
                    start += len(piece)
            else:
                pieces.append((token, (start, end)))
        return from_pieces(pieces, words.text)

    def _cut(self, run: str) -> Sequence[str]:
        return list(_GRAPHEME.findall(run))


class Dictionary(Characters):
    """The words of Thai, Lao, Khmer and Burmese, by ICU's dictionaries.

    Those lack many loanwords, and cut them into syllables. The corpus shows which belong together.
    """

    name = "icu"

    def __init__(self, bound: Iterable[tuple[str, str]] = ()) -> None:
        self.bound = set(bound)
        """Each two syllables of which one hardly occurs without the other."""

    @classmethod
    def learn(cls, material: Material) -> Self:
        runs = {t for s in material.sentences for t in s.tokens if _SOUTHEAST_ASIAN.match(t)}
        cuts = list(map(_icu_words, runs))
        counts = Counter(piece for cut in cuts for piece in cut)
        pairs = Counter(pair for cut in cuts for pair in pairwise(cut))
        return cls(
            pair
            for pair, count in pairs.items()
            if max(map(len, pair)) <= _LONGEST_SYLLABLE
            and count >= max(_LEAST_JOINS, _BOUND * min(counts[piece] for piece in pair))
        )

    def dump(self) -> dict[str, bytes]:
        return {_FILE: to_json(self.bound)}

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> Self:
        return cls((first, second) for first, second in json.loads(files[_FILE]))

    def segment(self, words: Sentence) -> Sentence:
        """A zero-width space, which Khmer sets between words, is a space like any other."""
        cut = super().segment(words)
        pieces = [
            piece for piece in zip(cut.tokens, cut.spans, strict=True) if piece[0] != "\u200b"
        ]
        return from_pieces(pieces, words.text)

    def _cut(self, run: str) -> Sequence[str]:
        pieces = _icu_words(run)
        words = pieces[:1]
        for before, piece in pairwise(pieces):
            is_bound = (before, piece) in self.bound or _NO_WORD.fullmatch(piece)
            words.append(words.pop() + piece if is_bound else piece)
        return words


class Japanese(Characters):
    """MeCab's words, with UniDic's lemmas and parts of speech."""

    name = "japanese"

    @classmethod
    def learn(cls, material: Material) -> Self:
        _tagger()
        return cls()

    def annotate(self, sentence: Sentence) -> Sentence:
        lemmas, tags = list(sentence.tokens), [guess_tag(token) for token in sentence.tokens]
        k = 0
        while k < len(tags):
            end = k
            while end < len(tags) and _CHARACTER.match(sentence.tokens[end]):
                end += 1
                if end < len(tags) and sentence.spans[end - 1][1] != sentence.spans[end][0]:
                    break
            words = _analyse("".join(sentence.tokens[k:end])) if end > k else []
            if tuple(word[0] for word in words) == sentence.tokens[k:end]:
                lemmas[k:end], tags[k:end] = [w[1] for w in words], [w[2] for w in words]
            k = max(end, k + 1)
        return sentence._replace(lemmas=tuple(lemmas), tags=tuple(tags))

    def _cut(self, run: str) -> Sequence[str]:
        with _TAGGER_LOCK:
            words = [node.surface for node in _tagger()(run)]
        return words if "".join(words) == run else super()._cut(run)


class Vocabulary(Characters):
    """For a corpus that is spaced already: only unspaced input is cut, into the corpus's words."""

    name = "spaced"

    def __init__(self, counts: dict[str, int]) -> None:
        self.counts = counts
        self.longest = max(map(len, counts), default=1)
        self.total = sum(counts.values()) + 1

    @classmethod
    def learn(cls, material: Material) -> Self:
        counts = Counter(token for sentence in material.sentences for token in sentence.tokens)
        return cls({word: count for word, count in counts.items() if _CHARACTER.match(word)})

    def segment(self, words: Sentence) -> Sentence:
        return words if _SPACE.search(words.text) else super().segment(words)

    def dump(self) -> dict[str, bytes]:
        return {_FILE: to_json(self.counts)}

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> Self:
        return cls(dict(json.loads(files[_FILE])))

    def _cut(self, run: str) -> Sequence[str]:
        """Known words, with each unknown stretch between them kept whole."""
        if run in self.counts:
            return [run]
        pieces = self._likeliest(run)
        found = sum(piece in self.counts for piece in pieces)
        # In these, what looks like a known word is more likely a syllable of a new one.
        if found < 2 or (found < len(pieces) and _ONE_SYLLABARY.fullmatch(run)):
            return [run]
        words: list[str] = []
        for known, group in groupby(pieces, self.counts.__contains__):
            stretch = list(group)
            words += stretch if known else ["".join(stretch)]
        return words

    def _likeliest(self, run: str) -> list[str]:
        """The likeliest words by their counts; an unknown character is half as likely as any."""
        letters = super()._cut(run)
        best = [(0.0, 0)]
        for end in range(1, len(letters) + 1):
            options = []
            for start in range(max(0, end - self.longest), end):
                count = self.counts.get("".join(letters[start:end]), 0.5 * (start == end - 1))
                if count:
                    options.append((best[start][0] + math.log(count / self.total), start))
            best.append(max(options))
        words, end = [], len(letters)
        while end:
            words.append("".join(letters[best[end][1] : end]))
            end = best[end][1]
        return words[::-1]


def _icu_words(run: str) -> list[str]:
    from icu4py.breakers import WordBreaker

    return list(WordBreaker(run, "und"))


def _has_extra() -> bool:
    return bool(find_spec("fugashi") and find_spec("unidic_lite"))


@cache
def _tagger() -> Any:
    if not _has_extra():
        raise AnalyserError(f"the Japanese analyser is not installed; {_INSTALL}")
    import fugashi
    import unidic_lite

    # Named outright: fugashi would prefer a full UniDic, which cuts words differently.
    return fugashi.Tagger(f'-d "{unidic_lite.DICDIR}" -r "{unidic_lite.DICDIR}/mecabrc"')


def _analyse(run: str) -> list[tuple[str, str, str]]:
    """Each word's form, lemma and tag."""
    with _TAGGER_LOCK:
        nodes = [(node.surface, node.feature) for node in _tagger()(run)]
    return [
        (form, f.orthBase or form, _UNIVERSAL_TAGS.get(f.pos2, _UNIVERSAL_TAGS.get(f.pos1, "X")))
        for form, f in nodes
    ]
