"""Finding a project's translated documents, and the pages that a language's folder lacks."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_prolog.app.workflows.update.app_targets import Target
from ebmt_prolog.app.workflows.update.walking import ProjectFiles
from ebmt_prolog.formats import registry
from ebmt_prolog.formats.ledger.storage import ledger_for
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.prose.files import DocumentPair, find_pairs
from ebmt_prolog.formats.prose.matching import Matching
from ebmt_prolog.formats.prose.read import open_prose
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.identification import is_english_instead


def document_targets(
    folder: Path,
    files: ProjectFiles,
    paths: Sequence[Path],
    known: Sequence[str],
    progress: Progress,
) -> Iterator[Target]:
    """The first of the `known` languages is the source."""
    pages = [path for path in paths if registry.by_suffix(path) is registry.MARKDOWN]
    pairs = [p for p in find_pairs(pages, known[0], known) if _is_translation(p, progress)]
    found = {pair.target: (pair.source, pair.languages[1]) for pair in pairs}
    mirrors = {_folders_of(pair): pair.languages[1] for pair in pairs}
    translated = [own for _, own in mirrors]
    originals = [p for p in pages if p not in found and not any(map(p.is_relative_to, translated))]
    for (ours, theirs), language in mirrors.items():
        # A project's top holds all its other Markdown too.
        if theirs.is_dir() and ours != folder:
            for source in (path for path in originals if path.is_relative_to(ours)):
                if files.may_create(path := theirs / source.relative_to(ours)):
                    found[path] = source, language
    for path, (source, language) in sorted(found.items()):
        yield Target(registry.MARKDOWN, source, path, language or "")


def _folders_of(pair: DocumentPair) -> tuple[Path, Path]:
    """Both paths without the end that they share, such as `docs` and `docs/fr`."""
    ours, theirs = pair.source, pair.target
    while ours.name and ours.name == theirs.name:
        ours, theirs = ours.parent, theirs.parent
    return ours, theirs


def _is_translation(pair: DocumentPair, progress: Progress) -> bool:
    """`docs/os/index.md` is seldom Ossetian, or `how-to.md` Tongan."""
    if (ledger := ledger_for(pair.target)) and ledger.lists(pair.target):
        return True
    try:
        ours, theirs = (open_prose(path, ReadContext(), True)[0] for path in pair[:2])
    except EbmtError:  # Filling it will report the fault.
        return True
    copied = {block.text for block in ours.blocks}
    texts = [block.text for block in theirs.blocks if block.prose and block.text not in copied]
    if is_english_instead(texts, pair.languages[1] or ""):
        return False
    if is_unrelated := Matching(ours, theirs, []).is_unrelated:
        progress.note(
            f"{pair.target}: passed over, as it does not seem to translate {pair.source}."
        )
    return not is_unrelated
