"""The format directives of each language that gettext knows, and whether a draft keeps them.

The patterns need not judge a directive as its language would. A draft is safe when it has the
source's directives letter for letter, and no other use of the characters that could begin one.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from ebmt_prolog.text.masks import unmasked
from ebmt_prolog.text.placeholders import BRACES

MASK = "%s"
"""What stands for a directive while the model, which may not know its syntax, translates."""


class Syntax(NamedTuple):
    directive: str
    special: str
    """The characters that begin a directive."""
    doubled: str = ""
    """Those of them that stand for themselves when written twice."""
    movable: str = "(?!)"
    """How a directive begins that names or numbers its argument, and so may move."""
    renumbers: bool = False
    """Whether a translation may write `%2$s %1$d` for `%d %s`."""
    omits: bool = True
    """Whether a form that serves only the count 1 may leave out all arguments."""


def _printf(
    conversion: str = "[A-Za-z]", flags: str = "-+ #0'", *, renumbers: bool = True
) -> Syntax:
    directive = (
        rf"%(?:\d+\$)?[{flags}]*(?:\*(?:\d+\$)?|\d+)?(?:\.(?:\*(?:\d+\$)?|\d*))?(?:{conversion})"
    )
    return Syntax(directive, "%", "%", r"%\d+\$", renumbers)


def _also(syntax: Syntax, directive: str, movable: str) -> Syntax:
    return syntax._replace(
        directive=f"{directive}|{syntax.directive}", movable=f"{movable}|{syntax.movable}"
    )


_C = _printf(r"<PRI\w+>|[hlLqjzZt]*[A-Za-z@]", "-+ #0'I")
_IN_BRACES = Syntax(BRACES, "{}", "{}", r"\{\w")
_LISP = Syntax(r"~\{~\}|~(?:[-+]?\d+|'.|[vV#,])*[:@]*(?:/[^/]*/|.)", "~", "~", omits=False)
_NUMBERED = Syntax(r"%[1-9]", "%", "%", "%")
_KDE = Syntax(r"%[1-9]\d*", "", "", "%", omits=False)

SYNTAXES = {
    "awk": _printf(),
    "boost": _also(_printf("[hlL]*(?:T.|[A-Za-z])", "-+ #0'_=hl"), r"%\d+%|%\|[^|]*\|", r"%\d+%"),
    "c": _C,
    "csharp": _IN_BRACES._replace(omits=False),
    "elisp": _printf(),
    "gcc-internal": _printf(r"[qlw+#]*(?:\.\*(?:\d+\$)?)?[A-Za-z<>'{}\[\]@]", "q+#"),
    "gfc-internal": _printf("l?[A-Za-z]", renumbers=False)._replace(omits=False),
    "java": Syntax(
        rf"{BRACES}|'(?:[^'{{}}]|'')*[{{}}](?:[^']|'')*'", "{}'", "'", r"\{", omits=False
    ),
    "java-printf": _printf("[tT]?[A-Za-z]", "-+ #0,(<", renumbers=False),
    "javascript": _printf(flags="-+ 0I"),
    "kde": _KDE,
    "kde-kuit": _KDE._replace(directive=r"%[1-9]\d*|<[^<>]*>|&#?\w+;", special="<"),
    "librep": _printf(flags="-+ 0^"),
    "lisp": _LISP,
    "lua": _printf(renumbers=False)._replace(omits=False),
    "objc": _C,
    "object-pascal": Syntax(
        r"%(?:\d*:|\*:)?-?(?:\d+|\*)?(?:\.(?:\d+|\*))?[A-Za-z]", "%", "%", r"%\d+:"
    ),
    "perl": _printf(r"(?:\*(?:\d+\$)?)?v?\d*(?:ll|I64|I32|[hlLqVI])?[A-Za-z_]"),
    "perl-brace": Syntax(r"\{[A-Za-z_]\w*\}", "", "", r"\{"),
    "php": _printf("l?[A-Za-z]")._replace(
        directive=r"%(?:\d+\$)?(?:[-+ 0]|'.)*\d*(?:\.\d+)?l?[A-Za-z]"
    ),
    "python": _also(
        _printf("[hlL]?[A-Za-z]", renumbers=False)._replace(omits=False),
        r"%\((?:[^()]|\([^()]*\))*\)[-+ #0]*\d*(?:\.\d*)?[hlL]?[A-Za-z%]",
        r"%\(",
    ),
    "python-brace": _IN_BRACES,
    "qt": Syntax(r"%L?\d\d?", "", "", "%", omits=False),
    "qt-plural": Syntax(r"%L?n", "", "", "%"),
    "ruby": _also(
        _printf(renumbers=False)._replace(omits=False),
        r"%[-+ #0\d.]*(?:\{[^{}]*\}|<[^<>]*>[-+ #0\d.]*[A-Za-z])",
        r"%[-+ #0\d.]*[{<]",
    ),
    "scheme": _LISP,
    "sh": Syntax(r"\$(?:\{[^{}]*\}|\w+)", "$", "", r"\$"),
    "smalltalk": _NUMBERED,
    "tcl": _printf("[hl]?[A-Za-z]"),
    "ycp": _NUMBERED,
}
_OTHER = Syntax(f"{_C.directive}|{BRACES}", "%{}", "%{}")
"""For the flags of later versions, such as c++, go and rust: both families, in fixed order."""


def format_flags(flags: Iterable[str]) -> tuple[str, ...]:
    """The languages that an entry's flags name."""
    return tuple(
        flag.removeprefix("possible-").removesuffix("-format")
        for flag in flags
        if flag.endswith("-format") and not flag.startswith(("no-", "impossible-"))
    )


def _syntax(name: str) -> Syntax:
    return SYNTAXES.get(name, _OTHER)


@cache
def _scanner(names: tuple[str, ...]) -> re.Pattern[str]:
    """Matches an escape, a directive or a stray special character."""
    syntaxes = [_syntax(name) for name in names]
    escapes = [re.escape(2 * character) for syntax in syntaxes for character in syntax.doubled]
    strays = [re.escape(character) for syntax in syntaxes for character in syntax.special]
    # Some languages allow flags inside an escape, as in %5%, so what follows a % must not change.
    strays = [r"%[^A-Za-z%]*.?" if stray == "%" else stray for stray in strays]
    escape, stray = ("|".join(choices) or "(?!)" for choices in (escapes, strays))
    directive = "|".join(syntax.directive for syntax in syntaxes) or "(?!)"
    return re.compile(f"(?P<escape>{escape})|{directive}|(?P<stray>{stray})", re.DOTALL)


def directive_spans(text: str, names: tuple[str, ...]) -> list[tuple[int, int]]:
    return [found.span() for found in _scanner(names).finditer(text)]


def directives(text: str, names: tuple[str, ...]) -> list[str]:
    return [found[0] for found in _scanner(names).finditer(text) if not found["escape"]]


def keeps_directives(source: str, draft: str, names: Sequence[str]) -> bool:
    return all(_keeps(source, draft, name) for name in names)


def _keeps(source: str, draft: str, name: str) -> bool:
    syntax = _syntax(name)
    wanted, found = directives(source, (name,)), directives(draft, (name,))
    if wanted == found:
        return True
    if name == "kde-kuit":
        wanted, found = ([d for d in side if d[0] != "%"] for side in (wanted, found))
        return wanted == found and _keeps(source, draft, "kde")
    if all(re.match(syntax.movable, directive) for directive in wanted):
        return set(wanted) == set(found)
    numbered = [f"%{k}${directive[1:]}" for k, directive in enumerate(wanted, 1)]
    is_plain = not any(re.search(r"[*$|]|%$|[m<>'{}\[\]]$", directive) for directive in wanted)
    return syntax.renumbers and is_plain and sorted(numbered) == sorted(found)


def may_omit(plural: str, names: Sequence[str]) -> bool:
    """Whether a form for the count 1 may have none of the directives of `plural`."""
    return all(
        _syntax(name).omits
        or (name == "python" and all(d.startswith("%(") for d in directives(plural, (name,))))
        or (name.startswith("kde") and set(directives(plural, (name,))) == {"%1"})
        for name in names
    )


def omits_count(source: str, draft: str, names: tuple[str, ...]) -> bool:
    """Whether a draft lacks only the last argument of a C string: "ein Byte" for "%d byte"."""
    wanted = directives(source, names)
    is_plain = names in (("c",), ("objc",)) and not any("$" in directive for directive in wanted)
    return is_plain and directives(draft, names) == wanted[:-1]


def mask(text: str, names: tuple[str, ...]) -> tuple[str, list[str]]:
    """The text with MASK for each directive and escape, and what the masks hide."""
    hidden: list[str] = []

    def hide(found: re.Match[str]) -> str:
        if found["escape"] and found[0] == "''":
            return "'"
        hidden.append(found[0])
        return MASK

    return re.sub(f"{_scanner(names).pattern}|{MASK}", hide, text, flags=re.DOTALL), hidden


def unmask(text: str, hidden: Sequence[str], names: tuple[str, ...]) -> str | None:
    """Put the directives back and escape what would read as one; None if a mask is lost."""
    if text.count(MASK) != len(hidden):
        return None
    doubled = {ord(c): 2 * c for name in names for c in _syntax(name).doubled}
    return unmasked(text, ((MASK, each) for each in hidden), lambda part: part.translate(doubled))


def with_plain_directives(text: str, names: tuple[str, ...]) -> str:
    """The text with MASK for each directive, and a plain sign for each escape, which is text."""
    return _scanner(names).sub(lambda found: "°" if found["escape"] else MASK, text)
