"""Which words of a segment may match rules that have a similar word, and at what distance.

A word that only the thesaurus knows borrows the translation of its nearest general pattern.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, takewhile

from ebmt_prolog.methods.lexicon.dictionary import Lexicon
from ebmt_prolog.methods.lexicon.thesaurus import PENALTY, Thesaurus
from ebmt_prolog.methods.proposal import Stretch
from ebmt_prolog.methods.templates.template import EXAMPLE, Template
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.words import is_word

NEIGHBOURS = 8
MIN_SHARE = 0.6
"""A word of the corpus with no translation this likely is better left to its own rules."""
MAX_TRIED = 200
"""How many of a word's neighbours are looked for in the rules."""
MAX_DISTANCE = 2 * PENALTY
"""From further away, a borrowed word would mislead more than an untranslated one."""
MAX_CATEGORY = 50
"""A category without codes that has more words is a topic, such as sports, and not one meaning."""


def stretches(
    tokens: Sequence[str],
    is_rare: Callable[[str], bool],
    in_rules: Callable[[str], bool],
    lexicon: Lexicon,
    thesaurus: Thesaurus,
) -> list[Stretch]:
    """For each rare word that the dictionary translates, its nearest neighbours in the rules."""
    found = []
    for position, token in enumerate(tokens):
        if is_word(token) and is_rare(token) and (translation := _translation(token, lexicon)):
            near = _neighbours(token, in_rules, thesaurus)
            found += [
                Stretch(position, neighbour, translation, distance)
                for neighbour, distance in islice(near, NEIGHBOURS)
            ]
    return found


def _translation(word: str, lexicon: Lexicon) -> tuple[str, ...]:
    occurrences, shares = lexicon.forward.entry(word)
    best = next(iter(shares), "")
    # The words of a phrase are also listed one by one, and each may outweigh it.
    for phrase in shares:
        if " " in phrase and all(shares.get(w, 0.0) >= shares[best] / 2 for w in phrase.split()):
            best = phrase
            break
    words = tuple(best.split())
    if occurrences and sum(shares.get(text, 0.0) for text in {best, *words}) < MIN_SHARE:
        return ()
    # A word must not bring in a placeholder, a tag or a number that the segment lacks.
    return () if any(map(literal_class, words)) else words


def _neighbours(
    word: str, in_rules: Callable[[str], bool], thesaurus: Thesaurus
) -> Iterator[tuple[str, float]]:
    """Nearest first, as the rules write them."""
    for neighbour, distance in islice(thesaurus.neighbours(word), MAX_TRIED):
        # The thesaurus folds case, but rules do not.
        for form in dict.fromkeys((neighbour, neighbour.capitalize())):
            if is_word(form) and in_rules(form):
                yield form, distance


def lenders(
    word: str,
    in_rules: Callable[[str], bool],
    rules_with: Callable[[str], Iterable[Template]],
    thesaurus: Thesaurus,
) -> list[tuple[str, float]]:
    """The nearest words of general patterns, with their distance; else those of neutral ones."""
    if thesaurus.breadth(word) > MAX_CATEGORY:
        return []
    near = takewhile(lambda n: n[1] <= MAX_DISTANCE, _neighbours(word, in_rules, thesaurus))
    ranked = []
    for neighbour, distance in islice(near, NEIGHBOURS):
        rules = list(rules_with(neighbour))
        # A fragment may have lost the very words that make its example exceptional.
        whole = [rule for rule in rules if EXAMPLE in rule.methods and len(rule.source.words) > 1]
        uses = [(rule, neighbour in _quoted(rule)) for rule in whole or rules]
        if any(rule.forward.status == "general" and not quoted for rule, quoted in uses):
            ranked.append(((0, distance), neighbour))
        elif not any(quoted for _, quoted in uses):
            ranked.append(((1, distance), neighbour))
    return [(neighbour, rank[1]) for rank, neighbour in ranked if rank == min(ranked)[0]]


def _quoted(rule: Template) -> list[str | int]:
    return [rule.source.symbols[place] for place in rule.source.exact]
