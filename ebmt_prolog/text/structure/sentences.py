"""Sentence splitting."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator

import regex

OPENING, CLOSING, COPIED = "\ue003", "\ue004", "\ue005"
"""What stands for each character of markup in the text that is searched."""
ORDINAL = "0"
"""The abbreviation that stands for any small number, in a language that writes `3. Mai`."""

USUAL_ABBREVIATIONS = frozenset(
    "approx bijv bzw ca cf dr ej esim evtl ex fig ggf inkl mr mrs ms např np npr prof resp sr sra"  # noqa: SIM905
    " st vgl vs örn напр".split()
)
_CLOSERS = rf"[{CLOSING}\"'”“’»«)\]」』）]"
_END = regex.compile(
    rf"(?<![.!?…])(?P<stop>[.!?…؟।]++)(?:{_CLOSERS}|[ \u00a0\u202f]»)*+"
    rf"(?P<gap> ++|(?={OPENING}\p{{Lu}}))(?=[^\s.!?])"
    rf"|[。！？](?![。！？]){_CLOSERS}*+(?P<gap> *+)(?=\S)"
)
_SHORT_WORD = re.compile(r"\b([^\W\d_]{2,4})\b(\.(?: (?=(.?))|\Z))?")
_LAST_WORD = regex.compile(r"(?r)[\w.]{1,20}")
_FIRST_SIGN = regex.compile(rf"[{OPENING}\"'“„‘«»¿¡(\[ \u00a0\u202f]{{0,40}}+(.)")


def learn_abbreviations(texts: Iterable[str]) -> set[str]:
    """Short words that mostly have a stop in the middle of a text, and never end one."""
    endings: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for text in texts:
        for word, ending, following in _SHORT_WORD.findall(text):
            # A stop before a small letter is evidence enough by itself.
            endings[word.lower()][ending] += 2 if following.islower() else 1
    return {
        word
        for word, seen in endings.items()
        if seen[". "] > max(1, 2 * seen[""]) and not seen["."]
    }


def sentence_gaps(
    text: str, abbreviations: Container[str], start: int = 0, end: int | None = None
) -> Iterator[tuple[int, int]]:
    """The space after each sentence but the last, which may be empty."""
    for found in _END.finditer(text, start, end):
        if not found["stop"] or _ends_sentence(found, abbreviations):
            yield found.span("gap")


def _ends_sentence(found: regex.Match[str], abbreviations: Container[str]) -> bool:
    text, stop = found.string, found["stop"]
    first = _FIRST_SIGN.match(text, found.end())
    if first is None or first[1].islower() or first[1] in ",;:)]-–":
        return False
    if stop != ".":
        return first[1].isalpha() or stop[-1] in "!?"
    last = _LAST_WORD.match(text, 0, found.start())
    word = last[0].lower() if last else ""
    if word.isdigit():
        return len(word) > 2 or ORDINAL not in abbreviations
    is_initial = len(word.rpartition(".")[2]) == 1 and word[-1].isalpha() and word != word.upper()
    # `No. 5` and `max. %d`
    is_label = word.isalpha() and len(word) <= 3 and not first[1].isalpha()
    return not (is_initial or is_label or word in USUAL_ABBREVIATIONS or word in abbreviations)
