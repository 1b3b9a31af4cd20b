"""Access keys in menu text (_File, &File, ~File): taken out to translate, then put back."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import regex

from ebmt_prolog.text.example import Example
from ebmt_prolog.text.placeholders import CJK, LETTER, PLACEHOLDER, TAG, URL

PREFIXES = "_&~"
MIN_SHARE = 0.01
"""The share of a file's messages that must have an unmistakable access key."""

_LITERAL = regex.compile(f"{PLACEHOLDER}|{TAG}|{URL}", regex.V1)
_KEY = regex.compile(rf"(?=[\p{{L}}\d]){LETTER}", regex.V1)
# `_backup` and `User_name` are as likely to be names in code.
_UNMISTAKABLE = (
    r"(?<![^\s(])(?!_\p{Ll}|\w{4,}_\w{3})"
    r"(?:M(?:\p{Lu}\p{Ll}+|OK)|\p{Lu}\p{Ll}*M\p{Ll}+|(?<=\p{L} )M\p{Ll}{2,})"
    r"(?![\w;=/(M]|\.\w)"
)
_NAME_IN_PROSE = regex.compile(r"(?<=[\"'`“„«‘])_\p{Ll}|_\p{Ll}.*(?<!\.)\.\s*\Z", regex.DOTALL)
"""`_backup` in quotes or in a sentence with a full stop, which a menu's label is not."""


class AccessKey(NamedTuple):
    """A source's access key, and what a person's translation has for it."""

    source: str
    target: str
    """Empty if there is none, and longer than one letter if there are several."""
    label: str
    """The translated text that it belongs to."""
    menu: str
    """Entries of one file that have the same may share a menu."""


def key_place(
    text: str, key: str, taken: str = "", reserved: Iterable[tuple[int, int]] = ()
) -> int | None:
    """The best letter for a label's access key: a free one, the source's, or a word's first.

    None for Chinese, Japanese, Korean and the like, which show the source's key in brackets.
    """
    visible = list(_hide_literals(text))
    for start, end in reserved:
        visible[start:end] = "\0" * (end - start)
    places: list[int] = [found.start() for found in _KEY.finditer("".join(visible))]
    if not places or regex.search(rf"[{CJK}\p{{Hangul}}]", text):
        return None

    def drawbacks(k: int) -> tuple[bool, ...]:
        letter = text[k].lower()
        return letter in taken.lower(), letter != key.lower(), text[k - 1 : k].isalnum()

    return min(places, key=drawbacks)


def detect_prefix(sources: Sequence[str]) -> str:
    """The prefix that a file's source texts use; empty if they use none."""
    counts = {}
    for prefix in PREFIXES:
        pattern = regex.compile(_UNMISTAKABLE.replace("M", prefix))
        counts[prefix] = sum(
            1 for text in sources if text.count(prefix) == 1 and pattern.search(text)
        )
    best = max(PREFIXES, key=counts.__getitem__)
    return best if counts[best] >= max(1, MIN_SHARE * len(sources)) else ""


class Accelerators:
    """One file's access keys. Its own words tell `pre_ferences` from `user_name`."""

    def __init__(self, prefix: str, sources: Iterable[str]) -> None:
        self.prefix = prefix
        self._words = {word for text in sources for word in re.findall(r"\w+", text.lower())}
        self._bracketed = re.compile(rf" ?[(（]{prefix}([A-Za-z0-9])[)）]")
        self._prefixed = regex.compile(
            rf"(?<![\w{prefix}/$@.])(?<!--)([^\W_]*){prefix}(?={LETTER})([^\W_]+)(?![\w{prefix}=(]|\.\w)",
            regex.V1,
        )

    def remove(self, text: str, *, expected: bool = False) -> tuple[str, str]:
        """The text without its prefix, and the key. `expected` says its counterpart has one."""
        if self.prefix not in text:
            return text, ""
        if found := self._bracketed.search(text):
            return text[: found.start()] + text[found.end() :], found[1]
        candidates = list(self._prefixed.finditer(_hide_literals(text)))
        keys = [word for word in candidates if self._is_key(word[1], word[2])]
        keys = [word for word in keys if not _NAME_IN_PROSE.match(text, word.start())]
        keys = keys or (candidates if expected else [])
        if len(keys) != 1:
            return text, ""
        position = keys[0].end(1)
        return text[:position] + text[position + 1 :], text[position + 1]

    def remove_from_example(self, example: Example) -> Example:
        source, key = self.remove(example.source)
        if not key and self.prefix in source:
            return example
        target, _ = self.remove(example.target, expected=bool(key))
        return example._replace(source=source, target=target)

    def of(self, example: Example) -> AccessKey | None:
        """The example's access key, if its source has one and nothing else that looks like one."""
        if not (key := self.remove(example.source)[1]):
            return None
        texts = (_hide_literals(text).replace(2 * self.prefix, "") for text in example[:2])
        ours, theirs = (re.findall(rf"{self.prefix}([^\W_])", text) for text in texts)
        return (
            None if ours[1:] else AccessKey(key, "".join(theirs), example.target, example.context)
        )

    def insert(self, text: str, key: str, reserved: Iterable[tuple[int, int]] = ()) -> str:
        """Prefix the same key, at the start of a word if possible, or else the first letter."""
        if (position := key_place(text, key, reserved=reserved)) is None:
            end = len(text.rstrip(" \n.…:："))
            return f"{text[:end]}({self.prefix}{key.upper()}){text[end:]}"
        return f"{text[:position]}{self.prefix}{text[position:]}"

    def _is_key(self, before: str, after: str) -> bool:
        word = before + after
        if not before or word.lower() in self._words:
            return bool(before) or self.prefix != "~" or not after[0].isdigit()
        if word.isupper():
            return False  # R&D, MAX_SIZE
        return self.prefix != "_" or word.istitle() or len(before) < 3 or len(after) < 2


def _hide_literals(text: str) -> str:
    return str(_LITERAL.sub(lambda found: "\0" * len(found[0]), text))
