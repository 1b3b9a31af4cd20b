"""Asking engines about the segments that have no exact match."""

from collections.abc import Iterable, Sequence

from ebmt_prolog.engines.interface import Batch, Beam, Engine, Question
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.support.errors import EbmtError, SegmentError
from ebmt_prolog.support.result import Answer, Request
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.segmentation import check_segment
from ebmt_prolog.text.tokens import tokenise
from ebmt_prolog.text.words import is_word
from ebmt_prolog.translation.combining import settled_terms
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.stored import stored_ids
from ebmt_prolog.translation.verification import stored_flaw

SHOWN_EXAMPLES = 5


def with_answers(
    direction: Direction,
    engines: Sequence[Engine],
    requests: Sequence[Request],
    *,
    is_held_out: bool = False,
    set_aside: Sequence[Example] = (),
) -> list[Request]:
    """The requests with the engines' answers. Each engine gets one batch, without repeats.

    `set_aside` are the memory's examples that a trial model lacks.
    """
    corrections, (source, target) = direction.corrections, direction.resources.codes

    def memory() -> Iterable[Example]:
        examples = (corrections.example(id, direction.side) for id in corrections.current_ids())
        return [example for example in (*examples, *set_aside) if example.source.strip()]

    gaps = [request for request in dict.fromkeys(requests) if _is_gap(direction, request)]
    questions = [_question(direction, request) for request in gaps]
    batch = Batch((source, target), questions, memory, is_held_out, corrections.journal.forgotten())
    answers: dict[Request, list[Answer]] = {request: [] for request in gaps}
    for engine in engines if gaps else ():
        for request, text in zip(gaps, engine.answer(batch), strict=True):
            if not isinstance(text, str | None):
                raise EbmtError(f"an engine must answer with a string or None, not {text!r:.60}")
            if text:
                answers[request].append(Answer(str(text), engine.name))
            for sentence, other, cost in text.runners_up if isinstance(text, Beam) else ():
                answers[request] += [Answer(other, engine.name, sentence, cost)] if other else []
    return [r._replace(answers=(*r.answers, *answers.get(r, ()))) for r in requests]


def _is_gap(direction: Direction, request: Request) -> bool:
    try:
        check_segment(request.text)
    except (SegmentError, TypeError):  # Translating it will say what is wrong.
        return False
    has_words = any(map(is_word, tokenise(request.text).tokens))
    return has_words and all(stored_flaw(direction, id) for id in stored_ids(direction, request))


def _question(direction: Direction, request: Request) -> Question:
    tokens, memory = direction.languages[0].read(request.text).tokens, direction.knowledge.memory
    nearest = dict.fromkeys(near.pair.id for near in memory.nearest(tokens, request))
    examples = tuple(memory.example(id)[:2] for id in nearest)[:SHOWN_EXAMPLES]
    settled = settled_terms(direction, tokens).items()
    terms = {fold(tokens[place]): " ".join(term.words) for place, term in settled}
    glossary = direction.glossary_for(tokens)
    for mention in glossary.mentions(tokens):
        terms[fold(mention.terms[0].source)] = mention.terms[0].target
    return Question(request.text, request.context, request.plural, examples, tuple(terms.items()))
