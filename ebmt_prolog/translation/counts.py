"""Choose how a run's count is written for the model, by how the examples write theirs."""

from collections.abc import Iterator

from ebmt_prolog.support.result import Request
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.counts import (
    Count,
    count_mask,
    counted_noun,
    english_singular,
    find_count,
    number_word,
)
from ebmt_prolog.text.structure.runs import Masked, Run
from ebmt_prolog.text.tokens import tokenise
from ebmt_prolog.translation.direction import Direction

_SINGULAR_VERBS = {"are": "is", "were": "was"}


def stored_spellings(direction: Direction, run: Run, request: Request) -> Iterator[Run]:
    """The run with its count in each way that an example may have it, the best first."""
    if (count := _count_in(run, request)) is None:
        yield run
        return
    memory, own = direction.resources.memory, _mask(direction, request.plural)
    if needs_singular(direction, run, request):
        spellings = [own]
    elif not memory.occurrences([own]):
        others = [_mask(direction, ()), *memory.count_placeholders] if request.plural else []
        spellings = [own, count.written, *others]
    elif request.plural:
        spellings = [own, count.written]
    else:  # The form for fractions has no counts, so its examples have no mask.
        familiar = direction.resources.table.stand_ins.get("placeholder", ())
        spellings = [count.written, *familiar, own]
    if _omissions(direction, count, request):
        spellings.insert(1, number_word(count, run.written, request.plural))
    yield from (run.with_count_as(count.written, each) for each in dict.fromkeys(spellings))


def searched_spelling(direction: Direction, run: Run, request: Request) -> Run:
    """The run with its count as a word, as the mask of its form, or as it is written."""
    if (count := _count_in(run, request)) is None:
        return run
    learned, corrected = direction.resources.memory, direction.knowledge.memory
    own, usual = _mask(direction, request.plural), _mask(direction, ())

    def evidence(spelling: str) -> tuple[int, int]:
        return corrected.occurrences([spelling, count.next_word]), learned.occurrences([spelling])

    kept = corrected.occurrences([own, *_counted_words(count, request.text)])
    # With a second placeholder, the form may belong to that one.
    if count.is_alone and _omissions(direction, count, request) > kept:
        spelling = number_word(count, run.written, request.plural)
    elif request.plural and (any(evidence(own)) or _is_in_own_rule(direction, own, run)):
        spelling = own
    else:
        spelling = max(count.written, usual, key=evidence)
    return run.with_count_as(count.written, spelling)


def needs_singular(direction: Direction, run: Run, request: Request) -> bool:
    """Whether the run has a plural noun for a singular form, which no other form can serve."""
    if not request.plural or 2 in request.plural:
        return False
    masked = run.masked()
    source = direction.languages[0].read(masked.text)
    return in_the_singular(direction, source, masked, request) != source


def in_the_singular(
    direction: Direction, source: Sentence, masked: Masked, request: Request
) -> Sentence:
    """English `%d files are` as `%d file is`, for a form that agrees as the count 1 does.

    French has such a form for 0 and 1. It must show the number, which `One file` does not.
    """
    counts, tokens = request.plural, list(source.tokens)
    if not counts or 2 in counts or _mask(direction, counts) != _mask(direction, (1,)):
        return source
    count, written = find_count(request.text), [masked.hidden.get(t, t) for t in tokens]
    if (
        base_language(direction.languages[0].code) != "en"
        or not count
        or count.written not in written
    ):
        return source
    place, occurrences = written.index(count.written), direction.knowledge.memory.occurrences
    if (noun := counted_noun(tokens, place + 1)) is None:
        return source
    # In `%d file exists` and `%d settings file`, the noun is the word with a plural of its own.
    beside = (*tokens[place + 1 : noun], *tokens[noun + 1 : noun + 2])
    if any(len(word) > 2 and occurrences([f"{word}s"]) for word in beside):
        return source
    singular = english_singular(tokens[noun])
    if singular == tokens[noun] or (occurrences([tokens[noun]]) and not occurrences([singular])):
        return source
    tokens[noun] = singular
    for verb in (k for k in (place - 1, noun + 1) if 0 <= k < len(tokens)):
        tokens[verb] = _SINGULAR_VERBS.get(tokens[verb], tokens[verb])
    return source._replace(tokens=tuple(tokens))


def _is_in_own_rule(direction: Direction, mask: str, run: Run) -> bool:
    """A person may write a clause for a form that no example has."""
    words = {mask, *direction.languages[0].read(run.written).tokens}
    return any(mask in rule and rule <= words for rule in direction.resources.table.own_words)


def _count_in(run: Run, request: Request) -> Count | None:
    """A message without plural forms may have one too, such as `%d files`."""
    count = find_count(request.text)
    if count is None or count.written not in run.written:
        return None
    return count if request.plural or (count.is_number and count.next_word) else None


def _mask(direction: Direction, counts: tuple[int, ...]) -> str:
    return count_mask(counts, direction.resources.codes)


def _omissions(direction: Direction, count: Count, request: Request) -> int:
    """How often translators left the count out before these words, in this form."""
    if not count.may_be_left_out(request.text, request.plural):
        return 0
    words = _counted_words(count, request.text)
    return direction.resources.memory.omissions(request.plural, words) if words else 0


def _counted_words(count: Count, text: str) -> tuple[str, ...]:
    """The words after the count, up to what it counts. A dual needs its very noun."""
    tokens = tokenise(text.partition(count.written)[2]).tokens
    noun = counted_noun(tokens, 0)
    return () if noun is None else tokens[: noun + 1]
