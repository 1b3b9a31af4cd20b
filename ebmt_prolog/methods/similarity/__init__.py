"""Cicekli's method: templates from the similarities and differences between two examples.

The paper's method runs as it stands, or strictly if that is too much.
"""

from collections.abc import Sequence

from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.similarity.alphabet import Alphabet, Rule
from ebmt_prolog.methods.similarity.completion import missed_rules
from ebmt_prolog.methods.similarity.fixpoint import Learner
from ebmt_prolog.methods.similarity.statistics import Statistics
from ebmt_prolog.methods.templates.template import Template, Use
from ebmt_prolog.support.parallel import SERIAL, Executor
from ebmt_prolog.support.progress import SILENT, Progress

MAX_TOKENS = 60
"""An example with a longer side is not compared."""


def learn_templates(
    pairs: Sequence[Pair],
    known: Sequence[Template] = (),
    executor: Executor = SERIAL,
    progress: Progress = SILENT,
) -> list[Template]:
    """The templates that the pairs teach, with the atomic ones of `known` as prior knowledge."""
    alphabet = Alphabet()
    examples, ids = [], []
    for pair in pairs:
        if example := _encode(alphabet, pair.source.tokens, pair.target.tokens):
            examples.append(example)
            ids.append(pair.id)
    earlier = [_encode(alphabet, t.source.words, t.target.words) for t in known if not t.arity]
    atoms = list(dict.fromkeys([*examples, *filter(None, earlier)]))
    statistics = Statistics(examples)
    learner = Learner(atoms, alphabet, statistics, strict=False)
    if not learner.run(executor, progress):
        learner = Learner(atoms, alphabet, statistics, strict=True)
        learner.run(executor, progress)
        missed = filter(alphabet.is_balanced, missed_rules(examples) - learner.learned.keys())
        learner.learned |= {rule: statistics.weigh(rule) for rule in missed}
    given = set(examples)
    return [
        Template(
            source=alphabet.decode(rule[0]),
            target=alphabet.decode(rule[1]),
            methods=("similarity",),
            count=evidence.support,
            examples=tuple(sorted(ids[number] for number in evidence.first)),
            forward=Use(evidence.forward),
            backward=Use(evidence.backward),
        )
        for rule, evidence in sorted(learner.learned.items())
        if rule not in given
    ]


def _encode(alphabet: Alphabet, source: Sequence[str], target: Sequence[str]) -> Rule | None:
    fits = 0 < len(source) <= MAX_TOKENS and 0 < len(target) <= MAX_TOKENS
    if fits and alphabet.has_room(len(source) + len(target)):
        return alphabet.encode(source), alphabet.encode(target)
    return None
