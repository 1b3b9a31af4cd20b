"""A corpus of any size, whose right translations are known."""

import random


def invented(count, seed):
    """A language pair in which adjectives follow their nouns and the verb comes last."""
    chance = random.Random(seed)

    def word(kind):
        name = kind + chance.choice("abcdefghijkl") + chance.choice("ab")
        return name, f"{name[::-1]}o"

    pairs = []
    for _ in range(count):
        (a, x), (b, y), (c, z), (d, u), (e, v) = map(word, "jnvjn")
        pairs.append((f"{a} {b} {c} {d} {e}", f"{y} {x} {v} {u} {z}"))
    return pairs
