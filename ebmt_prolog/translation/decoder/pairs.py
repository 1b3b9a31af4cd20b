"""Sentence rules that keep brackets, quotes and tags round their content."""

from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.methods.templates.template import Side, Template
from ebmt_prolog.model.scoring.rulebase import keeps_structure
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.brackets import pair_up
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.translation.decoder.proposer import COPY, Proposals


def with_pairs(
    proposals: Proposals, sentence: Sentence, conventions: Conventions, *, is_strict: bool = True
) -> Proposals:
    """Each pair gets a rule that writes it in the target language's way, as `conventions` say.

    Unless it `is_strict`, rules may still take half a pair, as those learned with their markup do.
    """
    tokens, pairs = sentence.tokens, pair_up(sentence).pairs
    rules = proposals.rules
    if is_strict:
        rules = [
            rule
            for rule in rules
            if COPY in rule.template.methods or keeps_structure(rule.template, conventions)
        ]
    enclosures = [_enclosure(tokens, first, last, conventions) for first, last in pairs]
    return proposals._replace(rules=rules + enclosures, pairs=pairs if is_strict else ())


def _enclosure(
    tokens: tuple[str, ...], first: int, last: int, conventions: Conventions
) -> Proposal:
    ours = tokens[first], tokens[last]
    theirs = conventions.signs_for(*ours)
    slots = ((first + 1, last),) if first + 1 < last else ()
    source, target = (Side((a, 1, b) if slots else (a, b)) for a, b in (ours, theirs))
    closing = len(slots) + 1
    template = Template(source, target, ((0, 0), (closing, closing)), (COPY,))
    feature = "enclosed" if ours[0][0] == "<" else "bracketed"
    return Proposal(first, last + 1, template, slots, {feature: 1.0})
