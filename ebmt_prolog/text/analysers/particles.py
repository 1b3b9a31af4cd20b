"""Korean's particles, cut from their nouns, so that a template can have one after a variable."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Self

import regex

from ebmt_prolog.text.analysers.base import Analyser, Material, from_pieces, to_json
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence

_HANGUL = regex.compile(r"\p{Hangul}+")
_EITHER = regex.compile(r"\p{Hangul}{1,2}\(\p{Hangul}{1,2}\)")
"""Both forms of a particle, as they are written after a placeholder: `을(를)`."""
_PARTICLES = ("에서", "으로", *"을를이가은는와과의에로")
_SHORTEST_HOST = 2
_FILE = "particles.json"


def is_korean(material: Material) -> bool:
    text = "".join(sentence.text for sentence in material.sentences)
    return 3 * sum(map(len, _HANGUL.findall(text))) > len(text)


class Particles(Analyser):
    """A word is cut only if its noun stands alone somewhere, or the particle marks an object."""

    name = "particles"
    has_suffixes = True

    def __init__(self, hosts: Iterable[str] = ()) -> None:
        self._hosts = set(hosts)

    @classmethod
    def learn(cls, material: Material) -> Self:
        words = {w for each in material.sentences for w in each.tokens if _HANGUL.fullmatch(w)}
        objects = (host for word in words for host, ending in _cuts(word) if ending in "을를")
        return cls([*words, *objects])

    def segment(self, words: Sentence) -> Sentence:
        pieces: list[tuple[str, tuple[int, int]]] = []
        for token, (start, end) in zip(words.tokens, words.spans, strict=True):
            last, (_, last_end) = pieces[-1] if pieces else ("", (0, 0))
            is_attached = last_end == start and literal_class(last)
            if start < last_end:  # It is within the brackets of `을(를)`.
                continue
            if is_attached and (either := _EITHER.match(words.text, start)):
                pieces.append((f"+{either[0]}", either.span()))
            elif is_attached and token in _PARTICLES:
                pieces.append((f"+{token}", (start, end)))
            elif cut := next((c for c in _cuts(token) if c[0] in self._hosts), None):
                middle = start + len(cut[0])
                pieces += [(cut[0], (start, middle)), (f"+{cut[1]}", (middle, end))]
            else:
                pieces.append((token, (start, end)))
        return from_pieces(pieces, words.text)

    def dump(self) -> dict[str, bytes]:
        return {_FILE: to_json(sorted(self._hosts))}

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> Self:
        return cls(json.loads(files[_FILE]))


def _cuts(word: str) -> Sequence[tuple[str, str]]:
    """Each noun and particle that it may be, the longest particle first."""
    cuts = ((word.removesuffix(particle), particle) for particle in _PARTICLES)
    return [(host, particle) for host, particle in cuts if _SHORTEST_HOST <= len(host) < len(word)]
