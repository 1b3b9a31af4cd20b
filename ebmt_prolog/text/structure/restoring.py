"""Restore masked code and paired markup in the translation of a run."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import regex

from ebmt_prolog.text.casing import Casing
from ebmt_prolog.text.placeholders import LETTER, is_argument, literal_class
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.brackets import pair_up
from ebmt_prolog.text.structure.offsets import Span, Splice, Spliced
from ebmt_prolog.text.structure.runs import Masked
from ebmt_prolog.text.tokens import is_suffix

_SPACED_LETTER = regex.compile(LETTER, regex.V1)
_NEEDS_SPACE = regex.compile(r"[*_~:]|``|`.*_\Z")
"""reStructuredText reads these only beside a space or a sign, in any script."""


class Draft(NamedTuple):
    """The clean translation of a run."""

    target: Sentence
    origins: Sequence[int]
    """For each token, the position of the source token that it translates, or -1."""


def enclosed_tokens(masked: Masked, source: Sentence) -> list[Span]:
    """The source tokens inside each piece of paired markup."""
    found = []
    for _, _, (start, end) in masked.enclosures:
        inside = [k for k, span in enumerate(source.spans) if span[0] < end and start < span[1]]
        found.append((inside[0], inside[-1] + 1) if inside else (0, 0))
    return found


def projected(span: Span, tokens: Sequence[str], origins: Sequence[int]) -> Span | None:
    """The target tokens that translate a span; None if none does, or other words come between."""
    own = [k for k, origin in enumerate(origins) if span[0] <= origin < span[1]]
    if not own:
        return None
    first, last = own[0], own[-1] + 1
    between = (k for k in range(first, last) if k not in own and origins[k] >= 0)
    if any(any(map(str.isalnum, tokens[k])) for k in between):
        return None
    while first and is_suffix(tokens[first]):
        first -= 1
    while last < len(tokens) and is_suffix(tokens[last]):
        last += 1
    return first, last


def restore_markup(
    masked: Masked, source: Sentence, draft: Draft, casing: Casing
) -> Spliced | None:
    """The draft unmasked, with paired markup round the words that translate its content.

    None if some pair has no such words. `casing` is the target language's.
    """
    target, text = draft.target, draft.target.text
    openings, closings, capitals = [], [], {}
    for enclosure, span in zip(masked.enclosures, enclosed_tokens(masked, source), strict=True):
        found = projected(span, target.tokens, draft.origins)
        if found is None or _cuts_a_pair(found, target):
            return None
        start, end = target.spans[found[0]][0], target.spans[found[1] - 1][1]
        opening = _apart(enclosure.opening, text[start - 1 : start], before=True)
        closing = _apart(enclosure.closing, text[end : end + 1], before=False)
        openings.append(Splice(start, start, opening))
        closings.append(Splice(end, end, closing))
        if _is_label(source, span[0], casing) and not literal_class(target.tokens[found[0]]):
            capitals[start] = Splice(start, start + 1, casing.capitalise(text[start : start + 1]))
    taken = {splice.start for splice in openings + closings}
    codes = _codes(masked, target, taken)
    return Spliced(text, [*reversed(closings), *openings, *capitals.values(), *codes])


def _cuts_a_pair(span: Span, target: Sentence) -> bool:
    inside = range(*span)
    return any((first in inside) != (last in inside) for first, last in pair_up(target).pairs)


def _is_label(source: Sentence, position: int, casing: Casing) -> bool:
    """Whether enclosed text begins with a capital inside its sentence, as a button's name does."""
    is_title = source.written(position).istitle()
    return is_title and casing.capitalises_labels() and position not in Casing().first_words(source)


def _codes(masked: Masked, target: Sentence, taken: set[int]) -> Iterator[Splice]:
    text = target.text
    for token, (start, end) in zip(target.tokens, target.spans, strict=True):
        if (written := masked.hidden.get(token)) is None:
            continue
        is_tag, may_touch = token[0] == "<", written[0] == "\\" or is_argument(written)
        # Unlike a real tag, a delimiter such as `*` counts only if it touches its words.
        if is_tag and written[0] != "<" and token[:2] == "</":
            start = len(text[:start].rstrip(" "))
        elif is_tag and written[0] != "<":
            end = len(text) - len(text[end:].lstrip(" "))
        if start not in taken and not may_touch and token[:2] != "</":
            written = _apart(written, text[start - 1 : start], before=True, is_word=not is_tag)
        if end not in taken and not may_touch and (not is_tag or token[:2] == "</"):
            written = _apart(written, text[end : end + 1], before=False, is_word=not is_tag)
        yield Splice(start, end, written)


def _apart(written: str, neighbour: str, *, before: bool, is_word: bool = False) -> str:
    """With a space on the side where it would run into a word."""
    core = written.strip()
    is_fragile = _NEEDS_SPACE.match(core) or core.endswith(("`_", ">`"))
    merges = (
        is_word and core[0 if before else -1] not in "`>}<{)" and _SPACED_LETTER.match(neighbour)
    )
    touches = neighbour.isalnum() or neighbour == (")" if before else "(")
    if not ((is_fragile and touches) or merges):
        return written
    return f" {written}" if before else f"{written} "
