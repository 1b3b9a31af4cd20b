"""How often drafts keep a term that the memory has settled, where the background has another."""

import ebmt_prolog
from ebmt_prolog.methods.lexicon.dictionary import fold


def kept_terms(path, strings, drafts):
    """A term is a word, and is kept if the text has the stem of the memory's translation."""
    resources = ebmt_prolog.load(path).direction().resources
    theirs = resources.background.lexical.lexicon.forward
    mentions = in_drafts = in_references = 0
    for string, draft in zip(strings, drafts, strict=True):
        for word in {*map(fold, resources.languages[0].read(string.source).tokens)}:
            term = resources.renderings.settled(word)
            preferred = list(theirs.entry(word).translations)[:1]
            if term and preferred and not any(stem in preferred[0] for stem in term.stems):
                mentions += 1
                in_drafts += term.is_in([draft.text])
                in_references += term.is_in([string.reference])
    return {"contested terms": mentions, "kept": in_drafts, "kept by translators": in_references}
