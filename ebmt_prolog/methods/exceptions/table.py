"""The paper's Table 1: how many patterns of each semantic code have each mark."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ebmt_prolog.methods.exceptions.pattern import PatternReader
from ebmt_prolog.methods.lexicon.dictionary import Lexicon
from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.methods.templates.template import Status, Template
from ebmt_prolog.support.gc_control import collector_paused


class Row(NamedTuple):
    code: str
    """The semantic code of the source's root; empty for roots that the thesaurus lacks."""
    example: str
    """The commonest root with that code."""
    total: int
    general: int
    extra: int
    intra: int

    @property
    def exceptional(self) -> int:
        return self.extra + self.intra


@collector_paused()
def summary(templates: Iterable[Template], lexicon: Lexicon, thesaurus: Thesaurus) -> list[Row]:
    """One row for each code, largest first. Every template is counted in exactly one."""
    reader = PatternReader(lexicon, thesaurus)
    read = [(t, reader.read(t.source.symbols, t.target.symbols, t.links)) for t in templates]
    sizes = Counter(root.frame for _, pattern in read if pattern for root in pattern.roots)
    statuses: defaultdict[str, Counter[Status]] = defaultdict(Counter)
    words: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for template, pattern in read:
        code = ""
        if pattern:
            # Of the possible roots, a quoted one; then the one that most patterns resemble.
            exact = template.source.exact
            root = max(pattern.roots, key=lambda r: (r.position in exact, sizes[r.frame], r[1]))
            word = pattern.source[root.position].folded
            if (sense := thesaurus.code(word)) is not None:
                code = str(sense).removesuffix(".0") if isinstance(sense, float) else str(sense)
            words[code][word] += 1
        statuses[code][template.forward.status] += 1
    rows = [
        Row(
            code,
            example=max(sorted(words[code]), key=words[code].__getitem__, default=""),
            total=count.total(),
            general=count["general"],
            extra=count["extra-exceptional"],
            intra=count["intra-exceptional"],
        )
        for code, count in statuses.items()
    ]
    return sorted(rows, key=lambda row: (not row.code, -row.total, row.code))
