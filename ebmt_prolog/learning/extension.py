"""Adding a few examples to a model in a fraction of the time that learning it again would take.

They are stored, aligned and counted like the others, so segments are cut and adapted from them.
The templates, grammar, word classes, networks and weights stay as they are.
"""

from collections.abc import Sequence

from ebmt_prolog.learning import cleaning
from ebmt_prolog.learning.findings import word_ngram_file
from ebmt_prolog.learning.realignment import realign
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.word_alignment import align_template
from ebmt_prolog.model.background import names as background
from ebmt_prolog.model.store import contents as names
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.model.store.edits import SAVED
from ebmt_prolog.model.store.journal import Journal
from ebmt_prolog.model.store.manifest import EDITABLE, JOURNAL, UNLISTED
from ebmt_prolog.model.store.relearning import edits_in
from ebmt_prolog.model.store.rule_file import with_examples
from ebmt_prolog.support.gc_control import collector_paused
from ebmt_prolog.support.progress import SILENT
from ebmt_prolog.support.threads import one_thread
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language import TEXT_VERSION
from ebmt_prolog.text.structure.alignment import run_pairs
from ebmt_prolog.translation.decoder.memory import example_rule

EXTENDED = "examples_added"
"""The manifest's count of the examples that came after the templates were learned."""
MOST_ADDED = 0.02
"""Their greatest share of all the examples."""
LEAST_EXAMPLES = 1000
"""A smaller memory is learned again in seconds."""
_OF_SAVING = (*UNLISTED, *SAVED)
"""Saving writes these anew, or carries them over."""


def extended(contents: Contents, examples: Sequence[Example]) -> Contents | None:
    """The model with all these examples, or None if it must be learned again for that.

    It must if one of its own is missing or forgotten, if too many are new, or if a person has
    edited it.
    """
    if contents.manifest.get("text") != TEXT_VERSION or len(contents.examples) < LEAST_EXAMPLES:
        return None
    if any(map(contents.is_edited, EDITABLE)) or edits_in(contents):
        return None
    journal = Journal(contents.text(JOURNAL).encode(), contents.files.path / JOURNAL)
    composed = [example.composed() for example in examples]
    usable = [composed[n] for n in cleaning.usable(composed, SILENT, journal.forgotten())]
    known = set(map(_identity, contents.examples))
    new = [example for example in usable if _identity(example) not in known]
    added = contents.manifest.get(EXTENDED, 0) + len(new)
    if not new or added > MOST_ADDED * len(usable) or not known <= set(map(_identity, usable)):
        return None
    files = {n: content for n, content in contents.all_files().items() if n not in _OF_SAVING}
    manifest = {name: value for name, value in contents.manifest.items() if name != "files"}
    return Contents.held(files | _changed_files(contents, new), manifest | {EXTENDED: added})


def _identity(example: Example) -> tuple[object, ...]:
    """A developer's comment may have been reworded."""
    return example.source, example.target, example.plural


@one_thread()
@collector_paused()
def _changed_files(contents: Contents, new: Sequence[Example]) -> dict[str, bytes]:
    first, second = contents.languages
    runs = [
        (id, run.example)
        for id, example in enumerate(new, len(contents.examples) + 1)
        for run in run_pairs(example, (first.conventions, second.conventions))
    ]
    added = [Pair(id, first.read(run.source), second.read(run.target)) for id, run in runs]
    theirs = contents.background_lexical if background.RULES in contents.files.names else None
    pairs, first_new = [*contents.pairs, *added], len(contents.pairs)
    fit = set(range(first_new, len(pairs))).difference(cleaning.ill_proportioned(pairs))
    aligned = realign(pairs, fit, background=theirs)
    pairs, lexical = aligned.pairs, aligned.lexical
    added = [pair for pair in pairs[first_new:] if pair.source.tokens and pair.target.tokens]
    templates = aligned.weighed(align_template(example_rule(p), lexical.lexicon) for p in added)
    files = names.example_files([*contents.examples, *new], [*contents.runs, *runs], pairs)
    files |= with_examples(contents, templates)
    for side in (0, 1):
        files |= names.word_files(side, lexical, contents.classes(side))
        files |= word_ngram_file(side, [pair.side(side).tokens for pair in pairs if pair.links])
    return files
