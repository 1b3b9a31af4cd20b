"""The value of one key: text, codes to be copied, and choices such as `{n, plural, ...}`."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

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


class Choice(NamedTuple):
    variable: str
    kind: ChoiceKind
    head: str
    """What stands before the branches, as written."""
    branches: tuple[Branch, ...]
    default: str = "other"

    @property
    def shown(self) -> str:
        return placeholder_for(f"{self.variable} choice")


Part: TypeAlias = str | Code | Choice
Pattern: TypeAlias = tuple[Part, ...]

# Placeholders of app frameworks that the tokeniser would cut up or translate.
_UNUSUAL = re.compile(
    r"\$t\([^()]*\)"  # i18next
    r"|(?<!\w)@(?:\.\w+)?:\w[\w.]*(?<!\.)"  # Vue I18n
    r"|%<\w+>[-+#0-9.]*[A-Za-z]"  # Ruby
    r"|%(?:\d+\$)?#@\w+@|%arg\b"  # Apple
    r"|%L(?:\d\d?|n)"  # Qt
    r"|%0(?!\d|(?:\.\d+)?l*[diufxXs](?![a-z]))"  # Counted from zero, and no printf flag
)
_LONGEST_NAME = 60


def placeholder_for(written: str) -> str:
    """A placeholder that the tokeniser keeps whole, named after what it stands for."""
    return "{" + ("_".join(re.findall(r"\w+", written))[:_LONGEST_NAME] or "code") + "}"


def joined(parts: Iterable[Part]) -> Pattern:
    """The parts with neighbouring texts made one, and without empty ones."""
    pattern: list[Part] = []
    for part in parts:
        if isinstance(part, str) and pattern and isinstance(last := pattern[-1], str):
            pattern[-1] = last + part
        elif part != "":
            pattern.append(part)
    return tuple(pattern)


def choices(pattern: Pattern) -> list[Choice]:
    return [part for part in pattern if isinstance(part, Choice)]


def shown(pattern: Pattern) -> str:
    """The text for the model. A choice is one placeholder; its branches are texts of their own."""
    return "".join(
        _UNUSUAL.sub(lambda found: placeholder_for(found[0]), part)
        if isinstance(part, str)
        else part.shown
        for part in pattern
    )


def spelled(pattern: Pattern) -> str:
    """Everything in the pattern, for comparing it and for a person to read."""

    def spell(part: Part) -> str:
        if isinstance(part, Choice):
            branches = (f"[{branch.key}] {spelled(branch.pattern)}" for branch in part.branches)
            return f"{{{part.variable}: {' '.join(branches)}}}"
        return part if isinstance(part, str) else part.written

    return "".join(map(spell, pattern))


def has_own_text(pattern: Pattern) -> bool:
    """Whether there is anything to translate outside the branches."""
    return any(
        part.strip() if isinstance(part, str) else isinstance(part, Code) for part in pattern
    )


def segments(pattern: Pattern, counts: tuple[int, ...]) -> Iterator[Branch]:
    """Each piece that is translated on its own, in the order that `translated` expects."""
    for choice in choices(pattern):
        for branch in choice.branches:
            yield from segments(branch.pattern, branch.counts or counts)
    if has_own_text(pattern):
        yield Branch("", pattern, counts)


def translated(pattern: Pattern, texts: Iterator[str]) -> Pattern:
    """The pattern with the next of `texts` for each of its segments."""

    def with_branches(choice: Choice) -> Choice:
        branches = (b._replace(pattern=translated(b.pattern, texts)) for b in choice.branches)
        return choice._replace(branches=tuple(branches))

    inner = tuple(with_branches(part) if isinstance(part, Choice) else part for part in pattern)
    return _restored(next(texts), inner) if has_own_text(pattern) else inner


def keeps_codes(segment: Branch, text: str) -> bool:
    """Whether a draft has a place for all that `shown` hid. The form for 1 may spell out 1."""
    for token, parts in _hidden(segment.pattern).items():
        is_structure = token.startswith("<") or isinstance(parts[0], Choice)
        if is_structure and text.count(token) != shown(segment.pattern).count(token):
            return False
        if token not in text and segment.counts != (1,):
            return False
    return True


def _hidden(pattern: Pattern) -> dict[str, list[Part]]:
    hidden: dict[str, list[Part]] = defaultdict(list)
    for part in pattern:
        if isinstance(part, str):
            for written in _UNUSUAL.findall(part):
                hidden[placeholder_for(written)].append(written)
        else:
            hidden[part.shown].append(part)
    return hidden


def _restored(text: str, source: Pattern) -> Pattern:
    hidden = _hidden(source)
    if not hidden:
        return joined([text])
    tokens = "|".join(map(re.escape, sorted(hidden, key=len, reverse=True)))
    parts: list[Part] = []
    for position, piece in enumerate(re.split(f"({tokens})", text)):
        if position % 2 == 0:
            parts.append(piece)
        else:
            waiting = hidden[piece]
            parts.append(waiting.pop(0) if len(waiting) > 1 else waiting[0])
    return joined(parts)
