"""Detokenising: the spaces between words, by a default style and exceptions from the corpus."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from operator import itemgetter

import regex

from ebmt_prolog.text.placeholders import SOUTHEAST_ASIAN, WIDE, literal_class
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import gaps_between, is_suffix

Context = tuple[str, str, str, str, str | None]
"""The word on the left, its shape, the same on the right, and the source's gap at that place."""
Key = tuple[str | None, ...]
"""Some parts of a context."""

_STYLES = ("conventional", "spaced", "unspaced")
_QUOTES = frozenset("\"'`*")
_LOW_QUOTES = {"„": "“", "‚": "‘"}
"""After a low quote, the sign that opens a quotation in English closes one."""
_OPENERS = frozenset(["word", "name", "identifier", *"«“‘„‹¿¡"])
_JOINERS = frozenset(":;?!")
_SPACED_IN_FRENCH = _JOINERS | {"»", "%"}
"""A space before these does not show a corpus to be tokenised."""
_JOINED = frozenset(["word", "name", "identifier", "number", "placeholder", "url"])
_UNSPACED = regex.compile(rf"[{WIDE}]")
_SPACES_CLAUSES = regex.compile(rf"[{SOUTHEAST_ASIAN}]").match
"""Whether a word's script has a space where others have a comma."""
_ENDING = regex.compile(r"\p{L}\(\p{Ll}{1,3}\)")
_CLAUSES = "clauses"
"""The hint after such a word, if the source has a comma."""
_WIDE_SIGNS = frozenset("：；，、")
_NO_SPACE_BEFORE = frozenset([*".,;:!?%…-/\\)]}»”’›،؛؟।", "...", "suffix", "close", "break", "%%"])
_NO_SPACE_AFTER = frozenset([*"¿¡-/\\([{«“‘„‹#$£~_@", "elision", "open", "break"])
# Rules are learned from the most general kind to the most specific. Each kind names the parts of
# the context that it looks at, and how many errors a rule must mend to be kept.
_KINDS = (
    ((1,), 2),
    ((3,), 2),
    ((1, 3), 1),
    ((1, 4), 2),
    ((3, 4), 2),
    ((1, 3, 4), 1),
    ((0, 3, 4), 2),
    ((1, 2, 4), 2),
    ((0, 2, 4), 1),
)


@dataclass
class Spacing:
    """A decision list: the most specific rule that fits decides, or else the style."""

    style: str = _STYLES[0]
    rules: list[dict[Key, str]] = field(default_factory=list)

    def gaps(self, words: Sequence[str], source: Sentence, origins: Sequence[int]) -> list[str]:
        """The spaces between each word and the next."""
        kinds = [
            (_key_of(kind[0]), own) for kind, own in zip(_KINDS, self.rules, strict=False) if own
        ]
        found = []
        for context in _contexts(words, source, origins):
            for key_of, rules in reversed(kinds):
                if (gap := rules.get(key_of(context))) is not None:
                    break
            else:
                gap = _default(self.style, context)
            found.append(gap)
        for k in range(1, len(origins) - 1):
            if _is_glued(words[k], source, origins[k]):
                found[k - 1] = found[k] = ""
        # `file(s)` may become several words with such an ending.
        for k in range(1, len(words)) if _ENDING.search(source.text) else ():
            ending = "".join(words[k : k + 3])
            if _ENDING.fullmatch(words[k - 1][-1] + ending) and f" {ending}" not in source.text:
                found[k - 1] = ""
        for k in range(1, len(origins)):
            if _SPACES_CLAUSES(words[k]) and _parts_clauses(words, k, source, origins):
                found[k - 1] = " "
        return found


def _parts_clauses(words: Sequence[str], k: int, source: Sentence, origins: Sequence[int]) -> bool:
    """Whether a comma of the source stands between what comes before word `k` and the rest."""
    before = [o for o in origins[:k] if o >= 0 and source.tokens[o] != ","]
    after = [o for o in origins[k:] if o >= 0 and source.tokens[o] != ","]
    if not (before and after and origins[k] >= 0 and _SPACES_CLAUSES(words[k - 1])):
        return False
    return "," in source.tokens[max(before) : min(after)]


def _is_glued(word: str, source: Sentence, origin: int) -> bool:
    """Whether it copies a sign that joins two words, as in `Key:Value`, and so ends no clause."""
    if word not in _JOINERS or not 0 < origin < len(source.spans) - 1:
        return False
    before, own, after = source.spans[origin - 1 : origin + 2]
    is_tight = source.tokens[origin] == word and before[1] == own[0] and own[1] == after[0]
    return is_tight and all(_shape(source.tokens[origin + k]) in _JOINED for k in (-1, 1))


def learn_spacing(pairs: Iterable[tuple[Sentence, Sentence]]) -> Spacing:
    """Learn from segments of written words, each with the source that it translates."""
    seen: Counter[tuple[Context, str]] = Counter()
    for words, source in pairs:
        seen.update(zip(_contexts(words.tokens, source, ()), gaps_between(words), strict=True))
    # A few plain sentences fit `unspaced` as well as any, but it would strip the gaps round code.
    has_unspaced = any(_is_unspaced(context[1]) for context, _ in seen)
    shapes: Counter[tuple[Context, str]] = Counter()  # A style does not look at the words.
    for (context, gap), count in seen.items():
        if context[1] != "«" and context[3] not in _SPACED_IN_FRENCH:
            shapes[("", context[1], "", *context[3:]), gap] += count
    style = min(
        (style for style in _STYLES if has_unspaced or style != "unspaced"),
        key=lambda s: sum(n for (c, gap), n in shapes.items() if _default(s, c) != gap),
    )
    spacing = Spacing(style)
    guesses = {context: _default(style, context) for context, _ in seen}
    for parts, least in _KINDS:
        if not (wrong := [context for context, gap in seen if guesses[context] != gap]):
            break
        key_of = _key_of(parts)
        # A rule must mend errors, so only the keys that have some are counted.
        votes: dict[Key, Counter[str]] = {key_of(context): Counter() for context in wrong}
        right: Counter[Key] = Counter()
        concerned = [row for row in seen if key_of(row[0]) in votes]
        for context, gap in concerned:
            votes[key_of(context)][gap] += seen[context, gap]
            right[key_of(context)] += seen[context, gap] * (guesses[context] == gap)
        rules = {}
        for key, counts in votes.items():
            gap, count = counts.most_common(1)[0]
            if count - right[key] >= least:
                rules[key] = gap
        spacing.rules.append(rules)
        guesses |= {c: rules[key_of(c)] for c, _ in concerned if key_of(c) in rules}
    return spacing


@cache
def _key_of(parts: tuple[int, ...]) -> Callable[[Context], Key]:
    """Gives these parts of a context, as a tuple even if there is only one."""
    return itemgetter(*parts) if parts[1:] else itemgetter(slice(parts[0], parts[0] + 1))


def _default(style: str, context: Context) -> str:
    _, left, _, right, hint = context
    if style == "spaced":
        return "" if "break" in (left, right) else " "
    if style == "unspaced":
        return " " if {left, right} <= {"word", "number", "name", "identifier", "url"} else ""
    if hint not in (None, _CLAUSES):
        return hint or ""
    tight = (
        left.split()[-1] in _NO_SPACE_AFTER
        or right.split()[-1] in _NO_SPACE_BEFORE
        or not _WIDE_SIGNS.isdisjoint((left, right))
        or (_is_unspaced(left) and _is_unspaced(right))
    )
    return "" if tight else " "


@lru_cache(1 << 10)
def _is_unspaced(shape: str) -> bool:
    return shape == "unspaced" or _UNSPACED.match(shape) is not None


def _contexts(words: Sequence[str], source: Sentence, origins: Sequence[int]) -> list[Context]:
    shapes = _shapes(words)
    hints = _hints(words, shapes, source, origins)
    return list(zip(words, shapes, words[1:], shapes[1:], hints, strict=False))


def _hints(
    words: Sequence[str], shapes: list[str], source: Sentence, origins: Sequence[int]
) -> list[str | None]:
    """The source's gap beside each copied sign or literal that has the same kind of neighbour."""
    hints: list[str | None] = [None] * len(words)
    if "," in source.tokens:
        hints = [_CLAUSES if _SPACES_CLAUSES(word) else None for word in words]
    copied = [k for k, word in enumerate(words) if shapes[k] != "word" and word in source.tokens]
    if not copied or not source.spans:
        return hints
    theirs, gaps = _shapes(source.tokens), gaps_between(source)
    places = defaultdict(list)
    for place, token in enumerate(source.tokens):
        places[token].append(place)
    for k in copied:
        if not (free := places[words[k]]):
            continue
        place = origins[k] if origins and origins[k] in free else free[0]
        free.remove(place)
        if k and place and hints[k - 1] is None and theirs[place - 1] == shapes[k - 1]:
            hints[k - 1] = gaps[place - 1]
        if k + 1 < len(words) and place < len(gaps) and _alike(theirs[place + 1], shapes[k + 1]):
            hints[k] = gaps[place]
    return hints


def _alike(a: str, b: str) -> bool:
    """Whether two shapes take the same gap before them, as a word and an opening quote do."""
    return a == b or all(shape in _OPENERS or shape.endswith(" open") for shape in (a, b))


def _shapes(words: Sequence[str]) -> list[str]:
    """Each word's class. A quote that looks the same at both ends is told by its parity."""
    shapes = [_shape(word) for word in words]
    for quote in _QUOTES.intersection(words):
        places = [k for k, word in enumerate(words) if word == quote]
        for number, k in enumerate(places[: len(places) // 2 * 2]):
            shapes[k] = f"{quote} {'close' if number % 2 else 'open'}"
    for low, high in _LOW_QUOTES.items():
        if low in words:
            first = words.index(low)
            shapes[first:] = (f"{high} close" if s == high else s for s in shapes[first:])
    return shapes


@lru_cache(maxsize=1 << 16)
def _shape(word: str) -> str:
    if word.isspace():
        return "break"
    if word in ("%<", "%>", "%%"):
        return {"%<": "% open", "%>": "% close"}.get(word, word)
    kind = literal_class(word)
    if kind == "tag" and word[0] == "<" and not word.endswith("/>"):
        return "tag close" if word[1] == "/" else "tag open"
    if kind:
        return kind
    if len(word) > 1 and word[0] in "'’":
        return "suffix"
    if len(word) > 1 and word[-1] in "'’":
        return "elision"
    if word[0].isalnum() or is_suffix(word):
        return "unspaced" if _UNSPACED.match(word) else "word"
    return "symbol" if unicodedata.category(word[0]) == "So" and word not in "°©®™" else word
