"""Choosing the examples to hold out for tuning, to resemble the next release's strings."""

import re
from collections.abc import Sequence
from hashlib import sha256

from ebmt_prolog.text.example import Example

TUNING_FROM = 200
"""With fewer examples and no `dev`, a model gets the default weights."""
SHARE = 1 / 8
LEAST_HELD = 50
MOST_HELD = 500
MOST_CHARACTERS = 20_000
"""A paragraph teaches as much as its sentences, so fewer of those are enough."""
TOPICS = 0.5
"""This share of them is chosen by topic, and the rest at random."""
LARGEST_TOPIC = 12

_WORD = re.compile(r"[^\W\d_]{4,}")


def held_out(examples: Sequence[Example]) -> list[int]:
    """Their positions. They are chosen by hash, so the order of the corpus makes no difference.

    New strings come in groups, about a feature whose words the memory lacks. So some words are
    held out with every example that has them. A random slice alone would look too easy.
    """
    length = sum(len(example.source) for example in examples) / len(examples)
    size = max(LEAST_HELD, int(min(SHARE * len(examples), MOST_HELD, MOST_CHARACTERS / length)))
    order = sorted(range(len(examples)), key=lambda p: _hash(examples[p].source))
    topics: dict[str, list[int]] = {}
    for position in order:
        for word in set(_WORD.findall(examples[position].source.lower())):
            topics.setdefault(word, []).append(position)
    held: dict[int, None] = {}
    for word in sorted(topics, key=_hash):
        if len(held) >= TOPICS * size:
            break
        if 1 < len(topics[word]) <= LARGEST_TOPIC:
            held |= dict.fromkeys(topics[word])
    return list(held | dict.fromkeys(order))[:size]


def _hash(text: str) -> bytes:
    return sha256(text.encode()).digest()
