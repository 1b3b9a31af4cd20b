"""`learn --continue`: the examples, settings and edits that are taken over from a model."""

from collections.abc import Iterator

from ebmt_prolog.formats.corpus.loader import Corpus
from ebmt_prolog.learning.background import LearnedBackground
from ebmt_prolog.learning.settings import Settings
from ebmt_prolog.methods.templates.prolog import parse_rules
from ebmt_prolog.methods.templates.template import USER
from ebmt_prolog.model.store import contents as names
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.model.store.edits import with_edits
from ebmt_prolog.model.store.manifest import LEARNED
from ebmt_prolog.model.store.relearning import edits_in
from ebmt_prolog.text.analysers.base import Analyser
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.model import Model


class Base:
    """A model as it stood when learning began."""

    def __init__(self, model: Model) -> None:
        model.refresh()
        corrections = model.direction().corrections
        self._contents, self.journal = corrections.contents, corrections.journal.content
        self.forgotten = corrections.journal.forgotten()
        self._corrections = len(corrections.journal.corrections)
        self._examples = list(model.examples())
        self._rules = list(model.rules())
        self._edits = edits_in(self._contents)

    def inherited(self, settings: Settings, corpus: Corpus, given: set[str]) -> Settings:
        """`given` names the settings that the caller chose."""
        contents = self._contents
        written = {rule.key for rule in parse_rules("\n".join(self._edits.own_text))}
        grammars = (contents.text(names.of(side, names.GRAMMAR)) or None for side in (0, 1))
        first, second = (new or old for new, old in zip(settings.grammars, grammars, strict=True))
        kept = settings._replace(
            methods=tuple(contents.manifest["methods"]),
            analysers=(self._analyser(settings, corpus, 0), self._analyser(settings, corpus, 1)),
            grammars=(first, second),
            dictionary=[(source, target) for source, target in self._rows(names.ENTRIES)],
            glossary=self._rows(names.GLOSSARY),
            thesaurus=None if contents.thesaurus.induced else contents.thesaurus,
            templates=[t for t in self._rules if USER in t.methods and t.key not in written],
            known=[t for t in self._rules if "similarity" in t.methods and not t.arity],
            patterns=contents.text(names.PATTERNS),
            background=None if "background" in given else LearnedBackground.of(contents),
        )
        return kept._replace(**{name: getattr(settings, name) for name in given})

    def joined(self, corpus: Corpus, settings: Settings) -> Corpus:
        """The base's examples, as corrected, and then the new ones."""
        none = [Sentence(())] * len(corpus.examples)
        first, second = (
            [*self._trees(settings, side), *(corpus.treebanks[side] or none)] for side in (0, 1)
        )
        examples = [example for _, example in self._examples] + corpus.examples
        return Corpus(corpus.languages, examples, (first, second))

    def successor(self, contents: Contents) -> Contents:
        """The new model's files, with the edits."""
        files, manifest = contents.all_files(), dict(contents.manifest)
        files = with_edits(files, self._edits) if self._edits else files
        if self._corrections:
            manifest[LEARNED] = self._corrections
        return Contents.held(files, manifest)

    def _analyser(self, settings: Settings, corpus: Corpus, side: int) -> str | Analyser | None:
        """The base's own, trained as it is: what it was trained on may no longer be at hand."""
        analyser = self._contents.languages[side].analyser
        is_bettered = analyser.name == Analyser.name and corpus.treebanks[side]
        return settings.analysers[side] or (None if is_bettered else analyser)

    def _trees(self, settings: Settings, side: int) -> Iterator[Sentence]:
        """The stored annotation, which fits only the analyser that cut the tokens."""
        contents, fits = self._contents, isinstance(settings.analysers[side], Analyser)
        for id, _ in self._examples:
            if fits and id <= len(contents.examples):
                yield contents.pairs[contents.places[id - 1][0]].side(side)
            else:
                yield Sentence(())

    def _rows(self, name: str) -> list[tuple[str, ...]]:
        has_any = name in self._contents.files.names
        return self._contents.rows(name, tuple) if has_any else []
