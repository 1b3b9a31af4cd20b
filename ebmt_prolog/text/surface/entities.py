"""HTML entities are read as their characters, which the draft then escapes as its source does."""

import re
from collections.abc import Iterator

from ebmt_prolog.text.placeholders import character_of
from ebmt_prolog.text.structure.markup import Kind
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.runs import Run
from ebmt_prolog.text.surface.prose import Prose, Vote

AMPERSAND = "&amp;"
_BETWEEN_WORDS = re.compile(rf"\w ?{AMPERSAND} ?\w")


def decoded(run: Run, prose: Prose) -> Iterator[Splice]:
    """A character that the run has both ways keeps its entity, since the draft could not tell."""
    for piece in run.markup if "&" in run.written else ():
        character = character_of(run.at(piece)) if piece.kind is Kind.LITERAL else ""
        before, after = run.written[piece.start - 1 : piece.start], run.written[piece.end :][:1]
        # A space that parts no words is layout.
        is_layout = character.isspace() and not (before.strip(" ;") and after.isalnum())
        if character and not (is_layout or character in prose.blank):
            yield Splice(piece.start, piece.end, character)


def votes(source: Prose, target: Prose) -> Iterator[Vote]:
    if "&" in target.text:
        yield Vote("&", AMPERSAND, len(_BETWEEN_WORDS.findall(target.text)))
        yield Vote("&", "&", target.blank.count("&"))


def escaped(source: Prose, draft: Prose, entities: dict[str, str]) -> Iterator[Splice]:
    """`entities` are those of the source, by character."""
    if "&" not in source.blank:
        entities = {"&": AMPERSAND if entities else draft.habits.get("&", "&"), **entities}
    for place, character in enumerate(draft.blank if entities.keys() & draft.blank else ""):
        if character in entities:
            yield Splice(place, place + 1, entities[character])
