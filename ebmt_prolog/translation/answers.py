"""An engine's answer as a provisional example: mended, checked, and aligned with its source."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np
from anyascii import anyascii
from rapidfuzz.distance import LCSseq

from ebmt_prolog.methods.lexicon.dictionary import Words, fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.model.meaning.accounting import Accountant
from ebmt_prolog.model.meaning.judge import NO_SUPPORT
from ebmt_prolog.support.result import SISTER, Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.placeholders import METAVARIABLE, literal_class
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.alignment import run_pairs
from ebmt_prolog.text.structure.brackets import QUOTE, kind_of, pair_up
from ebmt_prolog.text.structure.inline import find_markup
from ebmt_prolog.text.structure.offsets import Splice, Spliced
from ebmt_prolog.text.structure.sentences import sentence_gaps
from ebmt_prolog.text.words import final_sign, is_sign, is_word
from ebmt_prolog.translation.corrections.alignment import FULL, Aligner
from ebmt_prolog.translation.direction import Direction

LEAST_SHARED = 0.6
"""A sentence of an answer serves a part if its source has this share of the part's tokens."""
LONGEST, SPARE_LETTERS = 2.5, 20
"""An answer has at most so many times its source's letters, and so many more."""
MOST_REPEATS = 2
"""A pair of words may come so many times more often than any pair does in the source."""
MOST_UNACCOUNTED = 1.5
"""The most words that lack a counterpart, for each that has one."""
LABEL = 3
"""So few tokens may lack a counterpart altogether: a synonym is no sign of an unrelated text."""
_COLON = re.compile(r"[:：](?![^()]*\))")
"""Outside brackets, where it may part an engine's chatter from the translation."""
_APOSTROPHES = str.maketrans("'’", "’'")


class Provisional(NamedTuple):
    """One sentence of an answer, with its source."""

    engine: str
    pair: Pair
    plural: tuple[int, ...] = ()
    cost: float = 0.0


def provisional_examples(direction: Direction, request: Request) -> Iterator[Provisional]:
    """The sentences of the request's answers, masked as an example's are. Bad ones are dropped."""
    source, target = direction.languages
    for text, engine, sentence, cost in request.answers:
        asked = sentence or request.text
        example = Example(asked, mended(asked, text.strip())).composed()
        if _is_too_long(*example[:2]):
            continue
        for run, _ in run_pairs(example, direction.conventions):
            pair = Pair(0, source.read(run.source), target.read(run.target))
            # A sister's answer comes from a person's words, but may spell them as no list does.
            if engine.startswith(SISTER) or _is_translation(direction, pair):
                yield Provisional(engine, pair, run.plural, cost)


def mended(source: str, answer: str) -> str:
    """With the placeholders and tags that the engine has spaced out, clipped or translated."""
    for piece in dict.fromkeys(_markup(source)):
        if answer.count(piece) < source.count(piece) and any(map(str.isalnum, piece)):
            damaged = " ?".join(map(re.escape, piece))
            if piece[0] == "<":  # Some vocabularies lack this sign.
                damaged += rf"|(?<![</]){re.escape(piece[1:])}"
            answer = re.sub(damaged, piece.replace("\\", r"\\"), answer, flags=re.IGNORECASE)
    ours = [found[0] for found in METAVARIABLE.finditer(source)]
    if len(ours) == len(METAVARIABLE.findall(answer)) and not all(map(answer.__contains__, ours)):
        answer = METAVARIABLE.sub(lambda _: ours.pop(0), answer)
    lost = list((Counter(_markup(source)) - Counter(_markup(answer))).elements())
    strays = [piece for piece in find_markup(answer) if answer[slice(*piece[:2])] not in source]
    if len(lost) != len(strays):
        return answer
    splices = [Splice(*stray[:2], text) for stray, text in zip(strays, lost, strict=True)]
    return Spliced(answer, splices).text


def _markup(text: str) -> list[str]:
    return [text[piece.start : piece.end] for piece in find_markup(text)]


def _is_too_long(source: str, answer: str) -> bool:
    """In Latin letters, so that all scripts count alike."""
    return len(anyascii(answer)) > LONGEST * len(anyascii(source)) + SPARE_LETTERS


def _is_translation(direction: Direction, pair: Pair) -> bool:
    """Not so chatter, a loop, another language, a refusal, or anything else that is unrelated."""
    sides = zip((pair.source, pair.target), direction.languages, strict=True)
    ours, theirs = (
        (len(_COLON.findall(text)) + len([*sentence_gaps(text, own.abbreviations)]))
        for text, own in ((side.text, language.conventions) for side, language in sides)
    )
    source, target = pair.source.tokens, pair.target.tokens
    return not (
        theirs > ours
        or _is_too_long(pair.source.text, pair.target.text)
        or _repeats(target) > _repeats(source) + MOST_REPEATS - 1
        or _is_foreign(direction, source, target)
        or _is_unrelated(direction.knowledge.judge.accountant, source, target)
    )


def _repeats(tokens: Words) -> int:
    words = [fold(token) for token in tokens if is_word(token)]
    return max(Counter(zip(words, words[1:], words[2:], strict=False)).values(), default=1)


def _is_foreign(direction: Direction, source: Words, target: Words) -> bool:
    """Whether most of its words are not the target language's. Copied names do not count."""
    habits, accountant = direction.resources.habits, direction.knowledge.judge.accountant
    words = [fold(word) for word in target if word.isalpha() and word not in source]
    new = [word for word in words if not accountant.family(1, word).occurrences]
    if habits.target.list is None:  # Then only the source's language can be told.
        return 2 * sum(word in habits.source for word in new) > len(words)
    return 2 * sum(word not in habits.target for word in new) > len(words) + 1


def _is_unrelated(accountant: Accountant, source: Words, target: Words) -> bool:
    """A word without a counterpart counts as far as it is known. A short word counts less."""
    if not (source and target):
        return True
    accounted = unaccounted = 0.0
    for side, account in enumerate(accountant.accounts(source, [target])):
        words = (source, target)[side]
        counts = np.array([accountant.family(side, word).occurrences for word in words])
        sizes = np.array([min(len(anyascii(word)) / FULL, 1) for word in words])
        is_met, need = account.support[0] >= NO_SUPPORT, account.need[0] * sizes
        accounted += need @ is_met
        unaccounted += need @ (~is_met * counts / (counts + 2))
    is_label = max(len(source), len(target)) <= LABEL
    return unaccounted > MOST_UNACCOUNTED * accounted + (1.5 if is_label else 0.5)


def examples_for(
    direction: Direction, part: Sentence, plural: tuple[int, ...], examples: Sequence[Provisional]
) -> Iterator[Provisional]:
    """The words that translate this part, aligned with it. An engine may have runners-up."""

    def fit(example: Provisional) -> tuple[int, int, int]:
        tokens = example.pair.source.tokens
        shared_counts = len({*plural} & {*example.plural})
        return (
            LCSseq.similarity(_general(tokens), _general(part.tokens)),
            -len(tokens),
            shared_counts,
        )

    aligner = Aligner(direction.knowledge.judge.accountant, [])
    for engine in dict.fromkeys(example.engine for example in examples):
        own = [example for example in examples if example.engine == engine]
        best = max(own, key=fit)
        if fit(best)[0] < LEAST_SHARED * len(part.tokens):
            continue
        for example in (
            e for e in own if (e.pair.source, e.plural) == (best.pair.source, best.plural)
        ):
            words = _share_of(part.tokens, example.pair, aligner)
            words = _with_our_signs(direction, part, _ending_as(part.tokens, words))
            pair = aligner.align(Pair(0, part, Sentence(words)), 0)
            if pair.links:
                yield example._replace(pair=pair)


def _general(tokens: Words) -> list[str]:
    """A count or a value may be masked otherwise for the search than in an example."""
    return [literal_class(token) or token for token in tokens]


def _share_of(tokens: Words, pair: Pair, aligner: Aligner) -> Words:
    """The target words for some of the source's tokens, with their masks in place of its own."""
    source, target = pair.source.tokens, pair.target.tokens
    matcher = SequenceMatcher(a=_general(source), b=_general(tokens), autojunk=False)
    shared = [change for change in matcher.get_opcodes() if change[0] != "delete"]
    masks = {
        old: new
        for _, a, b, c, d in shared
        for old, new in zip(source[a:b], tokens[c:d], strict=False)
        if literal_class(old) and literal_class(new)
    }
    start, end = shared[0][1], shared[-1][2]
    if (start, end) != (0, len(source)):
        links = aligner.align(pair, 0).links

        def cut(row: int) -> int:
            """The place in the target where the fewest links cross."""
            columns = range(len(target) + 1) if row < len(source) else [len(target)]
            return min(columns, key=lambda column: sum((i < row) != (j < column) for i, j in links))

        target = target[cut(start) : cut(end)]
    return tuple(masks.get(word, word) for word in target)


def _ending_as(source: Words, words: Words) -> Words:
    """Engines often add a full stop to a label, drop a sentence's, or begin with a stray sign."""
    if words and words[0] in ",.:;" and words[0] != source[0]:
        words = words[1:]
    wanted, found = final_sign(source), final_sign(words)
    if wanted == found or not words or (is_sign(words[-1]) and not found):
        return words
    return (*(words[:-1] if found else words), *(source[-1:] if wanted else ()))


def _with_our_signs(direction: Direction, source: Sentence, words: Words) -> Words:
    """With the project's apostrophes and quotes."""
    known = direction.resources.lexical.lexicon.backward
    written = [
        max(word, word.translate(_APOSTROPHES), key=lambda w: known.entry(w).occurrences)
        if is_word(word)
        else word
        for word in words
    ]
    ours, theirs = (
        [pair for pair in pair_up(side).pairs if kind_of(side.tokens[pair[0]]) == QUOTE]
        for side in (source, Sentence(words))
    )
    for (a, b), (first, last) in zip(ours, theirs, strict=False):
        signs = direction.conventions[1].signs_for(source.tokens[a], source.tokens[b])
        written[first], written[last] = signs
    return tuple(written)
