"""Undo the habits of writing that a check of structure would take for a difference."""

import re
from collections.abc import Iterator

from ebmt_prolog.text.placeholders import ENTITY, ascii_digits, character_of
from ebmt_prolog.text.structure.offsets import Splice, Spliced

_SIGN_FIRST = re.compile(r"(?<![%\d])%(\d+(?:[.,]\d+)?)(?![\d$A-Za-z])")
_SIGN_LAST = re.compile(r"(\d+(?:[.,٫]\d+)?)\s?[%٪％](?![\dA-Za-z])")
_ARGUMENT_AND_SIGN = re.compile(r"(?<![%$#{])(\{[^{}]{1,80}\}|%[1-9])%(?![\w%{])")
_SPACED = re.compile(r"(?<![\d.,])\d{1,3}(?: \d{3}(?!\d))+")
_ENTITY = re.compile(ENTITY)


def comparable(source: str, target: str) -> tuple[str, str]:
    """With a Turkish `%7` as `7%` and `2 500` as one number, where the other side has them so."""
    return _like(source, target), _like(target, source)


def as_characters(text: str) -> str:
    """`&lt;` and `&gt;` stay, since they would make tags."""
    return _ENTITY.sub(lambda found: character_of(found[0]).strip("<>") or found[0], text)


def digits_of(text: str) -> str:
    """The text with ASCII digits, and without the signs inside its numbers."""
    return re.sub(r"(?<=\d)[.,٫٬'’\s](?=\d)", "", ascii_digits(text))


def signs_before_arguments(text: str, other: str) -> Iterator[Splice]:
    """From the Turkish `%{n}` to the other side's `{n}%`. Alone, it would be Ruby's placeholder."""
    for argument in dict.fromkeys(_ARGUMENT_AND_SIGN.findall(other)):
        if (turned := f"%{argument}") not in other:
            for found in re.finditer(re.escape(turned), text):
                yield Splice(found.start(), found.end(), f"{argument}%")


def _like(text: str, other: str) -> str:
    def with_sign_last(found: re.Match[str]) -> str:
        percentages = map(digits_of, _SIGN_LAST.findall(other))
        is_percentage = digits_of(found[1]) in percentages and found[0] not in other
        return f"{found[1]}%" if is_percentage else found[0]

    def joined(found: re.Match[str]) -> str:
        is_one = found[0] not in other and digits_of(found[0]) in digits_of(other)
        return found[0].replace(" ", "\u00a0") if is_one else found[0]

    text = Spliced(text, signs_before_arguments(text, other)).text if "%" in text else text
    return _SPACED.sub(joined, _SIGN_FIRST.sub(with_sign_last, text))
