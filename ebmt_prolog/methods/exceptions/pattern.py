"""A template as one of the paper's translation patterns, in one direction."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple, TypeAlias

from ebmt_prolog.methods.lexicon.dictionary import Lexicon, fold
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.templates.matching import word_places
from ebmt_prolog.methods.templates.template import Link, Symbol
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence

FUNCTION_ROLES = frozenset({"aux", "case", "cc", "clf", "cop", "det", "mark", "punct"})
"""The relations of Universal Dependencies that the paper's structures have no node for."""
MIN_PROBABILITY = 0.3
"""A content word and one of its translations are at least this likely for each other."""
ELEMENT = 2
"""The weight of a content word. Without a tree, any other word weighs 1: half an element."""
MIN_GUESS = 0.1
"""The least probability at which the dictionary links the words of a template without links."""

Frame: TypeAlias = tuple[int, int, Hashable]
"""A source structure's number, and its root's position and code. Dependents' codes are left out."""


class Fragment(NamedTuple):
    """The part of an example's dependency tree that one side of a template covers."""

    root: int
    """The position of the highest word."""
    nodes: tuple[tuple[str, int] | None, ...]
    """Each content word's role and the position of its head, or -1 if that is no word here."""


class Word(NamedTuple):
    folded: str
    """Empty for a variable."""
    code: Hashable
    """The semantic code. A word that the thesaurus lacks is like no other."""
    translations: Mapping[str, float]
    content: bool
    """Whether it has a meaning of its own, unlike an article, a particle or a comma."""
    rank: int
    """Its claim to be a head: 2 if the thesaurus has it, 1 for other content words, else 0."""
    fixed: bool = False
    """A variable, placeholder or number, which never matches a neighbour and needs no quotes."""


VARIABLE = Word("", None, {}, True, 0, fixed=True)


class Root(NamedTuple):
    """A source word that is the root, or without a tree may be."""

    frame: Frame
    position: int
    place: int
    """The position of its translation, the root of the target."""
    weight: int
    """How much the target holds besides one word for this one and its dependents' translations."""
    faithful: bool
    """Whether every linked dependent has a translation that the dictionary knows."""


class Pattern(NamedTuple):
    source: list[Word]
    target: list[Word]
    roots: list[Root]
    nodes: list[int]
    """The positions of the source's content words and variables."""
    parsed: bool
    spare: list[int]
    """The weight of each target word, or 0 if it translates a node."""


class PatternReader:
    """Reads templates in the direction of a lexicon."""

    def __init__(self, lexicon: Lexicon, thesaurus: Thesaurus) -> None:
        self._sources = cache(partial(_word, lexicon, thesaurus))
        self._targets = cache(partial(_word, lexicon.reversed(), thesaurus))
        self._structures: dict[tuple[Hashable, ...], int] = {}
        self._induced = thesaurus.induced

    def read(
        self,
        left: Sequence[Symbol],
        right: Sequence[Symbol],
        links: Iterable[Link],
        source_tree: Fragment | None = None,
        target_tree: Fragment | None = None,
    ) -> Pattern | None:
        """None if no word can be the root."""
        source = list(map(self._sources, left))
        structure: list[Hashable]
        if source_tree:
            shape = source_tree.nodes
            nodes = [i for i, word in enumerate(source) if shape[i] or not word.folded]
            structure = [node or word.folded for node, word in zip(shape, source, strict=True)]
            candidates = [source_tree.root] if shape[source_tree.root] else []
        else:
            nodes = [i for i, word in enumerate(source) if word.content]
            structure = ["" if word.content else word.folded for word in source]
            rank = max([word.rank for word in source]) or 1
            candidates = [i for i in nodes if source[i].rank == rank]
        if not candidates:
            return None
        target = list(map(self._targets, right))
        weights = _weights(target, target_tree)
        mapping, strays = _mapping(source, target, nodes, links or _guess(source, target))
        rank = source[candidates[0]].rank
        spare = weights[:]
        for i, places in mapping.items():
            # A lesser word may be a particle, which aligners link to whatever is left over.
            for place in places if source[i].rank >= rank else places[:1]:
                spare[place] = 0
        extra = sum(spare)
        number = self._structures.setdefault(tuple(structure), len(self._structures))
        roots = []
        for i in candidates:
            if i in mapping:
                place, *others = mapping[i]
                weight = extra + sum([weights[j] for j in others]) if others else extra
            elif (source_tree or (rank > 1 and not self._induced)) and (
                free := _unclaimed(target, [mapping.get(other, []) for other in candidates])
            ):
                place = max(free, key=lambda j: (spare[j], len(target[j].folded)))
                weight = extra - spare[place]
            else:
                continue
            faithful = not strays or strays == [i]
            roots.append(Root((number, i, source[i].code), i, place, weight, faithful))
        return Pattern(source, target, roots, nodes, bool(source_tree), spare) if roots else None


def fragment(symbols: Sequence[Symbol], sentence: Sentence) -> Fragment | None:
    """None if the sentence has no tree or does not hold the symbols."""
    if not (sentence.heads and sentence.roles):
        return None
    places = word_places(symbols, sentence.tokens)
    if not places:
        return None
    root = min(places, key=lambda place: _depth(place, sentence.heads))
    nodes: list[tuple[str, int] | None] = [None] * len(symbols)
    for place, position in places.items():
        role = sentence.roles[place].partition(":")[0]
        if role not in FUNCTION_ROLES:
            head = places.get(sentence.heads[place], -1)
            nodes[position] = ("root" if place == root else role), head
    return Fragment(places[root], tuple(nodes))


def _depth(place: int, heads: Sequence[int]) -> int:
    for depth in range(len(heads)):
        place = heads[place]
        if place < 0:
            return depth
    return len(heads)


def _word(lexicon: Lexicon, thesaurus: Thesaurus, token: Symbol) -> Word:
    """Describe a symbol of the lexicon's source language."""
    if isinstance(token, int):
        return VARIABLE
    folded, code = fold(token), thesaurus.code(token)
    translations = lexicon.forward.entry(token).translations
    if literal_class(token):
        return Word(folded, (folded,), translations, True, 0, fixed=True)
    content = any(map(str.isalpha, token)) and (
        (code is not None and not thesaurus.induced)
        or any(
            min(share, lexicon.backward.probability(other, token)) >= MIN_PROBABILITY
            for other, share in translations.items()
            if share >= MIN_PROBABILITY
        )
    )
    rank = content + (content and code is not None)
    return Word(folded, (folded,) if code is None else code, translations, content, rank)


def _weights(target: list[Word], tree: Fragment | None) -> list[int]:
    if tree:
        return [ELEMENT if node else 0 for node in tree.nodes]
    return [(ELEMENT if word.content else 1) if word.folded else 0 for word in target]


def _mapping(
    source: list[Word], target: list[Word], nodes: list[int], links: Iterable[Link]
) -> tuple[dict[int, list[int]], list[int]]:
    """Each node's target words, likeliest first, and the nodes that the dictionary disowns."""
    mapping: dict[int, list[int]] = {}
    for i, j in links:
        if i in nodes:
            mapping.setdefault(i, []).append(j)
    strays = []
    for i, places in mapping.items():
        known = source[i].translations
        if len(places) > 1:
            shares = sorted([(-known.get(target[j].folded, 0.0), j) for j in places])
            # Aligners hang the words that translate nothing on a neighbour.
            places[:] = [j for share, j in shares if share <= shares[0][0] / 2]
        translation = target[places[0]].folded
        if translation not in known and translation != source[i].folded:
            strays.append(i)
    return mapping, strays


def _unclaimed(target: list[Word], claims: list[list[int]]) -> list[int]:
    return [j for j, word in enumerate(target) if word.folded and not any(j in c for c in claims)]


def _guess(source: list[Word], target: list[Word]) -> list[Link]:
    return [
        (i, j)
        for i, word in enumerate(source)
        for j, other in enumerate(target)
        if word.translations.get(other.folded, 0.0) >= MIN_GUESS
    ]
