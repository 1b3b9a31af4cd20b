"""Kaji's analysis tables: every possible phrase of a sentence, with its categories."""

from collections.abc import Iterator

from ebmt_prolog.methods.coupling.grammar import Table, load_grammar
from ebmt_prolog.text.sentence import Sentence

NOMINAL = ("NOUN", "PROPN", "PRON", "NUM")
_PHRASES = {**dict.fromkeys(NOMINAL, "NP"), "VERB": "VP", "ADJ": "ADJP", "ADV": "ADVP"}
_MARKED = (("mark", "ADVP"), ("case", "PP"), ("nsubj", "S"), ("csubj", "S"), ("cop", "VP"))
"""A dependent in one of these relations decides the category; the first listed wins."""


def analyse(sentence: Sentence, grammar: str | None) -> Table:
    """The table by the grammar, else by the tree, else by the tags; empty without any."""
    if grammar:
        return load_grammar(grammar).table(sentence)
    if sentence.heads:
        return _tree_table(sentence)
    return _tag_table(sentence.tags)


def _tree_table(sentence: Sentence) -> Table:
    """A phrase is a head with any number of its nearest dependents on each side, whole."""
    heads = sentence.heads
    covered = _subtrees(heads)
    dependents: list[list[int]] = [[] for _ in heads]
    for position, head in enumerate(heads):
        if head >= 0:
            dependents[head].append(position)
    roles = [role.partition(":")[0] for role in sentence.roles] or [""] * len(heads)
    table: Table = {}
    for head, own in enumerate(dependents):
        plain = _PHRASES.get(sentence.tags[head], "") if sentence.tags else "XP"
        if not (plain or own):
            continue
        left = _adjoining(head, -1, [d for d in reversed(own) if d < head], covered)
        right = list(_adjoining(head, 1, [d for d in own if d > head], covered))
        for first, before in left:
            for last, after in right:
                taken = {roles[d] for d in before + after}
                category = next((name for role, name in _MARKED if role in taken), plain)
                table[first, last + 1] = (category or "XP",)
    return table


def _subtrees(heads: tuple[int, ...]) -> list[list[int]]:
    """The positions under each token, ascending and with its own."""
    covered: list[list[int]] = [[] for _ in heads]
    for position in range(len(heads)):
        node = position
        while node >= 0 and position not in covered[node][-1:]:
            covered[node].append(position)
            node = heads[node]
    return covered


def _adjoining(
    edge: int, step: int, dependents: list[int], covered: list[list[int]]
) -> Iterator[tuple[int, list[int]]]:
    """Each edge that a phrase can have on one side of its head, and the dependents within it."""
    yield edge, []
    for taken, dependent in enumerate(dependents, 1):
        positions = covered[dependent][::step]
        if positions[0] != edge + step or positions[-1] != edge + step * len(positions):
            return
        edge = positions[-1]
        yield edge, dependents[:taken]


def _tag_table(tags: tuple[str, ...]) -> Table:
    """Single words, and nouns with the determiners, adjectives and nouns before them."""
    table: Table = {}
    for last, tag in enumerate(tags):
        if tag in _PHRASES:
            table[last, last + 1] = (_PHRASES[tag],)
        for start in reversed(range(last)) if tag in NOMINAL else ():
            if tags[start] not in ("DET", "ADJ", *NOMINAL):
                break
            table[start, last + 1] = ("NP",)
            if tags[start] == "DET":
                break
    return table
