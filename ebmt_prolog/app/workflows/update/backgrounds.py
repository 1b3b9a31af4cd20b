"""Which of a project's backgrounds serves which of its languages."""

from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from ebmt_prolog.formats import registry
from ebmt_prolog.formats.corpus.catalogs import may_have
from ebmt_prolog.support.errors import LanguageError
from ebmt_prolog.support.progress import Progress


def backgrounds_for(
    paths: Sequence[Path],
    source: str,
    languages: Collection[str],
    others: Callable[[], Collection[str]],
    progress: Progress,
) -> dict[str, list[Path]]:
    """A language may go without. A background that suits none of the project's is an error.

    `others` gives them all, also those that are not to be updated now.
    """
    found: dict[str, list[Path]] = {code: [] for code in languages}
    for path in paths if languages else ():
        suited = [code for code in languages if may_have(path, (source, code), strictly=True)]
        if not suited and any(may_have(path, (source, code), strictly=True) for code in others()):
            continue
        # A variety that the project lacks can only be meant for another of the same language.
        suited = suited or [code for code in languages if may_have(path, (source, code))]
        for code in suited:
            found[code].append(path)
        if not suited:
            wanted = " or ".join(languages)
            raise LanguageError(
                f"the background has no translation from {source} to {wanted}", path
            )
    # The English one of two line-aligned files suits every language, but is nothing alone.
    for own in found.values():
        lines = [p for p in own if p.is_file() and registry.recognise(p) is registry.TEXT]
        if len(lines) == 1 and not registry.has_columns(lines[0]) and len(paths) > 1:
            own.remove(lines[0])
    if paths and (without := [code for code, own in found.items() if not own]):
        progress.note(f"The background has nothing for: {', '.join(without)}.")
    return found
