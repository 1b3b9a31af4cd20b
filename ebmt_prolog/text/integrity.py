"""Whether a draft is safe to put in a file, judged without trusting the model."""

import re

from ebmt_prolog.formats.inline import CODE
from ebmt_prolog.result import Request
from ebmt_prolog.text.directives import directive_spans, keeps_directives, omits_count
from ebmt_prolog.text.placeholders import is_ordered, is_protected, literal_class
from ebmt_prolog.text.tokens import tokenise

_ARGUMENT_NUMBER = re.compile(r"(?<=%)\d+\$")


def with_edges_of(source: str, draft: str) -> str:
    """The draft with the source's leading and trailing space, which msgfmt also demands."""
    return (
        source[: len(source) - len(source.lstrip())]
        + draft.strip()
        + source[len(source.rstrip()) :]
    )


def is_safe(request: Request, draft: str, formats: tuple[str, ...], *, exact: bool) -> bool:
    """Whether directives, placeholders, tags and line breaks have all survived.

    A stored example may differ from its source where its translator chose so: it may break its
    lines elsewhere, turn <file> into <Datei>, or spell out the count 1.
    """
    source = request.text
    spells_one = exact and request.plural == (1,) and omits_count(source, draft, formats)
    if not spells_one and not keeps_directives(source, draft, formats):
        return False
    if _codes(source) != _codes(draft) or _is_nested(source) > _is_nested(draft):
        return False
    wanted, found = _protected(source, formats), _protected(draft, formats)
    if exact:
        return bool(formats) or _arguments(wanted) == _arguments(found)
    return sorted(wanted) == sorted(found) and _in_order(wanted) == _in_order(found)


def _protected(text: str, formats: tuple[str, ...]) -> list[str]:
    for start, end in directive_spans(text, formats):
        text = text[:start] + " " * (end - start) + text[end:]
    return list(filter(is_protected, tokenise(text).tokens))


def _arguments(tokens: list[str]) -> list[str]:
    placeholders = (t for t in tokens if literal_class(t) == "placeholder" and t.strip())
    return sorted(_ARGUMENT_NUMBER.sub("", token) for token in placeholders)


def _in_order(tokens: list[str]) -> list[str]:
    return [token for token in tokens if is_ordered(token) and token.strip()]


def _codes(text: str) -> list[str]:
    return sorted(found[0] for found in CODE.finditer(text))


def _is_nested(text: str) -> bool:
    depth = 0
    for found in CODE.finditer(text):
        depth += bool(found[1]) - (not found.lastindex)
        if depth < 0:
            return False
    return depth == 0
