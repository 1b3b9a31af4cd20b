"""Storing the phrase pairs that segments would most often cut, so that rules.pl shows them."""

from collections import Counter

from ebmt_prolog.learning.findings import Findings
from ebmt_prolog.learning.settings import Settings
from ebmt_prolog.methods.blocks import Concordance, Patterns
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS
from ebmt_prolog.methods.lexicon.usage import Usage
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.scoring.flaws import is_fragment
from ebmt_prolog.model.scoring.pruning import PER_EXAMPLE
from ebmt_prolog.model.scoring.rulebase import keeps_structure
from ebmt_prolog.text.words import is_word
from ebmt_prolog.translation.engine.compiler import shape


def with_phrase_pairs(findings: Findings, settings: Settings) -> Findings:
    """They fill the room that the other clauses leave. Each word's own translation comes first."""
    aligned, conventions = findings.aligned, findings.languages[1].conventions
    pairs, (lexicon, unlinked) = aligned.sound, aligned.lexical
    clauses = len(findings.templates) + sum(len(grammar.joints) for grammar in findings.grammars)
    room = PER_EXAMPLE * len(findings.examples) - clauses
    if room <= 0 or len(pairs) < LARGE_CORPUS or "blocks" not in settings.methods:
        return findings
    stored = {shape(template): template for template in findings.templates}
    usages = [Usage([pair.side(n).tokens for pair in pairs], unlinked[n]) for n in (0, 1)]

    def is_wanted(cut: Template) -> bool:
        # `open the` would only clutter the file.
        is_readable = len(cut.source.symbols) == 1 or not is_fragment(cut, usages)
        return shape(cut) not in stored and is_readable and keeps_structure(cut, conventions)

    forward = Concordance(pairs, lexicon, Patterns(), widens=True)
    backward = Concordance([pair.reversed() for pair in pairs], lexicon.reversed(), Patterns())
    cuts: list[Template] = []
    for side, concordance in enumerate((forward, backward)):
        known = {t.side(side).symbols for t in (*stored.values(), *cuts) if t.use(side).enabled}
        for word, _ in Counter(w for pair in pairs for w in pair.side(side).tokens).most_common():
            if is_word(word) and (word,) not in known:
                best = (each.template for each in concordance.proposals([word])[:1])
                cuts += filter(is_wanted, (cut.reversed() if side else cut for cut in best))
    cuts += forward.likeliest(room, is_wanted)
    distinct = [cut for cut in cuts if stored.setdefault(shape(cut), cut) is cut]
    return findings._replace(templates=[*findings.templates, *aligned.weighed(distinct[:room])])
