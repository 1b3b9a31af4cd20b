"""Other ways to spell a segment, so that `doesn't` can use what `does not` taught."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import APOSTROPHES

Words: TypeAlias = tuple[str, ...]

_AUXILIARIES = "are could did do does had has have is might must need should was were would"
_CONTRACTED = {verb: f"{verb}n" for verb in _AUXILIARIES.split()} | {"will": "won", "can": "can"}
_NEGATIONS = [
    (
        (verb, "not"),
        (stem, "'t"),
        (stem, "’t"),
        (f"{stem}ʼt",),
        *([("cannot",)] if verb == "can" else []),
    )
    for verb, stem in _CONTRACTED.items()
]
_ALIKE = {spelling: group for group in _NEGATIONS for spelling in group}


def respelled(sentence: Sentence, count: Callable[[Sequence[str]], int]) -> Sentence | None:
    """With each contraction as the examples most often have it; None if that changes nothing.

    `count` says how often the examples have a phrase. The spans stay those of the text.
    """
    words = tuple(map(fold, sentence.tokens))
    tokens, spans = list(sentence.tokens), list(sentence.spans)
    for start, end, spellings in reversed(list(_choices(words))):

        def attested(spelling: Words, after: Words = words[end : end + 1]) -> tuple[bool, int]:
            return count(spelling + after) > 0, count(spelling)

        own = words[start:end]
        # An analyser's tags and trees are for so many tokens.
        fitting = [each for each in spellings if len(each) == len(own) or not sentence.tags]
        # In a tie the full form wins, which a background is likelier to have.
        best = max([own, *fitting] if any(map(count, fitting)) else fitting, key=attested)
        if best != own:
            first, last = spans[start][0], spans[end - 1][1]
            tokens[start:end] = best
            if len(best) != len(own):
                middle = first + len(best[0])
                spans[start:end] = (
                    [(first, middle), (middle, last)] if best[1:] else [(first, last)]
                )
    changed = sentence._replace(tokens=tuple(tokens), spans=tuple(spans))
    return None if changed == sentence else changed


def _choices(words: Words) -> Iterator[tuple[int, int, Sequence[Words]]]:
    start = 0
    while start < len(words):
        word, size = words[start], 1
        if group := _ALIKE.get(words[start : start + 2]) or _ALIKE.get((word,)):
            size = 1 if (word,) in group else 2
            yield start, start + size, group
        elif len(word) > 1 and (sign := next((s for s in APOSTROPHES if s in word), None)):
            others = [(word.replace(sign, other),) for other in APOSTROPHES if other != sign]
            yield start, start + 1, [(word,), *others]
        start += size
