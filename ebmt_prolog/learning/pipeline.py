"""From examples to all that a model holds, as a plain sequence of calls."""

from collections import Counter
from collections.abc import Container, Sequence

from ebmt_prolog.formats.corpus.loader import Corpus
from ebmt_prolog.learning import cleaning
from ebmt_prolog.learning.directions import CLASSES, reordering_files
from ebmt_prolog.learning.findings import Findings, example_template
from ebmt_prolog.learning.own_templates import tokenised
from ebmt_prolog.learning.settings import Settings
from ebmt_prolog.methods import blocks, coupling, exceptions, similarity
from ebmt_prolog.methods.lexicon.classes import induce_classes
from ebmt_prolog.methods.lexicon.dictionary import Lexicon
from ebmt_prolog.methods.lexicon.estimation import Words
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus, induced_thesaurus
from ebmt_prolog.methods.lexicon.word_alignment import align_template, align_words
from ebmt_prolog.methods.templates.template import DICTIONARY, Side, Template
from ebmt_prolog.model.scoring.lexical import LexicalModel, unlinked_rates
from ebmt_prolog.model.scoring.mixing import mixed_lexical
from ebmt_prolog.model.scoring.pruning import pruned
from ebmt_prolog.model.scoring.rulebase import merge, weighed
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.support.parallel import Executor
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.glossary_rows import allowed_pairs
from ebmt_prolog.text.language import Language, learn_languages
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.alignment import run_pairs
from ebmt_prolog.text.structure.conventions import learn_conventions


@collector_paused()
def induce(
    corpus: Corpus,
    settings: Settings,
    executor: Executor,
    progress: Progress,
    aside: Container[int] = (),
) -> Findings:
    """`aside` has the ids of the examples that a trial model is to do without."""
    conventions = learn_conventions(settings.languages, [e[:2] for e in corpus.examples])
    runs = [
        (id, run.example)
        for id, example in enumerate(corpus.examples, 1)
        for run in run_pairs(example, conventions)
    ]
    texts = [run[:2] for _, run in runs]
    terms = [*settings.dictionary, *allowed_pairs(settings.glossary)]
    languages, read = learn_languages(
        settings.languages, texts, settings.analysers, corpus.treebanks, progress, terms
    )
    languages[0].conventions, languages[1].conventions = conventions
    stored = [Pair(id, *sentences) for id, sentences in enumerate(read, 1)]
    doubtful = cleaning.ill_proportioned(stored)
    pairs = [pair for pair in stored if pair.id not in doubtful]
    entries = [_tokens(entry, languages) for entry in terms]
    entries = [entry for entry in entries if all(entry)]

    # A corpus too small for the aligner gets its first links from a dictionary, or by comparing.
    small, compared = len(pairs) < LARGE_CORPUS, []
    if (small and not entries) or "similarity" in settings.methods:
        known = [*settings.known, *map(_entry_template, entries)]
        compared = similarity.learn_templates(pairs, known, executor, progress)

    source = settings.background
    background = source.learned(languages, pairs, executor) if source else None
    progress.stage("Aligning words")
    given = {words for entry in entries for words in entry}
    hints = [hint for hint in _atomic(compared) if given.isdisjoint(hint)] if small else []
    compared = compared if "similarity" in settings.methods else []
    theirs = background.lexical.lexicon if background else None
    pairs, lexicon = align_words(pairs, [*hints, *entries], background=theirs)
    doubtful |= cleaning.misaligned(pairs, lexicon)
    cleaning.report("Stored, but did not learn from,", Counter(doubtful.values()), progress)
    pairs = [pair for pair in pairs if pair.id not in doubtful]
    for pair in pairs:
        stored[pair.id - 1] = pair
    lexical = LexicalModel(lexicon, (unlinked_rates(pairs, 0), unlinked_rates(pairs, 1)))

    progress.stage("Finding word classes")
    sides = [[pair.source.tokens for pair in pairs], [pair.target.tokens for pair in pairs]]
    classes = list(executor.map(_classes, None, sides))
    thesaurus = induced_thesaurus(*classes) if settings.thesaurus is None else settings.thesaurus

    found = _extract(pairs, lexicon, thesaurus, entries, settings, executor, progress)
    # What follows stays in this process, so the workers are free to train the networks.
    early = _bare([pair for pair in pairs if runs[pair.id - 1][0] not in aside])
    late = _bare([pair for pair in pairs if runs[pair.id - 1][0] in aside])
    reorderings = executor.begin(reordering_files, (early, late), (0, 1))
    progress.stage("Weighing templates")
    found += [
        compared,
        [example_template(p) for p in stored if p.source.tokens and p.target.tokens],
    ]
    found += [list(map(_entry_template, entries))]
    found += [tokenised(settings.templates, languages, read)]
    merged = merge(found, conventions[1])
    templates = [t if t.links else align_template(t, lexicon) for t in merged]
    del found, compared, merged
    if "coupling" in settings.methods and any(settings.grammars):
        templates = coupling.without_rejected(templates, pairs, lexicon, entries, settings.grammars)
    can_cut = "blocks" in settings.methods
    templates = pruned(templates, pairs, lexical, len(corpus.examples), can_cut=can_cut)
    templates = weighed(
        templates, mixed_lexical(lexical, background.lexical) if background else lexical
    )
    if "exceptions" in settings.methods and settings.marking:
        progress.stage("Marking exceptions")
        templates = exceptions.mark(templates, stored, lexicon, thesaurus)

    progress.stage("Training the networks")
    files = background.files_for(pairs) if background else {}
    trial_files = dict(files)
    for of_trial, of_all in reorderings:
        trial_files |= of_trial
        files |= of_all
    return Findings(
        corpus.examples,
        runs,
        stored,
        languages,
        entries,
        lexical,
        background.lexical if background else None,
        classes,
        thesaurus,
        templates,
        files,
        trial_files,
    )


def _bare(pairs: Sequence[Pair]) -> list[Pair]:
    """Only tokens and links, which are quicker to send."""
    return [
        Pair(id, Sentence(source.tokens), Sentence(target.tokens), links)
        for id, source, target, links in pairs
        if links
    ]


def _extract(
    pairs: Sequence[Pair],
    lexicon: Lexicon,
    thesaurus: Thesaurus,
    entries: Sequence[tuple[Words, Words]],
    settings: Settings,
    executor: Executor,
    progress: Progress,
) -> list[list[Template]]:
    """Coupling counts the most rivals, so it comes first and its frequencies stand."""
    findings = []
    if "coupling" in settings.methods:
        findings.append(
            coupling.learn_templates(
                pairs,
                lexicon,
                thesaurus,
                entries,
                settings.grammars,
                executor,
                progress,
                can_cut="blocks" in settings.methods,
            )
        )
    if "blocks" in settings.methods:
        patterns = blocks.parse_patterns(settings.patterns)
        findings.append(blocks.extract_examples(pairs, lexicon, patterns, executor, progress))
    return findings


def _classes(_: None, sentences: Sequence[Words]) -> dict[str, int]:
    return induce_classes(sentences, CLASSES)


def _tokens(entry: tuple[str, str], languages: tuple[Language, Language]) -> tuple[Words, Words]:
    return languages[0].read(entry[0]).tokens, languages[1].read(entry[1]).tokens


def _atomic(templates: Sequence[Template]) -> list[tuple[Words, Words]]:
    """Those whose sides are each other's likeliest translation."""
    atomic = [template for template in templates if not template.arity]
    atomic.sort(key=lambda template: template.forward.confidence * template.backward.confidence)
    ahead = {template.source.words: template.target.words for template in atomic}
    back = {template.target.words: template.source.words for template in atomic}
    return [(source, target) for source, target in ahead.items() if back[target] == source]


def _entry_template(entry: tuple[Words, Words]) -> Template:
    return Template(Side(entry[0]), Side(entry[1]), (), (DICTIONARY,))
