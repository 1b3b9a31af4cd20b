"""Text given as an argument, to look up in a model or to add to it."""

from ebmt_prolog.cli.segments import from_arguments
from ebmt_prolog.support.errors import SegmentError
from ebmt_prolog.text.language import Language


def text_argument(name: str, text: str) -> str:
    (segment,) = from_arguments([text])
    if segment.error:
        raise SegmentError(f"{name}: {segment.error}")
    return segment.text


def read_argument(name: str, text: str, language: Language) -> tuple[str, ...]:
    """The tokens of the argument `name`, as the model would read them in an example."""
    tokens = language.read(text_argument(name, text).strip()).tokens
    if not tokens:
        raise SegmentError(f"{name} is empty")
    return tokens
