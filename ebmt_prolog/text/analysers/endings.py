"""Learn a treebank's suffixes, and the spellings (allomorphs) of each."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import APOSTROPHES

# Spellings of one suffix seldom share a host; the few that do are slips and foreign names.
_MOST_SHARED_HOSTS = 0.25
# Likeness to a suffix's commonest spellings only: a chain of likenesses leads anywhere.
_COMPARED = 2
# A number is spoken, so its ending follows its last figure and the noughts after that.
_LAST_FIGURE = re.compile(r"\d0*$")


class Word(NamedTuple):
    """A form's commonest analysis, and how often the form occurs."""

    lemma: str
    tag: str
    features: str
    occurrences: int


class Step(NamedTuple):
    """A form as a shorter word and one suffix."""

    host: str
    ending: str
    """The suffix as it is spelt here, without an apostrophe."""
    suffix: str = ""
    """The token for all its spellings."""


def key(word: str) -> str:
    """The word without case, at the same length."""
    return word.replace("İ", "i").replace("’", "'").lower()


def learn_endings(treebank: Sequence[Sentence]) -> tuple[dict[str, Word], dict[str, Step], str]:
    """The treebank's words, the step to each inflected one, and the language's vowels."""
    words = _collect_words(treebank)
    vowels = _find_vowels(words)
    return words, _learn_steps(words, vowels), vowels


def _collect_words(treebank: Sequence[Sentence]) -> dict[str, Word]:
    """Each form of the treebank, and each lemma that never occurs as a form."""
    seen: defaultdict[str, Counter[tuple[str, str, str]]] = defaultdict(Counter)
    for sentence in treebank:
        features = sentence.features or [""] * len(sentence.tokens)
        columns = zip(sentence.tokens, sentence.lemmas, sentence.tags, features, strict=False)
        for form, lemma, tag, bundle in columns:
            seen[key(form)][lemma, tag, bundle] += 1
    words = {form: Word(*c.most_common(1)[0][0], c.total()) for form, c in seen.items()}
    for word in list(words.values()):
        words.setdefault(key(word.lemma), Word(word.lemma, word.tag, "", 0))
    return words


def _find_vowels(words: Mapping[str, Word]) -> str:
    """Sukhotin's algorithm: vowels are the letters that most often stand beside the others."""
    beside: defaultdict[str, Counter[str]] = defaultdict(Counter)
    # Names and short codes follow no language's spelling.
    for form in (form for form, word in words.items() if word.tag != "PROPN" and len(form) > 3):
        for a, b in pairwise(form):
            if a != b and a.isalpha() and b.isalpha():
                beside[a][b] += 1
                beside[b][a] += 1
    sums = {letter: counts.total() for letter, counts in beside.items()}
    vowels = ""
    while sums and sums[best := max(sums, key=sums.__getitem__)] > 0:
        vowels += best
        del sums[best]
        sums = {letter: total - 2 * beside[letter][best] for letter, total in sums.items()}
    return "".join(sorted(vowels))


def _learn_steps(words: Mapping[str, Word], vowels: str) -> dict[str, Step]:
    """Cut one suffix off each inflected form, where other lemmas show the same suffix."""
    options = {form: list(_cuts(form, words)) for form in words}
    lemmas = defaultdict(set)
    for form, cuts in options.items():
        for cut in cuts:
            lemmas[cut.ending].add(key(words[form].lemma))
    steps = {
        form: max(cuts, key=lambda c: (words[c.host].occurrences + 1) * len(lemmas[c.ending]) ** 2)
        for form, cuts in options.items()
        if cuts
    }
    suffixes = _group_spellings(steps, words, vowels)
    support = defaultdict(set)
    for form, step in steps.items():
        support[suffixes[step.ending]].add(key(words[form].lemma))
    return {
        form: step._replace(suffix=suffixes[step.ending])
        for form, step in steps.items()
        if len(support[suffixes[step.ending]]) > 1 or "'" in form
    }


def _cuts(form: str, words: Mapping[str, Word]) -> Iterator[Step]:
    lemma = key(words[form].lemma)
    if form == lemma:
        return
    host, apostrophe, ending = form.partition("'")
    if apostrophe:
        if host and ending.isalpha() and not set(lemma) & set(APOSTROPHES) and host in words:
            yield Step(host, ending)
        return
    for size in range(len(form) - 1, 1, -1):
        host, ending = form[:size], form[size:]
        if not ending.isalpha():
            break
        if host == lemma or (host in words and key(words[host].lemma) == lemma):
            yield Step(host, ending)
        elif size == len(lemma) > 2 and host[:-1] == lemma[:-1]:
            yield Step(lemma, ending)


def _group_spellings(
    steps: Mapping[str, Step], words: Mapping[str, Word], vowels: str
) -> dict[str, str]:
    """Join endings that look alike, mean the same and keep to different hosts."""
    hosts = defaultdict(set)
    meanings: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for form, step in steps.items():
        hosts[step.ending].add(step.host)
        meanings[step.ending][words[form].features] += 1
    meaning = {e: set(c.most_common(1)[0][0].split("|")) for e, c in meanings.items()}
    groups: list[list[str]] = []
    for ending in sorted(hosts, key=lambda e: (-len(hosts[e]), e)):
        for group in groups:
            if any(
                _look_alike(ending, other, vowels, meaning[ending] != {""})
                and (meaning[ending] <= meaning[other] or meaning[other] <= meaning[ending])
                for other in group[:_COMPARED]
            ):
                shared = hosts[ending] & set().union(*(hosts[other] for other in group))
                if len(shared) <= _MOST_SHARED_HOSTS * len(hosts[ending]):
                    group.append(ending)
                    break
        else:
            groups.append([ending])
    return {ending: f"+{group[0]}" for group in groups for ending in group}


def _look_alike(a: str, b: str, vowels: str, has_features: bool) -> bool:
    """Whether two endings differ only in their vowels and at the joint with the host."""
    short, long = sorted(("".join("V" if c in vowels else c for c in e) for e in (a, b)), key=len)
    if short == long:
        return True
    # Short endings look alike by chance, so only their features can vouch for them.
    if len(short) < 3 and not has_features:
        return False
    if len(short) != len(long):
        return long[1:] == short
    return len(short) > 1 and short[1:] == long[1:] and "V" not in (short[0], long[0])


class Alternations:
    """Predicts a suffix's spelling on a word that the treebank never shows it on.

    It goes by vowel harmony and the consonants on both sides of the joint, as counted in the data.
    """

    def __init__(self, steps: Mapping[str, Step], vowels: str) -> None:
        self.steps, self.vowels = steps, vowels
        self.spellings: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.counts: defaultdict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
        self.changes: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for step in steps.values():
            self.spellings[step.suffix][step.ending] += 1
        for form, (host, ending, suffix) in steps.items():
            if "'" not in form:
                self.changes[host[-1], self._sound(ending[0])][form[len(host) - 1]] += 1
            if len(self.spellings[suffix]) > 1:
                for contexts, outcome in self._factors(host, ending, suffix, "'" in form):
                    for context in contexts:
                        self.counts[context][outcome] += 1

    def ending(self, host: str, suffix: str, apostrophe: bool) -> str:
        """The likeliest spelling of `suffix` after `host`, with or without an apostrophe."""
        spellings = self.spellings[suffix]
        return max(
            spellings, key=lambda e: (self._score(host, e, suffix, apostrophe), spellings[e], e)
        )

    def last_letter(self, host: str, ending: str) -> str:
        """What the host's last letter becomes before `ending`."""
        seen = self.changes.get((host[-1], self._sound(ending[0])))
        return seen.most_common(1)[0][0] if seen else host[-1]

    def _sound(self, letter: str) -> str:
        return "V" if letter in self.vowels else letter

    def _factors(
        self, host: str, ending: str, suffix: str, apostrophe: bool
    ) -> list[tuple[list[tuple[str, ...]], str]]:
        """Each thing to predict, after the contexts that predict it, the most telling first."""
        number = _LAST_FIGURE.search(host)
        last = number[0] if number else host[-1]
        vowel = number[0] if number else next((c for c in host[::-1] if c in self.vowels), last)
        kind = last if number else "V" if last in self.vowels else "C"
        # A suffix may join differently after another suffix, a name and a bare stem.
        depth = "suffixed" if host in self.steps else "name" if apostrophe else "bare"
        joint = "V" if kind == "V" else last
        onset = [
            ("onset", joint, depth, suffix),
            ("onset", joint, self._sound(suffix[1])),
            ("onset", kind, suffix),
        ]
        outline = [("outline", kind, depth, suffix), ("outline", kind, suffix), ("outline", suffix)]
        harmony = [("vowel", vowel, suffix), ("vowel", vowel), ("vowel", suffix)]
        return [
            (onset, self._sound(ending[0])),
            (outline, "".join("V" if c in self.vowels else "C" for c in ending)),
            (harmony, next((c for c in ending if c in self.vowels), "")),
        ]

    def _score(self, host: str, ending: str, suffix: str, apostrophe: bool) -> float:
        score = 1.0
        for contexts, outcome in self._factors(host, ending, suffix, apostrophe):
            share = 0.1
            for context in reversed(contexts):
                if seen := self.counts.get(context):
                    share = (seen[outcome] + share) / (seen.total() + 1)
            score *= share
        return score
