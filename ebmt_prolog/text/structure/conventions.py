"""Learn a language's conventions from the corpus: quotes, abbreviations, what is copied."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.structure import pipes
from ebmt_prolog.text.structure.brackets import QUOTE, SIGNS, kind_of, pair_up
from ebmt_prolog.text.structure.sentences import ORDINAL, learn_abbreviations
from ebmt_prolog.text.structure.values import DOUBTFUL
from ebmt_prolog.text.surface.comparing import digits_of
from ebmt_prolog.text.tokens import tokenise

WITNESSES = 3
"""So many different words of a doubtful syntax, in so many texts, can overturn what is usual."""
NEARLY_ALWAYS = 0.8
NUMBER_WITNESSES = 20

_ORDINALS_WITH_STOP = frozenset(
    "bs cs da de et eu fi fo hr hu is lv nb nn no pl sk sl sr tr".split()  # noqa: SIM905
)
_DIGITS = re.compile(r"\d+")


@dataclass
class Conventions:
    language: str = "und"
    copied: dict[str, bool] = field(default_factory=dict)
    """The doubtful syntaxes that the translators treat otherwise than is usual."""
    translated: set[str] = field(default_factory=set)
    """Words in a copied syntax that they translate all the same, such as `*not*`."""
    abbreviations: set[str] = field(default_factory=set)
    """Words whose full stop ends no sentence."""
    quotes: dict[str, str] = field(default_factory=dict)
    """The two signs that this language has for each opening sign of the other."""
    keeps_numbers: bool = True
    """False where translators often write a number in words, or a time in another way."""
    keeps_forms: bool = False
    """Whether a plural with pipes keeps the source's forms, and does not get this language's."""
    custom_forms: int = 0
    """How many forms the app's own plural rule for Vue I18n takes. 0 if it shows no such rule."""
    habits: dict[str, str] = field(default_factory=dict)
    """What the memory shows of its numbers, marks and the like. See `text/surface/`."""

    def copies(self, syntax: str, written: str) -> bool:
        is_copied = self.copied.get(syntax, DOUBTFUL[syntax].is_usually_copied)
        return is_copied and written not in self.translated

    def signs_for(self, opening: str, closing: str) -> tuple[str, str]:
        """This language's brackets or quotes. A quote that the corpus lacks gets the commonest."""
        signs = self.quotes.get(opening) or self.quotes.get(kind_of(opening))
        return (signs[0], signs[1]) if signs else (opening, closing)

    def dump(self) -> dict[str, object]:
        return {k: sorted(v) if isinstance(v, set) else v for k, v in vars(self).items()}

    @classmethod
    def load(cls, record: Mapping[str, Any]) -> "Conventions":
        sets = {name: set(record[name]) for name in ("translated", "abbreviations")}
        return cls(**{**record, **sets})


def usual_conventions(language: str) -> Conventions:
    """A language's conventions where there is no corpus to learn them from."""
    has_ordinals = base_language(language) in _ORDINALS_WITH_STOP
    return Conventions(language, abbreviations={ORDINAL} if has_ordinals else set())


def learn_conventions(
    codes: tuple[str, str], texts: Sequence[tuple[str, str]]
) -> tuple[Conventions, Conventions]:
    """Both languages agree on what is copied, so that a pair's masks match."""
    copied, translated = _copying(texts)
    keeps_numbers = _keeps_numbers(texts)
    first, second = both = usual_conventions(codes[0]), usual_conventions(codes[1])
    signs = [
        (_signs(a), _signs(b)) for a, b in texts if not (SIGNS.isdisjoint(a) or SIGNS.isdisjoint(b))
    ]
    for side, own in enumerate(both):
        own.copied, own.translated, own.keeps_numbers = copied, translated, keeps_numbers
        own.abbreviations |= learn_abbreviations(pair[side] for pair in texts)
        into = [(pair[1 - side], pair[side]) for pair in texts]
        own.quotes = _quotes((pair[1 - side], pair[side]) for pair in signs)
        own.keeps_forms = _keeps_forms(into, codes[1 - side], codes[side])
        own.custom_forms = pipes.custom_forms(into, codes[1 - side])
    return first, second


def _copying(texts: Sequence[tuple[str, str]]) -> tuple[dict[str, bool], set[str]]:
    copied, translated = {}, set()
    candidates = [pair for pair in texts if re.search(r"[:$@_*\[%/=]", pair[0])]
    for name, syntax in DOUBTFUL.items():
        votes: Counter[str] = Counter()
        changing: set[str] = set()
        sign = next(character for character in name if not character.isalpha())
        # A translation without the syntax's sign has left the word out, which shows nothing.
        for source, target in (pair for pair in candidates if sign in pair[1]):
            for written in syntax.pattern.findall(source):
                votes[written] += 1 if written in target else -1
                changing |= set() if written in target else {source}
        changed = {written for written, vote in votes.items() if vote < 0}
        # One text is one witness, however many words it changes.
        kept, against = len(votes) - len(changed), min(len(changed), len(changing))
        if syntax.is_usually_copied:
            is_copied = against < WITNESSES or kept >= against
        else:
            is_copied = kept >= max(WITNESSES, NEARLY_ALWAYS * (kept + against))
        if is_copied != syntax.is_usually_copied:
            copied[name] = is_copied
        # One translator's slip with `:user` must not teach the model to break it.
        translated |= changed if is_copied and not syntax.is_usually_copied else set()
    return copied, translated


def _keeps_numbers(texts: Sequence[tuple[str, str]]) -> bool:
    both = ([sorted(_DIGITS.findall(digits_of(text))) for text in pair] for pair in texts)
    verdicts = [ours == theirs for ours, theirs in both if ours or theirs]
    return len(verdicts) < NUMBER_WITNESSES or sum(verdicts) >= 0.6 * len(verdicts)


def _quotes(signs: Iterable[tuple[list[str], list[str]]]) -> dict[str, str]:
    votes: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for ours, theirs in signs:
        for first, second in zip(ours, theirs, strict=True) if len(ours) == len(theirs) else ():
            if kind_of(first[0]) == kind_of(second[0]):
                votes[first[0]][second] += 1
                votes[QUOTE][second] += kind_of(first[0]) == QUOTE
    return {key: (+seen).most_common(1)[0][0] for key, seen in sorted(votes.items()) if +seen}


def _signs(text: str) -> list[str]:
    words = tokenise(text)
    pairs = (words.tokens[first] + words.tokens[last] for first, last in pair_up(words).pairs)
    return [signs for signs in pairs if len(signs) == 2]


def _keeps_forms(texts: Sequence[tuple[str, str]], source_language: str, language: str) -> bool:
    votes = 0
    for source, target in texts:
        if (pattern := pipes.read(source, source_language)) and not pipes.has_ranges(pattern):
            votes += 1 if target.count("|") == source.count("|") else -1
    return votes > 0 and len(pipes.everyday_forms(language)) != 2
