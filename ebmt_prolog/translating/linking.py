"""Word links for an added example, whose words the dictionaries may never have seen."""

from ebmt_prolog.lexicon.dictionary import Lexicon
from ebmt_prolog.lexicon.links import link_pair
from ebmt_prolog.lexicon.pair import Pair

MAX_TOKENS = 100
"""A longer example is stored, but nothing is cut from it."""


def linked(pair: Pair, lexicon: Lexicon) -> Pair:
    sizes = len(pair.source.tokens), len(pair.target.tokens)
    if not 0 < min(sizes) <= max(sizes) <= MAX_TOKENS:
        return pair._replace(links=())
    return link_pair(pair, lexicon)
