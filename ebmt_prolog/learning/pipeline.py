"""The steps of learning, in order: tokenise, align words, extract, prune and mark templates."""

from collections import Counter
from collections.abc import Container, Sequence
from typing import TypeAlias

from ebmt_prolog.formats.corpus.loader import Corpus
from ebmt_prolog.learning import cleaning, grammar
from ebmt_prolog.learning.background import BackgroundFiles
from ebmt_prolog.learning.findings import Findings
from ebmt_prolog.learning.realignment import realign
from ebmt_prolog.learning.settings import Settings
from ebmt_prolog.methods import blocks, coupling, exceptions, similarity
from ebmt_prolog.methods.lexicon.classes import induce_classes
from ebmt_prolog.methods.lexicon.dictionary import Words
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair
from ebmt_prolog.methods.lexicon.thesaurus import induced_thesaurus
from ebmt_prolog.methods.lexicon.typed_words import TypedWords
from ebmt_prolog.methods.lexicon.word_alignment import align_template
from ebmt_prolog.methods.templates.template import DICTIONARY, Side, Template
from ebmt_prolog.model.scoring.context import ContextModel
from ebmt_prolog.model.scoring.pruning import PER_EXAMPLE, pruned
from ebmt_prolog.model.scoring.rulebase import merge
from ebmt_prolog.model.store import contents as names
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.support.parallel import Executor
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.glossary_rows import allowed_pairs
from ebmt_prolog.text.language import Language, learn_languages
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.alignment import run_pairs
from ebmt_prolog.text.structure.conventions import learn_conventions
from ebmt_prolog.text.surface.plain import learn_habits
from ebmt_prolog.translation.decoder.memory import example_rule

Entry: TypeAlias = tuple[Words, Words]
"""A phrase and its translation."""


def induce(
    corpus: Corpus,
    settings: Settings,
    executor: Executor,
    progress: Progress,
    aside: Container[int] = (),
) -> Findings:
    """`aside` has the ids of the examples that a trial model is to do without."""
    runs, languages, unaligned, entries = _tokenised(corpus, settings, progress)
    doubtful = cleaning.ill_proportioned(unaligned)
    fit = [pair for position, pair in enumerate(unaligned) if position not in doubtful]
    compared, known = _compare(fit, entries, settings, executor, progress)
    background = settings.background
    if isinstance(background, BackgroundFiles):
        background = background.learned(languages, fit, executor)

    progress.stage("Aligning words")
    new = set(range(len(unaligned))).difference(doubtful)
    aligned = realign(unaligned, new, known, background.lexical if background else None)
    reasons = Counter([*doubtful.values(), *["misaligned"] * (len(fit) - len(aligned.sound))])
    cleaning.report("Stored, but did not learn from,", reasons, progress)
    if grammar.LEAST_PAIRS <= len(aligned.sound) < LARGE_CORPUS:  # No count outvotes a bad link.
        every, sound = (grammar.relinked(own, settings.languages) for own in aligned[:2])
        aligned = aligned._replace(pairs=every, sound=sound)
    pairs, lexicon = aligned.sound, aligned.lexical.lexicon

    progress.stage("Finding word classes")
    sides = [[pair.source.tokens for pair in pairs], [pair.target.tokens for pair in pairs]]
    classes = list(executor.map(_classes, None, sides))
    thesaurus = induced_thesaurus(*classes) if settings.thesaurus is None else settings.thesaurus

    # Coupling counts the most rivals, so it comes first and its frequencies stand.
    found, grammars, can_cut = [], settings.grammars, "blocks" in settings.methods
    if "coupling" in settings.methods:
        found.append(
            coupling.learn_templates(
                pairs, lexicon, thesaurus, entries, grammars, executor, progress, can_cut=can_cut
            )
        )
    if can_cut:
        patterns = blocks.parse_patterns(settings.patterns)
        found.append(blocks.extract_examples(pairs, lexicon, patterns, executor, progress))
    # What follows stays in this process, so the workers are free for the grammar and the networks.
    early = _bare([pair for pair in pairs if runs[pair.id - 1][0] not in aside])
    late = _bare([pair for pair in pairs if runs[pair.id - 1][0] in aside])
    sampled = _bare(grammar.sample(pairs)), settings.languages
    learning_grammar = executor.begin(grammar.learn_grammar, sampled, [settings.methods])
    contexts = executor.begin(_context_files, (early, late), (0, 1))

    progress.stage("Weighing templates")
    found.append(compared)
    # These need no learning: the examples, the user's terms, and the user's own templates.
    found.append([example_rule(p) for p in aligned.pairs if p.source.tokens and p.target.tokens])
    found.append(list(map(_entry_template, entries)))
    found.append(list(map(TypedWords(languages, aligned.pairs).cut, settings.templates)))
    templates = merge(found, languages[1].conventions)
    del found, compared  # They are as large as all that is kept.
    templates = [align_template(template, lexicon) for template in templates]
    if "coupling" in settings.methods and any(grammars):
        templates = coupling.without_rejected(templates, pairs, lexicon, entries, grammars)
    progress.stage("Learning grammar")
    ((learned_grammars, general, breakers),) = learning_grammar
    room = PER_EXAMPLE * len(corpus.examples) - len(general)
    templates = pruned(templates, pairs, aligned.lexical, room, can_cut=can_cut)
    templates = aligned.weighed(templates)
    if "exceptions" in settings.methods and settings.marking:
        progress.stage("Marking exceptions")
        templates = exceptions.mark(templates, aligned.pairs, lexicon, thesaurus)
        templates = exceptions.with_order_marks(templates, breakers)
    templates += aligned.weighed(general)

    progress.stage("Training the networks")
    files = dict(background.files if background else {})
    trial_files = dict(files)
    for of_trial, of_all in contexts:
        trial_files |= of_trial
        files |= of_all
    return Findings(
        corpus.examples,
        runs,
        aligned,
        languages,
        entries,
        classes,
        thesaurus,
        templates,
        learned_grammars,
        files,
        trial_files,
    )


def _tokenised(
    corpus: Corpus, settings: Settings, progress: Progress
) -> tuple[list[tuple[int, Example]], tuple[Language, Language], list[Pair], list[Entry]]:
    """The corpus's runs and languages, a pair for each run, and the user's terms as tokens."""
    conventions = learn_conventions(settings.languages, [e[:2] for e in corpus.examples])
    learn_habits((example[:2] for example in corpus.examples), conventions)
    runs = [
        (id, run.example)
        for id, example in enumerate(corpus.examples, 1)
        for run in run_pairs(example, conventions)
    ]
    texts = [run[:2] for _, run in runs]
    terms = [*settings.dictionary, *allowed_pairs(settings.glossary)]
    (first, second), read = learn_languages(
        settings.languages, texts, settings.analysers, corpus.treebanks, progress, terms
    )
    first.conventions, second.conventions = conventions
    pairs = [Pair(id, *sentences) for id, sentences in enumerate(read, 1)]
    entries = [(first.read(term).tokens, second.read(other).tokens) for term, other in terms]
    return runs, (first, second), pairs, list(filter(all, entries))


def _compare(
    pairs: Sequence[Pair],
    entries: Sequence[Entry],
    settings: Settings,
    executor: Executor,
    progress: Progress,
) -> tuple[list[Template], list[Entry]]:
    """The templates of `similarity`, and the phrase pairs that the aligner may take as known.

    In a small corpus those include what comparing finds, since the aligner has little to go on.
    """
    is_small, is_wanted = len(pairs) < LARGE_CORPUS, "similarity" in settings.methods
    compared = []
    if is_wanted or (is_small and not entries):
        known = [*settings.known, *map(_entry_template, entries)]
        compared = similarity.learn_templates(pairs, known, executor, progress)
    given = {words for entry in entries for words in entry}
    hints = [hint for hint in _atomic(compared) if given.isdisjoint(hint)] if is_small else []
    return compared if is_wanted else [], [*hints, *entries]


def _bare(pairs: Sequence[Pair]) -> list[Pair]:
    """Only tokens and word alignments, which are quicker to send."""
    return [
        Pair(id, Sentence(source.tokens), Sentence(target.tokens), links)
        for id, source, target, links in pairs
        if links
    ]


@collector_paused()
def _context_files(
    shared: tuple[Sequence[Pair], Sequence[Pair]], side: int
) -> list[dict[str, bytes]]:
    """The context model that translates from this side: of the first pairs, and of all."""
    early, late = ([p.reversed() for p in pairs] if side else pairs for pairs in shared)
    files = names.of(side, names.CONTEXT_WORDS), names.of(side, names.CONTEXT_NETWORKS)
    models = ContextModel.in_two_stages(early, late)
    return [dict(zip(files, model.dump(), strict=True)) for model in models]


def _classes(_: None, sentences: Sequence[Words]) -> dict[str, int]:
    return induce_classes(sentences)


def _atomic(templates: Sequence[Template]) -> list[Entry]:
    """Those whose sides are each other's likeliest translation."""
    atomic = [template for template in templates if not template.arity]
    atomic.sort(key=lambda template: template.forward.confidence * template.backward.confidence)
    ahead = {template.source.words: template.target.words for template in atomic}
    back = {template.target.words: template.source.words for template in atomic}
    return [(source, target) for source, target in ahead.items() if back[target] == source]


def _entry_template(entry: Entry) -> Template:
    return Template(Side(entry[0]), Side(entry[1]), (), (DICTIONARY,))
