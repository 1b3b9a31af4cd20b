"""The files that a background adds to a model. See docs/reference/model-format.md."""

from ebmt_prolog.model.store import contents

RULES = "background.pl"
INDEX = "background/index.npz"
"""Where each rule's line ends, and the rules by a hash of either side."""
MARKERS = "background/negation.json"


def of(side: int, name: str) -> str:
    """The name of one language's file."""
    return contents.BACKGROUND + contents.of(side, name)
