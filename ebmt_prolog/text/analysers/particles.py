"""Korean's particles, cut from their nouns, so that a template can have one after a variable."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Self

import regex

from ebmt_prolog.text.analysers.base import Analyser, Material, to_json
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence

_HANGUL = regex.compile(r"\p{Hangul}+")
_EITHER = regex.compile(r"\p{Hangul}{1,2}\(\p{Hangul}{1,2}\)")
"""Both forms of a particle, as they are written after a placeholder: `을(를)`."""
_EITHER_TOKENS = 4
_PARTICLES = ("에서", "으로", *"을를이가은는와과의에로")
_SHORTEST_HOST = 2
_FILE = "particles.json"


def is_korean(material: Material) -> bool:
    text = "".join(sentence.text for sentence in material.sentences)
    return 3 * sum(map(len, _HANGUL.findall(text))) > len(text)


class Particles(Analyser):
    """A word is cut only if its noun stands alone somewhere, or the particle marks an object."""

    name = "particles"

    def __init__(self, hosts: Iterable[str] = ()) -> None:
        self._hosts = set(hosts)

    @classmethod
    def learn(cls, material: Material) -> Self:
        words = {w for each in material.sentences for w in each.tokens if _HANGUL.fullmatch(w)}
        objects = (host for word in words for host, ending in _cuts(word) if ending in "을를")
        return cls([*words, *objects])

    def segment(self, words: Sentence) -> Sentence:
        tokens: list[str] = []
        spans: list[tuple[int, int]] = []
        skipped = 0
        for place, (token, (start, end)) in enumerate(zip(words.tokens, words.spans, strict=True)):
            if place < skipped:
                continue
            is_attached = bool(spans) and spans[-1][1] == start and bool(literal_class(tokens[-1]))
            cuts = (c for c in _cuts(token) if c[0] in self._hosts)
            if is_attached and (either := _EITHER.match(words.text, start)):
                pieces, skipped = [(f"+{either[0]}", either.span())], place + _EITHER_TOKENS
            elif is_attached and token in _PARTICLES:
                pieces = [(f"+{token}", (start, end))]
            elif cut := next(cuts, None):
                middle = start + len(cut[0])
                pieces = [(cut[0], (start, middle)), (f"+{cut[1]}", (middle, end))]
            else:
                pieces = [(token, (start, end))]
            tokens += [piece for piece, _ in pieces]
            spans += [span for _, span in pieces]
        return Sentence(tuple(tokens), tuple(spans), words.text)

    def writes(self, suffix: str) -> bool:
        return True

    def dump(self) -> dict[str, bytes]:
        return {_FILE: to_json(sorted(self._hosts))}

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> Self:
        return cls(json.loads(files[_FILE]))


def _cuts(word: str) -> Sequence[tuple[str, str]]:
    """Each noun and particle that it may be, the longest particle first."""
    cuts = ((word.removesuffix(particle), particle) for particle in _PARTICLES)
    return [(host, particle) for host, particle in cuts if _SHORTEST_HOST <= len(host) < len(word)]
