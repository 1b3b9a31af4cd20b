"""Kaji's analysis tables: every possible phrase of a sentence, with its categories."""

from itertools import product

from ebmt_prolog.methods.coupling.grammar import Table, load_grammar
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import is_suffix

NOMINAL = ("NOUN", "PROPN", "PRON", "NUM")
CONTENT = (*NOMINAL, "VERB", "ADJ", "ADV")
_SUFFIX = "suffix"
_PHRASES = {**dict.fromkeys(NOMINAL, "NP"), "VERB": "VP", "ADJ": "ADJP", "ADV": "ADVP"}
_MARKED = (("mark", "ADVP"), ("case", "PP"), ("nsubj", "S"), ("csubj", "S"), ("cop", "VP"))
"""A dependent in one of these relations decides the category; the first listed wins."""


def analyse(sentence: Sentence, grammar: str | None) -> Table:
    """The table by the grammar, else by the tree, else by the tags; empty without any."""
    if grammar:
        return load_grammar(grammar).table(sentence)
    if sentence.heads:
        return _tree_table(sentence)
    return _tag_table(own_tags(sentence))


def own_tags(sentence: Sentence) -> list[str]:
    """The tags, except that a suffix, which is a function word, does not have its stem's."""
    tagged = zip(sentence.tokens, sentence.tags, strict=False)
    return [_SUFFIX if is_suffix(token) else tag for token, tag in tagged]


def _tree_table(sentence: Sentence) -> Table:
    """A phrase is a head with any of its dependents, each whole, that leave no gap."""
    heads, tags = sentence.heads, own_tags(sentence)
    covered = _subtrees(heads)
    dependents: list[list[int]] = [[] for _ in heads]
    for position, head in enumerate(heads):
        if head >= 0:
            dependents[head].append(position)
    roles = [role.partition(":")[0] for role in sentence.roles] or [""] * len(heads)
    table: Table = {}
    for head, own in enumerate(dependents):
        plain = _PHRASES.get(tags[head], "") if tags else "XP"
        if not (plain or own):
            continue
        starts = [head, *(covered[d][0] for d in own if covered[d][0] < head)]
        lasts = [head, *(covered[d][-1] for d in own if covered[d][-1] > head)]
        for start, last in product(starts, lasts):
            inside = [d for d in own if start <= covered[d][0] and covered[d][-1] <= last]
            if sum(len(covered[d]) for d in inside) == last - start:
                taken = {roles[d] for d in inside}
                category = next((name for role, name in _MARKED if role in taken), plain)
                table[start, last + 1] = (category or "XP",)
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


def _tag_table(tags: list[str]) -> Table:
    """Single words, and nouns with the determiners, adjectives and nouns before them."""
    table: Table = {}
    for last, tag in enumerate(tags):
        if tag == _SUFFIX:
            table |= {(a, last + 1): found for (a, b), found in table.items() if b == last}
        if tag in _PHRASES:
            table[last, last + 1] = (_PHRASES[tag],)
        for start in reversed(range(last)) if tag in NOMINAL else ():
            if tags[start] not in ("DET", "ADJ", *NOMINAL):
                break
            table[start, last + 1] = ("NP",)
            if tags[start] == "DET":
                break
    return table
