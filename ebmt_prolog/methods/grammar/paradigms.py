"""Which words are forms of each other, and which forms the memory lacks.

Two forms are a match sequence in Cicekli's sense: their similarity is a stem, and their difference
is a pair of endings. A difference that recurs is a rule, which makes new forms of other words.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import permutations

from rapidfuzz.distance import Prefix

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, fold, stem
from ebmt_prolog.text.word_list import WordList

LEAST_STEM = 3
LONGEST_DIFFERENCE = 4
LEAST_LISTED = 2
"""So many words must show a change of ending whose result the word list has."""
LEAST_UNLISTED = 4
"""And so many, where there is no list to ask."""
REGULAR = 0.55
"""A list has gaps. A change that gives a listed form so often is trusted where it does not."""
MOST_MODELS = 2
"""From how many of a word's forms others are made."""


def roots(words: Sequence[str], dictionary: Dictionary, listed: WordList | None) -> dict[str, str]:
    """A name for each word's family. `words` are folded, and come commonest first.

    A word that the list lacks joins one that begins alike and has a like translation.
    """
    found: dict[str, str] = {}
    most = LONGEST_DIFFERENCE - bool(listed)  # What a list lacks is more often a derived word.
    kin: dict[tuple[str, str], list[str]] = {}
    for word in sorted(words, key=lambda word: not _lemma(word, listed)):
        translation = next(iter(dictionary.entry(word).translations), "")
        others = kin.setdefault((word[:LEAST_STEM], stem(translation)[:LONGEST_DIFFERENCE]), [])
        relatives = (found[other] for other in others if _differ_in_ending(word, other, most))
        found[word] = _lemma(word, listed) or next(relatives, word)
        others.append(word)
    return found


def _lemma(word: str, listed: WordList | None) -> str | None:
    """The list may give `nouvelle` for `nouvelles`, and `nouveau` for that."""
    lemma = listed.lemma(word) if listed else None
    return fold(listed.lemma(lemma) or lemma) if listed and lemma else None


def _differ_in_ending(word: str, other: str, most: int) -> bool:
    shared = Prefix.similarity(word, other)
    return max(len(word), len(other)) - shared <= min(most, shared - 1)


def _change(form: str, other: str) -> tuple[str, str]:
    """The two endings, with the last letter that they share: it decides which endings fit."""
    cut = max(Prefix.similarity(form, other) - 1, 0)
    return form[cut:], other[cut:]


def unseen_forms(
    paradigms: Mapping[str, Sequence[str]],
    known: Iterable[str],
    listed: WordList | None,
    *,
    is_strict: bool,
) -> dict[str, list[str]]:
    """For the words of one class, by their roots: the further forms that others' changes give.

    Unless it `is_strict`, the list may give a form any lemma, as it does with participles.
    """
    seen = Counter(
        change
        for forms in paradigms.values()
        for change in dict.fromkeys(_change(*both) for both in permutations(forms, 2))
    )
    if listed:  # The list rejects what does not fit, so the shared letter can go.
        for (old, new), count in list(seen.items()):
            seen[old[1:], new[1:]] += count if old[:1] == new[:1] else 0
    changes: dict[str, list[tuple[str, int]]] = {}
    for (old, new), count in seen.most_common():
        if count >= LEAST_LISTED and max(len(old), len(new)) <= LONGEST_DIFFERENCE + 1:
            changes.setdefault(old, []).append((new, count))
    taken = set(known)
    made: dict[str, dict[str, Counter[tuple[str, str]]]] = {root: {} for root in paradigms}
    for root, forms in paradigms.items():
        for form in forms[:MOST_MODELS]:
            for cut in range(max(len(form) - LONGEST_DIFFERENCE - 1, 2), len(form) + 1):
                for new, count in changes.get(form[cut:], ()):
                    # A change is judged apart for each ending that it is made to.
                    rule = form[min(cut - 1, len(form) - 2) :], new
                    made[root].setdefault(form[:cut] + new, Counter())[rule] += count
    outcomes: defaultdict[tuple[str, str], list[bool]] = defaultdict(list)
    lemmas = {form: _lemma(form, listed) for own in made.values() for form in own}
    for root, own in made.items():
        for form, rules in own.items() if _lemma(paradigms[root][0], listed) else ():
            for rule in rules:
                outcomes[rule].append(lemmas[form] == root)

    def is_real(form: str, root: str, rules: Counter[tuple[str, str]]) -> bool:
        if not listed:
            return rules.total() >= LEAST_UNLISTED
        shares = (sum(outcomes[rule]) / (len(outcomes[rule]) + 2) for rule in rules)
        return lemmas[form] == root or not is_strict if lemmas[form] else max(shares) >= REGULAR

    return {
        root: [
            form
            for form in sorted(own, key=lambda form: -own[form].total())
            if form not in taken and is_real(form, root, own[form])
        ]
        for root, own in made.items()
    }
