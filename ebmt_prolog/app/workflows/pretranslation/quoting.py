"""Keeping a private memory out of the files that we fill."""

import re
from collections.abc import Iterable
from functools import cached_property

from ebmt_prolog.formats.document import Draft, one_line
from ebmt_prolog.formats.ledger.remarks import EXACT_MATCH, NEAREST_EXAMPLE

ARROW = " => "


class Quotable:
    """The texts that a draft's remarks may quote, since the file or its project holds them."""

    def __init__(self, *groups: Iterable[str]) -> None:
        self._groups = groups

    @cached_property
    def _held(self) -> set[str]:
        return {_letters(one_line(text)) for group in self._groups for text in group}

    def filtered(self, draft: Draft) -> Draft:
        own = {_letters(one_line(text)) for text in draft.texts}
        remarks = (self._filtered(remark, own) for remark in draft.remarks)
        return draft._replace(remarks=tuple(dict.fromkeys(filter(None, remarks))))

    def _filtered(self, remark: str, own: set[str]) -> str | None:
        label, _, example = remark.partition(": ")
        if label not in (EXACT_MATCH, NEAREST_EXAMPLE):
            return remark
        source, _, target = map(_letters, example.partition(ARROW))
        if source in self._held and (target in self._held or target in own):
            return remark
        return label if label == EXACT_MATCH else None


def _letters(text: str) -> str:
    """An example has lost its access key, and may be spaced otherwise."""
    return re.sub(r"[\W_]+", "", text)
