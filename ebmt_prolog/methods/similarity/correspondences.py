"""The words that translate each other in a consistent corpus, from all its examples at once.

Cicekli assumes that what two sources share translates what their targets share. Here the same is
asked of all the examples that hold a word: they must all hold its translation, or the reverse.
"""

from collections.abc import Sequence

from ebmt_prolog.methods.similarity.alphabet import Rule
from ebmt_prolog.methods.templates.template import Link

CONSISTENT = 0.75
"""The share of one language's words that must have a proven translation. Real text has far less."""
LEAST_SHARE = 0.1
"""A word with several translations must have each in this share of its examples."""
SAMPLE = 200


class Correspondences:
    def __init__(self, examples: Sequence[Rule]) -> None:
        self._examples = examples
        self._holders: tuple[dict[str, set[int]], ...] = ({}, {})
        for number, example in enumerate(examples):
            for holders, text in zip(self._holders, example, strict=True):
                for word in text:
                    holders.setdefault(word, set()).add(number)

    def is_consistent(self) -> bool:
        """Whether most words have a translation that two examples show and none contradicts."""
        proven, total = [0, 0], [0, 0]
        for example in self._examples[:: 1 + len(self._examples) // SAMPLE]:
            links = self.links(example)
            for side, text in enumerate(example):
                total[side] += len(text)
                proven[side] += len({link[side] for link in links if self.recurs(example, link)})
        return any(
            part >= CONSISTENT * whole > 0 for part, whole in zip(proven, total, strict=True)
        )

    def links(self, example: Rule) -> list[Link]:
        """Words that suit each other best. Those that no example tells apart are all linked."""
        source, target = example
        scores = {
            (word, other): score
            for word in set(source)
            for other in set(target)
            if (score := self._score(word, other))
        }
        best: tuple[dict[str, float], ...] = ({}, {})
        for words, score in scores.items():
            for own, word in zip(best, words, strict=True):
                own[word] = max(own.get(word, 0.0), score)
        links: list[Link] = []
        for (word, other), score in scores.items():
            here, there = _places(source, word), _places(target, other)
            # Nothing says which of two like words is which.
            if score == best[0][word] == best[1][other] and len(here) == len(there) == 1:
                links.append((here[0], there[0]))
        return sorted(links)

    def _score(self, word: str, other: str) -> float:
        """0 unless one never occurs without the other; then the share that have both."""
        fewer, more = sorted((self._holders[0][word], self._holders[1][other]), key=len)
        return (
            len(fewer) / len(more)
            if LEAST_SHARE * len(more) <= len(fewer) and fewer <= more
            else 0.0
        )

    def recurs(self, example: Rule, link: Link) -> bool:
        """Whether more than this one example shows the link."""
        return all(len(self._holders[side][example[side][link[side]]]) > 1 for side in (0, 1))


def _places(text: str, word: str) -> list[int]:
    return [place for place, letter in enumerate(text) if letter == word]
