"""A language's file of hints in `grammar/hints`: the classes that some words and endings have."""

from functools import cache
from typing import NamedTuple

import regex

from ebmt_prolog.methods.grammar.words import ARTICLE, DETERMINER, PLURAL
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.support.resources import GRAMMAR
from ebmt_prolog.text.language_codes import base_language, normalise_language
from ebmt_prolog.text.placeholders import UNSPACED

_RARITIES = {"never": 0.01, "seldom": 0.08}
_UNSPACED = regex.compile(f"[{UNSPACED}]")


class Hints(NamedTuple):
    """Each word or ending has its classes, likeliest first."""

    words: dict[str, list[str]]
    endings: dict[str, list[str]]
    plural_endings: tuple[str, ...]
    rare: dict[tuple[str, str], float]
    """For two classes, the most that their affinity may be where one follows the other."""

    def by_ending(self, word: str) -> list[str]:
        ends = (word[start:] for start in range(2, len(word)))
        return next((self.endings[end] for end in ends if end in self.endings), [])


@cache
def hints_for(code: str) -> Hints:
    """Empty for a language without a file."""
    words: dict[str, list[str]] = {}
    endings: dict[str, list[str]] = {}
    plurals: list[str] = []
    rare: dict[tuple[str, str], float] = {}
    language = base_language(normalise_language(code))
    paths = [path for path in (GRAMMAR / "hints").iterdir() if path.stem == language]
    for line in (line for path in paths for line in path.read_text("utf-8").splitlines()):
        names, _, members = line.partition("#")[0].partition(":")
        rarity, _, firsts = names.partition(" after ")
        for member in members.split():
            if firsts:
                rare |= {(first, member): _RARITIES[rarity] for first in firsts.split()}
            elif names == PLURAL:
                plurals.append(member[1:])
            elif member.startswith("-"):
                endings[member[1:]] = names.split()
            else:
                words[member] = words[member.replace("'", "’")] = names.split()
    return Hints(words, endings, tuple(plurals), rare)


def with_articles_linked(pair: Pair, hints: Hints, *, is_small: bool) -> Pair:
    """An article, which the aligner often ties to its noun or its verb, is set free.

    In a small corpus it then takes the word before its noun's translation, if that is to spare.
    """
    links = set(pair.links)
    # In a script without spaces, the token that is to spare is part of some other word.
    is_unspaced = any(map(_UNSPACED.match, pair.target.tokens))
    for i, token in enumerate(pair.source.tokens):
        if hints.words.get(fold(token)) not in ([ARTICLE], [DETERMINER]):
            continue
        shared = {j for k, j in links if k != i}
        if hints.words[fold(token)] == [ARTICLE]:
            links -= {(i, j) for j in (range(len(pair.target.tokens)) if is_unspaced else shared)}
        noun = sorted(j for k, j in links if k == i + 1)
        if is_small and not is_unspaced and noun and all(k != i for k, _ in links):
            if len(noun) > 1:
                links = links - {(i + 1, noun[0])} | {(i, noun[0])}
            elif noun[0] and noun[0] - 1 not in shared:
                links.add((i, noun[0] - 1))
    return pair._replace(links=tuple(sorted(links)))
