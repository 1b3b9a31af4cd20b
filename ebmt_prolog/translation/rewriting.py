"""For proofs: where a step read or wrote other words than its rule has."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.result import Difference, DifferenceKind
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.tokens import is_suffix
from ebmt_prolog.translation.engine.entries import aligned_places


def written_tokens(sentence: Sentence) -> tuple[str, ...]:
    """Each token as the text has it. A stem, which has no text of its own, gets its capitals."""
    found = []
    for k, (token, span) in enumerate(zip(sentence.tokens, sentence.spans, strict=True)):
        text = unicodedata.normalize("NFC", sentence.text[slice(*span)])
        if is_suffix(token) or not text:
            found.append(token)
        elif k + 1 < len(sentence.spans) and sentence.spans[k + 1] == span:
            found.append(_stem(token, text))
        else:
            found.append(text)
    return tuple(found)


def rewritings(
    rule: Template,
    read: Mapping[int, str],
    written: Mapping[int, Sequence[str]],
    kinds: Mapping[int, DifferenceKind],
) -> Iterator[Difference]:
    """By their place in the rule, `read` has what its source words met in the segment, and
    `written` what its target words became. `kinds` names the source words that let another in.
    """
    source, target, origins = rule.source.symbols, rule.target.symbols, aligned_places(rule)
    changed = {j: " ".join(w) for j, w in written.items() if [*w] != [target[j]]}
    for i, new in read.items():
        if (old := str(source[i])) == new:
            continue
        kind = kinds.get(i) or _kind(old, new)
        linked = [j for j in changed if origins[j] == i]
        for j in linked:
            yield Difference(old, new, changed.pop(j), kind, str(target[j]), i, j)
        if not linked:
            yield Difference(old, new, "", kind, source_place=i)
    for j, translation in changed.items():
        replaced = str(target[j])
        yield Difference("", "", translation, _kind(replaced, translation), replaced, None, j)


def _kind(word: str, text: str) -> DifferenceKind:
    if _caseless(word) == _caseless(text):
        return "case"
    return "stand_in" if literal_class(word) else "form"


def _stem(token: str, word: str) -> str:
    if _caseless(start := word[: len(token)]) == _caseless(token):
        return start
    # The ending has changed the stem too.
    return word[0] + token[1:] if _caseless(word[0]) == _caseless(token[0]) else token


def _caseless(word: str) -> str:
    """By way of capitals, where ß and SS meet, and so do ı and i."""
    return fold(word.upper())
