"""Compare the placeholders and tags of a source and its translation."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import count

from ebmt_prolog.text.directives import directive_spans, keeps_directives, omits_count
from ebmt_prolog.text.placeholders import (
    INLINE_CODE,
    OPENING_TAG,
    is_argument,
    is_ordered,
    is_protected,
)
from ebmt_prolog.text.structure.counts import NUMBER_WORDS, without_omitted_count
from ebmt_prolog.text.structure.inline import find_markup
from ebmt_prolog.text.structure.markup import Kind
from ebmt_prolog.text.structure.offsets import Splice, Spliced
from ebmt_prolog.text.structure.patterns import placeholder_for
from ebmt_prolog.text.surface.comparing import comparable
from ebmt_prolog.text.tokens import tokenise

_NUMBERED = re.compile(r"%\d+\$")
_TAKES_NO_ARGUMENT = ("%m", "%<", "%>")
_LINK_TARGET = re.compile(r"(?<=\w )<[^<>`]+>(?=`)")
"""In reStructuredText's :term:`title <target>`, this is no tag."""
ONLY_IN_DATES = re.compile(r"%-?[YyHIMBbAZ]")


def same_placeholders(source: Iterable[str], target: Iterable[str]) -> bool:
    """Whether two runs of tokens have the same placeholders and tags, each as often.

    Those that are known only by their place, such as `%s`, must also come in the same order.
    """
    wanted, found = list(filter(is_protected, source)), list(filter(is_protected, target))
    if wanted == found:
        return True
    in_order = list(filter(is_ordered, wanted)) == list(filter(is_ordered, found))
    return in_order and sorted(wanted) == sorted(found)


def example_fault(
    source: str, target: str, plural: tuple[int, ...] = (), formats: tuple[str, ...] = ()
) -> str | None:
    """Why a translation by a person, who has liberties that a draft has not, is unsafe, or None.

    A person may break lines elsewhere, number the arguments and move them, reorder a date, spell
    out a count of 0, 1 or 2, move a pair of tags, and turn <file> into <Datei>.
    """
    source = without_omitted_count(source, target, plural, formats)
    wanted, found = (_protected(text, formats) for text in comparable(source, target))
    if formats:  # The flags say what a placeholder is, and nothing else is one.
        spells_one = plural in NUMBER_WORDS and omits_count(source, target, formats)
        if not (spells_one or keeps_directives(source, target, formats)):
            return "the format directives differ"
    else:
        ours, theirs = list(filter(is_argument, wanted)), list(filter(is_argument, found))
        spells_one = plural in NUMBER_WORDS and len(ours) == 1 and not theirs
        # The model reads `%0` as `{0}`, but an app does not.
        names = (token for token in ours if token not in source and token in target)
        is_respelled = any(name in named_placeholders(source)[1] for name in names)
        if is_respelled or not (spells_one or _same_arguments(ours, theirs)):
            ours, theirs = _as_written(ours, source), _as_written(theirs, target)
            return f"the placeholders differ: {contrast(ours, theirs)}"
    ours, theirs = ([token for token in side if token[0] == "<"] for side in (wanted, found))
    if not _same_tags(ours, theirs):
        return f"the tags differ: {contrast(ours, theirs)}"
    return None


def with_edges_of(source: str, draft: str) -> str:
    """The draft with the source's leading and trailing space, which msgfmt also demands."""
    leading = source[: len(source) - len(source.lstrip())]
    trailing = source[len(source.rstrip()) :]
    return leading + draft.strip() + trailing


def _protected(text: str, formats: tuple[str, ...]) -> list[str]:
    """The placeholders and tags, less the directives, which are compared in their own syntax."""
    for start, end in directive_spans(text, formats):
        text = text[:start] + " " * (end - start) + text[end:]
    text = _LINK_TARGET.sub("", named_placeholders(text)[0])
    return list(filter(is_protected, tokenise(text).tokens))


def named_placeholders(text: str) -> tuple[str, dict[str, str]]:
    """The text with `{0}` for `%0`, which is then one token, and how each such name is written."""
    unusual = (piece for piece in find_markup(text) if piece.kind is Kind.PLACEHOLDER)
    named = [Splice(start, end, placeholder_for(text[start:end])) for start, end, *_ in unusual]
    return Spliced(text, named).text, {name: text[start:end] for start, end, name in named}


def _as_written(tokens: list[str], text: str) -> list[str]:
    _, spellings = named_placeholders(text)
    return [spellings.get(token, token) for token in tokens]


def _same_arguments(wanted: list[str], found: list[str]) -> bool:
    if any(map(ONLY_IN_DATES.fullmatch, wanted)):
        return sorted(wanted) == sorted(found)
    if any(map(_NUMBERED.match, wanted + found)):
        wanted, found = numbered(wanted), numbered(found)
    return same_placeholders(wanted, found)


def numbered(tokens: list[str]) -> list[str]:
    """`%s %.*f` as `%1$s %3$.*2$f`. A mix of both styles is an error in printf, so it stays."""
    if any(map(_NUMBERED.match, tokens)):
        return tokens
    positions = count(1)

    def with_number(token: str) -> str:
        if token[0] != "%" or not is_ordered(token) or token in _TAKES_NO_ARGUMENT:
            return token
        conversion = re.sub(r"\*", lambda _: f"*{next(positions)}$", token[1:])
        return f"%{next(positions)}${conversion}"

    return list(map(with_number, tokens))


def _same_tags(wanted: list[str], found: list[str]) -> bool:
    def fixed(tags: list[str]) -> list[str]:
        return sorted(tag for tag in tags if tag[1] == "/" or INLINE_CODE.fullmatch(tag))

    same = len(wanted) == len(found) and fixed(wanted) == fixed(found)
    return same and _closed_too_soon(found) <= _closed_too_soon(wanted)


def _closed_too_soon(tags: list[str]) -> int:
    """How many closing tags come before their opening tag."""
    open_tags: Counter[str] = Counter()
    early = 0
    for tag in tags:
        if opening := OPENING_TAG.fullmatch(tag):
            open_tags[f"</{opening[1]}>"] += 1
        elif open_tags[tag]:
            open_tags[tag] -= 1
        else:
            early += tag[1] == "/"
    return early


def contrast(wanted: list[str], found: list[str]) -> str:
    return f"the source has {' '.join(wanted) or 'none'}, the target {' '.join(found) or 'none'}"
