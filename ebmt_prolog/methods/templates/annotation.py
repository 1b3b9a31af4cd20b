"""The comment after a clause: its id, provenance, categories, weights and marks."""

import re
from functools import lru_cache
from hashlib import blake2b
from typing import get_args
from urllib.parse import quote, unquote

from ebmt_prolog.methods.templates.clause import Sides
from ebmt_prolog.methods.templates.parsing import INVISIBLE
from ebmt_prolog.methods.templates.template import (
    EXAMPLE,
    USER,
    Link,
    Side,
    Status,
    Template,
    Use,
)
from ebmt_prolog.support.errors import NotationError

_REQUIRED = frozenset({"id", "forward", "backward"})
_COMMON = _REQUIRED | {"count", "by", "from", "links"}
_FIELDS = _COMMON | {
    side + part for side in ("source", "target") for part in ("", "_slots", "_exact")
}
_STATUSES: dict[str, Status] = {status: status for status in get_args(Status)}
_UNSAFE = re.compile(rf"[ ,%={INVISIBLE}]")
_NUMBER = r"([0-9]+(?:\.[0-9]+)?(?:e-?[0-9]+)?)"
_USE = re.compile(rf"{_NUMBER},{_NUMBER}(?:,({'|'.join(_STATUSES)}))?(,off)?")
_CACHED = 1 << 15


def rule_id(template: Template) -> str:
    """Twelve hexadecimal digits that depend on the words, variables, categories and conditions."""
    return _digest(template.source, template.target)


def format_annotation(template: Template) -> str:
    source, target, links, methods, count, examples, forward, backward = template
    text = f"id={_digest(source, target)} count={count}"
    if methods:
        text += f" by={','.join(methods)}"
    if examples:
        text += f" from={','.join(map(str, examples))}"
    if links:
        text += f" links={_format_links(links)}"
    text += f" forward={_format_use(forward)} backward={_format_use(backward)}"
    return text + _format_side("source", source) + _format_side("target", target)


def annotate(sides: Sides, comment: str) -> Template:
    """The template for a clause and its comment, which may be empty."""
    try:
        return _annotate(sides, _fields(comment))
    except ValueError as error:
        message = f"the comment after %: is damaged ({error}); mend it or delete it"
        raise NotationError(message) from None


def _digest(source: Side, target: Side) -> str:
    content: tuple[object, ...] = (source.symbols, target.symbols)
    if source.category or target.category:
        content += (source.category, target.category)
    if any(source.slots) or any(target.slots):
        content += tuple(side.slots if any(side.slots) else () for side in (source, target))
    if source.conditions or target.conditions:
        content += tuple(sorted(map(ascii, map(tuple, s.conditions))) for s in (source, target))
    return digest(content)


def digest(content: tuple[object, ...]) -> str:
    # Unlike repr, ascii does not depend on the version of Unicode.
    return blake2b(ascii(content).encode(), digest_size=6).hexdigest()


@lru_cache(maxsize=_CACHED)
def _format_links(links: tuple[Link, ...]) -> str:
    return ",".join([f"{i}-{j}" for i, j in links])


def _format_use(use: Use) -> str:
    confidence, lexical, status, enabled = use
    text = f"{confidence:.3g},{lexical:.3g}"
    if not enabled:
        return f"{text},{status},off"
    return text if status == "neutral" else f"{text},{status}"


def _format_side(name: str, side: Side) -> str:
    text = f" {name}={_escape(side.category)}" if side.category else ""
    if any(side.slots):
        text += f" {name}_slots={','.join(map(_escape, side.slots))}"
    if side.exact:
        text += f" {name}_exact={','.join(map(str, side.exact))}"
    return text


@lru_cache(maxsize=_CACHED)
def _escape(category: str) -> str:
    return _UNSAFE.sub(lambda found: quote(found[0]), category)


def _fields(comment: str) -> dict[str, str]:
    items = [item.split("=") for item in comment.split()]
    try:
        fields = dict(items)
    except ValueError:
        odd = next(item for item in items if len(item) != 2)
        raise ValueError(f"{'='.join(odd)!r} is not name=value") from None
    if len(fields) < len(items):
        raise ValueError("a field is given twice")
    if not fields.keys() <= _FIELDS:
        raise ValueError(f"there is no field {min(fields.keys() - _FIELDS)!r}")
    if "id" in fields and not fields.keys() >= _REQUIRED:
        raise ValueError(f"the field {min(_REQUIRED - fields.keys())!r} is missing")
    return fields


def _annotate(sides: Sides, fields: dict[str, str]) -> Template:
    get = fields.get
    if fields.keys() <= _COMMON:
        source, target = sides
    else:
        source, target = _side("source", sides[0], fields), _side("target", sides[1], fields)
    links, rows, columns = _links(get("links", ""))
    count, examples = _number(get("count", "1")), _numbers(get("from", ""))
    forward, backward = _use(get("forward", "1,1")), _use(get("backward", "1,1"))
    written = get("id")
    if written is None:
        methods: tuple[str, ...] = (USER,)
    elif written == _digest(source, target):
        # A clause of unknown origin has been pasted in from another model.
        methods = _names(get("by", "" if "count" in fields else USER))
    elif re.fullmatch("[0-9a-f]+", written):
        # The figures stay, so that clauses changed alike keep their order among themselves.
        methods = (*(name for name in _names(get("by", "")) if name not in (EXAMPLE, USER)), USER)
        words = [{k for k, s in enumerate(side.symbols) if isinstance(s, str)} for side in sides]
        fitting = all(i in words[0] and j in words[1] for i, j in links)
        ahead, back = (use._replace(status="neutral") for use in (forward, backward))
        kept = links if fitting else ()
        return Template(_edited(source), _edited(target), kept, methods, count, (), ahead, back)
    else:
        raise ValueError(f"{written!r} is not an id")
    if rows > len(source.symbols) or columns > len(target.symbols):
        raise ValueError("a link points past the end of a side")
    for side in (source, target):
        if side.slots and len(side.slots) != len(side.variables):
            raise ValueError("the slots are not as many as the variables")
        for position in side.exact:
            if position >= len(side.symbols) or isinstance(side.symbols[position], int):
                raise ValueError(f"there is no word at position {position}")
    return Template(source, target, links, methods, count, examples, forward, backward)


def _side(name: str, side: Side, fields: dict[str, str]) -> Side:
    slots = _names(fields.get(f"{name}_slots", ""))
    exact = tuple(sorted(_numbers(fields.get(f"{name}_exact", ""))))
    category = unquote(fields.get(name, ""))
    return side._replace(category=category, slots=slots if any(slots) else (), exact=exact)


def _edited(side: Side) -> Side:
    """A side that a person changed: its marks are stale, and so are slots that no longer fit."""
    slots = side.slots if len(side.slots) == len(side.variables) else ()
    return side._replace(slots=slots, exact=())


@lru_cache(maxsize=_CACHED)
def _names(text: str) -> tuple[str, ...]:
    return tuple(map(unquote, text.split(","))) if text else ()


@lru_cache(maxsize=_CACHED)
def _number(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise ValueError(f"{text!r} is not a whole number")
    return int(text)


def _numbers(text: str) -> tuple[int, ...]:
    return tuple(map(_number, text.split(","))) if text else ()


@lru_cache(maxsize=_CACHED)
def _links(text: str) -> tuple[tuple[Link, ...], int, int]:
    """The links, and how long each side must be to hold them."""
    if not text:
        return (), 0, 0
    links = tuple(map(_link, text.split(",")))
    return links, max(links)[0] + 1, max([j for _, j in links]) + 1


@lru_cache(maxsize=_CACHED)
def _link(text: str) -> Link:
    i, _, j = text.partition("-")
    return _number(i), _number(j)


@lru_cache(maxsize=1 << 12)  # Most rules have figures of their own, so a larger one is wasted.
def _use(text: str) -> Use:
    found = _USE.fullmatch(text)
    if not found:
        raise ValueError(f"{text!r} is not confidence,lexical[,status][,off]")
    use = Use(float(found[1]), float(found[2]), _STATUSES[found[3] or "neutral"], not found[4])
    if use.confidence > 1 or use.lexical > 1:
        raise ValueError(f"{text!r} has a number above 1")
    return use
