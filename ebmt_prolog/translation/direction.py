"""The parts that translate from one of a model's languages into the other."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

from ebmt_prolog.methods.lexicon.dictionary import Lexicon
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.store.contents import GLOSSARY
from ebmt_prolog.text.glossary_rows import GlossaryRow, turned_row
from ebmt_prolog.text.integrity import named_placeholders
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.translation.corrections.overlay import Caches, Overlay
from ebmt_prolog.translation.corrections.state import Corrections
from ebmt_prolog.translation.decoder.decoder import Decoder
from ebmt_prolog.translation.decoder.resources import Resources
from ebmt_prolog.translation.engine.compiler import shape
from ebmt_prolog.translation.glossary import Glossary, ProjectTerms, Term
from ebmt_prolog.translation.names import Names
from ebmt_prolog.translation.rivals import KeyFamilies

_NAME = re.compile(r"\{\w+\}")


class Direction:
    """The learned resources, the decoder that searches them, and the corrections on top."""

    def __init__(self, corrections: Corrections, side: int) -> None:
        """`side` is the language to translate from: 0 for the model's first."""
        self.side = side
        self.corrections = corrections
        self.resources = Resources(corrections.contents, side)
        self.decoder = Decoder(self.resources)
        self.names = Names(self.resources)
        self._project_terms = ProjectTerms()
        self.key_families = KeyFamilies(self.resources)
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
    def _spellings(self) -> dict[str, str]:
        """How the examples write the placeholders that the model has renamed: `%0` for `{0}`."""
        examples, written = self.resources.contents.examples, dict[str, Counter[str]]()
        for id, run in self.resources.contents.runs:
            for name in _NAME.findall(run.source):
                source = examples[id - 1].source
                spelling = name if name in source else named_placeholders(source)[1].get(name, name)
                written.setdefault(name, Counter())[spelling] += 1
        return {name: seen.most_common(1)[0][0] for name, seen in written.items()}

    def spelled(self, token: str) -> str:
        """For a listing: a placeholder as the user's files have it."""
        return self._spellings.get(token, token) if token.startswith("{") else token

    def as_written(self, rule: Template) -> Template:
        sides = ([self.spelled(s) if isinstance(s, str) else s for s in own] for own in shape(rule))
        source, target = (
            s._replace(symbols=(*own,)) for s, own in zip(rule[:2], sides, strict=True)
        )
        return rule._replace(source=source, target=target)

    def use_terms(self, terms: ProjectTerms) -> None:
        self._project_terms = terms
        vars(self).pop("glossary", None)

    def glossary_for(self, tokens: Sequence[str]) -> Glossary:
        """With the terms that corrections have changed for this sentence."""
        return self.glossary.with_changes(tokens, self.overlay.terms.near(tokens))

    @cached_property
    def glossary(self) -> Glossary:
        """The model's and the project's together. It may be empty."""
        rows, keep = self._project_terms
        own: list[GlossaryRow] = self.resources.contents.rows(GLOSSARY, tuple)
        entries = map(turned_row, (*rows, *own)) if self.side else (*rows, *own)

        def widened(tokens: Sequence[str]) -> Iterable[Term]:
            return self.overlay.terms.widened(tokens)

        return Glossary(entries, keep, self.languages, lambda: self.lexicon, widened)
