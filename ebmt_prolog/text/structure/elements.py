"""Which HTML elements are inline, are blocks, or are copied with their content."""

from collections.abc import Mapping

INLINE = frozenset(
    "a abbr b bdi bdo cite code data del dfn em font i img ins kbd mark q s samp small span"  # noqa: SIM905
    " strong sub sup time tt u var wbr".split()
)
BLOCK = frozenset(
    "blockquote body br center dd div dl dt h1 h2 h3 h4 h5 h6 head hr html li ol p qt table"  # noqa: SIM905
    " tbody td th thead tr ul".split()
)
"""In a message, a tag that is not listed may stand for a word, as `<file>` does."""
VOID = frozenset(("area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta"))

_KEPT = frozenset(("code", "kbd", "math", "pre", "samp", "script", "style", "svg", "textarea"))


def is_kept(name: str, attributes: Mapping[str, str | None]) -> bool:
    """Whether an element is copied with its content."""
    is_marked = attributes.get("translate") == "no" or "notranslate" in (
        attributes.get("class") or ""
    )
    return (name in _KEPT or is_marked) and name not in VOID
