"""What a reviewer should check in a translation, judged without trusting how it was made."""

from ebmt_prolog.text.integrity import example_fault
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.translation.direction import Direction


def verify_derived(direction: Direction, source: Sentence, target: Sentence) -> tuple[str, ...]:
    """The engine cannot lose or reorder a placeholder, so only the terms are left to check."""
    glossary = direction.glossary
    return glossary.warnings(source.tokens, target.tokens) if glossary else ()


def verify_stored(direction: Direction, id: int) -> tuple[str, ...]:
    """A stored example is returned as it stands, even if its translator made a mistake."""
    memory, glossary = direction.knowledge.memory, direction.glossary
    example, warnings = memory.example(id), []
    if fault := example_fault(example.source, example.target, example.plural):
        warnings.append(f"in the stored example, {fault}")
    if glossary:
        rule = memory.rule(id)
        warnings += glossary.warnings(rule.source.words, rule.target.words)
    return tuple(warnings)
