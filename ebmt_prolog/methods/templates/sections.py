"""The sections of a rule file, and which of them a template belongs in."""

from collections.abc import Callable, Iterable, Sequence

from ebmt_prolog.methods.templates.matching import spans
from ebmt_prolog.methods.templates.template import DICTIONARY, EXAMPLE, USER, Template
from ebmt_prolog.text.words import is_word

OWN = "% ==== Your own: clauses and comments that you wrote or changed ===="
GENERAL = "% ==== General rules: order and function words, over classes of words ===="
JOINTS = "% ==== Joints: case, agreement and spelling, between neighbouring words ===="
FRAMES = "% ==== Sentence frames: whole segments with open slots ===="
PHRASES = "% ==== Phrases: parts of segments, with or without slots ===="
TERMS = "% ==== Terms: single words, and entries of your dictionary ===="
EXCEPTIONS = "% ==== Exceptions: translations that hold only for their own words ===="
EXAMPLES = "% ==== Examples: stored segments ===="
HEADINGS = (OWN, GENERAL, JOINTS, FRAMES, PHRASES, TERMS, EXCEPTIONS, EXAMPLES)


def in_sections(
    templates: Iterable[Template], sources: Callable[[int], Iterable[Sequence[str]]]
) -> dict[str, list[Template]]:
    """The templates under their headings. They come most useful first, and mostly stay so.

    `sources` gives the tokens of each sentence of an example, in the first language.
    """
    sections: dict[str, list[Template]] = {heading: [] for heading in HEADINGS}
    for template in templates:
        sections[_heading(template, sources)].append(template)
    for heading in HEADINGS[2:]:
        # Rules for punctuation are the most used, and the last that anyone wants to read.
        sections[heading].sort(key=lambda template: not _fewest_words(template))
    # Among frames that recur, `could not open X1` says more than `the X1`.
    sections[FRAMES].sort(key=lambda frame: frame.count < 2 or _fewest_words(frame) < 2)
    return sections


def _heading(template: Template, sources: Callable[[int], Iterable[Sequence[str]]]) -> str:
    methods = template.methods
    if USER in methods:
        return OWN
    if template.is_general:
        return GENERAL
    if any(template.use(side).status.endswith("exceptional") for side in (0, 1)):
        return EXCEPTIONS
    if DICTIONARY in methods:
        return TERMS
    # A stored segment that the methods also found within others is a phrase or a term as well.
    if EXAMPLE in methods and (len(methods) == 1 or template.count == 1):
        return EXAMPLES
    if template.arity:
        sentences = (tokens for id in template.examples for tokens in sources(id))
        is_whole = any(spans(template.source.symbols, tokens) for tokens in sentences)
        return FRAMES if is_whole and _fewest_words(template) else PHRASES
    is_single = min(len(template.source.symbols), len(template.target.symbols)) == 1
    return TERMS if is_single else PHRASES


def _fewest_words(template: Template) -> int:
    return min(sum(map(is_word, side.symbols)) for side in (template.source, template.target))
