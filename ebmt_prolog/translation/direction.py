"""The parts that translate from one of a model's languages into the other."""

from functools import cached_property

from ebmt_prolog.methods.lexicon.dictionary import Lexicon
from ebmt_prolog.model.store.contents import GLOSSARY
from ebmt_prolog.text.glossary_rows import GlossaryRow, turned_row
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.translation.corrections.overlay import Caches, Overlay
from ebmt_prolog.translation.corrections.state import Corrections
from ebmt_prolog.translation.decoder.decoder import Decoder
from ebmt_prolog.translation.decoder.resources import Resources
from ebmt_prolog.translation.glossary import Glossary
from ebmt_prolog.translation.names import Names


class Direction:
    """The learned resources, the decoder that searches them, and the corrections on top."""

    def __init__(self, corrections: Corrections, side: int) -> None:
        """`side` is the language to translate from: 0 for the model's first."""
        self.side = side
        self.corrections = corrections
        self.resources = Resources(corrections.contents, side)
        self.decoder = Decoder(self.resources)
        self.names = Names(self.resources)
        self._caches = Caches(self.decoder, corrections)
        self.overlay = Overlay(self._caches)

    def follow_journal(self) -> None:
        self.overlay = Overlay(self._caches)

    @property
    def knowledge(self) -> Resources | Overlay:
        return self.overlay if self.corrections.journal.content else self.resources

    @property
    def languages(self) -> tuple[Language, Language]:
        return self.resources.languages

    @property
    def conventions(self) -> tuple[Conventions, Conventions]:
        source, target = self.languages
        return source.conventions, target.conventions

    @property
    def lexicon(self) -> Lexicon:
        """The dictionaries, with the words of the corrections."""
        return self._caches.lexical.lexicon

    @cached_property
    def glossary(self) -> Glossary | None:
        rows: list[GlossaryRow] = self.resources.contents.rows(GLOSSARY, tuple)
        entries = list(map(turned_row, rows)) if self.side else rows
        return Glossary(entries, self.languages, self.lexicon) if entries else None
