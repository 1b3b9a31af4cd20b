"""Word alignment of a corpus: the aligner's directions, symmetrised and held to known phrases."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product

from ebmt_prolog.methods.lexicon.aligner import Aligned, align
from ebmt_prolog.methods.lexicon.dictionary import KnownPhrases, Lexicon, Words, places, stem
from ebmt_prolog.methods.lexicon.estimation import estimate_dictionary, folded_texts, link_counts
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair
from ebmt_prolog.methods.templates.template import Link, Template
from ebmt_prolog.support.threads import one_thread
from ebmt_prolog.text.placeholders import is_protected, literal_class

MAX_ALIGNED_TOKENS = 100
"""A longer example is stored, but too costly and too loosely aligned to learn from."""
COPIED_LETTERS = 4
"""A word so long that stands on both sides, as a name does, is its own translation."""
WELL_KNOWN = 20
"""A word seen so often needs no hint from a background."""
HINT_PROBABILITIES = (0.1, 0.4)
"""A hint is given once for each of these that a translation's stem reaches."""


def align_words(
    pairs: Sequence[Pair],
    known: Iterable[tuple[Words, Words]] = (),
    *,
    background: Lexicon | None = None,
) -> tuple[list[Pair], Lexicon]:
    """The pairs with their alignments, and both dictionaries. `known` phrases translate each other.

    The `background`'s dictionaries guide the aligner, and enter neither result.
    """
    phrases = KnownPhrases(known)
    texts, entries = folded_texts(pairs), phrases.entries
    small = len(pairs) < LARGE_CORPUS
    hints = _hints(texts, background) if background else []
    ahead, back = _aligned(texts + entries + hints, small)
    aligned = [
        pair._replace(links=pinned(pair, grow_diag_final_and(one, other), phrases, small))
        for pair, one, other in zip(pairs, ahead.origins, back.origins, strict=False)
    ]
    attested = link_counts(aligned, texts)
    attested.update((source[0], " ".join(target)) for source, target in entries if len(source) == 1)
    turned = Counter({(t, s): count for (s, t), count in attested.items() if " " not in t})
    turned.update((t[0], " ".join(s)) for s, t in entries if len(t) == 1 < len(s))
    return aligned, Lexicon(
        estimate_dictionary(ahead.table, attested, (source for source, _ in texts)),
        estimate_dictionary(back.table, turned, (target for _, target in texts)),
    )


def align_template(template: Template, lexicon: Lexicon) -> Template:
    """Align a template's words, likeliest first, unless it has an alignment already."""
    if template.links:
        return template
    source, target = (
        [(place, word) for place, word in enumerate(side.symbols) if isinstance(word, str)]
        for side in (template.source, template.target)
    )
    if len(source) * len(target) > MAX_ALIGNED_TOKENS**2:
        return template
    ranked = sorted(
        (-lexicon.forward.probability(s, t) - lexicon.backward.probability(t, s) - (s == t), i, j)
        for i, s in source
        for j, t in target
    )
    links: list[Link] = []
    linked_sources, linked_targets = set[int](), set[int]()
    for score, i, j in ranked:
        free_ends = (i not in linked_sources) + (j not in linked_targets)
        if min(len(source), len(target)) == 1 or free_ends * -score > 0.2:
            links.append((i, j))
            linked_sources.add(i)
            linked_targets.add(j)
    return template._replace(links=tuple(sorted(links)))


def _aligned(texts: Sequence[tuple[Words, Words]], small: bool) -> tuple[Aligned, Aligned]:
    """A suffix is shown before its stem, where the preposition for it would stand.

    In the written order, "from A to B" draws the suffix of A to "to".
    """
    suffixed = (k for k, text in enumerate(texts) if any(map(_is_suffix, text[0] + text[1])))
    orders = {k: list(map(_order, texts[k])) for k in suffixed}
    shown = list(texts)
    for number, (ours, theirs) in orders.items():
        source, target = texts[number]
        shown[number] = tuple([source[k] for k in ours]), tuple([target[k] for k in theirs])
    with one_thread():
        both = align(shown, with_hmm=not small)
    for side, (origins, _) in enumerate(both):
        for number, order in orders.items():
            as_written = sorted(zip(order[1 - side], origins[number], strict=True))
            origins[number] = [order[side][i] if i >= 0 else -1 for _, i in as_written]
    return both


@lru_cache(1 << 16)
def _is_suffix(word: str) -> bool:
    return len(word) > 1 and word[0] in "'’+"


def _order(words: Words) -> list[int]:
    order: list[int] = []
    start = 0
    for position, word in enumerate(words):
        if not _is_suffix(word):
            start = position
        order.insert(start, position)
    return order


def grow_diag_final_and(ahead: Sequence[int], back: Sequence[int]) -> list[Link]:
    """Koehn's symmetrisation. Each direction has, for each word, its counterpart's place or -1."""
    forward = sorted([(i, j) for j, i in enumerate(ahead) if i >= 0])
    backward = [(i, j) for i, j in enumerate(back) if j >= 0]
    links = set(forward).intersection(backward)
    rows, columns = {i for i, _ in links}, {j for _, j in links}

    def add(i: int, j: int) -> None:
        links.add((i, j))
        rows.add(i)
        columns.add(j)

    disputed, size = sorted(set(forward).symmetric_difference(backward)), -1
    while size < len(links):
        size = len(links)
        for i, j in disputed:
            if i not in rows or j not in columns:
                neighbours = product((i - 1, i, i + 1), (j - 1, j, j + 1))
                if not links.isdisjoint(neighbours):
                    add(i, j)
    for i, j in forward + backward:
        if i not in rows and j not in columns:
            add(i, j)
    return sorted(links)


def pinned(pair: Pair, links: list[Link], known: KnownPhrases, small: bool) -> tuple[Link, ...]:
    """The links, corrected so that none leaves two spans that are known to translate each other."""
    found = known.find(pair.source.tokens, pair.target.tokens)
    spans = [(here[0], there[0]) for here, there in found if len(here) == len(there) == 1]
    # The shortest come last, and so prevail.
    spans.sort(key=lambda both: -len(both[0]) - len(both[1]))
    for rows, columns in (*spans, *_alike(pair, small)):
        links = [(i, j) for i, j in links if (i in rows) == (j in columns)]
        if min(len(rows), len(columns)) == 1 or not any(i in rows for i, _ in links):
            links += product(rows, columns)
    return tuple(sorted(set(links)))


def _alike(pair: Pair, small: bool) -> Iterator[tuple[range, range]]:
    """Tokens written alike on both sides. In a small corpus, short words count too."""
    source, target = pair.source.tokens, pair.target.tokens
    for token in dict.fromkeys(source):
        is_telling = len(token) != 2 if small else len(token) >= COPIED_LETTERS
        if token in target and (literal_class(token) or is_telling):
            here, there = places((token,), source), places((token,), target)
            if len(here) == len(there) and (len(here) == 1 or is_protected(token)):
                yield from zip(here, there, strict=True)


def _hints(texts: Sequence[tuple[Words, Words]], background: Lexicon) -> list[tuple[Words, Words]]:
    """More training data: the texts' word pairs that the background has, as one-word sentences."""
    counts = Counter(word for source, _ in texts for word in source)
    found: dict[tuple[str, str], float] = {}
    for source, target in texts:
        for word in (word for word in source if counts[word] < WELL_KNOWN and word.isalpha()):
            translations = background.forward.entry(word).translations
            for other in target:
                starts = (p for t, p in translations.items() if stem(t) == stem(other))
                found[word, other] = max(sum(starts), background.backward.probability(other, word))
    return [
        ((word,), (other,))
        for (word, other), probability in found.items()
        for least in HINT_PROBABILITIES
        if probability >= least
    ]
