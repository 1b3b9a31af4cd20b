"""Translate a run as plain text, and write its drafts with the target language's habits."""

import re
from dataclasses import replace
from functools import partial

from ebmt_prolog.support.result import STRUCTURE, Difference, Request, Translation
from ebmt_prolog.text.structure.runs import Run
from ebmt_prolog.text.surface.plain import Plain
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.proof import relocated, whole_step
from ebmt_prolog.translation.runs import Options, translate_run
from ebmt_prolog.translation.verification import doubted

_AMOUNT = re.compile(r"\d[.,'’ ]\d{3}(?![\d.,])|\d ?[%€£](?!\w)|[€$£] ?\d+[.,]\d")


def needs_draft(run: Run) -> bool:
    """A cell without words is copied, unless it has an amount. Other numbers may be versions."""
    return run.has_words() or _AMOUNT.search(run.written) is not None


def translate_in_style(
    direction: Direction, run: Run, request: Request, options: Options
) -> Translation:
    """`request` is that of the run's whole message."""
    plain = Plain(run, direction.conventions)
    line = request.text[: run.start].rpartition("\n")[2]
    starts_line = not any(stop in line for stop in ".!?。！？؟")
    draft = translate_run(direction, plain.run, request, options)
    finished = partial(plain.finished, starts_line=starts_line)
    written, proof = finished(draft.text), draft.proof
    if proof and (written.text, run.written) != (draft.text, plain.run.written):
        change = Difference(plain.run.written, run.written, written.text, "surface", draft.text)
        inner = relocated(proof, plain.spliced.old_span, written.new_span)
        outer = whole_step(STRUCTURE, run.written, written.text, draft.confidence)
        proof = replace(outer, children=(inner,), differences=(change,))
    others = tuple(replace(other, text=finished(other.text).text) for other in draft.alternatives)
    styled = replace(draft, source=run.written, text=written.text, alternatives=others, proof=proof)
    return doubted(styled, plain.doubts(draft.text))
