"""Corpus cleaning: finding and counting the pairs that would mislead learning."""

from collections import Counter
from collections.abc import Callable, Collection, Container, Sequence
from statistics import median

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, Lexicon, fold
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.word_alignment import MAX_ALIGNED_TOKENS
from ebmt_prolog.model.store.journal import Fingerprint, fingerprint
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.segmentation import MAX_CHARACTERS

UNTRANSLATED_WORDS = 4
"""Shorter texts, such as names and commands, are often rightly the same in both languages."""
MAX_RATIO = 4
"""How far a pair's ratio of lengths may be from the corpus's."""
WITNESSES = 7
LEAST_FOUND = 0.13
"""A pair is misaligned if, of so many well-known words, so few have a translation in it."""


def usable(
    examples: Sequence[Example],
    progress: Progress,
    forgotten: Collection[Fingerprint] = (),
    newer: Container[Example] = (),
) -> list[int]:
    """The positions of the examples to store.

    Of rival targets, a `newer` one comes first, and then the most repeated.
    """
    reasons: Counter[str] = Counter()
    firsts: dict[Example, int] = {}
    for position, example in enumerate(examples):
        source, target = example.source.strip(), example.target.strip()
        if not source or not target:
            reasons["with an empty side"] += 1
        elif max(len(example.source), len(example.target)) > MAX_CHARACTERS:
            reasons[f"too long (over {MAX_CHARACTERS:,} characters)"] += 1
        elif source == target and sum(map(str.isalpha, source.split())) >= UNTRANSLATED_WORDS:
            reasons["untranslated"] += 1
        elif forgotten and fingerprint(example) in forgotten:
            reasons["forgotten"] += 1
        elif firsts.setdefault(example, position) != position:
            reasons["duplicate"] += 1
    report("Set aside", reasons, progress)
    repeats, rivals = Counter(examples), dict[str, list[int]]()
    for example, position in firsts.items():
        rivals.setdefault(example.source, []).append(position)

    def rank(position: int) -> tuple[bool, int]:
        return examples[position] not in newer, -repeats[examples[position]]

    return [position for group in rivals.values() for position in sorted(group, key=rank)]


def ill_proportioned(pairs: Sequence[Pair]) -> dict[int, str]:
    """The positions of the pairs whose lengths rule them out, with the reason."""
    ratios = [(len(p.source.text) + 10) / (len(p.target.text) + 10) for p in pairs]
    usual, found = median(ratios), {}
    for position, (pair, ratio) in enumerate(zip(pairs, ratios, strict=True)):
        sizes = len(pair.source.tokens), len(pair.target.tokens)
        if max(sizes) > MAX_ALIGNED_TOKENS:
            found[position] = f"too long (over {MAX_ALIGNED_TOKENS} tokens)"
        elif not min(sizes) or max(ratio / usual, usual / ratio) > MAX_RATIO:
            found[position] = "misaligned"
    return found


def misalignment_test(lexicon: Lexicon) -> Callable[[Pair], bool]:
    """Tells whether a pair's words do not translate each other."""
    ahead, back = map(_reliable, lexicon)

    def is_misaligned(pair: Pair) -> bool:
        source, target = set(map(fold, pair.source.tokens)), set(map(fold, pair.target.tokens))
        verdicts = [not ahead[word].isdisjoint(target) for word in source if word in ahead]
        verdicts += [not back[word].isdisjoint(source) for word in target if word in back]
        return len(verdicts) >= WITNESSES and sum(verdicts) < LEAST_FOUND * len(verdicts)

    return is_misaligned


def _reliable(dictionary: Dictionary) -> dict[str, set[str]]:
    """The likely translations of words that are common and have a clear favourite."""
    return {
        word: {other for other, probability in translations.items() if probability >= 0.05}
        for word, (count, translations) in dictionary.entries.items()
        if count >= 8 and word.isalpha() and max(translations.values(), default=0) >= 0.4
    }


def report(what: str, reasons: Counter[str], progress: Progress) -> None:
    if total := reasons.total():
        listed = ", ".join(f"{count:,} {reason}" for reason, count in reasons.most_common())
        progress.note(f"{what} {total:,} {'pair' if total == 1 else 'pairs'}: {listed}.")
