"""More weight for the background's pairs and catalogs that resemble the user's memory."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.model.background.extraction import Sightings
from ebmt_prolog.model.background.wording import key_word
from ebmt_prolog.model.scoring.ngrams import Array, packed, unpacked

OWN_SHARE = 0.7
"""The user's word frequencies are smoothed with the background's, and keep this share."""
PAIR_FORCE = 0.5
CATALOG_FORCE = 0.5
"""A pair's weight grows by e to this power for each standard deviation of resemblance."""
CATALOG_CAUTION = 50
"""A catalog is judged as if it had so many further pairs, of the average kind."""


class Census(NamedTuple):
    """What weighing needs to know of a background. It stays in the cache."""

    vocabulary: list[str]
    """The words of both languages, each after the number of its side."""
    words: Array
    owners: Array
    """For each word of the text, its number and the position of its pair."""
    catalogs: Array
    """For each pair."""
    sightings: Sightings

    @classmethod
    def of(cls, pairs: Sequence[Pair], sightings: Sightings) -> Self:
        numbers: dict[str, int] = {}
        texts = [[numbers.setdefault(word, len(numbers)) for word in _words(p)] for p in pairs]
        owners = np.repeat(np.arange(len(pairs), dtype=np.int32), list(map(len, texts)))
        words = np.concatenate(texts, dtype=np.int32)
        return cls(list(numbers), words, owners, np.array([p.id for p in pairs]), sightings)

    def arrays(self) -> dict[str, Array]:
        own = {"words": self.words, "owners": self.owners, "catalogs": self.catalogs}
        return own | self.sightings._asdict() | {"vocabulary": packed(self.vocabulary)}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array]) -> Self:
        words, owners, catalogs = (arrays[name] for name in ("words", "owners", "catalogs"))
        sightings = Sightings(*(arrays[name] for name in Sightings._fields))
        return cls(unpacked(arrays["vocabulary"]), words, owners, catalogs, sightings)

    def weighed(self, own: Sequence[Pair]) -> Array:
        """For each rule, the logarithms of its relative frequency in either direction."""
        return np.asarray(np.log(self.sightings.confidences(self._weights(own))), np.float16)

    def _weights(self, own: Sequence[Pair]) -> Array:
        """By the difference of cross-entropies (Moore and Lewis), over single words."""
        counts = Counter(word for pair in own for word in _words(pair))
        ours = np.array([counts[word] for word in self.vocabulary]) / max(counts.total(), 1)
        theirs = np.bincount(self.words) / len(self.words)
        gains = np.log(OWN_SHARE * ours / theirs + 1 - OWN_SHARE)[self.words]
        gains -= gains.mean()
        # The 2 keeps a pair of one word from reaching either extreme.
        of_pairs = np.bincount(self.owners, gains) / (np.bincount(self.owners) + 2)
        sizes = np.bincount(self.catalogs) + CATALOG_CAUTION
        of_catalogs = (np.bincount(self.catalogs, of_pairs) / sizes)[self.catalogs]
        return np.exp(PAIR_FORCE * _standard(of_pairs) + CATALOG_FORCE * _standard(of_catalogs))


def _words(pair: Pair) -> list[str]:
    return [f"{side}{key_word(token)}" for side in (0, 1) for token in pair.side(side).tokens]


def _standard(values: Array) -> Array:
    return np.asarray(np.clip((values - values.mean()) / (values.std() + 1e-3), -3, 3))
