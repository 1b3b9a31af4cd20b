"""Project lemmas, tags and a dependency tree onto another tokenisation of the same text."""

from collections.abc import Sequence

from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import is_suffix


def locate(forms: Sequence[str], text: str) -> list[tuple[int, int]] | None:
    """The span of each form, if the forms spell the text apart from spaces."""
    spans, end = [], 0
    for form in forms:
        start = text.find(form, end)
        if start < 0 or text[end:start].strip():
            return None
        end = start + len(form)
        spans.append((start, end))
    return None if text[end:].strip() else spans


def project(words: Sentence, sentence: Sentence) -> Sentence:
    """Give `sentence` the columns of `words`, a different cut of the same text.

    A word's first token stands for it in the tree, and the rest depend on that one. A token that
    covers several words stands for the highest of them.
    """
    covered = _covered(words, sentence)
    if not covered:
        return sentence
    depths = _depths(words.heads) or [0] * len(words.tokens)
    chosen = [min(found, key=depths.__getitem__) for found in covered]
    anchors: dict[int, int] = {}
    # Letters come first, so that a word is not represented by its opening quote.
    for k in sorted(range(len(covered)), key=lambda k: not sentence.tokens[k][0].isalnum()):
        for word in covered[k]:
            anchors.setdefault(word, k)
    heads, roles = [], []
    for k, word in enumerate(chosen if words.heads else ()):
        head = words.heads[word]
        while head >= 0 and head not in anchors:
            head = words.heads[head]
        if anchors[word] == k:
            heads.append(anchors.get(head, -1))
            roles.append(words.roles[word])
        else:
            heads.append(anchors[word])
            roles.append("suffix" if is_suffix(sentence.tokens[k]) else "goeswith")
    lemmas = [
        words.lemmas[word] if words.lemmas and anchors[word] == k else sentence.tokens[k]
        for k, word in enumerate(chosen)
    ]
    return sentence._replace(
        lemmas=tuple(lemmas),
        tags=tuple(words.tags[word] for word in chosen) if words.tags else (),
        heads=tuple(heads),
        roles=tuple(roles),
        features=tuple(words.features[word] for word in chosen) if words.features else (),
    )


def _covered(words: Sentence, sentence: Sentence) -> list[list[int]]:
    """The words that each token overlaps; a token between words goes with its neighbour."""
    shift = sentence.text.find(words.text.strip()) - words.text.find(words.text.strip())
    if not words.spans or words.text.strip() != sentence.text.strip():
        return []
    covered, first = [], 0
    for start, end in sentence.spans:
        while first + 1 < len(words.spans) and words.spans[first][1] + shift <= start:
            first += 1
        last = first + 1
        while last < len(words.spans) and words.spans[last][0] + shift < end:
            last += 1
        covered.append(list(range(first, last)))
    return covered


def _depths(heads: Sequence[int]) -> list[int]:
    depths = []
    for head in heads:
        depth = 0
        while head >= 0:
            head, depth = heads[head], depth + 1
        depths.append(depth)
    return depths
