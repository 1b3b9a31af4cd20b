"""Predict a suffix's spelling (its allomorph) on a word that the treebank never shows it on."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

from ebmt_prolog.text.analysers.endings import Step

# A number is spoken, so its ending follows its last figure and the noughts after that.
_LAST_FIGURE = re.compile(r"\d0*$")


class Alternations:
    """Vowel harmony, and the consonants on both sides of the joint, as counted in the data."""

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
