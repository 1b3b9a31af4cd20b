"""What the commands that look into a model's examples and dictionaries share."""

from typing import TYPE_CHECKING

from ebmt_prolog.cli.segments import from_arguments
from ebmt_prolog.errors import SegmentError
from ebmt_prolog.methods.blocks import Concordance, parse_patterns
from ebmt_prolog.store.contents import PATTERNS
from ebmt_prolog.text.language import Language

if TYPE_CHECKING:
    from ebmt_prolog.translating.direction import Direction


def concordance_of(direction: "Direction") -> Concordance:
    """All the stored examples, whichever methods the model was learned with."""
    patterns = parse_patterns(direction.patterns, direction.contents.files.path / PATTERNS)
    turned = patterns.reversed() if direction.side else patterns
    return Concordance(direction.pairs, direction.lexicon, turned)


def read_argument(name: str, text: str, language: Language) -> tuple[str, ...]:
    """The tokens of the argument `name`, as the model would read them in an example."""
    (segment,) = from_arguments([text])
    if segment.error:
        raise SegmentError(f"{name}: {segment.error}")
    tokens = language.read(segment.text.strip()).tokens
    if not tokens:
        raise SegmentError(f"{name} is empty")
    return tokens
