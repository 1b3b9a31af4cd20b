"""The syntax tree of a message: text, codes to copy, and choices such as `{n, plural, ...}`."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Literal, NamedTuple, TypeAlias

from ebmt_prolog.text.masks import unmasked_parts

ChoiceKind: TypeAlias = Literal["plural", "ordinal", "select"]


class Code(NamedTuple):
    """Markup or a reference, which goes back into the file as it came."""

    written: str
    shown: str
    """The placeholder or tag that the model sees instead."""


class Branch(NamedTuple):
    key: str
    pattern: "Pattern"
    counts: tuple[int, ...] = ()
    """Some counts that select it, once it has been fitted to a language."""
    spacing: tuple[str, str] = (" ", "")
    """What was written before and after the key."""


class Choice(NamedTuple):
    variable: str
    kind: ChoiceKind
    head: str
    """What stands before the branches, as written."""
    branches: tuple[Branch, ...]
    default: str = "other"
    end: str = "}"
    """What stands after the branches, as written."""
    took_in: tuple[bool, bool] = (False, False)
    """Whether the text before it, and the text after it, have been moved into each branch."""

    @property
    def shown(self) -> str:
        return placeholder_for(f"{self.variable} choice")

    def mapped(self, change: Callable[["Pattern"], "Pattern"]) -> "Choice":
        """With the pattern of each branch changed."""
        branches = (branch._replace(pattern=change(branch.pattern)) for branch in self.branches)
        return self._replace(branches=tuple(branches))


Part: TypeAlias = str | Code | Choice
Pattern: TypeAlias = tuple[Part, ...]

APOSTROPHE = Code("''", "'")
"""As ICU and Java's MessageFormat write it. A draft may have more of them, or none."""

MAX_NESTING = 4
"""Each level of choices can multiply a message's forms by six."""
TOO_DEEP = f"with choices nested more than {MAX_NESTING} deep"
MOST_BRANCHES = 400
"""Nested plurals multiply, so without a limit a short message could take minutes."""

_LONGEST_NAME = 60
_MAY_PAIR = re.compile(r"[<*`\[\]()]|(?<!\w)_|_(?!\w)|~~")
_WORD = re.compile(r"\s+|[.!?:,。](?!\S)|\S+?(?=[.!?:,。]?(?!\S))")


def placeholder_for(written: str) -> str:
    """A placeholder that the tokeniser keeps whole, named after what it stands for."""
    return "{" + ("_".join(re.findall(r"\w+", written))[:_LONGEST_NAME] or "code") + "}"


def joined(parts: Iterable[Part]) -> Pattern:
    """The parts with neighbouring texts made one, and without empty ones."""
    pattern: list[Part] = []
    texts: list[str] = []
    for part in parts:
        if isinstance(part, str):
            texts.append(part)
        else:
            pattern += "".join(texts), part
            texts.clear()
    pattern.append("".join(texts))
    return tuple(filter(None, pattern))


def texts_of(pattern: Pattern) -> list[str]:
    """What the model is shown of each of its `segments`."""
    if len(pattern) == 1 and isinstance(pattern[0], str):
        return [pattern[0]] if pattern[0].strip() else []
    return [shown(piece.pattern) for piece in segments(pattern, ())]


def choices(pattern: Pattern) -> list[Choice]:
    return [part for part in pattern if isinstance(part, Choice)]


def shown(pattern: Pattern) -> str:
    """The text for the model. A choice is one placeholder; its branches are texts of their own."""
    return "".join(part if isinstance(part, str) else part.shown for part in pattern)


def spelled(pattern: Pattern) -> str:
    """Everything in the pattern, for comparing it and for a person to read."""
    if len(pattern) == 1 and isinstance(pattern[0], str):  # As nearly all are.
        return pattern[0]
    return "".join(map(_spelled_part, pattern))


def _spelled_part(part: Part) -> str:
    if isinstance(part, Choice):
        branches = (f"[{branch.key}] {spelled(branch.pattern)}" for branch in part.branches)
        return f"{{{part.variable}: {' '.join(branches)}}}"
    return part if isinstance(part, str) else part.written


def plain(text: str) -> Pattern:
    return (text,) if text else ()


def has_own_text(pattern: Pattern) -> bool:
    """Whether there is anything to translate outside the branches."""
    return any(
        part.strip() if isinstance(part, str) else isinstance(part, Code) for part in pattern
    )


def segments(pattern: Pattern, counts: tuple[int, ...], key: str = "") -> Iterator[Branch]:
    """Each piece that is translated on its own, in the order that `translated` expects.

    A piece has the key of the branch that it is, or an empty one.
    """
    for choice in choices(pattern):
        for branch in choice.branches:
            yield from segments(branch.pattern, branch.counts or counts, branch.key)
    if has_own_text(pattern):
        yield Branch(key, pattern, counts)


def translated(pattern: Pattern, texts: Iterator[str]) -> Pattern:
    """The pattern with the next of `texts` for each of its segments."""
    translate = partial(translated, texts=texts)
    inner = tuple(part.mapped(translate) if isinstance(part, Choice) else part for part in pattern)
    if has_own_text(pattern):
        return joined(unmasked_parts(next(texts), _hidden(inner)))
    return joined(piece for part in inner for piece in _factored(part))


def as_whole_sentences(pattern: Pattern) -> Pattern:
    """`A {x|y} B` as `{A x B|A y B}`, since the words round a choice depend on its branch."""
    if len(choices(pattern)) != 1 or not any(map(str.isalpha, _text_of(pattern))):
        return pattern
    (choice,) = choices(pattern)
    place = pattern.index(choice)
    before, after = pattern[:place], pattern[place + 1 :]
    # In ICU, `#` means another thing inside a branch than outside it.
    if "#" in spelled(before + after) or "\n" in _text_of(pattern):
        return pattern
    whole = choice.mapped(lambda branch: joined([*before, *branch, *after]))
    return (whole._replace(took_in=(bool(before), bool(after))),)


def _text_of(pattern: Pattern) -> str:
    return "".join(part for part in pattern if isinstance(part, str))


def _factored(part: Part) -> Pattern:
    """Undoes `as_whole_sentences`, as far as the branches begin and end alike."""
    if not isinstance(part, Choice) or not any(part.took_in):
        return (part,)
    rows = [_words(branch.pattern) for branch in part.branches]
    before = _shared_start(rows) if part.took_in[0] else []
    rows = [row[len(before) :] for row in rows]
    after = _shared_start([row[::-1] for row in rows])[::-1] if part.took_in[1] else []
    if _MAY_PAIR.search(spelled(tuple(before + after))):
        return (part._replace(took_in=(False, False)),)  # Its partner may be in the branches.
    branches = tuple(
        branch._replace(pattern=joined(row[: len(row) - len(after)]))
        for branch, row in zip(part.branches, rows, strict=True)
    )
    return (*before, part._replace(branches=branches, took_in=(False, False)), *after)


def _words(pattern: Pattern) -> list[Part]:
    return [
        word
        for part in pattern
        for word in (_WORD.findall(part) if isinstance(part, str) else [part])
    ]


def _shared_start(rows: list[list[Part]]) -> list[Part]:
    """The words that all rows begin with, short of the count and of any row's last word."""
    shared: list[Part] = []
    for first, *others in zip(*(row[:-1] for row in rows), strict=False):
        is_bound = isinstance(first, Choice) or (isinstance(first, Code) and first.written == "#")
        if is_bound or any(other != first for other in others):
            break
        shared.append(first)
    return shared


def keeps_codes(segment: Branch, text: str) -> bool:
    """Whether a draft has a place for all that `shown` hid. A form for one count may omit it."""
    for mask, part in _hidden(segment.pattern):
        is_structure = mask.startswith("<") or isinstance(part, Choice)
        if is_structure and text.count(mask) != shown(segment.pattern).count(mask):
            return False
        if mask not in text and len(segment.counts) != 1 and part != APOSTROPHE:
            return False
    return True


def _hidden(pattern: Pattern) -> list[tuple[str, Code | Choice]]:
    return [(part.shown, part) for part in pattern if not isinstance(part, str)]
