"""A translation example: a source segment and its target."""

import unicodedata
from typing import NamedTuple


class Example(NamedTuple):
    """A segment and its translation, as the translator wrote them."""

    source: str
    target: str
    context: str = ""
    plural: tuple[int, ...] = ()
    """Some counts that select this plural form; empty for a message without plurals."""

    def composed(self) -> "Example":
        """With accents composed, as a model reads every segment."""
        source, target, context = (unicodedata.normalize("NFC", text or "") for text in self[:3])
        return Example(source, target, context, self.plural)

    def reversed(self) -> "Example":
        return self._replace(source=self.target, target=self.source)

    def fit(self, context: str, plural: tuple[int, ...]) -> float:
        """How well this example suits a request, from 0 to 1. The plural form counts most."""
        counts = {*self.plural, *plural}
        form = len(set(self.plural) & set(plural)) / len(counts) if counts else 1.0
        return 0.8 * form + 0.2 * (self.context == context)
