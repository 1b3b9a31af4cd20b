"""What learning has found, and the files of a model that are written from it."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from ebmt_prolog.learning.realignment import AlignedCorpus
from ebmt_prolog.learning.settings import Settings
from ebmt_prolog.methods.grammar.grammar import Grammar
from ebmt_prolog.methods.lexicon.dictionary import Words
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.templates.matching import contains
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.scoring.classes import word_class
from ebmt_prolog.model.scoring.ngrams import NgramModel
from ebmt_prolog.model.store import contents
from ebmt_prolog.model.store.arrays import dump_arrays
from ebmt_prolog.model.store.grammar_files import grammar_files
from ebmt_prolog.model.store.rule_file import rule_files
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.support.parallel import Executor
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language import Language

WORD_ORDER = 4
CLASS_ORDER = 6


class Findings(NamedTuple):
    examples: Sequence[Example]
    runs: Sequence[tuple[int, Example]]
    """The examples' clean sentences, each with its example's id."""
    aligned: AlignedCorpus
    """It has a pair for each run, numbered from 1."""
    languages: tuple[Language, Language]
    entries: Sequence[tuple[Words, Words]]
    """The user's dictionary and glossary, as tokens."""
    classes: Sequence[Mapping[str, int]]
    thesaurus: Thesaurus
    templates: Sequence[Template]
    """Most useful first. They cite the pairs, by their numbers."""
    grammars: Sequence[Grammar]
    files: Mapping[str, bytes]
    """Those that are written already: the networks' and the background's."""
    trial_files: Mapping[str, bytes]
    """The same, before the networks were shown the examples that are set aside for tuning."""


def model_files(
    findings: Findings, settings: Settings, executor: Executor, *, is_trial: bool = False
) -> dict[str, bytes]:
    """All but the weights. Only tuning reads a trial model, so that takes shortcuts."""
    runs, pairs, classes = findings.runs, findings.aligned.pairs, findings.classes
    jobs = [(n, [p.side(n).tokens for p in pairs if p.links], classes[n]) for n in (0, 1)]
    modelled = executor.begin(_ngram_files, is_trial, jobs)
    templates = citing_examples(findings.templates, pairs, [id for id, _ in runs])
    files = contents.example_files(findings.examples, runs, pairs)
    cited = [Pair(id, *pair[1:]) for (id, _), pair in zip(runs, pairs, strict=True)]
    joints = [joint for grammar in findings.grammars for joint in grammar.joints]
    files |= rule_files(templates, settings.languages, cited, [*settings.own_grammar, *joints])
    files |= grammar_files(findings.grammars)
    files[contents.THESAURUS] = findings.thesaurus.dump()
    files[contents.PATTERNS] = settings.patterns.encode()
    files[contents.GLOSSARY] = contents.json_lines(settings.glossary)
    for side, grammar in enumerate(settings.grammars):
        files |= contents.language_files(side, findings.languages[side])
        files |= contents.word_files(side, findings.aligned.lexical, classes[side])
        files |= {contents.of(side, contents.GRAMMAR): grammar.encode()} if grammar else {}
    for own in modelled:
        files |= own
    return files | dict(findings.files)


@collector_paused()
def _ngram_files(
    is_trial: bool, job: tuple[int, Sequence[Words], Mapping[str, int]]
) -> dict[str, bytes]:
    """Of one language, from its side, its sentences and its word classes."""
    side, sentences, classes = job
    named = {word: word_class(word, classes) for word in {*chain(*sentences)}}
    class_model = NgramModel.estimate([[named[w] for w in s] for s in sentences], CLASS_ORDER)
    class_file = {contents.of(side, contents.CLASS_NGRAMS): dump_arrays(class_model.small_arrays())}
    return word_ngram_file(side, sentences, is_trial=is_trial) | class_file


def word_ngram_file(
    side: int, sentences: Sequence[Words], *, is_trial: bool = False
) -> dict[str, bytes]:
    """Bare Prolog needs it as ARPA text, which is slow to write and read."""
    model = NgramModel.estimate(sentences, WORD_ORDER)
    if is_trial:
        return {contents.of(side, contents.WORD_ARRAYS): dump_arrays(model.small_arrays())}
    return {contents.of(side, contents.WORD_NGRAMS): model.arpa().encode()}


def citing_examples(
    templates: Iterable[Template], pairs: Sequence[Pair], ids: Sequence[int]
) -> list[Template]:
    """The methods name `pairs` by their numbers, from 1. `ids` has the example of each pair.

    A pair that lacks the template is dropped, whichever method named it.
    """

    def cited(template: Template) -> Template:
        named = ((pairs[number - 1], ids[number - 1]) for number in template.examples)
        holding = (id for p, id in named if contains(p.source.tokens, p.target.tokens, template))
        examples = tuple(dict.fromkeys(holding))
        if examples == template.examples:
            return template
        # The count follows, or `forget` would take the dropped ones for unnamed support.
        count = template.count - len(template.examples) + len(examples)
        return template._replace(examples=examples, count=max(count, 1))

    return list(map(cited, templates))
