"""Opening a document and its translation, and the examples that people have given in them."""

import os
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from rapidfuzz import fuzz

from ebmt_prolog.formats.bitext import Bitext, Located
from ebmt_prolog.formats.encoding import Encoding, decode
from ebmt_prolog.formats.keyed.copies import PHRASE_WORDS, phrase_length
from ebmt_prolog.formats.ledger.records import OURS, PEOPLES, Record, State
from ebmt_prolog.formats.ledger.remarks import EXACT_MATCH
from ebmt_prolog.formats.ledger.storage import Ledger, history_of, ledger_for
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.prose.blocks import PARAGRAPH, SEPARATOR, Block, Prose, has_words
from ebmt_prolog.formats.prose.matching import IN_DOUBT, Link, Matching
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import read_bytes
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import Sides, base_language

MAX_BYTES = 32 << 20
DOUBTFUL = "pairs of blocks that may be misaligned"
_SKIPPED = {
    State.DRAFT: "drafts",
    State.STAND_IN: "untranslated",
    State.COPY: "untranslated",
    State.UNSURE: "whose source has changed",
}
_NEARLY_THE_SAME = 92


def open_prose(
    path: Path, reading: ReadContext, is_markdown: bool, data: bytes | None = None
) -> tuple[Prose, Encoding]:
    data = read_bytes(path) if data is None else data
    if len(data) > MAX_BYTES:
        raise CorpusError(f"is larger than the limit of {MAX_BYTES >> 20} MiB; split it", path)
    text, encoding = decode(data, path, reading, reading.wanted)
    return Prose(text, is_markdown), encoding


def matched(source: Prose, target: Prose, path: Path, languages: Sides) -> Matching:
    """`path` is the translation's."""
    ledger, language = ledger_for(path), languages[1] or ""
    elsewhere = _drafts_by_checksum(ledger, language) if ledger else {}
    copied = (record for block in target.blocks for record in elsewhere.get(block.checksum, ()))
    is_variety = base_language(languages[0] or "en") == base_language(language or "und")
    history = ledger.records(path) or _before_renaming(ledger, language, target) if ledger else []
    return Matching(source, target, history, copied, is_variety=is_variety)


def _before_renaming(ledger: Ledger, language: str, target: Prose) -> list[Record]:
    """The records of a file that has gone, if this one has most of its blocks."""
    checksums = {(block.checksum,) for block in target.blocks}
    for page in ledger.pages(language):
        if not os.path.lexists(page.path):
            shared = checksums.intersection(record.checksums for record in page.records)
            if 2 * len(shared) > len(checksums):
                return [record for record in page.records if not _is_stored(record)]
    return []


def _is_stored(record: Record) -> bool:
    """An exact match was a person's text first, so in another file it may well be theirs."""
    return any(note.startswith(EXACT_MATCH) for note in record.notes)


@lru_cache(maxsize=2)
def _drafts_by_checksum(ledger: Ledger, language: str) -> dict[str, list[Record]]:
    """The drafts that may have been copied to another file, as past ones without a key."""
    found: dict[str, list[Record]] = {}
    for page in ledger.pages(language):
        for record in (record for record in page.records if record.state in OURS):
            is_telling = len(record.source.split()) >= PHRASE_WORDS  # Anybody may write two words.
            if is_telling and not _is_stored(record) and len(record.checksums) == 1:
                past = record._replace(key=(), state=State.PAST, before=None)
                found.setdefault(record.checksums[0], []).append(past)
    return found


def read_documents(
    source: Path, target: Path, languages: Sides, reading: ReadContext, is_markdown: bool = True
) -> Bitext:
    def examples() -> Iterator[Located]:
        both = (open_prose(path, reading, is_markdown)[0] for path in (source, target))
        ours, theirs = both
        sides = languages[0] or reading.wanted[0], languages[1] or reading.wanted[1]
        matching = matched(ours, theirs, target, sides)
        if matching.is_unrelated:
            reading.progress.note(f"Left out {target}: it does not seem to translate {source}.")
            return
        # The source may be a translation itself, with drafts of its own.
        history = history_of(source)
        drafted = {c for r in history if r.state in (*OURS, State.STAND_IN) for c in r.checksums}
        drafted -= {c for record in history if record.state in PEOPLES for c in record.checksums}
        missing = (ours.blocks[i] for stretch in matching.missing() for i in stretch)
        reading.skipped["untranslated"] += sum(bool(block.prose) for block in missing)
        line, counted = 1, 0
        for link in matching.links:
            block = theirs.blocks[link.target[0]]
            line, counted = line + theirs.text.count("\n", counted, block.start), block.start
            if not block.prose:
                continue
            if any(ours.blocks[i].checksum in drafted for i in link.source):
                reading.skipped["drafts"] += 1
            elif isinstance(found := _examples(matching, link), str):
                reading.skipped[found] += 1
            else:
                yield from (Located(example, target, f"line {line}") for example in found)

    return Bitext(target, languages, examples(), accelerator="")


def _examples(matching: Matching, link: Link) -> list[Example] | str:
    """One for each cell or other part, or why there is none. A stale one has its old source."""
    record = link.record
    if reason := _SKIPPED.get(record.state):
        return reason
    if not link.source:
        return "blocks without a source"
    if IN_DOUBT in record.notes:
        return DOUBTFUL
    ours = [matching.source.blocks[i] for i in link.source]
    theirs = [matching.target.blocks[j] for j in link.target]
    sources, targets = _prose(ours), _prose(theirs)
    if record.state is State.STALE:
        pieces = record.source.split(SEPARATOR) if len(theirs[0].parts) > 1 else [record.source]
        if len(pieces) != len(theirs[0].parts):
            return "whose source has changed"
        sources = [text for text, p in zip(pieces, theirs[0].parts, strict=True) if p.is_prose]
    if len(sources) != len(targets) and theirs[0].kind == PARAGRAPH:
        sources, targets = [" ".join(sources)], [" ".join(targets)]
    if len(sources) != len(targets) or not all(map(has_words, sources)):
        return DOUBTFUL
    # An old copy of a source that has been reworded since.
    is_close = fuzz.ratio(record.source, record.text, score_cutoff=_NEARLY_THE_SAME)
    if is_close and phrase_length(record.source) > 2 * PHRASE_WORDS and not matching.is_variety:
        return "untranslated"
    return list(map(Example, sources, targets))


def _prose(blocks: list[Block]) -> list[str]:
    return [part.text for block in blocks for part in block.prose]
