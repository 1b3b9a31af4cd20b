"""Terms from corrections, which a background's rules must not translate otherwise."""

from collections.abc import Iterable

from ebmt_prolog.methods.lexicon.dictionary import Dictionary, fold, stem
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.renderings import has_stem
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.meaning.accounting import Accountant


class CorrectedTerms:
    """Those are the words that were corrected alone, and those that the `learned` examples lack."""

    def __init__(self, pairs: Iterable[Pair], learned: Dictionary, accountant: Accountant) -> None:
        self._stems: dict[str, set[str]] = {}
        for _, source, target, links in pairs:
            for word, other in ((source.tokens[i], target.tokens[j]) for i, j in links):
                is_term = len(source.tokens) == 1 or not learned.entry(word).occurrences
                if is_term and accountant.is_content(0, word) and accountant.is_content(1, other):
                    self._stems.setdefault(fold(word), set()).add(stem(other))

    def are_kept_by(self, template: Template) -> bool:
        text = fold(" ".join(template.target.words))
        wanted = filter(None, map(self._stems.get, map(fold, template.source.words)))
        return all(any(has_stem(text, root) for root in stems) for stems in wanted)
