"""A tokenised sentence, with its annotation."""

from typing import NamedTuple


class Sentence(NamedTuple):
    """Tokens, with whatever the analyser knows about each. Unknown columns are empty."""

    tokens: tuple[str, ...]
    """What templates are made of: words, morphemes, punctuation and placeholders."""
    spans: tuple[tuple[int, int], ...] = ()
    """Where each token stands in `text`. Morphemes of one word may share a span."""
    text: str = ""
    lemmas: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    """Universal parts of speech."""
    heads: tuple[int, ...] = ()
    """The position of each token's head, or -1 for a root."""
    roles: tuple[str, ...] = ()
    """Each token's dependency relation to its head."""
    features: tuple[str, ...] = ()
    """Morphological features, as a treebank writes them: `Case=Abl|Number=Sing`."""

    def written(self, position: int) -> str:
        """A token as the text has it, before truecasing and analysis."""
        return self.text[slice(*self.spans[position])] if self.spans else self.tokens[position]
